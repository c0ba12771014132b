#include "emit/emit.h"

#include "cost/counts.h"
#include "emit/advice.h"
#include "emit/gather_lookahead.h"
#include "emit/steps.h"

static bool has_turns(const qs_plan *plan)
{
    for (size_t i = 0; i < plan->length; i++)
        if (plan->steps[i].kind == QS_STEP_TURN) return true;
    return false;
}

static uint64_t count_local_gates(const qs_emitter *e)
{
    uint64_t total = 0;
    for (uint32_t p = 0; p < e->network->partition_count; p++) total += e->sites[p].local_gates;
    return total;
}

/* Local two-qubit gates, and if asked for their depth too. */
static uint64_t measure(const qs_emitter *e)
{
    uint64_t depth = e->options.shallow ? qs_two_qubit_depth(e->ctx, e->out) : 0;
    return count_local_gates(e) + 2 * depth * e->network->partition_count;
}

/* With no Steiner trees, each gate clears one letter of a Pauli, and has no partner to cancel. */
static bool is_tight(const qs_emitter *e)
{
    enum { LONG_PLAN = 4096 };
    for (uint32_t p = 0; p < e->network->partition_count; p++)
        if (e->sites[p].steiner) return false;
    return !e->emitted && e->plan->length >= LONG_PLAN;
}

/* Frees the circuit and the destination, which outlive the emitter. */
static void discard(const qs_emitter *e)
{
    qs_free(e->out->ops);
    qs_free(e->out->angles);
    qs_free(e->destination);
}

/* Making the gates again for each reader costs less than the memory for more than a few million. */
static bool is_worth_streaming(const qs_emitter *e)
{
    enum { MOST_HELD_BYTES = 32 << 20, SHARE_OF_LIMIT = 8 };
    const qs_network *network = e->network;
    size_t limit = qs_context_control(e->ctx)->memory_limit / SHARE_OF_LIMIT;
    /* A step has about two gates for each qubit of a partition. */
    size_t bytes = 2 * e->plan->length * network->qubits / network->partition_count * sizeof(qs_op);
    return e->options.streams && is_tight(e) &&
           (bytes > MOST_HELD_BYTES || (limit && bytes > limit));
}

static void emit_held(qs_emitter *e)
{
    qs_emit_steps(e);
    qs_gate_reader gates = qs_open_circuit(e->ctx, e->out);
    qs_emit_final_clifford(e, qs_emit_push_rows(e, &gates));
}

/* The emitter takes over the partitions from the stream's first reading, and ends the circuit. */
static const qs_gate_stream *emit_streamed(qs_context *ctx, qs_emitter *e)
{
    qs_gate_stream *head =
        qs_stream_steps(ctx, (qs_step_source){e->pbc, e->plan, e->options, e->next_halves});
    qs_gate_reader gates = qs_open_gates(e->ctx, head, (qs_gate_run){0});
    qs_tableau *rest = qs_emit_push_rows(e, &gates);
    head->digest = gates.seen;
    e->sites = ((qs_emitter *)gates.cursor)->sites;
    qs_emit_final_clifford(e, rest);
    return head;
}

qs_emitted qs_emit_plan(qs_context *ctx, const qs_pauli_circuit *pbc, const qs_plan *plan,
                        qs_emit_options options)
{
    qs_context *scope = qs_scope(ctx), *inputs = qs_scope(ctx); /* a stream keeps its inputs */
    qs_plan *partners = NULL;
    bool linked = plan->network->total_qubits > plan->network->qubits;
    if (linked || has_turns(plan))
        plan = qs_plan_without_turns(inputs, plan, linked ? &partners : NULL);
    qs_emitter *best = qs_emitter_new(scope, ctx, pbc, plan, options);
    best->partners = partners;
    best->next_halves = qs_link_halves(inputs, plan);
    const qs_gate_stream *head = is_worth_streaming(best) ? emit_streamed(inputs, best) : NULL;
    if (!head) emit_held(best);
    struct qs_advice *advice = options.direct ? NULL : qs_advice_new(scope, best);
    if (advice) {
        qs_emitter *advised = qs_emitter_new(scope, ctx, pbc, plan, options);
        advised->partners = partners;
        advised->advice = advice;
        emit_held(advised);
        bool wins = measure(advised) < measure(best);
        discard(wins ? best : advised);
        if (wins) {
            best = advised;
            head = NULL;
        }
    }
    qs_emitted emitted = {best->out, best->destination, is_tight(best), head,
                          count_local_gates(best)};
    if (!head) qs_context_free(inputs);
    qs_context_free(scope);
    return emitted;
}

qs_circuit *qs_emit(qs_context *ctx, const qs_pauli_circuit *pbc, const qs_plan *plan)
{
    return qs_emit_plan(ctx, pbc, plan, (qs_emit_options){.threads = 1}).circuit;
}
