#include "social/flock/location_tree.h"

#include <string.h>

#include "amble/random.h"

enum {
    LEAF_SIZE = 32,
    WORD_BITS = 64,
};

/* Node n has the children 2n + 1 and 2n + 2, which halve its run. */
typedef struct Node {
    int index, begin, end;
} Node;

typedef struct Search {
    const AmbleBounds *boxes;
    const AmbleLocation *locations;
    const AmbleLocationQuery *query;
    float best_squared;
    int best;
} Search;

static Node lower_half(Node node) {
    return (Node){2 * node.index + 1, node.begin, (node.begin + node.end) / 2};
}

static Node upper_half(Node node) {
    return (Node){2 * node.index + 2, (node.begin + node.end) / 2, node.end};
}

int amble_location_tree_size(int count) {
    int leaves = 1;
    while (leaves * LEAF_SIZE < count) {
        leaves *= 2;
    }
    return 2 * leaves - 1;
}

static AmbleBounds box_round(const TreePoint *points, Node node) {
    AmbleBounds box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (int i = node.begin; i < node.end; i++) {
        const float *at = points[i].at;
        box.min = (AmbleVec3){amble_min(box.min.x, at[0]), amble_min(box.min.y, at[1]),
                              amble_min(box.min.z, at[2])};
        box.max = (AmbleVec3){amble_max(box.max.x, at[0]), amble_max(box.max.y, at[1]),
                              amble_max(box.max.z, at[2])};
    }
    return box;
}

static int longest_axis(AmbleBounds box) {
    AmbleVec3 size = amble_sub3(box.max, box.min);
    if (size.x >= size.y && size.x >= size.z) {
        return 0;
    }
    return size.y > size.z ? 1 : 2;
}

/* Quickselect: leaves no point of the lower half beyond any of the upper. */
static void split_at_median(TreePoint *points, Node node, int axis, AmbleRandom *random) {
    int middle = upper_half(node).begin;
    int first = node.begin, last = node.end - 1;
    while (first < last) {
        float pivot = points[first + amble_random_below(random, last - first + 1)].at[axis];
        int low = first, high = last;
        while (low <= high) {
            while (points[low].at[axis] < pivot) {
                low++;
            }
            while (points[high].at[axis] > pivot) {
                high--;
            }
            if (low <= high) {
                TreePoint swapped = points[low];
                points[low++] = points[high];
                points[high--] = swapped;
            }
        }
        first = high < middle ? low : first;
        last = middle < low ? high : last;
    }
}

static void build(TreePoint *points, Node node, AmbleBounds *boxes, AmbleRandom *random) {
    boxes[node.index] = box_round(points, node);
    if (node.end - node.begin > LEAF_SIZE) {
        split_at_median(points, node, longest_axis(boxes[node.index]), random);
        build(points, lower_half(node), boxes, random);
        build(points, upper_half(node), boxes, random);
    }
}

void amble_location_tree_build(TreePoint *points, int count, AmbleBounds *boxes) {
    AmbleRandom random = amble_random(0, 0);
    build(points, (Node){0, 0, count}, boxes, &random);
}

static float squared_distance(AmbleVec3 a, AmbleVec3 b) {
    AmbleVec3 apart = amble_sub3(a, b);
    return amble_dot3(apart, apart);
}

static float squared_distance_to_node(const Search *search, Node node) {
    AmbleBounds box = search->boxes[node.index];
    AmbleVec3 point = search->query->point;
    AmbleVec3 nearest = {amble_clamp(point.x, box.min.x, box.max.x),
                         amble_clamp(point.y, box.min.y, box.max.y),
                         amble_clamp(point.z, box.min.z, box.max.z)};
    return squared_distance(point, nearest);
}

/* Looks at whole words, so it may say yes for a neighbour's sake. */
static bool may_hold_any(const AmbleLocationBits *set, Node node) {
    for (int word = node.begin / WORD_BITS; word * WORD_BITS < node.end; word++) {
        if (set[word]) {
            return true;
        }
    }
    return false;
}

static bool beats_best(const Search *search, int index, float squared) {
    if (squared != search->best_squared) {
        return squared < search->best_squared;
    }
    return search->best < 0 || strcmp(search->locations[index].id, search->locations[search->best].id) < 0;
}

static void search_leaf(Search *search, Node node) {
    const AmbleLocationQuery *query = search->query;
    for (int i = node.begin; i < node.end; i++) {
        if (query->among && !amble_location_set_has(query->among, i)) {
            continue;
        }
        float squared = squared_distance(search->locations[i].position, query->point);
        if (beats_best(search, i, squared) && (!query->accept || query->accept(query->context, i))) {
            search->best = i;
            search->best_squared = squared;
        }
    }
}

static void search_node(Search *search, Node node) {
    const AmbleLocationBits *among = search->query->among;
    if (squared_distance_to_node(search, node) > search->best_squared ||
        (among && !may_hold_any(among, node))) {
        return;
    }
    if (node.end - node.begin <= LEAF_SIZE) {
        search_leaf(search, node);
        return;
    }
    Node lower = lower_half(node), upper = upper_half(node);
    bool lower_first = squared_distance_to_node(search, lower) <= squared_distance_to_node(search, upper);
    search_node(search, lower_first ? lower : upper);
    search_node(search, lower_first ? upper : lower);
}

int amble_location_tree_nearest(const AmbleBounds *boxes, const AmbleLocation *locations, int count,
                                const AmbleLocationQuery *query) {
    Search search = {boxes, locations, query, amble_square(query->reach), -1};
    search_node(&search, (Node){0, 0, count});
    return search.best;
}
