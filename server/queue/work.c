#include "server/queue/work.h"

#include <malloc.h>

enum { LARGE_BYTES = 1 << 20 };

static bool is_cancelled(void *user)
{
    return atomic_load_explicit(&((qs_work *)user)->cancelled, memory_order_relaxed);
}

/* Several threads report at once, and a client should never see progress go back. */
static void note_progress(void *user, const char *stage, double fraction)
{
    qs_work *work = user;
    int permille = fraction >= 1 ? 1000 : fraction > 0 ? (int)(fraction * 1000) : 0;
    for (int seen = work->permille; seen <= permille;) {
        if (!atomic_compare_exchange_weak(&work->permille, &seen, permille)) continue;
        work->stage = stage;
        break;
    }
}

/* malloc would otherwise keep a large job's memory from the system for good. */
static void trim_if_large(const qs_work *work, double started)
{
    if (work->size > LARGE_BYTES || work->answer.size > LARGE_BYTES || qs_seconds() > started + 1)
        malloc_trim(0);
}

void qs_work_check(qs_work *work)
{
    double started = qs_seconds();
    qseam_control control = {.cancelled = is_cancelled, .user = work};
    work->answer = (work->kind == QS_KIND_VERIFY ? qs_service_check_verify : qs_service_check)(
        work->body, work->size, work->limits, &control);
    trim_if_large(work, started);
}

void qs_work_run(qs_work *work)
{
    double started = qs_seconds();
    qseam_control control = {
        .threads = work->threads,
        .cancelled = is_cancelled,
        .progress = note_progress,
        .user = work,
    };
    work->answer = (work->kind == QS_KIND_VERIFY ? qs_service_verify : qs_service_compile)(
        work->body, work->size, work->limits, &control);
    trim_if_large(work, started);
}

bool qs_answer_cancelled(const qs_answer *answer)
{
    return answer->code && strcmp(answer->code, "cancelled") == 0;
}

const char *qs_work_ending(const qs_work *work)
{
    return qs_status_name(work->answer.status == 200           ? QS_COMPLETED
                          : qs_answer_cancelled(&work->answer) ? QS_CANCELLED
                                                               : QS_FAILED);
}
