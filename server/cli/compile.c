/* qseam compile */
#include <string.h>

#include "proto/outputs.h"
#include "server/cli/command.h"

#define FIELD(name) offsetof(qs_command, name)

static const char usage[] =
    "Usage: qseam compile CIRCUIT --arch ARCH [-o OUT] [--json] [OPTION...]\n"
    "       qseam compile --request FILE [-o OUT] [OPTION...]\n"
    "\n"
    "CIRCUIT is an OpenQASM 2, OpenQASM 3, Stim or JSON file; - is standard input.\n"
    "ARCH is a JSON file, or line:9x4, ring:9x4, star:9x4, complete:9x4 (partitions, then\n"
    "qubits in each), grid:3x3x4, bicycle:5, or chips: line:3:heavy_hex:5, grid:2x2:grid:4x4.\n"
    "The presets for HW are trapped_ion, neutral_atom and superconducting.\n";

static const qs_flag flags[] = {
    {"arch", QS_FLAG_TEXT, FIELD(architecture), 0, 0, "ARCH", "the machine to compile for"},
    {"hardware", QS_FLAG_TEXT, FIELD(hardware), 0, 0, "HW",
     "its errors and times, from a JSON file or a preset"},
    {"output", QS_FLAG_TEXT, FIELD(output_path), 0, 0, "OUT",
     "or -o: write the circuit here, not to standard output"},
    {"json", QS_FLAG_SWITCH, FIELD(json), 0, 0, NULL,
     "print the whole result as JSON; into OUT if that ends in .json"},
    {"request", QS_FLAG_TEXT, FIELD(request), 0, 0, "FILE",
     "the body of POST /v1/compile in, its result out"},
    {"threads", QS_FLAG_COUNT, FIELD(threads), 1, 1024, "N", "the result does not depend on it"},
    {"quiet", QS_FLAG_SWITCH, FIELD(quiet), 0, 0, NULL, "no table and no progress bar"},
    {0},
};

static bool ends_with(const char *path, const char *extension)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    return dot && !strcmp(dot, extension);
}

static void check_usage(qs_command *command, qseam_target target)
{
    if (command->request && (command->operand_count || command->architecture || command->hardware))
        qs_misuse(command, "a request holds its own circuit and architecture; give only --request");
    if (command->request) return;
    if (command->operand_count != 1) qs_misuse(command, "compile takes one circuit file");
    if (command->architecture || qs_target_at(target)->own_architecture) return;
    qs_misuse(command, ends_with(command->operands[0], ".json")
                           ? "name the machine with --arch, or give a whole request with --request"
                           : "name the machine with --arch, such as --arch line:3x4");
}

static qs_request read_request(qs_command *command, const qs_json *options, qs_settings settings)
{
    if (command->request) {
        qs_load(command, command->request);
        command->source.is_json = true;
        return qs_read_request(&command->reader, command->source.text, command->source.size,
                               options);
    }
    if (settings.output_format == QS_OUTPUT_DEFAULT && ends_with(command->output_path, ".stim"))
        settings.output_format = qs_output_named("stim");
    if (settings.output_format == QS_OUTPUT_DEFAULT && ends_with(command->output_path, ".jsonl"))
        settings.output_format = qs_output_named("pbc");
    qs_request request = {.settings = settings,
                          .prefers_qasm = ends_with(command->output_path, ".qasm")};
    request.architecture = qs_load_architecture(command, settings.options.target);
    request.architecture = qs_load_hardware(command, request.architecture);
    request.document = qs_load_circuit(command, command->operands[0], qs_read_circuit_text, NULL);
    return request;
}

static void write_result(qs_command *command, const qs_compilation *c)
{
    command->writer.sink = command->output.file;
    command->writer.after_value = false;
    qs_put_result(&command->writer, c);
    qs_writer_finish(&command->writer);
    qs_output_commit(command->reader.ctx, &command->output);
}

static void write_circuit(qs_command *command, const qs_compilation *c)
{
    if (c->written.text) {
        qs_print_written(command->reader.ctx, &c->written, command->output.file);
    } else if (c->format != qs_output_named("none")) {
        command->writer.sink = command->output.file;
        qs_put_circuit(&command->writer, NULL, c);
        qs_writer_finish(&command->writer);
    }
    qs_output_commit(command->reader.ctx, &command->output);
}

/* Whether the output, a file or standard output, gets the whole result and not just the circuit. */
static bool outputs_result(const qs_command *command)
{
    bool takes_json = command->output.file == stdout || ends_with(command->output_path, ".json");
    return command->request || (command->json && takes_json);
}

static void run(qs_context *ctx, void *argument)
{
    qs_command *command = argument;
    double started_ms = qs_now_ms();
    qs_settings settings;
    qs_json options = qs_option_flags(command, &settings);
    check_usage(command, settings.options.target);
    qs_output_open(ctx, &command->output, command->output_path);
    bool to_file = command->output.file != stdout, whole = outputs_result(command);
    if (to_file && !whole && settings.output_format == qs_output_named("none"))
        qs_misuse(command, "--output-format none leaves no circuit for -o to hold");

    qs_stage(ctx, "parse", 0, 0.05);
    qs_request request = read_request(command, &options, settings);
    request.has_sink = true;
    command->source = (qs_source){0};
    const qs_compilation *c = qs_run_request(&command->reader, &request, started_ms);
    qs_progress_clear(&command->bar);

    (whole ? write_result : write_circuit)(command, c);
    if (command->json && !whole) {
        qs_output_open(ctx, &command->output, NULL);
        write_result(command, c);
    }
    if (command->request || command->json) return;
    for (const qs_dump *d = c->result->dumps; d < c->result->dumps + c->result->dump_count; d++)
        (void)fprintf(stderr, "# after %s\n%s", d->pass, d->text);
    for (size_t i = 0; i < c->warning_count; i++) qs_say(stderr, "warning: %s", c->warnings[i]);
    if (command->quiet) return;
    FILE *out = to_file || c->format == qs_output_named("none") ? stdout : stderr;
    qs_print_summary(out, c);
    if (to_file) qs_say(out, "Wrote %s (%s).", command->output_path, qs_output_name(c->format));
}

int qs_compile_main(int argc, char **argv)
{
    return qs_command_main(&(qs_command_kind){usage, flags, NULL, run}, argc, argv);
}
