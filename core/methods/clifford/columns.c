#include "methods/clifford/columns.h"

qs_columns qs_columns_of(qs_job *job, const qs_network *network, const qs_gf2 *strings)
{
    qs_gf2 *matrix = qs_gf2_transpose(job, strings);
    return (qs_columns){network, matrix, 0, qs_kernels_for(matrix->words),
                        QS_NEW(job, qs_word, 2 * matrix->words)};
}

bool qs_columns_part(const qs_columns *c, size_t string, uint32_t p, qs_word *local)
{
    size_t bits = 2 * (size_t)c->network->partitions[p].size, stride = c->matrix->words;
    const qs_word *entry = qs_column(c, p, 0) + string / 64;
    qs_word any = 0;
    for (size_t w = 0, bit = 0; w < c->network->words; w++) {
        qs_word part = 0;
        for (unsigned i = 0; i < 64 && bit < bits; i++, bit++)
            part |= (entry[bit * stride] >> string % 64 & 1) << i;
        any |= local[w] = part;
    }
    return any != 0;
}

static inline void add(const qs_columns *c, qs_word *to, const qs_word *from)
{
    size_t words = c->matrix->words - c->skip;
    if (words < 4)
        qs_bits_xor(to + c->skip, from + c->skip, words);
    else
        c->kernels->add(to + c->skip, from + c->skip, words);
}

void qs_columns_clashes(const qs_columns *c, uint32_t p, const qs_word *local, qs_word *out)
{
    qs_bits_clear(out + c->skip, c->matrix->words - c->skip);
    QS_EACH_BIT (bit, local, c->network->words) add(c, out, qs_column(c, p, bit ^ 1));
}

static void multiply_marked(qs_columns *c, uint32_t p, const qs_word *local, const qs_word *marked)
{
    QS_EACH_BIT (bit, local, c->network->words) add(c, qs_column(c, p, bit), marked);
}

void qs_columns_cnot(qs_columns *c, qs_plan *plan, uint32_t p, const qs_word *a, uint32_t q,
                     const qs_word *b)
{
    qs_word *with_a = c->sums, *with_b = c->sums + c->matrix->words;
    qs_columns_clashes(c, p, a, with_a);
    qs_columns_clashes(c, q, b, with_b);
    multiply_marked(c, p, a, with_b);
    multiply_marked(c, q, b, with_a);
    qs_plan_cnot(plan, p, a, q, b);
    const qs_partition *parts = c->network->partitions;
    qs_poll(plan->job, (size_t)(parts[p].size + parts[q].size) * (c->matrix->words + 8));
}
