/* What a route costs beyond its length: narrow gaps, and the places that the caller wants to avoid. */
#include "world/path/pathfinder.h"

enum {
    WALLS_CONSIDERED = 24,
    MAX_FAN = 64
};

/* Metres. No body is wider, and a group that is counts such a gap as open. */
static const float WIDEST_GAP = 2 * AMBLE_MAX_RADIUS;
/* The share of the agent's radius by which the mesh may understate a gap. */
static const float WIDTH_SLACK = 0.12f;
/* The sine of the angle by which a gap may lean past the normal of the wall that it starts from. */
static const float LEAN = 0.1f;

typedef struct FiledGap {
    Gap gap;
    uint32_t polygon;
} FiledGap;

typedef struct GapFinder {
    const AmbleWorld *world;
    Gap gap;
    int first_of_gap;
    ARRAY_OF(FiledGap) filed;
    bool out_of_memory;
} GapFinder;

static void file_in(GapFinder *finder, uint32_t polygon) {
    for (int i = finder->first_of_gap; i < finder->filed.count; i++) {
        if (finder->filed.items[i].polygon == polygon) {
            return;
        }
    }
    finder->out_of_memory |= !ARRAY_PUSH(&finder->filed, (FiledGap){finder->gap, polygon});
}

/* A gap that runs along an edge belongs to the polygons on both sides. */
static void file_gap(void *context, uint32_t index) {
    GapFinder *finder = context;
    const NavMesh *mesh = &finder->world->mesh;
    const Polygon *polygon = &mesh->polygons.items[index];
    const Edge *edges = polygon_edges(mesh, polygon);
    file_in(finder, index);
    for (int i = 0; i < polygon->edge_count; i++) {
        if (edges[i].beyond && fabsf(edge_excess(&edges[i], finder->gap.a)) < 4 * mesh->tolerance &&
            fabsf(edge_excess(&edges[i], finder->gap.b)) < 4 * mesh->tolerance) {
            file_in(finder, edges[i].beyond);
        }
    }
}

/* The wall that ends where one starts. */
static const Edge *wall_before(const NavMesh *mesh, uint32_t polygon, int wall) {
    const Edge *edge = &mesh->edges.items[edge_before(&mesh->polygons.items[polygon], wall)];
    for (int i = 0; edge->beyond && i < MAX_FAN; i++) {
        edge = &mesh->edges.items[edge_before(&mesh->polygons.items[edge->beyond], edge->twin)];
    }
    return edge;
}

/* Whether a point is nearer to a wall's corner than to the walls that meet there. */
static bool faces_corner(const Edge *before, const Edge *after, AmbleVec2 point) {
    AmbleVec2 heading = amble_unit2(amble_sub2(point, after->a));
    return amble_dot2(heading, amble_add2(before->outward, after->outward)) < 0 &&
           amble_dot2(heading, amble_right2(after->outward)) < LEAN &&
           amble_dot2(heading, amble_right2(before->outward)) > -LEAN;
}

/* A passage is narrowest at an outer corner of one of its walls. */
static void find_gaps_from(GapFinder *finder, uint32_t polygon, int wall) {
    const NavMesh *mesh = &finder->world->mesh;
    const Edge *after = &mesh->edges.items[wall];
    const Edge *before = wall_before(mesh, polygon, wall);
    if (amble_cross2(before->outward, after->outward) >= 0) {
        return;
    }
    AmbleSpot corner = spot_in(mesh, polygon, after->a);
    AmbleWall walls[WALLS_CONSIDERED];
    int count = amble_surface_walls(finder->world, corner, WIDEST_GAP, walls, WALLS_CONSIDERED);
    for (int i = 0; i < count; i++) {
        AmbleVec2 across = amble_nearest_on_segment2(after->a, walls[i].a, walls[i].b);
        float span = amble_distance2(across, after->a);
        if (span > 4 * mesh->tolerance && faces_corner(before, after, across)) {
            finder->gap = (Gap){after->a, across, span + 2 * finder->world->def.bake.agent_radius};
            finder->first_of_gap = finder->filed.count;
            if (!amble_navmesh_trace(mesh, corner, across, NULL, file_gap, finder)) {
                finder->filed.count = finder->first_of_gap;
            }
        }
    }
}

static Gaps *sort_by_polygon(const GapFinder *finder) {
    int polygons = finder->world->mesh.polygons.count;
    Gaps *gaps = calloc(1, sizeof *gaps + finder->filed.count * sizeof(Gap) + (polygons + 1) * sizeof(int));
    if (!gaps) {
        return NULL;
    }
    int *first = (int *)(gaps->items + finder->filed.count);
    for (int i = 0; i < finder->filed.count; i++) {
        first[finder->filed.items[i].polygon]++;
    }
    for (int i = 0; i < polygons; i++) {
        first[i + 1] += first[i];
    }
    for (int i = 0; i < finder->filed.count; i++) {
        gaps->items[--first[finder->filed.items[i].polygon]] = finder->filed.items[i].gap;
    }
    gaps->first = first;
    return gaps;
}

const Gaps *amble_world_gaps(const AmbleWorld *world) {
    NavMesh *mesh = (NavMesh *)&world->mesh;
    Gaps *published = atomic_load(&mesh->gaps);
    if (published) {
        return published;
    }
    GapFinder finder = {.world = world};
    for (int i = 1; i < mesh->polygons.count; i++) {
        const Polygon *polygon = &mesh->polygons.items[i];
        for (int edge = polygon->first_edge; edge < polygon->first_edge + polygon->edge_count; edge++) {
            if (!mesh->edges.items[edge].beyond) {
                find_gaps_from(&finder, i, edge);
            }
        }
    }
    Gaps *gaps = finder.out_of_memory ? NULL : sort_by_polygon(&finder);
    ARRAY_FREE(&finder.filed);
    /* Threads that race here find the same gaps, so the loser drops its own. */
    if (gaps && !atomic_compare_exchange_strong(&mesh->gaps, &published, gaps)) {
        free(gaps);
        return published;
    }
    return gaps;
}

static bool crosses(const Gap *gap, AmbleVec2 from, AmbleVec2 to, float tolerance) {
    AmbleVec2 across = amble_sub2(gap->b, gap->a);
    float start = amble_cross2(across, amble_sub2(from, gap->a));
    float end = amble_cross2(across, amble_sub2(to, gap->a));
    if ((start > 0) == (end > 0)) {
        return false;
    }
    float length = amble_length2(across);
    float along =
        amble_dot2(across, amble_sub2(amble_lerp2(from, to, start / (start - end)), gap->a)) / length;
    return along >= -4 * tolerance && along <= length + 4 * tolerance;
}

float amble_path_gap_cost(const AmblePathfinder *finder, uint32_t polygon, AmbleVec2 from, AmbleVec2 to,
                          Toll *toll) {
    const AmblePathRequest *request = &finder->request;
    float needed = 2 * request->radius - WIDTH_SLACK * finder->world->def.bake.agent_radius;
    float cost = 0;
    for (int i = finder->gaps->first[polygon]; i < finder->gaps->first[polygon + 1]; i++) {
        const Gap *gap = &finder->gaps->items[i];
        if (gap->width >= amble_max(needed, request->width) ||
            !crosses(gap, from, to, finder->mesh->tolerance)) {
            continue;
        }
        if (gap->width < needed) {
            return INFINITY;
        }
        AmbleVec2 middle = amble_lerp2(gap->a, gap->b, 0.5f);
        float due = request->narrowing_cost * (1 - gap->width / request->width);
        float paid = amble_distance2(middle, toll->where) < 2 * request->width ? toll->paid : 0;
        cost += amble_max(due - paid, 0);
        *toll = (Toll){middle, amble_max(due, paid)};
    }
    return cost;
}

float amble_path_hindrance_cost(const AmblePathfinder *finder, AmbleVec3 from, AmbleVec3 to) {
    float storey = finder->world->def.bake.agent_height;
    float cost = 0;
    for (int i = 0; i < finder->request.hindrance_count; i++) {
        const AmbleHindrance *hindrance = &finder->request.hindrances[i];
        AmbleVec2 centre = amble_ground(hindrance->position);
        AmbleVec2 nearest = amble_nearest_on_segment2(centre, amble_ground(from), amble_ground(to));
        bool on_storey = hindrance->position.y > amble_min(from.y, to.y) - storey &&
                         hindrance->position.y < amble_max(from.y, to.y) + storey;
        /* A route that starts inside pays once it comes well nearer, so that walking away is free. */
        float start = amble_ground_distance(finder->request.from.position, hindrance->position);
        float radius = start < hindrance->radius ? start / 2 : hindrance->radius;
        if (on_storey && amble_distance2(nearest, centre) <= radius &&
            amble_distance2(amble_ground(from), centre) > radius) {
            cost += hindrance->cost;
        }
    }
    return cost;
}
