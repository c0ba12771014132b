/* Many Pauli strings through a run of Clifford gates that mostly stay within groups of qubits, as
 * the gates of a compiled circuit stay within partitions.
 *
 * A gate within a group only updates that group's small tableau F. One between groups is then a
 * generalized CNOT C(A,B), for the Paulis that F pulls its two letters back to. Only those touch
 * the strings, which go through each F once, at the end. */
#ifndef QS_CONJUGATE_GROUPS_H
#define QS_CONJUGATE_GROUPS_H

#include "circuit/conjugate.h"

/* As qs_conjugate_rows forwards, which it calls where groups would not pay, for all that the reader
 * has left. Neighbouring qubits with the same label form a group. The labels change only the time
 * taken, and may be NULL. */
void qs_conjugate_in_groups(qs_context *ctx, qs_tableau *t, qs_gate_reader *gates,
                            const uint32_t *labels, unsigned threads);

#endif
