/* Qubits that belong together hold one another in place, so annealing them one by one seldom moves
 * a whole group to a better partition. This search moves only whole groups. */
#include "placement/assign.h"

#include "base/minmax.h"

enum { STAGES = 20, MOVES_PER_PAIR = 4, MOST_ROUNDS = 16, MOST_PARTITIONS = 256 };
/* This many groups have far fewer arrangements than the annealing makes moves. */
enum { MOST_ENUMERATED = 6 };

typedef struct arranger {
    const qs_network *network;
    uint32_t count;
    int64_t *traffic; /* by pair of groups, which are named for the partitions that they start on */
    uint32_t *places; /* by group */
} arranger;

/* Returns the traffic of all pairs, each times its distance. */
static int64_t measure_traffic(qs_context *ctx, arranger *a, const qs_interactions *model,
                               const uint32_t *partition_of)
{
    int64_t total = 0;
    for (const qs_hyperedge *edge = model->edges; edge < model->edges + model->edge_count; edge++) {
        const uint32_t *pins = model->pins + edge->first;
        int64_t share = 1 + 16 * (int64_t)edge->weight / edge->size;
        for (uint32_t i = 0; i < edge->size; i++) {
            size_t p = partition_of[pins[i]], q = partition_of[pins[(i + 1) % edge->size]];
            if (p == q) continue;
            a->traffic[p * a->count + q] += share;
            a->traffic[q * a->count + p] += share;
            total += share * qs_network_distance(a->network, (uint32_t)p, (uint32_t)q);
        }
        qs_poll(ctx, 8 * (size_t)edge->size);
    }
    return total;
}

static int64_t change_of_exchange(const arranger *a, size_t x, size_t y)
{
    int64_t change = 0;
    for (size_t g = 0; g < a->count; g++) {
        int64_t farther = (int64_t)qs_network_distance(a->network, a->places[g], a->places[y]) -
                          qs_network_distance(a->network, a->places[g], a->places[x]);
        if (g != x && g != y)
            change += farther * (a->traffic[x * a->count + g] - a->traffic[y * a->count + g]);
    }
    return change;
}

static void exchange(arranger *a, size_t x, size_t y)
{
    uint32_t place = a->places[x];
    a->places[x] = a->places[y];
    a->places[y] = place;
}

/* The least cost of all arrangements, by Heap's algorithm. Leaves the groups where they started. */
static int64_t optimum_of(arranger *a, int64_t cost)
{
    uint32_t turns[MOST_ENUMERATED] = {0};
    int64_t least = cost;
    for (uint32_t g = 1; g < a->count;) {
        if (turns[g] == g) {
            turns[g++] = 0;
            continue;
        }
        uint32_t other = g % 2 ? turns[g] : 0;
        cost += change_of_exchange(a, other, g);
        least = QS_MIN(cost, least);
        exchange(a, other, g);
        turns[g]++;
        g = 1;
    }
    for (uint32_t g = 0; g < a->count; g++) a->places[g] = g;
    return least;
}

/* Draws what that many moves would, so that later steps do not depend on where the search ended. */
static void skip_moves(const qs_network *network, qs_random *random, uint64_t moves)
{
    const qs_partition *parts = network->partitions;
    uint32_t count = network->partition_count, alike = 1;
    while (alike < count && parts[alike].size == parts->size) alike++;
    qs_random drawn = *random;
    for (uint64_t i = 0; alike == count && i < 3 * moves; i++) qs_random_next(&drawn);
    for (uint64_t i = 0; alike < count && i < moves; i++) {
        uint32_t x = qs_random_below(&drawn, count), y = qs_random_below(&drawn, count);
        if (parts[x].size == parts[y].size) qs_random_next(&drawn);
    }
    *random = drawn;
}

void qs_arrange_groups(qs_context *ctx, const qs_network *network, const qs_interactions *model,
                       qs_random *random, uint64_t work, uint32_t *partition_of)
{
    uint32_t count = network->partition_count;
    if (count < 3 || network->graph->complete || network->bars_rotations || count > MOST_PARTITIONS)
        return;
    qs_context *scope = qs_scope(ctx);
    arranger a = {network, count, QS_NEW(scope, int64_t, (size_t)count * count),
                  QS_NEW(scope, uint32_t, count)};
    for (uint32_t g = 0; g < count; g++) a.places[g] = g;
    uint32_t *best = qs_copy(scope, a.places, count, sizeof *best);
    int64_t cost = measure_traffic(scope, &a, model, partition_of), least = cost, temperature = 0;
    uint64_t moves = (uint64_t)MOVES_PER_PAIR * count * count, affordable = work / count / STAGES;
    if (moves > affordable) moves = affordable + 1;
    uint64_t rounds = affordable / moves < MOST_ROUNDS ? affordable / moves + 1 : MOST_ROUNDS;
    int64_t optimum = count <= MOST_ENUMERATED ? optimum_of(&a, cost) : 0;
    uint64_t stage = 0;
    for (; stage < rounds * STAGES && least > optimum; stage++) {
        temperature = stage % STAGES ? temperature - temperature / 8 : least / count;
        for (uint64_t move = 0; move < moves; move++) {
            uint32_t x = qs_random_below(random, count), y = qs_random_below(random, count);
            if (network->partitions[x].size != network->partitions[y].size) continue;
            int64_t change = change_of_exchange(&a, x, y);
            if (change > temperature * qs_luck(random) / 4) continue;
            exchange(&a, x, y);
            cost += change;
            if (cost >= least) continue;
            least = cost;
            memcpy(best, a.places, count * sizeof *best);
        }
        qs_poll(scope, 4 * moves * count);
    }
    skip_moves(network, random, (rounds * STAGES - stage) * moves);
    for (uint32_t q = 0; q < model->qubits; q++) partition_of[q] = best[partition_of[q]];
    qs_context_free(scope);
}
