#include "emit/gate_beam.h"

#include "base/minmax.h"

/* Children this far behind the best are dropped, even if the beam has room. */
#define MOST_BEHIND (3 * QS_GATE_SCORE)
/* A gate that brings the goal no nearer must gain this much. */
#define LEAST_GAIN (QS_GATE_SCORE / 64)
/* A row's penalty has half its first slope at about half this cost. */
#define PENALTY_KNEE 24

/* A Pauli's letters on two qubits are a pattern of four bits, the first qubit's below. Its support
 * there is two bits. Every move changes the support of eight patterns. */
enum { PATTERNS = 16, CHANGED_PATTERNS = 8, ON_A = 1, ON_B = 2, ON_BOTH = 3 };
enum { MOST_PAIRS = 24 };

typedef struct child {
    qs_gate_state *parent;
    int64_t score;
    int32_t price;
    uint8_t goal, move, a, b; /* QS_NO_MOVE for a state that has met its goal */
} child;

typedef struct history_entry {
    qs_script_line line;
    uint32_t previous;
} history_entry;

typedef struct qs_beam_work {
    uint8_t images[QS_PAIR_MOVES][PATTERNS];
    uint8_t changes[QS_PAIR_MOVES][CHANGED_PATTERNS]; /* 4 * pattern + its new support */
    int32_t penalties[QS_MOST_GATHER_COST + 1];       /* by cost */
    uint32_t width;                                   /* of this level */
    size_t state_bytes;
    qs_gate_state **spare, **next;
    uint32_t spare_count;
    uint64_t *hashes;
    qs_row_scan *scan;
    qs_word *weighed; /* the rows that count in this level's score */
    qs_word *nearby;  /* those of them that the pairs in hand may change */
    child *children;
    size_t child_count, child_capacity;
    qs_heap ranking;
    history_entry *history;
    size_t history_count, history_capacity;
} beam_work;

static unsigned support_of_pattern(unsigned pattern)
{
    return (pattern & 3 ? ON_A : 0) | (pattern >> 2 ? ON_B : 0);
}

static unsigned pattern_after(unsigned pattern, unsigned move)
{
    unsigned a = qs_move_letter(move, false), b = qs_move_letter(move, true);
    bool meets_a = pattern & 3 && (pattern & 3) != a, meets_b = pattern >> 2 && pattern >> 2 != b;
    return pattern ^ (meets_b ? a : 0) ^ (meets_a ? b << 2 : 0);
}

static void tabulate(beam_work *w)
{
    for (unsigned move = 0; move < QS_PAIR_MOVES; move++) {
        for (unsigned pattern = 0, changed = 0; pattern < PATTERNS; pattern++) {
            unsigned image = pattern_after(pattern, move);
            w->images[move][pattern] = (uint8_t)image;
            if (support_of_pattern(image) != support_of_pattern(pattern))
                w->changes[move][changed++] = (uint8_t)(4 * pattern + support_of_pattern(image));
        }
    }
    /* A row that is far off will change much before its turn, so each further gate counts less. */
    for (int32_t cost = 0; cost <= QS_MOST_GATHER_COST; cost++)
        w->penalties[cost] =
            QS_GATE_SCORE / QS_FULL_ROW_WEIGHT * cost * PENALTY_KNEE / (cost + PENALTY_KNEE);
}

qs_gate_beam *qs_gate_beam_new(qs_context *ctx, qs_beam_setup setup)
{
    beam_work *w = QS_NEW(ctx, beam_work, 1);
    tabulate(w);
    size_t bytes = sizeof(qs_gate_state) + setup.rows * sizeof(qs_mask_pauli) + setup.scored;
    w->state_bytes = qs_words(8 * bytes) * sizeof(qs_word);
    w->spare = QS_NEW(ctx, qs_gate_state *, 2 * (size_t)setup.budget->widest);
    char *memory = qs_alloc(ctx, 2 * (size_t)setup.budget->widest, w->state_bytes);
    for (; w->spare_count < 2 * setup.budget->widest; memory += w->state_bytes)
        w->spare[w->spare_count++] = (qs_gate_state *)(void *)memory;
    w->next = QS_NEW(ctx, qs_gate_state *, setup.budget->widest);
    w->hashes = QS_NEW(ctx, uint64_t, setup.budget->widest);
    w->scan = qs_fastest_row_scan();
    w->weighed = QS_NEW(ctx, qs_word, qs_words(setup.scored));
    w->nearby = QS_NEW(ctx, qs_word, qs_words(setup.scored));
    w->ranking.ctx = ctx;
    qs_gate_beam *beam = QS_NEW(ctx, qs_gate_beam, 1);
    *beam = (qs_gate_beam){ctx,
                           setup,
                           QS_NEW(ctx, qs_gate_state *, setup.budget->widest),
                           1,
                           QS_NEW(ctx, qs_word, setup.scored),
                           QS_NEW(ctx, int32_t, setup.scored),
                           w};
    beam->states[0] = w->spare[--w->spare_count];
    beam->states[0]->history = QS_NONE;
    return beam;
}

qs_mask_pauli qs_mask_pauli_of(const qs_word *pauli, uint32_t qubits)
{
    qs_mask_pauli masks = {0, 0};
    QS_EACH_BIT (bit, pauli, qs_pauli_words(qubits))
        *(bit % 2 ? &masks.z : &masks.x) |= qs_qubit_mask(bit / 2);
    return masks;
}

static inline unsigned pattern_on(qs_mask_pauli pauli, unsigned a, unsigned b)
{
    return (unsigned)((pauli.x >> a & 1) | (pauli.z >> a & 1) << 1 | (pauli.x >> b & 1) << 2 |
                      (pauli.z >> b & 1) << 3);
}

/* One word of the set of the first `count` rows that act on any of the qubits. */
static inline qs_word rows_on(const beam_work *w, const qs_gate_state *state, size_t word,
                              uint32_t count, qs_word qubits)
{
    uint32_t first = (uint32_t)word * QS_ROWS_IN_A_SCAN;
    return w->scan(state->rows + first, QS_MIN(count - first, QS_ROWS_IN_A_SCAN), qubits);
}

static unsigned goal_cost(const qs_gate_beam *beam, const qs_gate_state *state, const qs_goal *goal,
                          unsigned which)
{
    if (goal->rows[which] == QS_NONE) return 0;
    return qs_gather_cost(beam->setup.costs, qs_mask_support(state->rows[goal->rows[which]]),
                          goal->pivots);
}

/* One state and one of its goals, while its children are listed. */
typedef struct expansion {
    qs_gate_beam *beam;
    qs_gate_state *state;
    uint8_t goal;
    int64_t score;
    int costs[2]; /* of the goal's rows */
} expansion;

static void add_child(qs_gate_beam *beam, child c)
{
    beam_work *w = beam->work;
    QS_RESERVE(beam->ctx, w->children, w->child_capacity, w->child_count + 1);
    w->children[w->child_count++] = c;
}

/* The change in the cost of one of the goal's rows, by its new support on the pair. Returns the
 * row's pattern there. */
static unsigned goal_changes(const expansion *x, unsigned which, unsigned a, unsigned b,
                             int changes[4])
{
    const qs_goal *goal = &x->state->goals[x->goal];
    memset(changes, 0, 4 * sizeof *changes);
    if (goal->rows[which] == QS_NONE) return 0;
    qs_mask_pauli row = x->state->rows[goal->rows[which]];
    qs_gather_costs *costs = x->beam->setup.costs;
    qs_word support = qs_mask_support(row), both = qs_qubit_mask(a) | qs_qubit_mask(b);
    if ((support & both) == both) {
        changes[ON_A] = (int)qs_gather_cost(costs, support ^ qs_qubit_mask(b), goal->pivots);
        changes[ON_B] = (int)qs_gather_cost(costs, support ^ qs_qubit_mask(a), goal->pivots);
        changes[ON_A] -= x->costs[which];
        changes[ON_B] -= x->costs[which];
    } else if (support & both) {
        changes[ON_BOTH] = (int)qs_gather_cost(costs, support | both, goal->pivots);
        changes[ON_BOTH] -= x->costs[which];
    }
    return pattern_on(row, a, b);
}

/* Adds the change in a row's score, by 4 * pattern + new support. The row acts on the pair. */
static inline void add_row_changes(const expansion *x, size_t r, unsigned a, unsigned b,
                                   int32_t *changes)
{
    const qs_gate_beam *beam = x->beam;
    const int32_t *penalties = beam->work->penalties;
    qs_gather_costs *costs = beam->setup.costs;
    qs_word on_a = qs_qubit_mask(a), on_b = qs_qubit_mask(b), both = on_a | on_b;
    qs_word support = qs_mask_support(x->state->rows[r]), pivots = beam->pivots[r];
    int32_t *change = changes + 4 * (size_t)pattern_on(x->state->rows[r], a, b);
    int32_t weight = beam->weights[r], now = penalties[qs_row_costs(beam, x->state)[r]];
    if ((support & both) == both) {
        change[ON_A] += weight * (penalties[qs_gather_cost(costs, support ^ on_b, pivots)] - now);
        change[ON_B] += weight * (penalties[qs_gather_cost(costs, support ^ on_a, pivots)] - now);
    } else {
        change[ON_BOTH] +=
            weight * (penalties[qs_gather_cost(costs, support | both, pivots)] - now);
    }
}

static void row_changes(const expansion *x, unsigned a, unsigned b, int32_t *changes)
{
    const beam_work *w = x->beam->work;
    uint32_t scored = x->beam->setup.scored;
    qs_word both = qs_qubit_mask(a) | qs_qubit_mask(b);
    for (size_t k = 0; k < qs_words(scored); k++) {
        qs_word rows = w->nearby[k] ? w->nearby[k] & rows_on(w, x->state, k, scored, both) : 0;
        for (; rows; rows &= rows - 1)
            add_row_changes(x, 64 * k + (size_t)__builtin_ctzll(rows), a, b, changes);
    }
}

static uint16_t finish_time(const qs_gate_state *state, unsigned a, unsigned b)
{
    uint16_t ago_a = state->depth - state->times[a], ago_b = state->depth - state->times[b];
    return (uint16_t)(state->depth - QS_MIN(ago_a, ago_b) + 1);
}

/* What any gate on the pair costs. Nearly the deepest counts too, or nothing would be balanced. */
static int32_t gate_price(const qs_gate_beam *beam, const qs_gate_state *state, unsigned a,
                          unsigned b)
{
    uint16_t slack = (uint16_t)(state->depth + 1 - finish_time(state, a, b));
    return QS_GATE_SCORE + (int32_t)(beam->setup.layer_score / (1 + (uint32_t)slack));
}

/* Lists the children with a gate on this pair. Unless `anyway`, it does so only if one of them is
 * nearer to the goal, and says whether. */
static bool try_pair(const expansion *x, unsigned a, unsigned b, bool anyway)
{
    const beam_work *w = x->beam->work;
    int goal[2][4];
    unsigned patterns[] = {goal_changes(x, 0, a, b, goal[0]), goal_changes(x, 1, a, b, goal[1])};
    const int *leading = goal[!x->costs[0]];
    if (!anyway && leading[ON_A] >= 0 && leading[ON_B] >= 0 && leading[ON_BOTH] >= 0) return false;
    int32_t changes[4 * PATTERNS] = {0}, price = gate_price(x->beam, x->state, a, b);
    row_changes(x, a, b, changes);
#pragma GCC unroll 9
    for (unsigned move = 0; move < QS_PAIR_MOVES; move++) {
        bool is_cnot = (qs_move_letter(move, false) ^ qs_move_letter(move, true)) == (QS_X ^ QS_Z);
        if (x->beam->setup.only_cnots && !is_cnot) continue;
        int first = goal[0][support_of_pattern(w->images[move][patterns[0]])];
        int second = goal[1][support_of_pattern(w->images[move][patterns[1]])];
        int progress = first || x->costs[0] ? first : second;
        if (progress > 0) continue;
        int64_t change = price + (int64_t)QS_GATE_SCORE * (first + second);
#pragma GCC unroll 8
        for (unsigned i = 0; i < CHANGED_PATTERNS; i++) change += changes[w->changes[move][i]];
        if (progress < 0 || change < -LEAST_GAIN)
            add_child(x->beam, (child){x->state, x->score + change, price, x->goal, (uint8_t)move,
                                       (uint8_t)a, (uint8_t)b});
    }
    return true;
}

/* Returns how many there are. */
static size_t find_nearby_rows(const expansion *x, qs_word qubits)
{
    beam_work *w = x->beam->work;
    const uint32_t *own = x->state->goals[x->goal].rows, scored = x->beam->setup.scored;
    for (size_t k = 0; k < qs_words(scored); k++)
        w->nearby[k] = w->weighed[k] & rows_on(w, x->state, k, scored, qubits);
    for (unsigned which = 0; which < 2 && own[which] != QS_NONE; which++)
        qs_bit_set(w->nearby, own[which], false);
    return qs_bits_count(w->nearby, qs_words(scored));
}

/* Tries the pairs that bring the goal nearer, and those of the latest gates, which a third gate may
 * make a SWAP or undo. */
static void expand(const expansion *x)
{
    const qs_beam_setup *setup = &x->beam->setup;
    const qs_word *neighbours = setup->costs->neighbours;
    unsigned leading = !x->costs[0], pairs = 0;
    qs_word support = qs_mask_support(x->state->rows[x->state->goals[x->goal].rows[leading]]);
    bool has_gaps = x->costs[leading] >= (int)qs_popcount(support);
    qs_word others = (has_gaps ? ~(qs_word)0 : support) & setup->usable, touched = support;
    support &= setup->usable;
    for (unsigned i = 0; i < 2; i++)
        touched |= qs_qubit_mask(x->state->recent[i][0]) | qs_qubit_mask(x->state->recent[i][1]);
    if (has_gaps)
        QS_EACH_QUBIT (a, support) touched |= neighbours[a];
    uint64_t nearby = find_nearby_rows(x, touched);
    QS_EACH_QUBIT (a, support) {
        others ^= qs_qubit_mask(a);
        if (pairs >= MOST_PAIRS) break;
        QS_EACH_QUBIT (b, neighbours[a] & others)
            pairs += try_pair(x, (unsigned)a, (unsigned)b, false);
    }
    for (unsigned i = 0; i < 2; i++) {
        const uint8_t *pair = x->state->recent[i];
        qs_word both = qs_qubit_mask(pair[0]) | qs_qubit_mask(pair[1]);
        if (pair[0] != pair[1] && (both & setup->usable) == both && (both & support) != both)
            try_pair(x, pair[0], pair[1], true);
    }
    setup->costs->work += setup->scored + (pairs + 2) * (40 + nearby);
}

static int64_t row_score(const qs_gate_beam *beam, qs_gate_state *state, uint32_t row)
{
    return (int64_t)beam->weights[row] * beam->work->penalties[qs_row_costs(beam, state)[row]];
}

/* Lists a state's children. At the start of a level its score does not yet allow for a goal. */
static void list_children(qs_gate_beam *beam, qs_gate_state *state, bool starting)
{
    for (uint32_t g = 0; g < state->goal_count; g++) {
        const qs_goal *goal = &state->goals[g];
        expansion x = {beam, state, (uint8_t)g, state->score, {0, 0}};
        for (unsigned which = 0; which < 2 && goal->rows[which] != QS_NONE; which++) {
            x.costs[which] = (int)goal_cost(beam, state, goal, which);
            if (starting)
                x.score += (int64_t)QS_GATE_SCORE * x.costs[which] -
                           row_score(beam, state, goal->rows[which]);
        }
        if (x.costs[0] || x.costs[1]) {
            expand(&x);
            continue;
        }
        add_child(beam, (child){state, x.score, 0, g, QS_NO_MOVE, 0, 0});
        return;
    }
}

static void record(qs_gate_beam *beam, qs_gate_state *state, qs_script_line line)
{
    beam_work *w = beam->work;
    QS_RESERVE(beam->ctx, w->history, w->history_capacity, w->history_count + 1);
    w->history[w->history_count] = (history_entry){line, state->history};
    state->history = (uint32_t)w->history_count++;
}

static inline void move_row(qs_gate_beam *beam, qs_gate_state *state, uint32_t r, const child *c)
{
    qs_mask_pauli row = state->rows[r];
    qs_word support = qs_mask_support(row);
    unsigned pattern = pattern_on(row, c->a, c->b);
    qs_word flips = pattern ^ beam->work->images[c->move][pattern];
    row.x ^= (flips & 1) << c->a | (flips >> 2 & 1) << c->b;
    row.z ^= (flips >> 1 & 1) << c->a | (flips >> 3) << c->b;
    state->rows[r] = row;
    if (r < beam->setup.scored && qs_mask_support(row) != support)
        qs_gate_beam_set_row(beam, state, r, row);
}

static void apply_move(qs_gate_beam *beam, qs_gate_state *state, const child *c)
{
    unsigned a = c->a, b = c->b;
    qs_word both = qs_qubit_mask(a) | qs_qubit_mask(b);
    for (uint32_t k = 0; k < qs_words(beam->setup.rows); k++) {
        qs_word rows = rows_on(beam->work, state, k, beam->setup.rows, both);
        for (; rows; rows &= rows - 1)
            move_row(beam, state, 64 * k + (uint32_t)__builtin_ctzll(rows), c);
    }
    uint16_t time = finish_time(state, a, b);
    if (time == (uint16_t)(state->depth + 1)) state->depth = time;
    state->times[a] = state->times[b] = time;
    if ((qs_qubit_mask(state->recent[0][0]) | qs_qubit_mask(state->recent[0][1])) != both)
        memcpy(state->recent[1], state->recent[0], 2);
    state->recent[0][0] = c->a;
    state->recent[0][1] = c->b;
    state->spent += c->price;
}

/* Of supports only, so that states which differ by one-qubit gates count as one. */
static uint64_t hash_of(const qs_gate_beam *beam, const qs_gate_state *state)
{
    uint64_t hash = state->goals[0].rows[0];
    for (uint32_t r = 0; r < beam->setup.scored; r++) {
        qs_word support = qs_mask_support(state->rows[r]);
        hash += (support ^ support >> 29) * ((2 * r + 1) * 0x9E3779B97F4A7C15U >> 7 | 1) ^ r;
    }
    return hash;
}

/* Makes the child the next state, unless it repeats one. Returns how many there then are. */
static uint32_t take(qs_gate_beam *beam, const child *c, uint32_t taken)
{
    beam_work *w = beam->work;
    qs_gate_state *state = w->spare[w->spare_count - 1];
    memcpy(state, c->parent, w->state_bytes);
    state->goals[0] = state->goals[c->goal];
    state->goal_count = 1;
    state->score = c->score;
    if (c->move != QS_NO_MOVE) apply_move(beam, state, c);
    w->hashes[taken] = w->width > 1 ? hash_of(beam, state) : 0;
    for (uint32_t i = 0; i < taken; i++)
        if (w->hashes[i] == w->hashes[taken]) return taken;
    if (c->move != QS_NO_MOVE) record(beam, state, (qs_script_line){c->move, c->a, c->b, 0});
    w->next[taken] = state;
    w->spare_count--;
    return taken + 1;
}

/* Replaces the states by their best children, and says whether any of those made a move. */
static bool select_children(qs_gate_beam *beam)
{
    beam_work *w = beam->work;
    int64_t best = INT64_MAX;
    for (size_t i = 0; i < w->child_count; i++) best = QS_MIN(w->children[i].score, best);
    w->ranking.size = 0;
    for (uint32_t i = 0; i < w->child_count; i++)
        if (w->children[i].score - best <= (int64_t)MOST_BEHIND)
            qs_heap_push(&w->ranking, (uint32_t)(w->children[i].score - best), i);
    uint32_t taken = 0, behind;
    bool moved = false;
    while (taken < w->width && w->ranking.size) {
        const child *c = &w->children[qs_heap_pop(&w->ranking, &behind)];
        uint32_t before = taken;
        taken = take(beam, c, taken);
        moved |= taken > before && c->move != QS_NO_MOVE;
    }
    for (uint32_t i = 0; i < beam->count; i++) w->spare[w->spare_count++] = beam->states[i];
    memcpy(beam->states, w->next, taken * sizeof(qs_gate_state *));
    beam->count = taken;
    return moved;
}

static void close_goal(qs_gate_beam *beam, qs_gate_state *state)
{
    const qs_goal *goal = state->goals;
    qs_word support = qs_mask_support(state->rows[goal->rows[0]]);
    uint8_t pivot = (uint8_t)__builtin_ctzll(support ? support : goal->pivots);
    record(beam, state, (qs_script_line){QS_NO_MOVE, pivot, 0, goal->task});
    for (unsigned which = 0; which < 2 && goal->rows[which] != QS_NONE; which++)
        qs_gate_beam_set_row(beam, state, goal->rows[which], (qs_mask_pauli){0, 0});
}

/* As wide as the work that is left allows, at the rate so far. */
static uint32_t affordable_width(const qs_beam_budget *budget)
{
    if (budget->spent >= budget->work) return 1;
    uint64_t each = budget->spent / (budget->state_levels + 1) + 1;
    return (uint32_t)qs_clamp((budget->work - budget->spent) / each / budget->levels_left, 1,
                              budget->widest);
}

bool qs_gate_beam_advance(qs_gate_beam *beam)
{
    beam_work *w = beam->work;
    qs_beam_budget *budget = beam->setup.budget;
    qs_gather_costs *costs = beam->setup.costs;
    if (budget->spent > budget->most_work) return false;
    w->width = affordable_width(budget);
    for (uint32_t r = 0; r < beam->setup.scored; r++)
        qs_bit_set(w->weighed, r, beam->weights[r] != 0);
    for (uint32_t i = 0; i < beam->count; i++) {
        qs_gate_state *state = beam->states[i];
        state->score = state->spent;
        for (uint32_t r = 0; r < beam->setup.scored; r++) state->score += row_score(beam, state, r);
    }
    for (bool starting = true, moved = true; moved; starting = false) {
        w->child_count = 0;
        for (uint32_t i = 0; i < beam->count; i++) list_children(beam, beam->states[i], starting);
        if (!w->child_count) return false;
        moved = select_children(beam);
        costs->work += beam->count * (uint64_t)beam->setup.rows * (moved ? 2 : 1);
        qs_poll(beam->ctx, 4 * costs->work);
        budget->spent += costs->work;
        costs->work = 0;
    }
    budget->levels_left -= budget->levels_left > 1;
    budget->state_levels += beam->count;
    for (uint32_t i = 0; i < beam->count; i++) close_goal(beam, beam->states[i]);
    return true;
}

void qs_gate_beam_write(qs_context *ctx, const qs_gate_beam *beam, qs_script *script)
{
    const history_entry *history = beam->work->history;
    size_t start = script->length;
    for (uint32_t i = beam->states[0]->history; i != QS_NONE; i = history[i].previous)
        qs_script_push(ctx, script, history[i].line);
    for (size_t end = script->length; start + 1 < end; start++) {
        qs_script_line kept = script->lines[start];
        script->lines[start] = script->lines[--end];
        script->lines[end] = kept;
    }
}
