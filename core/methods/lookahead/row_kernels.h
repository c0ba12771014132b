/* The search's loops over many rows, once per instruction set. The portable ones define the answer.
 * They work on whole vectors and hardly branch, since a search's branches cannot be predicted. */
#ifndef QS_LOOKAHEAD_ROW_KERNELS_H
#define QS_LOOKAHEAD_ROW_KERNELS_H

#include "algebra/columns.h"

/* A kernel may read and write any of its arrays up to this length. The extra words mean nothing. */
static inline size_t qs_padded(size_t words)
{
    return (words + 7) / 8 * 8;
}

/* An equation is a Pauli of at most 31 qubits, with this bit if the answer must anticommute. */
#define QS_ODD ((qs_word)1 << 63)

typedef struct qs_row_kernels {
    const char *name;
    /* The rows that anticommute with a Pauli on the run's first qubits, and those of `among` whose
     * part there is that Pauli. */
    void (*match)(const qs_column_run *run, size_t qubits, const qs_word *pauli,
                  const qs_word *among, qs_word *anti, qs_word *equal);
    /* The rows that any of the run's first `count` columns has. */
    void (*unite)(const qs_column_run *run, size_t count, qs_word *rows);
    /* Transposes `count` columns, and zeros up to `side`, in squares of that side: 8, 16, 32 or 64.
     * Bit c of row r goes to bit r - r % side + c of line r % side, and the lines are padded. */
    void (*transpose)(const qs_column_run *run, size_t count, size_t side, qs_word *lines);
    /* Gaussian elimination, which keeps the first equations that are independent, up to `most`.
     * Lists them in `kept`, spoils the equations, and returns how many it kept. The answer is that
     * of qs_equations_solve. */
    size_t (*solve)(qs_word *equations, size_t count, size_t most, uint32_t *kept, qs_word *answer);
    /* Sets bit places[r] of `out` for each row r of a set, and no other. The set lies within the
     * first `count` of `ranked`, which is the inverse of `places` and has 64 entries a word. */
    void (*permute)(const qs_word *rows, size_t words, const uint32_t *places,
                    const uint32_t *ranked, size_t count, qs_word *out);
    /* How many members each of `count` sets in a row has in common with one more, up to `limit`. */
    void (*count_common)(const qs_word *sets, size_t count, const qs_word *other, size_t words,
                         uint32_t limit, uint32_t *common);
} qs_row_kernels;

/* The sets that this CPU can run, slowest first; NULL past the last. */
const qs_row_kernels *qs_row_kernels_available(size_t index);
const qs_row_kernels *qs_fastest_row_kernels(void);

#endif
