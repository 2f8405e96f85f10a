/* Pulls a line taut through a corridor. Where it catches on a corner that is no wall, the corridor moves to
 * the other side of that corner; where the cost changes, the line bends as light does. */
#include "world/path/pathfinder.h"

enum {
    MAX_REROUTES = 24,
    MAX_FAN = 64,
    BENDING_ROUNDS = 8,
    BISECTIONS = 16
};

static const Edge *portal_edge(const AmblePathfinder *finder, int portal) {
    return &finder->mesh->edges.items[finder->portals.items[portal].edge];
}

static bool is_on_portal(const AmblePathfinder *finder, int portal, AmbleVec2 point) {
    const Edge *edge = portal_edge(finder, portal);
    float tolerance = 2 * finder->mesh->tolerance;
    return edge_excess(edge, point) > -tolerance &&
           squared_distance2(point, amble_nearest_on_segment2(point, edge->a, edge->b)) <
               tolerance * tolerance;
}

/* The funnel algorithm: the first corner on the way from `apex` to `end`, which may be `end` itself. */
static Corner next_corner(const AmblePathfinder *finder, Corner apex, Corner end) {
    int portal = apex.portal + 1;
    while (portal < end.portal && is_on_portal(finder, portal, apex.point)) {
        portal++;
    }
    if (portal >= end.portal) {
        return end;
    }
    Corner left = {portal_edge(finder, portal)->a, portal, true};
    Corner right = {portal_edge(finder, portal)->b, portal, false};
    for (portal++; portal <= end.portal; portal++) {
        AmbleVec2 a = portal < end.portal ? portal_edge(finder, portal)->a : end.point;
        AmbleVec2 b = portal < end.portal ? portal_edge(finder, portal)->b : end.point;
        AmbleVec2 to_left = amble_sub2(left.point, apex.point);
        AmbleVec2 to_right = amble_sub2(right.point, apex.point);
        bool narrows_left = amble_cross2(to_left, amble_sub2(a, apex.point)) >= 0;
        bool narrows_right = amble_cross2(to_right, amble_sub2(b, apex.point)) <= 0;
        bool leaves_left = narrows_right && amble_cross2(to_left, amble_sub2(b, apex.point)) < 0;
        if (leaves_left || (narrows_left && amble_cross2(to_right, amble_sub2(a, apex.point)) > 0)) {
            return catches_on_left(apex.point, left.point, right.point, leaves_left) ? left : right;
        }
        left = narrows_left ? (Corner){a, portal, true} : left;
        right = narrows_right ? (Corner){b, portal, false} : right;
    }
    return end;
}

static bool find_corners(AmblePathfinder *finder, AmbleVec2 from, AmbleVec2 to) {
    const Portals *portals = &finder->portals;
    if (!ARRAY_RESERVE(&finder->corners, portals->count + 2)) {
        return false;
    }
    Corner apex = {from, -1, false};
    finder->corners.items[0] = apex;
    finder->corners.count = 1;
    for (int i = 0; i <= portals->count; i++) {
        if (i < portals->count && !portals->items[i].pinned) {
            continue;
        }
        Corner end = {i < portals->count ? portals->items[i].pin : to, i, false};
        while (apex.portal < i) {
            apex = next_corner(finder, apex, end);
            finder->corners.items[finder->corners.count++] = apex;
        }
    }
    return true;
}

static const Polygon *polygon_beyond(const NavMesh *mesh, int edge) {
    return &mesh->polygons.items[mesh->edges.items[edge].beyond];
}

/* The edge by which one leaves the polygon beyond `edge`, keeping the same corner on the same hand. */
static int edge_round_corner(const NavMesh *mesh, int edge, bool on_left) {
    int twin = mesh->edges.items[edge].twin;
    return on_left ? edge_after(polygon_beyond(mesh, edge), twin)
                   : edge_before(polygon_beyond(mesh, edge), twin);
}

/* Adds a portal to the new corridor, or takes one off if this leads straight back. There is room. */
static void extend(AmblePathfinder *finder, Portal portal) {
    Portals *corridor = &finder->rerouted;
    if (corridor->count > 0 &&
        corridor->items[corridor->count - 1].edge == finder->mesh->edges.items[portal.edge].twin) {
        corridor->count--;
    } else {
        corridor->items[corridor->count++] = portal;
    }
}

/* Lists the edges that lead round a corner the other way than the portals from `first` to `last` do.
 * Returns how many, or 0 if a wall or another cost is in the way. */
static int other_way_round(const AmblePathfinder *finder, int first, int last, bool on_left, int *edges) {
    const NavMesh *mesh = finder->mesh;
    const Polygon *goal = polygon_beyond(mesh, finder->portals.items[last].edge);
    int edge = portal_edge(finder, first)->twin;
    if (polygon_beyond(mesh, edge)->cost != goal->cost) {
        return 0;
    }
    for (int count = 0; count < MAX_FAN;) {
        edge = edge_round_corner(mesh, edge, !on_left);
        if (!mesh->edges.items[edge].beyond || polygon_beyond(mesh, edge)->cost != goal->cost) {
            return 0;
        }
        edges[count++] = edge;
        if (polygon_beyond(mesh, edge) == goal) {
            return count;
        }
    }
    return 0;
}

static bool shares_corner(const AmblePathfinder *finder, int portal, bool on_left) {
    const Portal *pair = &finder->portals.items[portal];
    return !pair[0].pinned && !pair[1].pinned &&
           edge_round_corner(finder->mesh, pair[0].edge, on_left) == pair[1].edge;
}

/* Moves the corridor to the other side of each corner that is in the open. */
static bool reroute(AmblePathfinder *finder, bool *moved) {
    Portals *portals = &finder->portals;
    int copied = 0;
    finder->rerouted.count = 0;
    for (int i = 1; i + 1 < finder->corners.count; i++) {
        Corner corner = finder->corners.items[i];
        int first = corner.portal;
        int last = corner.portal;
        while (first > 0 && shares_corner(finder, first - 1, corner.on_left)) {
            first--;
        }
        while (last + 1 < portals->count && shares_corner(finder, last, corner.on_left)) {
            last++;
        }
        int edges[MAX_FAN];
        bool is_free = first >= copied && !portals->items[corner.portal].pinned;
        int count = is_free ? other_way_round(finder, first, last, corner.on_left, edges) : 0;
        if (count > 0 && !ARRAY_RESERVE(&finder->rerouted, finder->rerouted.count + portals->count + count)) {
            return false;
        }
        for (; count > 0 && copied < first; copied++) {
            extend(finder, portals->items[copied]);
        }
        for (int j = 0; j < count; j++) {
            extend(finder, (Portal){.edge = edges[j]});
            copied = last + 1;
        }
    }
    *moved = copied > 0;
    if (*moved) {
        for (; copied < portals->count; copied++) {
            extend(finder, portals->items[copied]);
        }
        Portals old = *portals;
        *portals = finder->rerouted;
        finder->rerouted = old;
    }
    return true;
}

/* The point of an edge at which the way from `from` to `to` is cheapest. The cost is convex along it. */
static AmbleVec2 cheapest_crossing(const NavMesh *mesh, const Edge *edge, AmbleVec2 from, AmbleVec2 to) {
    float before = polygon_beyond(mesh, edge->twin)->cost;
    float after = mesh->polygons.items[edge->beyond].cost;
    AmbleVec2 along = amble_sub2(edge->b, edge->a);
    float low = 0;
    float high = 1;
    for (int i = 0; i < BISECTIONS; i++) {
        float middle = (low + high) / 2;
        AmbleVec2 point = amble_along2(edge->a, along, middle);
        float slope = before * amble_dot2(along, amble_unit2(amble_sub2(point, from))) +
                      after * amble_dot2(along, amble_unit2(amble_sub2(point, to)));
        *(slope > 0 ? &high : &low) = middle;
    }
    return amble_along2(edge->a, along, high == 1 ? 1 : low);
}

/* Moves each pin to suit its neighbours, and tells whether any moved much. */
static bool bend(AmblePathfinder *finder) {
    const float settled = 0.01f; /* metres */
    Corner *corners = finder->corners.items;
    bool moved = false;
    for (int i = 1; i + 1 < finder->corners.count; i++) {
        Portal *portal = &finder->portals.items[corners[i].portal];
        if (portal->pinned) {
            portal->pin = cheapest_crossing(finder->mesh, portal_edge(finder, corners[i].portal),
                                            corners[i - 1].point, corners[i + 1].point);
            moved |= amble_distance2(portal->pin, corners[i].point) > settled;
            corners[i].point = portal->pin;
        }
    }
    return moved;
}

bool amble_path_pull_taut(AmblePathfinder *finder, AmbleSpot from, AmbleSpot to) {
    for (int round = 0;; round++) {
        if (!find_corners(finder, amble_ground(from.position), amble_ground(to.position))) {
            return false;
        }
        if (round == MAX_REROUTES) {
            return true;
        }
        bool bent = finder->mesh->has_costs && round < BENDING_ROUNDS && bend(finder);
        bool rerouted = false;
        if (!reroute(finder, &rerouted)) {
            return false;
        }
        if (!bent && !rerouted) {
            return true;
        }
    }
}
