/* Bit vectors in 64-bit words. Bit i is bit i % 64 of word i / 64, and spare bits stay zero. */
#ifndef QS_BITS_H
#define QS_BITS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "base/random.h"

typedef uint64_t qs_word;

#define QS_NONE UINT32_MAX /* no such index */

static inline size_t qs_words(size_t bits)
{
    return (bits + 63) / 64;
}

/* Written out because the builtin is a library call on baseline x86-64. */
static inline unsigned qs_popcount(qs_word w)
{
    w -= (w >> 1) & 0x5555555555555555U;
    w = (w & 0x3333333333333333U) + ((w >> 2) & 0x3333333333333333U);
    return (unsigned)((((w + (w >> 4)) & 0x0F0F0F0F0F0F0F0FU) * 0x0101010101010101U) >> 56);
}

static inline bool qs_bit(const qs_word *v, size_t i)
{
    return v[i / 64] >> (i % 64) & 1;
}

static inline void qs_bit_flip(qs_word *v, size_t i)
{
    v[i / 64] ^= (qs_word)1 << (i % 64);
}

static inline void qs_bit_set(qs_word *v, size_t i, bool value)
{
    v[i / 64] = (v[i / 64] & ~((qs_word)1 << (i % 64))) | (qs_word)value << (i % 64);
}

static inline void qs_bits_clear(qs_word *v, size_t words)
{
    for (size_t w = 0; w < words; w++) v[w] = 0;
}

static inline void qs_bits_copy(qs_word *to, const qs_word *from, size_t words)
{
    if (words == 1)
        *to = *from;
    else
        memmove(to, from, words * sizeof *to);
}

/* For short vectors; algebra/kernels.h has the one for long rows. */
static inline void qs_bits_xor(qs_word *to, const qs_word *from, size_t words)
{
    for (size_t w = 0; w < words; w++) to[w] ^= from[w];
}

static inline void qs_bits_swap(qs_word *a, qs_word *b, size_t words)
{
    for (size_t w = 0; w < words; w++) {
        qs_word kept = a[w];
        a[w] = b[w];
        b[w] = kept;
    }
}

static inline bool qs_bits_any(const qs_word *v, size_t words)
{
    for (size_t w = 0; w < words; w++)
        if (v[w]) return true;
    return false;
}

static inline bool qs_bits_equal(const qs_word *a, const qs_word *b, size_t words)
{
    for (size_t w = 0; w < words; w++)
        if (a[w] != b[w]) return false;
    return true;
}

static inline bool qs_bits_dot(const qs_word *a, const qs_word *b, size_t words)
{
    qs_word sum = 0;
    for (size_t w = 0; w < words; w++) sum ^= a[w] & b[w];
    return __builtin_parityll(sum);
}

static inline size_t qs_bits_count(const qs_word *v, size_t words)
{
    size_t count = 0;
    for (size_t w = 0; w < words; w++) count += qs_popcount(v[w]);
    return count;
}

/* The first set bit at or after `from`, or QS_NONE. */
static inline uint32_t qs_bits_next(const qs_word *v, size_t words, size_t from)
{
    size_t w = from / 64;
    if (w >= words) return QS_NONE;
    qs_word rest = v[w] & (~(qs_word)0 << (from % 64));
    while (!rest) {
        if (++w == words) return QS_NONE;
        rest = v[w];
    }
    return (uint32_t)(w * 64 + (size_t)__builtin_ctzll(rest));
}

#define QS_EACH_BIT(i, v, words)                                                                   \
    for (uint32_t i = qs_bits_next(v, words, 0); (i) != QS_NONE;                                   \
         (i) = qs_bits_next(v, words, (size_t)(i) + 1))

/* Bits start .. start + count - 1 as one word, for count from 1 to 64. */
static inline qs_word qs_bits_field(const qs_word *v, size_t start, size_t count)
{
    size_t w = start / 64, shift = start % 64;
    qs_word field = v[w] >> shift;
    if (shift + count > 64) field |= v[w + 1] << (64 - shift);
    return count < 64 ? field & (((qs_word)1 << count) - 1) : field;
}

/* Copies `count` bits from `start` into a vector of `words` words. Says whether any is set. */
static inline bool qs_bits_extract(qs_word *out, size_t words, const qs_word *v, size_t start,
                                   size_t count)
{
    qs_word any = 0;
    for (size_t w = 0, done = 0; w < words; w++, done += 64) {
        size_t left = count > done ? count - done : 0;
        any |= out[w] = left ? qs_bits_field(v, start + done, left < 64 ? left : 64) : 0;
    }
    return any != 0;
}

/* Adds the first `count` bits of `part`, which has no others, to v from bit `start` on. */
static inline void qs_bits_xor_at(qs_word *v, size_t start, const qs_word *part, size_t count)
{
    size_t shift = start % 64;
    v += start / 64;
    for (size_t w = 0; w < qs_words(count); w++) {
        v[w] ^= part[w] << shift;
        if (shift && part[w] >> (64 - shift)) v[w + 1] ^= part[w] >> (64 - shift);
    }
}

static inline uint64_t qs_bits_hash(const qs_word *v, size_t words)
{
    uint64_t hash = 0;
    for (size_t w = 0; w < words; w++) hash = qs_mix(hash + v[w] + 0x9E3779B97F4A7C15U);
    return hash;
}

#endif
