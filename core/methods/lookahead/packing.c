#include "methods/lookahead/packing.h"

void qs_packing_init(qs_packing *c, const qs_search_context *sc)
{
    const qs_network *network = sc->network;
    size_t cats = network->total_qubits - network->qubits, words = sc->row_words;
    c->ending = QS_NEW(sc->ctx, qs_word, 3 * (cats + 1) * words);
    c->packable = c->ending + cats * words;
    c->packed = c->packable + cats * words;
    c->any_ending = c->packed + cats * words;
    c->any_packable = c->any_ending + words;
    c->any_packed = c->any_packable + words;
    c->list = QS_NEW(sc->ctx, qs_cat_route, cats + 1);
    c->columns = QS_NEW(sc->ctx, qs_word, cats ? 128 * sc->words * words + qs_padded(words) : 0);
    c->supports = QS_NEW(sc->ctx, qs_word, 2 * sc->trees.words);
    c->pinned = QS_NEW(sc->ctx, qs_word, sc->trees.words);
}

static void include(qs_word *to, const qs_word *from, size_t words)
{
    for (size_t w = 0; w < words; w++) to[w] |= from[w];
}

/* Divides every part on the source by the cat states, in columns like those of the basis. Where
 * nothing remains, the quotient says which cat states the Pauli operation needs. */
static void pack_route(qs_packing *c, uint32_t source, uint32_t host)
{
    const qs_beam_state *b = c->state;
    qs_search_context *sc = b->sc;
    size_t words = sc->row_words, bits = 2 * (size_t)qs_capacity_of(sc, source);
    qs_word *quotient = c->columns + 64 * sc->words * words, *rows = sc->scratch.remainder;
    for (size_t bit = 0; bit < bits; bit++)
        memcpy(c->columns + bit * words, qs_state_column(b, source, bit), words * sizeof *rows);
    qs_bits_clear(quotient, 2 * (size_t)qs_capacity_of(sc, host) * words);
    for (size_t i = 0, size = qs_cats_basis(b, source, host); i < size; i++) {
        const qs_word *entry = sc->basis + 2 * i * sc->words;
        qs_bits_copy(rows, c->columns + qs_bits_next(entry, sc->words, 0) * words, words);
        QS_EACH_ROW (bit, w, 2 * sc->words, entry[w])
            qs_bits_xor(c->columns + bit * words, rows, words);
    }
    qs_column_run run = {c->columns, words, .words = words};
    sc->kernels->unite(&run, bits, rows);
    for (uint32_t i = 0; i < b->counters.cat_count; i++) {
        if (b->cats[i].source != source || b->cats[i].host != host) continue;
        const qs_word *needs = quotient + (2 * (size_t)b->cats[i].qubit + 1) * words;
        qs_word *packable = qs_packing_set(c, c->packable, i);
        for (size_t w = 0; w < words; w++) packable[w] = needs[w] & ~rows[w] & b->open[w];
        include(c->any_packable, packable, words);
    }
    sc->work += 3 * bits * words;
}

static bool same_pair(const qs_cat *a, const qs_cat *b)
{
    return a->source == b->source && a->host == b->host;
}

void qs_packing_find(qs_packing *c, qs_beam_state *b)
{
    size_t words = b->sc->row_words;
    c->state = b;
    qs_bits_clear(c->any_ending, 3 * words);
    for (uint32_t i = 0; i < b->counters.cat_count; i++) {
        qs_word *ending = qs_packing_set(c, c->ending, i);
        qs_state_anti(b, b->cats[i].source, qs_state_cat_pauli(b, i), ending, words);
        include(c->any_ending, ending, words);
        uint32_t first = 0;
        while (!same_pair(&b->cats[first], &b->cats[i])) first++;
        if (first == i) pack_route(c, b->cats[i].source, b->cats[i].host);
    }
}

static void find_packed(qs_packing *c)
{
    const qs_beam_state *b = c->state;
    qs_search_context *sc = b->sc;
    size_t words = sc->row_words;
    uint32_t count = b->counters.cat_count;
    for (uint32_t i = 0; i < count; i++)
        for (size_t w = 0; w < words; w++)
            c->packed[i * words + w] = c->packable[i * words + w] & b->open[w] & sc->live[w];
    for (uint32_t i = 0; i < count; i++) {
        qs_word *ending = sc->scratch.ending;
        for (size_t w = 0; w < words; w++) ending[w] = c->ending[i * words + w] & b->open[w];
        QS_EACH_ROW (slot, w, words, c->packed[i * words + w]) {
            sc->work += words;
            if (sc->other_axes[slot] == QS_NONE && !qs_slot_waits(sc, slot, ending)) continue;
            for (uint32_t j = 0; j < count; j++)
                if (same_pair(&b->cats[i], &b->cats[j]))
                    qs_bit_set(qs_packing_set(c, c->packed, j), slot, false);
        }
    }
    qs_bits_clear(c->any_packed, words);
    for (uint32_t i = 0; i < count; i++) include(c->any_packed, c->packed + i * words, words);
}

int64_t qs_packing_evaluate(qs_packing *c)
{
    qs_beam_state *b = c->state;
    int64_t total = 0;
    find_packed(c);
    for (uint32_t i = 0; i < b->counters.cat_count; i++) b->cats[i].value = 0;
    QS_EACH_ROW (slot, w, b->sc->row_words, c->any_packed[w]) {
        if (!b->costs[slot]) continue;
        int64_t saving = qs_packing_saving(b, slot, qs_packing_cost(c, slot, NULL));
        total += saving;
        for (uint32_t i = 0; saving && i < b->counters.cat_count; i++)
            if (qs_bit(qs_packing_set(c, c->packed, i), slot)) b->cats[i].value += saving;
    }
    return total;
}

static bool gathers_on(const qs_packing *c, size_t slot, uint32_t host)
{
    const qs_beam_state *b = c->state;
    const qs_steiner_costs *trees = &b->sc->trees;
    if (qs_slot_op(b->sc, slot)->magic && b->sc->network->partitions[host].bars_rotations)
        return false;
    qs_word *rest = c->supports;
    qs_bits_copy(rest, qs_state_support(b, slot), trees->words);
    qs_bit_set(rest, trees->place[host], false);
    for (uint32_t i = 0; i < b->counters.cat_count; i++)
        if (b->cats[i].host == host && qs_bit(qs_packing_set(c, c->packable, i), slot))
            qs_bit_set(rest, trees->place[b->cats[i].source], false);
    return !qs_bits_any(rest, trees->words);
}

uint32_t qs_packing_site(const qs_packing *c, size_t slot)
{
    const qs_beam_state *b = c->state;
    const qs_search_context *sc = b->sc;
    uint32_t other_slot = sc->other_axes[slot];
    if (!b->costs[slot] && (other_slot == QS_NONE || !b->costs[other_slot]))
        return sc->trees.walk[qs_bits_next(qs_state_support(b, slot), sc->trees.words, 0)];
    if (other_slot != QS_NONE || !qs_bit(c->any_packable, slot)) return QS_NONE;
    for (uint32_t i = 0; i < b->counters.cat_count; i++)
        if (qs_bit(qs_packing_set(c, c->packable, i), slot) && gathers_on(c, slot, b->cats[i].host))
            return b->cats[i].host;
    return QS_NONE;
}

/* Moves to `host` every listed part that can go there and has not been pinned. */
static inline void move_parts(const qs_packing *c, size_t count, uint32_t host, const qs_word *from,
                              qs_word *to, size_t words)
{
    const uint32_t *place = c->state->sc->trees.place;
    for (size_t w = 0; w < words; w++) to[w] = from[w];
    for (size_t i = 0; i < count; i++) {
        if (c->list[i].host != host) continue;
        size_t bit = place[c->list[i].source], w = words == 1 ? 0 : bit / 64;
        to[w] &= ~((qs_word)1 << bit % 64) | c->pinned[w];
    }
    to[words == 1 ? 0 : place[host] / 64] |= (qs_word)1 << place[host] % 64;
}

/* Greedily, the host that helps most first. */
static inline __attribute__((always_inline)) uint32_t cost_with_routes(qs_packing *c, size_t row,
                                                                       size_t count, size_t words)
{
    const qs_beam_state *b = c->state;
    qs_search_context *sc = b->sc;
    const qs_word *support = qs_state_support(b, row);
    qs_word *trial = c->supports + words;
    qs_bits_clear(c->pinned, words);
    uint32_t cost = b->costs[row];
    for (size_t round = 0; cost && round < count; round++) {
        uint32_t best = QS_NONE;
        for (size_t i = 0; i < count; i++) {
            move_parts(c, count, c->list[i].host, support, trial, words);
            uint32_t moved = qs_steiner_cost(&sc->trees, trial, b->targets[row]);
            if (moved < cost) best = c->list[i].host, cost = moved;
        }
        sc->work += count * (16 + 2 * count);
        if (best == QS_NONE || round + 1 == count) break;
        move_parts(c, count, best, support, c->supports, words);
        support = c->supports;
        qs_bit_set(c->pinned, sc->trees.place[best], true);
    }
    return cost;
}

uint32_t qs_packing_cost(qs_packing *c, size_t row, const qs_cat_route *extra)
{
    const qs_beam_state *b = c->state;
    size_t count = 0, words = b->sc->trees.words;
    if (extra) c->list[count++] = *extra;
    if (qs_bit(c->any_packed, row))
        for (uint32_t i = 0; i < b->counters.cat_count; i++) {
            c->list[count] = (qs_cat_route){b->cats[i].source, b->cats[i].host};
            count += qs_bit(qs_packing_set(c, c->packed, i), row);
        }
    if (words > 1) return cost_with_routes(c, row, count, words);
    return count == 1 ? cost_with_routes(c, row, 1, 1) : cost_with_routes(c, row, count, 1);
}
