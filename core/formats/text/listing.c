#include "formats/text/listing.h"

#include "base/minmax.h"

enum { LEAST_LISTED = 1024, LINES_IN_A_PIECE = 4096 };

qs_short_text qs_short_text_of(const char *text)
{
    qs_short_text out = {.length = (uint8_t)strnlen(text, sizeof out.text)};
    memcpy(out.text, text, out.length);
    return out;
}

static inline char *put_short(char *p, const qs_short_text *text)
{
    memcpy(p, text, sizeof *text);
    return p + text->length;
}

static inline char *put_qubit(char *p, char before, const qs_qubit_text *qubit)
{
    *p++ = before;
    memcpy(p, qubit, sizeof *qubit);
    return p + qubit->length;
}

/* A second qubit is always written, and then kept or not: no branch could guess. */
void qs_list_gates(qs_buffer *out, const qs_line_style *style, qs_gate_run run,
                   const char *line_break)
{
    const qs_qubit_text *qubits = style->qubits;
    const char separator = style->separator;
    qs_short_text end = style->end;
    for (; *line_break; line_break++) end.text[end.length++] = *line_break;
    char *p = qs_buffer_reserve(out, run.count * QS_LINE_ROOM);
    for (const qs_op *op = run.ops; op < run.ops + run.count; op++) {
        size_t gate = op->gate, pair = gate >= QSEAM_CX;
        const qs_qubit_text *first = &qubits[op->qubits[0]], *last = &qubits[op->qubits[pair]];
        p = put_qubit(put_short(p, &style->names[gate]), ' ', first);
        p += (size_t)(put_qubit(p, separator, last) - p) * pair;
        p = put_short(p, &end);
    }
    qs_buffer_commit(out, p);
}

qs_listing *qs_leading_listing(qs_context *ctx, const qs_circuit *c, const qs_line_style *style,
                               size_t offset)
{
    qs_listing listing = {*style, c->head, {c->ops, qs_count_leading_cliffords(ctx, c)}, offset};
    if (!c->head && listing.held.count < LEAST_LISTED) return NULL;
    listing.style.qubits = qs_copy(ctx, style->qubits, c->qubits, sizeof *style->qubits);
    return qs_copy(ctx, &listing, 1, sizeof listing);
}

void qs_print_listing(qs_context *ctx, const qs_listing *listing, const char *line_break,
                      qs_text_sink *put, void *user)
{
    qs_context *scope = qs_scope(ctx);
    qs_buffer piece = {.ctx = scope};
    qs_gate_reader gates = qs_open_gates(scope, listing->head, listing->held);
    for (qs_gate_run run; (run = qs_next_run(scope, &gates)).count;) {
        for (size_t done = 0; done < run.count; done += LINES_IN_A_PIECE) {
            size_t count = QS_MIN(run.count - done, (size_t)LINES_IN_A_PIECE);
            piece.size = 0;
            qs_list_gates(&piece, &listing->style, (qs_gate_run){run.ops + done, count},
                          line_break);
            put(user, piece.text, piece.size);
            qs_poll(scope, piece.size);
        }
    }
    qs_context_free(scope);
}
