#include "methods/lookahead/horizon.h"

enum { LEAST_WEIGHT = 32, DEEPEST = UINT8_MAX };

static void retire(qs_search_context *sc, const qs_word *kept)
{
    size_t words = sc->slot_words;
    uint32_t count = 0;
    for (uint32_t i = 0; i < sc->used_count; i++) {
        uint32_t slot = sc->order[i];
        if (!qs_bit(kept, slot)) continue;
        sc->positions[slot] = count;
        sc->order[count++] = slot;
        qs_word *predecessors = qs_slot_predecessors(sc, slot);
        for (size_t w = 0; w < words; w++) predecessors[w] &= kept[w];
    }
    sc->work += sc->used_count * words;
    sc->used_count = count;
    for (size_t w = 0; w < words; w++) sc->classical[w] &= sc->used[w] = kept[w];
}

static uint32_t take_slot(qs_search_context *sc)
{
    size_t w = 0;
    while (!~sc->used[w]) w++;
    uint32_t slot = (uint32_t)(w * 64) + (uint32_t)__builtin_ctzll(~sc->used[w]);
    qs_bit_flip(sc->used, slot);
    qs_bits_clear(qs_slot_followers(sc, slot), sc->slot_words);
    return slot;
}

/* Adds the slots that anticommute with this one, which is the same in every state. */
static void add_conflicts(const qs_beam_state *b, uint32_t slot, qs_word *conflicts)
{
    qs_search_context *sc = b->sc;
    qs_word *part = sc->scratch.part, *anti_part = sc->scratch.anti_part,
            *anti = sc->scratch.anti_axis;
    qs_bits_clear(anti, sc->slot_words);
    QS_EACH_BIT (bit, qs_state_support(b, slot), sc->trees.words) {
        uint32_t p = sc->trees.walk[bit];
        qs_state_part(b, slot, p, part);
        qs_state_anti(b, p, part, anti_part, sc->slot_words);
        qs_bits_xor(anti, anti_part, sc->slot_words);
    }
    for (size_t w = 0; w < sc->slot_words; w++) conflicts[w] |= anti[w] & sc->used[w];
}

/* Latest first, so that most conflicts are already inside by the time they come up. */
static void close_over(qs_search_context *sc, const qs_word *conflicts, uint32_t late)
{
    size_t words = sc->slot_words;
    qs_word *predecessors = qs_slot_predecessors(sc, late);
    qs_bits_clear(predecessors, words);
    qs_word left = qs_bits_any(conflicts, words);
    for (uint32_t i = sc->used_count; left && i--;) {
        uint32_t slot = sc->order[i];
        if (!((conflicts[slot / 64] & ~predecessors[slot / 64]) >> slot % 64 & 1)) continue;
        qs_bit_flip(predecessors, slot);
        qs_bit_set(qs_slot_followers(sc, slot), late, true);
        const qs_word *further = qs_slot_predecessors(sc, slot);
        left = 0;
        for (size_t w = 0; w < words; w++) {
            predecessors[w] |= further[w];
            left |= conflicts[w] & ~predecessors[w];
        }
    }
    sc->work += 2 * (size_t)sc->used_count;
}

static void admit(qs_search_context *sc, qs_beam_state *const *states, size_t count)
{
    const qs_pauli_circuit *pbc = sc->problem->pbc;
    const qs_pauli_op *pauli_op = &pbc->pauli_ops[sc->admitted];
    uint32_t axes = qs_pauli_op_axes(pauli_op), slots[2] = {QS_NONE, QS_NONE};
    qs_word *conflicts = sc->scratch.conflicts;
    for (size_t w = 0; w < sc->slot_words; w++)
        conflicts[w] = pauli_op->classical ? sc->classical[w] : 0;
    for (uint32_t i = 0; i < axes; i++) {
        uint32_t slot = slots[i] = take_slot(sc);
        sc->pauli_ops[slot] = (uint32_t)sc->admitted;
        uint32_t target = pauli_op->magic && sc->network->bars_rotations ? QS_ANY_FACTORY : QS_NONE;
        for (size_t j = 0; j < count; j++)
            qs_state_set_row(states[j], slot, qs_gf2_row(pbc->axes, pauli_op->axis + i), target);
        add_conflicts(states[0], slot, conflicts);
    }
    for (uint32_t i = 0; i < axes; i++) close_over(sc, conflicts, slots[i]);
    for (uint32_t i = 0; i < axes; i++) {
        sc->other_axes[slots[i]] = slots[!i];
        sc->positions[slots[i]] = sc->used_count;
        sc->order[sc->used_count++] = slots[i];
        qs_bit_set(sc->costless, slots[i], pauli_op->kind == QS_PAULI_GATE);
        for (size_t j = 0; j < count; j++)
            qs_bit_set(states[j]->ready, slots[i], !qs_slot_waits(sc, slots[i], states[j]->open));
        qs_bit_set(sc->classical, slots[i], pauli_op->classical);
    }
    sc->admitted++;
}

bool qs_horizon_advance(qs_search_context *sc, qs_beam_state *const *states, size_t count)
{
    const qs_pauli_circuit *pbc = sc->problem->pbc;
    if (sc->admitted == pbc->op_count) return false;
    qs_word *kept = sc->scratch.kept;
    qs_bits_clear(kept, sc->slot_words);
    for (size_t i = 0; i < count; i++)
        for (size_t w = 0; w < sc->slot_words; w++) kept[w] |= states[i]->open[w];
    uint32_t slots = sc->limits.slots;
    if (slots - qs_bits_count(kept, sc->slot_words) < slots / 16) return false;
    retire(sc, kept);
    while (sc->admitted < pbc->op_count && sc->used_count + 2 <= slots) {
        uint64_t before = sc->work;
        admit(sc, states, count);
        qs_poll(sc->ctx, sc->work - before);
    }
    return true;
}

/* Sets the depth of each slot: how many Pauli operations that need moves lie ahead of it, up to
 * `limit`. */
static void find_depths(qs_search_context *sc, const qs_beam_state *leader, uint32_t limit)
{
    size_t words = sc->slot_words;
    qs_word *spread = sc->scratch.nonlocal;
    for (size_t w = 0; w < words; w++) {
        qs_word costly = 0;
        for (size_t i = 64; i--;) costly = 2 * costly + (leader->costs[64 * w + i] != 0);
        spread[w] = costly & leader->open[w] & ~sc->costless[w];
    }
    sc->kernels->count_common(sc->predecessors, sc->limits.slots, spread, words, limit, sc->depths);
    QS_EACH_ROW (slot, w, words, sc->costless[w]) sc->depths[slot] = limit;
    sc->work += sc->used_count * (8 + 2 * words);
}

static void rank(qs_search_context *sc, uint32_t row, uint32_t position, int32_t weight)
{
    sc->weights[row] = weight;
    sc->ranked[position] = row;
    sc->places[row] = position;
}

void qs_horizon_weigh(qs_search_context *sc, const qs_beam_state *leader)
{
    uint32_t finals = sc->rows - sc->limits.slots, limit = 0;
    int32_t weights[DEEPEST + 1] = {QS_FULL_WEIGHT};
    for (; limit < DEEPEST && weights[limit] >= LEAST_WEIGHT; limit++)
        weights[limit + 1] = weights[limit] * (int32_t)sc->scoring.decay / 100;
    find_depths(sc, leader, limit);

    /* A counting sort by depth, with the final rows before the first layer that is lighter. */
    int32_t final_weight = (int32_t)(sc->scoring.final_weight * QS_FULL_WEIGHT / 1000);
    uint32_t starts[DEEPEST + 1] = {0}, total = 0, first_final = 0;
    for (uint32_t i = 0; i < sc->used_count; i++) starts[sc->depths[sc->order[i]]]++;
    for (uint32_t depth = 0; depth < limit; depth++) {
        uint32_t size = starts[depth];
        starts[depth] = total + (final_weight > weights[depth] ? finals : 0);
        total += size;
        if (final_weight <= weights[depth]) first_final = total;
    }
    for (uint32_t i = 0; i < sc->used_count; i++) {
        uint32_t slot = sc->order[i], depth = sc->depths[slot];
        sc->weights[slot] = 0;
        if (depth < limit) rank(sc, slot, starts[depth]++, weights[depth]);
    }
    for (size_t w = 0; w < sc->slot_words; w++) {
        qs_word near = 0;
        for (size_t i = 64; i--;) near = 2 * near + (sc->depths[64 * w + i] < limit);
        sc->live[w] = near & sc->used[w];
    }
    for (uint32_t i = 0; final_weight && i < finals; i++) {
        rank(sc, sc->limits.slots + i, first_final + i, final_weight);
        qs_bit_set(sc->live, sc->limits.slots + i, true);
    }
    sc->ranked_count = total + (final_weight ? finals : 0);
    sc->work += 4 * (size_t)sc->ranked_count;
}
