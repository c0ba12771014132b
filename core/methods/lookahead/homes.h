/* The final rows, arranged so that their burden says what the final Clifford will cost.
 *
 * Rows bound for one partition may be multiplied together, since a local Clifford is free. In a
 * sparse basis, as many of them are away from home as the rank of that partition's cut. And where
 * the plan may choose where qubits end, two of them may exchange homes. */
#ifndef QS_LOOKAHEAD_HOMES_H
#define QS_LOOKAHEAD_HOMES_H

#include "methods/lookahead/branch.h"

/* Tries up to that many exchanges, and rebases. Does nothing unless the search is set to. */
void qs_homes_revise(qs_branch *b, uint32_t exchanges);

/* A lower bound on the moves that would bring every final row to the home that it has now. */
uint32_t qs_homes_bound(const qs_branch *b);

#endif
