#include "base/names.h"
#include "http/resource.h"
#include "models/flock_fields.h"
#include "sessions/directors.h"
#include "sessions/hooks.h"
#include "sessions/packed.h"
#include "store/registry.h"

typedef struct FlocksState {
    uint64_t changes_seen; /* of the stored world */
} FlocksState;

static const SessionHooks hooks;

static const char *flock_name(const void *self) {
    return amble_flock_def(self)->name;
}

static bool read_flock(Request *request, const void *self, void *out) {
    FlockBody *body = out;
    AmbleFlockState state = amble_flock_state(self);
    LocationId *visited = request_array(request, state.visited_count, sizeof *visited);
    if (!visited) {
        return false;
    }
    for (int i = 0; i < state.visited_count; i++) {
        amble_copy_name(visited[i], amble_flock_visit(self, i));
    }
    *body = (FlockBody){*amble_flock_def(self), {visited, state.visited_count}, flock_decision(&state)};
    return true;
}

/* `patched` is the flock that a PATCH changes, or NULL for a PUT. */
static bool save_flock(Request *request, const char *name, const AmbleFlock *patched, const FlockBody *body) {
    const AmbleFlockDef *before = patched ? amble_flock_def(patched) : NULL;
    AmbleFlockDef def = body->def;
    amble_copy_name(def.name, name);
    Decoder decoder = request_decoder(request);
    AmbleVisited visited;
    if (!decode_flock_options(&decoder, request->json, def.preset,
                              before && before->preset == def.preset ? &before->options : NULL,
                              &def.options) ||
        !location_ids_as_visited(&decoder, body->visited, &visited)) {
        return false;
    }
    AmbleLocations *list =
        stored_world_location_list(session_world(request->session), def.location_list, NULL);
    if (!list && cJSON_GetObjectItemCaseSensitive(request->json, "location_list")) {
        return amble_fail(&request->error, AMBLE_INVALID, "/location_list", "there is no location list '%s'",
                          def.location_list);
    }
    bool saved = amble_flock_put(session_crowd(request->session), &def, list, &visited, &request->error);
    amble_locations_release(list);
    return saved;
}

static bool put_flock(Request *request, const char *name, void *self, const void *body) {
    (void)self;
    return save_flock(request, name, NULL, body);
}

static bool patch_flock(Request *request, const char *name, void *self, const void *body) {
    return save_flock(request, name, self, body);
}

static const DirectorApi flock_api = {&amble_flock_type, flock_name, read_flock, put_flock, patch_flock};

static bool get_suggestion(Request *request) {
    const AmbleFlock *flock = request_director(request, &flock_api);
    FlockBody body;
    return flock && read_flock(request, flock, &body) &&
           reply_object(request, &(SuggestionBody){body.decision, body.visited});
}

static void refresh(Session *session) {
    AmbleCrowd *crowd = session_crowd(session);
    amble_flock_end_orphans(crowd);
    FlocksState *state = session_state(session, &hooks);
    uint64_t changes = stored_world_changes(session_world(session));
    if (changes == state->changes_seen) {
        return;
    }
    bool all_taken_up = true;
    int cursor = 0;
    for (AmbleFlock *flock; (flock = amble_flock_next(crowd, &cursor));) {
        AmbleError error;
        AmbleLocations *list =
            stored_world_location_list(session_world(session), amble_flock_def(flock)->location_list, &error);
        all_taken_up &=
            (list || error.status == AMBLE_NOT_FOUND) && amble_flock_set_locations(flock, crowd, list, NULL);
        amble_locations_release(list);
    }
    if (all_taken_up) {
        state->changes_seen = changes;
    }
}

/* A flock is in a frame whole or not at all, so that an animal keeps its index. */
static bool is_in_frame(const AmbleFlock *flock, const FrameFilter *filter) {
    const AmbleFlockDef *def = amble_flock_def(flock);
    if (!frame_filter_has_id(filter, def->name) && !frame_filter_has_id(filter, def->user)) {
        return false;
    }
    for (int i = 0; i < def->size; i++) {
        if (frame_filter_has_point(filter, amble_flock_animal(flock, i).position)) {
            return true;
        }
    }
    return false;
}

static const AmbleFlock *next_in_frame(const Session *session, const FrameFilter *filter, int *cursor) {
    const AmbleFlock *flock;
    do {
        flock = amble_flock_next(session_crowd(session), cursor);
    } while (flock && !is_in_frame(flock, filter));
    return flock;
}

static void write_json(Session *session, const FrameFilter *filter, JsonWriter *writer) {
    const Axes *axes = session_axes(session);
    int cursor = 0;
    for (const AmbleFlock *flock; (flock = next_in_frame(session, filter, &cursor));) {
        json_begin_object(writer);
        json_string(json_key(writer, "id"), flock_name(flock));
        json_begin_array(json_key(writer, "members"));
        for (int i = 0; i < amble_flock_def(flock)->size; i++) {
            AmbleAnimal animal = amble_flock_animal(flock, i);
            json_begin_object(writer);
            json_fixed_point(json_key(writer, "position"), axes, animal.position);
            json_fixed_direction(json_key(writer, "velocity"), axes, animal.velocity);
            json_end_object(writer);
        }
        json_end_array(writer);
        json_end_object(writer);
    }
}

static void write_packed(Session *session, const FrameFilter *filter, Buffer *out) {
    const Axes *axes = session_axes(session);
    int cursor = 0;
    for (const AmbleFlock *flock; (flock = next_in_frame(session, filter, &cursor));) {
        packed_id(out, flock_name(flock));
        packed_u32(out, amble_flock_def(flock)->size);
        for (int i = 0; i < amble_flock_def(flock)->size; i++) {
            AmbleAnimal animal = amble_flock_animal(flock, i);
            packed_vector(out, axes, animal.position);
            packed_vector(out, axes, animal.velocity);
        }
    }
}

static const FrameSection frame_section = {"flocks",
                                           "The flocks' animals. `ids` admits a flock by its own id or its "
                                           "user's, and `near` by any of its animals.",
                                           &flock_row_schema,
                                           write_json,
                                           "FLCK",
                                           write_packed};

static const SessionHooks hooks = {
    .frame_section = &frame_section, .state_size = sizeof(FlocksState), .refresh = refresh};

static const Route routes[] = {
    DIRECTOR_ROUTES("flock", "Flock", flock_schema, flock_api),
    {"GET", SESSION_PATH "/flocks/{flock}/suggestion", "getFlockSuggestion", get_suggestion,
     "Read what a flock suggests now", .reply = &suggestion_schema},
};

const ApiResource flocks_resource = {"Flocks", "Birds or fish that lead a user to places worth seeing.",
                                     ROUTES(routes), .hooks = &hooks};
