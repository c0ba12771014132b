/* The steps of a plan, one by one. */
#ifndef QS_EMIT_STEPS_H
#define QS_EMIT_STEPS_H

#include "emit/emitter.h"

/* Appends their gates to e->out. */
void qs_emit_steps(qs_emitter *e);

/* What an emitter starts from. */
typedef struct qs_step_source {
    const qs_pauli_circuit *pbc;
    const qs_plan *plan;
    qs_emit_options options;
    const uint32_t *next_halves;
} qs_step_source;

/* The same gates, where every step is a generalized CNOT, all qubits of a partition are coupled,
 * no link has couplers, and the emitter has no `emitted`. The stream's cursor is an emitter with
 * nothing in `out`. */
qs_gate_stream *qs_stream_steps(qs_context *ctx, qs_step_source source);

#endif
