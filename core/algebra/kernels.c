#include "algebra/kernels.h"

#include "algebra/pauli.h"

static void add_portable(qs_word *to, const qs_word *from, size_t words)
{
    qs_bits_xor(to, from, words);
}

static void add_masked_portable(qs_word *to, const qs_word *from, const qs_word *mask, size_t words)
{
    for (size_t w = 0; w < words; w++) to[w] ^= from[w] & mask[w];
}

static bool multiply_portable(qs_word *to, const qs_word *from, size_t words)
{
    return qs_finish_product(to, from, words, 0);
}

static const qs_kernels portable = {"portable", add_portable, add_masked_portable,
                                    multiply_portable};

#if defined(__x86_64__)
#define VECTOR_KERNELS(set, feature, lanes)                                                        \
    typedef qs_word set##_vector __attribute__((vector_size((lanes)*8), aligned(8), may_alias));   \
    __attribute__((target(feature))) static void add_##set(qs_word *to, const qs_word *from,       \
                                                           size_t words)                           \
    {                                                                                              \
        size_t w = 0;                                                                              \
        for (; w + (lanes) <= words; w += (lanes))                                                 \
            *(set##_vector *)(to + w) ^= *(const set##_vector *)(from + w);                        \
        for (; w < words; w++) to[w] ^= from[w];                                                   \
    }                                                                                              \
    __attribute__((target(feature))) static void add_masked_##set(                                 \
        qs_word *to, const qs_word *from, const qs_word *mask, size_t words)                       \
    {                                                                                              \
        size_t w = 0;                                                                              \
        for (; w + (lanes) <= words; w += (lanes))                                                 \
            *(set##_vector *)(to + w) ^=                                                           \
                *(const set##_vector *)(from + w) & *(const set##_vector *)(mask + w);             \
        for (; w < words; w++) to[w] ^= from[w] & mask[w];                                         \
    }                                                                                              \
    __attribute__((target(feature))) static bool multiply_##set(qs_word *to, const qs_word *from,  \
                                                                size_t words)                      \
    {                                                                                              \
        set##_vector crossings = {0};                                                              \
        size_t w = 0;                                                                              \
        for (; w + (lanes) <= words; w += (lanes)) {                                               \
            set##_vector left = *(set##_vector *)(to + w);                                         \
            set##_vector right = *(const set##_vector *)(from + w);                                \
            crossings ^= left >> 1 & right;                                                        \
            *(set##_vector *)(to + w) = left ^ right;                                              \
        }                                                                                          \
        qs_word folded = 0;                                                                        \
        for (int lane = 0; lane < (lanes); lane++) folded ^= crossings[lane];                      \
        return qs_finish_product(to + w, from + w, words - w, folded);                             \
    }                                                                                              \
    static const qs_kernels set = {#set, add_##set, add_masked_##set, multiply_##set}

VECTOR_KERNELS(avx2, "avx2", 4);
VECTOR_KERNELS(avx512, "avx512f", 8);
#endif

const qs_kernels *qs_kernels_available(size_t index)
{
    if (index == 0) return &portable;
#if defined(__x86_64__)
    if (index == 1 && __builtin_cpu_supports("avx2")) return &avx2;
    if (index == 2 && __builtin_cpu_supports("avx512f")) return &avx512;
#endif
    return NULL;
}

const qs_kernels *qs_kernels_for(size_t words)
{
    size_t index = words >= 16 ? 2 : words >= 4;
    while (!qs_kernels_available(index)) index--;
    return qs_kernels_available(index);
}
