/* What an assignment costs under a model, kept up move by move. */
#ifndef QS_CUT_H
#define QS_CUT_H

#include "machine/network.h"
#include "placement/interactions.h"

typedef struct qs_cut qs_cut;

/* Two runs of qubits that would trade partitions: one qubit each, or all of two partitions. */
typedef struct qs_cut_move {
    const uint32_t *qubits[2];
    uint32_t count;
} qs_cut_move;

/* It holds on to `partition_of`, which from now on only qs_cut_accept may change. */
qs_cut *qs_cut_new(qs_context *ctx, const qs_network *network, const qs_interactions *model,
                   uint32_t *partition_of);
/* The change in cost that the exchange would make. Adds its visits of pins to *work. */
int64_t qs_cut_change(qs_cut *cut, qs_cut_move exchange, uint64_t *work);
/* Makes the exchange that was last priced. */
void qs_cut_accept(qs_cut *cut, qs_cut_move exchange);

#endif
