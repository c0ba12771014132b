#include "placement/memo.h"

enum { MOST_ASSIGNMENTS = 64 };

struct qs_assignment_memo {
    const qs_network *network;
    const qs_segments *segments;
    qs_assignment_key keys[MOST_ASSIGNMENTS];
    uint32_t *assignments;
    size_t count;
};

qs_assignment_memo *qs_assignment_memo_new(qs_context *ctx, const qs_network *network,
                                           const qs_segments *segments)
{
    qs_assignment_memo *memo = QS_NEW(ctx, qs_assignment_memo, 1);
    memo->network = network;
    memo->segments = segments;
    memo->assignments = QS_NEW(ctx, uint32_t, MOST_ASSIGNMENTS * (size_t)network->qubits);
    return memo;
}

static bool serves(const qs_assignment_memo *memo, qs_assignment_key key)
{
    return memo && memo->network == key.network && memo->segments == key.segments;
}

/* The count, if it is not there. */
static size_t find_key(const qs_assignment_memo *memo, qs_assignment_key key)
{
    size_t i = 0;
    while (i < memo->count &&
           (memo->keys[i].work != key.work || memo->keys[i].number != key.number))
        i++;
    return i;
}

const uint32_t *qs_recall_assignment(const qs_assignment_memo *memo, qs_assignment_key key)
{
    if (!serves(memo, key)) return NULL;
    size_t i = find_key(memo, key);
    return i < memo->count ? memo->assignments + i * key.network->qubits : NULL;
}

void qs_keep_assignment(qs_assignment_memo *memo, qs_assignment_key key,
                        const uint32_t *partition_of)
{
    if (!serves(memo, key) || memo->count == MOST_ASSIGNMENTS || find_key(memo, key) < memo->count)
        return;
    size_t qubits = key.network->qubits;
    memcpy(memo->assignments + memo->count * qubits, partition_of, qubits * sizeof *partition_of);
    memo->keys[memo->count++] = key;
}
