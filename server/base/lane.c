#include "server/base/lane.h"

#include <stdio.h>
#include <stdlib.h>

#include "server/base/system.h"

typedef struct task_queue {
    qs_task *first, *last;
} task_queue;

typedef struct lane_thread {
    qs_lane *lane;
    void *context;
    uv_thread_t id;
} lane_thread;

struct qs_lane {
    uv_async_t wake;
    size_t unfinished; /* the loop's own */
    uv_mutex_t mutex;
    uv_cond_t changed;
    task_queue waiting, worked;
    bool closing;
    size_t thread_count;
    lane_thread threads[];
};

static void push(task_queue *queue, qs_task *task)
{
    task->next = NULL;
    *(queue->first ? &queue->last->next : &queue->first) = task;
    queue->last = task;
}

static void run_thread(void *argument)
{
    lane_thread *thread = argument;
    qs_lane *lane = thread->lane;
    for (;;) {
        uv_mutex_lock(&lane->mutex);
        while (!lane->waiting.first && !lane->closing) uv_cond_wait(&lane->changed, &lane->mutex);
        qs_task *task = lane->waiting.first;
        if (task) lane->waiting.first = task->next;
        uv_mutex_unlock(&lane->mutex);
        if (!task) return;

        bool reports = task->done;
        task->work(task, thread->context);
        if (!reports) continue;
        uv_mutex_lock(&lane->mutex);
        push(&lane->worked, task);
        uv_mutex_unlock(&lane->mutex);
        uv_async_send(&lane->wake);
    }
}

static void report(uv_async_t *wake)
{
    qs_lane *lane = wake->data;
    uv_mutex_lock(&lane->mutex);
    qs_task *task = lane->worked.first;
    lane->worked.first = NULL;
    uv_mutex_unlock(&lane->mutex);
    while (task) {
        qs_task *next = task->next;
        lane->unfinished--;
        task->done(task);
        task = next;
    }
}

qs_lane *qs_lane_new(uv_loop_t *loop, size_t threads, void *const *contexts)
{
    qs_lane *lane = qs_startup_alloc(1, sizeof *lane + threads * sizeof *lane->threads);
    uv_mutex_init(&lane->mutex);
    uv_cond_init(&lane->changed);
    uv_async_init(loop, &lane->wake, report);
    lane->wake.data = lane;
    lane->thread_count = threads;
    for (size_t i = 0; i < threads; i++) {
        lane->threads[i] = (lane_thread){.lane = lane, .context = contexts ? contexts[i] : NULL};
        int error = uv_thread_create(&lane->threads[i].id, run_thread, &lane->threads[i]);
        if (!error) continue;
        fprintf(stderr, "qseam: cannot start a thread: %s\n", uv_strerror(error));
        exit(1);
    }
    return lane;
}

void qs_lane_submit(qs_lane *lane, qs_task *task, qs_task_work *work, qs_task_done *done)
{
    task->work = work;
    task->done = done;
    if (done) lane->unfinished++;
    uv_mutex_lock(&lane->mutex);
    push(&lane->waiting, task);
    uv_mutex_unlock(&lane->mutex);
    uv_cond_signal(&lane->changed);
}

bool qs_lane_idle(const qs_lane *lane)
{
    return lane->unfinished == 0;
}

void qs_free_with_handle(uv_handle_t *handle)
{
    free(handle->data);
}

void qs_lane_free(qs_lane *lane)
{
    uv_mutex_lock(&lane->mutex);
    lane->closing = true;
    uv_mutex_unlock(&lane->mutex);
    uv_cond_broadcast(&lane->changed);
    for (size_t i = 0; i < lane->thread_count; i++) uv_thread_join(&lane->threads[i].id);
    uv_cond_destroy(&lane->changed);
    uv_mutex_destroy(&lane->mutex);
    uv_close((uv_handle_t *)&lane->wake, qs_free_with_handle);
}
