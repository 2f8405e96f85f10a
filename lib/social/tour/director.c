/* A tour as the crowd runs it: the guide's walk, and the moves from one state to the next. */
#include "social/tour/tour_state.h"

#define HEADWAY_SPEED 0.2f
#define GIVE_UP_SECONDS 30.0f /* a guide that others bar for this long presents from where it is */

const AmbleEventType amble_event_tour_departed = {"tour.departed", "tour", NULL, "stop"};
const AmbleEventType amble_event_tour_presenting = {"tour.presenting", "tour", NULL, "stop"};
const AmbleEventType amble_event_tour_finished = {"tour.finished", "tour", NULL, "stop"};
const AmbleEventType amble_event_tour_stop_unreachable = {"tour.stop_unreachable", "tour", NULL, "stop"};
const AmbleEventType amble_event_tour_joined = {"tour.joined", "tour", "agent", NULL};
const AmbleEventType amble_event_tour_left = {"tour.left", "tour", "agent", NULL};

/* The host may take the guide over, and hand it back. */
static void follow_control(AmbleTour *tour, AmbleCrowd *crowd) {
    bool is_external = amble_agent_pose(crowd, tour->guide)->control == AMBLE_EXTERNAL;
    if (is_external) {
        tour->now.is_live = true;
    } else if (tour->now.is_live && tour->stop_count > 0) {
        amble_tour_set_off(tour, crowd, tour->now.stop, NULL);
    }
}

static void lead(AmbleTour *tour, AmbleCrowd *crowd, float dt) {
    float speed = amble_length3(amble_agent_pose(crowd, tour->guide)->velocity);
    tour->now.station.way -= speed * dt;
    tour->now.guide_held_up = speed < HEADWAY_SPEED ? tour->now.guide_held_up + dt : 0;
    bool is_first_order = !tour->now.guide_has_order;
    if (!is_first_order &&
        !amble_tour_try_again(crowd, tour->guide, tour->now.station.position, &tour->now.guide_retry, dt)) {
        return;
    }
    AmbleGoal goal = {.kind = AMBLE_GOAL_POSITION,
                      .position = tour->now.station.position,
                      .has_yaw = true,
                      .yaw = tour->now.station.yaw};
    amble_order_go(crowd, tour->guide, &goal, 0);
    tour->now.guide_has_order = true;
    if (is_first_order && tour->now.station.is_short) {
        amble_tour_emit(tour, crowd, &amble_event_tour_stop_unreachable);
    }
}

static bool guide_is_ready(const AmbleTour *tour, const AmbleCrowd *crowd) {
    if (tour->now.is_live) {
        return !tour->now.is_trailing;
    }
    const AmblePose *pose = amble_agent_pose(crowd, tour->guide);
    bool is_there =
        amble_tour_is_on_spot(pose, tour->now.station.position) || tour->now.guide_retry.count > 1;
    return tour->now.guide_has_order &&
           ((pose->state == AMBLE_ARRIVED && is_there) || pose->state == AMBLE_UNREACHABLE ||
            tour->now.guide_held_up > GIVE_UP_SECONDS);
}

static bool dwell_is_over(const AmbleTour *tour) {
    const AmbleTourStop *stop = tour->now.is_at_stop ? &tour->stops[tour->now.stop] : NULL;
    return tour->now.state == AMBLE_TOUR_PRESENTING && stop && stop->has_dwell &&
           tour->now.seconds >= stop->dwell;
}

/* What fails for lack of memory here is tried again in the next step. */
static void direct(void *self, AmbleCrowd *crowd, float dt) {
    AmbleTour *tour = self;
    if (dwell_is_over(tour)) {
        amble_tour_advance(crowd, tour, NULL);
    }
    if (tour->now.state == AMBLE_TOUR_FINISHED) {
        return;
    }
    follow_control(tour, crowd);
    if (tour->now.is_live) {
        amble_tour_watch_guide(tour, crowd, dt);
    }
    if (tour->now.needs_review) {
        amble_tour_review(tour, crowd, NULL);
    }
    if (!tour->now.departure_is_told) {
        tour->now.departure_is_told = true;
        amble_tour_emit(tour, crowd, &amble_event_tour_departed);
    }
    if (tour->now.state == AMBLE_TOUR_WALKING && guide_is_ready(tour, crowd) &&
        amble_tour_audience_is_ready(tour, crowd, dt)) {
        tour->now.state = AMBLE_TOUR_PRESENTING;
        tour->now.seconds = 0;
        amble_tour_emit(tour, crowd, &amble_event_tour_presenting);
    }
    if (!tour->now.is_live) {
        lead(tour, crowd, dt);
    }
    amble_tour_order_audience(tour, crowd, dt);
    tour->now.seconds += dt;
}

static void agent_left(void *self, AmbleCrowd *crowd, AmbleAgentId agent, AmbleDeparture why) {
    static const char *const reasons[] = {
        [AMBLE_AGENT_REMOVED] = "removed",
        [AMBLE_AGENT_GIVEN_GOAL] = "given_goal",
        [AMBLE_AGENT_CLAIMED] = "claimed",
    };
    AmbleTour *tour = self;
    if (amble_same_agent(agent, tour->guide)) {
        amble_tour_finish(tour, crowd, agent, "guide_left");
        return;
    }
    int member = amble_tour_find_follower(tour, amble_agent_name(crowd, agent));
    if (member >= 0) {
        amble_tour_drop_member(tour, crowd, member, reasons[why]);
    }
}

/* A change far away can still cut the stop off, so the region is of no use here. */
static void world_changed(void *self, AmbleCrowd *crowd, __attribute__((unused)) AmbleBounds region) {
    AmbleTour *tour = self;
    if (tour->now.state != AMBLE_TOUR_FINISHED) {
        tour->now.needs_review = !amble_tour_review(tour, crowd, NULL);
    }
}

const AmbleDirectorType amble_tour_type = {
    .kind = "tour",
    .direct = direct,
    .agent_left = agent_left,
    .world_changed = world_changed,
    .destroy = amble_tour_destroy,
};
