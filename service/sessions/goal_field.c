#include "sessions/shared_fields.h"

#include "base/names.h"

typedef struct GoalBody {
    AmbleVec3 position;
    float yaw;
    char agent[AMBLE_NAME_SIZE], obstacle[AMBLE_NAME_SIZE];
    bool has_position, has_yaw, has_agent, has_obstacle;
} GoalBody;

static bool check_goal(void *object, AmbleError *error) {
    const GoalBody *goal = object;
    return goal->has_position + goal->has_agent + goal->has_obstacle == 1 ||
           amble_fail(error, AMBLE_INVALID, "",
                      "needs exactly one of position, agent and obstacle, or to be null");
}

static const Field goal_fields[] = {
    {"position", FIELD_POINT, AT(GoalBody, position), "A place to walk to.", PRESENT(GoalBody, has_position)},
    {"yaw", FIELD_YAW, AT(GoalBody, yaw), "The way to face there, in radians.", PRESENT(GoalBody, has_yaw)},
    {"agent", FIELD_ID, AT(GoalBody, agent), "An agent to walk up to, face and follow.",
     PRESENT(GoalBody, has_agent)},
    {"obstacle", FIELD_ID, AT(GoalBody, obstacle), "An obstacle to walk up to and face.",
     PRESENT(GoalBody, has_obstacle)},
};

const Schema goal_schema = {"Goal", "Where to go: one of `position`, `agent` and `obstacle`.",
                            FIELDS(GoalBody, goal_fields), .check = check_goal};

static GoalBody body_of(const AmbleGoal *goal) {
    GoalBody body = {.position = goal->position,
                     .yaw = goal->yaw,
                     .has_position = goal->kind == AMBLE_GOAL_POSITION,
                     .has_yaw = goal->has_yaw,
                     .has_agent = goal->kind == AMBLE_GOAL_AGENT,
                     .has_obstacle = goal->kind == AMBLE_GOAL_OBSTACLE};
    amble_copy_name(body.has_agent ? body.agent : body.obstacle, goal->target);
    return body;
}

static bool names(const cJSON *json, const char *name) {
    const cJSON *member = cJSON_IsObject(json) ? cJSON_GetObjectItemCaseSensitive(json, name) : NULL;
    return member && !cJSON_IsNull(member);
}

/* A patch that names another kind of target need not null the old one. */
static bool changes_kind(const GoalBody *old, const cJSON *json) {
    return (names(json, "position") && !old->has_position) || (names(json, "agent") && !old->has_agent) ||
           (names(json, "obstacle") && !old->has_obstacle);
}

static bool decode_goal(const Decoder *decoder, const cJSON *json, bool patching, void *value) {
    AmbleGoal *goal = value;
    GoalBody body = body_of(goal);
    bool merges = patching && !changes_kind(&body, json);
    if (!(merges ? fields_patch : fields_decode)(decoder, &goal_schema, json, &body)) {
        return false;
    }
    *goal = (AmbleGoal){.has_yaw = body.has_yaw, .yaw = body.yaw};
    if (body.has_position) {
        goal->kind = AMBLE_GOAL_POSITION;
        goal->position = body.position;
    } else {
        goal->kind = body.has_agent ? AMBLE_GOAL_AGENT : AMBLE_GOAL_OBSTACLE;
        amble_copy_name(goal->target, body.has_agent ? body.agent : body.obstacle);
    }
    return true;
}

static void encode_goal(JsonWriter *writer, const Axes *axes, const void *value) {
    const AmbleGoal *goal = value;
    GoalBody body = body_of(goal);
    if (goal->kind == AMBLE_GOAL_NONE) {
        json_null(writer);
    } else {
        fields_encode(writer, axes, &goal_schema, &body);
    }
}

const FieldCodec goal_codec = {decode_goal, encode_goal};
