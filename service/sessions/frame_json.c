#include "sessions/frame.h"

#include <string.h>

#include "sessions/shared_fields.h"
#include "sessions/state.h"

/* An id, two triples, a yaw, and room to spare for the keys and the state. */
#define ROW_BYTES (AMBLE_MAX_NAME + 2 * TRIPLE_BYTES + NUMBER_BYTES + 128)
/* What most rows take, so that the buffer need not grow many times. */
#define USUAL_ROW_BYTES 128

#define PRINT_LITERAL(at, text) ((char *)mempcpy(at, text, sizeof(text) - 1))

/* Writes all but the closing brace. Ids and states need no escapes. */
static char *print_row(char *at, const Axes *axes, const char *name, const AmblePose *pose) {
    double position[3];
    double velocity[3];
    axes_point_out(axes, pose->spot.position, position);
    axes_direction_out(axes, pose->velocity, velocity);
    at = stpcpy(PRINT_LITERAL(at, "{\"id\":\""), name);
    at = print_fixed_triple(PRINT_LITERAL(at, "\",\"position\":"), position);
    at = print_fixed_triple(PRINT_LITERAL(at, ",\"velocity\":"), velocity);
    at = print_fixed(PRINT_LITERAL(at, ",\"yaw\":"), pose->yaw);
    at = stpcpy(PRINT_LITERAL(at, ",\"state\":\""), agent_state_names[pose->state]);
    return PRINT_LITERAL(at, "\"");
}

static void write_row(JsonWriter *writer, const Session *session, AmbleAgentId agent) {
    const AmblePose *pose = amble_agent_pose(session->crowd, agent);
    char *at = json_begin_value(writer, ROW_BYTES);
    if (!at) {
        return;
    }
    json_end_value(writer, print_row(at, &session->axes, amble_agent_name(session->crowd, agent), pose));
    if (pose->has_gaze) {
        json_fixed(json_key(writer, "gaze"), pose->gaze);
    }
    if (pose->control == AMBLE_ADVISED) {
        fields_encode(json_key(writer, "advice"), &session->axes, &advice_schema, &pose->advice);
    }
    json_end_object(writer);
}

static void write_positions(JsonWriter *writer, Session *session, const FrameFilter *filter) {
    FrameRows rows;
    writer->buffer.failed |= !frame_select_rows(session, filter, &rows);
    buffer_room(&writer->buffer, (size_t)rows.count * USUAL_ROW_BYTES + ROW_BYTES);
    json_begin_array(json_key(writer, "agents"));
    for (int i = 0; i < rows.count; i++) {
        write_row(writer, session, rows.agents[i]);
    }
    json_end_array(writer);
    arena_free(&rows.arena);
    for (int i = 0; i < session->extension_count; i++) {
        const FrameSection *section = session->extensions[i].hooks->frame_section;
        if (section) {
            json_begin_array(json_key(writer, section->name));
            section->write_json(session, filter, writer);
            json_end_array(writer);
        }
    }
}

void frame_write_json(JsonWriter *writer, Session *session, const FrameFilter *filter,
                      const EventBatch *events) {
    json_begin_object(writer);
    json_int(json_key(writer, "step"), (int64_t)amble_crowd_step_count(session->crowd));
    json_fixed(json_key(writer, "time"), amble_crowd_time(session->crowd));
    if (filter) {
        write_positions(writer, session, filter);
    }
    if (events) {
        events_write(json_key(writer, "events"), events);
    }
    if (events && events->dropped) {
        json_bool(json_key(writer, "events_dropped"), true);
    }
    json_end_object(writer);
}
