/* Builds small levels for tests and benchmarks. These functions abort on failure. */
#ifndef TESTS_SUPPORT_LEVEL_H
#define TESTS_SUPPORT_LEVEL_H

#include "amble/world.h"
#include "base/array.h"

/* One convex floor of four corners at height 0, with boxes on it. */
typedef struct Level {
    AmbleVec2 corners[4];
    ARRAY_OF(AmbleObstacle) boxes;
    AmbleBakeSettings bake;
} Level;

Level level_rectangle(float x0, float z0, float x1, float z1);

/* Stands a 3 m box on the floor, and returns it for changes until the next is added. */
AmbleObstacle *level_add_box(Level *level, float x, float z, float width, float depth);

/* Adds a wall along z at x = 0, with an opening round z = 0. */
void level_add_wall_with_gap(Level *level, float gap, float thickness, float half_length);

/* Turns the level about the origin by `yaw`, then shifts it. level_move_point does the same to a point. */
void level_move(Level *level, float yaw, AmbleVec2 shift);

AmbleVec2 level_move_point(AmbleVec2 point, float yaw, AmbleVec2 shift);

/* The exact distance to the nearest box or floor edge; negative inside a box or off the floor. */
float level_clearance(const Level *level, AmbleVec2 point);

AmbleWorld *level_bake(const Level *level);

void level_free(Level *level);

/* NULL stands for running out of memory. */
_Noreturn void abort_with(const AmbleError *error);

static inline void must_succeed(bool succeeded, const AmbleError *error) {
    if (!succeeded) {
        abort_with(error);
    }
}

#endif
