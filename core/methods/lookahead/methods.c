#include "methods/lookahead/search.h"

static qs_plan *run(qs_job *job, const qs_problem *problem, bool shares)
{
    qs_tuning tuning = {shares, 256, problem->effort ? 4 : 1, 32, 6, 8, 70, 3000, true};
    qs_search_task task = {problem, tuning, problem->effort, problem->ceiling};
    return qs_search(job, &task).plan;
}

static qs_plan *run_gates(qs_job *job, const qs_problem *problem, unsigned attempt)
{
    (void)attempt;
    return run(job, problem, false);
}

static qs_plan *run_shares(qs_job *job, const qs_problem *problem, unsigned attempt)
{
    (void)attempt;
    return run(job, problem, true);
}

static const char *needs_links(const qs_problem *problem)
{
    return problem->linked ? NULL : "the target bell_pairs";
}

static unsigned attempts(const qs_problem *problem)
{
    return problem->form->event_count < 20000 && problem->network->qubits < 200;
}

const qs_method qs_lookahead_methods[] = {
    {"lookahead", NULL, attempts, run_gates, false},
    {"share", needs_links, attempts, run_shares, false},
    {0},
};
