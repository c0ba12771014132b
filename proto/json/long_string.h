/* A request is nearly all one string, its circuit, and cJSON reads strings a byte at a time. So the
 * longest is cut out before cJSON runs, and put into the tree afterwards. */
#ifndef QS_JSON_LONG_STRING_H
#define QS_JSON_LONG_STRING_H

#include "proto/json/reader.h"

/* The text with that string left empty. `size` becomes the copy's. */
const char *qs_without_long_string(qs_context *ctx, const char *text, size_t *size,
                                   qs_long_string string);
/* Gives the string, unescaped, to its node in the tree of that copy. */
void qs_restore_long_string(qs_context *owner, cJSON *tree, qs_long_string string);

#endif
