#include "placement/search.h"

#include "base/minmax.h"
#include "base/parallel.h"
#include "placement/assign.h"
#include "placement/memo.h"

/* Proposals come in generations, each compiled quickly. The first ones start afresh, and the later
 * ones vary the best so far. */
enum { GENERATION = 6, FINALISTS = 3 };
enum { SHORT_CIRCUIT = 200 }; /* in two-qubit gates */
/* The proposals without a gain that end a search at effort 0, where little is at stake: beside the
 * router, or once there is less than a gate for each partition. */
enum { PATIENCE = 6 };

typedef struct search {
    const qs_config *config;
    const qs_segments *segments;
    const uint32_t *start; /* the layout of the first proposal */
    const qs_interactions *models[QS_MODEL_COUNT];
    uint64_t annealing_work;
    unsigned fresh, total; /* proposals */
    struct proposal *proposals;
    size_t count;
    uint64_t least; /* the weight of the best proposal of the generations before, or 0 */
    bool truncated;
} search;

typedef struct proposal {
    const search *search;
    unsigned number;
    const uint32_t *parent; /* NULL to start afresh */
    uint32_t *partition_of;
    uint64_t weight; /* QS_UNBOUNDED until it is compiled */
} proposal;

static qs_assignment_key key_of(const proposal *p)
{
    const search *s = p->search;
    return (qs_assignment_key){s->config->network, s->segments, s->annealing_work, p->number};
}

static void propose(qs_context *ctx, void *argument)
{
    proposal *p = argument;
    const search *s = p->search;
    const qs_network *network = s->config->network;
    const qs_interactions *model = s->models[(p->number + QS_MODEL_COUNT - 1) % QS_MODEL_COUNT];
    qs_random random = qs_random_seeded(s->config->options->seed, p->number);
    qs_set_deadline(ctx, s->config->deadline_ms);
    if (p->number == 0) {
        qs_assignment_of(network, s->start, p->partition_of);
        return;
    }
    unsigned round = (p->number - 1) / QS_MODEL_COUNT;
    if (!p->parent) {
        const uint32_t *known = qs_recall_assignment(s->config->assignments, key_of(p));
        if (known)
            memcpy(p->partition_of, known, network->qubits * sizeof *known);
        else
            qs_assign_afresh(ctx, network, model, &random, s->annealing_work, round,
                             p->partition_of);
        return;
    }
    memcpy(p->partition_of, p->parent, network->qubits * sizeof *p->parent);
    qs_nudge(ctx, network, model, &random, p->partition_of);
    if (round % 2)
        qs_anneal(ctx, network, model, &random, s->annealing_work / 32, 1, p->partition_of);
}

static qs_placed *compile_at(qs_context *ctx, const search *s, const qs_config *config,
                             const uint32_t *partition_of)
{
    const qs_network *network = config->network;
    uint32_t moved = 0;
    for (uint32_t q = 0; q < network->qubits; q++)
        moved += network->partition_of[s->start[q]] != partition_of[q];
    qs_placed *placed = qs_placed_open(ctx, config, s->segments,
                                       moved ? qs_layout_of(ctx, network, partition_of) : s->start);
    qs_placed_run(placed);
    return placed;
}

static void evaluate(qs_context *ctx, void *argument)
{
    proposal *p = argument;
    qs_config quick = *p->search->config;
    quick.effort = 0;
    quick.threads = 1;
    if (quick.beside_router) quick.to_beat = p->search->least;
    qs_set_deadline(ctx, quick.deadline_ms);
    qs_placed *placed = compile_at(ctx, p->search, &quick, p->partition_of);
    p->weight = placed->weight;
    qs_context_free(placed->ctx);
}

/* Where partitions are interchangeable, so are assignments that only rename them. */
static bool is_same(const qs_network *network, const uint32_t *a, const uint32_t *b,
                    uint32_t *renamed)
{
    bool symmetric = network->graph->complete && !network->bars_rotations;
    memset(renamed, 0xFF, network->partition_count * sizeof *renamed);
    for (uint32_t q = 0; q < network->qubits; q++) {
        if (renamed[a[q]] == QS_NONE) renamed[a[q]] = symmetric ? b[q] : a[q];
        if (renamed[a[q]] != b[q]) return false;
    }
    return true;
}

/* Of equals the latest, so that the search drifts across plateaus. NULL if none was compiled. */
static proposal *best_proposal(const search *s)
{
    proposal *best = NULL;
    for (proposal *p = s->proposals; p < s->proposals + s->count; p++)
        if (p->weight != QS_UNBOUNDED && (!best || p->weight <= best->weight)) best = p;
    return best;
}

static void run_generation(qs_context *ctx, search *s, size_t size)
{
    const qs_network *network = s->config->network;
    const proposal *best = best_proposal(s);
    proposal *first = s->proposals + s->count;
    s->least = best ? best->weight : 0;
    qs_task tasks[GENERATION];
    for (size_t i = 0; i < size; i++) {
        unsigned number = (unsigned)(s->count + i);
        first[i] = (proposal){s, number, number < s->fresh || !best ? NULL : best->partition_of,
                              QS_NEW(ctx, uint32_t, network->qubits), QS_UNBOUNDED};
        tasks[i] = (qs_task){.body = propose, .argument = &first[i]};
    }
    qs_context *scratch = qs_scope(ctx);
    qs_substage(scratch, (double)s->count / s->total, (double)(s->count + size) / s->total);
    s->count += size;
    qs_run_tasks(scratch, tasks, size, s->config->threads);
    uint32_t *renamed = QS_NEW(scratch, uint32_t, network->partition_count);
    size_t unseen = 0;
    for (size_t i = 0; i < size; i++) {
        s->truncated |= tasks[i].error.status == QSEAM_TIMED_OUT;
        const proposal *twin = s->proposals;
        if (!tasks[i].ctx) {
            memset(first[i].partition_of, 0, network->qubits * sizeof(uint32_t));
            continue;
        }
        if (first[i].number && !first[i].parent)
            qs_keep_assignment(s->config->assignments, key_of(&first[i]), first[i].partition_of);
        while (!is_same(network, twin->partition_of, first[i].partition_of, renamed)) twin++;
        if (twin == &first[i]) tasks[unseen++] = (qs_task){.body = evaluate, .argument = &first[i]};
    }
    qs_run_tasks(scratch, tasks, unseen, s->config->threads);
    for (size_t i = 0; i < unseen; i++) s->truncated |= tasks[i].error.status == QSEAM_TIMED_OUT;
    qs_context_free(scratch);
}

/* Where the qubits of a far larger machine lie hardly matters. */
static uint64_t annealing_work_for(const qs_config *config)
{
    uint64_t all = config->network->qubits,
             used = QS_MIN(all, 3 * (uint64_t)config->circuit_qubits / 2);
    return qs_annealing_work(config->network) * used / all * used / all;
}

static void plan_search(qs_context *ctx, search *s)
{
    const qs_circuit *whole = qs_gates_of_segments(ctx, s->segments);
    for (int model = 0; model < QS_MODEL_COUNT; model++)
        s->models[model] = qs_interactions_new(ctx, whole, model);

    /* A quick compile costs about this much: each gate, and a Clifford for each segment. */
    uint64_t n = whole->qubits, k = s->config->network->partition_count;
    uint64_t size = whole->length + s->segments->count * n * k + 1;
    uint64_t scale = (uint64_t)1 << 2 * s->config->effort;
    s->total = (unsigned)qs_clamp(scale * 12000 / size, s->config->effort ? 4 : 2, scale * 15);
    s->fresh = (unsigned)qs_clamp(s->total / 3, 1 + 2 * QS_MODEL_COUNT, UINT32_MAX);
    s->annealing_work = scale * annealing_work_for(s->config);
    s->proposals = QS_NEW(ctx, proposal, s->total);
}

static qs_placed *keep_better(qs_placed *held, qs_placed *rival)
{
    bool wins = rival->weight < held->weight;
    const qs_cost_model *cost = held->config.cost;
    if (!held->config.beside_router &&
        (!qs_cost_is_weight_first(cost) || rival->weight == held->weight)) {
        qs_placed_select(held);
        qs_placed_select(rival);
        wins = qs_cost_less(cost, rival->cost, held->cost);
    }
    held->truncated = rival->truncated |= held->truncated;
    qs_context_free(wins ? held->ctx : rival->ctx);
    return wins ? rival : held;
}

static qs_context *part_of(qs_context *ctx, double from, double to)
{
    qs_context *scope = qs_scope(ctx);
    qs_substage(scope, from, to);
    return scope;
}

/* Whether the latest generations have gained nothing, where that ends the search. */
static bool is_level(const search *s)
{
    const proposal *best = best_proposal(s), *first = s->proposals;
    if (!best) return false;
    while (first->weight != best->weight) first++;
    size_t since = s->count - (size_t)(first - s->proposals);
    bool near_least = best->weight < s->config->network->partition_count;
    return !best->weight || ((s->config->beside_router || near_least) &&
                             since > (size_t)PATIENCE << s->config->effort);
}

/* The best of the placements that a search proposes, compiled in full; or NULL. */
static qs_placed *search_placements(qs_context *ctx, const qs_config *config,
                                    const qs_segments *segments, const uint32_t *start,
                                    bool *truncated)
{
    qs_config freed = *config;
    freed.free_destination |= config->options->placement == QSEAM_PLACEMENT_FREE;
    qs_context *scratch = part_of(ctx, 0, 0.4);
    /* Under a time limit, half of it is kept for compiling what the search finds. */
    qs_config hurried = freed;
    if (config->deadline_ms > 0) hurried.deadline_ms = (qs_now_ms() + config->deadline_ms) / 2;
    search s = {.config = &hurried, .segments = segments, .start = start};
    plan_search(scratch, &s);
    while (s.count < s.total && !s.truncated && !is_level(&s))
        run_generation(scratch, &s, qs_clamp(s.total - s.count, 1, GENERATION));

    qs_placed *held = NULL;
    /* The quick compile is a noisy judge, so a longer search compiles its few best in full. */
    unsigned finalists = (unsigned)qs_clamp(config->effort, 1, FINALISTS);
    for (unsigned i = 0; i < finalists && (!held || held->weight > 0); i++) {
        proposal *best = best_proposal(&s);
        if (!best) break;
        best->weight = QS_UNBOUNDED;
        if (best->number == 0 && !freed.free_destination && !config->beside_router) continue;
        qs_context *scope =
            part_of(ctx, 0.4 + 0.4 * i / finalists, 0.4 + 0.4 * (i + 1) / finalists);
        qs_placed *placed = compile_at(scope, &s, &freed, best->partition_of);
        held = held ? keep_better(held, placed) : placed;
    }
    *truncated |= s.truncated;
    qs_context_free(scratch);
    return held;
}

static bool has_choice(const qs_config *config)
{
    return config->options->placement != QSEAM_PLACEMENT_FIXED &&
           config->network->partition_count > 1;
}

/* A short circuit gains so little by a free end that chance often outweighs it. So it is also
 * compiled just as under auto placement. */
static bool is_worth_restoring(const qs_config *config, const qs_segments *segments)
{
    if (!config->effort || config->options->placement != QSEAM_PLACEMENT_FREE) return false;
    return qs_segments_count_pairs(segments) <= SHORT_CIRCUIT;
}

qs_placed *qs_place(qs_context *ctx, const qs_config *config, const qs_segments *segments)
{
    bool searches = has_choice(config);
    qs_placed *fixed = qs_placed_open(part_of(ctx, searches ? 0.8 : 0, 1), config, segments,
                                      config->network->from_architecture);
    bool needless = true, truncated = false;
    for (size_t s = 0; s < segments->count; s++) needless &= !fixed->portfolios[s]->least_weight;
    qs_placed *found = searches && !needless
                           ? search_placements(ctx, config, segments,
                                               config->network->from_architecture, &truncated)
                           : NULL;
    if (found && is_worth_restoring(config, segments)) {
        qs_options *options = qs_copy(ctx, config->options, 1, sizeof *options);
        options->placement = QSEAM_PLACEMENT_AUTO;
        qs_config restoring = *config;
        restoring.options = options;
        qs_placed *restored = search_placements(ctx, &restoring, segments,
                                                config->network->from_architecture, &truncated);
        if (restored) found = keep_better(found, restored);
    }
    /* The fixed placement goes last, since it can then often give up early. */
    if (found) fixed->config.to_beat = found->weight ? found->weight : 1;
    qs_placed_run(fixed);
    fixed->truncated |= truncated;
    return found ? keep_better(fixed, found) : fixed;
}

qs_placed *qs_place_at(qs_context *ctx, const qs_config *config, const qs_segments *segments,
                       const uint32_t *layout)
{
    qs_config freed = *config;
    freed.free_destination |= config->options->placement == QSEAM_PLACEMENT_FREE;
    qs_placed *placed = qs_placed_open(ctx, &freed, segments, layout);
    qs_placed_run(placed);
    return placed;
}

qs_placed *qs_place_from(qs_context *ctx, const qs_config *config, const qs_segments *segments,
                         const uint32_t *layout)
{
    bool truncated = false;
    qs_placed *placed =
        has_choice(config) ? search_placements(ctx, config, segments, layout, &truncated) : NULL;
    if (!placed) placed = qs_place_at(ctx, config, segments, layout);
    placed->truncated |= truncated;
    return placed;
}

const uint32_t *qs_propose_layout(qs_context *ctx, const qs_config *config,
                                  const qs_segments *segments)
{
    if (!has_choice(config)) return NULL;
    const qs_network *network = config->network;
    const qs_interactions *model =
        qs_interactions_new(ctx, qs_gates_of_segments(ctx, segments), QS_MODEL_GATES);
    qs_random random = qs_random_seeded(config->options->seed, 1);
    uint32_t *partition_of = QS_NEW(ctx, uint32_t, network->qubits);
    qs_assign_afresh(ctx, network, model, &random, annealing_work_for(config), 0, partition_of);
    return qs_layout_of(ctx, network, partition_of);
}
