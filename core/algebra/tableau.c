#include "algebra/tableau.h"

qs_tableau *qs_tableau_new(qs_context *ctx, uint32_t qubits)
{
    qs_tableau *t = QS_NEW(ctx, qs_tableau, 1);
    t->qubits = qubits;
    t->rows = qs_gf2_identity(ctx, 2 * (size_t)qubits);
    t->phases = QS_NEW(ctx, uint8_t, 2 * (size_t)qubits);
    t->kernels = qs_kernels_for(t->rows->words);
    return t;
}

qs_tableau *qs_tableau_clone(qs_context *ctx, const qs_tableau *t)
{
    qs_tableau *copy = qs_copy(ctx, t, 1, sizeof *t);
    copy->rows = qs_gf2_clone(ctx, t->rows);
    copy->phases = qs_copy(ctx, t->phases, t->rows->rows, 1);
    return copy;
}

bool qs_tableau_negative(const qs_tableau *t, size_t row)
{
    return (t->phases[row] - qs_pauli_count_y(qs_gf2_row(t->rows, row), t->rows->words)) & 2;
}

void qs_tableau_set_negative(qs_tableau *t, size_t row, bool negative)
{
    size_t ys = qs_pauli_count_y(qs_gf2_row(t->rows, row), t->rows->words);
    t->phases[row] = (uint8_t)((ys + (negative ? 2 : 0)) & 3);
}

/* row = i^phase * row * factor */
static inline __attribute__((always_inline)) void multiply(qs_tableau *t, size_t row, size_t factor,
                                                           unsigned phase)
{
    qs_word *to = qs_gf2_row(t->rows, row), *from = qs_gf2_row(t->rows, factor);
    size_t words = t->rows->words;
    /* Short rows are not worth a call. */
    bool negated = words == 1   ? qs_finish_product(to, from, 1, 0)
                   : words == 2 ? qs_finish_product(to, from, 2, 0)
                                : t->kernels->multiply(to, from, words);
    t->phases[row] = (uint8_t)((t->phases[row] + t->phases[factor] + phase + 2 * negated) & 3);
}

static inline void exchange(qs_tableau *t, size_t x, size_t z)
{
    qs_bits_swap(qs_gf2_row(t->rows, x), qs_gf2_row(t->rows, z), t->rows->words);
    uint8_t phase = t->phases[x];
    t->phases[x] = t->phases[z];
    t->phases[z] = phase;
}

void qs_tableau_append(qs_tableau *t, qseam_gate gate, uint32_t a, uint32_t b)
{
    size_t xa = 2 * (size_t)a, za = xa + 1, xb = 2 * (size_t)b, zb = xb + 1;
    if (gate == QSEAM_H || gate == QSEAM_EPR) exchange(t, xa, za);
    switch (gate) {
    case QSEAM_S: multiply(t, xa, za, 3); break; /* S^-1 X S = -Y = -iXZ */
    case QSEAM_SDG: multiply(t, xa, za, 1); break;
    case QSEAM_X: t->phases[za] ^= 2; break;
    case QSEAM_Z: t->phases[xa] ^= 2; break;
    case QSEAM_Y:
        t->phases[xa] ^= 2;
        t->phases[za] ^= 2;
        break;
    case QSEAM_EPR:
    case QSEAM_CX:
        multiply(t, xa, xb, 0);
        multiply(t, zb, za, 0);
        break;
    case QSEAM_CZ:
        multiply(t, xa, zb, 0);
        multiply(t, xb, za, 0);
        break;
    default: break;
    }
}

void qs_tableau_project(qs_tableau *t, uint32_t qubit, uint32_t ancilla)
{
    /* With D the measured row and g the ancilla's Z, a row that anticommutes with g alone gains
     * Dg, one that anticommutes with D alone gains -Dg, and one that does with both is negated. */
    size_t x = 2 * (size_t)qubit, z = x + 1, ancilla_x = 2 * (size_t)ancilla;
    qs_word *measured = qs_gf2_row(t->rows, z);
    qs_bit_flip(measured, ancilla_x + 1);
    for (size_t row = 0; row < t->rows->rows; row++) {
        bool flips = qs_gf2_get(t->rows, row, ancilla_x);
        if (row == x && flips)
            t->phases[row] ^= 2;
        else if (row == x || (flips && row != z))
            multiply(t, row, z, row == x ? 2 : 0);
    }
    qs_bits_clear(measured, t->rows->words);
    qs_bit_flip(measured, ancilla_x + 1);
    t->phases[z] = 0;
}

bool qs_rows_are_linear(const qs_gf2 *rows)
{
    for (size_t r = 0; r < rows->rows; r++)
        for (size_t w = 0; w < rows->words; w++)
            if (qs_gf2_row(rows, r)[w] & (r % 2 ? QS_X_BITS : ~QS_X_BITS)) return false;
    return true;
}

qs_gf2 *qs_permute_rows(qs_context *ctx, const qs_gf2 *rows, const uint32_t *destination)
{
    qs_gf2 *moved = qs_gf2_new(ctx, rows->rows, rows->columns);
    for (size_t q = 0; q < rows->rows / 2; q++)
        qs_bits_copy(qs_gf2_row(moved, 2 * (size_t)destination[q]), qs_gf2_row(rows, 2 * q),
                     2 * rows->words);
    return moved;
}
