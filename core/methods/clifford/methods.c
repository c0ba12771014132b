/* The Clifford methods as the driver sees them. */
#include "methods/clifford/peel.h"

static qs_clifford_task task_of(const qs_problem *problem)
{
    return (qs_clifford_task){.network = problem->network,
                              .rows = problem->form->clifford->rows,
                              .effort = problem->effort,
                              .seed = problem->options->seed,
                              .free_destination = problem->free_destination,
                              .ceiling = problem->ceiling};
}

static const char *needs_clifford(const qs_problem *problem)
{
    if (!problem->form->event_count) return NULL;
    return "a Clifford circuit, with no rotation, reset, condition or mid-circuit measurement";
}

static const char *needs_linear(const qs_problem *problem)
{
    if (!problem->form->event_count && qs_rows_are_linear(problem->form->clifford->rows))
        return NULL;
    return "a CNOT circuit";
}

static qs_plan *run_distrowcol(qs_job *job, const qs_problem *problem, unsigned attempt)
{
    (void)attempt;
    qs_clifford_task task = task_of(problem);
    return qs_distrowcol(job, &task);
}

static qs_plan *run_blockrowcol(qs_job *job, const qs_problem *problem, unsigned attempt)
{
    (void)attempt;
    qs_clifford_task task = task_of(problem);
    return qs_blockrowcol(job, &task);
}

static unsigned distrowcol_attempts(const qs_problem *problem)
{
    return problem->effort > 0 || needs_linear(problem);
}

qs_plan *qs_clifford_best(qs_job *job, const qs_clifford_task *task)
{
    return qs_rows_are_linear(task->rows) ? qs_blockrowcol(job, task) : qs_distrowcol(job, task);
}

const qs_method qs_clifford_methods[] = {
    {"blockrowcol", needs_linear, NULL, run_blockrowcol, true},
    {"distrowcol", needs_clifford, distrowcol_attempts, run_distrowcol, true},
    {0}};
