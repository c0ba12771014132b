/* The method `distribute`: cat states and teleportations for the circuit as it is written. One run
 * is quick and depends much on its weights and its layout, so this climbs through both. */
#include "methods/distribute/distribute.h"

#include "base/minmax.h"
#include "base/parallel.h"
#include "passes/blocks.h"
#include "placement/assign.h"
#include "portfolio/finish.h"
#include "strategies/strategy.h"

enum { CLIMBERS = 2, MOST_LAYOUTS = 6, LONGEST = 2000000 };
/* For each climber at effort 1, in the units of qs_distributed. */
#define CLIMBING_WORK 12000000U
/* Where only pairs count, `share` is usually far ahead. A climb seldom gains over an eighth on its
 * first points, so one that is further behind than that gets only a small part of the work. */
enum { REACH = 8, PART_OUT_OF_REACH = 8 };

typedef struct search {
    const qs_config *config;
    const qs_segments *segments;
    const qs_circuit *circuit;
    qs_distribution task;
    const qs_interactions *models[2]; /* of gates and of packets; NULL for a fixed placement */
    const uint32_t *layouts[MOST_LAYOUTS];
    size_t layout_count;
    uint64_t work;
    uint64_t reach; /* the greatest weight that earns all of that work */
} search;

typedef struct point {
    qs_move_weights weights;
    qs_solution solution;
} point;

typedef struct climber {
    const search *search;
    qs_random random;
    unsigned number;
    uint64_t work;
    point best;
    bool truncated;
} climber;

/* `ctx` is a scope that the point takes over. Says whether it beat the best so far. */
static bool try_point(climber *c, qs_context *ctx, qs_move_weights weights, const uint32_t *layout)
{
    const search *s = c->search;
    const qs_network *network = s->task.network;
    const uint32_t *initial = qs_copy(ctx, layout, network->qubits, sizeof *layout),
                   *final = initial;
    qs_circuit *circuit;
    if (s->task.dag) {
        qs_distributed made = qs_distribute(ctx, &s->task, initial, &weights);
        circuit = made.circuit;
        final = made.final;
        c->work += made.work;
    } else {
        circuit = qs_teleport_each_gate(ctx, network, s->circuit, initial);
    }
    qs_circuit_extend(circuit, s->segments->tail, final);
    qs_cost cost = qs_finished_cost(ctx, s->config, circuit);
    c->work += 16 * circuit->length + 4096;
    qs_solution *held = &c->best.solution;
    bool gains = !held->circuit || qs_cost_less(s->config->cost, cost, held->cost);
    /* An equal takes over too, so that the climb crosses plateaus. */
    bool kept = gains || (s->task.dag && !qs_cost_less(s->config->cost, held->cost, cost));
    qs_context_free(kept ? held->ctx : ctx);
    if (kept)
        c->best = (point){weights, {ctx, "distribute", circuit, initial, final, .cost = cost}};
    return gains;
}

static float draw(qs_random *random, float least, float most)
{
    return least + (most - least) * (float)qs_random_below(random, 1025) / 1024;
}

/* Each weight is drawn afresh, one time in `odds`. */
static qs_move_weights mutate(qs_random *random, qs_move_weights w, uint32_t odds, bool timed)
{
    if (!qs_random_below(random, odds)) w.decay = draw(random, 0.2F, 0.9F);
    if (!qs_random_below(random, odds)) w.waiting = draw(random, 0.1F, 1);
    if (!qs_random_below(random, odds)) w.teleport = draw(random, -0.2F, 1);
    if (!qs_random_below(random, odds)) w.surplus = draw(random, 0, 1.6F);
    if (!qs_random_below(random, odds))
        w.holding = draw(random, -1, 1) < 0 ? 0 : draw(random, 0, 1);
    if (!qs_random_below(random, odds)) w.delay = draw(random, 0, timed ? 5 : 0.8F);
    if (!qs_random_below(random, odds)) w.criticality = draw(random, 0, timed ? 5 : 1.2F);
    if (!qs_random_below(random, odds)) w.noise = draw(random, 0.01F, 0.4F);
    if (!qs_random_below(random, odds)) w.eager = timed && qs_random_below(random, 2);
    if (!qs_random_below(random, odds)) w.clears_links = qs_random_below(random, 4);
    if (!qs_random_below(random, odds)) w.seed = (uint32_t)qs_random_next(random);
    return w;
}

/* Near where climbs ended on Fourier transforms, QAOA, Trotter steps, multipliers and quantum
 * volume. The second climber starts with less regard for the critical path. */
static qs_move_weights first_weights(const qs_cost_model *cost, unsigned number)
{
    bool timed = cost->kind == QS_COST_DURATION;
    float urgency = (timed ? 2.5F : 0.5F) / (number ? 4.0F : 1);
    return (qs_move_weights){.decay = number ? 0.5F : 0.7F,
                             .waiting = number ? 0.6F : 0.35F,
                             .teleport = 0.3F,
                             .surplus = number ? 0.4F : 1,
                             .delay = timed ? 2.5F : 0.2F,
                             .criticality = urgency,
                             .noise = 0.05F,
                             .eager = timed,
                             .measured_moves = cost->kind != QS_COST_ERROR,
                             .clears_links = true,
                             .seed = number};
}

static bool try_neighbour(climber *c, qs_context *ctx)
{
    const search *s = c->search;
    const qs_network *network = s->task.network;
    const point *best = &c->best;
    /* Waiting qubits decay, so the fewest faults may also need the moves that save time. */
    qs_cost_kind kind = s->config->cost->kind;
    bool timed =
        kind == QS_COST_DURATION || (kind == QS_COST_ERROR && qs_random_below(&c->random, 2));
    if (!s->models[0] || (s->task.dag && qs_random_below(&c->random, 2)))
        return try_point(c, ctx, mutate(&c->random, best->weights, 3, timed),
                         best->solution.initial);
    uint32_t *partition_of = QS_NEW(ctx, uint32_t, network->qubits);
    qs_assignment_of(network, best->solution.initial, partition_of);
    qs_nudge(ctx, network, s->models[0], &c->random, partition_of);
    return try_point(c, ctx, best->weights, qs_layout_of(ctx, network, partition_of));
}

static bool has_work_left(const climber *c)
{
    const search *s = c->search;
    return c->work <
           (c->best.solution.cost.weight <= s->reach ? s->work : s->work / PART_OUT_OF_REACH);
}

static void try_layouts(qs_context *ctx, climber *c)
{
    const search *s = c->search;
    for (size_t i = 0; i < s->layout_count && (i == 0 || has_work_left(c)); i++) {
        try_point(c, qs_scope(ctx), first_weights(s->config->cost, c->number), s->layouts[i]);
        qs_set_deadline(ctx, s->config->deadline_ms);
    }
}

static void climb_until_level(qs_context *ctx, void *argument)
{
    climber *c = argument;
    const search *s = c->search;
    try_layouts(ctx, c);
    if (!s->task.dag) return;
    uint64_t patience = s->config->effort ? QS_MIN(8 + 2 * c->best.solution.cost.nonlocal, 100U)
                                                << (s->config->effort - 1)
                                          : 2;
    for (uint64_t idle = 0; idle < patience && has_work_left(c) && c->best.solution.cost.nonlocal;)
        idle = try_neighbour(c, qs_scope(ctx)) ? 0 : idle + 1;
}

/* The time limit ends the climb, and the best point so far stands. */
static void climb(qs_context *ctx, void *argument)
{
    climber *c = argument;
    *c = (climber){c->search,
                   qs_random_seeded(c->search->config->options->seed, MOST_LAYOUTS + c->number),
                   .number = c->number};
    qseam_error error;
    qseam_status status = qs_try(ctx, climb_until_level, c, &error);
    qs_set_deadline(ctx, 0);
    c->truncated = status == QSEAM_TIMED_OUT && c->best.solution.circuit;
    if (status != QSEAM_OK && !c->truncated) qs_rethrow(ctx, &error);
}

static void propose_layouts(qs_context *ctx, search *s, const qs_solution *rival)
{
    const qs_config *config = s->config;
    const qs_network *network = config->network;
    bool chooses =
        config->options->placement != QSEAM_PLACEMENT_FIXED && network->partition_count > 1;
    if (chooses && rival->circuit) s->layouts[s->layout_count++] = rival->initial;
    if (chooses) {
        const qs_circuit *gates = qs_gates_of_segments(ctx, s->segments);
        s->models[0] = qs_interactions_new(ctx, gates, QS_MODEL_GATES);
        s->models[1] =
            s->task.dag ? qs_interactions_new(ctx, gates, QS_MODEL_PACKETS) : s->models[0];
    }
    uint64_t work = qs_annealing_work(network) << config->effort;
    uint32_t *partition_of = QS_NEW(ctx, uint32_t, network->qubits);
    for (unsigned i = 0; chooses && i < (config->effort ? 4 : 2); i++) {
        qs_random random = qs_random_seeded(config->options->seed, i);
        qs_assign_afresh(ctx, network, s->models[i % 2], &random, work, i ? i - 1 : 0,
                         partition_of);
        s->layouts[s->layout_count++] = qs_layout_of(ctx, network, partition_of);
    }
    s->layouts[s->layout_count++] = network->from_architecture;
}

static search prepare(qs_context *ctx, const qs_solutions *solutions)
{
    const qs_config *config = solutions->config;
    const qs_options *options = config->options;
    bool clean = options->assume.spare_zero || options->assume.initial_zero;
    search s = {config,
                solutions->segments,
                qs_join_segments(ctx, solutions->segments),
                .task = {config->linked, NULL,
                         clean ? config->circuit_qubits : config->network->qubits,
                         options->placement == QSEAM_PLACEMENT_FREE},
                .work = ((uint64_t)CLIMBING_WORK << 2 * config->effort) / 4,
                .reach = QS_UNBOUNDED};
    if (qs_cost_is_weight_first(config->cost) && qs_config_is_auto(config)) {
        uint64_t rival =
            solutions->best.circuit && config->effort ? solutions->best.cost.weight : 0;
        s.reach = rival + rival / REACH;
    }
    const qs_circuit *merged =
        options->two_qubit_blocks ? qs_merge_blocks(ctx, s.circuit, NULL) : NULL;
    if (options->preserve_gates == QS_ON)
        s.work = UINT64_MAX;
    else
        s.task.dag =
            qs_pauli_dag_new(ctx, merged ? merged : s.circuit, config->network->partition_count);
    propose_layouts(ctx, &s, &solutions->best);
    return s;
}

static void distribute(qs_context *ctx, qs_solutions *solutions)
{
    const qs_config *config = solutions->config;
    double start = qs_now_ms();
    if (solutions->best.circuit && qs_cost_is_weight_first(config->cost) &&
        !solutions->best.cost.weight)
        return;
    qs_context *scratch = qs_scope(ctx);
    search s = prepare(scratch, solutions);
    climber climbers[CLIMBERS];
    qs_task tasks[CLIMBERS];
    unsigned count = s.task.dag && config->effort ? CLIMBERS : 1;
    for (unsigned i = 0; i < count; i++) {
        climbers[i] = (climber){&s, .number = i};
        tasks[i] = (qs_task){.body = climb, .argument = &climbers[i]};
    }
    qs_run_tasks(ctx, tasks, count, config->threads);
    for (unsigned i = 0; i < count; i++) {
        if (!tasks[i].ctx && !solutions->best.circuit) qs_rethrow(ctx, &tasks[i].error);
        if (!tasks[i].ctx) continue;
        climbers[i].best.solution.time_ms = i ? 0 : qs_now_ms() - start;
        solutions->result->truncated |= climbers[i].truncated;
        qs_solutions_offer(solutions, climbers[i].best.solution);
    }
}

static const char *needs(const qs_config *config, const qs_segments *segments)
{
    const qs_network *network = config->linked;
    if (!network) return "the target bell_pairs";
    for (uint32_t p = 0; p < network->partition_count; p++)
        if (!network->partitions[p].coupling->complete)
            return "all-to-all partitions in which every qubit is a port";
    if (network->bars_rotations) return "a machine that allows rotations everywhere";
    if (!qs_can_relay(network))
        return "two link qubits in each partition that lies between two others";
    size_t length = 0;
    for (size_t s = 0; s < segments->count; s++) length += segments->list[s].gates->length;
    bool preserves = config->options->preserve_gates == QS_ON;
    return length > LONGEST && !preserves ? "a circuit of at most two million gates" : NULL;
}

const qs_strategy qs_distribute_strategy = {"distribute", needs, distribute, .preserves = true};
