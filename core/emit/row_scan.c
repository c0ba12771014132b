#include "emit/row_scan.h"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

static inline qs_word scan_from(const qs_mask_pauli *rows, uint32_t first, uint32_t count,
                                qs_word qubits)
{
    qs_word found = 0;
    for (uint32_t r = first; r < count; r++)
        found |= (qs_word)(((rows[r].x | rows[r].z) & qubits) != 0) << r;
    return found;
}

qs_word qs_scan_rows_portably(const qs_mask_pauli *rows, uint32_t count, qs_word qubits)
{
    return scan_from(rows, 0, count, qubits);
}

#if defined(__x86_64__)
__attribute__((target("avx2"))) static qs_word scan_avx2(const qs_mask_pauli *rows, uint32_t count,
                                                         qs_word qubits)
{
    __m256i wanted = _mm256_set1_epi64x((long long)qubits);
    qs_word found = 0;
    uint32_t r = 0;
    for (; r + 4 <= count; r += 4) {
        __m256i low = _mm256_loadu_si256((const void *)(rows + r));
        __m256i high = _mm256_loadu_si256((const void *)(rows + r + 2));
        /* Unpacking leaves the rows in the order 0, 2, 1, 3. */
        __m256i supports = _mm256_permute4x64_epi64(
            _mm256_unpacklo_epi64(low, high) | _mm256_unpackhi_epi64(low, high), 0xD8);
        __m256i idle = _mm256_cmpeq_epi64(supports & wanted, _mm256_setzero_si256());
        found |= (qs_word)(_mm256_movemask_pd(_mm256_castsi256_pd(idle)) ^ 15) << r;
    }
    return found | scan_from(rows, r, count, qubits);
}
#endif

qs_row_scan *qs_fastest_row_scan(void)
{
#if defined(__x86_64__)
    /* The lists are too short for AVX-512 to gain more. */
    if (__builtin_cpu_supports("avx2")) return scan_avx2;
#endif
    return qs_scan_rows_portably;
}
