#include "qseam.h"

const char *qseam_version(void)
{
    return QSEAM_VERSION;
}

void qseam_options_init(qseam_options *options)
{
    *options = (qseam_options){.method = "auto",
                               .effort = 1,
                               .link_qubits = 2,
                               .nonlocal_weight = -1,
                               .angle_tolerance = 1e-12,
                               .phase_folding = true,
                               .cnot_folding = true,
                               .subcircuits = true,
                               .cnot_detection = true,
                               .cleanup = true};
}
