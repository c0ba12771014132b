#include "methods/rewrite/rewrite.h"

qs_plan *qs_resynthesize_subcircuits(qs_job *job, const qs_problem *problem, const qs_plan *plan)
{
    return qs_fold_cnots(job, problem->form, plan);
}

const qs_method qs_rewrite_methods[] = {{0}};
