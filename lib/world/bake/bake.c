/* Decides which tiles to bake, and shares them out among the workers. */
#include "world/bake/stages.h"

/* The share of the agent's radius by which the line between two points of a contour may cut a corner. */
static const float CHORD_SLACK = 0.06f;

typedef struct Bake {
    AmbleWorld *world;
    AmbleBakeJob job;
    IntList wanted;
    Baker *bakers;
    atomic_int done, baked;
    atomic_int status;
} Bake;

static Baker make_baker(const AmbleWorld *world) {
    /* A chord across one cell must still clear a corner, so coarse cells keep further off. */
    float radius = world->def.bake.agent_radius / world->def.bake.cell_size;
    float keep_off = amble_max(radius, sqrtf(amble_square(radius * (1 - CHORD_SLACK)) + 0.5f));
    int margin = (int)ceilf(keep_off) + 4;
    return (Baker){
        .world = world,
        .settings = world->def.bake,
        .keep_off = keep_off,
        .margin = margin,
        .side = TILE_CELLS + 1 + 2 * margin,
    };
}

static void free_baker(Baker *baker) {
    Triangulation *mesh = &baker->triangulation;
    void *arrays[] = {
        baker->faces.items,       baker->areas.items,         baker->stands.items,
        baker->first_stand.items, baker->bucket_starts.items, baker->bucket_faces.items,
        baker->barriers.items,    baker->regions.items,       baker->members.items,
        baker->claims.items,      baker->queue.items,         baker->samples.items,
        baker->contours.items,    baker->loops.items,         baker->traced.items,
        baker->simplified.items,  baker->seams.items,         mesh->vertices.items,
        mesh->edges.items,        mesh->pending.items,        mesh->numbers.items,
    };
    for (int i = 0; i < COUNT_OF(arrays); i++) {
        free(arrays[i]);
    }
}

static bool add_open_square(Tile *tile, float y) {
    static const TilePoint corners[4] = {{0, 0}, {TILE_UNITS, 0}, {TILE_UNITS, TILE_UNITS}, {0, TILE_UNITS}};
    for (int i = 0; i < 4; i++) {
        if (!ARRAY_PUSH(&tile->edges, (TileEdge){corners[i], corners[(i + 1) % 4], BEYOND_TILE, 0})) {
            return false;
        }
    }
    return ARRAY_PUSH(&tile->polygons,
                      (TilePolygon){.edge_count = 4, .relief = FLAT, .low = y, .high = y, .cost = 1});
}

static bool run_stages(Baker *baker) {
    if (amble_bake_is_open_floor(baker)) {
        return add_open_square(baker->tile, baker->faces.items[0].corners[0].y);
    }
    return amble_bake_stands(baker) && amble_bake_erode(baker) && amble_bake_regions(baker) &&
           amble_bake_reliefs(baker) && amble_bake_contours(baker) && amble_bake_polygons(baker);
}

static bool make_tile(Bake *bake, Baker *baker, int index) {
    const TileGrid *grid = &bake->world->grid;
    const AmbleTileCache *cache = bake->job.cache;
    Tile **tile = &bake->world->tiles[index];
    if (!amble_bake_gather(baker, grid->first_column + index % grid->columns,
                           grid->first_row + index / grid->columns)) {
        return false;
    }
    if (baker->faces.count == 0) {
        return true;
    }
    *tile = cache && cache->load ? amble_tile_load(cache, baker->key) : NULL;
    if (*tile) {
        return true;
    }
    atomic_fetch_add(&bake->baked, 1);
    *tile = baker->tile = amble_tile_create(baker->key);
    return *tile && run_stages(baker) && (!cache || !cache->save || amble_tile_save(cache, *tile));
}

static void make_tiles(void *context, int begin, int end, int worker) {
    Bake *bake = context;
    for (int i = begin; i < end && atomic_load(&bake->status) == AMBLE_OK; i++) {
        if (!make_tile(bake, &bake->bakers[worker], bake->wanted.items[i])) {
            atomic_store(&bake->status, AMBLE_NO_MEMORY);
        } else if (bake->job.progress &&
                   !bake->job.progress(bake->job.progress_context, atomic_fetch_add(&bake->done, 1) + 1,
                                       bake->wanted.count)) {
            atomic_store(&bake->status, AMBLE_CONFLICT);
        }
    }
}

static TileGrid grid_over(AmbleBounds bounds, float cell_size) {
    TileGrid grid = {.cell_size = cell_size};
    if (bounds.min.x <= bounds.max.x) {
        grid.first_column = grid_tile_at(&grid, bounds.min.x);
        grid.first_row = grid_tile_at(&grid, bounds.min.z);
        grid.columns = grid_tile_at(&grid, bounds.max.x) - grid.first_column + 1;
        grid.rows = grid_tile_at(&grid, bounds.max.z) - grid.first_row + 1;
    }
    return grid;
}

/* Shares the tiles of `before` that no change touches, and lists the others. */
static bool choose_tiles(Bake *bake, const AmbleWorld *before, const AmbleBounds changes[2]) {
    AmbleWorld *world = bake->world;
    const TileGrid *grid = &world->grid;
    float reach = (make_baker(world).margin + 1) * grid->cell_size;
    TileGrid touched[2] = {0};
    for (int i = 0; before && i < 2; i++) {
        touched[i] = grid_over(bounds_grown(changes[i], reach), grid->cell_size);
    }
    for (int i = 0; i < grid_tile_count(grid); i++) {
        int column = grid->first_column + i % grid->columns;
        int row = grid->first_row + i / grid->columns;
        int old = before ? grid_index(&before->grid, column, row) : -1;
        if (old >= 0 && grid_index(&touched[0], column, row) < 0 &&
            grid_index(&touched[1], column, row) < 0) {
            world->tiles[i] = amble_tile_retain(before->tiles[old]);
        } else if (!ARRAY_PUSH(&bake->wanted, i)) {
            return false;
        }
    }
    return true;
}

static AmbleStatus run_bakers(Bake *bake) {
    int workers = amble_pool_threads(bake->job.pool);
    bake->bakers = malloc(workers * sizeof *bake->bakers);
    if (!bake->bakers) {
        return AMBLE_NO_MEMORY;
    }
    for (int i = 0; i < workers; i++) {
        bake->bakers[i] = make_baker(bake->world);
    }
    amble_pool_run(bake->job.pool, bake->wanted.count, 1, make_tiles, bake);
    for (int i = 0; i < workers; i++) {
        free_baker(&bake->bakers[i]);
    }
    free(bake->bakers);
    return atomic_load(&bake->status);
}

bool amble_bake_tiles(AmbleWorld *world, const AmbleWorld *before, const AmbleBounds changes[2],
                      const AmbleBakeJob *job, AmbleError *error) {
    Bake bake = {.world = world, .job = job ? *job : (AmbleBakeJob){0}};
    world->grid = grid_over(world->summary.bounds, world->def.bake.cell_size);
    world->tiles = calloc((size_t)grid_tile_count(&world->grid) + 1, sizeof(Tile *));
    AmbleStatus status =
        world->tiles && choose_tiles(&bake, before, changes) ? run_bakers(&bake) : AMBLE_NO_MEMORY;
    ARRAY_FREE(&bake.wanted);
    world->summary.tiles_baked = atomic_load(&bake.baked);
    if (status == AMBLE_CONFLICT) {
        return amble_fail(error, AMBLE_CONFLICT, "", "the bake was cancelled");
    }
    return status == AMBLE_OK || amble_fail_no_memory(error);
}
