/* Pauli strings as bit vectors: bit 2q is qubit q's X part and bit 2q + 1 its Z part, so a run of
 * qubits is a run of bits. These functions ignore signs; algebra/tableau.h keeps them. */
#ifndef QS_PAULI_H
#define QS_PAULI_H

#include "algebra/bits.h"

enum { QS_I, QS_X, QS_Z, QS_Y };

#define QS_X_BITS ((qs_word)0x5555555555555555U)

static inline size_t qs_pauli_words(size_t qubits)
{
    return qs_words(2 * qubits);
}

static inline unsigned qs_pauli_get(const qs_word *p, size_t qubit)
{
    return p[qubit / 32] >> (qubit % 32 * 2) & 3;
}

/* Multiplies one qubit's letter by `letter`. */
static inline void qs_pauli_times(qs_word *p, size_t qubit, unsigned letter)
{
    p[qubit / 32] ^= letter * ((qs_word)1 << (qubit % 32 * 2));
}

/* Exchanges X and Z, which turns the symplectic product into a dot product. */
static inline qs_word qs_pauli_dual(qs_word w)
{
    return (w & QS_X_BITS) << 1 | (w >> 1 & QS_X_BITS);
}

static inline bool qs_anticommute(const qs_word *a, const qs_word *b, size_t words)
{
    qs_word sum = 0;
    for (size_t w = 0; w < words; w++) sum ^= a[w] & qs_pauli_dual(b[w]);
    return __builtin_parityll(sum);
}

/* Multiplies `to` by `from`, both written as X^x Z^z, and says whether that gives a minus: one for
 * each Z on the left that passes an X on the right. `crossings` has those of earlier words. */
static inline bool qs_finish_product(qs_word *to, const qs_word *from, size_t words,
                                     qs_word crossings)
{
    for (size_t w = 0; w < words; w++) {
        crossings ^= to[w] >> 1 & from[w];
        to[w] ^= from[w];
    }
    return __builtin_parityll(crossings & QS_X_BITS);
}

static inline size_t qs_pauli_weight(const qs_word *p, size_t words)
{
    size_t weight = 0;
    for (size_t w = 0; w < words; w++) weight += qs_popcount((p[w] | p[w] >> 1) & QS_X_BITS);
    return weight;
}

static inline size_t qs_pauli_count_y(const qs_word *p, size_t words)
{
    size_t count = 0;
    for (size_t w = 0; w < words; w++) count += qs_popcount(p[w] & p[w] >> 1 & QS_X_BITS);
    return count;
}

/* A single X or Z that anticommutes with p, which is not the identity. */
static inline void qs_pauli_partner(qs_word *out, const qs_word *p, size_t words)
{
    uint32_t bit = qs_bits_next(p, words, 0);
    qs_bits_clear(out, words);
    qs_bit_flip(out, bit ^ 1);
}

#endif
