/* The real-time clock of one session. Steps are due at fixed times from an anchor, so lateness never adds up.
 * All of these need the session locked. */
#ifndef SERVICE_SESSIONS_CLOCK_H
#define SERVICE_SESSIONS_CLOCK_H

#include "sessions/session.h"

typedef struct ClockReport {
    bool behind;
    double lag; /* seconds by which the last tick was late */
    uint64_t dropped_steps;
} ClockReport;

typedef struct Clock {
    bool is_running;
    double period; /* real seconds a step */
    double anchor; /* by steady_seconds */
    uint64_t steps_since_anchor;
    ClockReport report;
} Clock;

/* Starts, stops or retimes it to suit the session's settings. */
void clock_follow_settings(Session *session);

/* When the next step is due, or INFINITY. */
double clock_next_step(const Clock *clock);

/* Takes the steps that are due, but only for so long that requests get their turn. */
void clock_tick(Session *session);

#endif
