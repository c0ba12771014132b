#include "methods/router/moves.h"

#include <math.h>

#include "base/minmax.h"
#include "methods/router/trial.h"

/* Which of two tokens may still move. Once the second has, the first stays, so that no set of SWAPs
 * is tried in two orders. */
enum { FIRST = 1, SECOND = 2, EITHER = 3 };
enum { MOST_BREADTH = 16, MOST_HOPS_SPLIT = 3, MOST_CROSSINGS_TRIED = 4 };
/* Tokens this near are brought together in every shortest way, and others in three. */
#define NEAR 3.5F
/* In the choice of ready nodes: how much a link counts, being on the critical path, and being idle.
 */
#define READY_LINK_SHARE 0.5F
#define READY_URGENCY 0.05F
#define READY_EARLINESS 0.1F
/* What a merged SWAP must gain to be taken unasked. */
#define LEAST_GAIN 0.1F

static const qs_node *node_of(const qs_trial *t)
{
    return &t->walk->dag->nodes[t->node];
}

static bool can_run(const qs_trial *t)
{
    return qs_routing_run_cost(t->walk, t->state, node_of(t)) < INFINITY;
}

static void offer(qs_trial *t, uint32_t x, uint32_t y)
{
    (void)x, (void)y;
    qs_trial_offer(t, QS_NONE, false);
}

typedef void sequel(qs_trial *t, uint32_t x, uint32_t y);

static bool have_met(const qs_trial *t, uint32_t x, uint32_t y)
{
    if (qs_site_gate(t->walk->device, qs_trial_site(t, x), qs_trial_site(t, y)) > 0) return true;
    return node_of(t)->kind == QS_DAG_TRIPLE && can_run(t);
}

static void meet_greedily(qs_trial *t, uint32_t x, uint32_t y, unsigned movers)
{
    while (!have_met(t, x, y)) {
        uint32_t a = qs_trial_site(t, x), b = qs_trial_site(t, y), from_a = a, from_b = b;
        float scores[2] = {INFINITY, INFINITY};
        if (movers & FIRST) from_a = qs_trial_best_step(t, a, b, movers == EITHER ? scores : NULL);
        if (movers & SECOND)
            from_b = qs_trial_best_step(t, b, a, movers == EITHER ? scores + 1 : NULL);
        if (movers == SECOND || scores[1] < scores[0])
            qs_trial_swap_sites(t, b, from_b);
        else
            qs_trial_swap_sites(t, a, from_a);
    }
}

/* Makes two tokens of one partition neighbours in several ways, and goes on from each. */
static void meet(qs_trial *t, uint32_t x, uint32_t y, unsigned movers, sequel *then)
{
    if (have_met(t, x, y)) {
        then(t, x, y);
        return;
    }
    const qs_site_graph *d = t->walk->device;
    uint32_t depth = t->depth, sites[2] = {qs_trial_site(t, x), qs_trial_site(t, y)};
    float distance = qs_site_steps(d, sites[0], sites[1]);
    if (distance > NEAR || depth > 8) {
        for (unsigned style = FIRST; style <= EITHER; style++) {
            if ((style & movers) != style) continue;
            meet_greedily(t, x, y, style);
            then(t, x, y);
            qs_trial_undo(t, depth);
        }
        return;
    }
    for (unsigned side = 0; side < 2; side++) {
        uint32_t from = sites[side], end = movers >> side & 1 ? d->neighbour_starts[from + 1] : 0;
        for (uint32_t i = d->neighbour_starts[from]; i < end; i++) {
            if (qs_site_steps(d, d->neighbours[i], sites[!side]) >= distance) continue;
            qs_trial_swap_sites(t, from, d->neighbours[i]);
            meet(t, x, y, side ? SECOND : movers, then);
            qs_trial_undo(t, depth);
        }
    }
}

static void offer_bridges(qs_trial *t, uint32_t a, uint32_t b)
{
    const qs_site_graph *d = t->walk->device;
    for (uint32_t i = d->neighbour_starts[a]; i < d->neighbour_starts[a + 1]; i++)
        if (qs_site_gate(d, d->neighbours[i], b) > 0) qs_trial_offer(t, d->neighbours[i], false);
}

/* Takes two tokens to the two ends of each crossing between their partitions. */
static void face(qs_trial *t, uint32_t x, uint32_t y, sequel *then)
{
    const qs_site_graph *d = t->walk->device;
    uint32_t a = qs_trial_site(t, x), b = qs_trial_site(t, y), p = d->partition_of[a];
    uint32_t depth = t->depth, tried = 0;
    float least = INFINITY;
    for (uint32_t i = d->crossing_starts[p]; i < d->crossing_starts[p + 1]; i++) {
        const qs_link_crossing *c = &d->crossings[i];
        if (c->to != d->partition_of[b]) continue;
        uint32_t near = qs_site_port(d, c, 0, a), far = qs_site_port(d, c, 1, b);
        float cost = qs_site_steps(d, a, near) + qs_site_steps(d, b, far);
        if (tried++ >= MOST_CROSSINGS_TRIED && cost >= least) continue;
        least = QS_MIN(least, cost);
        qs_trial_walk(t, x, near);
        qs_trial_walk(t, y, far);
        then(t, x, y);
        qs_trial_undo(t, depth);
    }
}

static void offer_across(qs_trial *t, uint32_t x, uint32_t y)
{
    offer(t, x, y);
    if (node_of(t)->swapped && !t->walk->dag->task->confined) qs_trial_offer(t, QS_NONE, true);
}

static void join_pair(qs_trial *t, uint32_t x, uint32_t y, unsigned movers)
{
    const qs_site_graph *d = t->walk->device;
    uint32_t a = qs_trial_site(t, x), b = qs_trial_site(t, y), depth = t->depth;
    if (qs_site_is_local(d, a, b)) {
        if (node_of(t)->is_cnot && !have_met(t, x, y)) offer_bridges(t, a, b);
        meet(t, x, y, EITHER, offer);
        return;
    }
    face(t, x, y, offer_across);
    const qs_routing_task *task = t->walk->dag->task;
    /* Where gates are preserved, no qubit changes partition just to save some of them. */
    if (task->confined ||
        (task->preserves && qs_network_link(d->network, d->partition_of[a], d->partition_of[b])))
        return;
    bool splits = qs_site_gaps(d, a)[b].link <= MOST_HOPS_SPLIT * d->link_cost;
    if (movers & FIRST && qs_trial_hop(t, x, b)) join_pair(t, x, y, splits ? movers : FIRST);
    qs_trial_undo(t, depth);
    if (movers & SECOND && qs_trial_hop(t, y, a)) join_pair(t, x, y, SECOND);
    qs_trial_undo(t, depth);
}

static uint32_t third_token(const qs_trial *t, uint32_t x, uint32_t y)
{
    const uint32_t *tokens = node_of(t)->tokens;
    return tokens[0] ^ tokens[1] ^ tokens[2] ^ x ^ y;
}

/* Brings the third token to the nearer of two neighbours, of those in its partition. */
static void add_third(qs_trial *t, uint32_t x, uint32_t y)
{
    const qs_site_graph *d = t->walk->device;
    uint32_t z = third_token(t, x, y), site = qs_trial_site(t, z);
    if (can_run(t)) {
        offer(t, x, y);
        return;
    }
    qs_gap to_x = qs_site_gaps(d, site)[qs_trial_site(t, x)],
           to_y = qs_site_gaps(d, site)[qs_trial_site(t, y)];
    if (to_x.link == 0 && (to_y.link > 0 || to_x.local <= to_y.local)) meet(t, z, x, FIRST, offer);
    if (to_y.link == 0 && (to_x.link > 0 || to_y.local <= to_x.local)) meet(t, z, y, FIRST, offer);
}

static void join_local_triple(qs_trial *t)
{
    const uint32_t *tokens = node_of(t)->tokens;
    float gaps[3], least = INFINITY;
    for (int i = 0; i < 3; i++) {
        gaps[i] = qs_site_steps(t->walk->device, qs_trial_site(t, tokens[i]),
                                qs_trial_site(t, tokens[(i + 1) % 3]));
        least = QS_MIN(least, gaps[i]);
    }
    for (int i = 0; i < 3; i++)
        if (gaps[i] == least) meet(t, tokens[i], tokens[(i + 1) % 3], EITHER, add_third);
}

/* Takes a token into the partition of a site, which has room for the node's three. */
static void bring(qs_trial *t, uint32_t token, uint32_t site)
{
    while (!qs_site_is_local(t->walk->device, qs_trial_site(t, token), site))
        QS_ASSERT(t->moves->ctx, qs_trial_hop(t, token, site));
}

static void join_triple(qs_trial *t)
{
    const qs_site_graph *d = t->walk->device;
    const uint32_t *tokens = node_of(t)->tokens;
    uint32_t sites[3], depth = t->depth;
    for (int i = 0; i < 3; i++) sites[i] = qs_trial_site(t, tokens[i]);
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3;
        if (qs_site_is_local(d, sites[j], sites[k]) && !qs_site_is_local(d, sites[i], sites[j])) {
            face(t, tokens[i], tokens[j], add_third);
            face(t, tokens[i], tokens[k], add_third);
        }
        if (i && (qs_site_is_local(d, sites[i], sites[0]) ||
                  qs_site_is_local(d, sites[i], sites[i - 1])))
            continue;
        bring(t, tokens[j], sites[i]);
        bring(t, tokens[k], sites[i]);
        /* On its way, one may have pushed another along, but never out of a partition. */
        join_local_triple(t);
        qs_trial_undo(t, depth);
    }
}

static void find_site(qs_trial *t, uint32_t token)
{
    const qs_site_graph *d = t->walk->device;
    uint32_t site = qs_site_nearest(d, qs_trial_site(t, token), node_of(t)->needs);
    t->walk->work += 2 * (uint64_t)d->sites;
    bring(t, token, site);
    while (!can_run(t)) {
        uint32_t at = qs_trial_site(t, token);
        qs_trial_swap_sites(t, at, qs_trial_best_step(t, at, site, NULL));
    }
    offer(t, token, token);
}

/* Takes a barrier's tokens off the link qubits, by bringing others there. */
static void vacate_link_qubits(qs_trial *t)
{
    const qs_site_graph *d = t->walk->device;
    const qs_wire_order *order = t->walk->order;
    for (uint32_t token;
         (token = qs_routing_misplaced(t->walk, t->state, node_of(t))) != QS_NONE;) {
        uint32_t site = qs_trial_site(t, token), p = d->partition_of[site], best = QS_NONE;
        for (const uint32_t *m = d->members + d->member_starts[p];
             m < d->members + d->member_starts[p + 1]; m++) {
            const qs_wire_state *w = &t->state->wires[t->state->sites[*m].token];
            bool is_in_barrier =
                w->left && order->entries[order->groups[w->group].first_entry] == t->node;
            if (!is_in_barrier && d->allows[*m] & QS_SITE_OWN &&
                (best == QS_NONE || qs_site_steps(d, *m, site) < qs_site_steps(d, best, site)))
                best = *m;
        }
        QS_ASSERT(t->moves->ctx, best != QS_NONE);
        qs_trial_walk(t, t->state->sites[best].token, site);
    }
    qs_trial_offer(t, QS_NONE, false);
}

/* Any qubit in |0> will do for half of a pair, so the one that is cheapest to get there is used. */
static void clear_port(qs_trial *t, uint32_t token, const qs_link_crossing *c, int side)
{
    const qs_site_graph *d = t->walk->device;
    uint32_t own = qs_trial_site(t, token), p = d->partition_of[own], best = own;
    float least = INFINITY;
    for (uint32_t i = d->member_starts[p]; i < d->member_starts[p + 1]; i++) {
        uint32_t site = d->members[i];
        if (!t->state->wires[t->state->sites[site].token].zero) continue;
        uint32_t port = qs_site_port(d, c, side, site);
        float cost = 2 * qs_site_steps(d, site, port) + d->time_cost * t->state->sites[port].time;
        if (site != port && cost < least)
            cost += qs_pull_of_move(t->walk, t->state, t->state->sites[port].token,
                                    qs_site_toward(d, port, site));
        if (cost >= least) continue;
        least = cost;
        best = site;
    }
    t->walk->work += 4 * (uint64_t)(d->member_starts[p + 1] - d->member_starts[p]);
    if (best != own) qs_trial_swap_sites(t, own, best);
    qs_trial_walk(t, token, qs_site_port(d, c, side, best));
}

static void make_pair(qs_trial *t, uint32_t x, uint32_t y)
{
    const qs_site_graph *d = t->walk->device;
    uint32_t p = d->partition_of[qs_trial_site(t, x)], q = d->partition_of[qs_trial_site(t, y)];
    for (uint32_t i = d->crossing_starts[p]; i < d->crossing_starts[p + 1]; i++) {
        if (d->crossings[i].to != q) continue;
        clear_port(t, x, &d->crossings[i], 0);
        clear_port(t, y, &d->crossings[i], 1);
        offer(t, x, y);
        qs_trial_undo(t, 0);
    }
}

typedef struct ready_node {
    uint32_t node;
    float distance;
} ready_node;

/* A rough cost of bringing a node's tokens together, and of running it out of turn. */
static float distance_of(const qs_walk *walk, const qs_routing_state *state, uint32_t n)
{
    const qs_node *node = &walk->dag->nodes[n];
    float total = 0, longest = 0;
    uint32_t arity = qs_node_arity(node);
    for (uint32_t i = 1; i < arity && node->kind != QS_DAG_EPR; i++)
        for (uint32_t j = 0; j < i; j++) {
            qs_gap gap = qs_site_gaps(
                walk->device,
                state->wires[node->tokens[i]].site)[state->wires[node->tokens[j]].site];
            float cost = gap.local - 1 + READY_LINK_SHARE * gap.link;
            total += cost;
            longest = QS_MAX(longest, cost);
        }
    float time = 0;
    for (uint32_t i = 0; i < arity; i++)
        time = QS_MAX(time, state->sites[state->wires[node->tokens[i]].site].time);
    return (arity == 3 ? total - longest : total) +
           walk->device->time_cost *
               (READY_EARLINESS * time - READY_URGENCY * walk->order->tails[n]);
}

static uint32_t list_ready(qs_walk *walk, const qs_routing_state *state, ready_node *best,
                           uint32_t breadth)
{
    const qs_wire_order *order = walk->order;
    /* Few tokens own a ready node, so those are first sifted out without a branch. */
    uint16_t owners[QS_MOST_SITES];
    uint32_t count = 0, owner_count = 0, left = 0;
    for (uint32_t token = 0; token < walk->dag->tokens; token++) {
        const qs_wire_state *w = &state->wires[token];
        owners[owner_count] = (uint16_t)token;
        owner_count += (w->ready & order->groups[w->group].owned) != 0;
        left += w->left;
    }
    walk->work += 2 * ((uint64_t)walk->dag->tokens + left);
    for (uint32_t i = 0; i < owner_count; i++) {
        const qs_wire_state *w = &state->wires[owners[i]];
        const qs_group *group = &order->groups[w->group];
        for (uint32_t ready = w->ready & group->owned; ready; ready &= ready - 1) {
            uint32_t n = order->entries[group->first_entry + (uint32_t)__builtin_ctz(ready)];
            ready_node found = {n, distance_of(walk, state, n)};
            walk->work += 10;
            if (count == breadth && (!count || found.distance >= best[count - 1].distance))
                continue;
            uint32_t at = count < breadth ? count++ : count - 1;
            for (; at && best[at - 1].distance > found.distance; at--) best[at] = best[at - 1];
            best[at] = found;
        }
    }
    return count;
}

void qs_list_moves(qs_walk *walk, qs_routing_state *state, double score, uint32_t breadth,
                   qs_router_moves *moves)
{
    ready_node ready[MOST_BREADTH];
    uint32_t count = list_ready(walk, state, ready, QS_MIN(breadth, MOST_BREADTH));
    qs_trial t = {walk, state, moves,
                  .base = score - state->spent - walk->device->time_cost * state->finish};
    qs_pulls_forget(walk->pulls);
    for (uint32_t i = 0; i < count; i++) {
        t.node = ready[i].node;
        const qs_node *node = node_of(&t);
        if (node->kind == QS_DAG_PAIR) join_pair(&t, node->tokens[0], node->tokens[1], EITHER);
        if (node->kind == QS_DAG_TRIPLE) join_triple(&t);
        if (node->kind == QS_DAG_EPR) make_pair(&t, node->tokens[0], node->tokens[1]);
        if (node->kind == QS_DAG_SINGLE && node->needs == QS_SITE_OWN)
            vacate_link_qubits(&t);
        else if (node->kind == QS_DAG_SINGLE)
            find_site(&t, node->tokens[0]);
        qs_trial_undo(&t, 0);
    }
}

/* Takes the merged SWAPs that pay for themselves, after the nodes run since that step. */
static void take_merges(qs_walk *walk, qs_routing_state *state, size_t since)
{
    qs_pulls_forget(walk->pulls);
    for (size_t i = since; i < walk->trail.count; i++) {
        qs_route_step step = walk->trail.entries[i].step;
        if (step.kind != QS_ROUTE_RUN) continue;
        const qs_node *node = &walk->dag->nodes[step.node];
        qs_site_pair best = {0, 0};
        float least = -LEAST_GAIN, pull = 0;
        for (uint32_t j = 1; j < qs_node_arity(node); j++)
            for (uint32_t k = 0; k < j; k++) {
                uint16_t a = state->wires[node->tokens[j]].site,
                         b = state->wires[node->tokens[k]].site;
                const qs_merge *merge = qs_routing_merge(state, a, b);
                if (!merge || !qs_site_is_local(walk->device, a, b)) continue;
                float change = qs_pull_of_swap(walk, state, a, b);
                if (merge->extra + change >= least) continue;
                least = merge->extra + change;
                pull = change;
                best = (qs_site_pair){a, b};
            }
        if (best.a == best.b) continue;
        state->pull += pull;
        qs_routing_take_swap(walk, state, best.a, best.b);
        size_t steps = walk->trail.count;
        qs_routing_settle(walk, state);
        if (walk->trail.count > steps) qs_pulls_forget(walk->pulls);
    }
}

void qs_make_move(qs_walk *walk, const qs_router_moves *moves, const qs_router_move *move,
                  qs_routing_state *state)
{
    qs_routing_copy(walk, state, move->from);
    size_t since = walk->trail.count;
    for (uint32_t i = move->first; i < move->first + move->count; i++)
        qs_routing_take_swap(walk, state, moves->swaps[i].a, moves->swaps[i].b);
    state->pull += move->pull;
    qs_routing_run(walk, state, move->node, move->bridge);
    if (move->trades) {
        const uint32_t *tokens = walk->dag->nodes[move->node].tokens;
        uint32_t a = state->wires[tokens[0]].site, b = state->wires[tokens[1]].site;
        qs_pulls_forget(walk->pulls);
        state->pull += qs_pull_of_swap(walk, state, a, b);
        qs_routing_take_swap(walk, state, a, b);
    }
    qs_routing_settle(walk, state);
    take_merges(walk, state, since);
}
