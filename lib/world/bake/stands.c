/* From faces to stands: Recast finds where there is room, and the faces give the exact heights. */
#include "world/bake/stages.h"
#include "world/bake/voxels.h"

/* Layers of voxels in an agent's height, unless the tile is too tall for that. */
static const float LAYERS_PER_HEIGHT = 180;
/* Metres. A step of exactly max_climb can be climbed. */
static const float CLIMB_SLACK = 1e-3f;
/* Cells. A centre on the edge between two faces is on both. */
static const float EDGE_SLACK = 1e-2f;

static VoxelGrid plan_voxels(const Baker *baker) {
    const AmbleBakeSettings *settings = &baker->settings;
    float low = INFINITY;
    float high = -INFINITY;
    for (int i = 0; i < baker->faces.count; i++) {
        low = amble_min(low, baker->faces.items[i].bounds.min.y);
        high = amble_max(high, baker->faces.items[i].bounds.max.y);
    }
    float layer = settings->agent_height / LAYERS_PER_HEIGHT;
    while ((high - low) / layer > MAX_VOXEL_LAYERS) {
        layer *= 2;
    }
    /* Layers start at the same heights in every tile, and off the round numbers that floors are built at. */
    return (VoxelGrid){
        .side = baker->side,
        .bottom = (floorf(low / layer) - 1 - (float)LATTICE_SHIFT) * layer,
        .layer_height = layer,
        .climb_layers = (int)((settings->max_climb + CLIMB_SLACK) / layer),
        .headroom_layers = (int)(settings->agent_height / layer) - 2,
    };
}

static bool add_stand(void *context, int cell, float ground, float ceiling) {
    Baker *baker = context;
    baker->first_stand.items[cell + 1]++;
    return ARRAY_PUSH(&baker->stands, (Stand){
                                          .y = ground,
                                          .ceiling = ceiling,
                                          .next = {NO_STAND, NO_STAND, NO_STAND, NO_STAND},
                                          .barrier = NO_BARRIER,
                                          .squared_clearance = INFINITY,
                                          .cost = 1,
                                          .region = NO_REGION,
                                          .x = cell % baker->side,
                                          .z = cell / baker->side,
                                          .open = true,
                                      });
}

static bool voxelise(Baker *baker) {
    VoxelGrid grid = plan_voxels(baker);
    int cells = baker->side * baker->side;
    baker->layer_height = grid.layer_height;
    baker->stands.count = 0;
    Voxels *voxels = amble_voxels_create(&grid);
    bool built = voxels && resize_ints(&baker->first_stand, cells + 1, 0);
    /* Walkable faces go last: Recast lets a later face at about the same height mark a span walkable. */
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; built && i < baker->faces.count; i++) {
            const Face *face = &baker->faces.items[i];
            if (face->walkable == (pass == 1)) {
                built = amble_voxels_add_triangle(voxels, (const float *)face->corners, face->walkable);
            }
        }
    }
    built = built && amble_voxels_visit_stands(voxels, add_stand, baker);
    amble_voxels_destroy(voxels);
    for (int i = 0; built && i < cells; i++) {
        baker->first_stand.items[i + 1] += baker->first_stand.items[i];
    }
    return built;
}

/* The centres of one row that a face covers. */
static CellRange covered_cells(const Baker *baker, const Face *face, int z) {
    float low = INFINITY;
    float high = -INFINITY;
    float row = amble_clamp(z, face->bounds.min.z, face->bounds.max.z);
    for (int i = 0; i < 3; i++) {
        AmbleVec3 a = face->corners[i];
        AmbleVec3 b = face->corners[(i + 1) % 3];
        if (a.z != b.z && (a.z - row) * (b.z - row) <= 0) {
            float x = a.x + (b.x - a.x) * (row - a.z) / (b.z - a.z);
            low = amble_min(low, x);
            high = amble_max(high, x);
        }
    }
    return cells_between(baker, low - EDGE_SLACK, high + EDGE_SLACK);
}

/* Gives each stand over a face its height there, if that is the highest that belongs to its voxel. */
static void settle_on_face(Baker *baker, const Face *face, const float *voxel_tops) {
    float rise = amble_length2(face->gradient);
    float deepest = baker->settings.max_climb + baker->layer_height + rise;
    CellRange rows = cells_between(baker, face->bounds.min.z - EDGE_SLACK, face->bounds.max.z + EDGE_SLACK);
    for (int z = rows.first; z <= rows.last; z++) {
        CellRange columns = covered_cells(baker, face, z);
        const int *first = &baker->first_stand.items[z * baker->side];
        for (int i = first[columns.first]; i < first[columns.last + 1]; i++) {
            Stand *stand = &baker->stands.items[i];
            float y = face_height(face, stand_centre(stand));
            float depth = voxel_tops[i] - y;
            if (depth >= -baker->layer_height && depth <= deepest && (!stand->supported || y > stand->y)) {
                stand->y = y;
                stand->rise = rise;
                stand->supported = true;
            }
        }
    }
}

static bool can_step(const Baker *baker, const Stand *a, const Stand *b) {
    float climb = baker->settings.max_climb + CLIMB_SLACK + amble_max(a->rise, b->rise);
    float headroom = amble_min(a->ceiling, b->ceiling) - amble_max(a->y, b->y);
    return fabsf(a->y - b->y) <= climb && headroom >= baker->settings.agent_height - 2 * baker->layer_height;
}

static void join_to_cell(Baker *baker, int from, int direction, int cell) {
    Stand *stands = baker->stands.items;
    int back = direction + 2;
    for (int i = baker->first_stand.items[cell]; i < baker->first_stand.items[cell + 1]; i++) {
        if (stands[i].next[back] == NO_STAND && can_step(baker, &stands[from], &stands[i])) {
            stands[from].next[direction] = i;
            stands[i].next[back] = from;
            return;
        }
    }
}

bool amble_bake_stands(Baker *baker) {
    if (!voxelise(baker) || !ARRAY_RESERVE(&baker->samples, baker->stands.count)) {
        return false;
    }
    for (int i = 0; i < baker->stands.count; i++) {
        baker->samples.items[i] = baker->stands.items[i].y;
    }
    for (int i = 0; i < baker->faces.count; i++) {
        if (baker->faces.items[i].walkable) {
            settle_on_face(baker, &baker->faces.items[i], baker->samples.items);
        }
    }
    for (int i = 0; i < baker->stands.count; i++) {
        const Stand *stand = &baker->stands.items[i];
        int cell = stand->z * baker->side + stand->x;
        if (stand->x + 1 < baker->side) {
            join_to_cell(baker, i, 0, cell + 1);
        }
        if (stand->z + 1 < baker->side) {
            join_to_cell(baker, i, 1, cell + baker->side);
        }
    }
    return true;
}
