/* Gates that are made again whenever they are read, and never held. A wide Clifford circuit has
 * far more gates than its plan has steps, so it passes through emission, the verifier and the
 * writers a run at a time. */
#ifndef QS_CIRCUIT_STREAM_H
#define QS_CIRCUIT_STREAM_H

#include "circuit/circuit.h"

/* Operations in order. */
typedef struct qs_gate_run {
    const qs_op *ops;
    size_t count;
} qs_gate_run;

/* What a whole reading saw. */
typedef struct qs_digest {
    size_t length;
    uint32_t gates; /* the kinds, as a set */
    uint64_t hash;
} qs_digest;

/* Its gates are h, s, sdg, x, y, z, cx and cz, none of them conditioned. */
typedef struct qs_gate_stream {
    const void *source;
    void *(*open)(qs_context *ctx, const void *source);
    /* Writes the next gates, at most `room` of them, and returns how many; 0 at the end. It may run
     * on any thread, so it allocates nothing. */
    size_t (*fill)(qs_context *ctx, void *cursor, qs_op *ops);
    size_t room;
    /* Of the first reading, or empty during it. Every later one must match it, so the gates that
     * are printed are those that were proved. */
    qs_digest digest;
    const uint32_t *map; /* NULL, or qubit q is read as map[q] */
    /* NULL, or it sees each run of every reading, and so needs none of its own. Like `fill`, it
     * allocates nothing. */
    void (*watch)(qs_context *ctx, void *watcher, qs_gate_run run);
    void *watcher;
} qs_gate_stream;

typedef struct qs_gate_reader {
    const qs_gate_stream *stream; /* NULL once it has ended */
    void *cursor;
    qs_op *buffer;
    qs_digest seen;
    qs_gate_run held;
} qs_gate_reader;

/* Reads the stream, which may be NULL, and then `held` as one run. */
qs_gate_reader qs_open_gates(qs_context *ctx, const qs_gate_stream *stream, qs_gate_run held);
/* The run lasts until the next call, and is empty at the end. Allocates nothing. */
qs_gate_run qs_next_run(qs_context *ctx, qs_gate_reader *reader);

/* Every operation of a circuit, those of its head first. */
static inline qs_gate_reader qs_open_circuit(qs_context *ctx, const qs_circuit *c)
{
    return qs_open_gates(ctx, c->head, (qs_gate_run){c->ops, c->length});
}

static inline size_t qs_head_length(const qs_circuit *c)
{
    return c->head ? c->head->digest.length : 0;
}

/* How many of the held operations, from the first, are gates that a stream could have. */
size_t qs_count_leading_cliffords(qs_context *ctx, const qs_circuit *c);

/* A copy with the head's gates among its operations. */
qs_circuit *qs_circuit_held(qs_context *ctx, const qs_circuit *c);

#endif
