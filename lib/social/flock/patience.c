#include "social/flock/patience.h"

/* Coming nearer means by this share of the visit distance, which a shuffle on the spot does not. */
static const float PROGRESS = 0.15f;
/* Seconds for which the flock rushes in, and then for which it scatters. A short call has one of each. */
static const float SWING_TIME = 1.5f;

void amble_patience_update(Patience *patience, const AmbleFlockOptions *options, float distance_left,
                           float dt) {
    patience->ignored_time += dt;
    patience->farthest = amble_max(patience->farthest, distance_left);
    if (distance_left < patience->farthest - PROGRESS * options->suggest.visit_distance ||
        patience->ignored_time >= (double)options->patience + options->attract_time) {
        *patience = (Patience){.farthest = distance_left};
    }
}

bool amble_patience_is_calling(const Patience *patience, const AmbleFlockOptions *options) {
    return options->attract_time > 0 && patience->ignored_time >= options->patience;
}

float amble_patience_tendency(const Patience *patience, const AmbleFlockOptions *options) {
    if (!amble_patience_is_calling(patience, options)) {
        return options->tendency;
    }
    double swing = amble_min(SWING_TIME, options->attract_time / 2);
    bool rushes_in = fmod(patience->ignored_time - options->patience, 2 * swing) < swing;
    return rushes_in ? amble_max(options->max_tendency, options->tendency)
                     : amble_min(options->min_tendency, options->tendency);
}
