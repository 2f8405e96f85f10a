/* Replays every trip of a recording, and measures how like the person's path the agent's is. */
#ifndef EVALUATE_TRIPS_H
#define EVALUATE_TRIPS_H

#include "evaluate/replay.h"
#include "evaluate/scene.h"

/* Of one way of making a trip. */
typedef struct Score {
    double cost;    /* of warping it onto the person's path */
    double closest; /* metres from its centre to another's; INFINITY if nobody was about */
} Score;

typedef struct TripResult {
    const Track *track;
    Walk walk;
    int points; /* in each of the paths that were compared */
    Score person, amble, straight;
} TripResult;

typedef struct Summary {
    double mean_cost, median_cost;
    double mean_gap; /* metres: the cost for each point */
    int near_misses; /* trips that came within NEAR_MISS_DISTANCE of somebody */
} Summary;

#define NEAR_MISS_DISTANCE 0.4

typedef struct TripResults {
    ARRAY_OF(TripResult) trips;
    int too_short, too_fast, too_long; /* tracks that made no trip */
    int arrived;
    int amble_nearer, straight_nearer; /* to the person; the other trips are ties */
    double median_speed;
    Summary person, amble, straight;
} TripResults;

/* The caller frees the results, also after a failure. */
bool evaluate_trips(const Scene *scene, Method method, TripResults *results, AmbleError *error);

void trip_results_free(TripResults *results);

/* Whether an agent can be sent on the trip. If not, the error says why. */
bool check_trip(const Track *track, Method method, AmbleError *error);

/* Fills `points` with those of a recorded path that are compared. False without memory. */
bool compared_points(const Track *track, Method method, Curve *points);

#endif
