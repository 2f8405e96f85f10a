#include "http/stream.h"

#include <microhttpd.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <pthread.h>
#include <string.h>

#include "http/server.h"

#define HEARTBEAT_SECONDS 5
#define HEARTBEAT ": heartbeat\n\n"
#define BLOCK_BYTES 32768
/* Unsent bytes that the kernel may hold. By default it holds megabytes, all of them stale frames. */
#define UNSENT_BYTES 65536

struct Streams {
    pthread_mutex_t lock; /* taken before a stream's */
    ARRAY_OF(Stream *) open;
    int limit;
    bool ended;
};

struct Stream {
    Streams *owner;
    atomic_int references;
    pthread_mutex_t lock;
    struct MHD_Connection *connection;
    int socket;
    bool is_suspended;
    Buffer sending, pending;
    size_t sent;
    double last_message;
    bool is_over;
    const char *end_reason; /* until it is sent */
};

Streams *streams_create(int limit) {
    Streams *streams = calloc(1, sizeof *streams);
    if (streams) {
        pthread_mutex_init(&streams->lock, NULL);
        streams->limit = limit;
    }
    return streams;
}

void streams_destroy(Streams *streams) {
    if (streams) {
        pthread_mutex_destroy(&streams->lock);
        ARRAY_FREE(&streams->open);
        free(streams);
    }
}

int streams_count(Streams *streams) {
    pthread_mutex_lock(&streams->lock);
    int count = streams->open.count;
    pthread_mutex_unlock(&streams->lock);
    return count;
}

static bool enlist(Request *request, Streams *streams, Stream *stream) {
    if (streams->ended) {
        return refuse_stopping(request);
    }
    if (streams->open.count >= streams->limit) {
        return request_refuse(request, HTTP_TOO_MANY_REQUESTS, "too_many_streams",
                              "%d streams are open, which is the limit (--max-streams)", streams->limit);
    }
    return ARRAY_PUSH(&streams->open, stream) || amble_fail_no_memory(&request->error);
}

Stream *reply_stream(Request *request) {
    Stream *stream = calloc(1, sizeof *stream);
    if (!stream) {
        amble_fail_no_memory(&request->error);
        return NULL;
    }
    Streams *streams = server_streams(request->service->server);
    pthread_mutex_init(&stream->lock, NULL);
    stream->owner = streams;
    stream->references = 2;
    stream->last_message = steady_seconds();
    pthread_mutex_lock(&streams->lock);
    bool enlisted = enlist(request, streams, stream);
    pthread_mutex_unlock(&streams->lock);
    if (!enlisted) {
        free(stream);
        return NULL;
    }
    request->reply.stream = stream;
    request->reply.media = STREAM_MEDIA;
    return stream;
}

void stream_release(Stream *stream) {
    if (stream && --stream->references == 0) {
        pthread_mutex_destroy(&stream->lock);
        buffer_free(&stream->sending);
        buffer_free(&stream->pending);
        free(stream);
    }
}

void stream_detach(Stream *stream) {
    if (!stream) {
        return;
    }
    Streams *streams = stream->owner;
    pthread_mutex_lock(&streams->lock);
    for (int i = 0; i < streams->open.count; i++) {
        if (streams->open.items[i] == stream) {
            streams->open.items[i] = streams->open.items[--streams->open.count];
        }
    }
    pthread_mutex_unlock(&streams->lock);
    stream_end(stream, NULL);
    stream_release(stream);
}

static void wake(Stream *stream) {
    if (stream->is_suspended) {
        stream->is_suspended = false;
        MHD_resume_connection(stream->connection);
    }
}

bool stream_withdraw(Stream *stream) {
    pthread_mutex_lock(&stream->lock);
    bool had_message = stream->pending.size;
    buffer_free(&stream->pending);
    pthread_mutex_unlock(&stream->lock);
    return had_message;
}

void stream_send(Stream *stream, Buffer *message) {
    pthread_mutex_lock(&stream->lock);
    Buffer unused = stream->is_over ? *message : stream->pending;
    if (!stream->is_over) {
        stream->pending = *message;
        stream->last_message = steady_seconds();
        wake(stream);
    }
    pthread_mutex_unlock(&stream->lock);
    buffer_free(&unused);
    *message = (Buffer){0};
}

void stream_end(Stream *stream, const char *reason) {
    pthread_mutex_lock(&stream->lock);
    if (!stream->is_over) {
        stream->is_over = true;
        stream->end_reason = reason;
        wake(stream);
    }
    pthread_mutex_unlock(&stream->lock);
}

bool stream_is_open(Stream *stream) {
    pthread_mutex_lock(&stream->lock);
    bool is_open = !stream->is_over;
    pthread_mutex_unlock(&stream->lock);
    return is_open;
}

/* The library does not watch a suspended connection, which has sent all that it had. */
static void tend_suspended(Stream *stream, double now) {
    if (poll(&(struct pollfd){.fd = stream->socket, .events = POLLRDHUP}, 1, 0) > 0) {
        stream->is_over = true;
        wake(stream);
    } else if (now - stream->last_message >= HEARTBEAT_SECONDS) {
        buffer_add_text(&stream->sending, HEARTBEAT);
        stream->last_message = now;
        wake(stream);
    }
}

void streams_tend(Streams *streams) {
    double now = steady_seconds();
    pthread_mutex_lock(&streams->lock);
    for (int i = 0; i < streams->open.count; i++) {
        Stream *stream = streams->open.items[i];
        pthread_mutex_lock(&stream->lock);
        if (stream->is_suspended) {
            tend_suspended(stream, now);
        }
        pthread_mutex_unlock(&stream->lock);
    }
    pthread_mutex_unlock(&streams->lock);
}

void streams_end(Streams *streams, const char *reason) {
    pthread_mutex_lock(&streams->lock);
    streams->ended = true;
    for (int i = 0; i < streams->open.count; i++) {
        stream_end(streams->open.items[i], reason);
    }
    pthread_mutex_unlock(&streams->lock);
}

static void take_next_message(Stream *stream) {
    buffer_free(&stream->sending);
    stream->sent = 0;
    stream->sending = stream->pending;
    stream->pending = (Buffer){0};
    if (!stream->sending.size && stream->end_reason) {
        buffer_printf(&stream->sending, "event: end\ndata: {\"reason\":\"%s\"}\n\n", stream->end_reason);
        stream->end_reason = NULL;
    }
}

static ssize_t read_stream(void *context, uint64_t position, char *out, size_t room) {
    (void)position;
    Stream *stream = context;
    pthread_mutex_lock(&stream->lock);
    if (stream->sent == stream->sending.size) {
        take_next_message(stream);
    }
    size_t left = stream->sending.size - stream->sent;
    ssize_t size = (ssize_t)(left < room ? left : room);
    if (size) {
        memcpy(out, stream->sending.bytes + stream->sent, (size_t)size);
        stream->sent += (size_t)size;
    } else if (stream->is_over) {
        size = MHD_CONTENT_READER_END_OF_STREAM;
    } else {
        stream->is_suspended = true;
        MHD_suspend_connection(stream->connection);
    }
    pthread_mutex_unlock(&stream->lock);
    return size;
}

struct MHD_Response *stream_response(Stream *stream, struct MHD_Connection *connection, int socket) {
    setsockopt(socket, IPPROTO_TCP, TCP_NOTSENT_LOWAT, &(int){UNSENT_BYTES}, sizeof(int));
    pthread_mutex_lock(&stream->lock);
    stream->connection = connection;
    stream->socket = socket;
    pthread_mutex_unlock(&stream->lock);
    return MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, BLOCK_BYTES, read_stream, stream, NULL);
}
