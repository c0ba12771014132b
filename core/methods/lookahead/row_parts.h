/* The parts of all of a state's rows on one partition. A state has them by columns, and transposing
 * those costs about as much as reading a few parts bit by bit. */
#ifndef QS_LOOKAHEAD_ROW_PARTS_H
#define QS_LOOKAHEAD_ROW_PARTS_H

#include "methods/lookahead/beam_state.h"

typedef struct qs_row_parts {
    uint32_t p;
    size_t words;       /* of a part */
    size_t side, pitch; /* of the squares, and the words from one line to the next */
    qs_word *lines;     /* for each word of a part, what the kernel `transpose` writes */
} qs_row_parts;

qs_row_parts qs_row_parts_new(const qs_search_context *sc, uint32_t p);
void qs_row_parts_fill(qs_row_parts *parts, const qs_beam_state *b);

static inline qs_word qs_row_parts_word(const qs_row_parts *parts, size_t row, size_t w)
{
    size_t side = parts->side, line = w * side + (row & (side - 1));
    return parts->lines[line * parts->pitch + row / 64] >> (row % 64 & -side) &
           ~(qs_word)0 >> (64 - side);
}

static inline void qs_row_parts_read(const qs_row_parts *parts, size_t row, qs_word *restrict part)
{
    for (size_t w = 0; w < parts->words; w++) part[w] = qs_row_parts_word(parts, row, w);
}

#endif
