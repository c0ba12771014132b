/* The paper's BlockRowCol. Its parity matrix is the transpose of our X rows, so its block row
 * additions add columns here, and its inverse transpose is our Z rows. */
#include "methods/clifford/eliminate.h"

/* Choosing each pivot by its ranks is cubic in the partitions. */
enum { MOST_PARTITIONS_TO_ORDER = 32 };

/* An echelon basis of some columns of a block, each vector with the columns that sum to it. */
typedef struct basis {
    qs_gf2 *vectors, *sums; /* row `rank` of each is scratch */
    uint32_t *pivots;
    size_t rank;
} basis;

typedef struct block_reduction {
    qs_elimination *elimination;
    uint32_t pivot;
    unsigned letter;    /* 0 for the X rows, 1 for the Z rows */
    size_t first, rows; /* the strings that make up a block */
    basis upper, lower; /* of a parent's block and of its child's */
    qs_gf2 *factors;    /* for each vector of `lower`, the child's columns that hold it */
    uint32_t *spare;    /* the parent's columns that depend on its others */
} block_reduction;

static uint32_t size_of(const block_reduction *e, uint32_t p)
{
    return e->elimination->network->partitions[p].size;
}

static basis basis_new(qs_context *ctx, size_t rows, const qs_network *network)
{
    return (basis){qs_gf2_new(ctx, rows + 1, rows), qs_gf2_new(ctx, rows + 1, 64 * network->words),
                   QS_NEW(ctx, uint32_t, rows + 1), 0};
}

/* Puts a qubit's column of p's block in the scratch row. Says whether it is non-zero. */
static inline bool load_column(const block_reduction *e, basis *b, uint32_t p, uint32_t qubit)
{
    return qs_bits_extract(qs_gf2_row(b->vectors, b->rank), b->vectors->words,
                           qs_column(&e->elimination->columns, p, 2 * (size_t)qubit + e->letter),
                           e->first, e->rows);
}

/* The same as below where a Pauli is one word, and so is a column. Half of the rows are added, at
 * random, so masks take the place of branches. */
static inline void reduce_word(basis *b)
{
    qs_word *vectors = b->vectors->bits, *sums = b->sums->bits, vector = vectors[b->rank], sum = 0;
    for (size_t i = 0; i < b->rank; i++) {
        qs_word added = -(vector >> b->pivots[i] & 1);
        vector ^= vectors[i] & added;
        sum ^= sums[i] & added;
    }
    vectors[b->rank] = vector;
    sums[b->rank] = sum;
}

/* Reduces the scratch row, and leaves beside it the Pauli that selects what was added. */
static inline void reduce(const block_reduction *e, basis *b)
{
    if (b->sums->words == 1) {
        reduce_word(b);
        return;
    }
    qs_word *vector = qs_gf2_row(b->vectors, b->rank), *sum = qs_gf2_row(b->sums, b->rank);
    qs_bits_clear(sum, b->sums->words);
    for (size_t i = 0; i < b->rank; i++) {
        if (!qs_bit(vector, b->pivots[i])) continue;
        qs_bits_xor(vector, qs_gf2_row(b->vectors, i), b->vectors->words);
        qs_bits_xor(sum, qs_gf2_row(b->sums, i), b->sums->words);
    }
    qs_poll(e->elimination->ctx, (b->rank + 1) * b->sums->words);
}

/* Takes the scratch row into the basis, unless it is zero. */
static inline bool keep(basis *b)
{
    b->pivots[b->rank] = qs_bits_next(qs_gf2_row(b->vectors, b->rank), b->vectors->words, 0);
    if (b->pivots[b->rank] == QS_NONE) return false;
    b->rank++;
    return true;
}

static void span_parent(block_reduction *e, uint32_t parent)
{
    basis *b = &e->upper;
    b->rank = 0;
    for (uint32_t qubit = 0, spares = 0; qubit < size_of(e, parent); qubit++) {
        load_column(e, b, parent, qubit);
        reduce(e, b);
        qs_bit_flip(qs_gf2_row(b->sums, b->rank), 2 * (size_t)qubit + !e->letter);
        if (!keep(b) && spares < e->rows) e->spare[spares++] = qubit;
    }
    qs_poll(e->elimination->ctx, 4 * size_of(e, parent) * (b->rank + 1));
}

/* Makes the parent's block span the child's: the paper's first step. */
static void widen_parent(block_reduction *e, uint32_t parent, uint32_t child)
{
    qs_elimination *elimination = e->elimination;
    span_parent(e, parent);
    for (uint32_t qubit = 0, spent = 0; qubit < size_of(e, child); qubit++) {
        if (e->upper.rank == e->rows) return;
        load_column(e, &e->upper, child, qubit);
        reduce(e, &e->upper);
        if (!keep(&e->upper)) continue;
        qs_bits_clear(elimination->a, elimination->network->words);
        qs_bits_clear(elimination->b, elimination->network->words);
        qs_bit_flip(elimination->a, 2 * (size_t)qubit + !e->letter);
        qs_bit_flip(elimination->b, 2 * (size_t)e->spare[spent++] + e->letter);
        qs_columns_cnot(&elimination->columns, elimination->plan, child, elimination->a, parent,
                        elimination->b);
    }
}

/* A rank factorization of the child's block, into `lower` and `factors`. */
static void factor_child(block_reduction *e, uint32_t child)
{
    basis *b = &e->lower;
    b->rank = 0;
    for (uint32_t qubit = 0; qubit < size_of(e, child); qubit++) {
        size_t bit = 2 * (size_t)qubit + e->letter;
        qs_word *vector = qs_gf2_row(b->vectors, b->rank);
        load_column(e, b, child, qubit);
        for (size_t i = 0; i < b->rank; i++) {
            qs_word added = qs_bit(vector, b->pivots[i]);
            for (size_t w = 0; w < b->vectors->words; w++)
                vector[w] ^= qs_gf2_row(b->vectors, i)[w] & -added;
            qs_gf2_row(e->factors, i)[bit / 64] ^= added << bit % 64;
        }
        if (b->vectors->words > 1) qs_poll(e->elimination->ctx, (b->rank + 1) * b->vectors->words);
        if (!keep(b)) continue;
        qs_bits_clear(qs_gf2_row(e->factors, b->rank - 1), e->factors->words);
        qs_bit_flip(qs_gf2_row(e->factors, b->rank - 1), bit);
    }
}

/* Clears the child's block in as many gates as its rank: the paper's second step. */
static void clear_child(block_reduction *e, uint32_t parent, uint32_t child)
{
    basis *upper = &e->upper;
    span_parent(e, parent);
    factor_child(e, child);
    for (size_t i = 0; i < e->lower.rank; i++) {
        qs_bits_copy(qs_gf2_row(upper->vectors, upper->rank), qs_gf2_row(e->lower.vectors, i),
                     upper->vectors->words);
        reduce(e, upper);
        qs_columns_cnot(&e->elimination->columns, e->elimination->plan, parent,
                        qs_gf2_row(upper->sums, upper->rank), child, qs_gf2_row(e->factors, i));
    }
}

static const qs_tree *span_blocks(block_reduction *e)
{
    qs_elimination *elimination = e->elimination;
    uint32_t count = 0;
    for (uint32_t p = 0; p < elimination->network->partition_count; p++) {
        uint32_t size = elimination->alive[p] ? size_of(e, p) : 0, qubit = 0;
        while (qubit < size && !load_column(e, &e->lower, p, qubit)) qubit++;
        if (qubit < size) elimination->terminals[count++] = p;
    }
    qs_poll(elimination->ctx, elimination->network->qubits);
    return qs_steiner_tree(elimination->steiner, elimination->alive, e->pivot,
                           elimination->terminals, count);
}

/* How many rows can pass at once through the partitions inside the tree. */
static size_t narrowest_passage(const block_reduction *e, const qs_tree *tree)
{
    size_t narrowest = size_of(e, e->pivot);
    for (uint32_t i = 1; i < tree->size; i++) {
        uint32_t size = size_of(e, tree->parent[tree->vertices[i]]);
        if (size < narrowest) narrowest = size;
    }
    return narrowest;
}

/* The paper's BlockElimCol, in slices of rows where a smaller partition is in the way. Rows that
 * are home stay in the block, which keeps them there. */
static void eliminate_blocks(block_reduction *e)
{
    size_t size = size_of(e, e->pivot);
    for (size_t done = 0; done < size; done = e->rows) {
        e->rows = size;
        const qs_tree *tree = span_blocks(e);
        for (size_t slice; done + (slice = narrowest_passage(e, tree)) < e->rows;) {
            e->rows = done + slice;
            tree = span_blocks(e);
        }
        for (uint32_t i = tree->size - 1; i > 0; i--)
            widen_parent(e, tree->parent[tree->vertices[i]], tree->vertices[i]);
        for (uint32_t i = tree->size - 1; i > 0; i--)
            clear_child(e, tree->parent[tree->vertices[i]], tree->vertices[i]);
    }
}

static block_reduction reduction_of(qs_context *ctx, qs_elimination *elimination, uint32_t pivot,
                                    size_t first)
{
    const qs_network *network = elimination->network;
    size_t size = network->partitions[pivot].size;
    return (block_reduction){.elimination = elimination,
                             .pivot = pivot,
                             .first = first,
                             .rows = size,
                             .upper = basis_new(ctx, size, network),
                             .lower = basis_new(ctx, size, network),
                             .factors = qs_gf2_new(ctx, size, 64 * network->words),
                             .spare = QS_NEW(ctx, uint32_t, size)};
}

static void disentangle(qs_elimination *elimination, uint32_t pivot, size_t first)
{
    qs_context *scope = qs_scope(elimination->ctx);
    block_reduction e = reduction_of(scope, elimination, pivot, first);
    for (e.letter = 0; e.letter < 2; e.letter++) eliminate_blocks(&e);
    qs_context_free(scope);
}

/* A gate for each unit of rank that a block has and should not, or that the pivot's lacks. */
static uint64_t estimate(qs_elimination *elimination, uint32_t pivot, size_t first)
{
    qs_context *scope = qs_scope(elimination->ctx);
    block_reduction e = reduction_of(scope, elimination, pivot, first);
    uint64_t gates = 0;
    for (e.letter = 0; e.letter < 2; e.letter++)
        for (uint32_t p = 0; p < elimination->network->partition_count; p++) {
            if (!elimination->alive[p]) continue;
            span_parent(&e, p);
            gates += p == pivot ? e.rows - e.upper.rank : e.upper.rank;
        }
    qs_context_free(scope);
    return gates;
}

const qs_eliminator qs_blockrowcol_eliminator = {true, disentangle, estimate};

qs_plan *qs_blockrowcol(qs_context *ctx, const qs_clifford_task *task)
{
    const qs_eliminator *eliminator = &qs_blockrowcol_eliminator;
    uint32_t count = task->network->partition_count;
    if (count == 2) {
        qs_plan *first = qs_eliminate(ctx, task, eliminator, (const uint32_t[]){0, 1}, 1);
        return qs_cheaper_plan(first,
                               qs_eliminate(ctx, task, eliminator, (const uint32_t[]){1, 0}, 1));
    }
    qs_plan *plan = qs_eliminate_all(ctx, task, eliminator);
    if (count > MOST_PARTITIONS_TO_ORDER) return plan;
    return qs_cheaper_plan(plan, qs_eliminate_greedily(ctx, task, eliminator));
}
