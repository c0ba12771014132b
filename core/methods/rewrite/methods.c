/* The rewriting methods as the driver sees them. */
#include "methods/rewrite/detect.h"
#include "methods/rewrite/resynthesize.h"

static const char *needs_hidden_cnots(const qs_problem *problem)
{
    bool may_hide = problem->options->cnot_detection && !problem->form->event_count &&
                    !qs_rows_are_linear(problem->form->clifford->rows);
    return may_hide ? NULL : "a CNOT circuit";
}

/* Local Cliffords are no part of a plan, so one for the input's gates is one for the circuit. */
static qs_plan *run_blockrowcol(qs_job *job, const qs_problem *problem, unsigned attempt)
{
    (void)attempt;
    const qs_frame *basis = qs_find_zx_basis(job, problem->input);
    qs_clifford_task task = {
        .effort = problem->effort, .seed = problem->options->seed, .ceiling = problem->ceiling};
    return basis ? qs_resynthesize(job, problem->input, basis, qs_blockrowcol, task) : NULL;
}

const qs_method qs_rewrite_methods[] = {{.name = "blockrowcol",
                                         .needs = needs_hidden_cnots,
                                         .run = run_blockrowcol,
                                         .fast = true,
                                         .reads_input = true},
                                        {0}};
