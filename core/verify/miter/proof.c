#include "verify/miter/proof.h"

#include "circuit/angle.h"
#include "circuit/stream.h"
#include "verify/miter/clifford_prefix.h"
#include "verify/miter/conclusion.h"
#include "verify/miter/miter.h"
#include "verify/predicates.h"
#include "verify/spelling.h"

/* A condition as a symbol for "these writes to a's bits gave such values". */
typedef struct resolved_condition {
    enum { ALWAYS, NEVER, SHARED, READS_OWN_BIT } kind;
    bool opposite;
    uint32_t symbol; /* SHARED; otherwise QS_NONE */
} resolved_condition;

typedef struct proof {
    qs_context *ctx;
    const qs_instance *instance;
    qseam_verification *out;
    bool with_barriers, dynamic;
    qs_miter *miter;
    qs_tableau *clifford;
    uint32_t *writes;    /* to each of a's bits, before the operation at hand */
    qs_parity *outcomes; /* each of b's bits that is its own, and one more for resets */
    qs_predicates predicates;
    uint32_t *symbols; /* by predicate */
    uint64_t *variables;
    uint32_t *qubits;
    size_t symbol_count, symbol_capacity, variable_capacity, qubit_capacity;
    uint32_t known_index; /* the condition read last, until a bit is written */
    resolved_condition known;
} proof;

static bool undoing(const proof *p)
{
    return p->miter->position == QS_NOWHERE;
}

/* ---- Conditions ---- */

static uint64_t latest_write(const proof *p, uint32_t bit)
{
    return qs_bit_variable(bit, p->writes[bit]);
}

/* Which of a's bits this one of the running circuit is, or QS_NONE. */
static uint32_t shared_bit(const proof *p, uint32_t bit)
{
    return bit < p->instance->a->bits ? bit : QS_NONE;
}

static uint32_t symbol_of(proof *p, uint32_t predicate)
{
    if (predicate == p->symbol_count) {
        QS_RESERVE(p->ctx, p->symbols, p->symbol_capacity, p->symbol_count + 1);
        p->symbols[p->symbol_count++] = qs_miter_new_condition(p->miter);
    }
    p->dynamic = true;
    return p->symbols[predicate];
}

static resolved_condition read_condition(proof *p, const qs_condition *condition)
{
    if (!condition->count)
        return (resolved_condition){.kind = condition->negated ? NEVER : ALWAYS, .symbol = QS_NONE};
    QS_RESERVE(p->ctx, p->variables, p->variable_capacity, condition->count);
    for (uint32_t i = 0; i < condition->count; i++) {
        uint32_t bit = shared_bit(p, condition->bits[i]);
        if (bit == QS_NONE) return (resolved_condition){.kind = READS_OWN_BIT, .symbol = QS_NONE};
        p->variables[i] = latest_write(p, bit);
    }
    resolved_condition when = {.kind = SHARED};
    when.symbol =
        symbol_of(p, qs_predicate_of(&p->predicates, condition, p->variables, &when.opposite));
    return when;
}

static resolved_condition resolve(proof *p, const qs_circuit *c, uint32_t index)
{
    if (!index) return (resolved_condition){.kind = ALWAYS, .symbol = QS_NONE};
    if (index != p->known_index) p->known = read_condition(p, &c->conditions[index]);
    p->known_index = index;
    return p->known;
}

/* ---- Gates ---- */

/* A Pauli under a parity is one Pauli for each bit. Returns false for any other condition. */
static bool pauli_under_parity(proof *p, qseam_gate gate, uint32_t qubit,
                               const qs_condition *condition)
{
    bool constant;
    if (!qs_condition_is_affine(condition, &constant)) return false;
    if (constant) qs_tableau_append(p->clifford, gate, qubit, 0);
    for (uint32_t i = 0; i < condition->count; i++) {
        uint32_t bit = shared_bit(p, condition->bits[i]);
        if (bit == QS_NONE) {
            qs_pauli_frame_append(p->miter->frame, gate, qubit, &p->outcomes[condition->bits[i]]);
        } else {
            uint32_t predicate = qs_predicate_of_variable(&p->predicates, latest_write(p, bit));
            qs_miter_pauli(p->miter, gate, qubit, symbol_of(p, predicate), false);
        }
        qs_poll(p->ctx, 4 * p->miter->frame->words);
    }
    return true;
}

static void conditioned_clifford(proof *p, qseam_gate gate, uint32_t a, uint32_t b,
                                 const resolved_condition *when)
{
    qs_spelled_gate gates[QS_LONGEST_SPELLING];
    size_t count = qs_spell_conditioned(gate, a, b, gates);
    for (size_t i = 0; i < count && !p->miter->fault; i++) {
        const qs_spelled_gate *g = &gates[undoing(p) ? count - 1 - i : i];
        qseam_angle angle = {g->gate == QSEAM_S ? QS_PI / 2 : -QS_PI / 2, 0};
        if (g->gate == QSEAM_S || g->gate == QSEAM_SDG)
            qs_miter_rotate(p->miter, g->a, angle, when->symbol, when->opposite);
        else
            qs_pauli_frame_gate(p->miter->frame, g->gate, g->a, g->b);
    }
}

static void append_inverse(qs_pauli_frame *frame, qseam_gate gate, uint32_t a, uint32_t b)
{
    if (gate == QSEAM_EPR) {
        qs_pauli_frame_gate(frame, QSEAM_CX, a, b);
        gate = QSEAM_H;
    }
    qs_pauli_frame_gate(frame,
                        gate == QSEAM_S     ? QSEAM_SDG
                        : gate == QSEAM_SDG ? QSEAM_S
                                            : gate,
                        a, b);
}

static void clifford_gate(proof *p, qseam_gate gate, uint32_t a, uint32_t b,
                          const resolved_condition *when)
{
    if (when->kind == ALWAYS)
        (undoing(p) ? append_inverse : qs_pauli_frame_gate)(p->miter->frame, gate, a, b);
    else if (qs_gate_is_pauli(gate))
        qs_miter_pauli(p->miter, gate, a, when->symbol, when->opposite);
    else
        conditioned_clifford(p, gate, a, b, when);
}

/* ---- Measurements, resets and barriers ---- */

static void measure(proof *p, uint32_t qubit, uint32_t bit, const resolved_condition *when)
{
    qs_pauli_frame *frame = p->miter->frame;
    p->known_index = 0;
    if (!undoing(p)) {
        if (bit >= p->instance->a->bits) {
            if (when->kind != ALWAYS || qs_pauli_frame_reveals(frame, qubit))
                p->miter->fault = "has no counterpart in a";
            else
                qs_pauli_frame_measure(frame, qubit, &p->outcomes[bit]);
            return;
        }
    }
    qs_miter_measure(p->miter, qubit, latest_write(p, bit), when->symbol, when->opposite);
    if (!undoing(p)) p->writes[bit]++;
    p->dynamic = true;
}

static void reset(proof *p, uint32_t qubit, const resolved_condition *when)
{
    qs_pauli_frame *frame = p->miter->frame;
    if (when->kind == ALWAYS && !qs_pauli_frame_reveals(frame, qubit)) {
        qs_parity *outcome = &p->outcomes[p->instance->b->bits];
        qs_pauli_frame_measure(frame, qubit, outcome);
        qs_pauli_frame_append(frame, QSEAM_X, qubit, outcome);
        return;
    }
    qs_miter_reset(p->miter, qubit, when->symbol, when->opposite);
    p->dynamic = true;
}

static uint32_t placed(const proof *p, uint32_t qubit)
{
    return undoing(p) ? p->instance->initial[qubit] : qubit;
}

static void barrier(proof *p, const qs_circuit *c, const qs_op *op)
{
    const uint32_t *given;
    uint32_t given_count = qs_op_qubits(c, op, &given), count = 0;
    QS_RESERVE(p->ctx, p->qubits, p->qubit_capacity, given_count);
    for (uint32_t i = 0; i < given_count; i++)
        if (given[i] < p->instance->placed) p->qubits[count++] = placed(p, given[i]);
    if (count)
        qs_miter_barrier(p->miter, p->qubits, count, count == p->instance->circuit_qubits,
                         op->argument);
}

/* ---- The two runs ---- */

static void step(proof *p, const qs_circuit *c, const qs_op *op)
{
    if (op->gate == QSEAM_BARRIER) {
        if (p->with_barriers) barrier(p, c, op);
        return;
    }
    uint32_t a = placed(p, op->qubits[0]);
    uint32_t b = qs_gate_is_pair(op->gate) ? placed(p, op->qubits[1]) : 0;
    if (op->condition && qs_gate_is_pauli(op->gate) &&
        pauli_under_parity(p, op->gate, a, &c->conditions[op->condition]))
        return;
    resolved_condition when = resolve(p, c, op->condition);
    if (when.kind == NEVER) return;
    if (when.kind == READS_OWN_BIT) {
        p->miter->fault = "reads a bit that a lacks, and is not a Pauli under a parity";
    } else if (op->gate == QSEAM_MEASURE) {
        measure(p, a, op->argument, &when);
    } else if (op->gate == QSEAM_RESET) {
        reset(p, a, &when);
    } else if (qs_gate_is_rotation(op->gate)) {
        qs_miter_rotate(p->miter, a, qs_op_angle(c, op), when.symbol, when.opposite);
    } else {
        clifford_gate(p, op->gate, a, b, &when);
    }
}

static void poll_progress(const proof *p, size_t done)
{
    if (done % 256) return;
    qs_poll(p->ctx, 256 * (2 * p->clifford->rows->words + 8));
    qs_progress(p->ctx, (double)done / (double)(p->instance->a->length + p->instance->b->length));
}

static bool writes_a_bit(const qs_circuit *c, const qs_op *op)
{
    if (op->gate != QSEAM_MEASURE) return false;
    const qs_condition *condition = &c->conditions[op->condition];
    return !op->condition || condition->count || !condition->negated;
}

static void undo_a(proof *p, size_t first)
{
    const qs_circuit *a = p->instance->a;
    for (size_t i = first; i < a->length; i++)
        if (writes_a_bit(a, &a->ops[i])) p->writes[a->ops[i].argument]++;
    for (size_t i = 0; i < a->length - first; i++) {
        const qs_op *op = &a->ops[a->length - 1 - i];
        poll_progress(p, i);
        if (writes_a_bit(a, op)) {
            p->writes[op->argument]--;
            p->known_index = 0;
        }
        step(p, a, op);
    }
    p->known_index = 0;
}

static void check_bell_pair(proof *p, size_t position)
{
    const qs_op *pair = qs_bell_pair_at(p->instance, position);
    for (int end = 0; pair && end < 2; end++)
        if (!qs_pauli_frame_is_zero(p->miter->frame, pair->qubits[end]))
            qs_violate(p->instance, p->out, position, "a Bell pair needs qubit %u in |0>",
                       pair->qubits[end]);
}

static void move_qubits(proof *p, const uint32_t *moves)
{
    qs_tableau *t = p->clifford;
    uint32_t *goals = qs_copy(p->ctx, moves, t->qubits, sizeof *goals);
    for (uint32_t q = 0; q < t->qubits; q++) {
        for (uint32_t to; (to = goals[q]) != q; goals[to] = to) {
            for (int i = 0; i < 3; i++)
                qs_pauli_frame_gate(p->miter->frame, QSEAM_CX, i % 2 ? q : to, i % 2 ? to : q);
            goals[q] = goals[to];
        }
    }
}

static void run_head(const proof *p)
{
    qs_gate_reader gates = qs_open_gates(p->ctx, p->instance->b->head, (qs_gate_run){0});
    for (qs_gate_run run; (run = qs_next_run(p->ctx, &gates)).count;) {
        for (const qs_op *op = run.ops; op < run.ops + run.count; op++)
            qs_pauli_frame_gate(p->miter->frame, op->gate, op->qubits[0], op->qubits[1]);
        qs_poll(p->ctx, 2 * run.count * p->clifford->rows->words);
    }
}

static void run_b(proof *p, size_t first)
{
    const qs_instance *s = p->instance;
    bool links = s->qubits > s->placed || s->exact_device;
    for (size_t i = first; i < s->b->length && !p->miter->fault; i++) {
        const qs_op *op = &s->b->ops[i];
        poll_progress(p, s->a->length + i);
        if (links) check_bell_pair(p, i);
        if (!op->condition && qs_gate_is_clifford(op->gate)) {
            qs_pauli_frame_gate(p->miter->frame, op->gate, op->qubits[0], op->qubits[1]);
            continue;
        }
        p->miter->position = i;
        step(p, s->b, op);
    }
}

void qs_prove(qs_context *parent, const qs_instance *instance, bool with_barriers,
              qseam_verification *out)
{
    qs_context *ctx = qs_scope(parent);
    const qs_circuit *a = instance->a, *b = instance->b;
    qs_clifford_prefixes prefixes = qs_cancel_clifford_prefixes(ctx, instance);
    proof p = {.ctx = ctx,
               .instance = instance,
               .out = out,
               .with_barriers = with_barriers,
               .miter = qs_miter_new(ctx, instance),
               .writes = QS_NEW(ctx, uint32_t, a->bits),
               .outcomes = QS_NEW(ctx, qs_parity, (size_t)b->bits + 1),
               .predicates = {.names = {.ctx = ctx}}};
    p.clifford = p.miter->frame->clifford;
    undo_a(&p, prefixes.in_a);
    if (prefixes.moves)
        move_qubits(&p, prefixes.moves);
    else
        run_head(&p);
    run_b(&p, prefixes.in_b);
    out->verdict = qs_miter_is_identity(instance, p.miter, out) ? QSEAM_EQUIVALENT : QSEAM_UNKNOWN;
    if (out->verdict == QSEAM_UNKNOWN && !with_barriers &&
        qs_miter_refutes(instance, p.miter, !p.dynamic))
        out->verdict = QSEAM_DIFFERENT;
    qs_context_free(ctx);
}
