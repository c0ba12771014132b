#include "server/http/address.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *qs_address_parse(const char *text, qs_address *out)
{
    const char *colon = strrchr(text, ':'), *port = colon ? colon + 1 : text;
    size_t digits = strspn(port, "0123456789");
    if (!digits || port[digits] || strtol(port, NULL, 10) > 65535)
        return "it must end with a port from 0 to 65535, as in 127.0.0.1:8080";
    char host[256] = "127.0.0.1";
    if (colon == text) {
        snprintf(host, sizeof host, "0.0.0.0");
    } else if (colon) {
        int bracket = text[0] == '[' && colon[-1] == ']';
        snprintf(host, sizeof host, "%.*s", (int)(colon - text) - 2 * bracket, text + bracket);
    }
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV}, *found;
    int error = getaddrinfo(host, port, &hints, &found);
    if (error) return gai_strerror(error);
    /* For "localhost", clients that try only one family try IPv4. */
    const struct addrinfo *chosen = found;
    for (const struct addrinfo *entry = found->ai_next; entry; entry = entry->ai_next)
        if (chosen->ai_family != AF_INET && entry->ai_family == AF_INET) chosen = entry;
    memset(out, 0, sizeof *out);
    memcpy(out, chosen->ai_addr, chosen->ai_addrlen);
    freeaddrinfo(found);
    return NULL;
}

static bool is_v4(const qs_address *address)
{
    return address->any.sa_family == AF_INET;
}

bool qs_address_is_loopback(const qs_address *address)
{
    if (is_v4(address)) return ntohl(address->v4.sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
    return IN6_IS_ADDR_LOOPBACK(&address->v6.sin6_addr);
}

void qs_address_localize(qs_address *address)
{
    if (is_v4(address) && address->v4.sin_addr.s_addr == htonl(INADDR_ANY))
        address->v4.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    if (!is_v4(address) && IN6_IS_ADDR_UNSPECIFIED(&address->v6.sin6_addr))
        address->v6.sin6_addr = in6addr_loopback;
}

socklen_t qs_address_size(const qs_address *address)
{
    return is_v4(address) ? sizeof address->v4 : sizeof address->v6;
}

void qs_address_host(const qs_address *address, char out[INET6_ADDRSTRLEN])
{
    if (is_v4(address))
        inet_ntop(AF_INET, &address->v4.sin_addr, out, INET6_ADDRSTRLEN);
    else
        inet_ntop(AF_INET6, &address->v6.sin6_addr, out, INET6_ADDRSTRLEN);
}

void qs_address_url(const qs_address *address, bool tls, char out[QS_URL_SIZE])
{
    char host[INET6_ADDRSTRLEN];
    qs_address_host(address, host);
    bool v4 = is_v4(address);
    snprintf(out, QS_URL_SIZE, "%s://%s%s%s:%d", tls ? "https" : "http", v4 ? "" : "[", host,
             v4 ? "" : "]", ntohs(v4 ? address->v4.sin_port : address->v6.sin6_port));
}

int qs_address_listen(qs_address *address)
{
    int fd = socket(address->any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0), on = 1;
    if (fd < 0) return -1;
    socklen_t size = qs_address_size(address);
    if (setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
        bind(fd, &address->any, size) == 0 && listen(fd, SOMAXCONN) == 0 &&
        getsockname(fd, &address->any, &size) == 0)
        return fd;
    int error = errno;
    close(fd);
    errno = error;
    return -1;
}
