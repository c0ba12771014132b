/* The final Clifford, for a branch that has run every event. */
#ifndef QS_LOOKAHEAD_FINISH_H
#define QS_LOOKAHEAD_FINISH_H

#include "methods/lookahead/play.h"

/* What the search leaves to the Clifford methods. */
typedef struct qs_remainder {
    qs_gf2 *rows;    /* in the order of `seats`; NULL if all are there already */
    uint32_t *seats; /* by qubit: where it is bound for */
} qs_remainder;

/* Releases the branch's shares and evens out its partitions. The result belongs to `job`. */
qs_remainder qs_wind_up(qs_job *job, qs_player *player, qs_branch *b);

/* A plan for it, with the destination of the whole; or NULL if it must pass the ceiling. */
qs_plan *qs_finish(qs_job *job, const qs_problem *problem, qs_remainder remainder, unsigned effort,
                   uint64_t ceiling);

#endif
