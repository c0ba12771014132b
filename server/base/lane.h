/* A lane is a few threads that take slow work off the loop. Lanes stand apart from libuv's pool,
 * so that nothing in them waits behind a job. */
#ifndef QS_LANE_H
#define QS_LANE_H

#include <stdbool.h>
#include <uv.h>

typedef struct qs_lane qs_lane;
typedef struct qs_task qs_task;
typedef void qs_task_work(qs_task *task, void *context);
typedef void qs_task_done(qs_task *task);

/* Lives inside its owner, which must last until `done`. */
struct qs_task {
    qs_task_work *work;
    qs_task_done *done;
    qs_task *next;
};

/* Thread i hands contexts[i] to its work; `contexts` may be NULL. */
qs_lane *qs_lane_new(uv_loop_t *loop, size_t threads, void *const *contexts);
/* Runs `work` on a thread, then `done` on the loop. Without `done`, `work` may free the task. */
void qs_lane_submit(qs_lane *lane, qs_task *task, qs_task_work *work, qs_task_done *done);
/* Whether every `done` has run. */
bool qs_lane_idle(const qs_lane *lane);
/* The lane must be idle. */
void qs_lane_free(qs_lane *lane);

/* A close callback that frees the handle's data. */
void qs_free_with_handle(uv_handle_t *handle);

#endif
