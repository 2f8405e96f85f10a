/* The animals of one flock. They move in ticks of a fixed length and are shown between those, so the crowd's
 * dt does not change how they fly. */
#ifndef AMBLE_FLOCK_FLIGHT_H
#define AMBLE_FLOCK_FLIGHT_H

#include "amble/random.h"
#include "social/flock/airspace.h"
#include "social/flock/neighbors.h"
#include "social/flock/route.h"

#define FLIGHT_TICK 0.05f

/* What an animal knows of its surroundings. */
typedef struct Senses {
    AmbleVec3 whim;
    AmbleVec3 sensed_at; /* where it last looked for solids, */
    float clearance;     /* the distance to the nearest, or how far it looked, */
    AmbleVec3 outward;   /* and the way out from that, or zero */
    float ground;
    Band band;
    int blocked_ticks; /* since it last had a straight way to the target */
    int lost_ticks;    /* since it last had any */
    int via_age;       /* in ticks */
    bool has_via;
    bool may_leave_level; /* to cross a gap that has no way round */
    Station via;
} Senses;

typedef struct Flight {
    int count;
    AmbleAnimal *animals; /* at the end of the last tick, which is `ahead` seconds from now */
    Senses *senses;
    double ahead;
    uint64_t ticks;
    AmbleRandom random;
    NeighborGrid grid;
    Airspace air;
    Route route; /* scratch */
} Flight;

/* What the controller asks of the animals. */
typedef struct Course {
    Setting setting;
    const AmbleFlockOptions *options;
    Station target;
    float tendency;
    AmbleVec3 eye; /* the user's */
} Course;

/* Makes room for the animals, which amble_flight_populate must then place. */
bool amble_flight_init(Flight *flight, int count, const AmbleWorld *world, AmbleRandom random);

/* Takes over as many animals as it can from `earlier`, which may be empty. New ones join those, or start
 * round `home`. */
void amble_flight_populate(Flight *flight, const Flight *earlier, const Course *course, const Station *home);

/* Puts one animal somewhere round a station. */
void amble_flight_release_animal(Flight *flight, int index, const Course *course, const Station *home);

/* Animals that the change has caught inside something are moved out. */
void amble_flight_set_world(Flight *flight, const AmbleWorld *world);

void amble_flight_advance(Flight *flight, const Course *course, float dt);

void amble_flight_free(Flight *flight);

/* Each animal in its turn looks at the ground, the roof and its way to the target. */
void amble_flight_find_ways(Flight *flight, const Course *course);

/* Moves an animal for one tick, as nearly at `wanted` as its band, the solids and the level's edge allow. */
void amble_flight_move(Flight *flight, int index, const Course *course, AmbleVec3 wanted);

static inline float amble_cruising_speed(const AmbleFlockOptions *options) {
    return amble_min(options->speed, options->max_speed);
}

static inline AmbleVec3 amble_random_in_cube(AmbleRandom *random) {
    float x = amble_random_between(random, -1, 1);
    float y = amble_random_between(random, -1, 1);
    return (AmbleVec3){x, y, amble_random_between(random, -1, 1)};
}

#endif
