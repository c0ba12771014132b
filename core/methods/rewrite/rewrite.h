/* Passes that improve a circuit or a plan, or make a plan fit. Plans here have no Bell pairs. Each
 * pass returns a new object, keeps a plan's destination, and takes time linear in the length. */
#ifndef QS_REWRITE_H
#define QS_REWRITE_H

#include "methods/method.h"

/* Merges rotations about one axis that can be brought together, to a fixed point. Other gates stay
 * where they are, so every method starts from the folded circuit. `c` is snapped and has no
 * barrier, epr or product; so is the result. Conditioned gates are left as they are. */
qs_circuit *qs_fold_phases(qs_job *job, const qs_circuit *c);

/* Merges generalized CNOTs that share a Pauli, to a fixed point. Leaves no turns. */
qs_plan *qs_fold_cnots(qs_job *job, const qs_form *form, const qs_plan *plan);

/* Bridges gates between unlinked partitions along cheapest paths, 4(d - 1) gates for d hops, and
 * takes rotations to a partition that allows them and back. `form` may be NULL without events. */
qs_plan *qs_route_plan(qs_job *job, const qs_form *form, const qs_plan *plan);

/* Resynthesizes the Clifford subcircuits of a plan that fits, keeping each only where it is
 * cheaper. */
qs_plan *qs_resynthesize_subcircuits(qs_job *job, const qs_problem *problem, const qs_plan *plan);

#endif
