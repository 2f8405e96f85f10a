/* Axis-aligned boxes. */
#ifndef AMBLE_WORLD_BOUNDS_H
#define AMBLE_WORLD_BOUNDS_H

#include "amble/math.h"

static inline AmbleBounds bounds_empty(void) {
    return (AmbleBounds){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

static inline AmbleBounds bounds_union(AmbleBounds a, AmbleBounds b) {
    return (AmbleBounds){
        {amble_min(a.min.x, b.min.x), amble_min(a.min.y, b.min.y), amble_min(a.min.z, b.min.z)},
        {amble_max(a.max.x, b.max.x), amble_max(a.max.y, b.max.y), amble_max(a.max.z, b.max.z)},
    };
}

static inline AmbleBounds bounds_with(AmbleBounds bounds, AmbleVec3 point) {
    return bounds_union(bounds, (AmbleBounds){point, point});
}

static inline AmbleBounds bounds_of_triangle(const AmbleVec3 corners[3]) {
    return bounds_with(bounds_with((AmbleBounds){corners[0], corners[0]}, corners[1]), corners[2]);
}

static inline AmbleBounds bounds_grown(AmbleBounds bounds, float margin) {
    AmbleVec3 growth = {margin, margin, margin};
    return (AmbleBounds){amble_sub3(bounds.min, growth), amble_add3(bounds.max, growth)};
}

static inline bool bounds_overlap(const AmbleBounds *a, const AmbleBounds *b) {
    return a->min.x <= b->max.x && a->max.x >= b->min.x && a->min.z <= b->max.z && a->max.z >= b->min.z &&
           a->min.y <= b->max.y && a->max.y >= b->min.y;
}

static inline float bounds_squared_distance(const AmbleBounds *bounds, AmbleVec3 point) {
    return amble_square(point.x - amble_clamp(point.x, bounds->min.x, bounds->max.x)) +
           amble_square(point.y - amble_clamp(point.y, bounds->min.y, bounds->max.y)) +
           amble_square(point.z - amble_clamp(point.z, bounds->min.z, bounds->max.z));
}

static inline bool same_point2(AmbleVec2 a, AmbleVec2 b) {
    return a.x == b.x && a.z == b.z;
}

static inline float squared_distance2(AmbleVec2 a, AmbleVec2 b) {
    return amble_square(a.x - b.x) + amble_square(a.z - b.z);
}

#endif
