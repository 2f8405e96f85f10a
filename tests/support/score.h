/* Scores a crowd's run from its positions alone. */
#ifndef TESTS_SUPPORT_SCORE_H
#define TESTS_SUPPORT_SCORE_H

#include "support/scene.h"

typedef struct Score {
    int stragglers; /* walkers who never came within half a metre of their goal */
    float seconds;  /* until the last one did */
    float overlap;  /* the deepest of two bodies, in metres */
    float wall;     /* the deepest of a body in a wall */
    float speed;    /* the highest, as a multiple of that agent's top speed */
    float jolts;    /* changes of velocity above 6 m/s^2, for each agent and minute */
    float weaving;  /* the mean acceleration, in m/s^2 */
} Score;

/* Is shown the positions after each step. */
typedef void Watcher(void *context, const AmbleVec2 *positions, int count);

/* Steps until all have arrived, or for `seconds`. `watcher` may be NULL. */
Score score_run(const Scene *scene, AmbleCrowd *crowd, float seconds, Watcher *watcher, void *context);

/* Whether it keeps the promises on overlap, walls, speed and jolts. */
bool score_is_clean(Score score);

/* The deepest overlap among discs, in metres. */
float deepest_overlap(const AmbleVec2 *positions, const AmbleAgentDef *agents, int count);

#endif
