/* Crowd scenes: a level, its walkers and a time limit. */
#ifndef TESTS_SUPPORT_SCENE_H
#define TESTS_SUPPORT_SCENE_H

#include "amble/crowd.h"
#include "support/level.h"

typedef struct Scene {
    const char *name;
    Level level;
    ARRAY_OF(AmbleAgentDef) agents;
    float seconds; /* within which all must arrive */
} Scene;

enum {
    STANDARD_SCENES = 10
};

/* The scenes on which crowd engines are usually compared. */
Scene scene_standard(int index);

/* One walker for each 2 square metres, each bound for a point within 30 m. */
Scene scene_plaza(int count, uint64_t seed);

/* Rooms joined by doors and bent corridors, with furniture, bystanders and a crowd bound every way. */
Scene scene_generated(uint64_t seed);

/* Both return the agent, for changes until the next is added. */
AmbleAgentDef *scene_add_stander(Scene *scene, AmbleVec2 position);
AmbleAgentDef *scene_add_walker(Scene *scene, AmbleVec2 start, AmbleVec2 goal);

/* The point at `index` of a block of columns along x and rows along z. */
AmbleVec2 block_point(AmbleVec2 center, int columns, int rows, float pitch, int index);

/* Turns it about the origin, then shifts it. */
void scene_move(Scene *scene, float yaw, AmbleVec2 shift);

/* Gives radii of 0.2 to 0.3 m and speeds of 1.0 to 1.7 m/s, and time for the slowest. */
void scene_mix_bodies(Scene *scene, uint64_t seed);

/* A crowd of the scene's agents. It holds the only reference to its world. */
AmbleCrowd *scene_open(const Scene *scene, float dt, AmblePool *pool);

/* The same in a world that has been baked already. */
AmbleCrowd *scene_open_in(const Scene *scene, AmbleCrowdDef def);

void scene_free(Scene *scene);

#endif
