#include "methods/lookahead/search_context.h"

#include "base/heap.h"

enum { LEAST_STEP = QS_PENALTY_SCALE / 32 };

static void lay_out_columns(qs_search_context *sc)
{
    const qs_network *network = sc->network;
    sc->first_column = QS_NEW(sc->ctx, uint32_t, (size_t)network->partition_count + 1);
    for (uint32_t p = 0; p < network->partition_count; p++) {
        const qs_partition *part = &network->partitions[p];
        sc->first_column[p + 1] = sc->first_column[p] + 2 * (part->size + part->link_qubits);
    }
}

/* A pair passes through a partition only if it has two link qubits. */
static bool most_can_relay(const qs_network *network)
{
    uint32_t able = 0;
    for (uint32_t p = 0; p < network->partition_count; p++)
        able += network->partitions[p].link_qubits > 1;
    return 2 * able > network->partition_count;
}

static void list_farthest_first(qs_search_context *sc)
{
    const qs_network *network = sc->network;
    uint32_t count = network->partition_count;
    sc->farthest_first = QS_NEW(sc->ctx, uint32_t, (size_t)count * count);
    sc->spans = QS_NEW(sc->ctx, qs_word, 64 * sc->words * sc->final_words);
    qs_heap heap = {.ctx = sc->ctx};
    for (uint32_t p = 0, distance; p < count; p++) {
        for (uint32_t q = 0; q < count; q++)
            qs_heap_push(&heap, qs_network_distance(network, q, p), q);
        for (size_t i = count; i--;)
            sc->farthest_first[(size_t)p * count + i] = qs_heap_pop(&heap, &distance);
    }
}

static void tabulate_penalties(qs_search_context *sc)
{
    int64_t step = QS_PENALTY_SCALE;
    for (size_t cost = 1; cost < QS_TABLED_COSTS; cost++) {
        sc->penalties[cost] = sc->penalties[cost - 1] + step;
        step = step * sc->scoring.taper / 100;
        if (step < LEAST_STEP) step = LEAST_STEP;
    }
}

int64_t qs_interpolate_penalty(const qs_search_context *sc, uint32_t cost)
{
    int64_t unit = sc->trees.unit, below = cost / sc->trees.unit;
    if (below > QS_TABLED_COSTS - 2) below = QS_TABLED_COSTS - 2;
    const int64_t *penalties = sc->penalties + below;
    return penalties[0] * unit + (penalties[1] - penalties[0]) * (cost - below * unit);
}

static void allocate_scratch(qs_search_context *sc)
{
    qs_search_scratch *s = &sc->scratch;
    qs_word **sets[] = {&s->anti_p,     &s->anti_q,    &s->touched,   &s->whole,     &s->split,
                        &s->remainder,  &s->ending,    &s->incoming,  &s->outgoing,  &s->unpivoted,
                        &s->eliminated, &s->anti_part, &s->anti_axis, &s->conflicts, &s->kept,
                        &s->nonlocal,   &s->pending};
    qs_word **paulis[] = {&s->part,       &s->product, &s->letter,    &s->far_half,
                          &s->control,    &s->moved_z, &s->moved_x,   &s->axis,
                          &s->other_axis, &s->held,    &s->evicted_z, &s->evicted_x};
    for (size_t i = 0; i < sizeof sets / sizeof *sets; i++)
        *sets[i] = QS_NEW(sc->ctx, qs_word, qs_padded(sc->stride));
    for (size_t i = 0; i < sizeof paulis / sizeof *paulis; i++)
        *paulis[i] = QS_NEW(sc->ctx, qs_word, sc->words);
}

qs_search_context *qs_search_context_new(qs_context *ctx, const qs_problem *problem,
                                         const qs_search_settings *settings)
{
    const qs_network *network = settings->bell_pairs ? problem->linked : problem->network;
    uint32_t slots = settings->limits.slots, finals = 2 * network->qubits;
    qs_search_context *sc = QS_NEW(ctx, qs_search_context, 1);
    *sc = (qs_search_context){.ctx = ctx,
                              .problem = problem,
                              .network = network,
                              .bell_pairs = settings->bell_pairs,
                              .scoring = settings->scoring,
                              .limits = settings->limits,
                              .kernels = qs_fastest_row_kernels()};
    qs_steiner_costs_init(ctx, &sc->trees, network, most_can_relay(network));
    lay_out_columns(sc);
    tabulate_penalties(sc);
    sc->words = network->words;
    sc->rows = slots + finals;
    sc->slot_words = slots / 64;
    sc->row_words = qs_words(sc->rows);
    sc->final_words = qs_words(finals);
    sc->stride = sc->row_words + (settings->scoring.rebases ? 2 : 1) * sc->final_words;
    sc->true_finals = settings->scoring.rebases ? sc->stride - sc->final_words : sc->slot_words;

    sc->order = QS_NEW(ctx, uint32_t, slots);
    sc->positions = QS_NEW(ctx, uint32_t, slots);
    sc->costless = QS_NEW(ctx, qs_word, sc->slot_words);
    sc->followers = QS_NEW(ctx, qs_word, slots * sc->slot_words);
    sc->used = QS_NEW(ctx, qs_word, sc->slot_words);
    sc->classical = QS_NEW(ctx, qs_word, sc->slot_words);
    sc->pauli_ops = QS_NEW(ctx, uint32_t, slots);
    sc->other_axes = QS_NEW(ctx, uint32_t, sc->rows);
    memset(sc->other_axes, 0xFF, sc->rows * sizeof *sc->other_axes);
    sc->predecessors = QS_NEW(ctx, qs_word, ((size_t)slots + 1) * sc->slot_words);
    memset(qs_slot_predecessors(sc, slots), 0xFF, sc->slot_words * sizeof *sc->predecessors);
    if (settings->scoring.rebases) list_farthest_first(sc);

    sc->weights = QS_NEW(ctx, int32_t, sc->rows);
    sc->live = QS_NEW(ctx, qs_word, sc->row_words);
    sc->places = QS_NEW(ctx, uint32_t, sc->rows);
    sc->ranked = QS_NEW(ctx, uint32_t, 64 * sc->row_words);

    sc->depths = QS_NEW(ctx, uint32_t, slots);
    size_t cats = network->total_qubits - network->qubits;
    sc->basis = QS_NEW(ctx, qs_word, 2 * (cats + 1) * sc->words);
    allocate_scratch(sc);
    return sc;
}
