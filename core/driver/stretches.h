/* A circuit cut at its barriers. Nothing crosses a barrier, so each stretch is compiled alone. */
#ifndef QS_STRETCHES_H
#define QS_STRETCHES_H

#include "model/circuit.h"

typedef struct qs_stretch {
    const qs_circuit *gates;
    const qs_circuit *barriers; /* those that follow the gates */
} qs_stretch;

typedef struct qs_stretches {
    size_t count; /* at least one */
    qs_stretch *list;
    const qs_circuit *tail; /* the final measurements, and the barriers among them */
} qs_stretches;

/* Each gate goes in the earliest stretch that it can reach, so barriers that stand side by side on
 * different qubits make one cut. */
qs_stretches qs_cut_at_barriers(qs_job *job, const qs_circuit *c);

#endif
