/* A constrained Delaunay triangulation in whole numbers, so that every test is exact. Points go in one by
 * one with Lawson's flips, and contour edges are then forced in by Sloan's method. */
#include "world/bake/stages.h"

enum {
    NO_EDGE = -1,
    FRAME_VERTICES = 3
};

static TilePoint start_of(const Triangulation *mesh, int edge) {
    return mesh->vertices.items[mesh->edges.items[edge].origin].at;
}

static int next_of(const Triangulation *mesh, int edge) {
    return mesh->edges.items[edge].next;
}

static int previous_of(const Triangulation *mesh, int edge) {
    return mesh->edges.items[edge].previous;
}

static int twin_of(const Triangulation *mesh, int edge) {
    return mesh->edges.items[edge].twin;
}

static int end_vertex(const Triangulation *mesh, int edge) {
    return mesh->edges.items[next_of(mesh, edge)].origin;
}

/* Positive when a point is on the side of an edge where its triangle is. */
static int64_t side_of(const Triangulation *mesh, int edge, TilePoint point) {
    return tile_turn(start_of(mesh, edge), start_of(mesh, next_of(mesh, edge)), point);
}

static void defer(Triangulation *mesh, int edge) {
    mesh->out_of_memory |= !ARRAY_PUSH(&mesh->pending, edge);
}

static void close_triangle(Triangulation *mesh, int a, int b, int c) {
    int ring[3] = {a, b, c};
    for (int i = 0; i < 3; i++) {
        HalfEdge *edge = &mesh->edges.items[ring[i]];
        edge->next = ring[(i + 1) % 3];
        edge->previous = ring[(i + 2) % 3];
        mesh->vertices.items[edge->origin].edge = ring[i];
    }
}

/* Turns an edge to join the other two corners of its two triangles. Every half-edge keeps its number. */
static void flip(Triangulation *mesh, int edge) {
    HalfEdge *edges = mesh->edges.items;
    int twin = edges[edge].twin;
    HalfEdge near = edges[edge];
    HalfEdge far = edges[twin];
    edges[edge].origin = edges[far.previous].origin;
    edges[twin].origin = edges[near.previous].origin;
    close_triangle(mesh, edge, near.previous, far.next);
    close_triangle(mesh, twin, far.previous, near.next);
}

static bool can_flip(const Triangulation *mesh, int edge) {
    TilePoint near = start_of(mesh, previous_of(mesh, edge));
    TilePoint far = start_of(mesh, previous_of(mesh, twin_of(mesh, edge)));
    return tile_turn(far, near, start_of(mesh, edge)) > 0 &&
           tile_turn(far, near, start_of(mesh, next_of(mesh, edge))) < 0;
}

/* Whether the far corner beyond an edge is inside the circle through the edge's own triangle. */
static bool breaks_delaunay(const Triangulation *mesh, int edge) {
    TilePoint far = start_of(mesh, previous_of(mesh, twin_of(mesh, edge)));
    __int128 determinant = 0;
    for (int i = 0; i < 3; i++, edge = next_of(mesh, edge)) {
        TilePoint corner = start_of(mesh, previous_of(mesh, edge));
        int64_t x = corner.x - far.x;
        int64_t z = corner.z - far.z;
        determinant += (__int128)(x * x + z * z) * side_of(mesh, edge, far);
    }
    return determinant > 0;
}

static void defer_neighbours(Triangulation *mesh, int edge) {
    int twin = twin_of(mesh, edge);
    defer(mesh, next_of(mesh, edge));
    defer(mesh, previous_of(mesh, edge));
    defer(mesh, next_of(mesh, twin));
    defer(mesh, previous_of(mesh, twin));
}

static bool is_fixed(const Triangulation *mesh, int edge) {
    int twin = twin_of(mesh, edge);
    return twin == NO_EDGE || mesh->edges.items[edge].on_contour || mesh->edges.items[twin].on_contour;
}

static void restore_delaunay(Triangulation *mesh) {
    while (mesh->pending.count > 0) {
        int edge = mesh->pending.items[--mesh->pending.count];
        if (!is_fixed(mesh, edge) && breaks_delaunay(mesh, edge) && can_flip(mesh, edge)) {
            flip(mesh, edge);
            defer_neighbours(mesh, edge);
        }
    }
}

/* An edge of the triangle that holds a point. It walks from the newest vertex, which is usually near. */
static int locate(const Triangulation *mesh, TilePoint point) {
    int edge = mesh->vertices.items[mesh->vertices.count - 1].edge;
    for (int passed = 0; passed < 3; edge = next_of(mesh, edge)) {
        if (side_of(mesh, edge, point) < 0) {
            edge = twin_of(mesh, edge);
            passed = 0;
        }
        passed++;
    }
    return edge;
}

/* Returns the point's vertex. There is room for it and for six half-edges. */
static int insert_point(Triangulation *mesh, TilePoint point) {
    int first = locate(mesh, point);
    int rim[3] = {first, next_of(mesh, first), previous_of(mesh, first)};
    for (int i = 0; i < 3; i++) {
        if (tile_points_equal(start_of(mesh, rim[i]), point)) {
            return mesh->edges.items[rim[i]].origin;
        }
    }
    int vertex = mesh->vertices.count++;
    int spokes = mesh->edges.count;
    mesh->vertices.items[vertex].at = point;
    mesh->edges.count += 6;
    for (int i = 0; i < 3; i++) {
        int outward = spokes + 2 * i;
        mesh->edges.items[outward] = (HalfEdge){.origin = vertex, .twin = outward + 1};
        mesh->edges.items[outward + 1] =
            (HalfEdge){.origin = mesh->edges.items[rim[i]].origin, .twin = outward};
    }
    for (int i = 0; i < 3; i++) {
        close_triangle(mesh, rim[i], spokes + 2 * ((i + 1) % 3) + 1, spokes + 2 * i);
        defer(mesh, rim[i]);
    }
    for (int i = 0; i < 3; i++) {
        if (side_of(mesh, rim[i], point) == 0) {
            flip(mesh, rim[i]);
            defer_neighbours(mesh, rim[i]);
        }
    }
    restore_delaunay(mesh);
    return vertex;
}

/* The edge from a vertex that leads to `to`, or else the one whose triangle the line to it enters. */
static int edge_toward(const Triangulation *mesh, int from, int to) {
    TilePoint target = mesh->vertices.items[to].at;
    int first = mesh->vertices.items[from].edge;
    int edge = first;
    do {
        int before = previous_of(mesh, edge);
        if (end_vertex(mesh, edge) == to ||
            (side_of(mesh, edge, target) > 0 && side_of(mesh, before, target) > 0)) {
            return edge;
        }
        edge = twin_of(mesh, before);
    } while (edge != first);
    return NO_EDGE;
}

/* Lists the edges that cross the line between two vertices. Fails if a contour or a vertex is in the way. */
static bool list_crossings(Triangulation *mesh, int from, int to) {
    int edge = edge_toward(mesh, from, to);
    if (edge == NO_EDGE || end_vertex(mesh, edge) == to) {
        return edge != NO_EDGE;
    }
    for (edge = next_of(mesh, edge); !is_fixed(mesh, edge);) {
        defer(mesh, edge);
        int twin = twin_of(mesh, edge);
        int far = end_vertex(mesh, next_of(mesh, twin));
        const Vertex *vertices = mesh->vertices.items;
        int64_t side = tile_turn(vertices[from].at, vertices[to].at, vertices[far].at);
        if (side == 0) {
            return far == to;
        }
        edge = side > 0 ? next_of(mesh, twin) : previous_of(mesh, twin);
    }
    return false;
}

static bool force_edge(Triangulation *mesh, int from, int to, int beyond) {
    mesh->pending.count = 0;
    if (from == to) {
        return true;
    }
    if (!list_crossings(mesh, from, to) || mesh->out_of_memory) {
        return false;
    }
    TilePoint a = mesh->vertices.items[from].at;
    TilePoint b = mesh->vertices.items[to].at;
    while (mesh->pending.count > 0) {
        int left = 0;
        for (int i = 0; i < mesh->pending.count; i++) {
            int edge = mesh->pending.items[i];
            if (can_flip(mesh, edge)) {
                flip(mesh, edge);
            }
            if (tile_turn(a, b, start_of(mesh, edge)) * tile_turn(a, b, start_of(mesh, next_of(mesh, edge))) <
                0) {
                mesh->pending.items[left++] = edge;
            }
        }
        mesh->pending.count = left;
    }
    HalfEdge *edge = &mesh->edges.items[edge_toward(mesh, from, to)];
    bool is_new = !edge->on_contour;
    edge->on_contour = true;
    edge->beyond = beyond;
    return is_new;
}

/* Floods from the right of every contour edge. Fails if that leaks out, as it does when a loop is inverted.
 */
static bool mark_inside(Triangulation *mesh) {
    HalfEdge *edges = mesh->edges.items;
    for (int i = 0; i < mesh->edges.count; i++) {
        if (edges[i].on_contour) {
            defer(mesh, i);
        }
    }
    while (mesh->pending.count > 0) {
        HalfEdge *edge = &edges[mesh->pending.items[--mesh->pending.count]];
        if (edge->inside) {
            continue;
        }
        if (edge->origin < FRAME_VERTICES || (!edge->on_contour && edges[edge->twin].on_contour)) {
            return false;
        }
        edge->inside = true;
        defer(mesh, edge->next);
        if (!edge->on_contour) {
            defer(mesh, edge->twin);
        }
    }
    return true;
}

/* Starts with one triangle far larger than a tile. */
static bool start_frame(Triangulation *mesh, int point_count) {
    static const TilePoint frame[FRAME_VERTICES] = {
        {-TILE_UNITS, -TILE_UNITS}, {5 * TILE_UNITS, -TILE_UNITS}, {-TILE_UNITS, 5 * TILE_UNITS}};
    if (!ARRAY_RESERVE(&mesh->vertices, point_count + FRAME_VERTICES) ||
        !ARRAY_RESERVE(&mesh->edges, 6 * point_count + FRAME_VERTICES) ||
        !ARRAY_RESERVE(&mesh->numbers, point_count)) {
        return false;
    }
    for (int i = 0; i < FRAME_VERTICES; i++) {
        mesh->vertices.items[i].at = frame[i];
        mesh->edges.items[i] = (HalfEdge){.origin = i, .twin = NO_EDGE};
    }
    mesh->vertices.count = mesh->edges.count = FRAME_VERTICES;
    mesh->pending.count = 0;
    close_triangle(mesh, 0, 1, 2);
    return true;
}

Outcome amble_triangulate(Triangulation *mesh, const ContourPoint *points, const Contour *loops,
                          int loop_count) {
    int point_count = loop_count > 0 ? loops[loop_count - 1].first + loops[loop_count - 1].count : 0;
    mesh->out_of_memory = !start_frame(mesh, point_count);
    for (int i = 0; !mesh->out_of_memory && i < point_count; i++) {
        mesh->numbers.items[i] = insert_point(mesh, points[i].at);
    }
    bool sound = !mesh->out_of_memory;
    for (int i = 0; sound && i < loop_count; i++) {
        const int *vertices = &mesh->numbers.items[loops[i].first];
        for (int j = 0; sound && j < loops[i].count; j++) {
            sound = force_edge(mesh, vertices[j], vertices[(j + 1) % loops[i].count],
                               points[loops[i].first + j].beyond);
        }
    }
    for (int i = 0; sound && i < mesh->edges.count; i++) {
        defer(mesh, i);
        restore_delaunay(mesh);
    }
    sound = sound && mark_inside(mesh);
    if (mesh->out_of_memory) {
        return OUT_OF_MEMORY;
    }
    return sound ? BUILT : TANGLED;
}
