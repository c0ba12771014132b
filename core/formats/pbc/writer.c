#include <math.h>

#include "algebra/tableau.h"
#include "circuit/angle.h"
#include "circuit/native.h"
#include "formats/pbc/pbc.h"
#include "formats/text/buffer.h"

/* IBM's compiler knows a T gate only by its own constant: pi/4, rounded down to 96 binary places.
 */
#define T_ANGLE "0.785398163397448309615660845814"

typedef struct writer {
    qs_buffer out;
    qs_tableau *clifford; /* the Clifford gates so far */
    size_t words;
    size_t turns; /* that were written for the final Clifford */
    bool flips;
} writer;

const char *qs_pbc_refusal(qs_context *ctx, const qs_writing *writing)
{
    const qs_circuit *c = writing->circuit;
    qs_poll(ctx, c->length);
    if (writing->source->assignment_count) return "it cannot assign to a bit";
    for (const qs_op *op = c->ops; op < c->ops + c->length; op++) {
        if (op->condition) return "it has no conditions, which assigned bits need too";
        if (op->gate == QSEAM_RESET) return "it has no reset";
        for (unsigned i = 0; i < qs_gate_angles(op->gate); i++)
            if (c->angles[op->argument + i].symbol) return "it has no symbolic angles";
    }
    return NULL;
}

static void begin_line(writer *w, const char *kind, const qs_word *axis)
{
    size_t qubits = w->clifford->qubits;
    qs_buffer_text(&w->out, "{\"");
    qs_buffer_text(&w->out, kind);
    qs_buffer_text(&w->out, "\":{\"basis\":[");
    char *p = qs_buffer_reserve(&w->out, 4 * qubits);
    for (size_t q = 0; q < qubits; q++) {
        if (q) *p++ = ',';
        *p++ = '"';
        *p++ = "IXZY"[qs_pauli_get(axis, q)];
        *p++ = '"';
    }
    qs_buffer_commit(&w->out, p);
    qs_poll(w->out.ctx, 4 * qubits);
}

static void write_rotation(writer *w, const qs_word *axis, double angle)
{
    begin_line(w, "Rotation", axis);
    qs_buffer_text(&w->out, "],\"angle\":\"");
    if (fabs(angle) == QS_PI / 4)
        qs_buffer_text(&w->out, angle < 0 ? "-" T_ANGLE : T_ANGLE);
    else
        qs_buffer_positional(&w->out, angle);
    qs_buffer_text(&w->out, "\"}}\n");
}

/* A rotation or a measurement of Z, moved before the Clifford gates so far. */
static void write_along_z(writer *w, const qs_circuit *c, const qs_op *op)
{
    size_t row = 2 * (size_t)op->qubits[0] + 1;
    const qs_word *axis = qs_gf2_row(w->clifford->rows, row);
    bool negative = qs_tableau_negative(w->clifford, row);
    if (op->gate != QSEAM_MEASURE) {
        write_rotation(w, axis, (negative ? -1 : 1) * qs_op_angle(c, op).value);
        return;
    }
    begin_line(w, "Measurement", axis);
    qs_buffer_text(&w->out,
                   negative ? "],\"flip_result\":true}}\n" : "],\"flip_result\":false}}\n");
    w->flips |= negative;
}

/* ---- The final Clifford ---- */

/* Writes the quarter turn about P that takes the row to `goal`, with which it anticommutes, and
 * takes it off the front of the Clifford: each row A that anticommutes with P becomes -i P A. */
static void turn_row(writer *w, size_t row, const qs_word *goal, qs_word *axis)
{
    qs_tableau *t = w->clifford;
    qs_bits_copy(axis, goal, w->words);
    qs_bits_xor(axis, qs_gf2_row(t->rows, row), w->words);
    write_rotation(w, axis, QS_PI / 2);
    w->turns++;
    size_t phase = 3 + qs_pauli_count_y(axis, w->words);
    for (size_t r = row & ~(size_t)1; r < t->rows->rows; r++) {
        qs_word *other = qs_gf2_row(t->rows, r), crossings = 0;
        if (!qs_anticommute(axis, other, w->words)) continue;
        for (size_t i = 0; i < w->words; i++) crossings ^= axis[i] >> 1 & other[i] & QS_X_BITS;
        t->phases[r] =
            (uint8_t)((t->phases[r] + phase + 2 * (size_t)__builtin_parityll(crossings)) % 4);
        qs_bits_xor(other, axis, w->words);
    }
    qs_poll(w->out.ctx, t->rows->rows * w->words);
}

/* In at most two turns, which leave the earlier rows as they are. */
static void restore_row(writer *w, size_t row, qs_word *goal, qs_word *axis)
{
    const qs_word *held = qs_gf2_row(w->clifford->rows, row);
    size_t qubit = row / 2;
    unsigned wanted = row % 2 ? QS_Z : QS_X, letter = qs_pauli_get(held, qubit);
    if (letter == wanted && qs_pauli_weight(held, w->words) == 1) return;
    if (letter == wanted || letter == QS_I) {
        qs_bits_clear(goal, w->words);
        if (letter == QS_I) qs_pauli_partner(goal, held, w->words);
        qs_pauli_times(goal, qubit, QS_Y);
        turn_row(w, row, goal, axis);
    }
    qs_bits_clear(goal, w->words);
    qs_pauli_times(goal, qubit, wanted);
    turn_row(w, row, goal, axis);
}

/* Once the rows are the identity's, their signs are a Pauli gate: a half turn. */
static void write_clifford(qs_context *ctx, writer *w)
{
    qs_word *goal = QS_NEW(ctx, qs_word, w->words), *axis = QS_NEW(ctx, qs_word, w->words);
    size_t rows = 2 * (size_t)w->clifford->qubits;
    for (size_t row = 0; row < rows; row++) restore_row(w, row, goal, axis);
    qs_bits_clear(axis, w->words);
    for (size_t row = 0; row < rows; row++)
        if (qs_tableau_negative(w->clifford, row)) qs_bit_flip(axis, row ^ 1);
    if (!qs_pauli_weight(axis, w->words)) return;
    write_rotation(w, axis, QS_PI);
    w->turns++;
}

static const char *warning_of(qs_context *ctx, const writer *w)
{
    const char *flips = w->flips ? "a measurement has flip_result true, which IBM's compiler "
                                   "ignores, so invert its bit yourself"
                                 : NULL;
    if (!w->turns) return flips;
    return qs_format(ctx,
                     "%s%sthe last %zu line%s the final Clifford, in rotations by pi/2 and pi; "
                     "final_state \"discard\" leaves it out",
                     flips ? flips : "", flips ? "; " : "", w->turns,
                     w->turns == 1 ? " is" : "s are");
}

qs_written qs_write_pbc(qs_context *ctx, const qs_writing *writing)
{
    qs_context *scope = qs_scope(ctx);
    const qs_circuit *c = writing->circuit;
    if (qs_circuit_has_native(c)) c = qs_circuit_expand_native(scope, c);
    if (c->operand_paulis) c = qs_circuit_expand_products(scope, c, NULL);
    c = qs_snap_angles(scope, c, QS_ANGLE_EPSILON, 0, &(qs_snapping){0});
    writer w = {{.ctx = ctx}, qs_tableau_new(scope, c->qubits), .words = qs_pauli_words(c->qubits)};
    uint32_t *records = QS_NEW(ctx, uint32_t, c->bits), record = 0;
    memset(records, 0xFF, c->bits * sizeof *records);
    qs_buffer_clear(&w.out);
    for (const qs_op *op = c->ops; op < c->ops + c->length; op++) {
        if (qs_gate_is_clifford(op->gate))
            qs_tableau_append(w.clifford, op->gate, op->qubits[0], op->qubits[1]);
        else if (op->gate != QSEAM_BARRIER)
            write_along_z(&w, c, op);
        if (op->gate == QSEAM_MEASURE) records[op->argument] = record++;
        qs_poll(ctx, 4 + w.words);
    }
    if (!writing->discards_state) write_clifford(scope, &w);
    qs_context_free(scope);
    return (qs_written){w.out.text, w.out.size, NULL, records, warning_of(ctx, &w)};
}
