#include "model/form.h"

#include "model/angle.h"

static bool needs_lowering(const qs_op *op)
{
    return op->condition && (op->gate == QSEAM_H || qs_gate_is_pair(op->gate));
}

static void lower(qs_circuit *out, const qs_op *op)
{
    uint32_t a = op->qubits[0], b = op->qubits[1], condition = op->condition;
    qs_circuit_gate(out, QSEAM_S, a, 0, condition);
    if (op->gate == QSEAM_H) {
        qs_circuit_gate(out, QSEAM_H, a, 0, 0);
        qs_circuit_gate(out, QSEAM_S, a, 0, condition);
        qs_circuit_gate(out, QSEAM_H, a, 0, 0);
        qs_circuit_gate(out, QSEAM_S, a, 0, condition);
        return;
    }
    if (op->gate == QSEAM_CX) qs_circuit_gate(out, QSEAM_H, b, 0, 0);
    qs_circuit_gate(out, QSEAM_S, b, 0, condition);
    qs_circuit_gate(out, QSEAM_CX, a, b, 0);
    qs_circuit_gate(out, QSEAM_SDG, b, 0, condition);
    qs_circuit_gate(out, QSEAM_CX, a, b, 0);
    if (op->gate == QSEAM_CX) qs_circuit_gate(out, QSEAM_H, b, 0, 0);
}

const qs_circuit *qs_lower_conditions(qs_job *job, const qs_circuit *c)
{
    size_t first = c->condition_count > 1 ? 0 : c->length;
    while (first < c->length && !needs_lowering(&c->ops[first])) first++;
    if (first == c->length) return c;
    qs_circuit *out = qs_circuit_like(job, c);
    for (size_t i = 0; i < c->length; i++) {
        if (needs_lowering(&c->ops[i]))
            lower(out, &c->ops[i]);
        else
            qs_circuit_copy_op(out, c, &c->ops[i], NULL);
        qs_poll(job, 8);
    }
    return out;
}

static qs_event event_of(const qs_circuit *c, const qs_op *op, uint32_t axis)
{
    qs_event event = {.classical = op->condition || op->gate == QSEAM_MEASURE,
                      .magic = qs_gate_is_rotation(op->gate),
                      .axis = axis,
                      .condition = op->condition};
    if (op->gate == QSEAM_MEASURE) {
        event.kind = QS_EVENT_MEASURE;
        event.bit = op->argument;
    } else if (op->gate == QSEAM_RESET) {
        event.kind = QS_EVENT_RESET;
    } else if (qs_gate_is_pauli(op->gate)) {
        event.kind = QS_EVENT_PAULI;
    } else {
        event.kind = QS_EVENT_ROTATION;
        event.angle = qs_op_angle(c, op);
    }
    return event;
}

qs_form *qs_form_new(qs_job *job, const qs_circuit *c)
{
    size_t event_count = 0, axis_count = 0;
    for (size_t i = 0; i < c->length; i++) {
        event_count += qs_op_is_event(&c->ops[i]);
        axis_count += c->ops[i].gate == QSEAM_RESET;
    }
    axis_count += event_count;
    qs_event *events = QS_NEW(job, qs_event, event_count);
    qs_gf2 *axes = qs_gf2_new(job, axis_count, 2 * (size_t)c->qubits);
    bool *negative = QS_NEW(job, bool, axis_count);
    qs_tableau *clifford = qs_tableau_new(job, c->qubits);
    qs_form *form = QS_NEW(job, qs_form, 1);
    *form = (qs_form){c, event_count, events, axes, negative, clifford};

    uint32_t axis = 0;
    for (size_t i = 0; i < c->length; i++) {
        const qs_op *op = &c->ops[i];
        if (i % 256 == 0) qs_poll(job, 256 * (4 + axes->words));
        if (!qs_op_is_event(op)) {
            qs_tableau_append(clifford, op->gate, op->qubits[0], op->qubits[1]);
            continue;
        }
        *events++ = event_of(c, op, axis);
        size_t x = 2 * (size_t)op->qubits[0], row = op->gate == QSEAM_X ? x : x + 1;
        negative[axis] = qs_tableau_negative(clifford, row);
        qs_word *bits = qs_gf2_row(axes, axis++);
        qs_bits_copy(bits, qs_gf2_row(clifford->rows, row), axes->words);
        /* The sign of a Pauli gate is a global phase. */
        if (op->gate == QSEAM_Y) qs_bits_xor(bits, qs_gf2_row(clifford->rows, x), axes->words);
        if (op->gate != QSEAM_RESET) continue;
        negative[axis] = qs_tableau_negative(clifford, x);
        qs_bits_copy(qs_gf2_row(axes, axis++), qs_gf2_row(clifford->rows, x), axes->words);
    }
    return form;
}
