/* The daemon's life: start, serve, drain, stop. */
#include "server/serve.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/minmax.h"
#include "server/api/api.h"
#include "server/reload.h"
#include "server/serve_flags.h"

enum { SHUTDOWN_TICK_MS = 5, SPARE_DESCRIPTORS = 64 };
/* After the drain: for jobs to stop and be handed back, and for the last replies to go out. */
static const double CLOSING_SECONDS = 3.5;

typedef struct service {
    qs_server_settings settings;
    qs_api api;
    uv_loop_t loop;
    uv_signal_t signals[3];
    uv_timer_t shutdown;
    enum { SERVING, DRAINING, CLOSING } phase;
    double deadline;
    qs_reloader *reloader;
} service;

/* ---- Stopping ---- */

static void close_all(service *self)
{
    qs_http_free(self->api.http);
    qs_watches_free(self->api.watches);
    qs_queue_free(self->api.queue);
    qs_store_free(self->api.store);
    qs_reloader_free(self->reloader);
    qs_memory_free(self->api.memory);
    free(self->api.openapi);
    uv_close((uv_handle_t *)&self->shutdown, NULL);
    for (size_t i = 0; i < sizeof self->signals / sizeof *self->signals; i++)
        uv_close((uv_handle_t *)&self->signals[i], NULL);
}

static void advance_shutdown(uv_timer_t *timer)
{
    service *self = timer->data;
    qs_api *api = &self->api;
    bool late = qs_seconds() >= self->deadline;
    if (self->phase == DRAINING) {
        if (!late && (!qs_queue_idle(api->queue) || qs_http_working(api->http))) return;
        self->phase = CLOSING;
        self->deadline = qs_seconds() + CLOSING_SECONDS;
        qs_queue_abandon(api->queue);
    } else if (late) {
        /* exit would wait for a thread that is stuck on the store. Its jobs are recovered later. */
        qs_log(QS_WARN, "stopped_early", NULL);
        qs_log_stop();
        _exit(0);
    } else if (qs_http_stop(api->http) && qs_queue_idle(api->queue) && qs_store_stop(api->store) &&
               qs_reloader_stop(self->reloader)) {
        close_all(self);
    }
}

static void take_signal(uv_signal_t *handle, int number)
{
    service *self = handle->data;
    if (number == SIGHUP) {
        qs_reloader_force(self->reloader);
    } else if (self->phase == SERVING) {
        QS_LOG(QS_INFO, "draining", QS_LOG_NUMBER("running", qs_queue_running(self->api.queue)));
        self->phase = DRAINING;
        self->deadline = qs_seconds() + self->settings.drain_s;
        qs_http_drain(self->api.http);
        qs_queue_drain(self->api.queue);
        uv_timer_start(&self->shutdown, advance_shutdown, SHUTDOWN_TICK_MS, SHUTDOWN_TICK_MS);
    } else if (self->phase == DRAINING) {
        self->deadline = 0;
    }
}

/* ---- Starting ---- */

static void handle_signals(service *self)
{
    uv_timer_init(&self->loop, &self->shutdown);
    self->shutdown.data = self;
    const int numbers[] = {SIGTERM, SIGINT, SIGHUP};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        uv_signal_init(&self->loop, &self->signals[i]);
        self->signals[i].data = self;
        uv_signal_start(&self->signals[i], take_signal, numbers[i]);
    }
}

/* A connection can have a second descriptor while it closes. */
static void fit_descriptors(qs_server_settings *settings)
{
    struct rlimit limit;
    rlim_t wanted = 2 * settings->max_connections + SPARE_DESCRIPTORS;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur >= wanted) return;
    limit.rlim_cur = QS_MIN(wanted, limit.rlim_max);
    setrlimit(RLIMIT_NOFILE, &limit);
    if (limit.rlim_cur == wanted || limit.rlim_cur < SPARE_DESCRIPTORS + 8) return;
    settings->max_connections = (limit.rlim_cur - SPARE_DESCRIPTORS) / 2;
    QS_LOG(QS_WARN, "few_descriptors", QS_LOG_NUMBER("max_connections", settings->max_connections));
}

static void prepare_process(qs_server_settings *settings)
{
    char workers[24];
    snprintf(workers, sizeof workers, "%zu", settings->workers);
    setenv("UV_THREADPOOL_SIZE", workers, 1);
    /* A lost client or a full disk is an error to handle, not a reason to die. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    fit_descriptors(settings);
}

static bool start_http(service *self, qs_address *address)
{
    const qs_server_settings *settings = &self->settings;
    char error[QS_TOKENS_ERROR_SIZE + QS_CERTIFICATE_ERROR_SIZE];
    qs_token_table *tokens = NULL;
    qs_certificate *certificate = NULL;
    int socket = -1;
    if ((settings->token_file && !(tokens = qs_tokens_load(settings->token_file, error))) ||
        (settings->tls_cert &&
         !(certificate = qs_certificate_load(settings->tls_cert, settings->tls_key, error)))) {
        fprintf(stderr, "qseam: %s\n", error);
    } else if ((socket = qs_address_listen(address)) < 0) {
        fprintf(stderr, "qseam: cannot listen on %s: %s. Choose another address with --listen\n",
                settings->listen, strerror(errno));
        qs_certificate_release(certificate);
    } else {
        qs_application application = qs_api_application(&self->api);
        self->api.http = qs_http_start(&self->loop, socket, settings, &application,
                                       self->api.memory, certificate);
    }
    if (self->api.http)
        qs_http_set_tokens(self->api.http, tokens);
    else
        free(tokens);
    return self->api.http;
}

/* The store comes last, so that a mistake in the flags leaves no file behind. */
static bool start(service *self, qs_address *address)
{
    const qs_server_settings *settings = self->api.settings = &self->settings;
    qs_api *api = &self->api;
    api->memory = qs_memory_new(qs_budget_divide(&self->settings));
    self->reloader = qs_reloader_new(&self->loop, api);
    if (!start_http(self, address) || !(api->store = qs_store_open(&self->loop, settings)))
        return false;
    api->queue = qs_queue_new(&self->loop, api->store, api->memory, settings);
    qs_quotas_set_tenant_count(qs_queue_quotas(api->queue), qs_http_tenant_count(api->http));
    api->watches = qs_watches_new(&self->loop, api->store);
    api->openapi = qs_openapi_json();
    return true;
}

static void announce(const service *self, const qs_address *address)
{
    char url[QS_URL_SIZE];
    qs_address_url(address, self->settings.tls_cert, url);
    QS_LOG(QS_INFO, "listening", QS_LOG_TEXT("url", url), QS_LOG_TEXT("version", QSEAM_VERSION),
           QS_LOG_TEXT("store", qs_store_driver(self->api.store)),
           QS_LOG_NUMBER("workers", self->settings.workers),
           QS_LOG_NUMBER("memory_budget_bytes", self->settings.memory_budget_bytes));
}

int qs_serve_main(int argc, char **argv)
{
    /* Static, since threads may still point into it when a failed start exits. */
    static service self;
    qs_address address;
    qs_level log_level;
    int status = qs_read_settings(argc, argv, &self.settings, &address, &log_level);
    if (status >= 0) return status;
    prepare_process(&self.settings);
    if (uv_loop_init(&self.loop) != 0) {
        fputs("qseam: cannot start the event loop\n", stderr);
        return 1;
    }
    handle_signals(&self);
    if (!start(&self, &address)) return 1;
    announce(&self, &address);
    qs_log_start(log_level);
    uv_run(&self.loop, UV_RUN_DEFAULT);
    uv_loop_close(&self.loop);
    qs_log(QS_INFO, "stopped", NULL);
    qs_log_stop();
    return 0;
}
