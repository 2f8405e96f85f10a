#include "world/level/solid.h"

#include <stdlib.h>
#include <string.h>

#include "world/level/outline.h"

enum {
    BOX_CORNERS = 4,
    MIN_CYLINDER_SIDES = 12,
    MAX_CYLINDER_SIDES = 512
};

/* Metres by which a cylinder's polygon may stand out from it. */
static const float CYLINDER_ERROR = 0.005f;

static void box_corners(const AmbleObstacle *box, AmbleVec2 corners[BOX_CORNERS]) {
    static const AmbleVec2 signs[BOX_CORNERS] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};
    AmbleVec2 forward = amble_heading(box->yaw);
    AmbleVec2 across = {forward.z, -forward.x};
    for (int i = 0; i < BOX_CORNERS; i++) {
        AmbleVec2 offset = amble_along2(amble_scale2(across, signs[i].x * box->size.x / 2), forward,
                                        signs[i].z * box->size.z / 2);
        corners[i] = amble_add2(amble_ground(box->center), offset);
    }
}

static void cylinder_corners(const AmbleObstacle *cylinder, AmbleVec2 *corners, int count) {
    float reach = cylinder->radius / cosf(AMBLE_PI / count);
    for (int i = 0; i < count; i++) {
        AmbleVec2 direction = amble_heading(2 * AMBLE_PI * (i + 0.5f) / count);
        corners[i] = amble_along2(amble_ground(cylinder->center), direction, reach);
    }
}

static int corner_count(const AmbleObstacle *obstacle) {
    if (obstacle->shape == AMBLE_CYLINDER) {
        float sides = AMBLE_PI * sqrtf(obstacle->radius / (2 * CYLINDER_ERROR));
        return 4 * (int)ceilf(amble_clamp(sides, MIN_CYLINDER_SIDES, MAX_CYLINDER_SIDES) / 4);
    }
    return obstacle->shape == AMBLE_BOX ? BOX_CORNERS : obstacle->outline.count;
}

static AmbleVec2 nearest_on_circle(AmbleVec2 center, float radius, AmbleVec2 point) {
    AmbleVec2 outward = amble_unit2(amble_sub2(point, center));
    return amble_along2(center, outward.x == 0 && outward.z == 0 ? (AmbleVec2){0, 1} : outward, radius);
}

AmbleBounds amble_obstacle_bounds(const AmbleObstacle *obstacle) {
    if (obstacle->shape == AMBLE_PRISM) {
        return amble_outline_bounds(obstacle->outline, obstacle->elevation,
                                    obstacle->elevation + obstacle->height);
    }
    if (obstacle->shape == AMBLE_CYLINDER) {
        AmbleVec3 half = {obstacle->radius, obstacle->height / 2, obstacle->radius};
        return (AmbleBounds){amble_sub3(obstacle->center, half), amble_add3(obstacle->center, half)};
    }
    AmbleVec2 corners[BOX_CORNERS];
    box_corners(obstacle, corners);
    return amble_outline_bounds((AmbleOutline){corners, BOX_CORNERS},
                                obstacle->center.y - obstacle->size.y / 2,
                                obstacle->center.y + obstacle->size.y / 2);
}

AmbleVec2 amble_obstacle_nearest_edge(const AmbleObstacle *obstacle, AmbleVec2 point) {
    if (obstacle->shape == AMBLE_PRISM) {
        return amble_outline_nearest(obstacle->outline, point);
    }
    if (obstacle->shape == AMBLE_CYLINDER) {
        return nearest_on_circle(amble_ground(obstacle->center), obstacle->radius, point);
    }
    AmbleVec2 corners[BOX_CORNERS];
    box_corners(obstacle, corners);
    return amble_outline_nearest((AmbleOutline){corners, BOX_CORNERS}, point);
}

Solid *amble_solid_create(const AmbleObstacle *obstacle) {
    int count = corner_count(obstacle);
    Solid *solid = calloc(1, sizeof *solid + count * (sizeof(AmbleVec2) + 3 * sizeof(int)));
    if (!solid) {
        return NULL;
    }
    if (obstacle->shape == AMBLE_BOX) {
        box_corners(obstacle, solid->points);
    } else if (obstacle->shape == AMBLE_CYLINDER) {
        cylinder_corners(obstacle, solid->points, count);
        solid->radius = obstacle->radius;
        solid->center = amble_ground(obstacle->center);
    } else {
        memcpy(solid->points, obstacle->outline.points, count * sizeof(AmbleVec2));
    }
    AmbleBounds exact = amble_obstacle_bounds(obstacle);
    atomic_init(&solid->references, 1);
    solid->outline = (AmbleOutline){solid->points, count};
    solid->bounds = amble_outline_bounds(solid->outline, exact.min.y, exact.max.y);
    solid->cap = (int *)(solid->points + count);
    solid->cap_triangles = amble_outline_triangulate(solid->outline, solid->cap);
    return solid;
}

Solid *amble_solid_retain(Solid *solid) {
    atomic_fetch_add(&solid->references, 1);
    return solid;
}

void amble_solid_release(Solid *solid) {
    if (solid && atomic_fetch_sub(&solid->references, 1) == 1) {
        free(solid);
    }
}

bool amble_solid_covers(const Solid *solid, AmbleVec2 point) {
    if (solid->radius > 0) {
        return amble_distance2(point, solid->center) < solid->radius;
    }
    return amble_outline_contains(solid->outline, point);
}

AmbleVec2 amble_solid_nearest_side(const Solid *solid, AmbleVec2 point) {
    if (solid->radius > 0) {
        return nearest_on_circle(solid->center, solid->radius, point);
    }
    return amble_outline_nearest(solid->outline, point);
}
