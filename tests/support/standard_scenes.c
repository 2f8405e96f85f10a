#include "amble/random.h"
#include "support/scene.h"

static AmbleVec2 opposite(AmbleVec2 point) {
    return amble_scale2(point, -1);
}

static Scene open_square(const char *name, float half, float seconds) {
    return (Scene){.name = name, .level = level_rectangle(-half, -half, half, half), .seconds = seconds};
}

static Scene ring(const char *name, int count, float radius, float seconds) {
    Scene scene = open_square(name, radius + 8, seconds);
    for (int i = 0; i < count; i++) {
        float angle = 2 * AMBLE_PI * (float)i / (float)count;
        AmbleVec2 start = {radius * cosf(angle), radius * sinf(angle)};
        scene_add_walker(&scene, start, opposite(start));
    }
    return scene;
}

static Scene head_on(void) {
    return ring("head-on", 2, 5, 8.5f);
}

static Scene small_circle(void) {
    return ring("circle-8", 8, 5, 10);
}

static Scene large_circle(void) {
    return ring("circle-250", 250, 40, 100);
}

static Scene pillars(void) {
    Scene scene = open_square("pillars", 20, 60);
    for (int quarter = 0; quarter < 4; quarter++) {
        AmbleVec2 diagonal = block_point((AmbleVec2){0, 0}, 2, 2, 2, quarter);
        level_add_box(&scene.level, 4.5f * diagonal.x, 4.5f * diagonal.z, 6, 6);
        for (int i = 0; i < 25; i++) {
            AmbleVec2 start = block_point(amble_scale2(diagonal, 13), 5, 5, 1.2f, i);
            scene_add_walker(&scene, start, opposite(start));
        }
    }
    return scene;
}

/* A block at `x` walks `distance` along x, and its mirror image comes the other way. */
static void add_opposed_blocks(Scene *scene, float x, int columns, int rows, float pitch, float distance) {
    for (int side = 1; side >= -1; side -= 2) {
        for (int i = 0; i < columns * rows; i++) {
            AmbleVec2 start = block_point((AmbleVec2){x, 0}, columns, rows, pitch, i);
            scene_add_walker(scene, (AmbleVec2){(float)side * start.x, start.z},
                             (AmbleVec2){(float)side * (start.x + distance), start.z});
        }
    }
}

static Scene counterflow(void) {
    Scene scene = {.name = "counterflow", .level = level_rectangle(-30, -2, 30, 2), .seconds = 40};
    add_opposed_blocks(&scene, -12, 10, 4, 0.95f, 30);
    return scene;
}

static Scene doorway(void) {
    Scene scene = {.name = "doorway", .level = level_rectangle(-12, -10, 20, 10), .seconds = 65};
    level_add_wall_with_gap(&scene.level, 1.2f, 0.3f, 10);
    for (int i = 0; i < 100; i++) {
        scene_add_walker(&scene, block_point((AmbleVec2){-6, 0}, 10, 10, 0.8f, i),
                         block_point((AmbleVec2){11, 0}, 10, 10, 1.4f, i));
    }
    return scene;
}

static Scene two_rooms(const char *name, float gap, float thickness, float seconds) {
    Scene scene = {.name = name, .level = level_rectangle(-16, -6, 16, 6), .seconds = seconds};
    level_add_wall_with_gap(&scene.level, gap, thickness, 6);
    return scene;
}

static Scene two_way_door(void) {
    Scene scene = two_rooms("two-way-door", 1.0f, 0.3f, 60);
    add_opposed_blocks(&scene, -3.65f, 3, 4, 1.2f, 10.3f);
    return scene;
}

static Scene single_lane(void) {
    Scene scene = two_rooms("single-lane", 0.9f, 6, 52);
    add_opposed_blocks(&scene, -6.5f, 1, 3, 1.2f, 16);
    return scene;
}

static Scene bystanders(void) {
    Scene scene = {.name = "bystanders", .level = level_rectangle(-14, -3.15f, 14, 3.15f), .seconds = 40};
    for (int lane = -2; lane <= 2; lane++) {
        scene_add_walker(&scene, (AmbleVec2){-10, (float)lane}, (AmbleVec2){10, (float)lane});
    }
    for (int i = 0; i < 6 * 7; i++) {
        scene_add_stander(&scene, block_point((AmbleVec2){0, 0}, 6, 7, 0.9f, i));
    }
    return scene;
}

static AmbleVec2 random_point(AmbleRandom *random, AmbleVec2 low, AmbleVec2 high) {
    float x = amble_random_between(random, low.x, high.x);
    return (AmbleVec2){x, amble_random_between(random, low.z, high.z)};
}

static bool is_roomy(const Scene *scene, AmbleVec2 point) {
    for (int i = 0; i < scene->agents.count; i++) {
        const AmbleAgentDef *agent = &scene->agents.items[i];
        if (amble_distance2(point, amble_ground(agent->position)) < 1 ||
            (agent->goal.kind && amble_distance2(point, amble_ground(agent->goal.position)) < 1)) {
            return false;
        }
    }
    return level_clearance(&scene->level, point) > 0.7f;
}

static AmbleVec2 roomy_point(const Scene *scene, AmbleRandom *random) {
    for (;;) {
        AmbleVec2 point = random_point(random, scene->level.corners[0], scene->level.corners[2]);
        if (is_roomy(scene, point)) {
            return point;
        }
    }
}

static void add_random_walkers(Scene *scene, AmbleRandom *random, int count) {
    for (int i = 0; i < count; i++) {
        AmbleVec2 start = roomy_point(scene, random);
        scene_add_walker(scene, start, roomy_point(scene, random));
    }
}

static Scene clutter(void) {
    Scene scene = open_square("clutter", 23, 43);
    AmbleRandom random = amble_random(1, 0);
    for (int site = 0; site < 64; site++) {
        AmbleVec2 at = block_point((AmbleVec2){0, 0}, 8, 8, 4.5f, site);
        AmbleVec2 size = random_point(&random, (AmbleVec2){0.5f, 0.5f}, (AmbleVec2){2.4f, 2.4f});
        if (amble_random_below(&random, 5) > 0) {
            level_add_box(&scene.level, at.x, at.z, size.x, size.z)->yaw =
                amble_random_between(&random, 0, AMBLE_PI);
        }
    }
    add_random_walkers(&scene, &random, 40);
    return scene;
}

Scene scene_standard(int index) {
    static Scene (*const MAKERS[STANDARD_SCENES])(void) = {
        head_on, small_circle, large_circle, pillars,    counterflow,
        doorway, two_way_door, single_lane,  bystanders, clutter,
    };
    return MAKERS[index]();
}

Scene scene_plaza(int count, uint64_t seed) {
    const float reach = 30;
    int side = (int)ceilf(sqrtf((float)count));
    float half = (float)side * sqrtf(2) / 2;
    Scene scene = open_square("plaza", half + 2, 10);
    AmbleRandom random = amble_random(seed, 0);
    int *sites = malloc((size_t)side * side * sizeof *sites);
    must_succeed(sites != NULL, NULL);
    /* Shuffled, so that neighbours on the ground are not neighbours in memory. */
    for (int i = 0; i < side * side; i++) {
        int other = (int)amble_random_below(&random, (uint32_t)i + 1);
        sites[i] = other < i ? sites[other] : i;
        sites[other] = i;
    }
    for (int i = 0; i < count && i < side * side; i++) {
        AmbleVec2 jitter = random_point(&random, (AmbleVec2){-0.4f, -0.4f}, (AmbleVec2){0.4f, 0.4f});
        AmbleVec2 start = block_point(jitter, side, side, sqrtf(2), sites[i]);
        AmbleVec2 low = {amble_max(start.x - reach, -half), amble_max(start.z - reach, -half)};
        AmbleVec2 high = {amble_min(start.x + reach, half), amble_min(start.z + reach, half)};
        scene_add_walker(&scene, start, random_point(&random, low, high));
    }
    free(sites);
    return scene;
}

static const float ROOM_WIDTH = 8;

/* A wall across the level with one opening: a door, a lane, or two staggered walls that make a bend. */
static void add_partition(Level *level, AmbleRandom *random, float x, float half_depth) {
    float gap = amble_random_between(random, 0.9f, 2.0f);
    float middle = amble_random_between(random, 2 - half_depth, half_depth - 2);
    uint32_t kind = amble_random_below(random, 3);
    if (kind == 0) {
        float length = 2 * half_depth - gap;
        level_add_box(level, x - gap / 2 - 0.1f, gap / 2, 0.2f, length);
        level_add_box(level, x + gap / 2 + 0.1f, -gap / 2, 0.2f, length);
        return;
    }
    float thickness = kind == 1 ? 0.2f : amble_random_between(random, 1, 3);
    float north = half_depth - middle - gap / 2;
    float south = half_depth + middle - gap / 2;
    level_add_box(level, x, half_depth - north / 2, thickness, north);
    level_add_box(level, x, south / 2 - half_depth, thickness, south);
}

Scene scene_generated(uint64_t seed) {
    AmbleRandom random = amble_random(seed, 1);
    int rooms = 2 + (int)amble_random_below(&random, 2);
    float half_depth = amble_random_between(&random, 3.5f, 5);
    Scene scene = {
        .name = "generated",
        .level = level_rectangle(0, -half_depth, ROOM_WIDTH * (float)rooms, half_depth),
        .seconds = 180,
    };
    for (int room = 0; room < rooms; room++) {
        if (room > 0) {
            add_partition(&scene.level, &random, ROOM_WIDTH * (float)room, half_depth);
        }
        float z = amble_random_between(&random, -1.5f, 1.5f);
        AmbleObstacle *table = level_add_box(&scene.level, ROOM_WIDTH * ((float)room + 0.5f), z, 1.4f, 0.7f);
        table->yaw = amble_random_between(&random, 0, AMBLE_PI);
    }
    add_random_walkers(&scene, &random, rooms * (3 + (int)amble_random_below(&random, 5)));
    for (int i = 0; i < rooms; i++) {
        scene_add_stander(&scene, roomy_point(&scene, &random));
    }
    if (seed % 2 == 0) {
        scene_mix_bodies(&scene, seed);
    }
    scene_move(&scene, amble_random_between(&random, 0, 2 * AMBLE_PI), (AmbleVec2){0, 0});
    return scene;
}
