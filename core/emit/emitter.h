/* The state that the parts of emit share. */
#ifndef QS_EMITTER_H
#define QS_EMITTER_H

#include "emit/emit.h"
#include "machine/steiner.h"

/* Where a Pauli may be gathered: on the listed qubits, or with no list on any below `count`. */
typedef struct qs_pivots {
    const uint32_t *qubits;
    uint32_t count;
} qs_pivots;

/* One partition. Qubits here are local indices. */
typedef struct qs_site {
    uint32_t index;
    const qs_partition *partition;
    qs_frame *frame; /* takes the plan's Paulis to the qubits as they now stand */
    qs_steiner *steiner;
    bool *usable;          /* may be routed through */
    bool *zero;            /* known to be in |0>; NULL if none ever is */
    uint8_t (*basis)[2];   /* under a script: what one-qubit gates have made of X and Z */
    qs_pivots data_qubits; /* where the user's measurements and resets may run */
    uint64_t local_gates;  /* on two qubits, so far */
    qs_gf2 *final_rows;    /* once the steps are done: those that matter, in the plan's basis */
} qs_site;

typedef struct qs_emitter {
    qs_context *ctx; /* scratch */
    const qs_network *network;
    const qs_pauli_circuit *pbc;
    qs_emit_options options;
    const qs_plan *plan; /* without turns */
    /* With link qubits: by half of a pair or a disentangling, the X that goes with its Z. */
    const qs_plan *partners;
    qs_circuit *out;
    /* The Cliffords so far, from which signs are read. NULL for a wide Clifford, where the rows go
     * through all the gates at once at the end. */
    qs_tableau *emitted;
    qs_word *known; /* Z on each qubit that starts in |0> */
    qs_site *sites;
    qs_word *pauli;              /* the local Pauli being gathered */
    uint32_t *support;           /* scratch, as long as the largest partition */
    const uint32_t *next_halves; /* see emit/gather_lookahead.h */
    bool has_plain_cliques;      /* see emit/cliques.h */
    struct qs_advice *advice;    /* NULL in the first run */
    uint32_t *coupler_turns;     /* by channel: the latest step that used it */
    size_t streamed;             /* as a stream's cursor: the steps that have been read */
    uint32_t *destination;
    uint32_t link_bit;    /* the first link qubit's bit */
    uint32_t link_is_one; /* and the condition that it is 1 */
} qs_emitter;

static inline uint32_t qs_site_qubit(const qs_emitter *e, const qs_site *site, uint32_t local)
{
    return qs_network_qubit(e->network, site->index, local);
}

/* A half is 2 * step + side: one Pauli of a plan. */
static inline const qs_word *qs_half_pauli(const qs_plan *plan, size_t half)
{
    return plan->paulis + half * plan->network->words;
}

/* emitter.c */

qs_emitter *qs_emitter_new(qs_context *ctx, qs_context *circuit_ctx, const qs_pauli_circuit *pbc,
                           const qs_plan *plan, qs_emit_options options);
/* Appends a local Clifford gate and tracks it. One that does nothing because a qubit is in |0> is
 * tracked but not written, and needs no coupling. */
void qs_emit_gate(qs_emitter *e, qs_site *site, qseam_gate gate, uint32_t a, uint32_t b);
/* Appends C(A,B) for a letter on each of two qubits, and does not undo its changes of basis. */
void qs_emit_controlled(qs_emitter *e, qs_site *site, uint32_t a, unsigned on_a, uint32_t b,
                        unsigned on_b);
/* Appends a Pauli string over all qubits under a condition, less any Z on a qubit in |0>. */
void qs_emit_conditioned(qs_emitter *e, const qs_word *pauli, uint32_t condition);
/* Whether a row of `emitted` is minus the given signed Pauli. Fails unless it is that Pauli up to a
 * sign and the stabilizers of the start. */
bool qs_emit_opposes(const qs_emitter *e, size_t row, const qs_word *pauli, bool negative);
/* Where the Pauli operation or the disentangling of that step may be gathered. */
qs_pivots qs_emit_pivots(const qs_emitter *e, const qs_site *site, size_t step, uint32_t *list);

/* gather.c */

/* Sets e->pauli to a Pauli of the plan as it now stands, and absorbs what it has on qubits in |0>.
 */
void qs_emit_load(qs_emitter *e, qs_site *site, const qs_word *pauli);
/* Takes every Z on a qubit in |0> into another letter of e->pauli, for nothing. */
void qs_emit_absorb_zeros(qs_emitter *e, qs_site *site);
/* Loads a half, and takes it part of the way to a pivot with an eye on those to come. */
void qs_emit_load_half(qs_emitter *e, qs_site *site, size_t half, qs_pivots pivots);
/* The two-qubit gates that would gather e->pauli there. */
uint32_t qs_emit_gathering_cost(qs_emitter *e, qs_site *site, uint32_t pivot);
/* Gathers e->pauli, which is not the identity, on one pivot and returns it. The letter left there
 * is X or Z, and in e->pauli. A string of only X or only Z takes only CNOTs. */
uint32_t qs_emit_gather(qs_emitter *e, qs_site *site, qs_pivots pivots);
/* The same, leaving Z. */
uint32_t qs_emit_gather_z(qs_emitter *e, qs_site *site, qs_pivots pivots);
/* Turns e->pauli, which anticommutes with Z on the pivot, into X there, and keeps that Z. */
void qs_emit_gather_partner(qs_emitter *e, qs_site *site, uint32_t pivot);

/* link_qubits.c: the steps that make and use up Bell pairs. */

/* Lists the link qubits that are in |0>, or those that are not. */
qs_pivots qs_list_link_qubits(const qs_site *site, bool zero, uint32_t *list);
void qs_emit_epr(qs_emitter *e, size_t step);
void qs_emit_disentangle(qs_emitter *e, size_t step);
/* Returns link qubits to |0> until `wanted` are, moving whatever they hold. */
void qs_emit_free_link_qubits(qs_emitter *e, qs_site *site, uint32_t wanted);

/* final_clifford.c and signs.c */

/* The circuit's rows pushed through the gates, or NULL where `emitted` has followed them. */
qs_tableau *qs_emit_push_rows(const qs_emitter *e, qs_gate_reader *gates);
/* The final local Clifford of every partition. `rest` is from qs_emit_push_rows, for all the gates
 * so far. Sets the destination. */
void qs_emit_final_clifford(qs_emitter *e, qs_tableau *rest);
/* Appends the Pauli gates that make every sign right. `rest` is as above. */
void qs_emit_signs(qs_emitter *e, const qs_tableau *rest);

/* Whether only the Z rows of the observed qubits need end at home. */
static inline bool qs_emit_is_partial(const qs_emitter *e)
{
    return e->pbc->observed && !e->plan->final_rows;
}

#endif
