/* SplitMix64 (Steele, Lea and Flood), so that a seed means the same on every machine. */
#ifndef QS_RANDOM_H
#define QS_RANDOM_H

#include <stdint.h>

typedef struct qs_random {
    uint64_t state;
} qs_random;

/* Also a good hash of one word. */
static inline uint64_t qs_mix(uint64_t z)
{
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBU;
    return z ^ (z >> 31);
}

/* Different streams of one seed are unrelated. */
static inline qs_random qs_random_seeded(uint64_t seed, uint64_t stream)
{
    return (qs_random){qs_mix(qs_mix(seed + 1) + stream)};
}

static inline uint64_t qs_random_next(qs_random *random)
{
    return qs_mix(random->state += 0x9E3779B97F4A7C15U);
}

static inline uint32_t qs_random_below(qs_random *random, uint32_t bound)
{
    return (uint32_t)(((qs_random_next(random) >> 32) * bound) >> 32);
}

#endif
