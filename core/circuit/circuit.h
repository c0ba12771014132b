/* A circuit of the gates in qseam_gate, in one flat array. Inputs and outputs share this form:
 * readers expand every other gate. The functions that append do not check their arguments. */
#ifndef QS_CIRCUIT_H
#define QS_CIRCUIT_H

#include "base/context.h"
#include "circuit/condition.h"

#define QS_MAX_CONDITIONS ((1U << 24) - 1)

/* Native gates. They continue qseam_gate, and stand only in a result that has been put in a basis.
 * Each is OpenQASM's gate of that name up to a phase; rzz is exp(-i angle ZZ / 2). */
enum { QS_SX = QSEAM_MEASURE_PRODUCT + 1, QS_RX, QS_RY, QS_U3, QS_ECR, QS_RZZ, QS_GATE_KINDS };

typedef struct qs_op {
    uint32_t gate : 8;       /* a qseam_gate, or a native gate */
    uint32_t condition : 24; /* an index into `conditions`; 0 for none */
    uint32_t qubits[2];      /* barrier, product: where its operands start, and how many */
    uint32_t argument;       /* where its angles start in `angles`; measurements: the bit */
} qs_op;

struct qseam_circuit {
    qs_context *ctx; /* where it grows */
    uint32_t qubits, bits;
    bool ordered_records; /* measurements are told apart by their order, as in Stim */
    /* NULL, or gates that come before `ops` and are not held; see circuit/stream.h. Only the result
     * of a request with the option `streams` has them. */
    const struct qs_gate_stream *head;
    qs_op *ops;
    size_t length, capacity;
    qseam_angle *angles;
    size_t angle_count, angle_capacity;
    qs_condition *conditions; /* entry 0 is unused; shared while the capacity is 0 */
    size_t condition_count, condition_capacity;
    uint32_t *operands;
    uint8_t *operand_paulis; /* beside `operands`, for products */
    size_t operand_count, operand_capacity, operand_pauli_capacity;
};
typedef struct qseam_circuit qs_circuit;

qs_circuit *qs_circuit_new(qs_context *ctx, uint32_t qubits, uint32_t bits);
/* No operations, but the sizes of `model` and its conditions under the same indices. They are
 * shared, so `model` must last as long, and gain no more of them. */
qs_circuit *qs_circuit_like(qs_context *ctx, const qs_circuit *model);

static inline void qs_circuit_push(qs_circuit *c, qs_op op)
{
    QS_RESERVE(c->ctx, c->ops, c->capacity, c->length + 1);
    c->ops[c->length++] = op;
}

/* Any gate with no argument: b is ignored unless it acts on two qubits. */
static inline void qs_circuit_gate(qs_circuit *c, unsigned gate, uint32_t a, uint32_t b,
                                   uint32_t condition)
{
    qs_circuit_push(c, (qs_op){gate & 0xFFU, condition & QS_MAX_CONDITIONS, {a, b}, 0});
}

void qs_circuit_rz(qs_circuit *c, uint32_t qubit, qseam_angle angle, uint32_t condition);
/* Any gate, with as many angles as it takes. */
void qs_circuit_angled(qs_circuit *c, unsigned gate, uint32_t a, uint32_t b,
                       const qseam_angle *angles, uint32_t condition);
void qs_circuit_measure(qs_circuit *c, uint32_t qubit, uint32_t bit, uint32_t condition);
void qs_circuit_barrier(qs_circuit *c, const uint32_t *qubits, uint32_t count);
void qs_circuit_measure_product(qs_circuit *c, const uint32_t *qubits, const uint8_t *paulis,
                                uint32_t count, uint32_t bit);
/* Copies the condition and returns its index. */
uint32_t qs_circuit_add_condition(qs_circuit *c, const qs_condition *condition);

/* qs_circuit_copy_op for every operation of `from`. */
void qs_circuit_extend(qs_circuit *c, const qs_circuit *from, const uint32_t *map);
/* Qubit q becomes map[q], in place. */
void qs_circuit_relabel(qs_circuit *c, const uint32_t *map);
/* The same in a copy; or `c` itself, if the map moves no qubit. */
const qs_circuit *qs_circuit_relabelled(qs_context *ctx, const qs_circuit *c, const uint32_t *map);
/* The circuit with each product measurement spelled as a basis change, a measurement and the
 * change undone. `origins`, unless NULL, gets each new operation's old position. */
qs_circuit *qs_circuit_expand_products(qs_context *ctx, const qs_circuit *c, size_t **origins);

/* Its two-qubit gates. */
size_t qs_circuit_count_pairs(const qs_circuit *c);

/* As qseam_gate_name, for native gates too. */
const char *qs_gate_name(unsigned gate);

static inline bool qs_gate_is_native(unsigned gate)
{
    return gate >= QS_SX && gate < QS_GATE_KINDS;
}

/* A set of gates is a mask, so that loops over long circuits can test it without a branch. */
static inline bool qs_gate_is_in(unsigned gate, uint32_t set)
{
    return (gate < 32) & (set >> (gate & 31));
}

static inline bool qs_gate_is_pair(unsigned gate)
{
    return qs_gate_is_in(gate, 1U << QSEAM_CX | 1U << QSEAM_CZ | 1U << QSEAM_EPR | 1U << QS_ECR |
                                   1U << QS_RZZ);
}

/* Whether it is a unitary on one qubit. */
static inline bool qs_gate_is_single(unsigned gate)
{
    return gate <= QSEAM_RZ || (gate >= QS_SX && gate <= QS_U3);
}

/* Whether its qubits are listed in `operands`. */
static inline bool qs_gate_is_wide(unsigned gate)
{
    return gate == QSEAM_BARRIER || gate == QSEAM_MEASURE_PRODUCT;
}

/* How many angles it takes. Those of u3 are theta, phi and lambda. */
static inline unsigned qs_gate_angles(unsigned gate)
{
    if (gate == QS_U3) return 3;
    return qs_gate_is_in(gate, 1U << QSEAM_RZ | 1U << QS_RX | 1U << QS_RY | 1U << QS_RZZ);
}

/* h, s, sdg, x, y, z, cx and cz. */
#define QS_PLAIN_CLIFFORDS (((2U << QSEAM_Z) - 1) | 1U << QSEAM_CX | 1U << QSEAM_CZ)

/* This and qs_gate_is_rotation hold for no native gate; see qs_op_rotations. */
static inline bool qs_gate_is_clifford(unsigned gate)
{
    return qs_gate_is_in(gate, QS_PLAIN_CLIFFORDS | 1U << QSEAM_EPR);
}

static inline bool qs_gate_is_pauli(unsigned gate)
{
    return gate == QSEAM_X || gate == QSEAM_Y || gate == QSEAM_Z;
}

static inline bool qs_gate_is_rotation(unsigned gate)
{
    return gate == QSEAM_T || gate == QSEAM_TDG || gate == QSEAM_RZ;
}

static inline bool qs_gate_measures(unsigned gate)
{
    return gate == QSEAM_MEASURE || gate == QSEAM_MEASURE_PRODUCT;
}

/* The second qubit of a pair, or else the only one. Not for a barrier or a product. */
static inline uint32_t qs_op_last_qubit(const qs_op *op)
{
    return op->qubits[qs_gate_is_pair(op->gate)];
}

/* Whether it is a Clifford gate that always runs, and no Bell pair. */
static inline bool qs_op_is_plain_clifford(const qs_op *op)
{
    return qs_gate_is_in(op->gate, QS_PLAIN_CLIFFORDS) & !op->condition;
}

/* The general case of the function below. */
void qs_circuit_copy_any_op(qs_circuit *c, const qs_circuit *from, const qs_op *op,
                            const uint32_t *map);

/* Appends an operation of `from`, whose conditions `c` has under the same indices. Qubit q becomes
 * map[q], unless `map` is NULL. */
static inline void qs_circuit_copy_op(qs_circuit *c, const qs_circuit *from, const qs_op *op,
                                      const uint32_t *map)
{
    if (!map && qs_op_is_plain_clifford(op))
        qs_circuit_push(c, *op);
    else
        qs_circuit_copy_any_op(c, from, op, map);
}

/* Points *qubits at the operation's qubits and returns their number. */
static inline uint32_t qs_op_qubits(const qs_circuit *c, const qs_op *op, const uint32_t **qubits)
{
    if (qs_gate_is_wide(op->gate)) {
        *qubits = c->operands + op->qubits[0];
        return op->qubits[1];
    }
    *qubits = op->qubits;
    return qs_gate_is_pair(op->gate) ? 2 : 1;
}

#endif
