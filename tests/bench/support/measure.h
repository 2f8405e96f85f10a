/* Clocks, medians and the one format in which benchmarks report. */
#ifndef TESTS_BENCH_MEASURE_H
#define TESTS_BENCH_MEASURE_H

typedef enum Bound {
    AT_MOST,
    AT_LEAST,
} Bound;

double now_ms(void);

/* Sorts the samples. A share of 0.5 gives the median. */
double percentile(double *samples, int count, double share);

double median(double *samples, int count);

/* The most memory that the process has held. */
double peak_megabytes(void);

/* Prints a figure beside its target, and whether it meets that. */
void report_against(const char *measure, double value, const char *unit, Bound bound, double target);

void report_figure(const char *measure, double value, const char *unit);

#endif
