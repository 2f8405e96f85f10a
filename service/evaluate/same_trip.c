#include "evaluate/same_trip.h"

#include "base/names.h"

static const char AGENT_NAME[] = "(amble)";
/* How far a track may start or end from the mean, as a share of its length, and still be of that trip. */
static const float MOST_STRAY = 0.33f;

static bool find_mean_trip(const Recording *recording, Method method, Trip *mean, AmbleError *error) {
    float share = 1.0f / recording->tracks.count;
    for (int i = 0; i < recording->tracks.count; i++) {
        if (!check_trip(&recording->tracks.items[i], method, error)) {
            return false;
        }
        Trip trip = trip_of(&recording->tracks.items[i]);
        mean->from = amble_along2(mean->from, trip.from, share);
        mean->to = amble_along2(mean->to, trip.to, share);
        mean->speed += trip.speed * share;
        mean->duration += trip.duration * share;
    }
    for (int i = 0; i < recording->tracks.count; i++) {
        const Track *track = &recording->tracks.items[i];
        Trip trip = trip_of(track);
        float stray = amble_max(amble_distance2(trip.from, mean->from), amble_distance2(trip.to, mean->to));
        if (stray > MOST_STRAY * curve_length(&track->path)) {
            return amble_fail(error, AMBLE_INVALID, "",
                              "the tracks are not of one trip: %s starts or ends %.1f m from their mean",
                              track->name, stray);
        }
    }
    return true;
}

/* Fills `curves` with the people's paths, then the agent's and the straight line. */
static bool gather_curves(const Recording *recording, Method method, const SameTrip *result, Curve *curves) {
    int people = recording->tracks.count;
    int points = 0;
    for (int i = 0; i < people; i++) {
        if (!compared_points(&recording->tracks.items[i], method, &curves[i])) {
            return false;
        }
        points += curves[i].count;
    }
    Curve line = {(AmbleVec2[]){result->trip.from, result->trip.to}, 2, 2};
    int mean_points = (int)lround((double)points / people);
    return curve_resample(&result->walk.path, mean_points, &curves[people]) &&
           curve_resample(&line, mean_points, &curves[people + 1]);
}

static bool fill_costs(const Curve *curves, int people, SameTrip *result) {
    CostMatrix *matrix = &result->matrix;
    for (int row = 0; row < people; row++) {
        double cost = 0;
        for (int column = row + 1; column <= people; column++) {
            if (!curve_warping_cost(&curves[row], &curves[column], &cost)) {
                return false;
            }
            matrix->costs[row * matrix->count + column] = matrix->costs[column * matrix->count + row] = cost;
            result->person_cost += column < people ? 2 * cost / (people * (people - 1)) : 0;
        }
        result->amble_cost += matrix->costs[row * matrix->count + people] / people;
        if (!curve_warping_cost(&curves[row], &curves[people + 1], &cost)) {
            return false;
        }
        result->straight_cost += cost / people;
    }
    return true;
}

bool evaluate_same_trip(const Scene *scene, Method method, SameTrip *result, AmbleError *error) {
    *result = (SameTrip){0};
    const Recording *recording = &scene->recording;
    int people = recording->tracks.count;
    if (people < 2) {
        return amble_fail(error, AMBLE_INVALID, "", "--same-trip needs the tracks of two people or more");
    }
    if (!cost_matrix_create(people + 1, &result->matrix, error) ||
        !find_mean_trip(recording, method, &result->trip, error) ||
        !replay_trip(scene->world, result->trip, &(Passers){0}, method.radius, &result->walk, error)) {
        return false;
    }
    for (int i = 0; i <= people; i++) {
        amble_copy_name(result->matrix.names[i], i < people ? recording->tracks.items[i].name : AGENT_NAME);
    }
    Curve curves[AMBLE_MAX_COMPARED_PATHS + 1] = {0};
    bool filled = gather_curves(recording, method, result, curves) && fill_costs(curves, people, result);
    for (int i = 0; i < COUNT_OF(curves); i++) {
        ARRAY_FREE(&curves[i]);
    }
    return filled ? cost_matrix_analyse(&result->matrix, error) : amble_fail_no_memory(error);
}

void same_trip_free(SameTrip *result) {
    ARRAY_FREE(&result->walk.path);
    cost_matrix_free(&result->matrix);
}
