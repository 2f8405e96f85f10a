/* Whether someone can stand at a place and attend the guide. */
#include "social/tour/placement/layout.h"

#include "amble/sight.h"

/* Floor within this height of the guide's, such as that before a stage, is the same floor. */
#define FLOOR_RISE 1.2f
/* Lengths that differ by less are the same: floats far from the origin are no finer. */
#define TOLERANCE 0.004f
/* The mesh's edge is a simplified outline, which may cut a corner by this much. */
#define EDGE_ERROR 0.02f
/* From a bystander's body to a seat, as a share of the spacing. */
#define BYSTANDER_ROOM 0.7f

/* The longest walk to the guide, as a multiple of the straight line plus some metres. */
typedef struct Detour {
    float factor, extra;
} Detour;

/* The way round a table is fine, but not that round a long low wall. */
static const Detour round_furniture = {2.0f, 6.0f};
/* Higher or lower ground counts only if it goes on from the guide's, as a slope does and a balcony not. */
static const Detour along_slope = {1.25f, 1.0f};

static bool is_within(const Seat *seat, Detour detour) {
    return seat->walk <= detour.factor * seat->distance + detour.extra;
}

bool amble_layout_is_on_guides_floor(const Layout *layout, const Seat *seat) {
    return fabsf(seat->spot.position.y - layout->guide.position.y) <= FLOOR_RISE ||
           is_within(seat, along_slope);
}

static bool is_a_short_walk(const Layout *layout, const Seat *seat) {
    return is_within(seat, round_furniture) && amble_layout_is_on_guides_floor(layout, seat);
}

bool amble_layout_sees_guide(const Layout *layout, AmbleVec3 position) {
    AmbleVec3 up = {0, layout->options.eye_height, 0};
    return amble_sight_clear(layout->world, amble_add3(layout->guide.position, up), amble_add3(position, up),
                             NULL);
}

static bool has_clearance(const Layout *layout, AmbleSpot spot, float clearance) {
    float margin = clearance - amble_world_def(layout->world)->bake.agent_radius;
    AmbleWall wall;
    return margin <= 0 || amble_surface_walls(layout->world, spot, margin, &wall, 1) == 0;
}

bool amble_layout_is_clear(const Layout *layout, AmbleSpot spot) {
    return has_clearance(layout, spot, layout->options.clearance + EDGE_ERROR);
}

static bool keeps_distance(const Layout *layout, AmbleVec3 position, const AmblePlacementOptions *options) {
    return amble_ground_distance(position, layout->guide.position) >= options->guide_distance - TOLERANCE &&
           !amble_point_grid_has_near(&layout->grid, amble_ground(position), options->spacing - TOLERANCE);
}

/* Judged by the options as given, so that a large newcomer moves nobody. */
bool amble_layout_spot_holds(const Layout *layout, const AmbleFollower *follower, AmbleSpot *spot) {
    const AmblePlacementOptions *options = &layout->request->options;
    float clearance = options->clearance + amble_max(follower->radius - USUAL_RADIUS, 0);
    return amble_surface_nearest(layout->world, follower->spot, AMBLE_SNAP_DISTANCE, spot) &&
           amble_ground_distance(spot->position, follower->spot) < EDGE_ERROR &&
           fabsf(spot->position.y - follower->spot.y) <= amble_world_def(layout->world)->bake.max_climb &&
           keeps_distance(layout, spot->position, options) && has_clearance(layout, *spot, clearance) &&
           amble_layout_sees_guide(layout, spot->position) &&
           amble_surface_connected(layout->world, *spot, layout->guide);
}

bool amble_layout_is_vacant(const Layout *layout, AmbleVec3 position) {
    if (!keeps_distance(layout, position, &layout->options)) {
        return false;
    }
    for (int i = 0; i < layout->request->bystander_count; i++) {
        const AmbleBystander *bystander = &layout->request->bystanders[i];
        if (amble_distance3(position, bystander->position) <
            bystander->radius + BYSTANDER_ROOM * layout->options.spacing) {
            return false;
        }
    }
    return true;
}

Seat amble_layout_seat_at(const Layout *layout, AmbleSpot spot, float walk) {
    AmbleVec2 offset = amble_sub2(amble_ground(spot.position), amble_ground(layout->guide.position));
    float distance = amble_length2(offset);
    float angle = fabsf(amble_wrap_angle(amble_yaw_of(offset) - layout->request->guide.yaw));
    return (Seat){.spot = spot,
                  .distance = distance,
                  .walk = walk,
                  .row = (int)amble_max(0, roundf((distance - layout->first_radius) / layout->pitch)),
                  .in_front = angle <= layout->options.span / 2,
                  .drawback = angle * distance / layout->pitch,
                  .owner = NOBODY};
}

bool amble_layout_add_seat(Layout *layout, Seat seat) {
    if (!ARRAY_PUSH(&layout->seats, seat) ||
        !amble_point_grid_add(&layout->grid, amble_ground(seat.spot.position))) {
        layout->out_of_memory = true;
    }
    return !layout->out_of_memory;
}

static bool step_to(const Layout *layout, AmbleSpot from, float walked, AmbleVec2 point, Seat *seat) {
    AmbleWalkEnd end;
    if (!amble_surface_walk(layout->world, from, point, &end)) {
        return false;
    }
    *seat =
        amble_layout_seat_at(layout, end.spot, walked + amble_distance2(amble_ground(from.position), point));
    return is_a_short_walk(layout, seat);
}

/* Behind furniture, a step from a seat that is known spares a search for a path. */
static bool step_from_neighbor(const Layout *layout, AmbleVec2 point, Seat *seat) {
    int near[MOST_NEAR_SEATS];
    int count = amble_point_grid_near(&layout->grid, point, layout->neighborhood, near, MOST_NEAR_SEATS);
    const Seat *best = NULL;
    for (int i = 0; i < count; i++) {
        const Seat *neighbor = &layout->seats.items[near[i]];
        best = !best || neighbor->walk < best->walk ? neighbor : best;
    }
    return best && step_to(layout, best->spot, best->walk, point, seat);
}

/* The floor straight above or below a point. */
static bool find_floor(const Layout *layout, AmbleVec3 point, AmbleSpot *spot) {
    if (!amble_surface_nearest(layout->world, point, FLOOR_RISE, spot)) {
        return false;
    }
    if (amble_ground_distance(spot->position, point) < TOLERANCE) {
        return true;
    }
    AmbleWalkEnd end;
    bool reached = amble_surface_walk(layout->world, *spot, amble_ground(point), &end);
    *spot = end.spot;
    return reached;
}

static float length_on_foot(Layout *layout, AmbleSpot spot) {
    if (!amble_surface_connected(layout->world, layout->guide, spot)) {
        return INFINITY;
    }
    AmblePath path;
    if (!amble_find_path(layout->finder, layout->world,
                         &(AmblePathRequest){.from = layout->guide, .to = spot}, &path)) {
        layout->out_of_memory = true;
        return INFINITY;
    }
    for (int i = 0; i < path.count; i++) {
        if (path.points[i].link >= 0) {
            return INFINITY;
        }
    }
    return path.complete ? path.length : INFINITY;
}

static bool can_attend(const Layout *layout, AmbleSpot spot) {
    return amble_layout_is_clear(layout, spot) && amble_layout_sees_guide(layout, spot.position);
}

bool amble_layout_find_footing(Layout *layout, AmbleVec2 point, Seat *seat) {
    AmbleWalkEnd end;
    if (amble_surface_walk(layout->world, layout->guide, point, &end)) {
        *seat = amble_layout_seat_at(layout, end.spot,
                                     amble_ground_distance(layout->guide.position, end.spot.position));
        return can_attend(layout, seat->spot);
    }
    if (step_from_neighbor(layout, point, seat)) {
        return can_attend(layout, seat->spot);
    }
    AmbleSpot spot;
    if (!find_floor(layout, amble_lift(point, end.spot.position.y), &spot) || !can_attend(layout, spot)) {
        return false;
    }
    *seat = amble_layout_seat_at(layout, spot, length_on_foot(layout, spot));
    return is_a_short_walk(layout, seat);
}
