/* Many Pauli strings through a long run of Clifford gates at once. The strings are turned into
 * columns, with one bit a string, so a gate is one or two sums of columns, as in Stim. That takes
 * time quadratic in the qubits, so a short run is better served by qs_tableau_append. */
#ifndef QS_CONJUGATE_H
#define QS_CONJUGATE_H

#include "algebra/tableau.h"
#include "circuit/stream.h"

/* The run G has h, s, sdg, x, y, z, cx and cz, none of them conditioned. Every row P of the tableau
 * becomes G P G^-1, or if `backwards` G^-1 P G, signs included. Forwards, that takes the tableau of
 * G to the identity. */
void qs_conjugate_rows(qs_context *ctx, qs_tableau *t, qs_gate_run run, bool backwards,
                       unsigned threads);

/* The same as appending each gate to the identity. */
qs_tableau *qs_tableau_of_gates(qs_context *ctx, uint32_t qubits, qs_gate_run run,
                                unsigned threads);

#endif
