#include "methods/lookahead/row_parts.h"

#include "base/minmax.h"

qs_row_parts qs_row_parts_new(const qs_search_context *sc, uint32_t p)
{
    size_t side = 8, pitch = qs_padded(sc->row_words);
    while (side < QS_MIN(2 * (size_t)qs_capacity_of(sc, p), 64)) side *= 2;
    return (qs_row_parts){p, sc->words, side, pitch,
                          QS_NEW(sc->ctx, qs_word, sc->words * side * pitch)};
}

void qs_row_parts_fill(qs_row_parts *parts, const qs_beam_state *b)
{
    const qs_search_context *sc = b->sc;
    size_t bits = 2 * (size_t)qs_capacity_of(sc, parts->p);
    for (size_t first = 0; first < bits; first += 64) {
        qs_column_run run = {qs_state_column(b, parts->p, first), sc->stride,
                             .words = sc->row_words};
        sc->kernels->transpose(&run, QS_MIN(bits - first, 64), parts->side,
                               parts->lines + first * parts->pitch);
    }
}
