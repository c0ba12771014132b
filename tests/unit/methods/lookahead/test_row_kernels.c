/* Every set of kernels that this processor can run, against the plain computation. Padding is
 * random, since it must not matter. */
#include "algebra/equations.h"
#include "methods/lookahead/row_kernels.h"
#include "tests/unit/support/harness.h"

/* Each bit is set one time in 2^halvings. */
static qs_word *random_words(qs_context *ctx, qs_random *random, size_t count, unsigned halvings)
{
    qs_word *words = QS_NEW(ctx, qs_word, count);
    for (size_t w = 0; w < count; w++) {
        words[w] = ~(qs_word)0;
        for (unsigned i = 0; i < halvings; i++) words[w] &= qs_random_next(random);
    }
    return words;
}

static qs_column_run random_run(qs_context *ctx, qs_random *random, size_t qubits)
{
    size_t words = 1 + qs_random_below(random, 18), stride = words + qs_random_below(random, 3);
    size_t length = (2 * qubits - 1) * stride + qs_padded(words);
    return (qs_column_run){random_words(ctx, random, length, 1 + qs_random_below(random, 6)),
                           stride, words, qs_pauli_words(qubits), NULL};
}

CONTEXT_TEST(match_and_unite)
{
    qs_random random = qs_random_seeded(1, (uint64_t)_i);
    size_t qubits = 1 + (size_t)_i * 3;
    qs_column_run run = random_run(ctx, &random, qubits);
    size_t padded = qs_padded(run.words), words = run.pauli_words;
    qs_word *pauli = QS_NEW(ctx, qs_word, words), *part = QS_NEW(ctx, qs_word, words);
    qs_word *among = random_words(ctx, &random, padded, 1);
    qs_columns_read(run, qubits, qs_bits_next(among, run.words, 0), pauli);
    const qs_row_kernels *kernels;
    for (size_t set = 0; (kernels = qs_row_kernels_available(set)); set++) {
        qs_word *anti = random_words(ctx, &random, padded, 1);
        qs_word *equal = random_words(ctx, &random, padded, 1);
        qs_word *any = random_words(ctx, &random, padded, 1);
        kernels->match(&run, qubits, pauli, among, anti, equal);
        kernels->unite(&run, 2 * qubits, any);
        size_t wrong = 0;
        for (size_t row = 0; row < 64 * run.words; row++) {
            qs_columns_read(run, qubits, row, part);
            wrong += qs_bit(anti, row) != qs_anticommute(part, pauli, words);
            wrong +=
                qs_bit(equal, row) != (qs_bit(among, row) && qs_bits_equal(part, pauli, words));
            wrong += qs_bit(any, row) != qs_bits_any(part, words);
        }
        ck_assert_msg(!wrong, "%s", kernels->name);
    }
}

CONTEXT_TEST(transpose)
{
    qs_random random = qs_random_seeded(2, (uint64_t)_i);
    size_t side = (size_t)8 << _i % 4, qubits = 1 + qs_random_below(&random, (uint32_t)side / 2);
    qs_column_run run = random_run(ctx, &random, qubits);
    size_t pitch = qs_padded(run.words);
    const qs_row_kernels *kernels;
    for (size_t set = 0; (kernels = qs_row_kernels_available(set)); set++) {
        qs_word *lines = random_words(ctx, &random, side * pitch, 1), part = 0;
        kernels->transpose(&run, 2 * qubits, side, lines);
        size_t wrong = 0;
        for (size_t row = 0; row < 64 * run.words; row++) {
            qs_columns_read(run, qubits, row, &part);
            wrong += qs_bits_field(lines + row % side * pitch, row - row % side, side) != part;
        }
        ck_assert_msg(!wrong, "%s", kernels->name);
    }
}

CONTEXT_TEST(solve)
{
    qs_random random = qs_random_seeded(3, (uint64_t)_i);
    uint32_t bits = 2 + 2 * (uint32_t)(_i % 31), most = 1 + qs_random_below(&random, 64);
    size_t count = qs_random_below(&random, 130), padded = qs_padded(count);
    qs_word *system = random_words(ctx, &random, padded, 1 + (unsigned)_i % 4), expected;
    qs_equations plain = qs_equations_new(ctx, 1, most);
    uint32_t independent[64], kept[64];
    for (size_t i = 0; i < count; i++) {
        uint32_t rank = plain.count;
        bool odd = qs_random_below(&random, 2);
        system[i] &= ((qs_word)1 << bits) - 1;
        qs_equations_add(&plain, &system[i], odd);
        if (plain.count > rank) independent[rank] = (uint32_t)i;
        system[i] |= odd ? QS_ODD : 0;
    }
    size_t rank = plain.count;
    qs_equations_solve(&plain, &expected);
    const qs_row_kernels *kernels;
    for (size_t set = 0; (kernels = qs_row_kernels_available(set)); set++) {
        qs_word answer, *spoiled = qs_copy(ctx, system, padded, sizeof *system);
        ck_assert_uint_eq(kernels->solve(spoiled, count, most, kept, &answer), rank);
        ck_assert_msg(answer == expected && !memcmp(kept, independent, rank * sizeof *kept), "%s",
                      kernels->name);
    }
}

CONTEXT_TEST(permute)
{
    qs_random random = qs_random_seeded(4, (uint64_t)_i);
    size_t words = 1 + (size_t)_i % 20;
    uint32_t rows = 64 * (uint32_t)words, count = qs_random_below(&random, rows + 1);
    uint32_t *ranked = QS_NEW(ctx, uint32_t, rows), *places = QS_NEW(ctx, uint32_t, rows);
    for (uint32_t i = 0; i < rows; i++) {
        uint32_t j = qs_random_below(&random, i + 1);
        ranked[i] = ranked[j];
        ranked[j] = i;
    }
    qs_word *members = random_words(ctx, &random, qs_padded(words), 1);
    qs_word *expected = QS_NEW(ctx, qs_word, words);
    for (uint32_t i = 0; i < rows; i++) {
        places[ranked[i]] = i;
        if (i >= count) qs_bit_set(members, ranked[i], false);
        qs_bit_set(expected, i, qs_bit(members, ranked[i]));
    }
    /* The search leaves old rows past the end of its ranking. */
    for (uint32_t i = count; i < rows; i++) ranked[i] = qs_random_below(&random, rows);
    const qs_row_kernels *kernels;
    for (size_t set = 0; (kernels = qs_row_kernels_available(set)); set++) {
        qs_word *out = random_words(ctx, &random, qs_padded(words), 1);
        kernels->permute(members, words, places, ranked, count, out);
        ck_assert_msg(qs_bits_equal(out, expected, words), "%s", kernels->name);
    }
}

CONTEXT_TEST(count_common)
{
    enum { SETS = 20 };
    qs_random random = qs_random_seeded(5, (uint64_t)_i);
    size_t words = 1 + (size_t)_i % 10;
    uint32_t limit = qs_random_below(&random, 40), expected[SETS] = {0}, common[SETS];
    const qs_word *sets = random_words(ctx, &random, SETS * words, 2);
    const qs_word *other = random_words(ctx, &random, words, 2);
    for (size_t i = 0; i < SETS; i++)
        for (size_t bit = 0; bit < 64 * words && expected[i] < limit; bit++)
            expected[i] += qs_bit(sets + i * words, bit) && qs_bit(other, bit);
    const qs_row_kernels *kernels;
    for (size_t set = 0; (kernels = qs_row_kernels_available(set)); set++) {
        kernels->count_common(sets, SETS, other, words, limit, common);
        ck_assert_msg(!memcmp(common, expected, sizeof common), "%s", kernels->name);
    }
}

Suite *suite(void)
{
    Suite *s = suite_create("lookahead row kernels");
    TCase *c = new_case(s, "against the plain computation");
    tcase_add_loop_test(c, match_and_unite, 0, 24);
    tcase_add_loop_test(c, transpose, 0, 24);
    tcase_add_loop_test(c, solve, 0, 124);
    tcase_add_loop_test(c, permute, 0, 40);
    tcase_add_loop_test(c, count_common, 0, 20);
    return s;
}
