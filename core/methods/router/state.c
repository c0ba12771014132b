#include "methods/router/state.h"

#include <math.h>

#include "base/minmax.h"
#include "methods/router/pull.h"

/* Where gates are preserved, as for a code, a SWAP of two live qubits spreads errors between them.
 */
#define THROUGH_DATA 6.0F

void qs_walk_open(qs_context *ctx, qs_walk *walk, const qs_wire_order *order, qs_pulls *pulls)
{
    const qs_site_graph *d = order->dag->task->device;
    *walk = (qs_walk){.device = d,
                      .dag = order->dag,
                      .order = order,
                      .pulls = pulls,
                      .trail.ctx = ctx,
                      .site_count = d->sites + (d->timed_links ? d->network->channel_count : 0)};
    QS_RESERVE(ctx, walk->trail.entries, walk->trail.capacity, 2 * (size_t)order->dag->node_count);
    QS_RESERVE(ctx, walk->unchecked, walk->unchecked_capacity, 2 * (size_t)order->dag->wires);
}

qs_routing_state *qs_routing_new(qs_context *ctx, const qs_walk *walk)
{
    size_t wires = walk->dag->wires * sizeof(qs_wire_state);
    qs_routing_state *state =
        qs_alloc(ctx, 1, sizeof *state + wires + walk->site_count * sizeof(qs_site_state));
    state->wires = (qs_wire_state *)(state + 1);
    state->sites = (qs_site_state *)(state->wires + walk->dag->wires);
    return state;
}

void qs_routing_copy(qs_walk *walk, qs_routing_state *to, const qs_routing_state *from)
{
    qs_wire_state *wires = to->wires;
    qs_site_state *sites = to->sites;
    size_t size = (size_t)((char *)(sites + walk->site_count) - (char *)to);
    memcpy(to, from, size);
    to->wires = wires;
    to->sites = sites;
    /* Not by `size`, for a search must not depend on how a compiler lays out a state. */
    walk->work += 20 + (14 + 4 * (uint64_t)walk->dag->wires + 7 * (uint64_t)walk->site_count) / 8;
}

static inline void check_later(qs_walk *walk, uint32_t wire)
{
    QS_RESERVE(walk->trail.ctx, walk->unchecked, walk->unchecked_capacity,
               walk->unchecked_count + 1);
    walk->unchecked[walk->unchecked_count++] = wire;
}

/* Marks the node on each of its wires, if its group has come on them all. */
static void mark_if_ready(const qs_walk *walk, qs_routing_state *state, const qs_node *node)
{
    const qs_slot *slots = walk->dag->slots + node->first_slot;
    const qs_seat *seats = walk->order->seats + node->first_slot;
    if (node->slot_count == 2) {
        qs_wire_state *x = &state->wires[slots[0].wire], *y = &state->wires[slots[1].wire];
        uint32_t is_ready = (x->group == seats[0].group) & (y->group == seats[1].group);
        x->ready |= seats[0].bit & -is_ready;
        y->ready |= seats[1].bit & -is_ready;
        return;
    }
    for (uint32_t s = node->slot_count; s-- > 0;)
        if (state->wires[slots[s].wire].group != seats[s].group) return;
    for (uint32_t s = 0; s < node->slot_count; s++)
        state->wires[slots[s].wire].ready |= seats[s].bit;
}

static void enter_group(qs_walk *walk, qs_routing_state *state, uint32_t wire, uint32_t index)
{
    const qs_group *group = &walk->order->groups[index];
    qs_wire_state *w = &state->wires[wire];
    w->group = index;
    w->left = group->size;
    w->pending = (uint32_t)(((uint64_t)1 << group->size) - 1);
    w->zero = group->zero;
    const uint32_t *entries = walk->order->entries + group->first_entry;
    for (uint32_t i = 0; i < group->size; i++)
        mark_if_ready(walk, state, &walk->dag->nodes[entries[i]]);
    check_later(walk, wire);
}

static void forget_merges(qs_site_state *site)
{
    site->mates[0] = site->mates[1] = QS_NO_SITE;
    site->after_triple = false;
}

void qs_routing_start(qs_walk *walk, qs_routing_state *state, const qs_swap_route *route,
                      size_t kept)
{
    const uint32_t *sites = route->start;
    state->trace = QS_NONE;
    for (uint32_t w = 0; w < walk->dag->wires; w++)
        enter_group(walk, state, w, walk->order->first_group[w]);
    for (uint32_t t = 0; t < walk->dag->tokens; t++) {
        state->wires[t].site = (uint16_t)sites[t];
        state->sites[sites[t]].token = (uint16_t)t;
        forget_merges(&state->sites[sites[t]]);
    }
    /* Only differences in `pull` matter, so it need not be kept up over steps that all states
     * share. */
    qs_pulls *pulls = walk->pulls;
    walk->pulls = NULL;
    for (size_t i = 0; i < kept; i++) {
        const qs_route_step *step = &route->steps[i];
        if (step->kind != QS_ROUTE_SWAP)
            qs_routing_run(walk, state, step->node,
                           step->kind == QS_ROUTE_BRIDGE ? step->a : QS_NONE);
        if (step->kind == QS_ROUTE_SWAP || step->kind == QS_ROUTE_RUN_AND_SWAP)
            qs_routing_take_swap(walk, state, step->a, step->b);
        walk->unchecked_count = walk->dag->wires;
    }
    qs_poll(walk->trail.ctx, 64 * kept);
    walk->pulls = pulls;
    qs_routing_settle(walk, state);
}

static inline void record(qs_walk *walk, qs_routing_state *state, qs_route_step step)
{
    qs_trail *trail = &walk->trail;
    QS_RESERVE(trail->ctx, trail->entries, trail->capacity, trail->count + 1);
    trail->entries[trail->count] = (struct qs_trail_entry){step, state->trace};
    state->trace = (uint32_t)trail->count++;
}

static bool is_live(const qs_walk *walk, uint32_t token)
{
    return !(walk->dag->task->at_start[token] & QS_QUBIT_SPARE);
}

/* How many CNOTs a SWAP takes by itself. */
static inline float swap_cnots(const qs_routing_state *state, uint32_t a, uint32_t b)
{
    bool x = state->wires[state->sites[a].token].zero, y = state->wires[state->sites[b].token].zero;
    return x && y ? 0.0F : x || y ? 2.0F : 3.0F;
}

static inline float unmerged_cost(const qs_walk *walk, const qs_routing_state *state, uint32_t a,
                                  uint32_t b, float cnots)
{
    float cost = cnots * qs_site_gate(walk->device, a, b);
    bool through_data = walk->dag->task->preserves && cnots == 3 &&
                        is_live(walk, state->sites[a].token) &&
                        is_live(walk, state->sites[b].token);
    return through_data ? cost + THROUGH_DATA : cost;
}

float qs_routing_swap_cost(const qs_walk *walk, const qs_routing_state *state, uint32_t a,
                           uint32_t b)
{
    const qs_merge *merge = qs_routing_merge(state, a, b);
    return merge ? merge->extra : unmerged_cost(walk, state, a, b, swap_cnots(state, a, b));
}

/* Keeps two sites busy with that many gates, from the first time that both are free. */
static inline float occupy(const qs_walk *walk, qs_routing_state *state, uint32_t a, uint32_t b,
                           float gates)
{
    float time = QS_MAX(state->sites[a].time, state->sites[b].time);
    uint32_t channel = qs_walk_channel(walk, a, b);
    if (channel != QS_NONE) time = QS_MAX(time, state->sites[channel].time);
    time += qs_site_is_local(walk->device, a, b) ? gates : gates * walk->device->link_time;
    if (channel != QS_NONE) state->sites[channel].time = time;
    return state->sites[a].time = state->sites[b].time = time;
}

void qs_routing_swap(const qs_walk *walk, qs_routing_state *state, uint32_t a, uint32_t b)
{
    qs_site_state *x = &state->sites[a], *y = &state->sites[b];
    const qs_merge *merge = qs_routing_merge(state, a, b);
    float gates = merge ? (float)(merge->extra > 0) : swap_cnots(state, a, b);
    state->spent += merge ? merge->extra : unmerged_cost(walk, state, a, b, gates);
    if (gates > 0) {
        float time = occupy(walk, state, a, b, gates);
        time += QS_MAX(walk->order->groups[state->wires[x->token].group].tail,
                       walk->order->groups[state->wires[y->token].group].tail);
        state->finish = QS_MAX(state->finish, time);
    }
    uint16_t token = x->token;
    x->token = y->token;
    y->token = token;
    state->wires[x->token].site = (uint16_t)a;
    state->wires[y->token].site = (uint16_t)b;
    forget_merges(x);
    forget_merges(y);
}

void qs_routing_take_swap(qs_walk *walk, qs_routing_state *state, uint32_t a, uint32_t b)
{
    const qs_merge *merge = qs_routing_merge(state, a, b);
    record(walk, state,
           (qs_route_step){QS_ROUTE_SWAP, merge ? merge->node : QS_NONE, (uint16_t)a, (uint16_t)b});
    qs_routing_swap(walk, state, a, b);
    check_later(walk, state->sites[a].token);
    check_later(walk, state->sites[b].token);
    walk->work += 30;
}

static bool lay(const qs_walk *walk, const qs_routing_state *state, const qs_node *node,
                qs_triple_site *laid)
{
    uint32_t sites[3];
    for (int i = 0; i < 3; i++) sites[i] = state->wires[node->tokens[i]].site;
    return qs_lay_triple(walk->device, sites, laid);
}

static float network_cost(const qs_walk *walk, const qs_node *node, const qs_triple_site *laid,
                          qs_trade trade)
{
    const qs_parity_network *network = qs_parity_network_for(walk->dag->networks, laid->shape,
                                                             trade, node->parities, laid->places);
    float first = qs_site_gate(walk->device, laid->sites[0], laid->sites[1]);
    float second = qs_site_gate(walk->device, laid->sites[1], laid->sites[2]);
    return (float)network->on_first_edge * (first - second) + (float)network->length * second;
}

uint32_t qs_routing_misplaced(const qs_walk *walk, const qs_routing_state *state,
                              const qs_node *node)
{
    const qs_slot *slot = walk->dag->slots + node->first_slot, *end = slot + node->slot_count;
    for (; slot < end && slot->wire < walk->dag->tokens; slot++)
        if (!(walk->device->allows[state->wires[slot->wire].site] & node->needs)) return slot->wire;
    return QS_NONE;
}

float qs_routing_run_cost(const qs_walk *walk, const qs_routing_state *state, const qs_node *node)
{
    if (node->kind == QS_DAG_ANYWHERE) return 0;
    if (node->kind == QS_DAG_SINGLE)
        return qs_routing_misplaced(walk, state, node) == QS_NONE ? 0 : INFINITY;
    uint32_t a = state->wires[node->tokens[0]].site;
    if (node->kind == QS_DAG_TRIPLE) {
        qs_triple_site laid;
        if (!lay(walk, state, node, &laid)) return INFINITY;
        return network_cost(walk, node, &laid, QS_TRADE_NONE) - (float)node->cnots;
    }
    float gate = qs_site_gate(walk->device, a, state->wires[node->tokens[1]].site);
    return gate > 0 ? (float)node->cnots * (gate - 1) : INFINITY;
}

static void allow_merge(qs_routing_state *state, uint32_t a, uint32_t b, qs_merge merge)
{
    for (int end = 0; end < 2; end++) {
        qs_site_state *site = &state->sites[end ? b : a];
        site->merges[1] = site->merges[0];
        site->mates[1] = site->mates[0];
        site->merges[0] = merge;
        site->mates[0] = (uint16_t)(end ? a : b);
    }
}

static float run_triple(const qs_walk *walk, qs_routing_state *state, uint32_t n)
{
    const qs_node *node = &walk->dag->nodes[n];
    qs_triple_site laid;
    QS_ASSERT(walk->trail.ctx, lay(walk, state, node, &laid));
    const uint32_t *s = laid.sites;
    float cost = network_cost(walk, node, &laid, QS_TRADE_NONE);
    for (int i = 0; i < 3; i++) forget_merges(&state->sites[s[i]]);
    allow_merge(state, s[0], s[1],
                (qs_merge){n, network_cost(walk, node, &laid, QS_TRADE_01) - cost});
    allow_merge(state, s[1], s[2],
                (qs_merge){n, network_cost(walk, node, &laid, QS_TRADE_12) - cost});
    float half = (float)(node->cnots + 1) / 2;
    occupy(walk, state, s[1], s[2], 0);
    occupy(walk, state, s[0], s[1], half);
    float time = occupy(walk, state, s[1], s[2], half);
    for (int i = 0; i < 3; i++) state->sites[s[i]].after_triple = true;
    return state->sites[s[0]].time = time;
}

static float run_pair(const qs_walk *walk, qs_routing_state *state, uint32_t n, uint32_t bridge)
{
    const qs_node *node = &walk->dag->nodes[n];
    uint32_t a = state->wires[node->tokens[0]].site, b = state->wires[node->tokens[1]].site;
    if (bridge != QS_NONE) {
        forget_merges(&state->sites[bridge]);
        occupy(walk, state, a, bridge, 1);
        occupy(walk, state, bridge, b, 1);
        occupy(walk, state, a, bridge, 1);
        return occupy(walk, state, bridge, b, 1);
    }
    float extra = (float)(node->swapped - node->cnots) * qs_site_gate(walk->device, a, b);
    if (node->swapped) allow_merge(state, a, b, (qs_merge){n, extra});
    return occupy(walk, state, a, b, node->cnots);
}

/* A barrier or a bit makes its wires wait for one another. Bits keep no time of their own. */
static float run_in_place(const qs_walk *walk, qs_routing_state *state, const qs_node *node)
{
    const qs_slot *first = walk->dag->slots + node->first_slot, *end = first + node->slot_count;
    float time = 0;
    for (int pass = 0; pass < 2; pass++)
        for (const qs_slot *slot = first; slot < end && slot->wire < walk->dag->tokens; slot++) {
            qs_site_state *site = &state->sites[state->wires[slot->wire].site];
            site->time = time = QS_MAX(time, site->time);
        }
    return time;
}

static void advance(qs_walk *walk, qs_routing_state *state, uint32_t slot)
{
    uint32_t wire = walk->dag->slots[slot].wire;
    qs_wire_state *w = &state->wires[wire], before = *w;
    bool is_token = wire < walk->dag->tokens;
    qs_site_state *site = &state->sites[w->site];
    /* Only a pair can be put off past the nodes that it commutes with. */
    if (is_token && (site->after_triple || w->left == walk->order->groups[w->group].size))
        forget_merges(site);
    w->pending &= ~walk->order->seats[slot].bit;
    w->ready &= w->pending;
    w->done++;
    w->zero = false;
    if (--w->left == 0) enter_group(walk, state, wire, w->group + 1);
    if (is_token && walk->pulls) qs_pulls_advance(walk, state, wire, &before);
}

void qs_routing_run(qs_walk *walk, qs_routing_state *state, uint32_t n, uint32_t bridge)
{
    const qs_node *node = &walk->dag->nodes[n];
    qs_route_step_kind kind = bridge == QS_NONE ? QS_ROUTE_RUN : QS_ROUTE_BRIDGE;
    record(walk, state, (qs_route_step){kind, n, (uint16_t)bridge, 0});
    state->spent += bridge == QS_NONE
                        ? qs_routing_run_cost(walk, state, node)
                        : qs_bridge_cost(walk->device, state->wires[node->tokens[0]].site, bridge,
                                         state->wires[node->tokens[1]].site);
    for (uint32_t s = 0; s < node->slot_count; s++) advance(walk, state, node->first_slot + s);
    float time = node->kind == QS_DAG_TRIPLE ? run_triple(walk, state, n)
                 : qs_node_arity(node) == 2  ? run_pair(walk, state, n, bridge)
                                             : run_in_place(walk, state, node);
    state->finish = QS_MAX(state->finish, time + walk->order->tails[n]);
    state->progress += node->kind != QS_DAG_ANYWHERE;
    walk->work += 40 + 10 * (uint64_t)node->slot_count;
}

static bool runs_at_once(const qs_walk *walk, const qs_routing_state *state, const qs_node *node)
{
    uint32_t arity = qs_node_arity(node);
    for (uint32_t i = 1; i < arity; i++)
        if (!qs_site_is_local(walk->device, state->wires[node->tokens[0]].site,
                              state->wires[node->tokens[i]].site))
            return false;
    return qs_routing_run_cost(walk, state, node) < INFINITY;
}

void qs_routing_settle(qs_walk *walk, qs_routing_state *state)
{
    const qs_wire_order *order = walk->order;
    while (walk->unchecked_count) {
        const qs_wire_state *w = &state->wires[walk->unchecked[--walk->unchecked_count]];
        const uint32_t *entries = order->entries + order->groups[w->group].first_entry;
        walk->work += 5 + 8 * (uint64_t)w->left;
        /* One that runs may make a later one ready. */
        for (uint32_t unseen = w->pending; unseen & w->ready;) {
            uint32_t index = (uint32_t)__builtin_ctz(unseen & w->ready), n = entries[index];
            unseen &= ~1U << index;
            if (runs_at_once(walk, state, &walk->dag->nodes[n]))
                qs_routing_run(walk, state, n, QS_NONE);
        }
    }
}
