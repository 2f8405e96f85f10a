#include "social/group/matching.h"

#include <stdlib.h>

#include "social/assignment.h"

/* More than any whole match costs, once both lists have a mean squared radius of 1. */
#define WRONG_ROLE_COST (8.0f * MOST_MATCHED_EXACTLY)
#define SORTED_PART 96 /* the size down to which a large group is halved */

/* Neither shifting nor scaling one list changes which match is best, and the nearer the two lists lie the
 * sooner it is found. */
static void normalise(MatchPoint *points, int count) {
    AmbleVec2 origin = points[0].position;
    AmbleVec2 mean = {0, 0};
    for (int i = 0; i < count; i++) {
        mean = amble_along2(mean, amble_sub2(points[i].position, origin), 1.0f / count);
    }
    float spread = 0;
    for (int i = 0; i < count; i++) {
        points[i].position = amble_sub2(amble_sub2(points[i].position, origin), mean);
        spread += amble_dot2(points[i].position, points[i].position) / count;
    }
    for (int i = 0; i < count && spread > 0; i++) {
        points[i].position = amble_scale2(points[i].position, 1 / sqrtf(spread));
    }
}

static bool match_exactly(MatchPoint *members, MatchPoint *slots, int count, int *slot_of) {
    float *costs = malloc((size_t)count * count * sizeof *costs);
    if (!costs) {
        return false;
    }
    normalise(members, count);
    normalise(slots, count);
    for (int row = 0; row < count; row++) {
        for (int column = 0; column < count; column++) {
            AmbleVec2 way = amble_sub2(slots[column].position, members[row].position);
            bool fits = slots[column].role == ANY_ROLE || slots[column].role == members[row].role;
            costs[row * count + column] = fits ? amble_dot2(way, way) : WRONG_ROLE_COST;
        }
    }
    int column_of[MOST_MATCHED_EXACTLY];
    bool matched = amble_assign(costs, count, count, column_of);
    for (int row = 0; matched && row < count; row++) {
        slot_of[members[row].index] = slots[column_of[row]].index;
    }
    free(costs);
    return matched;
}

static int order_of(float a, float b, int tie) {
    return a != b ? (a > b) - (a < b) : tie;
}

static int by_x(const void *first, const void *second) {
    const MatchPoint *a = first, *b = second;
    return order_of(a->position.x, b->position.x,
                    order_of(a->position.z, b->position.z, a->index - b->index));
}

static int by_z(const void *first, const void *second) {
    const MatchPoint *a = first, *b = second;
    return order_of(a->position.z, b->position.z,
                    order_of(a->position.x, b->position.x, a->index - b->index));
}

/* Sorts both lists along the slots' longer side and matches half with half. */
static bool match_by_sorting(MatchPoint *members, MatchPoint *slots, int count, int *slot_of) {
    if (count <= SORTED_PART) {
        return match_exactly(members, slots, count, slot_of);
    }
    normalise(slots, count);
    float wider = 0;
    for (int i = 0; i < count; i++) {
        wider += amble_square(slots[i].position.x) - amble_square(slots[i].position.z);
    }
    qsort(members, count, sizeof *members, wider > 0 ? by_x : by_z);
    qsort(slots, count, sizeof *slots, wider > 0 ? by_x : by_z);
    int half = count / 2;
    return match_by_sorting(members, slots, half, slot_of) &&
           match_by_sorting(members + half, slots + half, count - half, slot_of);
}

/* Moves up to `most` points of that role to the front, and returns how many. */
static int gather_role(MatchPoint *points, int count, uint64_t role, int most) {
    int gathered = 0;
    for (int i = 0; i < count && gathered < most; i++) {
        if (points[i].role == role) {
            MatchPoint other = points[gathered];
            points[gathered++] = points[i];
            points[i] = other;
        }
    }
    return gathered;
}

bool amble_match_slots(MatchPoint *members, MatchPoint *slots, int count, int *slot_of) {
    if (count <= MOST_MATCHED_EXACTLY) {
        return count == 0 || match_exactly(members, slots, count, slot_of);
    }
    /* The sort knows nothing of roles, so each role's slots are filled by themselves. */
    int done = 0;
    for (int i = 0; i < count; i++) {
        if (i < done || slots[i].role == ANY_ROLE) {
            continue;
        }
        uint64_t role = slots[i].role;
        int takers = gather_role(members + done, count - done, role, count);
        int taken = gather_role(slots + done, count - done, role, takers);
        if (taken > 0 && !match_by_sorting(members + done, slots + done, taken, slot_of)) {
            return false;
        }
        done += taken;
    }
    return done == count || match_by_sorting(members + done, slots + done, count - done, slot_of);
}
