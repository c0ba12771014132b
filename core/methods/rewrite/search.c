/* Folding stops where no two gates share a Pauli. This search walks among plans of equal cost
 * until two do. Up to local Cliffords, it uses three identities:
 *
 *   merge    C(A,B) C(A,B') = C(A,BB'), which read backwards splits a gate
 *   cross    C(A,B) C(B',C) = C(B',C) C(A,B) C(A,C), on three partitions, if B and B' anticommute
 *   carry    C(A,B) C(A,C)  = C(B',C) C(A,B) C(B',C), the same, for a pair that has no link */
#include "methods/rewrite/search.h"

#include "methods/rewrite/order.h"
#include "methods/rewrite/strip.h"

#define LENGTH 400
#define REACH 48
#define MOST_CROSSED 2
#define MOST_CARRIED 2
#define TRADE 5
#define CROSS 2
#define SPARE_ROOM 16

enum { SETTLED, LOOSE }; /* a gate's tag: a loose one is new or changed, and may merge */

typedef struct searcher {
    qs_job *job;
    const qs_form *form;
    const qs_network *network;
    qs_random *random;
    qs_cutter *cutter;
    qs_strip *strip, *before_trial, *best;
    int first_loose, last_loose; /* no loose gate is outside these */
} searcher;

static bool is_linked(const searcher *s, uint32_t p, uint32_t q)
{
    const qs_graph *graph = s->network->graph;
    return graph->uniform ? qs_network_distance(s->network, p, q) == 1
                          : qs_graph_adjacent(graph, p, q);
}

static bool is_inside(const qs_strip *strip, int i)
{
    return i >= 0 && i < strip->length;
}

static void loosen(searcher *s, int i)
{
    s->strip->items[i].tag = LOOSE;
    if (i < s->first_loose) s->first_loose = i;
    if (i > s->last_loose) s->last_loose = i;
}

static void insert(searcher *s, int i, qs_item gate)
{
    qs_strip *strip = s->strip;
    qs_item *place = strip->items + i;
    memmove(place + 1, place, (size_t)(strip->length++ - i) * sizeof *place);
    *place = gate;
    strip->cost += qs_gate_cost(s->network, gate.at[0], gate.at[1]);
    s->last_loose++;
    loosen(s, i);
}

static void erase(searcher *s, int i)
{
    qs_strip *strip = s->strip;
    qs_item *place = strip->items + i;
    strip->cost -= qs_gate_cost(s->network, place->at[0], place->at[1]);
    memmove(place, place + 1, (size_t)(--strip->length - i) * sizeof *place);
    if (i < s->first_loose) s->first_loose--;
}

static void move(qs_strip *strip, int from, int to)
{
    qs_item moved = strip->items[from];
    for (int step = to > from ? 1 : -1; from != to; from += step)
        strip->items[from] = strip->items[from + step];
    strip->items[to] = moved;
}

/* Whether a Pauli on p commutes with every item strictly between two. */
static bool is_free(const qs_strip *strip, int i, int j, uint32_t p, qs_word pauli)
{
    for (int between = (i < j ? i : j) + 1, end = i < j ? j : i; between < end; between++)
        if (qs_item_blocks(&strip->items[between], p, pauli)) return false;
    return true;
}

/* Multiplies gate i by one on its link that has the same Pauli on the `shared` side. */
static void multiply(searcher *s, int i, int shared, qs_word other)
{
    qs_item *gate = &s->strip->items[i];
    if (qs_anticommute(&gate->paulis[!shared], &other, 1))
        qs_cutter_turn(s->cutter, s->strip, i, gate->at[shared], gate->paulis[shared]);
    gate->paulis[!shared] ^= other;
    loosen(s, i);
}

typedef struct match {
    int partner, shared;
    bool at_partner; /* where the merged gate must go */
} match;

/* Looks one way from position i, not counting it, for a gate that `gate` can merge with. */
static bool find_match(const qs_strip *strip, const qs_item *gate, int i, int way, match *found)
{
    bool free[2] = {true, true};
    for (int j = i + way; is_inside(strip, j) && (free[0] || free[1]); j += way) {
        const qs_item *other = &strip->items[j];
        if (!(other->touches & gate->touches)) continue;
        for (int side = 0; side < 2 && qs_items_share_link(gate, other); side++) {
            if (!free[side] || gate->paulis[side] != other->paulis[side]) continue;
            *found = (match){j, side, free[!side]};
            if (free[!side] || is_free(strip, i, j, gate->at[!side], other->paulis[!side]))
                return true;
        }
        free[0] &= !qs_item_blocks(other, gate->at[0], gate->paulis[0]);
        free[1] &= !qs_item_blocks(other, gate->at[1], gate->paulis[1]);
    }
    return false;
}

static bool merge(searcher *s, int i, int way)
{
    const qs_item *items = s->strip->items;
    match m;
    if (!find_match(s->strip, &items[i], i, way, &m)) return false;
    int kept = m.at_partner ? m.partner : i, dropped = m.at_partner ? i : m.partner;
    multiply(s, kept, m.shared, items[dropped].paulis[!m.shared]);
    bool cancelled = !items[kept].paulis[!m.shared];
    erase(s, dropped);
    if (cancelled) erase(s, kept - (dropped < kept));
    return true;
}

static bool one_in(const searcher *s, uint32_t odds)
{
    return qs_random_below(s->random, odds) == 0;
}

static int either_way(const searcher *s)
{
    return one_in(s, 2) ? 1 : -1;
}

/* The gate C(B',C) of the carry identity for `carrier`, with B' from a gate nearby on the same
 * link so that one copy of it will merge. */
static bool find_relay(const searcher *s, int carrier, int side, uint32_t far, qs_item *relay)
{
    const qs_strip *strip = s->strip;
    const qs_item *gate = &strip->items[carrier];
    uint32_t middle = gate->at[side], seen = 0;
    *relay = qs_item_on(middle, 0, far, 0, LOOSE);
    int near = middle > far;
    for (int way = -1; way <= 1; way += 2)
        for (int j = carrier + way, left = REACH; left-- && is_inside(strip, j); j += way) {
            const qs_item *other = &strip->items[j];
            if (qs_items_share_link(other, relay) &&
                qs_item_blocks(gate, middle, other->paulis[near]) &&
                is_free(strip, carrier, j, middle, other->paulis[near]) && one_in(s, ++seen))
                relay->paulis[near] = other->paulis[near];
        }
    return seen > 0;
}

/* Replaces a gate that has no link by the carry identity, with a gate that it can reach. */
static bool carry(searcher *s, int i)
{
    const qs_strip *strip = s->strip;
    const qs_item *gate = &strip->items[i];
    int carrier = 0, shared = 0, middle = 0;
    uint32_t seen = 0;
    for (int way = -1; way <= 1; way += 2)
        for (int j = i + way; is_inside(strip, j); j += way) {
            const qs_item *other = &strip->items[j];
            if (!(other->touches & gate->touches)) continue;
            if (qs_items_conflict(gate, other)) break;
            for (int sides = 0; sides < 4; sides++) {
                int mine = sides / 2, its = sides % 2;
                if (other->at[its] == gate->at[mine] && other->paulis[its] == gate->paulis[mine] &&
                    is_linked(s, other->at[!its], gate->at[!mine]) &&
                    is_linked(s, other->at[0], other->at[1]) && one_in(s, ++seen))
                    carrier = j, shared = mine, middle = !its;
            }
        }
    qs_item relay;
    if (!seen || !find_relay(s, carrier, middle, gate->at[!shared], &relay)) return false;
    relay.paulis[relay.at[1] == gate->at[!shared]] = gate->paulis[!shared];
    erase(s, i);
    carrier -= i < carrier;
    insert(s, carrier + 1, relay);
    insert(s, carrier, relay);
    return true;
}

/* Merges the loose gates where it can. Fails if one is left that has no link. */
static bool settle(searcher *s)
{
    int carried = 0;
    while (s->first_loose <= s->last_loose && s->first_loose < s->strip->length) {
        int i = s->first_loose;
        qs_item *gate = &s->strip->items[i];
        if (!qs_item_is_gate(gate) || gate->tag != LOOSE) {
            s->first_loose++;
            continue;
        }
        int way = either_way(s);
        if (merge(s, i, way) || merge(s, i, -way)) continue;
        if (is_linked(s, gate->at[0], gate->at[1]))
            gate->tag = SETTLED;
        else if (carried++ == MOST_CARRIED || !carry(s, i))
            return false;
    }
    return true;
}

static void end_trial(searcher *s)
{
    if (!settle(s) || s->strip->cost > s->before_trial->cost)
        qs_strip_copy(s->strip, s->before_trial);
}

static bool can_cross(const qs_item *gate, const qs_item *other)
{
    return qs_item_is_gate(other) && !qs_items_share_link(gate, other);
}

/* The gate C(A,C) of the cross identity. */
static qs_item byproduct(const qs_item *x, const qs_item *y)
{
    int x_end = x->at[0] == y->at[0] || x->at[0] == y->at[1], y_end = y->at[0] == x->at[!x_end];
    return qs_item_on(x->at[x_end], x->paulis[x_end], y->at[y_end], y->paulis[y_end], LOOSE);
}

/* Whether the byproduct of crossing item i has a chance of going away. */
static bool is_promising(const searcher *s, const qs_item *gate, int i)
{
    qs_item extra = byproduct(gate, &s->strip->items[i]);
    match m;
    return !is_linked(s, extra.at[0], extra.at[1]) || find_match(s->strip, &extra, i, 1, &m) ||
           find_match(s->strip, &extra, i, -1, &m);
}

static bool keeps_order(const searcher *s, const qs_item *x, const qs_item *y)
{
    if (qs_item_is_gate(x) || qs_item_is_gate(y)) return false;
    return qs_events_keep_order(&s->form->events[x->tag], &s->form->events[y->tag]);
}

/* Moves an item up to the first that blocks it, and if it can, across that one. */
static void slide(searcher *s, int i, int way)
{
    qs_strip *strip = s->strip;
    const qs_item *item = &strip->items[i];
    if (qs_item_is_gate(item) && merge(s, i, way)) {
        settle(s);
        return;
    }
    int stop = i + way;
    while (is_inside(strip, stop) && !qs_items_conflict(item, &strip->items[stop]) &&
           !keeps_order(s, item, &strip->items[stop]))
        stop += way;
    move(strip, i, stop - way);
    item = &strip->items[stop - way];
    if (!is_inside(strip, stop) || !qs_item_is_gate(item) || !can_cross(item, item + way) ||
        !one_in(s, CROSS) || !is_promising(s, item, stop))
        return;
    qs_strip_copy(s->before_trial, strip);
    move(strip, stop - way, stop);
    loosen(s, stop);
    loosen(s, stop - way);
    insert(s, stop + (way < 0), byproduct(item, item + way));
    end_trial(s);
}

/* The next gate on the same link, or now and then a later one; 0 if none is near. */
static int next_on_link(const searcher *s, int i)
{
    const qs_strip *strip = s->strip;
    bool skip = one_in(s, 4);
    for (int j = i + 1; j < strip->length && j < i + REACH; j++) {
        if (!qs_items_share_link(&strip->items[i], &strip->items[j])) continue;
        if (!skip) return j;
        skip = false;
    }
    return 0;
}

/* Splits from gate i a piece with one Pauli of a later gate, and takes it there to merge. */
static void trade(searcher *s, int i, int side)
{
    const qs_item *items = s->strip->items;
    int j = qs_item_is_gate(&items[i]) ? next_on_link(s, i) : 0, crossed[8], count = 0;
    if (!j) return;
    qs_item piece = items[i];
    piece.paulis[!side] = items[j].paulis[!side];
    for (int between = i + 1; between < j; between++) {
        if (!qs_items_conflict(&piece, &items[between])) continue;
        if (count == MOST_CROSSED || !can_cross(&piece, &items[between])) return;
        crossed[count++] = between;
    }
    int spare = (piece.paulis[!side] == items[i].paulis[!side]) +
                (piece.paulis[side] == items[j].paulis[side]);
    for (int c = 0; c < count; c++)
        if (!is_promising(s, &piece, crossed[c]) && !spare--) return;
    if (count) qs_strip_copy(s->before_trial, s->strip);
    multiply(s, j, !side, piece.paulis[side]);
    if (!items[j].paulis[side]) erase(s, j);
    for (int c = count; c-- > 0;) insert(s, crossed[c], byproduct(&piece, &items[crossed[c]]));
    multiply(s, i, side, piece.paulis[!side]);
    if (!items[i].paulis[!side]) erase(s, i);
    if (count)
        end_trial(s);
    else
        settle(s);
}

static void search_strip(searcher *s, uint32_t moves)
{
    qs_strip *strip = s->strip;
    for (qs_item *x = strip->items; x < strip->items + strip->length; x++)
        if (qs_item_is_gate(x)) x->tag = SETTLED;
    qs_strip_copy(s->best, strip);
    for (size_t left = (size_t)moves * (size_t)strip->length; left && strip->cost; left--) {
        if (strip->length > QS_STRIP_ROOM - SPARE_ROOM) break;
        int i = (int)qs_random_below(s->random, (uint32_t)strip->length);
        uint64_t choice = qs_random_next(s->random);
        s->first_loose = QS_STRIP_ROOM;
        s->last_loose = 0;
        if (choice / 2 % 8 < (unsigned)TRADE)
            trade(s, i, choice % 2);
        else
            slide(s, i, choice % 2 ? 1 : -1);
        if (strip->cost < s->best->cost) qs_strip_copy(s->best, strip);
        if (left % 64 == 0) qs_poll(s->job, 64 * (size_t)QS_STRIP_ROOM);
    }
}

qs_plan *qs_search_plan(qs_job *job, const qs_form *form, const qs_plan *plan, uint32_t moves,
                        qs_random *random)
{
    qs_plan *out = qs_plan_new(job, plan->network);
    qs_job *scope = qs_scope(job);
    qs_strip *strips = QS_NEW(scope, qs_strip, 3);
    searcher s = {.job = scope,
                  .form = form,
                  .network = plan->network,
                  .random = random,
                  .cutter = qs_cutter_new(scope, plan, out),
                  .strip = strips,
                  .before_trial = strips + 1,
                  .best = strips + 2};
    /* Each round cuts a long plan in other places. */
    int most = LENGTH;
    if (plan->length > (size_t)LENGTH) most -= (int)qs_random_below(random, LENGTH);
    for (; qs_cutter_load(s.cutter, s.strip, most); most = LENGTH) {
        search_strip(&s, moves);
        qs_cutter_store(s.cutter, s.best);
    }
    out->destination = plan->destination;
    qs_job_free(scope);
    return out;
}
