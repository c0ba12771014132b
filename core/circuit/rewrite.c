#include "circuit/rewrite.h"

#include <string.h>

qs_rewrite qs_rewrite_begin(qs_context *ctx, qs_context *record, const qs_circuit *before)
{
    if (before->length >= UINT32_MAX)
        qs_fail(ctx, QSEAM_LIMIT_EXCEEDED, "the circuit has more than %u operations",
                UINT32_MAX - 1);
    return (qs_rewrite){before, qs_circuit_like(ctx, before), record,
                        .order = record ? QS_NEW(record, uint32_t, before->length) : NULL};
}

static inline void note(qs_rewrite *r, const uint32_t *positions, size_t count, bool kept)
{
    if (!r->record) return;
    QS_ASSERT(r->record, r->taken + count <= r->before->length);
    if (count) memcpy(r->order + r->taken, positions, count * sizeof *positions);
    r->taken += count;
    if (!kept || !r->piece_count || !r->pieces[r->piece_count - 1].kept) {
        QS_RESERVE(r->record, r->pieces, r->piece_capacity, r->piece_count + 1);
        r->pieces[r->piece_count++] = (qs_piece){.kept = kept};
    }
    r->pieces[r->piece_count - 1].taken += (uint32_t)count;
    r->pieces[r->piece_count - 1].made += (uint32_t)(r->after->length - r->made);
    r->made = r->after->length;
}

void qs_rewrite_keep(qs_rewrite *r, uint32_t position)
{
    qs_circuit_copy_op(r->after, r->before, &r->before->ops[position], NULL);
    note(r, &position, 1, true);
}

void qs_rewrite_replace(qs_rewrite *r, const uint32_t *positions, size_t count)
{
    note(r, positions, count, false);
}
