/* What reading and writing JSON strings share: finding the bytes that need care. */
#ifndef QS_JSON_ESCAPES_H
#define QS_JSON_ESCAPES_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* How many of eight bytes come before the first quote, backslash, control or non-ASCII byte. */
static inline size_t qs_json_plain_in_word(const char *text)
{
    const uint64_t ones = 0x0101010101010101U;
    uint64_t w;
    memcpy(&w, text, sizeof w);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    w = __builtin_bswap64(w);
#endif
    /* A borrow can mark a byte wrongly, but only after one that is marked rightly. */
    uint64_t marks = w | (w - ones * ' ') | ((w ^ ones * '"') - ones) | ((w ^ ones * '\\') - ones);
    marks &= ones * 0x80;
    return marks ? (size_t)__builtin_ctzll(marks) / 8 : 8;
}

/* The same for any length. */
static inline size_t qs_json_plain_run(const char *text, size_t size)
{
    size_t i = 0;
    for (; i + 8 <= size; i += 8) {
        size_t plain = qs_json_plain_in_word(text + i);
        if (plain < 8) return i + plain;
    }
    while (i < size && (signed char)text[i] >= ' ' && text[i] != '"' && text[i] != '\\') i++;
    return i;
}

/* The length of the UTF-8 character that starts with a non-ASCII byte, or 0 if it is malformed. */
static inline size_t qs_utf8_length(const char *text, size_t size)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned first = (unsigned char)*text;
    size_t length = first >= 0xF0 ? 4 : first >= 0xE0 ? 3 : 2;
    if (first < 0xC0 || first > 0xF4 || length > size) return 0;
    uint32_t code = first & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80) return 0;
        code = code << 6 | (text[i] & 0x3F);
    }
    return code >= least[length] && code <= 0x10FFFF && code >> 11 != 0x1B ? length : 0;
}

#endif
