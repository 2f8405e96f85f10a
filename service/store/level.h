/* Turns a stored world into the engine's terms, and the engine's answers back. */
#ifndef STORE_LEVEL_H
#define STORE_LEVEL_H

#include "store/parts.h"

/* A vertex of the world's 3D file, in metres and in the world's own axes. */
void level_place_vertex(const WorldDocument *world, const double vertex[3], double placed[3]);

/* Sets the origin of world->axes. It stays that of `kept`, which may be NULL, if the level is within its
 * reach. Fails if the level has no geometry or is too large for any origin. */
bool level_choose_origin(WorldDocument *world, const MeshFile *mesh, const Axes *kept, AmbleError *error);

/* The definition lives in the arena. */
bool level_define(const WorldDocument *world, const MeshFile *mesh, Arena *arena, AmbleWorldDef *def,
                  AmbleError *error);

/* A new version, with one obstacle, area or link put in place or, if `part` is NULL, taken out. */
AmbleWorld *level_change(const AmbleWorld *version, const Axes *axes, const PartKind *kind, const char *id,
                         const void *part, const AmbleBakeJob *job, AmbleError *error);

NavmeshSummary level_summary(const AmbleWorld *version, const Axes *axes);

#endif
