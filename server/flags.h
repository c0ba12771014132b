/* Command-line flags from a table. Each also has a variable: --max-qubits is QSEAM_MAX_QUBITS. */
#ifndef QS_FLAGS_H
#define QS_FLAGS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

typedef enum qs_flag_kind {
    QS_FLAG_SWITCH,  /* bool */
    QS_FLAG_TEXT,    /* const char * */
    QS_FLAG_COUNT,   /* size_t */
    QS_FLAG_BYTES,   /* size_t; may end in K, M or G, which are powers of 1024 */
    QS_FLAG_SECONDS, /* double */
} qs_flag_kind;

/* A table ends with a NULL name. */
typedef struct qs_flag {
    const char *name; /* without the dashes */
    qs_flag_kind kind;
    size_t offset;      /* of the value, in the table's struct */
    double least, most; /* for numbers */
    const char *placeholder, *help;
} qs_flag;

/* The flags of a qs_limits. */
extern const qs_flag qs_limit_flags[];

/* NULL if the table has no flag whose name is these `length` characters. */
const qs_flag *qs_flag_find(const qs_flag *table, const char *name, size_t length);
/* These two say on standard error what is wrong with a value, and return false. */
bool qs_flag_set(const qs_flag *flag, void *values, const char *text);
bool qs_flags_from_environment(const qs_flag *table, void *values);

typedef struct qs_flag_group {
    const qs_flag *table;
    void *values;
} qs_flag_group;

/* Reads the environment and then argv, which may hold only flags, as --name VALUE or --name=VALUE.
 * Returns -1 to go on, or the exit status after --help or a mistake. */
int qs_flags_parse(int argc, char **argv, const char *usage, const qs_flag_group *groups,
                   size_t group_count);
/* One line a flag, with the present value as its default. */
void qs_flags_describe(FILE *out, const qs_flag *table, const void *values);

#endif
