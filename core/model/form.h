/* A circuit with every Clifford pushed to the end: a list of events along Pauli axes, then one
 * Clifford. This is what a method must realize, and the only place where signs are kept. */
#ifndef QS_FORM_H
#define QS_FORM_H

#include "algebra/tableau.h"
#include "model/circuit.h"

typedef enum qs_event_kind {
    QS_EVENT_ROTATION, /* these two run where their axis is local */
    QS_EVENT_MEASURE,
    QS_EVENT_RESET, /* has two axes, the qubit's Z and then its X; runs where both are local */
    QS_EVENT_PAULI  /* a conditioned Pauli gate; it runs wherever its axis lies, for nothing */
} qs_event_kind;

/* Two events may change places unless both are classical or an axis of one anticommutes with an
 * axis of the other. */
typedef struct qs_event {
    qs_event_kind kind;
    bool magic;     /* not Clifford, so not for a partition that bars rotations */
    bool classical; /* reads or writes a bit */
    uint32_t axis;  /* its first row of `axes` */
    uint32_t condition, bit;
    qseam_angle angle;
} qs_event;

typedef struct qs_form {
    const qs_circuit *circuit; /* that it was made from */
    size_t event_count;
    const qs_event *events;
    const qs_gf2 *axes;
    const bool *negative; /* by axis */
    const qs_tableau *clifford;
} qs_form;

static inline uint32_t qs_event_axes(const qs_event *event)
{
    return event->kind == QS_EVENT_RESET ? 2 : 1;
}

/* Whether an operation of a lowered circuit is an event. They are numbered in order. */
static inline bool qs_op_is_event(const qs_op *op)
{
    return op->condition || !qs_gate_is_clifford(op->gate);
}

/* Rewrites each conditioned h, cx and cz as conditioned quarter turns between plain Cliffords:
 * h is Z, X, Z; and C(A,B) is A, B and minus AB. Returns `c` itself if it has none. */
const qs_circuit *qs_lower_conditions(qs_job *job, const qs_circuit *c);

/* The circuit is snapped and lowered, and has no barrier, epr or product. */
qs_form *qs_form_new(qs_job *job, const qs_circuit *c);

#endif
