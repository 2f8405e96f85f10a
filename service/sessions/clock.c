#include "sessions/clock.h"

#include "amble/events.h"
#include "base/log.h"
#include "sessions/state.h"

/* A session is behind when it is a whole step late, and later than this, which scheduling alone can cause. */
#define TOLERATED_LAG_SECONDS 0.05
#define MAX_TICK_SECONDS 0.05

static const AmbleEventType fell_behind = {"session.behind", "session"};
static const AmbleEventType caught_up = {"session.caught_up", "session"};

static void report_lag(Session *session, double lag) {
    Clock *clock = &session->clock;
    double tolerated = fmax(clock->period, TOLERATED_LAG_SECONDS);
    /* Catching up asks for more than falling behind, so that the report does not flicker. */
    bool behind = lag > (clock->report.behind ? tolerated / 2 : tolerated);
    if (behind != clock->report.behind) {
        const AmbleEventType *type = behind ? &fell_behind : &caught_up;
        session->service->metrics.falls_behind += behind;
        amble_crowd_emit(session->crowd, (AmbleEventDef){.type = type, .subject = session->name});
        log_message(behind ? LOG_LEVEL_WARNING : LOG_LEVEL_INFO, type->name,
                    "session %s of world %s is %.3f s late", session->name, session->world_name, lag);
    }
    clock->report.behind = behind;
    clock->report.lag = lag;
}

void clock_follow_settings(Session *session) {
    const SessionSettings *settings = &session->settings;
    Clock *clock = &session->clock;
    bool runs = settings->clock == CLOCK_KIND_REALTIME && !settings->paused;
    double period = (double)settings->dt / settings->time_scale;
    if (runs == clock->is_running && period == clock->period) {
        return;
    }
    clock->is_running = runs;
    clock->period = period;
    clock->anchor = steady_seconds();
    clock->steps_since_anchor = 0;
    report_lag(session, 0);
}

double clock_next_step(const Clock *clock) {
    return clock->is_running ? clock->anchor + (double)(clock->steps_since_anchor + 1) * clock->period
                             : INFINITY;
}

static void drop_overdue_steps(Session *session, double lag) {
    if (lag > AMBLE_MAX_CLOCK_LAG_SECONDS) {
        Clock *clock = &session->clock;
        uint64_t dropped = (uint64_t)((lag - AMBLE_MAX_CLOCK_LAG_SECONDS) / clock->period);
        clock->steps_since_anchor += dropped;
        clock->report.dropped_steps += dropped;
        session->service->metrics.dropped_steps += dropped;
    }
}

void clock_tick(Session *session) {
    Clock *clock = &session->clock;
    double started = steady_seconds();
    double lag = started - clock_next_step(clock);
    if (lag < 0) {
        return;
    }
    report_lag(session, lag);
    drop_overdue_steps(session, lag);
    double now;
    do {
        session_step(session);
        clock->steps_since_anchor++;
        now = steady_seconds();
    } while (now >= clock_next_step(clock) && now - started < MAX_TICK_SECONDS);
    session_finish_steps(session);
    subscribers_mark_stale(&session->subscribers);
}
