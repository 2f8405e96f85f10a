/* Agents that the host moves: their velocity is estimated from its reports. */
#include "crowd/agents/agents.h"

/* Reports without a time of their own arrive unevenly, so their estimate is smoothed over longer. */
static const float TIMED_SMOOTHING_SECONDS = 0.03f;
static const float UNTIMED_SMOOTHING_SECONDS = 0.15f;
/* After this many usual intervals without a report, an agent is taken to stand. */
static const float INTERVALS_UNTIL_STILL = 2.5f;
static const float SHORTEST_SILENCE = 0.35f;
static const float LONGEST_INTERVAL = 1.5f;
/* A report this much older than the last means that the host's clock was set back. */
static const double CLOCK_RESET_SECONDS = 10;
static const float STILL_SPEED = 0.02f;

static void set_velocity(AmbleCrowd *crowd, int slot, AmbleVec3 velocity) {
    if (amble_length3(velocity) < STILL_SPEED) {
        velocity = (AmbleVec3){0, 0, 0};
    }
    crowd->poses[slot].velocity = velocity;
    crowd->walkers[slot].velocity = amble_ground(velocity);
}

static void estimate_velocity(AmbleCrowd *crowd, int slot, AmbleVec3 position, float elapsed, bool timed) {
    Report *report = &crowd->records[slot].report;
    AmbleVec3 measured = amble_scale3(amble_sub3(position, report->position), 1 / elapsed);
    if (amble_length3(measured) > AMBLE_MAX_SPEED) {
        set_velocity(crowd, slot, (AmbleVec3){0, 0, 0}); /* a teleport */
        return;
    }
    bool first = report->count++ == 0;
    float interval = amble_min(elapsed, LONGEST_INTERVAL);
    report->interval = first ? interval : (3 * report->interval + interval) / 4;
    float smoothing =
        timed ? TIMED_SMOOTHING_SECONDS : amble_max(UNTIMED_SMOOTHING_SECONDS, report->interval);
    float weight = first ? 1 : elapsed / (elapsed + smoothing);
    set_velocity(crowd, slot, amble_lerp3(crowd->poses[slot].velocity, measured, weight));
}

static void take_position(AmbleCrowd *crowd, int slot, const AmbleAgentChange *change, AmbleSpot foot) {
    Report *report = &crowd->records[slot].report;
    bool timed = change->has_time && report->host_timed;
    double elapsed = timed ? change->time - report->host_time : crowd->clock - report->crowd_time;
    if (timed && elapsed < 0 && elapsed > -CLOCK_RESET_SECONDS) {
        return; /* a newer one has overtaken it */
    }
    AmbleVec3 position = change->def.position;
    if (elapsed > 1e-4) {
        estimate_velocity(crowd, slot, position, (float)elapsed, timed);
    }
    report->position = position;
    report->host_timed = change->has_time;
    report->host_time = change->time;
    report->crowd_time = crowd->clock;
    amble_place(crowd, slot, position, foot);
}

void amble_take_report(AmbleCrowd *crowd, int slot, const AmbleAgentChange *change, AmbleSpot foot) {
    if (change->sets_position) {
        take_position(crowd, slot, change, foot);
    }
    if (change->has_velocity) {
        set_velocity(crowd, slot, amble_lift(change->velocity, 0));
    }
}

void amble_reckon_position(AmbleCrowd *crowd, int slot) {
    const Report *report = &crowd->records[slot].report;
    Walker *walker = &crowd->walkers[slot];
    if (walker->velocity.x == 0 && walker->velocity.z == 0) {
        return;
    }
    float age = (float)(crowd->clock - report->crowd_time);
    if (age > amble_max(SHORTEST_SILENCE, INTERVALS_UNTIL_STILL * report->interval)) {
        set_velocity(crowd, slot, (AmbleVec3){0, 0, 0});
    }
    amble_wake(crowd, slot);
    amble_show_body(crowd, slot);
    /* It may have gone on or stopped, so its body grows to cover both. */
    AmbleVec2 drift = amble_limit2(amble_scale2(walker->velocity, age / 2), MAX_REPORT_DRIFT);
    Body *body = &crowd->shown[slot];
    body->position = amble_add2(body->position, drift);
    body->radius += amble_min(amble_length2(drift), body->radius);
}
