#include "proto/json/locate.h"

#include <stdlib.h>
#include <string.h>

qs_position qs_position_of(const char *text, size_t offset)
{
    qs_position place = {1, 1};
    for (size_t i = 0; i < offset; i++) {
        if (text[i] == '\n' && i && text[i - 1] == '\r') continue;
        if (text[i] == '\n' || text[i] == '\r')
            place = (qs_position){place.line + 1, 1};
        else if ((text[i] & 0xC0) != 0x80)
            place.column++;
    }
    return place;
}

static const char *after_space(const char *at)
{
    return at + strspn(at, " \t\r\n");
}

static const char *after_string(const char *at)
{
    for (at++; *at != '"'; at++) at += *at == '\\';
    return at + 1;
}

/* The start of the next item or field, or NULL after the last. */
static const char *next_member(const char *at)
{
    for (size_t depth = 0; depth || *at != ',';) {
        if (*at == '[' || *at == '{') depth++;
        if ((*at == ']' || *at == '}') && depth-- == 0) return NULL;
        at = *at == '"' ? after_string(at) : at + 1;
    }
    return after_space(at + 1);
}

static const char *member(const char *container, const char *step, size_t length)
{
    if (*container != '[' && *container != '{') return NULL;
    const char *at = after_space(container + 1);
    if (*at == ']' || *at == '}') return NULL;
    if (*container == '[')
        for (size_t index = strtoul(step, NULL, 10); at && index; index--) at = next_member(at);
    else
        while (at && (strncmp(at + 1, step, length) != 0 || at[length + 1] != '"'))
            at = next_member(at);
    return at;
}

qs_position qs_json_locate(const char *text, const char *pointer)
{
    const char *value = after_space(text), *shown = value;
    while (*pointer++ == '/') {
        size_t length = strcspn(pointer, "/");
        const char *found = member(value, pointer, length);
        if (!found) break;
        shown = found;
        value = *value == '[' ? found : after_space(strchr(after_string(found), ':') + 1);
        pointer += length;
    }
    return qs_position_of(text, (size_t)(shown - text));
}
