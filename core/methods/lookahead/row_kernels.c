#include "methods/lookahead/row_kernels.h"

#include "algebra/pauli.h"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#define UNROLL _Pragma("GCC unroll 8")
#define INLINE static inline __attribute__((always_inline))

/* Each reduced equation lacks the pivots, which are the lowest bits, of those before it. */
INLINE qs_word substitute_back(const qs_word *reduced, size_t rank)
{
    qs_word solution = QS_ODD;
    while (rank--) {
        qs_word equation = reduced[rank];
        solution |= equation & -equation & -(qs_word)__builtin_parityll(equation & solution);
    }
    return qs_pauli_dual(solution ^ QS_ODD);
}

#define MATCH(set, lanes)                                                                          \
    FOR_##set static void match_##set(const qs_column_run *run, size_t qubits,                     \
                                      const qs_word *pauli, const qs_word *among, qs_word *anti,   \
                                      qs_word *equal)                                              \
    {                                                                                              \
        static const qs_word masks[4][2] = {{0, 0}, {~0ULL, 0}, {0, ~0ULL}, {~0ULL, ~0ULL}};       \
        size_t stride = run->stride;                                                               \
        for (size_t w = 0; w < run->words; w += (lanes)) {                                         \
            set##_vector odd = {0}, differ = {0};                                                  \
            const qs_word *column = run->first + w;                                                \
            for (size_t first = 0; first < qubits; first += 32) {                                  \
                qs_word letters = pauli[first / 32];                                               \
                for (size_t left = QS_MIN(qubits - first, 32); left--; letters >>= 2) {            \
                    set##_vector x = *(const set##_vector *)column;                                \
                    set##_vector z = *(const set##_vector *)(column + stride);                     \
                    qs_word has_x = masks[letters & 3][0], has_z = masks[letters & 3][1];          \
                    odd ^= (x & has_z) ^ (z & has_x);                                              \
                    differ |= (x ^ has_x) | (z ^ has_z);                                           \
                    column += 2 * stride;                                                          \
                }                                                                                  \
            }                                                                                      \
            *(set##_vector *)(anti + w) = odd;                                                     \
            *(set##_vector *)(equal + w) = *(const set##_vector *)(among + w) & ~differ;           \
        }                                                                                          \
    }

#define UNITE(set, lanes)                                                                          \
    FOR_##set static void unite_##set(const qs_column_run *run, size_t count, qs_word *rows)       \
    {                                                                                              \
        for (size_t w = 0; w < run->words; w += (lanes)) {                                         \
            set##_vector any = {0};                                                                \
            for (size_t c = 0; c < count; c++)                                                     \
                any |= *(const set##_vector *)(run->first + c * run->stride + w);                  \
            *(set##_vector *)(rows + w) = any;                                                     \
        }                                                                                          \
    }

/* Exchanges the off-diagonal blocks of each square, from single bits up to half its side. Eight
 * lines fit in registers, so one pass does up to three sizes of block. */
#define TRANSPOSE(set, lanes)                                                                      \
    FOR_##set INLINE void exchange_##set(set##_vector *v, size_t count, size_t block)              \
    {                                                                                              \
        UNROLL                                                                                     \
        for (size_t half = 1; half < count; half *= 2) {                                           \
            UNROLL                                                                                 \
            for (size_t i = 0; i < count; i++) {                                                   \
                if (i & half) continue;                                                            \
                qs_word low = UINT64_MAX / (((qs_word)1 << half * block) + 1);                     \
                set##_vector moved = (v[i] >> half * block ^ v[i + half]) & low;                   \
                v[i] ^= moved << half * block;                                                     \
                v[i + half] ^= moved;                                                              \
            }                                                                                      \
        }                                                                                          \
    }                                                                                              \
    FOR_##set INLINE void exchange_bytes_##set(qs_word *lines, size_t pitch, size_t count)         \
    {                                                                                              \
        for (size_t line = 0; line < 8; line++, lines += pitch) {                                  \
            set##_vector v[8];                                                                     \
            UNROLL                                                                                 \
            for (size_t i = 0; i < count; i++) v[i] = *(set##_vector *)(lines + 8 * i * pitch);    \
            exchange_##set(v, count, 8);                                                           \
            UNROLL                                                                                 \
            for (size_t i = 0; i < count; i++) *(set##_vector *)(lines + 8 * i * pitch) = v[i];    \
        }                                                                                          \
    }                                                                                              \
    FOR_##set static void transpose_##set(const qs_column_run *run, size_t count, size_t side,     \
                                          qs_word *lines)                                          \
    {                                                                                              \
        size_t words = run->words, pitch = qs_padded(words), stride = run->stride;                 \
        for (size_t w = 0; w < words; w += (lanes)) {                                              \
            const qs_word *first = run->first + w;                                                 \
            for (size_t c = 0; c < side; c += 8) {                                                 \
                set##_vector v[8];                                                                 \
                UNROLL                                                                             \
                for (size_t i = 0; i < 8; i++)                                                     \
                    v[i] = c + i < count ? *(const set##_vector *)(first + (c + i) * stride)       \
                                         : (set##_vector){0};                                      \
                exchange_##set(v, 8, 1);                                                           \
                UNROLL                                                                             \
                for (size_t i = 0; i < 8; i++)                                                     \
                    *(set##_vector *)(lines + (c + i) * pitch + w) = v[i];                         \
            }                                                                                      \
            if (side == 16) exchange_bytes_##set(lines + w, pitch, 2);                             \
            if (side == 32) exchange_bytes_##set(lines + w, pitch, 4);                             \
            if (side == 64) exchange_bytes_##set(lines + w, pitch, 8);                             \
        }                                                                                          \
    }

#define SOLVE(set, lanes)                                                                          \
    FOR_##set static size_t solve_##set(qs_word *equations, size_t count, size_t most,             \
                                        uint32_t *kept, qs_word *answer)                           \
    {                                                                                              \
        qs_word reduced[64];                                                                       \
        size_t rank = 0;                                                                           \
        for (size_t i = 0; i < count && rank < most; i++) {                                        \
            qs_word equation = equations[i];                                                       \
            if (!(equation & ~QS_ODD)) continue;                                                   \
            kept[rank] = (uint32_t)i;                                                              \
            reduced[rank++] = equation;                                                            \
            int pivot = __builtin_ctzll(equation);                                                 \
            for (size_t j = (i + 1) / (lanes) * (lanes); j < count; j += (lanes)) {                \
                set##_vector *later = (set##_vector *)(equations + j);                             \
                *later ^= equation & -(*later >> pivot & 1);                                       \
            }                                                                                      \
        }                                                                                          \
        *answer = substitute_back(reduced, rank);                                                  \
        return rank;                                                                               \
    }

#define VECTOR_KERNELS(set, lanes)                                                                 \
    typedef qs_word set##_vector __attribute__((vector_size((lanes)*8), aligned(8), may_alias));   \
    MATCH(set, lanes)                                                                              \
    UNITE(set, lanes)                                                                              \
    TRANSPOSE(set, lanes)

#define FOR_portable

VECTOR_KERNELS(portable, 2)
SOLVE(portable, 2)

static void permute_portable(const qs_word *rows, size_t words, const uint32_t *places,
                             const uint32_t *ranked, size_t count, qs_word *out)
{
    (void)ranked, (void)count;
    qs_bits_clear(out, words);
    for (size_t w = 0; w < words; w++, places += 64)
        for (qs_word rest = rows[w]; rest; rest &= rest - 1)
            qs_bit_flip(out, places[__builtin_ctzll(rest)]);
}

static void count_common_portable(const qs_word *sets, size_t count, const qs_word *other,
                                  size_t words, uint32_t limit, uint32_t *common)
{
    for (size_t i = 0; i < count; i++, sets += words) {
        uint32_t sum = 0;
        for (size_t w = 0; w < words && sum < limit; w++)
            if (sets[w] & other[w]) sum += qs_popcount(sets[w] & other[w]);
        common[i] = QS_MIN(sum, limit);
    }
}

static const qs_row_kernels portable = {"portable",           match_portable, unite_portable,
                                        transpose_portable,   solve_portable, permute_portable,
                                        count_common_portable};

#if defined(__x86_64__)
#define FOR_avx2 __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define FOR_avx512 __attribute__((target("avx512f,bmi,bmi2,popcnt")))

VECTOR_KERNELS(avx2, 4)
SOLVE(avx2, 4)
VECTOR_KERNELS(avx512, 8)

/* With an instruction that counts, it is quicker not to stop early. */
FOR_avx2 static void count_common_avx2(const qs_word *sets, size_t count, const qs_word *other,
                                       size_t words, uint32_t limit, uint32_t *common)
{
    for (size_t i = 0; i < count; i++, sets += words) {
        uint32_t sum = 0;
        UNROLL
        for (size_t w = 0; w < words; w++)
            sum += (uint32_t)__builtin_popcountll(sets[w] & other[w]);
        common[i] = QS_MIN(sum, limit);
    }
}

/* Two registers hold the set, and each rank looks its row up there. */
FOR_avx512 static void permute_avx512(const qs_word *rows, size_t words, const uint32_t *places,
                                      const uint32_t *ranked, size_t count, qs_word *out)
{
    if (words > 16) {
        permute_portable(rows, words, places, ranked, count, out);
        return;
    }
    __m512i low = _mm512_loadu_si512(rows), high = words > 8 ? _mm512_loadu_si512(rows + 8) : low;
    size_t w = 0;
    for (; 64 * w < count; w++) {
        qs_word found = 0;
        UNROLL
        for (size_t i = 0; i < 64; i += 16) {
            __m512i row = _mm512_loadu_si512(ranked + 64 * w + i);
            __m512i field = _mm512_permutex2var_epi32(low, _mm512_srli_epi32(row, 5), high);
            found |=
                (qs_word)_mm512_test_epi32_mask(_mm512_rorv_epi32(field, row), _mm512_set1_epi32(1))
                << i;
        }
        out[w] = _bzhi_u64(found, (unsigned)QS_MIN(count - 64 * w, 64));
    }
    qs_bits_clear(out + w, words - w);
}

static const qs_row_kernels avx2 = {"avx2",     match_avx2,       unite_avx2,       transpose_avx2,
                                    solve_avx2, permute_portable, count_common_avx2};
/* Each step of an elimination waits for the one before, so wider vectors gain nothing there. */
static const qs_row_kernels avx512 = {"avx512",         match_avx512, unite_avx512,
                                      transpose_avx512, solve_avx2,   permute_avx512,
                                      count_common_avx2};
#endif

const qs_row_kernels *qs_row_kernels_available(size_t index)
{
    if (index == 0) return &portable;
#if defined(__x86_64__)
    if (!__builtin_cpu_supports("bmi") || !__builtin_cpu_supports("bmi2")) return NULL;
    if (index == 1 && __builtin_cpu_supports("avx2")) return &avx2;
    if (index == 2 && __builtin_cpu_supports("avx512f")) return &avx512;
#endif
    return NULL;
}

const qs_row_kernels *qs_fastest_row_kernels(void)
{
    size_t index = 2;
    while (!qs_row_kernels_available(index)) index--;
    return qs_row_kernels_available(index);
}
