/* From a request to waypoints. */
#include "world/path/pathfinder.h"

/* Costs within this share of each other are the same. */
static const float SAME_COST = 1e-4f;

AmblePathfinder *amble_pathfinder_create(void) {
    return calloc(1, sizeof(AmblePathfinder));
}

void amble_pathfinder_destroy(AmblePathfinder *finder) {
    if (finder) {
        free(finder->visits.items);
        free(finder->nodes.items);
        free(finder->heap.items);
        free(finder->chain.items);
        free(finder->portals.items);
        free(finder->rerouted.items);
        free(finder->corners.items);
        free(finder->waypoints.items);
        free(finder);
    }
}

typedef struct Leg {
    AmblePathfinder *finder;
    AmbleVec2 from, to;
    Toll toll;
    float extra;
} Leg;

static void visit_leg_polygon(void *context, uint32_t polygon) {
    Leg *leg = context;
    leg->finder->effort++;
    if (leg->finder->gaps) {
        leg->extra += amble_path_gap_cost(leg->finder, polygon, leg->from, leg->to, &leg->toll);
    }
}

/* The whole cost of walking straight from one spot to another: INFINITY if one cannot. */
static float leg_cost(AmblePathfinder *finder, AmbleSpot from, AmbleSpot to) {
    Leg leg = {.finder = finder, .from = amble_ground(from.position), .to = amble_ground(to.position)};
    AmbleWalkEnd end;
    if (!amble_navmesh_trace(finder->mesh, from, leg.to, &end, visit_leg_polygon, &leg) ||
        (end.spot.polygon != to.polygon &&
         fabsf(end.spot.position.y - to.position.y) > finder->world->def.bake.agent_height / 2)) {
        return INFINITY;
    }
    return end.cost + leg.extra + amble_path_hindrance_cost(finder, from.position, to.position);
}

/* Whether the way is as cheap without its middle spot. On even ground only a corner in line can be. */
static bool is_needless(AmblePathfinder *finder, AmbleSpot before, AmbleSpot middle, AmbleSpot after) {
    AmbleVec2 point = amble_ground(middle.position);
    if (!finder->mesh->has_costs) {
        AmbleVec2 nearest =
            amble_nearest_on_segment2(point, amble_ground(before.position), amble_ground(after.position));
        if (squared_distance2(point, nearest) > amble_square(2 * finder->mesh->tolerance)) {
            return false;
        }
    }
    float direct = leg_cost(finder, before, after);
    return direct < INFINITY &&
           direct <= (leg_cost(finder, before, middle) + leg_cost(finder, middle, after)) * (1 + SAME_COST);
}

/* Adds the waypoints of a walk through `portals`. */
static bool add_walk(AmblePathfinder *finder, AmbleSpot from, AmbleSpot to, int then_link) {
    if (!amble_path_pull_taut(finder, from, to) ||
        !ARRAY_RESERVE(&finder->waypoints, finder->waypoints.count + finder->corners.count)) {
        return false;
    }
    AmbleWaypoint *points = &finder->waypoints.items[finder->waypoints.count];
    int count = 1;
    points[0] = (AmbleWaypoint){from, NO_LINK};
    for (int i = 1; i < finder->corners.count; i++) {
        const Corner *corner = &finder->corners.items[i];
        AmbleSpot spot = to;
        if (corner->portal < finder->portals.count) {
            const Edge *edge = &finder->mesh->edges.items[finder->portals.items[corner->portal].edge];
            spot = spot_in(finder->mesh, edge->beyond, corner->point);
        }
        while (count > 1 && is_needless(finder, points[count - 2].spot, points[count - 1].spot, spot)) {
            count--;
        }
        points[count++] = (AmbleWaypoint){spot, NO_LINK};
    }
    points[count - 1].link = then_link;
    finder->waypoints.count += count;
    finder->portals.count = 0;
    return true;
}

/* Turns the search's chain into waypoints, one walk between each two links. */
static bool follow_chain(AmblePathfinder *finder) {
    const NavMesh *mesh = finder->mesh;
    AmbleSpot from = finder->request.from;
    finder->portals.count = 0;
    for (int i = 1; i < finder->chain.count; i++) {
        const Node *node = &finder->nodes.items[finder->chain.items[i]];
        int exit = node_link_exit(finder, node);
        if (exit >= 0) {
            if (!add_walk(finder, from, mesh->link_ends[exit / 2].spots[exit % 2], exit / 2)) {
                return false;
            }
            from = mesh->link_ends[exit / 2].spots[1 - exit % 2];
            continue;
        }
        const Edge *entry = &mesh->edges.items[node->entrance];
        bool pinned = mesh->has_costs &&
                      mesh->polygons.items[node->polygon].cost != mesh->polygons.items[entry->beyond].cost;
        if (!ARRAY_PUSH(&finder->portals, (Portal){entry->twin, pinned, node->point})) {
            return false;
        }
    }
    return add_walk(finder, from, finder->request.to, NO_LINK);
}

static bool go_straight(AmblePathfinder *finder) {
    finder->waypoints.count = 0;
    return ARRAY_PUSH(&finder->waypoints, (AmbleWaypoint){finder->request.from, NO_LINK}) &&
           ARRAY_PUSH(&finder->waypoints, (AmbleWaypoint){finder->request.to, NO_LINK});
}

static float waypoints_cost(AmblePathfinder *finder) {
    float cost = 0;
    for (int i = 0; i + 1 < finder->waypoints.count; i++) {
        const AmbleWaypoint *leg = &finder->waypoints.items[i];
        cost += leg->link == NO_LINK ? leg_cost(finder, leg[0].spot, leg[1].spot)
                                     : amble_distance3(leg[0].spot.position, leg[1].spot.position);
    }
    return cost;
}

static bool find_waypoints(AmblePathfinder *finder, bool *reached) {
    AmbleSpot from = finder->request.from;
    AmbleSpot to = finder->request.to;
    float straight = leg_cost(finder, from, to);
    float least = finder->mesh->lowest_cost * amble_ground_distance(from.position, to.position);
    if (straight <= least * (1 + SAME_COST)) {
        return go_straight(finder);
    }
    bool found = true;
    finder->waypoints.count = 0;
    if (!amble_path_search(finder, &found) || !follow_chain(finder)) {
        return false;
    }
    if (straight < INFINITY && (!found || straight <= waypoints_cost(finder) * (1 + SAME_COST))) {
        finder->request.to = to;
        return go_straight(finder);
    }
    *reached = *reached && found;
    return true;
}

bool amble_find_path(AmblePathfinder *finder, const AmbleWorld *world, const AmblePathRequest *request,
                     AmblePath *path) {
    bool heeds_gaps = request->radius > world->def.bake.agent_radius ||
                      (request->width > 2 * world->def.bake.agent_radius && request->narrowing_cost > 0);
    finder->world = world;
    finder->mesh = &world->mesh;
    finder->request = *request;
    finder->effort = 0;
    finder->gaps = heeds_gaps ? amble_world_gaps(world) : NULL;
    bool complete = amble_surface_connected(world, request->from, request->to);
    if (!complete) {
        NearestFilter reachable = {world->mesh.polygons.items[request->from.polygon].island, INFINITY};
        finder->request.to = request->from;
        if (request->from.polygon) {
            amble_navmesh_nearest(world, request->to.position, INFINITY, reachable, &finder->request.to);
        }
    }
    if ((heeds_gaps && !finder->gaps) || !find_waypoints(finder, &complete)) {
        return false;
    }
    const AmbleWaypoint *points = finder->waypoints.items;
    *path = (AmblePath){points, finder->waypoints.count, .complete = complete, .effort = finder->effort};
    for (int i = 1; i < path->count; i++) {
        path->length += amble_distance3(points[i - 1].spot.position, points[i].spot.position);
    }
    return true;
}
