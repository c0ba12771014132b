/* A Pauli circuit is a circuit with every Clifford pushed to the end: a list of operations along
 * Pauli axes, then one Clifford. It is what a method must realize, and it alone keeps signs. */
#ifndef QS_PAULI_CIRCUIT_H
#define QS_PAULI_CIRCUIT_H

#include "algebra/tableau.h"
#include "circuit/circuit.h"

typedef enum qs_pauli_op_kind {
    QS_PAULI_ROTATION, /* these two run where their axis is local */
    QS_PAULI_MEASURE,
    QS_PAULI_RESET, /* has two axes, the qubit's Z and then its X; runs where both are local */
    QS_PAULI_GATE   /* a conditioned Pauli gate; it runs wherever its axis lies, for nothing */
} qs_pauli_op_kind;

/* Two Pauli operations may change places unless both are classical or an axis of one anticommutes
 * with an axis of the other. */
typedef struct qs_pauli_op {
    qs_pauli_op_kind kind;
    bool magic;     /* not Clifford, so not for a partition that bars rotations */
    bool classical; /* reads or writes a bit */
    uint32_t axis;  /* its first row of `axes` */
    uint32_t condition, bit;
    qseam_angle angle;
} qs_pauli_op;

typedef struct qs_pauli_circuit {
    const qs_circuit *circuit; /* that it was made from */
    size_t op_count;
    const qs_pauli_op *pauli_ops;
    const qs_gf2 *axes;
    const bool *negative; /* by axis */
    const qs_tableau *clifford;
    /* What the request assumes, by qubit; plan/plan.h says what each allows. Either may be NULL. */
    const bool *starts_zero; /* it is in |0> at the start */
    const bool *observed;    /* its Z matters at the end, and nothing else of the state does */
    bool is_last; /* no Pauli operation comes after this circuit but final measurements */
} qs_pauli_circuit;

static inline uint32_t qs_pauli_op_axes(const qs_pauli_op *pauli_op)
{
    return pauli_op->kind == QS_PAULI_RESET ? 2 : 1;
}

/* Whether an operation of a lowered circuit is a Pauli operation. They are numbered in order. */
static inline bool qs_is_pauli_op(const qs_op *op)
{
    return op->condition || !qs_gate_is_clifford(op->gate);
}

static inline bool qs_has_pauli_ops(const qs_circuit *c)
{
    for (size_t i = 0; i < c->length; i++)
        if (qs_is_pauli_op(&c->ops[i])) return true;
    return false;
}

/* Rewrites each conditioned h, cx and cz as conditioned quarter turns between plain Cliffords:
 * h is Z, X, Z; and C(A,B) is A, B and minus AB. Returns `c` itself if it has none. */
const qs_circuit *qs_lower_conditions(qs_context *ctx, const qs_circuit *c);

/* The circuit is snapped and lowered, and has no barrier, epr or product. */
qs_pauli_circuit *qs_pauli_circuit_new(qs_context *ctx, const qs_circuit *c);

#endif
