/* A bounding volume hierarchy over numbered items. Queries allocate nothing. */
#ifndef AMBLE_WORLD_TREE_H
#define AMBLE_WORLD_TREE_H

#include "world/level/bounds.h"

typedef struct TreeNode {
    AmbleBounds bounds;
    int first; /* a leaf's first item, or the first of two adjacent children */
    int count; /* 0 unless it is a leaf */
} TreeNode;

typedef struct Tree {
    TreeNode *nodes;
    int *items;
    int node_count;
} Tree;

/* Returns false to end the query. */
typedef bool TreeVisitor(void *context, int item);

bool amble_tree_build(Tree *tree, const AmbleBounds *boxes, int count, int leaf_size);

void amble_tree_free(Tree *tree);

/* Each query visits at least the items that match, and returns false if the visitor ended it. */
bool amble_tree_in_box(const Tree *tree, const AmbleBounds *box, TreeVisitor *visit, void *context);

/* In these two, the visitor may lower `*reach` as it finds things. `direction` has unit length. */
bool amble_tree_on_ray(const Tree *tree, AmbleVec3 from, AmbleVec3 direction, const float *reach,
                       TreeVisitor *visit, void *context);

bool amble_tree_near(const Tree *tree, AmbleVec3 point, const float *reach, TreeVisitor *visit,
                     void *context);

#endif
