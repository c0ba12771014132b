#include "portfolio/bound.h"

#include "methods/clifford/clifford.h"

static bool is_clifford(const qs_segments *segments)
{
    for (size_t s = 0; s < segments->count; s++)
        if (qs_has_pauli_ops(segments->list[s].gates)) return false;
    return true;
}

/* By qubit of the network: whether it starts in |0>. NULL if none does. */
static const bool *find_zeros(qs_context *ctx, const qs_config *config, const uint32_t *initial)
{
    qs_assumptions assume = config->options->assume;
    uint32_t qubits = config->network->qubits, first = qubits;
    if (assume.spare_zero || config->cost->network->exact) first = config->circuit_qubits;
    if (assume.initial_zero) first = 0;
    if (first == qubits) return NULL;
    bool *zero = QS_NEW(ctx, bool, qubits);
    for (uint32_t q = first; q < qubits; q++) zero[initial[q]] = true;
    return zero;
}

int64_t qs_solutions_lower_bound(qs_context *ctx, const qs_solutions *solutions)
{
    const qs_network *network = solutions->config->network;
    const qs_segments *segments = solutions->segments;
    const qs_solution *best = &solutions->best;
    if (solutions->config->options->assume.discard) return -1;
    bool moved = memcmp(best->initial, best->final, network->qubits * sizeof *best->final) != 0;
    const qs_portfolio *only =
        best->placed && segments->count == 1 ? *best->placed->portfolios : NULL;
    if (only && only->problem.pbc && !moved && !solutions->config->cost->network->exact)
        return only->lower_bound;
    if (!is_clifford(segments)) return -1;

    qs_context *scratch = qs_scope(ctx);
    qs_tableau *clifford = qs_tableau_new(scratch, network->qubits);
    for (size_t s = 0; s < segments->count; s++) {
        const qs_circuit *gates = segments->list[s].gates;
        for (const qs_op *op = gates->ops; op < gates->ops + gates->length; op++) {
            uint32_t second = op->qubits[qs_gate_is_pair(op->gate)];
            qs_tableau_append(clifford, op->gate, best->initial[op->qubits[0]],
                              best->initial[second]);
            qs_poll(scratch, clifford->rows->words);
        }
    }
    uint32_t *destination = QS_NEW(scratch, uint32_t, network->qubits);
    for (size_t q = 0; q < network->qubits; q++) destination[best->initial[q]] = best->final[q];
    const qs_gf2 *rows = qs_permute_rows(scratch, clifford->rows, destination);
    const bool *zero = find_zeros(scratch, solutions->config, best->initial);
    int64_t bound = (int64_t)qs_state_lower_bound(scratch, network, rows, zero);
    qs_context_free(scratch);
    return bound;
}
