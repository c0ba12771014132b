#include "methods/lookahead/beam_state.h"

#include "algebra/columns.h"
#include "algebra/pauli.h"

qs_beam_state *qs_state_new(qs_search_context *sc)
{
    const qs_network *network = sc->network;
    size_t partitions = network->partition_count;
    size_t cats = network->total_qubits - network->qubits;
    size_t columns = sc->first_column[partitions] * sc->stride;
    size_t words = columns + (partitions + 2) * sc->row_words + sc->rows * sc->trees.words +
                   (cats + partitions) * sc->words + partitions * sc->final_words;
    qs_beam_state *b = QS_NEW(sc->ctx, qs_beam_state, 1);
    b->sc = sc;
    b->steps = qs_plan_new(sc->ctx, network);
    b->bytes = words * sizeof(qs_word) + cats * sizeof(qs_cat) +
               2 * (sc->rows + partitions) * sizeof(uint32_t);
    b->columns = qs_alloc(sc->ctx, b->bytes, 1);
    b->present = b->columns + columns;
    b->open = b->present + partitions * sc->row_words;
    b->ready = b->open + sc->row_words;
    b->supports = b->ready + sc->row_words;
    b->cat_paulis = b->supports + sc->rows * sc->trees.words;
    b->taken = b->cat_paulis + cats * sc->words;
    b->destined = b->taken + partitions * sc->words;
    b->cats = (qs_cat *)(b->columns + words);
    b->costs = (uint32_t *)(b->cats + cats);
    b->targets = b->costs + sc->rows;
    b->data = b->targets + sc->rows;
    b->hosted = b->data + partitions;
    return b;
}

/* Opens a row whose bits are in the columns. */
static void open_row(qs_beam_state *b, size_t row)
{
    qs_search_context *sc = b->sc;
    qs_word *support = qs_state_support(b, row);
    qs_bits_clear(support, sc->trees.words);
    for (uint32_t p = 0; p < sc->network->partition_count; p++)
        if (qs_bit(qs_state_present(b, p), row)) qs_bit_flip(support, sc->trees.place[p]);
    b->costs[row] = qs_steiner_cost(&sc->trees, support, b->targets[row]);
    qs_bit_set(b->open, row, true);
}

void qs_state_start(qs_beam_state *b)
{
    qs_search_context *sc = b->sc;
    const qs_network *network = sc->network;
    const qs_gf2 *finals = sc->problem->pbc->clifford->rows;
    for (uint32_t i = 0; i < 2 * network->qubits; i++) {
        qs_poll(sc->ctx, 8 * (size_t)network->qubits);
        uint32_t destination = network->partition_of[i / 2];
        size_t row = sc->limits.slots + i;
        qs_bit_flip(
            qs_state_column(b, destination, i - 2 * network->partitions[destination].first) +
                sc->row_words,
            i);
        QS_EACH_BIT (bit, qs_gf2_row(finals, i), finals->words) {
            uint32_t p = network->partition_of[bit / 2];
            qs_bit_flip(qs_state_column(b, p, bit - 2 * network->partitions[p].first), row);
            qs_bit_set(qs_state_present(b, p), row, true);
        }
        b->targets[row] =
            sc->problem->free_destination && !sc->scoring.rebases ? QS_NONE : destination;
        qs_bit_flip(b->destined + destination * sc->final_words, i);
        open_row(b, row);
    }
    for (uint32_t p = 0; p < network->partition_count; p++) {
        b->data[p] = network->partitions[p].size;
        for (uint32_t i = 0; i < b->data[p]; i++) qs_pauli_times(b->taken + p * sc->words, i, QS_X);
    }
    for (size_t c = 0; c < sc->first_column[network->partition_count]; c++) {
        qs_word *column = b->columns + c * sc->stride;
        qs_bits_copy(column + sc->true_finals, column + sc->slot_words, sc->final_words);
    }
    b->counters = (qs_state_counters){.cost_to_beat = QS_NONE, .node = QS_NONE};
}

void qs_state_copy(qs_beam_state *to, const qs_beam_state *from)
{
    memcpy(to->columns, from->columns, from->bytes);
    to->counters = from->counters;
    to->steps->length = 0;
    to->sc->work += from->bytes / 32;
}

static inline qs_column_run run_of(const qs_beam_state *b, uint32_t p, size_t words)
{
    return (qs_column_run){qs_state_column(b, p, 0), b->sc->stride, words, b->sc->words, NULL};
}

void qs_state_part(const qs_beam_state *b, size_t row, uint32_t p, qs_word *part)
{
    qs_columns_read(run_of(b, p, 0), qs_capacity_of(b->sc, p), row, part);
}

void qs_state_anti(const qs_beam_state *b, uint32_t p, const qs_word *pauli, qs_word *rows,
                   size_t words)
{
    qs_columns_anticommuting(run_of(b, p, words), pauli, rows);
}

void qs_state_match(const qs_beam_state *b, uint32_t p, const qs_word *pauli, qs_word *anti,
                    qs_word *equal)
{
    qs_column_run run = run_of(b, p, b->sc->row_words);
    b->sc->kernels->match(&run, qs_capacity_of(b->sc, p), pauli, b->open, anti, equal);
}

/* Writes the image of a string that lies within `words` words from `first` on. */
static inline __attribute__((always_inline)) void
store_row(qs_beam_state *b, size_t row, const qs_word *restrict string, size_t first, size_t words)
{
    const qs_search_context *sc = b->sc;
    size_t stride = sc->stride, images = sc->row_words + first;
    qs_word *column = b->columns, keep = ~((qs_word)1 << row % 64);
    for (uint32_t p = 0; p < sc->network->partition_count; p++) {
        bool any = false;
        for (size_t left = 2 * (size_t)qs_capacity_of(sc, p); left--; column += stride) {
            bool bit = qs_bits_dot(column + images, string + first, words);
            column[row / 64] = (column[row / 64] & keep) | (qs_word)bit << row % 64;
            any |= bit;
        }
        qs_bit_set(qs_state_present(b, p), row, any);
    }
}

void qs_state_set_row(qs_beam_state *b, size_t row, const qs_word *string, uint32_t target)
{
    qs_search_context *sc = b->sc;
    b->targets[row] = target;
    size_t words = sc->final_words;
    /* Most axes of most circuits touch a few neighbouring qubits. */
    size_t first = qs_bits_next(string, words, 0) / 64;
    while (!string[words - 1]) words--;
    if (words - first == 1)
        store_row(b, row, string, first, 1);
    else
        store_row(b, row, string, first, words - first);
    open_row(b, row);
    sc->work += 2 * (size_t)sc->network->total_qubits * (words - first + 4);
}

static void multiply(qs_beam_state *b, const qs_word *rows, uint32_t p, const qs_word *pauli)
{
    qs_columns_multiply(run_of(b, p, b->sc->stride), pauli, rows);
}

/* Brings supports and costs up to date with p's columns. */
static void recount(qs_beam_state *b, uint32_t p)
{
    qs_search_context *sc = b->sc;
    size_t words = sc->row_words, bits = 2 * (size_t)qs_capacity_of(sc, p);
    qs_word *now = sc->scratch.touched, *present = qs_state_present(b, p);
    qs_column_run run = run_of(b, p, words);
    sc->kernels->unite(&run, bits, now);
    QS_EACH_ROW (row, w, words, (now[w] ^ present[w]) & b->open[w]) {
        qs_word *support = qs_state_support(b, row);
        b->costs[row] =
            qs_steiner_cost_toggled(&sc->trees, support, b->targets[row], b->costs[row], p);
        qs_bit_flip(support, sc->trees.place[p]);
        sc->work += 8;
    }
    qs_bits_copy(present, now, words);
    sc->work += 2 * bits * sc->stride;
}

void qs_state_recount_finals(qs_beam_state *b)
{
    qs_search_context *sc = b->sc;
    qs_steiner_costs *trees = &sc->trees;
    uint32_t first = sc->limits.slots;
    qs_bits_clear(qs_state_support(b, first), (sc->rows - first) * trees->words);
    for (uint32_t p = 0; p < sc->network->partition_count; p++) {
        qs_word *present = qs_state_present(b, p);
        for (size_t w = sc->slot_words; w < sc->row_words; w++) {
            qs_word any = 0;
            for (size_t bit = 2 * (size_t)qs_capacity_of(sc, p); bit--;)
                any |= qs_state_column(b, p, bit)[w];
            present[w] = any;
        }
        QS_EACH_ROW (row, w, sc->final_words, present[sc->slot_words + w])
            qs_bit_flip(qs_state_support(b, first + row), trees->place[p]);
    }
    for (uint32_t row = first; row < sc->rows; row++)
        b->costs[row] = qs_steiner_cost(trees, qs_state_support(b, row), b->targets[row]);
    sc->work += 16 * (size_t)(sc->rows - first);
}

void qs_state_gate(qs_beam_state *b, uint32_t p, const qs_word *on_p, uint32_t q,
                   const qs_word *on_q)
{
    qs_search_context *sc = b->sc;
    qs_state_anti(b, p, on_p, sc->scratch.anti_p, sc->stride);
    qs_state_anti(b, q, on_q, sc->scratch.anti_q, sc->stride);
    multiply(b, sc->scratch.anti_p, q, on_q);
    multiply(b, sc->scratch.anti_q, p, on_p);
    recount(b, p);
    recount(b, q);
}

void qs_state_move_qubit(qs_beam_state *b, uint32_t p, uint32_t from, uint32_t q, uint32_t to)
{
    qs_bits_swap(qs_state_column(b, p, 2 * (size_t)from), qs_state_column(b, q, 2 * (size_t)to),
                 2 * b->sc->stride);
    recount(b, q);
    recount(b, p);
}

void qs_state_cnot(qs_beam_state *b, uint32_t p, const qs_word *on_p, uint32_t q,
                   const qs_word *on_q)
{
    qs_state_gate(b, p, on_p, q, on_q);
    qs_plan_cnot(b->steps, p, on_p, q, on_q);
    b->counters.spent += qs_graph_weight(b->sc->network->graph, p, q);
}

void qs_state_turn(qs_beam_state *b, uint32_t p, const qs_word *axis)
{
    qs_search_context *sc = b->sc;
    qs_state_anti(b, p, axis, sc->scratch.anti_p, sc->stride);
    multiply(b, sc->scratch.anti_p, p, axis);
    for (uint32_t i = 0; i < b->counters.cat_count; i++)
        if (b->cats[i].source == p && qs_anticommute(qs_state_cat_pauli(b, i), axis, sc->words))
            qs_bits_xor(qs_state_cat_pauli(b, i), axis, sc->words);
    qs_plan_push(b->steps, (qs_step){QS_STEP_TURN, p, p, 0}, axis, NULL);
}

int64_t qs_state_penalty(const qs_beam_state *b)
{
    qs_search_context *sc = b->sc;
    int64_t sum = 0;
    QS_EACH_ROW (row, w, sc->row_words, b->open[w] & sc->live[w])
        sum += sc->weights[row] * qs_row_penalty(sc, b->costs[row]);
    sc->work += 2 * (size_t)sc->ranked_count;
    return sum;
}

uint64_t qs_state_hash(const qs_beam_state *b)
{
    const qs_search_context *sc = b->sc;
    uint64_t hash = 0;
    for (uint32_t p = 0; p < sc->network->partition_count; p++) {
        const qs_word *present = qs_state_present(b, p);
        for (size_t w = 0; w < sc->row_words; w++)
            hash = qs_mix(hash + 1 + (present[w] & b->open[w]));
    }
    return hash;
}
