#include "evaluate/report.h"

#include <string.h>

static const double SIGNIFICANCE = 0.05;
/* Below this, Tukey's p is only as exact as its integral. */
static const double LEAST_P_SHOWN = 0.0001;

enum {
    COST_WIDTH = 9,
};

static void write_summary(Buffer *out, const char *name, const Summary *summary) {
    buffer_printf(out, "%-14s %10.2f %12.2f %10.3f m %16d\n", name, summary->mean_cost, summary->median_cost,
                  summary->mean_gap, summary->near_misses);
}

void report_trips(Buffer *out, const Recording *recording, const TripResults *results) {
    buffer_printf(out, "%d tracks in x and %c, %d trips (left out: %d too short, %d too fast, %d too long)\n",
                  recording->tracks.count, recording->up == UP_Y ? 'z' : 'y', results->trips.count,
                  results->too_short, results->too_fast, results->too_long);
    buffer_printf(out, "Median speed %.2f m/s. The agent arrived on %d trips.\n\n", results->median_speed,
                  results->arrived);
    buffer_printf(out, "%-14s %10s %12s %12s   closer than %.1f m\n", "", "mean cost", "median cost",
                  "mean gap", NEAR_MISS_DISTANCE);
    write_summary(out, "Amble", &results->amble);
    write_summary(out, "straight line", &results->straight);
    buffer_printf(out, "%-14s %53d\n\n", "the people", results->person.near_misses);
    buffer_printf(out,
                  "Nearer to the person's path: Amble on %d trips, the straight line on %d, neither on %d.\n",
                  results->amble_nearer, results->straight_nearer,
                  results->trips.count - results->amble_nearer - results->straight_nearer);
}

/* A name from the file must not steer the terminal. */
static void write_name(Buffer *out, const char *name, int width) {
    buffer_printf(out, "%*s", (int)fmax(width - (int)strlen(name), 0), "");
    for (const char *at = name; *at; at++) {
        buffer_add(out, (unsigned char)*at < ' ' ? "?" : at, 1);
    }
}

static void write_costs(Buffer *out, const CostMatrix *matrix) {
    int width = COST_WIDTH;
    for (int i = 0; i < matrix->count; i++) {
        width = (int)fmax(width, strlen(matrix->names[i]) + 1.0);
    }
    write_name(out, "", width);
    for (int column = 0; column < matrix->count; column++) {
        write_name(out, matrix->names[column], width);
    }
    for (int row = 0; row <= matrix->count; row++) {
        buffer_add_text(out, "\n");
        write_name(out, row < matrix->count ? matrix->names[row] : "mean", width);
        for (int column = 0; column < matrix->count; column++) {
            double cost = row < matrix->count ? matrix->costs[row * matrix->count + column]
                                              : group_mean(cost_matrix_columns(matrix), column);
            buffer_printf(out, " %*.2f", width - 1, cost);
        }
    }
    buffer_add_text(out, "\n\n");
}

static void write_pair(Buffer *out, const CostMatrix *matrix, int first, int second) {
    const TukeyPair *pair = &matrix->pairs[first * matrix->count + second];
    buffer_add_text(out, "  ");
    write_name(out, matrix->names[first], 0);
    buffer_add_text(out, " and ");
    write_name(out, matrix->names[second], 0);
    buffer_printf(out, ": difference %.2f, q = %.3f, p %c %.4f\n", pair->difference, pair->q,
                  pair->p < LEAST_P_SHOWN ? '<' : '=', fmax(pair->p, LEAST_P_SHOWN));
}

void report_matrix(Buffer *out, const CostMatrix *matrix) {
    write_costs(out, matrix);
    const Anova *anova = &matrix->anova;
    buffer_printf(out, "One-way ANOVA over the columns: F(%d, %d) = %.3f, p = %.3g\n", anova->df_between,
                  anova->df_within, anova->f, anova->p);
    buffer_printf(out, "Tukey's test, the pairs with p < %g:\n", SIGNIFICANCE);
    int shown = 0;
    for (int first = 0; first < matrix->count; first++) {
        for (int second = first + 1; second < matrix->count; second++) {
            if (matrix->pairs[first * matrix->count + second].p < SIGNIFICANCE) {
                write_pair(out, matrix, first, second);
                shown++;
            }
        }
    }
    buffer_add_text(out, shown ? "" : "  none\n");
}

void report_same_trip(Buffer *out, const SameTrip *result) {
    buffer_printf(out, "%d tracks of one trip. The agent %s.\n", result->matrix.count - 1,
                  result->walk.arrived ? "arrived" : "did not arrive");
    buffer_printf(out,
                  "Mean cost from a person to another %.2f, to Amble %.2f, to the straight line %.2f\n\n",
                  result->person_cost, result->amble_cost, result->straight_cost);
    report_matrix(out, &result->matrix);
}
