/* SVG drawings of an evaluation, seen from above. */
#ifndef EVALUATE_DRAWING_H
#define EVALUATE_DRAWING_H

#include "evaluate/same_trip.h"

/* A dozen trips at even steps of rank, from the agent's best to its worst. */
void draw_trips(Buffer *out, const Scene *scene, const TripResults *results);

void draw_same_trip(Buffer *out, const Scene *scene, const SameTrip *result);

#endif
