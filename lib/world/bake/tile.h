/* A baked square of the navigation mesh. It is immutable, and shared by the versions of a world.
 *
 * Cell centres form one lattice over the whole world. A tile's sides run through centres, so that two
 * neighbours both work out the row between them, and agree on where walls cross it. */
#ifndef AMBLE_WORLD_TILE_H
#define AMBLE_WORLD_TILE_H

#include <stdatomic.h>

#include "amble/world.h"
#include "base/array.h"

enum {
    TILE_CELLS = 128,
    CELL_UNITS = 128, /* corners are whole numbers of units, which makes triangulation exact */
    TILE_UNITS = TILE_CELLS * CELL_UNITS,
    MAX_POLYGON_CORNERS = 6,
};

/* What lies beyond an edge, where that is not another edge or region. */
enum {
    BEYOND_WALL = -1,
    BEYOND_TILE = -2
};

enum {
    FLAT = -1
};

/* In cells. Levels are built on round numbers, and this keeps their walls off the lattice. */
#define LATTICE_SHIFT 0.3719

/* In units from the tile's corner. */
typedef struct TilePoint {
    int x, z;
} TilePoint;

typedef struct TileEdge {
    TilePoint a, b; /* the polygon is on the right */
    int twin;       /* the edge that runs the other way, BEYOND_WALL or BEYOND_TILE */
    int polygon;
} TileEdge;

typedef struct TilePolygon {
    int first_edge, edge_count;
    int relief; /* or FLAT */
    float low, high;
    float cost;
} TilePolygon;

/* The heights of uneven ground, sampled on a grid. */
typedef struct TileRelief {
    int x, z; /* the first sample's cell */
    int columns, rows;
    int spacing; /* in cells */
    int first_height;
} TileRelief;

typedef struct Tile {
    atomic_int references;
    uint64_t key; /* a hash of all that it was made from */
    ARRAY_OF(TilePolygon) polygons;
    ARRAY_OF(TileEdge) edges;
    ARRAY_OF(TileRelief) reliefs;
    ARRAY_OF(float) heights;
} Tile;

/* The rectangle of tiles that covers a world. */
typedef struct TileGrid {
    int first_column, first_row;
    int columns, rows;
    float cell_size;
} TileGrid;

Tile *amble_tile_create(uint64_t key);

/* Both accept NULL. */
Tile *amble_tile_retain(Tile *tile);

void amble_tile_release(Tile *tile);

/* Returns NULL if the cache has no sound tile of that key. */
Tile *amble_tile_load(const AmbleTileCache *cache, uint64_t key);

bool amble_tile_save(const AmbleTileCache *cache, const Tile *tile);

static inline int grid_tile_count(const TileGrid *grid) {
    return grid->columns * grid->rows;
}

/* -1 outside the grid. */
static inline int grid_index(const TileGrid *grid, int column, int row) {
    column -= grid->first_column;
    row -= grid->first_row;
    return column >= 0 && column < grid->columns && row >= 0 && row < grid->rows
               ? row * grid->columns + column
               : -1;
}

/* The coordinate, on either axis, of a point that is `units` into a column or row of tiles. */
static inline double grid_coordinate(const TileGrid *grid, int tile, int units) {
    return ((double)tile * TILE_CELLS + (double)units / CELL_UNITS + LATTICE_SHIFT) * grid->cell_size;
}

/* The column or row that holds a coordinate. */
static inline int grid_tile_at(const TileGrid *grid, float coordinate) {
    const float most = 4 * AMBLE_MAX_COORDINATE;
    return (int)floor((amble_clamp(coordinate, -most, most) / (double)grid->cell_size - LATTICE_SHIFT) /
                      TILE_CELLS);
}

#endif
