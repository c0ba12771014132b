/* The next few Pauli operations of a Pauli circuit, as the gates chosen so far have left them. Axes
 * are stored by columns, one bit a Pauli operation, so a gate costs a few words however many Pauli
 * operations there are. */
#ifndef QS_PAULI_WINDOW_H
#define QS_PAULI_WINDOW_H

#include "plan/columns.h"

/* Each Pauli operation in the window has a slot; a set of slots is `words` words long. */
typedef struct qs_window {
    qs_context *ctx;
    const qs_network *network;
    const qs_pauli_circuit *pbc;
    size_t slots, words;
    size_t admitted;
    uint32_t *pauli_ops; /* by slot */
    qs_word *used;       /* the slots that hold a Pauli operation */
    qs_word *ready;      /* those whose Pauli operations wait for no other */
    qs_word *moved;      /* those whose support changed since the caller last cleared their bit */
    qs_gf2 *supports;    /* by partition: the slots whose first axis has a part there */
    uint32_t *spreads;   /* by slot: how many partitions that is */
    uint32_t *waits;     /* by slot: how many Pauli operations must run first */
    qs_gf2 *successors;  /* by slot */
    qs_columns columns;  /* the slots, then the images of the 2n generators */
    qs_word *axis;
    uint32_t *busy_words;
    qs_word *classical, *resets; /* the slots that use bits, and those with a second axis */
    qs_word *conflicts, *anti;   /* scratch sets of slots */
} qs_window;

/* Filled with the first Pauli operations. `slots` is a multiple of 64. */
qs_window *qs_window_new(qs_context *ctx, const qs_network *network, const qs_pauli_circuit *pbc,
                         size_t slots);
/* Pushes everything through C(a on p, b on q), and appends that gate to the plan. */
void qs_window_cnot(qs_window *w, qs_plan *plan, uint32_t p, const qs_word *a, uint32_t q,
                    const qs_word *b);
/* One axis of a slot's Pauli operation as it is now, over the network's qubits. */
void qs_window_axis(qs_window *w, uint32_t slot, uint32_t which, qs_word *out);
/* Takes a ready Pauli operation out, and the Pauli circuit's next one in. */
void qs_window_retire(qs_window *w, uint32_t slot);
/* The rows of the Pauli circuit's Clifford as they are now. */
qs_gf2 *qs_window_clifford(qs_context *ctx, const qs_window *w);

#endif
