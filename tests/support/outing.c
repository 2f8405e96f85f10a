#include "support/outing.h"

#include <stdio.h>

#include "base/names.h"
#include "support/check.h"

#define MOST_OVERLAP 0.02f
#define MOST_IN_WALL 0.05f
#define JOLT 6.0f /* metres a second squared */

Outing *outing_open_in(AmbleWorld *world, AmblePool *pool) {
    Outing *outing = calloc(1, sizeof *outing);
    require(outing);
    AmbleCrowdDef def = amble_default_crowd_def();
    def.world = world;
    def.pool = pool;
    def.dt = OUTING_DT;
    outing->crowd = amble_crowd_create(&def, NULL);
    require(outing->crowd);
    amble_world_release(world);
    outing->body = amble_default_agent_def();
    return outing;
}

Outing *outing_open(Level level) {
    Outing *outing = outing_open_in(level_bake(&level), NULL);
    outing->level = level;
    outing->is_flat = true;
    return outing;
}

void outing_close(Outing *outing) {
    amble_crowd_destroy(outing->crowd);
    level_free(&outing->level);
    free(outing);
}

int outing_add(Outing *outing, AmbleVec3 position) {
    require(outing->count < MOST_OUTING_AGENTS);
    int agent = outing->count++;
    AmbleAgentDef def = outing->body;
    def.position = position;
    snprintf(def.name, sizeof def.name, "a%d", agent);
    amble_copy_name(outing->names[agent], def.name);
    AmbleError error;
    must_succeed(amble_crowd_add_agents(outing->crowd, &def, 1, &outing->agents[agent], &error), &error);
    return agent;
}

int outing_add_block(Outing *outing, float x, float z, int columns, int rows) {
    int first = outing->count;
    for (int column = 0; column < columns; column++) {
        for (int row = 0; row < rows; row++) {
            outing_add(outing,
                       (AmbleVec3){x + column - (columns - 1) / 2.0f, 0, z + row - (rows - 1) / 2.0f});
        }
    }
    return first;
}

void outing_teleport(Outing *outing, int agent, AmbleVec3 position) {
    AmbleAgentChange change = {.agent = outing->agents[agent], .sets_position = true};
    change.def = *amble_agent_def(outing->crowd, change.agent);
    change.def.position = position;
    require(amble_crowd_change_agents(outing->crowd, &change, 1, NULL));
}

AmbleGoal goal_facing(float x, float z, float yaw) {
    return (AmbleGoal){.kind = AMBLE_GOAL_POSITION, .position = {x, 0, z}, .has_yaw = true, .yaw = yaw};
}

AmbleGroupDef outing_group_def(const Outing *outing, AmbleGroupKind kind, int first, int count) {
    AmbleGroupDef def = amble_default_group_def();
    def.kind = kind;
    def.members = outing->names + first;
    def.member_count = count;
    return def;
}

AmbleGroup *outing_put(Outing *outing, const char *name, const AmbleGroupDef *def) {
    AmbleError error;
    AmbleGroup *group = amble_group_put(outing->crowd, name, def, &error);
    must_succeed(group, &error);
    return group;
}

AmbleGroup *outing_formation(Outing *outing, AmbleFormationShape shape, int first, int count,
                             AmbleGoal goal) {
    AmbleGroupDef def = outing_group_def(outing, AMBLE_GROUP_FORMATION, first, count);
    def.formation.shape = shape;
    def.goal = goal;
    char name[AMBLE_NAME_SIZE];
    snprintf(name, sizeof name, "g%d", first);
    return outing_put(outing, name, &def);
}

const AmblePose *outing_pose(const Outing *outing, int agent) {
    return amble_agent_pose(outing->crowd, outing->agents[agent]);
}

AmbleVec2 outing_at(const Outing *outing, int agent) {
    return amble_ground(outing_pose(outing, agent)->spot.position);
}

static bool exists(const Outing *outing, int agent) {
    return amble_crowd_has_agent(outing->crowd, outing->agents[agent]);
}

float outing_nearest_gap(const Outing *outing, int agent) {
    const AmblePose *own = outing_pose(outing, agent);
    float least = INFINITY;
    for (int i = 0; i < outing->count; i++) {
        if (i != agent && exists(outing, i)) {
            const AmblePose *other = outing_pose(outing, i);
            least = amble_min(least, amble_distance3(own->spot.position, other->spot.position) - own->radius -
                                         other->radius);
        }
    }
    return least;
}

static void check_slots(const Outing *outing) {
    int cursor = 0;
    const AmbleGroup *group;
    while ((group = amble_crowd_next_director(outing->crowd, &amble_group_type, &cursor))) {
        for (int i = 0; i < amble_group_def(group).member_count; i++) {
            AmbleVec2 slot = amble_ground(amble_group_slot(outing->crowd, group, i).position);
            assert_at_least(level_clearance(&outing->level, slot),
                            outing->level.bake.agent_radius - MOST_IN_WALL);
        }
    }
}

void outing_step(Outing *outing) {
    AmbleVec3 before[MOST_OUTING_AGENTS] = {0};
    for (int i = 0; i < outing->count; i++) {
        before[i] = exists(outing, i) ? outing_pose(outing, i)->velocity : before[i];
    }
    amble_crowd_step(outing->crowd);
    for (int i = 0; i < outing->count; i++) {
        if (!exists(outing, i) || outing_pose(outing, i)->control != AMBLE_SIMULATED) {
            continue;
        }
        const AmblePose *pose = outing_pose(outing, i);
        assert_at_least(outing_nearest_gap(outing, i), -MOST_OVERLAP);
        assert_at_most(amble_length2(amble_ground(pose->velocity)),
                       1.01f * amble_agent_max_speed(outing->crowd, outing->agents[i]));
        outing->jolts +=
            amble_ground_distance(pose->velocity, before[i]) > JOLT * amble_crowd_def(outing->crowd)->dt;
        if (outing->is_flat) {
            assert_at_least(level_clearance(&outing->level, outing_at(outing, i)),
                            pose->radius - MOST_IN_WALL);
        }
    }
    if (outing->is_flat) {
        check_slots(outing);
    }
}

void outing_run(Outing *outing, float seconds) {
    double end = amble_crowd_time(outing->crowd) + seconds;
    while (amble_crowd_time(outing->crowd) < end) {
        outing_step(outing);
    }
}

bool outing_walks(Outing *outing, const AmbleGroup *group, float deadline) {
    if (amble_group_status(outing->crowd, group).state == AMBLE_ARRIVED) {
        return false;
    }
    assert_at_most(amble_crowd_time(outing->crowd), deadline);
    outing_step(outing);
    return true;
}

void outing_finish(Outing *outing, const AmbleGroup *group, float deadline) {
    while (outing_walks(outing, group, deadline)) {
    }
}

AmbleVec2 outing_span(const Outing *outing, int first, int count) {
    AmbleVec2 low = outing_at(outing, first);
    AmbleVec2 high = low;
    for (int i = first; i < first + count; i++) {
        AmbleVec2 at = outing_at(outing, i);
        low = (AmbleVec2){amble_min(low.x, at.x), amble_min(low.z, at.z)};
        high = (AmbleVec2){amble_max(high.x, at.x), amble_max(high.z, at.z)};
    }
    return amble_sub2(high, low);
}

int outing_count_events(const Outing *outing, const AmbleEventType *type) {
    int count = 0;
    for (uint64_t seq = amble_crowd_first_event(outing->crowd); seq <= amble_crowd_last_event(outing->crowd);
         seq++) {
        count += amble_crowd_event(outing->crowd, seq)->type == type;
    }
    return count;
}
