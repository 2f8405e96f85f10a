/* Joins tiles into one mesh. An edge on a tile's side is split wherever the edges that face it end. */
#include <float.h>

#include "world/version.h"

/* Units within which two tiles mean the same point. */
enum {
    SAME_POINT = 2
};

static const float MIN_TOLERANCE = 5e-4f;

/* A part of a side edge that faces an edge of the next tile, in units from the start of the former. */
typedef struct Overlap {
    int from, to;
    int edge;
    uint32_t polygon;
} Overlap;

typedef struct Joiner {
    AmbleWorld *world;
    NavMesh *mesh;
    /* Tiles' edges are numbered in one sequence. */
    int *first_edge, *first_relief; /* by tile */
    int *first_piece;               /* by tile edge: the mesh's edge that starts where it does */
    int *first_side;                /* by tile, in `sides` */
    ARRAY_OF(int) sides;            /* the edges on tiles' sides */
    ARRAY_OF(Overlap) overlaps;
} Joiner;

/* A tile and its place. */
typedef struct Placed {
    const Tile *tile;
    int index, column, row;
} Placed;

static Placed place_tile(const AmbleWorld *world, int index) {
    const TileGrid *grid = &world->grid;
    return (Placed){world->tiles[index], index, grid->first_column + index % grid->columns,
                    grid->first_row + index / grid->columns};
}

static AmbleVec2 world_point(const Joiner *joiner, Placed placed, TilePoint point) {
    const TileGrid *grid = &joiner->world->grid;
    return (AmbleVec2){grid_coordinate(grid, placed.column, point.x),
                       grid_coordinate(grid, placed.row, point.z)};
}

static float height_at(const Joiner *joiner, Placed placed, const TileEdge *edge, AmbleVec2 point) {
    const TilePolygon *polygon = &placed.tile->polygons.items[edge->polygon];
    if (polygon->relief == FLAT) {
        return polygon->low;
    }
    return relief_height(&joiner->mesh->reliefs[joiner->first_relief[placed.index] + polygon->relief], point);
}

static TilePoint heading_of(const TileEdge *edge) {
    return (TilePoint){(edge->b.x > edge->a.x) - (edge->b.x < edge->a.x),
                       (edge->b.z > edge->a.z) - (edge->b.z < edge->a.z)};
}

static int units_along(const TileEdge *edge, TilePoint point) {
    TilePoint heading = heading_of(edge);
    return (point.x - edge->a.x) * heading.x + (point.z - edge->a.z) * heading.z;
}

static TilePoint point_along(const TileEdge *edge, int units) {
    TilePoint heading = heading_of(edge);
    return (TilePoint){edge->a.x + heading.x * units, edge->a.z + heading.z * units};
}

static bool insert_overlap(Joiner *joiner, Overlap overlap) {
    if (!ARRAY_PUSH(&joiner->overlaps, overlap)) {
        return false;
    }
    Overlap *overlaps = joiner->overlaps.items;
    for (int i = joiner->overlaps.count - 1; i > 0 && overlaps[i - 1].from > overlap.from; i--) {
        overlaps[i] = overlaps[i - 1];
        overlaps[i - 1] = overlap;
    }
    return true;
}

static bool find_overlaps(Joiner *joiner, Placed placed, const TileEdge *edge) {
    const AmbleBakeSettings *bake = &joiner->world->def.bake;
    TilePoint heading = heading_of(edge);
    int index = grid_index(&joiner->world->grid, placed.column + heading.z, placed.row - heading.x);
    joiner->overlaps.count = 0;
    if (index < 0) {
        return true;
    }
    Placed next = place_tile(joiner->world, index);
    int length = units_along(edge, edge->b);
    for (int i = joiner->first_side[index]; i < joiner->first_side[index + 1]; i++) {
        const TileEdge *other = &next.tile->edges.items[joiner->sides.items[i]];
        int from = units_along(edge, other->b) > 0 ? units_along(edge, other->b) : 0;
        int to = units_along(edge, other->a) < length ? units_along(edge, other->a) : length;
        if (to - from <= SAME_POINT) {
            continue;
        }
        AmbleVec2 middle = world_point(joiner, placed, point_along(edge, (from + to) / 2));
        float step = height_at(joiner, placed, edge, middle) - height_at(joiner, next, other, middle);
        Overlap overlap = {from, to, joiner->first_edge[index] + joiner->sides.items[i],
                           joiner->mesh->first_polygon[index] + other->polygon};
        if (fabsf(step) < (bake->agent_height + bake->max_climb) / 2 && !insert_overlap(joiner, overlap)) {
            return false;
        }
    }
    return true;
}

/* Until pair_pieces, a piece's twin is the number of the tile edge that faces it. */
static bool add_piece(Joiner *joiner, Placed placed, const TileEdge *edge, TilePoint ends[2],
                      Overlap facing) {
    AmbleVec2 along = {edge->b.x - edge->a.x, edge->b.z - edge->a.z};
    Edge piece = {
        .a = world_point(joiner, placed, ends[0]),
        .b = world_point(joiner, placed, ends[1]),
        .outward = amble_unit2((AmbleVec2){along.z, -along.x}),
        .twin = facing.polygon ? facing.edge : NO_TWIN,
        .beyond = facing.polygon,
        .continues = ends[0].x != edge->a.x || ends[0].z != edge->a.z,
    };
    return ARRAY_PUSH(&joiner->mesh->edges, piece);
}

static bool add_stretch(Joiner *joiner, Placed placed, const TileEdge *edge, Overlap stretch) {
    TilePoint ends[2] = {point_along(edge, stretch.from), point_along(edge, stretch.to)};
    return add_piece(joiner, placed, edge, ends, stretch);
}

static bool add_side_edge(Joiner *joiner, Placed placed, const TileEdge *edge) {
    int length = units_along(edge, edge->b);
    int done = 0;
    bool added = find_overlaps(joiner, placed, edge);
    for (int i = 0; added && i < joiner->overlaps.count; i++) {
        Overlap overlap = joiner->overlaps.items[i];
        if (overlap.from - done > SAME_POINT) {
            added = add_stretch(joiner, placed, edge, (Overlap){.from = done, .to = overlap.from});
            done = overlap.from;
        }
        overlap.from = done;
        overlap.to = length - overlap.to <= SAME_POINT ? length : overlap.to;
        if (overlap.to > done) {
            added = added && add_stretch(joiner, placed, edge, overlap);
            done = overlap.to;
        }
    }
    return added &&
           (done == length || add_stretch(joiner, placed, edge, (Overlap){.from = done, .to = length}));
}

static bool add_edge(Joiner *joiner, Placed placed, int index) {
    const TileEdge *edge = &placed.tile->edges.items[index];
    joiner->first_piece[joiner->first_edge[placed.index] + index] = joiner->mesh->edges.count;
    if (edge->twin == BEYOND_TILE) {
        return add_side_edge(joiner, placed, edge);
    }
    Overlap facing = {0};
    if (edge->twin >= 0) {
        facing.edge = joiner->first_edge[placed.index] + edge->twin;
        facing.polygon =
            joiner->mesh->first_polygon[placed.index] + placed.tile->edges.items[edge->twin].polygon;
    }
    return add_piece(joiner, placed, edge, (TilePoint[2]){edge->a, edge->b}, facing);
}

static bool add_polygon(Joiner *joiner, Placed placed, const TilePolygon *source) {
    NavMesh *mesh = joiner->mesh;
    Polygon polygon = {.first_edge = mesh->edges.count, .cost = source->cost, .first_exit = NO_LINK};
    for (int i = 0; i < source->edge_count; i++) {
        if (!add_edge(joiner, placed, source->first_edge + i)) {
            return false;
        }
    }
    polygon.edge_count = mesh->edges.count - polygon.first_edge;
    polygon.bounds = bounds_empty();
    for (int i = polygon.first_edge; i < mesh->edges.count; i++) {
        polygon.bounds = bounds_with(polygon.bounds, amble_lift(mesh->edges.items[i].a, source->low));
    }
    polygon.bounds.max.y = source->high;
    if (source->relief != FLAT) {
        polygon.relief = &mesh->reliefs[joiner->first_relief[placed.index] + source->relief];
    }
    mesh->lowest_cost = amble_min(mesh->lowest_cost, polygon.cost);
    mesh->has_costs |= polygon.cost != 1;
    return ARRAY_PUSH(&mesh->polygons, polygon);
}

/* Pairs the pieces of one tile edge with those of later ones. A piece that finds no twin becomes a wall. */
static void pair_pieces(const Joiner *joiner, int source, bool *paired) {
    Edge *edges = joiner->mesh->edges.items;
    for (int i = joiner->first_piece[source]; i < joiner->first_piece[source + 1]; i++) {
        int facing = edges[i].twin;
        if (facing == NO_TWIN || paired[i]) {
            continue;
        }
        int twin = joiner->first_piece[facing];
        while (twin < joiner->first_piece[facing + 1] && (paired[twin] || edges[twin].twin != source)) {
            twin++;
        }
        if (twin < joiner->first_piece[facing + 1]) {
            edges[i].twin = twin;
            edges[twin].twin = i;
            paired[i] = paired[twin] = true;
        } else {
            edges[i].twin = NO_TWIN;
            edges[i].beyond = 0;
        }
    }
}

static bool number_tiles(Joiner *joiner, int tile_count) {
    joiner->mesh->first_polygon[0] = 1;
    for (int i = 0; i < tile_count; i++) {
        static const Tile nothing;
        const Tile *tile = joiner->world->tiles[i] ? joiner->world->tiles[i] : &nothing;
        for (int j = 0; j < tile->edges.count; j++) {
            if (tile->edges.items[j].twin == BEYOND_TILE && !ARRAY_PUSH(&joiner->sides, j)) {
                return false;
            }
        }
        joiner->first_side[i + 1] = joiner->sides.count;
        joiner->first_edge[i + 1] = joiner->first_edge[i] + tile->edges.count;
        joiner->first_relief[i + 1] = joiner->first_relief[i] + tile->reliefs.count;
        joiner->mesh->first_polygon[i + 1] = joiner->mesh->first_polygon[i] + tile->polygons.count;
        joiner->world->summary.tile_count += tile != &nothing;
    }
    return true;
}

static void place_reliefs(const Joiner *joiner, Placed placed) {
    for (int i = 0; placed.tile && i < placed.tile->reliefs.count; i++) {
        const TileRelief *relief = &placed.tile->reliefs.items[i];
        joiner->mesh->reliefs[joiner->first_relief[placed.index] + i] = (Relief){
            .heights = &placed.tile->heights.items[relief->first_height],
            .origin =
                world_point(joiner, placed, (TilePoint){relief->x * CELL_UNITS, relief->z * CELL_UNITS}),
            .samples_per_metre = 1 / (relief->spacing * joiner->world->grid.cell_size),
            .columns = relief->columns,
            .rows = relief->rows,
        };
    }
}

static bool add_tiles(Joiner *joiner, int tile_count) {
    NavMesh *mesh = joiner->mesh;
    int edge_count = joiner->first_edge[tile_count];
    mesh->reliefs = calloc((size_t)joiner->first_relief[tile_count] + 1, sizeof *mesh->reliefs);
    joiner->first_piece = calloc((size_t)edge_count + 1, sizeof(int));
    bool added = mesh->reliefs && joiner->first_piece &&
                 ARRAY_RESERVE(&mesh->edges, edge_count + joiner->sides.count / 2) &&
                 ARRAY_RESERVE(&mesh->polygons, mesh->first_polygon[tile_count]) &&
                 ARRAY_PUSH(&mesh->polygons, (Polygon){.first_exit = NO_LINK});
    for (int i = 0; added && i < tile_count; i++) {
        place_reliefs(joiner, place_tile(joiner->world, i));
    }
    for (int i = 0; added && i < tile_count; i++) {
        Placed placed = place_tile(joiner->world, i);
        for (int j = 0; added && placed.tile && j < placed.tile->polygons.count; j++) {
            added = add_polygon(joiner, placed, &placed.tile->polygons.items[j]);
        }
    }
    bool *paired = added ? calloc((size_t)mesh->edges.count + 1, sizeof *paired) : NULL;
    if (!paired) {
        return false;
    }
    joiner->first_piece[edge_count] = mesh->edges.count;
    for (int i = 0; i < edge_count; i++) {
        pair_pieces(joiner, i, paired);
    }
    free(paired);
    return true;
}

/* A few steps of a float at the level's far end. */
static float choose_tolerance(AmbleBounds bounds) {
    float furthest =
        amble_max(amble_max(-bounds.min.x, bounds.max.x), amble_max(-bounds.min.z, bounds.max.z));
    return amble_max(MIN_TOLERANCE, 3 * FLT_EPSILON * furthest);
}

bool amble_navmesh_join_tiles(AmbleWorld *world) {
    NavMesh *mesh = &world->mesh;
    int tile_count = grid_tile_count(&world->grid);
    size_t size = (size_t)tile_count + 1;
    Joiner joiner = {
        .world = world,
        .mesh = mesh,
        .first_edge = calloc(size, sizeof(int)),
        .first_relief = calloc(size, sizeof(int)),
        .first_side = calloc(size, sizeof(int)),
    };
    mesh->first_polygon = calloc(size, sizeof(int));
    mesh->lowest_cost = 1;
    mesh->tolerance = choose_tolerance(world->summary.bounds);
    bool joined = joiner.first_edge && joiner.first_relief && joiner.first_side && mesh->first_polygon &&
                  number_tiles(&joiner, tile_count) && add_tiles(&joiner, tile_count);
    world->summary.polygon_count = mesh->polygons.count - 1;
    free(joiner.first_edge);
    free(joiner.first_relief);
    free(joiner.first_side);
    free(joiner.first_piece);
    ARRAY_FREE(&joiner.sides);
    ARRAY_FREE(&joiner.overlaps);
    return joined;
}

void amble_navmesh_free(NavMesh *mesh) {
    ARRAY_FREE(&mesh->polygons);
    ARRAY_FREE(&mesh->edges);
    ARRAY_FREE(&mesh->islands);
    free(mesh->reliefs);
    free(mesh->first_polygon);
    free(mesh->link_ends);
    free(mesh->reachable);
    free(atomic_load(&mesh->gaps));
}
