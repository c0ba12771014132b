#include "verify/constraints.h"

#include "base/minmax.h"
#include "circuit/angle.h"
#include "circuit/stream.h"
#include "verify/intern_table.h"

/* What the architecture says about two numbers. */
typedef enum relation {
    COUPLED,    /* two qubits, the lower first, by a listed coupling or a coupler */
    PORT_TO,    /* a qubit is a listed port of the link to a partition */
    OPEN_TO,    /* every qubit of a partition may use its link to another */
    COUPLER_TO, /* two partitions, linked through couplers */
    LINKED      /* two partitions */
} relation;

typedef struct coupling_map {
    const qs_instance *instance;
    uint32_t size; /* without the extra qubits */
    qs_intern_table relations;
    bool *is_port, *is_communication;
    uint32_t *local_index;   /* each qubit's place in its partition's list */
    const uint32_t *cliques; /* see find_cliques */
    const bool *open;        /* see find_open_pairs */
} coupling_map;

static qs_word relation_key(relation r, uint32_t a, uint32_t b)
{
    return (qs_word)r << 60 | (qs_word)a << 30 | b;
}

static void relate(coupling_map *m, relation r, uint32_t a, uint32_t b)
{
    qs_intern_table_add(&m->relations, &(qs_word){relation_key(r, a, b)}, 1);
}

static bool related(const coupling_map *m, relation r, uint32_t a, uint32_t b)
{
    return qs_intern_table_find(&m->relations, &(qs_word){relation_key(r, a, b)}, 1) != QS_NONE;
}

static void add_couplings(coupling_map *m, const uint32_t *pairs, size_t count)
{
    for (size_t i = 0; pairs && i < 2 * count; i += 2)
        relate(m, COUPLED, QS_MIN(pairs[i], pairs[i + 1]), QS_MAX(pairs[i], pairs[i + 1]));
    qs_poll(m->relations.ctx, 16 * count);
}

static void add_link_side(coupling_map *m, const qs_architecture_link *link, int side)
{
    uint32_t here = link->between[side], there = link->between[!side];
    relate(m, LINKED, here, there);
    if (link->couplers) {
        relate(m, COUPLER_TO, here, there);
    } else if (!link->ports[side]) {
        relate(m, OPEN_TO, here, there);
        const qs_architecture_partition *partition = &m->instance->architecture->partitions[here];
        for (uint32_t i = 0; i < partition->qubit_count; i++)
            m->is_port[partition->qubits[i]] = true;
        qs_poll(m->relations.ctx, partition->qubit_count);
    } else {
        for (uint32_t i = 0; i < link->port_count[side]; i++) {
            relate(m, PORT_TO, link->ports[side][i], there);
            m->is_port[link->ports[side][i]] = true;
        }
    }
}

static coupling_map coupling_map_of(qs_context *ctx, const qs_instance *instance)
{
    const qs_architecture *architecture = instance->architecture;
    uint32_t size = (uint32_t)qs_architecture_qubits(architecture);
    coupling_map m = {.instance = instance,
                      .size = size,
                      .relations = {.ctx = ctx},
                      .is_port = QS_NEW(ctx, bool, size),
                      .is_communication = QS_NEW(ctx, bool, instance->qubits),
                      .local_index = QS_NEW(ctx, uint32_t, size)};
    for (uint32_t p = 0; p < architecture->partition_count; p++) {
        const qs_architecture_partition *partition = &architecture->partitions[p];
        for (uint32_t i = 0; i < partition->qubit_count; i++)
            m.local_index[partition->qubits[i]] = i;
        for (uint32_t i = 0; i < partition->communication_count; i++)
            m.is_communication[partition->communication_qubits[i]] = true;
        add_couplings(&m, partition->coupling, partition->coupling_count);
    }
    for (uint32_t l = 0; l < architecture->link_count; l++) {
        const qs_architecture_link *link = &architecture->links[l];
        add_couplings(&m, link->couplers, link->coupler_count);
        add_link_side(&m, link, 0);
        add_link_side(&m, link, 1);
    }
    return m;
}

static bool on_blocks(const coupling_map *m)
{
    return m->instance->target == QSEAM_TARGET_CSS || m->instance->target == QSEAM_TARGET_PHANTOM;
}

static bool is_port_to(const coupling_map *m, uint32_t qubit, uint32_t partition)
{
    return related(m, OPEN_TO, m->instance->owners[qubit], partition) ||
           related(m, PORT_TO, qubit, partition);
}

/* These return what is wrong, or NULL. The qubits are in rising order. */
static const char *local_fault(const coupling_map *m, const qs_op *op, uint32_t low, uint32_t high)
{
    const qs_instance *s = m->instance;
    if (s->exact_device && op->gate == QSEAM_EPR) return "a Bell pair needs a coupler";
    if (on_blocks(m) || low >= m->size) return NULL;
    if (high >= m->size) return m->is_port[low] ? NULL : "a link qubit is coupled only to ports";
    if (!s->architecture->partitions[s->owners[low]].coupling) return NULL;
    return related(m, COUPLED, low, high) ? NULL : "they are not coupled";
}

static const char *crossing_fault(const coupling_map *m, size_t position, uint32_t low,
                                  uint32_t high)
{
    const qs_instance *s = m->instance;
    const qs_op *op = &s->b->ops[position];
    uint32_t p = s->owners[low], q = s->owners[high];
    if (!related(m, LINKED, p, q)) return "their partitions are not linked";
    if (s->target == QSEAM_TARGET_BELL_PAIRS) {
        bool pair = op->gate == QSEAM_EPR || (position && qs_bell_pair_at(s, position - 1) == op);
        if (!pair || op->condition) return "only a Bell pair may cross partitions";
        if (s->exact_device)
            return related(m, COUPLED, low, high) ? NULL : "a Bell pair needs a coupler";
        return low >= m->size ? NULL : "a Bell pair needs two link qubits";
    }
    if (high >= m->size) return "an ancilla cannot leave its partition";
    if (on_blocks(m))
        return op->gate == QSEAM_CX && m->local_index[low] == m->local_index[high]
                   ? NULL
                   : "only a transversal CNOT may cross blocks";
    if (related(m, COUPLER_TO, p, q))
        return related(m, COUPLED, low, high) ? NULL : "no coupler joins them";
    return is_port_to(m, low, q) && is_port_to(m, high, p) ? NULL : "they are not ports of a link";
}

static void check_use(const coupling_map *m, size_t position, uint32_t qubit,
                      qseam_verification *out)
{
    const qs_instance *s = m->instance;
    const qs_op *op = &s->b->ops[position];
    bool barred = s->architecture->partitions[s->owners[qubit]].bars_rotations;
    if (!barred && !m->is_communication[qubit]) return;
    bool rotates = qs_op_rotations(s->b, op, NULL) != 0;
    bool measures = op->gate == QSEAM_MEASURE && op->argument < s->a->bits;
    if (barred && rotates)
        qs_violate(s, out, position, "%s on qubit %u: partition %u allows no rotations",
                   qs_gate_name(op->gate), qubit, s->owners[qubit]);
    else if (m->is_communication[qubit] && (rotates || measures))
        qs_violate(s, out, position, "%s on qubit %u: a communication qubit allows no %s",
                   qs_gate_name(op->gate), qubit,
                   rotates ? "rotations" : "measurement of the circuit's own");
}

static void check_operation(const coupling_map *m, size_t position, qseam_verification *out)
{
    const qs_instance *s = m->instance;
    const qs_op *op = &s->b->ops[position];
    if (op->gate == QSEAM_BARRIER) return;
    uint32_t a = op->qubits[0], b = qs_gate_is_pair(op->gate) ? op->qubits[1] : a;
    uint32_t low = QS_MIN(a, b), high = QS_MAX(a, b);
    if (s->owners[a] == QS_NONE || s->owners[b] == QS_NONE) {
        qs_violate(s, out, position, "qubit %u is not in the architecture",
                   s->owners[a] == QS_NONE ? a : b);
        return;
    }
    if (!qs_gate_is_clifford(op->gate)) {
        check_use(m, position, a, out);
        if (a != b) check_use(m, position, b, out);
    }
    if (a == b) return;
    const char *fault = s->owners[a] == s->owners[b] ? local_fault(m, op, low, high)
                                                     : crossing_fault(m, position, low, high);
    if (fault)
        qs_violate(s, out, position, "%s on qubits %u and %u: %s", qs_gate_name(op->gate), a, b,
                   fault);
}

static void check_layout(const coupling_map *m, qseam_verification *out)
{
    const qs_instance *s = m->instance;
    for (uint32_t q = 0; q < s->circuit_qubits; q++) {
        bool starts = m->is_communication[s->initial[q]];
        if (starts || m->is_communication[s->final[q]])
            qs_violate(s, out, QS_NOWHERE, "qubit %u of a %s on the communication qubit %u", q,
                       starts ? "starts" : "ends", starts ? s->initial[q] : s->final[q]);
    }
}

/* When the state is discarded, b may measure early and act on the outcome. */
static void check_final_measurements(qs_context *ctx, const qs_instance *s, qseam_verification *out)
{
    if (s->a->ordered_records || !s->a->bits || s->assume.discard) return;
    const bool *last_in_a = qs_last_measurements(ctx, s->a, true);
    const bool *last_in_b = qs_last_measurements(ctx, s->b, false);
    bool *awaited = QS_NEW(ctx, bool, s->a->bits);
    for (size_t i = 0; i < s->a->length; i++)
        if (last_in_a[i]) awaited[s->a->ops[i].argument] = true;
    for (size_t i = s->b->length; i-- > 0;) {
        const qs_op *op = &s->b->ops[i];
        if (op->gate != QSEAM_MEASURE || op->argument >= s->a->bits || !awaited[op->argument])
            continue;
        awaited[op->argument] = false;
        if (!last_in_b[i])
            qs_violate(s, out, i, "the measurement into bit %u is final in a but not in b",
                       op->argument);
    }
}

/* By qubit: its partition, if that couples all its qubits. Otherwise QS_NONE. */
static const uint32_t *find_cliques(qs_context *ctx, const coupling_map *m)
{
    const qs_instance *s = m->instance;
    uint32_t *cliques = QS_NEW(ctx, uint32_t, s->qubits);
    for (uint32_t q = 0; q < s->qubits; q++) {
        bool listed = q < m->size && s->owners[q] != QS_NONE;
        cliques[q] =
            listed && !s->architecture->partitions[s->owners[q]].coupling ? s->owners[q] : QS_NONE;
    }
    return cliques;
}

/* By pair of partitions: whether any qubit of one may meet any of the other. NULL where such a
 * table would take longer to make than it saves. */
static const bool *find_open_pairs(qs_context *ctx, const coupling_map *m)
{
    const qs_instance *s = m->instance;
    size_t k = s->architecture->partition_count;
    if (k * k > qs_head_length(s->b) + s->b->length || s->target != QSEAM_TARGET_GATES) return NULL;
    bool *open = QS_NEW(ctx, bool, k *k);
    for (size_t p = 0; p < k; p++) open[p * k + p] = true;
    for (uint32_t l = 0; l < s->architecture->link_count; l++) {
        uint32_t p = s->architecture->links[l].between[0], q = s->architecture->links[l].between[1];
        open[p * k + q] = open[q * k + p] =
            related(m, OPEN_TO, p, q) && related(m, OPEN_TO, q, p) && !related(m, COUPLER_TO, p, q);
    }
    return open;
}

/* The run stands in for b, so positions count from its start. */
static void check_run(qs_context *ctx, coupling_map m, qs_gate_run run, qseam_verification *out)
{
    qs_instance instance = *m.instance;
    qs_circuit b = *instance.b;
    b.ops = (qs_op *)run.ops;
    b.length = run.count;
    instance.b = &b;
    m.instance = &instance;
    size_t k = instance.architecture->partition_count;
    for (size_t i = 0; i < run.count; i++) {
        if (i % 4096 == 0) qs_poll(ctx, 8 * (size_t)4096);
        const qs_op *op = &run.ops[i];
        if (qs_op_is_plain_clifford(op)) {
            uint32_t p = m.cliques[op->qubits[0]], q = m.cliques[qs_op_last_qubit(op)];
            if (p != QS_NONE && q != QS_NONE && (m.open ? m.open[p * k + q] : p == q)) continue;
        }
        check_operation(&m, i, out);
    }
}

typedef struct checker {
    coupling_map map;
    qseam_verification *out;
} checker;

static void watch_run(qs_context *ctx, void *watcher, qs_gate_run run)
{
    const checker *c = watcher;
    check_run(ctx, c->map, run, c->out);
}

const qs_gate_stream *qs_check_constraints(qs_context *ctx, const qs_instance *instance,
                                           qseam_verification *out)
{
    coupling_map m = coupling_map_of(ctx, instance);
    m.cliques = find_cliques(ctx, &m);
    m.open = find_open_pairs(ctx, &m);
    check_layout(&m, out);
    check_run(ctx, m, (qs_gate_run){instance->b->ops, instance->b->length}, out);
    check_final_measurements(ctx, instance, out);
    if (!instance->b->head) return NULL;
    qs_gate_stream *head = qs_copy(ctx, instance->b->head, 1, sizeof *head);
    head->watch = watch_run;
    head->watcher = qs_copy(ctx, &(checker){m, out}, 1, sizeof(checker));
    return head;
}
