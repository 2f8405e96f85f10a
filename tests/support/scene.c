#include "support/scene.h"

#include <stdio.h>

#include "amble/random.h"

static const float SPEED = 1.3f;
static const float TOP_SPEED = 1.8f;

AmbleAgentDef *scene_add_stander(Scene *scene, AmbleVec2 position) {
    AmbleAgentDef agent = amble_default_agent_def();
    snprintf(agent.name, sizeof agent.name, "a%d", scene->agents.count);
    agent.position = amble_lift(position, 0);
    agent.speed = SPEED;
    agent.max_speed = TOP_SPEED;
    must_succeed(ARRAY_PUSH(&scene->agents, agent), NULL);
    return &scene->agents.items[scene->agents.count - 1];
}

AmbleAgentDef *scene_add_walker(Scene *scene, AmbleVec2 start, AmbleVec2 goal) {
    AmbleAgentDef *agent = scene_add_stander(scene, start);
    agent->goal = (AmbleGoal){.kind = AMBLE_GOAL_POSITION, .position = amble_lift(goal, 0)};
    return agent;
}

AmbleVec2 block_point(AmbleVec2 center, int columns, int rows, float pitch, int index) {
    int column = index / rows;
    AmbleVec2 place = {(float)column - (float)(columns - 1) / 2,
                       (float)(index % rows) - (float)(rows - 1) / 2};
    return amble_along2(center, place, pitch);
}

void scene_move(Scene *scene, float yaw, AmbleVec2 shift) {
    level_move(&scene->level, yaw, shift);
    for (AmbleAgentDef *agent = scene->agents.items; agent < scene->agents.items + scene->agents.count;
         agent++) {
        agent->position = amble_lift(level_move_point(amble_ground(agent->position), yaw, shift), 0);
        agent->goal.position =
            amble_lift(level_move_point(amble_ground(agent->goal.position), yaw, shift), 0);
    }
}

void scene_mix_bodies(Scene *scene, uint64_t seed) {
    const float slowest = 1.0f;
    AmbleRandom random = amble_random(seed, 0);
    for (AmbleAgentDef *agent = scene->agents.items; agent < scene->agents.items + scene->agents.count;
         agent++) {
        agent->radius = amble_random_between(&random, 0.2f, 0.3f);
        agent->speed = amble_random_between(&random, slowest, 1.7f);
        agent->max_speed = agent->speed * TOP_SPEED / SPEED;
    }
    scene->seconds *= SPEED / slowest;
}

AmbleCrowd *scene_open_in(const Scene *scene, AmbleCrowdDef def) {
    AmbleError error;
    AmbleCrowd *crowd = amble_crowd_create(&def, &error);
    must_succeed(crowd &&
                     amble_crowd_add_agents(crowd, scene->agents.items, scene->agents.count, NULL, &error),
                 &error);
    return crowd;
}

AmbleCrowd *scene_open(const Scene *scene, float dt, AmblePool *pool) {
    AmbleWorld *world = level_bake(&scene->level);
    AmbleCrowd *crowd = scene_open_in(scene, (AmbleCrowdDef){.world = world, .pool = pool, .dt = dt});
    amble_world_release(world);
    return crowd;
}

void scene_free(Scene *scene) {
    level_free(&scene->level);
    ARRAY_FREE(&scene->agents);
}
