/* One state of the beam: the rows as its moves have left them.
 *
 * Rows are stored by columns, one bit a row, so a gate is a few XORs however many rows there are.
 * With Bell pairs they are the logical rows, which is to say as they would be if every cat state
 * were undone; methods/lookahead/cat_states.h has the rest. */
#ifndef QS_LOOKAHEAD_BEAM_STATE_H
#define QS_LOOKAHEAD_BEAM_STATE_H

#include "methods/lookahead/search_context.h"

/* Z on a qubit of the host equals a Pauli on the source. */
typedef struct qs_cat {
    uint32_t source, host, qubit;
    int64_t value; /* how much it takes off the score */
} qs_cat;

typedef struct qs_state_counters {
    uint64_t spent;
    uint32_t stalled;      /* moves since the last Pauli operation */
    uint32_t cost_to_beat; /* once out of patience, the cost that the cheapest Pauli operation must
                              be below */
    uint32_t cat_count;
    uint32_t node; /* its latest run of steps, in the search's history */
    int64_t score;
} qs_state_counters;

typedef struct qs_beam_state {
    qs_search_context *sc;
    qs_state_counters counters;
    qs_plan *steps; /* since `node` */
    size_t bytes;   /* of the arrays below, which are one block */
    qs_word *columns;
    qs_word *present;    /* by partition: the rows with a part there */
    qs_word *open;       /* the Pauli operations still to run, and the final rows */
    qs_word *ready;      /* the Pauli operations that wait for no other */
    qs_word *supports;   /* by open row */
    qs_word *cat_paulis; /* by cat state: its Pauli */
    qs_word *taken;      /* by partition, as a local Pauli: X on each qubit that is not free */
    qs_word *destined;   /* by partition: the final rows that must end there */
    qs_cat *cats;
    uint32_t *costs;   /* by open row */
    uint32_t *targets; /* by open row */
    uint32_t *data;    /* by partition: how many logical qubits it holds */
    uint32_t *hosted;  /* by partition: how many cat states */
} qs_beam_state;

/* With arrays of the right sizes, to be filled by qs_state_start or qs_state_copy. */
qs_beam_state *qs_state_new(qs_search_context *sc);
/* Before any move or Pauli operation. */
void qs_state_start(qs_beam_state *b);
/* All but the steps, which start empty. */
void qs_state_copy(qs_beam_state *to, const qs_beam_state *from);

static inline qs_word *qs_state_column(const qs_beam_state *b, uint32_t p, size_t bit)
{
    return b->columns + (b->sc->first_column[p] + bit) * b->sc->stride;
}

static inline qs_word *qs_state_present(const qs_beam_state *b, uint32_t p)
{
    return b->present + p * b->sc->row_words;
}

static inline qs_word *qs_state_support(const qs_beam_state *b, size_t row)
{
    return b->supports + row * b->sc->trees.words;
}

static inline qs_word *qs_state_cat_pauli(const qs_beam_state *b, size_t cat)
{
    return b->cat_paulis + cat * b->sc->words;
}

static inline bool qs_state_has_ops(const qs_beam_state *b)
{
    return qs_bits_any(b->open, b->sc->slot_words);
}

/* A row's part on p. */
void qs_state_part(const qs_beam_state *b, size_t row, uint32_t p, qs_word *part);
/* The first `words` words of the set of rows that anticommute with a Pauli on p. */
void qs_state_anti(const qs_beam_state *b, uint32_t p, const qs_word *pauli, qs_word *rows,
                   size_t words);
/* Both that set and the open rows whose part on p is that Pauli, into padded arrays. */
void qs_state_match(const qs_beam_state *b, uint32_t p, const qs_word *pauli, qs_word *anti,
                    qs_word *equal);

/* These change the rows and add no step. */
void qs_state_set_row(qs_beam_state *b, size_t row, const qs_word *string, uint32_t target);
void qs_state_gate(qs_beam_state *b, uint32_t p, const qs_word *on_p, uint32_t q,
                   const qs_word *on_q);
void qs_state_move_qubit(qs_beam_state *b, uint32_t p, uint32_t from, uint32_t q, uint32_t to);

/* Brings everything up to date with changes made to the final rows in the columns. */
void qs_state_recount_finals(qs_beam_state *b);

/* These add their steps: a gate on a link, and a quarter turn of the basis on p. */
void qs_state_cnot(qs_beam_state *b, uint32_t p, const qs_word *on_p, uint32_t q,
                   const qs_word *on_q);
void qs_state_turn(qs_beam_state *b, uint32_t p, const qs_word *axis);

/* The weighted penalty of the open rows, with no regard to cat states. */
int64_t qs_state_penalty(const qs_beam_state *b);
/* Alike for states that differ only by local Cliffords or by the order of their moves. */
uint64_t qs_state_hash(const qs_beam_state *b);

#endif
