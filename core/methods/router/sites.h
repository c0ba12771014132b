/* A machine as the router sees it: sites, which are the network's qubits, and what it costs to join
 * or exchange two of them. Costs are in units of a typical local CNOT. Threads may share one. */
#ifndef QS_ROUTER_SITES_H
#define QS_ROUTER_SITES_H

#include "cost/model.h"

/* The tables are quadratic. */
enum { QS_MOST_SITES = 4096 };

/* What a site allows. A qubit rests where it starts and where it ends. The user's resets and
 * barriers need one of the machine's own qubits: on an added link qubit they would pass for
 * qseam's. */
enum {
    QS_SITE_ROTATES = 1,
    QS_SITE_MEASURES = 2,
    QS_SITE_RESTS = 4,
    QS_SITE_OWN = 8,
    QS_SITE_ALL = 15
};

/* The cheapest way from one site to another. */
typedef struct qs_gap {
    float local; /* its couplings, and 1 for each link; a little over 1 from a site to itself */
    float link;  /* its links */
} qs_gap;

/* The two parts of a gap, or of its weights, as one vector. Each lane rounds as a float does. */
__attribute__((vector_size(8), aligned(4), may_alias)) typedef float qs_gap_lanes;

static inline qs_gap_lanes qs_lanes_of(const qs_gap *gap)
{
    return *(const qs_gap_lanes *)gap;
}

/* A way out of a partition: each of ports[0] is joined to each of ports[1], which are in `to`. */
typedef struct qs_link_crossing {
    uint32_t to;
    uint32_t count[2];
    const uint32_t *ports[2];
    float cost;
} qs_link_crossing;

typedef struct qs_site_graph {
    const qs_network *network;
    uint32_t sites;
    const uint32_t *partition_of;
    const uint8_t *allows;
    /* Partition p has members[member_starts[p]] up to member_starts[p + 1], and so for crossings.
     */
    const uint32_t *member_starts, *members;
    const uint32_t *crossing_starts;
    const qs_link_crossing *crossings;
    /* Each site's neighbours inside its partition; none are listed where that is all-to-all. */
    const uint32_t *neighbour_starts, *neighbours;
    const qs_gap *gaps;
    const float *gates;
    unsigned lacking;  /* what some site does not allow */
    uint32_t smallest; /* the size of the smallest partition */
    float link_cost;   /* of the cheapest link */
    float time_cost;   /* what a longer circuit costs, for each local CNOT's time */
    float link_time;   /* of a gate or pair on a link, in local CNOTs */
    bool timed_links;  /* a link carries one operation at a time, and that matters */
} qs_site_graph;

/* The network's links carry Bell pairs if it has link qubits or is exact, and gates otherwise. Each
 * use of a link costs `surcharge` local CNOTs beyond the model's price. */
qs_site_graph *qs_site_graph_new(qs_context *ctx, const qs_network *network,
                                 const qs_cost_model *model, float surcharge);

static inline const qs_gap *qs_site_gaps(const qs_site_graph *d, uint32_t from)
{
    return d->gaps + (size_t)from * d->sites;
}

/* The cost of a CNOT on two sites, or 0 if they are not joined. */
static inline float qs_site_gate(const qs_site_graph *d, uint32_t a, uint32_t b)
{
    return d->gates[(size_t)a * d->sites + b];
}

/* The couplings between two sites of one partition. */
static inline float qs_site_steps(const qs_site_graph *d, uint32_t a, uint32_t b)
{
    return a == b ? 0 : qs_site_gaps(d, a)[b].local;
}

static inline bool qs_site_is_local(const qs_site_graph *d, uint32_t a, uint32_t b)
{
    return d->partition_of[a] == d->partition_of[b];
}

static inline bool qs_site_is_all_to_all(const qs_site_graph *d, uint32_t site)
{
    return d->neighbour_starts[site] == d->neighbour_starts[site + 1];
}

/* The next site on a cheapest path between two sites of one partition. */
uint32_t qs_site_toward(const qs_site_graph *d, uint32_t from, uint32_t to);
/* The site nearest to `from` that allows this. */
uint32_t qs_site_nearest(const qs_site_graph *d, uint32_t from, unsigned needs);

/* The port on that side of the crossing that is nearest to a site of the same partition. */
static inline uint32_t qs_site_port(const qs_site_graph *d, const qs_link_crossing *crossing,
                                    int side, uint32_t site)
{
    const uint32_t *ports = crossing->ports[side];
    uint32_t count = crossing->count[side], best = ports[0];
    if (count == 1) return best;
    const uint32_t *starts = d->member_starts + d->partition_of[site];
    if (ports == d->members + starts[0] && count == starts[1] - starts[0]) return site;
    for (uint32_t i = 1; i < count; i++)
        if (qs_site_steps(d, site, ports[i]) < qs_site_steps(d, site, best)) best = ports[i];
    return best;
}

#endif
