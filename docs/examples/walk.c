/* Walks Ada round a screen with the library alone: no daemon, no database. */
#include <stdio.h>
#include <stdlib.h>

#include <amble/crowd.h>
#include <amble/world.h>

#define MAX_SECONDS 60

static AmbleWorld *bake_room(AmbleError *error) {
    const AmbleVec2 corners[] = {{-10, -10}, {10, -10}, {10, 10}, {-10, 10}};
    const AmbleFloor ground = {.outline = {corners, 4}};
    const AmbleObstacle screen = {
        .name = "screen", .shape = AMBLE_BOX, .center = {0, 1.5f, 0}, .size = {4, 3, 0.2f}};
    AmbleWorldDef def = amble_default_world_def();
    def.floors = &ground;
    def.floor_count = 1;
    def.obstacles = &screen;
    def.obstacle_count = 1;
    return amble_world_create(&def, NULL, error);
}

static bool walk(AmbleCrowd *crowd, AmbleError *error) {
    AmbleAgentDef def = amble_default_agent_def();
    snprintf(def.name, sizeof def.name, "ada");
    def.position = (AmbleVec3){0, 0, -5};
    def.goal = (AmbleGoal){.kind = AMBLE_GOAL_POSITION, .position = {0, 0, 5}};
    AmbleAgentId ada;
    if (!amble_crowd_add_agents(crowd, &def, 1, &ada, error)) {
        return false;
    }
    while (amble_crowd_time(crowd) < MAX_SECONDS) {
        amble_crowd_step(crowd);
        const AmblePose *pose = amble_agent_pose(crowd, ada);
        if (pose->state == AMBLE_ARRIVED) {
            printf("Ada arrived at x %.1f, z %.1f after %.1f s.\n", pose->spot.position.x,
                   pose->spot.position.z, amble_crowd_time(crowd));
            return true;
        }
    }
    return amble_fail(error, AMBLE_CONFLICT, "", "Ada did not arrive");
}

int main(void) {
    AmbleError error;
    AmbleCrowdDef def = amble_default_crowd_def();
    def.world = bake_room(&error);
    AmbleCrowd *crowd = def.world ? amble_crowd_create(&def, &error) : NULL;
    bool arrived = crowd && walk(crowd, &error);
    if (!arrived) {
        fprintf(stderr, "%s %s\n", error.field, error.message);
    }
    amble_crowd_destroy(crowd);
    amble_world_release(def.world);
    return arrived ? EXIT_SUCCESS : EXIT_FAILURE;
}
