#include "proto/json/long_string.h"

#include "proto/json/escapes.h"

const char *qs_without_long_string(qs_context *ctx, const char *text, size_t *size,
                                   qs_long_string string)
{
    size_t before = (size_t)(string.start - text);
    *size -= string.size;
    char *copy = QS_NEW(ctx, char, *size + 1);
    memcpy(mempcpy(copy, text, before), string.start + string.size, *size - before);
    return copy;
}

/* Counts `values` down in the order of the text. The scan has bounded the depth. */
static cJSON *find_value(cJSON *node, size_t *values)
{
    if (--*values == 0) return node;
    cJSON *found = NULL;
    for (cJSON *child = node->child; child && !found; child = child->next)
        found = find_value(child, values);
    return found;
}

static char unescaped(char c)
{
    static const char controls['u'] = {['b'] = '\b', ['f'] = '\f', ['n'] = '\n', ['r'] = '\r',
                                       ['t'] = '\t', ['"'] = '"',  ['/'] = '/',  ['\\'] = '\\'};
    return controls[(unsigned char)c];
}

void qs_restore_long_string(qs_context *owner, cJSON *tree, qs_long_string string)
{
    cJSON *node = find_value(tree, &string.value);
    QS_ASSERT(owner, cJSON_IsString(node));
    char *out = node->valuestring = QS_NEW(owner, char, string.size + 1);
    for (const char *at = string.start, *end = at + string.size; at < end;) {
        if (end - at >= QS_JSON_WINDOW) {
            size_t plain = qs_json_plain_in_window(at);
            memcpy(out, at, QS_JSON_WINDOW);
            out += plain;
            at += plain;
            if (plain == QS_JSON_WINDOW) continue;
        }
        bool is_escape = *at == '\\';
        *out++ = (char)(is_escape ? unescaped(at[1]) : *at);
        at += 1 + is_escape;
    }
    *out = '\0';
    qs_poll(owner, string.size);
}
