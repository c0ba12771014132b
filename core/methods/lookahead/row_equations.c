#include "methods/lookahead/row_equations.h"

#include "algebra/equations.h"
#include "base/minmax.h"

enum { MOST_EQUATIONS = 40, ROWS_FOR_EACH_EQUATION = 3 };

struct qs_row_solver {
    qs_equations wide;
    qs_word *part;
    qs_word *narrow;   /* the equations, a word each */
    uint64_t *charges; /* by equation there: the work of listing the rows up to it */
};

qs_row_solver *qs_row_solver_new(const qs_search_context *sc)
{
    size_t cats = sc->network->total_qubits - sc->network->qubits;
    size_t longest = 2 + cats + (size_t)ROWS_FOR_EACH_EQUATION * MOST_EQUATIONS;
    qs_row_solver *solver = QS_NEW(sc->ctx, qs_row_solver, 1);
    *solver = (qs_row_solver){
        qs_equations_new(sc->ctx, sc->words, MOST_EQUATIONS), QS_NEW(sc->ctx, qs_word, sc->words),
        QS_NEW(sc->ctx, qs_word, qs_padded(longest)), QS_NEW(sc->ctx, uint64_t, longest)};
    return solver;
}

static bool is_spared(const qs_row_equations *e, uint32_t cat)
{
    return e->state->cats[cat].source == e->parts->p && e->state->cats[cat].value;
}

/* The work of listing that many rows, the last of which is at that place. */
static uint64_t listing_work(size_t rows, size_t place)
{
    return 7 * rows + place + 1;
}

/* The work of an equation is this much for each data qubit, and for each equation kept so far. */
enum { WORK_FOR_A_QUBIT = 4, WORK_FOR_A_KEPT = 3 };

/* One equation at a time, for a partition of any size. Returns the work. */
static uint64_t solve_wide(qs_row_solver *s, const qs_row_equations *e, size_t most,
                           qs_word *answer)
{
    const qs_beam_state *b = e->state;
    const qs_search_context *sc = b->sc;
    if (e->partner) qs_equations_add(&s->wide, e->partner, true);
    for (uint32_t i = 0; i < b->counters.cat_count; i++)
        if (is_spared(e, i)) qs_equations_add(&s->wide, qs_state_cat_pauli(b, i), false);
    uint64_t listing = 0, adding = 0;
    size_t rows = 0;
    QS_EACH_BIT (place, e->places, sc->row_words) {
        if (s->wide.count >= most || rows == ROWS_FOR_EACH_EQUATION * most) break;
        listing = listing_work(++rows, place);
        uint32_t row = sc->ranked[place];
        if (!e->toggles[row]) continue;
        qs_row_parts_read(e->parts, row, s->part);
        qs_equations_add(&s->wide, s->part, e->toggles[row] < 0);
        adding += WORK_FOR_A_QUBIT * b->data[e->parts->p] + WORK_FOR_A_KEPT * s->wide.count;
    }
    qs_equations_solve(&s->wide, answer);
    return listing + adding;
}

/* Adds the equations of the heaviest rows after the first `count`, and returns their total. The
 * entry of s->charges after the last is that of the whole list. */
static size_t list_rows(qs_row_solver *s, const qs_row_equations *e, size_t count, size_t most_rows)
{
    const qs_search_context *sc = e->state->sc;
    qs_row_parts parts = *e->parts;
    size_t rows = 0;
    uint64_t charge = 0;
    QS_EACH_ROW (place, w, qs_words(sc->ranked_count), e->places[w]) {
        if (rows == most_rows) break;
        uint32_t row = sc->ranked[place];
        int64_t toggle = e->toggles[row];
        s->narrow[count] = qs_row_parts_word(&parts, row, 0) | (toggle < 0 ? QS_ODD : 0);
        s->charges[count] = charge = listing_work(++rows, place);
        count += toggle != 0;
    }
    s->charges[count] = charge;
    return count;
}

/* The same answer and work, with all the equations eliminated side by side. */
static uint64_t solve_narrow(qs_row_solver *s, const qs_row_equations *e, size_t most,
                             qs_word *answer)
{
    const qs_beam_state *b = e->state;
    size_t given = 0;
    if (e->partner) s->narrow[given++] = *e->partner | QS_ODD;
    for (uint32_t i = 0; i < b->counters.cat_count; i++) {
        s->narrow[given] = *qs_state_cat_pauli(b, i);
        given += is_spared(e, i);
    }
    size_t count = list_rows(s, e, given, ROWS_FOR_EACH_EQUATION * most);
    uint32_t kept[MOST_EQUATIONS];
    size_t rank = b->sc->kernels->solve(s->narrow, count, most, kept, answer);
    size_t last = rank && rank == most ? kept[rank - 1] : count, used = QS_MIN(last + 1, count);
    if (last < given) return 0;
    uint64_t work = s->charges[last] + WORK_FOR_A_QUBIT * (used - given) * b->data[e->parts->p];
    for (size_t i = 0; i < rank; i++) work += WORK_FOR_A_KEPT * (used - QS_MAX(kept[i], given));
    return work;
}

void qs_solve_rows(qs_row_solver *solver, const qs_row_equations *e, qs_word *answer)
{
    qs_search_context *sc = e->state->sc;
    size_t most = QS_MIN(2 * e->state->data[e->parts->p], MOST_EQUATIONS);
    bool narrow = sc->words == 1 && qs_capacity_of(sc, e->parts->p) < 32;
    sc->work +=
        narrow ? solve_narrow(solver, e, most, answer) : solve_wide(solver, e, most, answer);
}
