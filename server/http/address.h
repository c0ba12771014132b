/* The address to listen on. */
#ifndef QS_ADDRESS_H
#define QS_ADDRESS_H

#include <netinet/in.h>
#include <stdbool.h>

enum { QS_URL_SIZE = 320 };

typedef union qs_address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
} qs_address;

/* HOST:PORT, [IPV6]:PORT, :PORT for every interface, or PORT for loopback. Returns NULL, or what is
 * wrong. A name is looked up, which blocks. */
const char *qs_address_parse(const char *text, qs_address *out);
bool qs_address_is_loopback(const qs_address *address);
/* Turns "every interface" into loopback, where a client on this machine finds it. */
void qs_address_localize(qs_address *address);
socklen_t qs_address_size(const qs_address *address);
void qs_address_host(const qs_address *address, char out[INET6_ADDRSTRLEN]);
void qs_address_url(const qs_address *address, bool tls, char out[QS_URL_SIZE]);
/* Returns a listening socket and fills in the port, or returns -1 with errno set. */
int qs_address_listen(qs_address *address);

#endif
