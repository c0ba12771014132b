#include "tests/unit/support/replay.h"

/* The rows are the stabilizers, the Clifford's rows and then the axes, over all qubits. */
typedef struct replay {
    qs_job *job;
    const qs_form *form;
    const qs_network *network;
    qs_gf2 *rows;
    size_t stabilizers, first_axis;
    qs_word *a, *b;
    bool *done;
} replay;

static void widen(const replay *r, uint32_t p, const qs_word *local, qs_word *out)
{
    qs_bits_clear(out, r->rows->words);
    if (p == QS_NONE) return;
    const qs_partition *part = &r->network->partitions[p];
    QS_EACH_BIT (bit, local, r->network->words) {
        QS_ASSERT(r->job, bit / 2 < part->size + part->link_qubits);
        qs_bit_flip(out, 2 * (size_t)qs_network_qubit(r->network, p, bit / 2) + bit % 2);
    }
}

/* Rows that anticommute with `test` gain `gain`. */
static void shear(replay *r, const qs_word *test, const qs_word *gain)
{
    for (size_t i = 0; i < r->rows->rows; i++)
        if (qs_anticommute(qs_gf2_row(r->rows, i), test, r->rows->words))
            qs_bits_xor(qs_gf2_row(r->rows, i), gain, r->rows->words);
}

/* Whether x + y is a product of stabilizers, ignoring partition `free`. y may be NULL. */
static bool stabilizes(const replay *r, const qs_word *x, const qs_word *y, uint32_t free)
{
    qs_gf2 *m = qs_gf2_block(r->job, r->rows, 0, r->stabilizers + 1, 0, r->rows->columns);
    qs_word *last = qs_gf2_row(m, r->stabilizers);
    qs_bits_copy(last, x, m->words);
    if (y) qs_bits_xor(last, y, m->words);
    for (size_t c = 0; free != QS_NONE && c < m->columns; c++)
        for (size_t i = 0; r->network->partition_of[c / 2] == free && i < m->rows; i++)
            qs_gf2_set(m, i, c, false);
    size_t with = qs_gf2_rank(r->job, m);
    qs_bits_clear(last, m->words);
    bool inside = qs_gf2_rank(r->job, m) == with;
    qs_gf2_free(m);
    return inside;
}

static bool commute(const qs_form *form, const qs_event *e, const qs_event *f)
{
    for (uint32_t i = 0; i < qs_event_axes(e); i++)
        for (uint32_t j = 0; j < qs_event_axes(f); j++)
            if (qs_anticommute(qs_gf2_row(form->axes, e->axis + i),
                               qs_gf2_row(form->axes, f->axis + j), form->axes->words))
                return false;
    return !e->classical || !f->classical;
}

static const char *run_event(replay *r, const qs_step *step, bool fitted)
{
    if (step->event >= r->form->event_count || r->done[step->event]) return "repeats an event";
    const qs_event *event = &r->form->events[step->event];
    for (size_t e = 0; e < step->event; e++)
        if (!r->done[e] && !commute(r->form, event, &r->form->events[e]))
            return "runs an event too early";
    r->done[step->event] = true;
    if (event->kind == QS_EVENT_PAULI) return NULL;
    if (fitted && event->magic && r->network->partitions[step->p].bars_rotations)
        return "rotates where that is barred";
    for (uint32_t i = 0; i < qs_event_axes(event); i++)
        if (!stabilizes(r, qs_gf2_row(r->rows, r->first_axis + event->axis + i), i ? r->b : r->a,
                        QS_NONE))
            return "is not along its event's axis";
    return NULL;
}

static const char *make_pair(replay *r)
{
    size_t words = r->rows->words;
    if (!stabilizes(r, r->a, NULL, QS_NONE) || !stabilizes(r, r->b, NULL, QS_NONE))
        return "makes a pair on qubits that are not free";
    size_t za = qs_bits_next(r->a, words, 0), zb = qs_bits_next(r->b, words, 0);
    if (qs_bits_count(r->a, words) != 1 || qs_bits_count(r->b, words) != 1 || !(za & zb & 1) ||
        za / 2 < r->network->qubits || zb / 2 < r->network->qubits)
        return "makes a pair on something other than link qubits";
    for (size_t i = 0; i < r->rows->rows; i++) {
        qs_word *row = qs_gf2_row(r->rows, i);
        bool x = qs_bit(row, za), z = qs_bit(row, za - 1);
        qs_bit_set(row, za - 1, x);
        qs_bit_set(row, za, z ^ qs_bit(row, zb));
        if (x) qs_bit_flip(row, zb - 1);
    }
    return NULL;
}

static const char *release(replay *r)
{
    size_t words = r->rows->words;
    for (size_t i = 0; i < r->stabilizers; i++) {
        qs_word *stabilizer = qs_gf2_row(r->rows, i);
        if (!qs_anticommute(stabilizer, r->a, words)) continue;
        qs_bits_copy(r->b, stabilizer, words);
        shear(r, r->a, r->b);
        qs_bits_copy(stabilizer, r->a, words);
        return NULL;
    }
    return "measures what no stabilizer hides";
}

static const char *run_step(replay *r, const qs_plan *plan, size_t index, bool fitted)
{
    const qs_step *step = &plan->steps[index];
    widen(r, step->p, qs_plan_a(plan, index), r->a);
    widen(r, step->q, qs_plan_b(plan, index), r->b);
    if (step->kind == QS_STEP_EVENT) return run_event(r, step, fitted);
    if (step->kind == QS_STEP_RELEASE) return release(r);
    if (step->kind == QS_STEP_TURN) {
        shear(r, r->a, r->a);
        return NULL;
    }
    if (step->p == step->q || (fitted && !qs_graph_adjacent(r->network->graph, step->p, step->q)))
        return "is not on a link";
    if (step->kind == QS_STEP_EPR) return make_pair(r);
    if (!qs_bits_any(r->a, r->rows->words) || !qs_bits_any(r->b, r->rows->words))
        return "has an identity";
    shear(r, r->a, r->b);
    shear(r, r->b, r->a);
    return NULL;
}

const char *plan_fault(qs_job *job, const qs_form *form, const qs_plan *plan, bool fitted)
{
    const qs_network *network = plan->network;
    size_t n = network->qubits, extra = network->total_qubits - n;
    replay r = {job, form, network, .stabilizers = extra, .first_axis = extra + 2 * n};
    r.rows = qs_gf2_new(job, r.first_axis + form->axes->rows, 2 * (n + extra));
    r.a = QS_NEW(job, qs_word, r.rows->words);
    r.b = QS_NEW(job, qs_word, r.rows->words);
    r.done = QS_NEW(job, bool, form->event_count);
    for (size_t i = 0; i < extra; i++) qs_gf2_set(r.rows, i, 2 * (n + i) + 1, true);
    for (size_t i = 0; i < 2 * n + form->axes->rows; i++)
        qs_bits_copy(qs_gf2_row(r.rows, extra + i),
                     i < 2 * n ? qs_gf2_row(form->clifford->rows, i)
                               : qs_gf2_row(form->axes, i - 2 * n),
                     form->axes->words);
    for (size_t i = 0; i < plan->length; i++) {
        const char *fault = run_step(&r, plan, i, fitted);
        if (fault) return qs_format(job, "step %zu %s", i, fault);
    }
    for (size_t e = 0; e < form->event_count; e++)
        if (!r.done[e]) return qs_format(job, "event %zu never runs", e);
    for (size_t i = 0; i < 2 * n; i++) {
        uint32_t home = network->partition_of[plan->destination ? plan->destination[i / 2] : i / 2];
        if (!stabilizes(&r, qs_gf2_row(r.rows, extra + i), NULL, home))
            return qs_format(job, "row %zu does not end at home", i);
    }
    return NULL;
}
