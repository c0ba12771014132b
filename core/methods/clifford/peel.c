#include "methods/clifford/peel.h"

static qs_columns columns_in_order(qs_job *job, const qs_clifford_task *task, const uint32_t *order,
                                   bool merges_rows)
{
    const qs_network *network = task->network;
    const qs_gf2 *rows = task->rows;
    qs_gf2 *strings = qs_gf2_new(job, rows->rows >> merges_rows, rows->columns);
    size_t placed = 0;
    for (uint32_t i = 0; i < network->partition_count; i++) {
        const qs_partition *part = &network->partitions[order[i]];
        for (size_t r = 0; r < 2 * (size_t)part->size; r++, placed++)
            qs_bits_xor(qs_gf2_row(strings, placed >> merges_rows),
                        qs_gf2_row(rows, 2 * (size_t)part->first + r), rows->words);
    }
    qs_columns columns = qs_columns_of(job, network, strings);
    qs_gf2_free(strings);
    return columns;
}

uint32_t *qs_peeling_order(qs_job *job, const qs_graph *graph)
{
    uint32_t *order = qs_graph_elimination_order(job, graph);
    if (graph->uniform) return order;
    /* Prim's algorithm, backwards: what remains always holds its own cheapest spanning tree. */
    uint32_t *reach = QS_NEW(job, uint32_t, graph->size);
    memset(reach, 0xFF, graph->size * sizeof *reach);
    for (uint32_t left = graph->size - 1; left > 0; left--) {
        uint32_t joined = order[left], nearest = left - 1;
        for (uint32_t i = graph->starts[joined]; i < graph->starts[joined + 1]; i++)
            if (graph->weights[i] < reach[graph->neighbours[i]])
                reach[graph->neighbours[i]] = graph->weights[i];
        for (uint32_t i = nearest; i-- > 0;)
            if (reach[order[i]] < reach[order[nearest]]) nearest = i;
        uint32_t next = order[nearest];
        memmove(order + nearest, order + nearest + 1, (left - 1 - nearest) * sizeof *order);
        order[left - 1] = next;
        qs_poll(job, graph->size);
    }
    qs_free(reach);
    return order;
}

qs_plan *qs_peel(qs_job *job, const qs_clifford_task *task, const qs_peeler *peeler,
                 const uint32_t *order, uint32_t count)
{
    const qs_network *network = task->network;
    uint32_t partitions = network->partition_count;
    qs_job *scope = qs_scope(job);
    qs_peeling peeling = {.job = scope,
                          .network = network,
                          .plan = qs_plan_new(job, network),
                          .columns = columns_in_order(scope, task, order, peeler->merges_rows),
                          .alive = QS_NEW(scope, bool, partitions),
                          .steiner = qs_steiner_new(scope, network->graph),
                          .terminals = QS_NEW(scope, uint32_t, partitions),
                          .a = QS_NEW(scope, qs_word, network->words),
                          .b = QS_NEW(scope, qs_word, network->words)};
    for (uint32_t p = 0; p < partitions; p++) peeling.alive[p] = true;
    size_t first = 0;
    for (uint32_t i = 0; i < count && peeling.plan->cost <= task->ceiling; i++) {
        peeling.columns.skip = first / 64;
        peeler->disentangle(&peeling, order[i], first);
        peeling.alive[order[i]] = false;
        first += 2 * (size_t)network->partitions[order[i]].size >> peeler->merges_rows;
        qs_progress(job, (double)(i + 1) / partitions);
    }
    qs_job_free(scope);
    if (peeling.plan->cost <= task->ceiling) return peeling.plan;
    qs_plan_free(peeling.plan);
    return NULL;
}

qs_plan *qs_cheaper_plan(qs_plan *holder, qs_plan *challenger)
{
    bool wins = challenger && (!holder || challenger->cost < holder->cost);
    qs_plan_free(wins ? holder : challenger);
    return wins ? challenger : holder;
}
