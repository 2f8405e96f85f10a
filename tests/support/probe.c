#include "support/probe.h"

void model_add_quad(Model *model, AmbleVec3 a, AmbleVec3 b, AmbleVec3 c, AmbleVec3 d) {
    AmbleVec3 corners[6] = {a, b, c, a, c, d};
    must_succeed(model->count + 6 <= COUNT_OF(model->vertices), NULL);
    for (int i = 0; i < 6; i++, model->count++) {
        model->vertices[model->count] = corners[i];
        model->indices[model->count] = model->count;
    }
}

void model_add_ramp(Model *model, float x0, float z0, float x1, float z1, float y0, float y1) {
    model_add_quad(model, (AmbleVec3){x0, y0, z0}, (AmbleVec3){x0, y0, z1}, (AmbleVec3){x1, y1, z1},
                   (AmbleVec3){x1, y1, z0});
}

void model_add_block(Model *model, AmbleVec3 low, AmbleVec3 high, bool has_bottom) {
    AmbleVec2 ring[4] = {{low.x, low.z}, {low.x, high.z}, {high.x, high.z}, {high.x, low.z}};
    model_add_ramp(model, low.x, low.z, high.x, high.z, high.y, high.y);
    if (has_bottom) {
        model_add_ramp(model, high.x, low.z, low.x, high.z, low.y, low.y);
    }
    for (int i = 0; i < 4; i++) {
        AmbleVec2 next = ring[(i + 1) % 4];
        model_add_quad(model, amble_lift(ring[i], low.y), amble_lift(next, low.y), amble_lift(next, high.y),
                       amble_lift(ring[i], high.y));
    }
}

void model_flip(Model *model, int stride) {
    for (int i = 0; i < model->count; i += 3 * stride) {
        uint32_t first = model->indices[i];
        model->indices[i] = model->indices[i + 1];
        model->indices[i + 1] = first;
    }
}

AmbleWorldDef model_def(const Model *model) {
    AmbleWorldDef def = amble_default_world_def();
    def.mesh = (AmbleMesh){model->vertices, model->count, model->indices, model->count / 3};
    return def;
}

AmbleWorld *bake_def(const AmbleWorldDef *def) {
    AmbleError error;
    AmbleWorld *world = amble_world_create(def, NULL, &error);
    must_succeed(world != NULL, &error);
    return world;
}

Level cluttered_level(uint64_t seed) {
    AmbleRandom random = amble_random(seed, 0);
    Level level = level_rectangle(-12, -12, 12, 12);
    level_add_wall_with_gap(&level, 0.8f, 0.3f, 8);
    for (int i = 0; i < 20; i++) {
        float x = amble_random_between(&random, 3, 11) * (i % 2 ? 1 : -1);
        AmbleObstacle *box = level_add_box(&level, x, amble_random_between(&random, -11, 11), 1, 1);
        box->size.x = amble_random_between(&random, 0.01f, 3);
        box->size.z = amble_random_between(&random, 0.01f, 3);
        box->yaw = amble_random_between(&random, 0, AMBLE_PI);
    }
    return level;
}

AmbleSpot spot_near(const AmbleWorld *world, float x, float y, float z) {
    AmbleSpot spot = {0};
    must_succeed(amble_surface_nearest(world, (AmbleVec3){x, y, z}, INFINITY, &spot),
                 &(AmbleError){.message = "no spot"});
    return spot;
}

AmbleSpot random_floor_spot(const AmbleWorld *world, const Level *level, AmbleRandom *random) {
    AmbleBounds bounds = amble_world_summary(world).bounds;
    AmbleVec2 point;
    do {
        point.x = amble_random_between(random, bounds.min.x, bounds.max.x);
        point.z = amble_random_between(random, bounds.min.z, bounds.max.z);
    } while (level_clearance(level, point) < 0.1f);
    return spot_near(world, point.x, 0, point.z);
}

AmblePath checked_path(const AmbleWorld *world, AmblePathRequest request) {
    static AmblePathfinder *finder;
    finder = finder ? finder : amble_pathfinder_create();
    AmblePath path = {0};
    must_succeed(finder && amble_find_path(finder, world, &request, &path), NULL);
    for (int i = 0; i + 1 < path.count; i++) {
        const AmbleWaypoint *leg = &path.points[i];
        must_succeed(leg->link >= 0 ||
                         amble_surface_walk(world, leg->spot, amble_ground(leg[1].spot.position), NULL),
                     &(AmbleError){.message = "a leg of a path is blocked"});
    }
    return path;
}

AmblePath path_between(const AmbleWorld *world, AmbleVec3 from, AmbleVec3 to) {
    return checked_path(world, (AmblePathRequest){.from = spot_near(world, from.x, from.y, from.z),
                                                  .to = spot_near(world, to.x, to.y, to.z)});
}

static void mix_polygon(void *context, const AmbleVec3 *corners, int count, float cost) {
    uint64_t *hash = context;
    *hash = amble_hash_bytes(amble_hash_bytes(*hash, corners, count * sizeof *corners), &cost, sizeof cost);
}

uint64_t mesh_fingerprint(const AmbleWorld *world) {
    uint64_t hash = 0;
    amble_world_visit_polygons(world, mix_polygon, &hash);
    return hash;
}
