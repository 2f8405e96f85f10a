/* One-way analysis of variance and Tukey's test, for groups of equal size. */
#ifndef EVALUATE_STATISTICS_H
#define EVALUATE_STATISTICS_H

#include <stdbool.h>

/* Each column is a group. */
typedef struct Groups {
    const double *values; /* row after row */
    int rows, columns;
} Groups;

typedef struct Anova {
    int df_between, df_within;
    double mean_square_within; /* with 0, no group varies, and f and p are NaN */
    double f, p;
} Anova;

typedef struct TukeyPair {
    double difference; /* the first mean less the second */
    double q, p;
} TukeyPair;

double group_mean(Groups groups, int column);

/* Needs at least two rows and two columns. */
Anova one_way_anova(Groups groups);

TukeyPair tukey_pair(Groups groups, const Anova *anova, int first, int second);

/* The chance that Fisher's F is above `f`. */
double f_tail(double f, int df_between, int df_within);

/* The chance that the studentized range of `groups` means is above `q`, to about 1e-7. */
double studentized_range_tail(double q, int groups, int df);

/* Sorts `values`. Needs at least one. */
double median_of(double *values, int count);

#endif
