#include "emit/row_scan.h"
#include "tests/unit/support/harness.h"

CONTEXT_TEST(scans_find_the_rows_that_act_on_the_qubits)
{
    qs_random random = qs_random_seeded(1, (uint64_t)_i);
    for (uint32_t count = 1; count <= QS_ROWS_IN_A_SCAN; count++) {
        qs_mask_pauli *rows = QS_NEW(ctx, qs_mask_pauli, count);
        uint32_t a = qs_random_below(&random, 64), b = qs_random_below(&random, 64);
        qs_word qubits = (qs_word)1 << a | (qs_word)1 << b, expected = 0;
        for (uint32_t r = 0; r < count; r++) {
            qs_word support = qs_random_next(&random);
            rows[r].x = support & qs_random_next(&random);
            rows[r].z = support & qs_random_next(&random);
            if (rows[r].x & qubits || rows[r].z & qubits) expected |= (qs_word)1 << r;
        }
        ck_assert_uint_eq(qs_scan_rows_portably(rows, count, qubits), expected);
        ck_assert_uint_eq(qs_fastest_row_scan()(rows, count, qubits), expected);
    }
}

Suite *suite(void)
{
    Suite *s = suite_create("row_scan");
    tcase_add_loop_test(new_case(s, "row_scan"), scans_find_the_rows_that_act_on_the_qubits, 0, 8);
    return s;
}
