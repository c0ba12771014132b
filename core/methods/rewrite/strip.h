/* A short run of a plan in a form that is quick to edit: every Pauli is one word. */
#ifndef QS_STRIP_H
#define QS_STRIP_H

#include "model/plan.h"

#define QS_STRIP_ROOM 448
#define QS_NOWHERE UINT16_MAX

/* A step, with its Paulis side by side. A gate has the lower partition first. An event has one
 * partition twice, which for a conditioned Pauli is QS_NOWHERE. */
typedef struct qs_item {
    qs_word paulis[2];
    uint64_t touches; /* bit p % 64 for each partition: a quick test that two items never meet */
    uint16_t at[2];
    uint32_t tag; /* an event's index; for a gate, the editor's own */
} qs_item;

typedef struct qs_strip {
    uint64_t cost;
    size_t turns; /* how much of the log is this strip's */
    int length;
    qs_item items[QS_STRIP_ROOM];
} qs_strip;

/* Cuts a plan into strips, and joins them again after they are edited. */
typedef struct qs_cutter qs_cutter;

/* The plan has no turns. The edited steps are appended to `out`. */
qs_cutter *qs_cutter_new(qs_job *job, const qs_plan *plan, qs_plan *out);
/* Loads up to `most` further steps, or says that there are none. */
bool qs_cutter_load(qs_cutter *cutter, qs_strip *strip, int most);
void qs_cutter_store(qs_cutter *cutter, const qs_strip *strip);
/* Moves a quarter turn from just after an item to the end of the plan. */
void qs_cutter_turn(qs_cutter *cutter, qs_strip *strip, int item, uint32_t p, qs_word axis);

void qs_strip_copy(qs_strip *to, const qs_strip *from);

static inline uint64_t qs_touch(uint32_t p)
{
    return (uint64_t)1 << p % 64;
}

static inline qs_item qs_item_on(uint32_t p, qs_word a, uint32_t q, qs_word b, uint32_t tag)
{
    uint64_t touches = qs_touch(p) | qs_touch(q);
    return p <= q ? (qs_item){{a, b}, touches, {(uint16_t)p, (uint16_t)q}, tag}
                  : (qs_item){{b, a}, touches, {(uint16_t)q, (uint16_t)p}, tag};
}

static inline bool qs_item_is_gate(const qs_item *x)
{
    return x->at[0] != x->at[1];
}

static inline bool qs_items_share_link(const qs_item *x, const qs_item *y)
{
    return x->at[0] == y->at[0] && x->at[1] == y->at[1];
}

/* Whether the item anticommutes with a Pauli on p. */
static inline bool qs_item_blocks(const qs_item *x, uint32_t p, qs_word pauli)
{
    return (x->at[0] == p && qs_anticommute(&x->paulis[0], &pauli, 1)) ||
           (x->at[1] == p && qs_anticommute(&x->paulis[1], &pauli, 1));
}

static inline bool qs_items_conflict(const qs_item *x, const qs_item *y)
{
    return x->touches & y->touches &&
           (qs_item_blocks(y, x->at[0], x->paulis[0]) || qs_item_blocks(y, x->at[1], x->paulis[1]));
}

#endif
