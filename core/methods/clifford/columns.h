/* Pauli strings over a network's qubits, stored by columns with one bit a string, so that a
 * generalized CNOT is a few sums of whole columns. */
#ifndef QS_COLUMNS_H
#define QS_COLUMNS_H

#include "algebra/kernels.h"
#include "model/plan.h"

typedef struct qs_columns {
    const qs_network *network;
    qs_gf2 *matrix; /* its row c is column c of the strings */
    size_t skip;    /* leading words of every column that gates no longer update */
    const qs_kernels *kernels;
    qs_word *sums; /* scratch for two columns */
} qs_columns;

qs_columns qs_columns_of(qs_job *job, const qs_network *network, const qs_gf2 *strings);

/* The column of one bit of partition p's local Paulis. */
static inline qs_word *qs_column(const qs_columns *c, uint32_t p, size_t bit)
{
    return qs_gf2_row(c->matrix, 2 * (size_t)c->network->partitions[p].first + bit);
}

/* The part of one string on partition p. Says whether there is any. */
bool qs_columns_part(const qs_columns *c, size_t string, uint32_t p, qs_word *local);
/* Marks the strings that anticommute with a Pauli on p. */
void qs_columns_clashes(const qs_columns *c, uint32_t p, const qs_word *local, qs_word *out);
/* Pushes the strings through C(a on p, b on q), and appends that gate to the plan. */
void qs_columns_cnot(qs_columns *c, qs_plan *plan, uint32_t p, const qs_word *a, uint32_t q,
                     const qs_word *b);

#endif
