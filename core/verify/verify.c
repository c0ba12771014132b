#include "verify/verify.h"

#include "circuit/stream.h"
#include "verify/constraints.h"
#include "verify/forward/forward.h"
#include "verify/miter/proof.h"
#include "verify/simulation/simulation.h"

static size_t count_barriers(const qs_circuit *c)
{
    size_t count = 0;
    for (size_t i = 0; i < c->length; i++) count += c->ops[i].gate == QSEAM_BARRIER;
    return count;
}

static bool is_weakened(const qs_instance *s)
{
    return s->assume.initial_zero || s->assume.discard;
}

/* Where the proof did not place the barriers, at least none may be missing. */
static void check_barrier_count(const qs_instance *s, qseam_verification *out)
{
    if (out->verdict == QSEAM_EQUIVALENT && count_barriers(s->b) < count_barriers(s->a))
        qs_violate(s, out, QS_NOWHERE, "a barrier was lost");
}

/* Barriers have no say in the verdict, so a proof that fails with them is tried again without. If
 * that one holds, what stopped the first is a barrier lost or crossed. */
static void prove_by_miter(qs_context *ctx, const qs_instance *s, qseam_verification *out)
{
    /* Under those assumptions gates may be dropped on either side of a barrier. */
    bool with_barriers = !is_weakened(s) && qs_has_gate(s->a, QSEAM_BARRIER);
    qs_prove(ctx, s, with_barriers, out);
    if (is_weakened(s)) check_barrier_count(s, out);
    if (!with_barriers || out->verdict == QSEAM_EQUIVALENT) return;
    qseam_violation stop = out->violations[out->violation_count - 1];
    out->violation_count = 0;
    qs_prove(ctx, s, false, out);
    if (out->verdict != QSEAM_EQUIVALENT || out->violation_count == QSEAM_MAX_VIOLATIONS) return;
    qs_violate(s, out, QS_NOWHERE, "a barrier was added, lost or crossed: %s", stop.detail);
    out->violations[out->violation_count - 1].operation = stop.operation;
}

/* If this fails too, the miter's reason stands, unless it may be one that the claim allows. */
static void prove_forwards(qs_context *ctx, const qs_instance *s, qseam_verification *out)
{
    qseam_verification result = {0};
    qs_prove_forwards(ctx, s, &result);
    check_barrier_count(s, &result);
    if (result.verdict == QSEAM_EQUIVALENT || (is_weakened(s) && out->verdict == QSEAM_UNKNOWN))
        *out = result;
    else if (out->verdict == QSEAM_UNKNOWN)
        out->verdict = result.verdict;
}

static void simulate(qs_context *ctx, const qs_instance *s, qseam_verification *out)
{
    out->verdict = qs_simulated_verdict(ctx, s);
    if (out->verdict != QSEAM_EQUIVALENT) return;
    out->violation_count--; /* the last one said why the proof stopped */
    check_barrier_count(s, out);
}

/* Qubits past the architecture's can only be link qubits, or the ancillas of CSS blocks. */
qseam_target qs_infer_target(const qs_claim *claim)
{
    if (!claim->architecture) return QSEAM_TARGET_GATES;
    if (claim->b->qubits > qs_architecture_qubits(claim->architecture))
        return qs_has_gate(claim->b, QSEAM_MEASURE_PRODUCT) ? QSEAM_TARGET_CSS
                                                            : QSEAM_TARGET_BELL_PAIRS;
    bool exact =
        qs_architecture_has_couplers(claim->architecture) && qs_has_gate(claim->b, QSEAM_EPR);
    return exact ? QSEAM_TARGET_BELL_PAIRS : QSEAM_TARGET_GATES;
}

void qs_verify_constraints(qs_context *parent, const qs_claim *claim, qseam_verification *out)
{
    QS_ASSERT(parent, !claim->b->head);
    qs_context *ctx = qs_scope(parent);
    qs_instance instance = qs_instance_of(ctx, claim);
    *out = (qseam_verification){.verdict = QSEAM_UNKNOWN};
    qs_check_constraints(ctx, &instance, out);
    qs_context_free(ctx);
}

/* Only the miter and the constraints read a stream, and they cannot say where a fault is in one. */
static bool holds_as_stream(qs_context *parent, const qs_claim *claim, qseam_verification *out)
{
    if (claim->target != QSEAM_TARGET_GATES || claim->b->operand_paulis) return false;
    qs_context *ctx = qs_scope(parent);
    qs_instance instance = qs_instance_of(ctx, claim);
    qs_circuit b = *instance.b;
    instance.b = &b;
    qseam_verification fit = *out = (qseam_verification){.verdict = QSEAM_UNKNOWN};
    /* Every proof reads the whole head, which checks it against the machine too. */
    if (instance.architecture) b.head = qs_check_constraints(ctx, &instance, &fit);
    prove_by_miter(ctx, &instance, out);
    qs_context_free(ctx);
    return out->verdict == QSEAM_EQUIVALENT && !out->violation_count && !fit.violation_count;
}

void qs_verify(qs_context *parent, const qs_claim *claim, qseam_verification *out)
{
    QS_ASSERT(parent, !claim->a->head);
    if (claim->b->head && holds_as_stream(parent, claim, out)) return;
    qs_context *ctx = qs_scope(parent);
    qs_claim held = *claim;
    if (claim->b->head) held.b = qs_circuit_held(ctx, claim->b);
    qs_instance instance = qs_instance_of(ctx, &held);
    *out = (qseam_verification){.verdict = QSEAM_UNKNOWN};
    prove_by_miter(ctx, &instance, out);
    /* The miter cannot see that a qubit of a is still |0>, where a Bell pair needs one. */
    bool open =
        out->verdict == QSEAM_UNKNOWN || (instance.assume.initial_zero && out->violation_count);
    if (open) prove_forwards(ctx, &instance, out);
    if (out->verdict == QSEAM_UNKNOWN && !claim->proofs_only) simulate(ctx, &instance, out);
    if (instance.architecture) qs_check_constraints(ctx, &instance, out);
    qs_context_free(ctx);
}
