#include "methods/clifford/eliminate.h"

#include "base/parallel.h"
#include "machine/architecture.h"

#define LEAST_PUSHES_FOR_THREADS 20000U

/* The rows of some partitions that leave one after another. Gates are chosen from one panel, and
 * the later panels catch up when it is done, each in one pass while it is in the cache. */
typedef struct panel {
    qs_columns columns;
    uint32_t end;        /* in the order of leaving, past its last partition */
    const qs_plan *plan; /* with the steps to catch up on, from `first_step` */
    size_t first_step;
} panel;

static size_t strings_of(const qs_network *network, uint32_t p, bool merges_rows)
{
    return 2 * (size_t)network->partitions[p].size >> merges_rows;
}

/* Of the partitions `order` lists from `start` up to `end`. NULL lists them by number. */
static qs_columns columns_in_order(qs_context *ctx, const qs_clifford_task *task,
                                   const uint32_t *order, uint32_t start, uint32_t end,
                                   bool merges_rows)
{
    const qs_network *network = task->network;
    const qs_gf2 *rows = task->rows;
    size_t count = 0, placed = 0;
    for (uint32_t i = start; i < end; i++)
        count += strings_of(network, order ? order[i] : i, merges_rows);
    if (count > QS_PANEL_STRINGS / 2) count = QS_MAX(count, (size_t)QS_PANEL_STRINGS);
    qs_gf2 *strings = qs_gf2_new(ctx, count, rows->columns);
    for (uint32_t i = start; i < end; i++) {
        const qs_partition *part = &network->partitions[order ? order[i] : i];
        for (size_t r = 0; r < 2 * (size_t)part->size; r++, placed++)
            qs_bits_xor(qs_gf2_row(strings, placed >> merges_rows),
                        qs_gf2_row(rows, 2 * (size_t)part->first + r), rows->words);
        qs_poll(ctx, 2 * rows->words * part->size);
    }
    qs_columns columns = qs_columns_of(ctx, network, strings);
    qs_gf2_free(strings);
    return columns;
}

/* Returns how many panels the first `count` partitions of the order make. */
static size_t cut_panels(qs_context *ctx, const qs_clifford_task *task, const uint32_t *order,
                         uint32_t count, bool merges_rows, panel *panels)
{
    size_t made = 0;
    for (uint32_t start = 0, end = 0; start < count; start = end) {
        for (size_t strings = 0; end < count; end++) {
            strings += strings_of(task->network, order[end], merges_rows);
            if (end > start && strings > QS_PANEL_STRINGS) break;
        }
        panels[made++] =
            (panel){columns_in_order(ctx, task, order, start, end, merges_rows), .end = end};
    }
    return made;
}

static void catch_up(qs_context *ctx, void *argument)
{
    const panel *behind = argument;
    qs_columns_push_steps(ctx, &behind->columns, behind->plan, behind->first_step);
}

static void update_panels(qs_context *ctx, panel *panels, size_t count, const qs_plan *plan,
                          size_t first_step)
{
    size_t pushes = (plan->length - first_step) * count;
    if (!pushes) return;
    qs_context *scope = qs_scope(ctx);
    qs_substage(scope, 0, 0);
    qs_task *tasks = QS_NEW(scope, qs_task, count);
    for (size_t i = 0; i < count; i++) {
        panels[i].plan = plan;
        panels[i].first_step = first_step;
        tasks[i] = (qs_task){.body = catch_up, .argument = &panels[i]};
    }
    qs_run_tasks(scope, tasks, count,
                 pushes < LEAST_PUSHES_FOR_THREADS ? 1 : qs_context_control(ctx)->threads);
    for (size_t i = 0; i < count; i++)
        if (tasks[i].error.status != QSEAM_OK) qs_rethrow(scope, &tasks[i].error);
    qs_context_free(scope);
}

/* Prim's algorithm, backwards: what remains always holds its own cheapest spanning tree. Of equally
 * near partitions the small ones leave first, while there is farthest to go. */
uint32_t *qs_elimination_order(qs_context *ctx, const qs_network *network, const uint32_t *last,
                               uint32_t last_count)
{
    const qs_graph *graph = network->graph;
    uint32_t count = graph->size, *order = QS_NEW(ctx, uint32_t, count);
    uint64_t *reach = QS_NEW(ctx, uint64_t, count); /* 0 once it has joined */
    memset(reach, 0xFF, count * sizeof *reach);
    for (uint32_t joined = 0; joined < count; joined++) {
        uint32_t p = joined < last_count ? last[joined] : 0;
        for (uint32_t q = 1; joined >= last_count && q < count; q++)
            if (reach[q] - 1 < reach[p] - 1) p = q;
        order[count - 1 - joined] = p;
        reach[p] = 0;
        for (uint32_t i = graph->starts[p]; i < graph->starts[p + 1]; i++) {
            uint32_t q = graph->neighbours[i];
            uint64_t key = (uint64_t)graph->weights[i] << 32 |
                           (uint64_t)(QS_MAX_QUBITS - network->partitions[q].size) << 12 | joined;
            if (key < reach[q]) reach[q] = key;
        }
        qs_poll(ctx, count);
    }
    qs_free(reach);
    return order;
}

static qs_elimination begin(qs_context *ctx, const qs_clifford_task *task)
{
    const qs_network *network = task->network;
    uint32_t partitions = network->partition_count;
    qs_context *scope = qs_scope(ctx);
    qs_elimination elimination = {.ctx = scope,
                                  .network = network,
                                  .plan = qs_plan_new(ctx, network),
                                  .alive = QS_NEW(scope, bool, partitions),
                                  .steiner = qs_steiner_new(scope, network->graph),
                                  .terminals = QS_NEW(scope, uint32_t, partitions),
                                  .a = QS_NEW(scope, qs_word, network->words),
                                  .b = QS_NEW(scope, qs_word, network->words)};
    elimination.plan->is_elimination = true;
    for (uint32_t p = 0; p < partitions; p++) elimination.alive[p] = true;
    return elimination;
}

static qs_plan *end(qs_elimination *elimination, const qs_clifford_task *task)
{
    qs_context_free(elimination->ctx);
    if (elimination->plan->cost <= task->upper_bound) return elimination->plan;
    qs_plan_free(elimination->plan);
    return NULL;
}

qs_plan *qs_eliminate(qs_context *ctx, const qs_clifford_task *task,
                      const qs_eliminator *eliminator, const uint32_t *order, uint32_t count)
{
    const qs_network *network = task->network;
    qs_elimination elimination = begin(ctx, task);
    const qs_plan *plan = elimination.plan;
    panel *panels = QS_NEW(elimination.ctx, panel, count);
    size_t left = cut_panels(elimination.ctx, task, order, count, eliminator->merges_rows, panels);
    for (uint32_t i = 0; i < count && plan->cost <= task->upper_bound; panels++) {
        size_t first_step = plan->length;
        elimination.columns = panels->columns;
        for (size_t first = 0; i < panels->end && plan->cost <= task->upper_bound; i++) {
            eliminator->disentangle(&elimination, order[i], first);
            elimination.alive[order[i]] = false;
            first += strings_of(network, order[i], eliminator->merges_rows);
            qs_progress(ctx, (double)(i + 1) / network->partition_count);
        }
        update_panels(elimination.ctx, panels + 1, --left, plan, first_step);
    }
    return end(&elimination, task);
}

qs_plan *qs_eliminate_greedily(qs_context *ctx, const qs_clifford_task *task,
                               const qs_eliminator *eliminator)
{
    const qs_network *network = task->network;
    uint32_t count = network->partition_count;
    qs_elimination elimination = begin(ctx, task);
    elimination.columns =
        columns_in_order(elimination.ctx, task, NULL, 0, count, eliminator->merges_rows);
    bool *removable = QS_NEW(elimination.ctx, bool, count);
    for (uint32_t left = count; left > 1 && elimination.plan->cost <= task->upper_bound; left--) {
        qs_graph_removable(elimination.ctx, network->graph, elimination.alive, removable);
        uint32_t pivot = 0;
        size_t first = 0;
        uint64_t least = UINT64_MAX;
        for (uint32_t p = 0; p < count; p++) {
            size_t start = 2 * (size_t)network->partitions[p].first >> eliminator->merges_rows;
            uint64_t cost =
                removable[p] ? eliminator->estimate(&elimination, p, start) : UINT64_MAX;
            if (cost >= least) continue;
            least = cost;
            pivot = p;
            first = start;
        }
        eliminator->disentangle(&elimination, pivot, first);
        elimination.alive[pivot] = false;
    }
    return end(&elimination, task);
}

qs_plan *qs_eliminate_all(qs_context *ctx, const qs_clifford_task *task,
                          const qs_eliminator *eliminator)
{
    const qs_network *network = task->network;
    uint32_t count = network->partition_count;
    uint32_t *inwards = qs_graph_elimination_order(ctx, network->graph);
    uint32_t *order = qs_elimination_order(ctx, network, inwards + count - 1, 1);
    qs_plan *plan = qs_eliminate(ctx, task, eliminator, order, count - 1);
    qs_free(order);
    qs_free(inwards);
    return plan;
}
