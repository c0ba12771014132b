/* A beam search over the local gates of one partition.
 *
 * A state is a list of Paulis, its rows, as the gates so far have left them. The search goes level
 * by level. In a level, each state gathers one goal of its choice, a gate at a time. States are
 * ranked by their gates so far, plus what the goal still costs, plus a weighted sum of what the
 * other rows would cost. A gate must bring the goal nearer, or else pay for itself in that sum. */
#ifndef QS_GATE_BEAM_H
#define QS_GATE_BEAM_H

#include "base/heap.h"
#include "emit/gather_cost.h"
#include "emit/row_scan.h"
#include "emit/script.h"

enum { QS_GATE_SCORE = 1 << 14, QS_FULL_ROW_WEIGHT = 256, QS_MOST_GOALS = 4 };

/* Rows to gather on one of the pivots: the first, and then the second while the first stays. */
typedef struct qs_goal {
    uint32_t rows[2]; /* the second may be QS_NONE */
    qs_word pivots;
    uint32_t task; /* for the script */
} qs_goal;

typedef struct qs_gate_state {
    int64_t spent, score;
    uint32_t history;
    /* The caller lists the goals before a level. After it, the first is the one that was met. */
    qs_goal goals[QS_MOST_GOALS];
    uint32_t goal_count;
    uint8_t recent[2][2];                  /* the qubits of the latest gates */
    uint16_t depth, times[QS_MASK_QUBITS]; /* in two-qubit gates, and modulo 2^16 */
    qs_word pending[2];                    /* for the caller */
    qs_mask_pauli rows[];                  /* and after them, each scored row's cost in a byte */
} qs_gate_state;

/* What the searches of one circuit share. Work is counted in rows looked at. */
typedef struct qs_beam_budget {
    uint32_t widest;
    uint64_t work;        /* the beam narrows to stay within this */
    uint64_t most_work;   /* and stops here */
    uint64_t levels_left; /* at least 1 */
    uint64_t spent, state_levels;
} qs_beam_budget;

typedef struct qs_beam_setup {
    qs_gather_costs *costs;
    qs_word usable; /* the qubits that gates may touch */
    bool only_cnots;
    qs_beam_budget *budget;
    uint32_t layer_score;  /* what a layer of depth costs, where a gate costs QS_GATE_SCORE */
    uint32_t scored, rows; /* the first rows count in the score, and the rest are only kept up */
} qs_beam_setup;

typedef struct qs_gate_beam {
    qs_context *ctx;
    qs_beam_setup setup;
    qs_gate_state **states; /* the best first */
    uint32_t count;
    /* By scored row, set by the caller: where it must end, and how much its cost counts. */
    qs_word *pivots;
    int32_t *weights;
    struct qs_beam_work *work;
} qs_gate_beam;

/* With one state, all of whose rows are the identity. */
qs_gate_beam *qs_gate_beam_new(qs_context *ctx, qs_beam_setup setup);

static inline uint8_t *qs_row_costs(const qs_gate_beam *beam, qs_gate_state *state)
{
    return (uint8_t *)(state->rows + beam->setup.rows);
}

static inline qs_word qs_mask_support(qs_mask_pauli pauli)
{
    return pauli.x | pauli.z;
}

static inline void qs_gate_beam_set_row(qs_gate_beam *beam, qs_gate_state *state, uint32_t row,
                                        qs_mask_pauli pauli)
{
    state->rows[row] = pauli;
    qs_row_costs(beam, state)[row] =
        (uint8_t)qs_gather_cost(beam->setup.costs, qs_mask_support(pauli), beam->pivots[row]);
}

/* Runs a level, and makes the rows of each goal that was met the identity. False, with the states
 * part of the way, if no goal can be met or the budget is spent. */
bool qs_gate_beam_advance(qs_gate_beam *beam);
/* Appends the gates and the goals of the best state. */
void qs_gate_beam_write(qs_context *ctx, const qs_gate_beam *beam, qs_script *script);

/* A local Pauli in the layout of algebra/pauli.h, on its first `qubits` qubits. */
qs_mask_pauli qs_mask_pauli_of(const qs_word *pauli, uint32_t qubits);

#endif
