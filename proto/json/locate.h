/* Lines and columns in JSON text, for messages. */
#ifndef QS_JSON_LOCATE_H
#define QS_JSON_LOCATE_H

#include <stddef.h>
#include <stdint.h>

typedef struct qs_position {
    uint32_t line, column; /* from 1; a column is a character */
} qs_position;

qs_position qs_position_of(const char *text, size_t offset);
/* Where a pointer leads in NUL-terminated text that has passed the scan: to a field's name or a
 * list's item, or as far as there is one. */
qs_position qs_json_locate(const char *text, const char *pointer);

#endif
