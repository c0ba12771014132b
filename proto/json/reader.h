/* Strict JSON in: a tree from cJSON, and typed access to it that fails with a pointer. */
#ifndef QS_JSON_READER_H
#define QS_JSON_READER_H

#include <cJSON.h>

#include "base/request_limits.h"
#include "machine/architecture.h"

/* The reading of one request, and what a failure leaves to be said beside its qseam_error. */
typedef struct qs_reader {
    qs_context *ctx;
    const qs_limits *limits;
    bool bad_syntax;     /* the text is not JSON, and the error's line and column are into it */
    const char *pointer; /* NULL, or the part of the request at fault */
    qs_fault *faults;    /* when there are several; their paths are pointers */
    size_t fault_count, fault_capacity;
} qs_reader;

/* A place in a request. It refers to its parent, which must outlive it. */
typedef struct qs_json {
    const cJSON *node; /* NULL for a field that is missing or null */
    const struct qs_json *parent;
    const char *key; /* NULL in a list */
    size_t index;
    qs_reader *reader;
    qseam_status blame; /* for a value of the right type that is wrong; inherited */
} qs_json;

/* Routes cJSON's memory to the context that is parsing. Once, before any thread starts. */
void qs_json_init(void);

/* A string's text between its quotes, which has no \u; and which value it is, counting from 1. */
typedef struct qs_long_string {
    const char *start;
    size_t size, value;
} qs_long_string;

/* Fails, with a line and a column, on all that RFC 8259 forbids and cJSON would let through, and
 * past the limits on nesting and nodes. The text is from qs_decode_text. Returns the number of
 * values. The size of `longest` is 0 if no string is long. */
size_t qs_json_scan(qs_reader *reader, const char *text, size_t size, qs_long_string *longest);
/* Scans and parses. The tree belongs to `owner`, which is the reader's context or a scope of it. */
qs_json qs_json_parse(qs_reader *reader, qs_context *owner, const char *text, size_t size);

const char *qs_json_pointer(const qs_json *value);
/* Fails with the value's blame, or with the given status. */
_Noreturn void qs_json_fail(const qs_json *value, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
_Noreturn void qs_json_fail_as(const qs_json *value, qseam_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Fails because the value is not, say, "a list". */
_Noreturn void qs_json_mistyped(const qs_json *value, const char *expected);

/* Checks for an object whose fields are among `known`, none twice. Lists of names end in NULL. */
void qs_json_object(const qs_json *value, const char *const *known);
#define QS_NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})
qs_json qs_json_field(const qs_json *object, const char *key);
qs_json qs_json_required(const qs_json *object, const char *key);

/* Checks for a list, and returns its length. */
size_t qs_json_list(const qs_json *value);
/* The first item of a list or field of an object, and the step to the next. */
qs_json qs_json_first(const qs_json *container);
void qs_json_next(qs_json *item);
#define QS_EACH_ITEM(item, container)                                                              \
    for (qs_json item = qs_json_first(container); (item).node; qs_json_next(&(item)))

#define QS_JSON_LARGEST_INTEGER ((INT64_C(1) << 53) - 1)
int64_t qs_json_integer(const qs_json *value, int64_t least, int64_t most);
/* A list of whole numbers from 0 to `most`, in the reader's context. */
uint32_t *qs_json_indices(const qs_json *value, uint32_t most, uint32_t *count);
double qs_json_number(const qs_json *value); /* finite */
bool qs_json_boolean(const qs_json *value);
const char *qs_json_string(const qs_json *value);
/* The index of a string among `names`. */
size_t qs_json_choice(const qs_json *value, const char *const *names);

/* The name that `word` is most likely a slip for, or NULL if none is close. */
const char *qs_nearest_name(const char *word, const char *const *names);

#endif
