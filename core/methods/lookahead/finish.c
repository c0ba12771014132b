#include "methods/lookahead/finish.h"

#include "methods/clifford/clifford.h"
#include "methods/lookahead/sweep.h"

static qs_gf2 *final_rows(qs_job *job, const qs_branch *b)
{
    const qs_board *board = b->board;
    const qs_network *network = board->network;
    size_t size = 2 * (size_t)network->qubits;
    qs_gf2 *columns = qs_gf2_new(job, size, size);
    for (uint32_t p = 0; p < network->partition_count; p++) {
        const qs_partition *part = &network->partitions[p];
        for (size_t bit = 0; bit < 2 * (size_t)part->size; bit++)
            qs_bits_copy(qs_gf2_row(columns, 2 * (size_t)part->first + bit),
                         qs_branch_column(b, p, bit) + board->slot_words, columns->words);
    }
    qs_gf2 *rows = qs_gf2_transpose(job, columns);
    qs_gf2_free(columns);
    return rows;
}

qs_gf2 *qs_wind_up(qs_job *job, qs_player *player, qs_branch *b)
{
    qs_release_all(player, b);
    qs_rebalance(player, b);
    qs_shares_vacate(b);
    return final_rows(job, b);
}

qs_plan *qs_finish(qs_job *job, const qs_problem *problem, const qs_gf2 *rows, unsigned effort,
                   uint64_t ceiling)
{
    qs_clifford_task task = {.network = problem->network,
                             .rows = rows,
                             .effort = effort,
                             .seed = problem->options->seed,
                             .free_destination = problem->free_destination,
                             .ceiling = ceiling};
    return qs_clifford_best(job, &task);
}
