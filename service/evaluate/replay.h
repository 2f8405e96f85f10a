/* Lets an agent make a person's trip, among the others as they were recorded. */
#ifndef EVALUATE_REPLAY_H
#define EVALUATE_REPLAY_H

#include "amble/world.h"
#include "evaluate/tracks.h"

#define REPLAY_DT 0.05f

/* All that the agent is told. */
typedef struct Trip {
    AmbleVec2 from, to;
    float speed;
    double start, duration;
} Trip;

/* The recorded people who are about during a trip. Their samples and paths stay the recording's. */
typedef ARRAY_OF(Track) Passers;

typedef struct Walk {
    Curve path; /* a point a step */
    bool arrived;
} Walk;

Trip trip_of(const Track *track);

/* Replaces the contents of `passers` with all but `walker`. False without memory. */
bool find_passers(const Recording *recording, const Track *walker, Passers *passers);

bool track_is_present(const Track *track, double time);

/* Every body has that radius. The caller frees the walk's path, also after a failure. */
bool replay_trip(AmbleWorld *world, Trip trip, const Passers *passers, float radius, Walk *walk,
                 AmbleError *error);

#endif
