/* Frames: where everyone is, as JSON or packed. They are written directly, as they are the largest and most
 * frequent replies. All of these need the session locked. */
#ifndef SERVICE_SESSIONS_FRAME_H
#define SERVICE_SESSIONS_FRAME_H

#include "sessions/events.h"
#include "sessions/hooks.h"

#define PACKED_MEDIA "application/octet-stream"

/* The agents that a filter lets through, in the order in which they were added. */
typedef struct FrameRows {
    const AmbleAgentId *agents;
    int count;
    bool is_everyone;
    Arena arena; /* for the caller to free */
} FrameRows;

/* A frame, and one with events. They are completed before main runs, and constant from then on. */
extern Schema frame_schema, step_frame_schema;

/* The query parameters that fill a FrameFilter. */
extern const Schema frame_filter_schema;

extern const Schema advice_schema;

/* Also brings the session's roster up to date. False when memory runs out. */
bool frame_select_rows(Session *session, const FrameFilter *filter, FrameRows *rows);

/* In both, a NULL filter leaves the positions out and NULL events leave those out. */

void frame_write_json(JsonWriter *writer, Session *session, const FrameFilter *filter,
                      const EventBatch *events);

void frame_write_packed(Buffer *out, Session *session, const FrameFilter *filter, const EventBatch *events);

#endif
