/* What a crowd costs beyond a plain step: at rest, under a flood of new goals, and in memory.
 * LEVEL=FILE.map runs the flood in a Moving AI grid map, in place of a town made here. */
#include <malloc.h>
#include <stdio.h>
#include <string.h>

#include "amble/path.h"
#include "amble/random.h"
#include "bench/support/measure.h"
#include "support/stage.h"

enum {
    CROWD = 10000,
    STEPS = 100,
    ROUNDS = 3,
    CHURN_CROWD = 200,
    CHURN_STEPS = 100000,
    LONGEST_MAP_ROW = 4096,
};

static double time_step(AmbleCrowd *crowd) {
    double began = now_ms();
    amble_crowd_step(crowd);
    return now_ms() - began;
}

static double bytes_in_use(void) {
    struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

static void measure_rest_and_memory(void) {
    Scene scene = scene_plaza(CROWD, 1);
    AmbleCrowdDef def = {.world = level_bake(&scene.level), .dt = 0.1f};
    double before = bytes_in_use();
    AmbleCrowd *crowd = scene_open_in(&scene, def);
    double walking[STEPS];
    double resting[STEPS];
    for (int step = 0; step < STEPS; step++) {
        walking[step] = time_step(crowd);
    }
    stage_run(crowd, 90);
    for (int step = 0; step < STEPS; step++) {
        resting[step] = time_step(crowd);
    }
    report_against("memory of an agent, with its events, once all have arrived",
                   (bytes_in_use() - before) / CROWD, "bytes", AT_MOST, 2048);
    report_against("a crowd at rest against a walking one", median(resting, STEPS) / median(walking, STEPS),
                   "times", AT_MOST, 0.1);
    amble_world_release(def.world);
    stage_close(&scene, crowd);
}

static void measure_churn(void) {
    Scene scene = scene_plaza(CHURN_CROWD, 1);
    level_add_box(&scene.level, 0, 0, 0.2f, 8);
    AmbleCrowd *crowd = scene_open(&scene, 0.1f, NULL);
    double early = 0;
    for (int step = 0; step < CHURN_STEPS; step++) {
        AmbleAgentDef newcomer = scene.agents.items[step % CHURN_CROWD];
        snprintf(newcomer.name, sizeof newcomer.name, "n%d", step);
        amble_crowd_remove_agent(crowd, stage_agent(crowd, 0));
        AmbleError error;
        must_succeed(amble_crowd_add_agents(crowd, &newcomer, 1, NULL, &error), &error);
        amble_crowd_step(crowd);
        early = step == CHURN_STEPS / 10 ? bytes_in_use() : early;
    }
    report_against("memory at step 100,000 against 10,000, an agent replaced each step",
                   bytes_in_use() / early, "times", AT_MOST, 1.02);
    stage_close(&scene, crowd);
}

static Level town(void) {
    const int side = 18;
    Level level = level_rectangle(-100, -100, 100, 100);
    AmbleRandom random = amble_random(1, 0);
    for (int i = 0; i < side * side; i++) {
        AmbleVec2 at = block_point((AmbleVec2){0, 0}, side, side, 11, i);
        float width = amble_random_between(&random, 3, 7);
        AmbleObstacle *house = level_add_box(&level, at.x, at.z, width, amble_random_between(&random, 3, 7));
        house->yaw = amble_random_between(&random, -0.4f, 0.4f);
    }
    return level;
}

static Level read_grid_map(const char *path) {
    FILE *file = fopen(path, "r");
    if (!file) {
        perror(path);
        exit(1);
    }
    Level level = level_rectangle(0, 0, 1, 1);
    char row[LONGEST_MAP_ROW];
    while (fgets(row, sizeof row, file) && strncmp(row, "map", 3) != 0) {
    }
    AmbleVec2 size = {0, 0};
    while (fgets(row, sizeof row, file)) {
        row[strcspn(row, "\r\n")] = '\0';
        for (size_t x = strspn(row, "."); row[x]; x += strspn(row + x, ".")) {
            size_t run = strcspn(row + x, ".");
            level_add_box(&level, (float)x + (float)run / 2, size.z + 0.5f, (float)run, 1);
            x += run;
        }
        size = (AmbleVec2){amble_max(size.x, (float)strlen(row)), size.z + 1};
    }
    fclose(file);
    memcpy(level.corners, level_rectangle(0, 0, size.x, size.z).corners, sizeof level.corners);
    return level;
}

/* Points on the ground, not on the roofs. */
static void scatter(const AmbleWorld *world, uint64_t seed, AmbleVec3 *points) {
    for (int count = 0; count < CROWD; seed += 100) {
        AmbleError error;
        AmbleRandomPointsRequest request = {.seed = seed, .count = CROWD - count};
        must_succeed(amble_random_points(world, &request, points + count, &error), &error);
        for (int i = count; i < CROWD; i++) {
            points[count] = points[i];
            count += points[i].y < 1;
        }
    }
}

static void give_goals(AmbleCrowd *crowd, uint64_t seed) {
    static AmbleVec3 goals[CROWD];
    scatter(amble_crowd_def(crowd)->world, seed, goals);
    for (int i = 0; i < CROWD; i++) {
        AmbleAgentChange change = stage_change(crowd, i);
        change.sets_goal = true;
        change.def.goal = (AmbleGoal){.kind = AMBLE_GOAL_POSITION, .position = goals[i]};
        stage_apply(crowd, change);
    }
}

static int count_without_route(const AmbleCrowd *crowd) {
    int count = 0;
    for (int i = 0; i < CROWD; i++) {
        count += stage_pose(crowd, i)->state == AMBLE_WAITING &&
                 amble_agent_route(crowd, stage_agent(crowd, i), NULL, 0) == 0;
    }
    return count;
}

static void measure_flood(void) {
    static AmbleVec3 starts[CROWD];
    const char *map = getenv("LEVEL");
    Scene scene = {.level = map ? read_grid_map(map) : town()};
    AmbleCrowdDef def = {.world = level_bake(&scene.level), .dt = 0.1f};
    scatter(def.world, 1, starts);
    for (int i = 0; i < CROWD; i++) {
        scene_add_stander(&scene, amble_ground(starts[i]));
    }
    double spikes[ROUNDS];
    double medians[ROUNDS];
    int steps_to_plan = 0;
    AmbleCrowd *crowd = scene_open_in(&scene, def);
    for (int round = 0; round < ROUNDS; round++) {
        double steps[2 * STEPS];
        give_goals(crowd, 2 + (uint64_t)round);
        for (int step = 0; step < COUNT_OF(steps); step++) {
            steps[step] = time_step(crowd);
            steps_to_plan = count_without_route(crowd) > 0 ? step + 2 : steps_to_plan;
        }
        medians[round] = median(steps, COUNT_OF(steps));
        spikes[round] = percentile(steps, COUNT_OF(steps), 1) / medians[round];
    }
    report_against("10,000 new goals at once: the slowest step against the median", median(spikes, ROUNDS),
                   "times", AT_MOST, 3);
    report_figure("10,000 new goals at once: the median step", median(medians, ROUNDS), "ms");
    report_figure("10,000 new goals at once: until the last has its route", steps_to_plan, "steps");
    amble_world_release(def.world);
    stage_close(&scene, crowd);
}

int main(void) {
    measure_rest_and_memory();
    measure_flood();
    measure_churn();
    return 0;
}
