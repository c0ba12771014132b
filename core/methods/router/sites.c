#include "methods/router/sites.h"

#include <math.h>

#include "base/heap.h"
#include "base/minmax.h"
#include "methods/router/weights.h"

/* Dijkstra's keys are integers, so links are held low enough to fit. */
#define HEAVIEST_KEYED_LINK 4096.0F
/* A qubit that sits on a port is slightly worse off than one beside it: it must first make room. */
#define OWN_SITE_GAP 1.5F

static uint32_t size_of(const qs_network *network, uint32_t p)
{
    return network->partitions[p].size + network->partitions[p].link_qubits;
}

static void list_sites(qs_context *ctx, qs_site_graph *d)
{
    const qs_network *network = d->network;
    uint32_t *starts = QS_NEW(ctx, uint32_t, network->partition_count + 1);
    uint32_t *members = QS_NEW(ctx, uint32_t, d->sites);
    uint8_t *allows = QS_NEW(ctx, uint8_t, d->sites);
    d->smallest = d->sites;
    for (uint32_t p = 0; p < network->partition_count; p++) {
        starts[p + 1] = starts[p] + size_of(network, p);
        d->smallest = QS_MIN(d->smallest, size_of(network, p));
        for (uint32_t i = 0; i < size_of(network, p); i++) {
            uint32_t site = members[starts[p] + i] = qs_network_qubit(network, p, i);
            unsigned barred = network->partitions[p].bars_rotations ? QS_SITE_ROTATES : 0;
            if (site >= network->qubits) barred |= QS_SITE_ALL & ~QS_SITE_ROTATES;
            if (qs_network_is_communication(network, site)) barred |= QS_SITE_ALL & ~QS_SITE_OWN;
            allows[site] = (uint8_t)(QS_SITE_ALL & ~barred);
            d->lacking |= barred;
        }
    }
    d->member_starts = starts;
    d->members = members;
    d->allows = allows;
}

static void couple_sites(qs_context *ctx, qs_site_graph *d, const qs_pair_weights *weights,
                         float *gates)
{
    const qs_network *network = d->network;
    uint32_t *starts = QS_NEW(ctx, uint32_t, d->sites + 1), *neighbours = NULL, count = 0;
    size_t capacity = 0;
    QS_RESERVE(ctx, neighbours, capacity, 1);
    for (uint32_t site = 0; site < d->sites; site++) {
        uint32_t p = d->partition_of[site], own = qs_network_local_index(network, site);
        const qs_graph *graph = network->partitions[p].coupling;
        uint32_t degree =
            graph->complete ? graph->size : graph->starts[own + 1] - graph->starts[own];
        QS_RESERVE(ctx, neighbours, capacity, (size_t)count + degree);
        for (uint32_t i = 0; i < degree; i++) {
            uint32_t local = graph->complete ? i : graph->neighbours[graph->starts[own] + i];
            uint32_t other = qs_network_qubit(network, p, local);
            if (other == site) continue;
            gates[(size_t)site * d->sites + other] = qs_weigh_pair(weights, site, other);
            if (!graph->complete) neighbours[count++] = other;
        }
        starts[site + 1] = count;
        qs_poll(ctx, 8 * (size_t)degree);
    }
    d->neighbour_starts = starts;
    d->neighbours = neighbours;
}

/* The sites on one side of a link: those of one coupler, its link qubits, or its ports. */
static const uint32_t *ports_of(qs_context *ctx, const qs_site_graph *d, const qs_link *link,
                                uint32_t coupler, int side, uint32_t *count)
{
    uint32_t p = link->between[side];
    const qs_partition *part = &d->network->partitions[p];
    const uint32_t *members = d->members + d->member_starts[p];
    if (link->coupler_count) {
        *count = 1;
        return members + link->couplers[coupler][side];
    }
    if (part->link_qubits || !link->ports[side]) {
        *count = part->link_qubits ? part->link_qubits : part->size;
        return part->link_qubits ? members + part->size : members;
    }
    uint32_t *ports = QS_NEW(ctx, uint32_t, *count = link->port_count[side]);
    for (uint32_t i = 0; i < *count; i++) ports[i] = members[link->ports[side][i]];
    return ports;
}

static qs_link_crossing cross(qs_context *ctx, const qs_site_graph *d,
                              const qs_pair_weights *weights, const qs_link *link, uint32_t coupler,
                              int side, float *gates)
{
    qs_link_crossing c = {.to = link->between[!side], .cost = INFINITY};
    c.ports[0] = ports_of(ctx, d, link, coupler, side, &c.count[0]);
    c.ports[1] = ports_of(ctx, d, link, coupler, !side, &c.count[1]);
    for (const uint32_t *a = c.ports[0]; a < c.ports[0] + c.count[0]; a++) {
        for (const uint32_t *b = c.ports[1]; b < c.ports[1] + c.count[1]; b++) {
            float cost = gates[(size_t)*a * d->sites + *b] = qs_weigh_pair(weights, *a, *b);
            c.cost = QS_MIN(c.cost, cost);
        }
        qs_poll(ctx, 8 * (size_t)c.count[1]);
    }
    return c;
}

static void link_sites(qs_context *ctx, qs_site_graph *d, const qs_pair_weights *weights,
                       float *gates)
{
    const qs_graph *graph = d->network->graph;
    uint32_t *starts = QS_NEW(ctx, uint32_t, graph->size + 1), count = 0;
    qs_link_crossing *crossings = NULL;
    size_t capacity = 0;
    QS_RESERVE(ctx, crossings, capacity, 1);
    for (uint32_t p = 0; p < graph->size; p++) {
        for (uint32_t e = graph->starts[p]; e < graph->starts[p + 1]; e++) {
            const qs_link *link = &d->network->links[graph->edge_ids[e]];
            for (uint32_t k = 0; k < QS_MAX(link->coupler_count, 1); k++) {
                QS_RESERVE(ctx, crossings, capacity, (size_t)count + 1);
                crossings[count] = cross(ctx, d, weights, link, k, link->between[1] == p, gates);
                if (!count || crossings[count].cost < d->link_cost)
                    d->link_cost = crossings[count].cost;
                count++;
            }
        }
        starts[p + 1] = count;
    }
    d->crossing_starts = starts;
    d->crossings = crossings;
}

typedef struct path_search {
    const qs_site_graph *device;
    qs_heap heap;
    qs_gap *row;
    uint32_t *keys;
    /* The first site reached of an all-to-all partition, or of a crossing's ports, is the best way
     * to all that it is joined to. So the others skip those, and a search stays near linear. */
    uint32_t *partition_seen, *crossing_seen;
    const uint32_t *exit_starts, *exits; /* by site: the crossings that it is a port of */
} path_search;

static void relax(path_search *s, uint32_t from, uint32_t to, bool link)
{
    float cost = qs_site_gate(s->device, from, to);
    qs_gap gap = {s->row[from].local + (link ? 1 : cost), s->row[from].link + (link ? cost : 0)};
    double key = (double)s->keys[from] + QS_COST_PARTS * QS_MIN(cost, HEAVIEST_KEYED_LINK);
    if (key >= s->keys[to]) return;
    s->row[to] = gap;
    qs_heap_push(&s->heap, s->keys[to] = (uint32_t)key, to);
}

/* A path between two sites of one partition stays inside it. */
static void search_from(path_search *s, uint32_t source)
{
    const qs_site_graph *d = s->device;
    memset(s->keys, 0xFF, d->sites * sizeof *s->keys);
    qs_heap_push(&s->heap, s->keys[source] = 0, source);
    while (s->heap.size) {
        uint32_t key, site = qs_heap_pop(&s->heap, &key), p = d->partition_of[site];
        if (key != s->keys[site]) continue;
        for (uint32_t i = d->neighbour_starts[site]; i < d->neighbour_starts[site + 1]; i++)
            relax(s, site, d->neighbours[i], false);
        if (qs_site_is_all_to_all(d, site) && s->partition_seen[p] != source + 1)
            for (uint32_t i = d->member_starts[p]; i < d->member_starts[p + 1]; i++)
                relax(s, site, d->members[i], false);
        s->partition_seen[p] = source + 1;
        for (uint32_t i = s->exit_starts[site]; i < s->exit_starts[site + 1]; i++) {
            const qs_link_crossing *c = &d->crossings[s->exits[i]];
            if (s->crossing_seen[s->exits[i]] == source + 1 || c->to == d->partition_of[source])
                continue;
            s->crossing_seen[s->exits[i]] = source + 1;
            for (uint32_t j = 0; j < c->count[1]; j++) relax(s, site, c->ports[1][j], true);
        }
    }
    s->row[source].local = OWN_SITE_GAP;
}

static void list_exits(qs_context *ctx, path_search *s, uint32_t crossings)
{
    const qs_site_graph *d = s->device;
    uint32_t *starts = QS_NEW(ctx, uint32_t, d->sites + 2);
    for (const qs_link_crossing *c = d->crossings; c < d->crossings + crossings; c++)
        for (uint32_t i = 0; i < c->count[0]; i++) starts[c->ports[0][i] + 2]++;
    for (uint32_t site = 0; site < d->sites; site++) starts[site + 2] += starts[site + 1];
    uint32_t *exits = QS_NEW(ctx, uint32_t, starts[d->sites + 1]);
    for (uint32_t k = 0; k < crossings; k++)
        for (uint32_t i = 0; i < d->crossings[k].count[0]; i++)
            exits[starts[d->crossings[k].ports[0][i] + 1]++] = k;
    s->exit_starts = starts;
    s->exits = exits;
}

static void measure_gaps(qs_context *ctx, qs_site_graph *d)
{
    qs_gap *gaps = QS_NEW(ctx, qs_gap, (size_t)d->sites * d->sites);
    qs_context *scratch = qs_scope(ctx);
    uint32_t partitions = d->network->partition_count, crossings = d->crossing_starts[partitions];
    path_search s = {.device = d,
                     .heap.ctx = scratch,
                     .keys = QS_NEW(scratch, uint32_t, d->sites),
                     .partition_seen = QS_NEW(scratch, uint32_t, partitions),
                     .crossing_seen = QS_NEW(scratch, uint32_t, crossings)};
    list_exits(scratch, &s, crossings);
    for (uint32_t site = 0; site < d->sites; site++) {
        s.row = gaps + (size_t)site * d->sites;
        search_from(&s, site);
        qs_poll(ctx, 32 * (size_t)d->sites + 8 * (size_t)s.exit_starts[d->sites]);
    }
    /* Equally cheap paths may split their cost differently, and the search needs one answer. */
    for (size_t a = 0; a < d->sites; a++)
        for (size_t b = 0; b < a; b++) gaps[a * d->sites + b] = gaps[b * d->sites + a];
    d->gaps = gaps;
    qs_context_free(scratch);
}

qs_site_graph *qs_site_graph_new(qs_context *ctx, const qs_network *network,
                                 const qs_cost_model *model, float surcharge)
{
    QS_ASSERT(ctx, network->total_qubits <= QS_MOST_SITES);
    qs_pair_weights weights = qs_pair_weights_of(network, model, surcharge);
    qs_site_graph *d = QS_NEW(ctx, qs_site_graph, 1);
    float *gates = QS_NEW(ctx, float, (size_t)network->total_qubits * network->total_qubits);
    *d = (qs_site_graph){.network = network,
                         .sites = network->total_qubits,
                         .partition_of = network->partition_of,
                         .gates = gates,
                         .link_cost = 1,
                         .time_cost = weights.time_cost,
                         .link_time = weights.link_time,
                         .timed_links = weights.timed_links};
    list_sites(ctx, d);
    couple_sites(ctx, d, &weights, gates);
    link_sites(ctx, d, &weights, gates);
    measure_gaps(ctx, d);
    return d;
}

uint32_t qs_site_toward(const qs_site_graph *d, uint32_t from, uint32_t to)
{
    uint32_t best = to;
    float least = INFINITY;
    for (uint32_t i = d->neighbour_starts[from]; i < d->neighbour_starts[from + 1]; i++) {
        uint32_t next = d->neighbours[i];
        float cost = qs_site_gate(d, from, next) + qs_site_steps(d, next, to);
        if (cost >= least) continue;
        least = cost;
        best = next;
    }
    return best;
}

uint32_t qs_site_nearest(const qs_site_graph *d, uint32_t from, unsigned needs)
{
    const qs_gap *gaps = qs_site_gaps(d, from);
    uint32_t best = QS_NONE;
    float least = INFINITY;
    for (uint32_t site = 0; site < d->sites; site++) {
        /* Its own partition comes first whatever links cost, for a token may be confined to it. */
        float cost = gaps[site].local + gaps[site].link + (gaps[site].link > 0 ? 1e4F : 0);
        if (!(d->allows[site] & needs) || cost >= least) continue;
        least = cost;
        best = site;
    }
    return best;
}
