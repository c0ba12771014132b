/* One reader for OpenQASM 2 and 3. It parses a top-level statement, runs it, and forgets it unless
 * it is a definition. Each folder uses only those above it, and each file those before it:
 *
 *   syntax/  tokens, values, and the code that stands between the other two
 *   run/     budget, types, bits, truth, arithmetic, variables, operations, evaluate, conditions,
 *            calls, run, resolve
 *   parse/   scope, emit, expressions, definitions, operations, assignments, declarations,
 *            statements; repeats, plain
 *
 * Most files expand to little more than their text, and are read once. One that outgrows its text
 * is then counted to its end, and expanded only if it fits. */
#include <math.h>
#include <stdlib.h>

#include "formats/qasm/parse/plain.h"
#include "formats/qasm/parse/scope.h"
#include "formats/qasm/parse/statements.h"
#include "formats/qasm/qasm.h"
#include "formats/qasm/run/operations.h"
#include "formats/qasm/run/resolve.h"
#include "formats/qasm/run/run.h"

typedef enum pass { TRIAL, COUNT, EXPAND } pass;

#define TRIAL_GATES 0x1p18
#define TRIAL_STEPS 0x1p22
#define COUNTING_STEPS 0x1p26
enum { TRIAL_BYTES_PER_GATE = 8, STEPS_PER_BYTE = 8 };

static int version_of(qs_text_format format)
{
    return format == QS_FORMAT_QASM3 ? 3 : 2;
}

/* From the first thing that only one version has. */
static int guess_version(qs_lexer lexer)
{
    static const char *const marks[] = {"qreg",   "\"qelib1.inc\"",   "\"hqslib1.inc\"",
                                        "opaque", "\"stdgates.inc\"", "qubit"};
    for (; lexer.token.kind != QS_TOKEN_END; qs_advance(&lexer)) {
        if (lexer.token.kind == QS_TOKEN_PHYSICAL || lexer.token.kind == '#') return 3;
        for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
            if (qs_token_is(&lexer, marks[i])) return i < 4 ? 2 : 3;
    }
    return 3;
}

static void read_header(qs_parser *p, qs_text_format format)
{
    qs_token start = p->lexer.token;
    if (!qs_token_is(&p->lexer, "OPENQASM")) {
        p->code->version =
            format == QS_FORMAT_DETECT ? guess_version(p->lexer) : version_of(format);
        if (format == QS_FORMAT_DETECT)
            qs_warn_once(p->source, QS_WARN_VERSION, start.offset,
                         "there is no OPENQASM line, so the circuit is read as OpenQASM %d",
                         p->code->version);
        return;
    }
    qs_advance(&p->lexer);
    qs_token number = p->lexer.token;
    if (number.kind != QS_TOKEN_INTEGER && number.kind != QS_TOKEN_REAL)
        qs_unexpected(&p->lexer, "a version, 2.0 or 3.0");
    if (number.number < 2 || number.number >= 4)
        QS_UNSUPPORTED(p, number.offset, "OpenQASM %s is not supported; versions 2 and 3 are",
                       qs_token_text(&p->lexer, number));
    p->code->version = (int)number.number;
    if (format != QS_FORMAT_DETECT && version_of(format) != p->code->version)
        qs_warn_once(p->source, QS_WARN_VERSION, start.offset,
                     "the format was given as qasm%d, but the circuit is read as the OpenQASM %d "
                     "that it says it is",
                     version_of(format), p->code->version);
    qs_advance(&p->lexer);
    qs_expect(&p->lexer, ';', "';'");
}

static int by_number(const void *a, const void *b)
{
    uint64_t x = *(const uint64_t *)a, y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

/* Physical qubits were numbered as they came. They end in the order of their own numbers. */
static void sort_physical_qubits(qs_parser *p)
{
    qs_circuit *c = p->source->document->circuit;
    uint64_t *order = QS_NEW(p->ctx, uint64_t, c->qubits);
    uint32_t *map = QS_NEW(p->ctx, uint32_t, c->qubits);
    uint32_t *numbers = QS_NEW(c->ctx, uint32_t, c->qubits);
    for (uint32_t q = 0; q < c->qubits; q++) {
        memcpy(&numbers[q], qs_table_text(&p->physical, q), sizeof *numbers);
        order[q] = (uint64_t)numbers[q] << 32 | q;
    }
    qsort(order, c->qubits, sizeof *order, by_number);
    for (uint32_t q = 0; q < c->qubits; q++) {
        map[(uint32_t)order[q]] = q;
        numbers[q] = (uint32_t)(order[q] >> 32);
    }
    qs_circuit_relabel(c, map);
    if (numbers[c->qubits - 1] != c->qubits - 1) p->source->document->source_qubits = numbers;
}

typedef struct reading {
    qs_source_text source;
    qs_code code;
    qs_parser parser;
    qs_interpreter interpreter;
    qs_text_format format;
} reading;

static reading *new_reading(qs_context *ctx, const qs_source_text *source, qs_document *document)
{
    reading *r = QS_NEW(ctx, reading, 1);
    r->source = *source;
    r->source.ctx = ctx;
    r->source.document = document;
    r->format = document->format;
    r->code.words.ctx = ctx;
    r->interpreter = (qs_interpreter){ctx,
                                      &r->source,
                                      &r->code,
                                      qs_run_statements,
                                      .builder.ctx = ctx,
                                      .symbol.ctx = ctx,
                                      .logic = qs_logic_new(ctx),
                                      .guards.ctx = ctx,
                                      .sized.ctx = ctx};
    r->parser = (qs_parser){
        ctx, &r->source, &r->code, &r->interpreter, .physical.ctx = ctx, .input_names.ctx = ctx};
    return r;
}

static void read_program(qs_context *ctx, void *argument)
{
    reading *r = argument;
    qs_parser *p = &r->parser;
    qs_interpreter *in = &r->interpreter;
    QS_RESERVE(ctx, in->builder.controls, in->control_capacity, QS_MOST_GATE_QUBITS);
    qs_lexer_start(&p->lexer, &r->source);
    read_header(p, r->format);
    r->source.document->format = r->code.version == 2 ? QS_FORMAT_QASM2 : QS_FORMAT_QASM3;
    qs_declare_builtins(p);
    while (p->lexer.token.kind != QS_TOKEN_END) {
        if (qs_read_plain_call(p)) continue;
        qs_parse_statement(p);
        qs_run_statements(in, p->kept_statements, r->code.statements.count);
        r->code.statements.count = p->kept_statements;
        r->code.instructions.count = p->kept_code;
    }
    qs_widen_barriers(in);
    if (!in->builder.circuit) return;
    qs_resolve_bits(in);
    if (p->physical.count) sort_physical_qubits(p);
}

/* Returns NULL after a count, and after a trial that ran out of budget. */
static qs_document *read_once(qs_context *ctx, const qs_source_text *source, qs_text_format format,
                              pass kind)
{
    qs_context *kept = qs_scope(ctx), *scratch = qs_scope(ctx);
    qs_document *document = qs_document_new(kept, format);
    reading *state = new_reading(scratch, source, document);
    qs_interpreter *in = &state->interpreter;
    in->builder.circuit = kind == COUNT ? NULL : document->circuit;
    double size = (double)source->size, gates = (double)qs_effective_limit(source->limits->gates);
    if (kind == TRIAL) gates = fmin(gates, TRIAL_GATES + size / TRIAL_BYTES_PER_GATE);
    in->builder.most_gates = (uint64_t)gates;
    in->most_effort = kind == EXPAND
                          ? INFINITY
                          : (kind == TRIAL ? TRIAL_STEPS : COUNTING_STEPS) + STEPS_PER_BYTE * size;
    qseam_error error;
    bool failed = qs_try(scratch, read_program, state, &error) != QSEAM_OK;
    bool outgrown = kind == TRIAL && in->exhausted;
    qs_context_free(scratch);
    if (!failed && kind != COUNT) return document;
    qs_context_free(kept);
    if (failed && !outgrown) qs_rethrow(ctx, &error);
    return NULL;
}

qs_document *qs_read_qasm(qs_context *ctx, qs_source_text *source, qs_text_format format)
{
    qs_document *document = read_once(ctx, source, format, TRIAL);
    if (document) return document;
    read_once(ctx, source, format, COUNT);
    return read_once(ctx, source, format, EXPAND);
}

bool qs_looks_like_qasm(const char *text)
{
    const char *start = qs_skip_hash_comments(text);
    return *start == '#' || *start == '/' || !strncmp(start, "OPENQASM", 8) || strchr(start, ';');
}
