/* Flocks and suggestions in a city of 30 x 30 blocks, 1500 m square. */
#include <stdio.h>

#include "amble/random.h"
#include "bench/support/measure.h"
#include "support/aviary.h"

enum {
    BLOCKS = 30,
    BLOCK_SIZE = 50,
    ANIMALS = 10000,
    SMALL_FLOCK = 25,
    LOCATIONS = 100000,
    WARM_UP_SECONDS = 15,
    STEPS = 200,
    QUERIES = 1000,
};

static const float DT = 0.05f;

/* Every seventh house is a tower that reaches through the birds' band. */
static AmbleWorld *bake_city(AmbleRandom *random) {
    Level level = level_rectangle(0, 0, BLOCKS * BLOCK_SIZE, BLOCKS * BLOCK_SIZE);
    for (int row = 0; row < BLOCKS; row++) {
        for (int column = 0; column < BLOCKS; column++) {
            if (amble_random_below(random, 5) > 0) {
                float height = level.boxes.count % 7 ? amble_random_between(random, 3, 6) : 40;
                level_add_building(&level, (column + 0.5f) * BLOCK_SIZE, (row + 0.5f) * BLOCK_SIZE, 20, 20,
                                   height);
            }
        }
    }
    return level_bake_coarsely(&level);
}

static AmbleVec3 anywhere(AmbleRandom *random) {
    float x = amble_random_between(random, 1, BLOCKS * BLOCK_SIZE - 1);
    return (AmbleVec3){x, 0, amble_random_between(random, 1, BLOCKS * BLOCK_SIZE - 1)};
}

static AmbleVec3 any_crossing(AmbleRandom *random) {
    float x = BLOCK_SIZE * (1 + amble_random_below(random, BLOCKS - 1));
    return (AmbleVec3){x, 0, BLOCK_SIZE * (1 + amble_random_below(random, BLOCKS - 1))};
}

static AmbleLocations *scatter_locations(int count, AmbleRandom *random) {
    static char ids[LOCATIONS][sizeof "-2147483648"];
    static AmbleLocation locations[LOCATIONS];
    static const char *const tags[] = {"common", "rare"};
    for (int i = 0; i < count; i++) {
        snprintf(ids[i], sizeof ids[i], "%d", i);
        locations[i] = (AmbleLocation){ids[i], anywhere(random), 1, &tags[i % 5000 == 0]};
    }
    AmbleError error;
    AmbleLocations *list = amble_locations_create(locations, count, &error);
    must_succeed(list, &error);
    return list;
}

static void time_steps(const char *measure, Aviary *aviary) {
    aviary_run(aviary, WARM_UP_SECONDS);
    double samples[STEPS];
    for (int i = 0; i < STEPS; i++) {
        double start = now_ms();
        amble_crowd_step(aviary->crowd);
        samples[i] = now_ms() - start;
    }
    report_against(measure, median(samples, STEPS), "ms", AT_MOST, 10);
    aviary_close(aviary);
}

static void time_one_flock(AmbleWorld *city) {
    Aviary aviary = aviary_open(city, (AmbleVec3){750, 0, 750}, DT);
    aviary.def.size = ANIMALS;
    aviary_set_place(&aviary, "spot", (AmbleVec3){750, 0, 800});
    aviary_put(&aviary);
    time_steps("step of 10,000 animals in one flock, one thread", &aviary);
}

/* Each user walks across the city, so beacons move and routes are planned again. */
static void time_many_flocks(AmbleWorld *city, AmbleRandom *random) {
    Aviary aviary = aviary_open(city, any_crossing(random), DT);
    AmbleLocations *list = scatter_locations(50, random);
    AmbleError error;
    for (int i = 0; i < ANIMALS / SMALL_FLOCK; i++) {
        AmbleAgentDef user = amble_default_agent_def();
        snprintf(user.name, sizeof user.name, "%d", i);
        user.position = any_crossing(random);
        user.goal = (AmbleGoal){.kind = AMBLE_GOAL_POSITION, .position = any_crossing(random)};
        must_succeed(amble_crowd_add_agents(aviary.crowd, &user, 1, NULL, &error), &error);
        AmbleFlockDef def = aviary.def;
        def.size = SMALL_FLOCK;
        snprintf(def.name, sizeof def.name, "%d", i);
        snprintf(def.user, sizeof def.user, "%d", i);
        must_succeed(amble_flock_put(aviary.crowd, &def, list, NULL, &error), &error);
    }
    amble_locations_release(list);
    time_steps("step of 10,000 animals in 400 flocks, with their walking users, one thread", &aviary);
}

/* With a new pathfinder each time, as in the daemon. */
static void time_suggestions(const char *measure, const AmbleWorld *city, const AmbleLocations *list,
                             const char *tag, AmbleRandom *random) {
    double samples[QUERIES];
    AmbleSuggestRequest request = {.options = amble_default_flock_def(AMBLE_BIRDS).options.suggest,
                                   .tags = &tag,
                                   .tag_count = tag != NULL};
    for (int i = 0; i < QUERIES; i++) {
        request.position = any_crossing(random);
        request.yaw = amble_random_between(random, -AMBLE_PI, AMBLE_PI);
        AmbleSuggestion suggestion;
        AmbleError error = {.message = "nothing was suggested"};
        double start = now_ms();
        AmblePathfinder *finder = amble_pathfinder_create();
        must_succeed(finder && amble_suggest(city, finder, list, &request, &suggestion, &error) &&
                         suggestion.location,
                     &error);
        amble_pathfinder_destroy(finder);
        samples[i] = now_ms() - start;
    }
    report_against(measure, median(samples, QUERIES), "ms", AT_MOST, 1);
    report_figure("  99th percentile", percentile(samples, QUERIES, 0.99), "ms");
}

int main(void) {
    AmbleRandom random = amble_random(1, 0);
    AmbleWorld *city = bake_city(&random);
    time_one_flock(city);
    time_many_flocks(city, &random);
    double start = now_ms();
    AmbleLocations *list = scatter_locations(LOCATIONS, &random);
    report_figure("making and indexing 100,000 locations", now_ms() - start, "ms");
    time_suggestions("suggestion among 100,000 locations", city, list, NULL, &random);
    time_suggestions("the same, for a tag that nearly all have", city, list, "common", &random);
    time_suggestions("the same, for a tag that 20 have, with a beacon", city, list, "rare", &random);
    amble_locations_release(list);
    amble_world_release(city);
    return 0;
}
