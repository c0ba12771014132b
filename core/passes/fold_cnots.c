/* Generalized CNOT folding: C(A,B) C(A,B') is C(A,BB'), and a turn about A if B and B' anticommute.
 *
 * A pass rewrites a copy of the plan in place. It takes each step in turn and looks back along the
 * step's two partitions for a gate to merge it with; turns go into a frame for the later steps. */
#include "passes/fold.h"
#include "plan/frames.h"
#include "plan/order.h"

/* Each step adds to a budget for scanning earlier ones, so a pass is linear even if all commute. */
#define SCAN_BUDGET_EACH 48
#define FIRST_SCAN_BUDGET (1U << 22)
#define MOST_REORDERED 512
/* Past this many steps in all, only a pass that gains a fair share is followed by another. */
#define MANY_STEPS (1U << 21)
#define FAIR_SHARE 64
/* Nor is one that gains next to nothing. */
#define LEAST_SHARE 8192
/* An elimination never undoes its own gates, so from this length on it gets no first pass that only
 * cancels, and is treated as a plan of many steps. */
#define LONG_ELIMINATION (1U << 15)
/* With more links than this for each partition, few halves have an equal on their own link. */
#define MANY_LINKS 8

/* A half is 2 * step + side: one Pauli of a step, in the list of its partition. */
typedef struct cnot_folder {
    qs_context *ctx;
    const qs_pauli_circuit *pbc;
    qs_plan *plan; /* a merged step stays until the pass ends, as a turn */
    size_t words;
    uint32_t *latest;  /* half, by partition */
    uint32_t *earlier; /* half, by half */
    qs_word *seen;     /* NULL, or a bit by the hash of each half that was linked, to spare scans */
    size_t seen_words;
    qs_frames frames;
    qs_cone *cone;
    qs_plan *deferred;
    size_t budget;
    bool equal_only, saw_unequal;
    uint64_t removed;
} cnot_folder;

static qs_word *pauli_of(const cnot_folder *f, uint32_t half)
{
    return f->plan->paulis + half * f->words;
}

static uint32_t partition_of(const cnot_folder *f, uint32_t half)
{
    const qs_step *step = &f->plan->steps[half / 2];
    return half % 2 ? step->q : step->p;
}

static uint32_t halves_of(const cnot_folder *f, uint32_t index)
{
    return qs_step_paulis(f->pbc, &f->plan->steps[index]);
}

static size_t seen_bit(const cnot_folder *f, uint32_t half)
{
    qs_word key[] = {*pauli_of(f, half),
                     (qs_word)partition_of(f, half) << 32 | partition_of(f, half ^ 1)};
    return qs_bits_hash(key, 2) & (64 * f->seen_words - 1);
}

static void mark_seen(cnot_folder *f, uint32_t half)
{
    if (f->seen) qs_bit_set(f->seen, seen_bit(f, half), true);
}

static void link_step(cnot_folder *f, uint32_t index)
{
    for (uint32_t half = 2 * index, end = half + halves_of(f, index); half < end; half++) {
        uint32_t *latest = &f->latest[partition_of(f, half)];
        f->earlier[half] = *latest;
        *latest = half;
        mark_seen(f, half);
    }
}

static void unlink_step(cnot_folder *f, uint32_t index)
{
    for (uint32_t half = 2 * index + halves_of(f, index); half-- > 2 * index;) {
        uint32_t *next = &f->latest[partition_of(f, half)];
        while (*next != half) next = &f->earlier[*next];
        *next = f->earlier[half];
    }
}

static void move_step(const cnot_folder *f, uint32_t to, const qs_plan *source, size_t from)
{
    f->plan->steps[to] = source->steps[from];
    memmove(qs_plan_a(f->plan, to), qs_plan_a(source, from), 2 * f->words * sizeof(qs_word));
}

static void remove_gate(cnot_folder *f, uint32_t index)
{
    qs_step *step = &f->plan->steps[index];
    step->kind = QS_STEP_TURN;
    f->plan->nonlocal--;
    f->plan->cost -= qs_gate_cost(f->plan->network, step->p, step->q);
    f->removed++;
}

/* Merges the gates of two equal halves into the gate of `kept`. Only `kept` may be linked. */
static void merge(cnot_folder *f, uint32_t kept, uint32_t dropped)
{
    qs_word *sum = pauli_of(f, kept ^ 1);
    if (qs_anticommute(sum, pauli_of(f, dropped ^ 1), f->words))
        qs_frame_prepend_turn(qs_frames_get(&f->frames, partition_of(f, kept)), pauli_of(f, kept));
    qs_bits_xor(sum, pauli_of(f, dropped ^ 1), f->words);
    mark_seen(f, kept ^ 1);
    remove_gate(f, dropped / 2);
}

/* Moves the gate of `old`, and the steps that must follow it, as late as they can go, and merges
 * the newest gate into it. Fails if the newest gate must follow one of those steps. */
static bool merge_by_reordering(cnot_folder *f, uint32_t old, uint32_t newest)
{
    uint32_t first = old / 2, last = newest / 2, to = first;
    if (last - first > MOST_REORDERED || last - first > f->budget) return false;
    f->budget -= last - first;
    bool follows[MOST_REORDERED] = {false};
    qs_cone_clear(f->cone);
    qs_cone_add(f->cone, f->plan, first);
    for (uint32_t i = first + 1; i < last; i++) {
        if (f->plan->steps[i].kind == QS_STEP_TURN || !qs_cone_meets(f->cone, f->plan, i)) continue;
        follows[i - first] = true;
        qs_cone_add(f->cone, f->plan, i);
        if (qs_steps_conflict(f->pbc, f->plan, i, last)) return false;
    }
    for (uint32_t i = last; i-- > first;) unlink_step(f, i);
    merge(f, old, newest);
    f->deferred->length = 0;
    follows[0] = true;
    for (uint32_t i = first; i < last; i++) {
        if (follows[i - first])
            qs_plan_push(f->deferred, f->plan->steps[i], qs_plan_a(f->plan, i),
                         qs_plan_b(f->plan, i));
        else
            move_step(f, to++, f->plan, i);
    }
    for (size_t i = 0; i < f->deferred->length; i++) move_step(f, to++, f->deferred, i);
    for (uint32_t i = first; i < last; i++) link_step(f, i);
    return true;
}

/* The halves are equal and commute with all between them on their partition, so it is the other
 * partition that decides. */
static bool try_merge(cnot_folder *f, uint32_t old, uint32_t newest)
{
    const qs_word *early = pauli_of(f, old ^ 1), *late = pauli_of(f, newest ^ 1);
    bool equal = qs_bits_equal(early, late, f->words), holds_old = false, holds_newest = false;
    if (!equal && f->equal_only) {
        f->saw_unequal = true;
        return false;
    }
    for (uint32_t h = f->latest[partition_of(f, old ^ 1)]; h != (old ^ 1); h = f->earlier[h]) {
        bool after_old = qs_anticommute(pauli_of(f, h), early, f->words);
        bool before_newest = qs_anticommute(pauli_of(f, h), late, f->words);
        if ((after_old && before_newest) || !f->budget) return false;
        holds_old |= after_old;
        holds_newest |= before_newest;
        f->budget--;
    }
    if (holds_old && holds_newest) return merge_by_reordering(f, old, newest);
    if (holds_old) {
        merge(f, old, newest);
        return true;
    }
    unlink_step(f, old / 2);
    merge(f, newest, old);
    if (equal) remove_gate(f, newest / 2);
    return true;
}

static inline __attribute__((always_inline)) bool merge_words(cnot_folder *f, uint32_t half,
                                                              size_t words)
{
    const qs_word *paulis = f->plan->paulis, *pauli = paulis + half * words;
    const uint32_t *earlier = f->earlier;
    uint32_t far = partition_of(f, half ^ 1);
    size_t budget = f->budget, reserve = half % 2 ? 0 : budget / 2; /* for the other side */
    for (uint32_t h = f->latest[partition_of(f, half)]; h != QS_NONE; h = earlier[h]) {
        if (budget <= reserve || qs_anticommute(paulis + h * words, pauli, words)) break;
        budget--;
        if (!qs_bits_equal(paulis + h * words, pauli, words) || partition_of(f, h ^ 1) != far)
            continue;
        f->budget = budget;
        if (try_merge(f, h, half)) return true;
        budget = f->budget;
    }
    f->budget = budget;
    return false;
}

/* Most of a pass is spent here, and nearly always on Paulis of one word. */
static bool merge_along(cnot_folder *f, uint32_t half)
{
    if (f->plan->steps[half / 2].kind != QS_STEP_CNOT) return false;
    if (f->seen && !qs_bit(f->seen, seen_bit(f, half))) return false;
    return f->words == 1 ? merge_words(f, half, 1) : merge_words(f, half, f->words);
}

static void fold_step(cnot_folder *f, uint32_t index)
{
    const qs_step *step = &f->plan->steps[index];
    if (step->kind == QS_STEP_TURN)
        qs_frame_append_turn(qs_frames_get(&f->frames, step->p), pauli_of(f, 2 * index));
    for (uint32_t half = 2 * index, end = half + halves_of(f, index); half < end; half++)
        qs_frames_pull(&f->frames, partition_of(f, half), pauli_of(f, half));
    while (merge_along(f, 2 * index) || merge_along(f, 2 * index + 1)) continue;
    link_step(f, index);
}

static void fold_pass(cnot_folder *f)
{
    qs_plan *plan = f->plan;
    qs_context *scope = qs_scope(f->ctx);
    f->frames = qs_frames_new(scope, plan->network);
    for (uint32_t p = 0; p < plan->network->partition_count; p++) f->latest[p] = QS_NONE;
    f->seen = f->seen_words ? QS_NEW(scope, qs_word, f->seen_words) : NULL;
    f->removed = 0;
    f->budget = FIRST_SCAN_BUDGET;
    for (uint32_t i = 0; i < plan->length; i++) {
        size_t budget = f->budget += SCAN_BUDGET_EACH;
        fold_step(f, i);
        if (i % 16 == 0 || budget - f->budget > 256)
            qs_poll(f->ctx, 4 * f->words * (256 + budget - f->budget));
    }
    uint32_t kept = 0;
    for (uint32_t i = 0; i < plan->length; i++)
        if (plan->steps[i].kind != QS_STEP_TURN && kept++ != i) move_step(f, kept - 1, plan, i);
    plan->length = kept;
    qs_context_free(scope);
}

qs_plan *qs_fold_cnots(qs_context *ctx, const qs_pauli_circuit *pbc, const qs_plan *plan)
{
    const qs_network *network = plan->network;
    if (plan->length > QS_NONE / 2) qs_fail(ctx, QSEAM_LIMIT_EXCEEDED, "the circuit is too long");
    qs_context *scope = qs_scope(ctx);
    cnot_folder f = {.ctx = scope,
                     .pbc = pbc,
                     .plan = qs_plan_copy(ctx, plan),
                     .words = network->words,
                     .latest = QS_NEW(scope, uint32_t, network->partition_count),
                     .earlier = QS_NEW(scope, uint32_t, 2 * plan->length),
                     .cone = qs_cone_new(scope, pbc, network),
                     .deferred = qs_plan_new(scope, network),
                     .equal_only =
                         plan->length < (plan->is_elimination ? LONG_ELIMINATION : MANY_STEPS)};
    if (network->link_count > MANY_LINKS * (size_t)network->partition_count)
        for (f.seen_words = 1; f.seen_words < plan->length / 4;) f.seen_words *= 2;
    fold_pass(&f);
    bool again = f.equal_only ? f.saw_unequal || f.removed : f.removed > plan->length / FAIR_SHARE;
    f.equal_only = false;
    for (size_t done = 0; again;) {
        fold_pass(&f);
        done += f.plan->length;
        again = f.removed > f.plan->length / (done < MANY_STEPS ? LEAST_SHARE : FAIR_SHARE);
    }
    qs_context_free(scope);
    return f.plan;
}
