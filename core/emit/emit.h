/* Turns a plan into ordinary gates that respect couplings, ports and couplers, with one non-local
 * gate or Bell pair for each in the plan. A plan of ZX-type gates for a CNOT circuit gives CNOTs
 * only. Read in order:
 *   emit            chooses how to run the rest
 *   steps           takes the steps one by one, into a circuit or as a stream
 *   emitter         the state: each partition's frame, and the signs
 *   gather          brings one Pauli to one qubit along a Steiner tree
 *   cliques         the same, faster, where all qubits are coupled
 *   link_qubits     Bell pairs, and the measurements that end them
 *   final_clifford  what is left when the steps are done
 * That much is a whole emitter. A second run then follows the advice of a search, and the cheaper
 * circuit is kept:
 *   advice          hands a partition's steps to the search, and follows its script
 *   pauli_network, final_search   the two searches, both made of gate_beam */
#ifndef QS_EMIT_H
#define QS_EMIT_H

#include "circuit/stream.h"
#include "plan/plan.h"

typedef struct qs_emit_options {
    unsigned effort;       /* of the search for local gates; 0 keeps one state */
    bool direct;           /* no search */
    bool free_destination; /* qubits may end anywhere in their partitions */
    bool shallow;          /* a layer of depth counts for more than a gate */
    bool streams;          /* a long circuit may have a head; see emit/steps.h */
    unsigned threads;
    uint64_t most_local; /* unless 0, no search is made that could hardly get down to this */
} qs_emit_options;

typedef struct qs_emitted {
    /* In the network's numbering. With link qubits it has a bit for each, after the input's. */
    qs_circuit *circuit;
    const uint32_t *destination; /* as in a plan, and in its place */
    /* It is long, and of a kind in which hardly any gates cancel or merge: one in many thousands.
     */
    bool tight;
    /* NULL, or the gates of the plan's steps, which come before the circuit's. It is then tight.
     * The plan must outlive it. */
    const qs_gate_stream *head;
    uint64_t local_gates; /* on two qubits, in both */
} qs_emitted;

/* Fails with QSEAM_INTERNAL if the plan does not realize the Pauli circuit. */
qs_emitted qs_emit_plan(qs_context *ctx, const qs_pauli_circuit *pbc, const qs_plan *plan,
                        qs_emit_options options);
/* The same at effort 0, with the qubits ending where the plan says. */
qs_circuit *qs_emit(qs_context *ctx, const qs_pauli_circuit *pbc, const qs_plan *plan);

#endif
