/* Most edges join two qubits, and their change follows from two rows of the distances. Only the
 * others keep a cost, and are priced again pin by pin. */
#include "placement/cut.h"

enum { LARGEST_TABLE = 12, WORK_FOR_AN_EDGE = 2, WORK_FOR_A_PAIR = 2 + WORK_FOR_AN_EDGE };

typedef struct partner {
    uint32_t qubit, weight;
} partner;

/* A qubit's edges. Each list ends where the next qubit's starts. */
typedef struct incidence {
    uint32_t first_partner, first_wide;
    uint32_t work; /* of its edges that are not wide */
} incidence;

typedef struct wide_edge {
    uint64_t cost, new_cost;
    uint64_t stamp;
} wide_edge;

struct qs_cut {
    const qs_network *network;
    const qs_interactions *model;
    uint32_t *partition_of;
    incidence *by_qubit;
    partner *partners;
    uint32_t *wide;
    wide_edge *edges;
    uint32_t *priced; /* the wide edges of the latest exchange */
    size_t priced_count;
    uint32_t *spans; /* on a small network, by set of partitions: its span plus 1 */
    uint64_t *partition_stamps, stamp;
};

static uint64_t span_of(qs_cut *cut, const qs_hyperedge *edge, uint32_t factory, uint64_t *work)
{
    const uint32_t *pins = cut->model->pins + edge->first;
    uint32_t touched[QS_MOST_SPANNED], count = 0;
    uint64_t stamp = ++cut->stamp;
    for (uint32_t i = 0; i <= edge->size && count < QS_MOST_SPANNED; i++) {
        uint32_t p = i ? cut->partition_of[pins[i - 1]] : factory;
        touched[count] = p;
        count += cut->partition_stamps[p] != stamp;
        cut->partition_stamps[p] = stamp;
    }
    *work += (uint64_t)count * count / 2;
    return cut->network->graph->complete ? count - 1
                                         : qs_network_span(cut->network, touched, count);
}

static inline uint64_t edge_cost(qs_cut *cut, const qs_hyperedge *edge, uint64_t *work)
{
    const uint32_t *pins = cut->model->pins + edge->first, *partition_of = cut->partition_of;
    uint32_t first = partition_of[pins[0]], factory = first;
    if (cut->network->bars_rotations && edge->magic) {
        factory = cut->network->partitions[first].factory;
        if (factory == QS_NONE) factory = first;
    }
    *work += edge->size + WORK_FOR_AN_EDGE;
    if (edge->size == 2 && factory == first)
        return (uint64_t)edge->weight *
               qs_network_distance(cut->network, first, partition_of[pins[1]]);
    if (!cut->spans) return edge->weight * span_of(cut, edge, factory, work);
    uint32_t set = 1U << factory;
    for (uint32_t i = 0; i < edge->size; i++) set |= 1U << partition_of[pins[i]];
    if (!cut->spans[set]) cut->spans[set] = (uint32_t)span_of(cut, edge, factory, work) + 1;
    return (uint64_t)edge->weight * (cut->spans[set] - 1);
}

static bool is_wide(const qs_cut *cut, const qs_hyperedge *edge)
{
    return edge->size > 2 || (edge->magic && cut->network->bars_rotations);
}

static void sort_edges(qs_context *ctx, qs_cut *cut)
{
    const qs_interactions *model = cut->model;
    cut->by_qubit = QS_NEW(ctx, incidence, (size_t)model->qubits + 1);
    cut->partners = QS_NEW(ctx, partner, model->starts[model->qubits]);
    cut->wide = QS_NEW(ctx, uint32_t, model->starts[model->qubits]);
    uint32_t partners = 0, wide = 0;
    for (uint32_t q = 0; q < model->qubits; q++) {
        for (uint32_t at = model->starts[q]; at < model->starts[q + 1]; at++) {
            const qs_hyperedge *edge = &model->edges[model->incident[at]];
            const uint32_t *pins = model->pins + edge->first;
            if (is_wide(cut, edge)) {
                cut->wide[wide++] = model->incident[at];
                continue;
            }
            cut->by_qubit[q].work += edge->size + WORK_FOR_AN_EDGE;
            if (edge->size == 2)
                cut->partners[partners++] = (partner){pins[pins[0] == q], edge->weight};
        }
        cut->by_qubit[q + 1] = (incidence){partners, wide, 0};
        qs_poll(ctx, 8 * (size_t)(model->starts[q + 1] - model->starts[q]));
    }
}

qs_cut *qs_cut_new(qs_context *ctx, const qs_network *network, const qs_interactions *model,
                   uint32_t *partition_of)
{
    qs_cut *cut = QS_NEW(ctx, qs_cut, 1);
    size_t partitions = network->partition_count;
    *cut = (qs_cut){network, model, .edges = QS_NEW(ctx, wide_edge, model->edge_count),
                    .priced = QS_NEW(ctx, uint32_t, model->edge_count),
                    .partition_stamps = QS_NEW(ctx, uint64_t, partitions)};
    cut->partition_of = partition_of;
    if (partitions <= LARGEST_TABLE) cut->spans = QS_NEW(ctx, uint32_t, (size_t)1 << partitions);
    sort_edges(ctx, cut);
    for (size_t e = 0; e < model->edge_count; e++) {
        uint64_t work = 0;
        if (is_wide(cut, &model->edges[e]))
            cut->edges[e].cost = edge_cost(cut, &model->edges[e], &work);
        qs_poll(ctx, 8 * work);
    }
    return cut;
}

static inline void trade_partitions(qs_cut *cut, qs_cut_move exchange)
{
    for (uint32_t i = 0; i < exchange.count; i++) {
        uint32_t *x = &cut->partition_of[exchange.qubits[0][i]];
        uint32_t *y = &cut->partition_of[exchange.qubits[1][i]], p = *x;
        *x = *y;
        *y = p;
    }
}

/* A pair whose qubits both move keeps its cost, and each of them pays half of its work. */
static inline int64_t change_of_pairs(const qs_cut *cut, uint32_t qubit, uint32_t other, bool whole,
                                      uint64_t *work)
{
    const uint32_t *partition_of = cut->partition_of;
    uint32_t from = partition_of[qubit], to = partition_of[other], shared = 0;
    const incidence *own = &cut->by_qubit[qubit];
    int64_t change = 0;
    for (uint32_t i = own->first_partner; i < own[1].first_partner; i++) {
        partner mate = cut->partners[i];
        uint32_t p = partition_of[mate.qubit];
        uint32_t moves = whole ? (p == from) | (p == to) : mate.qubit == other;
        change += (mate.weight & (moves - 1)) * ((int64_t)qs_network_distance(cut->network, p, to) -
                                                 qs_network_distance(cut->network, p, from));
        shared += moves;
    }
    *work += own->work - shared * (WORK_FOR_A_PAIR / 2);
    return change;
}

static int64_t change_of_wide_edges(qs_cut *cut, qs_cut_move exchange, uint64_t *work)
{
    uint64_t stamp = ++cut->stamp;
    int64_t change = 0;
    trade_partitions(cut, exchange);
    for (uint32_t i = 0; i < 2 * exchange.count; i++) {
        const incidence *own = &cut->by_qubit[exchange.qubits[i % 2][i / 2]];
        for (uint32_t at = own->first_wide; at < own[1].first_wide; at++) {
            uint32_t e = cut->wide[at];
            wide_edge *edge = &cut->edges[e];
            if (edge->stamp == stamp) continue;
            edge->stamp = stamp;
            edge->new_cost = edge_cost(cut, &cut->model->edges[e], work);
            change += (int64_t)edge->new_cost - (int64_t)edge->cost;
            cut->priced[cut->priced_count++] = e;
        }
    }
    trade_partitions(cut, exchange);
    return change;
}

int64_t qs_cut_change(qs_cut *cut, qs_cut_move exchange, uint64_t *work)
{
    const uint32_t *x = exchange.qubits[0], *y = exchange.qubits[1];
    int64_t change = 0;
    if (exchange.count == 1) {
        change = change_of_pairs(cut, *x, *y, false, work);
        change += change_of_pairs(cut, *y, *x, false, work);
    } else {
        for (uint32_t i = 0; i < exchange.count; i++) {
            change += change_of_pairs(cut, x[i], y[i], true, work);
            change += change_of_pairs(cut, y[i], x[i], true, work);
        }
    }
    cut->priced_count = 0;
    bool has_wide_edges = cut->by_qubit[cut->model->qubits].first_wide;
    return has_wide_edges ? change + change_of_wide_edges(cut, exchange, work) : change;
}

void qs_cut_accept(qs_cut *cut, qs_cut_move exchange)
{
    trade_partitions(cut, exchange);
    for (size_t i = 0; i < cut->priced_count; i++)
        cut->edges[cut->priced[i]].cost = cut->edges[cut->priced[i]].new_cost;
}
