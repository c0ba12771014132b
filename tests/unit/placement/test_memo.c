#include "placement/assign.h"
#include "placement/memo.h"
#include "placement/search.h"
#include "tests/unit/support/generate.h"
#include "tests/unit/support/harness.h"

static const uint32_t *layout_found(qs_context *ctx, qs_config config, const qs_segments *segments,
                                    qs_assignment_memo *memo)
{
    config.assignments = memo;
    return qs_place(ctx, &config, segments)->initial;
}

/* One memo serves both efforts, and is also offered to another circuit, which must not use it. */
CONTEXT_TEST(a_memo_changes_no_placement)
{
    qs_random random = qs_random_seeded(1, _i);
    const qs_network *network = topology_network(ctx, QSEAM_LINE, 1, 4, 4);
    qs_options options;
    qs_options_init(&options);
    options.placement = QSEAM_PLACEMENT_AUTO;
    options.method = "route";
    qs_cost_model cost = qs_cost_model_of(network, &options);
    qs_config config = {.network = network,
                        .options = &options,
                        .cost = &cost,
                        .method_at = qs_method_at,
                        .circuit_qubits = network->qubits,
                        .threads = 2};
    qs_segments circuits[2];
    for (int i = 0; i < 2; i++)
        circuits[i] = qs_cut_at_barriers(ctx, random_circuit(ctx, &random, 16, 60, WITH_T));
    qs_assignment_memo *memo = qs_assignment_memo_new(ctx, network, circuits);
    for (unsigned turn = 0; turn < 8; turn++) {
        config.effort = turn % 2;
        const qs_segments *segments = &circuits[turn / 2 % 2];
        ck_assert_mem_eq(layout_found(ctx, config, segments, memo),
                         layout_found(ctx, config, segments, NULL), 16 * sizeof(uint32_t));
    }
    qs_assignment_key key = {network, circuits, qs_annealing_work(network), 1};
    ck_assert_ptr_nonnull(qs_recall_assignment(memo, key));
}

Suite *suite(void)
{
    Suite *s = suite_create("memo");
    tcase_add_loop_test(new_case(s, "memo"), a_memo_changes_no_placement, 0, SEARCHES(8));
    return s;
}
