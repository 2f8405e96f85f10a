#include "bench/support/measure.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

double now_ms(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec * 1e3 + (double)time.tv_nsec / 1e6;
}

static int ascending(const void *left, const void *right) {
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

double percentile(double *samples, int count, double share) {
    qsort(samples, (size_t)count, sizeof *samples, ascending);
    int rank = (int)(share * count);
    return samples[rank < count ? rank : count - 1];
}

double median(double *samples, int count) {
    return percentile(samples, count, 0.5);
}

double peak_megabytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (double)usage.ru_maxrss / 1024;
}

void report_against(const char *measure, double value, const char *unit, Bound bound, double target) {
    bool met = bound == AT_MOST ? value <= target : value >= target;
    printf("%-68s %10.3f %-6s %s %g: %s\n", measure, value, unit, bound == AT_MOST ? "at most" : "at least",
           target, met ? "met" : "MISSED");
    fflush(stdout);
}

void report_figure(const char *measure, double value, const char *unit) {
    printf("%-68s %10.3f %s\n", measure, value, unit);
    fflush(stdout);
}
