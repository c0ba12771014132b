/* Checks a plan against the definition in model/plan.h, one row at a time. */
#ifndef QS_TEST_REPLAY_H
#define QS_TEST_REPLAY_H

#include "model/plan.h"

/* NULL when the plan realizes the form, or else its first fault. If `fitted`, it must also keep to
 * links and to partitions that allow rotations. */
const char *plan_fault(qs_job *job, const qs_form *form, const qs_plan *plan, bool fitted);

/* Fails the test unless the plan realizes the form and fits. */
#define assert_realizes(job, form, plan)                                                           \
    do {                                                                                           \
        const char *fault_ = plan_fault(job, form, plan, true);                                    \
        ck_assert_msg(!fault_, "%s", fault_);                                                      \
    } while (0)

#endif
