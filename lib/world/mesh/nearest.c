/* Finds the point of the mesh that is nearest to a position. */
#include "world/version.h"

/* Height within a step counts this little, only to break ties. */
static const float STEP_WEIGHT = 1e-6f;

typedef struct NearestSearch {
    const AmbleWorld *world;
    AmbleVec3 position;
    float reach;
    NearestFilter filter;
    float score; /* a squared distance, in which a step's height is free */
    AmbleSpot best;
} NearestSearch;

AmbleSpot amble_navmesh_nearest_in(const NavMesh *mesh, uint32_t polygon, AmbleVec2 point) {
    const Polygon *shape = &mesh->polygons.items[polygon];
    const Edge *edges = polygon_edges(mesh, shape);
    if (polygon_excess(mesh, shape, point) <= 0) {
        return spot_in(mesh, polygon, point);
    }
    AmbleVec2 nearest = point;
    float least = INFINITY;
    /* Every edge is tried: of two in line, rounding can put the point outside the far one alone. */
    for (int i = 0; i < shape->edge_count; i++) {
        AmbleVec2 candidate = amble_nearest_on_segment2(point, edges[i].a, edges[i].b);
        if (squared_distance2(candidate, point) <= least) {
            least = squared_distance2(candidate, point);
            nearest = candidate;
        }
    }
    return spot_in(mesh, polygon, nearest);
}

static void search_tile(NearestSearch *search, int tile) {
    const NavMesh *mesh = &search->world->mesh;
    float climb = search->world->def.bake.max_climb;
    for (int i = mesh->first_polygon[tile]; i < mesh->first_polygon[tile + 1]; i++) {
        const Polygon *polygon = &mesh->polygons.items[i];
        AmbleBounds bounds = polygon->bounds;
        bounds.min.y -= climb;
        bounds.max.y += climb;
        if (bounds_squared_distance(&bounds, search->position) > search->score ||
            (search->filter.reachable_from >= 0 &&
             !amble_navmesh_reaches(mesh, search->filter.reachable_from, polygon->island))) {
            continue;
        }
        AmbleSpot spot = amble_navmesh_nearest_in(mesh, i, amble_ground(search->position));
        float aside = squared_distance2(amble_ground(spot.position), amble_ground(search->position));
        float rise = fabsf(spot.position.y - search->position.y);
        float score = aside + amble_square(amble_max(rise - climb, 0)) + STEP_WEIGHT * rise * rise;
        if ((score < search->score || !search->best.polygon) && spot.position.y <= search->filter.highest &&
            aside + rise * rise <= amble_square(search->reach)) {
            search->score = score;
            search->best = spot;
        }
    }
}

static float squared_distance_to_tile(const TileGrid *grid, int column, int row, AmbleVec3 point) {
    AmbleBounds square = {
        {grid_coordinate(grid, column, 0), point.y, grid_coordinate(grid, row, 0)},
        {grid_coordinate(grid, column + 1, 0), point.y, grid_coordinate(grid, row + 1, 0)},
    };
    return bounds_squared_distance(&square, point);
}

/* Searches the tiles `ring` steps from one, and tells whether any was near enough to matter. */
static bool search_ring(NearestSearch *search, int column, int row, int ring) {
    const TileGrid *grid = &search->world->grid;
    bool mattered = false;
    for (int z = row - ring; z <= row + ring; z++) {
        int stride = abs(z - row) == ring ? 1 : 2 * ring;
        for (int x = column - ring; x <= column + ring; x += stride) {
            int tile = grid_index(grid, x, z);
            if (tile >= 0 && squared_distance_to_tile(grid, x, z, search->position) <= search->score) {
                search_tile(search, tile);
                mattered = true;
            }
        }
    }
    return mattered;
}

bool amble_navmesh_nearest(const AmbleWorld *world, AmbleVec3 position, float reach, NearestFilter filter,
                           AmbleSpot *spot) {
    if (!amble_is_finite3(position)) {
        return false;
    }
    const AmbleBounds *level = &world->summary.bounds;
    NearestSearch search = {world, position, reach, filter,
                            .score = amble_square(reach + world->mesh.tolerance)};
    int column = grid_tile_at(&world->grid, amble_clamp(position.x, level->min.x, level->max.x));
    int row = grid_tile_at(&world->grid, amble_clamp(position.z, level->min.z, level->max.z));
    for (int ring = 0; search_ring(&search, column, row, ring);) {
        ring++;
    }
    if (search.best.polygon) {
        *spot = search.best;
    }
    return search.best.polygon != 0;
}

static const Island *island_of(const NavMesh *mesh, AmbleSpot spot) {
    return &mesh->islands.items[mesh->polygons.items[spot.polygon].island];
}

bool amble_surface_nearest(const AmbleWorld *world, AmbleVec3 position, float reach, AmbleSpot *spot) {
    if (!amble_navmesh_nearest(world, position, reach, (NearestFilter){-1, INFINITY}, spot)) {
        return false;
    }
    /* Someone who points under the top of a table or a block means the larger ground beside it. */
    const AmbleBakeSettings *bake = &world->def.bake;
    NearestFilter level = {-1, position.y + bake->max_climb};
    if (spot->position.y > level.highest) {
        const Island *perch = island_of(&world->mesh, *spot);
        float across = sqrtf(perch->area) + AMBLE_SNAP_DISTANCE + 2 * bake->agent_radius;
        AmbleSpot beside;
        if (amble_navmesh_nearest(world, position, amble_min(reach, across), level, &beside) &&
            island_of(&world->mesh, beside)->area > perch->area) {
            *spot = beside;
        }
    }
    return true;
}
