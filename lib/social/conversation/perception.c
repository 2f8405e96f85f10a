#include "amble/perception.h"

#include "amble/sight.h"
#include "social/conversation/state.h"

/* As a share of the body's height. */
#define EYE_LEVEL 0.93f

typedef struct Zone {
    float reach;
    float blind_cone;
} Zone;

static const Zone zones[] = {
    [AMBLE_INTIMATE] = {0.45f, 0},
    [AMBLE_PERSONAL] = {1.2f, 0},
    [AMBLE_SOCIAL] = {3.6f, AMBLE_PI * 90 / 180},
    [AMBLE_PUBLIC] = {7.6f, AMBLE_PI * 150 / 180},
};

static AmbleVec3 eyes_of(const AmblePose *pose) {
    AmbleVec3 eyes = pose->spot.position;
    eyes.y += EYE_LEVEL * pose->height;
    return eyes;
}

static bool is_in_blind_cone(const AmblePose *observer, AmbleVec3 point, float cone) {
    AmbleVec2 toward = amble_unit2(amble_ground(amble_sub3(point, observer->spot.position)));
    return cone > 0 && -amble_dot2(toward, amble_heading(observer->yaw)) > cosf(cone / 2);
}

bool amble_in_line_of_sight(const AmbleCrowd *crowd, AmbleAgentId observer, AmbleAgentId other) {
    return amble_sight_clear(world_of(crowd), eyes_of(amble_agent_pose(crowd, observer)),
                             eyes_of(amble_agent_pose(crowd, other)), NULL);
}

static AmblePercept percept_of(const AmbleCrowd *crowd, AmbleAgentId observer, AmbleAgentId other) {
    const AmblePose *pose = amble_agent_pose(crowd, observer);
    AmbleVec3 there = amble_agent_pose(crowd, other)->spot.position;
    AmblePercept percept = {other, AMBLE_INTIMATE, amble_distance3(pose->spot.position, there)};
    while (percept.zone < AMBLE_UNNOTICED && percept.distance > zones[percept.zone].reach) {
        percept.zone++;
    }
    if (percept.zone == AMBLE_UNNOTICED || amble_same_agent(observer, other) ||
        is_in_blind_cone(pose, there, zones[percept.zone].blind_cone) ||
        !amble_in_line_of_sight(crowd, observer, other)) {
        percept.zone = AMBLE_UNNOTICED;
    }
    return percept;
}

AmbleProximity amble_proximity(const AmbleCrowd *crowd, AmbleAgentId observer, AmbleAgentId other) {
    return percept_of(crowd, observer, other).zone;
}

static int nearest_first(const void *left, const void *right) {
    const AmblePercept *a = left;
    const AmblePercept *b = right;
    if (a->distance != b->distance) {
        return a->distance < b->distance ? -1 : 1;
    }
    return (a->agent.index > b->agent.index) - (a->agent.index < b->agent.index);
}

bool amble_perceive(const AmbleCrowd *crowd, AmbleAgentId observer, AmblePerception *perception,
                    AmbleError *error) {
    AmbleVec3 here = amble_agent_pose(crowd, observer)->spot.position;
    float reach = zones[AMBLE_PUBLIC].reach;
    int count = amble_crowd_agents_near(crowd, here, reach, NULL, 0);
    AmbleAgentId *near = calloc(count + 1, sizeof *near);
    *perception = (AmblePerception){.percepts = calloc(count + 1, sizeof *perception->percepts)};
    if (!near || !perception->percepts) {
        free(near);
        amble_perception_free(perception);
        return amble_fail_no_memory(error);
    }
    amble_crowd_agents_near(crowd, here, reach, near, count);
    for (int i = 0; i < count; i++) {
        AmblePercept percept = percept_of(crowd, observer, near[i]);
        if (percept.zone != AMBLE_UNNOTICED) {
            perception->percepts[perception->count++] = percept;
        }
    }
    free(near);
    qsort(perception->percepts, perception->count, sizeof *perception->percepts, nearest_first);
    return true;
}

void amble_perception_free(AmblePerception *perception) {
    free(perception->percepts);
    *perception = (AmblePerception){0};
}
