/* When an ignored flock calls for attention, and with what tendency. */
#ifndef AMBLE_FLOCK_PATIENCE_H
#define AMBLE_FLOCK_PATIENCE_H

#include "amble/flock.h"

/* Zero it for each new place. */
typedef struct Patience {
    double ignored_time;
    float farthest; /* the user's greatest distance since they last came nearer */
} Patience;

void amble_patience_update(Patience *patience, const AmbleFlockOptions *options, float distance_left,
                           float dt);

bool amble_patience_is_calling(const Patience *patience, const AmbleFlockOptions *options);

float amble_patience_tendency(const Patience *patience, const AmbleFlockOptions *options);

#endif
