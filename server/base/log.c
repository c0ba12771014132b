#include "server/base/log.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "server/base/metrics.h"
#include "server/base/system.h"

enum { LINE_SIZE = 2048, BATCH_SIZE = 1 << 20, GATHER_MICROSECONDS = 5000 };

static const char *const level_names[] = {"debug", "info", "warn", "error"};

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static pthread_t writer;
static _Atomic qs_level threshold;
static bool started, stopping;
/* Lines gather in one batch while the other is written. */
static char batches[2][BATCH_SIZE];
static size_t gathering, gathered;

bool qs_level_named(const char *name, qs_level *out)
{
    for (*out = QS_DEBUG; *out <= QS_ERROR; ++*out)
        if (strcmp(name, level_names[*out]) == 0) return true;
    return false;
}

static void write_all(const char *text, size_t size)
{
    while (size > 0) {
        ssize_t written = write(STDERR_FILENO, text, size);
        if (written >= 0) {
            text += written;
            size -= (size_t)written;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = STDERR_FILENO, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            return;
        }
    }
}

static void *write_batches(void *unused)
{
    for (;;) {
        pthread_mutex_lock(&mutex);
        while (!gathered && !stopping) pthread_cond_wait(&changed, &mutex);
        const char *batch = batches[gathering];
        size_t size = gathered;
        bool last = stopping;
        gathering ^= 1;
        gathered = 0;
        pthread_mutex_unlock(&mutex);
        write_all(batch, size);
        if (last) return unused;
        usleep(GATHER_MICROSECONDS);
    }
}

void qs_log_start(qs_level least)
{
    threshold = least;
    started = pthread_create(&writer, NULL, write_batches, NULL) == 0;
}

void qs_log_stop(void)
{
    pthread_mutex_lock(&mutex);
    stopping = true;
    pthread_mutex_unlock(&mutex);
    pthread_cond_signal(&changed);
    int64_t limit = qs_wall_time() + 500000;
    struct timespec deadline = {limit / 1000000, limit % 1000000 * 1000};
    if (started && pthread_timedjoin_np(writer, NULL, &deadline) != 0) pthread_detach(writer);
}

/* Cuts the text short at `end`. Bytes outside ASCII are escaped one by one: they may not be UTF-8.
 */
static char *put_string(char *at, const char *end, const char *text)
{
    *at++ = '"';
    for (const unsigned char *c = (const unsigned char *)text; *c && at < end; c++) {
        if (*c == '"' || *c == '\\') *at++ = '\\';
        if (*c >= ' ' && *c <= '~')
            *at++ = (char)*c;
        else
            at += sprintf(at, "\\u%04x", *c);
    }
    *at++ = '"';
    return at;
}

static size_t format_line(char *line, qs_level level, const char *event, const qs_field *fields)
{
    const char *end = line + LINE_SIZE - 128; /* leaves room for a name and a number */
    char now[QS_TIME_SIZE];
    qs_format_time(qs_wall_time(), now);
    char *at = line + sprintf(line, "{\"time\":\"%s\",\"level\":\"%s\",\"event\":\"%s\"", now,
                              level_names[level], event);
    for (const qs_field *field = fields; field && field->name && at < end; field++) {
        if (field->numeric)
            at += sprintf(at, ",\"%s\":%.12g", field->name, field->number);
        else if (field->text && *field->text)
            at = put_string(at + sprintf(at, ",\"%s\":", field->name), end, field->text);
    }
    *at++ = '}';
    *at++ = '\n';
    return (size_t)(at - line);
}

void qs_log(qs_level level, const char *event, const qs_field *fields)
{
    if (level < threshold) return;
    char line[LINE_SIZE];
    size_t size = format_line(line, level, event, fields);
    pthread_mutex_lock(&mutex);
    bool fits = gathered + size <= BATCH_SIZE;
    if (fits) {
        memcpy(batches[gathering] + gathered, line, size);
        gathered += size;
    }
    pthread_mutex_unlock(&mutex);
    if (fits)
        pthread_cond_signal(&changed);
    else
        qs_count(QS_LOG_LINES_DROPPED);
}
