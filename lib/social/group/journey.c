/* Plans a root's walk: one path for all, from where the members are. */
#include "social/group/state.h"

#define WALL_MARGIN 0.12f
#define SIDE_ROOM 1.5f    /* metres beyond its own width that a group may step aside */
#define SHORT_WALK 3.0f   /* for less than this it only gathers */
#define TALKING_ROOM 1.0f /* between its front and an agent or obstacle that it walks up to */
#define RALLY_BEYOND 2.0f
#define SAME_WAY 0.98f /* a cosine */
#define MOST_DETOUR 100.0f
#define MOST_BEHIND 20.0f
#define GOAL_SLACK 1.0f
#define GOAL_SLACK_SHARE 0.2f /* of the distance to it */

void amble_group_unsettle(AmbleGroup *group) {
    Journey *journey = &root_of(group)->journey;
    if (journey->phase == PHASE_MARCHING) {
        journey->yaw = amble_yaw_of(track_section(&journey->track, journey->along).forward);
    }
    journey->phase = PHASE_PLANNING;
    journey->ranks.count = 0;
}

/* False if the agent or obstacle is gone. */
static bool locate_goal(const AmbleGoal *goal, const AmbleCrowd *crowd, AmbleVec3 from, AmbleVec3 *position) {
    *position = goal->position;
    if (goal->kind == AMBLE_GOAL_AGENT) {
        AmbleAgentId agent;
        if (!amble_crowd_find_agent(crowd, goal->target, &agent)) {
            return false;
        }
        *position = amble_agent_pose(crowd, agent)->spot.position;
    } else if (goal->kind == AMBLE_GOAL_OBSTACLE) {
        const AmbleObstacle *obstacle = amble_world_find_obstacle(world_of(crowd), goal->target);
        if (!obstacle) {
            return false;
        }
        *position = amble_lift(amble_obstacle_nearest_edge(obstacle, amble_ground(from)),
                               amble_obstacle_bounds(obstacle).min.y);
    }
    return true;
}

bool amble_group_goal_moved(const AmbleGroup *root, const AmbleCrowd *crowd) {
    const Journey *journey = &root->journey;
    if (root->def.goal.kind != AMBLE_GOAL_AGENT) {
        return false;
    }
    AmbleVec3 here = amble_group_census(crowd, root).position;
    AmbleVec3 there;
    return !locate_goal(&root->def.goal, crowd, here, &there) ||
           amble_distance3(there, journey->destination) >
               amble_max(GOAL_SLACK, GOAL_SLACK_SHARE * amble_distance3(here, there));
}

/* The barycentre may lie in a wall, so it is walked to from the agent nearest to it. */
static bool find_start(const Journey *journey, const AmbleCrowd *crowd, AmbleSpot *start) {
    AmbleVec3 center = {0, 0, 0};
    int counted = 0;
    for (int i = 0; i < journey->ranks.count; i++) {
        const Member *member = journey->ranks.items[i];
        if (!member->excused || (counted == 0 && i == journey->ranks.count - 1)) {
            center =
                amble_lerp3(center, amble_agent_pose(crowd, member->agent)->spot.position, 1.0f / ++counted);
        }
    }
    AmbleVec3 nearest = center;
    float least = INFINITY;
    for (int i = 0; i < journey->ranks.count; i++) {
        AmbleVec3 position = amble_agent_pose(crowd, journey->ranks.items[i]->agent)->spot.position;
        if (amble_distance3(position, center) < least) {
            least = amble_distance3(position, center);
            nearest = position;
        }
    }
    if (!amble_surface_nearest(world_of(crowd), nearest, INFINITY, start)) {
        return false;
    }
    AmbleWalkEnd end;
    amble_surface_walk(world_of(crowd), *start, amble_ground(center), &end);
    *start = end.spot;
    return true;
}

/* The point so far along the waypoints, stopping short at a link or at their end. */
static Halt halt_along(const AmbleWorld *world, const AmbleWaypoint *points, int count, float distance,
                       float yaw) {
    Halt halt = {.position = points[0].spot.position, .yaw = yaw, .has_yaw = true};
    for (int i = 0; i + 1 < count && points[i].link < 0; i++) {
        AmbleVec2 from = amble_ground(points[i].spot.position);
        AmbleVec2 leg = amble_sub2(amble_ground(points[i + 1].spot.position), from);
        float length = amble_length2(leg);
        halt.yaw = length > WALL_MARGIN ? amble_yaw_of(leg) : halt.yaw;
        halt.position = points[i + 1].spot.position;
        if (length > distance) {
            AmbleWalkEnd end;
            amble_surface_walk(world, points[i].spot, amble_along2(from, leg, distance / length), &end);
            halt.position = end.spot.position;
            break;
        }
        distance -= length;
    }
    return halt;
}

static float ground_length(const AmbleWaypoint *points, int count) {
    float length = 0;
    for (int i = 0; i + 1 < count; i++) {
        length += amble_ground_distance(points[i].spot.position, points[i + 1].spot.position);
    }
    return length;
}

static Halt final_halt(const AmbleGroup *root, const AmbleWorld *world, const AmblePath *path) {
    const Journey *journey = &root->journey;
    const AmbleGoal *goal = &root->def.goal;
    bool stands_off = goal->kind != AMBLE_GOAL_POSITION;
    float distance = ground_length(path->points, path->count) - root->bulk.front - TALKING_ROOM;
    Halt halt = halt_along(world, path->points, path->count, stands_off ? amble_max(distance, 0) : INFINITY,
                           journey->yaw);
    if (goal->has_yaw) {
        halt.yaw = goal->yaw;
    } else if (stands_off) {
        halt.yaw = amble_yaw_of(amble_sub2(amble_ground(journey->destination), amble_ground(halt.position)));
    }
    halt.final = true;
    return halt;
}

/* As far as any behaviour beneath it may draw it aside. */
static float farthest_pull(const AmbleGroup *group) {
    float farthest = 0;
    for (int i = 0; i < group->def.behavior_count; i++) {
        farthest = amble_max(farthest, amble_min(group->roster.behaviors[i].radius, MOST_BEHIND));
    }
    for (int i = 0; group->has_children && i < group->roster.count; i++) {
        const AmbleGroup *child = group->roster.members[i].child;
        farthest = amble_max(farthest, child ? farthest_pull(child) : 0);
    }
    return farthest;
}

static TrackGauge gauge_of(const AmbleGroup *root, const AmbleWorld *world) {
    const Journey *journey = &root->journey;
    float width =
        2 * amble_min(amble_max(-journey->extent.left, journey->extent.right), AMBLE_MAX_SLOT_OFFSET);
    float margin = amble_max(journey->radius - amble_world_def(world)->bake.agent_radius, 0) + WALL_MARGIN;
    float single_file = amble_min(journey->ranks.count * (journey->radius + ELBOW_ROOM / 2), MOST_BEHIND);
    return (TrackGauge){
        .width = width,
        .margin = margin,
        .reach = width + margin + SIDE_ROOM + farthest_pull(root),
        .behind = amble_clamp(extent_depth(journey->extent), single_file, AMBLE_MAX_SLOT_OFFSET),
    };
}

/* Marches up to the first link, or the end, and gathers beyond it. */
static bool set_off(AmbleGroup *root, const AmbleCrowd *crowd, const AmblePath *path,
                    AmbleVec2 arranged_for) {
    Journey *journey = &root->journey;
    const AmbleWorld *world = world_of(crowd);
    int walked = 1;
    while (walked < path->count && path->points[walked - 1].link < 0) {
        walked++;
    }
    journey->halt = walked == path->count ? final_halt(root, world, path)
                                          : halt_along(world, path->points + walked, path->count - walked,
                                                       RALLY_BEYOND - root->bulk.rear, journey->yaw);
    journey->stalled = 0;
    if (ground_length(path->points, walked) < SHORT_WALK + amble_max(root->bulk.front, 0)) {
        amble_gather_begin(root, crowd, journey->halt);
        return true;
    }
    if (!amble_track_lay(&journey->track, world, path->points, walked, gauge_of(root, world))) {
        return false;
    }
    AmbleVec2 forward = track_station(&journey->track, 0)->forward;
    if (amble_dot2(forward, arranged_for) < SAME_WAY && !amble_group_arrange(root, crowd, forward)) {
        return false;
    }
    journey->yaw = amble_yaw_of(forward);
    journey->speed = amble_clamp(amble_dot2(amble_ground(amble_group_census(crowd, root).velocity), forward),
                                 0, journey->pace);
    return amble_march_begin(root, crowd);
}

static bool plan_walk(AmbleGroup *root, const AmbleCrowd *crowd, AmblePathfinder *finder, AmbleSpot start) {
    Journey *journey = &root->journey;
    AmblePathRequest request = {.from = start, .to = start};
    amble_surface_nearest(world_of(crowd), journey->destination, INFINITY, &request.to);
    AmbleVec2 way = amble_sub2(amble_ground(request.to.position), amble_ground(start.position));
    AmbleVec2 forward = amble_length2(way) > WALL_MARGIN ? amble_unit2(way) : amble_heading(journey->yaw);
    if (!amble_group_arrange(root, crowd, forward)) {
        return false;
    }
    request.radius = journey->radius;
    request.width = extent_width(root->bulk);
    request.narrowing_cost =
        root->def.options.detour * amble_min((float)journey->ranks.count, MOST_DETOUR / 2);
    AmblePath path;
    if (!amble_find_path(finder, world_of(crowd), &request, &path)) {
        return false;
    }
    journey->reaches_goal =
        path.complete && amble_distance3(request.to.position, journey->destination) <= AMBLE_SNAP_DISTANCE;
    return set_off(root, crowd, &path, forward);
}

/* A formation forms up where it is. Friends and flocks just stop. */
static bool plan_stay(AmbleGroup *root, const AmbleCrowd *crowd, AmbleSpot start) {
    Journey *journey = &root->journey;
    if (root->def.kind != AMBLE_GROUP_SOCIAL && !is_free_flock(&root->def)) {
        amble_gather_begin(root, crowd, (Halt){start.position, journey->yaw, .has_yaw = true, .final = true});
        return true;
    }
    if (!amble_group_arrange(root, crowd, amble_heading(journey->yaw))) {
        return false;
    }
    amble_rest_in_place(root, crowd);
    return true;
}

void amble_group_plan(AmbleGroup *root, const AmbleCrowd *crowd, AmblePathfinder *finder) {
    Journey *journey = &root->journey;
    AmbleSpot start;
    bool planned = amble_group_rank(root) && find_start(journey, crowd, &start);
    if (planned && !locate_goal(&root->def.goal, crowd, start.position, &journey->destination)) {
        root->def.goal = (AmbleGoal){.kind = AMBLE_GOAL_NONE};
        journey->goal_lost = true;
    }
    if (planned) {
        bool has_goal = root->def.goal.kind != AMBLE_GOAL_NONE;
        planned = has_goal ? plan_walk(root, crowd, finder, start) : plan_stay(root, crowd, start);
    }
    if (!planned) {
        amble_group_unsettle(root);
    }
}
