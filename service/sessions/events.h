/* A crowd's events as JSON. */
#ifndef SERVICE_SESSIONS_EVENTS_H
#define SERVICE_SESSIONS_EVENTS_H

#include "amble/crowd.h"
#include "fields/fields.h"

/* Set `last` and, if wanted, `limit`. The caller frees json.buffer. */
typedef struct EventBatch {
    uint64_t last; /* the sequence number after which it goes on */
    int limit;     /* 0 for AMBLE_MAX_STEP_EVENTS */
    int count;
    bool dropped;    /* some that it should hold were no longer kept */
    JsonWriter json; /* the items, without brackets */
} EventBatch;

extern const Schema event_schema;

/* Adds the events that have come since, up to the limit. */
void events_gather(EventBatch *batch, const AmbleCrowd *crowd);

/* Writes them as a list. */
void events_write(JsonWriter *writer, const EventBatch *batch);

#endif
