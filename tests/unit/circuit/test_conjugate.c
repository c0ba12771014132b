#include "circuit/conjugate_groups.h"
#include "tests/unit/support/generate.h"
#include "tests/unit/support/harness.h"

static void assert_equal(const qs_tableau *a, const qs_tableau *b)
{
    ck_assert(qs_gf2_equal(a->rows, b->rows));
    ck_assert_mem_eq(a->phases, b->phases, a->rows->rows);
}

/* The later gates keep to ever fewer qubits, so rows finish early. */
static qs_circuit *narrowing_circuit(qs_context *ctx, qs_random *random, uint32_t qubits)
{
    qs_circuit *c = qs_circuit_new(ctx, qubits, 0);
    for (uint32_t width = qubits; width > 0; width /= 2)
        qs_circuit_extend(c, random_circuit(ctx, random, width, 24 * (size_t)width, WITH_CLIFFORDS),
                          NULL);
    return c;
}

CONTEXT_TEST(a_run_acts_as_its_gates_do_one_by_one)
{
    static const uint32_t sizes[] = {1, 2, 32, 33, 256, 257, 700, 2400};
    qs_random random = qs_random_seeded(1, _i);
    uint32_t qubits = sizes[_i];
    const qs_circuit *c = narrowing_circuit(ctx, &random, qubits);
    qs_tableau *expected = qs_tableau_new(ctx, qubits);
    for (const qs_op *op = c->ops; op < c->ops + c->length; op++)
        qs_tableau_append(expected, op->gate, op->qubits[0], op->qubits[1]);
    qs_gate_run run = {c->ops, c->length};
    qs_tableau *t = qs_tableau_of_gates(ctx, qubits, run, 2);
    assert_equal(t, expected);
    qs_conjugate_rows(ctx, t, run, false, 2);
    assert_equal(t, qs_tableau_new(ctx, qubits));
}

/* Bursts of gates within a group, each followed by a gate to any qubit. The later ones keep to the
 * first half of the qubits. */
static qs_circuit *bursts(qs_context *ctx, qs_random *random, uint32_t qubits, uint32_t size,
                          uint32_t count)
{
    qs_circuit *c = qs_circuit_new(ctx, qubits, 0);
    const qs_circuit *local = random_circuit(ctx, random, size, 4096, WITH_CLIFFORDS);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t width = i < count / 2 ? qubits : qubits / 2;
        uint32_t first = size * qs_random_below(random, width / size);
        for (int j = 0; j < 20; j++) {
            qs_op op = local->ops[qs_random_below(random, (uint32_t)local->length)];
            qs_circuit_gate(c, op.gate, first + op.qubits[0], first + op.qubits[1], 0);
        }
        uint32_t other = (first + 1 + qs_random_below(random, width - 1)) % width;
        qs_circuit_gate(c, i % 2 ? QSEAM_CX : QSEAM_CZ, first, other, 0);
    }
    return c;
}

CONTEXT_TEST(groups_change_nothing_but_the_time)
{
    static const uint32_t sizes[] = {3, 16, 32, 33}, counts[] = {70000, 2000, 2000, 2000};
    qs_random random = qs_random_seeded(2, _i);
    uint32_t qubits = 800, *labels = QS_NEW(ctx, uint32_t, qubits);
    for (uint32_t q = 0; q < qubits; q++) labels[q] = q / sizes[_i] % 2;
    const qs_circuit *start = random_circuit(ctx, &random, qubits, 3000, WITH_CLIFFORDS);
    const qs_circuit *c = bursts(ctx, &random, qubits, sizes[_i], counts[_i]);
    qs_tableau *t = qs_tableau_of_gates(ctx, qubits, (qs_gate_run){start->ops, start->length}, 1);
    qs_tableau *expected = qs_tableau_clone(ctx, t);
    qs_gate_run run = {c->ops, c->length};
    qs_conjugate_rows(ctx, expected, run, false, 1);
    qs_gate_reader gates = qs_open_circuit(ctx, c);
    qs_conjugate_in_groups(ctx, t, &gates, labels, 2);
    assert_equal(t, expected);
}

Suite *suite(void)
{
    Suite *s = suite_create("conjugate");
    tcase_add_loop_test(new_case(s, "conjugate"), a_run_acts_as_its_gates_do_one_by_one, 0, 8);
    tcase_add_loop_test(new_case(s, "groups"), groups_change_nothing_but_the_time, 0, 4);
    return s;
}
