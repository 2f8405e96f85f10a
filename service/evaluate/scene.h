/* A recording, and the ground on which it was made. */
#ifndef EVALUATE_SCENE_H
#define EVALUATE_SCENE_H

#include "amble/world.h"
#include "evaluate/tracks.h"

/* A zeroed scene is empty. */
typedef struct Scene {
    Recording recording;
    AmbleWorld *world;
    Axes axes;
} Scene;

/* How trips are made and compared. */
typedef struct Method {
    float radius;       /* of every body */
    float min_distance; /* from start to end; a shorter trip is left out */
    int points;         /* to which paths are resampled; 0 keeps the recorded ones */
} Method;

/* Bakes an open floor that lies round the recording. */
bool scene_lay_floor(Scene *scene, AmbleError *error);

/* Bakes the world of a JSON text like the body of PUT /v1/worlds/{world}. */
bool scene_read_world(Scene *scene, const char *json, size_t size, AmbleError *error);

void scene_free(Scene *scene);

#endif
