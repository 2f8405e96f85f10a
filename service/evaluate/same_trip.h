/* Compares several people's tracks of one trip with each other and with an agent's. */
#ifndef EVALUATE_SAME_TRIP_H
#define EVALUATE_SAME_TRIP_H

#include "evaluate/matrix.h"
#include "evaluate/trips.h"

typedef struct SameTrip {
    Trip trip; /* the mean of the people's */
    Walk walk;
    CostMatrix matrix; /* the people, then the agent */
    /* The mean cost from a person's path to another person's, to the agent's and to the straight line. */
    double person_cost, amble_cost, straight_cost;
} SameTrip;

/* The agent walks alone. The caller frees the result, also after a failure. */
bool evaluate_same_trip(const Scene *scene, Method method, SameTrip *result, AmbleError *error);

void same_trip_free(SameTrip *result);

#endif
