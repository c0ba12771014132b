#include "emit/emitter.h"

#include "emit/teleport.h"

/* From here on the tableau is brought up to date once, at the end. */
enum { WIDE_CLIFFORD = 96 };

static bool is_untouched(const qs_pauli_circuit *pbc, size_t qubit)
{
    const qs_gf2 *rows = pbc->clifford->rows;
    for (size_t bit = 2 * qubit; bit < 2 * qubit + 2; bit++)
        if (!qs_gf2_get(rows, bit, bit) || qs_bits_count(qs_gf2_row(rows, bit), rows->words) > 1)
            return false;
    for (size_t axis = 0; pbc->op_count && axis < pbc->axes->rows; axis++)
        if (qs_gf2_get(pbc->axes, axis, 2 * qubit)) return false;
    return true;
}

/* Leaving out a gate on |0> changes the axes of later operations on that qubit beyond what the
 * verifier can follow. So it is done only for spare qubits, or where there are no operations. */
static bool may_use_zero(const qs_pauli_circuit *pbc, uint32_t qubit)
{
    if (!pbc->starts_zero || !pbc->starts_zero[qubit] || !pbc->is_last) return false;
    return !pbc->op_count || is_untouched(pbc, qubit);
}

static qs_pivots list_data_qubits(qs_context *ctx, const qs_partition *part)
{
    if (!part->communication || part->communication_count == part->size)
        return (qs_pivots){NULL, part->size};
    uint32_t *list = QS_NEW(ctx, uint32_t, part->size), count = 0;
    for (uint32_t q = 0; q < part->size; q++)
        if (!part->communication[q]) list[count++] = q;
    return (qs_pivots){list, count};
}

/* Says whether any qubit is in |0>. */
static bool open_sites(qs_emitter *e)
{
    const qs_network *network = e->network;
    qs_frame *frames = qs_network_frames(e->ctx, network);
    bool *flags = QS_NEW(e->ctx, bool, 2 * (size_t)network->total_qubits), any_zero = false;
    e->sites = QS_NEW(e->ctx, qs_site, network->partition_count);
    for (uint32_t p = 0; p < network->partition_count; p++) {
        const qs_partition *part = &network->partitions[p];
        uint32_t size = frames[p].qubits;
        qs_site *site = &e->sites[p];
        *site = (qs_site){p,
                          part,
                          &frames[p],
                          .usable = flags,
                          .zero = flags + size,
                          .data_qubits = list_data_qubits(e->ctx, part)};
        if (!part->coupling->complete) site->steiner = qs_steiner_new(e->ctx, part->coupling);
        for (uint32_t q = 0; q < size; q++) {
            site->usable[q] = q < part->size;
            site->zero[q] = q >= part->size || may_use_zero(e->pbc, part->first + q);
        }
        if (!memchr(site->zero, true, size)) site->zero = NULL;
        any_zero |= site->zero != NULL;
        flags += 2 * (size_t)size;
        qs_poll(e->ctx, e->pbc->starts_zero ? size * (e->pbc->op_count + size) : size);
    }
    return any_zero;
}

qs_emitter *qs_emitter_new(qs_context *ctx, qs_context *circuit_ctx, const qs_pauli_circuit *pbc,
                           const qs_plan *plan, qs_emit_options options)
{
    const qs_network *network = plan->network;
    qs_emitter *e = QS_NEW(ctx, qs_emitter, 1);
    *e = (qs_emitter){ctx,
                      network,
                      pbc,
                      options,
                      plan,
                      .out = qs_circuit_like(circuit_ctx, pbc->circuit),
                      .known = QS_NEW(ctx, qs_word, qs_pauli_words(network->total_qubits)),
                      .pauli = QS_NEW(ctx, qs_word, network->words),
                      .support = QS_NEW(ctx, uint32_t, 32 * network->words),
                      .coupler_turns = QS_NEW(ctx, uint32_t, network->channel_count),
                      .destination = QS_NEW(circuit_ctx, uint32_t, network->qubits)};
    e->link_bit = e->out->bits;
    e->link_is_one = (uint32_t)e->out->condition_count;
    qs_add_link_qubits(e->out, network);
    for (uint32_t q = 0; q < network->total_qubits; q++)
        if (q >= network->qubits || (pbc->starts_zero && pbc->starts_zero[q]))
            qs_pauli_times(e->known, q, QS_Z);
    if (open_sites(e) || pbc->op_count || plan->final_rows || network->qubits < WIDE_CLIFFORD)
        e->emitted = qs_tableau_new(ctx, network->total_qubits);
    return e;
}

/* Says whether the gate is trivial on this state, and otherwise notes what it disturbs. */
static bool absorbed_by_zero(qs_site *site, qseam_gate gate, uint32_t a, uint32_t b)
{
    bool diagonal = gate == QSEAM_S || gate == QSEAM_SDG || gate == QSEAM_Z;
    if (gate == QSEAM_CZ) return site->zero[a] || site->zero[b];
    if (diagonal || (gate == QSEAM_CX && site->zero[a])) return site->zero[a];
    uint32_t changed = gate == QSEAM_CX ? b : a;
    site->zero[changed] = false;
    site->usable[changed] = true;
    return false;
}

void qs_emit_gate(qs_emitter *e, qs_site *site, qseam_gate gate, uint32_t a, uint32_t b)
{
    uint32_t first = qs_site_qubit(e, site, a);
    uint32_t second = qs_gate_is_pair(gate) ? qs_site_qubit(e, site, b) : 0;
    qs_frame_append(site->frame, gate, a, b);
    for (int i = 0; site->basis && i < 2; i++) {
        uint8_t *letter = &site->basis[a][i];
        if (gate == QSEAM_H) *letter = (uint8_t)qs_pauli_dual(*letter);
        if (gate == QSEAM_S && *letter & QS_X) *letter ^= QS_Z;
    }
    if (e->emitted) qs_tableau_append(e->emitted, gate, first, second);
    if (site->zero && absorbed_by_zero(site, gate, a, b)) return;
    qs_circuit_gate(e->out, gate, first, second, 0);
    site->local_gates += qs_gate_is_pair(gate);
}

void qs_emit_controlled(qs_emitter *e, qs_site *site, uint32_t a, unsigned on_a, uint32_t b,
                        unsigned on_b)
{
    if (on_a == QS_Y) qs_emit_gate(e, site, QSEAM_S, a, 0);
    if (on_b == QS_Y) qs_emit_gate(e, site, QSEAM_S, b, 0);
    if (on_a != QS_Z && on_b != QS_Z) qs_emit_gate(e, site, QSEAM_H, a, 0);
    if (on_b != QS_Z)
        qs_emit_gate(e, site, QSEAM_CX, a, b);
    else
        qs_emit_gate(e, site, on_a == QS_Z ? QSEAM_CZ : QSEAM_CX, b, a);
}

void qs_emit_conditioned(qs_emitter *e, const qs_word *pauli, uint32_t condition)
{
    static const qseam_gate gates[] = {[QS_X] = QSEAM_X, [QS_Z] = QSEAM_Z, [QS_Y] = QSEAM_Y};
    for (uint32_t q = 0; q < e->network->total_qubits; q++) {
        unsigned letter = qs_pauli_get(pauli, q);
        if (!letter) continue;
        const bool *zero = e->sites[e->network->partition_of[q]].zero;
        if (letter != QS_Z || !zero || !zero[qs_network_local_index(e->network, q)])
            qs_circuit_gate(e->out, gates[letter], q, 0, condition);
    }
}

bool qs_emit_opposes(const qs_emitter *e, size_t row, const qs_word *pauli, bool negative)
{
    const qs_word *actual = qs_gf2_row(e->emitted->rows, row);
    size_t words = qs_pauli_words(e->network->qubits);
    for (size_t w = 0; w < e->emitted->rows->words; w++)
        QS_ASSERT(e->ctx, !((actual[w] ^ (w < words ? pauli[w] : 0)) & ~e->known[w]));
    /* Written as X^x Z^z, a Pauli gains no phase from Zs that come after it. */
    size_t phase = e->emitted->phases[row] - qs_pauli_count_y(pauli, words);
    QS_ASSERT(e->ctx, phase % 2 == 0);
    return (phase / 2 + negative) % 2;
}

qs_pivots qs_emit_pivots(const qs_emitter *e, const qs_site *site, size_t step, uint32_t *list)
{
    const qs_step *s = &e->plan->steps[step];
    qs_pivots any = {NULL, site->frame->qubits};
    if (s->kind == QS_STEP_DISENTANGLE) {
        /* With every link qubit vacant, this teleports one of the partition's own away. */
        qs_pivots busy = qs_list_link_qubits(site, false, list);
        return busy.count ? busy : any;
    }
    /* The user's measurements and resets stay off link qubits, where they would pass for ours. */
    bool rotation = e->pbc->pauli_ops[s->pauli_op].kind == QS_PAULI_ROTATION;
    return rotation && !site->data_qubits.qubits ? any : site->data_qubits;
}
