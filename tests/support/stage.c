#include "support/stage.h"

Scene stage_square(float half) {
    return (Scene){.level = level_rectangle(-half, -half, half, half)};
}

void stage_run(AmbleCrowd *crowd, float seconds) {
    for (long steps = lroundf(seconds / amble_crowd_def(crowd)->dt); steps > 0; steps--) {
        amble_crowd_step(crowd);
    }
}

AmbleAgentId stage_agent(const AmbleCrowd *crowd, int index) {
    int count;
    return amble_crowd_agents(crowd, &count)[index];
}

const AmblePose *stage_pose(const AmbleCrowd *crowd, int index) {
    return amble_agent_pose(crowd, stage_agent(crowd, index));
}

AmbleVec2 stage_ground(const AmbleCrowd *crowd, int index) {
    return amble_ground(stage_pose(crowd, index)->spot.position);
}

AmbleAgentChange stage_change(const AmbleCrowd *crowd, int index) {
    AmbleAgentId agent = stage_agent(crowd, index);
    return (AmbleAgentChange){.agent = agent, .def = *amble_agent_def(crowd, agent)};
}

void stage_apply(AmbleCrowd *crowd, AmbleAgentChange change) {
    AmbleError error;
    must_succeed(amble_crowd_change_agents(crowd, &change, 1, &error), &error);
}

void stage_put(AmbleCrowd *crowd, int index, AmbleVec2 position) {
    AmbleAgentChange change = stage_change(crowd, index);
    change.sets_position = true;
    change.def.position = amble_lift(position, 0);
    stage_apply(crowd, change);
}

int stage_count_events(const AmbleCrowd *crowd, const AmbleEventType *type) {
    int count = 0;
    for (uint64_t seq = amble_crowd_first_event(crowd); seq <= amble_crowd_last_event(crowd); seq++) {
        count += amble_crowd_event(crowd, seq)->type == type;
    }
    return count;
}

float stage_overlap(const Scene *scene, const AmbleCrowd *crowd) {
    AmbleVec2 *positions = calloc((size_t)scene->agents.count, sizeof *positions);
    must_succeed(positions != NULL, NULL);
    for (int i = 0; i < scene->agents.count; i++) {
        positions[i] = stage_ground(crowd, i);
    }
    float overlap = deepest_overlap(positions, scene->agents.items, scene->agents.count);
    free(positions);
    return overlap;
}

bool stage_keeps_still(AmbleCrowd *crowd, float seconds) {
    uint64_t hash = amble_crowd_hash(crowd);
    for (long steps = lroundf(seconds / amble_crowd_def(crowd)->dt); steps > 0; steps--) {
        amble_crowd_step(crowd);
        if (amble_crowd_hash(crowd) != hash) {
            return false;
        }
    }
    return true;
}

void stage_close(Scene *scene, AmbleCrowd *crowd) {
    amble_crowd_destroy(crowd);
    scene_free(scene);
}
