/* Keeps an animal in its band, off solids and over the level. It first bends the animal's way early, which
 * looks right, and then tests the step itself, which is what guarantees it. */
#include "social/flock/flight.h"

/* An animal never closes on a limit faster than would reach it in this many seconds. */
static const float BRAKING_TIME = 0.45f;
/* Seconds ahead at which it looks for the level's edge, and the share by which it turns from it in a tick. */
static const float EDGE_TIME = 0.8f, EDGE_TURN = 0.2f;
/* Shares of the cruising speed. */
static const float LEAST_SPEED = 0.45f, CLIMB_SPEED = 0.6f;
/* The share of the band that is left free at either side. */
static const float BAND_MARGIN = 0.04f;
/* The room that it likes to leave to a solid, as a share of the spacing, and in metres at most. */
static const float BERTH = 0.4f, WIDEST_BERTH = 0.6f;
/* It looks this many times as far as it has to, and then need not look for some ticks. */
static const float FORESIGHT = 1.8f;

enum {
    TURN_STEPS = 8 /* in half a turn */
};

static AmbleVec3 turned(AmbleVec3 velocity, int step) {
    AmbleVec2 turn = amble_heading(AMBLE_PI * step / TURN_STEPS), level = amble_ground(velocity);
    return amble_lift(amble_along2(amble_scale2(level, turn.z), amble_right2(level), turn.x), velocity.y);
}

/* 1, -1, 2, -2 and so on. */
static int nth_turn(int n) {
    return n % 2 ? (n + 1) / 2 : -n / 2;
}

static AmbleVec3 keep_off_edge(Airspace *air, AmbleVec3 position, AmbleVec3 velocity) {
    for (int n = 0; n < 2 * TURN_STEPS; n++) {
        AmbleVec3 tried = n == 0 ? velocity : turned(velocity, nth_turn(n));
        if (amble_airspace_over_level(air, amble_along3(position, tried, EDGE_TIME))) {
            return amble_lerp3(velocity, tried, EDGE_TURN);
        }
    }
    return amble_scale3(velocity, 1 - EDGE_TURN);
}

static float climb_within_band(const Senses *senses, const Course *course, float height, float climb) {
    const Station *aim = senses->has_via ? &senses->via : &course->target;
    Band band = senses->band;
    if (course->tendency > 0) {
        band.low = aim->is_under_roof ? amble_min(band.low, aim->band.low) : band.low;
        band.high = aim->point.y > band.high ? aim->band.high : band.high;
    }
    float margin = BAND_MARGIN * (band.high - band.low);
    float most = CLIMB_SPEED * amble_cruising_speed(course->options);
    float slowest = amble_clamp((band.low + margin - height) / BRAKING_TIME, -most, most);
    float fastest = amble_clamp((band.high - margin - height) / BRAKING_TIME, -most, most);
    return amble_clamp(climb, slowest, fastest);
}

/* Returns a distance within which there is no solid. */
static float sense_solids(const AmbleWorld *world, Senses *senses, AmbleVec3 position, float range) {
    float clearance = senses->clearance - amble_distance3(senses->sensed_at, position);
    if (clearance >= range) {
        return clearance;
    }
    AmbleHit hit;
    bool found = amble_sight_nearest_solid(world, position, FORESIGHT * range, &hit);
    senses->sensed_at = position;
    senses->clearance = found ? hit.distance : FORESIGHT * range;
    senses->outward = found ? amble_unit3(amble_sub3(position, hit.position)) : (AmbleVec3){0, 0, 0};
    return senses->clearance;
}

/* Speed is made up on the level, where no band is in the way. */
static AmbleVec3 keep_speed(AmbleVec3 velocity, const AmbleFlockOptions *options) {
    float least = LEAST_SPEED * amble_cruising_speed(options);
    float speed = amble_length3(velocity);
    if (speed > options->max_speed) {
        return amble_scale3(velocity, options->max_speed / speed);
    }
    if (speed >= least) {
        return velocity;
    }
    AmbleVec2 heading = amble_unit2(amble_ground(velocity));
    heading = amble_dot2(heading, heading) > 0 ? heading : (AmbleVec2){1, 0};
    return amble_lift(amble_scale2(heading, sqrtf(least * least - velocity.y * velocity.y)), velocity.y);
}

static bool can_step(Airspace *air, const Senses *senses, AmbleAnimal animal, float clearance) {
    AmbleVec3 end = amble_along3(animal.position, animal.velocity, FLIGHT_TICK);
    if (!amble_airspace_over_level(air, end)) {
        bool is_crossing = senses->may_leave_level || !amble_airspace_over_level(air, animal.position);
        if (!is_crossing || !amble_airspace_in_bounds(air, end)) {
            return false;
        }
    }
    if (FLIGHT_TICK * amble_length3(animal.velocity) + ANIMAL_SKIN < clearance) {
        return true;
    }
    AmbleHit hit;
    return amble_sight_clear(air->world, animal.position, end, NULL) &&
           !amble_sight_nearest_solid(air->world, end, amble_min(ANIMAL_SKIN, clearance), &hit);
}

/* The nearest turn that is open, and failing that any way at all, ever more slowly. */
static AmbleVec3 way_out(Flight *flight, const Senses *senses, AmbleAnimal animal, float clearance) {
    AmbleVec3 wanted = animal.velocity;
    for (int n = 1; n < 2 * TURN_STEPS; n++) {
        animal.velocity = turned(wanted, nth_turn(n));
        if (can_step(&flight->air, senses, animal, clearance)) {
            return animal.velocity;
        }
    }
    for (int n = 1; n <= TURN_STEPS; n++) {
        animal.velocity =
            amble_scale3(amble_unit3(amble_random_in_cube(&flight->random)), amble_length3(wanted) / n);
        if (can_step(&flight->air, senses, animal, clearance)) {
            return animal.velocity;
        }
    }
    return (AmbleVec3){0, 0, 0};
}

void amble_flight_move(Flight *flight, int index, const Course *course, AmbleVec3 wanted) {
    AmbleAnimal *animal = &flight->animals[index];
    Senses *senses = &flight->senses[index];
    const AmbleFlockOptions *options = course->options;
    if (!senses->may_leave_level) {
        wanted = keep_off_edge(&flight->air, animal->position, wanted);
    }
    wanted.y = climb_within_band(senses, course, animal->position.y, wanted.y);
    float berth = amble_clamp(BERTH * options->spacing, 2 * ANIMAL_SKIN, WIDEST_BERTH);
    float range = berth + BRAKING_TIME * amble_length3(wanted);
    float clearance = sense_solids(flight->air.world, senses, animal->position, range);
    float excess = -amble_dot3(wanted, senses->outward) - (clearance - berth) / BRAKING_TIME;
    if (excess > 0) {
        wanted = amble_along3(wanted, senses->outward, excess);
    }
    animal->velocity = keep_speed(wanted, options);
    if (!can_step(&flight->air, senses, *animal, clearance)) {
        animal->velocity = way_out(flight, senses, *animal, clearance);
    }
    animal->position = amble_along3(animal->position, animal->velocity, FLIGHT_TICK);
}
