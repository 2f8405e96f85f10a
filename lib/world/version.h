/* What one version of a world holds.
 *
 *   level/  the geometry as it was given, and trees to search it
 *   bake/   from that geometry to tiles of convex polygons
 *   mesh/   the tiles joined into one flat navigation mesh, and local questions about it
 *   path/   searches across that mesh */
#ifndef AMBLE_WORLD_VERSION_H
#define AMBLE_WORLD_VERSION_H

#include "world/bake/tile.h"
#include "world/level/scenery.h"
#include "world/level/solid.h"
#include "world/mesh/navmesh.h"

struct AmbleWorld {
    NavMesh mesh;
    atomic_int references;
    AmbleWorldDef def; /* points into `scenery`, `obstacles` and `solids` */
    AmbleWorldSummary summary;
    Scenery *scenery;
    AmbleObstacle *obstacles;
    Solid **solids; /* one for each obstacle */
    Tree solid_tree;
    TileGrid grid;
    Tile **tiles; /* row by row; NULL where there is no geometry */
};

/* The checks of amble_world_check for one obstacle. */
bool amble_obstacle_check(const AmbleObstacle *obstacle, AmbleError *error);

/* Sets a cell size of 0 to one that suits the level, and refuses a level of too many cells. */
bool amble_settle_cell_size(AmbleBakeSettings *bake, AmbleBounds bounds, AmbleError *error);

/* Fills `grid` and `tiles`. With `before`, shares its tiles except where they touch one of `changes`. */
bool amble_bake_tiles(AmbleWorld *world, const AmbleWorld *before, const AmbleBounds changes[2],
                      const AmbleBakeJob *job, AmbleError *error);

/* Fails with the likely reason why a level has no surface. */
bool amble_fail_no_surface(const AmbleWorld *world, AmbleError *error);

#endif
