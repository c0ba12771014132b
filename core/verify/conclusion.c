#include "verify/conclusion.h"

/* Bounds the elimination that looks for a rotation which nothing can undo. */
#define MOST_LEFTOVERS 2048U

/* Whether the qubit's X and Z end where the layout says, in every branch. */
static bool restored(const qs_setting *s, qs_balance *balance, uint32_t qubit)
{
    const qs_branches *branches = balance->branches;
    for (size_t part = 0; part < 2; part++) {
        size_t row = 2 * (size_t)s->final[qubit] + part;
        const qs_word *pauli = qs_branches_row(branches, row);
        qs_branches_data_part(branches, pauli, balance->axis);
        qs_bit_flip(balance->axis, 2 * (size_t)s->initial[qubit] + part);
        if (qs_bits_any(balance->axis, branches->data_words) ||
            qs_branches_disturbs(branches, pauli) || qs_tableau_negative(branches->clifford, row) ||
            qs_branches_clash(branches, pauli, 0) != QS_NONE)
            return false;
    }
    return true;
}

/* When one axis is no product of the others, some Pauli anticommutes with it alone, and the
 * rotations take that Pauli to no Pauli at all. So no Clifford can make up for them. */
static bool surely_not_clifford(const qs_ledger *ledger)
{
    if (ledger->live > MOST_LEFTOVERS) return false;
    qs_gf2 *axes = qs_gf2_new(ledger->job, ledger->live, 64 * ledger->words);
    for (uint32_t entry = 0, row = 0; entry < ledger->length; entry++)
        if (ledger->entries[entry].live)
            qs_bits_copy(qs_gf2_row(axes, row++), qs_ledger_axis(ledger, entry), ledger->words);
    qs_gf2 *columns = qs_gf2_transpose(ledger->job, axes);
    size_t rank = qs_gf2_reduce(ledger->job, columns, NULL, NULL);
    for (size_t row = 0; row < rank; row++)
        if (qs_bits_count(qs_gf2_row(columns, row), columns->words) == 1) return true;
    return false;
}

/* Names the earliest operation of b that is left, or else the earliest of a. */
static void report_leftover(const qs_setting *s, const qs_ledger *ledger, qseam_verification *out)
{
    static const char *const names[] = {"rotation", "conditioned Pauli", "measurement", "reset",
                                        "barrier"};
    const qs_ledger_entry *first = NULL;
    for (uint32_t i = ledger->length; i-- > 0;) {
        const qs_ledger_entry *entry = &ledger->entries[i];
        if (entry->live && entry->kind != QS_ENTRY_FENCE &&
            (!first || entry->position < first->position))
            first = entry;
    }
    QS_ASSERT(ledger->job, first);
    if (first->position == QS_NOWHERE)
        qs_violate(s, out, QS_NOWHERE, "a %s of a has no counterpart in b", names[first->kind]);
    else
        qs_violate(s, out, first->position, "no %s of a matches this one", names[first->kind]);
}

void qs_conclude(const qs_setting *setting, qs_balance *balance, bool unitary,
                 qseam_verification *out)
{
    out->verdict = QSEAM_UNKNOWN;
    if (balance->fault) {
        qs_violate(setting, out, balance->position, "this %s %s",
                   qseam_gate_name(setting->b->ops[balance->position].gate), balance->fault);
        return;
    }
    qs_balance_close(balance);
    if (balance->ledger->live) {
        report_leftover(setting, balance->ledger, out);
        if (unitary && surely_not_clifford(balance->ledger)) out->verdict = QSEAM_DIFFERENT;
        return;
    }
    for (uint32_t qubit = 0; qubit < setting->data; qubit++) {
        qs_poll(balance->job, 8 * balance->branches->words);
        if (restored(setting, balance, qubit)) continue;
        qs_violate(setting, out, QS_NOWHERE, "qubit %u does not end in b as it does in a", qubit);
        if (unitary) out->verdict = QSEAM_DIFFERENT;
        return;
    }
    out->verdict = QSEAM_EQUIVALENT;
}
