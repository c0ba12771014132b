/* A circuit partly routed: where the tokens are, which nodes have run, and what that has cost. */
#ifndef QS_ROUTER_STATE_H
#define QS_ROUTER_STATE_H

#include "methods/router/order.h"
#include "methods/router/route.h"

typedef struct qs_wire_state {
    uint32_t pending; /* a mask of its group's nodes that have yet to run */
    uint32_t ready;   /* and of those among them whose group has come on their other wires too */
    uint32_t version; /* changes with the weights of its ties; see methods/router/pull.h */
    uint32_t group;
    uint32_t done; /* how many of its nodes have run */
    uint16_t site;
    uint8_t left; /* how many are pending */
    bool zero;
} qs_wire_state;

/* A node that has run on two sites, and could still take in a SWAP of them. */
typedef struct qs_merge {
    uint32_t node;
    float extra; /* the cost of doing so */
} qs_merge;

enum { QS_NO_SITE = UINT16_MAX };

typedef struct qs_site_state {
    qs_merge merges[2];
    uint16_t mates[2]; /* the other site of each, or QS_NO_SITE */
    uint16_t token;
    bool after_triple;
    float time; /* when it is next free, in local CNOTs */
} qs_site_state;

typedef struct qs_routing_state {
    double spent;      /* beyond the nodes' own CNOTs */
    double pull, seen; /* see methods/router/pull.h */
    float finish;      /* the least time at which the circuit can now end */
    uint32_t progress; /* how many nodes have run, of those that need particular sites */
    uint32_t trace;    /* its latest step in the trail, or QS_NONE */
    qs_wire_state *wires;
    qs_site_state *sites; /* followed by one for each channel, if links are timed */
} qs_routing_state;

/* The steps of every state of a search, as a tree. */
typedef struct qs_trail {
    qs_context *ctx;
    struct qs_trail_entry {
        qs_route_step step;
        uint32_t earlier;
    } * entries;
    size_t count, capacity;
} qs_trail;

/* What the states of one search share. */
typedef struct qs_walk {
    const qs_site_graph *device;
    const qs_dag *dag;
    const qs_wire_order *order;
    struct qs_pulls *pulls;
    qs_trail trail;
    uint32_t *unchecked; /* a stack of wires on which something may be able to run */
    size_t unchecked_count, unchecked_capacity;
    uint32_t site_count; /* of a state, channels included */
    uint64_t work;
} qs_walk;

void qs_walk_open(qs_context *ctx, qs_walk *walk, const qs_wire_order *order,
                  struct qs_pulls *pulls);
qs_routing_state *qs_routing_new(qs_context *ctx, const qs_walk *walk);
void qs_routing_copy(qs_walk *walk, qs_routing_state *to, const qs_routing_state *from);
/* Starts as a fused route does, takes its first `kept` steps, and runs what then can run. */
void qs_routing_start(qs_walk *walk, qs_routing_state *state, const qs_swap_route *route,
                      size_t kept);

/* The merge that a SWAP of two sites can use, or NULL. */
static inline const qs_merge *qs_routing_merge(const qs_routing_state *state, uint32_t a,
                                               uint32_t b)
{
    const qs_site_state *x = &state->sites[a], *y = &state->sites[b];
    int i = x->mates[0] != b, j = y->mates[0] != a;
    bool mutual = x->mates[i] == b && y->mates[j] == a && x->merges[i].node == y->merges[j].node;
    return mutual ? &x->merges[i] : NULL;
}

float qs_routing_swap_cost(const qs_walk *walk, const qs_routing_state *state, uint32_t a,
                           uint32_t b);

/* The channel of two sites as an index into a state's sites, or QS_NONE if it is not timed. */
static inline uint32_t qs_walk_channel(const qs_walk *walk, uint32_t a, uint32_t b)
{
    const qs_site_graph *d = walk->device;
    if (!d->timed_links || qs_site_is_local(d, a, b)) return QS_NONE;
    return d->sites + qs_network_channel(d->network, a, b);
}

/* Exchanges two sites' tokens, and pays for it. Changes neither `pull` nor the trail. */
void qs_routing_swap(const qs_walk *walk, qs_routing_state *state, uint32_t a, uint32_t b);
/* The same as a step of the route. The caller accounts for `pull`. */
void qs_routing_take_swap(qs_walk *walk, qs_routing_state *state, uint32_t a, uint32_t b);

/* A token of a single node whose site does not allow it, or QS_NONE. */
uint32_t qs_routing_misplaced(const qs_walk *walk, const qs_routing_state *state,
                              const qs_node *node);
/* What a node costs beyond its own CNOTs where its tokens are; infinite if it cannot run there. */
float qs_routing_run_cost(const qs_walk *walk, const qs_routing_state *state, const qs_node *node);
/* Runs a ready node, through the site `bridge` unless that is QS_NONE. */
void qs_routing_run(qs_walk *walk, qs_routing_state *state, uint32_t node, uint32_t bridge);
/* Runs every node that the steps taken so far have let run without a link. */
void qs_routing_settle(qs_walk *walk, qs_routing_state *state);

static inline float qs_bridge_cost(const qs_site_graph *d, uint32_t a, uint32_t middle, uint32_t b)
{
    return 2 * (qs_site_gate(d, a, middle) + qs_site_gate(d, middle, b)) - 1;
}

#endif
