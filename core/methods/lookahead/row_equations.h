/* Linear equations for a local Pauli. Each row asks that the Pauli anticommute with its part, if
 * that lowers the score, or else commute with it. Heavier rows have their way first. */
#ifndef QS_LOOKAHEAD_ROW_EQUATIONS_H
#define QS_LOOKAHEAD_ROW_EQUATIONS_H

#include "methods/lookahead/row_parts.h"

typedef struct qs_row_equations {
    const qs_beam_state *state;
    const qs_row_parts *parts; /* on the Pauli's partition */
    const qs_word *partner;    /* the Pauli must anticommute with this, unless it is NULL */
    const qs_word *places;     /* the set of the rows, by their places in the ranking */
    const int64_t *toggles;    /* by row: the change in the score if the Pauli anticommutes */
} qs_row_equations;

typedef struct qs_row_solver qs_row_solver;

qs_row_solver *qs_row_solver_new(const qs_search_context *sc);
/* The answer also spares the useful cat states. It may be the identity. */
void qs_solve_rows(qs_row_solver *solver, const qs_row_equations *e, qs_word *answer);

#endif
