/* Short ways to build meshes and to question a world in tests. These functions abort on failure. */
#ifndef TESTS_SUPPORT_PROBE_H
#define TESTS_SUPPORT_PROBE_H

#include "amble/path.h"
#include "amble/random.h"
#include "support/level.h"

enum {
    MAX_MODEL_TRIANGLES = 2048
};

/* A mesh in which no two triangles share a vertex, as in an STL file. */
typedef struct Model {
    AmbleVec3 vertices[3 * MAX_MODEL_TRIANGLES];
    uint32_t indices[3 * MAX_MODEL_TRIANGLES];
    int count;
} Model;

void model_add_quad(Model *model, AmbleVec3 a, AmbleVec3 b, AmbleVec3 c, AmbleVec3 d);

/* A rectangle that faces up, at height `y0` along x0 and `y1` along x1. */
void model_add_ramp(Model *model, float x0, float z0, float x1, float z1, float y0, float y1);

void model_add_block(Model *model, AmbleVec3 low, AmbleVec3 high, bool has_bottom);

/* Reverses the winding of every `stride`th triangle. */
void model_flip(Model *model, int stride);

AmbleWorldDef model_def(const Model *model);

AmbleWorld *bake_def(const AmbleWorldDef *def);

/* A 24 m floor with boxes of all sizes at all angles, and a wall with a door. */
Level cluttered_level(uint64_t seed);

/* The nearest spot, however far. */
AmbleSpot spot_near(const AmbleWorld *world, float x, float y, float z);

/* A spot on the floor of a level, clear of its boxes. */
AmbleSpot random_floor_spot(const AmbleWorld *world, const Level *level, AmbleRandom *random);

/* Valid until the next call. Aborts unless every leg can be walked. */
AmblePath checked_path(const AmbleWorld *world, AmblePathRequest request);

AmblePath path_between(const AmbleWorld *world, AmbleVec3 from, AmbleVec3 to);

uint64_t mesh_fingerprint(const AmbleWorld *world);

#endif
