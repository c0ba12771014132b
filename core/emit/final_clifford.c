/* The local Clifford that ends each partition, one qubit at a time along Steiner trees, as in
 * RowCol (Wu and others) and its Clifford version (Winderl and others). */
#include "algebra/symplectic.h"
#include "circuit/conjugate_groups.h"
#include "emit/advice.h"

/* Choosing the cheapest qubit each time is cubic. */
enum { LARGEST_GREEDY = 192, NOT_NEEDED = 1 << 20 };

/* One partition. Its qubits are numbered by the places where the plan would have them end. */
typedef struct site_ending {
    qs_context *ctx;
    qs_emitter *e;
    qs_site *site;
    const uint32_t *origin; /* by qubit: its number in the Pauli circuit */
    bool *needed;           /* by qubit: it has yet to be brought to its place */
    uint32_t *places;       /* by qubit, or QS_NONE */
    qs_word *letter;
} site_ending;

/* The rows that matter, as the partition's qubits stand. The others are the identity. */
static qs_gf2 *remaining_rows(const site_ending *s, const qs_tableau *rest)
{
    const qs_emitter *e = s->e;
    const qs_gf2 *wanted = e->plan->final_rows ? e->plan->final_rows : e->pbc->clifford->rows;
    size_t first = 2 * (size_t)s->site->partition->first;
    size_t bits = 2 * (size_t)s->site->partition->size;
    qs_gf2 *rows = qs_gf2_new(s->ctx, bits, bits);
    for (size_t r = 0; r < bits; r++) {
        if (qs_emit_is_partial(e) && !(r % 2 && s->needed[r / 2])) continue;
        size_t row = 2 * (size_t)s->origin[r / 2] + r % 2;
        if (rest)
            qs_bits_extract(qs_gf2_row(rows, r), rows->words, qs_gf2_row(rest->rows, row), first,
                            bits);
        for (size_t bit = 0; !rest && bit < bits; bit++)
            qs_gf2_set(rows, r, bit ^ 1,
                       qs_anticommute(qs_gf2_row(e->emitted->rows, first + bit),
                                      qs_gf2_row(wanted, row), wanted->words));
        qs_poll(s->ctx, rest ? rows->words : bits * wanted->words);
    }
    return rows;
}

/* For the search of a second run, which sees them coming. */
static void keep_final_rows(const site_ending *s, const qs_gf2 *rows)
{
    qs_gf2 *kept = qs_gf2_new(s->e->ctx, rows->rows, 64 * s->e->network->words);
    for (size_t r = 0; r < rows->rows; r++) {
        qs_bits_copy(s->letter, qs_gf2_row(rows, r), rows->words);
        qs_frame_pull(s->site->frame, s->letter, qs_gf2_row(kept, r));
    }
    qs_bits_clear(s->letter, kept->words);
    s->site->final_rows = kept;
}

/* Sets the frame so that X and Z on each qubit stand for its rows. */
static void load_rows(const site_ending *s, const qs_gf2 *rows)
{
    const qs_gf2 *inverse = qs_gf2_symplectic_inverse(s->ctx, rows);
    qs_frame_reset(s->site->frame);
    for (size_t r = 0; r < inverse->rows; r++)
        qs_bits_copy(qs_frame_row(s->site->frame, r), qs_gf2_row(inverse, r), inverse->words);
}

/* The two-qubit gates that would bring a qubit's rows to a place if all qubits were coupled. */
static uint32_t elimination_cost(const qs_site *site, uint32_t qubit, uint32_t place)
{
    uint32_t cost = 0;
    for (size_t q = 0; q < site->partition->size; q++) {
        unsigned letters = qs_pauli_get(qs_frame_row(site->frame, 2 * q), qubit) |
                           qs_pauli_get(qs_frame_row(site->frame, 2 * q + 1), qubit);
        unsigned rows = (letters & 1) + (letters >> 1);
        cost += q == place ? 2 - rows : rows;
    }
    return cost;
}

static uint32_t cheapest_qubit(const site_ending *s, bool *removable)
{
    const qs_site *site = s->site;
    qs_graph_removable(s->ctx, site->partition->coupling, site->usable, removable);
    uint32_t best = QS_NONE, least = QS_NONE, size = site->partition->size;
    for (uint32_t q = 0; q < size && least > 0; q++) {
        if (!site->usable[s->places[q]] || !removable[s->places[q]]) continue;
        uint32_t cost =
            size > LARGEST_GREEDY ? !s->needed[q] : elimination_cost(site, q, s->places[q]);
        if (cost && !s->needed[q]) cost += NOT_NEEDED;
        if (cost >= least) continue;
        least = cost;
        best = q;
    }
    return best;
}

static void eliminate_qubit(site_ending *s, uint32_t qubit, uint32_t place)
{
    qs_pauli_times(s->letter, qubit, QS_Z);
    qs_emit_load(s->e, s->site, s->letter);
    qs_emit_gather_z(s->e, s->site, (qs_pivots){&place, 1});
    qs_pauli_times(s->letter, qubit, QS_Y);
    qs_emit_load(s->e, s->site, s->letter);
    qs_emit_gather_partner(s->e, s->site, place);
    qs_pauli_times(s->letter, qubit, QS_X);
    s->site->usable[place] = s->needed[qubit] = false;
}

/* Gives the qubit that place, and its own to the qubit that was bound there. */
static void exchange_places(const site_ending *s, uint32_t qubit, uint32_t place)
{
    uint32_t other = 0;
    while (s->places[other] != place) other++;
    s->places[other] = s->places[qubit];
    s->places[qubit] = place;
}

static void finish_site(site_ending *s, const qs_tableau *rest)
{
    qs_emitter *e = s->e;
    uint32_t size = s->site->partition->size;
    for (uint32_t q = 0; q < size; q++) {
        s->needed[q] = !qs_emit_is_partial(e) || e->pbc->observed[s->origin[q]];
        s->places[q] = q;
    }
    const qs_gf2 *rows = remaining_rows(s, rest);
    if (!e->advice && size <= 64) keep_final_rows(s, rows);
    if (qs_emit_is_partial(e)) rows = qs_complete_z_rows(s->ctx, rows, s->needed);
    load_rows(s, rows);
    qs_advice_plan_final(e, s->site, rows, s->needed);
    for (uint32_t qubit, place; (qubit = qs_advice_final_qubit(e, s->site, &place)) != QS_NONE;) {
        exchange_places(s, qubit, place);
        eliminate_qubit(s, qubit, place);
    }
    bool *removable = QS_NEW(s->ctx, bool, s->site->frame->qubits);
    while (memchr(s->needed, true, size)) {
        uint32_t qubit = cheapest_qubit(s, removable);
        eliminate_qubit(s, qubit, s->places[qubit]);
    }
    for (uint32_t q = 0; q < size; q++)
        e->destination[s->origin[q]] = s->site->partition->first + s->places[q];
}

qs_tableau *qs_emit_push_rows(const qs_emitter *e, qs_gate_reader *gates)
{
    if (e->emitted) return NULL;
    qs_tableau *rest = qs_tableau_clone(e->ctx, e->pbc->clifford);
    qs_conjugate_in_groups(e->ctx, rest, gates, e->network->partition_of, e->options.threads);
    return rest;
}

void qs_emit_final_clifford(qs_emitter *e, qs_tableau *rest)
{
    const qs_network *network = e->network;
    const uint32_t *planned = e->plan->destination;
    uint32_t *origin = QS_NEW(e->ctx, uint32_t, network->qubits);
    for (uint32_t q = 0; q < network->qubits; q++) origin[planned ? planned[q] : q] = q;
    size_t pushed = e->out->length;
    for (qs_site *site = e->sites; site < e->sites + network->partition_count; site++) {
        const qs_partition *part = site->partition;
        qs_emit_free_link_qubits(e, site, part->link_qubits);
        qs_context *scope = qs_scope(e->ctx);
        site_ending s = {scope,
                         e,
                         site,
                         origin + part->first,
                         QS_NEW(scope, bool, part->size),
                         QS_NEW(scope, uint32_t, part->size),
                         QS_NEW(scope, qs_word, network->words)};
        finish_site(&s, rest);
        qs_context_free(scope);
    }
    if (rest && e->out->length > pushed) {
        qs_gate_run run = {e->out->ops + pushed, e->out->length - pushed};
        qs_gate_reader gates = qs_open_gates(e->ctx, NULL, run);
        qs_conjugate_in_groups(e->ctx, rest, &gates, network->partition_of, e->options.threads);
    }
    qs_emit_signs(e, rest);
}
