/* Turns a goal into a trip to a spot on the mesh. */
#include <string.h>

#include "crowd/agents/agents.h"
#include "crowd/route/route.h"

/* Metres of air that it leaves before an obstacle or another agent. */
static const float OBSTACLE_GAP = 0.25f;
static const float LEADER_GAP = 0.45f;
/* An obstacle counts as reached from within this distance of the place beside it. */
static const float OBSTACLE_TOLERANCE = 0.8f;
/* How far below an obstacle the floor may be: a painting hangs on a wall. */
static const float OBSTACLE_DROP = 3.0f;
/* A follower at rest sets off again when its leader has gone this much farther. */
static const float FOLLOWER_SLACK = 0.6f;
static const float SAME_PLACE = 0.02f;

enum {
    OBSTACLE_SIDES = 12
};

typedef struct Destination {
    AmbleSpot spot;
    bool near_enough;
} Destination;

static Destination snap(const AmbleCrowd *crowd, const Walker *walker, AmbleVec3 position) {
    Destination found = {.spot = walker->foot};
    found.near_enough = amble_surface_nearest(crowd->def.world, position, AMBLE_SNAP_DISTANCE, &found.spot);
    if (!found.near_enough && !amble_surface_nearest(crowd->def.world, position, INFINITY, &found.spot)) {
        found.spot = walker->foot;
    }
    return found;
}

/* The spot beside the obstacle for someone who comes from `viewpoint`, if the walker can get there. */
static bool spot_beside(const AmbleCrowd *crowd, int slot, const AmbleObstacle *obstacle, AmbleVec2 viewpoint,
                        AmbleSpot *spot) {
    const Walker *walker = &crowd->walkers[slot];
    AmbleBounds bounds = amble_obstacle_bounds(obstacle);
    AmbleVec2 edge = amble_obstacle_nearest_edge(obstacle, viewpoint);
    AmbleVec2 outward = amble_unit2(amble_sub2(viewpoint, edge));
    AmbleVec2 beside = amble_along2(edge, outward, crowd->poses[slot].radius + OBSTACLE_GAP);
    const AmbleWorld *world = crowd->def.world;
    /* One that rises through the walker's storey is met there. */
    AmbleVec3 level = amble_lift(beside, walker->foot.position.y);
    if (level.y > bounds.min.y && level.y < bounds.max.y &&
        amble_surface_nearest(world, level, OBSTACLE_TOLERANCE, spot) &&
        amble_surface_connected(world, walker->foot, *spot)) {
        return true;
    }
    /* Otherwise it belongs to the first floor under it. A table top that it stands on is looked past, but not
     * a whole storey. */
    float lowest = bounds.min.y - OBSTACLE_DROP;
    for (int step = 0; bounds.min.y - (float)step * OBSTACLE_TOLERANCE > lowest; step++) {
        AmbleVec3 below = amble_lift(beside, bounds.min.y - (float)step * OBSTACLE_TOLERANCE);
        if (!amble_surface_nearest(world, below, OBSTACLE_TOLERANCE, spot) || spot->position.y < lowest) {
            continue;
        }
        if (amble_surface_connected(world, walker->foot, *spot)) {
            return true;
        }
        lowest = amble_max(lowest, spot->position.y - amble_world_def(world)->bake.agent_height);
    }
    return false;
}

static Destination beside_obstacle(const AmbleCrowd *crowd, int slot, const AmbleObstacle *obstacle) {
    const Walker *walker = &crowd->walkers[slot];
    AmbleVec2 here = amble_ground(walker->foot.position);
    AmbleBounds bounds = amble_obstacle_bounds(obstacle);
    AmbleVec2 middle = amble_ground(amble_lerp3(bounds.min, bounds.max, 0.5f));
    float outside = amble_ground_distance(bounds.min, bounds.max);
    Destination best = snap(crowd, walker, amble_lift(middle, bounds.min.y));
    best.near_enough = false;
    float least = INFINITY;
    for (int side = -1; walker->foot.polygon && side < OBSTACLE_SIDES; side++) {
        AmbleVec2 around = amble_heading(2 * AMBLE_PI * (float)side / OBSTACLE_SIDES);
        AmbleVec2 viewpoint = side < 0 ? here : amble_along2(middle, around, outside);
        AmbleSpot spot;
        if (!spot_beside(crowd, slot, obstacle, viewpoint, &spot)) {
            continue;
        }
        /* A spot that the mesh has pushed away from the obstacle may lie behind a wall. */
        AmbleVec2 at = amble_ground(spot.position);
        float gap = amble_distance2(at, amble_obstacle_nearest_edge(obstacle, at));
        float excess = amble_max(gap - crowd->poses[slot].radius - 1.2f * OBSTACLE_GAP, 0);
        float cost =
            amble_distance3(spot.position, walker->foot.position) + excess * outside * OBSTACLE_SIDES;
        if (cost < least) {
            least = cost;
            best = (Destination){spot, true};
        }
    }
    return best;
}

/* An agent on a link finishes crossing first, and then takes up whatever it was last told. */
static void set_mode(AmbleCrowd *crowd, int slot, Mode mode) {
    Walker *walker = &crowd->walkers[slot];
    if (walker->mode != MODE_CROSS) {
        walker->mode = (uint8_t)mode;
    }
    amble_wake(crowd, slot);
    amble_update_tending(crowd, slot);
    crowd->shown[slot].flags = amble_body_flags(walker, &crowd->poses[slot]);
}

static void set_off(AmbleCrowd *crowd, int slot) {
    Walker *walker = &crowd->walkers[slot];
    amble_clear_route(walker);
    walker->progress = (Progress){.best_left = INFINITY};
    set_mode(crowd, slot, MODE_TRAVEL);
    amble_queue_route(crowd, slot, NEED_ROUTE);
    if (!walker->trip.returning) {
        amble_show_state(crowd, slot, AMBLE_MOVING);
    }
}

static void head_for(AmbleCrowd *crowd, int slot, Destination destination) {
    Walker *walker = &crowd->walkers[slot];
    Trip *trip = &walker->trip;
    float moved = amble_distance3(trip->destination.position, destination.spot.position);
    bool under_way = walker->mode == MODE_TRAVEL && !trip->returning;
    AmbleSpot before = trip->destination;
    trip->destination = destination.spot;
    trip->near_enough = destination.near_enough;
    trip->returning = false;
    bool keeps_route = under_way && before.polygon && moved <= AMBLE_SNAP_DISTANCE;
    if (!keeps_route) {
        set_off(crowd, slot);
    } else if (moved > 0 && !amble_move_route_end(crowd, walker, before)) {
        amble_queue_route(crowd, slot, NEED_ROUTE);
    }
}

static Destination find_destination(AmbleCrowd *crowd, int slot) {
    const AgentRecord *record = &crowd->records[slot];
    Walker *walker = &crowd->walkers[slot];
    if (record->goal.kind == AMBLE_GOAL_POSITION) {
        return snap(crowd, walker, record->goal.position);
    }
    if (record->goal.kind == AMBLE_GOAL_AGENT) {
        const AmblePose *leader = &crowd->poses[record->leader.index];
        walker->post.focus = amble_ground(leader->spot.position);
        walker->trip.stop_distance = leader->radius + crowd->poses[slot].radius + LEADER_GAP;
        walker->trip.lead_speed = amble_length3(leader->velocity);
        return leader->spot.polygon ? (Destination){leader->spot, true}
                                    : snap(crowd, walker, leader->spot.position);
    }
    const AmbleObstacle *obstacle = amble_world_find_obstacle(crowd->def.world, record->goal.target);
    Destination beside = beside_obstacle(crowd, slot, obstacle);
    walker->post.focus = amble_obstacle_nearest_edge(obstacle, amble_ground(beside.spot.position));
    return beside;
}

static bool target_exists(const AmbleCrowd *crowd, const AmbleGoal *goal, AmbleAgentId *leader) {
    *leader = (AmbleAgentId){0};
    if (goal->kind == AMBLE_GOAL_AGENT) {
        return amble_crowd_find_agent(crowd, goal->target, leader);
    }
    return goal->kind != AMBLE_GOAL_OBSTACLE || amble_world_find_obstacle(crowd->def.world, goal->target);
}

static bool same_target(const AmbleGoal *a, const AmbleGoal *b) {
    if (a->kind != b->kind) {
        return false;
    }
    return a->kind == AMBLE_GOAL_POSITION ? amble_distance3(a->position, b->position) < SAME_PLACE
                                          : strcmp(a->target, b->target) == 0;
}

static void set_final_facing(AmbleCrowd *crowd, int slot, const AmbleGoal *goal) {
    Post *post = &crowd->walkers[slot].post;
    if (goal->has_yaw && (!post->has_yaw || post->yaw != goal->yaw)) {
        amble_wake(crowd, slot);
    }
    post->has_yaw = goal->has_yaw;
    post->yaw = goal->yaw;
    post->has_focus = goal->kind != AMBLE_GOAL_POSITION;
}

void amble_pursue(AmbleCrowd *crowd, int slot, const AmbleGoal *goal, float speed, bool reported) {
    AgentRecord *record = &crowd->records[slot];
    Walker *walker = &crowd->walkers[slot];
    if (goal->kind == AMBLE_GOAL_NONE || crowd->poses[slot].control == AMBLE_EXTERNAL) {
        amble_halt(crowd, slot, AMBLE_IDLE);
        return;
    }
    walker->trip.speed = speed;
    set_final_facing(crowd, slot, goal);
    if (same_target(goal, &record->goal) && reported == walker->trip.reported) {
        record->goal.has_yaw = goal->has_yaw;
        record->goal.yaw = goal->yaw;
        return;
    }
    record->goal = *goal;
    walker->trip.reported = reported;
    if (!target_exists(crowd, goal, &record->leader)) {
        amble_halt(crowd, slot, AMBLE_UNREACHABLE);
        return;
    }
    walker->trip.steered = false;
    walker->trip.follows = goal->kind == AMBLE_GOAL_AGENT;
    walker->trip.stop_distance = walker->trip.lead_speed = 0;
    amble_update_tending(crowd, slot);
    head_for(crowd, slot, find_destination(crowd, slot));
}

void amble_halt(AmbleCrowd *crowd, int slot, AmbleAgentState state) {
    Walker *walker = &crowd->walkers[slot];
    AgentRecord *record = &crowd->records[slot];
    bool keeps_post = walker->mode == MODE_STAND || walker->trip.returning;
    record->goal.kind = AMBLE_GOAL_NONE;
    record->leader = (AmbleAgentId){0};
    walker->trip = (Trip){0};
    walker->post = (Post){.spot = keeps_post ? walker->post.spot : (AmbleSpot){.polygon = 0}};
    amble_clear_route(walker);
    set_mode(crowd, slot, MODE_STAND);
    amble_show_state(crowd, slot, state);
}

void amble_return_to_post(AmbleCrowd *crowd, int slot) {
    Walker *walker = &crowd->walkers[slot];
    walker->trip.destination = walker->post.spot;
    walker->trip.returning = true;
    walker->post.returns++;
    set_off(crowd, slot);
}

void amble_keep_up_with_leader(AmbleCrowd *crowd, int slot) {
    Walker *walker = &crowd->walkers[slot];
    AmbleVec2 focus = walker->post.focus;
    Destination leader = find_destination(crowd, slot);
    if (walker->mode == MODE_TRAVEL) {
        head_for(crowd, slot, leader);
        return;
    }
    float gone = amble_distance3(leader.spot.position, walker->trip.destination.position);
    float away = amble_distance3(leader.spot.position, walker->foot.position);
    if (gone > FOLLOWER_SLACK && away > walker->trip.stop_distance + FOLLOWER_SLACK) {
        head_for(crowd, slot, leader);
    } else if (amble_distance2(focus, walker->post.focus) > 0) {
        amble_wake(crowd, slot);
    }
}

void amble_lose_goal(AmbleCrowd *crowd, int slot) {
    AgentRecord *record = &crowd->records[slot];
    bool own = crowd->walkers[slot].trip.reported;
    if (own) {
        amble_emit_about(crowd, &amble_event_goal_lost, slot, record->goal.target);
        record->def.goal = (AmbleGoal){.kind = AMBLE_GOAL_NONE};
    }
    amble_halt(crowd, slot, own ? AMBLE_IDLE : AMBLE_UNREACHABLE);
}

void amble_renew_goal(AmbleCrowd *crowd, int slot) {
    AgentRecord *record = &crowd->records[slot];
    Walker *walker = &crowd->walkers[slot];
    bool external = crowd->poses[slot].control == AMBLE_EXTERNAL;
    if (record->goal.kind == AMBLE_GOAL_NONE || external) {
        if (external || walker->mode != MODE_STEER) {
            amble_pursue(crowd, slot, &record->def.goal, 0, true);
        }
        return;
    }
    if (!target_exists(crowd, &record->goal, &record->leader)) {
        amble_lose_goal(crowd, slot);
        return;
    }
    Destination destination = find_destination(crowd, slot);
    walker->trip.destination = destination.spot;
    walker->trip.near_enough = destination.near_enough;
    walker->trip.returning = false;
    set_off(crowd, slot);
}
