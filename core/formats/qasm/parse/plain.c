#include "formats/qasm/parse/plain.h"

#include "formats/qasm/parse/repeats.h"
#include "formats/qasm/parse/scope.h"
#include "formats/qasm/run/budget.h"

static const char *skip_blanks(const char *at)
{
    while (*at == ' ') at++;
    return at;
}

/* Each returns the end of what it read, or NULL. */

static const char *scan_angles(const char *at, size_t count, qseam_angle *angles)
{
    for (size_t i = 0; i < count; i++) {
        if (*at != (i ? ',' : '(')) return NULL;
        at = skip_blanks(at + 1);
        bool negative = *at == '-';
        double value;
        const char *end = qs_scan_real(at + negative, &value);
        if (end == at + negative || !qs_angle_is_usable(value)) return NULL;
        angles[i] = qs_radians(negative ? -value : value);
        at = end;
    }
    return *at == ')' ? at + 1 : NULL;
}

static const char *scan_register(qs_parser *p, const char *at)
{
    size_t same = 0;
    while (same < p->recent_length && at[same] == p->recent_name[same]) same++;
    if (same && same == p->recent_length && at[same] == '[') return at + same;
    const char *end = qs_name_end(at);
    qs_token name = {.offset = (uint32_t)(at - p->source->text), .length = (uint32_t)(end - at)};
    qs_binding binding = qs_meaning_of(p, name).variable;
    if (*end != '[' || binding.kind != QS_BOUND_GLOBAL) return NULL;
    const qs_value *value = &p->code->globals.items[binding.index];
    if (value->kind != QS_VALUE_QUBITS || value->single) return NULL;
    p->recent_name = at;
    p->recent_length = name.length;
    p->recent_register = *value;
    return end;
}

static const char *scan_qubits(qs_parser *p, const char *at, size_t count, uint32_t *qubits)
{
    for (size_t i = 0; i < count; i++) {
        const char *bracket = scan_register(p, skip_blanks(at));
        if (!bracket) return NULL;
        uint32_t index;
        at = qs_scan_index(bracket + 1, &index);
        if (at == bracket + 1 || index >= p->recent_register.count || at[0] != ']' ||
            at[1] != (i + 1 < count ? ',' : ';'))
            return NULL;
        at += 2;
        qubits[i] = qs_item(p->interpreter, &p->recent_register, index);
        for (size_t j = 0; j < i; j++)
            if (qubits[j] == qubits[i]) return NULL;
    }
    return at;
}

/* Whether all the operands of the statement that ends there name the recent register. */
static bool is_on_one_register(const qs_parser *p, const char *end)
{
    const char *first = skip_blanks(p->lexer.cursor);
    return end - first > (ptrdiff_t)p->recent_length &&
           !memcmp(first, p->recent_name, p->recent_length) && first[p->recent_length] == '[';
}

bool qs_read_plain_call(qs_parser *p)
{
    qs_token name = p->lexer.token;
    if (name.kind != QS_TOKEN_NAME) return false;
    qs_word_meaning meaning = qs_meaning_of(p, name);
    uint32_t index = meaning.gate;
    if (!index || meaning.subroutine) return false;
    const qs_definition *gate = &p->code->definitions.items[index - 1];
    if (gate->kind != QS_GATE_BUILTIN || !gate->qubits) return false;
    qseam_angle angles[QS_MOST_GATE_PARAMETERS];
    uint32_t qubits[QS_MOST_GATE_QUBITS] = {0};
    const char *at = p->lexer.cursor;
    if (gate->parameters) at = scan_angles(at, gate->parameters, angles);
    if (at) at = scan_qubits(p, at, gate->qubits, qubits);
    if (!at) return false;

    qs_circuit *c = p->interpreter->builder.circuit;
    size_t first = c ? c->length : 0;
    if (gate->primitive)
        qs_put(&p->interpreter->builder, gate->primitive - 1, qubits[0], qubits[1]);
    else
        qs_expand_builtin(&p->interpreter->builder, gate->builtin, qubits, angles);
    if (c) qs_mark_lines(p->source->document, &p->interpreter->line_capacity, first, name.line);
    if (p->interpreter->builder.gates > p->interpreter->builder.most_gates) {
        p->interpreter->offset = name.offset;
        qs_spend(p->interpreter, 0);
    }
    if (gate->primitive && is_on_one_register(p, at))
        qs_learn_template(p, p->source->text + name.offset, gate->primitive - 1);
    p->lexer.cursor = at;
    qs_read_repeats(p);
    qs_advance(&p->lexer);
    return true;
}
