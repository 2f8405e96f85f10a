/* A list of places worth seeing, indexed by id, by tag and by position.
 *
 * A list is immutable and counted by reference, and any number of threads may query it. A change gives a new
 * list, in which the indices differ. Definitions are copied. */
#ifndef AMBLE_LOCATIONS_H
#define AMBLE_LOCATIONS_H

#include <stdint.h>

#include "amble/error.h"
#include "amble/limits.h"
#include "amble/math.h"

typedef struct AmbleLocations AmbleLocations;

typedef struct AmbleLocation {
    const char *id;
    AmbleVec3 position;
    int tag_count;
    const char *const *tags;
} AmbleLocation;

/* A set of one list's locations is amble_locations_set_words() words, with a bit for each index. */
typedef uint64_t AmbleLocationBits;

typedef struct AmbleLocationQuery {
    AmbleVec3 point;
    float reach;                    /* in 3D; may be INFINITY */
    const AmbleLocationBits *among; /* NULL for all */
    /* May be NULL. Asked only about locations nearer than the best so far, the near ones mostly first.
     * It may clear bits of `among`. */
    bool (*accept)(void *context, int index);
    void *context;
} AmbleLocationQuery;

/* The caller holds its one reference. Returns NULL on failure, such as an id that comes twice; the error's
 * field then starts with the index: "/3/id". */
AmbleLocations *amble_locations_create(const AmbleLocation *locations, int count, AmbleError *error);

/* A new list, with the location added or put in place of its namesake. An error's field has no index. */
AmbleLocations *amble_locations_with(const AmbleLocations *list, const AmbleLocation *location,
                                     AmbleError *error);

/* A new list without that location. Fails with AMBLE_NOT_FOUND if there is none. */
AmbleLocations *amble_locations_without(const AmbleLocations *list, const char *id, AmbleError *error);

/* Returns its argument. */
AmbleLocations *amble_locations_retain(AmbleLocations *list);

/* Accepts NULL. */
void amble_locations_release(AmbleLocations *list);

int amble_locations_count(const AmbleLocations *list);

/* The order is the list's own, not the one given. The result lives as long as the list. */
const AmbleLocation *amble_locations_at(const AmbleLocations *list, int index);

/* The index of an id, or -1. */
int amble_locations_find(const AmbleLocations *list, const char *id);

/* The index of the nearest location that the query admits, or -1. Of two as near, the lesser id wins. */
int amble_locations_nearest(const AmbleLocations *list, const AmbleLocationQuery *query);

/* At least 1. */
int amble_locations_set_words(const AmbleLocations *list);

/* Makes `set` the locations that have any of the tags, or with no tags all. Returns how many those are. */
int amble_locations_select(const AmbleLocations *list, const char *const *tags, int tag_count,
                           AmbleLocationBits *set);

static inline bool amble_location_set_has(const AmbleLocationBits *set, int index) {
    return set[index / 64] >> (index % 64) & 1;
}

static inline void amble_location_set_add(AmbleLocationBits *set, int index) {
    set[index / 64] |= (AmbleLocationBits)1 << (index % 64);
}

static inline void amble_location_set_remove(AmbleLocationBits *set, int index) {
    set[index / 64] &= ~((AmbleLocationBits)1 << (index % 64));
}

#endif
