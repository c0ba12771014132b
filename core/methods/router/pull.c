#include "methods/router/pull.h"

#include "base/minmax.h"

/* A tie as one of its tokens feels it. */
typedef struct attraction {
    qs_gap_lanes weight;
    uint32_t partner; /* or QS_NONE while that is half of a Bell pair yet to appear, */
    uint32_t port;    /* which it will here */
} attraction;

/* A token's attractions, which hold in every state where its wire has that version. */
typedef struct attractions {
    uint64_t stamp; /* when they were last asked for */
    uint32_t version;
    uint32_t first, count;
    uint32_t ties;
} attractions;

/* The lists that have been replaced are dropped once there are this many entries for each token. */
enum { ROOM_FOR_EACH_TOKEN = 64 };
enum {
    SIZES = QS_LARGEST_GROUP + 1,
    LONGEST_LIST = 2 * (QS_FARTHEST_HORIZON + 2 * QS_LARGEST_GROUP)
};

struct qs_pulls {
    qs_context *ctx;
    qs_outlook outlook;
    const uint32_t *homes;
    /* By the nodes ahead of a group, and its size: the mean weight of its nodes, whose order is
     * still open. The last row is zero. */
    qs_gap weights[(QS_FARTHEST_HORIZON + 1) * SIZES];
    uint32_t tokens, versions;
    uint64_t stamp, oldest; /* lists with an earlier stamp than that are gone */
    attractions *by_token;
    attraction *list;
    size_t count, capacity;
};

qs_pulls *qs_pulls_new(qs_context *ctx, const qs_wire_order *order, qs_outlook outlook,
                       const uint32_t *homes)
{
    qs_pulls *pulls = QS_NEW(ctx, qs_pulls, 1);
    pulls->ctx = ctx;
    pulls->outlook = outlook;
    pulls->homes = homes;
    pulls->tokens = order->dag->tokens;
    pulls->stamp = pulls->oldest = 1;
    pulls->by_token = QS_NEW(ctx, attractions, order->dag->tokens);
    QS_RESERVE(ctx, pulls->list, pulls->capacity,
               ROOM_FOR_EACH_TOKEN * (size_t)pulls->tokens + LONGEST_LIST);
    qs_gap first = {1, 1};
    for (uint32_t ahead = 0; ahead < outlook.horizon; ahead++) {
        qs_gap term = first, sum = {0, 0};
        for (uint32_t size = 1; size <= QS_LARGEST_GROUP; size++) {
            sum = (qs_gap){sum.local + term.local, sum.link + term.link};
            pulls->weights[ahead * SIZES + size] =
                (qs_gap){sum.local / (float)size, sum.link / (float)size};
            term = (qs_gap){term.local * outlook.decay.local, term.link * outlook.decay.link};
        }
        first = (qs_gap){first.local * outlook.decay.local, first.link * outlook.decay.link};
    }
    return pulls;
}

void qs_pulls_forget(qs_pulls *pulls)
{
    pulls->stamp++;
    if (pulls->count < ROOM_FOR_EACH_TOKEN * (size_t)pulls->tokens) return;
    pulls->count = 0;
    pulls->oldest = pulls->stamp;
}

/* Whether an end is ahead, pending or past is hard to predict, so masks choose among those. */
static inline qs_gap_lanes weight_at(const qs_pulls *pulls, const qs_wire_state *w,
                                     const qs_tie_end *end)
{
    int64_t ahead = (int64_t)end->start - w->done;
    uint64_t is_ahead = (uint64_t)(-ahead >> 63);
    uint64_t pending = (ahead + end->size > 0) & w->pending >> end->index;
    uint64_t later = (uint64_t)QS_MIN(ahead, QS_FARTHEST_HORIZON) * SIZES + end->size;
    return qs_lanes_of(&pulls->weights[(later & is_ahead) | (w->left & -pending & ~is_ahead)]);
}

static inline uint32_t site_at(const qs_wire_state *w, const qs_tie_end *end)
{
    return w->done < end->born ? end->port : w->site;
}

static qs_gap homing_weight(const qs_walk *walk, uint32_t token, const qs_wire_state *w)
{
    const qs_wire_order *order = walk->order;
    const qs_outlook *outlook = &walk->pulls->outlook;
    uint32_t ahead = order->groups[order->first_group[token + 1] - 1].start - w->done;
    qs_gap weight = walk->pulls->weights[QS_MIN(ahead, QS_FARTHEST_HORIZON) * SIZES + 1];
    float homing = w->zero ? 0 : outlook->homing;
    return (qs_gap){weight.local * outlook->gain.local * homing,
                    weight.link * outlook->gain.link * homing * 2};
}

static float way_home(const qs_walk *walk, uint32_t token, const qs_wire_state *w, uint32_t site)
{
    uint32_t home = walk->pulls->homes[token];
    if (site == home) return 0;
    qs_gap weight = homing_weight(walk, token, w), gap = qs_site_gaps(walk->device, home)[site];
    return weight.local * gap.local + weight.link * gap.link;
}

static const qs_tie *first_tie(const qs_walk *walk, const qs_wire_state *w)
{
    return walk->order->ties + walk->order->groups[w->group].first_tie;
}

static void list_attractions(qs_walk *walk, const qs_routing_state *state, uint32_t token)
{
    qs_pulls *pulls = walk->pulls;
    QS_RESERVE(pulls->ctx, pulls->list, pulls->capacity, pulls->count + LONGEST_LIST);
    const qs_wire_state *wires = state->wires, w = wires[token];
    attraction *first = pulls->list + pulls->count, *next = first;
    qs_gap_lanes gain = qs_lanes_of(&pulls->outlook.gain);
    const qs_tie *ties = first_tie(walk, &w), *tie = ties;
    uint32_t last = QS_NONE;
    for (uint32_t limit = w.done + pulls->outlook.horizon; tie->own.start < limit; tie++) {
        const qs_wire_state *partner = &wires[tie->partner];
        qs_gap_lanes weight = weight_at(pulls, &w, &tie->own) *
                              weight_at(pulls, partner, &tie->other) *
                              (qs_gap_lanes){tie->local, tie->link} * gain;
        if (weight[1] == 0 || w.done < tie->own.born) continue;
        bool is_born = partner->done >= tie->other.born;
        if (is_born && tie->partner == last) {
            next[-1].weight += weight;
        } else {
            last = is_born ? tie->partner : QS_NONE;
            *next++ = (attraction){weight, last, tie->other.port};
        }
    }
    pulls->by_token[token] = (attractions){.version = w.version,
                                           .first = (uint32_t)pulls->count,
                                           .count = (uint32_t)(next - first),
                                           .ties = (uint32_t)(tie - ties)};
    pulls->count += (size_t)(next - first);
}

/* Each state pays the work of a list, so that the search does not depend on what is kept. */
static inline const attractions *attractions_of(qs_walk *walk, const qs_routing_state *state,
                                                uint32_t token)
{
    qs_pulls *pulls = walk->pulls;
    attractions *cached = &pulls->by_token[token];
    if (cached->stamp == pulls->stamp) return cached;
    if (cached->stamp < pulls->oldest || cached->version != state->wires[token].version)
        list_attractions(walk, state, token);
    cached->stamp = pulls->stamp;
    walk->work += 10 + 6 * (uint64_t)cached->ties;
    return cached;
}

static inline __attribute__((always_inline)) float
pull_of_move(qs_walk *walk, const qs_routing_state *state, uint32_t token, uint32_t site)
{
    const attractions *cached = attractions_of(walk, state, token);
    const qs_wire_state *wires = state->wires, *w = &wires[token];
    const qs_gap *from = qs_site_gaps(walk->device, w->site),
                 *to = qs_site_gaps(walk->device, site);
    uint32_t displaced = state->sites[site].token;
    qs_gap_lanes sum = {0, 0};
    const attraction *a = walk->pulls->list + cached->first;
    for (const attraction *end = a + cached->count; a < end; a++) {
        if (a->partner == displaced) continue;
        size_t at = a->partner == QS_NONE ? a->port : wires[a->partner].site;
        sum += a->weight * (qs_lanes_of(to + at) - qs_lanes_of(from + at));
    }
    walk->work += 8 + 2 * (uint64_t)cached->count;
    if (walk->pulls->homes)
        sum[0] += way_home(walk, token, w, site) - way_home(walk, token, w, w->site);
    return sum[0] + sum[1];
}

float qs_pull_of_move(qs_walk *walk, const qs_routing_state *state, uint32_t token, uint32_t site)
{
    return pull_of_move(walk, state, token, site);
}

float qs_pull_of_swap(qs_walk *walk, const qs_routing_state *state, uint32_t a, uint32_t b)
{
    return pull_of_move(walk, state, state->sites[a].token, b) +
           pull_of_move(walk, state, state->sites[b].token, a);
}

float qs_pull_of_node(const qs_walk *walk, const qs_routing_state *state, const qs_node *node)
{
    if (node->kind != QS_DAG_PAIR && node->kind != QS_DAG_TRIPLE) return 0;
    const qs_pulls *pulls = walk->pulls;
    qs_gap share = qs_tie_share(node);
    float total = 0;
    for (uint32_t i = 1; i < qs_node_arity(node); i++)
        for (uint32_t j = 0; j < i; j++) {
            const qs_wire_state *x = &state->wires[node->tokens[i]],
                                *y = &state->wires[node->tokens[j]];
            qs_gap own = pulls->weights[x->left], other = pulls->weights[y->left];
            qs_gap gap = qs_site_gaps(walk->device, x->site)[y->site];
            total += own.local * other.local * share.local * pulls->outlook.gain.local *
                         (gap.local - 1) +
                     own.link * other.link * share.link * pulls->outlook.gain.link * gap.link;
        }
    return total;
}

void qs_pulls_advance(qs_walk *walk, qs_routing_state *state, uint32_t token,
                      const qs_wire_state *before)
{
    qs_pulls *pulls = walk->pulls;
    uint32_t version = state->wires[token].version = ++pulls->versions;
    const qs_wire_state now = state->wires[token], then = *before, *w = &now;
    const qs_gap_lanes adjacent = {1, 0};
    qs_gap_lanes sum = {0, 0}, seen = {0, 0};
    const qs_tie *tie = first_tie(walk, before);
    for (uint32_t limit = w->done + pulls->outlook.horizon; tie->own.start < limit; tie++) {
        qs_wire_state *partner = &state->wires[tie->partner];
        qs_gap_lanes other = weight_at(pulls, partner, &tie->other);
        if (other[1] == 0) continue;
        partner->version = version;
        qs_gap_lanes was = weight_at(pulls, &then, &tie->own), is = weight_at(pulls, w, &tie->own);
        const qs_gap *gaps = qs_site_gaps(walk->device, site_at(partner, &tie->other));
        qs_gap_lanes old = qs_lanes_of(gaps + site_at(&then, &tie->own)) - adjacent;
        qs_gap_lanes new = qs_lanes_of(gaps + site_at(w, &tie->own)) - adjacent;
        qs_gap_lanes share = other * (qs_gap_lanes){tie->local, tie->link};
        sum += share * (is * new - was *old);
        seen += share * (is - was);
    }
    walk->work += 10 + 8 * (uint64_t)(tie - first_tie(walk, before));
    state->pull += sum[0] * pulls->outlook.gain.local + sum[1] * pulls->outlook.gain.link;
    state->seen += seen[0];
    if (pulls->homes)
        state->pull += way_home(walk, token, w, w->site) - way_home(walk, token, before, w->site);
}
