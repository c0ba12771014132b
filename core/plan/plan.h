/* The paper's distributed circuit, up to signs: what every method returns.
 *
 * A plan is a list of steps on local Paulis. Push a Pauli circuit's axes and its Clifford's rows
 * through the steps in order; C(A,B) maps P to P + w(A,P) B + w(B,P) A. The plan realizes the Pauli
 * circuit when each Pauli operation comes up once, in an order that the Pauli circuit allows, with
 * its axis local as the step says, and rows 2q and 2q + 1 end local on the partition where qubit q
 * must end.
 *
 * Signs and the final local Clifford follow from that, so emit works them out and no method or pass
 * has to. With link qubits, "local" means up to the stabilizers, which start as Z on each link
 * qubit and must all end local, as many on each partition as it has link qubits.
 *
 * Assumptions ask for less. Z on each qubit that starts in zero is a stabilizer too, and a product
 * of those stays one until an axis that anticommutes with it runs. An axis need be
 * local only up to those that stay. Where only some qubits are observed, every final row but their
 * Z rows may end anywhere. */
#ifndef QS_PLAN_H
#define QS_PLAN_H

#include "machine/network.h"
#include "plan/pauli_circuit.h"

typedef enum qs_step_kind {
    QS_STEP_CNOT,     /* C(A on p, B on q), neither the identity: one non-local gate */
    QS_STEP_PAULI_OP, /* on p, along A; a reset has its second axis in B; a Pauli has p = QS_NONE */
    QS_STEP_TURN,     /* a quarter turn about A on p: a free change of the basis of later steps */
    /* A and B are each Z on one link qubit, of p and of q, and are stabilizers. Applies h to the
     * first and cx from it to the second: one Bell pair. */
    QS_STEP_EPR,
    /* Measures A on p and corrects the outcome. A anticommutes with some stabilizer g; whatever
     * else anticommutes with A is multiplied by g, and A replaces g. */
    QS_STEP_DISENTANGLE
} qs_step_kind;

typedef struct qs_step {
    qs_step_kind kind;
    uint32_t p, q;     /* q is p for a step on one partition */
    uint32_t pauli_op; /* its index in the Pauli circuit */
} qs_step;

typedef struct qs_plan {
    qs_context *ctx; /* where it grows */
    const qs_network *network;
    qs_step *steps;
    qs_word *paulis;
    size_t length, capacity, pauli_capacity;
    uint64_t nonlocal; /* generalized CNOTs and Bell pairs */
    uint64_t cost;     /* the same, each times its link's weight, or its path's if unlinked */
    /* NULL, or a permutation: qubit q ends on destination[q]. Only for free placement. */
    const uint32_t *destination;
    /* NULL, or the rows to bring home in place of the Pauli circuit's: those of a Clifford that
     * makes the same state, up to a Pauli, from the qubits that start in zero. */
    const qs_gf2 *final_rows;
    bool is_elimination; /* each gate clears a part of a row, or makes way for one that does */
    const char *method;  /* NULL, or the method that ran in place of the one that was asked for */
    /* NULL, or another plan from the same attempt, which may do better once local gates count. */
    const struct qs_plan *alternative;
} qs_plan;

/* What one gate adds to a plan's cost. */
static inline uint32_t qs_gate_cost(const qs_network *network, uint32_t p, uint32_t q)
{
    uint32_t weight = network->graph->uniform ? QS_NONE : qs_graph_weight(network->graph, p, q);
    return weight == QS_NONE ? qs_network_distance(network, p, q) : weight;
}

qs_plan *qs_plan_new(qs_context *ctx, const qs_network *network);
/* No steps, but the network of `model` and copies of its destination and final rows. */
qs_plan *qs_plan_like(qs_context *ctx, const qs_plan *model);
/* The same with its steps, but not its alternative. */
qs_plan *qs_plan_copy(qs_context *ctx, const qs_plan *from);
/* Frees the costlier of two plans, `challenger` in a tie, and returns the other. Accepts NULL. */
qs_plan *qs_cheaper_plan(qs_plan *holder, qs_plan *challenger);
/* Frees a plan, but not its `destination`, before its context ends. Accepts NULL. */
void qs_plan_free(qs_plan *plan);

/* Valid until the plan grows. */
static inline qs_word *qs_plan_a(const qs_plan *plan, size_t step)
{
    return plan->paulis + 2 * step * plan->network->words;
}

static inline qs_word *qs_plan_b(const qs_plan *plan, size_t step)
{
    return qs_plan_a(plan, step) + plan->network->words;
}

/* Copies a and b, which are NULL for the identity and do not point into this plan. */
void qs_plan_push(qs_plan *plan, qs_step step, const qs_word *a, const qs_word *b);

static inline void qs_plan_cnot(qs_plan *plan, uint32_t p, const qs_word *a, uint32_t q,
                                const qs_word *b)
{
    qs_plan_push(plan, (qs_step){QS_STEP_CNOT, p, q, 0}, a, b);
}

/* Appends the steps of `from`, whose network may have fewer words, and takes its destination
 * and a copy of its final rows. */
void qs_plan_extend(qs_plan *plan, const qs_plan *from);

/* A lowered circuit with its local Cliffords pushed to the end, in one forward pass.
 * It may join unlinked partitions and rotate where that is barred. */
qs_plan *qs_plan_of_circuit(qs_context *ctx, const qs_network *network, const qs_circuit *c);

/* The same plan with its turns pushed to the end. `partners`, unless NULL, gets a plan of as many
 * steps, whose Paulis for a pair or a disentangling are what has become of the single letters that
 * anticommuted with its own: X on the link qubit. */
qs_plan *qs_plan_without_turns(qs_context *ctx, const qs_plan *plan, qs_plan **partners);

#endif
