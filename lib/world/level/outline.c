#include "world/level/outline.h"

#include "world/level/bounds.h"

static double turn(AmbleVec2 a, AmbleVec2 b, AmbleVec2 c) {
    return ((double)b.x - a.x) * ((double)c.z - a.z) - ((double)b.z - a.z) * ((double)c.x - a.x);
}

double amble_outline_area(AmbleOutline outline) {
    double doubled = 0;
    for (int i = 2; i < outline.count; i++) {
        doubled += turn(outline.points[0], outline.points[i - 1], outline.points[i]);
    }
    return doubled / 2;
}

bool amble_outline_contains(AmbleOutline outline, AmbleVec2 point) {
    bool inside = false;
    for (int i = 0, before = outline.count - 1; i < outline.count; before = i++) {
        AmbleVec2 a = outline.points[before];
        AmbleVec2 b = outline.points[i];
        if ((a.z > point.z) != (b.z > point.z)) {
            inside ^= (a.z < b.z ? turn(a, b, point) : turn(b, a, point)) > 0;
        }
    }
    return inside;
}

AmbleVec2 amble_outline_nearest(AmbleOutline outline, AmbleVec2 point) {
    AmbleVec2 nearest = outline.points[0];
    for (int i = 0, before = outline.count - 1; i < outline.count; before = i++) {
        AmbleVec2 candidate = amble_nearest_on_segment2(point, outline.points[before], outline.points[i]);
        if (squared_distance2(candidate, point) < squared_distance2(nearest, point)) {
            nearest = candidate;
        }
    }
    return nearest;
}

AmbleBounds amble_outline_bounds(AmbleOutline outline, float low, float high) {
    AmbleBounds bounds = bounds_empty();
    for (int i = 0; i < outline.count; i++) {
        bounds = bounds_with(bounds, amble_lift(outline.points[i], low));
    }
    bounds.max.y = high;
    return bounds;
}

bool amble_outline_crosses_itself(AmbleOutline outline, int *first, int *second) {
    for (int i = 0; i < outline.count; i++) {
        AmbleVec2 a = outline.points[i];
        AmbleVec2 b = outline.points[(i + 1) % outline.count];
        for (int j = i + 2; j < outline.count; j++) {
            AmbleVec2 c = outline.points[j];
            AmbleVec2 d = outline.points[j + 1 < outline.count ? j + 1 : 0];
            if (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0) {
                *first = i;
                *second = j;
                return true;
            }
        }
    }
    return false;
}

/* The points that ear clipping has left. */
typedef struct Ring {
    const AmbleVec2 *points;
    int next[AMBLE_MAX_OUTLINE_POINTS];
    double winding;
} Ring;

/* Whether the corner that follows `before` can be cut off. */
static bool is_ear(const Ring *ring, int before) {
    int tip = ring->next[before];
    int after = ring->next[tip];
    AmbleVec2 a = ring->points[before];
    AmbleVec2 b = ring->points[tip];
    AmbleVec2 c = ring->points[after];
    double bend = turn(a, b, c) * ring->winding;
    if (bend <= 0) {
        return bend == 0;
    }
    for (int i = ring->next[after]; i != before; i = ring->next[i]) {
        AmbleVec2 point = ring->points[i];
        if (turn(c, a, point) * ring->winding >= 0 && turn(a, b, point) * ring->winding >= 0 &&
            turn(b, c, point) * ring->winding >= 0 && !same_point2(point, a) && !same_point2(point, b) &&
            !same_point2(point, c)) {
            return false;
        }
    }
    return true;
}

int amble_outline_triangulate(AmbleOutline outline, int *indices) {
    if (outline.count < 3) {
        return 0;
    }
    Ring ring;
    ring.points = outline.points;
    ring.winding = amble_outline_area(outline) > 0 ? 1 : -1;
    for (int i = 0; i < outline.count; i++) {
        ring.next[i] = (i + 1) % outline.count;
    }
    int triangles = 0;
    int before = 0;
    for (int left = outline.count; left > 2; left--) {
        for (int tried = 0; tried < left && !is_ear(&ring, before); tried++) {
            before = ring.next[before];
        }
        int tip = ring.next[before];
        int after = ring.next[tip];
        if (turn(ring.points[before], ring.points[tip], ring.points[after]) * ring.winding > 0) {
            indices[3 * triangles] = before;
            indices[3 * triangles + 1] = tip;
            indices[3 * triangles + 2] = after;
            triangles++;
        }
        ring.next[before] = after;
        before = after;
    }
    return triangles;
}
