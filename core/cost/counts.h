/* Statistics, counted from gates. */
#ifndef QS_COUNTS_H
#define QS_COUNTS_H

#include "circuit/circuit.h"
#include "machine/network.h"

/* `owner` gives each qubit's partition. Leaves peak_link_qubits at 0. */
qseam_counts qs_count_circuit(qs_context *ctx, const qs_network *network, const uint32_t *owner,
                              const qs_circuit *c);
/* The partial counts of a circuit with that many gates on each link. */
qseam_counts qs_count_loads(qs_context *ctx, const qs_network *network, const uint64_t *loads);
/* The depth if only two-qubit gates take time. */
uint32_t qs_two_qubit_depth(qs_context *ctx, const qs_circuit *c);

#endif
