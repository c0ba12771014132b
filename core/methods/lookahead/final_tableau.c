#include "methods/lookahead/final_tableau.h"

#include "algebra/pauli.h"
#include "base/minmax.h"

static qs_word *destined_for(const qs_beam_state *b, uint32_t p)
{
    return b->destined + p * b->sc->final_words;
}

static uint32_t destination_of(const qs_beam_state *b, uint32_t qubit)
{
    return b->targets[b->sc->limits.slots + 2 * qubit];
}

/* The rank of the parts on a partition of the rows bound elsewhere, and the work of finding it. */
typedef struct cut {
    uint32_t rank, work;
} cut;

enum { KNOWN = 8 };

/* Most exchanges fail and change no cut, so the cuts are kept: that of p at p % KNOWN. */
typedef struct exchanger {
    uint32_t tries; /* left */
    struct {
        bool valid;
        uint32_t p;
        cut cut;
    } known[KNOWN];
} exchanger;

/* Eliminates forwards, so that the steps for one pivot do not wait for one another. */
static inline __attribute__((always_inline)) cut rank_cut(const qs_beam_state *b, uint32_t p,
                                                          size_t words)
{
    const qs_search_context *sc = b->sc;
    const qs_word *destined = destined_for(b, p);
    qs_word *end = sc->spans;
    for (size_t bit = 2 * (size_t)qs_capacity_of(sc, p); bit--;) {
        const qs_word *column = qs_state_column(b, p, bit) + sc->true_finals;
        qs_word any = 0;
        for (size_t w = 0; w < words; w++) any |= end[w] = column[w] & ~destined[w];
        end += any ? words : 0;
    }
    cut found = {0};
    for (qs_word *entry = sc->spans; entry < end; entry += words) {
        found.work += (found.rank + 2) * (4 + words);
        uint32_t pivot = qs_bits_next(entry, words, 0);
        if (pivot == QS_NONE) continue;
        found.rank++;
        for (qs_word *later = entry + words; later < end; later += words) {
            qs_word has = -(qs_word)qs_bit(later, pivot);
            for (size_t w = 0; w < words; w++) later[w] ^= entry[w] & has;
        }
    }
    return found;
}

static cut cut_of(const qs_beam_state *b, uint32_t p)
{
    size_t words = b->sc->final_words;
    return words == 1 ? rank_cut(b, p, 1) : words == 2 ? rank_cut(b, p, 2) : rank_cut(b, p, words);
}

/* Marks each qubit, by its X row, whose two rows anticommute on p. Each qubit has an odd number of
 * such partitions, so where there is one, that is where it lies. */
static void find_residents(const qs_beam_state *b, uint32_t p, qs_word *residents)
{
    qs_search_context *sc = b->sc;
    uint32_t capacity = qs_capacity_of(sc, p);
    for (size_t w = 0; w < sc->final_words; w++) {
        qs_word sum = 0;
        for (size_t i = 0; i < capacity; i++) {
            const qs_word *x = qs_state_column(b, p, 2 * i) + sc->true_finals + w;
            sum ^= x[0] & qs_pauli_dual(x[sc->stride]);
        }
        residents[w] = (sum ^ sum >> 1) & QS_X_BITS;
    }
    sc->work += 4 * sc->final_words * capacity;
}

static void exchange(qs_beam_state *b, uint32_t first, uint32_t second)
{
    uint32_t p = destination_of(b, first), q = destination_of(b, second);
    uint32_t *targets = b->targets + b->sc->limits.slots;
    targets[2 * (size_t)first] = targets[2 * (size_t)first + 1] = q;
    targets[2 * (size_t)second] = targets[2 * (size_t)second + 1] = p;
    for (int side = 0; side < 2; side++) {
        qs_pauli_times(destined_for(b, side ? q : p), first, QS_Y);
        qs_pauli_times(destined_for(b, side ? q : p), second, QS_Y);
    }
}

static cut remember(exchanger *e, uint32_t p, cut found)
{
    e->known[p % KNOWN].valid = true;
    e->known[p % KNOWN].p = p;
    return e->known[p % KNOWN].cut = found;
}

static cut recall(exchanger *e, const qs_beam_state *b, uint32_t p)
{
    bool known = e->known[p % KNOWN].valid && e->known[p % KNOWN].p == p;
    return known ? e->known[p % KNOWN].cut : remember(e, p, cut_of(b, p));
}

static bool exchange_if_better(exchanger *e, qs_beam_state *b, uint32_t first, uint32_t second)
{
    uint32_t p = destination_of(b, first), q = destination_of(b, second);
    cut old_p = recall(e, b, p), old_q = recall(e, b, q);
    exchange(b, first, second);
    cut new_p = cut_of(b, p), new_q = cut_of(b, q);
    b->sc->work += (uint64_t)old_p.work + old_q.work + new_p.work + new_q.work;
    if (new_p.rank + new_q.rank >= old_p.rank + old_q.rank) {
        exchange(b, first, second);
        return false;
    }
    remember(e, p, new_p);
    remember(e, q, new_q);
    return true;
}

/* Exchanges destinations between qubits that lie on p but must leave, and those that must come. */
static bool exchange_destinations(exchanger *e, qs_beam_state *b, uint32_t p)
{
    qs_search_context *sc = b->sc;
    size_t words = sc->final_words;
    qs_word *incoming = sc->scratch.incoming, *outgoing = sc->scratch.outgoing;
    find_residents(b, p, incoming);
    for (size_t w = 0; w < words; w++) {
        outgoing[w] = destined_for(b, p)[w] & ~incoming[w] & QS_X_BITS;
        incoming[w] &= ~destined_for(b, p)[w];
    }
    bool changed = false;
    QS_EACH_BIT (arrival, incoming, words)
        QS_EACH_BIT (departure, outgoing, words) {
            if (!e->tries) return changed;
            e->tries--;
            if (!exchange_if_better(e, b, arrival / 2, departure / 2)) continue;
            qs_bit_flip(outgoing, departure);
            changed = true;
            break;
        }
    return changed;
}

/* Multiplies a set of final rows by one. */
static void add_row(qs_beam_state *b, uint32_t row, const qs_word *others)
{
    qs_search_context *sc = b->sc;
    size_t count = sc->first_column[sc->network->partition_count], stride = sc->stride;
    const qs_word *source = b->columns + sc->slot_words + row / 64;
    for (size_t w = 0; w < sc->final_words; w++) {
        qs_word *target = b->columns + sc->slot_words + w, mask = others[w];
        for (size_t c = 0; mask && c < count * stride; c += stride)
            target[c] ^= mask & -(source[c] >> row % 64 & 1);
        sc->work += mask ? count : 0;
    }
}

static inline uint32_t cheapest(const qs_beam_state *b, const qs_word *column, const qs_word *rows,
                                size_t words)
{
    const uint32_t *costs = b->costs + b->sc->limits.slots;
    uint64_t least = UINT64_MAX;
    QS_EACH_ROW (row, w, words, column[w] & rows[w])
        least = QS_MIN(least, (uint64_t)costs[row] << 32 | row);
    return (uint32_t)least;
}

/* Gaussian elimination of the rows bound for `destination`, from the farthest partition inwards. */
static inline __attribute__((always_inline)) void rebase(qs_beam_state *b, uint32_t destination,
                                                         size_t words)
{
    qs_search_context *sc = b->sc;
    size_t count = sc->network->partition_count;
    const qs_word *group = destined_for(b, destination);
    qs_word *left = sc->scratch.unpivoted, *others = sc->scratch.eliminated;
    qs_bits_copy(left, group, words);
    for (size_t i = 0; i < count && qs_bits_any(left, words); i++) {
        uint32_t p = sc->farthest_first[destination * count + i];
        if (p == destination && qs_bits_equal(left, group, words)) return;

        const qs_word *column = qs_state_column(b, p, 0) + sc->slot_words;
        size_t stride = sc->stride;
        for (size_t bits = 2 * (size_t)qs_capacity_of(sc, p); bits--; column += stride) {
            uint32_t pivot = cheapest(b, column, left, words);
            if (pivot == QS_NONE) continue;
            qs_bit_flip(left, pivot);
            for (size_t w = 0; w < words; w++) others[w] = column[w] & group[w];
            qs_bit_set(others, pivot, false);
            if (qs_bits_any(others, words)) add_row(b, pivot, others);
        }
        sc->work += (4 + 2 * words) * qs_capacity_of(sc, p);
    }
}

void qs_final_tableau_reduce(qs_beam_state *b, uint32_t exchanges)
{
    qs_search_context *sc = b->sc;
    uint32_t count = sc->network->partition_count;
    if (!sc->scoring.rebases) return;
    bool changed = false;
    exchanger e = {.tries = exchanges};
    for (uint32_t i = 0; sc->problem->free_destination && i < count && e.tries; i++)
        changed |= exchange_destinations(&e, b, (uint32_t)((i + b->counters.spent) % count));
    for (size_t c = 0; changed && c < sc->first_column[count]; c++) {
        qs_word *column = b->columns + c * sc->stride;
        qs_bits_copy(column + sc->slot_words, column + sc->true_finals, sc->final_words);
    }
    if (changed) qs_state_recount_finals(b);
    /* Constant lengths let the compiler unroll the inner loops. */
    for (uint32_t p = 0; p < count; p++) {
        if (sc->final_words == 1)
            rebase(b, p, 1);
        else if (sc->final_words == 2)
            rebase(b, p, 2);
        else
            rebase(b, p, sc->final_words);
    }
    qs_state_recount_finals(b);
}

uint32_t qs_final_tableau_bound(const qs_beam_state *b)
{
    const qs_search_context *sc = b->sc;
    uint32_t away = 0;
    for (uint32_t row = sc->limits.slots; row < sc->rows; row++) away += b->costs[row] > 0;
    return sc->scoring.rebases ? (away + 1) / 2 : away > 0;
}
