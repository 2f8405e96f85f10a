/* Groups open stands into regions that can each be drawn flat, as an outline with holes. */
#include "amble/sight.h"
#include "world/bake/stages.h"
#include "world/level/outline.h"

/* An island of fewer stands is noise. */
enum {
    MIN_ISLAND_STANDS = 3
};

float amble_bake_cost_at(const Baker *baker, AmbleVec2 point, float y) {
    for (int i = baker->areas.count - 1; i >= 0; i--) {
        const AmbleArea *area = &baker->world->def.areas[baker->areas.items[i]];
        if ((!area->has_elevation || fabsf(y - area->elevation) <= storey_reach(baker)) &&
            amble_outline_contains(area->outline, field_to_world(baker, point))) {
            return area->cost;
        }
    }
    return 1;
}

/* The stand that a region has in a cell, or NULL. */
static const Stand *claim_of(const Baker *baker, int region, int cell) {
    int claim = baker->claims.items[cell];
    return claim != NO_STAND && baker->stands.items[claim].region == region ? &baker->stands.items[claim]
                                                                            : NULL;
}

/* A region that winds up a ramp must stop a cell short of its own lower part, or its outline would touch. */
static bool would_overlap(const Baker *baker, int region, const Stand *stand) {
    int cell = stand->z * baker->side + stand->x;
    float storey = storey_reach(baker) + 2 * stand->rise;
    for (int z = -1; z <= 1; z++) {
        for (int x = -1; x <= 1; x++) {
            const Stand *other = claim_of(baker, region, cell + z * baker->side + x);
            if (other && ((x == 0 && z == 0) || fabsf(other->y - stand->y) > storey)) {
                return true;
            }
        }
    }
    return false;
}

static void enrol(Baker *baker, int index) {
    Stand *stand = &baker->stands.items[index];
    stand->region = baker->regions.count;
    baker->claims.items[stand->z * baker->side + stand->x] = index;
    baker->members.items[baker->members.count++] = index;
}

/* Floods a new region from a stand, and tells whether it leads anywhere else. */
static bool flood(Baker *baker, int seed) {
    const Stand *stands = baker->stands.items;
    float low = stands[seed].y;
    float high = low;
    bool leads_on = false;
    int head = baker->members.count;
    enrol(baker, seed);
    for (; head < baker->members.count; head++) {
        const Stand *stand = &stands[baker->members.items[head]];
        for (int direction = 0; direction < DIRECTIONS; direction++) {
            int index = stand->next[direction];
            if (index == NO_STAND || stands[index].region == baker->regions.count || !stands[index].open) {
                continue;
            }
            const Stand *next = &stands[index];
            low = amble_min(low, next->y);
            high = amble_max(high, next->y);
            if (next->region == NO_REGION && next->cost == stand->cost &&
                is_in_tile(baker, next->x, next->z) &&
                (high - low <= storey_reach(baker) || !would_overlap(baker, baker->regions.count, next))) {
                enrol(baker, index);
            } else {
                leads_on = true;
            }
        }
    }
    return leads_on;
}

/* A solid's faces part the ground inside it from the rest, so one point tells for a whole region. */
static bool is_inside_solid(const Baker *baker, const Stand *stand) {
    AmbleVec2 ground = field_to_world(baker, stand_centre(stand));
    return amble_sight_inside_solid(baker->world, amble_lift(ground, stand->y + storey_reach(baker)));
}

static bool add_region(Baker *baker, int seed) {
    const Stand *stand = &baker->stands.items[seed];
    Region region = {
        .first_member = baker->members.count, .relief = FLAT, .y = stand->y, .cost = stand->cost};
    bool leads_on = flood(baker, seed);
    region.member_count = baker->members.count - region.first_member;
    if ((leads_on || region.member_count >= MIN_ISLAND_STANDS) && !is_inside_solid(baker, stand)) {
        return ARRAY_PUSH(&baker->regions, region);
    }
    while (baker->members.count > region.first_member) {
        Stand *member = &baker->stands.items[baker->members.items[--baker->members.count]];
        member->open = false;
        member->region = NO_REGION;
        baker->claims.items[member->z * baker->side + member->x] = NO_STAND;
    }
    return true;
}

bool amble_bake_regions(Baker *baker) {
    baker->regions.count = baker->members.count = 0;
    if (!resize_ints(&baker->claims, baker->side * baker->side, NO_STAND) ||
        !ARRAY_RESERVE(&baker->members, baker->stands.count)) {
        return false;
    }
    for (int i = 0; baker->areas.count > 0 && i < baker->stands.count; i++) {
        Stand *stand = &baker->stands.items[i];
        stand->cost = stand->open ? amble_bake_cost_at(baker, stand_centre(stand), stand->y) : 1;
    }
    for (int i = 0; i < baker->stands.count; i++) {
        const Stand *stand = &baker->stands.items[i];
        if (stand->open && stand->region == NO_REGION && is_in_tile(baker, stand->x, stand->z) &&
            !add_region(baker, i)) {
            return false;
        }
    }
    return true;
}
