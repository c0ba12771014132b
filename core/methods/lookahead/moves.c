#include "methods/lookahead/moves.h"

#include "algebra/pauli.h"
#include "methods/lookahead/final_tableau.h"

enum { EXCHANGES = 4 };

void qs_move_workspace_init(qs_move_workspace *ws, qs_search_context *sc)
{
    *ws = (qs_move_workspace){.sc = sc, .chooser = qs_chooser_new(sc)};
    qs_packing_init(&ws->packing, sc);
    ws->steiner = qs_steiner_new(sc->ctx, sc->network->graph);
    ws->done = QS_NEW(sc->ctx, qs_word, sc->row_words);
    ws->helped = QS_NEW(sc->ctx, qs_word, sc->row_words);
    ws->second = QS_NEW(sc->ctx, qs_word, sc->words);
    ws->partner = QS_NEW(sc->ctx, qs_word, sc->words);
    ws->image = QS_NEW(sc->ctx, qs_word, sc->words);
}

static int64_t overflow(const qs_search_context *sc, uint32_t p, uint32_t data)
{
    uint32_t size = sc->network->partitions[p].size;
    int64_t excess = data > size ? data - size : 0;
    return excess * sc->trees.unit * sc->scoring.overflow *
           (QS_FULL_WEIGHT * QS_PENALTY_SCALE / 1000);
}

int64_t qs_overflow_change(const qs_beam_state *b, uint32_t from, uint32_t to)
{
    const qs_search_context *sc = b->sc;
    return overflow(sc, from, b->data[from] - 1) - overflow(sc, from, b->data[from]) +
           overflow(sc, to, b->data[to] + 1) - overflow(sc, to, b->data[to]);
}

void qs_score_state(qs_move_workspace *ws, qs_beam_state *b)
{
    const qs_search_context *sc = b->sc;
    b->counters.score = qs_state_penalty(b) + QS_MOVE_PENALTY * (int64_t)b->counters.spent;
    qs_packing_find(&ws->packing, b);
    if (!sc->bell_pairs) return;
    b->counters.score -= qs_packing_evaluate(&ws->packing);
    for (uint32_t p = 0; p < sc->network->partition_count; p++)
        b->counters.score += overflow(sc, p, b->data[p]);
}

int64_t qs_query_cat(qs_move_workspace *ws, qs_move_query *query)
{
    qs_packing *packing = &ws->packing;
    const qs_beam_state *b = packing->state;
    qs_search_context *sc = b->sc;
    size_t words = sc->row_words;
    qs_word *ending = sc->scratch.ending;
    for (size_t w = 0; w < words; w++) {
        ending[w] = query->a->anti[w] & b->open[w];
        ws->done[w] = ws->helped[w] = 0;
    }
    int64_t gain = 0;
    QS_EACH_ROW (slot, w, words, query->a->equal[w] & sc->live[w]) {
        sc->work += words;
        if (sc->other_axes[slot] != QS_NONE || qs_slot_waits(sc, slot, ending)) continue;
        uint32_t cost = qs_packing_cost(packing, slot, &(qs_cat_route){query->p, query->q});
        qs_bit_flip(cost || slot >= sc->limits.slots ? ws->helped : ws->done, slot);
        gain += qs_packing_saving(b, slot, cost);
        if (qs_bit(packing->any_packed, slot))
            gain -= qs_packing_saving(b, slot, qs_packing_cost(packing, slot, NULL));
    }
    query->done = ws->done;
    query->helped = ws->helped;
    return gain;
}

/* Uses a cat state for a free gate or teleport if that lowers the score, and says whether it did.
 * One that is not `staying` is about to be disentangled, and must be left where it is. */
static bool reuse_cat(qs_move_workspace *ws, qs_beam_state *b, uint32_t index, bool staying,
                      bool may_turn)
{
    const qs_cat *cat = &b->cats[index];
    qs_chooser_reset(ws->chooser, b);
    qs_move_query query = {
        cat->source, cat->host,
        qs_choice_of_pauli(ws->chooser, cat->source, qs_state_cat_pauli(b, index)), .row = QS_NONE};
    if (staying) qs_query_cat(ws, &query);
    int64_t gate = qs_choose_gate(ws->chooser, &query, ws->second), teleport = 0;
    if (may_turn && qs_can_teleport(b, cat->host))
        teleport = qs_choose_teleport(ws->chooser, &query, ws->partner) +
                   qs_overflow_change(b, cat->source, cat->host);
    if (gate >= 0 && teleport >= 0) return false;
    if (gate <= teleport)
        qs_cat_gate(b, index, ws->second);
    else
        qs_cat_teleport(b, index, ws->partner);
    return true;
}

static uint32_t find_cat(const qs_beam_state *b, uint32_t host, uint32_t qubit)
{
    for (uint32_t i = 0; i < b->counters.cat_count; i++)
        if (b->cats[i].host == host && b->cats[i].qubit == qubit) return i;
    return QS_NONE;
}

static void use_and_disentangle(qs_move_workspace *ws, qs_beam_state *b, uint32_t index)
{
    qs_cat cat = b->cats[index];
    reuse_cat(ws, b, index, false, false);
    qs_cat_disentangle(b, find_cat(b, cat.host, cat.qubit));
}

void qs_disentangle_all(qs_move_workspace *ws, qs_beam_state *b)
{
    for (uint32_t i = 0; i < b->counters.cat_count; i++) b->cats[i].value = 0;
    while (b->counters.cat_count) use_and_disentangle(ws, b, b->counters.cat_count - 1);
}

/* The slots that this leaves ready join sc->scratch.pending, by their positions. */
static void close_slot(qs_beam_state *b, uint32_t slot)
{
    const qs_search_context *sc = b->sc;
    qs_bit_set(b->open, slot, false);
    qs_bit_set(b->ready, slot, false);
    QS_EACH_ROW (next, w, sc->slot_words, qs_slot_followers(sc, slot)[w]) {
        if (qs_slot_waits(sc, next, b->open)) continue;
        qs_bit_set(b->ready, next, true);
        qs_bit_set(sc->scratch.pending, sc->positions[next], true);
    }
}

static void run_pauli_op(qs_beam_state *b, uint32_t slot, uint32_t site)
{
    qs_search_context *sc = b->sc;
    qs_word *axis = sc->scratch.axis, *other = sc->scratch.other_axis;
    qs_bits_clear(axis, sc->words);
    QS_EACH_ROW (bit, w, sc->trees.words, site == QS_NONE ? 0 : qs_state_support(b, slot)[w]) {
        uint32_t p = sc->trees.walk[bit];
        qs_state_part(b, slot, p, other);
        qs_cats_express(b, p, other, site, other);
        qs_bits_xor(axis, other, sc->words);
    }
    uint32_t other_slot = sc->other_axes[slot];
    if (other_slot != QS_NONE) {
        qs_state_part(b, other_slot, site, other);
        close_slot(b, other_slot);
    }
    qs_plan_push(b->steps, (qs_step){QS_STEP_PAULI_OP, site, site, sc->pauli_ops[slot]}, axis,
                 other_slot != QS_NONE ? other : NULL);
    close_slot(b, slot);
    b->counters.stalled = 0;
    b->counters.cost_to_beat = QS_NONE;
    sc->work += 100;
}

static bool ends(const qs_search_context *sc, const qs_word *ending, uint32_t slot)
{
    return qs_bit(ending, slot) ||
           (sc->other_axes[slot] != QS_NONE && qs_bit(ending, sc->other_axes[slot]));
}

/* Runs the Pauli operations that end no cat state, and says whether there were any. *held gets one
 * that could run but for that, or QS_NONE. */
static bool run_pauli_ops(qs_move_workspace *ws, qs_beam_state *b, uint32_t *held)
{
    qs_search_context *sc = b->sc;
    bool ran = false;
    *held = QS_NONE;
    qs_word *pending = sc->scratch.pending;
    qs_bits_clear(pending, sc->slot_words);
    /* An operation that costs something can run only through cat states. */
    const qs_word *packable = ws->packing.any_packable;
    QS_EACH_ROW (slot, w, sc->slot_words, b->ready[w])
        if (!b->costs[slot] || qs_bit(packable, slot) || qs_bit(sc->costless, slot))
            qs_bit_flip(pending, sc->positions[slot]);
    QS_EACH_BIT (position, pending, sc->slot_words) {
        uint32_t slot = sc->order[position], site = QS_NONE;
        if (!qs_bit(b->open, slot)) continue;
        if (!qs_bit(sc->costless, slot)) {
            site = qs_packing_site(&ws->packing, slot);
            if (site == QS_NONE) continue;
            if (ends(sc, ws->packing.any_ending, slot)) {
                if (*held == QS_NONE) *held = slot;
                continue;
            }
        }
        run_pauli_op(b, slot, site);
        ran = true;
    }
    sc->work += 8 * (size_t)sc->used_count;
    return ran;
}

static bool meet(const qs_word *x, const qs_word *y, size_t words)
{
    for (size_t w = 0; w < words; w++)
        if (x[w] & y[w]) return true;
    return false;
}

/* Gives a last use to one cat state that a ready Pauli operation will end. The `fresh` one is left
 * facing the way that its move chose, since the search has another state for the other way. */
static bool reuse_ending_cat(qs_move_workspace *ws, qs_beam_state *b, const qs_cat *fresh)
{
    qs_packing *packing = &ws->packing;
    size_t words = b->sc->slot_words;
    bool all = !qs_state_has_ops(b);
    if (!all && !meet(packing->any_ending, b->ready, words)) return false;
    qs_packing_evaluate(packing);
    for (uint32_t i = 0; i < b->counters.cat_count; i++) {
        bool is_fresh = fresh && i == find_cat(b, fresh->host, fresh->qubit);
        if ((all || meet(qs_packing_set(packing, packing->ending, i), b->ready, words)) &&
            reuse_cat(ws, b, i, true, !is_fresh))
            return true;
    }
    return false;
}

static void run_local_ops(qs_move_workspace *ws, qs_beam_state *b, const qs_cat *fresh)
{
    qs_packing *packing = &ws->packing;
    for (uint32_t uses = b->counters.cat_count, held;;) {
        qs_packing_find(packing, b);
        if (run_pauli_ops(ws, b, &held)) uses = b->counters.cat_count;
        if (uses && reuse_ending_cat(ws, b, fresh)) {
            uses--;
            continue;
        }
        if (held == QS_NONE) return;
        uses = 0;
        for (uint32_t i = b->counters.cat_count; i--;)
            if (ends(b->sc, qs_packing_set(packing, packing->ending, i), held))
                qs_cat_disentangle(b, i);
    }
}

void qs_run_local_ops(qs_move_workspace *ws, qs_beam_state *b)
{
    run_local_ops(ws, b, NULL);
}

uint32_t qs_least_valuable_cat(const qs_beam_state *b, uint32_t p, const qs_word *needed)
{
    uint32_t least = QS_NONE;
    for (uint32_t i = 0; i < b->counters.cat_count; i++) {
        const qs_cat *cat = &b->cats[i];
        if (cat->host != p || (needed && qs_pauli_get(needed, cat->qubit))) continue;
        if (least == QS_NONE || cat->value < b->cats[least].value) least = i;
    }
    return least;
}

static bool free_a_qubit(qs_move_workspace *ws, qs_beam_state *b, uint32_t p, const qs_word *needed)
{
    if (b->hosted[p] < qs_spare_qubits(b, p)) return true;
    uint32_t cat = qs_least_valuable_cat(b, p, needed);
    if (cat != QS_NONE) use_and_disentangle(ws, b, cat);
    return cat != QS_NONE;
}

static bool entangle(qs_move_workspace *ws, qs_beam_state *b, qs_beam_move move,
                     const qs_word *pauli)
{
    qs_word *held = b->sc->scratch.held;
    qs_cats_disentangle_conflicting(b, move.p, pauli, NULL);
    free_a_qubit(ws, b, move.q, NULL);
    if (!qs_cats_express(b, move.p, pauli, move.via, held) ||
        !free_a_qubit(ws, b, move.via, held) ||
        !qs_cats_express(b, move.p, pauli, move.via, held) ||
        qs_cats_express(b, move.p, pauli, move.q, ws->image))
        return false;
    qs_cat_entangle(b, move.p, pauli, move.via, held, move.q);
    return true;
}

bool qs_apply_move(qs_move_workspace *ws, qs_beam_state *b, qs_beam_move move, const qs_word *first,
                   const qs_word *second)
{
    b->counters.stalled++;
    if (!b->sc->bell_pairs) {
        qs_state_cnot(b, move.p, first, move.q, second);
        run_local_ops(ws, b, NULL);
        qs_final_tableau_reduce(b, EXCHANGES);
        return true;
    }
    if (!entangle(ws, b, move, first)) return false;
    uint32_t index = b->counters.cat_count - 1;
    qs_cat fresh = b->cats[index];
    if (move.kind == QS_MOVE_GATE) qs_cat_gate(b, index, second);
    if (move.kind == QS_MOVE_TELEPORT) {
        fresh.host = move.p;
        fresh.qubit = qs_cat_teleport(b, index, second);
    }
    run_local_ops(ws, b, &fresh);
    qs_final_tableau_reduce(b, EXCHANGES);
    return true;
}
