#include "proto/json/writer.h"

#include <math.h>
#include <stdlib.h>

#include "proto/json/escapes.h"

enum { PIECE = 1 << 14, SINK_BUFFER = 1 << 18, LONGEST_ESCAPE = 6, LONGEST_NUMBER = 32 };

static void flush(qs_writer *w)
{
    if (w->size) (void)fwrite(w->text, 1, w->size, w->sink);
    w->size = 0;
}

static void make_room(qs_writer *w, size_t bytes)
{
    if (w->sink) flush(w);
    if (w->size + bytes <= w->capacity) return;
    size_t limit = qs_context_control(w->ctx)->memory_limit;
    if (limit && !w->sink && w->size > limit)
        qs_fail(w->ctx, QSEAM_OUT_OF_MEMORY,
                "the result is larger than the job's memory; ask for output_format \"none\", or "
                "raise the memory limit");
    size_t capacity = w->size + w->size / 2 + bytes + (w->sink ? SINK_BUFFER : 2048);
    qs_charge_external(w->ctx, capacity - w->capacity);
    char *text = realloc(w->text, capacity);
    if (!text) qs_fail(w->ctx, QSEAM_OUT_OF_MEMORY, "the machine is out of memory");
    w->text = text;
    w->capacity = capacity;
}

static inline char *reserve(qs_writer *w, size_t bytes)
{
    if (w->size + bytes > w->capacity) make_room(w, bytes);
    return w->text + w->size;
}

static void append(qs_writer *w, const char *text, size_t size)
{
    memcpy(reserve(w, size), text, size);
    w->size += size;
}

static inline void append_byte(qs_writer *w, char byte)
{
    *reserve(w, 1) = byte;
    w->size++;
}

static void start_value(qs_writer *w, const char *key)
{
    if (w->after_value) append_byte(w, ',');
    w->after_value = true;
    if (!key) return;
    append_byte(w, '"');
    append(w, key, strlen(key));
    append(w, "\":", 2);
}

static void put_word(qs_writer *w, const char *key, const char *word)
{
    start_value(w, key);
    append(w, word, strlen(word));
}

void qs_put_object(qs_writer *w, const char *key)
{
    qs_poll(w->ctx, 128);
    put_word(w, key, "{");
    w->after_value = false;
}

void qs_put_list(qs_writer *w, const char *key)
{
    put_word(w, key, "[");
    w->after_value = false;
}

void qs_end_object(qs_writer *w)
{
    append_byte(w, '}');
    w->after_value = true;
}

void qs_end_list(qs_writer *w)
{
    append_byte(w, ']');
    w->after_value = true;
}

/* Writes the character at *from, whatever it is, and moves past it. */
static inline char *escape(char *out, const char **from, const char *end)
{
    const char *at = (*from)++;
    unsigned char c = (unsigned char)*at;
    if (c == '\n' || c == '"' || c == '\\') {
        *out++ = '\\';
        *out++ = (char)(c == '\n' ? 'n' : c);
        return out;
    }
    if (c < ' ') return out + sprintf(out, "\\u%04x", c);
    size_t length = c < 0x80 ? 1 : qs_utf8_length(at, (size_t)(end - at));
    if (!length) return stpcpy(out, "\xEF\xBF\xBD");
    *from = at + length;
    return mempcpy(out, at, length);
}

void qs_start_text(qs_writer *w, const char *key)
{
    put_word(w, key, "\"");
}

void qs_continue_verbatim(qs_writer *w, const char *text, size_t size)
{
    append(w, text, size);
}

void qs_continue_text(qs_writer *w, const char *text, size_t size)
{
    for (const char *end = text + size; text < end;) {
        size_t piece = end - text < PIECE ? (size_t)(end - text) : PIECE;
        char *out = reserve(w, (piece + QS_JSON_WINDOW) * LONGEST_ESCAPE);
        for (const char *stop = text + piece; text < stop;) {
            if (end - text >= QS_JSON_WINDOW) {
                size_t plain = qs_json_plain_in_window(text);
                memcpy(out, text, QS_JSON_WINDOW);
                out += plain;
                text += plain;
                if (plain == QS_JSON_WINDOW) continue;
            }
            out = escape(out, &text, end);
        }
        w->size = (size_t)(out - w->text);
        qs_poll(w->ctx, piece);
    }
}

void qs_end_text(qs_writer *w)
{
    append_byte(w, '"');
}

void qs_put_text(qs_writer *w, const char *key, const char *text, size_t size)
{
    qs_start_text(w, key);
    qs_continue_text(w, text, size);
    qs_end_text(w);
}

void qs_put_string(qs_writer *w, const char *key, const char *text)
{
    if (text)
        qs_put_text(w, key, text, strlen(text));
    else
        put_word(w, key, "null");
}

void qs_put_integer(qs_writer *w, const char *key, uint64_t value)
{
    char digits[LONGEST_NUMBER], *end = digits + sizeof digits, *first = end;
    do *--first = (char)('0' + value % 10);
    while (value /= 10);
    start_value(w, key);
    append(w, first, (size_t)(end - first));
}

void qs_put_optional(qs_writer *w, const char *key, int64_t value)
{
    if (value < 0)
        put_word(w, key, "null");
    else
        qs_put_integer(w, key, (uint64_t)value);
}

void qs_put_number(qs_writer *w, const char *key, double value)
{
    char digits[LONGEST_NUMBER] = "null";
    for (int precision = 15; isfinite(value) && precision <= 17; precision++) {
        (void)snprintf(digits, sizeof digits, "%.*g", precision, value);
        if (strtod(digits, NULL) == value) break;
    }
    put_word(w, key, digits);
}

void qs_put_milliseconds(qs_writer *w, const char *key, double value)
{
    char digits[LONGEST_NUMBER];
    (void)snprintf(digits, sizeof digits, "%.3f", value);
    put_word(w, key, digits);
}

void qs_put_boolean(qs_writer *w, const char *key, bool value)
{
    put_word(w, key, value ? "true" : "false");
}

void qs_put_indices(qs_writer *w, const char *key, const uint32_t *values, size_t count)
{
    qs_put_list(w, key);
    for (size_t i = 0; i < count; i++) qs_put_integer(w, NULL, values[i]);
    qs_end_list(w);
}

void qs_writer_finish(qs_writer *w)
{
    append_byte(w, w->sink ? '\n' : '\0');
    if (w->sink)
        flush(w);
    else
        w->size--;
}
