#include "emit/steps.h"

#include "circuit/angle.h"
#include "emit/advice.h"
#include "emit/cliques.h"
#include "emit/teleport.h"

/* Gates in one run of a stream, which stays in the cache while it is used. */
enum { RUN_LENGTH = 1 << 13 };

static uint32_t vacant_link_qubit(const qs_emitter *e, const qs_site *site)
{
    uint32_t local = site->partition->size;
    QS_ASSERT(e->ctx, site->zero);
    while (!site->zero[local]) local++;
    return qs_site_qubit(e, site, local);
}

/* The coupler that the two Paulis reach in the fewest gates; of equals, the longest unused. */
static uint32_t choose_coupler(qs_emitter *e, const qs_link *link, size_t index)
{
    uint64_t *keys = QS_NEW(e->ctx, uint64_t, link->coupler_count);
    uint32_t best = 0, *turns = e->coupler_turns + link->first_channel;
    for (size_t end = 0; end < 2; end++) {
        qs_site *site = &e->sites[end ? e->plan->steps[index].q : e->plan->steps[index].p];
        int side = link->between[1] == site->index;
        qs_emit_load(e, site, qs_half_pauli(e->plan, 2 * index + end));
        for (uint32_t i = 0; i < link->coupler_count; i++) {
            keys[i] += (uint64_t)qs_emit_gathering_cost(e, site, link->couplers[i][side]) << 32;
            qs_poll(e->ctx, 16 * (size_t)site->partition->size);
        }
    }
    for (uint32_t i = 1; i < link->coupler_count; i++)
        if (keys[i] + turns[i] < keys[best] + turns[best]) best = i;
    turns[best] = (uint32_t)index + 1;
    qs_free(keys);
    return best;
}

/* Writes the gate between two ports, unless a control in |0> makes it trivial. */
static void join_ports(qs_emitter *e, qseam_gate gate, qs_site *const sites[2],
                       const uint32_t ports[2])
{
    qs_op op = {gate & 0xFFU,
                0,
                {qs_site_qubit(e, sites[0], ports[0]), qs_site_qubit(e, sites[1], ports[1])},
                0};
    if (e->emitted) qs_tableau_append(e->emitted, gate, op.qubits[0], op.qubits[1]);
    for (int end = 0; end <= (gate == QSEAM_CZ); end++)
        if (sites[end]->zero && sites[end]->zero[ports[end]]) return;
    if (gate == QSEAM_CX && sites[1]->zero) sites[1]->zero[ports[1]] = false;
    if (!sites[0]->partition->link_qubits) {
        qs_circuit_push(e->out, op);
        return;
    }
    uint32_t pair[] = {vacant_link_qubit(e, sites[0]), vacant_link_qubit(e, sites[1])};
    qs_teleport_gate(e->out, e->network, op, pair);
}

static void emit_cnot(qs_emitter *e, size_t index)
{
    if (e->has_plain_cliques) {
        qs_emit_between_cliques(e, index);
        return;
    }
    const qs_step *step = &e->plan->steps[index];
    const qs_link *link = qs_network_link(e->network, step->p, step->q);
    QS_ASSERT(e->ctx, link != NULL);
    uint32_t coupler = link->coupler_count > 1 ? choose_coupler(e, link, index) : 0, ports[2];
    qs_site *sites[] = {&e->sites[step->p], &e->sites[step->q]};
    unsigned letters[2];
    for (size_t end = 0; end < 2; end++) {
        qs_site *site = sites[end];
        int side = link->between[1] == site->index;
        qs_pivots pivots = {link->ports[side],
                            link->ports[side] ? link->port_count[side] : site->partition->size};
        if (link->coupler_count) pivots = (qs_pivots){&link->couplers[coupler][side], 1};
        if (site->partition->link_qubits) qs_emit_free_link_qubits(e, site, 1);
        qs_emit_load_half(e, site, 2 * index + end, pivots);
        ports[end] = end && letters[0] == QS_X ? qs_emit_gather_z(e, site, pivots)
                                               : qs_emit_gather(e, site, pivots);
        letters[end] = qs_pauli_get(e->pauli, ports[end]);
    }
    int control = letters[0] != QS_Z, target = !control;
    join_ports(e, letters[target] == QS_Z ? QSEAM_CZ : QSEAM_CX,
               (qs_site *[]){sites[control], sites[target]},
               (uint32_t[]){ports[control], ports[target]});
}

/* The axis as it now stands has X on a qubit where it anticommutes with that qubit's Z. */
static void emit_pauli(qs_emitter *e, const qs_pauli_op *pauli_op)
{
    const qs_gf2 *rows = e->emitted->rows;
    const qs_word *axis = qs_gf2_row(e->pbc->axes, pauli_op->axis);
    size_t first = qs_bits_next(axis, e->pbc->axes->words, 0) / 64, end = e->pbc->axes->words;
    while (!axis[end - 1]) end--;
    qs_word *pauli = QS_NEW(e->ctx, qs_word, rows->words);
    for (size_t row = 0; row < rows->rows; row++)
        if (qs_anticommute(qs_gf2_row(rows, row) + first, axis + first, end - first))
            qs_bit_flip(pauli, row ^ 1);
    qs_emit_conditioned(e, pauli, pauli_op->condition);
    qs_free(pauli);
    qs_poll(e->ctx, rows->rows * (4 + end - first));
}

static void emit_pauli_op(qs_emitter *e, size_t index)
{
    const qs_pauli_circuit *pbc = e->pbc;
    const qs_pauli_op *pauli_op = &pbc->pauli_ops[e->plan->steps[index].pauli_op];
    if (pauli_op->kind == QS_PAULI_GATE) {
        emit_pauli(e, pauli_op);
        return;
    }
    qs_site *site = &e->sites[e->plan->steps[index].p];
    qs_pivots pivots = qs_emit_pivots(e, site, index, NULL);
    qs_emit_load_half(e, site, 2 * index, pivots);
    uint32_t pivot = qs_emit_gather_z(e, site, pivots), qubit = qs_site_qubit(e, site, pivot);
    size_t x = 2 * (size_t)qubit, z = x + 1, axis = pauli_op->axis;
    if (pauli_op->kind == QS_PAULI_RESET) {
        qs_emit_load(e, site, qs_plan_b(e->plan, index));
        qs_emit_gather_partner(e, site, pivot);
        (void)qs_emit_opposes(e, x, qs_gf2_row(pbc->axes, axis + 1), false);
    }
    bool opposed = qs_emit_opposes(e, z, qs_gf2_row(pbc->axes, axis), pbc->negative[axis]);
    if (pauli_op->kind == QS_PAULI_ROTATION) {
        qseam_angle angle = {opposed ? -pauli_op->angle.value : pauli_op->angle.value,
                             pauli_op->angle.symbol};
        qs_circuit_phase(e->out, qubit, angle, pauli_op->condition);
        return;
    }
    if (opposed) qs_emit_gate(e, site, QSEAM_X, pivot, 0);
    if (pauli_op->kind == QS_PAULI_MEASURE)
        qs_circuit_measure(e->out, qubit, pauli_op->bit, pauli_op->condition);
    else
        qs_circuit_gate(e->out, QSEAM_RESET, qubit, 0, pauli_op->condition);
}

/* Follows the advice on the step's partitions, up to the step or on from it. */
static void follow_advice(qs_emitter *e, size_t index,
                          uint32_t (*next)(qs_emitter *, qs_site *, size_t))
{
    const qs_step *step = &e->plan->steps[index];
    for (size_t end = 0; step->p != QS_NONE && end <= (step->p != step->q); end++) {
        qs_site *site = &e->sites[end ? step->q : step->p];
        for (uint32_t half; (half = next(e, site, 2 * index + end)) != QS_NONE;)
            emit_pauli_op(e, half / 2);
    }
}

static void emit_step(qs_emitter *e, size_t index)
{
    switch (e->plan->steps[index].kind) {
    case QS_STEP_CNOT: emit_cnot(e, index); break;
    case QS_STEP_EPR: qs_emit_epr(e, index); break;
    case QS_STEP_DISENTANGLE: qs_emit_disentangle(e, index); break;
    default:
        if (!qs_advice_places(e, index)) emit_pauli_op(e, index);
    }
}

void qs_emit_steps(qs_emitter *e)
{
    const qs_plan *plan = e->plan;
    e->has_plain_cliques = qs_has_plain_cliques(e);
    for (size_t i = 0; i < plan->length; i++) {
        if (e->advice) follow_advice(e, i, qs_advice_before);
        emit_step(e, i);
        if (e->advice) follow_advice(e, i, qs_advice_after);
        if (i % 1024 == 0) qs_progress(e->ctx, (double)i / (double)plan->length);
    }
}

/* ---- As a stream ---- */

/* Gathering takes at most three gates for each qubit of a partition, and a few for the pivot. */
static size_t room_for_a_run(const qs_network *network)
{
    return RUN_LENGTH + 2 * (network->words * 32 * 3 + 8);
}

static void *open_steps(qs_context *ctx, const void *source)
{
    const qs_step_source *from = source;
    qs_emitter *e = qs_emitter_new(ctx, ctx, from->pbc, from->plan, from->options);
    e->next_halves = from->next_halves;
    e->has_plain_cliques = qs_has_plain_cliques(e);
    return e;
}

static size_t fill_with_steps(qs_context *ctx, void *cursor, qs_op *ops)
{
    qs_emitter e = *(qs_emitter *)cursor;
    qs_circuit run = {ctx, .ops = ops, .capacity = room_for_a_run(e.network)};
    e.ctx = ctx;
    e.out = &run;
    while (e.streamed < e.plan->length && run.length < RUN_LENGTH) emit_cnot(&e, e.streamed++);
    ((qs_emitter *)cursor)->streamed = e.streamed;
    return run.length;
}

qs_gate_stream *qs_stream_steps(qs_context *ctx, qs_step_source source)
{
    qs_gate_stream stream = {qs_copy(ctx, &source, 1, sizeof source), open_steps, fill_with_steps,
                             .room = room_for_a_run(source.plan->network)};
    return qs_copy(ctx, &stream, 1, sizeof stream);
}
