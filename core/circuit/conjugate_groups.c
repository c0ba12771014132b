#include "circuit/conjugate_groups.h"

#include "base/minmax.h"
#include "base/parallel.h"

enum {
    LARGEST_GROUP = 32, /* qubits, so that a Pauli on one is a word */
    LEAST_GATES_PER_CROSSING = 8,
    LEAST_QUBITS = 768,
    BLOCK_ROWS = 512,
    BATCH = 1 << 15,  /* crossings */
    SAMPLE = 1 << 16, /* gates */
    CHUNK = 1 << 20
};

typedef qs_word row_block __attribute__((vector_size(BLOCK_ROWS / 8), may_alias));

/* i^phase X^x Z^z on the group whose columns start at `column`. */
typedef struct group_pauli {
    qs_word bits;
    uint32_t column, phase;
} group_pauli;

typedef struct crossing {
    group_pauli a, b; /* b has at least as many bits */
} crossing;

typedef struct batch {
    crossing *crossings;
    size_t count;
    uint32_t *reached; /* by a group's first column: the layers of crossings that it is in */
} batch;

typedef struct grouped_run {
    qs_gate_reader *reader;
    qs_gate_run run; /* what is left of the reader's latest, or empty at the end */
    size_t columns;
    group_pauli *frames; /* F^-1 X F and F^-1 Z F, by qubit */
    uint32_t *groups;    /* by column: its group's first, which blocks read while frames change */
    batch current, next;
    /* Scratch for ordering the next batch: its crossings as they came, the layer of each, and where
     * each layer starts. */
    crossing *unordered;
    uint32_t *layers, *starts;
} grouped_run;

/* Some rows, by columns. They stay in the cache through a batch. */
typedef struct block {
    row_block low, high; /* the two bits of each row's power of i */
    qs_gf2 *columns;
    const grouped_run *source;
    bool *empty; /* by column: it is known to be zero */
} block;

/* ---- Gates within groups ---- */

static inline void multiply(group_pauli *p, const group_pauli *factor, unsigned phase)
{
    unsigned negated = (unsigned)__builtin_parityll(p->bits >> 1 & factor->bits & QS_X_BITS);
    p->phase += factor->phase + phase + 2 * negated;
    p->bits ^= factor->bits;
}

static inline void append_single(group_pauli *x, unsigned gate)
{
    group_pauli *z = x + 1, kept = *x;
    if (gate == QSEAM_H) {
        *x = *z;
        *z = kept;
    } else if (gate == QSEAM_S || gate == QSEAM_SDG) {
        multiply(x, z, gate == QSEAM_S ? 3 : 1);
    } else {
        x->phase += gate == QSEAM_X ? 0 : 2;
        z->phase += gate == QSEAM_Z ? 0 : 2;
    }
}

/* An elimination sweeps the whole network again and again. In order of depth its sweeps advance
 * side by side, so a group's columns are fetched once for all of them. */
static void order_by_depth(const grouped_run *g, size_t count)
{
    uint32_t *reached = memset(g->next.reached, 0, g->columns * sizeof *reached);
    memset(g->starts, 0, (count + 1) * sizeof *g->starts);
    for (size_t i = 0; i < count; i++) {
        uint32_t *a = &reached[g->unordered[i].a.column], *b = &reached[g->unordered[i].b.column];
        g->layers[i] = QS_MAX(*a, *b);
        *a = *b = g->layers[i] + 1;
        g->starts[*a]++;
    }
    for (size_t layer = 0; layer < count; layer++) g->starts[layer + 1] += g->starts[layer];
    for (size_t i = 0; i < count; i++)
        g->next.crossings[g->starts[g->layers[i]]++] = g->unordered[i];
}

/* Reads the run until the batch is full. Returns how many crossings that then has. */
static size_t read_run(qs_context *ctx, grouped_run *g, size_t count)
{
    size_t done = 0;
    for (; done < g->run.count && count < BATCH; done++) {
        const qs_op *op = &g->run.ops[done];
        if (done % 4096 == 0) qs_poll(ctx, 8 * (size_t)4096);
        group_pauli *x = g->frames + 2 * (size_t)op->qubits[0];
        if (op->gate <= QSEAM_Z) {
            append_single(x, op->gate);
            continue;
        }
        size_t target = 2 * (size_t)op->qubits[1] + (op->gate == QSEAM_CZ);
        if (x->column != g->frames[target].column) {
            const group_pauli *ends[] = {x + 1, &g->frames[target]};
            bool turned = qs_popcount(ends[0]->bits) > qs_popcount(ends[1]->bits);
            g->unordered[count++] = (crossing){*ends[turned], *ends[!turned]};
            continue;
        }
        multiply(x, &g->frames[target], 0);
        multiply(&g->frames[target ^ 1], x + 1, 0);
    }
    g->run = (qs_gate_run){g->run.ops + done, g->run.count - done};
    return count;
}

static void read_next_batch(qs_context *ctx, void *argument)
{
    grouped_run *g = argument;
    size_t count = 0;
    while (g->run.count && count < BATCH) {
        count = read_run(ctx, g, count);
        if (!g->run.count) g->run = qs_next_run(ctx, g->reader);
    }
    order_by_depth(g, count);
    g->next.count = count;
}

/* Takes a row's part P on one group to F P F^-1, and returns the power of i that it gains. */
static unsigned push_through_frame(const group_pauli *frame, size_t bits, qs_word *part)
{
    qs_word dual = qs_pauli_dual(*part), image = 0;
    for (size_t bit = 0; bit < bits; bit++)
        image |= (qs_word)__builtin_parityll(frame[bit].bits & dual) << (bit ^ 1);
    group_pauli back = {0};
    QS_EACH_BIT (bit, &image, 1) multiply(&back, &frame[bit], 0);
    *part = image;
    return 4 - back.phase % 4;
}

static void push_through_frames(qs_context *ctx, const grouped_run *g, qs_tableau *t)
{
    for (size_t r = 0; r < t->rows->rows; r++) {
        qs_word *row = qs_gf2_row(t->rows, r);
        size_t end = 0, work = t->rows->words;
        for (uint32_t bit; (bit = qs_bits_next(row, t->rows->words, end)) != QS_NONE; work += 256) {
            size_t first = g->frames[bit].column;
            for (end = bit; end < g->columns && g->frames[end].column == first;) end++;
            qs_word before = qs_bits_field(row, first, end - first), after = before;
            unsigned gain = push_through_frame(g->frames + first, end - first, &after);
            t->phases[r] = (uint8_t)((t->phases[r] + gain) & 3);
            qs_bits_xor_at(row, first, &(qs_word){before ^ after}, end - first);
        }
        qs_poll(ctx, work);
    }
}

/* ---- Gates between groups ---- */

/* The rows that anticommute with a Pauli, and those whose Z part anticommutes with its X part. */
typedef struct clash {
    row_block whole, ordering;
} clash;

static const row_block masks[] = {{0}, {~0ULL, ~0ULL, ~0ULL, ~0ULL, ~0ULL, ~0ULL, ~0ULL, ~0ULL}};

static inline __attribute__((always_inline)) void add_to_clash(clash *sum, const row_block *columns,
                                                               size_t bit)
{
    sum->whole ^= columns[bit ^ 1];
    sum->ordering ^= columns[bit ^ 1] & masks[(bit ^ 1) % 2];
}

/* For the rows that anticommute with the gate's other Pauli, which are multiplied by this one. */
static inline __attribute__((always_inline)) void add_phase(block *b, unsigned phase,
                                                            const clash *own, const clash *other)
{
    row_block turned = other->whole & masks[phase % 2];
    b->high ^= (other->whole & (own->ordering ^ masks[phase / 2 % 2])) ^ (b->low & turned);
    b->low ^= turned;
}

static inline __attribute__((always_inline)) void apply_crossing(block *b, row_block *columns,
                                                                 crossing gate)
{
    row_block *on_a = columns + gate.a.column, *on_b = columns + gate.b.column;
    clash with_a = {{0}, {0}}, with_b = with_a;
    for (qs_word rest = gate.a.bits; rest; rest &= rest - 1)
        add_to_clash(&with_a, on_a, (size_t)__builtin_ctzll(rest));
    for (qs_word rest = gate.b.bits; rest; rest &= rest - 1) {
        add_to_clash(&with_b, on_b, (size_t)__builtin_ctzll(rest));
        on_b[__builtin_ctzll(rest)] ^= with_a.whole;
    }
    /* Each Y read a column that had just changed, and an odd number of Ys makes the phase odd. */
    with_b.whole ^= with_a.whole & masks[gate.b.phase % 2];
    for (qs_word rest = gate.a.bits; rest; rest &= rest - 1)
        on_a[__builtin_ctzll(rest)] ^= with_b.whole;
    add_phase(b, gate.b.phase, &with_b, &with_a);
    add_phase(b, gate.a.phase, &with_a, &with_b);
    b->high ^= with_a.whole & with_b.whole;
}

static inline __attribute__((always_inline)) void apply_crossings(block *b)
{
    const batch *current = &b->source->current;
    row_block *columns = (row_block *)b->columns->bits;
    block held = *b;
    for (size_t i = 0; i < current->count; i++)
        apply_crossing(&held, columns, current->crossings[i]);
    *b = held;
}

#if defined(__x86_64__)
__attribute__((target("avx512f"))) static void apply_avx512(block *b)
{
    apply_crossings(b);
}

__attribute__((target("avx2"))) static void apply_avx2(block *b)
{
    apply_crossings(b);
}
#endif

static void apply_batch(block *b)
{
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512f")) {
        apply_avx512(b);
        return;
    }
    if (__builtin_cpu_supports("avx2")) {
        apply_avx2(b);
        return;
    }
#endif
    apply_crossings(b);
}

/* An elimination brings rows home one after another, and no later gate comes near them. */
static bool meets_batch(const block *b)
{
    const grouped_run *g = b->source;
    for (size_t c = 0; c < g->columns; c++) {
        if (b->empty[c] || !g->current.reached[g->groups[c]]) continue;
        if (qs_bits_any(qs_gf2_row(b->columns, c), b->columns->words)) return true;
        b->empty[c] = true;
    }
    return false;
}

static void advance_block(qs_context *ctx, void *argument)
{
    block *b = argument;
    const grouped_run *g = b->source;
    qs_poll(ctx, g->columns);
    if (!meets_batch(b)) return;
    apply_batch(b);
    memset(b->empty, false, g->columns);
    qs_poll(ctx, 64 * g->current.count);
}

/* ---- The whole run ---- */

static void load_block(qs_context *ctx, const qs_tableau *t, size_t first, block *b)
{
    size_t count = QS_MIN(t->rows->rows - first, (size_t)BLOCK_ROWS);
    qs_gf2 *rows = qs_gf2_new(ctx, BLOCK_ROWS, t->rows->columns);
    qs_bits_copy(rows->bits, qs_gf2_row(t->rows, first), count * rows->words);
    b->columns = qs_gf2_transpose(ctx, rows);
    b->empty = QS_NEW(ctx, bool, t->rows->columns);
    qs_gf2_free(rows);
    for (size_t r = 0; r < count; r++) {
        qs_bit_set((qs_word *)&b->low, r, t->phases[first + r] & 1);
        qs_bit_set((qs_word *)&b->high, r, t->phases[first + r] & 2);
    }
}

static void store_block(qs_context *ctx, qs_tableau *t, size_t first, const block *b)
{
    size_t count = QS_MIN(t->rows->rows - first, (size_t)BLOCK_ROWS);
    qs_gf2 *rows = qs_gf2_transpose(ctx, b->columns);
    qs_bits_copy(qs_gf2_row(t->rows, first), rows->bits, count * rows->words);
    qs_gf2_free(rows);
    for (size_t r = 0; r < count; r++)
        t->phases[first + r] = (uint8_t)(qs_bit((const qs_word *)&b->low, r) +
                                         2 * qs_bit((const qs_word *)&b->high, r));
}

static group_pauli *identity_frames(qs_context *ctx, size_t columns, const uint32_t *labels)
{
    group_pauli *frames = QS_NEW(ctx, group_pauli, columns);
    for (uint32_t c = 0, first = 0; c < columns; c++) {
        if (labels[c / 2] != labels[first / 2] || c - first == 2 * LARGEST_GROUP) first = c;
        frames[c] = (group_pauli){(qs_word)1 << (c - first), first, 0};
    }
    return frames;
}

/* Judged by the first gates. */
static bool groups_pay(const grouped_run *g)
{
    size_t crossings = 0, count = QS_MIN(g->run.count, (size_t)SAMPLE);
    for (const qs_op *op = g->run.ops; op < g->run.ops + count; op++)
        crossings += g->frames[2 * (size_t)op->qubits[0]].column !=
                     g->frames[2 * (size_t)qs_op_last_qubit(op)].column;
    return LEAST_GATES_PER_CROSSING * crossings < count;
}

/* One task reads the next batch while the others each take a block through the current one. No task
 * allocates, so none is run twice. */
static void run_batch(qs_context *ctx, grouped_run *g, block *blocks, size_t count,
                      unsigned threads)
{
    qs_context *scope = qs_scope(ctx);
    qs_task *tasks = QS_NEW(scope, qs_task, count + 1), *end = tasks;
    *end++ = (qs_task){.body = read_next_batch, .argument = g};
    for (block *b = blocks; b < blocks + count && g->current.count; b++)
        *end++ = (qs_task){.body = advance_block, .argument = b};
    qs_finish_tasks(scope, tasks, (size_t)(end - tasks), threads);
    qs_context_free(scope);
    batch applied = g->current;
    g->current = g->next;
    g->next = applied;
}

static batch new_batch(qs_context *ctx, size_t columns)
{
    return (batch){QS_NEW(ctx, crossing, BATCH), .reached = QS_NEW(ctx, uint32_t, columns)};
}

static void conjugate(qs_context *ctx, grouped_run *g, qs_tableau *t, unsigned threads)
{
    size_t count = (t->rows->rows + BLOCK_ROWS - 1) / BLOCK_ROWS;
    block *blocks = QS_NEW(ctx, block, count);
    for (size_t i = 0; i < count; i++) {
        blocks[i].source = g;
        load_block(ctx, t, i * BLOCK_ROWS, &blocks[i]);
    }
    g->groups = QS_NEW(ctx, uint32_t, g->columns);
    for (size_t c = 0; c < g->columns; c++) g->groups[c] = g->frames[c].column;
    g->current = new_batch(ctx, g->columns);
    g->next = new_batch(ctx, g->columns);
    g->unordered = QS_NEW(ctx, crossing, BATCH);
    g->layers = QS_NEW(ctx, uint32_t, BATCH);
    g->starts = QS_NEW(ctx, uint32_t, BATCH + 1);
    while (g->current.count || g->run.count) run_batch(ctx, g, blocks, count, threads);
    for (size_t i = 0; i < count; i++) store_block(ctx, t, i * BLOCK_ROWS, &blocks[i]);
    push_through_frames(ctx, g, t);
}

/* Each call turns the rows into columns and back, so a stream's short runs are joined. */
static void conjugate_by_columns(qs_context *ctx, grouped_run *g, qs_tableau *t, unsigned threads)
{
    qs_op *chunk = NULL;
    size_t capacity = 0, most = QS_MIN((size_t)CHUNK, g->columns * g->columns / 16);
    while (g->reader->stream) {
        size_t count = 0;
        for (; g->reader->stream && count <= most; g->run = qs_next_run(ctx, g->reader)) {
            QS_RESERVE(ctx, chunk, capacity, count + g->run.count);
            memcpy(chunk + count, g->run.ops, g->run.count * sizeof *chunk);
            count += g->run.count;
        }
        qs_conjugate_rows(ctx, t, (qs_gate_run){chunk, count}, false, threads);
    }
    qs_conjugate_rows(ctx, t, g->run, false, threads);
}

void qs_conjugate_in_groups(qs_context *ctx, qs_tableau *t, qs_gate_reader *gates,
                            const uint32_t *labels, unsigned threads)
{
    qs_context *scope = qs_scope(ctx);
    qs_substage(scope, 0, 0);
    grouped_run g = {gates, qs_next_run(scope, gates), .columns = 2 * (size_t)t->qubits};
    if (labels && t->qubits >= LEAST_QUBITS) g.frames = identity_frames(scope, g.columns, labels);
    if (g.frames && groups_pay(&g))
        conjugate(scope, &g, t, threads);
    else
        conjugate_by_columns(scope, &g, t, threads);
    qs_context_free(scope);
}
