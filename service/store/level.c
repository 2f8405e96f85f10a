#include "store/level.h"

#include <string.h>

#include "base/names.h"

typedef struct Converter {
    const Axes *axes;
    Arena *arena;
    bool failed;
} Converter;

typedef void Convert(Converter *converter, const void *stored, void *converted);

static void *make_room(Converter *converter, int count, size_t size) {
    void *items = arena_array(converter->arena, count, size);
    converter->failed |= !items;
    return items;
}

static float elevation_in(const Converter *converter, double elevation) {
    return (float)(elevation - axes_origin_height(converter->axes));
}

static AmbleOutline outline_in(Converter *converter, StoredOutline outline) {
    AmbleVec2 *points = make_room(converter, outline.count, sizeof *points);
    for (int i = 0; points && i < outline.count; i++) {
        /* The second of a pair is y or z, whichever does not point up, and the other is dropped. */
        double point[3] = {outline.points[i][0], outline.points[i][1], outline.points[i][1]};
        points[i] = amble_ground(axes_point_in(converter->axes, point));
    }
    return (AmbleOutline){points, outline.count};
}

static void convert_floor(Converter *converter, const void *stored, void *converted) {
    const StoredFloor *floor = stored;
    *(AmbleFloor *)converted =
        (AmbleFloor){outline_in(converter, floor->outline), elevation_in(converter, floor->elevation)};
}

static void convert_obstacle(Converter *converter, const void *stored, void *converted) {
    const StoredObstacle *given = stored;
    AmbleObstacle *obstacle = converted;
    *obstacle = (AmbleObstacle){.shape = given->shape, .salience = (float)given->salience};
    amble_copy_name(obstacle->name, given->id);
    if (given->shape == AMBLE_PRISM) {
        obstacle->outline = outline_in(converter, given->outline);
        obstacle->elevation = elevation_in(converter, given->elevation);
    } else {
        obstacle->center = axes_point_in(converter->axes, given->center);
    }
    if (given->shape == AMBLE_BOX) {
        obstacle->size = axes_direction_in(converter->axes, given->size);
        obstacle->yaw = (float)remainder(given->yaw, 2 * M_PI);
    } else {
        obstacle->height = (float)given->height;
        obstacle->radius = given->shape == AMBLE_CYLINDER ? (float)given->radius : 0;
    }
}

static void convert_area(Converter *converter, const void *stored, void *converted) {
    const StoredArea *given = stored;
    AmbleArea *area = converted;
    *area = (AmbleArea){
        .outline = outline_in(converter, given->outline),
        .cost = (float)given->cost,
        .has_elevation = given->has_elevation,
        .elevation = given->has_elevation ? elevation_in(converter, given->elevation) : 0,
    };
    amble_copy_name(area->name, given->id);
}

static void convert_link(Converter *converter, const void *stored, void *converted) {
    const StoredLink *given = stored;
    AmbleLink *link = converted;
    amble_copy_name(link->name, given->id);
    link->from = axes_point_in(converter->axes, given->from);
    link->to = axes_point_in(converter->axes, given->to);
    link->two_way = given->two_way;
}

static void *convert_all(Converter *converter, const PartKind *kind, Parts parts, Convert *convert,
                         size_t size) {
    char *items = make_room(converter, parts.count, size);
    for (int i = 0; items && i < parts.count; i++) {
        convert(converter, part_at(kind, parts, i), items + i * size);
    }
    return items;
}

static AmbleMesh convert_mesh(Converter *converter, const WorldDocument *world, const MeshFile *mesh) {
    AmbleVec3 *vertices = make_room(converter, mesh->facts.vertex_count, sizeof *vertices);
    for (int i = 0; vertices && i < mesh->facts.vertex_count; i++) {
        double placed[3];
        level_place_vertex(world, mesh->vertices[i], placed);
        vertices[i] = axes_point_in(converter->axes, placed);
    }
    return (AmbleMesh){vertices, mesh->facts.vertex_count, mesh->indices, mesh->facts.triangle_count};
}

bool level_define(const WorldDocument *world, const MeshFile *mesh, Arena *arena, AmbleWorldDef *def,
                  AmbleError *error) {
    Converter converter = {.axes = &world->axes, .arena = arena};
    const StoredBake *bake = &world->bake;
    *def = amble_default_world_def();
    def->bake.agent_radius = (float)bake->agent_radius;
    def->bake.agent_height = (float)bake->agent_height;
    def->bake.max_climb = (float)bake->max_climb;
    def->bake.max_slope = (float)bake->max_slope;
    def->bake.cell_size = (float)bake->cell_size;
    def->mesh = convert_mesh(&converter, world, mesh);
    def->floors = convert_all(&converter, &floor_parts, world->floors, convert_floor, sizeof(AmbleFloor));
    def->floor_count = world->floors.count;
    def->obstacles =
        convert_all(&converter, &obstacle_parts, world->obstacles, convert_obstacle, sizeof(AmbleObstacle));
    def->obstacle_count = world->obstacles.count;
    def->areas = convert_all(&converter, &area_parts, world->areas, convert_area, sizeof(AmbleArea));
    def->area_count = world->areas.count;
    def->links = convert_all(&converter, &link_parts, world->links, convert_link, sizeof(AmbleLink));
    def->link_count = world->links.count;
    return !converter.failed || amble_fail_no_memory(error);
}

/* A copy of an array of structs that start with their names, in which `part` is converted into the place of
 * its namesake or else the end. With a NULL part the namesake is left out. */
static void *with_change(Converter *converter, const void *items, int *count, size_t size, const char *id,
                         const void *part, Convert *convert) {
    char *copy = make_room(converter, *count + 1, size);
    int kept = 0;
    for (int i = 0; copy && i <= *count; i++) {
        const char *item = i < *count ? (const char *)items + i * size : NULL;
        if (item && strcmp(item, id) != 0) {
            memcpy(copy + kept++ * size, item, size);
        } else if (part) {
            convert(converter, part, copy + kept++ * size);
            part = NULL;
        }
    }
    *count = kept;
    return copy;
}

/* The request's body is the part alone, so "/areas/3/cost" becomes "/cost". */
static void point_into_part(AmbleError *error) {
    const char *index = error->field[0] ? strchr(error->field + 1, '/') : NULL;
    const char *rest = index ? index + 1 + strspn(index + 1, "0123456789") : NULL;
    if (rest && rest > index + 1) {
        memmove(error->field, rest, strlen(rest) + 1);
    }
}

AmbleWorld *level_change(const AmbleWorld *version, const Axes *axes, const PartKind *kind, const char *id,
                         const void *part, const AmbleBakeJob *job, AmbleError *error) {
    if (kind == &obstacle_parts && !part) {
        return amble_world_without_obstacle(version, id, job, error);
    }
    Arena arena = {0};
    Converter converter = {.axes = axes, .arena = &arena};
    AmbleWorldDef def = *amble_world_def(version);
    AmbleObstacle obstacle;
    if (kind == &obstacle_parts) {
        convert_obstacle(&converter, part, &obstacle);
    } else if (kind == &area_parts) {
        def.areas =
            with_change(&converter, def.areas, &def.area_count, sizeof *def.areas, id, part, convert_area);
    } else {
        def.links =
            with_change(&converter, def.links, &def.link_count, sizeof *def.links, id, part, convert_link);
    }
    AmbleWorld *changed = NULL;
    if (converter.failed) {
        amble_fail_no_memory(error);
    } else if (kind == &obstacle_parts) {
        changed = amble_world_with_obstacle(version, &obstacle, job, error);
    } else if (!(changed = amble_world_create(&def, job, error)) && part) {
        point_into_part(error);
    }
    arena_free(&arena);
    return changed;
}

static double to_millimetres(double value) {
    return round(value * 1000) / 1000 + 0.0;
}

NavmeshSummary level_summary(const AmbleWorld *version, const Axes *axes) {
    AmbleWorldSummary engine = amble_world_summary(version);
    NavmeshSummary summary = {
        .tile_count = engine.tile_count,
        .polygon_count = engine.polygon_count,
        .walkable_area = to_millimetres(engine.walkable_area),
    };
    axes_point_out(axes, engine.bounds.min, summary.min);
    axes_point_out(axes, engine.bounds.max, summary.max);
    for (int axis = 0; axis < 3; axis++) {
        summary.min[axis] = fmax(to_millimetres(summary.min[axis]), -AMBLE_MAX_CLIENT_COORDINATE);
        summary.max[axis] = fmin(to_millimetres(summary.max[axis]), AMBLE_MAX_CLIENT_COORDINATE);
    }
    return summary;
}
