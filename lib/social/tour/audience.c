/* Each step's orders to the followers of a tour. */
#include "social/tour/tour_state.h"

#include "amble/sight.h"

#define GUIDE_LEAD 0.5f      /* metres that the guide must be ahead before a follower sets off */
#define HOLD_UP_SECONDS 2.0f /* of the guide's, after which nobody waits for it to pass */
#define STUCK_SECONDS 10.0f  /* without headway, after which the guide begins without the stragglers */
#define HEADWAY_SPEED 0.2f
#define FACING_ERROR 0.15f
#define TRAIL_SLACK 0.5f /* metres that the guide gains before a halted follower moves again */
#define TRAIL_URGE 1.0f  /* speed for each metre too far behind */
#define LEAST_TRAIL_SPEED 0.4f
#define CATCH_UP 1.2f /* of its pace */

static float capped_speed(const AmbleCrowd *crowd, const Member *member, float speed) {
    return amble_min(speed, amble_agent_max_speed(crowd, member->agent));
}

static float way_to_station(const AmbleTour *tour, AmbleCrowd *crowd, AmbleAgentId agent) {
    const AmbleWorld *world = amble_crowd_def(crowd)->world;
    AmblePathRequest request = {0};
    AmblePath path;
    bool found = amble_tour_find_spot(crowd, agent, AMBLE_SNAP_DISTANCE, &request.from) &&
                 amble_surface_nearest(world, tour->now.station.position, AMBLE_SNAP_DISTANCE, &request.to) &&
                 amble_find_path(amble_crowd_pathfinder(crowd), world, &request, &path);
    return found ? path.length : INFINITY;
}

/* Whoever stands between the guide and the stop lets the guide pass first, so that its way stays open. */
static bool may_set_off(const AmbleTour *tour, AmbleCrowd *crowd, Member *member) {
    if (tour->now.state == AMBLE_TOUR_PRESENTING) {
        return true;
    }
    if (tour->now.seconds < member->placement.delay) {
        return false;
    }
    if (tour->now.is_live || tour->now.guide_held_up > HOLD_UP_SECONDS ||
        amble_agent_pose(crowd, tour->guide)->state == AMBLE_ARRIVED) {
        return true;
    }
    if (!member->knows_way) {
        member->way = way_to_station(tour, crowd, member->agent);
        member->knows_way = true;
    }
    return tour->now.station.way + GUIDE_LEAD < member->way;
}

static void order_stand(AmbleCrowd *crowd, Member *member, AmbleAgentState state, AmbleVec3 toward) {
    AmbleVec3 position = amble_agent_pose(crowd, member->agent)->spot.position;
    float yaw = amble_yaw_of(amble_ground(amble_sub3(toward, position)));
    amble_order_stand(crowd, member->agent, state, &yaw);
    member->order = ORDER_STAND;
}

static bool sees_guide(const AmbleTour *tour, const AmbleCrowd *crowd, AmbleVec3 position, AmbleVec3 guide) {
    AmbleVec3 up = {0, tour->options.eye_height, 0};
    return amble_sight_clear(amble_crowd_def(crowd)->world, amble_add3(position, up), amble_add3(guide, up),
                             NULL);
}

/* Walks after the guide, the faster the farther behind, and halts at its distance. */
static void trail(const AmbleTour *tour, AmbleCrowd *crowd, Member *member) {
    const AmblePose *guide = amble_agent_pose(crowd, tour->guide);
    AmbleVec3 position = amble_agent_pose(crowd, member->agent)->spot.position;
    AmbleVec3 target = tour->now.is_trailing ? guide->spot.position : tour->now.station.position;
    float excess = amble_distance3(position, target) - member->keep_away;
    if (tour->now.is_trailing && member->placement.placed && !sees_guide(tour, crowd, position, target)) {
        excess = amble_max(excess, 2 * TRAIL_SLACK);
    }
    if (excess < (member->order == ORDER_TRAIL ? 0 : TRAIL_SLACK)) {
        order_stand(crowd, member, tour->now.is_trailing ? AMBLE_WAITING : AMBLE_ARRIVED, target);
        return;
    }
    float pace = member->placement.speed;
    if (tour->now.is_trailing) {
        pace = CATCH_UP * amble_max(pace, amble_length3(guide->velocity));
    }
    float speed = amble_min(amble_max(TRAIL_URGE * excess, LEAST_TRAIL_SPEED), pace);
    AmbleGoal goal = {.kind = AMBLE_GOAL_POSITION, .position = target};
    amble_order_go(crowd, member->agent, &goal, capped_speed(crowd, member, speed));
    member->order = ORDER_TRAIL;
}

static void send_to_spot(AmbleCrowd *crowd, Member *member) {
    const AmblePlacement *placement = &member->placement;
    AmbleGoal goal = {
        .kind = AMBLE_GOAL_POSITION, .position = placement->position, .has_yaw = true, .yaw = placement->yaw};
    amble_order_go(crowd, member->agent, &goal, capped_speed(crowd, member, placement->speed));
    member->order = ORDER_SPOT;
}

void amble_tour_order_audience(AmbleTour *tour, AmbleCrowd *crowd) {
    for (int i = 0; i < tour->member_count; i++) {
        Member *member = &tour->members[i];
        if (amble_agent_pose(crowd, member->agent)->control == AMBLE_EXTERNAL) {
            member->order = NO_ORDER;
            member->knows_way = false;
            continue;
        }
        member->has_set_off = member->has_set_off || may_set_off(tour, crowd, member);
        if (!member->has_set_off) {
            order_stand(crowd, member, AMBLE_WAITING, amble_agent_pose(crowd, tour->guide)->spot.position);
        } else if (tour->now.is_trailing || !member->placement.placed) {
            trail(tour, crowd, member);
        } else if (member->order != ORDER_SPOT) {
            send_to_spot(crowd, member);
        }
    }
}

static bool is_in_place(const Member *member, const AmblePose *pose) {
    if (member->order != ORDER_SPOT) {
        return false;
    }
    return pose->state == AMBLE_UNREACHABLE ||
           (pose->state == AMBLE_ARRIVED && amble_length3(pose->velocity) < HEADWAY_SPEED &&
            fabsf(amble_wrap_angle(pose->yaw - member->placement.yaw)) < FACING_ERROR);
}

bool amble_tour_audience_is_ready(AmbleTour *tour, const AmbleCrowd *crowd, float dt) {
    bool all_in_place = true, has_headway = false;
    for (int i = 0; i < tour->member_count; i++) {
        const Member *member = &tour->members[i];
        const AmblePose *pose = amble_agent_pose(crowd, member->agent);
        if (member->placement.placed && pose->control != AMBLE_EXTERNAL && !is_in_place(member, pose)) {
            all_in_place = false;
            has_headway |= !member->has_set_off || amble_length3(pose->velocity) > HEADWAY_SPEED;
        }
    }
    tour->now.audience_stuck = has_headway ? 0 : tour->now.audience_stuck + dt;
    return all_in_place || tour->now.audience_stuck > STUCK_SECONDS;
}
