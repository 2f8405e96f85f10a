/* Straight walks and short slides over the mesh. */
#include "world/version.h"

enum {
    MAX_FAN = 64,    /* polygons round one corner */
    MAX_DETOURS = 8, /* crossings in a row that rounding forces, and that get no further */
    MAX_SLIDES = 3,
};

typedef struct Walk {
    const NavMesh *mesh;
    AmbleVec2 from, target, heading;
    float length;
    uint32_t polygon;
    float done;        /* metres */
    float last_corner; /* how far along the last corner was that the walk grazed */
    float cost;
} Walk;

static inline float aside_of(const Walk *walk, AmbleVec2 point) {
    return amble_cross2(walk->heading, amble_sub2(point, walk->from));
}

static inline float along_of(const Walk *walk, AmbleVec2 point) {
    return amble_dot2(walk->heading, amble_sub2(point, walk->from));
}

/* A walk along the border of two areas pays for the cheaper. */
static float cost_per_metre(const Walk *walk, float until) {
    const NavMesh *mesh = walk->mesh;
    const Polygon *polygon = &mesh->polygons.items[walk->polygon];
    const Edge *edges = polygon_edges(mesh, polygon);
    AmbleVec2 middle = amble_along2(walk->from, walk->heading, (walk->done + until) / 2);
    float cost = polygon->cost;
    for (int i = 0; i < polygon->edge_count; i++) {
        if (edges[i].beyond && edge_excess(&edges[i], middle) > -2 * mesh->tolerance) {
            cost = amble_min(cost, mesh->polygons.items[edges[i].beyond].cost);
        }
    }
    return cost;
}

static inline void advance(Walk *walk, float until) {
    until = amble_clamp(until, walk->done, walk->length);
    walk->cost += (until - walk->done) * (walk->mesh->has_costs ? cost_per_metre(walk, until) : 1);
    walk->done = until;
}

/* As edge_excess, less how far the point is past the edge's ends. That tells edges in one line apart. */
static float excess_beside(const Edge *edge, AmbleVec2 point) {
    AmbleVec2 offset = amble_sub2(point, amble_nearest_on_segment2(point, edge->a, edge->b));
    return edge_excess(edge, point) - fabsf(amble_cross2(edge->outward, offset));
}

/* The edge by which the line leaves a polygon, and where. A line that rounding has put just outside leaves
 * at once, by the edge that it is outside of. */
static inline const Edge *find_exit(const Walk *walk, const Polygon *polygon, float *along) {
    const Edge *edges = polygon_edges(walk->mesh, polygon);
    const float nudge = 4 * walk->mesh->tolerance;
    float left = aside_of(walk, edges[0].a);
    for (int i = 0; i < polygon->edge_count; i++) {
        float right = aside_of(walk, edges[i].b);
        if (left <= 0 && right > 0) {
            *along = along_of(walk, amble_lerp2(edges[i].a, edges[i].b, left / (left - right)));
            if (*along >= walk->done - nudge) {
                return &edges[i];
            }
        }
        left = right;
    }

    AmbleVec2 here = amble_along2(walk->from, walk->heading, walk->done + nudge);
    const Edge *exit = edges;
    for (int i = 1; i < polygon->edge_count; i++) {
        exit = excess_beside(&edges[i], here) > excess_beside(exit, here) ? &edges[i] : exit;
    }
    *along = walk->done;
    return exit;
}

/* How far the walk would stray outside an edge that meets it at a corner. */
static float strays_from(const Walk *walk, const Edge *edge, float left_to_go) {
    return amble_dot2(edge->outward, walk->heading) *
           amble_min(amble_distance2(edge->a, edge->b), left_to_go);
}

/* Finds the polygon round the start of an edge in which the walk carries on, or 0. */
static uint32_t polygon_past_corner(const Walk *walk, int corner, float left_to_go) {
    const NavMesh *mesh = walk->mesh;
    const Edge *edges = mesh->edges.items;
    uint32_t best = 0;
    float least = 2 * mesh->tolerance;
    for (int way = 0; way < 2; way++) {
        uint32_t polygon = walk->polygon;
        int leaving = corner;
        for (int i = 0; i < MAX_FAN; i++) {
            int arriving = edge_before(&mesh->polygons.items[polygon], leaving);
            float strays = amble_max(strays_from(walk, &edges[leaving], left_to_go),
                                     strays_from(walk, &edges[arriving], left_to_go));
            if (strays < least) {
                least = strays;
                best = polygon;
            }
            const Edge *crossed = &edges[way == 0 ? arriving : leaving];
            polygon = crossed->beyond;
            if (!polygon || polygon == walk->polygon) {
                break;
            }
            leaving = way == 0 ? crossed->twin : edge_after(&mesh->polygons.items[polygon], crossed->twin);
        }
    }
    return best;
}

/* Carries a walk that a wall would stop past a corner that it only grazes, if there is one. */
static bool graze_corner(Walk *walk) {
    const NavMesh *mesh = walk->mesh;
    const Polygon *polygon = &mesh->polygons.items[walk->polygon];
    int corner = -1;
    for (int i = polygon->first_edge; i < polygon->first_edge + polygon->edge_count; i++) {
        AmbleVec2 point = mesh->edges.items[i].a;
        float along = along_of(walk, point);
        if (fabsf(aside_of(walk, point)) <= 2 * mesh->tolerance && along > walk->last_corner &&
            along >= walk->done - 2 * mesh->tolerance && along <= walk->length + 2 * mesh->tolerance) {
            walk->last_corner = along;
            corner = i;
        }
    }
    if (corner < 0) {
        return false;
    }
    advance(walk, walk->last_corner);
    uint32_t next = polygon_past_corner(walk, corner, walk->length - walk->last_corner);
    walk->polygon = next ? next : walk->polygon;
    return next != 0;
}

/* Returns the wall that stops the walk, or NULL. */
static inline __attribute__((always_inline)) const Edge *run_walk(Walk *walk, PolygonVisitor *visit,
                                                                  void *context) {
    const NavMesh *mesh = walk->mesh;
    for (int detours = 0;;) {
        const Polygon *polygon = &mesh->polygons.items[walk->polygon];
        if (visit) {
            visit(context, walk->polygon);
        }
        float along = 0;
        const Edge *exit = find_exit(walk, polygon, &along);
        bool stuck = !exit->beyond || detours >= MAX_FAN + MAX_DETOURS;
        /* At a corner that was just grazed, the exit may lead back to the wall that it avoided. */
        bool doubtful = stuck || along <= walk->last_corner + 4 * mesh->tolerance;
        if (along >= walk->length ||
            (doubtful && polygon_excess(mesh, polygon, walk->target) <= mesh->tolerance)) {
            advance(walk, walk->length);
            return NULL;
        }
        if (doubtful && graze_corner(walk)) {
            detours = 0;
            continue;
        }
        detours = along > walk->done ? 0 : detours + 1;
        advance(walk, along);
        if (stuck) {
            return exit;
        }
        walk->polygon = exit->beyond;
    }
}

static inline __attribute__((always_inline)) bool walk_line(const NavMesh *mesh, AmbleSpot from,
                                                            AmbleVec2 target, AmbleWalkEnd *end,
                                                            PolygonVisitor *visit, void *context) {
    Walk walk = {mesh, amble_ground(from.position), target, .polygon = from.polygon,
                 .last_corner = -INFINITY};
    walk.length = amble_distance2(walk.from, target);
    if (!(walk.length > 0 && walk.length < INFINITY) || !from.polygon) {
        if (end) {
            *end = (AmbleWalkEnd){.spot = from};
        }
        return walk.length == 0;
    }
    walk.heading = amble_scale2(amble_sub2(target, walk.from), 1 / walk.length);
    const Edge *wall = run_walk(&walk, visit, context);
    if (end && wall) {
        AmbleVec2 stop = amble_along2(walk.from, walk.heading, walk.done);
        *end = (AmbleWalkEnd){amble_navmesh_nearest_in(mesh, walk.polygon, stop),
                              amble_scale2(wall->outward, -1), walk.cost};
    } else if (end) {
        *end = (AmbleWalkEnd){.spot = spot_in(mesh, walk.polygon, target), .cost = walk.cost};
    }
    return wall == NULL;
}

bool amble_surface_walk(const AmbleWorld *world, AmbleSpot from, AmbleVec2 target, AmbleWalkEnd *end) {
    return walk_line(&world->mesh, from, target, end, NULL, NULL);
}

bool amble_navmesh_trace(const NavMesh *mesh, AmbleSpot from, AmbleVec2 target, AmbleWalkEnd *end,
                         PolygonVisitor *visit, void *context) {
    return walk_line(mesh, from, target, end, visit, context);
}

static __attribute__((noinline)) AmbleSpot slide_beyond_polygon(const AmbleWorld *world, AmbleSpot from,
                                                                AmbleVec2 target) {
    AmbleVec2 wish = amble_sub2(target, amble_ground(from.position));
    AmbleWalkEnd end = {.spot = from};
    for (int i = 0; i < MAX_SLIDES && !amble_surface_walk(world, end.spot, target, &end); i++) {
        AmbleVec2 here = amble_ground(end.spot.position);
        AmbleVec2 tangent = amble_right2(end.normal);
        AmbleVec2 rest = amble_scale2(tangent, amble_dot2(amble_sub2(target, here), tangent));
        if (!(amble_dot2(rest, wish) > 0)) {
            break;
        }
        target = amble_add2(here, rest);
    }
    return end.spot;
}

AmbleSpot amble_surface_slide(const AmbleWorld *world, AmbleSpot from, AmbleVec2 target) {
    const NavMesh *mesh = &world->mesh;
    if (from.polygon && polygon_excess(mesh, &mesh->polygons.items[from.polygon], target) <= 0) {
        return spot_in(mesh, from.polygon, target);
    }
    return slide_beyond_polygon(world, from, target);
}
