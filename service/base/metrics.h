/* The counts and times that /metrics shows. Any thread may record. */
#ifndef SERVICE_BASE_METRICS_H
#define SERVICE_BASE_METRICS_H

#include <stdatomic.h>
#include <stdint.h>
#include <time.h>

#include "base/buffer.h"

#define HISTOGRAM_BUCKETS 14

/* Of durations. A zeroed one is empty. */
typedef struct Histogram {
    atomic_uint_least64_t counts[HISTOGRAM_BUCKETS + 1];
    atomic_uint_least64_t nanoseconds;
} Histogram;

typedef struct Metrics {
    Histogram steps, bakes;
    atomic_uint_least64_t failed_bakes, tiles_baked;
    atomic_uint_least64_t falls_behind, dropped_steps, skipped_frames, expired_sessions;
} Metrics;

/* Seconds on a clock that never goes back. */
double steady_seconds(void);

void histogram_record(Histogram *histogram, double seconds);

/* The time on that clock, as the waits of pthreads take it. */
struct timespec steady_timespec(double seconds);

uint64_t histogram_count(const Histogram *histogram);

void metrics_record_bake(Metrics *metrics, double seconds, int tiles_baked, bool succeeded);

/* These write Prometheus's text format. `labels` is empty or like `operation="step"`. */

void metrics_write_heading(Buffer *out, const char *name, const char *type, const char *help);

void metrics_write_value(Buffer *out, const char *name, const char *type, const char *help, double value);

void metrics_write_histogram(Buffer *out, const char *name, const char *labels, const Histogram *histogram);

#endif
