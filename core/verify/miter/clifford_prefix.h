/* The middle of the miter, in bulk. Wide circuits that are nearly all Clifford gates spend their
 * time where b's first gates undo a's, and those are quicker to run by columns, on all threads. */
#ifndef QS_CLIFFORD_PREFIX_H
#define QS_CLIFFORD_PREFIX_H

#include "verify/instance.h"

typedef struct qs_clifford_prefixes {
    size_t in_a, in_b; /* held operations; b's head goes with them */
    /* Undoing a's and then running b's takes what is on b's qubit q to moves[q]. */
    const uint32_t *moves;
} qs_clifford_prefixes;

/* Empty, unless the prefixes are worth it and differ by no more than a permutation. */
qs_clifford_prefixes qs_cancel_clifford_prefixes(qs_context *ctx, const qs_instance *instance);

#endif
