/* Which place to suggest to a visitor, and where a flock should gather to show it. */
#ifndef AMBLE_SUGGESTION_H
#define AMBLE_SUGGESTION_H

#include "amble/locations.h"
#include "amble/path.h"

/* The ranges of the options, here and in flock.h. */
#define AMBLE_FLOCK_MIN_LENGTH 0.01f
#define AMBLE_FLOCK_MAX_LENGTH 10000.0f
#define AMBLE_FLOCK_MAX_SWITCH_MARGIN 0.9f
#define AMBLE_FLOCK_MAX_VIEW_ANGLE 6.3f /* a full turn, however it was rounded */

typedef enum AmbleSuggestionMode {
    AMBLE_SUGGEST_VISIBLE, /* the place is in view */
    AMBLE_SUGGEST_NEARBY,  /* within view distance, but behind the visitor or hidden */
    AMBLE_SUGGEST_BEACON,  /* farther off: the target is on the way to it */
    AMBLE_SUGGEST_FREE,    /* no place is left that the visitor can reach */
} AmbleSuggestionMode;

typedef enum AmbleBeaconKind {
    AMBLE_BEACON_ROUTE,    /* on the walkable route, where the visitor can see it */
    AMBLE_BEACON_STRAIGHT, /* on the straight line, whatever stands there */
} AmbleBeaconKind;

typedef struct AmbleSuggestOptions {
    float view_distance;
    float view_angle; /* the whole width of the view, up to a full turn */
    float eye_height;
    float visit_distance;
    float switch_margin;          /* the share by which a place must be nearer to displace the current one */
    float min_height, max_height; /* the animals' band above the ground; the target is in its middle */
    AmbleBeaconKind beacon;
    bool on_foot; /* if not, the visitor flies or swims, and can reach every place */
} AmbleSuggestOptions;

typedef struct AmbleSuggestion {
    AmbleSuggestionMode mode;
    const AmbleLocation *location; /* the list's; NULL when free */
    AmbleVec3 target;              /* when free, above the visitor */
    int remaining;                 /* unvisited places that have the tags, reachable or not */
} AmbleSuggestion;

typedef struct AmbleSuggestRequest {
    AmbleVec3 position; /* of the visitor's feet */
    float yaw;
    AmbleSuggestOptions options;
    const char *const *visited; /* ids that the list lacks are ignored */
    int visited_count;
    const char *const *tags; /* only places with any of these; none for all */
    int tag_count;
    const char *current; /* the place suggested last, which a near-equal one does not displace; may be NULL */
    /* Told of each place that the visitor is at and had not visited. May be NULL. */
    void (*on_visit)(void *context, const AmbleLocation *location);
    void *context;
} AmbleSuggestRequest;

/* Decides as a flock does, without one. Errors name a field of the request: "/options/view_angle". */
bool amble_suggest(const AmbleWorld *world, AmblePathfinder *finder, const AmbleLocations *list,
                   const AmbleSuggestRequest *request, AmbleSuggestion *suggestion, AmbleError *error);

#endif
