#include "portfolio/placed.h"

#include "portfolio/finish.h"

/* Each segment pays for a search of its own, so only the large ones of many get the full effort. */
enum { MOST_SEGMENTS_AT_FULL_EFFORT = 6 };

static qs_config config_for(const qs_placed *placed, size_t segment)
{
    qs_config config = placed->config;
    config.free_destination &= segment + 1 == placed->segments->count;
    const qs_segments *all = placed->segments;
    if (all->count > MOST_SEGMENTS_AT_FULL_EFFORT && config.effort &&
        all->list[segment].gates->length * MOST_SEGMENTS_AT_FULL_EFFORT < placed->length)
        config.effort--;
    return config;
}

/* Only the first segment can start from zero, so only it is worth looking past. */
static bool only_cliffords_follow(const qs_segments *segments, size_t segment)
{
    if (segment) return segment + 1 == segments->count;
    for (size_t s = 1; s < segments->count; s++)
        if (qs_has_pauli_ops(segments->list[s].gates)) return false;
    return true;
}

static qs_boundary boundary_of(const qs_placed *placed, size_t segment)
{
    const qs_config *config = &placed->config;
    qs_assumptions assume = config->options->assume;
    uint32_t qubits = config->network->qubits;
    qs_boundary boundary = {.is_last = only_cliffords_follow(placed->segments, segment)};
    bool clean = assume.initial_zero || assume.spare_zero;
    uint32_t first_zero = assume.initial_zero && segment == 0 ? 0 : config->circuit_qubits;
    if (clean && first_zero < qubits) {
        bool *zero = QS_NEW(placed->ctx, bool, qubits);
        for (uint32_t q = first_zero; q < qubits; q++) zero[placed->initial[q]] = true;
        boundary.starts_zero = zero;
    }
    if (assume.discard && segment + 1 == placed->segments->count) {
        bool *observed = QS_NEW(placed->ctx, bool, qubits);
        const qs_circuit *tail = placed->segments->tail;
        for (const qs_op *op = tail->ops; op < tail->ops + tail->length; op++)
            if (op->gate == QSEAM_MEASURE) observed[placed->initial[op->qubits[0]]] = true;
        boundary.observed = observed;
    }
    return boundary;
}

qs_placed *qs_placed_open(qs_context *parent, const qs_config *config, const qs_segments *segments,
                          const uint32_t *initial)
{
    qs_context *ctx = qs_scope(parent);
    qs_placed *placed = QS_NEW(ctx, qs_placed, 1);
    *placed = (qs_placed){.ctx = ctx, .config = *config, .segments = segments};
    placed->initial = qs_copy(ctx, initial, config->network->qubits, sizeof *initial);
    placed->portfolios = QS_NEW(ctx, qs_portfolio *, segments->count);
    for (size_t s = 0; s < segments->count; s++) placed->length += segments->list[s].gates->length;
    for (size_t s = 0; s < segments->count; s++) {
        qs_config own = config_for(placed, s);
        placed->portfolios[s] = qs_portfolio_open(
            ctx, &own, qs_circuit_relabelled(ctx, segments->list[s].gates, initial),
            boundary_of(placed, s));
    }
    return placed;
}

void qs_placed_run(qs_placed *placed)
{
    size_t count = placed->segments->count;
    for (size_t s = 0; s < count; s++) {
        qs_config config = config_for(placed, s);
        qs_context *scope = qs_scope(placed->ctx);
        qs_substage(scope, (double)s / (double)count, (double)(s + 1) / (double)count);
        qs_portfolio_run(scope, &config, placed->portfolios[s]);
        placed->weight += placed->portfolios[s]->least_weight;
        placed->truncated |= placed->portfolios[s]->truncated;
    }
}

static qs_portfolio *transfer(qs_context *ctx, const qs_portfolio *from, const qs_config *config)
{
    qs_portfolio *to = qs_copy(ctx, from, 1, sizeof *from);
    to->ctx = ctx;
    to->candidates = qs_copy(ctx, from->candidates, from->count, sizeof *from->candidates);
    for (size_t i = 0; i < from->count; i++) {
        const qs_candidate *c = &from->candidates[i];
        qs_candidate *copy = &to->candidates[i];
        *copy = (qs_candidate){c->method, c->name, .finished = c->finished,
                               .destination = c->plan ? c->plan->destination : c->destination};
        copy->cost = qs_cost_at_least(config->cost, c->cost.weight, c->cost.nonlocal);
        if (!c->plan) continue;
        qs_plan *plan = qs_copy(ctx, c->plan, 1, sizeof *plan);
        plan->network = plan->network == from->problem.linked ? config->linked : config->network;
        copy->plan = plan;
    }
    return to;
}

qs_placed *qs_placed_transfer(qs_context *parent, const qs_placed *placed, const qs_config *config)
{
    qs_context *ctx = qs_scope(parent);
    qs_placed *copy = QS_NEW(ctx, qs_placed, 1);
    *copy = (qs_placed){ctx,
                        *config,
                        placed->segments,
                        placed->length,
                        placed->initial,
                        .portfolios = QS_NEW(ctx, qs_portfolio *, placed->segments->count),
                        .weight = placed->weight};
    for (size_t s = 0; s < placed->segments->count; s++)
        copy->portfolios[s] = transfer(ctx, placed->portfolios[s], config);
    return copy;
}

void qs_placed_select(qs_placed *placed)
{
    if (placed->circuit) return;
    qs_context *ctx = placed->ctx;
    const qs_segments *segments = placed->segments;
    const qs_candidate *winner = NULL;
    uint64_t largest = 0;
    placed->winners = QS_NEW(ctx, const qs_candidate *, segments->count);
    for (size_t s = 0; s < segments->count; s++) {
        qs_config config = placed->config;
        config.streams &= s == 0;
        qs_circuit *part = qs_portfolio_select(ctx, &config, placed->portfolios[s], &winner);
        if (s == 0) {
            placed->circuit = part;
        } else {
            qs_circuit_extend(placed->circuit, part, NULL);
            qs_context_free(part->ctx);
        }
        qs_circuit_extend(placed->circuit, segments->list[s].barriers, placed->initial);
        placed->winners[s] = winner;
        placed->cost = qs_cost_sum(placed->cost, winner->cost);
        /* The method is that of the segment which asked the most of it. */
        size_t length = segments->list[s].gates->length;
        uint64_t size = (winner->cost.nonlocal << 32) + length;
        if (s == 0 || size > largest) {
            largest = size;
            placed->method = winner->name;
        }
    }
    QS_ASSERT(ctx, winner != NULL);
    uint32_t qubits = placed->config.network->qubits;
    uint32_t *final = qs_copy(ctx, placed->initial, qubits, sizeof *final);
    for (uint32_t q = 0; winner->destination && q < qubits; q++)
        final[q] = winner->destination[final[q]];
    placed->final = final;
    qs_circuit_extend(placed->circuit, segments->tail, final);
    /* Durations do not add up, and the final measurements count too. */
    if (placed->config.network->has_hardware)
        placed->cost = qs_finished_cost(ctx, &placed->config, placed->circuit);
}

/* The method's best in one portfolio, or NULL. */
static const qs_candidate *best_of(const qs_cost_model *cost, const qs_portfolio *portfolio,
                                   const char *method, double *time_ms)
{
    const qs_candidate *best = NULL, *end = portfolio->candidates + portfolio->count;
    for (const qs_candidate *c = portfolio->candidates; c < end; c++) {
        if (c->failed || strcmp(c->name, method) != 0) continue;
        *time_ms += c->time_ms;
        /* Those that can win are expanded first. */
        if (!best ||
            (c->expanded == best->expanded ? qs_cost_less(cost, c->cost, best->cost) : c->expanded))
            best = c;
    }
    return best;
}

/* Where a method sat a segment out, that segment counts as its first candidate: routed. */
bool qs_placed_report(const qs_placed *placed, size_t row, qs_candidate_report *total)
{
    const qs_config *config = &placed->config;
    if (!qs_method_is_first_row(config->method_at, row)) return false;
    *total = (qs_candidate_report){.counts.method = config->method_at(row)->name};
    qseam_candidate *counts = &total->counts;
    bool ran = false, expanded = true;
    for (size_t s = 0; s < placed->segments->count; s++) {
        const qs_portfolio *portfolio = placed->portfolios[s];
        const qs_candidate *candidate =
            best_of(config->cost, portfolio, counts->method, &counts->time_ms);
        ran |= candidate && (portfolio->gates->length || placed->segments->count == 1);
        if (!candidate) candidate = portfolio->candidates;
        total->cost = qs_cost_sum(total->cost, candidate->cost);
        counts->nonlocal_before_folding += candidate->before_folding;
        expanded &= candidate->expanded;
    }
    if (placed->method == counts->method && placed->segments->count == 1)
        total->cost = placed->cost;
    counts->nonlocal_gates = total->cost.nonlocal;
    counts->local_two_qubit_gates = expanded ? (int64_t)total->cost.local : -1;
    return ran;
}
