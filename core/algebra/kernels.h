/* The loops over long rows, once per instruction set. The portable ones define the answer. */
#ifndef QS_KERNELS_H
#define QS_KERNELS_H

#include "algebra/bits.h"

/* Rows may have any length and alignment, but must not overlap. */
typedef struct qs_kernels {
    const char *name;
    /* to ^= from */
    void (*add)(qs_word *to, const qs_word *from, size_t words);
    /* to ^= from & mask */
    void (*add_masked)(qs_word *to, const qs_word *from, const qs_word *mask, size_t words);
    /* to ^= from, for Pauli strings X^x Z^z. Returns whether putting the product in that order
     * again negates it. */
    bool (*multiply)(qs_word *to, const qs_word *from, size_t words);
} qs_kernels;

/* The sets that this CPU can run, portable first; NULL past the last. */
const qs_kernels *qs_kernels_available(size_t index);
/* The fastest set here for rows of that length. Ask once, outside the loop. */
const qs_kernels *qs_kernels_for(size_t words);

#endif
