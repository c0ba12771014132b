#include "verify/miter/clifford_prefix.h"

#include "circuit/conjugate_groups.h"

/* With fewer qubits a row is a few words, and one gate at a time is as quick. */
enum { LEAST_QUBITS = 96, LEAST_GATES_PER_QUBIT = 16 };

static bool is_worth_it(const qs_instance *s, const qs_circuit *c, size_t prefix)
{
    size_t gates = qs_head_length(c) + prefix;
    return gates >= c->length - prefix &&
           (c == s->a || gates >= LEAST_GATES_PER_QUBIT * (size_t)s->qubits);
}

static qs_gate_run placed_gates(qs_context *ctx, const qs_instance *s, size_t count)
{
    uint32_t fixed = 0;
    while (fixed < s->placed && s->initial[fixed] == fixed) fixed++;
    if (fixed == s->placed) return (qs_gate_run){s->a->ops, count};
    qs_op *ops = qs_copy(ctx, s->a->ops, count, sizeof *ops);
    for (qs_op *op = ops; op < ops + count; op++)
        for (int i = 0; i <= qs_gate_is_pair(op->gate); i++)
            op->qubits[i] = s->initial[op->qubits[i]];
    return (qs_gate_run){ops, count};
}

/* Whether rows 2q and 2q + 1 are X and Z on the qubit moves[q]. */
static bool read_permutation(const qs_tableau *t, uint32_t *moves)
{
    for (size_t r = 0; r < t->rows->rows; r++) {
        const qs_word *row = qs_gf2_row(t->rows, r);
        uint32_t bit = qs_bits_next(row, t->rows->words, 0);
        if (r % 2 == 0) moves[r / 2] = bit / 2;
        if (t->phases[r] || bit != 2 * moves[r / 2] + r % 2 ||
            qs_bits_next(row, t->rows->words, (size_t)bit + 1) != QS_NONE)
            return false;
    }
    return true;
}

qs_clifford_prefixes qs_cancel_clifford_prefixes(qs_context *ctx, const qs_instance *s)
{
    qs_clifford_prefixes none = {0}, found = {0};
    /* A Bell pair that is spelled in gates must be seen where it stands. */
    if (s->qubits < LEAST_QUBITS || s->qubits > s->placed || s->exact_device) return none;
    found.in_a = qs_count_leading_cliffords(ctx, s->a);
    if (!is_worth_it(s, s->a, found.in_a)) return none;
    found.in_b = qs_count_leading_cliffords(ctx, s->b);
    if (!is_worth_it(s, s->b, found.in_b)) return none;

    uint32_t *moves = QS_NEW(ctx, uint32_t, s->qubits);
    qs_context *scope = qs_scope(ctx);
    qs_tableau *t =
        qs_tableau_of_gates(scope, s->qubits, placed_gates(scope, s, found.in_a), s->threads);
    qs_gate_reader gates = qs_open_gates(scope, s->b->head, (qs_gate_run){s->b->ops, found.in_b});
    qs_conjugate_in_groups(scope, t, &gates, s->owners, s->threads);
    found.moves = moves;
    bool cancels = read_permutation(t, moves);
    qs_context_free(scope);
    return cancels ? found : none;
}
