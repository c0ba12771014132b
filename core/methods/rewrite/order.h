/* Which steps of a plan must keep their order: the commutation DAG, without storing its edges. */
#ifndef QS_ORDER_H
#define QS_ORDER_H

#include "model/plan.h"

/* What one gate adds to a plan's cost. */
static inline uint32_t qs_gate_cost(const qs_network *network, uint32_t p, uint32_t q)
{
    uint32_t weight = network->graph->uniform ? QS_NONE : qs_graph_weight(network->graph, p, q);
    return weight == QS_NONE ? qs_network_distance(network, p, q) : weight;
}

/* How many of its Paulis hold a step in place. Turns are not counted: fold them away first. */
static inline uint32_t qs_step_paulis(const qs_form *form, const qs_step *step)
{
    if (step->kind == QS_STEP_CNOT) return 2;
    if (step->kind != QS_STEP_EVENT || step->p == QS_NONE) return 0;
    return qs_event_axes(&form->events[step->event]);
}

/* Whether a Pauli of one step anticommutes with a Pauli of the other. */
bool qs_steps_conflict(const qs_form *form, const qs_plan *plan, size_t i, size_t j);

/* A growing set of steps, kept as the span of their Paulis on each partition, so that testing a
 * step against all of them takes bounded time. */
typedef struct qs_cone qs_cone;

qs_cone *qs_cone_new(qs_job *job, const qs_form *form, const qs_network *network);
void qs_cone_clear(qs_cone *cone);
void qs_cone_add(qs_cone *cone, const qs_plan *plan, size_t step);
/* Whether the step cannot change places with some step of the set. */
bool qs_cone_meets(const qs_cone *cone, const qs_plan *plan, size_t step);

#endif
