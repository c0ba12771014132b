#include "emit/gather_lookahead.h"

enum { MOST_STEPS_BY_QUBITS = 200000, LOOKAHEAD_PAULIS = 6, MOST_CHILDREN = 6 };

const uint32_t *qs_link_halves(qs_context *ctx, const qs_plan *plan)
{
    const qs_network *network = plan->network;
    if (network->words > 1 ||
        plan->length * network->qubits / network->partition_count > MOST_STEPS_BY_QUBITS)
        return NULL;
    uint32_t *next = QS_NEW(ctx, uint32_t, 2 * plan->length + network->partition_count);
    uint32_t *first = next + 2 * plan->length;
    memset(first, 0xFF, network->partition_count * sizeof *first);
    for (uint32_t half = 2 * (uint32_t)plan->length; half-- > 0;) {
        const qs_step *step = &plan->steps[half / 2];
        uint32_t p = half % 2 ? step->q : step->p;
        if (p == QS_NONE || !plan->paulis[half] || step->kind == QS_STEP_EPR) continue;
        next[half] = first[p];
        first[p] = half;
    }
    return next;
}

typedef struct upcoming {
    qs_word paulis[LOOKAHEAD_PAULIS];
    unsigned count;
} upcoming;

static bool is_pure(qs_word pauli)
{
    return !(pauli & QS_X_BITS) || !(pauli & ~QS_X_BITS);
}

/* By letter: the set of the Paulis to come that have it on one qubit. The nearest has the highest
 * bit and each counts half the one before, so a set is also its own weight. */
typedef struct letter_sets {
    unsigned with[4];
} letter_sets;

static letter_sets sets_on(const upcoming *v, uint32_t qubit)
{
    unsigned x = 0, z = 0, all = 0;
    for (unsigned i = 0; i < v->count; i++) {
        unsigned letter = (unsigned)(v->paulis[i] >> 2 * qubit), place = LOOKAHEAD_PAULIS - i;
        x |= (letter & 1) << place;
        z |= (letter >> 1 & 1) << place;
        all |= 1U << place;
    }
    return (letter_sets){
        {[QS_I] = all & ~(x | z), [QS_X] = x & ~z, [QS_Z] = z & ~x, [QS_Y] = x & z}};
}

/* The change in their weights on a qubit that gains `letter` wherever the other qubit's own
 * anticommutes with `control`. */
static int weight_change(const letter_sets *own, unsigned letter, const letter_sets *other,
                         unsigned control)
{
    unsigned flipped = ~(other->with[QS_I] | other->with[control]);
    return (int)(flipped & own->with[QS_I]) - (int)(flipped & own->with[letter]);
}

qs_absorption qs_choose_absorption(const qs_plan *plan, const uint32_t *next_halves, uint32_t half,
                                   const qs_frame *frame, qs_word pauli, uint32_t kept)
{
    upcoming v = {.count = 0};
    bool only_cnots = is_pure(pauli); /* a CNOT circuit must stay one */
    for (uint32_t h = next_halves[half]; h != QS_NONE && v.count < LOOKAHEAD_PAULIS;
         h = next_halves[h]) {
        qs_frame_push(frame, &plan->paulis[h], &v.paulis[v.count]);
        only_cnots &= is_pure(v.paulis[v.count++]);
    }
    qs_word support = (pauli | pauli >> 1) & QS_X_BITS;
    letter_sets sets[32];
    QS_EACH_BIT (bit, &support, 1) sets[bit / 2] = sets_on(&v, bit / 2);
    qs_absorption best = {0};
    int least = INT32_MAX, children = 0;
    QS_EACH_BIT (c, &support, 1) {
        if (c / 2 == kept) continue;
        if (children++ == MOST_CHILDREN) break;
        unsigned cleared = qs_pauli_get(&pauli, c / 2);
        QS_EACH_BIT (p, &support, 1) {
            unsigned letter = qs_pauli_get(&pauli, p / 2);
            qs_absorption gate = {c / 2, p / 2, qs_plain_control(letter)};
            for (int other = 0; p != c && other <= !only_cnots; other++, gate.control ^= letter) {
                int change = weight_change(&sets[c / 2], cleared, &sets[p / 2], gate.control) +
                             weight_change(&sets[p / 2], gate.control, &sets[c / 2], cleared);
                /* Ties go to the gate with the fewest changes of basis. */
                int cost = 4 * change + 2 * other + (cleared == QS_Y) +
                           (cleared == QS_X && letter == QS_Z);
                if (cost >= least) continue;
                least = cost;
                best = gate;
            }
        }
    }
    return best;
}
