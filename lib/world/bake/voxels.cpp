#include "world/bake/voxels.h"

#include <Recast.h>

#include <cmath>
#include <cstdlib>
#include <new>

struct Voxels {
    VoxelGrid grid{};
    rcContext context{false};
    rcHeightfield field;
};

Voxels *amble_voxels_create(const VoxelGrid *grid) {
    void *room = std::malloc(sizeof(Voxels));
    if (!room) {
        return nullptr;
    }
    auto *voxels = new (room) Voxels;
    voxels->grid = *grid;
    const float far = static_cast<float>(grid->side) - 0.5f;
    const float low[3] = {-0.5f, grid->bottom, -0.5f};
    const float high[3] = {far, grid->bottom + grid->layer_height * RC_SPAN_MAX_HEIGHT, far};
    if (!rcCreateHeightfield(&voxels->context, voxels->field, grid->side, grid->side, low, high, 1,
                             grid->layer_height)) {
        amble_voxels_destroy(voxels);
        return nullptr;
    }
    return voxels;
}

bool amble_voxels_add_triangle(Voxels *voxels, const float *corners, bool walkable) {
    return rcRasterizeTriangle(&voxels->context, corners, corners + 3, corners + 6,
                               walkable ? RC_WALKABLE_AREA : RC_NULL_AREA, voxels->field,
                               voxels->grid.climb_layers);
}

bool amble_voxels_visit_stands(Voxels *voxels, StandVisitor *visit, void *context) {
    const VoxelGrid &grid = voxels->grid;
    rcFilterLowHangingWalkableObstacles(&voxels->context, grid.climb_layers, voxels->field);
    rcFilterWalkableLowHeightSpans(&voxels->context, grid.headroom_layers, voxels->field);
    for (int cell = 0; cell < grid.side * grid.side; cell++) {
        for (const rcSpan *span = voxels->field.spans[cell]; span; span = span->next) {
            const float ground = grid.bottom + span->smax * grid.layer_height;
            const float ceiling = span->next ? grid.bottom + span->next->smin * grid.layer_height : INFINITY;
            if (span->area != RC_NULL_AREA && !visit(context, cell, ground, ceiling)) {
                return false;
            }
        }
    }
    return true;
}

void amble_voxels_destroy(Voxels *voxels) {
    if (voxels) {
        voxels->~Voxels();
        std::free(voxels);
    }
}
