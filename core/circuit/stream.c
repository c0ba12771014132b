#include "circuit/stream.h"

#include <string.h>

qs_gate_reader qs_open_gates(qs_context *ctx, const qs_gate_stream *stream, qs_gate_run held)
{
    if (!stream) return (qs_gate_reader){.held = held};
    return (qs_gate_reader){stream, stream->open(ctx, stream->source),
                            QS_NEW(ctx, qs_op, stream->room), .held = held};
}

static void add_to_digest(qs_context *ctx, qs_digest *digest, qs_gate_run run)
{
    qs_digest sum = *digest;
    uint32_t others = 0;
    for (const qs_op *op = run.ops; op < run.ops + run.count; op++) {
        uint32_t gate = op->gate;
        uint64_t qubits;
        memcpy(&qubits, op->qubits, sizeof qubits);
        sum.hash = sum.hash * 0x9E3779B97F4A7C15U + (qubits << 8 | gate);
        sum.gates |= 1U << (gate & 31);
        others |= op->condition | gate >> 5;
    }
    QS_ASSERT(ctx, !others && !(sum.gates & ~QS_PLAIN_CLIFFORDS));
    sum.length += run.count;
    *digest = sum;
}

qs_gate_run qs_next_run(qs_context *ctx, qs_gate_reader *reader)
{
    const qs_gate_stream *stream = reader->stream;
    qs_op *ops = reader->buffer;
    size_t count = stream ? stream->fill(ctx, reader->cursor, ops) : 0;
    if (count) {
        add_to_digest(ctx, &reader->seen, (qs_gate_run){ops, count});
        for (qs_op *op = ops; stream->map && op < ops + count; op++)
            for (int i = 0; i <= qs_gate_is_pair(op->gate); i++)
                op->qubits[i] = stream->map[op->qubits[i]];
        if (stream->watch) stream->watch(ctx, stream->watcher, (qs_gate_run){ops, count});
        qs_poll(ctx, 8 * count);
        return (qs_gate_run){ops, count};
    }
    if (stream && stream->digest.length)
        QS_ASSERT(ctx, reader->seen.length == stream->digest.length &&
                           reader->seen.hash == stream->digest.hash);
    qs_gate_run held = reader->held;
    reader->stream = NULL;
    reader->held.count = 0;
    return held;
}

size_t qs_count_leading_cliffords(qs_context *ctx, const qs_circuit *c)
{
    size_t count = 0;
    for (; count < c->length && qs_op_is_plain_clifford(&c->ops[count]); count++)
        if (count % 65536 == 0) qs_poll(ctx, 2 * (size_t)65536);
    return count;
}

qs_circuit *qs_circuit_held(qs_context *ctx, const qs_circuit *c)
{
    qs_circuit *held = qs_circuit_like(ctx, c);
    QS_RESERVE(ctx, held->ops, held->capacity, qs_head_length(c) + c->length);
    qs_context *scope = qs_scope(ctx);
    qs_gate_reader reader = qs_open_circuit(scope, c);
    for (qs_gate_run run; (run = qs_next_run(scope, &reader)).count;)
        for (size_t i = 0; i < run.count; i++) qs_circuit_copy_op(held, c, &run.ops[i], NULL);
    qs_context_free(scope);
    return held;
}
