#include "sessions/frame.h"

#include <assert.h>
#include <string.h>

#include "sessions/packed.h"
#include "sessions/state.h"

#define PACKED_VERSION 1
#define WORD_BYTES 4
#define ROW_HAS_GAZE 1
#define FRAME_DROPPED_EVENTS 1

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "packed frames are written as they lie in memory");

typedef struct PackedHeader {
    char magic[WORD_BYTES];
    uint32_t version;
    uint64_t step;
    double time, origin[3];
    uint32_t row_count, row_bytes, roster, flags;
} PackedHeader;

typedef struct PackedRow {
    AmbleVec3 position, velocity;
    float yaw, gaze;
    uint8_t state, control, flags, unused;
} PackedRow;

static_assert(sizeof(PackedHeader) == 64 && sizeof(PackedRow) == 36, "the layout is documented");

static AmbleVec3 in_client_order(const Axes *axes, AmbleVec3 vector) {
    return axes->up == UP_Z ? (AmbleVec3){vector.z, vector.x, vector.y} : vector;
}

static size_t padding_after(size_t size) {
    return (WORD_BYTES - size % WORD_BYTES) % WORD_BYTES;
}

void packed_u32(Buffer *out, uint32_t value) {
    buffer_add(out, &value, sizeof value);
}

void packed_vector(Buffer *out, const Axes *axes, AmbleVec3 vector) {
    AmbleVec3 ordered = in_client_order(axes, vector);
    buffer_add(out, &ordered, sizeof ordered);
}

void packed_id(Buffer *out, const char *id) {
    uint8_t length = (uint8_t)strlen(id);
    buffer_add(out, &length, 1);
    buffer_add(out, id, length);
    buffer_add(out, "\0\0\0", padding_after(length + 1));
}

/* Returns where the section's contents begin, for end_section. */
static size_t begin_section(Buffer *out, const char *tag) {
    buffer_add(out, tag, WORD_BYTES);
    packed_u32(out, 0);
    return out->size;
}

static void end_section(Buffer *out, size_t start) {
    uint32_t length = (uint32_t)(out->size - start);
    if (!out->failed) {
        memcpy(out->bytes + start - sizeof length, &length, sizeof length);
    }
}

/* Returns how many of them are advised. */
static int write_rows(Buffer *out, const Session *session, const FrameRows *rows) {
    char *at = buffer_room(out, (size_t)rows->count * sizeof(PackedRow));
    int advised = 0;
    for (int i = 0; at && i < rows->count; i++) {
        const AmblePose *pose = amble_agent_pose(session->crowd, rows->agents[i]);
        PackedRow row = {.position = in_client_order(&session->axes, pose->spot.position),
                         .velocity = in_client_order(&session->axes, pose->velocity),
                         .yaw = pose->yaw,
                         .gaze = pose->has_gaze ? pose->gaze : pose->yaw,
                         .state = pose->state,
                         .control = pose->control,
                         .flags = pose->has_gaze ? ROW_HAS_GAZE : 0};
        at = mempcpy(at, &row, sizeof row);
        advised += pose->control == AMBLE_ADVISED;
    }
    out->size = at ? (size_t)(at - out->bytes) : out->size;
    return advised;
}

static void write_ids(Buffer *out, const Session *session, const FrameRows *rows) {
    size_t start = begin_section(out, "NAME");
    if (rows->is_everyone) {
        buffer_add(out, session->roster.packed_ids.bytes, session->roster.packed_ids.size);
    } else {
        for (int i = 0; i < rows->count; i++) {
            packed_id(out, amble_agent_name(session->crowd, rows->agents[i]));
        }
    }
    end_section(out, start);
}

static void write_advice(Buffer *out, const Session *session, const FrameRows *rows) {
    size_t start = begin_section(out, "ADVC");
    for (int i = 0; i < rows->count; i++) {
        const AmblePose *pose = amble_agent_pose(session->crowd, rows->agents[i]);
        if (pose->control == AMBLE_ADVISED) {
            packed_u32(out, (uint32_t)i);
            packed_vector(out, &session->axes, amble_lift(pose->advice.velocity, 0));
            buffer_add(out, (float[]){pose->advice.yaw, pose->advice.turn}, 2 * sizeof(float));
        }
    }
    end_section(out, start);
}

static void write_positions(Buffer *out, Session *session, const FrameFilter *filter, const FrameRows *rows) {
    int advised = write_rows(out, session, rows);
    write_ids(out, session, rows);
    if (advised) {
        write_advice(out, session, rows);
    }
    for (int i = 0; i < session->extension_count; i++) {
        const FrameSection *section = session->extensions[i].hooks->frame_section;
        if (section && section->write_packed) {
            size_t start = begin_section(out, section->tag);
            section->write_packed(session, filter, out);
            end_section(out, start);
        }
    }
}

static void write_events(Buffer *out, const EventBatch *events) {
    size_t start = begin_section(out, "EVNT");
    JsonWriter writer = {*out};
    events_write(&writer, events);
    *out = writer.buffer;
    buffer_add(out, "   ", padding_after(out->size - start));
    end_section(out, start);
}

void frame_write_packed(Buffer *out, Session *session, const FrameFilter *filter, const EventBatch *events) {
    FrameRows rows = {0};
    out->failed |= filter && !frame_select_rows(session, filter, &rows);
    PackedHeader header = {.magic = {'A', 'M', 'B', 'L'},
                           .version = PACKED_VERSION,
                           .step = amble_crowd_step_count(session->crowd),
                           .time = amble_crowd_time(session->crowd),
                           .row_count = (uint32_t)rows.count,
                           .row_bytes = sizeof(PackedRow),
                           .roster = session->roster.version,
                           .flags = events && events->dropped ? FRAME_DROPPED_EVENTS : 0};
    memcpy(header.origin, session->axes.origin, sizeof header.origin);
    buffer_add(out, &header, sizeof header);
    if (filter) {
        write_positions(out, session, filter, &rows);
    }
    if (events) {
        write_events(out, events);
    }
    arena_free(&rows.arena);
}
