/* The verifier. It reads only the two circuits and the architecture as the user gave it, and shares
 * no logic with the methods or with emit.
 *
 * Three methods are tried in turn, until one gives a verdict:
 *   miter/       shows that b after the inverse of a is the identity, in linear time. Start at
 *                miter/proof.h
 *   forward/     follows the state through b, and uses what is known of it: qubits in |0>,
 *                outcomes, and what is never measured. Start at forward/forward.h
 *   simulation/  runs small circuits on a state vector. Start at simulation/simulation.h
 * They share `instance`, the claim with its defaults filled in, and `pauli_frame`, a Clifford with
 * Paulis that depend on outcomes. Whether the machine can run b is a question of its own, for
 * `constraints`. docs/verification.md says what a verdict means, and proto/comparison.c lines up
 * two files before they come here. */
#ifndef QS_VERIFY_H
#define QS_VERIFY_H

#include "base/options.h"
#include "circuit/circuit.h"
#include "machine/architecture.h"

typedef struct qs_claim {
    const qs_circuit *a, *b;
    const qs_architecture *architecture; /* NULL: any connectivity will do */
    /* NULL: the identity. Qubits of b past the layout's size (without one: the architecture's, or
     * else a's) are link qubits or ancillas, which start in |0> and must end unentangled. Bits of b
     * past a's are b's own, and no outcome in them may matter. */
    const qseam_layout *layout;
    qseam_target target; /* which operations may cross partitions */
    qs_assumptions assume;
    /* The qubits that a uses, where it has been widened to the machine; 0 for all that it has. The
     * rest of the layout is spare. */
    uint32_t circuit_qubits;
    unsigned threads; /* 0 means 1 */
    /* b has a's own angles or sums of them, so a tiny rotation that is missing is no rounding. */
    bool exact_angles;
    bool proofs_only; /* no simulation, which can take seconds to say no */
} qs_claim;

/* The target that b was compiled for, as far as the circuit and the layout show it. */
qseam_target qs_infer_target(const qs_claim *claim);

/* Neither circuit has native gates, and only b may have a head. */
void qs_verify(qs_context *ctx, const qs_claim *claim, qseam_verification *out);

/* Only whether the claim's architecture can run b, which may have native gates. The verdict is left
 * unknown. That the qubits of a Bell pair are in |0> is shown by qs_verify alone. */
void qs_verify_constraints(qs_context *ctx, const qs_claim *claim, qseam_verification *out);

#endif
