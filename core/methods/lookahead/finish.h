/* The final Clifford, for a branch that has run every event. */
#ifndef QS_LOOKAHEAD_FINISH_H
#define QS_LOOKAHEAD_FINISH_H

#include "methods/lookahead/play.h"

/* Releases the branch's shares and evens out its partitions, then returns the plan for what is
 * left, in `job`; or NULL if the two together must cost more than the ceiling. */
qs_plan *qs_finish(qs_job *job, qs_player *player, qs_branch *b, unsigned effort, uint64_t ceiling);

#endif
