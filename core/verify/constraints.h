#ifndef QS_CONSTRAINTS_H
#define QS_CONSTRAINTS_H

#include "verify/instance.h"

/* Adds a violation for each operation of b that the architecture cannot run, and for each final
 * measurement of a that is not final in b. */
/* If b has a head, returns it as a stream that checks its gates into `out` while they are read.
 * Otherwise returns NULL. */
const struct qs_gate_stream *qs_check_constraints(qs_context *ctx, const qs_instance *instance,
                                                  qseam_verification *out);

#endif
