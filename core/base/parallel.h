/* Independent tasks on a few threads. */
#ifndef QS_PARALLEL_H
#define QS_PARALLEL_H

#include "base/job.h"

typedef struct qs_task {
    void (*body)(qs_job *job, void *argument);
    void *argument;
    /* Set by the run. The job is a scope that holds what the task made, or NULL if it failed. */
    qs_job *job;
    qseam_error error;
} qs_task;

/* Runs each task in a scope of its own, on up to `threads` threads, the caller's among them. Tasks
 * that time out are left so, and one that runs out of memory beside others is run again alone, so
 * that no outcome depends on the threads. Any other failure becomes the job's. */
void qs_run_tasks(qs_job *job, qs_task *tasks, size_t count, unsigned threads);

#endif
