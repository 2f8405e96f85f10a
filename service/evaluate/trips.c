#include "evaluate/trips.h"

#include "evaluate/statistics.h"

/* Metres a second. No person keeps this up: the track is a glitch, or its units are wrong. */
static const float IMPLAUSIBLE_SPEED = 12;
/* Metres for each point within which two costs are a tie. */
static const double TIE_GAP = 0.001;

typedef enum Flaw {
    NO_FLAW,
    TOO_SHORT,
    TOO_FAST,
    TOO_LONG,
} Flaw;

static Flaw find_flaw(const Track *track, Method method) {
    Trip trip = trip_of(track);
    if (amble_distance2(trip.from, trip.to) < method.min_distance) {
        return TOO_SHORT;
    }
    if (trip.speed > IMPLAUSIBLE_SPEED) {
        return TOO_FAST;
    }
    bool too_many_points = method.points == 0 && track->path.count > AMBLE_MAX_WARPED_POINTS;
    return trip.duration > AMBLE_MAX_TRIP_SECONDS || too_many_points ? TOO_LONG : NO_FLAW;
}

bool check_trip(const Track *track, Method method, AmbleError *error) {
    Trip trip = trip_of(track);
    switch (find_flaw(track, method)) {
    case TOO_SHORT:
        return amble_fail(error, AMBLE_INVALID, "", "%s ends %.2g m from its start, less than --min-distance",
                          track->name, amble_distance2(trip.from, trip.to));
    case TOO_FAST:
        return amble_fail(error, AMBLE_INVALID, "",
                          "%s moves at %.0f m/s; are --scale and --frame-rate right?", track->name,
                          trip.speed);
    case TOO_LONG:
        return amble_fail(error, AMBLE_TOO_LARGE, "",
                          "%s takes %.0f s and %d points; the limits are %d and %d", track->name,
                          trip.duration, track->path.count, AMBLE_MAX_TRIP_SECONDS, AMBLE_MAX_WARPED_POINTS);
    default:
        return true;
    }
}

bool compared_points(const Track *track, Method method, Curve *points) {
    if (method.points > 0) {
        return curve_resample(&track->path, method.points, points);
    }
    points->count = 0;
    for (int i = 0; i < track->path.count; i++) {
        if (!ARRAY_PUSH(points, track->path.items[i])) {
            return false;
        }
    }
    return true;
}

static double distance_to_nearest(const Passers *passers, AmbleVec2 point, double time) {
    double nearest = INFINITY;
    for (int i = 0; i < passers->count; i++) {
        if (track_is_present(&passers->items[i], time)) {
            nearest = fmin(nearest, amble_distance2(point, track_position(&passers->items[i], time)));
        }
    }
    return nearest;
}

static void measure_closest(const Passers *passers, TripResult *result) {
    Trip trip = trip_of(result->track);
    result->person.closest = result->amble.closest = result->straight.closest = INFINITY;
    for (int step = 0; step < result->walk.path.count; step++) {
        double time = trip.start + step * (double)REPLAY_DT;
        double distance = distance_to_nearest(passers, result->walk.path.items[step], time);
        result->amble.closest = fmin(result->amble.closest, distance);
    }
    for (int step = 0; step * (double)REPLAY_DT <= trip.duration; step++) {
        double elapsed = step * (double)REPLAY_DT;
        double time = trip.start + elapsed;
        AmbleVec2 on_track = track_position(result->track, time);
        AmbleVec2 on_line = amble_lerp2(trip.from, trip.to, (float)(elapsed / trip.duration));
        result->person.closest = fmin(result->person.closest, distance_to_nearest(passers, on_track, time));
        result->straight.closest =
            fmin(result->straight.closest, distance_to_nearest(passers, on_line, time));
    }
}

static bool measure_costs(Method method, TripResult *result) {
    Trip trip = trip_of(result->track);
    Curve line = {(AmbleVec2[]){trip.from, trip.to}, 2, 2};
    Curve person = {0};
    Curve other = {0};
    bool measured = compared_points(result->track, method, &person) &&
                    curve_resample(&result->walk.path, person.count, &other) &&
                    curve_warping_cost(&person, &other, &result->amble.cost) &&
                    curve_resample(&line, person.count, &other) &&
                    curve_warping_cost(&person, &other, &result->straight.cost);
    result->points = person.count;
    ARRAY_FREE(&person);
    ARRAY_FREE(&other);
    return measured;
}

static bool evaluate_trip(const Scene *scene, Method method, TripResult *result, AmbleError *error) {
    Passers passers = {0};
    bool done = find_passers(&scene->recording, result->track, &passers) || amble_fail_no_memory(error);
    done = done &&
           replay_trip(scene->world, trip_of(result->track), &passers, method.radius, &result->walk, error) &&
           (measure_costs(method, result) || amble_fail_no_memory(error));
    if (done) {
        measure_closest(&passers, result);
    } else if (error->status == AMBLE_INVALID) {
        AmbleError cause = *error;
        amble_fail(error, cause.status, "", "the trip of %s: %s: %s", result->track->name, cause.field,
                   cause.message);
    }
    ARRAY_FREE(&passers);
    return done;
}

static Summary summarise(const TripResults *results, size_t score_offset, double *scratch) {
    int count = results->trips.count;
    Summary summary = {0};
    for (int i = 0; i < count; i++) {
        const TripResult *trip = &results->trips.items[i];
        const Score *score = (const Score *)((const char *)trip + score_offset);
        scratch[i] = score->cost;
        summary.mean_cost += score->cost / count;
        summary.mean_gap += score->cost / trip->points / count;
        summary.near_misses += score->closest < NEAR_MISS_DISTANCE;
    }
    summary.median_cost = median_of(scratch, count);
    return summary;
}

static bool summarise_all(TripResults *results) {
    double *scratch = malloc(results->trips.count * sizeof *scratch);
    if (!scratch) {
        return false;
    }
    for (int i = 0; i < results->trips.count; i++) {
        const TripResult *trip = &results->trips.items[i];
        scratch[i] = trip_of(trip->track).speed;
        results->arrived += trip->walk.arrived;
        results->amble_nearer += trip->amble.cost < trip->straight.cost - TIE_GAP * trip->points;
        results->straight_nearer += trip->straight.cost < trip->amble.cost - TIE_GAP * trip->points;
    }
    results->median_speed = median_of(scratch, results->trips.count);
    results->person = summarise(results, offsetof(TripResult, person), scratch);
    results->amble = summarise(results, offsetof(TripResult, amble), scratch);
    results->straight = summarise(results, offsetof(TripResult, straight), scratch);
    free(scratch);
    return true;
}

bool evaluate_trips(const Scene *scene, Method method, TripResults *results, AmbleError *error) {
    *results = (TripResults){0};
    for (int i = 0; i < scene->recording.tracks.count; i++) {
        const Track *track = &scene->recording.tracks.items[i];
        Flaw flaw = find_flaw(track, method);
        results->too_short += flaw == TOO_SHORT;
        results->too_fast += flaw == TOO_FAST;
        results->too_long += flaw == TOO_LONG;
        if (flaw != NO_FLAW) {
            continue;
        }
        if (!ARRAY_PUSH(&results->trips, (TripResult){.track = track})) {
            return amble_fail_no_memory(error);
        }
        if (!evaluate_trip(scene, method, &results->trips.items[results->trips.count - 1], error)) {
            return false;
        }
    }
    if (results->trips.count == 0) {
        AmbleError first = {0};
        check_trip(&scene->recording.tracks.items[0], method, &first);
        return amble_fail(error, AMBLE_INVALID, "", "no track makes a trip: %s", first.message);
    }
    return summarise_all(results) || amble_fail_no_memory(error);
}

void trip_results_free(TripResults *results) {
    for (int i = 0; i < results->trips.count; i++) {
        ARRAY_FREE(&results->trips.items[i].walk.path);
    }
    ARRAY_FREE(&results->trips);
}
