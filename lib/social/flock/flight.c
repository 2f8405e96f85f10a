#include "social/flock/flight.h"

#include <string.h>

/* Rates, in 1/s, at which an animal returns to its cruising speed and to level flight, and takes up the way
 * round something. */
static const float CRUISE_RATE = 1.5f, LEVEL_RATE = 0.8f, DETOUR_RATE = 4;
/* The tendency stops growing at this many times the circle's radius: a far target would drown out the other
 * rules and draw the flock into a thread. */
static const float TENDENCY_RANGE = 1.45f;
/* The target's height matters less than its place, so that the flock fills its band. */
static const float VERTICAL_TENDENCY = 0.4f;
/* The share of a backward pull that becomes a turn. */
static const float BANKING = 0.6f;
/* In top speeds a second. */
static const float MOST_ACCELERATION = 4;
/* A flock larger than this needs a wider circle. */
static const float SMALL_FLOCK = 60;
/* Seconds of flight outside the flock at which the pull back to it stops growing. */
static const float REGROUPING_RANGE = 2;
static const double TIME_TOLERANCE = 1e-5;

enum {
    RELEASE_ATTEMPTS = 12
};

/* What is the same for all animals in one tick. */
typedef struct Tick {
    const Course *course;
    float speed;
    float spread; /* 1 for a small flock */
    float radius; /* within which the flock fits at ease */
    AmbleVec3 middle;
} Tick;

bool amble_flight_init(Flight *flight, int count, const AmbleWorld *world, AmbleRandom random) {
    *flight = (Flight){.count = count, .random = random};
    flight->animals = calloc(count, sizeof *flight->animals);
    flight->senses = calloc(count, sizeof *flight->senses);
    if (!flight->animals || !flight->senses || !amble_grid_init(&flight->grid, count) ||
        !amble_airspace_init(&flight->air, count)) {
        amble_flight_free(flight);
        return false;
    }
    amble_airspace_set_world(&flight->air, world);
    return true;
}

void amble_flight_free(Flight *flight) {
    free(flight->animals);
    free(flight->senses);
    amble_grid_free(&flight->grid);
    amble_airspace_free(&flight->air);
    ARRAY_FREE(&flight->route.points);
    *flight = (Flight){0};
}

static float radius_at_ease(const Flight *flight, const AmbleFlockOptions *options) {
    float depth = options->suggest.max_height - options->suggest.min_height;
    float as_ball = options->spacing * cbrtf(flight->count);
    float as_disc = options->spacing * sqrtf(flight->count * amble_min(options->spacing / depth, 1));
    return amble_max(as_ball, as_disc);
}

/* Tries ever nearer to the centre, which is known to have room. */
static AmbleVec3 room_round(Flight *flight, AmbleVec3 center, Band band, float radius) {
    float half_depth = amble_clamp(amble_min(center.y - band.low, band.high - center.y), 0, radius);
    for (int attempt = 0; attempt < RELEASE_ATTEMPTS; attempt++) {
        AmbleVec3 share = amble_scale3(amble_random_in_cube(&flight->random), 0.8f * powf(0.7f, attempt));
        AmbleVec3 point =
            amble_add3(center, (AmbleVec3){share.x * radius, share.y * half_depth, share.z * radius});
        if (amble_sight_clear(flight->air.world, center, point, NULL) &&
            amble_airspace_has_room(&flight->air, point)) {
            return point;
        }
    }
    return center;
}

void amble_flight_release_animal(Flight *flight, int index, const Course *course, const Station *home) {
    AmbleVec3 center = amble_airspace_find_room(&flight->air, home->point);
    AmbleVec3 position = room_round(flight, center, home->band, radius_at_ease(flight, course->options));
    float yaw = amble_yaw_of(amble_ground(amble_sub3(course->target.point, center)));
    AmbleVec2 heading = amble_heading(yaw + amble_random_between(&flight->random, -0.5f, 0.5f));
    AmbleVec3 velocity = amble_lift(amble_scale2(heading, amble_cruising_speed(course->options)), 0);
    flight->animals[index] = (AmbleAnimal){position, velocity};
    flight->senses[index] = (Senses){.ground = home->foot.position.y, .band = home->band};
}

void amble_flight_populate(Flight *flight, const Flight *earlier, const Course *course, const Station *home) {
    int kept = earlier->count < flight->count ? earlier->count : flight->count;
    Station start = *home;
    if (kept > 0) {
        /* The clock starts afresh, so those that stay are put where they are shown. */
        for (int i = 0; i < kept; i++) {
            AmbleAnimal animal = earlier->animals[i];
            animal.position = amble_along3(animal.position, animal.velocity, (float)-earlier->ahead);
            flight->animals[i] = animal;
        }
        memcpy(flight->senses, earlier->senses, kept * sizeof *flight->senses);
        start = (Station){.point = flight->animals[0].position, .band = flight->senses[0].band};
        start.point.y = (start.band.low + start.band.high) / 2;
        start.foot.position.y = flight->senses[0].ground;
    }
    for (int i = kept; i < flight->count; i++) {
        amble_flight_release_animal(flight, i, course, &start);
    }
}

void amble_flight_set_world(Flight *flight, const AmbleWorld *world) {
    amble_airspace_set_world(&flight->air, world);
    for (int i = 0; i < flight->count; i++) {
        AmbleAnimal *animal = &flight->animals[i];
        animal->position = amble_along3(animal->position, animal->velocity, (float)-flight->ahead);
        if (!flight->senses[i].may_leave_level || amble_sight_inside_solid(world, animal->position)) {
            animal->position = amble_airspace_find_room(&flight->air, animal->position);
        }
        flight->senses[i].clearance = 0;
        flight->senses[i].has_via = false;
    }
    flight->ahead = 0;
}

static AmbleVec3 limited(AmbleVec3 vector, float most) {
    float squared = amble_dot3(vector, vector);
    return squared > most * most ? amble_scale3(vector, most / sqrtf(squared)) : vector;
}

/* An animal that is pulled back does not brake: it turns, to the side to which it already leans. */
static AmbleVec3 as_turn(AmbleVec3 pull, AmbleVec3 velocity) {
    AmbleVec2 heading = amble_unit2(amble_ground(velocity)), level = amble_ground(pull);
    if (amble_dot2(heading, level) >= 0) {
        return pull;
    }
    float to_right = copysignf(amble_length2(level), amble_cross2(heading, level));
    return amble_lift(amble_lerp2(level, amble_scale2(amble_right2(heading), to_right), BANKING), pull.y);
}

/* A pull that grows with distance, on a body that keeps its speed, settles into a circle by itself. */
static AmbleVec3 tendency_of(const Tick *tick, const AmbleAnimal *animal, const Senses *senses) {
    if (senses->has_via) {
        AmbleVec3 onward = amble_unit3(amble_sub3(senses->via.point, animal->position));
        return amble_scale3(amble_sub3(amble_scale3(onward, tick->speed), animal->velocity), DETOUR_RATE);
    }
    AmbleVec3 to_target = amble_sub3(tick->course->target.point, animal->position);
    to_target.y *= VERTICAL_TENDENCY;
    to_target = limited(amble_scale3(to_target, 1 / tick->spread),
                        TENDENCY_RANGE * tick->speed / sqrtf(tick->course->tendency));
    return as_turn(amble_scale3(to_target, tick->course->tendency / tick->spread), animal->velocity);
}

/* With no tendency, nothing else would bring together a flock that an obstacle has split. */
static AmbleVec3 regrouping_of(const Tick *tick, const AmbleAnimal *animal) {
    AmbleVec3 to_middle = amble_sub3(tick->middle, animal->position);
    float stray = amble_clamp(amble_length3(to_middle) - tick->radius, 0, REGROUPING_RANGE * tick->speed);
    return as_turn(amble_scale3(amble_unit3(to_middle), stray * tick->course->options->cohesion),
                   animal->velocity);
}

static AmbleVec3 acceleration_of(const Tick *tick, const AmbleAnimal *animal, const Senses *senses,
                                 const Neighborhood *near) {
    const AmbleFlockOptions *options = tick->course->options;
    AmbleVec3 sum =
        tick->course->tendency > 0 ? tendency_of(tick, animal, senses) : regrouping_of(tick, animal);
    if (near->count > 0) {
        /* More than all of the difference in one tick would overshoot. */
        float alignment = amble_min(options->alignment, 1 / FLIGHT_TICK);
        sum = amble_along3(sum, near->to_middle, options->cohesion);
        sum = amble_along3(sum, amble_sub3(near->velocity, animal->velocity), alignment);
        sum = amble_along3(sum, near->away, options->separation);
    }
    sum = amble_along3(sum, senses->whim, options->wander);
    sum.y -= LEVEL_RATE * animal->velocity.y;
    float speed = amble_length3(animal->velocity);
    sum = amble_along3(sum, animal->velocity, CRUISE_RATE * (tick->speed - speed) / amble_max(speed, 1e-6f));
    return limited(sum, MOST_ACCELERATION * options->max_speed);
}

static AmbleVec3 middle_of(const Flight *flight) {
    AmbleVec3 first = flight->animals[0].position, sum = {0, 0, 0};
    for (int i = 1; i < flight->count; i++) {
        sum = amble_add3(sum, amble_sub3(flight->animals[i].position, first));
    }
    return amble_along3(first, sum, 1.0f / flight->count);
}

static void run_tick(Flight *flight, const Course *course) {
    const AmbleFlockOptions *options = course->options;
    amble_flight_find_ways(flight, course);
    Tick tick = {.course = course,
                 .speed = amble_cruising_speed(options),
                 .spread = amble_max(1, cbrtf(flight->count / SMALL_FLOCK)),
                 .radius = radius_at_ease(flight, options),
                 .middle = middle_of(flight)};
    amble_grid_fill(&flight->grid, flight->animals, amble_max(options->neighbor_distance, options->spacing));
    for (int place = 0; place < flight->count; place++) {
        int index = flight->grid.order[place];
        const AmbleAnimal *animal = &flight->animals[index];
        Neighborhood near = amble_grid_sense(&flight->grid, place, options->spacing);
        AmbleVec3 acceleration = acceleration_of(&tick, animal, &flight->senses[index], &near);
        amble_flight_move(flight, index, course, amble_along3(animal->velocity, acceleration, FLIGHT_TICK));
    }
    flight->ticks++;
}

void amble_flight_advance(Flight *flight, const Course *course, float dt) {
    flight->ahead -= dt;
    while (flight->ahead < -TIME_TOLERANCE) {
        run_tick(flight, course);
        flight->ahead += FLIGHT_TICK;
    }
}
