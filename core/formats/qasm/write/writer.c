/* Writes OpenQASM 2 or 3, as a rule one operation to a line. */
#include "formats/qasm/qasm.h"
#include "formats/qasm/write/conditions.h"
#include "formats/qasm/write/formulas.h"

enum { LONGEST_RUN = 1024, SHORT_CONDITION = 100 };

static bool is_symbolic(const qs_circuit *c, const qs_op *op)
{
    for (unsigned i = 0; i < qs_gate_angles(op->gate); i++)
        if (c->angles[op->argument + i].symbol) return true;
    return false;
}

static const char *refusal_of_version_2(qs_context *ctx, const qs_circuit *c,
                                        const qs_document *source)
{
    if (source->assignment_count) return "OpenQASM 2 cannot assign to a bit";
    if (!c->angle_count && c->condition_count <= 1) return NULL;
    size_t count;
    const qs_register *registers = qs_user_registers(ctx, source, 0, &count);
    bool *checked = QS_NEW(ctx, bool, c->condition_count);
    for (const qs_op *op = c->ops; op < c->ops + c->length; op++) {
        if (is_symbolic(c, op)) return "OpenQASM 2 has no symbolic angles";
        if (!op->condition || checked[op->condition]) continue;
        checked[op->condition] = true;
        if (!qs_suits_version_2(&c->conditions[op->condition], registers, count,
                                source->circuit->bits))
            return "OpenQASM 2 can test only whether a whole register equals a value";
    }
    return NULL;
}

const char *qs_qasm_refusal(qs_context *ctx, const qs_writing *writing)
{
    if (writing->format == QS_FORMAT_QASM3) return NULL;
    if (!qs_rules_of(writing->dialect)->has_version_2) return "this dialect has only OpenQASM 3";
    qs_context *scope = qs_scope(ctx);
    const char *refusal = refusal_of_version_2(scope, writing->circuit, writing->source);
    qs_poll(ctx, writing->circuit->length);
    qs_context_free(scope);
    return refusal;
}

/* ---- Statements ---- */

static void write_qubit(qs_qasm_writer *w, char before, uint32_t qubit)
{
    qs_buffer_bytes(&w->out, &before, 1);
    qs_buffer_bytes(&w->out, w->spelled[qubit].text, w->spelled[qubit].length);
}

static void write_measurement(qs_qasm_writer *w, const qs_op *op)
{
    if (w->version_3) qs_write_bit_name(w, &w->out, op->argument);
    qs_buffer_text(&w->out, w->version_3 ? " = measure" : "measure");
    write_qubit(w, ' ', op->qubits[0]);
    if (w->version_3) return;
    qs_buffer_text(&w->out, " -> ");
    qs_write_bit_name(w, &w->out, op->argument);
}

static void write_angle(qs_qasm_writer *w, qseam_angle angle)
{
    size_t start = w->out.size;
    qs_buffer_angle(&w->out, w->names, angle);
    if (angle.symbol || w->rules->has_exponents || !strchr(w->out.text + start, 'e')) return;
    w->out.size = start;
    qs_buffer_positional(&w->out, angle.value);
}

/* Without its line's end. */
static void write_operation(qs_qasm_writer *w, const qs_op *op)
{
    if (op->gate == QSEAM_MEASURE) {
        write_measurement(w, op);
    } else {
        qs_buffer_text(&w->out, qs_dialect_gate_name(w->rules, op->gate));
        for (unsigned i = 0; i < qs_gate_angles(op->gate); i++) {
            qs_buffer_text(&w->out, i ? "," : "(");
            write_angle(w, w->circuit->angles[op->argument + i]);
        }
        if (qs_gate_angles(op->gate)) qs_buffer_text(&w->out, ")");
        const uint32_t *qubits;
        uint32_t count = qs_op_qubits(w->circuit, op, &qubits);
        for (uint32_t i = 0; i < count; i++) write_qubit(w, i ? ',' : ' ', qubits[i]);
    }
    qs_buffer_text(&w->out, ";");
}

/* The text of the last condition, which the operations after it often share. */
typedef struct conditional {
    uint32_t condition;
    qs_buffer text;
    bool has_expression, guards_collapse; /* of any so far: what the dialect's tool will not read */
} conditional;

/* A long condition is written once for all the operations in a row that have it. A measurement ends
 * the row, as it may change the condition's bits. */
static const qs_op *end_of_block(const qs_qasm_writer *w, const conditional *last, const qs_op *op)
{
    const qs_op *end = w->circuit->ops + w->circuit->length;
    bool shares =
        last->text.size > SHORT_CONDITION && w->version_3 && w->rules->tests != QS_TEST_PRODUCTS;
    while (shares && op + 1 < end && op->gate != QSEAM_MEASURE &&
           op[1].condition == op->condition && op[1].gate != QSEAM_BARRIER)
        op++;
    return op + 1;
}

static void write_block(qs_qasm_writer *w, const qs_op *first, const qs_op *end)
{
    bool braces = end - first > 1 && w->out.text[w->out.size - 2] != '{';
    if (braces) qs_buffer_text(&w->out, "{ ");
    for (const qs_op *op = first; op < end; op++) {
        if (op > first) qs_buffer_text(&w->out, " ");
        write_operation(w, op);
        qs_poll(w->ctx, 16);
    }
    if (braces) qs_buffer_text(&w->out, " }");
}

/* Returns the first operation that it left. */
static const qs_op *write_conditional(qs_qasm_writer *w, conditional *last, const qs_op *op)
{
    if (op->condition != last->condition) {
        last->condition = op->condition;
        qs_buffer_clear(&last->text);
        last->has_expression |=
            !qs_write_condition(w, &last->text, &w->circuit->conditions[op->condition]);
    }
    last->guards_collapse |= op->gate == QSEAM_MEASURE || op->gate == QSEAM_RESET;
    const qs_op *end = end_of_block(w, last, op);
    for (const char *p = last->text.text, *mark;; p = mark + 1) {
        mark = strchrnul(p, *QS_OPERATION_MARK);
        qs_buffer_bytes(&w->out, p, (size_t)(mark - p));
        if (!*mark) return end;
        write_block(w, op, end);
    }
}

static bool is_plain(const qs_op *op)
{
    return !op->condition & (op->gate <= QSEAM_EPR) & (op->gate != QSEAM_RZ);
}

static qs_line_style line_style(const qs_qasm_writer *w)
{
    qs_line_style style = {.qubits = w->spelled, .separator = ',', .end = qs_short_text_of(";")};
    for (unsigned gate = 0; gate <= QSEAM_EPR; gate++)
        style.names[gate] = qs_short_text_of(qs_dialect_gate_name(w->rules, gate));
    return style;
}

/* Returns how many operations it wrote. */
static size_t write_plain_run(qs_qasm_writer *w, const qs_line_style *style, size_t first)
{
    const qs_circuit *c = w->circuit;
    qs_gate_run run = {c->ops + first, 0};
    while (run.count < LONGEST_RUN && first + run.count < c->length &&
           is_plain(&run.ops[run.count]))
        run.count++;
    qs_list_gates(&w->out, style, run, "\n");
    return run.count;
}

static void warn_of_unreadable(qs_qasm_writer *w, const char *what)
{
    qs_add_warning(w, qs_format(w->ctx, "the output is valid OpenQASM, but %s will not load it: %s",
                                w->rules->tool, what));
}

static void write_statements(qs_qasm_writer *w, const qs_line_style *style, size_t first)
{
    const qs_circuit *c = w->circuit;
    conditional last = {.text.ctx = w->ctx};
    for (size_t i = first; i < c->length;) {
        const qs_op *op = &c->ops[i++];
        size_t start = w->out.size;
        if (is_plain(op)) {
            i += write_plain_run(w, style, i - 1) - 1;
        } else if (op->gate != QSEAM_BARRIER || w->rules->has_barriers) {
            if (op->condition)
                i = (size_t)(write_conditional(w, &last, op) - c->ops);
            else
                write_operation(w, op);
            qs_buffer_text(&w->out, "\n");
        }
        qs_poll(w->ctx, 1 + w->out.size - start);
    }
    if (last.has_expression)
        warn_of_unreadable(w, "a condition has too many cases to write as tests of single bits, so "
                              "it is an expression");
    if (last.guards_collapse && w->rules->guards_only_gates)
        warn_of_unreadable(w, "a measurement or a reset has a condition");
}

static void write_assignments(qs_qasm_writer *w, const qs_document *source)
{
    qs_buffer target = {.ctx = w->ctx};
    for (size_t i = 0; i < source->assignment_count; i++) {
        target.size = 0;
        qs_write_bit_name(w, &target, source->assignments[i].bit);
        qs_buffer_text(&target, " = ");
        qs_write_formula(w, &w->out, &source->circuit->conditions[source->assignments[i].condition],
                         target.text, ";");
        qs_buffer_text(&w->out, "\n");
    }
    if (source->assignment_count && w->rules->tests != QS_TEST_EXPRESSION)
        warn_of_unreadable(w, "it assigns to a bit");
}

/* ---- The whole text ---- */

static void write_header(qs_qasm_writer *w, uint32_t used)
{
    qs_buffer *out = &w->out;
    qs_buffer_text(out,
                   w->version_3 ? "OPENQASM 3.0;\n" : "OPENQASM 2.0;\ninclude \"qelib1.inc\";\n");
    if (w->version_3 && w->rules->includes_in_3) qs_buffer_text(out, "include \"stdgates.inc\";\n");
    qs_write_definitions(out, w->rules, w->version_3, used);
    for (uint32_t s = 1; w->version_3 && w->names && s <= w->names->symbols.count; s++) {
        if (!qs_symbol_is_input(w->names, s)) continue;
        qs_buffer_text(out, "input float[64] ");
        qs_buffer_text(out, qs_table_text(&w->names->symbols, s - 1));
        qs_buffer_text(out, ";\n");
    }
    qs_write_registers(w);
}

qs_written qs_write_qasm(qs_context *ctx, const qs_writing *writing)
{
    /* PennyLane takes a qubit of a register only in the gates that it has built in. */
    enum {
        NEED_SINGLE_QUBITS =
            1 << QSEAM_MEASURE | 1 << QSEAM_RESET | 1 << QSEAM_EPR | 1 << QS_ECR | 1 << QS_RZZ
    };
    qs_context *scope = qs_scope(ctx);
    const qs_circuit *c = writing->circuit;
    bool defers = writing->defers && !c->operand_paulis;
    QS_ASSERT(ctx, defers || !c->head);
    if (c->operand_paulis) c = qs_circuit_expand_products(scope, c, NULL);
    qs_qasm_writer w = {.ctx = scope,
                        .out = {.ctx = ctx},
                        .version_3 = writing->format == QS_FORMAT_QASM3,
                        .rules = qs_rules_of(writing->dialect),
                        .circuit = c,
                        .names = writing->source->names};
    uint32_t used = c->head ? c->head->digest.gates : 0;
    for (size_t i = 0; i < c->length; i++) used |= 1U << c->ops[i].gate;
    qs_choose_names(&w, writing->source,
                    w.version_3 && w.rules->declares_singly && used & NEED_SINGLE_QUBITS);
    if (used >> QSEAM_BARRIER & 1 && !w.rules->has_barriers)
        qs_add_warning(
            &w,
            qs_format(scope,
                      "barriers are left out, since %s takes none; no gate was moved across one",
                      w.rules->tool));
    write_header(&w, used);
    qs_line_style style = line_style(&w);
    const qs_listing *listing = defers ? qs_leading_listing(ctx, c, &style, w.out.size) : NULL;
    write_statements(&w, &style, listing ? listing->held.count : 0);
    write_assignments(&w, writing->source);
    qs_context_free(scope);
    return (qs_written){w.out.text, w.out.size, listing, .warning = w.warning};
}
