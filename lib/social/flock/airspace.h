/* Where animals may be: outside all solids, and over some part of the level, whatever its outline. */
#ifndef AMBLE_FLOCK_AIRSPACE_H
#define AMBLE_FLOCK_AIRSPACE_H

#include "amble/sight.h"

typedef struct AirCell {
    int x, z;
    bool is_known, is_covered;
} AirCell;

typedef struct Airspace {
    const AmbleWorld *world;
    AmbleBounds bounds;
    AirCell *cells; /* a cache of squares that are wholly over the level, which saves most rays */
    int side;
} Airspace;

bool amble_airspace_init(Airspace *air, int animal_count);

void amble_airspace_set_world(Airspace *air, const AmbleWorld *world);

void amble_airspace_free(Airspace *air);

bool amble_airspace_in_bounds(const Airspace *air, AmbleVec3 point);

bool amble_airspace_over_level(Airspace *air, AmbleVec3 point);

/* Judged from a few points of the line. */
bool amble_airspace_line_over_level(Airspace *air, AmbleVec3 from, AmbleVec3 to);

/* Whether an animal fits there. */
bool amble_airspace_has_room(Airspace *air, AmbleVec3 point);

/* The point itself if an animal fits there, and otherwise a near one where it does. */
AmbleVec3 amble_airspace_find_room(Airspace *air, AmbleVec3 point);

/* Metres that an animal always keeps from solids. */
#define ANIMAL_SKIN 0.05f

#endif
