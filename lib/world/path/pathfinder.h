/* The stages of finding a path: a search for the corridor of polygons, then the taut line through it. */
#ifndef AMBLE_WORLD_PATHFINDER_H
#define AMBLE_WORLD_PATHFINDER_H

#include "amble/path.h"
#include "world/version.h"

/* A line across the mesh from a wall's corner to a wall that faces it. */
typedef struct Gap {
    AmbleVec2 a, b;
    float width; /* between the level's own walls */
} Gap;

struct Gaps {
    const int *first; /* by polygon, and one past the last */
    Gap items[];
};

/* What a route has paid for gaps. The gaps of one passage lie close together, and only its narrowest counts.
 */
typedef struct Toll {
    AmbleVec2 where;
    float paid;
} Toll;

/* The end of a funnel: the last corner of a route, and what is in view from it. */
typedef struct View {
    AmbleVec2 apex;
    AmbleVec2 left, right;     /* the corners that bound the view; both are the apex while nothing does */
    int left_node, right_node; /* the last nodes whose entrances end at those corners */
    float cost;                /* up to the apex */
} View;

/* One way into a polygon. */
typedef struct Node {
    View view;
    AmbleVec2 point; /* where the way to the goal would enter */
    float end_costs[2];
    Toll toll;
    uint32_t polygon;
    int entrance; /* the polygon's own edge, or a number past the edges for a link, the start or the goal */
    int parent;
} Node;

/* The best of the nodes so far at an entrance. One node may be best for the goal and others for the ends of
 * the edge, and any of them may turn out best, as the way on need not lead straight to the goal. */
typedef struct Visit {
    uint32_t search;
    float estimate;
    float end_costs[2];
} Visit;

typedef struct Queued {
    float estimate;
    int node;
} Queued;

/* An edge that a corridor crosses, named from the polygon that it leaves. */
typedef struct Portal {
    int edge;
    bool pinned; /* the cost changes here, and the line bends at `pin` */
    AmbleVec2 pin;
} Portal;

typedef struct Corner {
    AmbleVec2 point;
    int portal; /* -1 for the start, and the number of portals for the end */
    bool on_left;
} Corner;

typedef ARRAY_OF(Portal) Portals;

struct AmblePathfinder {
    const AmbleWorld *world;
    const NavMesh *mesh;
    AmblePathRequest request;
    const Gaps *gaps; /* NULL unless the request heeds them */
    int effort;

    uint32_t search;
    ARRAY_OF(Visit) visits;
    ARRAY_OF(Node) nodes;
    ARRAY_OF(Queued) heap;
    ARRAY_OF(int) chain;
    Portals portals, rerouted;
    ARRAY_OF(Corner) corners;
    ARRAY_OF(AmbleWaypoint) waypoints;
};

/* Returns NULL when memory runs out. */
const Gaps *amble_world_gaps(const AmbleWorld *world);

/* The extra cost of the gaps on a line within a polygon: INFINITY if the body cannot pass one. */
float amble_path_gap_cost(const AmblePathfinder *finder, uint32_t polygon, AmbleVec2 from, AmbleVec2 to,
                          Toll *toll);

/* The extra cost of the hindrances that a line enters. */
float amble_path_hindrance_cost(const AmblePathfinder *finder, AmbleVec3 from, AmbleVec3 to);

/* Fills `chain` with the nodes from the start toward request.to. If gaps bar the way, moves that to where
 * the way ends and clears `reached`. */
bool amble_path_search(AmblePathfinder *finder, bool *reached);

/* Fills `corners` with the cheapest line through `portals`, which it may change to a better corridor. */
bool amble_path_pull_taut(AmblePathfinder *finder, AmbleSpot from, AmbleSpot to);

/* Which side of a funnel a line catches on when it leaves by the left, or not. A funnel that has closed to a
 * ray catches on its nearer corner, whichever side rounding says. */
static inline bool catches_on_left(AmbleVec2 apex, AmbleVec2 left, AmbleVec2 right, bool leaves_left) {
    AmbleVec2 to_left = amble_sub2(left, apex);
    AmbleVec2 to_right = amble_sub2(right, apex);
    if (amble_cross2(to_left, to_right) > 0 || amble_dot2(to_left, to_right) <= 0) {
        return leaves_left;
    }
    return amble_dot2(to_left, to_left) < amble_dot2(to_right, to_right);
}

/* The number of the link's end by which a node was entered, as in Polygon.first_exit, or below 0. */
static inline int node_link_exit(const AmblePathfinder *finder, const Node *node) {
    int exit = node->entrance - finder->mesh->edges.count;
    return exit < 2 * finder->world->def.link_count ? exit : NO_LINK;
}

#endif
