#include "methods/lookahead/second_pauli.h"

#include "algebra/pauli.h"
#include "methods/lookahead/packing.h"
#include "methods/lookahead/row_equations.h"

enum { POOL = 256, BUCKETS = 128 };
#define FIBONACCI UINT64_C(0x9E3779B97F4A7C15) /* the multiplier of Fibonacci hashing */

/* What is known so far about one partition of the state in hand. */
typedef struct side {
    uint64_t stamp;
    qs_word *scored;  /* the rows whose toggles are set */
    int64_t *toggles; /* the change in the score if the row joins or leaves */
    qs_row_parts parts;
    bool has_parts;
} side;

struct qs_pauli_chooser {
    qs_search_context *sc;
    const qs_beam_state *state;
    uint64_t stamp;
    side *sides;
    qs_pauli_choice pool[POOL];
    size_t pooled;
    /* A chained hash table of the choices that are parts of rows. Links are indices plus one. */
    uint16_t buckets[BUCKETS], chains[POOL];
    uint32_t partitions[POOL];
    qs_word *exposed, *damped, *wanted, *rest; /* sets of rows */
    qs_pauli_choice solved;
    qs_word *queue; /* of the rows of `rest`, by their places in the ranking */
    qs_row_solver *solver;
    qs_word *partner;
    qs_word *support;
};

static void allocate_choice(const qs_search_context *sc, qs_pauli_choice *choice, qs_word *block)
{
    size_t words = qs_padded(sc->row_words);
    *choice = (qs_pauli_choice){block + 2 * words, block, block + words, 0};
}

qs_pauli_chooser *qs_chooser_new(qs_search_context *sc)
{
    qs_context *ctx = sc->ctx;
    size_t words = qs_padded(sc->row_words), size = qs_padded(sc->words) + 2 * words;
    qs_pauli_chooser *c = QS_NEW(ctx, qs_pauli_chooser, 1);
    c->sc = sc;
    c->sides = QS_NEW(ctx, side, sc->network->partition_count);
    qs_word *block = QS_NEW(ctx, qs_word, (POOL + 1) * size);
    for (size_t i = 0; i < POOL; i++) allocate_choice(sc, &c->pool[i], block + i * size);
    allocate_choice(sc, &c->solved, block + POOL * size);
    c->exposed = QS_NEW(ctx, qs_word, 4 * words);
    c->damped = c->exposed + words;
    c->wanted = c->damped + words;
    c->rest = c->wanted + words;
    c->queue = QS_NEW(ctx, qs_word, words);
    c->solver = qs_row_solver_new(sc);
    c->partner = QS_NEW(ctx, qs_word, sc->words);
    c->support = QS_NEW(ctx, qs_word, sc->trees.words);
    return c;
}

void qs_chooser_reset(qs_pauli_chooser *c, const qs_beam_state *b)
{
    c->state = b;
    c->stamp++;
    c->pooled = 0;
    memset(c->buckets, 0, sizeof c->buckets);
}

static void open_side(qs_pauli_chooser *c, uint32_t p)
{
    const qs_search_context *sc = c->sc;
    side *s = &c->sides[p];
    if (!s->scored) {
        s->scored = QS_NEW(sc->ctx, qs_word, sc->row_words);
        s->toggles = QS_NEW(sc->ctx, int64_t, sc->rows);
        s->parts = qs_row_parts_new(sc, p);
    }
    s->stamp = c->stamp;
    s->has_parts = false;
    qs_bits_clear(s->scored, sc->row_words);
}

static inline side *side_of(qs_pauli_chooser *c, uint32_t p)
{
    if (c->sides[p].stamp != c->stamp) open_side(c, p);
    return &c->sides[p];
}

static inline const qs_row_parts *parts_on(qs_pauli_chooser *c, uint32_t p)
{
    side *s = side_of(c, p);
    if (!s->has_parts) qs_row_parts_fill(&s->parts, c->state);
    s->has_parts = true;
    return &s->parts;
}

static inline const qs_word *read_part(qs_pauli_chooser *c, uint32_t p, size_t row, qs_word *part)
{
    qs_row_parts_read(parts_on(c, p), row, part);
    return part;
}

/* Sets the toggles of the rows of word w that the tables can answer for, and returns the others.
 * It calls nothing, so that all it needs stays in registers. */
static inline qs_word look_up_toggles(const qs_beam_state *b, uint32_t p, size_t w, qs_word rows,
                                      int64_t *restrict toggles)
{
    const qs_search_context *sc = b->sc;
    if (!sc->trees.table || !sc->network->graph->uniform) return rows;
    qs_word missed = 0;
    for (; rows; rows &= rows - 1) {
        size_t row = 64 * w + (size_t)__builtin_ctzll(rows);
        uint32_t entry =
            qs_tabled_cost(&sc->trees, b->supports[row] ^ (qs_word)1 << p, b->targets[row]);
        if (entry)
            toggles[row] =
                sc->weights[row] * (sc->penalties[entry - 1] - sc->penalties[b->costs[row]]);
        else
            missed |= rows & -rows;
    }
    return missed;
}

static inline int64_t change_to(const qs_beam_state *b, size_t row, uint32_t cost)
{
    const qs_search_context *sc = b->sc;
    return sc->weights[row] * (qs_row_penalty(sc, cost) - qs_row_penalty(sc, b->costs[row]));
}

/* Toggles for p, valid at least for these rows, which are open and touch another partition. */
static const int64_t *toggle_changes(qs_pauli_chooser *c, uint32_t p, const qs_word *rows)
{
    qs_search_context *sc = c->sc;
    const qs_beam_state *b = c->state;
    side *s = side_of(c, p);
    uint64_t count = 0;
    for (size_t w = 0; w < sc->row_words; w++) {
        qs_word fresh = rows[w] & ~s->scored[w];
        if (!fresh) continue;
        s->scored[w] |= fresh;
        count += qs_popcount(fresh);
        for (qs_word rest = look_up_toggles(b, p, w, fresh, s->toggles); rest; rest &= rest - 1) {
            size_t row = 64 * w + (size_t)__builtin_ctzll(rest);
            uint32_t cost = qs_steiner_cost_toggled(&sc->trees, qs_state_support(b, row),
                                                    b->targets[row], b->costs[row], p);
            s->toggles[row] = change_to(b, row, cost);
        }
    }
    sc->work += count * (sc->trees.table ? 8 : 40);
    return s->toggles;
}

static int64_t sum(const qs_pauli_chooser *c, const int64_t *toggles, const qs_word *x,
                   const qs_word *y)
{
    int64_t total = 0;
    uint64_t count = 0;
    QS_EACH_ROW (row, w, c->sc->row_words, x[w] & y[w]) total += toggles[row], count++;
    c->sc->work += 4 * c->sc->row_words + 2 * count;
    return total;
}

static void describe(qs_pauli_chooser *c, uint32_t p, qs_pauli_choice *choice)
{
    qs_search_context *sc = c->sc;
    qs_state_match(c->state, p, choice->pauli, choice->anti, choice->equal);
    choice->tried = 0;
    sc->work += 3 * (sc->row_words + 2) * qs_capacity_of(sc, p);
}

static qs_pauli_choice *choice_of_row(qs_pauli_chooser *c, uint32_t p, size_t row)
{
    size_t words = c->sc->words;
    qs_pauli_choice *choice = &c->pool[c->pooled];
    const qs_word *part = read_part(c, p, row, choice->pauli);
    uint16_t *bucket = &c->buckets[((*part * FIBONACCI >> 57) + p) % BUCKETS];
    for (size_t link = *bucket; link; link = c->chains[link - 1])
        if (c->partitions[link - 1] == p && qs_bits_equal(c->pool[link - 1].pauli, part, words))
            return &c->pool[link - 1];
    describe(c, p, choice);
    c->partitions[c->pooled] = p;
    c->chains[c->pooled] = *bucket;
    *bucket = (uint16_t)++c->pooled;
    return choice;
}

/* Leaves room for a choice, and for those that a few queries about it will try. */
static void make_room(qs_pauli_chooser *c)
{
    if (c->pooled + 4 * (size_t)c->sc->limits.choices + 1 > POOL) qs_chooser_reset(c, c->state);
}

qs_pauli_choice *qs_choice_of_row(qs_pauli_chooser *c, uint32_t p, size_t row)
{
    make_room(c);
    return choice_of_row(c, p, row);
}

qs_pauli_choice *qs_choice_of_pauli(qs_pauli_chooser *c, uint32_t p, const qs_word *pauli)
{
    make_room(c);
    qs_pauli_choice *choice = &c->pool[c->pooled++];
    qs_bits_copy(choice->pauli, pauli, c->sc->words);
    describe(c, p, choice);
    return choice;
}

static void queue_rest(qs_pauli_chooser *c)
{
    const qs_search_context *sc = c->sc;
    sc->kernels->permute(c->rest, sc->row_words, sc->places, sc->ranked, sc->ranked_count,
                         c->queue);
}

/* The heaviest row that is still in c->rest, from *position on in the ranking; or QS_NONE. */
static inline uint32_t take_heaviest(qs_pauli_chooser *c, uint32_t *position)
{
    qs_search_context *sc = c->sc;
    if (!*position) queue_rest(c);
    for (uint32_t at = *position; (at = qs_bits_next(c->queue, sc->row_words, at)) != QS_NONE;
         at++) {
        if (!qs_bit(c->rest, sc->ranked[at])) continue;
        sc->work += 8 + at - *position;
        *position = at + 1;
        return sc->ranked[at];
    }
    *position = sc->rows;
    return QS_NONE;
}

/* The part on p of the heaviest row of c->rest. Every row with that part leaves the set. */
static qs_pauli_choice *next_choice(qs_pauli_chooser *c, uint32_t p, uint32_t *position)
{
    uint32_t row = take_heaviest(c, position);
    if (row == QS_NONE) return NULL;
    qs_pauli_choice *choice = choice_of_row(c, p, row);
    for (size_t w = 0; w < c->sc->row_words; w++) c->rest[w] &= ~choice->equal[w];
    return choice;
}

qs_pauli_choice *qs_choice_to_fill(qs_pauli_chooser *c, uint32_t p, uint32_t q, uint32_t index)
{
    const qs_beam_state *b = c->state;
    qs_search_context *sc = c->sc;
    make_room(c);
    for (size_t w = 0; w < sc->row_words; w++)
        c->rest[w] =
            qs_state_present(b, p)[w] & qs_state_present(b, q)[w] & b->open[w] & sc->live[w];
    qs_pauli_choice *choice = NULL;
    for (uint32_t i = 0, position = 0; i <= index; i++) choice = next_choice(c, p, &position);
    if (choice || index) return choice;
    /* Any Pauli on the data will do, and only data has a column that is not empty. */
    size_t bit = 0;
    while (!qs_bits_any(qs_state_column(b, p, bit), sc->stride)) bit++;
    qs_bits_clear(c->solved.pauli, sc->words);
    qs_bit_flip(c->solved.pauli, bit);
    return qs_choice_of_pauli(c, p, c->solved.pauli);
}

/* Finds a Pauli on p that anticommutes with `partner` unless that is NULL, spares useful cat
 * states, and suits as many rows of c->rest as it can, heaviest first. */
static const qs_pauli_choice *solve(qs_pauli_chooser *c, uint32_t p, const qs_word *partner,
                                    const int64_t *toggles)
{
    const qs_search_context *sc = c->sc;
    queue_rest(c);
    qs_row_equations equations = {c->state, parts_on(c, p), partner, c->queue, toggles};
    qs_solve_rows(c->solver, &equations, c->solved.pauli);
    if (!qs_bits_any(c->solved.pauli, sc->words)) return NULL;
    describe(c, p, &c->solved);
    return &c->solved;
}

/* Takes the rows that a cat state of A packs out of c->exposed; c->damped gets those that still
 * count a little. */
static void discount_packed(qs_pauli_chooser *c, const qs_move_query *query)
{
    qs_bits_clear(c->damped, c->sc->row_words);
    for (size_t w = 0; query->done && w < c->sc->row_words; w++) {
        c->damped[w] = c->exposed[w] & query->helped[w];
        c->exposed[w] &= ~(query->done[w] | query->helped[w]);
    }
}

typedef struct best_choice {
    int64_t best;
    qs_word *answer;
    const int64_t *at_p, *at_q;
} best_choice;

static void keep_if_better(const qs_pauli_chooser *c, best_choice *t, const qs_pauli_choice *choice,
                           int64_t change)
{
    if (change >= t->best) return;
    t->best = change;
    qs_bits_copy(t->answer, choice->pauli, c->sc->words);
}

static void try_gate(qs_pauli_chooser *c, const qs_move_query *query, const qs_pauli_choice *b,
                     best_choice *t)
{
    if (!b || (query->row != QS_NONE && !qs_bit(b->anti, query->row))) return;
    int64_t change = sum(c, t->at_p, c->exposed, b->anti) + sum(c, t->at_q, c->wanted, b->equal) +
                     qs_cats_value_lost(c->state, query->q, b->pauli, NULL);
    if (query->done) change += sum(c, t->at_p, c->damped, b->anti) / QS_PARTIAL_DISCOUNT;
    keep_if_better(c, t, b, change);
}

int64_t qs_choose_gate(qs_pauli_chooser *c, const qs_move_query *query, qs_word *answer)
{
    const qs_beam_state *b = c->state;
    const qs_search_context *sc = c->sc;
    const qs_pauli_choice *a = query->a;
    uint32_t p = query->p, q = query->q;
    size_t words = sc->row_words;
    const qs_word *on_p = qs_state_present(b, p), *on_q = qs_state_present(b, q);
    for (size_t w = 0; w < words; w++) {
        qs_word counted = b->open[w] & sc->live[w];
        c->exposed[w] = (a->equal[w] | ~on_p[w]) & on_q[w] & counted;
        c->wanted[w] = a->anti[w] & counted;
        c->rest[w] = ~on_q[w];
    }
    best_choice t = {QS_NO_CHOICE, answer, toggle_changes(c, p, c->exposed),
                     toggle_changes(c, q, c->wanted)};
    int64_t spread = sum(c, t.at_q, c->wanted, c->rest);
    discount_packed(c, query);

    for (size_t w = 0; w < words; w++) c->rest[w] = c->exposed[w] | c->damped[w];
    const qs_word *partner = query->row == QS_NONE ? NULL : read_part(c, q, query->row, c->partner);
    try_gate(c, query, solve(c, q, partner, t.at_p), &t);
    for (size_t w = 0; w < words; w++) c->rest[w] = c->wanted[w] & on_q[w];
    for (uint32_t i = 0, position = 0; i < sc->limits.choices; i++)
        try_gate(c, query, next_choice(c, q, &position), &t);
    return t.best == QS_NO_CHOICE ? QS_NO_CHOICE : t.best + spread;
}

static inline uint32_t moved_cost(qs_pauli_chooser *c, size_t row, uint32_t p, uint32_t q)
{
    const qs_beam_state *b = c->state;
    qs_steiner_costs *trees = &c->sc->trees;
    if (trees->table) {
        qs_word support = (b->supports[row] & ~((qs_word)1 << p)) | (qs_word)1 << q;
        uint32_t entry = qs_tabled_cost(trees, support, b->targets[row]);
        if (entry) return entry - 1;
    }
    qs_bits_copy(c->support, qs_state_support(b, row), trees->words);
    qs_bit_set(c->support, trees->place[p], false);
    qs_bit_set(c->support, trees->place[q], true);
    return qs_steiner_cost_afresh(trees, c->support, b->targets[row]);
}

/* The change for the rows of a set when all that they have on p goes to q. */
static int64_t sum_moved(qs_pauli_chooser *c, const qs_move_query *query, const qs_word *x,
                         const qs_word *y)
{
    const qs_beam_state *b = c->state;
    qs_search_context *sc = c->sc;
    int64_t total = 0;
    QS_EACH_ROW (row, w, sc->row_words, x[w] & y[w]) {
        total += change_to(b, row, moved_cost(c, row, query->p, query->q));
        sc->work += sc->trees.table ? 16 : 60;
    }
    return total;
}

static void try_teleport(qs_pauli_chooser *c, const qs_move_query *query, const qs_pauli_choice *d,
                         best_choice *t)
{
    if (!d) return;
    qs_search_context *sc = c->sc;
    const qs_pauli_choice *a = query->a;
    qs_word *product = sc->scratch.product, *whole = sc->scratch.whole, *split = sc->scratch.split;
    qs_bits_copy(product, a->pauli, sc->words);
    qs_bits_xor(product, d->pauli, sc->words);
    qs_state_match(c->state, query->p, product, split, whole);
    for (size_t w = 0; w < sc->row_words; w++) {
        whole[w] |= d->equal[w];
        split[w] = (a->anti[w] | d->anti[w]) & ~whole[w] & ~a->equal[w];
    }
    sc->work += 2 * sc->row_words * qs_capacity_of(sc, query->p);
    keep_if_better(c, t, d,
                   sum_moved(c, query, c->exposed, whole) + sum(c, t->at_q, c->wanted, split) +
                       qs_cats_value_lost(c->state, query->p, d->pauli, a->pauli));
}

int64_t qs_choose_teleport(qs_pauli_chooser *c, const qs_move_query *query, qs_word *answer)
{
    const qs_beam_state *b = c->state;
    const qs_search_context *sc = c->sc;
    const qs_pauli_choice *a = query->a;
    size_t words = sc->row_words;
    const qs_word *on_p = qs_state_present(b, query->p);
    const qs_word *on_q = qs_state_present(b, query->q);
    for (size_t w = 0; w < words; w++) {
        c->exposed[w] = on_p[w] & b->open[w] & sc->live[w];
        c->wanted[w] = c->exposed[w] & ~on_q[w];
    }
    best_choice t = {QS_NO_CHOICE, answer, NULL, toggle_changes(c, query->q, c->wanted)};
    discount_packed(c, query);
    int64_t carried = sum_moved(c, query, c->exposed, a->equal) +
                      sum_moved(c, query, c->damped, a->equal) / QS_PARTIAL_DISCOUNT;

    for (size_t w = 0; w < words; w++) c->rest[w] = c->wanted[w] & ~a->anti[w] & ~a->equal[w];
    try_teleport(c, query, solve(c, query->p, a->pauli, t.at_q), &t);
    for (size_t w = 0; w < words; w++) c->rest[w] = c->exposed[w] & a->anti[w];
    for (uint32_t i = 0, position = 0; i < sc->limits.choices; i++)
        try_teleport(c, query, next_choice(c, query->p, &position), &t);
    return t.best + carried;
}
