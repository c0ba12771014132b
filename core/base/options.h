/* Every option of a compile request; docs/api.md describes each. The released qseam_options is
 * frozen, and is copied into this one, which may grow. */
#ifndef QS_OPTIONS_H
#define QS_OPTIONS_H

#include "qseam.h"

/* A switch whose default depends on the request. The pipeline's first pass settles it. */
typedef enum qs_toggle { QS_UNSET, QS_OFF, QS_ON } qs_toggle;

typedef enum qs_objective {
    QS_OBJECTIVE_NONLOCAL,
    QS_OBJECTIVE_ERROR,
    QS_OBJECTIVE_DURATION,
    QS_OBJECTIVE_UNSET /* until the first pass: error with hardware figures, else nonlocal */
} qs_objective;

/* What the caller promises, so that less than the whole unitary need be kept. */
typedef struct qs_assumptions {
    bool initial_zero; /* initial_state "zero": the circuit's qubits start in |0> */
    bool spare_zero;   /* spare_qubits "zero": the machine's other qubits start and end in |0> */
    bool discard;      /* final_state "discard": only the distribution of the bits matters */
} qs_assumptions;

typedef struct qs_options {
    const char *method;
    unsigned effort;
    qseam_target target;
    qseam_placement placement;
    uint32_t link_qubits;
    double nonlocal_weight; /* negative: fewest non-local gates first */
    uint64_t seed;
    double angle_tolerance;
    double drop_below;
    bool schedule;
    uint32_t physical_qubits_per_block; /* 0: not known */
    double time_limit_s;                /* 0: none */
    bool phase_folding, cnot_folding, subcircuits, cnot_detection, cleanup;
    qs_objective objective;
    const char *const *basis; /* the native gates' names, ending in NULL; or NULL */
    bool two_qubit_blocks;
    qs_toggle preserve_gates, feed_forward;
    qs_assumptions assume;
    /* Whether a candidate that meets a bug is passed over. Every public entry point sets it; tests
     * leave it off, so that the bug fails them. */
    bool fall_back;
    /* Whether the caller reads the circuit through circuit/stream.h, so that it need not be held;
     * and whether it then keeps the circuit's text in memory. */
    bool streams, keeps_text;
    const char *dump; /* the name of a pass, "all", or NULL */
} qs_options;

static inline void qs_options_init(qs_options *options)
{
    *options = (qs_options){.method = "auto",
                            .effort = 1,
                            .link_qubits = 2,
                            .nonlocal_weight = -1,
                            .angle_tolerance = 1e-12,
                            .phase_folding = true,
                            .cnot_folding = true,
                            .subcircuits = true,
                            .cnot_detection = true,
                            .cleanup = true,
                            .objective = QS_OBJECTIVE_UNSET,
                            .two_qubit_blocks = true};
}

#endif
