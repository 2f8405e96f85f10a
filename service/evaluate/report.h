/* The results of an evaluation, as text for people and as JSON for programs. */
#ifndef EVALUATE_REPORT_H
#define EVALUATE_REPORT_H

#include "evaluate/same_trip.h"

void report_trips(Buffer *out, const Recording *recording, const TripResults *results);

void report_same_trip(Buffer *out, const SameTrip *result);

void report_matrix(Buffer *out, const CostMatrix *matrix);

/* These write the members of an object that the caller has begun. */

void report_trips_json(JsonWriter *writer, const Recording *recording, const TripResults *results);

void report_same_trip_json(JsonWriter *writer, const SameTrip *result);

void report_matrix_json(JsonWriter *writer, const CostMatrix *matrix);

#endif
