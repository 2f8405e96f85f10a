/* Taking up a new version of the world. Every polygon reference is stale, so every spot is found again. */
#include "crowd/agents/agents.h"
#include "crowd/route/route.h"

/* Being moved by less than this is the mesh's rounding, not a displacement. */
static const float DISPLACED = 0.1f;
/* A route that passes this near to a change may now have a better way. */
static const float CHANGE_MARGIN = 2.0f;

static bool crosses(AmbleBounds region, AmbleVec3 a, AmbleVec3 b) {
    AmbleVec2 middle = amble_ground(amble_lerp3(region.min, region.max, 0.5f));
    float reach = amble_ground_distance(region.min, region.max) / 2 + CHANGE_MARGIN;
    return amble_distance2(middle, amble_nearest_on_segment2(middle, amble_ground(a), amble_ground(b))) <
           reach;
}

static bool find_again(const AmbleCrowd *crowd, AmbleSpot *spot) {
    AmbleVec3 before = spot->position;
    return amble_surface_nearest(crowd->def.world, before, INFINITY, spot) &&
           amble_distance3(before, spot->position) < DISPLACED;
}

static void find_foot(AmbleCrowd *crowd, int slot) {
    Walker *walker = &crowd->walkers[slot];
    AmblePose *pose = &crowd->poses[slot];
    AmbleSpot foot = {.position = pose->spot.position};
    walker->wall_gap = amble_max(pose->radius - crowd->mesh_radius, 0);
    walker->wall_slack = walker->open_range = 0;
    if (pose->control != AMBLE_SIMULATED) {
        amble_surface_nearest(crowd->def.world, foot.position, AMBLE_SNAP_DISTANCE, &foot);
        amble_place(crowd, slot, pose->spot.position, foot);
    } else if (walker->mode == MODE_CROSS) {
        find_again(crowd, &walker->foot);
    } else if (find_again(crowd, &foot)) {
        walker->foot = pose->spot = foot;
        crowd->shown[slot].position = amble_ground(foot.position);
    } else {
        amble_place(crowd, slot, foot.position, foot);
        amble_emit_about(crowd, &amble_event_displaced, slot, NULL);
    }
}

static bool route_holds(const AmbleCrowd *crowd, Walker *walker, AmbleBounds region) {
    Route *route = &walker->route;
    Corner *corners = route_corners(route);
    AmbleVec3 from = walker->foot.position;
    bool holds = route->count > 0 && route->complete;
    for (int i = 0; holds && i < route->count; i++) {
        holds = find_again(crowd, &corners[i].spot) && corners[i].link < 0;
        if (i >= route->next) {
            holds = holds && !crosses(region, from, corners[i].spot.position);
            from = corners[i].spot.position;
        }
    }
    return holds;
}

static bool obstacle_moved(const AmbleCrowd *crowd, int slot) {
    const AmbleGoal *goal = &crowd->records[slot].goal;
    if (goal->kind != AMBLE_GOAL_OBSTACLE) {
        return false;
    }
    const AmbleObstacle *obstacle = amble_world_find_obstacle(crowd->def.world, goal->target);
    AmbleVec2 focus = crowd->walkers[slot].post.focus;
    return !obstacle || amble_distance2(focus, amble_obstacle_nearest_edge(obstacle, focus)) > DISPLACED;
}

/* One that could not get to its goal tries again only if it now can, so that it does not say so twice. */
static bool way_opened(const AmbleCrowd *crowd, int slot) {
    const Walker *walker = &crowd->walkers[slot];
    const AmbleGoal *goal = &crowd->records[slot].goal;
    AmbleSpot spot = walker->trip.destination;
    if (goal->kind == AMBLE_GOAL_POSITION &&
        !amble_surface_nearest(crowd->def.world, goal->position, AMBLE_SNAP_DISTANCE, &spot)) {
        return false;
    }
    return goal->kind == AMBLE_GOAL_OBSTACLE ||
           (walker->foot.polygon && spot.polygon &&
            amble_surface_connected(crowd->def.world, walker->foot, spot));
}

static void review_trip(AmbleCrowd *crowd, int slot, AmbleBounds region) {
    Walker *walker = &crowd->walkers[slot];
    if (walker->post.spot.polygon && !find_again(crowd, &walker->post.spot)) {
        walker->post.spot.polygon = 0;
    }
    bool destination_holds =
        !walker->trip.destination.polygon || find_again(crowd, &walker->trip.destination);
    bool under_way = walker->mode == MODE_TRAVEL || walker->mode == MODE_CROSS;
    bool may_retry = walker->state == AMBLE_UNREACHABLE && way_opened(crowd, slot);
    bool goal_in_doubt = !destination_holds || !walker->trip.near_enough;
    bool has_goal = crowd->records[slot].goal.kind != AMBLE_GOAL_NONE;
    if (has_goal && (obstacle_moved(crowd, slot) || may_retry ||
                     (under_way && !walker->trip.returning && goal_in_doubt))) {
        amble_renew_goal(crowd, slot);
    } else if (walker->mode == MODE_TRAVEL && route_holds(crowd, walker, region)) {
        amble_restart_probe(crowd, slot);
    } else if (under_way) {
        amble_clear_route(walker);
        amble_queue_route(crowd, slot, NEED_ROUTE);
    }
}

void amble_crowd_set_world(AmbleCrowd *crowd, AmbleWorld *world) {
    AmbleWorld *before = crowd->def.world;
    if (world == before) {
        return;
    }
    AmbleBounds region;
    if (!amble_world_difference(before, world, &region)) {
        region = (AmbleBounds){{0, 0, 0}, {0, 0, 0}};
    }
    crowd->def.world = amble_world_retain(world);
    crowd->mesh_radius = amble_world_def(world)->bake.agent_radius;
    crowd->grids_stale = true;
    for (int i = 0; i < crowd->order.count; i++) {
        find_foot(crowd, (int)crowd->order.items[i].index);
    }
    for (int i = 0; i < crowd->order.count; i++) {
        review_trip(crowd, (int)crowd->order.items[i].index, region);
    }
    amble_tell_directors_of_world(crowd, region);
    amble_world_release(before);
}
