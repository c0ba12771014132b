#include "cost/counts.h"

#include "base/minmax.h"
#include "circuit/angle.h"
#include "circuit/stream.h"
#include "circuit/wires.h"

typedef struct depth {
    uint32_t all, nonlocal;
} depth;

typedef struct counter {
    qs_context *ctx;
    const qs_network *network;
    const uint32_t *owner;
    const qs_circuit *circuit;
    depth *reached; /* by wire */
    qs_wires wires;
    uint64_t kinds[QS_GATE_KINDS], rotations, t_count;
    uint64_t *loads;
    uint32_t *unlinked; /* NULL, or by pair of partitions, the lower first: gates with no link */
    bool tallies;       /* every crossing goes there at first, which takes no search */
} counter;

static inline void count_crossing(counter *n, uint32_t p, uint32_t q)
{
    uint32_t link = n->tallies ? QS_NONE : qs_graph_edge_id(n->network->graph, p, q);
    if (link != QS_NONE) {
        n->loads[link]++;
        return;
    }
    size_t k = n->network->partition_count;
    if (!n->unlinked) n->unlinked = QS_NEW(n->ctx, uint32_t, k * k);
    n->unlinked[QS_MIN(p, q) * k + QS_MAX(p, q)]++;
}

static void count_operation(counter *n, const qs_op *op)
{
    n->kinds[op->gate]++;
    if (qs_gate_angles(op->gate)) n->rotations += qs_op_rotations(n->circuit, op, &n->t_count);
    const uint32_t *wires;
    uint32_t count = qs_op_wires(&n->wires, n->circuit, op, &wires);
    bool crosses = qs_gate_is_pair(op->gate) && n->owner[wires[0]] != n->owner[wires[1]];
    if (crosses) count_crossing(n, n->owner[wires[0]], n->owner[wires[1]]);
    depth here = {0};
    for (uint32_t w = 0; w < count; w++) {
        here.all = QS_MAX(here.all, n->reached[wires[w]].all);
        here.nonlocal = QS_MAX(here.nonlocal, n->reached[wires[w]].nonlocal);
    }
    here.all += op->gate != QSEAM_BARRIER;
    here.nonlocal += crosses;
    for (uint32_t w = 0; w < count; w++) n->reached[wires[w]] = here;
    qs_poll(n->ctx, count);
}

enum { STRIDE = 1024 };

/* Clifford gates are nearly all of a long circuit, so they take no branch: those that cross are
 * listed, and their links are looked up afterwards. */
static void count_stride(counter *n, const qs_op *op, const qs_op *end)
{
    const uint32_t *owner = n->owner;
    depth *reached = n->reached;
    uint32_t ends[STRIDE][2];
    size_t crossings = 0, plain = 0, pairs = 0;
    for (; op < end; op++) {
        if (!qs_op_is_plain_clifford(op)) {
            count_operation(n, op);
            continue;
        }
        size_t pair = op->gate >= QSEAM_CX;
        uint32_t a = op->qubits[0], b = op->qubits[pair], p = owner[a], q = owner[b];
        reached[a] = reached[b] =
            (depth){QS_MAX(reached[a].all, reached[b].all) + 1,
                    QS_MAX(reached[a].nonlocal, reached[b].nonlocal) + (p != q)};
        ends[crossings][0] = p;
        ends[crossings][1] = q;
        crossings += p != q;
        pairs += pair;
        plain++;
    }
    n->kinds[QSEAM_CX] += pairs; /* no count tells these kinds from the others */
    n->kinds[QSEAM_H] += plain - pairs;
    for (size_t i = 0; i < crossings; i++) count_crossing(n, ends[i][0], ends[i][1]);
    qs_poll(n->ctx, 16 * (size_t)STRIDE);
}

qseam_counts qs_count_loads(qs_context *ctx, const qs_network *network, const uint64_t *loads)
{
    qseam_link_load *links = QS_NEW(ctx, qseam_link_load, network->link_count);
    qseam_counts counts = {.partial = true, .link_count = network->link_count, .links = links};
    for (uint32_t l = 0; l < network->link_count; l++) {
        const qs_link *link = &network->links[l];
        links[l] = (qseam_link_load){{link->between[0], link->between[1]}, loads[l]};
        counts.nonlocal_gates += loads[l];
        counts.cost += link->cost * (double)loads[l];
    }
    return counts;
}

/* A gate that no link serves counts at a cost of 1, as it would on a link that stated none. */
static void list_unlinked(qs_context *ctx, size_t k, const uint32_t *unlinked, qseam_counts *counts)
{
    size_t pairs = 0;
    for (size_t i = 0; i < k * k; i++) pairs += unlinked[i] > 0;
    qseam_link_load *links = QS_NEW(ctx, qseam_link_load, counts->link_count + pairs);
    memcpy(links, counts->links, counts->link_count * sizeof *links);
    for (size_t i = 0; i < k * k; i++) {
        if (!unlinked[i]) continue;
        links[counts->link_count++] =
            (qseam_link_load){{(uint32_t)(i / k), (uint32_t)(i % k)}, unlinked[i]};
        counts->nonlocal_gates += unlinked[i];
        counts->cost += unlinked[i];
    }
    counts->links = links;
}

/* Moves the gates that a link serves from the tally by pair to its load. */
static void load_links(const qs_network *network, uint32_t *tally, uint64_t *loads)
{
    size_t k = network->partition_count;
    for (uint32_t l = 0; l < network->link_count; l++) {
        const uint32_t *between = network->links[l].between;
        uint32_t *pair =
            &tally[QS_MIN(between[0], between[1]) * k + QS_MAX(between[0], between[1])];
        loads[l] = *pair;
        *pair = 0;
    }
}

qseam_counts qs_count_circuit(qs_context *ctx, const qs_network *network, const uint32_t *owner,
                              const qs_circuit *c)
{
    qs_context *scratch = qs_scope(ctx);
    counter n = {scratch,
                 network,
                 owner,
                 c,
                 QS_NEW(scratch, depth, qs_wire_count(c)),
                 {.ctx = scratch},
                 .loads = QS_NEW(scratch, uint64_t, network->link_count)};
    size_t k = network->partition_count, length = qs_head_length(c) + c->length;
    n.tallies = length > k * k && length <= UINT32_MAX;
    if (n.tallies) n.unlinked = QS_NEW(scratch, uint32_t, k * k);
    qs_gate_reader gates = qs_open_circuit(scratch, c);
    for (qs_gate_run run; (run = qs_next_run(scratch, &gates)).count;)
        for (size_t i = 0; i < run.count; i += STRIDE)
            count_stride(&n, run.ops + i, run.ops + QS_MIN(i + STRIDE, run.count));
    if (n.tallies) load_links(network, n.unlinked, n.loads);
    qseam_counts counts = qs_count_loads(ctx, network, n.loads);
    if (n.unlinked) list_unlinked(ctx, k, n.unlinked, &counts);
    counts.partial = false;
    counts.qubits = c->qubits;
    uint64_t pairs = 0, t_gates = n.kinds[QSEAM_T] + n.kinds[QSEAM_TDG];
    for (unsigned gate = 0; gate < QS_GATE_KINDS; gate++) {
        if (qs_gate_is_single(gate)) counts.single_qubit_gates += n.kinds[gate];
        if (qs_gate_is_pair(gate)) pairs += n.kinds[gate];
    }
    counts.gates = counts.single_qubit_gates + pairs;
    counts.local_two_qubit_gates = pairs - counts.nonlocal_gates;
    counts.t_count = t_gates + n.t_count;
    counts.rotations = t_gates + n.rotations;
    counts.bell_pairs = n.kinds[QSEAM_EPR];
    for (size_t w = 0; w < qs_wire_count(c); w++) {
        counts.depth = QS_MAX(counts.depth, n.reached[w].all);
        counts.nonlocal_depth = QS_MAX(counts.nonlocal_depth, n.reached[w].nonlocal);
    }
    qs_context_free(scratch);
    return counts;
}

uint32_t qs_two_qubit_depth(qs_context *ctx, const qs_circuit *c)
{
    qs_context *scope = qs_scope(ctx);
    uint32_t *reached = QS_NEW(scope, uint32_t, c->qubits), deepest = 0;
    qs_gate_reader gates = qs_open_circuit(scope, c);
    for (qs_gate_run run; (run = qs_next_run(scope, &gates)).count;) {
        for (const qs_op *op = run.ops; op < run.ops + run.count; op++) {
            if (!qs_gate_is_pair(op->gate)) continue;
            uint32_t *a = &reached[op->qubits[0]], *b = &reached[op->qubits[1]];
            *a = *b = QS_MAX(*a, *b) + 1;
            deepest = QS_MAX(*a, deepest);
        }
    }
    qs_context_free(scope);
    return deepest;
}
