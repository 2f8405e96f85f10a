/* The last stages of a step: keeping bodies apart, and moving them. */
#ifndef AMBLE_CROWD_MOTION_H
#define AMBLE_CROWD_MOTION_H

#include "crowd/state.h"
#include "crowd/steer/kernel.h"

/* The speed at which a gap may close: slowly enough to stop in time at an even rate. An overlap gives a
 * negative speed, at which the two must part. */
static inline float amble_closing_limit(float gap, float dt) {
    const float PARTING_SECONDS = 0.2f;
    const float FASTEST_PARTING = 0.8f;
    if (gap <= 0) {
        return amble_max(gap / PARTING_SECONDS, -FASTEST_PARTING);
    }
    float lag = CONTACT_BRAKING * dt / 2;
    return amble_min(sqrtf(lag * lag + 2 * CONTACT_BRAKING * gap) - lag, gap / amble_max(dt, 0.08f));
}

static inline void amble_keep_within_limits(Motion *motion) {
    for (int i = 0; i < motion->limit_count; i++) {
        const WallLimit *limit = &motion->limits[i];
        float excess = amble_max(amble_dot2(motion->velocity, limit->toward) - limit->most, 0);
        motion->velocity = amble_along2(motion->velocity, limit->toward, -excess);
    }
    motion->velocity = amble_limit2(motion->velocity, motion->max_speed);
}

/* islands.c: false if there was no memory to list the contacts. */
bool amble_find_islands(AmbleCrowd *crowd);

/* contacts.c */
void amble_resolve_contacts(AmbleCrowd *crowd);

/* move.c */
void amble_move_all(AmbleCrowd *crowd);

#endif
