/* Follows a route. Its corners lie on the very edge of the mesh, so the agent aims along a tangent to a small
 * circle round each, and rounds it as a person would. */
#include "crowd/route/route.h"

static const float CORNER_CLEARANCE = 0.19f;
/* Less in a door, so that two files fit through. */
static const float DOOR_CLEARANCE = 0.08f;
static const float ADVISED_CORNER_CLEARANCE = 0.35f;
static const float MOST_ROOM = 3.5f;
/* It leaves the rest of the room at a corner to those who come the other way. */
static const float ROOM_SHARE = 0.5f;
/* Every so often it checks that it has not been pushed to where a wall hides the way. */
static const float CHECK_EVERY_SECONDS = 0.5f;
static const float CHECK_DISTANCE = 4.0f;
static const float JUST_PASSED = 1.0f;
/* The radius in metres within which it means to take a right angle. */
static const float TURNING_ROOM = 0.45f;
static const float BARRED_STANDOFF = 0.3f;

static float measure_room(const Mind *mind, const Corner *corner) {
    AmbleVec2 at = amble_ground(corner->spot.position);
    AmbleVec2 farthest = amble_along2(at, corner->outward, MOST_ROOM + 2 * mind->walker->wall_gap);
    AmbleWalkEnd end;
    amble_surface_walk(mind->crowd->def.world, corner->spot, farthest, &end);
    return amble_max(amble_distance2(at, amble_ground(end.spot.position)), 1e-3f);
}

static inline float clearance_of(const Mind *mind, Corner *corner) {
    const Walker *walker = mind->walker;
    if (corner->room == 0) {
        return 0;
    }
    if (corner->room < 0) {
        corner->room = measure_room(mind, corner);
    }
    float wanted = CORNER_CLEARANCE + walker->berth;
    if (walker->has_narrows && corner->room < MOST_ROOM / 2) {
        wanted = DOOR_CLEARANCE;
    }
    wanted = walker->wall_gap + (mind->advised ? ADVISED_CORNER_CLEARANCE : wanted);
    return amble_max(amble_min(wanted, ROOM_SHARE * corner->room), walker->wall_gap);
}

static AmbleVec2 aim_past(const Mind *mind, Corner *corner) {
    AmbleVec2 offset = amble_ground(amble_sub3(corner->spot.position, mind->walker->foot.position));
    float distance = amble_length2(offset);
    float clearance = clearance_of(mind, corner);
    if (distance < 1e-3f) {
        float side = corner->bend > 0 ? 1.0f : -1.0f;
        return clearance > 0 ? amble_scale2(amble_right2(corner->outward), side) : (AmbleVec2){0, 0};
    }
    AmbleVec2 toward = amble_scale2(offset, 1 / distance);
    if (clearance == 0) {
        return toward;
    }
    float sine = amble_min(clearance / distance, 1);
    return amble_along2(amble_scale2(toward, sqrtf(1 - sine * sine)), amble_right2(toward),
                        -copysignf(sine, corner->bend));
}

static bool can_walk_to(const Mind *mind, const Corner *corner) {
    AmbleSpot foot = mind->walker->foot;
    AmbleVec2 here = amble_ground(foot.position);
    AmbleVec2 way = amble_sub2(amble_ground(corner->spot.position), here);
    bool is_near = amble_dot2(way, way) < amble_square(CHECK_DISTANCE);
    AmbleVec2 target =
        is_near ? amble_ground(corner->spot.position) : amble_add2(here, amble_limit2(way, CHECK_DISTANCE));
    AmbleWalkEnd end;
    if (!amble_surface_walk(mind->crowd->def.world, foot, target, &end)) {
        return amble_distance2(amble_ground(end.spot.position), target) < 0.02f;
    }
    return !is_near || fabsf(end.spot.position.y - corner->spot.position.y) < SAME_STOREY;
}

/* A corner is done with once the way to the one after clears it. */
static bool has_rounded(const Mind *mind, Corner *corner, AmbleVec2 aim) {
    Corner *after = corner + 1;
    AmbleVec2 from_corner = amble_ground(amble_sub3(mind->walker->foot.position, corner->spot.position));
    AmbleVec2 onward = amble_ground(amble_sub3(after->spot.position, corner->spot.position));
    bool is_beyond = amble_dot2(from_corner, onward) > 0 &&
                     amble_dot2(from_corner, amble_right2(onward)) * corner->bend <= 0;
    bool is_on_it = amble_length2(from_corner) < 0.03f;
    AmbleVec2 next_aim = aim_past(mind, after);
    bool is_cleared = amble_cross2(aim, next_aim) * corner->bend <= 0 && amble_dot2(aim, next_aim) > 0;
    return (is_beyond || is_on_it || is_cleared) && can_walk_to(mind, after);
}

static void check_way_ahead(Mind *mind) {
    Walker *walker = mind->walker;
    Route *route = &walker->route;
    const Corner *corner = &route_corners(route)[route->next];
    walker->progress.check_in = CHECK_EVERY_SECONDS;
    bool in_the_open = walker->wall_count == 0 && walker->left - corner->left > CHECK_DISTANCE;
    if (in_the_open || can_walk_to(mind, corner)) {
        return;
    }
    /* Mostly it has been pushed back round the corner that it had just passed. */
    bool is_by_last_corner = route->next > 0 && corner[-1].room != 0 &&
                             amble_distance3(corner[-1].spot.position, walker->foot.position) < JUST_PASSED;
    if (is_by_last_corner && can_walk_to(mind, corner - 1)) {
        route->next--;
    } else {
        amble_want_route(mind, NEED_ROUTE);
    }
}

/* An advised agent is taken over a link by its host. It has crossed once it is nearer to the far end. */
static bool host_has_crossed(const Mind *mind, const Corner *corner) {
    AmbleVec3 here = mind->walker->foot.position;
    return mind->crowd->records[mind->slot].link[0] &&
           amble_distance3(here, corner[1].spot.position) < amble_distance3(here, corner->spot.position);
}

static AmbleVec2 aim_along_route(Mind *mind) {
    Route *route = &mind->walker->route;
    Corner *corner = &route_corners(route)[route->next];
    if (mind->advised && corner->link >= 0 && host_has_crossed(mind, corner)) {
        mind_notice(mind, NOTICE_LANDED);
    }
    AmbleVec2 aim = aim_past(mind, corner);
    while (route->next < route->count - 1 && corner->link < 0 && has_rounded(mind, corner, aim)) {
        route->next++;
        aim = aim_past(mind, ++corner);
    }
    return aim;
}

static float pace_along_route(const Mind *mind, const Corner *corner, float to_corner) {
    const Walker *walker = mind->walker;
    float pace = walker_pace(walker);
    if (walker->trip.lead_speed > 0) {
        pace = amble_clamp(1.2f * walker->trip.lead_speed, pace, walker->max_speed);
        return amble_clamp(walker->trip.lead_speed + walker->left - walker->trip.stop_distance - 0.3f, 0,
                           pace);
    }
    if (corner->bend != 0) {
        float turning = sqrtf(walker->max_acceleration * TURNING_ROOM / fabsf(corner->bend));
        pace = turning < pace ? amble_min(pace, mind_braking_speed(mind, to_corner, turning)) : pace;
    }
    return amble_min(pace, mind_braking_speed(mind, mind->free_run, 0));
}

/* With no way through, it walks up to those who bar it and stands, so as not to shuffle before them. */
static float room_before_fixtures(const Mind *mind, AmbleVec2 aim) {
    AmbleHindrance fixtures[16];
    int count =
        amble_list_fixtures(mind->crowd, mind->slot, 2 + mind->body->radius, fixtures, COUNT_OF(fixtures));
    float room = INFINITY;
    for (int i = 0; i < count; i++) {
        AmbleVec2 offset = amble_sub2(amble_ground(fixtures[i].position), mind->body->position);
        if (amble_dot2(offset, aim) > 0) {
            room = amble_min(room, amble_length2(offset) - fixtures[i].radius - BARRED_STANDOFF);
        }
    }
    return room > 0.05f ? room : 0;
}

void amble_follow_route(Mind *mind) {
    Walker *walker = mind->walker;
    Route *route = &walker->route;
    if (route->count == 0 || !walker->foot.polygon) {
        amble_want_route(mind, NEED_ROUTE);
        walker->state = walker->trip.returning ? walker->state : AMBLE_WAITING;
        return;
    }
    walker->progress.check_in -= mind->dt;
    if (walker->progress.check_in <= 0) {
        check_way_ahead(mind);
    }
    AmbleVec2 aim = aim_along_route(mind);
    const Corner *corner = &route_corners(route)[route->next];
    float to_corner = amble_ground_distance(walker->foot.position, corner->spot.position);
    walker->left = corner->left + to_corner;
    mind->free_run = amble_max(walker->left - walker->trip.stop_distance, 0);
    if (walker->progress.barred) {
        mind->free_run = amble_min(mind->free_run, room_before_fixtures(mind, aim));
    }
    mind->heading = aim;
    mind->pace = pace_along_route(mind, corner, to_corner);
    mind->intent.velocity = amble_scale2(aim, mind->pace);
    amble_mind_narrows(mind);
}
