/* The C face of Recast, which turns triangles into the places where an agent has room to stand. */
#ifndef AMBLE_WORLD_VOXELS_H
#define AMBLE_WORLD_VOXELS_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Recast keeps heights in 13 bits, and clamps the rest silently. */
enum {
    MAX_VOXEL_LAYERS = 8000
};

typedef struct VoxelGrid {
    int side; /* cells of size 1 along x and z; the centre of the first is at 0 */
    float bottom, layer_height;
    int climb_layers, headroom_layers;
} VoxelGrid;

typedef struct Voxels Voxels;

/* Returns false to stop. */
typedef bool StandVisitor(void *context, int cell, float ground, float ceiling);

/* Each of these fails only when memory runs out. */
Voxels *amble_voxels_create(const VoxelGrid *grid);

/* `corners` is x, y and z three times. */
bool amble_voxels_add_triangle(Voxels *voxels, const float *corners, bool walkable);

/* Visits cells row by row, and the places in each from the lowest up. */
bool amble_voxels_visit_stands(Voxels *voxels, StandVisitor *visit, void *context);

void amble_voxels_destroy(Voxels *voxels);

#ifdef __cplusplus
}
#endif

#endif
