/* Who takes which slot. The sum of the squared distances is least: then nobody has to pass through another
 * on the way, and no one walks far so that the rest may stay. */
#ifndef AMBLE_GROUP_MATCHING_H
#define AMBLE_GROUP_MATCHING_H

#include <stdint.h>

#include "amble/math.h"

/* Larger groups are first divided by a spatial sort, which is quick and nearly as good. */
#define MOST_MATCHED_EXACTLY 256
#define ANY_ROLE 0

/* A member with its role, or a slot with the role that it takes. */
typedef struct MatchPoint {
    AmbleVec2 position;
    uint64_t role;
    int index;
} MatchPoint;

/* Fills `slot_of` by the points' `index`. Both lists are moved and reordered. False when memory runs out. */
bool amble_match_slots(MatchPoint *members, MatchPoint *slots, int count, int *slot_of);

#endif
