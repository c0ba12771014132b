/* The lookahead: a beam search over non-local moves. Start reading here.
 *
 * A problem is a list of Pauli operations and a final Clifford. Each axis, and each row of that
 * Clifford, is a Pauli string, here called a row. An operation can run once its row lies on one
 * partition. A move is one non-local gate or one Bell pair, and changes every row. Of the states
 * that have made equally many moves, the few whose rows would be cheapest to gather go on.
 *
 * The data:
 *   search_context.h   what all states share: the settings and the upcoming operations
 *   beam_state.h       one state: the rows, stored by columns
 *   row_parts.h        the same rows, transposed for reading
 *   row_kernels.h      the vector loops over them
 *   steiner_cost.h     what a row costs, given the partitions that it touches
 *   weights.h          how those costs add up to a score
 * One round, which is run_round in search.c:
 *   horizon.h          takes in more operations, and weighs their rows
 *   successors.h       lists the moves worth making; second_pauli.h completes each,
 *                      with row_equations.h
 *   moves.h            applies the best, and runs the operations that become local
 *   final_tableau.h    keeps the final rows sparse
 *   gather.h           runs one operation the paper's way when no move helps
 *   residual.h         hands what is left of the Clifford to the Clifford methods
 * With Bell pairs:
 *   cat_states.h       what a pair is spent on
 *   packing.h          which operations the open cat states make free
 *   input_rotations.h  keeps the input's own gates, so that they can be packed too
 * Above the search:
 *   restarts.h         runs it with several weights and beam widths, within a budget of work
 *   budget.h           sets that budget, by effort and by the size of the circuit
 *   methods.c          the rows of the table of methods */
#ifndef QS_LOOKAHEAD_SEARCH_H
#define QS_LOOKAHEAD_SEARCH_H

#include "methods/lookahead/residual.h"

typedef struct qs_search_task {
    const qs_problem *problem;
    qs_search_settings settings;
    uint64_t upper_bound; /* gives up once the moves alone cost more */
} qs_search_task;

/* A plan that runs every Pauli operation, and lacks only its final Clifford. */
typedef struct qs_partial_plan {
    qs_plan *plan;
    qs_residual_clifford remainder;
    uint64_t cost; /* with a quick synthesis of that; QS_UNBOUNDED if the search gave up */
    uint64_t work;
} qs_partial_plan;

qs_partial_plan qs_beam_search(qs_context *ctx, const qs_search_task *task);
/* Adds the final Clifford to partial->plan and returns it, or NULL if the search gave up. */
qs_plan *qs_complete_plan(qs_context *ctx, const qs_problem *problem,
                          const qs_partial_plan *partial, unsigned effort);

#endif
