/* Checks of agents' definitions. */
#include <string.h>

#include "crowd/agents/agents.h"

typedef struct Range {
    const char *field;
    float value, low, high;
} Range;

static bool check_behaviors(const AmbleAgentDef *def, AmbleError *error) {
    if (def->behavior_count < 0 || def->behavior_count > AMBLE_MAX_BEHAVIORS) {
        return amble_fail(error, AMBLE_TOO_LARGE, "/behaviors", "an agent takes at most %d behaviours",
                          AMBLE_MAX_BEHAVIORS);
    }
    for (int i = 0; i < def->behavior_count; i++) {
        const AmbleBehavior *behavior = &def->behaviors[i];
        bool finite = isfinite(behavior->weight) && isfinite(behavior->frequency) &&
                      isfinite(behavior->radius) && amble_is_finite3(behavior->point);
        if (!behavior->type || !finite) {
            amble_fail(error, AMBLE_INVALID, "", "a behaviour needs a type and finite numbers");
            return amble_fail_within(error, "/behaviors/%d", i);
        }
    }
    return true;
}

bool amble_check_agent_traits(const AmbleAgentDef *def, AmbleError *error) {
    const Range ranges[] = {
        {"/radius", def->radius, AMBLE_MIN_RADIUS, AMBLE_MAX_RADIUS},
        {"/height", def->height, AMBLE_MIN_HEIGHT, AMBLE_MAX_HEIGHT},
        {"/speed", def->speed, 0, AMBLE_MAX_SPEED},
        {"/max_speed", def->max_speed, 0, AMBLE_MAX_SPEED},
        {"/max_acceleration", def->max_acceleration, AMBLE_MIN_ACCELERATION, AMBLE_MAX_ACCELERATION},
        {"/priority", (float)def->priority, -AMBLE_MAX_PRIORITY, AMBLE_MAX_PRIORITY},
        {"/engagement", def->engagement, 0, 1},
        {"/control", (float)def->control, AMBLE_SIMULATED, AMBLE_ADVISED},
    };
    for (int i = 0; i < COUNT_OF(ranges); i++) {
        const Range *range = &ranges[i];
        if (!(range->value >= range->low && range->value <= range->high)) {
            return amble_fail(error, AMBLE_INVALID, range->field, "%s must be from %g to %g, not %g",
                              range->field + 1, range->low, range->high, range->value);
        }
    }
    return check_behaviors(def, error);
}

bool amble_check_agent_name(const char *name, AmbleError *error) {
    size_t length = strnlen(name, AMBLE_NAME_SIZE);
    if (length == 0 || length > AMBLE_MAX_NAME) {
        return amble_fail(error, AMBLE_INVALID, "/id", "an id has 1 to %d characters", AMBLE_MAX_NAME);
    }
    return true;
}

bool amble_check_agent_yaw(float yaw, const char *field, AmbleError *error) {
    return isfinite(yaw) || amble_fail(error, AMBLE_INVALID, field, "a yaw must be a finite number");
}

static bool check_point(AmbleVec3 point, const char *field, AmbleError *error) {
    float farthest = amble_max(fabsf(point.x), amble_max(fabsf(point.y), fabsf(point.z)));
    if (!amble_is_finite3(point) || farthest > AMBLE_MAX_CLIENT_COORDINATE) {
        return amble_fail(error, AMBLE_INVALID, field, "coordinates must be within %g m of the level",
                          AMBLE_MAX_CLIENT_COORDINATE);
    }
    return true;
}

bool amble_check_agent_position(const AmbleCrowd *crowd, const AmbleAgentDef *def, AmbleSpot *foot,
                                AmbleError *error) {
    if (!check_point(def->position, "/position", error)) {
        return false;
    }
    if (amble_surface_nearest(crowd->def.world, def->position, AMBLE_SNAP_DISTANCE, foot)) {
        return true;
    }
    *foot = (AmbleSpot){.position = def->position};
    return def->control != AMBLE_SIMULATED ||
           amble_fail(error, AMBLE_INVALID, "/position",
                      "the position is more than %g m from any walkable surface", AMBLE_SNAP_DISTANCE);
}

static bool check_leader(const AmbleCrowd *crowd, const char *leader, const char *own_name,
                         const NameIndex *newcomers, AmbleError *error) {
    if (strcmp(leader, own_name) == 0) {
        return amble_fail(error, AMBLE_INVALID, "/goal/agent", "an agent cannot follow itself");
    }
    bool known = amble_crowd_find_agent(crowd, leader, NULL) ||
                 (newcomers && amble_names_find(newcomers, leader) >= 0);
    return known || amble_fail(error, AMBLE_INVALID, "/goal/agent", "there is no agent \"%s\"", leader);
}

bool amble_check_goal(const AmbleCrowd *crowd, const AmbleGoal *goal, const char *own_name,
                      const NameIndex *newcomers, AmbleError *error) {
    if (goal->has_yaw && !amble_check_agent_yaw(goal->yaw, "/goal/yaw", error)) {
        return false;
    }
    switch (goal->kind) {
    case AMBLE_GOAL_NONE:
        return true;
    case AMBLE_GOAL_POSITION:
        return check_point(goal->position, "/goal/position", error);
    case AMBLE_GOAL_AGENT:
        return check_leader(crowd, goal->target, own_name, newcomers, error);
    case AMBLE_GOAL_OBSTACLE:
        return amble_world_find_obstacle(crowd->def.world, goal->target) ||
               amble_fail(error, AMBLE_INVALID, "/goal/obstacle", "there is no obstacle \"%s\"",
                          goal->target);
    }
    return amble_fail(error, AMBLE_INVALID, "/goal", "there is no such kind of goal");
}
