/* The strict pass over JSON text that comes before cJSON, which accepts too much, cuts strings at
 * \u0000 and cannot say what is wrong. */
#include <ctype.h>
#include <string.h>

#include "proto/json/escapes.h"
#include "proto/json/locate.h"
#include "proto/json/reader.h"

enum { END = -1, LONG_STRING = 1024 };

typedef struct scanner {
    qs_reader *reader;
    const char *text, *at, *end;
    size_t nodes, depth, most_depth;
    bool has_code_units; /* the latest string has a \u */
    qs_long_string longest;
    char closers[CJSON_NESTING_LIMIT]; /* of the open lists and objects */
} scanner;

static int peek(const scanner *s)
{
    return s->at < s->end ? (unsigned char)*s->at : END;
}

static _Noreturn void stop(const scanner *s, const char *why)
{
    qs_position place = qs_position_of(s->text, (size_t)(s->at - s->text));
    s->reader->bad_syntax = true;
    qs_fail_at(s->reader->ctx, QSEAM_INVALID_OPTIONS, place.line, place.column,
               "this is not JSON: %s", why);
}

static _Noreturn void expected(const scanner *s, const char *what)
{
    int c = peek(s);
    const char *found = "";
    if (c == END)
        found = ", but the text ends";
    else if (c == '/' || c == '#')
        found = "; JSON has no comments";
    else if (c == '`')
        found = "; remove the lines of ``` that Markdown puts round it";
    else if (c == '\'' || c >= 0x80)
        found = "; JSON takes only straight double quotes and plain spaces";
    else if (isgraph(c))
        found = qs_format(s->reader->ctx, ", not '%c'", c);
    stop(s, qs_format(s->reader->ctx, "expected %s%s", what, found));
}

static void skip_space(scanner *s)
{
    for (int c; (c = peek(s)) == ' ' || c == '\n' || c == '\r' || c == '\t';) s->at++;
}

static bool accept(scanner *s, const char *word)
{
    size_t length = strlen(word);
    if ((size_t)(s->end - s->at) < length || memcmp(s->at, word, length) != 0) return false;
    s->at += length;
    return true;
}

static unsigned scan_code_unit(scanner *s)
{
    unsigned unit = 0;
    for (int i = 0; i < 4; i++, s->at++) {
        int c = peek(s);
        if (!isxdigit(c)) expected(s, "four hexadecimal digits after \\u");
        unit = unit * 16 + (unsigned)(isdigit(c) ? c - '0' : (c | 0x20) - 'a' + 10);
    }
    return unit;
}

static void scan_escape(scanner *s)
{
    const char *start = s->at++;
    int c = peek(s);
    if (c > 0 && (c == 'n' || strchr("\"\\/bfrt", c))) {
        s->at++;
        return;
    }
    if (!accept(s, "u")) expected(s, "one of \" \\ / b f n r t u after a backslash");
    s->has_code_units = true;
    unsigned unit = scan_code_unit(s);
    bool whole = unit >> 11 != 0x1B ||
                 (unit >> 10 == 0x36 && accept(s, "\\u") && scan_code_unit(s) >> 10 == 0x37);
    if (unit && whole) return;
    s->at = start;
    stop(s, unit ? "this escape is half of a surrogate pair" : "a string cannot hold \\u0000");
}

static void scan_string(scanner *s)
{
    const char *start = s->at++;
    s->has_code_units = false;
    for (;;) {
        s->at += qs_json_plain_run(s->at, (size_t)(s->end - s->at));
        int c = peek(s);
        if (c == '"') break;
        if (c == END) {
            s->at = start;
            stop(s, "this string never ends");
        }
        if (c < ' ')
            stop(s, "a string cannot hold a line break or control character; write \\n or \\t");
        if (c == '\\') {
            scan_escape(s);
            continue;
        }
        size_t length = qs_utf8_length(s->at, (size_t)(s->end - s->at));
        if (!length) stop(s, "this is not UTF-8");
        s->at += length;
    }
    s->at++;
}

static void scan_string_value(scanner *s)
{
    const char *start = s->at + 1;
    scan_string(s);
    size_t size = (size_t)(s->at - 1 - start);
    if (size >= LONG_STRING && size > s->longest.size && !s->has_code_units)
        s->longest = (qs_long_string){start, size, s->nodes};
}

static void scan_digits(scanner *s)
{
    if (!isdigit(peek(s))) expected(s, "a digit");
    while (isdigit(peek(s))) s->at++;
}

static void scan_number(scanner *s)
{
    enum { LONGEST = 63 }; /* cJSON reads no more of a number */
    const char *start = s->at;
    (void)accept(s, "-");
    if (!accept(s, "0"))
        scan_digits(s);
    else if (isdigit(peek(s)))
        stop(s, "a number cannot start with a zero");
    if (accept(s, ".")) scan_digits(s);
    if (accept(s, "e") || accept(s, "E")) {
        if (!accept(s, "+")) (void)accept(s, "-");
        scan_digits(s);
    }
    if (s->at - start <= LONGEST) return;
    s->at = start;
    stop(s, "this number is longer than 63 characters; round it");
}

static void scan_key(scanner *s)
{
    skip_space(s);
    if (peek(s) != '"') expected(s, "a field name in double quotes");
    scan_string(s);
    skip_space(s);
    if (!accept(s, ":")) expected(s, "':' after the field name");
}

/* Enters a list or an object. Says whether a value must follow. */
static bool scan_opening(scanner *s, char closer)
{
    if (s->depth == s->most_depth)
        qs_fail(s->reader->ctx, QSEAM_LIMIT_EXCEEDED,
                "the JSON nests deeper than the limit of %zu levels", s->most_depth);
    s->closers[s->depth++] = closer;
    s->at++;
    skip_space(s);
    if (peek(s) == closer) return false;
    if (closer == '}') scan_key(s);
    return true;
}

/* Passes a scalar, or the opening of a container. Says whether a value must follow. */
static bool scan_value(scanner *s)
{
    if (++s->nodes > s->reader->limits->json_nodes)
        qs_fail(s->reader->ctx, QSEAM_LIMIT_EXCEEDED,
                "the JSON has more than the limit of %zu values; send the circuit as OpenQASM or "
                "Stim text, or raise the limit on JSON nodes",
                s->reader->limits->json_nodes);
    qs_poll(s->reader->ctx, 16);
    skip_space(s);
    int c = peek(s);
    if (c == '{' || c == '[') return scan_opening(s, c == '{' ? '}' : ']');
    if (c == '"')
        scan_string_value(s);
    else if (c == '-' || isdigit(c))
        scan_number(s);
    else if (!accept(s, "true") && !accept(s, "false") && !accept(s, "null"))
        expected(s, "a value");
    return false;
}

/* Passes closing brackets up to the next comma. Says whether a value must follow. */
static bool scan_after_value(scanner *s)
{
    for (skip_space(s); s->depth; skip_space(s)) {
        char closer = s->closers[s->depth - 1];
        if (accept(s, ",")) {
            skip_space(s);
            if (peek(s) == closer) stop(s, "remove the comma before this bracket");
            if (closer == '}') scan_key(s);
            return true;
        }
        if (peek(s) != closer) expected(s, closer == '}' ? "',' or '}'" : "',' or ']'");
        s->at++;
        s->depth--;
    }
    return false;
}

size_t qs_json_scan(qs_reader *reader, const char *text, size_t size, qs_long_string *longest)
{
    scanner s = {.reader = reader, .text = text, .at = text, .end = text + size};
    size_t nesting = reader->limits->nesting;
    s.most_depth = nesting < sizeof s.closers ? nesting : sizeof s.closers;
    while (scan_value(&s) || scan_after_value(&s)) continue;
    if (peek(&s) != END) expected(&s, "nothing after the first value");
    *longest = s.longest;
    return s.nodes;
}
