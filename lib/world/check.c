/* Checks of a world's definition, and the choice of its cell size. */
#include <string.h>

#include "base/names.h"
#include "world/level/outline.h"
#include "world/version.h"

/* A cell of this share of the agent's radius finds every gap that is a tenth of a metre wider than a person.
 */
static const float CELL_PER_RADIUS = 0.4f;
/* Metres. Coarser cells miss the treads of stairs, so only a level's size forces them. */
static const float MAX_PREFERRED_CELL = 0.2f;
/* Large levels get coarser cells, so as to have no more than this many. */
static const double CELL_BUDGET = 50e6;
/* Each tile is baked with a margin of the agent's radius, which this bounds. */
static const float MAX_CELLS_PER_RADIUS = 32;
static const float MIN_CELL = 0.005f, MAX_CELL = 10;
static const float MIN_HEIGHT = 0.05f;
static const float MAX_SLOPE = 1.5f;
static const float MIN_COST = 0.001f, MAX_COST = 1e6f;
static const double MIN_OUTLINE_AREA = 1e-8;

static bool check_range(float value, float low, float high, const char *field, AmbleError *error) {
    return (value >= low && value <= high) ||
           amble_fail(error, AMBLE_INVALID, field, "must be from %g to %g, not %g", low, high, value);
}

static bool check_size(float value, const char *field, AmbleError *error) {
    return (value > 0 && value <= 2 * AMBLE_MAX_COORDINATE) ||
           amble_fail(error, AMBLE_INVALID, field, "must be above 0 and at most %g m, not %g",
                      2 * AMBLE_MAX_COORDINATE, value);
}

static bool check_point(AmbleVec3 point, const char *field, AmbleError *error) {
    const float most = AMBLE_MAX_COORDINATE;
    return (fabsf(point.x) <= most && fabsf(point.y) <= most && fabsf(point.z) <= most) ||
           amble_fail(error, AMBLE_INVALID, field,
                      "must be finite and within %g m of the level's origin; is the scale in metres?", most);
}

static bool check_count(int count, int most, const char *field, AmbleError *error) {
    return (count >= 0 && count <= most) ||
           amble_fail(error, AMBLE_TOO_LARGE, field, "has %d items, and the limit is %d", count, most);
}

static bool check_elevation(float elevation, AmbleError *error) {
    return check_point((AmbleVec3){0, elevation, 0}, "/elevation", error);
}

static bool check_outline(AmbleOutline outline, AmbleError *error) {
    if (outline.count < 3) {
        return amble_fail(error, AMBLE_INVALID, "/outline", "needs at least 3 points, not %d", outline.count);
    }
    if (!check_count(outline.count, AMBLE_MAX_OUTLINE_POINTS, "/outline", error)) {
        return false;
    }
    for (int i = 0; i < outline.count; i++) {
        if (!check_point(amble_lift(outline.points[i], 0), "", error)) {
            return amble_fail_within(error, "/outline/%d", i);
        }
    }
    int first = 0;
    int second = 0;
    if (amble_outline_crosses_itself(outline, &first, &second)) {
        return amble_fail(error, AMBLE_INVALID, "/outline",
                          "crosses itself: the edges that start at points %d and %d intersect", first,
                          second);
    }
    return fabs(amble_outline_area(outline)) > MIN_OUTLINE_AREA ||
           amble_fail(error, AMBLE_INVALID, "/outline", "encloses no area");
}

static bool check_shape(const AmbleObstacle *obstacle, AmbleError *error) {
    switch (obstacle->shape) {
    case AMBLE_BOX:
        return check_point(obstacle->center, "/center", error) &&
               check_size(obstacle->size.x, "/size", error) && check_size(obstacle->size.y, "/size", error) &&
               check_size(obstacle->size.z, "/size", error) &&
               (isfinite(obstacle->yaw) || amble_fail(error, AMBLE_INVALID, "/yaw", "must be finite"));
    case AMBLE_CYLINDER:
        return check_point(obstacle->center, "/center", error) &&
               check_size(obstacle->radius, "/radius", error) &&
               check_size(obstacle->height, "/height", error);
    case AMBLE_PRISM:
        return check_outline(obstacle->outline, error) && check_elevation(obstacle->elevation, error) &&
               check_size(obstacle->height, "/height", error);
    }
    return amble_fail(error, AMBLE_INVALID, "/shape", "must be a box, a cylinder or a prism");
}

bool amble_obstacle_check(const AmbleObstacle *obstacle, AmbleError *error) {
    return check_shape(obstacle, error) &&
           ((obstacle->salience >= 0 && isfinite(obstacle->salience)) ||
            amble_fail(error, AMBLE_INVALID, "/salience", "must be finite and not negative"));
}

static bool check_settings(const AmbleBakeSettings *bake, AmbleError *error) {
    if (!check_range(bake->agent_radius, AMBLE_MIN_RADIUS, AMBLE_MAX_RADIUS, "/bake/agent_radius", error) ||
        !check_range(bake->agent_height, MIN_HEIGHT, AMBLE_MAX_HEIGHT, "/bake/agent_height", error) ||
        !check_range(bake->max_climb, 0, AMBLE_MAX_HEIGHT, "/bake/max_climb", error) ||
        !check_range(bake->max_slope, 0, MAX_SLOPE, "/bake/max_slope", error)) {
        return false;
    }
    if (bake->max_climb >= bake->agent_height) {
        return amble_fail(error, AMBLE_INVALID, "/bake/max_climb",
                          "must be less than agent_height, which is %g", bake->agent_height);
    }
    float finest = amble_max(MIN_CELL, bake->agent_radius / MAX_CELLS_PER_RADIUS);
    return bake->cell_size == 0 || check_range(bake->cell_size, finest, MAX_CELL, "/bake/cell_size", error);
}

static bool check_mesh(const AmbleMesh *mesh, AmbleBounds *bounds, AmbleError *error) {
    if (mesh->triangle_count < 0 || mesh->triangle_count > AMBLE_MAX_TRIANGLES || mesh->vertex_count < 0 ||
        mesh->vertex_count > 3 * AMBLE_MAX_TRIANGLES) {
        return amble_fail(error, AMBLE_TOO_LARGE, "/mesh", "has %d triangles, and the limit is %d",
                          mesh->triangle_count, AMBLE_MAX_TRIANGLES);
    }
    for (int i = 0; i < 3 * mesh->triangle_count; i++) {
        if (mesh->indices[i] >= (uint32_t)mesh->vertex_count) {
            return amble_fail(error, AMBLE_INVALID, "/mesh",
                              "triangle %d names vertex %u, but there are only %d", i / 3, mesh->indices[i],
                              mesh->vertex_count);
        }
        if (!check_point(mesh->vertices[mesh->indices[i]], "/mesh", error)) {
            return false;
        }
        *bounds = bounds_with(*bounds, mesh->vertices[mesh->indices[i]]);
    }
    return true;
}

static bool check_geometry(const AmbleWorldDef *def, AmbleBounds *bounds, AmbleError *error) {
    for (int i = 0; i < def->floor_count; i++) {
        const AmbleFloor *ground = &def->floors[i];
        if (!check_outline(ground->outline, error) || !check_elevation(ground->elevation, error)) {
            return amble_fail_within(error, "/floors/%d", i);
        }
        *bounds = bounds_union(*bounds, amble_outline_bounds(ground->outline, 0, 0));
    }
    for (int i = 0; i < def->obstacle_count; i++) {
        if (!amble_obstacle_check(&def->obstacles[i], error)) {
            return amble_fail_within(error, "/obstacles/%d", i);
        }
        *bounds = bounds_union(*bounds, amble_obstacle_bounds(&def->obstacles[i]));
    }
    return check_mesh(&def->mesh, bounds, error) &&
           (bounds->min.x <= bounds->max.x ||
            amble_fail(error, AMBLE_INVALID, "/floors",
                       "the level has no geometry: give it floors or a mesh"));
}

static bool check_areas_and_links(const AmbleWorldDef *def, AmbleError *error) {
    for (int i = 0; i < def->area_count; i++) {
        const AmbleArea *area = &def->areas[i];
        if (!check_outline(area->outline, error) ||
            !check_range(area->cost, MIN_COST, MAX_COST, "/cost", error) ||
            (area->has_elevation && !check_elevation(area->elevation, error))) {
            return amble_fail_within(error, "/areas/%d", i);
        }
    }
    for (int i = 0; i < def->link_count; i++) {
        if (!check_point(def->links[i].from, "/from", error) ||
            !check_point(def->links[i].to, "/to", error)) {
            return amble_fail_within(error, "/links/%d", i);
        }
    }
    return true;
}

/* A list of structs that each start with their name. */
typedef struct NamedList {
    const char *field;
    const void *items;
    size_t item_size;
    int count;
} NamedList;

static const char *name_in_list(const void *owner, int index) {
    const NamedList *list = owner;
    return (const char *)list->items + index * list->item_size;
}

static bool check_names(NamedList list, AmbleError *error) {
    NameIndex index = {.name_of = name_in_list, .owner = &list};
    bool distinct = amble_names_reserve(&index, list.count) || amble_fail_no_memory(error);
    for (int i = 0; distinct && i < list.count; i++) {
        const char *name = name_in_list(&list, i);
        if (name[0] == '\0') {
            continue;
        }
        if (amble_names_find(&index, name) >= 0) {
            amble_fail(error, AMBLE_INVALID, "/id", "\"%s\" is used twice", name);
            distinct = amble_fail_within(error, "%s/%d", list.field, i);
        } else {
            amble_names_insert(&index, name, i);
        }
    }
    amble_names_free(&index);
    return distinct;
}

bool amble_settle_cell_size(AmbleBakeSettings *bake, AmbleBounds bounds, AmbleError *error) {
    double width = bounds.max.x - bounds.min.x;
    double depth = bounds.max.z - bounds.min.z;
    if (bake->cell_size == 0) {
        const double per_metre = 1000; /* whole millimetres read well in a reply */
        double preferred = amble_min(bake->agent_radius * CELL_PER_RADIUS, MAX_PREFERRED_CELL);
        bake->cell_size = round(fmax(preferred, sqrt(width * depth / CELL_BUDGET)) * per_metre) / per_metre;
    }
    /* However narrow a level is, it takes a whole row of tiles. */
    double cells = fmax(width / bake->cell_size, TILE_CELLS) * fmax(depth / bake->cell_size, TILE_CELLS);
    return cells <= AMBLE_MAX_BAKE_CELLS ||
           amble_fail(
               error, AMBLE_TOO_LARGE, "/bake/cell_size",
               "a level of %.0f by %.0f m has %.3g cells of %g m, and the limit is %.3g; choose a larger "
               "cell_size, or check the level's scale",
               width, depth, cells, bake->cell_size, (double)AMBLE_MAX_BAKE_CELLS);
}

bool amble_world_check(const AmbleWorldDef *def, AmbleError *error) {
    AmbleBounds bounds = bounds_empty();
    AmbleBakeSettings bake = def->bake;
    return check_settings(&bake, error) &&
           check_count(def->floor_count, AMBLE_MAX_FLOORS, "/floors", error) &&
           check_count(def->obstacle_count, AMBLE_MAX_OBSTACLES, "/obstacles", error) &&
           check_count(def->area_count, AMBLE_MAX_AREAS, "/areas", error) &&
           check_count(def->link_count, AMBLE_MAX_LINKS, "/links", error) &&
           check_geometry(def, &bounds, error) && check_areas_and_links(def, error) &&
           check_names((NamedList){"/obstacles", def->obstacles, sizeof(AmbleObstacle), def->obstacle_count},
                       error) &&
           check_names((NamedList){"/areas", def->areas, sizeof(AmbleArea), def->area_count}, error) &&
           check_names((NamedList){"/links", def->links, sizeof(AmbleLink), def->link_count}, error) &&
           amble_settle_cell_size(&bake, bounds, error);
}
