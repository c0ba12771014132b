/* Eight bytes of text as one word, to test them all at once. */
#ifndef QS_BYTES_H
#define QS_BYTES_H

#include <stdint.h>
#include <string.h>

#define QS_EACH_BYTE UINT64_C(0x0101010101010101)

/* The first byte is the lowest. */
static inline uint64_t qs_eight_bytes(const char *text)
{
    uint64_t word;
    memcpy(&word, text, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

#endif
