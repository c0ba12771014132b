#include "proto/compilation.h"

#include "circuit/angle.h"
#include "driver/compile.h"
#include "proto/outputs.h"
#include "proto/preparation.h"

static qs_writing writing_of(const qs_compilation *c, uint32_t format, const qs_circuit *circuit)
{
    return (qs_writing){qs_output_at(format)->text,
                        circuit,
                        c->request.document,
                        .dialect = c->request.settings.dialect,
                        .keeps_noise = c->keeps_noise,
                        .discards_state = c->request.settings.options.assume.discard,
                        .defers = true};
}

/* Why the format cannot hold the circuit, or NULL. */
static const char *refusal(qs_context *ctx, const qs_compilation *c, uint32_t format,
                           const qs_circuit *circuit)
{
    qs_writing writing = writing_of(c, format, circuit);
    return writing.format ? qs_format_refusal(ctx, &writing) : NULL;
}

/* What a format cannot hold is in the input already, or comes with the target. */
static const char *early_refusal(qs_context *ctx, const qs_compilation *c, uint32_t format)
{
    const qs_output_kind *output = qs_output_at(format);
    if (output->refusal && output->refusal(c)) return output->refusal(c);
    const qs_options *options = &c->request.settings.options;
    const qs_circuit *circuit = c->request.document->circuit;
    qs_context *scratch = qs_scope(ctx);
    qs_snapping changes;
    if (output->text == QS_FORMAT_STIM && circuit->angle_count)
        circuit = qs_snap_angles(scratch, circuit, options->angle_tolerance, options->drop_below,
                                 &changes);
    /* Assignments may yet become measurements. */
    qs_document source = *c->request.document;
    source.assignment_count = 0;
    qs_writing writing = writing_of(c, format, circuit);
    writing.source = &source;
    const char *why = writing.format ? qs_format_refusal(scratch, &writing) : NULL;
    qs_context_free(scratch);
    return why;
}

static void refuse_format(qs_reader *reader, uint32_t format, const char *why)
{
    if (!why) return;
    reader->pointer = "/options/output_format";
    qs_fail(reader->ctx, QSEAM_UNSUPPORTED, "output_format \"%s\" cannot hold this result: %s",
            qs_output_name(format), why);
}

/* The output format, unless it turns out not to hold the result. */
static uint32_t first_choice(const qs_request *request)
{
    const qs_target *target = qs_target_at(request->settings.options.target);
    qs_text_format input = request->document->format;
    bool prefers_qasm = request->prefers_qasm || request->settings.dialect != QS_DIALECT_QISKIT;
    if ((target->code_blocks || input == QS_FORMAT_STIM) && !prefers_qasm)
        return qs_output_named("stim");
    bool keeps_assignments =
        request->settings.dialect == QS_DIALECT_PLAIN && request->document->assignment_count;
    return qs_output_named(input == QS_FORMAT_QASM3 || keeps_assignments ? "qasm3" : "qasm2");
}

static uint32_t default_format(qs_context *ctx, qs_compilation *c)
{
    static const char *const fallbacks[] = {"qasm2", "qasm3", "gates"};
    uint32_t first = first_choice(&c->request), format = first;
    const char *why = refusal(ctx, c, first, c->result->circuit);
    for (size_t i = 0; why && i < sizeof fallbacks / sizeof *fallbacks &&
                       refusal(ctx, c, format, c->result->circuit);
         i++)
        format = qs_output_named(fallbacks[i]);
    if (why && qs_output_at(first)->text == c->request.document->format)
        qs_compilation_warn(ctx, c,
                            qs_format(ctx, "the output is %s, since %s cannot hold it: %s",
                                      qs_output_name(format), qs_output_name(first), why));
    return format;
}

/* Returns the circuit to compile. */
static const qs_circuit *start(qs_reader *reader, qs_compilation *c)
{
    uint32_t asked = c->request.settings.output_format;
    c->format = asked == QS_OUTPUT_DEFAULT ? first_choice(&c->request) : asked;
    const char *why = early_refusal(reader->ctx, c, c->format);
    if (asked != QS_OUTPUT_DEFAULT) refuse_format(reader, asked, why);
    if (why) c->format = qs_output_named("qasm3");
    qs_options *options = &c->request.settings.options;
    options->streams = qs_output_at(c->format)->streams;
    options->keeps_text = qs_output_at(c->format)->text && !c->request.has_sink;
    return qs_prepare(reader->ctx, c, reader->limits);
}

void qs_check_request(qs_reader *reader, const qs_request *request)
{
    qs_compilation c = {.request = *request};
    const qs_circuit *circuit = start(reader, &c);
    qs_compile_check(reader->ctx, circuit, request->architecture, &c.request.settings.options);
}

static void cap_time_limit(qs_context *ctx, qs_compilation *c, double most)
{
    double *limit = &c->request.settings.options.time_limit_s;
    if (*limit > most)
        qs_compilation_warn(ctx, c,
                            qs_format(ctx, "time_limit_s was lowered to the limit of %g s", most));
    if (*limit == 0 || *limit > most) *limit = most;
}

/* The machine whose noise the added operations carry, or NULL. */
static const qs_network *noisy_machine(qs_context *ctx, const qs_compilation *c)
{
    const qs_architecture *architecture = c->request.architecture;
    const qs_options *options = &c->request.settings.options;
    if (!c->keeps_noise || !architecture || !qs_architecture_has_hardware(architecture))
        return NULL;
    return qs_network_new(ctx, architecture,
                          qs_target_at(options->target)->bell_pairs ? options->link_qubits : 0);
}

static void print(qs_reader *reader, qs_compilation *c)
{
    qs_context *ctx = reader->ctx;
    const qs_circuit *circuit = c->result->circuit;
    if (c->request.settings.output_format == QS_OUTPUT_DEFAULT)
        c->format = default_format(ctx, c);
    else
        refuse_format(reader, c->format, refusal(ctx, c, c->format, circuit));
    if (qs_output_at(c->format)->prepare) qs_output_at(c->format)->prepare(ctx, c);
    qs_writing writing = writing_of(c, c->format, circuit);
    if (!writing.format) return;
    qseam_layout layout = qs_result_layout(c->result);
    writing.layout = &layout;
    writing.hardware = noisy_machine(ctx, c);
    c->written = qs_write_text(ctx, &writing);
    qs_compilation_warn(ctx, c, c->written.warning);
}

qs_compilation *qs_run_request(qs_reader *reader, const qs_request *request, double started_ms)
{
    qs_context *ctx = reader->ctx;
    qs_compilation *c = QS_NEW(ctx, qs_compilation, 1);
    c->request = *request;
    c->started_ms = started_ms;
    const qs_circuit *circuit = start(reader, c);
    cap_time_limit(ctx, c, reader->limits->time_limit_s);
    c->parse_ms = qs_now_ms() - started_ms;

    c->result = qs_compile(ctx, circuit, request->architecture, &c->request.settings.options);
    for (size_t i = 0; i < c->result->warning_count; i++)
        qs_compilation_warn(ctx, c, c->result->warnings[i]);

    c->print_started_ms = qs_now_ms();
    qs_stage(ctx, "print", 0.95, 1);
    print(reader, c);
    return c;
}
