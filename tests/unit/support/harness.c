#include "tests/unit/support/harness.h"

#include <stdlib.h>

TCase *new_case(Suite *parent, const char *name)
{
    TCase *tests = tcase_create(name);
    tcase_set_timeout(tests, 180);
    suite_add_tcase(parent, tests);
    return tests;
}

typedef struct round_of_test {
    void (*body)(qs_job *, int);
    int round;
} round_of_test;

static void run_round(qs_job *job, void *argument)
{
    const round_of_test *test = argument;
    test->body(job, test->round);
}

void run_in_job(void (*body)(qs_job *, int), int round)
{
    qs_job *job = qs_job_new(NULL);
    ck_assert_ptr_nonnull(job);
    qseam_error error = {0};
    qseam_status status = qs_try(job, run_round, &(round_of_test){body, round}, &error);
    qs_job_free(job);
    ck_assert_msg(status == QSEAM_OK, "the job failed: %s", error.message);
}

int main(void)
{
    SRunner *runner = srunner_create(suite());
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
