/* Open connections, and a thread that watches over them. libmicrohttpd times out only silence; this cuts off
 * clients that trickle too. */
#ifndef SERVICE_HTTP_CONNECTIONS_H
#define SERVICE_HTTP_CONNECTIONS_H

#include <stdatomic.h>
#include <stdbool.h>

typedef struct Connections Connections;

typedef struct Connection {
    int socket;
    bool is_surplus;         /* past the limit: it lives only to be told so */
    _Atomic double deadline; /* by steady_seconds; INFINITY while the daemon is the one who works */
    struct Connection *previous, *next;
} Connection;

/* NULL when memory or threads run out. */
Connections *connections_create(int limit, double idle_seconds);

/* All must have been removed. Accepts NULL. */
void connections_destroy(Connections *connections);

/* NULL when memory runs out. */
Connection *connections_add(Connections *connections, int socket);

/* Call before the socket is closed. Accepts NULL. */
void connections_remove(Connections *connections, Connection *connection);

int connections_count(Connections *connections);

/* For a connection that is about to close with its request unread: goes on discarding what the client sends
 * for a while, since a reset would keep the client from reading the reply. */
void connections_linger(Connections *connections, const Connection *connection);

#endif
