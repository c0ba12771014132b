#include "plan/order.h"

typedef struct pauli_span {
    qs_word *rows;    /* each is clear at the pivots of those before it */
    uint32_t *pivots; /* by row */
    size_t rank, row_capacity, pivot_capacity;
} pauli_span;

struct qs_cone {
    qs_context *ctx;
    const qs_pauli_circuit *pbc;
    size_t words;
    pauli_span *spans;
    uint32_t *touched, touched_count;
    bool any_pauli_op, classical, conditioned_pauli;
};

static uint32_t side_partition(const qs_step *step, uint32_t side)
{
    return side ? step->q : step->p;
}

bool qs_steps_conflict(const qs_pauli_circuit *pbc, const qs_plan *plan, size_t i, size_t j)
{
    size_t words = plan->network->words;
    const qs_step *s = &plan->steps[i], *t = &plan->steps[j];
    if (s->kind == QS_STEP_PAULI_OP && t->kind == QS_STEP_PAULI_OP &&
        qs_pauli_ops_keep_order(&pbc->pauli_ops[s->pauli_op], &pbc->pauli_ops[t->pauli_op]))
        return true;
    for (uint32_t a = qs_step_paulis(pbc, s); a-- > 0;)
        for (uint32_t b = qs_step_paulis(pbc, t); b-- > 0;)
            if (side_partition(s, a) == side_partition(t, b) &&
                qs_anticommute(qs_plan_a(plan, i) + a * words, qs_plan_a(plan, j) + b * words,
                               words))
                return true;
    return false;
}

qs_cone *qs_cone_new(qs_context *ctx, const qs_pauli_circuit *pbc, const qs_network *network)
{
    qs_cone *cone = QS_NEW(ctx, qs_cone, 1);
    *cone = (qs_cone){.ctx = ctx,
                      .pbc = pbc,
                      .words = network->words,
                      .spans = QS_NEW(ctx, pauli_span, network->partition_count),
                      .touched = QS_NEW(ctx, uint32_t, network->partition_count)};
    return cone;
}

void qs_cone_clear(qs_cone *cone)
{
    while (cone->touched_count) cone->spans[cone->touched[--cone->touched_count]].rank = 0;
    cone->any_pauli_op = cone->classical = cone->conditioned_pauli = false;
}

/* Half of the rows are added, at random, so masks take the place of branches. */
static qs_word reduce_word(const pauli_span *s, qs_word pauli)
{
    for (size_t row = 0; row < s->rank; row++)
        pauli ^= s->rows[row] & -(pauli >> s->pivots[row] & 1);
    return pauli;
}

static void extend_span(qs_cone *cone, uint32_t p, const qs_word *pauli)
{
    size_t words = cone->words;
    pauli_span *s = &cone->spans[p];
    qs_word reduced = words == 1 ? reduce_word(s, *pauli) : 0;
    if (words == 1 && !reduced) return;
    QS_RESERVE(cone->ctx, s->rows, s->row_capacity, (s->rank + 1) * words);
    QS_RESERVE(cone->ctx, s->pivots, s->pivot_capacity, s->rank + 1);
    qs_word *rest = s->rows + s->rank * words;
    qs_bits_copy(rest, words == 1 ? &reduced : pauli, words);
    for (size_t row = 0; words > 1 && row < s->rank; row++)
        if (qs_bit(rest, s->pivots[row])) qs_bits_xor(rest, s->rows + row * words, words);
    if (words > 1) qs_poll(cone->ctx, 2 * s->rank * words);
    s->pivots[s->rank] = qs_bits_next(rest, words, 0);
    if (s->pivots[s->rank] != QS_NONE && !s->rank++) cone->touched[cone->touched_count++] = p;
}

void qs_cone_add(qs_cone *cone, const qs_plan *plan, size_t step)
{
    const qs_step *s = &plan->steps[step];
    for (uint32_t side = qs_step_paulis(cone->pbc, s); side-- > 0;)
        extend_span(cone, side_partition(s, side), qs_plan_a(plan, step) + side * cone->words);
    if (s->kind != QS_STEP_PAULI_OP) return;
    cone->any_pauli_op = true;
    cone->classical |= cone->pbc->pauli_ops[s->pauli_op].classical;
    cone->conditioned_pauli |= s->p == QS_NONE;
}

size_t qs_cone_rank(const qs_cone *cone)
{
    size_t rank = 0;
    for (uint32_t i = 0; i < cone->touched_count; i++) rank += cone->spans[cone->touched[i]].rank;
    return rank;
}

static inline bool meets_span(const pauli_span *s, const qs_word *pauli, size_t words)
{
    for (size_t row = 0; row < s->rank; row++)
        if (qs_anticommute(s->rows + row * words, pauli, words)) return true;
    return false;
}

bool qs_cone_meets(const qs_cone *cone, const qs_plan *plan, size_t step)
{
    size_t words = cone->words;
    const qs_step *s = &plan->steps[step];
    if (s->kind == QS_STEP_PAULI_OP &&
        (cone->conditioned_pauli || (s->p == QS_NONE && cone->any_pauli_op) ||
         (cone->classical && cone->pbc->pauli_ops[s->pauli_op].classical)))
        return true;
    for (uint32_t side = qs_step_paulis(cone->pbc, s); side-- > 0;) {
        const pauli_span *used = &cone->spans[side_partition(s, side)];
        const qs_word *pauli = qs_plan_a(plan, step) + side * words;
        if (words == 1 ? meets_span(used, pauli, 1) : meets_span(used, pauli, words)) return true;
    }
    return false;
}
