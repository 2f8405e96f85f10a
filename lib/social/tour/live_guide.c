/* Reads from the moves of a guide that the host controls when it sets off and where it stops. */
#include "social/tour/tour_state.h"

#define SWAY 0.15f          /* metres that the guide may shift and still be standing */
#define GLANCE 0.4f         /* and radians that it may turn and still face one way */
#define HALT_SECONDS 1.2f   /* of standing, before the audience gathers */
#define TURNED_AWAY 1.6f    /* radians from the audience, */
#define TURNED_SECONDS 5.0f /* for longer than pointing at something takes, and the audience comes round */
#define STOP_REACH 3.0f     /* metres within which the guide is at one of the tour's stops */

static void note_stillness(GuideWatch *watch, const AmblePose *guide, float dt) {
    watch->seconds_standing += dt;
    watch->seconds_facing += dt;
    if (amble_distance3(guide->spot.position, watch->position) > SWAY) {
        watch->position = guide->spot.position;
        watch->seconds_standing = 0;
    }
    if (fabsf(amble_wrap_angle(guide->yaw - watch->yaw)) > GLANCE) {
        watch->yaw = guide->yaw;
        watch->seconds_facing = 0;
    }
}

/* Only a walk can skip stops, or a tour that ends where it begins would be over at once. */
static void note_stop(AmbleTour *tour, bool has_walked) {
    for (int i = tour->now.stop; i < tour->stop_count && (has_walked || i == tour->now.stop); i++) {
        if (amble_distance3(tour->stops[i].position, tour->now.station.position) < STOP_REACH) {
            tour->now.stop = i;
            tour->now.is_at_stop = true;
            return;
        }
    }
}

static void face_guide(AmbleTour *tour, AmbleVec3 guide) {
    tour->now.watch.faced = guide;
    for (int i = 0; i < tour->member_count; i++) {
        Member *member = &tour->members[i];
        if (member->placement.placed) {
            member->placement.yaw = amble_yaw_of(amble_ground(amble_sub3(guide, member->placement.position)));
            member->order = NO_ORDER;
        }
    }
}

/* A guide who turns round right after halting is followed at once. */
static bool has_turned_away(const AmbleTour *tour, const AmblePose *guide) {
    float patience = tour->now.state == AMBLE_TOUR_PRESENTING ? TURNED_SECONDS : HALT_SECONDS / 2;
    return fabsf(amble_wrap_angle(guide->yaw - tour->now.station.yaw)) > TURNED_AWAY &&
           tour->now.watch.seconds_facing > patience;
}

static bool has_left(const AmbleTour *tour, const AmbleCrowd *crowd) {
    AmbleSpot spot;
    return !amble_tour_find_spot(crowd, tour->guide, AMBLE_SNAP_DISTANCE, &spot) ||
           amble_distance3(spot.position, tour->now.station.position) > LEAVING_DISTANCE;
}

void amble_tour_watch_guide(AmbleTour *tour, AmbleCrowd *crowd, float dt) {
    const AmblePose *guide = amble_agent_pose(crowd, tour->guide);
    bool was_trailing = tour->now.is_trailing;
    note_stillness(&tour->now.watch, guide, dt);
    if (!tour->now.is_trailing && has_left(tour, crowd)) {
        amble_tour_begin_walk(tour, crowd);
        tour->now.is_trailing = true;
        tour->now.is_at_stop = false;
        tour->now.watch.seconds_standing = 0;
    } else if (tour->now.is_trailing || has_turned_away(tour, guide)) {
        /* Should it fail, as it does off the mesh, the next step tries again. */
        if (tour->now.watch.seconds_standing > HALT_SECONDS) {
            amble_tour_gather_here(tour, crowd, NULL);
        }
    } else if (amble_distance3(guide->spot.position, tour->now.watch.faced) > SWAY) {
        face_guide(tour, guide->spot.position);
    }
    if (!tour->now.is_trailing && !tour->now.is_at_stop) {
        note_stop(tour, was_trailing);
    }
}
