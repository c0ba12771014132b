#include "methods/rewrite/strip.h"

#include "methods/rewrite/frames.h"
#include "methods/rewrite/order.h"

#define WORD_QUBITS 32

/* For a partition too large for one word: a basis of the Paulis that the strip has there. Basis
 * Pauli i stands as X on qubit i, with a Z for each earlier one that it anticommutes with. */
typedef struct embedding {
    uint32_t rank;
    uint32_t pivots[WORD_QUBITS];
    qs_word images[WORD_QUBITS];
    qs_word *basis;
} embedding;

typedef struct turn {
    qs_word axis;
    uint32_t partition;
} turn;

struct qs_cutter {
    qs_job *job;
    const qs_plan *plan;
    qs_plan *out;
    size_t next, words;
    qs_frames frames;
    embedding **embeddings; /* by partition; NULL for a small one */
    turn *log;
    size_t log_capacity;
    qs_word *a, *b;
};

qs_cutter *qs_cutter_new(qs_job *job, const qs_plan *plan, qs_plan *out)
{
    const qs_network *network = plan->network;
    qs_cutter *c = QS_NEW(job, qs_cutter, 1);
    *c = (qs_cutter){.job = job,
                     .plan = plan,
                     .out = out,
                     .words = network->words,
                     .frames = qs_frames_new(job, network),
                     .embeddings = QS_NEW(job, embedding *, network->partition_count),
                     .a = QS_NEW(job, qs_word, network->words),
                     .b = QS_NEW(job, qs_word, network->words)};
    for (uint32_t p = 0; p < network->partition_count; p++) {
        const qs_partition *part = &network->partitions[p];
        if (part->size + part->link_qubits <= WORD_QUBITS) continue;
        c->embeddings[p] = QS_NEW(job, embedding, 1);
        c->embeddings[p]->basis = QS_NEW(job, qs_word, WORD_QUBITS * c->words);
    }
    return c;
}

static qs_word encode(qs_cutter *c, uint32_t p, const qs_word *pauli)
{
    size_t words = c->words;
    embedding *e = c->embeddings[p];
    qs_word *rest = e ? e->basis + e->rank * words : c->a, code = 0, image = 0;
    qs_bits_copy(rest, pauli, words);
    qs_frames_pull(&c->frames, p, rest);
    if (!e) return *rest;
    for (uint32_t i = 0; i < e->rank; i++) {
        if (!qs_bit(rest, e->pivots[i])) continue;
        qs_bits_xor(rest, e->basis + i * words, words);
        code ^= e->images[i];
    }
    if (!qs_bits_any(rest, words)) return code;
    for (uint32_t i = 0; i < e->rank; i++)
        if (qs_anticommute(rest, e->basis + i * words, words)) qs_pauli_times(&image, i, QS_Z);
    qs_pauli_times(&image, e->rank, QS_X);
    e->pivots[e->rank] = qs_bits_next(rest, words, 0);
    e->images[e->rank++] = image;
    return code ^ image;
}

static const qs_word *decode(const qs_cutter *c, uint32_t p, qs_word code, qs_word *out)
{
    const embedding *e = c->embeddings[p];
    qs_bits_clear(out, c->words);
    if (!e) *out = code;
    for (uint32_t i = 0; e && i < e->rank; i++)
        if (qs_pauli_get(&code, i) & QS_X) qs_bits_xor(out, e->basis + i * c->words, c->words);
    return out;
}

static bool has_room(const qs_cutter *c, uint32_t p)
{
    return !c->embeddings[p] || c->embeddings[p]->rank + 2 <= WORD_QUBITS;
}

bool qs_cutter_load(qs_cutter *c, qs_strip *strip, int most)
{
    const qs_plan *plan = c->plan;
    for (uint32_t p = 0; c->words > 1 && p < plan->network->partition_count; p++)
        if (c->embeddings[p]) c->embeddings[p]->rank = 0;
    strip->cost = strip->turns = 0;
    for (strip->length = 0; strip->length < most && c->next < plan->length; c->next++) {
        const qs_step *step = &plan->steps[c->next];
        qs_word a = 0, b = 0;
        if (step->p != QS_NONE) {
            if (!has_room(c, step->p) || !has_room(c, step->q)) break;
            a = encode(c, step->p, qs_plan_a(plan, c->next));
            b = encode(c, step->q, qs_plan_b(plan, c->next));
        }
        if (step->kind == QS_STEP_CNOT)
            strip->cost += qs_gate_cost(plan->network, step->p, step->q);
        strip->items[strip->length++] = qs_item_on(step->p, a, step->q, b, step->event);
    }
    return strip->length > 0;
}

void qs_cutter_store(qs_cutter *c, const qs_strip *strip)
{
    for (const qs_item *x = strip->items; x < strip->items + strip->length; x++) {
        qs_step step = {QS_STEP_CNOT, x->at[0], x->at[1], 0};
        if (!qs_item_is_gate(x)) step = (qs_step){QS_STEP_EVENT, step.p, step.q, x->tag};
        if (step.p == QS_NOWHERE)
            qs_plan_push(c->out, (qs_step){QS_STEP_EVENT, QS_NONE, QS_NONE, x->tag}, NULL, NULL);
        else
            qs_plan_push(c->out, step, decode(c, step.p, x->paulis[0], c->a),
                         decode(c, step.q, x->paulis[1], c->b));
    }
    for (size_t i = 0; i < strip->turns; i++) {
        uint32_t p = c->log[i].partition;
        qs_frame_prepend_turn(qs_frames_get(&c->frames, p), decode(c, p, c->log[i].axis, c->a));
    }
}

void qs_cutter_turn(qs_cutter *c, qs_strip *strip, int item, uint32_t p, qs_word axis)
{
    qs_word dual = qs_pauli_dual(axis);
    uint64_t touch = qs_touch(p);
    for (qs_item *x = strip->items + item + 1; x < strip->items + strip->length; x++) {
        if (!(x->touches & touch)) continue;
        for (int side = 0; side < 2; side++)
            x->paulis[side] ^=
                axis & -(qs_word)((x->at[side] == p) & __builtin_parityll(x->paulis[side] & dual));
    }
    QS_RESERVE(c->job, c->log, c->log_capacity, strip->turns + 1);
    c->log[strip->turns++] = (turn){axis, p};
}

void qs_strip_copy(qs_strip *to, const qs_strip *from)
{
    memcpy(to, from, offsetof(qs_strip, items) + (size_t)from->length * sizeof *from->items);
}
