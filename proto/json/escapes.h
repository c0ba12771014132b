/* What reading and writing JSON strings share: finding the bytes that need care. */
#ifndef QS_JSON_ESCAPES_H
#define QS_JSON_ESCAPES_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "base/bytes.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* Longer than most lines of a circuit, so that finding a line's end takes no loop. */
enum { QS_JSON_WINDOW = 32 };

/* How many of eight bytes come before the first quote, backslash, control or non-ASCII byte. */
static inline size_t qs_json_plain_in_word(const char *text)
{
    const uint64_t ones = QS_EACH_BYTE, w = qs_eight_bytes(text);
    /* A borrow can mark a byte wrongly, but only after one that is marked rightly. */
    uint64_t marks = w | (w - ones * ' ') | ((w ^ ones * '"') - ones) | ((w ^ ones * '\\') - ones);
    marks &= ones * 0x80;
    return marks ? (size_t)__builtin_ctzll(marks) / 8 : 8;
}

/* The same for a window. */
static inline size_t qs_json_plain_in_window(const char *text)
{
#ifdef __SSE2__
    uint64_t marks = (uint64_t)1 << QS_JSON_WINDOW;
    for (int i = 0; i < QS_JSON_WINDOW; i += 16) {
        __m128i bytes = _mm_loadu_si128((const __m128i *)(text + i));
        __m128i special = _mm_or_si128(_mm_cmpeq_epi8(bytes, _mm_set1_epi8('"')),
                                       _mm_cmpeq_epi8(bytes, _mm_set1_epi8('\\')));
        /* The comparison is signed, so it takes in the bytes that are not ASCII. */
        special = _mm_or_si128(special, _mm_cmplt_epi8(bytes, _mm_set1_epi8(' ')));
        marks |= (uint64_t)_mm_movemask_epi8(special) << i;
    }
    return (size_t)__builtin_ctzll(marks);
#else
    size_t count = 0;
    for (size_t plain = 8; plain == 8 && count < QS_JSON_WINDOW; count += plain)
        plain = qs_json_plain_in_word(text + count);
    return count;
#endif
}

/* The same for any length. */
static inline size_t qs_json_plain_run(const char *text, size_t size)
{
    size_t i = 0;
    for (; i + QS_JSON_WINDOW <= size; i += QS_JSON_WINDOW) {
        size_t plain = qs_json_plain_in_window(text + i);
        if (plain < QS_JSON_WINDOW) return i + plain;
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
