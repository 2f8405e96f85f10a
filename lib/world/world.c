/* Makes and ends versions of a world. */
#include <string.h>

#include "amble/sight.h"
#include "world/version.h"

AmbleWorldDef amble_default_world_def(void) {
    return (AmbleWorldDef){
        .bake = {.agent_radius = 0.25f, .agent_height = 1.8f, .max_climb = 0.4f, .max_slope = 0.785f},
    };
}

/* A version with `scenery`, whose reference it takes over, and room for `obstacle_room` obstacles. */
static AmbleWorld *start_version(const AmbleWorldDef *def, Scenery *scenery, int obstacle_room) {
    AmbleWorld *world = scenery ? calloc(1, sizeof *world) : NULL;
    if (!world) {
        amble_scenery_release(scenery);
        return NULL;
    }
    atomic_init(&world->references, 1);
    world->scenery = scenery;
    world->obstacles = malloc(((size_t)obstacle_room + 1) * sizeof *world->obstacles);
    world->solids = calloc((size_t)obstacle_room + 1, sizeof(Solid *));
    world->def = *def;
    world->def.mesh = scenery->mesh;
    world->def.floors = scenery->floors;
    world->def.areas = scenery->areas;
    world->def.links = scenery->links;
    world->def.obstacles = world->obstacles;
    world->def.obstacle_count = 0;
    if (!world->obstacles || !world->solids) {
        amble_world_release(world);
        return NULL;
    }
    return world;
}

/* Takes over the reference to `solid`, which is NULL if making it failed. */
static bool append_obstacle(AmbleWorld *world, const AmbleObstacle *obstacle, Solid *solid) {
    if (!solid) {
        return false;
    }
    int index = world->def.obstacle_count++;
    world->solids[index] = solid;
    world->obstacles[index] = *obstacle;
    world->obstacles[index].outline = obstacle->shape == AMBLE_PRISM ? solid->outline : (AmbleOutline){0};
    return true;
}

static bool index_solids(AmbleWorld *world) {
    int count = world->def.obstacle_count;
    AmbleBounds *boxes = calloc((size_t)count + 1, sizeof *boxes);
    if (!boxes) {
        return false;
    }
    world->summary.bounds = world->scenery->bounds;
    for (int i = 0; i < count; i++) {
        boxes[i] = world->solids[i]->bounds;
        world->summary.bounds = bounds_union(world->summary.bounds, boxes[i]);
    }
    bool built = amble_tree_build(&world->solid_tree, boxes, count, 1);
    free(boxes);
    return built;
}

/* An end that an obstacle buries only closes its link for the time being. One in thin air is a mistake. */
static bool check_link_ends(const AmbleWorld *world, AmbleError *error) {
    for (int i = 0; i < world->def.link_count; i++) {
        AmbleVec3 ends[2] = {world->def.links[i].from, world->def.links[i].to};
        for (int end = 0; end < 2; end++) {
            if (!world->mesh.link_ends[i].spots[end].polygon &&
                !amble_sight_nearest_solid(world, ends[end], AMBLE_SNAP_DISTANCE, NULL)) {
                amble_fail(error, AMBLE_INVALID, end == 0 ? "/from" : "/to",
                           "is more than %g m from any surface", AMBLE_SNAP_DISTANCE);
                return amble_fail_within(error, "/links/%d", i);
            }
        }
    }
    return true;
}

static bool finish_version(AmbleWorld *world, const AmbleWorld *before, const AmbleBounds changes[2],
                           const AmbleBakeJob *job, AmbleError *error) {
    return (index_solids(world) || amble_fail_no_memory(error)) &&
           amble_settle_cell_size(&world->def.bake, world->summary.bounds, error) &&
           amble_bake_tiles(world, before, changes, job, error) &&
           ((amble_navmesh_join_tiles(world) && amble_navmesh_connect(world)) ||
            amble_fail_no_memory(error)) &&
           (world->summary.polygon_count > 0 || amble_fail_no_surface(world, error)) &&
           check_link_ends(world, error);
}

AmbleWorld *amble_world_create(const AmbleWorldDef *def, const AmbleBakeJob *job, AmbleError *error) {
    if (!amble_world_check(def, error)) {
        return NULL;
    }
    AmbleWorld *world = start_version(def, amble_scenery_create(def), def->obstacle_count);
    bool copied = world != NULL;
    for (int i = 0; copied && i < def->obstacle_count; i++) {
        copied = append_obstacle(world, &def->obstacles[i], amble_solid_create(&def->obstacles[i]));
    }
    if (!copied) {
        amble_fail_no_memory(error);
    } else if (finish_version(world, NULL, NULL, job, error)) {
        return world;
    }
    amble_world_release(world);
    return NULL;
}

/* Puts `obstacle`, or with NULL nothing, in place of the one at `index`, which may be just past the last. */
static AmbleWorld *change_obstacle(const AmbleWorld *before, int index, const AmbleObstacle *obstacle,
                                   const AmbleBakeJob *job, AmbleError *error) {
    int count = before->def.obstacle_count;
    atomic_fetch_add(&before->scenery->references, 1);
    AmbleWorld *world = start_version(&before->def, before->scenery, count + 1);
    bool copied = world != NULL;
    for (int i = 0; copied && i <= count; i++) {
        if (i == index && obstacle) {
            copied = append_obstacle(world, obstacle, amble_solid_create(obstacle));
        } else if (i != index && i < count) {
            copied = append_obstacle(world, &before->obstacles[i], amble_solid_retain(before->solids[i]));
        }
    }
    if (copied) {
        AmbleBounds changes[2] = {index < count ? before->solids[index]->bounds : bounds_empty(),
                                  obstacle ? world->solids[index]->bounds : bounds_empty()};
        if (finish_version(world, before, changes, job, error)) {
            return world;
        }
    } else {
        amble_fail_no_memory(error);
    }
    amble_world_release(world);
    return NULL;
}

AmbleWorld *amble_world_with_obstacle(const AmbleWorld *world, const AmbleObstacle *obstacle,
                                      const AmbleBakeJob *job, AmbleError *error) {
    if (!amble_obstacle_check(obstacle, error)) {
        return NULL;
    }
    const AmbleObstacle *namesake = amble_world_find_obstacle(world, obstacle->name);
    int index = namesake ? (int)(namesake - world->obstacles) : world->def.obstacle_count;
    if (index >= AMBLE_MAX_OBSTACLES) {
        amble_fail(error, AMBLE_TOO_LARGE, "", "a world holds at most %d obstacles", AMBLE_MAX_OBSTACLES);
        return NULL;
    }
    return change_obstacle(world, index, obstacle, job, error);
}

AmbleWorld *amble_world_without_obstacle(const AmbleWorld *world, const char *name, const AmbleBakeJob *job,
                                         AmbleError *error) {
    const AmbleObstacle *obstacle = amble_world_find_obstacle(world, name);
    if (!obstacle) {
        amble_fail(error, AMBLE_NOT_FOUND, "", "there is no obstacle \"%s\"", name);
        return NULL;
    }
    return change_obstacle(world, (int)(obstacle - world->obstacles), NULL, job, error);
}

AmbleWorld *amble_world_retain(AmbleWorld *world) {
    atomic_fetch_add(&world->references, 1);
    return world;
}

void amble_world_release(AmbleWorld *world) {
    if (!world || atomic_fetch_sub(&world->references, 1) > 1) {
        return;
    }
    amble_navmesh_free(&world->mesh);
    for (int i = 0; world->tiles && i < grid_tile_count(&world->grid); i++) {
        amble_tile_release(world->tiles[i]);
    }
    for (int i = 0; i < world->def.obstacle_count; i++) {
        amble_solid_release(world->solids[i]);
    }
    amble_tree_free(&world->solid_tree);
    amble_scenery_release(world->scenery);
    free(world->tiles);
    free(world->solids);
    free(world->obstacles);
    free(world);
}

const AmbleWorldDef *amble_world_def(const AmbleWorld *world) {
    return &world->def;
}

AmbleWorldSummary amble_world_summary(const AmbleWorld *world) {
    return world->summary;
}

const AmbleObstacle *amble_world_find_obstacle(const AmbleWorld *world, const char *name) {
    for (int i = 0; i < world->def.obstacle_count; i++) {
        if (strcmp(world->obstacles[i].name, name) == 0) {
            return &world->obstacles[i];
        }
    }
    return NULL;
}

/* A box round the obstacles that only one of two versions has. Changes keep the order of the rest. */
static AmbleBounds changed_solids(const AmbleWorld *before, const AmbleWorld *after) {
    AmbleBounds region = bounds_empty();
    int next = 0;
    for (int i = 0; i < before->def.obstacle_count; i++) {
        bool remains = next < after->def.obstacle_count &&
                       strcmp(before->obstacles[i].name, after->obstacles[next].name) == 0;
        if (!remains || before->solids[i] != after->solids[next]) {
            region = bounds_union(region, before->solids[i]->bounds);
            region = remains ? bounds_union(region, after->solids[next]->bounds) : region;
        }
        next += remains;
    }
    for (; next < after->def.obstacle_count; next++) {
        region = bounds_union(region, after->solids[next]->bounds);
    }
    return region;
}

bool amble_world_difference(const AmbleWorld *before, const AmbleWorld *after, AmbleBounds *region) {
    const AmbleBakeSettings *bake = &after->def.bake;
    AmbleBounds changed = before->scenery == after->scenery
                              ? changed_solids(before, after)
                              : bounds_union(before->summary.bounds, after->summary.bounds);
    *region = bounds_grown(changed, bake->agent_radius + 2 * bake->cell_size);
    region->min.y -= bake->agent_height;
    return changed.min.x <= changed.max.x;
}

void amble_world_visit_tile_keys(const AmbleWorld *world, void (*visit)(void *context, uint64_t key),
                                 void *context) {
    for (int i = 0; i < grid_tile_count(&world->grid); i++) {
        if (world->tiles[i]) {
            visit(context, world->tiles[i]->key);
        }
    }
}

void amble_world_visit_polygons(const AmbleWorld *world,
                                void (*visit)(void *context, const AmbleVec3 *corners, int count, float cost),
                                void *context) {
    const NavMesh *mesh = &world->mesh;
    for (int i = 1; i < mesh->polygons.count; i++) {
        const Polygon *polygon = &mesh->polygons.items[i];
        const Edge *edges = polygon_edges(mesh, polygon);
        AmbleVec3 corners[MAX_POLYGON_CORNERS];
        int count = 0;
        for (int j = polygon->edge_count - 1; j >= 0; j--) {
            if (!edges[j].continues) {
                corners[count++] = amble_lift(edges[j].a, polygon_height(polygon, edges[j].a));
            }
        }
        visit(context, corners, count, polygon->cost);
    }
}
