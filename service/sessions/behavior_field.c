#include "sessions/shared_fields.h"

#include <stdio.h>
#include <string.h>

#include "sessions/state.h"

#define MAX_BEHAVIOR_KINDS 32
#define MAX_WEIGHT 100
#define MAX_FREQUENCY 1000

typedef struct BehaviorBody {
    int kind;
    AmbleBehavior behavior;
    bool has_priority, has_weight, has_frequency, has_point, has_radius;
} BehaviorBody;

static const BehaviorKind *kinds[MAX_BEHAVIOR_KINDS];
static const char *kind_names[MAX_BEHAVIOR_KINDS + 1];
static char kinds_description[8192] = "Which behaviour. Each has defaults of its own for the other fields.";

/* The types come from the resources, so these cannot be constants. */
__attribute__((constructor)) static void list_kinds(void) {
    int count = 0;
    for (int i = 0; session_hooks_at(i); i++) {
        const SessionHooks *hooks = session_hooks_at(i);
        for (int k = 0; k < hooks->behavior_count && count < MAX_BEHAVIOR_KINDS; k++, count++) {
            AmbleBehavior defaults = hooks->behaviors[k].defaults();
            kinds[count] = &hooks->behaviors[k];
            kind_names[count] = defaults.type->name;
            size_t used = strlen(kinds_description);
            snprintf(kinds_description + used, sizeof kinds_description - used,
                     "\n- `%s` (priority %d, weight %g, frequency %g, radius %g): %s", kind_names[count],
                     defaults.priority, defaults.weight, defaults.frequency, defaults.radius,
                     kinds[count]->description);
        }
    }
}

static void behavior_defaults(void *body) {
    ((BehaviorBody *)body)->behavior.enabled = true;
}

/* Those whose default depends on the type are optional, so that the schemas show none for them. */
static const Field behavior_fields[] = {
    {"type", FIELD_ENUM, AT(BehaviorBody, kind), kinds_description, .flags = FIELD_REQUIRED,
     .names = kind_names},
    {"enabled", FIELD_BOOL, AT(BehaviorBody, behavior.enabled), "Whether it runs."},
    {"priority", FIELD_INT, AT(BehaviorBody, behavior.priority), "Among those that compete, the higher wins.",
     RANGE(-AMBLE_MAX_PRIORITY, AMBLE_MAX_PRIORITY), PRESENT(BehaviorBody, has_priority)},
    {"weight", FIELD_FLOAT, AT(BehaviorBody, behavior.weight), "How strongly it acts.", RANGE(0, MAX_WEIGHT),
     PRESENT(BehaviorBody, has_weight)},
    {"frequency", FIELD_FLOAT, AT(BehaviorBody, behavior.frequency), "Per second; each type says of what.",
     RANGE(0, MAX_FREQUENCY), PRESENT(BehaviorBody, has_frequency)},
    {"point", FIELD_POINT, AT(BehaviorBody, behavior.point), "For types that act round a place.",
     PRESENT(BehaviorBody, has_point)},
    {"radius", FIELD_FLOAT, AT(BehaviorBody, behavior.radius), "Metres from `point` within which it acts.",
     RANGE(0, AMBLE_MAX_COORDINATE), PRESENT(BehaviorBody, has_radius)},
};

const Schema behavior_schema = {"Behavior", "One stage of the pipeline that corrects where an entity walks.",
                                FIELDS(BehaviorBody, behavior_fields), .defaults = behavior_defaults};

/* Lays the fields that were given over the defaults of the type. */
static bool decode_behavior(const Decoder *decoder, const cJSON *json, bool patching, void *value) {
    (void)patching;
    BehaviorBody given;
    if (!fields_decode(decoder, &behavior_schema, json, &given)) {
        return false;
    }
    AmbleBehavior *behavior = value;
    *behavior = kinds[given.kind]->defaults();
    behavior->enabled = given.behavior.enabled;
    behavior->priority = given.has_priority ? given.behavior.priority : behavior->priority;
    behavior->weight = given.has_weight ? given.behavior.weight : behavior->weight;
    behavior->frequency = given.has_frequency ? given.behavior.frequency : behavior->frequency;
    behavior->point = given.has_point ? given.behavior.point : behavior->point;
    behavior->radius = given.has_radius ? given.behavior.radius : behavior->radius;
    return true;
}

static void encode_behavior(JsonWriter *writer, const Axes *axes, const void *value) {
    BehaviorBody body = {0, *(const AmbleBehavior *)value, true, true, true, true, true};
    while (kind_names[body.kind + 1] && strcmp(kind_names[body.kind], body.behavior.type->name) != 0) {
        body.kind++;
    }
    fields_encode(writer, axes, &behavior_schema, &body);
}

const FieldCodec behavior_codec = {decode_behavior, encode_behavior};
