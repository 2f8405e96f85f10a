/* Both sides of a face count as ground, so that winding does not matter. That alone would put a surface on
 * top of every ceiling of an indoor level. So where a mesh's ground is wound one way throughout, whichever
 * way that is, a face that is wound against it and has a face wound with it below is a ceiling. */
#include "world/level/scenery.h"

enum {
    GROUND_SAMPLES = 4096
};

/* The share of the lowest faces' area that must agree. */
static const double CONSENSUS = 0.9;
/* Metres. Faces nearer to each other than this are the two sides of one sheet. */
static const float THICKNESS = 0.05f;

/* A look straight down from the middle of a triangle. */
typedef struct Plumb {
    const AmbleMesh *mesh;
    AmbleVec3 from;
    float nearest;
    float facing; /* the upward part of the normal of the face below, or 0 for none */
} Plumb;

static bool sound_triangle(void *context, int triangle) {
    Plumb *plumb = context;
    if (triangle >= plumb->mesh->triangle_count) {
        return true;
    }
    AmbleVec3 corners[3];
    mesh_triangle(plumb->mesh, triangle, corners);
    AmbleVec3 normal = triangle_normal(corners);
    AmbleVec3 abyss = {plumb->from.x, -4 * AMBLE_MAX_COORDINATE, plumb->from.z};
    if (amble_triangle_is_above(corners, abyss)) {
        float depth = amble_dot3(normal, amble_sub3(plumb->from, corners[0])) / normal.y;
        if (depth > THICKNESS && depth < plumb->nearest) {
            plumb->nearest = depth;
            plumb->facing = normal.y;
        }
    }
    return true;
}

static float facing_below(const Scenery *scenery, const AmbleVec3 corners[3]) {
    AmbleVec3 middle = amble_lerp3(amble_lerp3(corners[0], corners[1], 0.5f), corners[2], 1.0f / 3);
    Plumb plumb = {&scenery->mesh, middle, 4 * AMBLE_MAX_COORDINATE, 0};
    amble_tree_on_ray(&scenery->triangle_tree, middle, (AmbleVec3){0, -1, 0}, &plumb.nearest, sound_triangle,
                      &plumb);
    return plumb.facing;
}

/* 1 if the ground is wound to face up, -1 if down, and 0 if it is mixed. */
static float ground_winding(const Scenery *scenery) {
    double net = 0;
    double total = 0;
    int stride = scenery->mesh.triangle_count / GROUND_SAMPLES | 1;
    for (int i = 0; i < scenery->mesh.triangle_count; i += stride) {
        AmbleVec3 corners[3];
        mesh_triangle(&scenery->mesh, i, corners);
        float upward = triangle_normal(corners).y;
        if (scenery->shell_of[i] == NO_SHELL && upward != 0 && facing_below(scenery, corners) == 0) {
            net += upward;
            total += fabsf(upward);
        }
    }
    return fabs(net) > (2 * CONSENSUS - 1) * total ? copysignf(1, net) : 0;
}

void amble_scenery_find_ceilings(Scenery *scenery) {
    float up = ground_winding(scenery);
    for (int i = 0; up != 0 && i < scenery->mesh.triangle_count; i++) {
        AmbleVec3 corners[3];
        mesh_triangle(&scenery->mesh, i, corners);
        if (scenery->shell_of[i] == NO_SHELL && triangle_normal(corners).y * up < 0 &&
            facing_below(scenery, corners) * up > 0) {
            scenery->shell_of[i] = CEILING;
        }
    }
}
