/* JSON out, written by hand: results reach hundreds of megabytes, and cJSON rounds doubles.
 * Commas are put in for the caller. `key` is plain ASCII, or NULL outside an object. */
#ifndef QS_JSON_WRITER_H
#define QS_JSON_WRITER_H

#include <stdio.h>

#include "base/context.h"

/* `text` is from malloc, so that it can outlive the context. Whoever calls qs_try frees it. */
typedef struct qs_writer {
    qs_context *ctx;
    FILE *sink; /* NULL to keep the whole text; otherwise check it with ferror afterwards */
    char *text;
    size_t size, capacity;
    bool after_value;
} qs_writer;

void qs_put_object(qs_writer *w, const char *key);
void qs_end_object(qs_writer *w);
void qs_put_list(qs_writer *w, const char *key);
void qs_end_list(qs_writer *w);

/* Any bytes: those that are not UTF-8 become U+FFFD. */
void qs_put_text(qs_writer *w, const char *key, const char *text, size_t size);
/* The same in pieces, which end at whole characters. A verbatim piece is already escaped. */
void qs_start_text(qs_writer *w, const char *key);
void qs_continue_text(qs_writer *w, const char *text, size_t size);
void qs_continue_verbatim(qs_writer *w, const char *text, size_t size);
void qs_end_text(qs_writer *w);
void qs_put_string(qs_writer *w, const char *key, const char *text); /* NULL gives null */
void qs_put_integer(qs_writer *w, const char *key, uint64_t value);
void qs_put_optional(qs_writer *w, const char *key, int64_t value); /* negative gives null */
void qs_put_number(qs_writer *w, const char *key, double value);    /* reads back exactly */
void qs_put_milliseconds(qs_writer *w, const char *key, double value);
void qs_put_boolean(qs_writer *w, const char *key, bool value);
void qs_put_indices(qs_writer *w, const char *key, const uint32_t *values, size_t count);

/* Ends the text with a NUL, or empties it into the sink with a newline. */
void qs_writer_finish(qs_writer *w);

#endif
