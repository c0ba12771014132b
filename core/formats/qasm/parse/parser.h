/* The state of the parser, which resolves names as it goes and appends to the code. */
#ifndef QS_QASM_PARSE_PARSER_H
#define QS_QASM_PARSE_PARSER_H

#include "formats/qasm/run/interpreter.h"
#include "formats/qasm/syntax/lexer.h"

typedef enum qs_binding_kind {
    QS_UNBOUND,
    QS_BOUND_CONSTANT, /* pi and its like, which a file may declare again */
    QS_BOUND_GLOBAL,
    QS_BOUND_LOCAL,
    QS_BOUND_ARGUMENT, /* a gate's qubit */
    QS_BOUND_TIME      /* a duration, which only delays may use */
} qs_binding_kind;

typedef struct qs_binding {
    qs_binding_kind kind;
    uint32_t index, offset;
    qs_keyword type; /* of a number that may be assigned again; else QS_NO_KEYWORD */
    uint32_t width;
    bool is_constant; /* a number or a word that may not */
} qs_binding;

/* Gates and variables do not share names: Braket has gates `i` and `v`. */
typedef struct qs_word_meaning {
    qs_keyword keyword;
    uint32_t gate, subroutine; /* definitions, plus one; 0 for none */
    qs_binding variable;
} qs_word_meaning;

typedef struct qs_shadowed {
    uint32_t word;
    qs_binding binding;
} qs_shadowed;

/* What '^' is in version 2, where tket uses it on bits. In a test, it is a power between numbers.
 */
typedef enum qs_caret { QS_CARET_POWER, QS_CARET_BY_OPERANDS, QS_CARET_XOR } qs_caret;

typedef struct qs_parser {
    qs_context *ctx;
    qs_source_text *source;
    qs_code *code;
    qs_interpreter *interpreter; /* for sizes and constants, which are needed at once */
    qs_lexer lexer;
    bool hqslib;

    QS_ARRAY(qs_word_meaning, meanings); /* by word */
    QS_ARRAY(qs_shadowed, shadowed);     /* one for each local in scope */
    qs_table physical; /* the numbers of $n qubits, in the order of their first use */

    qs_table input_names;

    size_t kept_code, kept_statements; /* those of the definitions */
    uint32_t depth, deepest;
    uint32_t scope_start; /* the first local of the innermost block */
    bool in_gate, in_angle;
    const qs_definition *subroutine; /* whose body this is, or NULL */
    qs_instruction result_type;      /* of that subroutine */
    qs_caret caret;
    /* These only count up, so comparing before and after tells what a piece of text held. */
    size_t local_uses, varying_parts, tests, assignments, effects;

    /* The register that plain.c saw last. */
    const char *recent_name;
    size_t recent_length;
    qs_value recent_register;
    struct qs_templates *templates; /* see repeats.h */
} qs_parser;

#endif
