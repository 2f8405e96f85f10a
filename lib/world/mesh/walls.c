/* The walls round a spot. */
#include "world/version.h"

/* These bound the work of one query. The flood goes outward, so what they cut off is the far part. */
enum {
    MAX_FLOODED = 128,
    MAX_WALLS = 256
};

typedef struct NearWalls {
    AmbleWall *walls;
    float squared_distances[MAX_WALLS];
    int count, capacity;
} NearWalls;

static void insert_wall(NearWalls *near, const Edge *edge, float squared_distance) {
    int slot = near->count;
    if (slot < near->capacity) {
        near->count++;
    } else if (slot == 0 || near->squared_distances[--slot] <= squared_distance) {
        return;
    }
    for (; slot > 0 && near->squared_distances[slot - 1] > squared_distance; slot--) {
        near->walls[slot] = near->walls[slot - 1];
        near->squared_distances[slot] = near->squared_distances[slot - 1];
    }
    near->walls[slot] = (AmbleWall){edge->a, edge->b};
    near->squared_distances[slot] = squared_distance;
}

static bool is_listed(const uint32_t *polygons, int count, uint32_t polygon) {
    for (int i = 0; i < count; i++) {
        if (polygons[i] == polygon) {
            return true;
        }
    }
    return false;
}

int amble_surface_walls(const AmbleWorld *world, AmbleSpot from, float range, AmbleWall *walls,
                        int capacity) {
    const NavMesh *mesh = &world->mesh;
    AmbleVec2 centre = amble_ground(from.position);
    NearWalls near;
    near.walls = walls;
    near.count = 0;
    near.capacity = capacity < MAX_WALLS ? capacity : MAX_WALLS;
    uint32_t flooded[MAX_FLOODED];
    flooded[0] = from.polygon;
    for (int head = 0, count = 1; head < count; head++) {
        const Polygon *polygon = &mesh->polygons.items[flooded[head]];
        const Edge *edges = polygon_edges(mesh, polygon);
        for (const Edge *edge = edges; edge < edges + polygon->edge_count; edge++) {
            if (fabsf(edge_excess(edge, centre)) > range) {
                continue;
            }
            float squared = squared_distance2(amble_nearest_on_segment2(centre, edge->a, edge->b), centre);
            if (squared > range * range) {
                continue;
            }
            if (!edge->beyond) {
                insert_wall(&near, edge, squared);
            } else if (count < MAX_FLOODED && !is_listed(flooded, count, edge->beyond)) {
                flooded[count++] = edge->beyond;
            }
        }
    }
    return near.count;
}
