#include "placement/assign.h"
#include "placement/cut.h"
#include "tests/unit/support/generate.h"
#include "tests/unit/support/harness.h"

enum { MOST_PARTITIONS = 16, MOST_SIZE = 3, EXCHANGES = 60 };

static int64_t plain_cost(const qs_network *network, const qs_interactions *model,
                          const uint32_t *partition_of)
{
    uint64_t total = 0;
    for (const qs_hyperedge *edge = model->edges; edge < model->edges + model->edge_count; edge++) {
        const uint32_t *pins = model->pins + edge->first;
        bool touches[MOST_PARTITIONS] = {false};
        for (uint32_t i = 0; i < edge->size; i++) touches[partition_of[pins[i]]] = true;
        if (edge->magic) touches[network->partitions[partition_of[pins[0]]].factory] = true;
        uint32_t touched[MOST_PARTITIONS], count = 0;
        for (uint32_t p = 0; p < network->partition_count; p++)
            if (touches[p]) touched[count++] = p;
        total += edge->weight * qs_network_span(network, touched, count);
    }
    return (int64_t)total;
}

/* Returns how many qubits partition p has. */
static uint32_t list_members(const qs_network *network, const uint32_t *partition_of, uint32_t p,
                             uint32_t *members)
{
    uint32_t count = 0;
    for (uint32_t q = 0; q < network->qubits; q++)
        if (partition_of[q] == p) members[count++] = q;
    return count;
}

CONTEXT_TEST(changes_match_the_cost_counted_afresh)
{
    qs_random random = qs_random_seeded(2, (uint64_t)_i);
    const qs_network *network = qs_network_new(
        ctx, random_architecture(ctx, &random, MOST_PARTITIONS, MOST_SIZE, _i % 2), 0);
    uint32_t n = network->qubits;
    const qs_interactions *model = qs_interactions_new(
        ctx, random_circuit(ctx, &random, n, 4 * (size_t)n, WITH_CLIFFORDS | WITH_T),
        (qs_model)(_i % QS_MODEL_COUNT));
    uint32_t *partition_of = QS_NEW(ctx, uint32_t, n);
    qs_assignment_of(network, random_permutation(ctx, &random, n), partition_of);
    qs_cut *cut = qs_cut_new(ctx, network, model, partition_of);
    for (int turn = 0; turn < EXCHANGES; turn++) {
        uint32_t p = qs_random_below(&random, network->partition_count);
        uint32_t q = qs_random_below(&random, network->partition_count);
        uint32_t x[MOST_SIZE], y[MOST_SIZE];
        uint32_t in_p = list_members(network, partition_of, p, x);
        uint32_t in_q = list_members(network, partition_of, q, y);
        if (p == q || !in_p || !in_q) continue;
        qs_cut_move exchange = {{x, y}, in_p};
        if (in_p != in_q || turn % 3)
            exchange = (qs_cut_move){{x + turn % in_p, y + turn % in_q}, 1};
        uint32_t *after = qs_copy(ctx, partition_of, n, sizeof *after);
        for (uint32_t i = 0; i < exchange.count; i++) {
            after[exchange.qubits[0][i]] = q;
            after[exchange.qubits[1][i]] = p;
        }
        uint64_t work = 0;
        ck_assert_int_eq(qs_cut_change(cut, exchange, &work),
                         plain_cost(network, model, after) -
                             plain_cost(network, model, partition_of));
        if (turn % 2) continue;
        qs_cut_accept(cut, exchange);
        ck_assert_mem_eq(partition_of, after, n * sizeof *after);
    }
}

/* Each qubit meets the next, so the best arrangement on a line keeps them in order. */
CONTEXT_TEST(groups_of_a_chain_are_arranged_along_a_line)
{
    qs_random random = qs_random_seeded(3, (uint64_t)_i);
    uint32_t n = 3 + (uint32_t)_i % 5;
    const qs_network *network = topology_network(ctx, QSEAM_LINE, 1, n, 1);
    uint32_t *pins = QS_NEW(ctx, uint32_t, n);
    qs_hyperedge *edges = QS_NEW(ctx, qs_hyperedge, n);
    for (uint32_t q = 0; q < n; q++) edges[q] = (qs_hyperedge){pins[q] = q, 2, 1, false};
    qs_interactions model = {.qubits = n, .edge_count = n - 1, .edges = edges, .pins = pins};
    uint32_t *partition_of = random_permutation(ctx, &random, n);
    qs_arrange_groups(ctx, network, &model, &random, 1000000, partition_of);
    ck_assert_int_eq(plain_cost(network, &model, partition_of), n - 1);
}

Suite *suite(void)
{
    Suite *s = suite_create("cut");
    TCase *tests = new_case(s, "cut");
    tcase_add_loop_test(tests, changes_match_the_cost_counted_afresh, 0, 48);
    tcase_add_loop_test(tests, groups_of_a_chain_are_arranged_along_a_line, 0, 15);
    return s;
}
