/* What the files of the HTTP layer share. */
#ifndef QS_EXCHANGE_H
#define QS_EXCHANGE_H

#include <microhttpd.h>
#include <stdatomic.h>

#include "server/base/list.h"
#include "server/http/address.h"
#include "server/http/http.h"

struct qs_http {
    const qs_settings *settings;
    qs_application application;
    qs_tokens *tokens;
    char *certificate, *key;
    struct MHD_Daemon *daemon;
    uv_poll_t daemon_poll, hangup_poll;
    uv_timer_t daemon_timer, sweep_timer;
    uv_idle_t idle;
    int hangups; /* an epoll set of every connection, for what libmicrohttpd does not notice */
    int open_handles;
    bool dirty; /* libmicrohttpd has work that its descriptor will not show */
    bool draining, stopping;
    qs_list connections, lingerers; /* of qs_connection */
    size_t connection_count, lingerer_count;
    size_t requests, work_requests, waiters;
    atomic_size_t buffered;
    qs_lane *codec, *disposal;
};

typedef struct qs_connection {
    qs_list link;
    qs_http *http;
    int socket;
    char peer[INET6_ADDRSTRLEN];
    double deadline; /* 0 for none */
    bool hung_up;
    bool lingers;   /* the client may still be sending a body that was refused */
    bool lingering; /* closed, but for discarding that */
    struct qs_exchange *exchange;
} qs_connection;

/* A request and its response. While it is suspended libmicrohttpd leaves it alone, so tasks may
 * point at it until it is answered. */
typedef struct qs_exchange {
    qs_request request;
    qs_http *http;
    qs_connection *connection;
    struct MHD_Connection *handle;
    const qs_route *route; /* NULL if none matched */
    double started;
    enum { QS_UNANSWERED, QS_COMPRESSING, QS_ANSWERED } phase;
    bool receiving, suspended, waits, brings_work, preflight, gzipped;
    const char *origin; /* set if it may read the response */
    char allowed_methods[64];
    size_t expected; /* SIZE_MAX for a body in chunks */
    size_t received, capacity, held;
    qs_task task;
    enum { QS_INFLATED, QS_DAMAGED, QS_TOO_LARGE, QS_NO_ROOM } inflation;
    struct {
        int status;
        const char *type, *code;
        char *body;
        size_t size;
        bool gzipped, streams, ended;
    } response;
} qs_exchange;

static inline qs_exchange *qs_exchange_of(const qs_request *request)
{
    return QS_OWNER(request, qs_exchange, request);
}

/* daemon.c */
void qs_http_wake(qs_http *http);

/* connections.c */
void qs_connection_changed(void *http, struct MHD_Connection *handle, void **connection,
                           enum MHD_ConnectionNotificationCode change);
void qs_connections_hear(uv_poll_t *poll, int status, int events);
void qs_connections_sweep(uv_timer_t *timer);
void qs_connections_stop(qs_http *http);

/* exchange.c */
enum MHD_Result qs_exchange_advance(void *http, struct MHD_Connection *handle, const char *path,
                                    const char *method, const char *version, const char *data,
                                    size_t *size, void **exchange);
void qs_exchange_end(void *http, struct MHD_Connection *handle, void **exchange,
                     enum MHD_RequestTerminationCode reason);
void qs_exchange_suspend(qs_exchange *exchange);
void qs_exchange_resume(qs_exchange *exchange);
void qs_exchange_interrupt(qs_exchange *exchange);

/* admission.c: finds the route and the tenant, or answers the request. */
void qs_admit(qs_exchange *exchange, const char *method, const char *path);

/* origins.c */
/* Whether a list with commas, which may be NULL, has the item, in any case. */
bool qs_listed(const char *list, const char *item, size_t length);
bool qs_origin_allowed(const qs_settings *settings, const char *origin);
bool qs_origin_is_own(const char *origin, const char *host);
bool qs_host_allowed(const qs_settings *settings, const char *host);

/* body.c */
/* Reads the headers that describe the body, and may refuse it. */
void qs_body_expect(qs_exchange *exchange);
/* Returns false when the connection should be cut. */
bool qs_body_receive(qs_exchange *exchange, const char *data, size_t size);
/* Decodes the whole body, then calls the route's handler. */
void qs_body_finish(qs_exchange *exchange);
/* Frees the body, and makes the exchange's count against the budget exactly `bytes`. */
void qs_body_drop(qs_exchange *exchange, size_t bytes);
/* Frees a block that may be too large to unmap on the loop. */
void qs_dispose(qs_http *http, void *block, size_t size);

/* response.c */
enum MHD_Result qs_response_send(qs_exchange *exchange);

#endif
