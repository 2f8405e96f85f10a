/* Host names, addresses and the listening socket. */
#ifndef SERVICE_HTTP_ADDRESS_H
#define SERVICE_HTTP_ADDRESS_H

#include "amble/error.h"

#define HOST_SIZE 256

typedef struct Address {
    char host[HOST_SIZE]; /* an IPv6 address has no brackets */
    int port;             /* -1 if none was given */
} Address;

/* Reads HOST, HOST:PORT, [HOST] or [HOST]:PORT. */
bool address_parse(const char *text, Address *address);

/* Whether it is "localhost" or a loopback address. It looks nothing up. */
bool host_is_loopback(const char *host);

/* This end of a socket. The host is empty if that cannot be told. */
Address socket_address(int socket);

/* Returns a socket that is bound to HOST:PORT and listens, or -1. Unless `beyond_loopback`, any other than a
 * loopback address fails with AMBLE_CONFLICT. */
int socket_listen(const char *text, bool beyond_loopback, AmbleError *error);

#endif
