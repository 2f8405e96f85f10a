/* The streams of one session. All of these need the session locked. */
#ifndef SERVICE_SESSIONS_SUBSCRIBERS_H
#define SERVICE_SESSIONS_SUBSCRIBERS_H

#include "http/stream.h"
#include "sessions/hooks.h"

typedef struct Subscriber {
    Stream *stream;
    FrameFilter filter;
    Arena arena;               /* holds the filter's ids */
    double period, next_frame; /* the least time between frames, and when the next may go */
    bool is_stale;             /* the session has changed since its last frame */
    /* The last event in a frame that the reader took, and in the one that may still be withdrawn. */
    uint64_t events_taken, events_offered;
} Subscriber;

typedef ARRAY_OF(Subscriber) Subscribers;

/* Makes the reply a stream of the request's session. A `rate` of 0 sets no limit. */
bool subscribe(Request *request, const FrameFilter *filter, double rate);

void subscribers_mark_stale(Subscribers *subscribers);

/* Forgets the readers who have gone, and sends a frame to each of the others who is due one. Returns when the
 * next one that had to wait is due, or INFINITY. */
double subscribers_publish(Session *session);

void subscribers_end(Subscribers *subscribers, const char *reason);

#endif
