/* The router's guess at what a state has yet to pay. Each tie pulls its two tokens together with a
 * weight that falls off with the nodes that are ahead of it on either wire, and a state's `pull` is
 * the sum of weight times gap. Its `seen` is the sum of the weights alone: a state that sees more
 * of what is to come should not look worse for it. Both are kept up step by step, from zero. */
#ifndef QS_ROUTER_PULL_H
#define QS_ROUTER_PULL_H

#include "methods/router/state.h"

enum { QS_FARTHEST_HORIZON = 32 };

/* Crossing a link is dear and lasts, so links look further ahead than couplings do. */
typedef struct qs_outlook {
    qs_gap decay; /* for each node ahead */
    qs_gap gain;  /* what a unit of gap is expected to cost */
    uint32_t horizon;
    float homing; /* how much the way back to a token's home counts */
} qs_outlook;

typedef struct qs_pulls qs_pulls;

/* `homes` is NULL, or the site at which each token must end. */
qs_pulls *qs_pulls_new(qs_context *ctx, const qs_wire_order *order, qs_outlook outlook,
                       const uint32_t *homes);
/* Call when the state that the next two functions are asked about changes, or has run a node. */
void qs_pulls_forget(qs_pulls *pulls);
/* How `pull` changes if a token goes to that site. The token there is taken to make way. */
float qs_pull_of_move(qs_walk *walk, const qs_routing_state *state, uint32_t token, uint32_t site);
float qs_pull_of_swap(qs_walk *walk, const qs_routing_state *state, uint32_t a, uint32_t b);
/* The part of `pull` that a ready node would take with it. */
float qs_pull_of_node(const qs_walk *walk, const qs_routing_state *state, const qs_node *node);
/* Updates the state for a token that has just run a node. It and the partners that it pulls get a
 * new `version`, and what is known of the other tokens' ties stays good. */
void qs_pulls_advance(qs_walk *walk, qs_routing_state *state, uint32_t token,
                      const qs_wire_state *before);

#endif
