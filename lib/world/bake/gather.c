/* Collects what one tile is made from. */
#include "amble/random.h"
#include "world/bake/stages.h"

/* Part of every tile's key. Raise it with any change to what the bake produces, to retire cached tiles. */
enum {
    BAKE_REVISION = 5
};

/* Lets ground at exactly the slope limit pass, and 45 degrees at a limit of 0.785. */
static const float SLOPE_SLACK = 1e-3f;

static bool collect(void *context, int item) {
    IntList *list = context;
    return ARRAY_PUSH(list, item);
}

static int compare_ints(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

/* In the order of the definition, so that a tile does not depend on the shape of the tree. */
static bool find_items(const Tree *tree, AmbleBounds box, IntList *list) {
    list->count = 0;
    if (!amble_tree_in_box(tree, &box, collect, list)) {
        return false;
    }
    if (list->count > 1) {
        qsort(list->items, list->count, sizeof(int), compare_ints);
    }
    return true;
}

static void mix(Baker *baker, const void *bytes, size_t size) {
    baker->key = amble_hash_bytes(baker->key, bytes, size);
}

/* Whether the field lies wholly outside one of the face's edges. */
static bool misses_field(const Baker *baker, const Face *face) {
    AmbleBounds field = {{-0.5f, -INFINITY, -0.5f}, {baker->side - 0.5f, INFINITY, baker->side - 0.5f}};
    if (!bounds_overlap(&face->bounds, &field)) {
        return true;
    }
    for (int i = 0; i < 3; i++) {
        AmbleVec2 start = amble_ground(face->corners[i]);
        AmbleVec2 inward = amble_right2(amble_sub2(amble_ground(face->corners[(i + 1) % 3]), start));
        AmbleVec2 furthest = {inward.x > 0 ? field.max.x : field.min.x,
                              inward.z > 0 ? field.max.z : field.min.z};
        if (amble_dot2(inward, amble_sub2(furthest, start)) < 0) {
            return true;
        }
    }
    return false;
}

static bool precedes(AmbleVec3 a, AmbleVec3 b) {
    if (a.x != b.x) {
        return a.x < b.x;
    }
    return a.z != b.z ? a.z < b.z : a.y < b.y;
}

static void swap_corners(AmbleVec3 *corners, int a, int b) {
    AmbleVec3 held = corners[a];
    corners[a] = corners[b];
    corners[b] = held;
}

/* Puts corners in an order that does not depend on how they were wound. */
static void order_corners(AmbleVec3 corners[3]) {
    static const int pairs[3][2] = {{0, 1}, {0, 2}, {1, 2}};
    for (int i = 0; i < 3; i++) {
        if (precedes(corners[pairs[i][1]], corners[pairs[i][0]])) {
            swap_corners(corners, pairs[i][0], pairs[i][1]);
        }
    }
    if (triangle_normal(corners).y > 0) {
        swap_corners(corners, 1, 2);
    }
}

typedef enum FaceKind {
    SHEET,     /* a floor, or a part of the mesh that bounds no solid */
    SKIN,      /* of a solid */
    UNDERSIDE, /* of an obstacle, or a ceiling */
} FaceKind;

static FaceKind kind_of(int shell) {
    if (shell == CEILING) {
        return UNDERSIDE;
    }
    return shell == NO_SHELL ? SHEET : SKIN;
}

static bool add_face(Baker *baker, const AmbleVec3 corners[3], FaceKind kind) {
    float cell = baker->settings.cell_size;
    Face face = {0};
    for (int i = 0; i < 3; i++) {
        face.corners[i] = (AmbleVec3){(corners[i].x - baker->origin_x) / cell, corners[i].y,
                                      (corners[i].z - baker->origin_z) / cell};
    }
    order_corners(face.corners);
    face.bounds = bounds_of_triangle(face.corners);
    AmbleVec3 normal = triangle_normal(face.corners);
    if (amble_dot3(normal, normal) == 0 || misses_field(baker, &face)) {
        return true;
    }
    float steepest = tanf(baker->settings.max_slope + SLOPE_SLACK) * cell;
    face.walkable = kind != UNDERSIDE && amble_length2(amble_ground(normal)) <= steepest * fabsf(normal.y);
    if (face.walkable) {
        face.gradient = amble_scale2(amble_ground(normal), -1 / normal.y);
    }
    mix(baker, face.corners, sizeof face.corners);
    mix(baker, &kind, sizeof kind);
    return ARRAY_PUSH(&baker->faces, face);
}

static bool add_solid(Baker *baker, const Solid *solid) {
    float bottom = solid->bounds.min.y;
    float top = solid->bounds.max.y;
    bool added = true;
    for (int i = 0; added && i < solid->outline.count; i++) {
        AmbleVec2 a = solid->points[i];
        AmbleVec2 b = solid->points[(i + 1) % solid->outline.count];
        AmbleVec3 strip[4] = {amble_lift(a, bottom), amble_lift(b, bottom), amble_lift(a, top),
                              amble_lift(b, top)};
        added = add_face(baker, strip, SKIN) && add_face(baker, strip + 1, SKIN);
    }
    for (int i = 0; added && i < solid->cap_triangles; i++) {
        AmbleVec3 upper[3];
        AmbleVec3 lower[3];
        for (int j = 0; j < 3; j++) {
            upper[j] = amble_lift(solid->points[solid->cap[3 * i + j]], top);
            lower[j] = amble_lift(solid->points[solid->cap[3 * i + j]], bottom);
        }
        added = add_face(baker, upper, SKIN) && add_face(baker, lower, UNDERSIDE);
    }
    return added;
}

static void mix_areas(Baker *baker) {
    for (int i = 0; i < baker->areas.count; i++) {
        const AmbleArea *area = &baker->world->def.areas[baker->areas.items[i]];
        float terms[2] = {area->cost, area->has_elevation ? area->elevation : INFINITY};
        mix(baker, terms, sizeof terms);
        mix(baker, area->outline.points, area->outline.count * sizeof(AmbleVec2));
    }
}

bool amble_bake_gather(Baker *baker, int column, int row) {
    const AmbleWorld *world = baker->world;
    const Scenery *scenery = world->scenery;
    int identity[3] = {BAKE_REVISION, column, row};
    baker->key = amble_hash_bytes(0, identity, sizeof identity);
    mix(baker, &baker->settings, sizeof baker->settings);
    baker->origin_x = grid_coordinate(&world->grid, column, -baker->margin * CELL_UNITS);
    baker->origin_z = grid_coordinate(&world->grid, row, -baker->margin * CELL_UNITS);
    baker->faces.count = 0;
    AmbleBounds field = {amble_lift(field_to_world(baker, (AmbleVec2){-1, -1}), -INFINITY),
                         amble_lift(field_to_world(baker, (AmbleVec2){baker->side, baker->side}), INFINITY)};

    IntList *found = &baker->queue;
    bool gathered = find_items(&scenery->triangle_tree, field, found);
    for (int i = 0; gathered && i < found->count; i++) {
        AmbleVec3 corners[3];
        mesh_triangle(&scenery->triangles, found->items[i], corners);
        gathered = add_face(baker, corners, kind_of(scenery_shell(scenery, found->items[i])));
    }
    gathered = gathered && find_items(&world->solid_tree, field, found);
    for (int i = 0; gathered && i < found->count; i++) {
        gathered = add_solid(baker, world->solids[found->items[i]]);
    }
    if (!gathered || !find_items(&scenery->area_tree, field, &baker->areas)) {
        return false;
    }
    mix_areas(baker);
    return true;
}
