#include "targets/additions.h"

#include "model/plan.h"

qs_additions *qs_additions_new(qs_job *job)
{
    qs_additions *list = QS_NEW(job, qs_additions, 1);
    list->job = job;
    return list;
}

void qs_additions_push(qs_additions *list, uint32_t from, uint32_t to, const qs_gf2 *matrix)
{
    QS_RESERVE(list->job, list->items, list->capacity, list->count + 1);
    list->items[list->count++] = (qs_addition){from, to, qs_gf2_clone(list->job, matrix)};
}

uint64_t qs_additions_cost(qs_job *job, const qs_additions *list)
{
    uint64_t cost = 0;
    for (size_t i = 0; i < list->count; i++) {
        size_t rank = qs_gf2_rank(job, list->items[i].matrix);
        cost += rank == 0 ? 0 : rank == list->items[i].matrix->rows ? 1 : 2;
    }
    return cost;
}

/* A list that takes additions by merging them into earlier ones. */
typedef struct folder {
    qs_additions *list;
    qs_word *scratch; /* a row */
    struct history {
        size_t *items; /* the additions that touch a block, in order */
        size_t count, capacity;
    } * histories;
} folder;

static folder folder_new(qs_job *job, const qs_network *network)
{
    return (folder){qs_additions_new(job), QS_NEW(job, qs_word, network->words),
                    QS_NEW(job, struct history, network->partition_count)};
}

static bool product_is_zero(const folder *f, const qs_gf2 *left, const qs_gf2 *right)
{
    for (size_t i = 0; i < left->rows; i++) {
        qs_bits_clear(f->scratch, right->words);
        QS_EACH_BIT (j, qs_gf2_row(left, i), left->words)
            qs_bits_xor(f->scratch, qs_gf2_row(right, j), right->words);
        qs_poll(f->list->job, left->columns * right->words);
        if (qs_bits_any(f->scratch, right->words)) return false;
    }
    return true;
}

static bool commute(const folder *f, const qs_addition *a, const qs_addition *b)
{
    return (a->to != b->from || product_is_zero(f, b->matrix, a->matrix)) &&
           (b->to != a->from || product_is_zero(f, a->matrix, b->matrix));
}

/* The position from which every addition on this block commutes with the new one. */
static size_t reach(const folder *f, uint32_t block, const qs_addition *new)
{
    const struct history *h = &f->histories[block];
    qs_poll(f->list->job, h->count);
    for (size_t i = h->count; i--;)
        if (!commute(f, &f->list->items[h->items[i]], new)) return h->items[i] + 1;
    return 0;
}

/* The earliest partner, not the latest: then transversal gates come together even if the input
 * spells them one qubit at a time. Additions that cancel stay as zeros for the same reason. */
static qs_addition *partner(const folder *f, const qs_addition *new)
{
    size_t source = reach(f, new->from, new), target = reach(f, new->to, new);
    size_t start = source > target ? source : target;
    const struct history *h = &f->histories[new->to];
    qs_addition *found = NULL;
    for (size_t i = h->count; i-- && h->items[i] >= start;) {
        qs_addition *old = &f->list->items[h->items[i]];
        if (old->from == new->from) found = old;
    }
    return found;
}

static void remember(folder *f, uint32_t block)
{
    struct history *h = &f->histories[block];
    QS_RESERVE(f->list->job, h->items, h->capacity, h->count + 1);
    h->items[h->count++] = f->list->count;
}

static void fold(folder *f, uint32_t from, uint32_t to, qs_gf2 *matrix)
{
    qs_addition *old = partner(f, &(qs_addition){from, to, matrix});
    if (old) {
        qs_bits_xor(old->matrix->bits, matrix->bits, matrix->rows * matrix->words);
        return;
    }
    remember(f, from);
    remember(f, to);
    qs_additions_push(f->list, from, to, matrix);
}

static bool is_all(const qs_word *pauli, size_t words, qs_word letter_bits)
{
    for (size_t w = 0; w < words; w++)
        if (pauli[w] & ~letter_bits) return false;
    return true;
}

/* Fails unless the step is a CNOT between a parity of one block and some qubits of another. */
static bool fold_step(folder *f, const qs_plan *plan, size_t i, qs_gf2 *matrix)
{
    size_t words = plan->network->words;
    const qs_word *a = qs_plan_a(plan, i), *b = qs_plan_b(plan, i);
    bool forward = is_all(a, words, ~QS_X_BITS);
    const qs_word *z = forward ? a : b, *x = forward ? b : a;
    if (!is_all(z, words, ~QS_X_BITS) || !is_all(x, words, QS_X_BITS)) return false;
    qs_bits_clear(f->scratch, matrix->words);
    QS_EACH_BIT (bit, z, words) qs_bit_flip(f->scratch, bit / 2);
    qs_bits_clear(matrix->bits, matrix->rows * matrix->words);
    QS_EACH_BIT (bit, x, words)
        qs_bits_copy(qs_gf2_row(matrix, bit / 2), f->scratch, matrix->words);
    const qs_step *step = &plan->steps[i];
    fold(f, forward ? step->p : step->q, forward ? step->q : step->p, matrix);
    return true;
}

/* The usual ladder along a path: down and up with the last hop, then again without it. */
static void bridge(folder *f, const uint32_t *path, uint32_t hops, qs_gf2 *last, qs_gf2 *identity)
{
    for (uint32_t top = hops; top + 1 >= hops && top > 0; top--) {
        for (uint32_t i = top; i > 1; i--)
            fold(f, path[i - 1], path[i], i == hops ? last : identity);
        for (uint32_t i = 1; i <= top; i++)
            fold(f, path[i - 1], path[i], i == hops ? last : identity);
    }
}

static qs_additions *route(qs_job *job, const qs_network *network, const qs_additions *list,
                           size_t limit)
{
    folder f = folder_new(job, network);
    qs_gf2 *identity = qs_gf2_identity(job, network->partitions[0].size);
    uint32_t *path = QS_NEW(job, uint32_t, network->partition_count);
    for (size_t i = 0; i < list->count; i++) {
        const qs_addition *a = &list->items[i];
        if (!qs_bits_any(a->matrix->bits, a->matrix->rows * a->matrix->words)) continue;
        bool linked = qs_graph_adjacent(network->graph, a->from, a->to);
        uint32_t hops = 0;
        for (path[0] = a->from; path[hops] != a->to; hops++)
            path[hops + 1] = linked ? a->to : qs_network_next_hop(network, path[hops], a->to);
        bridge(&f, path, hops, a->matrix, identity);
        if (f.list->count > limit) return NULL;
    }
    return f.list;
}

qs_additions *qs_additions_of_circuit(qs_job *job, const qs_network *network, const qs_circuit *c,
                                      uint64_t ceiling)
{
    size_t m = network->partitions[0].size, limit = 2 * ceiling + 16; /* some may yet cancel */
    qs_plan *plan = qs_plan_of_circuit(job, network, c);
    qs_gf2 *matrix = qs_gf2_new(job, m, m);
    folder f = folder_new(job, network);
    bool fits = true;
    for (size_t i = 0; fits && i < plan->length; i++)
        fits = fold_step(&f, plan, i, matrix) && f.list->count <= limit;
    qs_plan_free(plan);
    return fits ? route(job, network, f.list, limit) : NULL;
}
