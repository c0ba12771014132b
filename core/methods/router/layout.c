#include "methods/router/layout.h"

#include <math.h>

#include "base/minmax.h"

enum { STAGES = 32, LEAST_HUB = 6, HUB_RATIO = 3 };
/* Ties lighter than this, and all that come after them, are left out. */
#define FAINTEST 1e-3F
/* Temperatures, as parts of what a typical move changes. */
#define HOTTEST 1.0F
#define COLDEST 0.1F

typedef struct summed {
    uint32_t from, to;
    qs_gap weight;
} summed;

typedef struct bond_builder {
    qs_context *ctx;
    const qs_wire_order *order;
    summed *list;
    size_t count, capacity;
    uint32_t *degrees;
} bond_builder;

static const qs_tie *ties_of(const qs_wire_order *order, uint32_t token)
{
    return order->ties + order->groups[order->first_group[token]].first_tie;
}

static void count_partners(bond_builder *b, uint32_t tokens)
{
    uint32_t *seen_by = QS_NEW(b->ctx, uint32_t, tokens);
    b->degrees = QS_NEW(b->ctx, uint32_t, tokens);
    for (uint32_t t = 0; t < tokens; t++)
        for (const qs_tie *tie = ties_of(b->order, t); tie->own.start != QS_NONE; tie++) {
            b->degrees[t] += seen_by[tie->partner] != t + 1;
            seen_by[tie->partner] = t + 1;
        }
}

static bool visits(const bond_builder *b, uint32_t hub, uint32_t token)
{
    return b->degrees && b->degrees[hub] >= QS_MAX(LEAST_HUB, HUB_RATIO * b->degrees[token]);
}

static void add(bond_builder *b, uint32_t from, uint32_t to, qs_gap weight)
{
    QS_RESERVE(b->ctx, b->list, b->capacity, b->count + 1);
    if (from != to) b->list[b->count++] = (summed){from, to, weight};
}

static float power_of(float base, uint32_t exponent)
{
    float result = 1;
    for (; exponent; exponent /= 2, base *= base)
        if (exponent % 2) result *= base;
    return result;
}

static void add_ties(bond_builder *b, uint32_t token, float decay)
{
    uint32_t tokens = b->order->dag->tokens, visited = token;
    for (const qs_tie *tie = ties_of(b->order, token); tie->own.start != QS_NONE; tie++) {
        uint32_t other = tie->other.born ? tokens + tie->other.port : tie->partner;
        bool tours = other < tokens && visits(b, token, other);
        if (tie->own.born || (other < tokens && visits(b, other, token))) continue;
        float share = power_of(decay, tours ? tie->other.start : tie->own.start + tie->other.start);
        qs_gap weight = {3 * share * tie->local, share * tie->link};
        qs_poll(b->ctx, 32);
        if (share < FAINTEST) continue;
        add(b, tours ? visited : token, other, weight);
        if (!tours) continue;
        add(b, other, visited, weight);
        visited = other;
    }
}

qs_bonds qs_bonds_new(qs_context *ctx, const qs_wire_order *forward, float decay, bool tours)
{
    uint32_t tokens = forward->dag->tokens;
    bond_builder b = {.ctx = qs_scope(ctx), .order = forward};
    if (tours) count_partners(&b, tokens);
    for (uint32_t t = 0; t < tokens; t++) add_ties(&b, t, decay);
    uint32_t *ends = QS_NEW(b.ctx, uint32_t, tokens + 1),
             *starts = QS_NEW(ctx, uint32_t, tokens + 1);
    for (size_t i = 0; i < b.count; i++) ends[b.list[i].from + 1]++;
    for (uint32_t t = 0; t < tokens; t++) ends[t + 1] += ends[t];
    qs_bond *list = QS_NEW(ctx, qs_bond, b.count);
    for (size_t i = 0; i < b.count; i++)
        list[ends[b.list[i].from]++] = (qs_bond){b.list[i].to, b.list[i].weight};
    uint32_t *place = QS_NEW(b.ctx, uint32_t, 2 * (size_t)tokens), kept = 0;
    for (uint32_t t = 0, i = 0; t < tokens; starts[++t] = kept)
        for (; i < ends[t]; i++) {
            qs_bond bond = list[i];
            if (place[bond.other] <= starts[t])
                list[(place[bond.other] = ++kept) - 1] = (qs_bond){.other = bond.other};
            list[place[bond.other] - 1].weight.local += bond.weight.local;
            list[place[bond.other] - 1].weight.link += bond.weight.link;
        }
    qs_context_free(b.ctx);
    return (qs_bonds){forward->dag->task, starts, list};
}

typedef struct annealer {
    const qs_bonds *bonds;
    const qs_site_graph *device;
    qs_random *random;
    uint32_t *site_of; /* by token, and then each site itself */
    uint32_t *token_at;
    uint32_t *bonded, bonded_count;
    uint64_t work;
} annealer;

typedef int32_t lane_mask __attribute__((vector_size(8)));

/* Zero unless `kept`, without a branch. */
static inline qs_gap_lanes lanes_if(bool kept, qs_gap_lanes lanes)
{
    static const lane_mask masks[] = {{0, 0}, {-1, -1}};
    return (qs_gap_lanes)((lane_mask)lanes & masks[kept]);
}

static inline __attribute__((always_inline)) float change_of_move(annealer *a, uint32_t token,
                                                                  uint32_t site)
{
    const qs_gap *from = qs_site_gaps(a->device, a->site_of[token]),
                 *to = qs_site_gaps(a->device, site);
    const qs_bond *bond = a->bonds->list + a->bonds->starts[token];
    const qs_bond *end = a->bonds->list + a->bonds->starts[token + 1];
    uint32_t displaced = a->token_at[site];
    qs_gap_lanes sum = {0, 0};
    a->work += 2 * (uint64_t)(end - bond);
    for (; bond < end; bond++) {
        uint32_t at = a->site_of[bond->other];
        sum += lanes_if(bond->other != displaced, qs_lanes_of(&bond->weight)) *
               (qs_lanes_of(to + at) - qs_lanes_of(from + at));
    }
    return sum[0] + sum[1];
}

/* A branch on a throw of the dice could not be predicted. */
static inline uint32_t either(bool first, uint32_t a, uint32_t b)
{
    return b ^ ((a ^ b) & -(uint32_t)first);
}

/* A site for the token, most often beside one that it is bonded to; or its own. */
static uint32_t propose(annealer *a, uint32_t token)
{
    const qs_site_graph *d = a->device;
    const qs_routing_task *task = a->bonds->task;
    uint64_t dice = qs_random_next(a->random);
    uint32_t first = a->bonds->starts[token], own = a->site_of[token], pick = dice >> 16 & 0xFFFF;
    uint32_t near =
        a->site_of
            [a->bonds->list[first + ((dice & 0xFFFF) * (a->bonds->starts[token + 1] - first) >> 16)]
                 .other];
    unsigned kind = dice >> 32 & 15;
    near = either((kind < 3) | (task->confined && !qs_site_is_local(d, near, own)), own, near);
    const uint32_t *neighbours = d->neighbour_starts + near;
    const uint32_t *members = d->member_starts + d->partition_of[near];
    uint32_t degree = neighbours[1] - neighbours[0];
    uint32_t site = d->members[members[0] + (pick * (members[1] - members[0]) >> 16)];
    if (degree) site = either(kind % 4, d->neighbours[neighbours[0] + (pick * degree >> 16)], site);
    site = either((kind == 15) & !task->confined, pick * d->sites >> 16, site);
    a->work += 30;
    if (!(d->lacking & QS_SITE_RESTS)) return site;
    return qs_may_rest(d, task->at_start[token], site) &&
                   qs_may_rest(d, task->at_start[a->token_at[site]], own)
               ? site
               : own;
}

static void try_move(annealer *a, float threshold)
{
    uint32_t token = a->bonded[qs_random_below(a->random, a->bonded_count)];
    uint32_t own = a->site_of[token], site = propose(a, token), other = a->token_at[site];
    if (site == own) return;
    float change = change_of_move(a, token, site) + change_of_move(a, other, own);
    if (change > threshold) return;
    a->token_at[a->site_of[token] = site] = token;
    a->token_at[a->site_of[other] = own] = other;
}

void qs_anneal_layout(qs_context *ctx, const qs_bonds *bonds, qs_random *random, uint64_t work,
                      float heat, uint32_t *sites)
{
    const qs_site_graph *d = bonds->task->device;
    qs_context *scratch = qs_scope(ctx);
    annealer a = {bonds,
                  d,
                  random,
                  QS_NEW(scratch, uint32_t, 2 * (size_t)d->sites),
                  QS_NEW(scratch, uint32_t, d->sites),
                  QS_NEW(scratch, uint32_t, d->sites),
                  0,
                  0};
    qs_gap mean = {0, 0};
    for (uint32_t t = 0; t < d->sites; t++) {
        a.token_at[a.site_of[t] = sites[t]] = a.site_of[d->sites + t] = t;
        if (bonds->starts[t] < bonds->starts[t + 1]) a.bonded[a.bonded_count++] = t;
    }
    for (const qs_bond *bond = bonds->list; bond < bonds->list + bonds->starts[d->sites]; bond++)
        mean = (qs_gap){mean.local + bond->weight.local, mean.link + bond->weight.link};
    if (!a.bonded_count) heat = 0;
    /* Hot enough to move a token between partitions, and then cold enough to keep it beside one. */
    float share =
        1 / sqrtf((float)QS_MAX(1, bonds->starts[d->sites]) * (float)QS_MAX(1, a.bonded_count));
    float cold = COLDEST * mean.local * share;
    float hot = heat * HOTTEST * share *
                (mean.local * 2 + (bonds->task->confined ? 0 : mean.link * d->link_cost));
    float cooling = hot > cold ? cold / hot : 1;
    for (int root = 1; root < STAGES; root *= 2) cooling = sqrtf(cooling);
    for (uint64_t stage = 1; a.bonded_count && stage <= STAGES; stage++, hot *= cooling) {
        while (a.work < work / STAGES * stage) {
            /* The product of two even draws has a long tail, like Metropolis's exponential. */
            uint64_t dice = qs_random_next(random);
            float luck = (float)(dice & 0xFFFF) * (float)(dice >> 48) * 0x1p-30F;
            try_move(&a, stage < STAGES ? hot * luck : 0);
        }
        qs_poll(scratch, work / STAGES);
    }
    memcpy(sites, a.site_of, d->sites * sizeof *sites);
    qs_context_free(scratch);
}
