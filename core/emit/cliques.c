#include "emit/cliques.h"

#define INLINED static inline __attribute__((always_inline))

enum { LARGEST_CLIQUE = 32 };

bool qs_has_plain_cliques(const qs_emitter *e)
{
    const qs_network *network = e->network;
    bool plain = network->words == 1 && !e->advice && !e->next_halves;
    for (uint32_t p = 0; plain && p < network->partition_count; p++)
        plain = !e->sites[p].steiner && !e->sites[p].zero;
    for (const qs_link *link = network->links; plain && link < network->links + network->link_count;
         link++)
        plain = !link->ports[0] && !link->ports[1] && !link->coupler_count;
    return plain;
}

/* A factor of a Pauli is 4 * qubit + letter. Lists those that the frame makes of `pauli`. */
INLINED size_t list_factors(const qs_frame *frame, qs_word pauli, uint32_t *factors)
{
    const qs_word *rows = frame->rows, dual = qs_pauli_dual(pauli);
    size_t count = 0;
    for (size_t q = 0, size = frame->qubits; q < size; q++) {
        unsigned letter = (unsigned)(QS_X * __builtin_parityll(rows[2 * q + 1] & dual) +
                                     QS_Z * __builtin_parityll(rows[2 * q] & dual));
        factors[count] = 4 * (uint32_t)q + letter;
        count += letter != QS_I;
    }
    return count;
}

/* The gate is always written, and written over next unless it is `wanted`. */
INLINED qs_op *put_s(qs_op *op, qs_word *rows, uint32_t first, uint32_t qubit, bool wanted)
{
    *op = (qs_op){QSEAM_S, 0, {first + qubit, 0}, 0};
    rows[2 * (size_t)qubit] ^= rows[2 * (size_t)qubit + 1] & -(qs_word)wanted;
    return op + wanted;
}

/* Clears the first factor into the second if it is Z, and otherwise the second into the first. */
INLINED qs_op *absorb_pair(qs_op *op, qs_word *rows, uint32_t first, uint32_t a, uint32_t b)
{
    op = put_s(op, rows, first, b / 4, a & b & b >> 1 & QS_X);
    uint32_t is_cz = (a ^ b) & QS_X, turned = (a ^ b) / 4 & -(~a & b & QS_X);
    *op = (qs_op){(QSEAM_CX + (QSEAM_CZ - QSEAM_CX) * is_cz) & 0xFFU,
                  0,
                  {first + (a / 4 ^ turned), first + (b / 4 ^ turned)},
                  0};
    qs_word *on_a = rows + 2 * (size_t)(a / 4), *on_b = rows + 2 * (size_t)(b / 4);
    on_a[0] ^= on_b[is_cz];
    on_b[!is_cz] ^= on_a[1];
    return op + 1;
}

/* Gathers in rounds of pairs, and returns the factor that is left, which is X or Z. The rounds
 * follow each other in one queue, where a factor without a partner joins the end of the next. */
INLINED uint32_t gather(qs_context *ctx, qs_op **end, qs_site *site, qs_word pauli)
{
    uint32_t queue[3 * LARGEST_CLIQUE], first = site->partition->first;
    size_t tail = list_factors(site->frame, pauli, queue), head = 0, round_end = tail;
    QS_ASSERT(ctx, tail > 0);
    site->local_gates += tail - 1;
    qs_word *rows = site->frame->rows;
    qs_op *op = *end;
    for (size_t left = tail; left > 1; left--) {
        uint32_t a = queue[head], b = queue[head + 1];
        op = absorb_pair(op, rows, first, a, b);
        queue[tail++] = b ^ ((a ^ b) & -(a & QS_X));
        size_t odd = head + 3 == round_end;
        queue[tail] = queue[head + 2];
        tail += odd;
        head += 2 + odd;
        round_end = head == round_end ? tail : round_end;
    }
    uint32_t factor = queue[head];
    bool is_y = factor % 4 == QS_Y;
    *end = put_s(op, rows, first, factor / 4, is_y);
    return factor - QS_Z * (uint32_t)is_y;
}

INLINED qs_op *put_step(qs_emitter *e, size_t index, qs_op *op)
{
    const qs_step *step = &e->plan->steps[index];
    qs_site *p = &e->sites[step->p], *q = &e->sites[step->q];
    uint32_t a = gather(e->ctx, &op, p, e->plan->paulis[2 * index]);
    uint32_t b = gather(e->ctx, &op, q, e->plan->paulis[2 * index + 1]);
    uint32_t ports[] = {p->partition->first + a / 4, q->partition->first + b / 4};
    uint32_t both_x = a & b & QS_X, both_z = ~(a | b) & QS_X, control = a & QS_X;
    *op = (qs_op){QSEAM_H, 0, {ports[1], 0}, 0};
    op += both_x;
    qs_word *rows = qs_frame_row(q->frame, 2 * (size_t)(b / 4));
    qs_word exchanged = (rows[0] ^ rows[1]) & -(qs_word)both_x;
    rows[0] ^= exchanged;
    rows[1] ^= exchanged;
    *op = (qs_op){(QSEAM_CX + (QSEAM_CZ - QSEAM_CX) * both_z) & 0xFFU,
                  0,
                  {ports[control], ports[!control]},
                  0};
    return op + 1;
}

#if defined(__x86_64__)
__attribute__((target("popcnt"))) static qs_op *put_step_popcnt(qs_emitter *e, size_t index,
                                                                qs_op *op)
{
    return put_step(e, index, op);
}
#endif

static qs_op *put_any_step(qs_emitter *e, size_t index, qs_op *op)
{
#if defined(__x86_64__)
    if (__builtin_cpu_supports("popcnt")) return put_step_popcnt(e, index, op);
#endif
    return put_step(e, index, op);
}

void qs_emit_between_cliques(qs_emitter *e, size_t step)
{
    qs_circuit *out = e->out;
    QS_RESERVE(out->ctx, out->ops, out->capacity, out->length + 4 * (size_t)LARGEST_CLIQUE + 2);
    qs_op *start = out->ops + out->length, *end = put_any_step(e, step, start);
    out->length = (size_t)(end - out->ops);
    for (const qs_op *op = start; e->emitted && op < end; op++)
        qs_tableau_append(e->emitted, op->gate, op->qubits[0], op->qubits[1]);
    qs_poll(e->ctx, (size_t)(end - start) * (8 + (e->emitted ? e->emitted->rows->words : 0)));
}
