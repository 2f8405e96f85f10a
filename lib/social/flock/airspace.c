#include "social/flock/airspace.h"

#include <stdlib.h>
#include <string.h>

static const float CELL_SIZE = 2;
static const float FIRST_SEARCH_RADIUS = 0.25f, SEARCH_GROWTH = 1.4f;

enum {
    LEAST_SIDE = 16,
    LINE_SAMPLES = 6,
    SEARCH_RINGS = 32,
    SEARCH_SPOKES = 8,
};

bool amble_airspace_init(Airspace *air, int animal_count) {
    *air = (Airspace){.side = LEAST_SIDE};
    while (air->side * air->side < animal_count) {
        air->side *= 2;
    }
    air->cells = calloc(air->side, air->side * sizeof *air->cells);
    return air->cells;
}

void amble_airspace_set_world(Airspace *air, const AmbleWorld *world) {
    air->world = world;
    air->bounds = amble_world_summary(world).bounds;
    memset(air->cells, 0, sizeof *air->cells * air->side * air->side);
}

void amble_airspace_free(Airspace *air) {
    free(air->cells);
    air->cells = NULL;
}

bool amble_airspace_in_bounds(const Airspace *air, AmbleVec3 point) {
    return point.x > air->bounds.min.x + ANIMAL_SKIN && point.x < air->bounds.max.x - ANIMAL_SKIN &&
           point.z > air->bounds.min.z + ANIMAL_SKIN && point.z < air->bounds.max.z - ANIMAL_SKIN;
}

static bool has_level_at(const Airspace *air, float x, float z) {
    AmbleVec3 top = {x, air->bounds.max.y + 1, z}, bottom = {x, air->bounds.min.y - 1, z};
    return !amble_sight_clear(air->world, top, bottom, NULL);
}

static bool has_level_at_corners(const Airspace *air, float x, float z, float size) {
    return has_level_at(air, x, z) && has_level_at(air, x + size, z) && has_level_at(air, x, z + size) &&
           has_level_at(air, x + size, z + size);
}

bool amble_airspace_over_level(Airspace *air, AmbleVec3 point) {
    if (!amble_airspace_in_bounds(air, point)) {
        return false;
    }
    int x = (int)floorf(point.x / CELL_SIZE), z = (int)floorf(point.z / CELL_SIZE);
    AirCell *cell = &air->cells[(z & (air->side - 1)) * air->side + (x & (air->side - 1))];
    if (!cell->is_known || cell->x != x || cell->z != z) {
        *cell = (AirCell){x, z, true, has_level_at_corners(air, x * CELL_SIZE, z * CELL_SIZE, CELL_SIZE)};
    }
    return cell->is_covered ||
           has_level_at_corners(air, point.x - ANIMAL_SKIN, point.z - ANIMAL_SKIN, 2 * ANIMAL_SKIN);
}

bool amble_airspace_line_over_level(Airspace *air, AmbleVec3 from, AmbleVec3 to) {
    for (int i = 1; i <= LINE_SAMPLES; i++) {
        if (!amble_airspace_over_level(air, amble_lerp3(from, to, i / (LINE_SAMPLES + 1.0f)))) {
            return false;
        }
    }
    return true;
}

bool amble_airspace_has_room(Airspace *air, AmbleVec3 point) {
    AmbleHit hit;
    return amble_airspace_over_level(air, point) && !amble_sight_inside_solid(air->world, point) &&
           !amble_sight_nearest_solid(air->world, point, 2 * ANIMAL_SKIN, &hit);
}

AmbleVec3 amble_airspace_find_room(Airspace *air, AmbleVec3 point) {
    if (amble_airspace_has_room(air, point)) {
        return point;
    }
    point.x = amble_clamp(point.x, air->bounds.min.x, air->bounds.max.x);
    point.z = amble_clamp(point.z, air->bounds.min.z, air->bounds.max.z);
    float radius = FIRST_SEARCH_RADIUS;
    for (int ring = 0; ring < SEARCH_RINGS; ring++) {
        for (int spoke = 0; spoke <= SEARCH_SPOKES; spoke++) {
            AmbleVec3 outward = spoke < SEARCH_SPOKES
                                    ? amble_lift(amble_heading(2 * AMBLE_PI * spoke / SEARCH_SPOKES), 0)
                                    : (AmbleVec3){0, 1, 0};
            AmbleVec3 tried = amble_along3(point, outward, radius);
            if (amble_airspace_has_room(air, tried)) {
                return tried;
            }
        }
        radius *= SEARCH_GROWTH;
    }
    return (AmbleVec3){point.x, air->bounds.max.y + 1, point.z};
}
