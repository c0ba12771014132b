/* The assignments that annealing has found for one circuit and network. A job may search for a
 * placement several times, for other targets or another ending, and each search starts with the
 * same ones. Only one thread at a time uses a memo. */
#ifndef QS_PLACEMENT_MEMO_H
#define QS_PLACEMENT_MEMO_H

#include "circuit/segments.h"
#include "machine/network.h"

typedef struct qs_assignment_memo qs_assignment_memo;

/* All that decides an assignment, besides the seed. */
typedef struct qs_assignment_key {
    const qs_network *network;
    const qs_segments *segments;
    uint64_t work;
    unsigned number;
} qs_assignment_key;

/* It keeps assignments for this network and these segments alone, which must outlive it. */
qs_assignment_memo *qs_assignment_memo_new(qs_context *ctx, const qs_network *network,
                                           const qs_segments *segments);
/* NULL if there is none. Both accept a NULL memo. */
const uint32_t *qs_recall_assignment(const qs_assignment_memo *memo, qs_assignment_key key);
void qs_keep_assignment(qs_assignment_memo *memo, qs_assignment_key key,
                        const uint32_t *partition_of);

#endif
