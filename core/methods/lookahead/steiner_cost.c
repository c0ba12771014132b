#include "methods/lookahead/steiner_cost.h"

enum { MOST_TABLED = 16, MOST_SPANNED = 8 };

/* Orders the partitions by always going to the nearest unvisited one, from an end. */
static void choose_walk(qs_context *ctx, qs_steiner_costs *trees)
{
    const qs_network *network = trees->network;
    uint32_t count = network->partition_count, at = 0;
    for (uint32_t p = 0; p < count; p++) {
        trees->place[p] = QS_NONE;
        if (qs_network_distance(network, p, 0) > qs_network_distance(network, at, 0)) at = p;
    }
    for (uint32_t step = 0; step < count; step++) {
        qs_poll(ctx, count);
        trees->walk[step] = at;
        trees->place[at] = step;
        uint32_t from = at, nearest = QS_NONE;
        for (uint32_t p = 0; p < count; p++)
            if (trees->place[p] == QS_NONE && qs_network_distance(network, p, from) < nearest)
                nearest = qs_network_distance(network, at = p, from);
    }
}

static bool is_path(const qs_graph *graph)
{
    for (uint32_t p = 0; p < graph->size; p++)
        if (graph->starts[p + 1] - graph->starts[p] > 2) return false;
    return graph->edge_count < graph->size;
}

void qs_steiner_costs_init(qs_context *ctx, qs_steiner_costs *trees, const qs_network *network,
                           bool relays)
{
    const qs_graph *graph = network->graph;
    uint32_t count = network->partition_count;
    *trees = (qs_steiner_costs){.network = network, .words = qs_words(count), .relays = relays};
    trees->walk_is_exact = graph->complete || is_path(graph);
    trees->unit = graph->uniform ? 1 : QS_NONE;
    for (uint32_t e = 0; !graph->uniform && e < graph->starts[count]; e++)
        if (graph->weights[e] < trees->unit) trees->unit = graph->weights[e];
    trees->fill = relays ? 0 : trees->unit;
    trees->place = QS_NEW(ctx, uint32_t, count);
    trees->walk = QS_NEW(ctx, uint32_t, count);
    trees->members = QS_NEW(ctx, uint32_t, count);
    trees->factories = QS_NEW(ctx, qs_word, trees->words);
    trees->scratch = QS_NEW(ctx, qs_word, trees->words);
    trees->steiner = qs_steiner_new(ctx, graph);
    if (count <= MOST_TABLED) {
        trees->table = QS_NEW(ctx, uint32_t, (size_t)1 << count);
        for (uint32_t p = 0; p < count; p++) trees->place[p] = trees->walk[p] = p;
    } else {
        choose_walk(ctx, trees);
    }
    for (uint32_t p = 0; p < count; p++)
        qs_bit_set(trees->factories, trees->place[p], !network->partitions[p].bars_rotations);
}

uint32_t qs_support_members(qs_steiner_costs *trees, const qs_word *support)
{
    uint32_t count = 0;
    QS_EACH_BIT (bit, support, trees->words) trees->members[count++] = trees->walk[bit];
    return count;
}

uint32_t qs_support_missing(const qs_steiner_costs *trees, const qs_word *support, uint32_t target)
{
    if (target == QS_NONE) return QS_NONE;
    if (target != QS_ANY_FACTORY) return qs_bit(support, trees->place[target]) ? QS_NONE : target;
    for (size_t w = 0; w < trees->words; w++)
        if (support[w] & trees->factories[w]) return QS_NONE;
    const qs_network *network = trees->network;
    uint32_t nearest = QS_NONE, least = QS_NONE;
    QS_EACH_BIT (bit, support, trees->words) {
        uint32_t p = trees->walk[bit], factory = network->partitions[p].factory;
        if (qs_network_distance(network, p, factory) < least)
            least = qs_network_distance(network, p, nearest = factory);
    }
    return nearest;
}

static uint32_t tree_cost(qs_steiner_costs *trees, const qs_word *support)
{
    uint32_t count = qs_support_members(trees, support);
    if (count < 2) return 0;
    const qs_tree *tree =
        qs_steiner_tree(trees->steiner, NULL, trees->members[0], trees->members, count);
    uint64_t cost = tree->weight;
    for (uint32_t i = 1; !trees->relays && i < tree->size; i++) {
        uint32_t p = tree->vertices[i];
        if (!qs_bit(support, trees->place[p]))
            cost += qs_graph_weight(trees->network->graph, p, tree->parent[p]);
    }
    return (uint32_t)cost;
}

/* The cost of joining two partitions with nothing between them; 0 if either is QS_NONE. */
static uint32_t leg(const qs_steiner_costs *trees, uint32_t p, uint32_t q)
{
    if (p == QS_NONE || q == QS_NONE) return 0;
    uint32_t distance = qs_network_distance(trees->network, p, q);
    return trees->relays ? distance : 2 * distance - trees->unit;
}

/* The legs of a spanning tree over the first `count` members. */
static uint32_t spanning_cost(qs_steiner_costs *trees, uint32_t count)
{
    uint32_t span = (uint32_t)qs_network_span(trees->network, trees->members, count);
    return trees->relays || !count ? span : 2 * span - (count - 1) * trees->unit;
}

static uint32_t estimate(qs_steiner_costs *trees, const qs_word *support)
{
    uint32_t count = qs_support_members(trees, support), cost = 0;
    if (!trees->walk_is_exact && count <= MOST_SPANNED) return spanning_cost(trees, count);
    for (uint32_t i = 1; i < count; i++)
        cost += leg(trees, trees->members[i - 1], trees->members[i]);
    return cost;
}

uint32_t qs_steiner_cost_afresh(qs_steiner_costs *trees, const qs_word *support, uint32_t target)
{
    uint32_t missing = qs_support_missing(trees, support, target), fill = 0;
    if (missing != QS_NONE) {
        qs_bits_copy(trees->scratch, support, trees->words);
        qs_bit_flip(trees->scratch, trees->place[missing]);
        support = trees->scratch;
        fill = trees->fill;
    }
    if (!trees->table) return estimate(trees, support) + fill;
    if (!trees->table[*support]) trees->table[*support] = tree_cost(trees, support) + 1;
    return trees->table[*support] - 1 + fill;
}

/* The last set bit before `end`, or QS_NONE. */
static uint32_t previous_bit(const qs_word *set, uint32_t end)
{
    size_t w = end / 64;
    qs_word rest = set[w] & (((qs_word)1 << end % 64) - 1);
    while (!rest) {
        if (w == 0) return QS_NONE;
        rest = set[--w];
    }
    return (uint32_t)(w * 64 + 63 - (size_t)__builtin_clzll(rest));
}

/* Along the walk, only the legs beside p change. */
static uint32_t update_walk(const qs_steiner_costs *trees, const qs_word *support, uint32_t cost,
                            uint32_t p)
{
    uint32_t bit = trees->place[p];
    uint32_t before = previous_bit(support, bit);
    uint32_t after = qs_bits_next(support, trees->words, (size_t)bit + 1);
    if (before != QS_NONE) before = trees->walk[before];
    if (after != QS_NONE) after = trees->walk[after];
    uint32_t detour = leg(trees, before, p) + leg(trees, after, p) - leg(trees, before, after);
    return qs_bit(support, bit) ? cost - detour : cost + detour;
}

uint32_t qs_steiner_cost_update(qs_steiner_costs *trees, const qs_word *support, uint32_t target,
                                uint32_t cost, uint32_t p)
{
    size_t words = trees->words;
    qs_word *changed = trees->scratch;
    qs_bits_copy(changed, support, words);
    if (!trees->table && target != QS_ANY_FACTORY && target != p &&
        (trees->walk_is_exact || qs_bits_count(support, words) > MOST_SPANNED + 1)) {
        if (target != QS_NONE) qs_bit_set(changed, trees->place[target], true);
        return update_walk(trees, changed, cost, p);
    }
    qs_bit_flip(changed, trees->place[p]);
    return qs_steiner_cost_afresh(trees, changed, target);
}
