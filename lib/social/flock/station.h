/* Stations: points in the air over the ground, at which a flock can gather. */
#ifndef AMBLE_FLOCK_STATION_H
#define AMBLE_FLOCK_STATION_H

#include "amble/suggestion.h"

/* What a decision is made in. */
typedef struct Setting {
    const AmbleWorld *world;
    AmblePathfinder *finder;
    const AmbleSuggestOptions *options;
} Setting;

/* Heights in the world's frame. */
typedef struct Band {
    float low, high;
} Band;

typedef struct Station {
    AmbleVec3 point;
    Band band;
    bool is_under_roof; /* so low a one that the band had to come down */
    AmbleSpot foot;     /* where a walk to it ends; polygon 0 if there is none */
} Station;

/* The station in the middle of the band over `ground`. A roof above `clear_height` brings the band down. */
Station amble_station_under_roof(const Setting *setting, AmbleSpot ground, float clear_height);

/* The same, for a roof above the visitor's head. */
Station amble_station_over(const Setting *setting, AmbleSpot ground);

/* The station that shows a place. `approach` is where it is visited from, or has polygon 0. */
Station amble_station_for_place(const Setting *setting, AmbleVec3 place, AmbleSpot approach);

/* Finds a spot within visit distance of a place, to which one can walk from `from`. */
bool amble_find_approach(const Setting *setting, AmbleSpot from, AmbleVec3 place, AmbleSpot *approach);

#endif
