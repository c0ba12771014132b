/* qseam health: one request to a running daemon, for container health checks. */
#include <errno.h>
#include <gnutls/gnutls.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "server/base/settings.h"
#include "server/flags.h"
#include "server/http/address.h"
#include "server/serve.h"

enum { TIMEOUT_SECONDS = 5, REPLY_SIZE = 64 };

typedef struct probe {
    const char *url;
    bool ready;
} probe;

static const char usage[] =
    "usage: qseam health [--url URL] [--ready]\n\n"
    "Exits 0 if the daemon answers /healthz. Without --url it is sought where QSEAM_LISTEN and\n"
    "QSEAM_TLS_CERT would put it. Nothing secret is sent, so a certificate is not checked.\n";

static const qs_flag flags[] = {
    {"url", QS_FLAG_TEXT, offsetof(probe, url), 0, 0, "URL", "such as http://127.0.0.1:8080"},
    {"ready", QS_FLAG_SWITCH, offsetof(probe, ready), 0, 0, NULL, "ask /readyz instead"},
    {0},
};

/* Returns NULL, or what is wrong. */
static const char *locate(probe *options, qs_address *address, bool *tls)
{
    if (!options->url) {
        const char *listen = getenv("QSEAM_LISTEN"), *certificate = getenv("QSEAM_TLS_CERT");
        *tls = certificate && *certificate;
        return qs_address_parse(listen && *listen ? listen : QS_DEFAULT_LISTEN, address);
    }
    *tls = strncmp(options->url, "https://", 8) == 0;
    if (!*tls && strncmp(options->url, "http://", 7) != 0) return "it must start with http://";
    const char *host = options->url + 7 + *tls;
    int length = (int)strcspn(host, "/");
    options->ready |= strcmp(host + length, "/readyz") == 0;
    bool has_port = length && host[length - 1] != ']' && memchr(host, ':', (size_t)length);
    char text[QS_URL_SIZE];
    snprintf(text, sizeof text, "%.*s%s", length, host, has_port ? "" : *tls ? ":443" : ":80");
    return qs_address_parse(text, address);
}

static void ask_over_tls(int fd, const char *request, char *reply)
{
    gnutls_certificate_credentials_t credentials;
    gnutls_session_t session;
    if (gnutls_certificate_allocate_credentials(&credentials) != 0) return;
    if (gnutls_init(&session, GNUTLS_CLIENT) == 0) {
        gnutls_set_default_priority(session);
        gnutls_credentials_set(session, GNUTLS_CRD_CERTIFICATE, credentials);
        gnutls_transport_set_int(session, fd);
        /* A session ticket may come before the reply. */
        if (gnutls_handshake(session) == 0 &&
            gnutls_record_send(session, request, strlen(request)) > 0 &&
            gnutls_record_recv(session, reply, REPLY_SIZE - 1) == GNUTLS_E_AGAIN)
            gnutls_record_recv(session, reply, REPLY_SIZE - 1);
        gnutls_deinit(session);
    }
    gnutls_certificate_free_credentials(credentials);
}

/* Fills `reply` with the start of the answer. Returns NULL, or why there is none. */
static const char *ask(const qs_address *address, bool tls, const char *request, char *reply)
{
    int fd = socket(address->any.sa_family, SOCK_STREAM, 0);
    if (fd < 0) return strerror(errno);
    struct timeval timeout = {.tv_sec = TIMEOUT_SECONDS};
    setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout);
    setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof timeout);
    const char *fault = NULL;
    if (connect(fd, &address->any, qs_address_size(address)) != 0)
        fault = strerror(errno);
    else if (tls)
        ask_over_tls(fd, request, reply);
    else if (send(fd, request, strlen(request), 0) > 0)
        recv(fd, reply, REPLY_SIZE - 1, MSG_WAITALL);
    close(fd);
    return fault ? fault : strncmp(reply, "HTTP/1.", 7) != 0 ? "no HTTP answer" : NULL;
}

int qs_health_main(int argc, char **argv)
{
    probe options = {0};
    int status = qs_flags_parse(argc, argv, usage, &(qs_flag_group){flags, &options}, 1);
    if (status >= 0) return status;
    qs_address address;
    bool tls;
    const char *fault = locate(&options, &address, &tls);
    if (fault) {
        fprintf(stderr, "qseam: cannot use the daemon's address: %s\n", fault);
        return 2;
    }
    qs_address_localize(&address);
    signal(SIGPIPE, SIG_IGN);
    const char *path = options.ready ? "/readyz" : "/healthz";
    char url[QS_URL_SIZE], request[64], reply[REPLY_SIZE] = "";
    qs_address_url(&address, tls, url);
    snprintf(request, sizeof request, "GET %s HTTP/1.0\r\n\r\n", path);
    fault = ask(&address, tls, request, reply);
    if (!fault && strncmp(reply + 8, " 200", 4) == 0) return 0;
    reply[strcspn(reply, "\r\n")] = '\0';
    fprintf(stderr, "qseam: %s%s: %s\n", url, path, fault ? fault : reply);
    return 1;
}
