#include "methods/pauli/window.h"

#include "algebra/columns.h"

static const qs_word *pbc_axis(const qs_window *w, const qs_pauli_op *pauli_op, uint32_t which)
{
    return qs_gf2_row(w->pbc->axes, pauli_op->axis + which);
}

/* Pushes one of the Pauli circuit's own axes through the gates so far. */
static void image(qs_window *w, const qs_word *axis, qs_word *out)
{
    size_t words = w->pbc->axes->words, busy = 0;
    for (uint32_t i = 0; i < words; i++)
        if (axis[i]) w->busy_words[busy++] = i;
    qs_bits_clear(out, words);
    for (size_t bit = 0; bit < w->columns.matrix->rows; bit++) {
        const qs_word *column = qs_gf2_row(w->columns.matrix, bit) + w->words;
        qs_word sum = 0;
        for (size_t i = 0; i < busy; i++) sum ^= column[w->busy_words[i]] & axis[w->busy_words[i]];
        out[bit / 64] |= (qs_word)__builtin_parityll(sum) << bit % 64;
    }
    qs_poll(w->ctx, w->columns.matrix->rows * (busy + 4));
}

static void store_axis(qs_window *w, uint32_t slot, const qs_word *axis)
{
    w->spreads[slot] = 0;
    for (uint32_t p = 0; p < w->network->partition_count; p++) {
        const qs_partition *part = &w->network->partitions[p];
        bool any = false;
        for (size_t bit = 2 * (size_t)part->first, n = 2 * (size_t)part->size; n--; bit++) {
            qs_gf2_set(w->columns.matrix, bit, slot, qs_bit(axis, bit));
            any |= qs_bit(axis, bit);
        }
        qs_gf2_set(w->supports, p, slot, any);
        w->spreads[slot] += any;
    }
}

/* Adds the slots that anticommute with an axis, whose image is left in w->axis. The gates so far
 * preserve that, so the columns answer for all the first axes at once. */
static void add_conflicts(qs_window *w, const qs_word *axis)
{
    const qs_gf2 *matrix = w->columns.matrix;
    size_t words = w->pbc->axes->words;
    image(w, axis, w->axis);
    qs_columns_anticommuting(
        (qs_column_run){qs_gf2_row(matrix, 0), matrix->words, w->words, words, NULL}, w->axis,
        w->anti);
    for (size_t i = 0; i < w->words; i++) w->conflicts[i] |= w->anti[i] & w->used[i];
    QS_EACH_BIT (reset, w->resets, w->words)
        if (qs_anticommute(axis, pbc_axis(w, &w->pbc->pauli_ops[w->pauli_ops[reset]], 1), words))
            qs_bit_set(w->conflicts, reset, true);
}

static void admit(qs_window *w, uint32_t slot)
{
    if (w->admitted == w->pbc->op_count) return;
    const qs_pauli_op *pauli_op = &w->pbc->pauli_ops[w->admitted];
    w->pauli_ops[slot] = (uint32_t)w->admitted++;
    for (size_t i = 0; i < w->words; i++)
        w->conflicts[i] = pauli_op->classical ? w->classical[i] & w->used[i] : 0;
    for (uint32_t which = qs_pauli_op_axes(pauli_op); which--;)
        add_conflicts(w, pbc_axis(w, pauli_op, which));
    store_axis(w, slot, w->axis);
    /* No slot in use has this one as a successor yet, since its last operation was ready. */
    for (size_t i = 0; i < w->words; i++)
        for (qs_word rest = w->conflicts[i]; rest; rest &= rest - 1)
            qs_bit_flip(qs_gf2_row(w->successors, 64 * i + (size_t)__builtin_ctzll(rest)), slot);
    w->waits[slot] = (uint32_t)qs_bits_count(w->conflicts, w->words);
    qs_poll(w->ctx, w->slots * (4 + w->pbc->axes->words));
    qs_bits_clear(qs_gf2_row(w->successors, slot), w->words);
    qs_bit_set(w->used, slot, true);
    qs_bit_set(w->moved, slot, true);
    qs_bit_set(w->ready, slot, !w->waits[slot]);
    qs_bit_set(w->classical, slot, pauli_op->classical);
    qs_bit_set(w->resets, slot, qs_pauli_op_axes(pauli_op) > 1);
}

qs_window *qs_window_new(qs_context *ctx, const qs_network *network, const qs_pauli_circuit *pbc,
                         size_t slots)
{
    size_t bits = 2 * (size_t)network->qubits, words = slots / 64;
    qs_gf2 *strings = qs_gf2_new(ctx, slots + bits, bits);
    for (size_t bit = 0; bit < bits; bit++) qs_gf2_set(strings, slots + bit, bit, true);
    qs_window *w = QS_NEW(ctx, qs_window, 1);
    *w = (qs_window){.ctx = ctx,
                     .network = network,
                     .pbc = pbc,
                     .slots = slots,
                     .words = words,
                     .pauli_ops = QS_NEW(ctx, uint32_t, slots),
                     .used = QS_NEW(ctx, qs_word, words),
                     .ready = QS_NEW(ctx, qs_word, words),
                     .moved = QS_NEW(ctx, qs_word, words),
                     .classical = QS_NEW(ctx, qs_word, words),
                     .resets = QS_NEW(ctx, qs_word, words),
                     .conflicts = QS_NEW(ctx, qs_word, words),
                     .anti = QS_NEW(ctx, qs_word, words),
                     .supports = qs_gf2_new(ctx, network->partition_count, slots),
                     .spreads = QS_NEW(ctx, uint32_t, slots),
                     .waits = QS_NEW(ctx, uint32_t, slots),
                     .successors = qs_gf2_new(ctx, slots, slots),
                     .columns = qs_columns_of(ctx, network, strings),
                     .axis = QS_NEW(ctx, qs_word, qs_words(bits)),
                     .busy_words = QS_NEW(ctx, uint32_t, qs_words(bits))};
    qs_gf2_free(strings);
    for (uint32_t slot = 0; slot < slots; slot++) admit(w, slot);
    return w;
}

static void update_support(qs_window *w, uint32_t p)
{
    size_t bits = 2 * (size_t)w->network->partitions[p].size;
    qs_word *support = qs_gf2_row(w->supports, p);
    for (size_t i = 0; i < w->words; i++) {
        qs_word any = 0;
        for (size_t bit = 0; bit < bits; bit++) any |= qs_column(&w->columns, p, bit)[i];
        qs_word changed = any ^ support[i];
        support[i] = any;
        w->moved[i] |= changed;
        for (; changed; changed &= changed - 1)
            w->spreads[64 * i + (size_t)__builtin_ctzll(changed)] +=
                any & changed & -changed ? 1 : UINT32_MAX;
    }
}

void qs_window_cnot(qs_window *w, qs_plan *plan, uint32_t p, const qs_word *a, uint32_t q,
                    const qs_word *b)
{
    qs_columns_cnot(&w->columns, plan, p, a, q, b);
    update_support(w, p);
    update_support(w, q);
}

void qs_window_axis(qs_window *w, uint32_t slot, uint32_t which, qs_word *out)
{
    if (which) {
        image(w, pbc_axis(w, &w->pbc->pauli_ops[w->pauli_ops[slot]], which), out);
        return;
    }
    qs_bits_clear(out, qs_words(w->columns.matrix->rows));
    for (size_t bit = 0; bit < w->columns.matrix->rows; bit++)
        out[bit / 64] |= (qs_word)qs_gf2_get(w->columns.matrix, bit, slot) << bit % 64;
}

void qs_window_retire(qs_window *w, uint32_t slot)
{
    qs_bit_set(w->used, slot, false);
    qs_bit_set(w->ready, slot, false);
    qs_bit_set(w->resets, slot, false);
    const qs_word *successors = qs_gf2_row(w->successors, slot);
    for (size_t i = 0; i < w->words; i++)
        for (qs_word rest = successors[i]; rest; rest &= rest - 1)
            if (!--w->waits[64 * i + (size_t)__builtin_ctzll(rest)]) w->ready[i] |= rest & -rest;
    admit(w, slot);
}

qs_gf2 *qs_window_clifford(qs_context *ctx, const qs_window *w)
{
    size_t bits = w->columns.matrix->rows;
    qs_gf2 *columns = qs_gf2_block(ctx, w->columns.matrix, 0, bits, w->slots, bits);
    qs_gf2 *images = qs_gf2_transpose(ctx, columns);
    qs_gf2_free(columns);
    qs_gf2 *rows = qs_gf2_multiply(ctx, w->pbc->clifford->rows, images);
    qs_gf2_free(images);
    return rows;
}
