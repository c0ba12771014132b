#include "methods/lookahead/homes.h"

#include "algebra/pauli.h"

static qs_word *bound_for(const qs_branch *b, uint32_t p)
{
    return b->homes + p * b->board->final_words;
}

static uint32_t home_of(const qs_branch *b, uint32_t qubit)
{
    return b->anchors[b->board->extent.slots + 2 * qubit];
}

/* The rank of the parts on p of the rows bound elsewhere. */
static uint32_t cut_rank(const qs_branch *b, uint32_t p)
{
    qs_board *board = b->board;
    size_t words = board->final_words;
    uint32_t rank = 0;
    for (size_t bit = 2 * (size_t)qs_board_capacity(board, p); bit--;) {
        const qs_word *column = qs_branch_column(b, p, bit) + board->true_finals;
        qs_word *entry = board->spans + rank * words;
        for (size_t w = 0; w < words; w++) entry[w] = column[w] & ~bound_for(b, p)[w];
        if (!qs_bits_any(entry, words)) continue;
        for (const qs_word *earlier = board->spans; earlier < entry; earlier += words)
            if (qs_bit(entry, qs_bits_next(earlier, words, 0))) qs_bits_xor(entry, earlier, words);
        board->work += (rank + 2) * (4 + words);
        rank += qs_bits_any(entry, words);
    }
    return rank;
}

/* Marks each qubit, by its X row, whose two rows anticommute on p. Each qubit has an odd number of
 * such partitions, so where there is one, that is where it lives. */
static void find_residents(const qs_branch *b, uint32_t p, qs_word *residents)
{
    qs_board *board = b->board;
    uint32_t capacity = qs_board_capacity(board, p);
    for (size_t w = 0; w < board->final_words; w++) {
        qs_word sum = 0;
        for (size_t i = 0; i < capacity; i++) {
            const qs_word *x = qs_branch_column(b, p, 2 * i) + board->true_finals + w;
            sum ^= x[0] & qs_pauli_dual(x[board->stride]);
        }
        residents[w] = (sum ^ sum >> 1) & QS_X_BITS;
    }
    board->work += 4 * board->final_words * capacity;
}

static void exchange(qs_branch *b, uint32_t first, uint32_t second)
{
    uint32_t p = home_of(b, first), q = home_of(b, second);
    uint32_t *anchors = b->anchors + b->board->extent.slots;
    anchors[2 * (size_t)first] = anchors[2 * (size_t)first + 1] = q;
    anchors[2 * (size_t)second] = anchors[2 * (size_t)second + 1] = p;
    for (int side = 0; side < 2; side++) {
        qs_pauli_times(bound_for(b, side ? q : p), first, QS_Y);
        qs_pauli_times(bound_for(b, side ? q : p), second, QS_Y);
    }
}

static bool exchange_if_better(qs_branch *b, uint32_t first, uint32_t second)
{
    uint32_t p = home_of(b, first), q = home_of(b, second);
    uint32_t before = cut_rank(b, p) + cut_rank(b, q);
    exchange(b, first, second);
    if (cut_rank(b, p) + cut_rank(b, q) < before) return true;
    exchange(b, first, second);
    return false;
}

/* Offers the homes on p whose owners live elsewhere to the strangers who live there. */
static bool rehome(qs_branch *b, uint32_t p, uint32_t *tries)
{
    qs_board *board = b->board;
    size_t words = board->final_words;
    qs_word *strangers = board->masks[0], *absent = board->masks[1];
    find_residents(b, p, strangers);
    for (size_t w = 0; w < words; w++) {
        absent[w] = bound_for(b, p)[w] & ~strangers[w] & QS_X_BITS;
        strangers[w] &= ~bound_for(b, p)[w];
    }
    bool changed = false;
    QS_EACH_BIT (stranger, strangers, words)
        QS_EACH_BIT (owner, absent, words) {
            if (!*tries) return changed;
            --*tries;
            if (!exchange_if_better(b, stranger / 2, owner / 2)) continue;
            qs_bit_flip(absent, owner);
            changed = true;
            break;
        }
    return changed;
}

/* Multiplies a set of final rows by one. */
static void add_row(qs_branch *b, uint32_t row, const qs_word *others)
{
    qs_board *board = b->board;
    size_t count = board->first_column[board->network->partition_count], stride = board->stride;
    const qs_word *source = b->columns + board->slot_words + row / 64;
    for (size_t w = 0; w < board->final_words; w++) {
        qs_word *target = b->columns + board->slot_words + w, mask = others[w];
        for (size_t c = 0; mask && c < count * stride; c += stride)
            target[c] ^= mask & -(source[c] >> row % 64 & 1);
        board->work += mask ? count : 0;
    }
}

static uint32_t cheapest(const qs_branch *b, const qs_word *column, const qs_word *rows)
{
    const uint32_t *costs = b->costs + b->board->extent.slots;
    uint32_t best = QS_NONE;
    QS_EACH_ROW (row, w, b->board->final_words, column[w] & rows[w])
        if (best == QS_NONE || costs[row] < costs[best]) best = (uint32_t)row;
    return best;
}

/* Gaussian elimination of the rows bound for `home`, from the farthest partition inwards. */
static void rebase(qs_branch *b, uint32_t home)
{
    qs_board *board = b->board;
    size_t words = board->final_words, count = board->network->partition_count;
    const qs_word *group = bound_for(b, home);
    qs_word *left = board->masks[0], *others = board->masks[1];
    qs_bits_copy(left, group, words);
    for (size_t i = 0; i < count && qs_bits_any(left, words); i++) {
        uint32_t p = board->outskirts[home * count + i];
        if (p == home && qs_bits_equal(left, group, words)) return;

        for (size_t bit = 0; bit < 2 * (size_t)qs_board_capacity(board, p); bit++) {
            const qs_word *column = qs_branch_column(b, p, bit) + board->slot_words;
            uint32_t pivot = cheapest(b, column, left);
            if (pivot == QS_NONE) continue;
            qs_bit_flip(left, pivot);
            for (size_t w = 0; w < words; w++) others[w] = column[w] & group[w];
            qs_bit_set(others, pivot, false);
            add_row(b, pivot, others);
        }
        board->work += (4 + 2 * words) * qs_board_capacity(board, p);
    }
}

void qs_homes_revise(qs_branch *b, uint32_t exchanges)
{
    qs_board *board = b->board;
    uint32_t count = board->network->partition_count;
    if (!board->style.rebases) return;
    bool changed = false;
    for (uint32_t i = 0; board->problem->free_destination && i < count && exchanges; i++)
        changed |= rehome(b, (uint32_t)((i + b->tally.spent) % count), &exchanges);
    for (size_t c = 0; changed && c < board->first_column[count]; c++) {
        qs_word *column = b->columns + c * board->stride;
        qs_bits_copy(column + board->slot_words, column + board->true_finals, board->final_words);
    }
    if (changed) qs_branch_recount_finals(b);
    for (uint32_t p = 0; p < count; p++) rebase(b, p);
    qs_branch_recount_finals(b);
}

uint32_t qs_homes_bound(const qs_branch *b)
{
    const qs_board *board = b->board;
    uint32_t away = 0;
    for (uint32_t row = board->extent.slots; row < board->rows; row++) away += b->costs[row] > 0;
    return board->style.rebases ? (away + 1) / 2 : away > 0;
}
