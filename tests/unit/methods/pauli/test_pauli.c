#include "tests/unit/methods/rewrite/cases.h"

static qs_plan *synthesize(qs_job *job, const qs_problem *problem)
{
    qs_plan *plan = qs_pauli_methods[0].run(job, problem, 0);
    assert_realizes(job, problem->form, plan);
    return plan;
}

/* The gates before the last event. */
static size_t gates_for_events(const qs_plan *plan, const qs_form *form)
{
    size_t end = plan->length;
    while (end && plan->steps[end - 1].kind != QS_STEP_EVENT) end--;
    return end - form->event_count;
}

JOB_TEST(every_kind_of_event_runs_on_any_architecture)
{
    for (unsigned round = 0; round < 160; round++) {
        qs_problem problem = random_problem(job, round, 80);
        size_t k = problem.network->partition_count;
        ck_assert_uint_le(gates_for_events(synthesize(job, &problem), problem.form),
                          2 * (k - 1) * problem.form->axes->rows);
    }
}

/* With more events than the window holds. */
JOB_TEST(the_bound_of_the_paper_holds)
{
    qs_random random = qs_random_seeded(9, (uint64_t)_i);
    qs_network *network = topology_network(job, (qseam_topology)_i, 2, 3, 2);
    unsigned contents = WITH_CLIFFORDS | WITH_T | (_i % 2 ? WITH_DYNAMIC : 0);
    qs_problem problem = problem_of(job, network, random_circuit(job, &random, 12, 2800, contents));
    ck_assert_uint_gt(problem.form->event_count, 512);
    ck_assert_uint_le(synthesize(job, &problem)->nonlocal, 2 * 5 * (problem.form->axes->rows + 12));
}

JOB_TEST(the_cheapest_ready_rotation_goes_first)
{
    qs_network *network = topology_network(job, QSEAM_LINE, 1, 4, 2);
    qs_problem problem = problem_of(job, network, circuit_of(job, 8, "cx06 t6 cx13 t3 t5"));
    qs_plan *plan = synthesize(job, &problem);
    ck_assert_uint_eq(plan->steps[0].event, 2);
    ck_assert_uint_eq(plan->steps[2].event, 1);
    ck_assert_uint_eq(gates_for_events(plan, problem.form), 1 + 5);
}

Suite *suite(void)
{
    Suite *s = suite_create("pauli");
    TCase *c = new_case(s, "all");
    tcase_add_test(c, every_kind_of_event_runs_on_any_architecture);
    tcase_add_loop_test(c, the_bound_of_the_paper_holds, QSEAM_LINE, QSEAM_BICYCLE + 1);
    tcase_add_test(c, the_cheapest_ready_rotation_goes_first);
    return s;
}
