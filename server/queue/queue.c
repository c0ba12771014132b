#include "server/queue/queue.h"

#include <math.h>

#include "base/minmax.h"
#include "server/base/log.h"
#include "server/base/metrics.h"
#include "server/queue/checks.h"
#include "server/queue/fetch.h"
#include "server/queue/runs.h"

enum { TICK_MS = 100 };
/* A request that starts sooner than this is parsed once, by its worker. */
static const double CHECK_AFTER_SECONDS = 0.2;
/* The processor time that the tenants who want the spare worker share, and the least for each. */
static const double ROUND_SECONDS = 0.2, LEAST_SLICE_SECONDS = 0.04;
/* How long a stored job is left for a replica with a free worker, before the spare takes it. */
static const double OFFER_SECONDS = 0.1;
/* Requests in memory wait no longer than this for a stored job that is ahead of them. */
static const double SLOW_FETCH_SECONDS = 0.25;

struct qs_queue {
    uv_loop_t *loop;
    qs_store *store;
    qs_memory *memory;
    const qs_server_settings *settings;
    qs_list tenants;
    qs_quotas *quotas;
    qs_checks *checks;
    qs_runs *runs;
    qs_fetch fetch;
    qs_subscriber subscriber;
    uv_timer_t timer;
    size_t cores, running, threads_in_use;
    qs_work *spare;        /* the one of those running that has the spare worker, or NULL */
    bool claims_for_spare; /* of the claim that is under way */
    /* libuv's pool has a thread for each worker, and one more job runs here. With an idle thread
     * among the others, each job would wake a different one, and cores would wait for each other.
     */
    qs_pool *overflow;
    size_t in_libuv_pool;
    uint64_t turns;
    bool draining, abandoning;
};

static void dispatch(qs_queue *queue);

static void adopt(qs_queue *queue, qs_work *work, qs_tenant *tenant)
{
    work->queue = queue;
    work->tenant = tenant;
    work->limits = &queue->settings->limits;
    work->memory = queue->memory;
}

static void start_waiting(qs_work *work, qs_list *before)
{
    work->phase = QS_WORK_WAITING;
    qs_list_append(before, &work->link);
    work->tenant->waiting_count++;
}

static void stop_waiting(qs_work *work)
{
    qs_list_remove(&work->link);
    work->tenant->waiting_count--;
}

/* ---- Running ---- */

static void requeue_preempted(qs_work *work)
{
    qs_count(QS_JOBS_PREEMPTED);
    QS_LOG(QS_INFO, "job_preempted", QS_LOG_TEXT(work->stored ? "job" : "request_id", work->id),
           QS_LOG_TEXT("tenant", work->tenant->name));
    work->needs_worker = true;
    if (work->stored)
        work->tenant->preempted_at = qs_seconds();
    else
        start_waiting(work, work->tenant->waiting.next);
}

static void end_run(qs_work *work)
{
    qs_queue *queue = work->queue;
    queue->running--;
    queue->threads_in_use -= work->threads;
    work->tenant->running--;
    if (queue->spare == work) queue->spare = NULL;
    bool preempted = qs_work_take_preemption(work);
    if (preempted)
        requeue_preempted(work);
    else
        qs_work_record(work);
    /* A stored job without an answer is handed back. */
    if (work->stored || !preempted) work->done(work);
    dispatch(queue);
}

static void run_on_worker(uv_work_t *request)
{
    qs_work_run(request->data);
}

static void worker_finished(uv_work_t *request, int status)
{
    (void)status;
    qs_work *work = request->data;
    work->queue->in_libuv_pool--;
    end_run(work);
}

static void run_on_overflow(qs_pool_task *task, void *context)
{
    (void)context;
    qs_work_run(QS_OWNER(task, qs_work, task));
}

static void overflow_finished(qs_pool_task *task)
{
    end_run(QS_OWNER(task, qs_work, task));
}

static void launch(qs_work *work)
{
    qs_queue *queue = work->queue;
    if (queue->in_libuv_pool == queue->settings->workers) {
        qs_pool_submit(queue->overflow, NULL, &work->task, run_on_overflow, overflow_finished);
        return;
    }
    queue->in_libuv_pool++;
    work->request.data = work;
    uv_queue_work(queue->loop, &work->request, run_on_worker, worker_finished);
}

/* A job gets the idle cores, unless other jobs are about to want them. */
static unsigned threads_to_give(const qs_queue *queue)
{
    size_t queued = qs_tenants_queued(&queue->tenants);
    size_t taken = queue->threads_in_use + QS_MIN(queued, queue->settings->workers - 1);
    size_t idle = queue->cores > taken ? queue->cores - taken : 1;
    return (unsigned)QS_MIN(idle, queue->settings->job_threads);
}

static void assign_worker(qs_queue *queue, qs_work *work, bool spare)
{
    work->phase = QS_WORK_RUNNING;
    work->started = qs_seconds();
    work->threads = spare ? 1 : threads_to_give(queue);
    queue->running++;
    queue->threads_in_use += work->threads;
    if (spare) queue->spare = work;
}

/* ---- The store's side ---- */

static void claim(qs_queue *queue, qs_tenant *tenant, bool spare)
{
    size_t room = qs_memory_budget(queue->memory)->stored_requests;
    size_t held = qs_runs_request_bytes(queue->runs), left = room - QS_MIN(held, room);
    queue->claims_for_spare = spare;
    qs_fetch_claim(&queue->fetch, tenant,
                   (qs_claim_terms){
                       .tenant = tenant->name,
                       .owner = qs_store_owner(queue->store),
                       .lease_s = queue->settings->lease_s,
                       .suspects = !qs_runs_have_suspect(queue->runs),
                       .largest = held ? QS_MAX(left, QS_SMALL_BYTES) : INT64_MAX,
                   });
}

static void fetched(qs_fetch *fetch, qs_tenant *tenant, const qs_claimed_job *job)
{
    qs_queue *queue = QS_OWNER(fetch, qs_queue, fetch);
    qs_work *work = job ? qs_runs_add(queue->runs, job, launch) : NULL;
    if (work) {
        adopt(queue, work, tenant);
        assign_worker(queue, work, queue->claims_for_spare);
        work->cancelled = queue->abandoning;
        if (!queue->claims_for_spare) tenant->preempted_at = 0;
        qs_store_announce(queue->store, work->id, QS_RUNNING);
    } else if (tenant) {
        tenant->running--;
    }
    dispatch(queue);
}

static void end_backing_off(qs_queue *queue)
{
    QS_EACH_TENANT (tenant, &queue->tenants) tenant->backing_off = false;
}

static void take_notification(qs_subscriber *subscriber, const char *id, qs_status status)
{
    qs_queue *queue = QS_OWNER(subscriber, qs_queue, subscriber);
    if (status == QS_CANCELLED || status == QS_DELETED)
        qs_runs_discard(queue->runs, id);
    else if (status != QS_QUEUED && (status != QS_RUNNING || qs_runs_have(queue->runs, id)))
        return;
    queue->fetch.stale = true;
    if (status == QS_QUEUED) end_backing_off(queue);
    dispatch(queue);
}

static void run_ended(void *queue)
{
    dispatch(queue);
}

/* ---- Choosing ---- */

static qs_turn next_turn(const qs_queue *queue, bool spare)
{
    double now = qs_seconds();
    /* A stored job keeps its place until its answer is stored, so that answers cannot pile up. */
    size_t places = queue->settings->workers + (spare || (queue->spare && queue->spare->stored));
    size_t taken = qs_runs_count(queue->runs) + (queue->fetch.tenant != NULL);
    bool slow = queue->fetch.busy && now > queue->fetch.started_at + SLOW_FETCH_SECONDS;
    qs_opening opening = {
        .stored = !queue->draining && !slow && (taken < places || (spare && queue->spare)),
        .suspects = !qs_runs_have_suspect(queue->runs),
        .spare = spare,
        .stored_before = qs_store_shared(queue->store) ? now - OFFER_SECONDS : INFINITY,
    };
    return qs_tenants_next(&queue->tenants, opening);
}

static bool take_turn(qs_queue *queue, qs_turn turn, bool spare)
{
    if (!turn.tenant || (!turn.work && queue->fetch.busy)) return false;
    turn.tenant->last_turn = ++queue->turns;
    turn.tenant->running++;
    if (turn.work) {
        stop_waiting(turn.work);
        assign_worker(queue, turn.work, spare);
        launch(turn.work);
    } else {
        claim(queue, turn.tenant, spare);
    }
    return true;
}

/* The job on the spare worker moves to this one, unless a tenant with none has waited longer. */
static bool fill_worker(qs_queue *queue)
{
    qs_turn turn = next_turn(queue, false);
    qs_work *spare = queue->spare;
    if (!spare ||
        (turn.tenant && !turn.tenant->running && turn.tenant->last_turn < spare->tenant->last_turn))
        return take_turn(queue, turn, false);
    spare->time_slice = 0;
    queue->spare = NULL;
    return true;
}

static bool fill_spare(qs_queue *queue)
{
    qs_turn turn = next_turn(queue, true);
    if (!queue->spare) return take_turn(queue, turn, true);
    queue->spare->time_slice =
        turn.tenant ? fmax(ROUND_SECONDS / (double)turn.contenders, LEAST_SLICE_SECONDS) : 0;
    return false;
}

/* Returns whether there may be more to start. */
static bool start_next(qs_queue *queue)
{
    bool claims_spare = queue->fetch.tenant && queue->claims_for_spare;
    size_t busy = queue->running - (queue->spare != NULL) + (queue->fetch.tenant && !claims_spare);
    if (busy < queue->settings->workers) return fill_worker(queue);
    return queue->settings->workers && !claims_spare && fill_spare(queue);
}

static void dispatch(qs_queue *queue)
{
    while (start_next(queue)) continue;
    if (!queue->draining) qs_fetch_count(&queue->fetch);
}

/* ---- Validating ---- */

static void checked_while_waiting(qs_work *work)
{
    if (work->answer.status != 200) {
        stop_waiting(work);
        work->phase = QS_WORK_NEW;
        work->done(work);
        return;
    }
    work->phase = QS_WORK_WAITING;
    work->checked = true;
    if (work->cancelled)
        qs_queue_cancel(work);
    else
        dispatch(work->queue);
}

static void check_overdue(qs_queue *queue, qs_tenant *tenant, double now)
{
    QS_EACH_LINK (link, &tenant->waiting) {
        qs_work *work = QS_OWNER(link, qs_work, link);
        if (now < work->arrived + CHECK_AFTER_SECONDS) return;
        if (work->phase != QS_WORK_WAITING || work->checked) continue;
        work->phase = QS_WORK_CHECKING;
        qs_checks_add(queue->checks, work, checked_while_waiting);
    }
}

static void tick(uv_timer_t *timer)
{
    qs_queue *queue = timer->data;
    double now = qs_seconds();
    end_backing_off(queue);
    dispatch(queue);
    QS_EACH_TENANT (tenant, &queue->tenants) check_overdue(queue, tenant, now);
}

/* ---- What the routes ask ---- */

static void checked_alone(qs_work *work)
{
    work->phase = QS_WORK_NEW;
    work->done(work);
}

void qs_queue_check(qs_queue *queue, qs_work *work, qs_tenant *tenant)
{
    adopt(queue, work, tenant);
    work->phase = QS_WORK_CHECKING;
    qs_checks_add(queue->checks, work, checked_alone);
}

/* A tenant with nothing here is not kept waiting, so it needs no room in the queue. */
bool qs_queue_add(qs_queue *queue, qs_work *work, qs_tenant *tenant)
{
    bool idle =
        !tenant->running && !tenant->waiting_count && !tenant->submitting && tenant->stored <= 0;
    if (!idle && !qs_quotas_may_queue(queue->quotas, tenant)) return false;
    adopt(queue, work, tenant);
    work->arrived = qs_seconds();
    start_waiting(work, &tenant->waiting);
    dispatch(queue);
    return true;
}

void qs_queue_cancel(qs_work *work)
{
    work->cancelled = true;
    if (work->phase == QS_WORK_CHECKING) {
        qs_checks_cancel(work);
    } else if (work->phase == QS_WORK_WAITING) {
        stop_waiting(work);
        work->phase = QS_WORK_NEW;
        work->answer = qs_cancelled_answer();
        work->done(work);
    }
}

void qs_queue_interrupt(qs_queue *queue, const char *tenant, const char *id)
{
    qs_runs_interrupt(queue->runs, tenant, id);
}

size_t qs_queue_running(const qs_queue *queue)
{
    return queue->running;
}

qs_quotas *qs_queue_quotas(qs_queue *queue)
{
    return queue->quotas;
}

qs_list *qs_queue_tenants(qs_queue *queue)
{
    return &queue->tenants;
}

/* ---- Starting and stopping ---- */

qs_queue *qs_queue_new(uv_loop_t *loop, qs_store *store, qs_memory *memory,
                       const qs_server_settings *settings)
{
    qs_queue *queue = qs_startup_alloc(1, sizeof *queue);
    queue->loop = loop;
    queue->store = store;
    queue->memory = memory;
    queue->settings = settings;
    queue->cores = qs_usable_cores();
    qs_list_init(&queue->tenants);
    queue->quotas = qs_quotas_new(loop, store, settings, &queue->tenants);
    queue->checks = qs_checks_new(loop);
    queue->overflow = qs_pool_new(loop, (qs_pool_options){.threads = 1});
    queue->runs = qs_runs_new(loop, store, settings, queue->quotas, run_ended, queue);
    queue->fetch =
        (qs_fetch){.store = store, .tenants = &queue->tenants, .done = fetched, .stale = true};
    queue->subscriber.notify = take_notification;
    qs_store_subscribe(store, &queue->subscriber);
    uv_timer_init(loop, &queue->timer);
    queue->timer.data = queue;
    uv_timer_start(&queue->timer, tick, TICK_MS, TICK_MS);
    dispatch(queue);
    return queue;
}

void qs_queue_drain(qs_queue *queue)
{
    queue->draining = true;
}

void qs_queue_abandon(qs_queue *queue)
{
    queue->abandoning = true;
    qs_runs_interrupt(queue->runs, NULL, NULL);
}

bool qs_queue_idle(const qs_queue *queue)
{
    QS_EACH_TENANT (tenant, &queue->tenants)
        if (tenant->running || tenant->waiting_count) return false;
    return !qs_runs_count(queue->runs);
}

void qs_queue_free(qs_queue *queue)
{
    qs_checks_free(queue->checks);
    qs_pool_free(queue->overflow);
    qs_runs_free(queue->runs);
    qs_quotas_free(queue->quotas);
    qs_fetch_clear(&queue->fetch);
    qs_tenants_clear(&queue->tenants);
    uv_close((uv_handle_t *)&queue->timer, qs_free_with_handle);
}
