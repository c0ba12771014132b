/* The end of a portfolio: plans become gates, and the cost model ranks those. */
#include <math.h>

#include "emit/emit.h"
#include "emit/fit.h"
#include "emit/teleport.h"
#include "portfolio/finish.h"
#include "portfolio/portfolio.h"

typedef struct expansion {
    const qs_config *config;
    const qs_portfolio *portfolio;
    const qs_candidate *candidate;
    qs_emit_options options;
    qs_emitted out;
    qs_cost cost;
} expansion;

static qs_emitted gates_of(qs_context *ctx, const expansion *e)
{
    const qs_candidate *candidate = e->candidate;
    const qs_portfolio *portfolio = e->portfolio;
    if (candidate->plan)
        return qs_emit_plan(ctx, portfolio->problem.pbc, candidate->plan, e->options);
    qs_circuit *gates = candidate->finished
                            ? qs_circuit_like(ctx, portfolio->gates)
                            : qs_fit_circuit(ctx, e->config->network, portfolio->gates);
    if (candidate->finished) qs_circuit_extend(gates, candidate->finished, NULL);
    return (qs_emitted){gates, .destination = candidate->destination};
}

static void expand(qs_context *ctx, void *argument)
{
    expansion *e = argument;
    const qs_config *config = e->config;
    const qs_plan *plan = e->candidate->plan;
    qs_emitted *out = &e->out;
    *out = gates_of(ctx, e);
    if (out->head) {
        out->circuit->head = out->head;
        e->cost = (qs_cost){plan->cost, plan->nonlocal, .local = out->local_gates};
        return;
    }
    if (!out->tight) out->circuit = qs_finish_gates(ctx, config, out->circuit);
    if (config->linked && (!plan || plan->network != config->linked))
        out->circuit = qs_teleport_gates(ctx, config->linked, out->circuit);
    e->cost = qs_finished_cost(ctx, config, out->circuit);
}

typedef struct selection {
    qs_context *ctx;
    const qs_config *config;
    qs_portfolio *portfolio;
    const qs_candidate *winner;
    qs_circuit *gates; /* the winner's */
} selection;

/* In local gates, what a candidate must get below; infinite if that is not known. */
static double ceiling_of(const selection *s)
{
    const qs_config *config = s->config;
    double ceiling = config->ceiling > 0 ? config->ceiling : INFINITY;
    if (!s->winner || config->cost->kind != QS_COST_WEIGHTED) return ceiling;
    return fmin(ceiling, qs_cost_in_gates(config, s->winner->cost));
}

/* The most local gates with which the candidate could still win, or 0 if that is not known. */
static uint64_t room_for_local_gates(const selection *s, const qs_candidate *candidate)
{
    double ceiling = ceiling_of(s);
    if (ceiling == INFINITY) return 0;
    double links = s->config->cost->link_rate * (double)candidate->cost.weight;
    return (uint64_t)fmin(fmax(1, ceiling - links), 1e15);
}

/* Plans with more non-local gates seldom have far fewer local ones. */
static bool is_far_behind(const selection *s, const qs_candidate *candidate)
{
    return s->config->beside_router && s->winner && candidate->plan &&
           room_for_local_gates(s, candidate) - 1 < s->winner->cost.local * 2 / 3;
}

/* Where all qubits are coupled, a search for local gates saves about one in a hundred and takes ten
 * times as long. If they only break ties, it is left to effort 1, and for a long plan to 2. */
static bool skips_local_search(const qs_config *config, const qs_plan *plan)
{
    enum { LONG_PLAN = 4096 };
    unsigned least_effort = plan && plan->length >= LONG_PLAN ? 2 : 1;
    for (uint32_t p = 0; p < config->network->partition_count; p++)
        if (!config->network->partitions[p].coupling->complete) return false;
    return config->options->effort < least_effort && qs_cost_is_weight_first(config->cost);
}

/* A candidate that was expanded before keeps the better of its two circuits. */
static void try_candidate(selection *s, qs_candidate *candidate, unsigned effort)
{
    const qs_config *config = s->config;
    qs_context *scope = qs_scope(s->ctx);
    qs_emit_options options = {.effort = effort,
                               .direct = skips_local_search(config, candidate->plan),
                               .free_destination = s->portfolio->problem.free_destination,
                               .shallow = config->cost->kind == QS_COST_DURATION,
                               .streams = config->streams,
                               .threads = config->threads,
                               .most_local = room_for_local_gates(s, candidate)};
    expansion e = {config, s->portfolio, candidate, .options = options};
    bool survives = qs_survives(scope, config->failures, candidate->name, expand, &e);
    bool wins = survives && (!s->winner || qs_cost_less(config->cost, e.cost, s->winner->cost));
    if (survives && (!candidate->expanded || qs_cost_less(config->cost, e.cost, candidate->cost)))
        candidate->cost = e.cost;
    candidate->expanded |= survives;
    candidate->failed = !candidate->expanded;
    if (!wins) {
        qs_context_free(scope);
        return;
    }
    if (s->gates) qs_context_free(s->gates->ctx);
    size_t qubits = config->network->qubits;
    const uint32_t *destination = e.out.destination;
    candidate->destination =
        destination ? qs_copy(s->ctx, destination, qubits, sizeof *destination) : NULL;
    s->gates = e.out.circuit;
    s->winner = candidate;
}

/* The best plan, if a wider search for its local gates, which saves up to a third, could win. */
static qs_candidate *worth_refining(const selection *s)
{
    const qs_cost_model *model = s->config->cost;
    qs_candidate *best = NULL, *end = s->portfolio->candidates + s->portfolio->count;
    for (qs_candidate *c = s->portfolio->candidates; c < end; c++)
        if (c->plan && c->expanded && (!best || qs_cost_less(model, c->cost, best->cost))) best = c;
    if (!best || !best->cost.local) return NULL;
    if (qs_cost_is_weight_first(model))
        return best->cost.weight == s->winner->cost.weight ? best : NULL;
    if (s->config->ceiling > 0 && best->cost.local * 2 / 3 > room_for_local_gates(s, best))
        return NULL;
    return qs_cost_value(model, best->cost) * 2 / 3 <= qs_cost_value(model, s->winner->cost) ? best
                                                                                             : NULL;
}

static qs_candidate *next_to_expand(const selection *s)
{
    qs_portfolio *portfolio = s->portfolio;
    qs_candidate *next = NULL;
    for (qs_candidate *c = portfolio->candidates; c < portfolio->candidates + portfolio->count; c++)
        if (!c->expanded && !c->failed && !is_far_behind(s, c) &&
            (!next || c->cost.weight < next->cost.weight))
            next = c;
    return next;
}

qs_circuit *qs_portfolio_select(qs_context *ctx, const qs_config *config, qs_portfolio *portfolio,
                                const qs_candidate **winner)
{
    selection s = {ctx, config, portfolio, NULL, NULL};
    for (qs_candidate *candidate; (candidate = next_to_expand(&s));) {
        /* So far its cost is a lower bound; if it loses even so, all the rest do. */
        if (s.winner && !qs_cost_less(config->cost, candidate->cost, s.winner->cost)) break;
        try_candidate(&s, candidate, 0);
    }
    QS_ASSERT(ctx, s.winner != NULL);
    /* Where local gates only break ties, they get less of the effort. */
    unsigned effort = portfolio->problem.effort, less = qs_cost_is_weight_first(config->cost);
    qs_candidate *refined = effort > less ? worth_refining(&s) : NULL;
    if (refined) try_candidate(&s, refined, effort - less);
    *winner = s.winner;
    return s.gates;
}
