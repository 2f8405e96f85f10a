#include "evaluate/report.h"

static void write_summary(JsonWriter *writer, const Summary *summary) {
    json_begin_object(writer);
    json_fixed(json_key(writer, "mean_cost"), summary->mean_cost);
    json_fixed(json_key(writer, "median_cost"), summary->median_cost);
    json_fixed(json_key(writer, "mean_gap"), summary->mean_gap);
    json_int(json_key(writer, "near_misses"), summary->near_misses);
    json_end_object(writer);
}

static void write_score(JsonWriter *writer, Score score) {
    json_begin_object(writer);
    json_fixed(json_key(writer, "cost"), score.cost);
    json_fixed(json_key(writer, "closest"), score.closest);
    json_end_object(writer);
}

static void write_trip(JsonWriter *writer, const TripResult *trip) {
    json_begin_object(writer);
    json_string(json_key(writer, "id"), trip->track->name);
    json_fixed(json_key(writer, "speed"), trip_of(trip->track).speed);
    json_bool(json_key(writer, "arrived"), trip->walk.arrived);
    write_score(json_key(writer, "person"), trip->person);
    write_score(json_key(writer, "amble"), trip->amble);
    write_score(json_key(writer, "straight"), trip->straight);
    json_end_object(writer);
}

void report_trips_json(JsonWriter *writer, const Recording *recording, const TripResults *results) {
    json_int(json_key(writer, "tracks"), recording->tracks.count);
    json_begin_object(json_key(writer, "left_out"));
    json_int(json_key(writer, "too_short"), results->too_short);
    json_int(json_key(writer, "too_fast"), results->too_fast);
    json_int(json_key(writer, "too_long"), results->too_long);
    json_end_object(writer);
    write_summary(json_key(writer, "person"), &results->person);
    write_summary(json_key(writer, "amble"), &results->amble);
    write_summary(json_key(writer, "straight"), &results->straight);
    json_begin_array(json_key(writer, "trips"));
    for (int i = 0; i < results->trips.count; i++) {
        write_trip(writer, &results->trips.items[i]);
    }
    json_end_array(writer);
}

static void write_pairs(JsonWriter *writer, const CostMatrix *matrix) {
    json_begin_array(writer);
    for (int first = 0; first < matrix->count; first++) {
        for (int second = first + 1; second < matrix->count; second++) {
            const TukeyPair *pair = &matrix->pairs[first * matrix->count + second];
            json_begin_object(writer);
            json_string(json_key(writer, "a"), matrix->names[first]);
            json_string(json_key(writer, "b"), matrix->names[second]);
            json_float(json_key(writer, "difference"), (float)pair->difference);
            json_float(json_key(writer, "q"), (float)pair->q);
            json_float(json_key(writer, "p"), (float)pair->p);
            json_end_object(writer);
        }
    }
    json_end_array(writer);
}

void report_matrix_json(JsonWriter *writer, const CostMatrix *matrix) {
    json_begin_array(json_key(writer, "paths"));
    for (int i = 0; i < matrix->count; i++) {
        json_string(writer, matrix->names[i]);
    }
    json_end_array(writer);
    json_begin_array(json_key(writer, "costs"));
    for (int row = 0; row < matrix->count; row++) {
        json_begin_array(writer);
        for (int column = 0; column < matrix->count; column++) {
            json_double(writer, matrix->costs[row * matrix->count + column]);
        }
        json_end_array(writer);
    }
    json_end_array(writer);
    json_begin_object(json_key(writer, "anova"));
    json_int(json_key(writer, "df_between"), matrix->anova.df_between);
    json_int(json_key(writer, "df_within"), matrix->anova.df_within);
    json_double(json_key(writer, "f"), matrix->anova.f);
    json_double(json_key(writer, "p"), matrix->anova.p);
    json_end_object(writer);
    write_pairs(json_key(writer, "tukey"), matrix);
}

void report_same_trip_json(JsonWriter *writer, const SameTrip *result) {
    json_bool(json_key(writer, "arrived"), result->walk.arrived);
    json_begin_object(json_key(writer, "mean_cost"));
    json_fixed(json_key(writer, "person"), result->person_cost);
    json_fixed(json_key(writer, "amble"), result->amble_cost);
    json_fixed(json_key(writer, "straight"), result->straight_cost);
    json_end_object(writer);
    report_matrix_json(writer, &result->matrix);
}
