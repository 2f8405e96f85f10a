#include "http/connections.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/metrics.h"

#define WATCH_MILLISECONDS 50
#define SURPLUS_SECONDS 0.5
#define MAX_LINGERING 64
#define LINGER_SECONDS 10
#define DISCARD_BYTES (256 << 10)

struct Connections {
    pthread_mutex_t lock;
    pthread_t watcher;
    atomic_bool closing;
    Connection *first;
    int count, limit; /* the surplus do not count */
    double idle_seconds;
    /* Only the watcher removes these, so it can poll the first ones without the lock. */
    struct pollfd lingering[MAX_LINGERING];
    double linger_deadlines[MAX_LINGERING];
    int lingering_count;
    char discarded[DISCARD_BYTES];
};

static void cut_off_the_late(Connections *connections, double now) {
    for (Connection *connection = connections->first; connection; connection = connection->next) {
        if (now > connection->deadline) {
            shutdown(connection->socket, SHUT_RDWR);
        }
    }
}

static void discard_input(Connections *connections, double now) {
    for (int i = connections->lingering_count - 1; i >= 0; i--) {
        int socket = connections->lingering[i].fd;
        ssize_t size = recv(socket, connections->discarded, DISCARD_BYTES, MSG_DONTWAIT);
        if (size == 0 || (size < 0 && errno != EAGAIN) || now > connections->linger_deadlines[i]) {
            int last = --connections->lingering_count;
            connections->lingering[i] = connections->lingering[last];
            connections->linger_deadlines[i] = connections->linger_deadlines[last];
            close(socket);
        }
    }
}

static void *watch(void *context) {
    Connections *connections = context;
    while (!connections->closing) {
        double now = steady_seconds();
        pthread_mutex_lock(&connections->lock);
        cut_off_the_late(connections, now);
        discard_input(connections, now);
        int polled = connections->lingering_count;
        pthread_mutex_unlock(&connections->lock);
        poll(connections->lingering, (nfds_t)polled, WATCH_MILLISECONDS);
    }
    discard_input(connections, INFINITY);
    return NULL;
}

Connections *connections_create(int limit, double idle_seconds) {
    Connections *connections = calloc(1, sizeof *connections);
    if (!connections) {
        return NULL;
    }
    pthread_mutex_init(&connections->lock, NULL);
    connections->limit = limit;
    connections->idle_seconds = idle_seconds;
    if (pthread_create(&connections->watcher, NULL, watch, connections) != 0) {
        free(connections);
        return NULL;
    }
    return connections;
}

void connections_destroy(Connections *connections) {
    if (connections) {
        connections->closing = true;
        pthread_join(connections->watcher, NULL);
        pthread_mutex_destroy(&connections->lock);
        free(connections);
    }
}

Connection *connections_add(Connections *connections, int socket) {
    Connection *connection = calloc(1, sizeof *connection);
    if (!connection) {
        return NULL;
    }
    pthread_mutex_lock(&connections->lock);
    connection->socket = socket;
    connection->is_surplus = connections->count >= connections->limit;
    connection->deadline =
        steady_seconds() + (connection->is_surplus ? SURPLUS_SECONDS : connections->idle_seconds);
    connection->next = connections->first;
    if (connection->next) {
        connection->next->previous = connection;
    }
    connections->first = connection;
    connections->count += !connection->is_surplus;
    pthread_mutex_unlock(&connections->lock);
    return connection;
}

void connections_remove(Connections *connections, Connection *connection) {
    if (!connection) {
        return;
    }
    pthread_mutex_lock(&connections->lock);
    *(connection->previous ? &connection->previous->next : &connections->first) = connection->next;
    if (connection->next) {
        connection->next->previous = connection->previous;
    }
    connections->count -= !connection->is_surplus;
    pthread_mutex_unlock(&connections->lock);
    free(connection);
}

int connections_count(Connections *connections) {
    pthread_mutex_lock(&connections->lock);
    int count = connections->count;
    pthread_mutex_unlock(&connections->lock);
    return count;
}

void connections_linger(Connections *connections, const Connection *connection) {
    pthread_mutex_lock(&connections->lock);
    int index = connections->lingering_count;
    int copy = index < MAX_LINGERING ? fcntl(connection->socket, F_DUPFD_CLOEXEC, 0) : -1;
    if (copy >= 0) {
        connections->lingering[index] = (struct pollfd){.fd = copy, .events = POLLIN};
        connections->linger_deadlines[index] = steady_seconds() + LINGER_SECONDS;
        connections->lingering_count++;
    }
    pthread_mutex_unlock(&connections->lock);
}
