/* A pilot's cycle: look, walk, turn, dwell. Whether an object is reached is judged from where the body
 * stands, never from the crowd's state, in which "arrived" may mean behind whoever got there first. */
#include "social/attention/pilot.h"

#include "amble/director.h"

const AmbleEventType amble_event_autopilot_chose = {"autopilot.chose", "agent", "obstacle", NULL};
const AmbleEventType amble_event_autopilot_reached = {"autopilot.reached", "agent", "obstacle", NULL};
const AmbleEventType amble_event_autopilot_gave_up = {"autopilot.gave_up", "agent", "obstacle", NULL};

enum {
    DETOURS_ALLOWED = 3,
};

/* Seconds between looks round, between checks of progress, and between searches for a free place. */
static const double LOOK_PERIOD = 0.5;
static const double CHECK_PERIOD = 0.25;
static const double SEARCH_PERIOD = 1.5;
/* Metres by which the route must shrink to count as progress, and grow at once to count as a detour. */
static const float LEAST_PROGRESS = 0.1f;
static const float LEAST_DETOUR = 1;
/* Metres from the object at which a walk is over even if the body is still moving. */
static const float CLOSE_ENOUGH = 0.25f;
static const float FACING_TOLERANCE = 0.2f;
/* Seconds after which a body that its host does not turn has reached the object all the same. */
static const double LONGEST_TURN = 3;

static Attraction *target_of(const Pilot *pilot, const Surroundings *surroundings) {
    return &surroundings->attractions.items[pilot->target];
}

static void enter(Pilot *pilot, const Surroundings *surroundings, AmbleAutopilotState state) {
    pilot->state = state;
    pilot->state_since = surroundings->now;
}

static void announce(const Pilot *pilot, const Surroundings *surroundings, const AmbleEventType *type,
                     const char *reason) {
    const char *object = target_of(pilot, surroundings)->obstacle->name;
    amble_crowd_emit(
        surroundings->crowd,
        (AmbleEventDef){.type = type, .subject = pilot->name, .object = object, .reason = reason});
}

static void drop_target(Pilot *pilot, Surroundings *surroundings) {
    target_of(pilot, surroundings)->visitors--;
    pilot->target = -1;
    pilot->next_look = surroundings->now;
    enter(pilot, surroundings, AMBLE_AUTOPILOT_LOOKING);
}

static void finish_visit(Pilot *pilot, Surroundings *surroundings, bool reached) {
    amble_pilot_remember(pilot, (Visit){target_of(pilot, surroundings)->key, surroundings->now, reached});
    drop_target(pilot, surroundings);
    amble_order_stand(surroundings->crowd, pilot->agent, AMBLE_IDLE, NULL);
}

static void give_up(Pilot *pilot, Surroundings *surroundings, const char *reason) {
    announce(pilot, surroundings, &amble_event_autopilot_gave_up, reason);
    finish_visit(pilot, surroundings, false);
}

static void walk_to_target(Pilot *pilot, Surroundings *surroundings) {
    AmbleGoal goal = {.kind = AMBLE_GOAL_OBSTACLE};
    amble_copy_name(goal.target, target_of(pilot, surroundings)->obstacle->name);
    amble_order_go(surroundings->crowd, pilot->agent, &goal, 0);
    pilot->aimed_at = surroundings->now;
    enter(pilot, surroundings, AMBLE_AUTOPILOT_WALKING);
}

static void set_off(Pilot *pilot, Surroundings *surroundings, int target) {
    pilot->target = target;
    target_of(pilot, surroundings)->visitors++;
    pilot->progress = (Progress){surroundings->now, INFINITY, INFINITY, DETOURS_ALLOWED};
    pilot->next_search = surroundings->now;
    announce(pilot, surroundings, &amble_event_autopilot_chose, NULL);
    walk_to_target(pilot, surroundings);
}

/* Spreads the weighing over steps when many agents meet many objects. */
static bool may_look(Pilot *pilot, Surroundings *surroundings) {
    if (surroundings->now < pilot->next_look || surroundings->budget <= 0) {
        return false;
    }
    surroundings->budget -= surroundings->attractions.count;
    pilot->next_look = surroundings->now + LOOK_PERIOD;
    return true;
}

static void look(Pilot *pilot, Surroundings *surroundings) {
    if (!may_look(pilot, surroundings)) {
        return;
    }
    int choice = amble_pilot_choose(pilot, surroundings);
    pilot->looked_at = surroundings->now;
    if (choice >= 0) {
        set_off(pilot, surroundings, choice);
    }
}

static bool turn_aside(Pilot *pilot, Surroundings *surroundings) {
    if (surroundings->changed_at <= pilot->looked_at || !may_look(pilot, surroundings)) {
        return false;
    }
    int distraction = amble_pilot_find_distraction(pilot, surroundings);
    pilot->looked_at = surroundings->now;
    if (distraction < 0) {
        return false;
    }
    announce(pilot, surroundings, &amble_event_autopilot_gave_up, "distracted");
    drop_target(pilot, surroundings);
    set_off(pilot, surroundings, distraction);
    return true;
}

/* False while it has no route. */
static bool measure_route(const Pilot *pilot, Surroundings *surroundings, float *length) {
    const AmbleCrowd *crowd = surroundings->crowd;
    int count = amble_agent_route(crowd, pilot->agent, NULL, 0);
    if (count == 0 || !ARRAY_RESERVE(&surroundings->route, count)) {
        return false;
    }
    amble_agent_route(crowd, pilot->agent, surroundings->route.items, count);
    AmbleVec3 from = amble_agent_pose(crowd, pilot->agent)->spot.position;
    *length = 0;
    for (int i = 0; i < count; i++) {
        *length += amble_distance3(from, surroundings->route.items[i]);
        from = surroundings->route.items[i];
    }
    return true;
}

/* Progress is measured along the route, since the way round a wall may lead away from the object for long.
 * Only a few new routes are measured afresh, or one who wavers between two shut doors would never give up. */
static void note_progress(Progress *progress, float left, double now) {
    if (left > progress->last + LEAST_DETOUR && progress->detours_left > 0) {
        progress->detours_left--;
        progress->least = left;
    } else if (isinf(progress->least)) {
        progress->least = left;
    } else if (left < progress->least - LEAST_PROGRESS) {
        progress->least = left;
        progress->made_at = now;
    }
    progress->last = left;
}

/* For when the nearest part of the edge is taken or cannot be reached. */
static void try_another_place(Pilot *pilot, Surroundings *surroundings, const AmblePose *pose) {
    const Attraction *target = target_of(pilot, surroundings);
    AmbleGoal goal = {.kind = AMBLE_GOAL_POSITION};
    pilot->next_search = surroundings->now + SEARCH_PERIOD;
    PlaceSearch search = amble_attraction_free_place(surroundings->crowd, target, pilot->agent,
                                                     pilot->def.reach, &goal.position);
    bool at_dead_end = pose->state == AMBLE_UNREACHABLE || pose->state == AMBLE_ARRIVED;
    if (search == PLACE_FOUND) {
        amble_order_go(surroundings->crowd, pilot->agent, &goal, 0);
    } else if (search == PLACES_UNREACHABLE && at_dead_end) {
        give_up(pilot, surroundings, "unreachable");
    }
}

static void face_target(Pilot *pilot, Surroundings *surroundings, const AmblePose *pose) {
    float yaw = amble_attraction_yaw(target_of(pilot, surroundings), pose->spot.position);
    amble_order_stand(surroundings->crowd, pilot->agent, AMBLE_ARRIVED, &yaw);
    pilot->aimed_at = surroundings->now;
}

static bool is_beside_target(const Pilot *pilot, const Surroundings *surroundings, const AmblePose *pose) {
    return amble_attraction_beside(surroundings->attractions.world, target_of(pilot, surroundings), pose,
                                   pilot->def.reach);
}

static void walk(Pilot *pilot, Surroundings *surroundings, const AmblePose *pose) {
    const Attraction *target = target_of(pilot, surroundings);
    double now = surroundings->now;
    float left = 0;
    if (now >= pilot->next_check && measure_route(pilot, surroundings, &left)) {
        pilot->next_check = now + CHECK_PERIOD;
        note_progress(&pilot->progress, left, now);
    }
    double stalled = now - pilot->progress.made_at;
    bool timed_out = stalled >= pilot->def.timeout;
    bool halted = (pose->state != AMBLE_MOVING && pose->state != AMBLE_WAITING) || stalled > SEARCH_PERIOD;
    if ((halted || timed_out || amble_attraction_gap(target, pose) < CLOSE_ENOUGH) &&
        is_beside_target(pilot, surroundings, pose)) {
        face_target(pilot, surroundings, pose);
        enter(pilot, surroundings, AMBLE_AUTOPILOT_TURNING);
    } else if (timed_out) {
        give_up(pilot, surroundings, pose->state == AMBLE_UNREACHABLE ? "unreachable" : "blocked");
    } else if (turn_aside(pilot, surroundings)) {
        return;
    } else if (target->changed_at > pilot->aimed_at) {
        walk_to_target(pilot, surroundings);
    } else if (halted && now >= pilot->next_search) {
        try_another_place(pilot, surroundings, pose);
    }
}

static void turn(Pilot *pilot, Surroundings *surroundings, const AmblePose *pose) {
    if (!is_beside_target(pilot, surroundings, pose)) {
        walk_to_target(pilot, surroundings);
        return;
    }
    face_target(pilot, surroundings, pose);
    float yaw = amble_attraction_yaw(target_of(pilot, surroundings), pose->spot.position);
    if (fabsf(amble_wrap_angle(yaw - pose->yaw)) < FACING_TOLERANCE ||
        surroundings->now - pilot->state_since > LONGEST_TURN) {
        announce(pilot, surroundings, &amble_event_autopilot_reached, NULL);
        enter(pilot, surroundings, AMBLE_AUTOPILOT_DWELLING);
    }
}

static void dwell(Pilot *pilot, Surroundings *surroundings, const AmblePose *pose) {
    if (surroundings->now - pilot->state_since >= pilot->def.dwell) {
        finish_visit(pilot, surroundings, true);
    } else if (target_of(pilot, surroundings)->changed_at > pilot->aimed_at) {
        face_target(pilot, surroundings, pose);
    }
}

void amble_pilot_advance(Pilot *pilot, Surroundings *surroundings) {
    const AmblePose *pose = amble_agent_pose(surroundings->crowd, pilot->agent);
    if (pilot->state == AMBLE_AUTOPILOT_WALKING) {
        walk(pilot, surroundings, pose);
    } else if (pilot->state == AMBLE_AUTOPILOT_TURNING) {
        turn(pilot, surroundings, pose);
    } else if (pilot->state == AMBLE_AUTOPILOT_DWELLING) {
        dwell(pilot, surroundings, pose);
    }
    if (pilot->state == AMBLE_AUTOPILOT_LOOKING) {
        look(pilot, surroundings);
    }
}

void amble_pilot_change_world(Pilot *pilot, Surroundings *surroundings, const Attractions *next) {
    if (pilot->target < 0) {
        return;
    }
    int index = amble_attractions_find(next, target_of(pilot, surroundings)->obstacle->name);
    if (index >= 0) {
        pilot->target = index;
        pilot->progress.detours_left = DETOURS_ALLOWED;
    } else if (pilot->state == AMBLE_AUTOPILOT_DWELLING) {
        finish_visit(pilot, surroundings, true);
    } else {
        announce(pilot, surroundings, &amble_event_autopilot_gave_up, "gone");
        drop_target(pilot, surroundings);
        amble_order_stand(surroundings->crowd, pilot->agent, AMBLE_IDLE, NULL);
    }
}
