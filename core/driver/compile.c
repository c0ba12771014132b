/* The pipeline. Read the table at the end first. */
#include "driver/compile.h"

#include "base/parallel.h"
#include "circuit/angle.h"
#include "circuit/stream.h"
#include "driver/assumptions.h"
#include "driver/blocks.h"
#include "driver/check.h"
#include "driver/dump.h"
#include "driver/forecast.h"
#include "driver/report.h"
#include "driver/retry.h"
#include "machine/requirements.h"
#include "passes/fold.h"
#include "placement/memo.h"
#include "strategies/relaxed.h"
#include "strategies/strategy.h"
#include "verify/verify.h"

static void check_request(qs_context *ctx, qs_unit *u)
{
    qs_check_options(ctx, u->options);
    u->target = qs_target_at(u->options->target);
    qs_check_basis(ctx, u);
    if (u->target->own_architecture) {
        if (u->architecture)
            qs_result_warn(
                ctx, u->result,
                qs_format(ctx,
                          "the %s target has a %s of its own, so the architecture was not used",
                          u->target->name, u->target->name));
        u->architecture = u->target->own_architecture(ctx, u->source->qubits);
    }
    qs_check_architecture(ctx, u->architecture);
    u->options = qs_settle_options(ctx, u->options, u->architecture);
    uint32_t qubits = u->result->layout_size = (uint32_t)qs_architecture_qubits(u->architecture);
    if (u->source->qubits > qubits)
        qs_fail(ctx, QSEAM_INVALID_ARCHITECTURE,
                "the circuit has %u qubits but the architecture only %u; give it more partitions "
                "or larger ones",
                u->source->qubits, qubits);
    qs_fault fault = qs_machine_fault(ctx, u->architecture, u->options, u->target->bell_pairs,
                                      u->source->qubits);
    if (fault.detail) qs_fail(ctx, QSEAM_INVALID_ARCHITECTURE, "%s", fault.detail);
}

static void snap(qs_context *ctx, qs_unit *u)
{
    qs_snapping changes = {0};
    /* With no angles nothing changes, so the source's gates are shared. */
    qs_circuit *c = u->source->angle_count
                        ? qs_snap_angles(ctx, u->source, u->options->angle_tolerance,
                                         u->options->drop_below, &changes)
                        : qs_copy(ctx, u->source, 1, sizeof *c);
    c->ctx = ctx;
    if (changes.snapped)
        qs_result_warn(
            ctx, u->result,
            qs_format(ctx,
                      "angle_tolerance moved %zu angle%s to a multiple of pi/4, by %.3g in all",
                      changes.snapped, changes.snapped > 1 ? "s" : "", changes.snapped_total));
    if (changes.dropped)
        qs_result_warn(ctx, u->result,
                       qs_format(ctx, "drop_below dropped %zu rotation%s, of %.3g in all",
                                 changes.dropped, changes.dropped > 1 ? "s" : "",
                                 changes.dropped_total));
    for (const qs_op *op = c->ops; op < c->ops + c->length; op++)
        if (op->gate == QSEAM_EPR || op->gate == QSEAM_MEASURE_PRODUCT)
            qs_fail(ctx, QSEAM_UNSUPPORTED,
                    "%s belongs to a compiled circuit; compile the original, or spell it in gates",
                    qseam_gate_name(op->gate));
    c->qubits = u->result->layout_size;
    u->input = u->rewritten = c;
}

static void segment(qs_context *ctx, qs_unit *u)
{
    u->segments = qs_cut_at_barriers(ctx, u->input);
}

static void fold_phases(qs_context *ctx, qs_unit *u)
{
    for (size_t s = 0; u->options->phase_folding && s < u->segments.count; s++)
        u->segments.list[s].gates = qs_fold_phases(ctx, u->segments.list[s].gates);
}

/* The passes that reorder, translate, time or dump a circuit need all of it at once, and so do the
 * strategies that route a plan's gates on a chip. */
static bool may_stream(const qs_unit *u)
{
    const qs_options *options = u->options;
    const qs_config *config = &u->config;
    return options->streams && options->target == QSEAM_TARGET_GATES && !options->basis &&
           !options->schedule && !options->dump && !config->network->has_hardware &&
           qs_cost_is_weight_first(config->cost) && !qs_can_be_relaxed(config) &&
           !qs_config_names(config, qs_regions_strategy.name);
}

static void configure(qs_context *ctx, qs_unit *u)
{
    const qs_options *options = u->options;
    qs_config *config = &u->config;
    qs_cost_model *cost = QS_NEW(ctx, qs_cost_model, 1);
    const qs_architecture *weighed = qs_weigh_links_by(ctx, u->architecture, options->objective);
    *config = (qs_config){.architecture = weighed,
                          .network = qs_network_new(ctx, weighed, 0),
                          .options = options,
                          .cost = cost,
                          .circuit_bits = u->input->bits,
                          .circuit_qubits = u->source->qubits,
                          .method_at = config->method_at,
                          .effort = options->effort,
                          .threads = qs_context_control(ctx)->threads};
    if (u->target->bell_pairs) config->linked = qs_network_new(ctx, weighed, options->link_qubits);
    *cost = qs_cost_model_of(config->linked ? config->linked : config->network, options);
    if (options->time_limit_s > 0)
        config->deadline_ms = u->started_ms + 1e3 * options->time_limit_s;
    config->streams = may_stream(u);
    u->target->check(ctx, u);
    qs_check_forecast(ctx, u);
}

static void synthesize(qs_context *ctx, qs_unit *u)
{
    if (u->options->placement != QSEAM_PLACEMENT_FIXED)
        u->config.assignments = qs_assignment_memo_new(ctx, u->config.network, &u->segments);
    u->target->synthesize(ctx, u);
}

static void prove(qs_context *ctx, void *unit)
{
    const qs_unit *u = unit;
    qs_result *result = u->result;
    qseam_layout layout = qs_result_layout(result);
    qseam_verification report;
    double start = qs_now_ms();
    qs_context *scratch = qs_scope(ctx);
    qs_stage(scratch, "verify", 0.85, 0.95);
    qs_verify(scratch,
              &(qs_claim){.a = u->rewritten,
                          .b = result->circuit,
                          .architecture = u->architecture,
                          .layout = &layout,
                          .target = u->options->target,
                          .assume = u->options->assume,
                          .exact_angles = true,
                          .circuit_qubits = u->source->qubits,
                          .threads = u->config.threads},
              &report);
    qs_context_free(scratch);
    result->timing_ms.verify += qs_now_ms() - start;
    if (report.verdict != QSEAM_EQUIVALENT || report.violation_count)
        qs_fail(ctx, QSEAM_INTERNAL,
                "the circuit from method %s failed verification (%s) and is withheld",
                result->method, report.violation_count ? report.violations[0].detail : "no proof");
}

static void count(qs_context *ctx, void *unit)
{
    qs_count_result(ctx, unit);
}

static void verify(qs_context *ctx, qs_unit *u)
{
    enum { LEAST_GATES_FOR_A_THREAD = 1 << 14 };
    qs_task tasks[] = {{.body = prove, .argument = u}, {.body = count, .argument = u}};
    const qs_circuit *c = u->result->circuit;
    bool is_long = qs_head_length(c) + c->length >= LEAST_GATES_FOR_A_THREAD;
    qs_finish_tasks(ctx, tasks, 2, is_long ? u->config.threads : 1);
}

static const struct pass {
    const char *name;
    void (*run)(qs_context *ctx, qs_unit *unit);
    bool refuses; /* it may refuse a request, or a later one that may needs it */
} passes[] = {
    {"check", check_request, true},     /* the options and the architecture */
    {"snap", snap, true},               /* angles near a multiple of pi/4 become it */
    {"segment", segment, true},         /* cut at the barriers; set the final measurements aside */
    {"fold_phases", fold_phases, true}, /* merge rotations about one axis */
    {"configure", configure, true},     /* the network, the cost model, and the target's checks */
    {"assume", qs_run_assumptions, false}, /* drop what known states and discarding make needless */
    {"blocks", qs_run_blocks, false},      /* the KAK decomposition of two-qubit blocks */
    {"synthesize", synthesize, false},     /* the target makes a circuit that fits */
    {"verify", verify, false},             /* prove that it acts as the input does; count */
    {"assumed", qs_note_assumptions, false}, /* which assumptions the proof needs */
    {"basis", qs_run_basis, false},          /* native gates */
    {"report", qs_report, false},            /* the estimate and the schedule */
};
enum { PASSES = sizeof passes / sizeof *passes };

const char *qs_pass_name(size_t index)
{
    return index < PASSES ? passes[index].name : index == PASSES ? "all" : NULL;
}

static qs_unit new_unit(qs_context *ctx, const qs_circuit *circuit,
                        const qs_architecture *architecture, const qs_options *options)
{
    return (qs_unit){circuit,
                     architecture,
                     options,
                     .started_ms = qs_now_ms(),
                     .config.method_at = qs_method_at,
                     .result = QS_NEW(ctx, qs_result, 1)};
}

static void run_passes(qs_context *ctx, qs_unit *u, bool refusing)
{
    const char *dump = u->options->dump;
    for (const struct pass *pass = passes; pass < passes + PASSES; pass++) {
        if (pass->refuses != refusing) continue;
        pass->run(ctx, u);
        if (dump && (!strcmp(dump, pass->name) || !strcmp(dump, "all")))
            qs_dump_unit(ctx, u, pass->name);
    }
}

static void run_later_passes(qs_context *ctx, void *unit)
{
    run_passes(ctx, unit, false);
}

qs_result *qs_compile_with(qs_context *ctx, const qs_circuit *circuit,
                           const qs_architecture *architecture, const qs_options *options,
                           const qs_method *(*method_at)(size_t index))
{
    qs_stage(ctx, "synthesis", 0.05, 0.75);
    qs_unit u = new_unit(ctx, circuit, architecture, options);
    u.config.method_at = method_at;
    run_passes(ctx, &u, true);
    qs_retry(ctx, &u, run_later_passes);
    qs_result *result = u.result;
    result->timing_ms.synthesis =
        qs_now_ms() - u.started_ms - result->timing_ms.emit - result->timing_ms.verify;
    return result;
}

qs_result *qs_compile(qs_context *ctx, const qs_circuit *circuit,
                      const qs_architecture *architecture, const qs_options *options)
{
    return qs_compile_with(ctx, circuit, architecture, options, qs_method_at);
}

void qs_compile_check(qs_context *ctx, const qs_circuit *circuit,
                      const qs_architecture *architecture, const qs_options *options)
{
    qs_context *scratch = qs_scope(ctx);
    qs_unit u = new_unit(scratch, circuit, architecture, options);
    run_passes(scratch, &u, true);
    if (u.target->check_method) u.target->check_method(scratch, &u);
    qs_context_free(scratch);
}
