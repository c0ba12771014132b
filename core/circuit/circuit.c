#include "circuit/circuit.h"

#include <string.h>

#include "algebra/pauli.h"
#include "circuit/stream.h"

const char *qs_gate_name(unsigned gate)
{
    static const char *const names[QS_GATE_KINDS] = {
        "h",   "s",       "sdg",   "x",       "y",   "z",  "t",  "tdg", "rz", "cx",  "cz",
        "epr", "measure", "reset", "barrier", "mpp", "sx", "rx", "ry",  "u3", "ecr", "rzz"};
    return gate < QS_GATE_KINDS ? names[gate] : "unknown";
}

const char *qseam_gate_name(qseam_gate gate)
{
    return qs_gate_name(qs_gate_is_native(gate) ? QS_GATE_KINDS : gate);
}

qs_circuit *qs_circuit_new(qs_context *ctx, uint32_t qubits, uint32_t bits)
{
    qs_circuit *c = QS_NEW(ctx, qs_circuit, 1);
    c->ctx = ctx;
    c->qubits = qubits;
    c->bits = bits;
    c->conditions = QS_NEW(ctx, qs_condition, 1);
    QS_RESERVE(ctx, c->operands, c->operand_capacity, 1);
    c->condition_count = 1;
    return c;
}

qs_circuit *qs_circuit_like(qs_context *ctx, const qs_circuit *model)
{
    qs_circuit *c = qs_circuit_new(ctx, model->qubits, model->bits);
    c->ordered_records = model->ordered_records;
    c->conditions = model->conditions;
    c->condition_capacity = 0;
    c->condition_count = model->condition_count;
    return c;
}

static uint32_t checked_index(qs_circuit *c, size_t index, size_t limit, const char *what)
{
    if (index > limit)
        qs_fail(c->ctx, QSEAM_LIMIT_EXCEEDED, "the circuit has more than %zu %s", limit, what);
    return (uint32_t)index;
}

void qs_circuit_angled(qs_circuit *c, unsigned gate, uint32_t a, uint32_t b,
                       const qseam_angle *angles, uint32_t condition)
{
    unsigned count = qs_gate_angles(gate);
    uint32_t index = count ? checked_index(c, c->angle_count, UINT32_MAX, "angles") : 0;
    QS_RESERVE(c->ctx, c->angles, c->angle_capacity, c->angle_count + count);
    for (unsigned i = 0; i < count; i++) c->angles[c->angle_count++] = angles[i];
    qs_circuit_push(c, (qs_op){gate & 0xFFU, condition & QS_MAX_CONDITIONS, {a, b}, index});
}

void qs_circuit_rz(qs_circuit *c, uint32_t qubit, qseam_angle angle, uint32_t condition)
{
    qs_circuit_angled(c, QSEAM_RZ, qubit, 0, &angle, condition);
}

void qs_circuit_measure(qs_circuit *c, uint32_t qubit, uint32_t bit, uint32_t condition)
{
    qs_circuit_push(c, (qs_op){QSEAM_MEASURE, condition & QS_MAX_CONDITIONS, {qubit, 0}, bit});
}

/* Appends a barrier or a product on the qubits, mapped if there is a map. */
static void push_wide(qs_circuit *c, qs_op op, const uint32_t *qubits, const uint8_t *paulis,
                      const uint32_t *map)
{
    size_t start = c->operand_count, end = start + op.qubits[1];
    checked_index(c, end, UINT32_MAX, "barrier operands");
    QS_RESERVE(c->ctx, c->operands, c->operand_capacity, end);
    for (size_t i = 0; i < op.qubits[1]; i++)
        c->operands[start + i] = map ? map[qubits[i]] : qubits[i];
    if (paulis) {
        QS_RESERVE(c->ctx, c->operand_paulis, c->operand_pauli_capacity, end);
        memcpy(c->operand_paulis + start, paulis, op.qubits[1]);
    }
    c->operand_count = end;
    op.qubits[0] = (uint32_t)start;
    qs_circuit_push(c, op);
}

void qs_circuit_barrier(qs_circuit *c, const uint32_t *qubits, uint32_t count)
{
    push_wide(c, (qs_op){QSEAM_BARRIER, 0, {0, count}, 0}, qubits, NULL, NULL);
}

void qs_circuit_measure_product(qs_circuit *c, const uint32_t *qubits, const uint8_t *paulis,
                                uint32_t count, uint32_t bit)
{
    push_wide(c, (qs_op){QSEAM_MEASURE_PRODUCT, 0, {0, count}, bit}, qubits, paulis, NULL);
}

uint32_t qs_circuit_add_condition(qs_circuit *c, const qs_condition *condition)
{
    uint32_t index = checked_index(c, c->condition_count, QS_MAX_CONDITIONS, "conditions");
    qs_condition copy = qs_condition_copy(c->ctx, condition);
    if (!c->condition_capacity)
        c->conditions = qs_copy(c->ctx, c->conditions, c->condition_count, sizeof *c->conditions);
    QS_RESERVE(c->ctx, c->conditions, c->condition_capacity, c->condition_count + 1);
    c->conditions[c->condition_count++] = copy;
    return index;
}

void qs_circuit_copy_any_op(qs_circuit *c, const qs_circuit *from, const qs_op *op,
                            const uint32_t *map)
{
    qs_op copy = *op;
    if (qs_gate_is_wide(op->gate)) {
        size_t start = op->qubits[0];
        push_wide(c, copy, from->operands + start,
                  op->gate == QSEAM_BARRIER ? NULL : from->operand_paulis + start, map);
        return;
    }
    if (map) {
        copy.qubits[0] = map[op->qubits[0]];
        if (qs_gate_is_pair(op->gate)) copy.qubits[1] = map[op->qubits[1]];
    }
    if (qs_gate_angles(op->gate))
        qs_circuit_angled(c, op->gate, copy.qubits[0], copy.qubits[1], &from->angles[op->argument],
                          op->condition);
    else
        qs_circuit_push(c, copy);
}

void qs_circuit_extend(qs_circuit *c, const qs_circuit *from, const uint32_t *map)
{
    QS_ASSERT(c->ctx, !from->head);
    QS_RESERVE(c->ctx, c->ops, c->capacity, c->length + from->length);
    for (size_t i = 0; i < from->length; i++) {
        qs_circuit_copy_op(c, from, &from->ops[i], map);
        if (i % 4096 == 0) qs_poll(c->ctx, 8 * (size_t)4096);
    }
}

static bool moves_a_qubit(const qs_circuit *c, const uint32_t *map)
{
    uint32_t fixed = 0;
    while (fixed < c->qubits && map[fixed] == fixed) fixed++;
    return fixed < c->qubits;
}

const qs_circuit *qs_circuit_relabelled(qs_context *ctx, const qs_circuit *c, const uint32_t *map)
{
    if (!moves_a_qubit(c, map)) return c;
    qs_circuit *copy = qs_circuit_like(ctx, c);
    qs_circuit_extend(copy, c, map);
    return copy;
}

static void relabel_head(qs_circuit *c, const uint32_t *map)
{
    qs_gate_stream *head = qs_copy(c->ctx, c->head, 1, sizeof *head);
    uint32_t *composed = QS_NEW(c->ctx, uint32_t, c->qubits);
    for (uint32_t q = 0; q < c->qubits; q++) composed[q] = map[head->map ? head->map[q] : q];
    head->map = composed;
    c->head = head;
}

void qs_circuit_relabel(qs_circuit *c, const uint32_t *map)
{
    if (!moves_a_qubit(c, map)) return;
    if (c->head) relabel_head(c, map);
    for (size_t i = 0; i < c->operand_count; i++) c->operands[i] = map[c->operands[i]];
    for (qs_op *op = c->ops; op < c->ops + c->length; op++) {
        if (!qs_gate_is_wide(op->gate)) op->qubits[0] = map[op->qubits[0]];
        if (qs_gate_is_pair(op->gate)) op->qubits[1] = map[op->qubits[1]];
    }
}

static void expand_product(qs_circuit *out, const qs_circuit *c, const qs_op *op)
{
    const uint32_t *qubits;
    uint32_t count = qs_op_qubits(c, op, &qubits);
    const uint8_t *paulis = c->operand_paulis + op->qubits[0];
    for (uint32_t i = 0; i < count; i++) {
        if (paulis[i] == QS_Y) qs_circuit_gate(out, QSEAM_SDG, qubits[i], 0, 0);
        if (paulis[i] != QS_Z) qs_circuit_gate(out, QSEAM_H, qubits[i], 0, 0);
        if (i) qs_circuit_gate(out, QSEAM_CX, qubits[i], qubits[0], 0);
    }
    qs_circuit_measure(out, qubits[0], op->argument, op->condition);
    for (uint32_t i = count; i-- > 0;) {
        if (i) qs_circuit_gate(out, QSEAM_CX, qubits[i], qubits[0], 0);
        if (paulis[i] != QS_Z) qs_circuit_gate(out, QSEAM_H, qubits[i], 0, 0);
        if (paulis[i] == QS_Y) qs_circuit_gate(out, QSEAM_S, qubits[i], 0, 0);
    }
}

qs_circuit *qs_circuit_expand_products(qs_context *ctx, const qs_circuit *c, size_t **origins)
{
    qs_circuit *out = qs_circuit_like(ctx, c);
    size_t *positions = NULL, capacity = 0;
    for (size_t i = 0; i < c->length; i++) {
        size_t start = out->length;
        if (c->ops[i].gate == QSEAM_MEASURE_PRODUCT)
            expand_product(out, c, &c->ops[i]);
        else
            qs_circuit_copy_op(out, c, &c->ops[i], NULL);
        qs_poll(ctx, 8 * (out->length - start));
        if (!origins) continue;
        QS_RESERVE(ctx, positions, capacity, out->length);
        while (start < out->length) positions[start++] = i;
    }
    if (origins) *origins = positions;
    return out;
}

size_t qs_circuit_count_pairs(const qs_circuit *c)
{
    size_t count = 0;
    for (size_t i = 0; i < c->length; i++) count += qs_gate_is_pair(c->ops[i].gate);
    return count;
}
