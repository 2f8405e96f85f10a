/* Traces the outline of each region. Each side of a cell on the outline gives one point, on the line between
 * the two cells' centres, just where a body would touch the barrier. Such lines never cross, and so neither
 * do the outlines. */
#include "world/bake/stages.h"

enum {
    NEAREST_TO_CENTRE = 2, /* units; keeps the points round one centre apart */
    UNJOINED_REACH = CELL_UNITS / 2 - 4,
    MAX_SUSPECTS = 6,
};

/* One side of a stand's cell. */
typedef struct Side {
    int stand, direction;
} Side;

static int turned(int direction, int quarters) {
    return (direction + quarters) % DIRECTIONS;
}

static int beyond_side(const Baker *baker, Side side) {
    const Stand *stand = &baker->stands.items[side.stand];
    int next = stand->next[side.direction];
    if (!is_in_tile(baker, stand->x + STEP_X[side.direction], stand->z + STEP_Z[side.direction])) {
        return BEYOND_TILE;
    }
    return next == NO_STAND || !baker->stands.items[next].open ? BEYOND_WALL
                                                               : baker->stands.items[next].region;
}

static float distance_to_circle(AmbleVec2 from, AmbleVec2 heading, AmbleVec2 centre, float radius) {
    AmbleVec2 offset = amble_sub2(centre, from);
    float half_chord = amble_square(radius) - amble_square(amble_cross2(heading, offset));
    float ahead = amble_dot2(heading, offset);
    return half_chord < 0 || ahead < 0 ? INFINITY : ahead - sqrtf(half_chord);
}

/* How far a body goes before it touches a barrier. */
static float distance_to_barrier(AmbleVec2 from, AmbleVec2 heading, const Barrier *barrier, float radius) {
    float distance = amble_min(distance_to_circle(from, heading, barrier->a, radius),
                               distance_to_circle(from, heading, barrier->b, radius));
    AmbleVec2 along = amble_unit2(amble_sub2(barrier->b, barrier->a));
    float aside = amble_cross2(along, amble_sub2(from, barrier->a));
    float closing = amble_cross2(along, heading) * (aside > 0 ? -1 : 1);
    if (closing > 0 && fabsf(aside) >= radius) {
        float ahead = (fabsf(aside) - radius) / closing;
        float reached = amble_dot2(along, amble_sub2(amble_along2(from, heading, ahead), barrier->a));
        if (reached >= 0 && reached <= amble_distance2(barrier->a, barrier->b)) {
            distance = amble_min(distance, ahead);
        }
    }
    return distance;
}

static TilePoint point_toward(const Baker *baker, Side side, int units) {
    const Stand *stand = &baker->stands.items[side.stand];
    return (TilePoint){(stand->x - baker->margin) * CELL_UNITS + STEP_X[side.direction] * units,
                       (stand->z - baker->margin) * CELL_UNITS + STEP_Z[side.direction] * units};
}

/* The barriers nearest to the two stands of a side and to those beside them. One of these stops a body. */
static int list_suspects(const Baker *baker, Side side, int suspects[MAX_SUSPECTS]) {
    const Stand *stands = baker->stands.items;
    int pair[2] = {side.stand, stands[side.stand].next[side.direction]};
    int count = 0;
    for (int i = 0; i < 2 && pair[i] != NO_STAND; i++) {
        const int *next = stands[pair[i]].next;
        int row[3] = {pair[i], next[turned(side.direction, 1)], next[turned(side.direction, 3)]};
        for (int j = 0; j < 3; j++) {
            if (row[j] != NO_STAND && stands[row[j]].barrier != NO_BARRIER) {
                suspects[count++] = stands[row[j]].barrier;
            }
        }
    }
    return count;
}

static ContourPoint wall_point(const Baker *baker, Side side) {
    const Stand *stand = &baker->stands.items[side.stand];
    int next = stand->next[side.direction];
    int suspects[MAX_SUSPECTS];
    int suspect_count = list_suspects(baker, side, suspects);
    AmbleVec2 heading = {STEP_X[side.direction], STEP_Z[side.direction]};
    ContourPoint point = {.beyond = BEYOND_WALL};
    float nearest = 1.5f; /* cells; a barrier further off is not the cause */
    for (int i = 0; i < suspect_count; i++) {
        const Barrier *barrier = &baker->barriers.items[suspects[i]];
        float distance = distance_to_barrier(stand_centre(stand), heading, barrier, baker->keep_off);
        if (distance < nearest) {
            nearest = distance;
            AmbleVec2 centre = amble_along2(stand_centre(stand), heading, distance);
            AmbleVec2 anchor = amble_nearest_on_segment2(centre, barrier->a, barrier->b);
            point.anchor =
                amble_scale2(amble_sub2(anchor, (AmbleVec2){baker->margin, baker->margin}), CELL_UNITS);
            point.has_anchor = true;
        }
    }
    int furthest = next == NO_STAND ? UNJOINED_REACH : CELL_UNITS - NEAREST_TO_CENTRE;
    nearest = point.has_anchor ? nearest : 0; /* with no known cause, only the centre is sure to be safe */
    point.at =
        point_toward(baker, side, clamp_int(lrintf(nearest * CELL_UNITS), NEAREST_TO_CENTRE, furthest));
    return point;
}

/* The point between two regions, on the outline of an area if that parts them. Both get the same. */
static TilePoint portal_point(const Baker *baker, Side side) {
    if (side.direction >= 2) {
        side = (Side){baker->stands.items[side.stand].next[side.direction], side.direction - 2};
    }
    const Stand *stand = &baker->stands.items[side.stand];
    int units = CELL_UNITS / 2;
    if (stand->cost != baker->stands.items[stand->next[side.direction]].cost) {
        AmbleVec2 heading = {STEP_X[side.direction], STEP_Z[side.direction]};
        for (int step = CELL_UNITS / 4; step > 0; step /= 2) {
            AmbleVec2 probe = amble_along2(stand_centre(stand), heading, (float)units / CELL_UNITS);
            units += amble_bake_cost_at(baker, probe, stand->y) == stand->cost ? step : -step;
        }
    }
    return point_toward(baker, side, clamp_int(units, NEAREST_TO_CENTRE, CELL_UNITS - NEAREST_TO_CENTRE));
}

static ContourPoint side_point(const Baker *baker, Side side, int beyond) {
    if (beyond == BEYOND_WALL) {
        return wall_point(baker, side);
    }
    TilePoint at = beyond == BEYOND_TILE ? point_toward(baker, side, 0) : portal_point(baker, side);
    return (ContourPoint){.at = at, .beyond = beyond};
}

/* Goes round a corner of a cell, turning by `quarters` at each stand. Returns whether a wall stopped it,
 * and leaves `side` there. */
static bool circle_corner(const Baker *baker, Side *side, int quarters, int *region_changes) {
    for (int i = 0; i < DIRECTIONS; i++) {
        int beyond = beyond_side(baker, *side);
        if (beyond < 0) {
            return true;
        }
        const Stand *stand = &baker->stands.items[side->stand];
        *region_changes += beyond != stand->region;
        *side = (Side){stand->next[side->direction], turned(side->direction, quarters)};
    }
    return false;
}

/* Finds the point, if any, where more than two things meet at the corner that ends a side. Every region
 * round that corner finds the same. */
static bool find_junction(const Baker *baker, Side side, TilePoint *junction) {
    Side ahead = {side.stand, turned(side.direction, 1)};
    Side stops[2] = {side, ahead};
    int changes = 0;
    if (circle_corner(baker, &stops[0], 1, &changes) && circle_corner(baker, &stops[1], 3, &changes)) {
        TilePoint a = wall_point(baker, stops[0]).at;
        TilePoint b = wall_point(baker, stops[1]).at;
        *junction = (TilePoint){(a.x + b.x) / 2, (a.z + b.z) / 2};
        return true;
    }
    *junction = point_toward(baker, side, CELL_UNITS / 2);
    junction->x += STEP_X[ahead.direction] * CELL_UNITS / 2;
    junction->z += STEP_Z[ahead.direction] * CELL_UNITS / 2;
    return changes > 2;
}

static Side next_side(const Baker *baker, Side side) {
    int region = baker->stands.items[side.stand].region;
    side.direction = turned(side.direction, 1);
    while (beyond_side(baker, side) == region) {
        side = (Side){baker->stands.items[side.stand].next[side.direction], turned(side.direction, 3)};
    }
    return side;
}

/* Adds the point of a side, and any junction between it and the following side. */
static bool add_points(Baker *baker, Side side, Side following) {
    int beyond = beyond_side(baker, side);
    int then = beyond_side(baker, following);
    ContourPoint point = side_point(baker, side, beyond);
    if (beyond == BEYOND_TILE || then == BEYOND_TILE) {
        point.beyond = BEYOND_TILE;
        bool repeats = side.stand == following.stand && beyond == then; /* at the tile's corner */
        return repeats || ARRAY_PUSH(&baker->traced, point);
    }
    ContourPoint junction = {.beyond = then, .is_junction = true};
    bool has_junction =
        (beyond != BEYOND_WALL || then != BEYOND_WALL) && find_junction(baker, side, &junction.at);
    return ARRAY_PUSH(&baker->traced, point) && (!has_junction || ARRAY_PUSH(&baker->traced, junction));
}

static bool trace(Baker *baker, Side side) {
    Contour contour = {.first = baker->traced.count};
    while (!(baker->stands.items[side.stand].traced & 1 << side.direction)) {
        baker->stands.items[side.stand].traced |= 1 << side.direction;
        Side following = next_side(baker, side);
        if (!add_points(baker, side, following)) {
            return false;
        }
        side = following;
    }
    contour.count = baker->traced.count - contour.first;
    return ARRAY_PUSH(&baker->contours, contour);
}

static bool trace_from(Baker *baker, int index) {
    const Stand *stand = &baker->stands.items[index];
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        int next = stand->next[direction];
        bool on_outline = next == NO_STAND || baker->stands.items[next].region != stand->region;
        if (on_outline && !(stand->traced & 1 << direction) && !trace(baker, (Side){index, direction})) {
            return false;
        }
    }
    return true;
}

bool amble_bake_contours(Baker *baker) {
    baker->contours.count = baker->traced.count = 0;
    for (int i = 0; i < baker->regions.count; i++) {
        Region *region = &baker->regions.items[i];
        region->first_contour = baker->contours.count;
        for (int j = 0; j < region->member_count; j++) {
            if (!trace_from(baker, baker->members.items[region->first_member + j])) {
                return false;
            }
        }
        region->contour_count = baker->contours.count - region->first_contour;
    }
    return true;
}
