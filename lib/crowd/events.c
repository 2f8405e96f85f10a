#include "crowd/state.h"

enum {
    FIRST_CAPACITY = 32,
    EVENTS_PER_AGENT = 2,
};

const AmbleEventType amble_event_arrived = {.name = "agent.arrived", .subject_key = "agent"};
const AmbleEventType amble_event_blocked = {.name = "agent.blocked", .subject_key = "agent"};
const AmbleEventType amble_event_unreachable = {.name = "agent.unreachable", .subject_key = "agent"};
const AmbleEventType amble_event_displaced = {.name = "agent.displaced", .subject_key = "agent"};
const AmbleEventType amble_event_goal_lost = {"agent.goal_lost", "agent", "target", NULL};
const AmbleEventType amble_event_link_entered = {"agent.link_entered", "agent", "link", NULL};
const AmbleEventType amble_event_link_left = {"agent.link_left", "agent", "link", NULL};

bool amble_open_events(EventLog *log) {
    *log =
        (EventLog){.ring = calloc(FIRST_CAPACITY, sizeof *log->ring), .capacity = FIRST_CAPACITY, .first = 1};
    return log->ring != NULL;
}

static bool grow_ring(EventLog *log, int most) {
    int capacity = 2 * log->capacity < most ? 2 * log->capacity : most;
    /* Growing by a little for each new agent would copy the ring again and again. */
    if (capacity < log->capacity + log->capacity / 8) {
        capacity = log->capacity + log->capacity / 8;
    }
    AmbleEvent *ring = calloc((size_t)capacity, sizeof *ring);
    if (!ring) {
        return false;
    }
    for (uint64_t seq = log->first; seq <= log->last; seq++) {
        ring[seq % capacity] = log->ring[seq % log->capacity];
    }
    free(log->ring);
    log->ring = ring;
    log->capacity = capacity;
    return true;
}

void amble_crowd_emit(AmbleCrowd *crowd, AmbleEventDef event) {
    EventLog *log = &crowd->events;
    int most = EVENTS_PER_AGENT * crowd->order.count;
    most = most > AMBLE_MIN_EVENTS_KEPT ? most : AMBLE_MIN_EVENTS_KEPT;
    bool full = log->last + 1 - log->first == (uint64_t)log->capacity;
    if (full && (log->capacity >= most || !grow_ring(log, most))) {
        log->first++;
    }
    AmbleEvent *kept = &log->ring[++log->last % log->capacity];
    kept->seq = log->last;
    kept->step = crowd->step_count;
    kept->type = event.type;
    kept->reason = event.reason;
    kept->number = event.number;
    amble_copy_name(kept->subject, event.subject);
    amble_copy_name(kept->object, event.object);
}

void amble_emit_about(AmbleCrowd *crowd, const AmbleEventType *type, int slot, const char *object) {
    amble_crowd_emit(
        crowd, (AmbleEventDef){.type = type, .subject = crowd->records[slot].def.name, .object = object});
}

uint64_t amble_crowd_first_event(const AmbleCrowd *crowd) {
    return crowd->events.first;
}

uint64_t amble_crowd_last_event(const AmbleCrowd *crowd) {
    return crowd->events.last;
}

const AmbleEvent *amble_crowd_event(const AmbleCrowd *crowd, uint64_t seq) {
    const EventLog *log = &crowd->events;
    return seq >= log->first && seq <= log->last ? &log->ring[seq % log->capacity] : NULL;
}
