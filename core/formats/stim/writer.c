/* Writes a Clifford circuit as Stim, with the source's annotations among its records. */
#include <math.h>

#include "base/minmax.h"
#include "circuit/angle.h"
#include "formats/stim/noise.h"
#include "formats/stim/stim.h"
#include "formats/text/listing.h"
#include "machine/prices.h"

#define NO_RECORD UINT32_MAX
enum { LONGEST_LOOKBACK = (1 << 24) - 1, STATEMENT_ROOM = 32, NO_PAULI = QSEAM_H };

typedef struct writer {
    qs_buffer out;
    const qs_circuit *circuit;
    const qs_names *names;
    const qseam_layout *layout;
    uint32_t source_bits;
    uint32_t *records; /* by bit: the last record that held it */
    uint32_t record_count;
    uint32_t settled; /* the source's records before this one are all written */
    bool keeps_noise;
    const qs_network *hardware;
    uint32_t barriers, full_stops;
    const qs_op *barrier; /* the last one that holds all the source's qubits, in their order */
    size_t next_annotation;
    uint32_t width; /* of the circuit that Stim would make of the text so far */
} writer;

/* From 0 to 3, or -1 for an angle that is not Clifford. */
static int quarter_turns(qseam_angle angle)
{
    int eighths = qs_angle_eighths(angle, fabs(angle.value));
    return eighths % 2 ? -1 : eighths / 2;
}

static bool is_clifford(const qs_circuit *c, const qs_op *op)
{
    for (unsigned i = 0; i < qs_gate_angles(op->gate); i++)
        if (quarter_turns(c->angles[op->argument + i]) < 0) return false;
    return op->gate != QSEAM_T && op->gate != QSEAM_TDG;
}

/* The Pauli gate that the operation is. A native basis spells one as a half turn. */
static unsigned pauli_of(const qs_circuit *c, const qs_op *op)
{
    if (qs_gate_is_pauli(op->gate)) return op->gate;
    unsigned angles = qs_gate_angles(op->gate);
    if (!angles || op->gate == QS_RZZ) return NO_PAULI;
    const qseam_angle *angle = &c->angles[op->argument];
    int turns = quarter_turns(angle[0]);
    if (angles == 1)
        return turns != 2          ? NO_PAULI
               : op->gate == QS_RX ? QSEAM_X
               : op->gate == QS_RY ? QSEAM_Y
                                   : QSEAM_Z;
    int phi = quarter_turns(angle[1]), lambda = quarter_turns(angle[2]);
    if (turns % 2 || (phi + lambda) % 2) return NO_PAULI;
    if (turns) return phi == lambda ? QSEAM_Y : QSEAM_X;
    return (phi + lambda) % 4 ? QSEAM_Z : NO_PAULI;
}

const char *qs_stim_refusal(qs_context *ctx, const qs_writing *writing)
{
    const qs_circuit *c = writing->circuit;
    if (writing->source->assignment_count) return "Stim cannot assign to a bit";
    qs_poll(ctx, c->length);
    for (size_t i = 0; i < c->length; i++) {
        const qs_op *op = &c->ops[i];
        if (!is_clifford(c, op)) return "Stim holds only Clifford gates";
        if (op->condition && pauli_of(c, op) == NO_PAULI)
            return "in Stim, only a Pauli gate can have a condition";
        if (op->condition && c->conditions[op->condition].count != 1)
            return "in Stim, a condition can test only one bit";
    }
    return NULL;
}

static char *put_qubit(writer *w, char *p, uint32_t qubit)
{
    if (qubit >= w->width) w->width = qubit + 1;
    return qs_print_integer(p, qubit);
}

static void write_qubit(writer *w, const char *before, uint32_t qubit)
{
    qs_buffer_text(&w->out, before);
    qs_buffer_commit(&w->out, put_qubit(w, qs_buffer_reserve(&w->out, QS_NUMBER_ROOM), qubit));
}

static void write_record(writer *w, uint32_t bit)
{
    uint32_t lookback = w->record_count - w->records[bit];
    if (lookback > LONGEST_LOOKBACK)
        qs_fail(w->out.ctx, QSEAM_UNSUPPORTED, "Stim cannot look back more than %d records",
                LONGEST_LOOKBACK);
    qs_buffer_number(&w->out, " rec[-", lookback, "]");
}

static void count_record(writer *w, uint32_t bit)
{
    w->records[bit] = w->record_count++;
    while (w->settled < w->names->records && w->records[w->settled] != NO_RECORD) w->settled++;
}

/* Starts an instruction that makes the bit's record. */
static void begin_record(writer *w, const char *name, uint32_t bit)
{
    const qs_names *names = w->names;
    uint32_t head = 0;
    if (bit < names->records && w->keeps_noise && names->record_noise)
        head = names->record_noise[bit];
    if (bit < names->records && !head && names->record_tags) head = names->record_tags[bit];
    qs_buffer_text(&w->out, name);
    if (bit >= w->source_bits) qs_buffer_text(&w->out, QS_OWN_TAG);
    if (head) qs_buffer_text(&w->out, qs_table_text(&names->heads, head - 1));
    count_record(w, bit);
}

/* One of the source's qubits, wherever it is by now, with its sign and letter. */
static void write_held_qubit(writer *w, uint32_t target)
{
    static const char *const letters[] = {"", "X", "Z", "Y"};
    uint32_t index = qs_target_index(target);
    QS_ASSERT(w->out.ctx, w->barrier && index < w->barrier->qubits[1]);
    qs_buffer_text(&w->out, target & QS_INVERTED ? " !" : " ");
    write_qubit(w, letters[target >> QS_LETTER_SHIFT],
                w->circuit->operands[w->barrier->qubits[0] + index]);
}

static void write_target(writer *w, const qs_annotation *annotation, uint32_t target)
{
    uint32_t index = qs_target_index(target);
    if (target >> QS_LETTER_SHIFT) {
        write_held_qubit(w, target);
    } else if (annotation->kind == QS_ON_QUBITS) {
        write_qubit(w, " ", w->layout ? w->layout->initial[index] : index);
    } else {
        write_record(w, index);
    }
}

/* Each goes as soon as the records and barriers before it in the source have. */
static void write_due_annotations(writer *w)
{
    const qs_names *names = w->names;
    for (; w->next_annotation < names->annotation_count; w->next_annotation++) {
        const qs_annotation *a = &names->annotations[w->next_annotation];
        if (a->records > w->settled || a->barriers > w->barriers) return;
        if (w->keeps_noise && a->full_stops > w->full_stops) return;
        if (w->keeps_noise && a->is_herald) continue;
        if (a->kind == QS_PADDING) {
            begin_record(w, "MPAD", a->records);
            qs_buffer_number(&w->out, " ", names->targets[a->first_target], "");
        } else {
            qs_buffer_text(&w->out, qs_table_text(&names->heads, a->head));
            for (uint32_t i = 0; i < a->target_count; i++)
                write_target(w, a, names->targets[a->first_target + i]);
        }
        qs_buffer_text(&w->out, "\n");
        qs_poll(w->out.ctx, 64 * ((size_t)a->target_count + 1));
    }
}

static void write_noise(writer *w, const qs_op *barrier)
{
    const qs_names *names = w->names;
    QS_ASSERT(w->out.ctx, barrier->argument <= names->noise_count);
    const qs_noise *noise = &names->noise[barrier->argument - 1];
    bool is_channel = noise->kind == QS_NOISE_CHANNEL;
    if (!is_channel) w->barrier = barrier;
    if (noise->head != QS_ABSENT)
        qs_buffer_text(&w->out, qs_table_text(&names->heads, noise->head));
    if (noise->kind == QS_NOISE_FEEDBACK) write_record(w, noise->bit);
    for (uint32_t i = 0; i < noise->target_count; i++) {
        if (is_channel)
            write_qubit(w, " ", w->circuit->operands[barrier->qubits[0] + i]);
        else
            write_held_qubit(w, names->targets[noise->first_target + i]);
    }
    if (noise->head != QS_ABSENT) qs_buffer_text(&w->out, "\n");
    if (noise->kind == QS_NOISE_HERALD) count_record(w, noise->bit);
    w->full_stops += !is_channel;
}

static void write_barrier(writer *w, const qs_op *op)
{
    if (op->argument) {
        write_noise(w, op);
    } else {
        /* A source with TICKs of its own gets no more. */
        if (!w->keeps_noise || !w->names->noise_count) qs_buffer_text(&w->out, "TICK\n");
        w->barrier = op;
        w->barriers++;
    }
    write_due_annotations(w);
}

/* The chance that an operation fails, if qseam added it and the machine's figures are known. */
static double added_error(const writer *w, const qs_op *op)
{
    if (!w->hardware || qs_gate_is_wide(op->gate)) return 0;
    bool added = op->gate == QSEAM_MEASURE
                     ? op->argument >= w->source_bits
                     : qs_gate_angles(op->gate) || op->argument != QS_USER_GATE;
    return added ? qs_gate_price(w->hardware, op->gate, op->qubits[0], op->qubits[1]).error : 0;
}

static void write_probability(writer *w, double probability)
{
    qs_buffer_text(&w->out, "(");
    qs_buffer_commit(&w->out,
                     qs_print_decimal(qs_buffer_reserve(&w->out, QS_NUMBER_ROOM), probability));
    qs_buffer_text(&w->out, ")");
}

/* Stim takes no depolarization past the one that leaves the qubits fully mixed. */
static void write_added_noise(writer *w, const qs_op *op)
{
    double error = added_error(w, op);
    if (error <= 0) return;
    bool pair = qs_gate_is_pair(op->gate), resets = op->gate == QSEAM_RESET;
    qs_buffer_text(&w->out, resets ? "X_ERROR" : pair ? "DEPOLARIZE2" : "DEPOLARIZE1");
    qs_buffer_text(&w->out, QS_OWN_TAG);
    write_probability(w, fmin(error, resets ? 1 : pair ? 15.0 / 16 : 3.0 / 4));
    write_qubit(w, " ", op->qubits[0]);
    if (pair) write_qubit(w, " ", op->qubits[1]);
    qs_buffer_text(&w->out, "\n");
}

static void write_named(writer *w, const char *name, const uint32_t *qubits, size_t count)
{
    qs_buffer_text(&w->out, name);
    for (size_t i = 0; i < count; i++) write_qubit(w, " ", qubits[i]);
    qs_buffer_text(&w->out, "\n");
}

static void write_turn(writer *w, unsigned gate, qseam_angle angle, const uint32_t *qubits)
{
    static const char *const names[QS_GATE_KINDS][4] = {
        [QSEAM_RZ] = {"I", "S", "Z", "S_DAG"},
        [QS_RX] = {"I", "SQRT_X", "X", "SQRT_X_DAG"},
        [QS_RY] = {"I", "SQRT_Y", "Y", "SQRT_Y_DAG"},
        [QS_RZZ] = {"II", "SQRT_ZZ", "Z", "SQRT_ZZ_DAG"}};
    write_named(w, names[gate][quarter_turns(angle) & 3], qubits, gate == QS_RZZ ? 2 : 1);
}

/* A gate of a native basis. Stim has no name for u3 and ecr, which take several lines. */
static void write_native(writer *w, const qs_op *op)
{
    const qseam_angle *angles = w->circuit->angles;
    if (op->gate == QS_SX) {
        write_named(w, "SQRT_X", op->qubits, 1);
    } else if (op->gate == QS_ECR) {
        write_named(w, "S", op->qubits, 1);
        write_named(w, "SQRT_X", op->qubits + 1, 1);
        write_named(w, "CX", op->qubits, 2);
        write_named(w, "X", op->qubits, 1);
    } else if (op->gate == QS_U3) {
        write_turn(w, QSEAM_RZ, angles[op->argument + 2], op->qubits);
        write_turn(w, QS_RY, angles[op->argument], op->qubits);
        write_turn(w, QSEAM_RZ, angles[op->argument + 1], op->qubits);
    } else {
        write_turn(w, op->gate, angles[op->argument], op->qubits);
    }
}

static const qs_short_text gate_names[] = {
    [QSEAM_H] = {"H", 1},   [QSEAM_S] = {"S", 1},   [QSEAM_SDG] = {"S_DAG", 5},
    [QSEAM_X] = {"X", 1},   [QSEAM_Y] = {"Y", 1},   [QSEAM_Z] = {"Z", 1},
    [QSEAM_CX] = {"CX", 2}, [QSEAM_CZ] = {"CZ", 2}, [QSEAM_RESET] = {"R", 1}};

static void write_gate(writer *w, unsigned gate, const uint32_t *qubits)
{
    char *p = qs_buffer_reserve(&w->out, STATEMENT_ROOM);
    memcpy(p, &gate_names[gate], sizeof *gate_names);
    p += gate_names[gate].length;
    *p++ = ' ';
    p = put_qubit(w, p, qubits[0]);
    if (qs_gate_is_pair(gate)) {
        *p++ = ' ';
        p = put_qubit(w, p, qubits[1]);
    }
    *p++ = '\n';
    qs_buffer_commit(&w->out, p);
}

/* A record can only switch a Pauli on. To fire on 0, the Pauli is applied and then undone on 1. */
static void write_conditional(writer *w, const qs_op *op)
{
    const qs_condition *condition = &w->circuit->conditions[op->condition];
    uint32_t bit = condition->bits[0], sweep = bit - w->names->records;
    bool is_sweep = bit >= w->names->records && sweep < w->names->sweep_bits;
    unsigned pauli = pauli_of(w->circuit, op);
    if (!!condition->values[0] == condition->negated) write_gate(w, pauli, op->qubits);
    if (!is_sweep && w->records[bit] == NO_RECORD) return;
    qs_buffer_text(&w->out, pauli == QSEAM_X ? "CX" : pauli == QSEAM_Y ? "CY" : "CZ");
    if (is_sweep)
        qs_buffer_number(&w->out, " sweep[", sweep, "]");
    else
        write_record(w, bit);
    write_qubit(w, " ", op->qubits[0]);
    qs_buffer_text(&w->out, "\n");
}

static void write_measurement(writer *w, const qs_op *op)
{
    static const char *const first[] = {"", " X", " Z", " Y"}, *const later[] = {"", "*X", "*Z",
                                                                                 "*Y"};
    begin_record(w, op->gate == QSEAM_MEASURE ? "M" : "MPP", op->argument);
    if (added_error(w, op) > 0) write_probability(w, added_error(w, op));
    if (op->gate == QSEAM_MEASURE) {
        write_qubit(w, " ", op->qubits[0]);
    } else {
        const uint8_t *paulis = w->circuit->operand_paulis + op->qubits[0];
        for (uint32_t i = 0; i < op->qubits[1]; i++)
            write_qubit(w, (i ? later : first)[paulis[i]], w->circuit->operands[op->qubits[0] + i]);
    }
    qs_buffer_text(&w->out, "\n");
}

static void write_operation(writer *w, const qs_op *op)
{
    if (op->condition) {
        write_conditional(w, op);
    } else if (op->gate == QSEAM_EPR) {
        write_named(w, "H" QS_EPR_TAG, op->qubits, 1);
        write_named(w, "CX" QS_EPR_TAG, op->qubits, 2);
    } else if (op->gate == QSEAM_BARRIER) {
        write_barrier(w, op);
    } else if (qs_gate_measures(op->gate)) {
        write_measurement(w, op);
        write_due_annotations(w);
        return;
    } else if (op->gate == QSEAM_RZ || qs_gate_is_native(op->gate)) {
        write_native(w, op);
    } else {
        write_gate(w, op->gate, op->qubits);
    }
    if (w->hardware) write_added_noise(w, op);
}

/* It stops at the circuit's last qubit, which as a rule comes soon. */
static uint32_t width_of(qs_context *ctx, const qs_listing *listing, uint32_t qubits)
{
    uint32_t width = 0;
    qs_gate_reader gates = qs_open_gates(ctx, listing->head, listing->held);
    for (qs_gate_run run; width < qubits && (run = qs_next_run(ctx, &gates)).count;)
        for (const qs_op *op = run.ops; op < run.ops + run.count && width < qubits; op++)
            width = QS_MAX(width, QS_MAX(op->qubits[0], qs_op_last_qubit(op)) + 1);
    return width;
}

static const qs_listing *defer_leading_gates(qs_context *ctx, writer *w)
{
    qs_context *scope = qs_scope(ctx);
    uint32_t count = w->circuit->qubits;
    qs_qubit_text *qubits = QS_NEW(scope, qs_qubit_text, count);
    for (uint32_t q = 0; q < count; q++)
        qubits[q].length = (uint8_t)(qs_print_integer(qubits[q].text, q) - qubits[q].text);
    qs_line_style style = {.qubits = qubits, .separator = ' '};
    memcpy(style.names, gate_names, sizeof style.names);
    const qs_listing *listing = qs_leading_listing(ctx, w->circuit, &style, w->out.size);
    uint32_t width = listing ? width_of(scope, listing, count) : 0;
    w->width = QS_MAX(w->width, width);
    qs_context_free(scope);
    return listing;
}

qs_written qs_write_stim(qs_context *ctx, const qs_writing *writing)
{
    const qs_circuit *c = writing->circuit;
    const qs_document *source = writing->source;
    static const qs_names no_names;
    writer w = {.out = {.ctx = ctx},
                .circuit = c,
                .names = source->names ? source->names : &no_names,
                .layout = writing->layout,
                .keeps_noise = writing->keeps_noise,
                .hardware = writing->hardware,
                .source_bits = source->circuit->bits};
    size_t bits = QS_MAX(c->bits, w.source_bits);
    w.records = memset(QS_NEW(ctx, uint32_t, bits), 0xFF, bits * sizeof *w.records);
    qs_buffer_text(&w.out, "");
    write_due_annotations(&w);
    bool defers = writing->defers && !w.hardware;
    QS_ASSERT(ctx, defers || !c->head);
    const qs_listing *listing = defers ? defer_leading_gates(ctx, &w) : NULL;
    for (size_t i = listing ? listing->held.count : 0; i < c->length; i++) {
        if (i % 1024 == 0) qs_poll(ctx, 8 * (size_t)1024);
        write_operation(&w, &c->ops[i]);
    }
    QS_ASSERT(ctx, w.next_annotation == w.names->annotation_count);
    /* Stim declares no qubits, so the last must be named for the circuit to keep its size. */
    if (w.width < c->qubits) qs_buffer_number(&w.out, "I ", c->qubits - 1, "\n");
    return (qs_written){w.out.text, w.out.size, listing, .records = w.records};
}
