#include "passes/blocks/collect.h"

#include <math.h>

#include "algebra/bits.h"

#define TINY_ANGLE 1e-9

typedef enum fate { UNSEEN, SEEN, REPLACED } fate;

/* A block that was replaced. The arrays that it points into hold one after another. */
typedef struct replacement {
    uint32_t at; /* its first two-qubit gate; nothing else touches the pair while it lasts */
    size_t positions_end, gates_end;
} replacement;

typedef struct collector {
    qs_context *ctx;
    const qs_circuit *circuit;
    const qs_block_rule *rule;
    uint32_t (*next)[2]; /* the following operation on each of an operation's qubits */
    uint32_t *margin;    /* by qubit: the first gate that a block starting now would take in */
    uint8_t *fates;
    uint32_t *positions;
    qs_circuit *gates;
    replacement *replacements;
    size_t position_count, position_capacity, replacement_count, replacement_capacity;
} collector;

static inline bool is_single(const collector *k, const qs_op *op)
{
    if (op->gate > QSEAM_RZ || op->condition) return false;
    if (!k->rule->numerical || op->gate <= QSEAM_Z) return true;
    if (op->gate != QSEAM_RZ) return false;
    qseam_angle angle = k->circuit->angles[op->argument];
    return !angle.symbol && fabs(angle.value) >= TINY_ANGLE;
}

static bool is_pair(const qs_op *op)
{
    return (op->gate == QSEAM_CX || op->gate == QSEAM_CZ) && !op->condition;
}

/* Most two-qubit gates are a block by themselves. Where the rule has no use for those, they are
 * marked as seen. */
static void link_wires(collector *k)
{
    typedef struct wire {
        uint32_t following, stop; /* the next operation, and the next that is no one-qubit gate */
    } wire;
    const qs_circuit *c = k->circuit;
    wire *wires = QS_NEW(k->ctx, wire, c->qubits);
    memset(wires, 0xFF, c->qubits * sizeof *wires);
    bool skips = k->rule->fewest_pair_gates > 1;
    for (uint32_t i = (uint32_t)c->length; i-- > 0;) {
        const qs_op *op = &c->ops[i];
        if (i % 4096 == 0) qs_poll(k->ctx, 8 * (size_t)4096);
        if (qs_gate_is_wide(op->gate)) {
            const uint32_t *qubits;
            for (uint32_t j = qs_op_qubits(c, op, &qubits); j-- > 0;)
                wires[qubits[j]] = (wire){i, i};
            continue;
        }
        wire *a = &wires[op->qubits[0]], *b = &wires[qs_op_last_qubit(op)];
        k->next[i][0] = a->following;
        k->next[i][1] = b->following;
        bool starts_none = (skips & (a->stop != b->stop)) | (a == b);
        k->fates[i] = starts_none ? SEEN : UNSEEN;
        *a = *b = (wire){i, is_single(k, op) ? a->stop : i};
    }
}

static void take(collector *k, uint32_t position)
{
    QS_RESERVE(k->ctx, k->positions, k->position_capacity, k->position_count + 1);
    k->positions[k->position_count++] = position;
}

static void take_margin(collector *k, uint32_t from)
{
    for (; from != QS_NONE && is_single(k, &k->circuit->ops[from]); from = k->next[from][0])
        if (k->fates[from] != REPLACED) take(k, from);
}

/* The two-qubit gate that continues the block after this one, or QS_NONE. */
static uint32_t next_pair(const collector *k, uint32_t position)
{
    const qs_op *ops = k->circuit->ops;
    uint32_t ends[2] = {k->next[position][0], k->next[position][1]};
    for (int side = 0; side < 2; side++)
        while (ends[side] != QS_NONE && is_single(k, &ops[ends[side]]))
            ends[side] = k->next[ends[side]][0];
    return ends[0] == ends[1] && ends[0] != QS_NONE && is_pair(&ops[ends[0]]) ? ends[0] : QS_NONE;
}

/* Takes the block that starts here, and returns its number of two-qubit gates. */
static unsigned take_block(collector *k, uint32_t first)
{
    bool margins = k->rule->numerical;
    for (int side = 0; margins && side < 2; side++)
        take_margin(k, k->margin[k->circuit->ops[first].qubits[side]]);
    for (uint32_t at = first, count = 1;; count++) {
        uint32_t following = next_pair(k, at);
        take(k, at);
        k->fates[at] = SEEN;
        if (following == QS_NONE) {
            for (int side = 0; margins && side < 2; side++) take_margin(k, k->next[at][side]);
            return count;
        }
        for (int side = 0; side < 2; side++)
            for (uint32_t i = k->next[at][side]; i != following; i = k->next[i][0]) take(k, i);
        at = following;
    }
}

static void try_block(collector *k, uint32_t first)
{
    const uint32_t *qubits = k->circuit->ops[first].qubits;
    size_t start = k->position_count;
    unsigned pair_gates = take_block(k, first);
    qs_block block = {k->circuit,
                      {qubits[0], qubits[1]},
                      k->positions + start,
                      k->position_count - start,
                      pair_gates};
    qs_poll(k->ctx, 16 * block.count);
    if (pair_gates < k->rule->fewest_pair_gates ||
        !k->rule->replace(k->rule->user, &block, k->gates)) {
        k->position_count = start;
        return;
    }
    for (size_t i = 0; i < block.count; i++) k->fates[block.positions[i]] = REPLACED;
    QS_RESERVE(k->ctx, k->replacements, k->replacement_capacity, k->replacement_count + 1);
    k->replacements[k->replacement_count++] =
        (replacement){first, k->position_count, k->gates->length};
}

static void track_margins(collector *k, uint32_t position)
{
    const qs_op *op = &k->circuit->ops[position];
    const uint32_t *qubits;
    uint32_t count = qs_op_qubits(k->circuit, op, &qubits);
    if (!is_single(k, op))
        for (uint32_t j = 0; j < count; j++) k->margin[qubits[j]] = QS_NONE;
    else if (k->margin[qubits[0]] == QS_NONE)
        k->margin[qubits[0]] = position;
}

static void assemble(const collector *k, qs_rewrite *r)
{
    const replacement *next = k->replacements, *end = next + k->replacement_count;
    size_t position = 0, gate = 0;
    QS_RESERVE(r->after->ctx, r->after->ops, r->after->capacity, k->circuit->length);
    for (uint32_t i = 0; i < k->circuit->length; i++) {
        if (i % 4096 == 0) qs_poll(k->ctx, 8 * (size_t)4096);
        if (k->fates[i] != REPLACED) qs_rewrite_keep(r, i);
        if (next == end || next->at != i) continue;
        for (; gate < next->gates_end; gate++)
            qs_circuit_copy_op(r->after, k->gates, &k->gates->ops[gate], NULL);
        qs_rewrite_replace(r, k->positions + position, next->positions_end - position);
        position = next++->positions_end;
    }
}

qs_rewrite qs_replace_blocks(qs_context *ctx, qs_context *record, const qs_circuit *c,
                             const qs_block_rule *rule)
{
    qs_rewrite r = {.before = c};
    if (c->length >= QS_NONE) return r;
    qs_context *scratch = qs_scope(ctx);
    collector k = {scratch,
                   c,
                   rule,
                   .next = qs_alloc(scratch, c->length, sizeof *k.next),
                   .margin = QS_NEW(scratch, uint32_t, c->qubits),
                   .fates = QS_NEW(scratch, uint8_t, c->length),
                   .gates = qs_circuit_like(scratch, c)};
    memset(k.margin, 0xFF, c->qubits * sizeof *k.margin);
    link_wires(&k);
    for (uint32_t i = 0; i < c->length; i++) {
        if (k.fates[i] == UNSEEN && is_pair(&c->ops[i])) try_block(&k, i);
        if (rule->numerical) track_margins(&k, i);
    }
    if (k.replacement_count) {
        r = qs_rewrite_begin(ctx, record, c);
        assemble(&k, &r);
    }
    qs_context_free(scratch);
    return r;
}
