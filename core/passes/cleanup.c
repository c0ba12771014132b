#include "passes/cleanup.h"

#include "algebra/tableau.h"

/* While the pass runs, an operation may also be a whole run, with its element as its argument. */
enum { RUN = 0xFE, GONE = 0xFF };
enum { GENERATORS = QSEAM_Z + 1, ELEMENTS = 24, LONGEST_WORD = 4 };

/* The one-qubit Cliffords up to phase. Element 0 is the identity. */
typedef struct group {
    uint8_t then[ELEMENTS][GENERATORS];
    uint8_t length[ELEMENTS];
    uint8_t word[ELEMENTS][LONGEST_WORD];
} group;

static unsigned signature(const qs_tableau *t)
{
    return (unsigned)(t->rows->bits[0] | t->rows->bits[1] << 2) | t->phases[0] << 4U |
           t->phases[1] << 6U;
}

/* Breadth-first, so that each element's first word is a shortest. */
static void build_group(qs_context *ctx, group *g)
{
    qs_tableau *t = qs_tableau_new(ctx, 1);
    unsigned signatures[ELEMENTS] = {signature(t)}, found = 1;
    for (unsigned element = 0; element < found; element++)
        for (unsigned gate = 0; gate < GENERATORS; gate++) {
            unsigned from = signatures[element], next = 0;
            for (unsigned row = 0; row < 2; row++) {
                t->rows->bits[row] = from >> (2 * row) & 3;
                t->phases[row] = from >> (4 + 2 * row) & 3;
            }
            qs_tableau_append(t, gate, 0, 0);
            while (next < found && signatures[next] != signature(t)) next++;
            g->then[element][gate] = (uint8_t)next;
            if (next < found) continue;
            QS_ASSERT(ctx, found < ELEMENTS && g->length[element] < LONGEST_WORD);
            signatures[found++] = signature(t);
            memcpy(g->word[next], g->word[element], LONGEST_WORD);
            g->word[next][g->length[element]] = (uint8_t)gate;
            g->length[next] = g->length[element] + 1;
        }
}

/* Each qubit's live operations form a stack, threaded through `below`. */
typedef struct cleaner {
    qs_circuit *circuit;
    group group;
    uint32_t *top;
    uint32_t (*below)[2];
} cleaner;

static inline void stack_on(cleaner *c, uint32_t index, size_t side)
{
    uint32_t *top = &c->top[c->circuit->ops[index].qubits[side]];
    c->below[index][side] = *top;
    *top = index;
}

/* Nothing cancels such an operation, so what lies below it is never needed. */
static void add_other(cleaner *c, uint32_t index)
{
    const uint32_t *qubits;
    uint32_t count = qs_op_qubits(c->circuit, &c->circuit->ops[index], &qubits);
    for (uint32_t i = 0; i < count; i++) c->top[qubits[i]] = index;
}

static void unstack(cleaner *c, uint32_t index)
{
    qs_op *op = &c->circuit->ops[index];
    c->top[op->qubits[0]] = c->below[index][0];
    if (op->gate != RUN) c->top[op->qubits[1]] = c->below[index][1];
    op->gate = GONE;
}

/* A gate that joins a run becomes GONE, and leaves room for the run's word. */
static void add_single(cleaner *c, uint32_t index)
{
    qs_op *op = &c->circuit->ops[index];
    uint32_t top = c->top[op->qubits[0]];
    if (top == QS_NONE || c->circuit->ops[top].gate != RUN) {
        op->argument = c->group.then[0][op->gate];
        op->gate = RUN;
        stack_on(c, index, 0);
        return;
    }
    /* The run moves to its last gate: nothing on this qubit lies between. */
    uint32_t element = c->group.then[c->circuit->ops[top].argument][op->gate];
    unstack(c, top);
    op->argument = element;
    op->gate = element ? RUN : GONE;
    if (element) stack_on(c, index, 0);
}

static void add_pair(cleaner *c, uint32_t index)
{
    qs_op *op = &c->circuit->ops[index];
    uint32_t top = c->top[op->qubits[0]];
    if (top != QS_NONE && top == c->top[op->qubits[1]]) {
        const qs_op *last = &c->circuit->ops[top];
        if (last->gate == op->gate && !last->condition &&
            (op->gate == QSEAM_CZ || last->qubits[0] == op->qubits[0])) {
            unstack(c, top);
            op->gate = GONE;
            return;
        }
    }
    stack_on(c, index, 0);
    stack_on(c, index, 1);
}

void qs_clean_up(qs_context *ctx, qs_circuit *circuit)
{
    if (circuit->length >= QS_NONE) return;
    qs_context *scratch = qs_scope(ctx);
    cleaner c = {.circuit = circuit,
                 .top = QS_NEW(scratch, uint32_t, circuit->qubits),
                 .below = qs_alloc(scratch, circuit->length, sizeof *c.below)};
    build_group(scratch, &c.group);
    memset(c.top, 0xFF, circuit->qubits * sizeof *c.top);
    for (uint32_t i = 0; i < circuit->length; i++) {
        const qs_op *op = &circuit->ops[i];
        if (i % 4096 == 0) qs_poll(ctx, 16 * (size_t)4096);
        if (!op->condition && op->gate < GENERATORS)
            add_single(&c, i);
        else if (!op->condition && (op->gate == QSEAM_CX || op->gate == QSEAM_CZ))
            add_pair(&c, i);
        else
            add_other(&c, i);
    }
    /* No word is longer than the gates that it replaces, all of which have been read by then. */
    size_t kept = 0;
    for (size_t i = 0; i < circuit->length; i++) {
        qs_op op = circuit->ops[i];
        if (op.gate < RUN) circuit->ops[kept++] = op;
        for (unsigned j = 0; op.gate == RUN && j < c.group.length[op.argument]; j++)
            circuit->ops[kept++] = (qs_op){c.group.word[op.argument][j], 0, {op.qubits[0], 0}, 0};
    }
    circuit->length = kept;
    qs_context_free(scratch);
}
