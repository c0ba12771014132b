#include "methods/router/trial.h"

#include <math.h>

#include "base/minmax.h"

enum { MOST_EXCHANGES_WEIGHED = 64 };

void qs_trial_swap_sites(qs_trial *t, uint32_t a, uint32_t b)
{
    qs_routing_state *state = t->state;
    uint32_t channel = qs_walk_channel(t->walk, a, b);
    QS_RESERVE(t->moves->ctx, t->moves->trials, t->moves->trial_capacity, (size_t)t->depth + 1);
    t->moves->trials[t->depth++] =
        (qs_trial_swap){{(uint16_t)a, (uint16_t)b},
                        {state->sites[a], state->sites[b]},
                        channel == QS_NONE ? 0 : state->sites[channel].time,
                        state->finish,
                        t->pull,
                        state->spent};
    t->pull += qs_pull_of_swap(t->walk, state, a, b);
    qs_routing_swap(t->walk, state, a, b);
    t->walk->work += 40;
}

void qs_trial_undo(qs_trial *t, uint32_t depth)
{
    qs_routing_state *state = t->state;
    while (t->depth > depth) {
        const qs_trial_swap *swap = &t->moves->trials[--t->depth];
        uint32_t channel = qs_walk_channel(t->walk, swap->sites.a, swap->sites.b);
        if (channel != QS_NONE) state->sites[channel].time = swap->channel_time;
        state->sites[swap->sites.a] = swap->before[0];
        state->sites[swap->sites.b] = swap->before[1];
        state->wires[swap->before[0].token].site = swap->sites.a;
        state->wires[swap->before[1].token].site = swap->sites.b;
        state->finish = swap->finish;
        state->spent = swap->spent;
        t->pull = swap->pull;
    }
}

static float finish_after(const qs_trial *t, const qs_node *node)
{
    const qs_site_graph *d = t->walk->device;
    uint32_t a = qs_trial_site(t, node->tokens[0]), b = a;
    float time = 0;
    for (uint32_t i = 0; i < qs_node_arity(node); i++) {
        b = qs_trial_site(t, node->tokens[i]);
        time = QS_MAX(time, t->state->sites[b].time);
    }
    time += (float)node->cnots * (qs_site_is_local(d, a, b) ? 1 : d->link_time);
    return QS_MAX(t->state->finish, time + t->walk->order->tails[t->node]);
}

void qs_trial_offer(qs_trial *t, uint32_t bridge, bool trades)
{
    qs_walk *walk = t->walk;
    qs_router_moves *moves = t->moves;
    const qs_node *node = &walk->dag->nodes[t->node];
    uint32_t a = qs_trial_site(t, node->tokens[0]), b = qs_trial_site(t, node->tokens[1]);
    float cost = bridge == QS_NONE ? qs_routing_run_cost(walk, t->state, node)
                                   : qs_bridge_cost(walk->device, a, bridge, b);
    if (cost == INFINITY) return;
    if (trades)
        cost += (float)(node->swapped - node->cnots) * qs_site_gate(walk->device, a, b) +
                qs_pull_of_swap(walk, t->state, a, b);
    double score = t->base + t->state->spent + cost + t->pull -
                   qs_pull_of_node(walk, t->state, node) +
                   walk->device->time_cost * finish_after(t, node);
    QS_RESERVE(moves->ctx, moves->list, moves->capacity, moves->count + 1);
    QS_RESERVE(moves->ctx, moves->swaps, moves->swap_capacity, moves->swap_count + t->depth);
    moves->list[moves->count++] = (qs_router_move){
        t->state, score, t->pull, t->node, bridge, trades, (uint32_t)moves->swap_count, t->depth};
    for (uint32_t i = 0; i < t->depth; i++)
        moves->swaps[moves->swap_count++] = moves->trials[i].sites;
    walk->work += 50;
}

static float score_of_swap(qs_trial *t, uint32_t a, uint32_t b)
{
    return qs_routing_swap_cost(t->walk, t->state, a, b) + qs_pull_of_swap(t->walk, t->state, a, b);
}

uint32_t qs_trial_best_step(qs_trial *t, uint32_t from, uint32_t to, float *score)
{
    const qs_site_graph *d = t->walk->device;
    uint32_t best = to, found = 0;
    float least = INFINITY, distance = qs_site_steps(d, from, to);
    for (uint32_t i = d->neighbour_starts[from]; i < d->neighbour_starts[from + 1]; i++) {
        uint32_t next = d->neighbours[i];
        if (next == to) {
            best = to;
            found = 1;
            break;
        }
        if (qs_site_steps(d, next, to) >= distance) continue;
        /* A lone choice needs no score. */
        if (found++ == 1) least = score_of_swap(t, from, best);
        float own = found == 1 ? -INFINITY : score_of_swap(t, from, next);
        if (own >= least) continue;
        least = own;
        best = next;
    }
    if (score) *score = found > 1 ? least : score_of_swap(t, from, best);
    return best;
}

void qs_trial_walk(qs_trial *t, uint32_t token, uint32_t site)
{
    for (uint32_t at; (at = qs_trial_site(t, token)) != site;)
        qs_trial_swap_sites(t, at, qs_trial_best_step(t, at, site, NULL));
}

static const qs_link_crossing *best_crossing(const qs_trial *t, uint32_t from, uint32_t toward)
{
    const qs_site_graph *d = t->walk->device;
    uint32_t p = d->partition_of[from], goal = d->partition_of[toward];
    uint32_t distance = qs_network_distance(d->network, p, goal);
    const qs_link_crossing *best = NULL;
    float least = INFINITY;
    for (uint32_t i = d->crossing_starts[p]; i < d->crossing_starts[p + 1]; i++) {
        const qs_link_crossing *c = &d->crossings[i];
        if (qs_network_distance(d->network, c->to, goal) >= distance) continue;
        qs_gap rest = qs_site_gaps(d, c->ports[1][0])[toward];
        float cost =
            qs_site_steps(d, from, qs_site_port(d, c, 0, from)) + c->cost + rest.local + rest.link;
        if (cost >= least) continue;
        least = cost;
        best = c;
    }
    t->walk->work += 4 * (uint64_t)(d->crossing_starts[p + 1] - d->crossing_starts[p]);
    return best;
}

/* The token beyond the crossing to exchange for the one on `port`, or QS_NONE. */
static uint32_t best_exchange(qs_trial *t, const qs_link_crossing *c, uint32_t port)
{
    const qs_site_graph *d = t->walk->device;
    const qs_routing_state *state = t->state;
    uint32_t first = d->member_starts[c->to], size = d->member_starts[c->to + 1] - first;
    uint32_t best = QS_NONE, token = state->sites[port].token;
    float least = INFINITY;
    uint32_t operands[3], member = state->progress % size;
    const qs_node *node = &t->walk->dag->nodes[t->node];
    for (uint32_t i = 0; i < 3; i++) operands[i] = node->tokens[i < qs_node_arity(node) ? i : 0];
    for (uint32_t left = QS_MIN(size, MOST_EXCHANGES_WEIGHED); left; left--) {
        uint32_t site = d->members[first + member];
        member = member + 1 == size ? 0 : member + 1;
        uint32_t other = state->sites[site].token, entry = qs_site_port(d, c, 1, site);
        if (other == operands[0] || other == operands[1] || other == operands[2]) continue;
        float cost = site == entry ? qs_routing_swap_cost(t->walk, state, port, site)
                                   : (state->wires[other].zero ? 2.0F : 3.0F) *
                                         (c->cost + qs_site_steps(d, site, entry));
        cost += qs_pull_of_move(t->walk, state, other, port);
        if (c->count[1] > 1) cost += qs_pull_of_move(t->walk, state, token, entry);
        best = cost < least ? other : best;
        least = QS_MIN(cost, least);
    }
    return best;
}

bool qs_trial_hop(qs_trial *t, uint32_t token, uint32_t toward)
{
    const qs_site_graph *d = t->walk->device;
    const qs_link_crossing *c = best_crossing(t, qs_trial_site(t, token), toward);
    uint32_t port = qs_site_port(d, c, 0, qs_trial_site(t, token));
    qs_trial_walk(t, token, port);
    uint32_t other = best_exchange(t, c, port);
    if (other == QS_NONE) return false;
    uint32_t entry = qs_site_port(d, c, 1, qs_trial_site(t, other));
    qs_trial_walk(t, other, entry);
    qs_trial_swap_sites(t, port, entry);
    return true;
}
