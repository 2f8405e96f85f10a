/* A crowd with one external user and its flock, for tests and benchmarks. These functions abort on failure.
 */
#ifndef TESTS_SUPPORT_AVIARY_H
#define TESTS_SUPPORT_AVIARY_H

#include "amble/flock.h"
#include "support/level.h"

typedef struct Aviary {
    AmbleCrowd *crowd;
    AmbleAgentId user;
    AmbleFlockDef def; /* birds, "flock", for "user"; change it and call aviary_put */
    AmbleLocations *list;
    AmbleFlock *flock; /* NULL until aviary_put */
} Aviary;

/* The user faces +z, and the list is empty. */
Aviary aviary_open(AmbleWorld *world, AmbleVec3 user, float dt);

void aviary_put(Aviary *aviary);

/* Adds or moves a location. */
void aviary_set_place(Aviary *aviary, const char *id, AmbleVec3 position);

void aviary_remove_place(Aviary *aviary, const char *id);

void aviary_move_user(Aviary *aviary, AmbleVec3 position, float yaw);

void aviary_run(Aviary *aviary, float seconds);

/* The id of the place suggested, or "". */
const char *aviary_suggested(const Aviary *aviary);

AmbleVec3 aviary_middle(const Aviary *aviary);

int aviary_count_events(const Aviary *aviary, const AmbleEventType *type);

void aviary_close(Aviary *aviary);

/* Stands a box of any height on a level's floor. */
void level_add_building(Level *level, float x, float z, float width, float depth, float height);

/* Bakes a level with coarse cells, which is quick, and frees it. */
AmbleWorld *level_bake_coarsely(Level *level);

#endif
