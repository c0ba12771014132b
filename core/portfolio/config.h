/* What all the searches of one compilation share. */
#ifndef QS_CONFIG_H
#define QS_CONFIG_H

#include "methods/method.h"
#include "portfolio/fallback.h"

typedef struct qs_config {
    const qs_architecture *architecture;
    const qs_network *network, *linked; /* as in qs_problem */
    const qs_options *options;
    const qs_cost_model *cost;
    const qs_method *(*method_at)(size_t index); /* qs_method_at, but for tests */
    uint32_t circuit_qubits; /* the input's own; those past them are the machine's spare qubits */
    uint32_t circuit_bits;
    unsigned effort;
    bool pairs_only; /* the gates target runs too, so searches that share no pairs are left to it */
    bool free_destination; /* whatever the placement, the qubits may end anywhere */
    bool is_region;        /* of a circuit that strategies/regions.c has cut */
    bool streams;          /* the circuit may have a head, as nothing will rewrite it */
    unsigned threads;
    uint64_t to_beat; /* the weight of another placement, or 0 */
    /* The router competes too, and is better at keeping the user's gates. So the methods need only
     * look for plans with few non-local gates, whatever the cost model. */
    bool beside_router;
    double ceiling;              /* 0, or the qs_cost_in_gates above which a circuit is of no use */
    double deadline_ms;          /* 0 for none. It binds all but the quick methods */
    qs_failures *failures;       /* NULL where a candidate's failure is the job's */
    const char *const *excluded; /* methods whose circuits failed verification */
    size_t excluded_count;
    struct qs_assignment_memo *assignments; /* NULL, or see placement/memo.h */
} qs_config;

/* A cost as a number of local gates, for rough comparisons where those count. */
static inline double qs_cost_in_gates(const qs_config *config, qs_cost cost)
{
    return config->cost->link_rate * (double)cost.weight + (double)cost.local;
}

static inline bool qs_config_names(const qs_config *config, const char *method)
{
    return strcmp(config->options->method, method) == 0;
}

static inline bool qs_config_is_auto(const qs_config *config)
{
    return qs_config_names(config, "auto");
}

static inline bool qs_config_excludes(const qs_config *config, const char *method)
{
    for (size_t i = 0; i < config->excluded_count; i++)
        if (strcmp(config->excluded[i], method) == 0) return true;
    return false;
}

#endif
