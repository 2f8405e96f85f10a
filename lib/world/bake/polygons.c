/* Merges each region's triangles into convex polygons, and pairs the edges of the whole tile. */
#include <string.h>

#include "world/bake/stages.h"

static TilePoint corner_of(const Triangulation *mesh, int edge) {
    return mesh->vertices.items[mesh->edges.items[edge].origin].at;
}

static int ring_size(const HalfEdge *edges, int first) {
    int size = 1;
    for (int edge = edges[first].next; edge != first; edge = edges[edge].next) {
        size++;
    }
    return size;
}

/* Whether the corner at an edge's start would be convex without that edge. */
static bool stays_convex(const Triangulation *mesh, int index) {
    const HalfEdge *edges = mesh->edges.items;
    int onward = edges[edges[index].twin].next;
    return tile_turn(corner_of(mesh, edges[index].previous), corner_of(mesh, index),
                     corner_of(mesh, edges[onward].next)) >= 0;
}

static void dissolve_if_convex(Triangulation *mesh, int index) {
    HalfEdge *edges = mesh->edges.items;
    int sides[2] = {index, edges[index].twin};
    if (ring_size(edges, sides[0]) + ring_size(edges, sides[1]) - 2 > MAX_POLYGON_CORNERS ||
        !stays_convex(mesh, sides[0]) || !stays_convex(mesh, sides[1])) {
        return;
    }
    for (int i = 0; i < 2; i++) {
        int before = edges[sides[i]].previous;
        int onward = edges[sides[1 - i]].next;
        edges[before].next = onward;
        edges[onward].previous = before;
        edges[sides[i]].inside = false;
    }
}

static int compare_lengths(const void *a, const void *b, void *context) {
    const Triangulation *mesh = context;
    int edges[2] = {*(const int *)a, *(const int *)b};
    float lengths[2];
    for (int i = 0; i < 2; i++) {
        lengths[i] = squared_distance2(tile_vector(corner_of(mesh, edges[i])),
                                       tile_vector(corner_of(mesh, mesh->edges.items[edges[i]].twin)));
    }
    if (lengths[0] != lengths[1]) {
        return lengths[0] > lengths[1] ? -1 : 1;
    }
    return edges[0] - edges[1];
}

/* Longest edges go first, which leaves the short ones across doors and corridors. */
static bool merge_triangles(Triangulation *mesh) {
    IntList *inner = &mesh->pending;
    inner->count = 0;
    for (int i = 0; i < mesh->edges.count; i++) {
        const HalfEdge *edge = &mesh->edges.items[i];
        if (edge->inside && !edge->on_contour && i < edge->twin && !ARRAY_PUSH(inner, i)) {
            return false;
        }
    }
    if (inner->count > 1) {
        qsort_r(inner->items, inner->count, sizeof(int), compare_lengths, mesh);
    }
    for (int i = 0; i < inner->count; i++) {
        dissolve_if_convex(mesh, inner->items[i]);
    }
    return true;
}

static bool add_seam(Baker *baker, const TileEdge *edge, int region, int beyond) {
    bool forward = tile_point_precedes(edge->a, edge->b);
    TilePoint low = forward ? edge->a : edge->b;
    TilePoint high = forward ? edge->b : edge->a;
    Seam seam = {
        .key = {low.x, low.z, high.x, high.z, forward ? region : beyond, forward ? beyond : region},
        .edge = baker->tile->edges.count,
    };
    return ARRAY_PUSH(&baker->seams, seam);
}

static bool add_polygon(Baker *baker, int region, int first) {
    Triangulation *mesh = &baker->triangulation;
    Tile *tile = baker->tile;
    TilePolygon polygon = {.first_edge = tile->edges.count, .cost = baker->regions.items[region].cost};
    for (int index = first; mesh->edges.items[index].inside; index = mesh->edges.items[index].next) {
        HalfEdge *half = &mesh->edges.items[index];
        int beyond = half->on_contour ? half->beyond : region;
        TileEdge edge = {corner_of(mesh, index), corner_of(mesh, half->next),
                         beyond == BEYOND_TILE ? BEYOND_TILE : BEYOND_WALL, tile->polygons.count};
        if ((beyond >= 0 && !add_seam(baker, &edge, region, beyond)) || !ARRAY_PUSH(&tile->edges, edge)) {
            return false;
        }
        half->inside = false;
        polygon.edge_count++;
    }
    amble_bake_polygon_heights(tile, &baker->regions.items[region], &polygon);
    return ARRAY_PUSH(&tile->polygons, polygon);
}

static Outcome add_region(Baker *baker, int region, int detail) {
    Triangulation *mesh = &baker->triangulation;
    if (!amble_bake_simplify(baker, &baker->regions.items[region], detail)) {
        return OUT_OF_MEMORY;
    }
    for (int i = 0; i < baker->loops.count; i++) {
        if (baker->loops.items[i].count < 3) {
            return TANGLED;
        }
    }
    Outcome outcome =
        amble_triangulate(mesh, baker->simplified.items, baker->loops.items, baker->loops.count);
    if (outcome != BUILT) {
        return outcome;
    }
    bool added = merge_triangles(mesh);
    for (int i = 0; added && i < mesh->edges.count; i++) {
        added = !mesh->edges.items[i].inside || add_polygon(baker, region, i);
    }
    return added ? BUILT : OUT_OF_MEMORY;
}

static int compare_seams(const void *a, const void *b) {
    return memcmp(((const Seam *)a)->key, ((const Seam *)b)->key, sizeof(((const Seam *)a)->key));
}

static void pair_edges(Baker *baker) {
    Seam *seams = baker->seams.items;
    if (baker->seams.count > 1) {
        qsort(seams, baker->seams.count, sizeof *seams, compare_seams);
    }
    for (int i = 0; i + 1 < baker->seams.count; i++) {
        if (compare_seams(&seams[i], &seams[i + 1]) == 0) {
            baker->tile->edges.items[seams[i].edge].twin = seams[i + 1].edge;
            baker->tile->edges.items[seams[i + 1].edge].twin = seams[i].edge;
            i++;
        }
    }
}

/* Regions share their borders, so one that tangles makes the whole tile start again in finer detail. */
static Outcome add_regions(Baker *baker, int detail) {
    baker->tile->polygons.count = baker->tile->edges.count = baker->seams.count = 0;
    for (int i = 0; i < baker->regions.count; i++) {
        Outcome outcome = add_region(baker, i, detail);
        if (outcome == OUT_OF_MEMORY || (outcome == TANGLED && detail < DETAIL_LEVELS - 1)) {
            return outcome;
        }
    }
    return BUILT;
}

bool amble_bake_polygons(Baker *baker) {
    Outcome outcome = TANGLED;
    for (int detail = 0; outcome == TANGLED; detail++) {
        outcome = add_regions(baker, detail);
    }
    if (outcome == BUILT) {
        pair_edges(baker);
    }
    return outcome == BUILT;
}
