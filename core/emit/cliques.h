/* A generalized CNOT between two partitions whose qubits are all coupled, and all ports. This makes
 * nearly every gate of a wide Clifford circuit. They are the gates that gather.c would take, but
 * the letters are random, so here no branch depends on one. */
#ifndef QS_EMIT_CLIQUES_H
#define QS_EMIT_CLIQUES_H

#include "emit/emitter.h"

/* Whether the whole machine is of that kind, with Paulis of one word and no qubit in |0>, and the
 * emitter follows no script and looks at no later step. */
bool qs_has_plain_cliques(const qs_emitter *e);
/* Appends the gates of such a step. */
void qs_emit_between_cliques(qs_emitter *e, size_t step);

#endif
