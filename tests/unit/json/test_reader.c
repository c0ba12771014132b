#include <string.h>

#include "base/random.h"
#include "proto/json/reader.h"
#include "tests/unit/support/harness.h"

typedef struct reading {
    const char *text;
    size_t size;
    qs_limits limits;
    qs_reader reader;
    qs_json root;
    qseam_error error;
} reading;

static void parse(qs_context *ctx, void *argument)
{
    reading *r = argument;
    r->reader = (qs_reader){.ctx = ctx, .limits = &r->limits};
    r->root = qs_json_parse(&r->reader, ctx, r->text, r->size);
}

/* The copy has no NUL after it, so the sanitizer sees any read past the end. */
static reading *prepare(qs_context *ctx, const char *text)
{
    reading *r = QS_NEW(ctx, reading, 1);
    r->size = strlen(text);
    r->text = qs_copy(ctx, text, r->size, 1);
    r->limits = QS_DEFAULT_LIMITS;
    return r;
}

static const struct {
    const char *text;
    uint32_t line, column;
    const char *hint;
} malformed[] = {
    {"", 1, 1, "the text ends"},
    {"{} junk", 1, 4, "nothing after"},
    {"[01]", 1, 3, "zero"},
    {"[1.]", 1, 4, "digit"},
    {"[-.5]", 1, 3, "digit"},
    {"[1e]", 1, 4, "digit"},
    {"[+1]", 1, 2, "a value"},
    {"[NaN]", 1, 2, "a value"},
    {"[tru", 1, 2, "a value"},
    {"[1,]", 1, 4, "comma"},
    {"{\"a\":1,\r\n}", 2, 1, "comma"},
    {"{\"a\":1\r\"b\":2}", 2, 1, "',' or '}'"},
    {"[1}", 1, 3, "',' or ']'"},
    {"{'a':1}", 1, 2, "double quotes"},
    {"{\"a\" 1}", 1, 6, "':'"},
    {"[\n\n// note\n1]", 3, 1, "comments"},
    {"[\"\xC3\xA9\xC3\xA9\" x]", 1, 7, "'x'"},
    {"\"abc", 1, 1, "never ends"},
    {"\"a long line that breaks\nhere\"", 1, 25, "line break"},
    {"\"a\\u0000b\"", 1, 3, "u0000"},
    {"\"\\uZZZZ\"", 1, 4, "hexadecimal"},
    {"\"\\ud800\"", 1, 2, "surrogate"},
    {"\"\\udc00\\ud800\"", 1, 2, "surrogate"},
    {"\"\\x\"", 1, 3, "backslash"},
    {"\"\\", 1, 3, "backslash"},
    {"\"\xC0\xAF\"", 1, 2, "UTF-8"},
    {"\"\xED\xA0\x80\"", 1, 2, "UTF-8"},
    {"\"\xE2\x82", 1, 2, "UTF-8"},
};

CONTEXT_TEST(malformed_text_is_refused_at_its_place)
{
    reading *r = prepare(ctx, malformed[_i].text);
    ck_assert_int_eq(qs_try(ctx, parse, r, &r->error), QSEAM_INVALID_OPTIONS);
    ck_assert(r->reader.bad_syntax);
    ck_assert_uint_eq(r->error.line, malformed[_i].line);
    ck_assert_uint_eq(r->error.column, malformed[_i].column);
    ck_assert_msg(strstr(r->error.message, malformed[_i].hint), "%s", r->error.message);
}

static const char sample[] = " {\"a\": [0, -0.5e+1, 1E2, true, false, null, [], {}],\t\"b\": "
                             "\"\\u00e9\\ud83d\\ude00\\/\\\"\xE2\x82\xAC\"}\n";

CONTEXT_TEST(well_formed_text_gives_its_values)
{
    qs_json_init();
    reading *r = prepare(ctx, sample);
    parse(ctx, r);
    qs_json a = qs_json_field(&r->root, "a"), b = qs_json_field(&r->root, "b");
    ck_assert_uint_eq(qs_json_list(&a), 8);
    qs_json item = qs_json_first(&a);
    qs_json_next(&item);
    ck_assert_int_eq(qs_json_integer(&item, -5, 0), -5);
    ck_assert_str_eq(qs_json_pointer(&item), "/a/1");
    ck_assert_str_eq(qs_json_string(&b), "\xC3\xA9\xF0\x9F\x98\x80/\"\xE2\x82\xAC");
    ck_assert_ptr_null(qs_json_field(&r->root, "A").node);
}

/* If cJSON refused what the scan let through, that would be an internal error. */
CONTEXT_TEST(the_scan_is_stricter_than_cjson)
{
    static const char bytes[] = "\"\\{}[],:0-.eu \n\x01\x80\xFF";
    qs_json_init();
    size_t accepted = 0;
    for (size_t at = 0; at < strlen(sample); at++) {
        for (const char *byte = bytes; *byte; byte++) {
            qs_context *scratch = qs_scope(ctx);
            reading *r = prepare(scratch, sample);
            ((char *)r->text)[at] = *byte;
            qseam_status status = qs_try(scratch, parse, r, NULL);
            ck_assert(status == QSEAM_OK || r->reader.bad_syntax);
            accepted += status == QSEAM_OK;
            qs_context_free(scratch);
        }
    }
    ck_assert_uint_gt(accepted, 100);
}

/* It is unescaped apart from cJSON, unless it has a \u. Odd rounds do without the hooks. */
CONTEXT_TEST(a_long_string_is_what_cjson_makes_of_it)
{
    static const char *const pieces[] = {
        "\\n",           "\\\"",
        "\\\\",          "\\/",
        "\\t\\r\\b\\f",  "\xE2\x82\xAC",
        "\x7F",          "n",
        "cx q[1],q[2];", "a line that is longer than the window of bytes",
        "\\u00e9"};
    uint32_t kinds = sizeof pieces / sizeof *pieces - (_i % 5 != 4);
    qs_random random = qs_random_seeded(1, _i);
    char *string = QS_NEW(ctx, char, 1 << 15), *end = string;
    for (int i = 0; i < 500; i++) end = stpcpy(end, pieces[qs_random_below(&random, kinds)]);
    const char *text =
        _i % 3 ? qs_format(ctx, "{\"a\": [\"\", {\"b\": 1}, [\"%s\", \"\"]], \"c\": \"%.*s\"}",
                           string, _i % 3 == 1 ? (int)strlen(string) : 0, string)
               : qs_format(ctx, "\"%s\"", string);
    if (_i % 2 == 0) qs_json_init();
    reading *r = prepare(ctx, text);
    parse(ctx, r);
    cJSON *expected = cJSON_Parse(text);
    ck_assert(cJSON_Compare(r->root.node, expected, true));
    cJSON_Delete(expected);
}

CONTEXT_TEST(limits_are_exact)
{
    qs_json_init();
    reading *r = prepare(ctx, "[[[1, 2]]]");
    r->limits.nesting = 3;
    r->limits.json_nodes = 5;
    ck_assert_int_eq(qs_try(ctx, parse, r, NULL), QSEAM_OK);
    r->limits.nesting = 2;
    ck_assert_int_eq(qs_try(ctx, parse, r, NULL), QSEAM_LIMIT_EXCEEDED);
    r->limits.nesting = 3;
    r->limits.json_nodes = 4;
    ck_assert_int_eq(qs_try(ctx, parse, r, NULL), QSEAM_LIMIT_EXCEEDED);
}

CONTEXT_TEST(the_tree_counts_against_the_budget)
{
    enum { ITEMS = 50000 };
    qs_json_init();
    char *text = QS_NEW(ctx, char, 2 * ITEMS + 4), *end = stpcpy(text, "[");
    for (int i = 0; i < ITEMS; i++) end = stpcpy(end, "0,");
    stpcpy(end, "0]");
    reading *r = prepare(ctx, text);
    qs_context *small = qs_context_new(&(qseam_control){.memory_limit = 1 << 20});
    ck_assert_int_eq(qs_try(small, parse, r, NULL), QSEAM_OUT_OF_MEMORY);
    qs_context_free(small);

    cJSON *afterwards = cJSON_Parse("[1]"); /* on malloc again, as the daemon's own uses are */
    ck_assert_int_eq(cJSON_GetArraySize(afterwards), 1);
    cJSON_Delete(afterwards);
}

START_TEST(slips_find_their_names)
{
    const char *const *names = QS_NAMES("method", "effort", "seed", "time_limit_s", "link_qubits");
    ck_assert_str_eq(qs_nearest_name("mehtod", names), "method");
    ck_assert_str_eq(qs_nearest_name("SEED", names), "seed");
    ck_assert_str_eq(qs_nearest_name("timeLimit", names), "time_limit_s");
    ck_assert_str_eq(qs_nearest_name("link", names), "link_qubits");
    ck_assert_ptr_null(qs_nearest_name("banana", names));
    ck_assert_ptr_null(qs_nearest_name("", names));
}
END_TEST

Suite *suite(void)
{
    Suite *s = suite_create("JSON in");
    TCase *c = new_case(s, "reader");
    tcase_add_loop_test(c, malformed_text_is_refused_at_its_place, 0,
                        sizeof malformed / sizeof *malformed);
    tcase_add_test(c, well_formed_text_gives_its_values);
    tcase_add_test(c, the_scan_is_stricter_than_cjson);
    tcase_add_loop_test(c, a_long_string_is_what_cjson_makes_of_it, 0, 30);
    tcase_add_test(c, limits_are_exact);
    tcase_add_test(c, the_tree_counts_against_the_budget);
    tcase_add_test(c, slips_find_their_names);
    return s;
}
