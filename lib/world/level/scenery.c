#include "world/level/scenery.h"

#include <stdlib.h>
#include <string.h>

#include "world/level/outline.h"

enum {
    TRIANGLES_PER_LEAF = 4
};

/* Room for `room` items, of which the first `count` are copied. */
static void *duplicate(const void *items, int count, int room, size_t item_size) {
    void *copy = calloc((size_t)room + 1, item_size);
    if (copy && count > 0) {
        memcpy(copy, items, count * item_size);
    }
    return copy;
}

static AmbleVec2 *move_outline(AmbleOutline *outline, AmbleVec2 *room) {
    outline->points = memcpy(room, outline->points, outline->count * sizeof *room);
    return room + outline->count;
}

static int floor_point_count(const AmbleWorldDef *def) {
    int count = 0;
    for (int i = 0; i < def->floor_count; i++) {
        count += def->floors[i].outline.count;
    }
    return count;
}

static bool copy_lists(Scenery *scenery, const AmbleWorldDef *def) {
    int points = floor_point_count(def);
    for (int i = 0; i < def->area_count; i++) {
        points += def->areas[i].outline.count;
    }
    scenery->floors = duplicate(def->floors, def->floor_count, def->floor_count, sizeof *def->floors);
    scenery->areas = duplicate(def->areas, def->area_count, def->area_count, sizeof *def->areas);
    scenery->links = duplicate(def->links, def->link_count, def->link_count, sizeof *def->links);
    scenery->outline_points = duplicate(NULL, 0, points, sizeof(AmbleVec2));
    if (!scenery->floors || !scenery->areas || !scenery->links || !scenery->outline_points) {
        return false;
    }
    AmbleVec2 *room = scenery->outline_points;
    for (int i = 0; i < def->floor_count; i++) {
        room = move_outline(&scenery->floors[i].outline, room);
    }
    for (int i = 0; i < def->area_count; i++) {
        room = move_outline(&scenery->areas[i].outline, room);
    }
    return true;
}

static bool gather_triangles(Scenery *scenery, const AmbleWorldDef *def) {
    int points = floor_point_count(def);
    int vertex_count = def->mesh.vertex_count;
    int index_count = 3 * def->mesh.triangle_count;
    AmbleVec3 *vertices =
        duplicate(def->mesh.vertices, vertex_count, vertex_count + points, sizeof *vertices);
    uint32_t *indices = duplicate(def->mesh.indices, index_count, index_count + 3 * points, sizeof *indices);
    scenery->mesh = (AmbleMesh){vertices, vertex_count, indices, def->mesh.triangle_count};
    if (!vertices || !indices) {
        return false;
    }
    for (int i = 0; i < def->floor_count; i++) {
        AmbleOutline outline = def->floors[i].outline;
        int corners[3 * AMBLE_MAX_OUTLINE_POINTS];
        int corner_count = 3 * amble_outline_triangulate(outline, corners);
        for (int j = 0; j < corner_count; j++) {
            indices[index_count++] = vertex_count + corners[j];
        }
        for (int j = 0; j < outline.count; j++) {
            vertices[vertex_count++] = amble_lift(outline.points[j], def->floors[i].elevation);
        }
    }
    scenery->triangles = (AmbleMesh){vertices, vertex_count, indices, index_count / 3};
    return true;
}

static bool plant_trees(Scenery *scenery, int area_count) {
    int count = scenery->triangles.triangle_count;
    AmbleBounds *boxes = duplicate(NULL, 0, count + area_count, sizeof *boxes);
    if (!boxes) {
        return false;
    }
    scenery->bounds = bounds_empty();
    for (int i = 0; i < count; i++) {
        AmbleVec3 corners[3];
        mesh_triangle(&scenery->triangles, i, corners);
        boxes[i] = bounds_of_triangle(corners);
        scenery->bounds = bounds_union(scenery->bounds, boxes[i]);
    }
    for (int i = 0; i < area_count; i++) {
        boxes[count + i] = amble_outline_bounds(scenery->areas[i].outline, 0, 0);
    }
    bool planted = amble_tree_build(&scenery->triangle_tree, boxes, count, TRIANGLES_PER_LEAF) &&
                   amble_tree_build(&scenery->area_tree, boxes + count, area_count, 1);
    free(boxes);
    return planted;
}

Scenery *amble_scenery_create(const AmbleWorldDef *def) {
    Scenery *scenery = calloc(1, sizeof *scenery);
    if (!scenery) {
        return NULL;
    }
    atomic_init(&scenery->references, 1);
    if (!copy_lists(scenery, def) || !gather_triangles(scenery, def) ||
        !plant_trees(scenery, def->area_count) || !amble_scenery_find_shells(scenery)) {
        amble_scenery_release(scenery);
        return NULL;
    }
    amble_scenery_find_ceilings(scenery);
    return scenery;
}

void amble_scenery_release(Scenery *scenery) {
    if (!scenery || atomic_fetch_sub(&scenery->references, 1) > 1) {
        return;
    }
    free((void *)scenery->mesh.vertices);
    free((void *)scenery->mesh.indices);
    free(scenery->floors);
    free(scenery->areas);
    free(scenery->links);
    free(scenery->outline_points);
    free(scenery->shell_of);
    free(scenery->shell_bottom);
    amble_tree_free(&scenery->triangle_tree);
    amble_tree_free(&scenery->area_tree);
    free(scenery);
}

bool amble_triangle_is_above(const AmbleVec3 corners[3], AmbleVec3 point) {
    AmbleVec2 footprint[3] = {amble_ground(corners[0]), amble_ground(corners[1]), amble_ground(corners[2])};
    if (!amble_outline_contains((AmbleOutline){footprint, 3}, amble_ground(point))) {
        return false;
    }
    AmbleVec3 normal = triangle_normal(corners);
    return amble_dot3(normal, amble_sub3(corners[0], point)) * normal.y > 0;
}
