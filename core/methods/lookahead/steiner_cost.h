/* What it costs to gather a Pauli string onto one partition, given the partitions that it touches.
 *
 * With gates, that is a Steiner tree plus one more gate for each partition on it that the string
 * does not touch. Bell pairs can be relayed through such partitions, and pay for the tree alone.
 * Small networks keep every tree in a table; large ones get an estimate that is quick to update. */
#ifndef QS_LOOKAHEAD_STEINER_COST_H
#define QS_LOOKAHEAD_STEINER_COST_H

#include "machine/network.h"
#include "machine/steiner.h"

/* A target is where a string must end: a partition, QS_NONE for anywhere, or this for any
 * partition that allows rotations. */
#define QS_ANY_FACTORY (QS_NONE - 1)

/* A support is a set of `words` words, in which partition p is bit place[p]. */
typedef struct qs_steiner_costs {
    const qs_network *network;
    size_t words;
    bool relays;
    bool walk_is_exact;
    uint32_t unit; /* the lightest link */
    uint32_t fill; /* what spreading to a target costs, beyond the tree */
    uint32_t *place, *walk;
    qs_word *factories;
    uint32_t *table; /* by support: its cost plus one, or 0 until it is needed. May be NULL */
    qs_steiner *steiner;
    uint32_t *members;
    qs_word *scratch;
} qs_steiner_costs;

void qs_steiner_costs_init(qs_context *ctx, qs_steiner_costs *trees, const qs_network *network,
                           bool relays);

/* Lists a support's partitions in trees->members and returns their number. */
uint32_t qs_support_members(qs_steiner_costs *trees, const qs_word *support);
/* The partition that the target adds to the support, or QS_NONE. */
uint32_t qs_support_missing(const qs_steiner_costs *trees, const qs_word *support, uint32_t target);

/* The cost plus one of a support, if the table has it yet; or 0. There is a table. */
static inline uint32_t qs_tabled_cost(const qs_steiner_costs *trees, qs_word support,
                                      uint32_t target)
{
    if (target == QS_ANY_FACTORY) return 0;
    qs_word missing = (qs_word)(target != QS_NONE) << target % 64 & ~support;
    uint32_t entry = trees->table[support | missing];
    return entry ? entry + (trees->fill & -(uint32_t)(missing != 0)) : 0;
}

/* The slow paths of the two below. */
uint32_t qs_steiner_cost_afresh(qs_steiner_costs *trees, const qs_word *support, uint32_t target);
uint32_t qs_steiner_cost_update(qs_steiner_costs *trees, const qs_word *support, uint32_t target,
                                uint32_t cost, uint32_t p);

/* Zero exactly when the support is one partition that suits the target. */
static inline uint32_t qs_steiner_cost(qs_steiner_costs *trees, const qs_word *support,
                                       uint32_t target)
{
    uint32_t entry = trees->table ? qs_tabled_cost(trees, *support, target) : 0;
    return entry ? entry - 1 : qs_steiner_cost_afresh(trees, support, target);
}

/* The cost once p has joined or left a support that costs `cost` now. */
static inline uint32_t qs_steiner_cost_toggled(qs_steiner_costs *trees, const qs_word *support,
                                               uint32_t target, uint32_t cost, uint32_t p)
{
    uint32_t entry = trees->table ? qs_tabled_cost(trees, *support ^ (qs_word)1 << p, target) : 0;
    return entry ? entry - 1 : qs_steiner_cost_update(trees, support, target, cost, p);
}

#endif
