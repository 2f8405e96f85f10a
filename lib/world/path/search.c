/* A* over the mesh's edges. Each node carries the end of its funnel, so its cost is that of the taut line
 * and not of a line through the middles of edges, which is what makes other searches choose long ways. */
#include <float.h>
#include <string.h>

#include "world/path/pathfinder.h"

enum {
    NO_NODE = -1,
    MAX_REPLAYED = 64
};

/* A second way to an edge is followed only if it saves this share of the cost, which bounds the work. */
static const float WORTHWHILE = 0.01f;

static int start_entrance(const AmblePathfinder *finder) {
    return finder->mesh->edges.count + 2 * finder->world->def.link_count;
}

static int goal_entrance(const AmblePathfinder *finder) {
    return start_entrance(finder) + 1;
}

static void heap_insert(Queued *heap, int slot, Queued entry) {
    while (slot > 0 && heap[(slot - 1) / 2].estimate >= entry.estimate) {
        heap[slot] = heap[(slot - 1) / 2];
        slot = (slot - 1) / 2;
    }
    heap[slot] = entry;
}

/* Sinks the hole to the bottom without comparing against the last entry, which belongs there anyway. */
static Queued heap_pop(AmblePathfinder *finder) {
    Queued *heap = finder->heap.items;
    Queued top = heap[0];
    int count = --finder->heap.count;
    int slot = 0;
    for (int child = 1; child < count; child = 2 * slot + 1) {
        child += heap[child + 1].estimate < heap[child].estimate;
        heap[slot] = heap[child];
        slot = child;
    }
    heap_insert(heap, slot, heap[count]);
    return top;
}

static inline bool is_best_for_an_end(const Node *node, const Visit *visit, float factor) {
    return node->end_costs[0] * factor < visit->end_costs[0] ||
           node->end_costs[1] * factor < visit->end_costs[1];
}

/* Keeps a node if it is the best yet at its entrance in some respect. There is room for it. */
static inline void offer(AmblePathfinder *finder, const Node *node, float estimate) {
    const float rounding = 1 + 1e-5f;
    Visit *visit = &finder->visits.items[node->entrance];
    if (visit->search != finder->search) {
        *visit = (Visit){finder->search, INFINITY, {INFINITY, INFINITY}};
    }
    if (estimate * rounding < visit->estimate || is_best_for_an_end(node, visit, 1 + WORTHWHILE)) {
        visit->estimate = amble_min(visit->estimate, estimate);
        visit->end_costs[0] = amble_min(visit->end_costs[0], node->end_costs[0]);
        visit->end_costs[1] = amble_min(visit->end_costs[1], node->end_costs[1]);
        heap_insert(finder->heap.items, finder->heap.count++, (Queued){estimate, finder->nodes.count});
        finder->nodes.items[finder->nodes.count++] = *node;
    }
}

static inline float turn(AmbleVec2 apex, AmbleVec2 a, AmbleVec2 b) {
    return amble_cross2(amble_sub2(a, apex), amble_sub2(b, apex));
}

/* The view from a point on the entrance of the next node. */
static inline View open_view(const AmblePathfinder *finder, AmbleVec2 apex, float cost) {
    return (View){apex, apex, apex, finder->nodes.count, finder->nodes.count, cost};
}

/* Whether the apex is on the last edge passed, from where all of the next polygon is in view. */
static inline bool is_unbounded(const View *view) {
    AmbleVec2 left = amble_sub2(view->left, view->apex);
    AmbleVec2 right = amble_sub2(view->right, view->apex);
    return amble_dot2(left, right) <= 0 && amble_cross2(left, right) <= 0;
}

/* An edge or a point to be passed next, and the node that passes it. */
typedef struct Opening {
    AmbleVec2 left, right;
    int node, parent;
} Opening;

static void replay_from(const AmblePathfinder *finder, View *view, int first, int last, float rate);

/* Narrows a view to an opening, first going round any corners that hide it all. */
static inline void look_through(const AmblePathfinder *finder, View *view, Opening opening, float rate) {
    for (;;) {
        if (is_unbounded(view)) {
            *view = (View){view->apex, opening.left, opening.right, opening.node, opening.node, view->cost};
            return;
        }
        bool hidden_left = turn(view->apex, view->left, opening.right) < 0;
        if (!hidden_left && turn(view->apex, view->right, opening.left) <= 0) {
            break;
        }
        hidden_left = catches_on_left(view->apex, view->left, view->right, hidden_left);
        AmbleVec2 corner = hidden_left ? view->left : view->right;
        int node = hidden_left ? view->left_node : view->right_node;
        *view = (View){corner, corner, corner,
                       node,   node,   view->cost + rate * amble_distance2(view->apex, corner)};
        if (node != opening.parent) {
            replay_from(finder, view, node, opening.parent, rate);
        }
    }
    if (turn(view->apex, view->left, opening.left) >= 0) {
        view->left = opening.left;
        view->left_node = opening.node;
    }
    if (turn(view->apex, view->right, opening.right) <= 0) {
        view->right = opening.right;
        view->right_node = opening.node;
    }
}

/* Finds the view from a new apex, by looking again through the entrances after `first`, up to `last`. */
static void replay_from(const AmblePathfinder *finder, View *view, int first, int last, float rate) {
    int nodes[MAX_REPLAYED];
    int count = 0;
    for (; last != first && count < MAX_REPLAYED; last = finder->nodes.items[last].parent) {
        nodes[count++] = last;
    }
    view->left_node = view->right_node = last;
    while (count > 0) {
        const Node *node = &finder->nodes.items[nodes[--count]];
        const Edge *entry = &finder->mesh->edges.items[node->entrance];
        look_through(finder, view, (Opening){entry->b, entry->a, nodes[count], node->parent}, rate);
    }
}

/* The cost of the taut line up to a point of a node's polygon. */
static inline float cost_to_point(const AmblePathfinder *finder, int node, AmbleVec2 point, float rate) {
    View view = finder->nodes.items[node].view;
    look_through(finder, &view, (Opening){point, point, NO_NODE, node}, rate);
    return view.cost + rate * amble_distance2(view.apex, point);
}

/* The same for an end of a node's entrance. The view's corner on that side is most often the only one. */
static inline float cost_to_end(const AmblePathfinder *finder, const Node *node, AmbleVec2 end, bool on_left,
                                float rate) {
    const View *view = &node->view;
    AmbleVec2 corner = on_left ? view->left : view->right;
    if (same_point2(corner, end)) {
        return view->cost + rate * amble_distance2(view->apex, end);
    }
    if ((on_left ? view->left_node : view->right_node) == node->parent) {
        return view->cost + rate * (amble_distance2(view->apex, corner) + amble_distance2(corner, end));
    }
    return cost_to_point(finder, node->parent, end, rate);
}

/* The point of an edge that makes the way from `from` to `goal` shortest. */
static inline AmbleVec2 best_crossing(const Edge *edge, AmbleVec2 from, AmbleVec2 goal) {
    AmbleVec2 along = amble_right2(edge->outward);
    float near = fabsf(edge_excess(edge, from));
    float far = fabsf(edge_excess(edge, goal));
    float start = amble_dot2(along, amble_sub2(from, edge->a));
    float end = amble_dot2(along, amble_sub2(goal, edge->a));
    float crossing = start + (end - start) * near / (near + far + 1e-9f);
    if (crossing >= amble_dot2(along, amble_sub2(edge->b, edge->a))) {
        return edge->b;
    }
    return amble_along2(edge->a, along, amble_max(crossing, 0));
}

/* Sets the point at which a node crosses an edge, and returns the cost up to there. */
static inline float cross_edge(const AmblePathfinder *finder, Node *node, const Edge *edge, float rate) {
    const View *view = &node->view;
    AmbleVec2 goal = amble_ground(finder->request.to.position);
    AmbleVec2 from = view->apex;
    float cost = view->cost;
    node->point = best_crossing(edge, from, goal);
    bool hidden_left = turn(from, view->left, node->point) < 0;
    if (!is_unbounded(view) && (hidden_left || turn(from, view->right, node->point) > 0)) {
        from = catches_on_left(from, view->left, view->right, hidden_left) ? view->left : view->right;
        cost += rate * amble_distance2(view->apex, from);
        node->point = best_crossing(edge, from, goal);
    }
    float onward = finder->mesh->lowest_cost;
    if (rate > onward) {
        /* Dear ground is better left by the shortest way. */
        AmbleVec2 nearest = amble_nearest_on_segment2(from, edge->a, edge->b);
        onward = amble_min(finder->mesh->polygons.items[edge->beyond].cost, 1);
        node->point = amble_lerp2(nearest, node->point, amble_min(onward / rate, 1));
    }
    return cost + rate * amble_distance2(from, node->point);
}

static inline const Edge *entry_of(const AmblePathfinder *finder, const Node *node) {
    return node->entrance < finder->mesh->edges.count ? &finder->mesh->edges.items[node->entrance] : NULL;
}

/* Gaps and hindrances are tested on a line through the middles of edges, which stays clear of corners. */
static AmbleVec2 middle_of(const AmblePathfinder *finder, const Node *node) {
    const Edge *entry = entry_of(finder, node);
    return entry ? amble_lerp2(entry->a, entry->b, 0.5f) : node->point;
}

/* What gaps and hindrances add to the way across a node's polygon. */
static float extra_cost(const AmblePathfinder *finder, const Node *from, AmbleVec2 middle, Toll *toll) {
    float cost = 0;
    if (finder->gaps) {
        cost += amble_path_gap_cost(finder, from->polygon, middle_of(finder, from), middle, toll);
    }
    if (finder->request.hindrance_count > 0) {
        cost += amble_path_hindrance_cost(
            finder, spot_in(finder->mesh, from->polygon, middle_of(finder, from)).position,
            spot_in(finder->mesh, from->polygon, middle).position);
    }
    return cost;
}

static inline float remaining(const AmblePathfinder *finder, AmbleVec2 point) {
    return finder->mesh->lowest_cost * amble_distance2(point, amble_ground(finder->request.to.position));
}

/* Whether both ends of an edge were reached for less than even a straight line from a node's apex costs. */
static inline bool is_outdone(const AmblePathfinder *finder, const Node *from, const Edge *edge) {
    const Visit *visit = &finder->visits.items[edge->twin];
    if (visit->search != finder->search) {
        return false;
    }
    const View *view = &from->view;
    AmbleVec2 nearest = amble_nearest_on_segment2(view->apex, edge->a, edge->b);
    float least = view->cost + finder->mesh->lowest_cost * amble_distance2(view->apex, nearest);
    return amble_max(visit->end_costs[0], visit->end_costs[1]) < least;
}

static inline void step_through(AmblePathfinder *finder, int parent, const Edge *edge, float rate) {
    const Node *from = &finder->nodes.items[parent];
    if (is_outdone(finder, from, edge)) {
        return;
    }
    Node node = {
        .view = from->view,
        .toll = from->toll,
        .polygon = edge->beyond,
        .entrance = edge->twin,
        .parent = parent,
    };
    look_through(finder, &node.view, (Opening){edge->a, edge->b, finder->nodes.count, parent}, rate);
    float cost = cross_edge(finder, &node, edge, rate);
    bool has_extras = finder->gaps || finder->request.hindrance_count > 0;
    float extra = has_extras ? extra_cost(finder, from, middle_of(finder, &node), &node.toll) : 0;
    node.end_costs[0] = cost_to_end(finder, &node, edge->a, true, rate) + extra;
    node.end_costs[1] = cost_to_end(finder, &node, edge->b, false, rate) + extra;
    node.view.cost += extra;
    cost += extra;
    if (finder->mesh->has_costs && finder->mesh->polygons.items[edge->beyond].cost != rate) {
        node.view = open_view(finder, node.point, cost);
    }
    offer(finder, &node, cost + remaining(finder, node.point));
}

/* Goes to a point of a node's polygon and then, at `fare`, to `arrival`: the end of a link, or the goal. */
static void step_to_point(AmblePathfinder *finder, int parent, AmbleVec2 point, float fare, AmbleSpot arrival,
                          int entrance) {
    const Node *from = &finder->nodes.items[parent];
    float rate = finder->mesh->polygons.items[from->polygon].cost;
    Node node = {
        .point = amble_ground(arrival.position),
        .end_costs = {INFINITY, INFINITY},
        .toll = from->toll,
        .polygon = arrival.polygon,
        .entrance = entrance,
        .parent = parent,
    };
    float cost =
        cost_to_point(finder, parent, point, rate) + fare + extra_cost(finder, from, point, &node.toll);
    node.view = open_view(finder, node.point, cost);
    offer(finder, &node, cost + remaining(finder, node.point));
}

static inline bool make_room(AmblePathfinder *finder, int nodes) {
    return ARRAY_RESERVE(&finder->nodes, finder->nodes.count + nodes) &&
           ARRAY_RESERVE(&finder->heap, finder->heap.count + nodes);
}

static bool expand(AmblePathfinder *finder, int index) {
    const NavMesh *mesh = finder->mesh;
    uint32_t here = finder->nodes.items[index].polygon;
    int entrance = finder->nodes.items[index].entrance;
    const Polygon *polygon = &mesh->polygons.items[here];
    if (!make_room(finder, polygon->edge_count + 1)) {
        return false;
    }
    for (int i = polygon->first_edge; i < polygon->first_edge + polygon->edge_count; i++) {
        if (mesh->edges.items[i].beyond && i != entrance) {
            step_through(finder, index, &mesh->edges.items[i], polygon->cost);
        }
    }
    AmbleSpot goal = finder->request.to;
    if (here == goal.polygon) {
        step_to_point(finder, index, amble_ground(goal.position), 0, goal, goal_entrance(finder));
    }
    for (int exit = polygon->first_exit; exit != NO_LINK;
         exit = mesh->link_ends[exit / 2].next_exit[exit % 2]) {
        AmbleSpot near = mesh->link_ends[exit / 2].spots[exit % 2];
        AmbleSpot far = mesh->link_ends[exit / 2].spots[1 - exit % 2];
        if (!make_room(finder, 1)) {
            return false;
        }
        step_to_point(finder, index, amble_ground(near.position),
                      amble_distance3(near.position, far.position), far, mesh->edges.count + exit);
    }
    return true;
}

static bool begin_search(AmblePathfinder *finder) {
    int entrances = goal_entrance(finder) + 1;
    finder->nodes.count = finder->heap.count = 0;
    if (!ARRAY_RESERVE(&finder->visits, entrances) || !make_room(finder, 1)) {
        return false;
    }
    if (++finder->search == 0) {
        finder->search = 1;
        finder->visits.count = 0;
    }
    if (finder->visits.count < entrances) {
        memset(finder->visits.items, 0, entrances * sizeof(Visit));
        finder->visits.count = entrances;
    }
    AmbleVec2 start = amble_ground(finder->request.from.position);
    Node node = {open_view(finder, start, 0), start, .polygon = finder->request.from.polygon,
                 .entrance = start_entrance(finder), .parent = NO_NODE};
    offer(finder, &node, 0);
    return true;
}

/* Moves the goal to the nearest point that the search got to, and returns the node there. */
static int settle_for_nearest(AmblePathfinder *finder) {
    AmbleVec3 goal = finder->request.to.position;
    int best = 0;
    finder->request.to = finder->request.from;
    for (int i = 0; i < finder->nodes.count; i++) {
        const Node *node = &finder->nodes.items[i];
        AmbleSpot spot = amble_navmesh_nearest_in(finder->mesh, node->polygon, amble_ground(goal));
        AmbleVec2 middle = middle_of(finder, node);
        Toll toll = node->toll;
        if (extra_cost(finder, node, amble_ground(spot.position), &toll) == INFINITY) {
            spot = spot_in(finder->mesh, node->polygon, middle);
        }
        if (amble_distance3(spot.position, goal) < amble_distance3(finder->request.to.position, goal)) {
            finder->request.to = spot;
            best = i;
        }
    }
    return best;
}

static bool list_chain(AmblePathfinder *finder, int last) {
    int count = 0;
    for (int node = last; node != NO_NODE; node = finder->nodes.items[node].parent) {
        count++;
    }
    if (!ARRAY_RESERVE(&finder->chain, count)) {
        return false;
    }
    finder->chain.count = count;
    for (int node = last; node != NO_NODE; node = finder->nodes.items[node].parent) {
        finder->chain.items[--count] = node;
    }
    return true;
}

bool amble_path_search(AmblePathfinder *finder, bool *reached) {
    if (!begin_search(finder)) {
        return false;
    }
    while (finder->heap.count > 0) {
        Queued next = heap_pop(finder);
        const Node *node = &finder->nodes.items[next.node];
        const Visit *visit = &finder->visits.items[node->entrance];
        if (node->entrance == goal_entrance(finder)) {
            return list_chain(finder, node->parent);
        }
        if (visit->estimate == next.estimate || is_best_for_an_end(node, visit, 1 - FLT_EPSILON)) {
            finder->effort++;
            if (!expand(finder, next.node)) {
                return false;
            }
        }
    }
    *reached = false;
    return list_chain(finder, settle_for_nearest(finder));
}
