#include "sessions/frame.h"

#include "sessions/shared_fields.h"
#include "sessions/state.h"

#define MAX_FRAME_FIELDS 16

static const Field advice_fields[] = {
    {"velocity", FIELD_GROUND_DIRECTION, AT(AmbleAdvice, velocity), "The velocity to take, in m/s.",
     .flags = FIELD_ROUNDED},
    {"yaw", FIELD_YAW, AT(AmbleAdvice, yaw), "The way to face, in radians.", .flags = FIELD_ROUNDED},
    {"turn", FIELD_YAW, AT(AmbleAdvice, turn), "From the agent's yaw to that one, -pi to pi.",
     .flags = FIELD_ROUNDED},
};

const Schema advice_schema = {"Advice", "How the host should move an advised agent.",
                              FIELDS(AmbleAdvice, advice_fields)};

static const Field row_fields[] = {
    {"id", FIELD_ID, .description = "The agent."},
    {"position", FIELD_POINT, .description = "Of its feet."},
    {"velocity", FIELD_DIRECTION, .description = "In m/s."},
    {"yaw", FIELD_YAW, .description = "The way its body faces, in radians."},
    {"state", FIELD_ENUM, .description = "What it is doing.", .names = agent_state_names},
    {"gaze", FIELD_YAW, .description = "The yaw of its head, when it looks at something.", MAY_BE_ABSENT},
    {"advice", FIELD_OBJECT, .description = "For an advised agent.", .schema = &advice_schema, MAY_BE_ABSENT},
};

static const Schema row_schema = {"AgentPose", "One agent in a frame.", DESCRIBES(row_fields)};

static const Field time_fields[] = {
    {"step", FIELD_UINT64, .description = "Steps taken so far."},
    {"time", FIELD_DOUBLE, .description = "Simulated seconds so far."},
};

static const Field agents_field = {"agents", FIELD_LIST,
                                   .description = "In the order in which they were added.",
                                   .item = OBJECTS(row_schema)};

static const Field event_fields[] = {
    {"events", FIELD_LIST, .description = "What happened since the step call, or the stream's frame, before.",
     .item = OBJECTS(event_schema)},
    {"events_dropped", FIELD_BOOL, .description = "True if there were more than could be kept.",
     MAY_BE_ABSENT},
};

static Field plain_fields[MAX_FRAME_FIELDS], step_fields[MAX_FRAME_FIELDS], section_items[MAX_FRAME_FIELDS];

Schema frame_schema = {"Frame", "Where everyone is.", .fields = plain_fields};
Schema step_frame_schema = {"StepFrame", "A frame with its events. A step may leave the positions out.",
                            .fields = step_fields};

static void add_to_both(Field field, bool holds_positions) {
    plain_fields[frame_schema.field_count++] = field;
    field.present = holds_positions;
    step_fields[step_frame_schema.field_count++] = field;
}

/* The sections come from the resources, so these two tables cannot be constants. */
__attribute__((constructor)) static void describe_frames(void) {
    for (int i = 0; i < COUNT_OF(time_fields); i++) {
        add_to_both(time_fields[i], false);
    }
    add_to_both(agents_field, true);
    for (int i = 0; session_hooks_at(i); i++) {
        const FrameSection *section = session_hooks_at(i)->frame_section;
        if (section) {
            Field *item = &section_items[frame_schema.field_count];
            *item = (Field){.kind = FIELD_OBJECT, .schema = section->item};
            add_to_both((Field){section->name, FIELD_LIST, .description = section->description, .item = item},
                        true);
        }
    }
    for (int i = 0; i < COUNT_OF(event_fields); i++) {
        step_fields[step_frame_schema.field_count++] = event_fields[i];
    }
}
