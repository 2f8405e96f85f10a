#include "http/address.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_PORT 65535
#define MAPPED_IPV4_PREFIX "::ffff:"

bool address_parse(const char *text, Address *address) {
    bool bracketed = *text == '[';
    const char *host = text + bracketed;
    size_t length = strcspn(host, bracketed ? "]" : ":");
    if (length >= HOST_SIZE || (bracketed && host[length] != ']')) {
        return false;
    }
    *address = (Address){.port = -1};
    memcpy(address->host, host, length);
    const char *rest = host + length + bracketed;
    if (!*rest) {
        return true;
    }
    size_t digits = strspn(rest + 1, "0123456789");
    long port = *rest == ':' && digits && !rest[1 + digits] ? strtol(rest + 1, NULL, 10) : -1;
    address->port = port <= MAX_PORT ? (int)port : -1;
    return address->port >= 0;
}

bool host_is_loopback(const char *host) {
    struct in_addr ipv4;
    struct in6_addr ipv6;
    if (inet_pton(AF_INET, host, &ipv4) == 1) {
        return ntohl(ipv4.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    }
    if (inet_pton(AF_INET6, host, &ipv6) == 1) {
        return IN6_IS_ADDR_LOOPBACK(&ipv6);
    }
    return strcasecmp(host, "localhost") == 0;
}

static Address describe(const struct sockaddr *raw, socklen_t size) {
    Address address = {.port = -1};
    char host[HOST_SIZE];
    char port[NI_MAXSERV];
    if (getnameinfo(raw, size, host, sizeof host, port, sizeof port, NI_NUMERICHOST | NI_NUMERICSERV) == 0) {
        size_t prefix = strlen(MAPPED_IPV4_PREFIX);
        snprintf(address.host, HOST_SIZE, "%s",
                 host + (strncmp(host, MAPPED_IPV4_PREFIX, prefix) ? 0 : prefix));
        address.port = (int)strtol(port, NULL, 10);
    }
    return address;
}

Address socket_address(int socket) {
    struct sockaddr_storage raw;
    socklen_t size = sizeof raw;
    if (getsockname(socket, (struct sockaddr *)&raw, &size) != 0) {
        return (Address){.port = -1};
    }
    return describe((struct sockaddr *)&raw, size);
}

static int listen_at(const struct addrinfo *place, const char *text, AmbleError *error) {
    int listener = socket(place->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    /* A restart need not wait for the old connections to time out. */
    bool listens = listener >= 0 &&
                   setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
                   bind(listener, place->ai_addr, place->ai_addrlen) == 0 && listen(listener, SOMAXCONN) == 0;
    if (listens) {
        return listener;
    }
    amble_fail(error, AMBLE_INVALID, "", "cannot listen on %s: %s; choose another with --listen", text,
               strerror(errno));
    if (listener >= 0) {
        close(listener);
    }
    return -1;
}

int socket_listen(const char *text, bool beyond_loopback, AmbleError *error) {
    Address address;
    if (!address_parse(text, &address) || address.port < 0) {
        amble_fail(error, AMBLE_INVALID, "", "--listen must be like 127.0.0.1:8080 or [::1]:8080, not \"%s\"",
                   text);
        return -1;
    }
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_PASSIVE | AI_NUMERICSERV};
    struct addrinfo *places;
    int fault = getaddrinfo(address.host[0] ? address.host : NULL, strrchr(text, ':') + 1, &hints, &places);
    if (fault) {
        amble_fail(error, AMBLE_INVALID, "", "cannot listen on %s: %s", text, gai_strerror(fault));
        return -1;
    }
    int listener = -1;
    if (beyond_loopback || host_is_loopback(describe(places->ai_addr, places->ai_addrlen).host)) {
        listener = listen_at(places, text, error);
    } else {
        amble_fail(error, AMBLE_CONFLICT, "",
                   "listening on %s would let anyone on the network in. Set a token, such as with "
                   "AMBLE_TOKENS=$(openssl rand -hex 24) or --tokens-file, or pass --allow-anonymous",
                   text);
    }
    freeaddrinfo(places);
    return listener;
}
