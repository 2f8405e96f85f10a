/* The target on the way to a place that is too far off to be seen. */
#ifndef AMBLE_FLOCK_BEACON_H
#define AMBLE_FLOCK_BEACON_H

#include "social/flock/route.h"

typedef struct Visitor {
    AmbleVec3 position, eye;
    float yaw;
    AmbleSpot footing; /* polygon 0 when not on foot */
} Visitor;

typedef struct Beacon {
    Station station;
    float distance_left; /* from the visitor to the place, the way that the beacon leads */
    Route route;
    AmbleVec3 planned_from;
} Beacon;

/* Moves the beacon on. `approach` is where the place is visited from, or has polygon 0. */
void amble_beacon_update(Beacon *beacon, const Setting *setting, const Visitor *visitor, AmbleVec3 place,
                         AmbleSpot approach);

/* Drops the route, for when the place or the world has changed. */
void amble_beacon_reset(Beacon *beacon);

/* How far a visitor walks before what was planned for them is planned again. */
float amble_replan_distance(const AmbleSuggestOptions *options);

#endif
