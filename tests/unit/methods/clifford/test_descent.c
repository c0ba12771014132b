#include "methods/clifford/descent.h"
#include "methods/clifford/destination.h"
#include "methods/clifford/tokensort.h"
#include "tests/unit/methods/clifford/cases.h"

#define SOME_WORK 20000000U

JOB_TEST(realizes_any_clifford_on_any_network)
{
    clifford_case c = any_case(job, _i, 6, _i % 20 ? 4 : 32, _i % 2);
    const qs_plan *plan = qs_rank_descent(job, &c.task, SOME_WORK / 20);
    assert_realizes(job, c.form, plan);
    if (_i % 2) assert_zx_type(plan);
}

JOB_TEST(finds_a_shallow_circuit_again_from_its_matrix)
{
    qs_random random = qs_random_seeded((uint64_t)_i, 0);
    const qs_network *network = topology_network(job, QSEAM_COMPLETE, 1, 9, 4);
    qs_circuit *circuit = random_circuit(job, &random, network->qubits, 40, 0);
    clifford_case c = case_of(job, network, circuit);
    ck_assert(qs_descent_suits(network, c.task.rows, SOME_WORK));
    uint64_t found = qs_rank_descent(job, &c.task, SOME_WORK)->nonlocal;
    ck_assert_uint_le(found, qs_plan_of_circuit(job, network, circuit)->nonlocal + 2);
    ck_assert_uint_lt(found, qs_tokensort(job, &c.task, 0)->nonlocal);
}

JOB_TEST(a_permutation_costs_nothing_when_qubits_may_end_anywhere)
{
    qs_random random = qs_random_seeded((uint64_t)_i, 0);
    const qs_network *network = equal_network(job, _i, &random);
    qs_gf2 *rows = qs_seat_rows(job, qs_gf2_identity(job, 2 * (size_t)network->qubits),
                                random_permutation(job, &random, network->qubits));
    qs_clifford_task task = {network, rows, .free_destination = true, .ceiling = QS_NO_CEILING};
    ck_assert_uint_eq(qs_clifford_best(job, &task)->nonlocal, 0);
}

JOB_TEST(a_free_destination_is_realized_and_never_dearer)
{
    clifford_case c = any_case(job, _i, 6, 4, _i % 2);
    uint64_t staying = qs_clifford_best(job, &c.task)->cost;
    c.task.free_destination = true;
    const qs_plan *plan = qs_clifford_best(job, &c.task);
    assert_realizes(job, c.form, plan);
    ck_assert_uint_le(plan->cost, staying);
}

Suite *suite(void)
{
    Suite *s = suite_create("descent");
    TCase *c = new_case(s, "descent");
    tcase_add_loop_test(c, realizes_any_clifford_on_any_network, 0, 80);
    tcase_add_loop_test(c, finds_a_shallow_circuit_again_from_its_matrix, 0, 4);
    tcase_add_loop_test(c, a_permutation_costs_nothing_when_qubits_may_end_anywhere, 0, 30);
    tcase_add_loop_test(c, a_free_destination_is_realized_and_never_dearer, 0, 60);
    return s;
}
