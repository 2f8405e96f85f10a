/* A batch of paths across a cluttered level, beside Detour's own search on the very same polygons. */
#include "bench/support/detour_paths.h"
#include "bench/support/measure.h"
#include "support/probe.h"
#include "world/version.h"

enum {
    QUERIES = 2000,
    ROUNDS = 7,
    BOXES = 400,
    MAX_TILE_EDGES = 4096
};
enum {
    NO_CORNER = 0xffff,
    BORDER = 0x8000,
    WALL = BORDER | 0xf
};

static const float HALF_SIDE = 50;

typedef struct Batch {
    AmblePathRequest requests[QUERIES];
    DetourSpot ends[QUERIES][2];
    float ours[QUERIES], theirs[QUERIES];
} Batch;

static unsigned short detour_neighbour(const Tile *tile, const TileEdge *edge) {
    if (edge->twin != BEYOND_TILE) {
        return edge->twin == BEYOND_WALL ? WALL : tile->edges.items[edge->twin].polygon;
    }
    if (edge->a.x == edge->b.x) {
        return BORDER | (edge->a.x == 0 ? 0 : 2);
    }
    return BORDER | (edge->a.z == 0 ? 3 : 1);
}

static void hand_over_tile(DetourPaths *peer, const TileGrid *grid, int index, const Tile *tile) {
    static unsigned short vertices[MAX_TILE_EDGES][3];
    static unsigned short polygons[MAX_TILE_EDGES][2 * MAX_POLYGON_CORNERS];
    must_succeed(tile->edges.count <= MAX_TILE_EDGES, NULL);
    for (int i = 0; i < tile->edges.count; i++) {
        vertices[i][0] = tile->edges.items[i].b.x;
        vertices[i][2] = tile->edges.items[i].b.z;
    }
    /* Detour winds the other way. */
    for (int i = 0; i < tile->polygons.count; i++) {
        const TilePolygon *polygon = &tile->polygons.items[i];
        for (int j = 0; j < MAX_POLYGON_CORNERS; j++) {
            int edge = polygon->first_edge + polygon->edge_count - 1 - j;
            bool used = j < polygon->edge_count;
            polygons[i][j] = used ? edge : NO_CORNER;
            polygons[i][MAX_POLYGON_CORNERS + j] =
                used ? detour_neighbour(tile, &tile->edges.items[edge]) : WALL;
        }
    }
    int column = index % grid->columns;
    int row = index / grid->columns;
    detour_paths_add_tile(
        peer, &(DetourTile){column, row, grid_coordinate(grid, grid->first_column + column, 0),
                            grid_coordinate(grid, grid->first_row + row, 0), grid->cell_size / CELL_UNITS,
                            vertices[0], polygons[0], tile->edges.count, tile->polygons.count});
}

static DetourPaths *hand_over(const AmbleWorld *world) {
    const TileGrid *grid = &world->grid;
    DetourPaths *peer = detour_paths_create(grid_coordinate(grid, grid->first_column, 0),
                                            grid_coordinate(grid, grid->first_row, 0),
                                            TILE_CELLS * grid->cell_size, grid_tile_count(grid));
    for (int i = 0; i < grid_tile_count(grid); i++) {
        if (world->tiles[i] && world->tiles[i]->polygons.count > 0) {
            hand_over_tile(peer, grid, i, world->tiles[i]);
        }
    }
    return peer;
}

/* The boxes are thin, so that their tops have no surface and the mesh is flat. */
static Level scatter_walls(AmbleRandom *random) {
    Level level = level_rectangle(-HALF_SIDE, -HALF_SIDE, HALF_SIDE, HALF_SIDE);
    for (int i = 0; i < BOXES; i++) {
        AmbleObstacle *box = level_add_box(&level, 0, 0, 0.3f, amble_random_between(random, 1, 6));
        box->center.x = amble_random_between(random, -HALF_SIDE, HALF_SIDE);
        box->center.z = amble_random_between(random, -HALF_SIDE, HALF_SIDE);
        box->yaw = amble_random_between(random, 0, AMBLE_PI);
    }
    return level;
}

static void compare(Batch *batch, const AmbleWorld *world, DetourPaths *peer) {
    AmblePathfinder *finder = amble_pathfinder_create();
    double times[ROUNDS];
    double ratios[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        double start = now_ms();
        for (int i = 0; i < QUERIES; i++) {
            AmblePath path = {0};
            must_succeed(finder && amble_find_path(finder, world, &batch->requests[i], &path), NULL);
            batch->ours[i] = path.length;
        }
        times[round] = now_ms() - start;
        for (int i = 0; i < QUERIES; i++) {
            batch->theirs[i] = detour_paths_find(peer, &batch->ends[i][0], &batch->ends[i][1]);
        }
        ratios[round] = times[round] / (now_ms() - start - times[round]);
    }
    double excess = 0;
    int complete = 0;
    for (int i = 0; i < QUERIES; i++) {
        complete += batch->theirs[i] > 0;
        excess += batch->theirs[i] > 0 ? batch->theirs[i] / batch->ours[i] - 1 : 0;
    }
    report_figure("one path among 400 walls", median(times, ROUNDS) * 1000 / QUERIES, "us");
    report_against("paths: time against Detour's", median(ratios, ROUNDS), "x", AT_MOST, 2);
    report_figure("paths: Detour's are longer by", 100 * excess / complete, "%");
    report_figure("paths: Detour's that are partial", 100.0 * (QUERIES - complete) / QUERIES, "%");
    amble_pathfinder_destroy(finder);
}

int main(void) {
    static Batch batch;
    AmbleRandom random = amble_random(1, 0);
    Level level = scatter_walls(&random);
    AmbleWorld *world = level_bake(&level);
    DetourPaths *peer = hand_over(world);
    for (int i = 0; i < QUERIES; i++) {
        AmblePathRequest *request = &batch.requests[i];
        do {
            request->from = random_floor_spot(world, &level, &random);
            request->to = random_floor_spot(world, &level, &random);
        } while (!amble_surface_connected(world, request->from, request->to));
        batch.ends[i][0] = detour_paths_locate(peer, request->from.position.x, request->from.position.z);
        batch.ends[i][1] = detour_paths_locate(peer, request->to.position.x, request->to.position.z);
    }
    compare(&batch, world, peer);
    detour_paths_destroy(peer);
    amble_world_release(world);
    level_free(&level);
    return 0;
}
