#include "base/metrics.h"

#include <inttypes.h>

#define NANOSECONDS 1e9

static const double bucket_bounds[HISTOGRAM_BUCKETS] = {0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01,
                                                        0.025,  0.05,    0.1,    0.25,  1,      5,     30};

double steady_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / NANOSECONDS;
}

struct timespec steady_timespec(double seconds) {
    time_t whole = (time_t)seconds;
    return (struct timespec){whole, (long)((seconds - (double)whole) * NANOSECONDS)};
}

void histogram_record(Histogram *histogram, double seconds) {
    int bucket = 0;
    while (bucket < HISTOGRAM_BUCKETS && seconds > bucket_bounds[bucket]) {
        bucket++;
    }
    histogram->counts[bucket]++;
    histogram->nanoseconds += (uint64_t)(seconds * NANOSECONDS);
}

uint64_t histogram_count(const Histogram *histogram) {
    uint64_t count = 0;
    for (int bucket = 0; bucket <= HISTOGRAM_BUCKETS; bucket++) {
        count += histogram->counts[bucket];
    }
    return count;
}

void metrics_record_bake(Metrics *metrics, double seconds, int tiles_baked, bool succeeded) {
    histogram_record(&metrics->bakes, seconds);
    metrics->tiles_baked += (uint64_t)tiles_baked;
    metrics->failed_bakes += !succeeded;
}

void metrics_write_heading(Buffer *out, const char *name, const char *type, const char *help) {
    buffer_printf(out, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

void metrics_write_value(Buffer *out, const char *name, const char *type, const char *help, double value) {
    metrics_write_heading(out, name, type, help);
    buffer_printf(out, "%s %.15g\n", name, value);
}

void metrics_write_histogram(Buffer *out, const char *name, const char *labels, const Histogram *histogram) {
    const char *comma = *labels ? "," : "";
    uint64_t count = 0;
    for (int bucket = 0; bucket < HISTOGRAM_BUCKETS; bucket++) {
        count += histogram->counts[bucket];
        buffer_printf(out, "%s_bucket{%s%sle=\"%g\"} %" PRIu64 "\n", name, labels, comma,
                      bucket_bounds[bucket], count);
    }
    count += histogram->counts[HISTOGRAM_BUCKETS];
    buffer_printf(out, "%s_bucket{%s%sle=\"+Inf\"} %" PRIu64 "\n", name, labels, comma, count);
    const char *open = *labels ? "{" : "";
    const char *close = *labels ? "}" : "";
    double seconds = (double)histogram->nanoseconds / NANOSECONDS;
    buffer_printf(out, "%s_sum%s%s%s %.9f\n", name, open, labels, close, seconds);
    buffer_printf(out, "%s_count%s%s%s %" PRIu64 "\n", name, open, labels, close, count);
}
