#include "portfolio/solutions.h"

#include "cost/counts.h"
#include "cost/spreading.h"
#include "portfolio/finish.h"

static bool beats(const qs_solutions *solutions, const qs_solution *a, const qs_solution *b)
{
    const qs_cost_model *model = solutions->config->cost;
    if (!a->spreading != !b->spreading) return !a->spreading;
    if (qs_cost_less(model, a->cost, b->cost)) return true;
    if (qs_cost_less(model, b->cost, a->cost)) return false;
    uint32_t own = qs_two_qubit_depth(solutions->ctx, a->circuit);
    uint32_t other = qs_two_qubit_depth(solutions->ctx, b->circuit);
    return own == other ? a->placed && !b->placed : own < other;
}

static void keep_if_better(qs_solutions *solutions, qs_solution solution)
{
    qs_solution *best = &solutions->best;
    bool wins = !best->circuit || beats(solutions, &solution, best);
    solutions->wins += wins;
    qs_context_free(wins ? best->ctx : solution.ctx);
    if (wins) *best = solution;
}

static void report(qs_solutions *solutions, qs_candidate_report added)
{
    qs_result *result = solutions->result;
    QS_RESERVE(solutions->ctx, result->candidates, result->candidate_capacity,
               result->candidate_count + 1);
    qs_candidate_report *held = result->candidates, *end = held + result->candidate_count;
    while (held < end && strcmp(held->counts.method, added.counts.method) != 0) held++;
    if (held == end) {
        result->candidates[result->candidate_count++] = added;
        return;
    }
    double time_ms = held->counts.time_ms + added.counts.time_ms;
    if (qs_cost_less(solutions->config->cost, added.cost, held->cost)) *held = added;
    held->counts.time_ms = time_ms;
}

void qs_solutions_warn_starved(qs_solutions *solutions, const char *method)
{
    qs_result_warn(solutions->ctx, solutions->result,
                   qs_format(solutions->ctx,
                             "method %s ran out of memory; more memory may give a better result",
                             method));
}

static uint64_t count_spreading(const qs_solutions *solutions, const qs_solution *solution)
{
    const qs_config *config = solutions->config;
    if (config->options->preserve_gates != QS_ON) return 0;
    qs_context *scratch = qs_scope(solution->ctx);
    qs_circuit *input = qs_circuit_of_segments(scratch, solutions->segments);
    uint64_t count = qs_count_spreading(scratch, input, solution->circuit, config->circuit_qubits,
                                        solution->final);
    qs_context_free(scratch);
    return count;
}

void qs_solutions_offer(qs_solutions *solutions, qs_solution solution)
{
    solution.circuit = qs_finish_gates(solution.ctx, solutions->config, solution.circuit);
    qs_cost cost = qs_finished_cost(solution.ctx, solutions->config, solution.circuit);
    qseam_candidate counts = {solution.method, cost.nonlocal, cost.nonlocal, (int64_t)cost.local,
                              solution.time_ms};
    solution.cost = cost;
    solution.spreading = count_spreading(solutions, &solution);
    report(solutions, (qs_candidate_report){counts, cost});
    keep_if_better(solutions, solution);
}

void qs_solutions_offer_placed(qs_solutions *solutions, qs_placed *placed)
{
    qs_result *result = solutions->result;
    double start = qs_now_ms();
    qs_stage(placed->ctx, "emit", 0.75, 0.85);
    qs_placed_select(placed);
    result->timing_ms.emit += qs_now_ms() - start;
    result->truncated |= placed->truncated;
    qs_candidate_report total;
    for (size_t i = 0; solutions->config->method_at(i); i++)
        if (qs_placed_report(placed, i, &total)) report(solutions, total);
    for (size_t s = 0; s < placed->segments->count; s++) {
        const char *starved = placed->portfolios[s]->starved;
        if (!starved) continue;
        qs_solutions_warn_starved(solutions, starved);
        break;
    }
    keep_if_better(solutions,
                   (qs_solution){placed->ctx, placed->method, placed->circuit, placed->initial,
                                 placed->final, placed, .cost = placed->cost});
}
