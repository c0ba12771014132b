#include "placement/assign.h"
#include "placement/cut.h"

enum { STAGES = 24, SAMPLES = 48, WORK_BETWEEN_POLLS = 1 << 12 };

typedef struct annealer {
    qs_context *ctx;
    const qs_network *network;
    const qs_interactions *model;
    qs_random *random;
    uint32_t *partition_of;
    uint32_t *seats, *seat_of; /* the network's qubits and their occupants, both ways */
    uint64_t work;
} annealer;

/* A move exchanges the occupants of two runs of seats: one seat each, or two whole partitions. */
typedef struct move {
    uint32_t seats[2], count;
} move;

static qs_cut_move exchange_of(const annealer *a, move m)
{
    return (qs_cut_move){{a->seats + m.seats[0], a->seats + m.seats[1]}, m.count};
}

static void reseat(annealer *a, move m)
{
    for (uint32_t i = 0; i < m.count; i++) {
        uint32_t qubits[] = {a->seats[m.seats[0] + i], a->seats[m.seats[1] + i]};
        for (int side = 0; side < 2; side++)
            a->seats[a->seat_of[qubits[side]] = m.seats[!side] + i] = qubits[side];
    }
}

/* Three times in four a qubit that this one meets, and else `other`. Both are drawn, since a branch
 * on chance costs more. */
static inline uint32_t choose_other(const qs_interactions *model, qs_random *random, uint32_t qubit,
                                    uint32_t other, uint32_t kind)
{
    uint32_t degree = model->starts[qubit + 1] - model->starts[qubit];
    if (!degree) return other;
    qs_random drawn = *random;
    uint32_t at = model->starts[qubit] + qs_random_below(&drawn, degree);
    const qs_hyperedge *edge = &model->edges[model->incident[at]];
    uint32_t met = model->pins[edge->first + qs_random_below(&drawn, edge->size)];
    uint64_t meets = -(uint64_t)(kind >= 16);
    random->state += (drawn.state - random->state) & meets;
    return other ^ ((met ^ other) & (uint32_t)meets);
}

static inline __attribute__((always_inline)) move propose(annealer *a)
{
    const qs_interactions *model = a->model;
    uint32_t qubit = qs_random_below(a->random, model->qubits);
    uint32_t other = qs_random_below(a->random, model->qubits),
             kind = qs_random_below(a->random, 64);
    other = choose_other(model, a->random, qubit, other, kind);
    const qs_partition *from = &a->network->partitions[a->partition_of[qubit]];
    const qs_partition *to = &a->network->partitions[a->partition_of[other]];
    a->work += 8;
    if (from == to) return (move){0};
    if (kind == 0 && from->size == to->size &&
        (!a->network->graph->complete || a->network->bars_rotations))
        return (move){{from->first, to->first}, from->size};
    return (move){{a->seat_of[qubit], to->first + qs_random_below(a->random, to->size)}, 1};
}

static annealer open_annealer(qs_context *ctx, const qs_network *network,
                              const qs_interactions *model, qs_random *random,
                              uint32_t *partition_of)
{
    annealer a = {qs_scope(ctx), network, model, random, .partition_of = partition_of};
    a.seats = QS_NEW(a.ctx, uint32_t, model->qubits);
    a.seat_of = QS_NEW(a.ctx, uint32_t, model->qubits);
    uint32_t *taken = QS_NEW(a.ctx, uint32_t, network->partition_count);
    for (uint32_t q = 0; q < model->qubits; q++) {
        a.seat_of[q] = network->partitions[partition_of[q]].first + taken[partition_of[q]]++;
        a.seats[a.seat_of[q]] = q;
    }
    return a;
}

/* The mean size of a move's effect, in 256ths. */
static uint64_t typical_change(annealer *a, qs_cut *cut)
{
    uint64_t total = 0, count = 0;
    for (int i = 0; i < SAMPLES; i++) {
        move m = propose(a);
        if (m.count != 1) continue;
        int64_t change = qs_cut_change(cut, exchange_of(a, m), &a->work);
        total += (uint64_t)(change < 0 ? -change : change);
        count += change != 0;
    }
    return count ? total / count * 256 : 256;
}

void qs_anneal(qs_context *ctx, const qs_network *network, const qs_interactions *model,
               qs_random *random, uint64_t work, unsigned heat, uint32_t *partition_of)
{
    annealer a = open_annealer(ctx, network, model, random, partition_of);
    qs_cut *cut = qs_cut_new(a.ctx, network, model, partition_of);
    uint64_t temperature = typical_change(&a, cut) / 48 * heat;
    uint32_t *best = qs_copy(a.ctx, partition_of, model->qubits, sizeof *best);
    int64_t excess = 0; /* over the best so far */
    for (uint64_t stage = 1, start = a.work, polled = start; stage <= STAGES; stage++) {
        while (a.work - start < work / STAGES * stage) {
            move m = propose(&a);
            int64_t threshold = (int64_t)temperature * qs_luck(random) / 1024;
            if (a.work - polled > WORK_BETWEEN_POLLS) {
                qs_poll(ctx, 4 * (a.work - polled));
                polled = a.work;
            }
            if (!m.count) continue;
            int64_t change = qs_cut_change(cut, exchange_of(&a, m), &a.work);
            if (change > threshold) continue;
            qs_cut_accept(cut, exchange_of(&a, m));
            reseat(&a, m);
            excess += change;
            if (excess >= 0) continue;
            excess = 0;
            memcpy(best, partition_of, model->qubits * sizeof *best);
        }
        temperature -= temperature / 8;
    }
    memcpy(partition_of, best, model->qubits * sizeof *best);
    qs_context_free(a.ctx);
}

void qs_nudge(qs_context *ctx, const qs_network *network, const qs_interactions *model,
              qs_random *random, uint32_t *partition_of)
{
    annealer a = open_annealer(ctx, network, model, random, partition_of);
    move m = {0};
    for (int tries = 0; !m.count && tries < SAMPLES; tries++) m = propose(&a);
    reseat(&a, m);
    qs_assignment_of(network, a.seat_of, partition_of);
    qs_context_free(a.ctx);
}
