#include "methods/lookahead/successors.h"

#include "base/minmax.h"

enum { FILL_CHOICES = 2, MOST_ROWS = 1000 };

typedef struct expansion {
    qs_move_workspace *ws;
    qs_beam_state *state;
    uint32_t index;
    qs_successors *list;
    uint32_t left; /* moves still to be weighed */
} expansion;

/* The second Pauli is ws->second. */
static void add(expansion *r, qs_beam_move move, const qs_pauli_choice *a, int64_t change)
{
    if (change >= QS_NO_CHOICE / 2) return;
    qs_successors *list = r->list;
    const qs_search_context *sc = r->state->sc;
    size_t words = sc->words;
    QS_RESERVE(list->ctx, list->items, list->capacity, list->count + 1);
    QS_RESERVE(list->ctx, list->paulis, list->pauli_capacity, 2 * words * (list->count + 1));
    const qs_graph *graph = sc->network->graph;
    int64_t toggle_changes =
        QS_MOVE_PENALTY * (graph->uniform ? 1 : qs_graph_weight(graph, move.via, move.q));
    qs_successor *successor = &list->items[list->count];
    *successor = (qs_successor){r->state->counters.score + change + toggle_changes,
                                (uint32_t)list->count++, r->index, move};
    qs_word *paulis = qs_successor_paulis(list, successor, words);
    qs_bits_copy(paulis, a->pauli, words);
    qs_bits_copy(paulis + words, r->ws->second, words);
}

/* Many rows have the same part, and one try of it towards a partition does for all. */
static bool first_try(expansion *r, qs_pauli_choice *a, uint32_t q)
{
    qs_word bit = (qs_word)1 << q % 64;
    if (a->tried & bit) return false;
    a->tried |= bit;
    r->left--;
    return true;
}

static void add_gate(expansion *r, uint32_t row, uint32_t p, const qs_pauli_choice *a, uint32_t q)
{
    qs_move_query query = {p, q, a, .row = row};
    add(r, (qs_beam_move){QS_MOVE_GATE, p, q, p}, a,
        qs_choose_gate(r->ws->chooser, &query, r->ws->second));
}

/* Gates that spread the row from q to p, on its way to the rest of itself. */
static void add_fills(expansion *r, uint32_t row, uint32_t p, uint32_t q)
{
    for (uint32_t i = 0; i < FILL_CHOICES && r->left; i++, r->left--) {
        const qs_pauli_choice *a = qs_choice_to_fill(r->ws->chooser, p, q, i);
        if (!a) return;
        add_gate(r, row, p, a, q);
    }
}

static bool lowers(const qs_beam_state *b, uint32_t row, uint32_t p)
{
    qs_search_context *sc = b->sc;
    return qs_steiner_cost_toggled(&sc->trees, qs_state_support(b, row), b->targets[row],
                                   b->costs[row], p) < b->costs[row];
}

static void add_gates(expansion *r, uint32_t row, uint32_t p)
{
    const qs_beam_state *b = r->state;
    const qs_graph *graph = b->sc->network->graph;
    bool clears =
        qs_bits_count(qs_state_support(b, row), b->sc->trees.words) > 1 && lowers(b, row, p);
    for (uint32_t e = graph->starts[p]; e < graph->starts[p + 1] && r->left; e++) {
        uint32_t q = graph->neighbours[e];
        if (!qs_bit(qs_state_present(b, q), row)) {
            if (lowers(b, row, q)) add_fills(r, row, q, p);
        } else if (clears) {
            qs_pauli_choice *a = qs_choice_of_row(r->ws->chooser, p, row);
            if (first_try(r, a, q)) add_gate(r, row, p, a, q);
        }
    }
}

/* The worth of what must be disentangled before `move` can make its pair. */
static int64_t cost_of_room(const qs_beam_state *b, qs_beam_move move, const qs_word *pauli)
{
    int64_t cost = qs_cats_value_lost(b, move.p, pauli, NULL);
    for (uint32_t p = move.via, side = 0; side < 2; side++, p = move.q)
        if (b->hosted[p] == qs_spare_qubits(b, p))
            cost += b->cats[qs_least_valuable_cat(b, p, NULL)].value;
    return cost;
}

/* The same pair three ways: left as a cat state, used for a gate, and used to teleport. */
static void add_pair(expansion *r, uint32_t row, qs_beam_move move, const qs_pauli_choice *a)
{
    qs_move_workspace *ws = r->ws;
    const qs_beam_state *b = r->state;
    qs_move_query query = {move.p, move.q, a, .row = QS_NONE};
    int64_t gain = qs_query_cat(ws, &query);
    int64_t change = cost_of_room(b, move, a->pauli) - gain;
    add(r, move, a, change);
    if (qs_bit(qs_state_present(b, move.q), row)) {
        bool done = qs_bit(query.done, row);
        query.row = done ? QS_NONE : row;
        move.kind = QS_MOVE_GATE;
        int64_t gate = qs_choose_gate(ws->chooser, &query, ws->second);
        if (!done || gate < 0) add(r, move, a, change + gate);
    }
    if (!qs_can_teleport(b, move.q)) return;
    move.kind = QS_MOVE_TELEPORT;
    change += qs_choose_teleport(ws->chooser, &query, ws->second);
    add(r, move, a, change + qs_overflow_change(b, move.p, move.q));
}

/* Pairs that take the row's part on p on from `via`: those that lower its cost, or the others. */
static void add_pairs(expansion *r, uint32_t row, uint32_t cost, uint32_t p, uint32_t via,
                      bool detours)
{
    qs_move_workspace *ws = r->ws;
    const qs_beam_state *b = r->state;
    const qs_graph *graph = b->sc->network->graph;
    for (uint32_t e = graph->starts[via]; e < graph->starts[via + 1] && r->left; e++) {
        uint32_t q = graph->neighbours[e];
        uint32_t after = qs_packing_cost(&ws->packing, row, &(qs_cat_route){p, q});
        if ((after >= cost) != detours) continue;
        if (!qs_bit(qs_state_present(b, q), row) && qs_spare_qubits(b, q) < 2 &&
            (after || row >= b->sc->limits.slots)) {
            if (via == p && !detours) add_fills(r, row, q, p);
            continue;
        }
        qs_pauli_choice *a = qs_choice_of_row(ws->chooser, p, row);
        if (!qs_cats_express(b, p, a->pauli, q, ws->image) && first_try(r, a, q))
            add_pair(r, row, (qs_beam_move){QS_MOVE_ENTANGLE, p, q, via}, a);
    }
}

static void add_row(expansion *r, uint32_t row, uint32_t cost, bool detours)
{
    const qs_beam_state *b = r->state;
    const qs_search_context *sc = b->sc;
    const qs_packing *packing = &r->ws->packing;
    QS_EACH_BIT (bit, qs_state_support(b, row), sc->trees.words) {
        uint32_t p = sc->trees.walk[bit];
        if (!r->left) return;
        if (!sc->bell_pairs) {
            add_gates(r, row, p);
            continue;
        }
        add_pairs(r, row, cost, p, p, detours);
        for (uint32_t i = 0; !detours && i < b->counters.cat_count; i++) {
            const qs_cat *cat = &b->cats[i];
            if (cat->source == p && qs_spare_qubits(b, cat->host) > 1 &&
                qs_bit(qs_packing_set(packing, packing->packable, i), row))
                add_pairs(r, row, cost, p, cat->host, false);
        }
    }
}

/* Heaps the rows to advance, by cost and then by their order in the circuit. */
static void find_focus(expansion *r)
{
    const qs_beam_state *b = r->state;
    qs_search_context *sc = b->sc;
    qs_heap *focus = &r->list->focus;
    bool pauli_ops = qs_state_has_ops(b);
    uint32_t count = pauli_ops ? sc->used_count : sc->rows - sc->limits.slots;
    focus->size = 0;
    const qs_word *rows = pauli_ops ? b->ready : b->open;
    QS_EACH_ROW (row, w, sc->row_words, rows[w]) {
        if (!b->costs[row]) continue;
        bool packed = qs_bit(r->ws->packing.any_packed, row);
        qs_heap_push(focus, packed ? qs_packing_cost(&r->ws->packing, row, NULL) : b->costs[row],
                     pauli_ops ? sc->positions[row] : (uint32_t)row);
    }
    sc->work += 2 * count + 8 * focus->size;
}

static void add_rows(expansion *r, bool strict, bool detours)
{
    qs_beam_state *b = r->state;
    qs_heap *focus = &r->list->focus;
    find_focus(r);
    for (uint32_t rows = 0; focus->size && r->left && rows < MOST_ROWS; rows++) {
        uint32_t cost, row = qs_heap_pop(focus, &cost);
        if (qs_state_has_ops(b)) row = b->sc->order[row];
        if (strict && (rows ? cost > b->counters.cost_to_beat : cost >= b->counters.cost_to_beat))
            return;
        if (strict) b->counters.cost_to_beat = cost;
        add_row(r, row, cost, detours);
        b->sc->work += 50;
    }
}

void qs_expand_state(qs_move_workspace *ws, qs_beam_state *b, uint32_t index, qs_successors *list)
{
    const qs_search_context *sc = b->sc;
    expansion r = {ws, b, index, list, sc->limits.branching};
    bool strict = qs_state_has_ops(b) && b->counters.stalled >= sc->scoring.patience;
    qs_score_state(ws, b);
    qs_chooser_reset(ws->chooser, b);
    add_rows(&r, strict, false);
    if (sc->bell_pairs && !strict && r.left) add_rows(&r, false, true);
}

void qs_successors_rank(qs_successors *list, uint32_t unit)
{
    int64_t least = INT64_MAX;
    for (size_t i = 0; i < list->count; i++) least = QS_MIN(least, list->items[i].score);
    list->ranking.size = 0;
    for (uint32_t i = 0; i < list->count; i++) {
        int64_t behind = (list->items[i].score - least) / unit;
        qs_heap_push(&list->ranking, (uint32_t)QS_MIN(behind, UINT32_MAX), i);
    }
}

const qs_successor *qs_successors_take(qs_successors *list)
{
    uint32_t behind;
    return list->ranking.size ? &list->items[qs_heap_pop(&list->ranking, &behind)] : NULL;
}
