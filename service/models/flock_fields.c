#include "models/flock_fields.h"

#include "base/names.h"

#define SUGGEST(member) AT(AmbleFlockOptions, suggest.member)
#define OPTION(member) AT(AmbleFlockOptions, member)
#define LENGTH RANGE(AMBLE_FLOCK_MIN_LENGTH, AMBLE_FLOCK_MAX_LENGTH)
#define FACTOR RANGE(0, AMBLE_FLOCK_MAX_FACTOR)
#define SPEED RANGE(AMBLE_FLOCK_MIN_SPEED, AMBLE_MAX_SPEED)
#define SECONDS RANGE(0, AMBLE_FLOCK_MAX_SECONDS)
#define VISITED(Type) LIST(Type, visited.count, ITEMS(FIELD_ID)), RANGE(0, AMBLE_MAX_LOCATIONS)
#define TAGS(Type, count) LIST(Type, count, ITEMS(FIELD_TEXT)), RANGE(0, AMBLE_MAX_TAGS)
#define TAGS_TEXT "Only locations that have any of these are suggested. With none, all are."
#define PRESET_TEXT "Which defaults `options` has. Those shown are the birds'."

static const char *const preset_names[] = {"birds", "fish", NULL};
static const char *const beacon_names[] = {"route", "straight", NULL};
static const char *const mode_names[] = {"visible", "nearby", "beacon", "free", NULL};

static const Field option_fields[] = {
    {"view_distance", FIELD_FLOAT, SUGGEST(view_distance), "Metres that the user can see.", LENGTH},
    {"view_angle", FIELD_FLOAT, SUGGEST(view_angle), "Radians of the whole width of the user's view.",
     RANGE(0, AMBLE_FLOCK_MAX_VIEW_ANGLE)},
    {"eye_height", FIELD_FLOAT, SUGGEST(eye_height), "Metres from the user's feet to their eyes.",
     RANGE(AMBLE_FLOCK_MIN_LENGTH, AMBLE_MAX_HEIGHT)},
    {"visit_distance", FIELD_FLOAT, SUGGEST(visit_distance), "Metres within which a location is visited.",
     LENGTH},
    {"switch_margin", FIELD_FLOAT, SUGGEST(switch_margin),
     "The share by which a location must be nearer to displace the one suggested.",
     RANGE(0, AMBLE_FLOCK_MAX_SWITCH_MARGIN)},
    {"beacon", FIELD_ENUM, SUGGEST(beacon),
     "Whether the beacon lies in sight on the walkable route, or on the straight line.",
     .names = beacon_names},
    {"on_foot", FIELD_BOOL, SUGGEST(on_foot),
     "False for a user who flies or swims, and so can reach any location."},
    {"min_height", FIELD_FLOAT, SUGGEST(min_height),
     "Metres from the ground to the bottom of the animals' band.", RANGE(0, AMBLE_FLOCK_MAX_LENGTH)},
    {"max_height", FIELD_FLOAT, SUGGEST(max_height), "Metres from the ground to its top.", LENGTH},
    {"patience", FIELD_FLOAT, OPTION(patience),
     "Seconds without the user coming nearer, before the flock calls for attention.", SECONDS},
    {"attract_time", FIELD_FLOAT, OPTION(attract_time), "Seconds that a call lasts; 0 for no calls.",
     SECONDS},
    {"cohesion", FIELD_FLOAT, OPTION(cohesion), "The pull toward the neighbours' middle, in 1/s^2.", FACTOR},
    {"alignment", FIELD_FLOAT, OPTION(alignment), "The pull toward their velocity, in 1/s.", FACTOR},
    {"separation", FIELD_FLOAT, OPTION(separation), "The push from those within `spacing`, in 1/s^2.",
     FACTOR},
    {"tendency", FIELD_FLOAT, OPTION(tendency),
     "The pull toward the target, in 1/s^2. The flock circles at about speed / sqrt(tendency).", FACTOR},
    {"min_tendency", FIELD_FLOAT, OPTION(min_tendency), "The tendency while a calling flock scatters.",
     FACTOR},
    {"max_tendency", FIELD_FLOAT, OPTION(max_tendency), "The tendency while it rushes in.", FACTOR},
    {"wander", FIELD_FLOAT, OPTION(wander), "Each animal's own whim, in m/s^2.", FACTOR},
    {"neighbor_distance", FIELD_FLOAT, OPTION(neighbor_distance),
     "Metres within which animals heed each other.", LENGTH},
    {"spacing", FIELD_FLOAT, OPTION(spacing), "Metres within which they push each other away.", LENGTH},
    {"speed", FIELD_FLOAT, OPTION(speed), "Metres a second at which they cruise.", SPEED},
    {"max_speed", FIELD_FLOAT, OPTION(max_speed), "Their top speed. A lower one than `speed` caps that.",
     SPEED},
};

static void bird_defaults(void *options) {
    *(AmbleFlockOptions *)options = amble_default_flock_def(AMBLE_BIRDS).options;
}

static void fish_defaults(void *options) {
    *(AmbleFlockOptions *)options = amble_default_flock_def(AMBLE_FISH).options;
}

static const Schema options_schema = {"FlockOptions", "How a flock chooses its target, and how it moves.",
                                      FIELDS(AmbleFlockOptions, option_fields), .defaults = bird_defaults};

static const Field decision_fields[] = {
    {"mode", FIELD_ENUM, AT(FlockDecision, mode),
     "The location is in view (visible), within view distance (nearby) or farther off (beacon), or there is "
     "none (free).",
     .flags = FIELD_READ_ONLY, .names = mode_names},
    {"location", FIELD_ID, AT(FlockDecision, location), "The location suggested.",
     .flags = FIELD_READ_ONLY | FIELD_NULLABLE},
    {"target", FIELD_POINT, AT(FlockDecision, target),
     "The point in the air that the flock is bound for. When free, the one above the user.",
     .flags = FIELD_READ_ONLY | FIELD_ROUNDED},
    {"tendency", FIELD_FLOAT, AT(FlockDecision, tendency), "The pull toward the target that is in force.",
     .flags = FIELD_READ_ONLY},
    {"attracting", FIELD_BOOL, AT(FlockDecision, attracting), "Whether the flock is calling for attention.",
     .flags = FIELD_READ_ONLY},
    {"remaining", FIELD_INT, AT(FlockDecision, remaining),
     "How many locations with the tags are unvisited, reachable or not.", .flags = FIELD_READ_ONLY},
};

static const Schema decision_schema = {"FlockDecision", "What a flock suggests now.",
                                       FIELDS(FlockDecision, decision_fields)};

static void flock_defaults(void *body) {
    ((FlockBody *)body)->def = amble_default_flock_def(AMBLE_BIRDS);
}

static const Field flock_fields[] = {
    {"id", FIELD_ID, AT(FlockBody, def.name), "Its id.", .flags = FIELD_READ_ONLY},
    {"user", FIELD_ID, AT(FlockBody, def.user),
     "The agent whom it guides. The flock ends when that is removed.", .flags = FIELD_REQUIRED},
    {"location_list", FIELD_ID, AT(FlockBody, def.location_list),
     "The stored list that it suggests from. If that is deleted, it counts as empty.",
     .flags = FIELD_REQUIRED},
    {"size", FIELD_INT, AT(FlockBody, def.size), "How many animals.", RANGE(1, AMBLE_MAX_FLOCK_SIZE)},
    {"preset", FIELD_ENUM, AT(FlockBody, def.preset), PRESET_TEXT, .names = preset_names},
    {"tags", FIELD_LIST, AT(FlockBody, def.tags), TAGS_TEXT, TAGS(FlockBody, def.tag_count)},
    {"visited", FIELD_LIST, AT(FlockBody, visited.items),
     "The locations that the user has been to, in order. Send it to set or reset them.", VISITED(FlockBody)},
    {"options", FIELD_OBJECT, AT(FlockBody, def.options), "Its factors.", .schema = &options_schema},
    {NULL, FIELD_EMBEDDED, AT(FlockBody, decision), .schema = &decision_schema},
};

const Schema flock_schema = {"Flock", "Birds or fish that lead one user to the locations of a list.",
                             FIELDS(FlockBody, flock_fields), .defaults = flock_defaults};

static const Field suggestion_fields[] = {
    {NULL, FIELD_EMBEDDED, AT(SuggestionBody, decision), .schema = &decision_schema},
    {"visited", FIELD_LIST, AT(SuggestionBody, visited.items),
     "The locations that the user has been to, in order.", VISITED(SuggestionBody)},
};

const Schema suggestion_schema = {"Suggestion", "The place to show a user next, and where to show it.",
                                  FIELDS(SuggestionBody, suggestion_fields)};

static const Field suggest_fields[] = {
    {"position", FIELD_POINT, AT(SuggestBody, request.position), "Where the user's feet are.",
     .flags = FIELD_REQUIRED},
    {"yaw", FIELD_YAW, AT(SuggestBody, request.yaw), "Which way the user looks."},
    {"visited", FIELD_LIST, AT(SuggestBody, visited.items), "The `visited` of the last suggestion.",
     VISITED(SuggestBody)},
    {"current", FIELD_ID, AT(SuggestBody, current),
     "The `location` of the last suggestion, which a near-equal one then does not displace.",
     .flags = FIELD_NULLABLE},
    {"tags", FIELD_LIST, AT(SuggestBody, request.tags), TAGS_TEXT, TAGS(SuggestBody, request.tag_count)},
    {"preset", FIELD_ENUM, AT(SuggestBody, preset), PRESET_TEXT, .names = preset_names},
    {"options", FIELD_OBJECT, AT(SuggestBody, options),
     "As a flock's. Those about its motion have no effect.", .schema = &options_schema},
};

const Schema suggest_schema = {"SuggestionQuery", "A user for whom to suggest a place.",
                               FIELDS(SuggestBody, suggest_fields)};

static const Field animal_fields[] = {
    {"position", FIELD_POINT, AT(AmbleAnimal, position), "Where it is."},
    {"velocity", FIELD_DIRECTION, AT(AmbleAnimal, velocity), "In metres a second. It faces this way."},
};

static const Schema animal_schema = {"Animal", "One bird or fish.", FIELDS(AmbleAnimal, animal_fields)};

typedef struct FlockRow {
    char id[AMBLE_NAME_SIZE];
    const AmbleAnimal *members;
    int member_count;
} FlockRow;

static const Field row_fields[] = {
    {"id", FIELD_ID, AT(FlockRow, id), "The flock's id."},
    {"members", FIELD_LIST, AT(FlockRow, members), "Its animals, always in the same order.",
     LIST(FlockRow, member_count, OBJECTS(animal_schema)), RANGE(1, AMBLE_MAX_FLOCK_SIZE)},
};

const Schema flock_row_schema = {"FrameFlock", "A flock in a frame.", FIELDS(FlockRow, row_fields)};

FlockDecision flock_decision(const AmbleFlockState *state) {
    const AmbleSuggestion *suggestion = &state->suggestion;
    FlockDecision decision = {.mode = suggestion->mode,
                              .target = suggestion->target,
                              .tendency = state->tendency,
                              .attracting = state->attracting,
                              .remaining = suggestion->remaining};
    amble_copy_name(decision.location, suggestion->location ? suggestion->location->id : NULL);
    return decision;
}

bool decode_flock_options(const Decoder *decoder, const cJSON *body, AmbleFlockPreset preset,
                          const AmbleFlockOptions *current, AmbleFlockOptions *options) {
    Schema schema = options_schema;
    schema.defaults = preset == AMBLE_FISH ? fish_defaults : bird_defaults;
    const cJSON *given = cJSON_GetObjectItemCaseSensitive(body, "options");
    *options = current && !cJSON_IsNull(given) ? *current : amble_default_flock_def(preset).options;
    return !cJSON_IsObject(given) || fields_patch(decoder, &schema, given, options) ||
           amble_fail_within(decoder->error, "/options");
}

bool location_ids_as_visited(const Decoder *decoder, LocationIds ids, AmbleVisited *visited) {
    const char **texts = arena_array(decoder->arena, ids.count, sizeof *texts);
    if (!texts) {
        return amble_fail_no_memory(decoder->error);
    }
    for (int i = 0; i < ids.count; i++) {
        texts[i] = ids.items[i];
    }
    *visited = (AmbleVisited){texts, ids.count};
    return true;
}
