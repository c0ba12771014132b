#include "methods/rewrite/rewrite.h"
#include "tests/unit/support/generate.h"
#include "tests/unit/support/harness.h"
#include "tests/unit/support/replay.h"

JOB_TEST(routed_and_folded_plans_realize_their_form)
{
    qs_random random = qs_random_seeded(1, (uint64_t)_i);
    for (unsigned round = 0; round < 100; round++) {
        qs_network *network =
            qs_network_new(job, random_architecture(job, &random, 7, round % 20 ? 3 : 40, true), 0);
        const qs_circuit *c =
            qs_lower_conditions(job, random_circuit(job, &random, network->qubits, 80, round % 16));
        qs_form *form = qs_form_new(job, c);
        qs_plan *routed = qs_route_plan(job, form, qs_plan_of_circuit(job, network, c));
        assert_realizes(job, form, routed);
        assert_realizes(job, form, qs_fold_cnots(job, form, routed));
        qs_fold_phases(job, c);
    }
}

Suite *suite(void)
{
    Suite *s = suite_create("fold_cnots");
    TCase *c = new_case(s, "all");
    tcase_add_loop_test(c, routed_and_folded_plans_realize_their_form, 0, 8);
    return s;
}
