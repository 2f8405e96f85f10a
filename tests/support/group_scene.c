#include "support/group_scene.h"

#include <stdio.h>

#include "base/names.h"
#include "support/check.h"

#define MOST_OVERLAP 0.02f
#define MOST_IN_WALL 0.05f
#define JOLT 6.0f /* metres a second squared */

GroupScene *group_scene_in(AmbleWorld *world, AmblePool *pool) {
    GroupScene *scene = calloc(1, sizeof *scene);
    require(scene);
    AmbleCrowdDef def = amble_default_crowd_def();
    def.world = world;
    def.pool = pool;
    def.dt = GROUP_SCENE_DT;
    scene->crowd = amble_crowd_create(&def, NULL);
    require(scene->crowd);
    amble_world_release(world);
    scene->body = amble_default_agent_def();
    return scene;
}

GroupScene *group_scene(Level level) {
    GroupScene *scene = group_scene_in(level_bake(&level), NULL);
    scene->level = level;
    scene->is_flat = true;
    return scene;
}

void group_scene_free(GroupScene *scene) {
    amble_crowd_destroy(scene->crowd);
    level_free(&scene->level);
    free(scene);
}

int scene_add(GroupScene *scene, AmbleVec3 position) {
    require(scene->count < MOST_SCENE_AGENTS);
    int agent = scene->count++;
    AmbleAgentDef def = scene->body;
    def.position = position;
    snprintf(def.name, sizeof def.name, "a%d", agent);
    amble_copy_name(scene->names[agent], def.name);
    AmbleError error;
    must_succeed(amble_crowd_add_agents(scene->crowd, &def, 1, &scene->agents[agent], &error), &error);
    return agent;
}

int scene_add_block(GroupScene *scene, float x, float z, int columns, int rows) {
    int first = scene->count;
    for (int column = 0; column < columns; column++) {
        for (int row = 0; row < rows; row++) {
            scene_add(scene, (AmbleVec3){x + column - (columns - 1) / 2.0f, 0, z + row - (rows - 1) / 2.0f});
        }
    }
    return first;
}

void scene_teleport(GroupScene *scene, int agent, AmbleVec3 position) {
    AmbleAgentChange change = {.agent = scene->agents[agent], .sets_position = true};
    change.def = *amble_agent_def(scene->crowd, change.agent);
    change.def.position = position;
    require(amble_crowd_change_agents(scene->crowd, &change, 1, NULL));
}

AmbleGoal goal_facing(float x, float z, float yaw) {
    return (AmbleGoal){.kind = AMBLE_GOAL_POSITION, .position = {x, 0, z}, .has_yaw = true, .yaw = yaw};
}

AmbleGroupDef scene_group_def(const GroupScene *scene, AmbleGroupKind kind, int first, int count) {
    AmbleGroupDef def = amble_default_group_def();
    def.kind = kind;
    def.members = scene->names + first;
    def.member_count = count;
    return def;
}

AmbleGroup *scene_put(GroupScene *scene, const char *name, const AmbleGroupDef *def) {
    AmbleError error;
    AmbleGroup *group = amble_group_put(scene->crowd, name, def, &error);
    must_succeed(group, &error);
    return group;
}

AmbleGroup *scene_formation(GroupScene *scene, AmbleFormationShape shape, int first, int count, AmbleGoal goal) {
    AmbleGroupDef def = scene_group_def(scene, AMBLE_GROUP_FORMATION, first, count);
    def.formation.shape = shape;
    def.goal = goal;
    char name[AMBLE_NAME_SIZE];
    snprintf(name, sizeof name, "g%d", first);
    return scene_put(scene, name, &def);
}

const AmblePose *scene_pose(const GroupScene *scene, int agent) {
    return amble_agent_pose(scene->crowd, scene->agents[agent]);
}

AmbleVec2 scene_at(const GroupScene *scene, int agent) {
    return amble_ground(scene_pose(scene, agent)->spot.position);
}

static bool exists(const GroupScene *scene, int agent) {
    return amble_crowd_has_agent(scene->crowd, scene->agents[agent]);
}

float scene_nearest_gap(const GroupScene *scene, int agent) {
    const AmblePose *own = scene_pose(scene, agent);
    float least = INFINITY;
    for (int i = 0; i < scene->count; i++) {
        if (i != agent && exists(scene, i)) {
            const AmblePose *other = scene_pose(scene, i);
            least = amble_min(least, amble_distance3(own->spot.position, other->spot.position) - own->radius - other->radius);
        }
    }
    return least;
}

static void check_slots(const GroupScene *scene) {
    int cursor = 0;
    const AmbleGroup *group;
    while ((group = amble_crowd_next_director(scene->crowd, &amble_group_type, &cursor))) {
        for (int i = 0; i < amble_group_def(group).member_count; i++) {
            AmbleVec2 slot = amble_ground(amble_group_slot(scene->crowd, group, i).position);
            assert_at_least(level_clearance(&scene->level, slot), scene->level.bake.agent_radius - MOST_IN_WALL);
        }
    }
}

void scene_step(GroupScene *scene) {
    AmbleVec3 before[MOST_SCENE_AGENTS] = {0};
    for (int i = 0; i < scene->count; i++) {
        before[i] = exists(scene, i) ? scene_pose(scene, i)->velocity : before[i];
    }
    amble_crowd_step(scene->crowd);
    for (int i = 0; i < scene->count; i++) {
        if (!exists(scene, i) || scene_pose(scene, i)->control != AMBLE_SIMULATED) {
            continue;
        }
        const AmblePose *pose = scene_pose(scene, i);
        assert_at_least(scene_nearest_gap(scene, i), -MOST_OVERLAP);
        assert_at_most(amble_length2(amble_ground(pose->velocity)), 1.01f * amble_agent_max_speed(scene->crowd, scene->agents[i]));
        scene->jolts += amble_ground_distance(pose->velocity, before[i]) > JOLT * amble_crowd_def(scene->crowd)->dt;
        if (scene->is_flat) {
            assert_at_least(level_clearance(&scene->level, scene_at(scene, i)), pose->radius - MOST_IN_WALL);
        }
    }
    if (scene->is_flat) {
        check_slots(scene);
    }
}

void scene_run(GroupScene *scene, float seconds) {
    double end = amble_crowd_time(scene->crowd) + seconds;
    while (amble_crowd_time(scene->crowd) < end) {
        scene_step(scene);
    }
}

bool scene_walks(GroupScene *scene, const AmbleGroup *group, float deadline) {
    if (amble_group_status(scene->crowd, group).state == AMBLE_ARRIVED) {
        return false;
    }
    assert_at_most(amble_crowd_time(scene->crowd), deadline);
    scene_step(scene);
    return true;
}

void scene_finish(GroupScene *scene, const AmbleGroup *group, float deadline) {
    while (scene_walks(scene, group, deadline)) {
    }
}

AmbleVec2 scene_span(const GroupScene *scene, int first, int count) {
    AmbleVec2 low = scene_at(scene, first);
    AmbleVec2 high = low;
    for (int i = first; i < first + count; i++) {
        AmbleVec2 at = scene_at(scene, i);
        low = (AmbleVec2){amble_min(low.x, at.x), amble_min(low.z, at.z)};
        high = (AmbleVec2){amble_max(high.x, at.x), amble_max(high.z, at.z)};
    }
    return amble_sub2(high, low);
}

int scene_count_events(const GroupScene *scene, const AmbleEventType *type) {
    int count = 0;
    for (uint64_t seq = amble_crowd_first_event(scene->crowd); seq <= amble_crowd_last_event(scene->crowd); seq++) {
        count += amble_crowd_event(scene->crowd, seq)->type == type;
    }
    return count;
}
