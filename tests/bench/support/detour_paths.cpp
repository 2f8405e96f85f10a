#include "detour_paths.h"

#include <DetourCommon.h>
#include <DetourNavMeshBuilder.h>
#include <DetourNavMeshQuery.h>

#include <cstdlib>
#include <vector>

constexpr int MAX_PATH = 2048;
constexpr int MAX_NODES = 16384;
constexpr int MAX_TILE_POLYGONS = 1024;

struct DetourPaths {
    dtNavMesh mesh;
    dtNavMeshQuery query;
    dtQueryFilter filter;
    dtPolyRef corridor[MAX_PATH];
    float corners[3 * MAX_PATH];
};

static void insist(bool succeeded) {
    if (!succeeded) {
        std::abort();
    }
}

DetourPaths *detour_paths_create(float x, float z, float tile_size, int tile_count) {
    auto *paths = new DetourPaths;
    const dtNavMeshParams layout = {{x, 0, z}, tile_size, tile_size, tile_count, MAX_TILE_POLYGONS};
    insist(dtStatusSucceed(paths->mesh.init(&layout)));
    insist(dtStatusSucceed(paths->query.init(&paths->mesh, MAX_NODES)));
    return paths;
}

void detour_paths_add_tile(DetourPaths *paths, const DetourTile *tile) {
    const float size = paths->mesh.getParams()->tileWidth;
    const std::vector<unsigned short> flags(tile->polygon_count, 1);
    const std::vector<unsigned char> areas(tile->polygon_count, 0);
    const float low[3] = {tile->x, 0, tile->z};
    const float high[3] = {tile->x + size, 1, tile->z + size};
    dtNavMeshCreateParams source = {};
    source.verts = tile->vertices;
    source.vertCount = tile->vertex_count;
    source.polys = tile->polygons;
    source.polyCount = tile->polygon_count;
    source.polyFlags = flags.data();
    source.polyAreas = areas.data();
    source.nvp = DT_VERTS_PER_POLYGON;
    source.tileX = tile->column;
    source.tileY = tile->row;
    source.cs = source.ch = tile->unit;
    source.walkableClimb = 1;
    dtVcopy(source.bmin, low);
    dtVcopy(source.bmax, high);
    unsigned char *data = nullptr;
    int bytes = 0;
    insist(dtCreateNavMeshData(&source, &data, &bytes));
    insist(dtStatusSucceed(paths->mesh.addTile(data, bytes, DT_TILE_FREE_DATA, 0, nullptr)));
}

DetourSpot detour_paths_locate(DetourPaths *paths, float x, float z) {
    const float position[3] = {x, 0, z};
    const float reach[3] = {1, 1, 1};
    DetourSpot spot = {};
    paths->query.findNearestPoly(position, reach, &paths->filter, &spot.polygon, spot.position);
    insist(spot.polygon != 0);
    return spot;
}

float detour_paths_find(DetourPaths *paths, const DetourSpot *from, const DetourSpot *to) {
    int polygons = 0;
    int corners = 0;
    const dtStatus status = paths->query.findPath(from->polygon, to->polygon, from->position, to->position,
                                                  &paths->filter, paths->corridor, &polygons, MAX_PATH);
    paths->query.findStraightPath(from->position, to->position, paths->corridor, polygons, paths->corners,
                                  nullptr, nullptr, &corners, MAX_PATH);
    float length = 0;
    for (int i = 1; i < corners; i++) {
        length += dtVdist(&paths->corners[3 * i - 3], &paths->corners[3 * i]);
    }
    return status == DT_SUCCESS ? length : -1;
}

void detour_paths_destroy(DetourPaths *paths) {
    delete paths;
}
