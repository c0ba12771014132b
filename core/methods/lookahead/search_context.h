/* What all the states of one search share: its settings, and the horizon of upcoming Pauli
 * operations.
 *
 * The search follows a list of Pauli strings, its rows. First come the slots, each holding an axis
 * of an upcoming Pauli operation, then the 2n rows of the final Clifford. A set of rows is
 * `row_words` words long, and a set of slots is the first `slot_words` of those. */
#ifndef QS_LOOKAHEAD_SEARCH_CONTEXT_H
#define QS_LOOKAHEAD_SEARCH_CONTEXT_H

#include "methods/lookahead/row_kernels.h"
#include "methods/lookahead/steiner_cost.h"
#include "methods/lookahead/weights.h"
#include "methods/method.h"

/* The weight of a ready Pauli operation, and the penalty of a row for each unit of its cost. */
enum { QS_FULL_WEIGHT = 4096, QS_PENALTY_SCALE = 256, QS_TABLED_COSTS = 256 };

/* How hard the search looks. */
typedef struct qs_beam_limits {
    uint32_t slots;     /* a multiple of 64 */
    uint32_t width;     /* states kept side by side; 0 gathers each Pauli operation along its tree
                           instead */
    uint32_t branching; /* moves weighed from a state */
    uint32_t choices;   /* parts of rows tried as a move's second Pauli, at most 32 */
} qs_beam_limits;

typedef struct qs_search_settings {
    bool bell_pairs; /* Bell pairs, on problem->linked, rather than gates */
    qs_score_weights scoring;
    qs_beam_limits limits;
} qs_search_settings;

/* No two of these overlap. Each belongs to the functions named beside it, which do not call one
 * another, and holds nothing once they return. */
typedef struct qs_search_scratch {
    /* Sets of rows, each `stride` words long and padded. */
    qs_word *anti_p, *anti_q;        /* qs_state_gate, qs_state_turn */
    qs_word *touched;                /* recount */
    qs_word *whole, *split;          /* try_teleport */
    qs_word *remainder;              /* pack_route */
    qs_word *ending;                 /* find_packed, qs_query_cat */
    qs_word *incoming, *outgoing;    /* exchange_destinations */
    qs_word *unpivoted, *eliminated; /* rebase */
    qs_word *anti_part, *anti_axis;  /* add_conflicts */
    qs_word *conflicts;              /* admit */
    qs_word *kept;                   /* qs_horizon_advance */
    qs_word *pending;                /* run_pauli_ops */
    qs_word *nonlocal;               /* find_depths */
    /* Local Paulis. */
    qs_word *part;                  /* add_conflicts */
    qs_word *product;               /* try_teleport */
    qs_word *letter;                /* letter_on, whose caller may change it until the next call */
    qs_word *far_half;              /* push_pair */
    qs_word *control;               /* qs_cat_gate */
    qs_word *moved_z, *moved_x;     /* qs_cat_teleport */
    qs_word *axis, *other_axis;     /* run_pauli_op */
    qs_word *held;                  /* entangle */
    qs_word *evicted_z, *evicted_x; /* evict */
} qs_search_scratch;

typedef struct qs_search_context {
    qs_context *ctx;
    const qs_problem *problem;
    const qs_network *network;
    bool bell_pairs;
    qs_score_weights scoring;
    qs_beam_limits limits;
    qs_steiner_costs trees;
    const qs_row_kernels *kernels;
    uint64_t work; /* in rough word operations */

    size_t words;           /* of a local Pauli */
    uint32_t *first_column; /* by partition, and one past the last */
    uint32_t rows;
    size_t slot_words, row_words, final_words;
    /* A column holds the rows, the images of the 2n generators, and if the search rebases, the
     * final rows in their own basis. Those are at word `true_finals` either way. */
    size_t stride, true_finals;
    uint32_t *farthest_first; /* if it rebases, by partition: every partition, the farthest first */
    qs_word *spans;           /* and scratch for ranks */

    size_t admitted;     /* Pauli operations so far */
    uint32_t *order;     /* the slots in use, earliest Pauli operation first */
    uint32_t used_count; /* how many those are */
    uint32_t *positions; /* by slot in use: where it is in that list */
    qs_word *used, *classical;
    qs_word *costless;    /* the conditioned Pauli gates, which run anywhere */
    uint32_t *pauli_ops;  /* by slot */
    uint32_t *other_axes; /* by row: the other axis of its reset, or QS_NONE */
    /* By slot: every slot whose Pauli operation must run first. Then all of them, for the final
     * rows. */
    qs_word *predecessors;
    qs_word *followers; /* by slot: those that have it as a predecessor, and not through another */

    int32_t *weights;
    int64_t penalties[QS_TABLED_COSTS]; /* by cost, in units of the lightest link */
    qs_word *live;                      /* the rows of any weight */
    uint32_t *ranked;                   /* the same, heaviest first */
    uint32_t *places;                   /* by live row: where it is in that list */
    uint32_t ranked_count;
    uint32_t *depths; /* scratch for weighing */

    qs_search_scratch scratch;
    qs_word *basis; /* scratch: two local Paulis for each cat state, and two more */
} qs_search_context;

/* Tight loops over a set of rows. `break` leaves only the current word. */
#define QS_EACH_ROW(row, w, words, bits)                                                           \
    for (size_t w = 0; (w) < (words); (w)++)                                                       \
        for (qs_word rest_ = (bits), row;                                                          \
             rest_ && ((row) = (w)*64 + (size_t)__builtin_ctzll(rest_), true); rest_ &= rest_ - 1)

qs_search_context *qs_search_context_new(qs_context *ctx, const qs_problem *problem,
                                         const qs_search_settings *settings);

static inline uint32_t qs_capacity_of(const qs_search_context *sc, uint32_t p)
{
    return (sc->first_column[p + 1] - sc->first_column[p]) / 2;
}

static inline qs_word *qs_slot_predecessors(const qs_search_context *sc, size_t slot)
{
    return sc->predecessors + (slot < sc->limits.slots ? slot : sc->limits.slots) * sc->slot_words;
}

static inline qs_word *qs_slot_followers(const qs_search_context *sc, size_t slot)
{
    return sc->followers + slot * sc->slot_words;
}

static inline const qs_pauli_op *qs_slot_op(const qs_search_context *sc, size_t slot)
{
    return &sc->problem->pbc->pauli_ops[sc->pauli_ops[slot]];
}

/* Whether any of a set of slots must run before this one. */
static inline bool qs_slot_waits(const qs_search_context *sc, size_t slot, const qs_word *slots)
{
    const qs_word *predecessors = qs_slot_predecessors(sc, slot);
    qs_word met = 0;
    for (size_t w = 0; w < sc->slot_words; w++) met |= predecessors[w] & slots[w];
    return met != 0;
}

int64_t qs_interpolate_penalty(const qs_search_context *sc, uint32_t cost);

/* What a row of that cost adds to the score, before its weight. It flattens as the cost grows,
 * since a dear Pauli operation will not run soon, and finishing one row should beat advancing
 * another. */
static inline int64_t qs_row_penalty(const qs_search_context *sc, uint32_t cost)
{
    if (sc->trees.unit == 1 && cost < QS_TABLED_COSTS) return sc->penalties[cost];
    return qs_interpolate_penalty(sc, cost);
}

/* The score that a move must gain, for each unit of its link's weight, to be worth its price. */
#define QS_MOVE_PENALTY ((int64_t)2 * QS_FULL_WEIGHT * QS_PENALTY_SCALE)

#endif
