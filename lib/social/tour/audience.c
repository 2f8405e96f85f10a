/* Each step's orders to the followers of a tour. */
#include "social/tour/tour_state.h"

#include "amble/sight.h"

#define GUIDE_LEAD 0.5f      /* metres that the guide must be ahead before a follower sets off */
#define HOLD_UP_SECONDS 2.0f /* of the guide's, after which nobody waits for it to pass */
#define STUCK_SECONDS 10.0f  /* without headway, after which the guide begins without the stragglers */
#define HEADWAY_SPEED 0.2f
#define SPOT_ERROR 0.2f
#define ADVISED_SPOT_ERROR 0.5f     /* a host that can only turn and walk cannot hit a point */
#define FIRST_RETRY_SECONDS 0.8f    /* each further try waits this much longer, */
#define LONGEST_RETRY_SECONDS 12.0f /* up to this */
#define FACING_ERROR 0.15f
#define TRAIL_SLACK 0.5f /* metres that the guide gains before a halted follower moves again */
#define TRAIL_URGE 1.0f  /* speed for each metre too far behind */
#define LEAST_TRAIL_SPEED 0.4f
#define CATCH_UP 1.2f /* of its pace */

enum {
    HOPEFUL_TRIES = 3 /* at a spot that is taken; further ones do not hold the tour up */
};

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
    /* Its delay counts from there, so that all fall in by engagement and do not reach a door as one. */
    float lag = member->placement.speed * (member->placement.delay - tour->options.min_delay);
    return tour->now.station.way + GUIDE_LEAD + lag < member->way;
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

bool amble_tour_is_on_spot(const AmblePose *pose, AmbleVec3 spot) {
    float error = pose->control == AMBLE_ADVISED ? ADVISED_SPOT_ERROR : SPOT_ERROR;
    return amble_ground_distance(pose->spot.position, spot) < error;
}

bool amble_tour_try_again(AmbleCrowd *crowd, AmbleAgentId agent, AmbleVec3 spot, Retry *retry, float dt) {
    const AmblePose *pose = amble_agent_pose(crowd, agent);
    if (amble_tour_is_on_spot(pose, spot)) {
        *retry = (Retry){0};
        return false;
    }
    bool has_settled = pose->state == AMBLE_ARRIVED && amble_length3(pose->velocity) < HEADWAY_SPEED;
    retry->seconds = has_settled ? retry->seconds + dt : 0;
    if (retry->seconds < amble_min(FIRST_RETRY_SECONDS * (retry->count + 1), LONGEST_RETRY_SECONDS)) {
        return false;
    }
    *retry = (Retry){.count = retry->count + 1};
    amble_order_stand(crowd, agent, AMBLE_WAITING, NULL);
    return true;
}

void amble_tour_order_audience(AmbleTour *tour, AmbleCrowd *crowd, float dt) {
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
        } else if (member->order != ORDER_SPOT ||
                   amble_tour_try_again(crowd, member->agent, member->placement.position, &member->retry,
                                        dt)) {
            send_to_spot(crowd, member);
        }
    }
}

static bool is_in_place(const Member *member, const AmblePose *pose) {
    if (member->order != ORDER_SPOT) {
        return false;
    }
    return pose->state == AMBLE_UNREACHABLE ||
           (pose->state == AMBLE_ARRIVED && amble_tour_is_on_spot(pose, member->placement.position) &&
            amble_length3(pose->velocity) < HEADWAY_SPEED &&
            fabsf(amble_wrap_angle(pose->yaw - member->placement.yaw)) < FACING_ERROR);
}

bool amble_tour_audience_is_ready(AmbleTour *tour, const AmbleCrowd *crowd, float dt) {
    bool all_in_place = true, has_headway = false;
    for (int i = 0; i < tour->member_count; i++) {
        const Member *member = &tour->members[i];
        const AmblePose *pose = amble_agent_pose(crowd, member->agent);
        if (member->placement.placed && pose->control != AMBLE_EXTERNAL && !is_in_place(member, pose)) {
            all_in_place = false;
            bool is_walking =
                amble_length3(pose->velocity) > HEADWAY_SPEED && member->retry.count <= HOPEFUL_TRIES;
            has_headway |= !member->has_set_off || is_walking;
        }
    }
    tour->now.audience_stuck = has_headway ? 0 : tour->now.audience_stuck + dt;
    return all_in_place || tour->now.audience_stuck > STUCK_SECONDS;
}
