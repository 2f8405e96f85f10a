/* The HTTP server. One thread moves all bytes; handlers run on the workers while their connection is
 * suspended. */
#ifndef SERVICE_HTTP_SERVER_H
#define SERVICE_HTTP_SERVER_H

#include "http/address.h"
#include "http/request.h"

typedef struct Server Server;

/* Reads the tokens and takes the port, but answers nobody yet. NULL on failure. */
Server *server_create(Service *service, AmbleError *error);

bool server_start(Server *server, AmbleError *error);

Address server_address(const Server *server);

struct Streams *server_streams(const Server *server);

/* Requests that have begun and whose replies have not gone. */
int server_requests_in_flight(const Server *server);

void server_write_metrics(Server *server, Buffer *out);

/* Waits for the handlers that still run, then closes all connections. Set service->stopping first. Accepts
 * NULL. */
void server_destroy(Server *server);

/* Fails with 503. Returns false. */
bool refuse_stopping(Request *request);

#endif
