/* The final Clifford, for a branch that has run every event. */
#ifndef QS_LOOKAHEAD_FINISH_H
#define QS_LOOKAHEAD_FINISH_H

#include "methods/lookahead/play.h"

/* Releases the branch's shares and evens out its partitions. Returns its final rows, in `job`. */
qs_gf2 *qs_wind_up(qs_job *job, qs_player *player, qs_branch *b);

/* A plan that brings those rows home, or perhaps NULL if it must cost more than the ceiling. */
qs_plan *qs_finish(qs_job *job, const qs_problem *problem, const qs_gf2 *rows, unsigned effort,
                   uint64_t ceiling);

#endif
