/* Detour's own path queries, on a flat mesh that is handed over tile by tile. */
#ifndef TESTS_BENCH_DETOUR_PATHS_H
#define TESTS_BENCH_DETOUR_PATHS_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct DetourPaths DetourPaths;

/* In the layout of Recast's rcPolyMesh, with six corners a polygon. */
typedef struct DetourTile {
    int column, row;
    float x, z, unit;
    const unsigned short *vertices, *polygons;
    int vertex_count, polygon_count;
} DetourTile;

typedef struct DetourSpot {
    float position[3];
    unsigned polygon;
} DetourSpot;

/* These abort on failure. */
DetourPaths *detour_paths_create(float x, float z, float tile_size, int tile_count);

void detour_paths_add_tile(DetourPaths *paths, const DetourTile *tile);

DetourSpot detour_paths_locate(DetourPaths *paths, float x, float z);

/* Runs findPath and findStraightPath. Returns the length, or -1 if the path is partial. */
float detour_paths_find(DetourPaths *paths, const DetourSpot *from, const DetourSpot *to);

void detour_paths_destroy(DetourPaths *paths);

#ifdef __cplusplus
}
#endif

#endif
