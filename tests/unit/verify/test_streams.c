/* A fault in a circuit's head is found, and placed, as it is among held gates. */
#include "base/minmax.h"
#include "circuit/stream.h"
#include "tests/unit/support/generate.h"
#include "tests/unit/support/harness.h"
#include "verify/verify.h"

enum { RUN = 100, SIZE = 16 };

typedef struct cursor {
    const qs_circuit *circuit;
    size_t done;
} cursor;

static void *open_circuit(qs_context *ctx, const void *source)
{
    return qs_copy(ctx, &(cursor){source, 0}, 1, sizeof(cursor));
}

static size_t fill(qs_context *ctx, void *argument, qs_op *ops)
{
    (void)ctx;
    cursor *c = argument;
    size_t count = QS_MIN(c->circuit->length - c->done, (size_t)RUN);
    memcpy(ops, c->circuit->ops + c->done, count * sizeof *ops);
    c->done += count;
    return count;
}

/* The same gates, all of them in the head. */
static qs_circuit *as_stream(qs_context *ctx, const qs_circuit *c)
{
    qs_gate_stream *head = QS_NEW(ctx, qs_gate_stream, 1);
    *head = (qs_gate_stream){c, open_circuit, fill, .room = RUN};
    qs_gate_reader reader = qs_open_gates(ctx, head, (qs_gate_run){0});
    while (qs_next_run(ctx, &reader).count) continue;
    head->digest = reader.seen;
    qs_circuit *streamed = qs_circuit_like(ctx, c);
    streamed->head = head;
    return streamed;
}

/* It fits a line of partitions. */
static qs_circuit *fitting_circuit(qs_context *ctx, qs_random *random, uint32_t partitions)
{
    qs_circuit *c = qs_circuit_new(ctx, partitions * SIZE, 0);
    uint32_t map[SIZE];
    for (uint32_t p = 0; p < partitions; p++) {
        for (uint32_t q = 0; q < SIZE; q++) map[q] = p * SIZE + q;
        qs_circuit_extend(c, random_circuit(ctx, random, SIZE, 300, WITH_CLIFFORDS), map);
        if (p) qs_circuit_gate(c, QSEAM_CX, map[0], map[0] - 1, 0);
    }
    return c;
}

static qseam_verification judge(qs_context *ctx, const qs_circuit *a, const qs_circuit *b)
{
    qs_architecture *line = qs_architecture_topology(ctx, QSEAM_LINE, 1, a->qubits / SIZE, SIZE);
    qseam_verification out;
    qs_verify(ctx, &(qs_claim){a, b, line, .threads = 2}, &out);
    return out;
}

/* The three widths take the gates one by one, by columns and by groups. */
CONTEXT_TEST(a_stream_is_judged_as_its_gates_are)
{
    static const uint32_t partitions[] = {3, 8, 50};
    qs_random random = qs_random_seeded(1, _i);
    qs_circuit *a = fitting_circuit(ctx, &random, partitions[_i]), *b = qs_circuit_held(ctx, a);
    qseam_verification out = judge(ctx, a, as_stream(ctx, b));
    ck_assert(out.verdict == QSEAM_EQUIVALENT && !out.violation_count);

    size_t middle = b->length / 2;
    b->ops[middle].gate = b->ops[middle].gate == QSEAM_H ? QSEAM_S : QSEAM_H;
    ck_assert_int_eq(judge(ctx, a, as_stream(ctx, b)).verdict, QSEAM_DIFFERENT);

    a->ops[middle] = b->ops[middle] = (qs_op){QSEAM_CZ, 0, {0, 2 * SIZE}, 0};
    out = judge(ctx, a, as_stream(ctx, b));
    ck_assert(out.verdict == QSEAM_EQUIVALENT && out.violation_count == 1);
    ck_assert_int_eq(out.violations[0].operation, (int64_t)middle);
    ck_assert(strstr(out.violations[0].detail, "not linked"));
}

static void read_all(qs_context *ctx, void *circuit)
{
    qs_circuit_held(ctx, circuit);
}

CONTEXT_TEST(a_stream_that_changes_between_readings_is_a_failure)
{
    qs_random random = qs_random_seeded(2, _i);
    qs_circuit *c = random_circuit(ctx, &random, SIZE, 500, 0), *streamed = as_stream(ctx, c);
    ck_assert_int_eq(qs_try(ctx, read_all, streamed, NULL), QSEAM_OK);
    qs_op *op = &c->ops[250];
    if (_i == 0) c->length--;
    if (_i == 1) op->gate = QSEAM_CZ;
    if (_i == 2) *op = (qs_op){QSEAM_CX, 0, {op->qubits[1], op->qubits[0]}, 0};
    if (_i == 3) op->condition = 1;
    ck_assert_int_eq(qs_try(ctx, read_all, streamed, NULL), QSEAM_INTERNAL);
}

Suite *suite(void)
{
    Suite *s = suite_create("streams");
    TCase *c = new_case(s, "streams");
    tcase_add_loop_test(c, a_stream_is_judged_as_its_gates_are, 0, 3);
    tcase_add_loop_test(c, a_stream_that_changes_between_readings_is_a_failure, 0, 4);
    return s;
}
