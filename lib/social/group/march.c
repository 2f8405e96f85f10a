/* The group entity on its way: its pipeline, and a speed that every member can follow. */
#include "social/group/state.h"

#define EASY_LAG 0.5f    /* metres that an agent may lag before the group slows, */
#define HALTING_LAG 2.5f /* and at which it stands and waits */
#define REFORMING_LAG 4.0f
#define LEAST_REFORMING_PACE 0.15f
#define RETURN_RATE 0.3f /* of a drift: metres back for each metre off and metre walked */
#define MOST_RETURN 0.6f
#define LEAST_SIGHT 4.0f /* metres of track ahead of the first slot */
#define ENDING 1.5f      /* metres before the track's end at which the group gathers */
#define RALLY_BEYOND 2.5f
#define MEASURE_EVERY 3 /* reviews */

static float sight_of(const Journey *journey) {
    return LEAST_SIGHT + (journey->track.gauge.width / 2 + fabsf(journey->dodge)) / FUNNEL_SLOPE;
}

/* Runs the group's behaviours. Sideways, and for an inner group forward too, they move it from its place.
 * Returns the share of its speed that they leave. */
static float run_pipeline(AmbleGroup *group, const Journey *journey, const AmbleCrowd *crowd, float dt) {
    Census census = amble_group_census(crowd, group);
    float along = journey->along;
    AmbleVec2 forward = amble_unit2(track_section(&journey->track, along).forward);
    AmbleEntity entity = {
        .world = world_of(crowd),
        .position = census.position,
        .velocity = amble_ground(census.velocity),
        .yaw = amble_yaw_of(forward),
        .speed = journey->pace,
        .distance_left = amble_max(journey->track.length - along, 0),
        .seed = group->seed,
        .time = amble_crowd_time(crowd),
        .dt = dt,
    };
    AmbleVec2 way = amble_limit2(amble_scale2(group->drift, -RETURN_RATE), MOST_RETURN);
    way.z += 1;
    AmbleIntent intent = {.velocity = amble_scale2(reframe(way, forward), journey->pace)};
    amble_run_behaviors(group->roster.behaviors, group->def.behavior_count, &entity, &intent);
    way = amble_scale2(offset_of(intent.velocity, forward), 1 / amble_max(journey->pace, 1e-6f));
    AmbleVec2 off_course = {way.x, group->parent ? way.z - 1 : 0};
    group->drift =
        amble_limit2(amble_along2(group->drift, off_course, journey->speed * dt), journey->track.gauge.reach);
    group->has_gaze = intent.has_gaze;
    group->gaze = intent.gaze;
    return amble_clamp(way.z, 0, 1 / MOST_RETURN);
}

static bool run_inner_pipelines(AmbleGroup *group, const Journey *journey, const AmbleCrowd *crowd,
                                float dt) {
    bool any = false;
    for (int i = 0; group->has_children && i < group->roster.count; i++) {
        AmbleGroup *child = group->roster.members[i].child;
        if (child && child->has_behaviors) {
            run_pipeline(child, journey, crowd, dt);
            any = true;
        }
        any |= child && run_inner_pipelines(child, journey, crowd, dt);
    }
    return any;
}

static float speed_for_followers(const Journey *journey) {
    float waiting = amble_clamp((HALTING_LAG - journey->lag) / (HALTING_LAG - EASY_LAG), 0, 1);
    float reforming =
        amble_clamp(1 - (journey->slot_lag - EASY_LAG) / REFORMING_LAG, LEAST_REFORMING_PACE, 1);
    return amble_min(journey->bend_speed, journey->pace * amble_min(waiting, reforming));
}

void amble_march_on(AmbleGroup *root, const AmbleCrowd *crowd, float dt) {
    Journey *journey = &root->journey;
    float wanted = speed_for_followers(journey);
    if (root->has_behaviors) {
        wanted = amble_min(wanted * run_pipeline(root, journey, crowd, dt), journey->top_speed);
    }
    if (run_inner_pipelines(root, journey, crowd, dt) || root->has_behaviors) {
        amble_group_flatten(root);
    }
    float change = journey->acceleration * dt;
    journey->speed = amble_clamp(wanted, journey->speed - change, journey->speed + change);

    Track *track = &journey->track;
    float front = amble_max(journey->spread.front, journey->along) + journey->speed * dt;
    if (track_last(track) < front + sight_of(journey)) {
        amble_track_forget_before(track, amble_min(journey->spread.rear, journey->along) - STATION_STEP);
        if (!amble_track_extend(track, world_of(crowd), front + sight_of(journey))) {
            journey->speed = 0;
        }
    }
    if (track->finished && front + ENDING >= track_last(track)) {
        amble_gather_begin(root, crowd, journey->halt);
        return;
    }
    amble_slots_advance(journey, dt);
    amble_follow_slots(root, crowd, dt);
    amble_steer_members(root, crowd, NULL);
}

/* On a bend the outermost slot has the longest way. */
static float speed_for_bends(const Journey *journey) {
    const Track *track = &journey->track;
    int last = (int)track_index(track, journey->spread.front + 2 * STATION_STEP);
    float sharpest = 0;
    for (int i = (int)track_index(track, journey->spread.rear); i < last; i++) {
        const Station *station = &track->stations.items[i];
        float turn = amble_cross2(station->forward, station[1].forward) / STATION_STEP;
        float outermost = turn > 0 ? -amble_max(journey->spread.left, station->low)
                                   : amble_min(journey->spread.right, station->high);
        sharpest = amble_max(sharpest, fabsf(turn) * outermost);
    }
    return journey->top_speed / (1 + sharpest);
}

/* Returns whether a flock has moved. */
static bool reshape(AmbleGroup *group, double time) {
    bool flocked = false;
    for (int i = 0; group->has_children && i < group->roster.count; i++) {
        AmbleGroup *child = group->roster.members[i].child;
        flocked |= child && reshape(child, time);
    }
    if (group->def.kind == AMBLE_GROUP_SOCIAL) {
        amble_pose_social(group, time);
    } else if (is_free_flock(&group->def) && !root_of(group)->journey.packed) {
        flocked |= amble_flock_on(group, time, REVIEW_INTERVAL);
    }
    return flocked;
}

static void adapt(AmbleGroup *root, const AmbleCrowd *crowd) {
    bool flocked = reshape(root, amble_crowd_time(crowd));
    amble_group_flatten(root);
    if (flocked) {
        amble_sort_ranks(&root->journey);
    }
    root->journey.bend_speed = speed_for_bends(&root->journey);
}

bool amble_march_begin(AmbleGroup *root, const AmbleCrowd *crowd) {
    Journey *journey = &root->journey;
    float single_file = journey->ranks.count * (journey->radius + ELBOW_ROOM / 2);
    journey->dodge = journey->lag = 0;
    if (!amble_track_extend(&journey->track, world_of(crowd),
                            extent_depth(journey->extent) + single_file + sight_of(journey))) {
        return false;
    }
    amble_slots_reset(journey);
    amble_group_trade(root, journey, crowd);
    journey->phase = PHASE_MARCHING;
    journey->state = AMBLE_MOVING;
    journey->bend_speed = speed_for_bends(journey);
    for (int i = 0; i < journey->ranks.count; i++) {
        give_order(journey, journey->ranks.items[i], ORDER_STEER);
    }
    amble_follow_slots(root, crowd, 0);
    amble_review_followers(root, crowd);
    return true;
}

/* The agents go through by the crowd's rules of way, and meet on the far side. */
static void rally_beyond(AmbleGroup *root, const AmbleCrowd *crowd, float exit) {
    Journey *journey = &root->journey;
    Track *track = &journey->track;
    float along = amble_max(exit, journey->spread.front) + RALLY_BEYOND - journey->extent.rear;
    float needed = along + amble_max(journey->extent.front, 0) + RALLY_BEYOND;
    if (!amble_track_extend(track, world_of(crowd), needed)) {
        return;
    }
    const Station *station = track_station(track, along);
    Halt rally = {.position = station->spot.position, .yaw = amble_yaw_of(station->forward), .has_yaw = true};
    amble_gather_begin(root, crowd, track_last(track) < needed ? journey->halt : rally);
}

void amble_march_review(AmbleGroup *root, const AmbleCrowd *crowd) {
    Journey *journey = &root->journey;
    if (journey->reviews % MEASURE_EVERY == 0 && amble_group_measure(root, crowd)) {
        amble_group_unsettle(root);
        return;
    }
    float exit;
    if (amble_find_contested_narrows(journey, crowd, &exit) || !amble_review_traffic(root, crowd, &exit)) {
        rally_beyond(root, crowd, exit);
        return;
    }
    adapt(root, crowd);
    amble_review_followers(root, crowd);
}
