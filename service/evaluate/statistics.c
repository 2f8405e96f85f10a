#include "evaluate/statistics.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_SERIES_TERMS = 100000,
    NORMAL_INTERVALS = 64,
    SCALE_INTERVALS = 96,
};

/* Standard deviations past which a normal density adds nothing to an integral. */
static const double NORMAL_REACH = 8;
static const double SERIES_PRECISION = 1e-15;
/* How far the logarithm of a density falls before the rest of its tail is left out. */
static const double NEGLIGIBLE_LOG = 24;

/* The regularised incomplete beta function, from its hypergeometric series, whose terms are all positive. */
static double beta_series(double x, double a, double b) {
    double term = 1;
    double sum = 1;
    for (int n = 0; n < MOST_SERIES_TERMS && term > SERIES_PRECISION * sum; n++) {
        term *= x * (a + b + n) / (a + 1 + n);
        sum += term;
    }
    double log_beta = lgamma(a) + lgamma(b) - lgamma(a + b);
    return exp(a * log(x) + b * log1p(-x) - log_beta) * sum / a;
}

double f_tail(double f, int df_between, int df_within) {
    if (f <= 0) {
        return 1;
    }
    double a = df_within / 2.0;
    double b = df_between / 2.0;
    double x = df_within / (df_within + df_between * f);
    /* The series shrinks from its first term only on this side of the mode. */
    return x < (a + 1) / (a + b + 2) ? beta_series(x, a, b) : 1 - beta_series(1 - x, b, a);
}

static double normal_below(double z) {
    return erfc(-z * M_SQRT1_2) / 2;
}

/* The chance that `count` standard normal values span more than `range`: one is the largest, at z, and not
 * all the others lie within `range` below it. The trapezoid rule is all but exact for such a bell. */
static double normal_range_tail(double range, int count) {
    double step = 2 * NORMAL_REACH / NORMAL_INTERVALS;
    double sum = 0;
    for (int i = 0; i <= NORMAL_INTERVALS; i++) {
        double z = -NORMAL_REACH + i * step;
        double below = normal_below(z);
        double within = below - normal_below(z - range);
        sum += exp(-z * z / 2) * (pow(below, count - 1) - pow(within, count - 1));
    }
    return sum * step * count / sqrt(2 * M_PI);
}

/* Averages that chance over the estimated standard deviation s, whose square is chi-squared over df. The
 * variable is log s, in which the density is a smooth bell for every df. */
double studentized_range_tail(double q, int groups, int df) {
    double high = sqrt(NEGLIGIBLE_LOG / df);
    double low = -high - NEGLIGIBLE_LOG / df;
    int intervals = SCALE_INTERVALS * (int)ceil(sqrt(high - low));
    double sum = 0;
    double weights = 0;
    for (int i = 0; i <= intervals; i++) {
        double log_s = low + (high - low) * i / intervals;
        double weight = exp(df * (log_s - expm1(2 * log_s) / 2));
        sum += weight * normal_range_tail(q * exp(log_s), groups);
        weights += weight;
    }
    return fmin(sum / weights, 1);
}

double group_mean(Groups groups, int column) {
    double sum = 0;
    for (int row = 0; row < groups.rows; row++) {
        sum += groups.values[row * groups.columns + column];
    }
    return sum / groups.rows;
}

Anova one_way_anova(Groups groups) {
    double grand_mean = group_mean((Groups){groups.values, groups.rows * groups.columns, 1}, 0);
    double between = 0;
    double within = 0;
    for (int column = 0; column < groups.columns; column++) {
        double mean = group_mean(groups, column);
        between += groups.rows * (mean - grand_mean) * (mean - grand_mean);
        for (int row = 0; row < groups.rows; row++) {
            double deviation = groups.values[row * groups.columns + column] - mean;
            within += deviation * deviation;
        }
    }
    Anova anova = {.df_between = groups.columns - 1,
                   .df_within = groups.columns * (groups.rows - 1),
                   .f = NAN,
                   .p = NAN};
    anova.mean_square_within = within / anova.df_within;
    if (within > 0) {
        anova.f = between / anova.df_between / anova.mean_square_within;
        anova.p = f_tail(anova.f, anova.df_between, anova.df_within);
    }
    return anova;
}

TukeyPair tukey_pair(Groups groups, const Anova *anova, int first, int second) {
    TukeyPair pair = {.difference = group_mean(groups, first) - group_mean(groups, second)};
    pair.q = fabs(pair.difference) / sqrt(anova->mean_square_within / groups.rows);
    pair.p = studentized_range_tail(pair.q, groups.columns, anova->df_within);
    return pair;
}

static int compare_numbers(const void *a, const void *b) {
    double first = *(const double *)a;
    double second = *(const double *)b;
    return (first > second) - (first < second);
}

double median_of(double *values, int count) {
    qsort(values, count, sizeof *values, compare_numbers);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}
