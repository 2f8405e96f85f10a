#include "evaluate/replay.h"

#include <stdio.h>

#include "amble/crowd.h"

/* An agent that has taken twice the person's time and this many seconds more has not arrived. */
static const double GRACE_SECONDS = 10;

typedef struct Replay {
    AmbleCrowd *crowd;
    const Passers *passers;
    AmbleAgentId *passer_ids; /* the zero id for those who are not there now */
    float radius;
    AmbleError *error;
} Replay;

static double time_allowed(Trip trip) {
    return 2 * trip.duration + GRACE_SECONDS;
}

Trip trip_of(const Track *track) {
    double duration = track_end(track) - track_start(track);
    return (Trip){.from = track->path.items[0],
                  .to = track->path.items[track->path.count - 1],
                  .speed = duration > 0 ? (float)(curve_length(&track->path) / duration) : 0,
                  .start = track_start(track),
                  .duration = duration};
}

bool find_passers(const Recording *recording, const Track *walker, Passers *passers) {
    Trip trip = trip_of(walker);
    passers->count = 0;
    for (int i = 0; i < recording->tracks.count; i++) {
        const Track *track = &recording->tracks.items[i];
        if (track_start(track) > trip.start + time_allowed(trip)) {
            break;
        }
        if (track != walker && track_end(track) >= trip.start && !ARRAY_PUSH(passers, *track)) {
            return false;
        }
    }
    return true;
}

bool track_is_present(const Track *track, double time) {
    return time >= track_start(track) && time <= track_end(track);
}

/* Tracks have no heights: they take that of the nearest ground. */
static AmbleVec3 on_ground(const Replay *replay, AmbleVec2 point) {
    AmbleSpot spot = {0};
    amble_surface_nearest(amble_crowd_def(replay->crowd)->world, amble_lift(point, 0), INFINITY, &spot);
    return amble_lift(point, spot.position.y);
}

/* Adds, moves or removes one, as a host would. The crowd is told positions only, and none of the future. */
static bool report_passer(Replay *replay, int index, double time) {
    const Track *track = &replay->passers->items[index];
    AmbleAgentId *id = &replay->passer_ids[index];
    bool was_present = amble_crowd_has_agent(replay->crowd, *id);
    if (!track_is_present(track, time)) {
        if (was_present) {
            amble_crowd_remove_agent(replay->crowd, *id);
        }
        return true;
    }
    AmbleAgentChange change = {.agent = *id, .def = amble_default_agent_def(), .sets_position = true};
    change.def.control = AMBLE_EXTERNAL;
    change.def.radius = replay->radius;
    change.def.position = on_ground(replay, track_position(track, time));
    if (was_present) {
        return amble_crowd_change_agents(replay->crowd, &change, 1, replay->error);
    }
    snprintf(change.def.name, sizeof change.def.name, "%d", index);
    return amble_crowd_add_agents(replay->crowd, &change.def, 1, id, replay->error);
}

static bool add_walker(Replay *replay, Trip trip, AmbleAgentId *walker) {
    AmbleAgentDef def = amble_default_agent_def();
    snprintf(def.name, sizeof def.name, "walker");
    def.position = on_ground(replay, trip.from);
    def.yaw = amble_yaw_of(amble_sub2(trip.to, trip.from));
    def.radius = replay->radius;
    def.speed = trip.speed;
    def.goal = (AmbleGoal){.kind = AMBLE_GOAL_POSITION, .position = on_ground(replay, trip.to)};
    if (!amble_crowd_add_agents(replay->crowd, &def, 1, walker, replay->error)) {
        return false;
    }
    /* People come into a camera's view at full pace. */
    AmbleAgentChange pace = {.agent = *walker,
                             .def = def,
                             .has_velocity = true,
                             .velocity = amble_scale2(amble_heading(def.yaw), trip.speed)};
    return amble_crowd_change_agents(replay->crowd, &pace, 1, replay->error);
}

static bool run(Replay *replay, Trip trip, Walk *walk) {
    AmbleAgentId walker;
    if (!add_walker(replay, trip, &walker)) {
        return false;
    }
    for (int step = 0;; step++) {
        const AmblePose *pose = amble_agent_pose(replay->crowd, walker);
        if (!ARRAY_PUSH(&walk->path, amble_ground(pose->spot.position))) {
            return amble_fail_no_memory(replay->error);
        }
        walk->arrived = pose->state == AMBLE_ARRIVED;
        double elapsed = step * (double)REPLAY_DT;
        if (walk->arrived || pose->state == AMBLE_UNREACHABLE || elapsed > time_allowed(trip)) {
            return true;
        }
        for (int i = 0; i < replay->passers->count; i++) {
            if (!report_passer(replay, i, trip.start + elapsed)) {
                return false;
            }
        }
        amble_crowd_step(replay->crowd);
    }
}

bool replay_trip(AmbleWorld *world, Trip trip, const Passers *passers, float radius, Walk *walk,
                 AmbleError *error) {
    *walk = (Walk){0};
    AmbleCrowdDef def = amble_default_crowd_def();
    def.world = world;
    def.dt = REPLAY_DT;
    Replay replay = {.crowd = amble_crowd_create(&def, error),
                     .passers = passers,
                     .passer_ids = calloc(passers->count + 1, sizeof(AmbleAgentId)),
                     .radius = radius,
                     .error = error};
    bool done = replay.crowd && (replay.passer_ids ? run(&replay, trip, walk) : amble_fail_no_memory(error));
    amble_crowd_destroy(replay.crowd);
    free(replay.passer_ids);
    return done;
}
