#include "cost/model.h"

#include <math.h>

/* The cost, as the user gave it, of one unit of the network's integer weights. */
static double cost_of_unit(const qs_network *network)
{
    const qs_link *link = &network->links[0];
    return link->cost / qs_graph_weight(network->graph, link->between[0], link->between[1]);
}

/* A machine may be described by its calibration alone. */
static qs_price typical_price(const qs_pair_prices *prices)
{
    qs_price sum = {0, 0};
    for (size_t i = 0; i < prices->count; i++) {
        sum.error += prices->calibrated[i].price.error / (double)prices->count;
        sum.duration_s += prices->calibrated[i].price.duration_s / (double)prices->count;
    }
    return (qs_price){prices->usual.error > 0 ? prices->usual.error : sum.error,
                      prices->usual.duration_s > 0 ? prices->usual.duration_s : sum.duration_s};
}

/* A typical use of a link: for a Bell pair, with the CNOT and two measurements that spend it. */
static qs_price price_of_crossing(const qs_network *network, const qs_link *link)
{
    const qs_partition *end = &network->partitions[link->between[0]];
    qs_price price = typical_price(&link->prices), gate = typical_price(&end->two_qubit),
             measure = end->qubit_prices->measure;
    if (!network->exact && !end->link_qubits) return price;
    return (qs_price){price.error + gate.error + 2 * measure.error,
                      price.duration_s + gate.duration_s + 2 * measure.duration_s};
}

/* A partition runs several local gates at once, and a link one operation. So a second on a link
 * is taken to hold up a quarter of a partition's qubits, and a local gate only its own two. */
static double hardware_rate(const qs_network *network, qs_cost_kind kind)
{
    double crossing = 0, local = 0;
    for (const qs_link *link = network->links; link < network->links + network->link_count;
         link++) {
        const qs_partition *end = &network->partitions[link->between[0]];
        qs_price far = price_of_crossing(network, link), near = typical_price(&end->two_qubit);
        double weight = qs_graph_weight(network->graph, link->between[0], link->between[1]);
        double waiting = fmax(1, end->size / 4.0), idle = end->qubit_prices->idle_rate;
        crossing += (kind == QS_COST_DURATION ? waiting * far.duration_s
                                              : far.error + 2 * waiting * far.duration_s * idle) /
                    weight;
        local +=
            kind == QS_COST_DURATION ? near.duration_s : near.error + 2 * near.duration_s * idle;
    }
    enum { STEEPEST = 1000 };
    return crossing < STEEPEST * local ? crossing / local : STEEPEST;
}

qs_cost_model qs_cost_model_of(const qs_network *network, const qs_options *options)
{
    qs_cost_model model = {QS_COST_NONLOCAL, network, .link_rate = INFINITY};
    if (options->objective == QS_OBJECTIVE_ERROR || options->objective == QS_OBJECTIVE_DURATION) {
        model.kind = options->objective == QS_OBJECTIVE_ERROR ? QS_COST_ERROR : QS_COST_DURATION;
        model.link_rate = hardware_rate(network, model.kind);
    } else if (options->nonlocal_weight >= 0) {
        model.kind = QS_COST_WEIGHTED;
        model.link_rate =
            options->nonlocal_weight * (network->link_count ? cost_of_unit(network) : 1);
    }
    return model;
}

static qs_price least_price(const qs_pair_prices *prices)
{
    qs_price least = prices->usual;
    for (size_t i = 0; i < prices->count; i++) {
        least.error = fmin(least.error, prices->calibrated[i].price.error);
        least.duration_s = fmin(least.duration_s, prices->calibrated[i].price.duration_s);
    }
    return least;
}

qs_cost qs_cost_at_least(const qs_cost_model *model, uint64_t weight, uint64_t nonlocal)
{
    const qs_network *network = model->network;
    qs_cost cost = {weight, nonlocal, .local = 0};
    if (!network->has_hardware || !nonlocal) return cost;
    qs_price least = {INFINITY, INFINITY};
    for (uint32_t l = 0; l < network->link_count; l++) {
        qs_price own = least_price(&network->links[l].prices);
        least = (qs_price){fmin(least.error, own.error), fmin(least.duration_s, own.duration_s)};
    }
    cost.estimate.faults = (double)nonlocal * least.error;
    cost.estimate.duration_s = (double)nonlocal * least.duration_s / network->channel_count;
    return cost;
}

qs_cost qs_cost_of_circuit(qs_context *ctx, const qs_cost_model *model, const qs_circuit *c)
{
    const qs_network *network = model->network;
    QS_ASSERT(ctx, !c->head);
    qs_cost cost = {0};
    for (const qs_op *op = c->ops; op < c->ops + c->length; op++) {
        if (qs_gate_is_wide(op->gate)) continue;
        uint32_t p = network->partition_of[op->qubits[0]],
                 q = network->partition_of[qs_op_last_qubit(op)];
        cost.local += qs_gate_is_pair(op->gate) & (p == q);
        cost.nonlocal += p != q;
        if (!network->graph->uniform && p != q)
            cost.weight += qs_graph_weight(network->graph, p, q);
    }
    if (network->graph->uniform) cost.weight = cost.nonlocal;
    qs_poll(ctx, c->length);
    if (network->has_hardware) cost.estimate = qs_estimate_circuit(ctx, network, c, NULL);
    return cost;
}

qs_cost qs_cost_sum(qs_cost a, qs_cost b)
{
    return (qs_cost){
        a.weight + b.weight,
        a.nonlocal + b.nonlocal,
        a.local + b.local,
        {a.estimate.duration_s + b.estimate.duration_s, a.estimate.faults + b.estimate.faults}};
}

double qs_cost_value(const qs_cost_model *model, qs_cost cost)
{
    switch (model->kind) {
    case QS_COST_WEIGHTED: return model->link_rate * (double)cost.weight + (double)cost.local;
    case QS_COST_ERROR: return cost.estimate.faults;
    case QS_COST_DURATION: return cost.estimate.duration_s;
    default: return (double)cost.weight;
    }
}

/* Sums of the same figures in another order differ by rounding, which must not decide. */
static bool differ(double a, double b)
{
    return fabs(a - b) > 1e-12 * fmax(a, b);
}

bool qs_cost_less(const qs_cost_model *model, qs_cost a, qs_cost b)
{
    double first = qs_cost_value(model, a), second = qs_cost_value(model, b);
    if (differ(first, second)) return first < second;
    if (model->kind == QS_COST_DURATION && differ(a.estimate.faults, b.estimate.faults))
        return a.estimate.faults < b.estimate.faults;
    if (a.weight != b.weight) return a.weight < b.weight;
    return a.nonlocal != b.nonlocal ? a.nonlocal < b.nonlocal : a.local < b.local;
}
