/* Baked tiles, kept so that a restart need not bake again. They can all be made anew, so they live in a file
 * of their own, which is not synced or backed up and is thrown away when damaged. Faults only cost a bake. */
#ifndef STORE_TILES_H
#define STORE_TILES_H

#include "amble/world.h"

typedef struct Tiles Tiles;

/* The context of an AmbleTileCache. */
typedef struct WorldTiles {
    Tiles *tiles;
    const char *world;
} WorldTiles;

/* NULL only when memory runs out. */
Tiles *tiles_open(const char *database_path);

/* Accepts NULL. */
void tiles_close(Tiles *tiles);

AmbleTileCache tiles_cache(WorldTiles *context);

/* Drops the world's tiles but those of `version`, which may be NULL. */
void tiles_keep_only(Tiles *tiles, const char *world, const AmbleWorld *version);

#endif
