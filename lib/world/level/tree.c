#include "world/level/tree.h"

#include <stdlib.h>

/* Below this depth nodes are halved by count, which bounds the depth on any input. */
enum {
    SPATIAL_DEPTH = 32,
    MAX_DEPTH = 64
};

/* Keeps rounding from losing a ray that runs in a face of a box. */
static const float NODE_MARGIN = 2e-3f;

typedef struct Builder {
    Tree *tree;
    const AmbleBounds *boxes;
    int leaf_size;
} Builder;

static AmbleVec3 centre_of(const AmbleBounds *box) {
    return amble_scale3(amble_add3(box->min, box->max), 0.5f);
}

static AmbleVec3 longest_axis(AmbleBounds bounds) {
    AmbleVec3 size = amble_sub3(bounds.max, bounds.min);
    if (size.x >= size.y && size.x >= size.z) {
        return (AmbleVec3){1, 0, 0};
    }
    return size.y > size.z ? (AmbleVec3){0, 1, 0} : (AmbleVec3){0, 0, 1};
}

/* Moves the items on the low side of the middle to the front, and returns how many they are. */
static int partition(const AmbleBounds *boxes, int *items, int count) {
    AmbleBounds centres = bounds_empty();
    for (int i = 0; i < count; i++) {
        centres = bounds_with(centres, centre_of(&boxes[items[i]]));
    }
    AmbleVec3 axis = longest_axis(centres);
    float middle = amble_dot3(centre_of(&centres), axis);
    int low = 0;
    for (int i = 0; i < count; i++) {
        int item = items[i];
        if (amble_dot3(centre_of(&boxes[item]), axis) < middle) {
            items[i] = items[low];
            items[low++] = item;
        }
    }
    return low;
}

static void build_node(const Builder *builder, TreeNode *node, int first, int count, int depth) {
    Tree *tree = builder->tree;
    if (count <= builder->leaf_size) {
        AmbleBounds bounds = bounds_empty();
        for (int i = first; i < first + count; i++) {
            bounds = bounds_union(bounds, builder->boxes[tree->items[i]]);
        }
        *node = (TreeNode){bounds_grown(bounds, NODE_MARGIN), first, count};
        return;
    }
    int low = depth < SPATIAL_DEPTH ? partition(builder->boxes, tree->items + first, count) : 0;
    if (low == 0 || low == count) {
        low = count / 2;
    }
    int child = tree->node_count;
    tree->node_count += 2;
    build_node(builder, &tree->nodes[child], first, low, depth + 1);
    build_node(builder, &tree->nodes[child + 1], first + low, count - low, depth + 1);
    *node = (TreeNode){bounds_union(tree->nodes[child].bounds, tree->nodes[child + 1].bounds), child, 0};
}

bool amble_tree_build(Tree *tree, const AmbleBounds *boxes, int count, int leaf_size) {
    *tree = (Tree){0};
    if (count <= 0) {
        return true;
    }
    tree->nodes = malloc(2 * (size_t)count * sizeof *tree->nodes);
    tree->items = calloc(count, sizeof *tree->items);
    if (!tree->nodes || !tree->items) {
        amble_tree_free(tree);
        return false;
    }
    for (int i = 0; i < count; i++) {
        tree->items[i] = i;
    }
    tree->node_count = 1;
    build_node(&(Builder){tree, boxes, leaf_size}, tree->nodes, 0, count, 0);
    return true;
}

void amble_tree_free(Tree *tree) {
    free(tree->nodes);
    free(tree->items);
    *tree = (Tree){0};
}

/* How far off a box is by a query's measure, or INFINITY if the query misses it. */
typedef float BoxMeasure(const void *query, const AmbleBounds *box);

/* Goes through the boxes nearest first. It is inlined into each query, and its measure with it. */
static inline __attribute__((always_inline)) bool
traverse(const Tree *tree, BoxMeasure *measure, const void *query, TreeVisitor *visit, void *context) {
    const TreeNode *pending[MAX_DEPTH + 1];
    int count = 0;
    if (tree->node_count > 0 && measure(query, &tree->nodes->bounds) < INFINITY) {
        pending[count++] = tree->nodes;
    }
    while (count > 0) {
        const TreeNode *node = pending[--count];
        for (int i = 0; i < node->count; i++) {
            if (!visit(context, tree->items[node->first + i])) {
                return false;
            }
        }
        if (node->count == 0) {
            const TreeNode *children = &tree->nodes[node->first];
            float measures[2] = {measure(query, &children[0].bounds), measure(query, &children[1].bounds)};
            int nearer = measures[1] < measures[0];
            pending[count] = &children[1 - nearer];
            count += measures[1 - nearer] < INFINITY;
            pending[count] = &children[nearer];
            count += measures[nearer] < INFINITY;
        }
    }
    return true;
}

static inline float measure_overlap(const void *query, const AmbleBounds *box) {
    return bounds_overlap(query, box) ? 0 : INFINITY;
}

bool amble_tree_in_box(const Tree *tree, const AmbleBounds *box, TreeVisitor *visit, void *context) {
    return traverse(tree, measure_overlap, box, visit, context);
}

typedef struct Probe {
    AmbleVec3 from, inverse_direction;
    const float *reach;
} Probe;

static inline void clip_to_slab(float low, float high, float inverse, float *enter, float *leave) {
    *enter = amble_max(*enter, amble_min(low * inverse, high * inverse));
    *leave = amble_min(*leave, amble_max(low * inverse, high * inverse));
}

static inline float measure_ray(const void *query, const AmbleBounds *box) {
    const Probe *ray = query;
    AmbleVec3 low = amble_sub3(box->min, ray->from);
    AmbleVec3 high = amble_sub3(box->max, ray->from);
    float enter = 0;
    float leave = *ray->reach;
    clip_to_slab(low.x, high.x, ray->inverse_direction.x, &enter, &leave);
    clip_to_slab(low.y, high.y, ray->inverse_direction.y, &enter, &leave);
    clip_to_slab(low.z, high.z, ray->inverse_direction.z, &enter, &leave);
    return enter <= leave ? enter : INFINITY;
}

static float finite_inverse(float value) {
    const float tiny = 1e-20f;
    return 1 / (fabsf(value) < tiny ? tiny : value);
}

bool amble_tree_on_ray(const Tree *tree, AmbleVec3 from, AmbleVec3 direction, const float *reach,
                       TreeVisitor *visit, void *context) {
    AmbleVec3 inverse = {finite_inverse(direction.x), finite_inverse(direction.y),
                         finite_inverse(direction.z)};
    return traverse(tree, measure_ray, &(Probe){from, inverse, reach}, visit, context);
}

static inline float measure_distance(const void *query, const AmbleBounds *box) {
    const Probe *ball = query;
    float squared = bounds_squared_distance(box, ball->from);
    return squared <= amble_square(*ball->reach) ? squared : INFINITY;
}

bool amble_tree_near(const Tree *tree, AmbleVec3 point, const float *reach, TreeVisitor *visit,
                     void *context) {
    return traverse(tree, measure_distance, &(Probe){.from = point, .reach = reach}, visit, context);
}
