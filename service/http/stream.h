/* Replies that go on: Server-Sent Events. A stream holds the message that it is sending and at most one
 * more, so a slow reader skips messages and holds nobody up. Any thread may call these. */
#ifndef SERVICE_HTTP_STREAM_H
#define SERVICE_HTTP_STREAM_H

#include "http/request.h"

#define STREAM_MEDIA "text/event-stream"

typedef struct Stream Stream;
typedef struct Streams Streams;

struct MHD_Connection;
struct MHD_Response;

/* Makes the reply a stream, and returns a reference for the producer. NULL, with 429, if there are too many.
 */
Stream *reply_stream(Request *request);

/* Takes back the last message if the reader has not begun it, and tells whether it did. */
bool stream_withdraw(Stream *stream);

/* Takes the buffer, which holds whole events. Withdraw the last one first. */
void stream_send(Stream *stream, Buffer *message);

/* Sends what is left, then an `end` event with the reason, which must be a constant. */
void stream_end(Stream *stream, const char *reason);

bool stream_is_open(Stream *stream);

/* Accepts NULL. */
void stream_release(Stream *stream);

/* The rest is for the server. */

Streams *streams_create(int limit);

/* All streams must have been released. Accepts NULL. */
void streams_destroy(Streams *streams);

int streams_count(Streams *streams);

/* Sends heartbeats and notices readers who have gone. Call it a few times a second. */
void streams_tend(Streams *streams);

/* Ends all, and takes no more. */
void streams_end(Streams *streams, const char *reason);

/* The response that sends the stream, or NULL. The stream must outlive it. */
struct MHD_Response *stream_response(Stream *stream, struct MHD_Connection *connection, int socket);

/* The request is over: drops the reply's reference. Accepts NULL. */
void stream_detach(Stream *stream);

#endif
