#include "proto/outputs.h"

#include <string.h>

#include "cost/split.h"
#include "formats/text/listing.h"
#include "proto/json/answers.h"
#include "verify/programs.h"

static void put_gates(qs_writer *w, const qs_compilation *c)
{
    qs_put_gates(w, c->result->circuit, c->request.document);
}

static void put_generalized(qs_writer *w, const qs_compilation *c)
{
    qs_put_generalized(w, c->result->circuit, c->request.architecture, c->request.document);
}

static const char *needs_plain_gates(const qs_compilation *c)
{
    bool plain = qs_target_at(c->request.settings.options.target)->plain_gates;
    return plain ? NULL : "it is for the target \"gates\" alone";
}

static const char *needs_physical_qubits(const qs_compilation *c)
{
    bool blocks = qs_target_at(c->request.settings.options.target)->code_blocks;
    return blocks ? "this target acts on code blocks; its steps are in the result's \"program\""
                  : NULL;
}

static void split_and_verify(qs_context *ctx, qs_compilation *c)
{
    const qs_result *result = c->result;
    c->programs = qs_split_circuit(ctx, result->runnable, result->owners,
                                   result->reservations.partition_count, result->timings);
    const char *flaw = qs_programs_flaw(ctx, &c->programs, result->runnable);
    if (flaw)
        qs_fail(ctx, QSEAM_INTERNAL, "the programs failed verification (%s) and are withheld",
                flaw);
}

static const qs_output_kind outputs[] = {
    {"qasm2", .text = QS_FORMAT_QASM2, .streams = true},
    {"qasm3", .text = QS_FORMAT_QASM3, .streams = true, .holds_assignments = true},
    {"stim", .text = QS_FORMAT_STIM, .streams = true},
    {"gates", .put_fields = put_gates, .holds_assignments = true},
    {"generalized", .put_fields = put_generalized, .refusal = needs_plain_gates},
    {"pbc", .text = QS_FORMAT_PBC, .refusal = needs_plain_gates},
    {"programs", .prepare = split_and_verify, .put_fields = qs_put_programs,
     .refusal = needs_physical_qubits},
    {"none", .streams = true},
};

const qs_output_kind *qs_output_at(size_t index)
{
    return index < sizeof outputs / sizeof *outputs ? &outputs[index] : NULL;
}

const char *qs_output_name(size_t index)
{
    return qs_output_at(index) ? outputs[index].name : NULL;
}

uint32_t qs_output_named(const char *name)
{
    uint32_t index = 0;
    while (strcmp(outputs[index].name, name) != 0) index++;
    return index;
}

static void put_escaped(void *writer, const char *text, size_t size)
{
    qs_continue_verbatim(writer, text, size);
}

static void put_source(qs_writer *w, const qs_written *written)
{
    size_t before = written->listing ? written->listing->offset : 0;
    qs_start_text(w, "source");
    qs_continue_text(w, written->text, before);
    if (written->listing) qs_print_listing(w->ctx, written->listing, "\\n", put_escaped, w);
    qs_continue_text(w, written->text + before, written->size - before);
    qs_end_text(w);
}

void qs_put_output(qs_writer *w, const qs_compilation *c)
{
    const qs_output_kind *output = &outputs[c->format];
    qs_put_string(w, "format", output->name);
    if (output->put_fields) output->put_fields(w, c);
    if (c->written.text) put_source(w, &c->written);
}

static void put_in_file(void *file, const char *text, size_t size)
{
    (void)fwrite(text, 1, size, file);
}

void qs_print_written(qs_context *ctx, const qs_written *written, FILE *file)
{
    size_t before = written->listing ? written->listing->offset : 0;
    put_in_file(file, written->text, before);
    if (written->listing) qs_print_listing(ctx, written->listing, "\n", put_in_file, file);
    put_in_file(file, written->text + before, written->size - before);
}
