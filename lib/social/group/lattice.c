/* A lattice grows like a crystal. From the middle outward, each member takes the nearest free site of those
 * who have settled, and then offers sites of its own. */
#include "social/group/state.h"

#define TAKEN_WITHIN 0.95f /* pitches from one who has settled */

typedef ARRAY_OF(AmbleVec2) Sites;

static const AmbleVec2 square_sites[] = {{1, 0}, {0, 1}};

static int by_distance(const void *first, const void *second) {
    float a = amble_length2(*(const AmbleVec2 *)first);
    float b = amble_length2(*(const AmbleVec2 *)second);
    return (a > b) - (a < b);
}

static bool too_close(AmbleVec2 a, AmbleVec2 b) {
    AmbleVec2 gap = amble_sub2(a, b);
    return amble_dot2(gap, gap) < amble_square(TAKEN_WITHIN);
}

static bool offer_site(Sites *open, AmbleVec2 site, const Place *places, int settled) {
    for (int i = settled - 1; i >= 0; i--) {
        if (too_close(site, places[i].offset)) {
            return true;
        }
    }
    return ARRAY_PUSH(open, site);
}

/* Withdraws the sites that the last to settle has covered, and offers its own. */
static bool attach(const AmbleFormationDef *formation, Sites *open, const Place *places, int settled) {
    const AmbleVec2 *sites = formation->site_count ? formation->sites : square_sites;
    int site_count = formation->site_count ? formation->site_count : COUNT_OF(square_sites);
    AmbleVec2 here = places[settled - 1].offset;
    for (int i = open->count - 1; i >= 0; i--) {
        if (too_close(open->items[i], here)) {
            open->items[i] = open->items[--open->count];
        }
    }
    for (int i = 0; i < site_count; i++) {
        if (!offer_site(open, amble_add2(here, sites[i]), places, settled) ||
            !offer_site(open, amble_sub2(here, sites[i]), places, settled)) {
            return false;
        }
    }
    return true;
}

/* Should the sites have walled themselves in, the newcomer goes behind everyone. */
static AmbleVec2 nearest_site(const Sites *open, AmbleVec2 point, const Place *places, int settled) {
    AmbleVec2 best = {0, 0};
    for (int i = 0; open->count == 0 && i < settled; i++) {
        best.z = amble_min(best.z, places[i].offset.z - 1);
    }
    float least = INFINITY;
    for (int i = 0; i < open->count; i++) {
        float distance = amble_distance2(open->items[i], point);
        if (distance < least) {
            least = distance;
            best = open->items[i];
        }
    }
    return best;
}

bool amble_grow_lattice(const AmbleGroup *group, const MatchPoint *members, Place *places) {
    int count = group->roster.count;
    AmbleVec2 *points = calloc(count, sizeof *points);
    if (!points) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        points[i] =
            (AmbleVec2){members[i].position.x / group->pitch.x, members[i].position.z / group->pitch.z};
    }
    qsort(points, count, sizeof *points, by_distance);
    Sites open = {0};
    bool grown = true;
    for (int i = 0; i < count && grown; i++) {
        places[i].offset = nearest_site(&open, amble_sub2(points[i], points[0]), places, i);
        grown = attach(&group->def.formation, &open, places, i + 1);
    }
    for (int i = 0; i < count; i++) {
        places[i].offset =
            (AmbleVec2){places[i].offset.x * group->pitch.x, places[i].offset.z * group->pitch.z};
    }
    amble_center_places(places, count);
    ARRAY_FREE(&open);
    free(points);
    return grown;
}
