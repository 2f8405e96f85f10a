/* The part of a level that no change touches: its mesh, floors, areas and links. Versions share it. */
#ifndef AMBLE_WORLD_SCENERY_H
#define AMBLE_WORLD_SCENERY_H

#include <stdatomic.h>

#include "amble/world.h"
#include "world/level/tree.h"

/* What a triangle is if it bounds no solid. */
enum {
    NO_SHELL = -1,
    CEILING = -2
};

typedef struct Scenery {
    atomic_int references;
    AmbleMesh triangles; /* the mesh's, then the floors' */
    AmbleMesh mesh;      /* the start of `triangles` */
    AmbleFloor *floors;
    AmbleArea *areas;
    AmbleLink *links;
    AmbleVec2 *outline_points;
    int *shell_of;       /* for each of the mesh's triangles, the solid that it bounds, NO_SHELL or CEILING */
    float *shell_bottom; /* by shell; NULL if there is none */
    AmbleBounds bounds;
    Tree triangle_tree, area_tree;
} Scenery;

/* `def` has been checked. Returns NULL when memory runs out. */
Scenery *amble_scenery_create(const AmbleWorldDef *def);

void amble_scenery_release(Scenery *scenery);

/* Fills shell_of and shell_bottom. */
bool amble_scenery_find_shells(Scenery *scenery);

/* Marks the ceilings among the triangles that bound no solid. */
void amble_scenery_find_ceilings(Scenery *scenery);

/* Whether a triangle lies straight above a point. On an edge between two, just one of them does. */
bool amble_triangle_is_above(const AmbleVec3 corners[3], AmbleVec3 point);

static inline void mesh_triangle(const AmbleMesh *mesh, int triangle, AmbleVec3 corners[3]) {
    for (int i = 0; i < 3; i++) {
        corners[i] = mesh->vertices[mesh->indices[3 * triangle + i]];
    }
}

/* Twice as long as the triangle's area. */
static inline AmbleVec3 triangle_normal(const AmbleVec3 corners[3]) {
    return amble_cross3(amble_sub3(corners[1], corners[0]), amble_sub3(corners[2], corners[0]));
}

static inline int scenery_shell(const Scenery *scenery, int triangle) {
    return triangle < scenery->mesh.triangle_count ? scenery->shell_of[triangle] : NO_SHELL;
}

#endif
