#include "formats/qasm/parse/repeats.h"

#include "base/bytes.h"

enum { TEMPLATE_BITS = 6, LONGEST_LINE = 48 };

/* Each text runs up to and with a '[', in at most eight bytes. */
typedef struct line_template {
    uint64_t start, between; /* "cx q[" and "],q[" */
    uint32_t first, count;   /* of the register */
    qseam_gate gate;
} line_template;

struct qs_templates {
    size_t definitions; /* a new one may give a name another meaning */
    line_template slots[1 << TEMPLATE_BITS];
};

/* Moves past the next '[', and returns the bytes on the way; or 0, if it is not among eight. */
static inline uint64_t take_to_bracket(const char **at)
{
    uint64_t word = qs_eight_bytes(*at), others = word ^ QS_EACH_BYTE * '[';
    uint64_t marks = (others - QS_EACH_BYTE) & ~others & QS_EACH_BYTE * 0x80;
    if (!marks) return 0;
    *at += __builtin_ctzll(marks) / 8 + 1;
    return word & (marks ^ (marks - 1));
}

/* Moves past one to seven digits, and returns their value; or UINT32_MAX. */
static inline uint32_t take_index(const char **at)
{
    uint64_t digits = qs_eight_bytes(*at) ^ QS_EACH_BYTE * '0';
    uint64_t marks = (digits | (digits + QS_EACH_BYTE * (0x80 - 10))) & QS_EACH_BYTE * 0x80;
    if (!marks || marks & 0x80) return UINT32_MAX;
    int length = __builtin_ctzll(marks) / 8;
    *at += length;
    digits <<= 64 - 8 * length;
    digits = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FFU;
    digits = (digits * 100 + (digits >> 16)) & 0x0000FFFF0000FFFFU;
    return (uint32_t)(digits * 10000 + (digits >> 32));
}

static inline line_template *slot_for(struct qs_templates *templates, uint64_t start)
{
    return &templates->slots[start * 0x9E3779B97F4A7C15U >> (64 - TEMPLATE_BITS)];
}

static bool has_room(const qs_parser *p, const char *at)
{
    return (size_t)(at - p->source->text) + LONGEST_LINE <= p->source->size;
}

void qs_learn_template(qs_parser *p, const char *text, qseam_gate gate)
{
    const qs_value *qubits = &p->recent_register;
    if (!has_room(p, text) || qubits->listed || qubits->step != 1) return;
    line_template t = {take_to_bracket(&text), 0, qubits->first, qubits->count, gate};
    if (!t.start || take_index(&text) == UINT32_MAX) return;
    if (qs_gate_is_pair(gate) && !(t.between = take_to_bracket(&text))) return;
    if (!p->templates) p->templates = QS_NEW(p->ctx, struct qs_templates, 1);
    if (p->templates->definitions != p->code->definitions.count)
        *p->templates = (struct qs_templates){.definitions = p->code->definitions.count};
    *slot_for(p->templates, t.start) = t;
}

/* Returns the end of the statement, or NULL. */
static inline const char *match(struct qs_templates *templates, const char *at, qs_op *op)
{
    uint64_t start = take_to_bracket(&at);
    const line_template *t = slot_for(templates, start);
    if (t->start != start) return NULL;
    uint32_t a = take_index(&at);
    if (a >= t->count) return NULL;
    *op = (qs_op){t->gate & 0xFFU, 0, {t->first + a, 0}, 0};
    if (t->between) {
        uint32_t b = take_to_bracket(&at) == t->between ? take_index(&at) : UINT32_MAX;
        if (b >= t->count || b == a) return NULL;
        op->qubits[1] = t->first + b;
    }
    return at[0] == ']' && at[1] == ';' ? at + 2 : NULL;
}

void qs_read_repeats(qs_parser *p)
{
    qs_interpreter *in = p->interpreter;
    qs_circuit *c = in->builder.circuit;
    if (!p->templates || p->templates->definitions != p->code->definitions.count) return;
    const char *at = p->lexer.cursor;
    while (has_room(p, at) && in->builder.gates < in->builder.most_gates) {
        const char *line_break = at + (*at == '\r');
        qs_op op;
        const char *end = *line_break == '\n' ? match(p->templates, line_break + 1, &op) : NULL;
        if (!end) break;
        at = end;
        qs_put(&in->builder, op.gate, op.qubits[0], op.qubits[1]);
        p->lexer.line++;
        if (c) qs_mark_lines(p->source->document, &in->line_capacity, c->length - 1, p->lexer.line);
        if (p->lexer.line % 1024 == 0) qs_poll(p->ctx, 64 * (size_t)1024);
    }
    p->lexer.cursor = at;
}
