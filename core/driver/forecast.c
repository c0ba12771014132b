#include "driver/forecast.h"

#include "algebra/frame.h"
#include "algebra/gf2.h"
#include "emit/fit.h"

/* Narrower jobs end in seconds, whether they fit or not. */
enum { LEAST_QUBITS = 2048, SAMPLED_QUBITS = 256, SAMPLED_BITS = 2 * SAMPLED_QUBITS };
/* A random square matrix all but never lacks this much rank. One of CNOTs has 16 ones a word. */
enum { RANK_DEFICIT = 16, LEAST_ONES_PER_WORD = 12 };

/* Gates for each n^2, as measured on random circuits. They hardly depend on the network. */
#define CLIFFORD_GATES 1.65
#define CNOT_GATES 0.65
/* "cx q[1000],q[2000];" and "s q[1000];", with their line breaks as JSON has them. */
#define TEXT_BYTES_PER_GATE 18
/* An array that grows by half is on average this much larger than it need be. */
#define GROWTH_SLACK 1.25

/* Whether the circuit's Clifford gates link a sample of the first half of its qubits to one of the
 * second half as a random matrix would: densely, and with full rank. */
static bool scrambles(qs_context *ctx, const qs_circuit *c, uint32_t qubits)
{
    qs_gf2 *images = qs_gf2_new(ctx, 2 * (size_t)c->qubits, SAMPLED_BITS);
    qs_frame frame = {c->qubits, images->words, images->bits};
    size_t step = 2 * (size_t)(qubits / 2 / SAMPLED_QUBITS), half = SAMPLED_QUBITS * step;
    for (size_t bit = 0; bit < SAMPLED_BITS; bit++)
        qs_gf2_set(images, bit / 2 * step + bit % 2, bit, true);
    for (size_t i = 0; i < c->length; i++) {
        const qs_op *op = &c->ops[i];
        if (qs_op_is_plain_clifford(op))
            qs_frame_append(&frame, op->gate, op->qubits[0], op->qubits[1]);
        if (i % 4096 == 0) qs_poll(ctx, 16 * (size_t)4096);
    }
    qs_gf2 *sample = qs_gf2_new(ctx, SAMPLED_BITS, SAMPLED_BITS);
    for (size_t bit = 0; bit < SAMPLED_BITS; bit++)
        qs_bits_copy(qs_gf2_row(sample, bit), qs_gf2_row(images, half + bit / 2 * step + bit % 2),
                     sample->words);
    size_t words = sample->rows * sample->words;
    return qs_bits_count(sample->bits, words) > LEAST_ONES_PER_WORD * words &&
           qs_gf2_rank(ctx, sample) + RANK_DEFICIT > SAMPLED_BITS;
}

static double routed_gates(qs_context *ctx, const qs_network *network, const qs_circuit *c)
{
    const qs_circuit *placed = qs_circuit_relabelled(ctx, c, network->from_architecture);
    uint64_t *loads = QS_NEW(ctx, uint64_t, network->link_count);
    qs_fit_loads(ctx, network, placed, loads);
    double total = 0;
    for (uint32_t l = 0; l < network->link_count; l++) total += (double)loads[l];
    return total;
}

static bool has_only_cnots(const qs_circuit *c)
{
    for (const qs_op *op = c->ops; op < c->ops + c->length; op++)
        if (op->gate != QSEAM_CX) return false;
    return true;
}

/* Whether the result is sure to be the whole unitary, at this placement, in the fewest links. */
static bool is_predictable(const qs_unit *unit)
{
    const qs_options *options = unit->options;
    bool plain = options->target == QSEAM_TARGET_GATES || unit->target->bell_pairs;
    return plain && options->placement == QSEAM_PLACEMENT_FIXED &&
           options->preserve_gates != QS_ON && qs_cost_is_weight_first(unit->config.cost) &&
           !options->assume.initial_zero && !options->assume.discard;
}

/* See emit/emit.h: a plan is streamed if it has only gates, and no qubit is known to be in |0>. */
static bool is_streamed(const qs_unit *unit, const qs_circuit *c)
{
    const qs_config *config = &unit->config;
    bool has_zeros =
        unit->options->assume.spare_zero && config->circuit_qubits < config->network->qubits;
    return config->streams && !has_zeros && c == unit->segments.list[0].gates &&
           !qs_has_pauli_ops(c);
}

static void check_segment(qs_context *ctx, const qs_unit *unit, const qs_circuit *c, double limit)
{
    const qs_config *config = &unit->config;
    uint32_t qubits = config->circuit_qubits;
    double n = qubits, steps = n * n / config->network->qubits * config->network->partition_count;
    double gates = n * n * (has_only_cnots(c) ? CNOT_GATES : CLIFFORD_GATES);
    double step_bytes = (double)(sizeof(qs_step) + 2 * config->network->words * sizeof(qs_word));
    /* Beside any gates that are held there are two plans and four tableaux. */
    double work = 2 * steps * step_bytes + 2 * n * n;
    bool streamed = is_streamed(unit, c);
    if (!streamed) work += GROWTH_SLACK * gates * sizeof(qs_op);
    double bytes = work + (streamed && unit->options->keeps_text ? gates * TEXT_BYTES_PER_GATE : 0);
    if (bytes <= limit || !scrambles(ctx, c, qubits)) return;
    if (qs_config_is_auto(config) && routed_gates(ctx, config->network, c) < steps) return;
    qs_fail(ctx, QSEAM_LIMIT_EXCEEDED,
            "the circuit scrambles its %u qubits, so the result would have about %.0f million "
            "gates and need about %.0f MiB, but the job may use %.0f MiB; %s, "
            "or raise the memory limit",
            qubits, gates / 1e6, bytes / (1 << 20), limit / (1 << 20),
            work <= limit ? "ask for output_format \"none\", use qseam compile, which writes to a "
                            "file as it goes"
                          : "send a narrower circuit");
}

void qs_check_forecast(qs_context *ctx, const qs_unit *unit)
{
    const qs_config *config = &unit->config;
    size_t limit = qs_context_control(ctx)->memory_limit;
    bool resynthesizes = qs_config_is_auto(config) || qs_config_names(config, "distrowcol") ||
                         qs_config_names(config, "blockrowcol");
    if (!limit || config->circuit_qubits < LEAST_QUBITS || !resynthesizes || !is_predictable(unit))
        return;
    for (size_t s = 0; s < unit->segments.count; s++) {
        const qs_circuit *gates = unit->segments.list[s].gates;
        if (gates->length < config->circuit_qubits) continue;
        qs_context *scratch = qs_scope(ctx);
        check_segment(scratch, unit, gates, (double)limit);
        qs_context_free(scratch);
    }
}
