/* Draws a scene's trajectories as SVG. */
#ifndef TESTS_SUPPORT_DRAWING_H
#define TESTS_SUPPORT_DRAWING_H

#include "support/score.h"

/* Positions by step, then by agent. */
typedef ARRAY_OF(AmbleVec2) Recording;

/* A Watcher whose context is a Recording. */
void record_positions(void *recording, const AmbleVec2 *positions, int count);

/* Each track has the colour of its direction, and ends in a disc of the agent's size. */
bool draw_tracks(const char *path, const Scene *scene, const Recording *recording);

#endif
