/* A beam search over moves: of the branches that have made equally many, the best few go on. */
#ifndef QS_LOOKAHEAD_SEARCH_H
#define QS_LOOKAHEAD_SEARCH_H

#include "methods/lookahead/board.h"

typedef struct qs_search_task {
    const qs_problem *problem;
    qs_tuning tuning;
    unsigned effort;  /* for the final Clifford */
    uint64_t ceiling; /* gives up once the cost must pass this */
} qs_search_task;

typedef struct qs_search_result {
    qs_plan *plan; /* NULL if it gave up */
    uint64_t work;
} qs_search_result;

qs_search_result qs_search(qs_job *job, const qs_search_task *task);

#endif
