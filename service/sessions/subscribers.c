#include "sessions/subscribers.h"

#include <string.h>

#include "amble/events.h"
#include "sessions/frame.h"
#include "sessions/state.h"

bool subscribe(Request *request, const FrameFilter *filter, double rate) {
    Session *session = request->session;
    uint64_t last_event = amble_crowd_last_event(session->crowd);
    Subscriber subscriber = {.filter = *filter,
                             .period = rate > 0 ? 1 / rate : 0,
                             .next_frame = steady_seconds(),
                             .is_stale = true,
                             .events_taken = last_event,
                             .events_offered = last_event};
    void *ids = arena_array(&subscriber.arena, (size_t)filter->id_count, AMBLE_NAME_SIZE);
    if (!ids || !ARRAY_RESERVE(&session->subscribers, session->subscribers.count + 1)) {
        arena_free(&subscriber.arena);
        return amble_fail_no_memory(&request->error);
    }
    if (filter->id_count) {
        subscriber.filter.ids = memcpy(ids, filter->ids, (size_t)filter->id_count * AMBLE_NAME_SIZE);
    }
    /* The header keeps nginx from holding frames back. */
    subscriber.stream = reply_header(request, "X-Accel-Buffering", "no") ? reply_stream(request) : NULL;
    if (!subscriber.stream) {
        arena_free(&subscriber.arena);
        return false;
    }
    session->subscribers.items[session->subscribers.count++] = subscriber;
    return true;
}

void subscribers_mark_stale(Subscribers *subscribers) {
    for (int i = 0; i < subscribers->count; i++) {
        subscribers->items[i].is_stale = true;
    }
}

static void send_frame(Session *session, Subscriber *subscriber, double now) {
    /* A frame that is skipped hands its events on to the next. */
    if (stream_withdraw(subscriber->stream)) {
        session->service->metrics.skipped_frames++;
    } else {
        subscriber->events_taken = subscriber->events_offered;
    }
    EventBatch events = {.last = subscriber->events_taken};
    events_gather(&events, session->crowd);
    JsonWriter message = {0};
    buffer_add_text(&message.buffer, "event: frame\ndata: ");
    frame_write_json(&message, session, &subscriber->filter, &events);
    buffer_add_text(&message.buffer, "\n\n");
    subscriber->events_offered = message.buffer.failed ? subscriber->events_taken : events.last;
    if (!message.buffer.failed) {
        stream_send(subscriber->stream, &message.buffer);
    }
    buffer_free(&message.buffer);
    buffer_free(&events.json.buffer);
    subscriber->is_stale = false;
    /* Counting from when it was due keeps the rate exact; after a lull, it must not allow a burst. */
    bool after_lull = now - subscriber->next_frame > subscriber->period;
    subscriber->next_frame = (after_lull ? now : subscriber->next_frame) + subscriber->period;
}

static void forget(Subscriber *subscriber) {
    stream_release(subscriber->stream);
    arena_free(&subscriber->arena);
}

double subscribers_publish(Session *session) {
    Subscribers *subscribers = &session->subscribers;
    double now = steady_seconds();
    double next = INFINITY;
    for (int i = subscribers->count - 1; i >= 0; i--) {
        Subscriber *subscriber = &subscribers->items[i];
        if (!stream_is_open(subscriber->stream)) {
            forget(subscriber);
            *subscriber = subscribers->items[--subscribers->count];
        } else if (subscriber->is_stale && now >= subscriber->next_frame) {
            send_frame(session, subscriber, now);
        } else if (subscriber->is_stale) {
            next = fmin(next, subscriber->next_frame);
        }
    }
    return next;
}

void subscribers_end(Subscribers *subscribers, const char *reason) {
    for (int i = 0; i < subscribers->count; i++) {
        stream_end(subscribers->items[i].stream, reason);
        forget(&subscribers->items[i]);
    }
    ARRAY_FREE(subscribers);
}
