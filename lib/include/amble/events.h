/* What happened in a crowd, read after the step. The newest are kept: see AMBLE_MIN_EVENTS_KEPT. */
#ifndef AMBLE_EVENTS_H
#define AMBLE_EVENTS_H

#include "amble/crowd.h"

/* A constant that says what an event's fields mean. A NULL key marks a field as unused. */
typedef struct AmbleEventType {
    const char *name;        /* "agent.arrived" */
    const char *subject_key; /* "agent" */
    const char *object_key;
    const char *number_key;
} AmbleEventType;

typedef struct AmbleEvent {
    uint64_t seq; /* counts from 1 */
    uint64_t step;
    const AmbleEventType *type;
    const char *reason; /* a string constant, or NULL */
    int number;
    char subject[AMBLE_NAME_SIZE], object[AMBLE_NAME_SIZE];
} AmbleEvent;

/* An event to be emitted. What is unused stays zero. */
typedef struct AmbleEventDef {
    const AmbleEventType *type;
    const char *subject, *object, *reason;
    int number;
} AmbleEventDef;

/* About an agent's own goal. Orders from a director give none of these: its own events tell of them. */
extern const AmbleEventType amble_event_arrived, amble_event_blocked, amble_event_unreachable;
/* The agent or obstacle that its goal named is gone. */
extern const AmbleEventType amble_event_goal_lost;
/* The object is the link. */
extern const AmbleEventType amble_event_link_entered, amble_event_link_left;
/* A change of the world left it off the mesh, and it was moved back on. */
extern const AmbleEventType amble_event_displaced;

void amble_crowd_emit(AmbleCrowd *crowd, AmbleEventDef event);

/* The events kept are those from first to last. With none, first is last + 1. */
uint64_t amble_crowd_first_event(const AmbleCrowd *crowd);

uint64_t amble_crowd_last_event(const AmbleCrowd *crowd);

/* NULL if it is not kept. */
const AmbleEvent *amble_crowd_event(const AmbleCrowd *crowd, uint64_t seq);

#endif
