#include "circuit/stream.h"
#include "emit/cliques.h"
#include "emit/steps.h"
#include "tests/unit/support/generate.h"
#include "tests/unit/support/harness.h"

/* Steps with random Paulis between neighbours on a line. */
static qs_plan *random_plan(qs_context *ctx, qs_random *random, const qs_network *network,
                            size_t length)
{
    qs_plan *plan = qs_plan_new(ctx, network);
    uint32_t size = network->partitions->size;
    qs_word mask = size == 32 ? ~(qs_word)0 : ((qs_word)1 << 2 * size) - 1;
    while (plan->length < length) {
        qs_word a = qs_random_next(random) & mask, b = qs_random_next(random) & mask;
        uint32_t p = qs_random_below(random, network->partition_count - 1);
        uint32_t side = qs_random_below(random, 2);
        if (a && b) qs_plan_cnot(plan, p + side, &a, p + !side, &b);
    }
    return plan;
}

static void assert_same_gates(const qs_circuit *a, const qs_circuit *b)
{
    ck_assert_uint_eq(a->length, b->length);
    ck_assert(!memcmp(a->ops, b->ops, a->length * sizeof *a->ops));
}

CONTEXT_TEST(cliques_and_streams_give_the_gates_of_the_general_gathering)
{
    uint32_t size = 1 + (uint32_t)_i;
    qs_random random = qs_random_seeded(1, _i);
    const qs_network *network = topology_network(ctx, QSEAM_LINE, 1, 96 / size + 1, size);
    const qs_plan *plan = random_plan(ctx, &random, network, 5000);
    const qs_pauli_circuit *pbc =
        qs_pauli_circuit_new(ctx, qs_circuit_new(ctx, network->qubits, 0));
    qs_emitter *fast = qs_emitter_new(ctx, ctx, pbc, plan, (qs_emit_options){0});
    qs_emitter *general = qs_emitter_new(ctx, ctx, pbc, plan, (qs_emit_options){0});
    /* No half has a next one, so this changes no gate. */
    size_t halves = 2 * plan->length;
    general->next_halves = memset(QS_NEW(ctx, uint32_t, halves), 0xFF, halves * sizeof(uint32_t));
    qs_emit_steps(fast);
    qs_emit_steps(general);
    ck_assert(fast->has_plain_cliques && !general->has_plain_cliques);
    assert_same_gates(fast->out, general->out);
    for (uint32_t p = 0; p < network->partition_count; p++)
        ck_assert_uint_eq(fast->sites[p].local_gates, general->sites[p].local_gates);

    qs_circuit *streamed = qs_circuit_new(ctx, network->qubits, 0);
    streamed->head = qs_stream_steps(ctx, (qs_step_source){.pbc = pbc, .plan = plan});
    for (int turn = 0; turn < 2; turn++) {
        const uint32_t *map = random_permutation(ctx, &random, network->qubits);
        qs_circuit_relabel(streamed, map);
        qs_circuit_relabel(general->out, map);
        assert_same_gates(qs_circuit_held(ctx, streamed), general->out);
    }
}

Suite *suite(void)
{
    Suite *s = suite_create("stream");
    tcase_add_loop_test(new_case(s, "stream"),
                        cliques_and_streams_give_the_gates_of_the_general_gathering, 0, 32);
    return s;
}
