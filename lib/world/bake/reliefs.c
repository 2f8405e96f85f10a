/* Keeps the heights of each uneven region as a grid, as coarse as still follows the ground. */
#include "world/bake/stages.h"

enum {
    MAX_SPACING = 8, /* cells; it divides TILE_CELLS */
    OVERHANG = 2,    /* cells by which a region's polygons may pass its stands */
    UNSAMPLED = -2,
};

/* Metres by which a coarser grid may miss the ground. */
static const float HEIGHT_ERROR = 0.02f;

static bool is_flat(const Baker *baker, const Region *region) {
    for (int i = 0; i < region->member_count; i++) {
        if (baker->stands.items[baker->members.items[region->first_member + i]].y != region->y) {
            return false;
        }
    }
    return true;
}

/* A grid of every cell round a region, whose sides suit every spacing. */
static TileRelief frame_region(const Baker *baker, const Region *region) {
    AmbleBounds box = bounds_empty();
    for (int i = 0; i < region->member_count; i++) {
        const Stand *stand = &baker->stands.items[baker->members.items[region->first_member + i]];
        box = bounds_with(box, (AmbleVec3){stand->x - baker->margin, 0, stand->z - baker->margin});
    }
    box = bounds_grown(box, OVERHANG);
    int x = clamp_int(box.min.x, 0, TILE_CELLS) / MAX_SPACING * MAX_SPACING;
    int z = clamp_int(box.min.z, 0, TILE_CELLS) / MAX_SPACING * MAX_SPACING;
    int last_x = clamp_int(box.max.x + MAX_SPACING - 1, 0, TILE_CELLS) / MAX_SPACING * MAX_SPACING;
    int last_z = clamp_int(box.max.z + MAX_SPACING - 1, 0, TILE_CELLS) / MAX_SPACING * MAX_SPACING;
    return (TileRelief){x, z, last_x - x + 1, last_z - z + 1, 1, baker->tile->heights.count};
}

static int sample_of(const Baker *baker, const TileRelief *frame, const Stand *stand) {
    return (stand->z - baker->margin - frame->z) * frame->columns + stand->x - baker->margin - frame->x;
}

/* Fills `samples`, spreading out from the region along the ground while there is any, and level after. */
static void sample_ground(Baker *baker, const Region *region, const TileRelief *frame) {
    int *stand_at = baker->claims.items;
    int *queue = baker->queue.items;
    int count = 0;
    for (int i = 0; i < region->member_count; i++) {
        int member = baker->members.items[region->first_member + i];
        int sample = queue[count++] = sample_of(baker, frame, &baker->stands.items[member]);
        stand_at[sample] = member;
        baker->samples.items[sample] = baker->stands.items[member].y;
    }
    for (int head = 0; head < count; head++) {
        int from = queue[head];
        for (int direction = 0; direction < DIRECTIONS; direction++) {
            int x = from % frame->columns + STEP_X[direction];
            int z = from / frame->columns + STEP_Z[direction];
            int sample = z * frame->columns + x;
            if (x < 0 || z < 0 || x >= frame->columns || z >= frame->rows || stand_at[sample] != UNSAMPLED) {
                continue;
            }
            int next =
                stand_at[from] == NO_STAND ? NO_STAND : baker->stands.items[stand_at[from]].next[direction];
            bool on_ground = next != NO_STAND && baker->stands.items[next].supported;
            stand_at[sample] = next;
            baker->samples.items[sample] =
                on_ground ? baker->stands.items[next].y : baker->samples.items[from];
            queue[count++] = sample;
        }
    }
}

static bool spacing_fits(const Baker *baker, const Region *region, const TileRelief *frame, int spacing) {
    for (int i = 0; i < region->member_count; i++) {
        const Stand *stand = &baker->stands.items[baker->members.items[region->first_member + i]];
        int sample = sample_of(baker, frame, stand);
        int past_x = sample % frame->columns % spacing;
        int past_z = sample / frame->columns % spacing;
        const float *near = &baker->samples.items[sample - past_z * frame->columns - past_x];
        const float *far = near + (past_z ? spacing * frame->columns : 0);
        int right = past_x ? spacing : 0;
        float near_y = near[0] + (near[right] - near[0]) * past_x / spacing;
        float far_y = far[0] + (far[right] - far[0]) * past_x / spacing;
        if (fabsf(near_y + (far_y - near_y) * past_z / spacing - stand->y) > HEIGHT_ERROR) {
            return false;
        }
    }
    return true;
}

static bool add_relief(Baker *baker, Region *region) {
    Tile *tile = baker->tile;
    TileRelief frame = frame_region(baker, region);
    int count = frame.columns * frame.rows;
    if (!resize_ints(&baker->claims, count, UNSAMPLED) || !ARRAY_RESERVE(&baker->queue, count) ||
        !ARRAY_RESERVE(&baker->samples, count)) {
        return false;
    }
    sample_ground(baker, region, &frame);
    TileRelief relief = frame;
    relief.spacing = MAX_SPACING;
    while (relief.spacing > 1 && !spacing_fits(baker, region, &frame, relief.spacing)) {
        relief.spacing /= 2;
    }
    relief.columns = (frame.columns - 1) / relief.spacing + 1;
    relief.rows = (frame.rows - 1) / relief.spacing + 1;
    if (!ARRAY_RESERVE(&tile->heights, tile->heights.count + relief.columns * relief.rows)) {
        return false;
    }
    for (int z = 0; z < frame.rows; z += relief.spacing) {
        for (int x = 0; x < frame.columns; x += relief.spacing) {
            tile->heights.items[tile->heights.count++] = baker->samples.items[z * frame.columns + x];
        }
    }
    region->relief = tile->reliefs.count;
    return ARRAY_PUSH(&tile->reliefs, relief);
}

bool amble_bake_reliefs(Baker *baker) {
    for (int i = 0; i < baker->regions.count; i++) {
        Region *region = &baker->regions.items[i];
        if (!is_flat(baker, region) && !add_relief(baker, region)) {
            return false;
        }
    }
    return true;
}

void amble_bake_polygon_heights(const Tile *tile, const Region *region, TilePolygon *polygon) {
    polygon->low = polygon->high = region->y;
    polygon->relief = FLAT;
    if (region->relief == FLAT) {
        return;
    }
    const TileRelief *relief = &tile->reliefs.items[region->relief];
    AmbleBounds box = bounds_empty();
    for (int i = 0; i < polygon->edge_count; i++) {
        TilePoint corner = tile->edges.items[polygon->first_edge + i].a;
        box = bounds_with(box, (AmbleVec3){((float)corner.x / CELL_UNITS - relief->x) / relief->spacing, 0,
                                           ((float)corner.z / CELL_UNITS - relief->z) / relief->spacing});
    }
    int last_x = clamp_int(ceilf(box.max.x), 0, relief->columns - 1);
    int last_z = clamp_int(ceilf(box.max.z), 0, relief->rows - 1);
    polygon->low = INFINITY;
    polygon->high = -INFINITY;
    for (int z = clamp_int(box.min.z, 0, last_z); z <= last_z; z++) {
        for (int x = clamp_int(box.min.x, 0, last_x); x <= last_x; x++) {
            float y = tile->heights.items[relief->first_height + z * relief->columns + x];
            polygon->low = amble_min(polygon->low, y);
            polygon->high = amble_max(polygon->high, y);
        }
    }
    polygon->relief = polygon->low == polygon->high ? FLAT : region->relief;
}
