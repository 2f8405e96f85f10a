/* Places audiences in furnished rooms. All have a position to set off from, and a third come in pairs. */
#include <stdio.h>

#include "bench/support/measure.h"
#include "support/audience.h"

enum {
    RUNS = 41
};

typedef struct Scene {
    const char *name;
    int followers;
    float half_side;
    int furniture;
    bool equally_engaged; /* the most work for untangling, as any two may trade spots */
    double target_ms;
} Scene;

static const Scene scenes[] = {
    {"100 followers, furnished room", 100, 15, 40, false, 2},
    {"100 followers, equally engaged", 100, 15, 40, true, 2},
    {"1,000 followers, furnished hall", 1000, 40, 160, false, 50},
    {"1,000 followers, equally engaged", 1000, 40, 160, true, 50},
};

static void scatter(TestAudience *audience, const AmbleWorld *world, float radius) {
    int count = audience->request.follower_count;
    AmbleVec3 *points = calloc((size_t)count, sizeof *points);
    AmbleRandomPointsRequest request = {.seed = 1, .count = count, .has_near = true, .radius = radius};
    must_succeed(points && amble_random_points(world, &request, points, NULL), NULL);
    for (int i = 0; points && i < count; i++) {
        audience->followers[i].has_position = true;
        audience->followers[i].position = points[i];
    }
    free(points);
}

static void run(const Scene *scene) {
    Level level = level_furnished_room(scene->half_side, scene->furniture, 1);
    AmbleWorld *world = level_bake(&level);
    TestAudience audience = audience_create(scene->followers, 1);
    scatter(&audience, world, scene->half_side);
    for (int i = 0; i < scene->followers / 6; i++) {
        audience_relate(&audience, 2 * i, 2 * i + 1, 1);
    }
    for (int i = 0; scene->equally_engaged && i < scene->followers; i++) {
        audience.followers[i].engagement = 0.5f;
    }
    double samples[RUNS];
    for (int i = 0; i < RUNS; i++) {
        audience.request.seed = (uint64_t)i;
        audience.request.guide.yaw = 2 * AMBLE_PI * i / RUNS;
        double start = now_ms();
        int placed = audience_place(&audience, world);
        samples[i] = now_ms() - start;
        must_succeed(placed == scene->followers, &(AmbleError){.message = "some followers got no spot"});
    }
    char measure[80];
    snprintf(measure, sizeof measure, "placement: %s", scene->name);
    report_against(measure, median(samples, RUNS), "ms", AT_MOST, scene->target_ms);
    audience_free(&audience);
    amble_world_release(world);
    level_free(&level);
}

int main(void) {
    for (int i = 0; i < COUNT_OF(scenes); i++) {
        run(&scenes[i]);
    }
    return 0;
}
