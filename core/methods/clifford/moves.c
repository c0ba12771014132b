/* The moves of token sort. */
#include "methods/clifford/tokens.h"

#define GAIN_PER_INVERSION 6

static int32_t inversions_removed(qs_bin before, qs_bin after, const uint32_t *goal, uint32_t low,
                                  uint32_t high)
{
    int32_t count = -1; /* the pair itself is counted from both sides */
    for (uint32_t i = 0; i < before.count; i++)
        count += goal[before.tokens[i]] - low - 1 < high - low;
    for (uint32_t i = 0; i < after.count; i++) count += goal[after.tokens[i]] - low < high - low;
    return count;
}

int32_t qs_tokens_gain(const qs_track *track, const qs_tokens *tokens, unsigned side, qs_move move)
{
    const uint32_t *goal = tokens->place[!side];
    uint32_t link = tokens->place[side][move.right], lane = qs_token_lane(track, move.left);
    uint32_t left = goal[move.left], right = goal[move.right];
    qs_bin before = qs_tokens_bin(track, tokens, side, link, lane);
    qs_bin after = qs_tokens_bin(track, tokens, side, link + 1, lane);
    int32_t inversions = left < right   ? inversions_removed(before, after, goal, left, right)
                         : left > right ? -inversions_removed(after, before, goal, right, left)
                                        : 0;
    int32_t wasted = (left > link) + (right <= link);
    /* Width breaks ties, and would outgrow that part on a long path. */
    int32_t gain_per_width = 1 + 32 / (int32_t)track->length;
    return GAIN_PER_INVERSION * inversions + gain_per_width * ((int32_t)right - (int32_t)left) -
           track->tolls[link] * wasted;
}

static void survey(qs_track *track, qs_tokens *tokens, unsigned side, uint32_t link, uint32_t lane)
{
    const uint32_t *goal = tokens->place[!side];
    const qs_columns *columns = &tokens->columns[side];
    size_t words = columns->local_words;
    qs_bin before = qs_tokens_bin(track, tokens, side, link, lane);
    qs_bin after = qs_tokens_bin(track, tokens, side, link + 1, lane);
    uint32_t lowest = goal[after.tokens[0]], highest = goal[before.tokens[before.count - 1]];
    qs_crossing best = {{QS_NONE, QS_NONE}, 0, highest > lowest ? highest - lowest : 0, INT32_MIN};
    uint32_t loaded = 0, tried = 0;
    qs_word *q = track->parts, *p = q + words;
    for (; tried < before.count && tried < QS_SWAP_WINDOW; tried++) {
        uint32_t right = before.tokens[before.count - 1 - tried];
        if (goal[right] <= lowest + best.width) break;
        qs_columns_part(columns, track->count + right, link, q);
        for (uint32_t i = 0; i < after.count && i < QS_SWAP_WINDOW; i++) {
            uint32_t left = after.tokens[i];
            if (goal[right] <= goal[left] + best.width) break;
            if (i == loaded) qs_columns_part(columns, left, link, p + words * loaded++);
            if (!qs_anticommute(p + words * i, q, words)) continue;
            best.swap = (qs_move){left, right};
            best.width = goal[right] - goal[left];
        }
    }
    if (best.width) best.gain = qs_tokens_gain(track, tokens, side, best.swap);
    track->work += 20 + 4 * (size_t)(tried + loaded) * track->places[link].size;
    *qs_tokens_crossing(track, tokens, side, link, lane) = best;
}

void qs_tokens_survey(qs_track *track, qs_tokens *tokens, unsigned side, int64_t first,
                      int64_t last, uint32_t lane)
{
    for (int64_t link = first < 0 ? 0 : first; link <= last && link + 1 < track->length; link++)
        survey(track, tokens, side, (uint32_t)link, lane);
}

bool qs_tokens_paired(qs_track *track, const qs_tokens *tokens, unsigned side, qs_move move)
{
    const qs_columns *columns = &tokens->columns[side];
    qs_word *p = track->parts, *q = p + columns->local_words;
    uint32_t link = tokens->place[side][move.right];
    qs_columns_part(columns, move.left, link, p);
    qs_columns_part(columns, track->count + move.right, link, q);
    track->work += 8 * (size_t)track->places[link].size;
    return qs_anticommute(p, q, columns->local_words);
}

/* Among the tokens at the place of `token`, the lowest whose P anticommutes there with its P, or
 * the highest whose Q does with its Q. Either kind spans the place, so there is one. */
static uint32_t partner(qs_track *track, const qs_tokens *tokens, unsigned side, uint32_t token,
                        bool by_q)
{
    const qs_columns *columns = &tokens->columns[side];
    uint32_t place = tokens->place[side][token], offset = by_q ? track->count : 0;
    qs_bin bin = qs_tokens_bin(track, tokens, side, place, qs_token_lane(track, token ^ 1));
    qs_word *own = track->parts, *other = own + columns->local_words;
    qs_columns_part(columns, offset + token, place, own);
    for (uint32_t i = 0;; i++) {
        uint32_t candidate = bin.tokens[by_q ? bin.count - 1 - i : i];
        qs_columns_part(columns, offset + candidate, place, other);
        track->work += 4 * (size_t)track->places[place].size;
        if (qs_anticommute(own, other, columns->local_words)) return candidate;
    }
}

qs_move qs_tokens_enabler(qs_track *track, const qs_tokens *tokens, unsigned side, qs_move blocked)
{
    return (qs_move){partner(track, tokens, side, blocked.left, false),
                     partner(track, tokens, side, blocked.right, true)};
}

/* Over the columns from `first` up to `end`. */
static void add_string(const qs_columns *columns, size_t to, size_t from, size_t first, size_t end)
{
    size_t stride = columns->matrix->words;
    qs_word *target = columns->matrix->bits + to / 64;
    const qs_word *source = columns->matrix->bits + from / 64;
    for (size_t w = first * stride; w < end * stride; w += stride)
        target[w] ^= (source[w] >> from % 64 & 1) << to % 64;
}

/* Multiplies the P of `token` by that of `lower`, which at neither end is after it on the path. */
static void mix(qs_track *track, qs_tokens *tokens, uint32_t token, uint32_t lower)
{
    size_t count = track->count;
    for (unsigned side = 0; side < track->sides; side++) {
        const qs_partition *last = &track->places[tokens->place[side][lower]];
        const qs_partition *first = &track->places[tokens->place[side][token]];
        const qs_columns *columns = &tokens->columns[side];
        add_string(columns, token, lower, 0, 2 * (size_t)(last->first + last->size));
        add_string(columns, count + lower, count + token, 2 * (size_t)first->first, count);
        track->work += 3 * count;
    }
}

qs_move qs_tokens_vary(qs_track *track, qs_tokens *tokens, unsigned side, qs_move move)
{
    const uint32_t *goal = tokens->place[!side];
    uint32_t link = tokens->place[side][move.right], lane = qs_token_lane(track, move.left);
    qs_bin before = qs_tokens_bin(track, tokens, side, link, lane);
    qs_bin after = qs_tokens_bin(track, tokens, side, link + 1, lane);
    const uint32_t *last = before.tokens + before.count - 1;
    uint32_t lower = 1, higher = 1;
    while (lower < after.count && goal[after.tokens[lower]] <= goal[move.left]) lower++;
    while (higher < before.count && goal[*(last - higher)] >= goal[move.right]) higher++;
    uint32_t left = after.tokens[qs_random_below(&track->random, lower)];
    uint32_t right = *(last - qs_random_below(&track->random, higher));
    if (left == move.left && right == move.right) return move;
    bool paired = qs_tokens_paired(track, tokens, side, move);
    if (left != move.left) {
        if (!qs_tokens_paired(track, tokens, side, (qs_move){left, move.right}))
            mix(track, tokens, move.left, left);
        else if (paired && goal[left] == goal[move.left])
            move.left = left;
    }
    if (right != move.right) {
        if (!qs_tokens_paired(track, tokens, side, (qs_move){move.left, right}))
            mix(track, tokens, right, move.right);
        else if (paired && goal[right] == goal[move.right])
            move.right = right;
    }
    return move;
}

static void replace(qs_bin bin, uint32_t old, uint32_t new, const uint32_t *goal)
{
    uint32_t i = 0;
    while (bin.tokens[i] != old) i++;
    for (; i > 0 && goal[bin.tokens[i - 1]] > goal[new]; i--) bin.tokens[i] = bin.tokens[i - 1];
    for (; i + 1 < bin.count && goal[bin.tokens[i + 1]] < goal[new]; i++)
        bin.tokens[i] = bin.tokens[i + 1];
    bin.tokens[i] = new;
}

static void exchange(qs_track *track, qs_tokens *tokens, unsigned side, qs_move move)
{
    uint32_t *place = tokens->place[side], *goal = tokens->place[!side];
    uint32_t link = place[move.right], lane = qs_token_lane(track, move.left);
    uint32_t i = goal[move.left], j = goal[move.right];
    tokens->distance += qs_places_apart(i, link) + qs_places_apart(j, link + 1);
    tokens->distance -= qs_places_apart(i, link + 1) + qs_places_apart(j, link);
    place[move.left] = link;
    place[move.right] = link + 1;
    replace(qs_tokens_bin(track, tokens, side, link, lane), move.right, move.left, goal);
    replace(qs_tokens_bin(track, tokens, side, link + 1, lane), move.left, move.right, goal);
    if (track->sides < QS_SIDES) return;
    qs_bin_sort(qs_tokens_bin(track, tokens, !side, i, lane), place);
    qs_bin_sort(qs_tokens_bin(track, tokens, !side, j, lane), place);
}

static void survey_around(qs_track *track, qs_tokens *tokens, unsigned side, uint32_t token)
{
    uint32_t place = tokens->place[side][token], lane = qs_token_lane(track, token);
    qs_tokens_survey(track, tokens, side, (int64_t)place - 1, place, lane);
}

uint32_t qs_tokens_apply(qs_track *track, qs_tokens *tokens, unsigned side, qs_move move)
{
    const qs_columns *columns = &tokens->columns[side];
    const uint32_t *goal = tokens->place[!side];
    uint32_t link = tokens->place[side][move.right];
    bool swaps = qs_tokens_paired(track, tokens, side, move);
    if (!swaps && goal[move.left] >= goal[move.right]) {
        mix(track, tokens, move.left, move.right);
        swaps = true;
    }
    qs_columns_part(columns, track->count + move.right, link, track->a);
    qs_columns_part(columns, move.left, link + 1, track->b);
    track->work += qs_columns_push(columns, link, track->a, link + 1, track->b);
    if (swaps) {
        exchange(track, tokens, side, move);
    } else {
        /* The gate has put the same part on c in both Ps; their product is clear of it. */
        mix(track, tokens, move.right, move.left);
    }
    for (uint32_t lane = 0; lane < track->lanes; lane++)
        qs_tokens_survey(track, tokens, side, (int64_t)link - 1, link + 1, lane);
    if (track->sides == QS_SIDES) {
        survey_around(track, tokens, !side, move.left);
        survey_around(track, tokens, !side, move.right);
    }
    return link;
}
