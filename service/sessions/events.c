#include "sessions/events.h"

#include "amble/events.h"

/* Each type of event has keys of its own, so this table only describes. */
static const Field event_fields[] = {
    {"seq", FIELD_UINT64, .description = "Counts a session's events from 1."},
    {"step", FIELD_UINT64, .description = "The step in which it happened."},
    {"type", FIELD_TEXT, .description = "What happened, such as `agent.arrived`."},
    {"agent", FIELD_ID, .description = "The agent that it is about, if any.", MAY_BE_ABSENT},
    {"reason", FIELD_TEXT, .description = "Why, for the types that say.", MAY_BE_ABSENT},
};

const Schema event_schema = {"Event", "Something that happened. Other fields name what it happened to.",
                             DESCRIBES(event_fields), .open = true};

static void write_event(JsonWriter *writer, const AmbleEvent *event) {
    const AmbleEventType *type = event->type;
    json_begin_object(writer);
    json_int(json_key(writer, "seq"), (int64_t)event->seq);
    json_int(json_key(writer, "step"), (int64_t)event->step);
    json_string(json_key(writer, "type"), type->name);
    if (type->subject_key && event->subject[0]) {
        json_string(json_key(writer, type->subject_key), event->subject);
    }
    if (type->object_key && event->object[0]) {
        json_string(json_key(writer, type->object_key), event->object);
    }
    if (type->number_key) {
        json_int(json_key(writer, type->number_key), event->number);
    }
    if (event->reason) {
        json_string(json_key(writer, "reason"), event->reason);
    }
    json_end_object(writer);
}

void events_gather(EventBatch *batch, const AmbleCrowd *crowd) {
    uint64_t first = amble_crowd_first_event(crowd);
    uint64_t last = amble_crowd_last_event(crowd);
    int limit = batch->limit ? batch->limit : AMBLE_MAX_STEP_EVENTS;
    if (batch->last + 1 < first) {
        batch->dropped = true;
        batch->last = first - 1;
    }
    for (; batch->last < last && batch->count < limit; batch->count++) {
        write_event(&batch->json, amble_crowd_event(crowd, ++batch->last));
    }
}

void events_write(JsonWriter *writer, const EventBatch *batch) {
    json_begin_array(writer);
    buffer_add(&writer->buffer, batch->json.buffer.bytes, batch->json.buffer.size);
    writer->buffer.failed |= batch->json.buffer.failed;
    json_end_array(writer);
}
