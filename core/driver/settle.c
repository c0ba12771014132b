/* The end of a contest: plans become gates, and local gates break the ties. */
#include "driver/contest.h"
#include "emit/cleanup.h"
#include "emit/emit.h"
#include "emit/fit.h"
#include "emit/teleport.h"

static qs_circuit *expand(qs_job *job, const qs_rules *rules, const qs_contest *contest,
                          const qs_entry *entry)
{
    qs_circuit *c = entry->plan ? qs_emit(job, contest->problem.form, entry->plan)
                                : qs_fit_circuit(job, rules->network, contest->gates);
    if (rules->options->cleanup) qs_clean_up(job, c);
    if (rules->linked && (!entry->plan || entry->plan->network != rules->linked))
        c = qs_teleport_gates(job, rules->linked, c);
    return c;
}

static qs_entry *next_to_expand(qs_contest *contest)
{
    qs_entry *next = NULL;
    for (qs_entry *e = contest->entries; e < contest->entries + contest->entry_count; e++)
        if (!e->expanded && (!next || e->price.weight < next->price.weight)) next = e;
    return next;
}

qs_circuit *qs_contest_settle(qs_job *job, const qs_rules *rules, qs_contest *contest,
                              const qs_entry **winner)
{
    const qs_network *network = rules->linked ? rules->linked : rules->network;
    double weight = rules->options->nonlocal_weight;
    qs_circuit *best = NULL;
    *winner = NULL;
    for (qs_entry *entry; (entry = next_to_expand(contest));) {
        /* So far its price counts no local gate; if it loses even so, all the rest do. */
        if (best && !qs_price_beats(network, weight, entry->price, (*winner)->price)) break;
        qs_job *scope = qs_scope(job);
        qs_circuit *c = expand(scope, rules, contest, entry);
        entry->price = qs_price_circuit(network, c);
        entry->expanded = true;
        if (best && !qs_price_beats(network, weight, entry->price, (*winner)->price)) {
            qs_job_free(scope);
            continue;
        }
        if (best) qs_job_free(best->job);
        best = c;
        *winner = entry;
    }
    return best;
}
