#include "sessions/registry.h"

#include <string.h>

#include "base/log.h"
#include "settings.h"
#include "store/registry.h"

/* Sessions that are due within this of each other share one look at the list. */
#define MIN_SLEEP_SECONDS 0.001
#define MAX_SLEEP_SECONDS 60
/* A session with a stream is woken this often, to learn whether anyone still reads. */
#define WATCHED_WAKE_SECONDS 0.5

struct Sessions {
    Service *service;
    pthread_mutex_t lock;
    pthread_cond_t plans_changed;
    ARRAY_OF(Session *) all;
    pthread_t waker;
    bool has_waker;
    double sleeps_until;
};

/* -1 if there is none. */
static int index_of(const Sessions *sessions, const Request *request) {
    const char *world = request_parameter(request, "world");
    const char *name = request_parameter(request, "session");
    for (int i = 0; i < sessions->all.count; i++) {
        const Session *session = sessions->all.items[i];
        if (strcmp(session->name, name) == 0 && strcmp(session->world_name, world) == 0) {
            return i;
        }
    }
    return -1;
}

/* Returns the registry's reference, to be released once the registry is unlocked. */
static Session *take_out(Sessions *sessions, int index) {
    Session *session = sessions->all.items[index];
    sessions->all.items[index] = sessions->all.items[--sessions->all.count];
    return session;
}

static void end_and_release(Session *session, const char *reason) {
    if (session) {
        session_end(session, reason);
        session_release(session);
    }
}

/* Needs the registry locked. */
static void plan_wake(Sessions *sessions, Session *session, double wake_at) {
    session->wake_at = wake_at;
    if (wake_at < sessions->sleeps_until) {
        pthread_cond_signal(&sessions->plans_changed);
    }
}

/* Ends a request or a tick: feeds the streams, tells the registry how the session stands, and lets it go. */
static void leave(Sessions *sessions, Session *session, bool was_tick) {
    double wake_at = fmin(subscribers_publish(session), clock_next_step(&session->clock));
    double now = steady_seconds();
    bool is_watched = session->subscribers.count > 0;
    pthread_mutex_lock(&sessions->lock);
    session->summary = session_summarize(session);
    session->last_used = is_watched || !was_tick ? now : session->last_used;
    session->users -= !was_tick;
    session->is_watched = is_watched;
    session->tick_is_queued &= !was_tick;
    plan_wake(sessions, session, is_watched ? fmin(wake_at, now + WATCHED_WAKE_SECONDS) : wake_at);
    pthread_mutex_unlock(&sessions->lock);
    pthread_mutex_unlock(&session->lock);
    session_release(session);
}

static void run_tick(Job *job) {
    Session *session = (Session *)job;
    pthread_mutex_lock(&session->lock);
    if (!session->end_reason && !session->service->stopping) {
        clock_tick(session);
    }
    leave(session->service->sessions, session, true);
}

/* Returns when the next session is due. */
static double queue_due_ticks(Sessions *sessions, double now) {
    double next = now + MAX_SLEEP_SECONDS;
    for (int i = 0; i < sessions->all.count; i++) {
        Session *session = sessions->all.items[i];
        if (!session->tick_is_queued && session->wake_at <= now) {
            session_retain(session);
            session->tick_is_queued =
                workers_submit(sessions->service->workers, &session->tick) == JOB_QUEUED;
            session->references -= !session->tick_is_queued;
        }
        next = session->tick_is_queued ? next : fmin(next, session->wake_at);
    }
    return next;
}

static void *run_waker(void *context) {
    Sessions *sessions = context;
    pthread_mutex_lock(&sessions->lock);
    while (sessions->has_waker) {
        double now = steady_seconds();
        sessions->sleeps_until = fmax(queue_due_ticks(sessions, now), now + MIN_SLEEP_SECONDS);
        struct timespec until = steady_timespec(sessions->sleeps_until);
        pthread_cond_timedwait(&sessions->plans_changed, &sessions->lock, &until);
    }
    pthread_mutex_unlock(&sessions->lock);
    return NULL;
}

Sessions *sessions_create(Service *service) {
    Sessions *sessions = calloc(1, sizeof *sessions);
    if (!sessions) {
        return NULL;
    }
    pthread_condattr_t steady;
    pthread_condattr_init(&steady);
    pthread_condattr_setclock(&steady, CLOCK_MONOTONIC);
    pthread_cond_init(&sessions->plans_changed, &steady);
    pthread_condattr_destroy(&steady);
    pthread_mutex_init(&sessions->lock, NULL);
    sessions->service = service;
    sessions->has_waker = true;
    if (pthread_create(&sessions->waker, NULL, run_waker, sessions) != 0) {
        sessions_destroy(sessions);
        return NULL;
    }
    return sessions;
}

void sessions_stop_clock(Sessions *sessions) {
    if (sessions) {
        pthread_mutex_lock(&sessions->lock);
        sessions->has_waker = false;
        pthread_cond_signal(&sessions->plans_changed);
        pthread_mutex_unlock(&sessions->lock);
        pthread_join(sessions->waker, NULL);
    }
}

void sessions_destroy(Sessions *sessions) {
    if (!sessions) {
        return;
    }
    while (sessions->all.count) {
        end_and_release(take_out(sessions, 0), "stopping");
    }
    ARRAY_FREE(&sessions->all);
    pthread_cond_destroy(&sessions->plans_changed);
    pthread_mutex_destroy(&sessions->lock);
    free(sessions);
}

static bool refuse_missing(Request *request) {
    return amble_fail(
        &request->error, AMBLE_NOT_FOUND, "",
        "there is no session \"%s\" in the world \"%s\"; sessions end when unused for long, and "
        "when the daemon restarts",
        request_parameter(request, "session"), request_parameter(request, "world"));
}

bool refuse_ended(Request *request, const Session *session) {
    return request_refuse(request, HTTP_NOT_FOUND, "session_ended",
                          "the session \"%s\" ended during this request (%s)", session->name,
                          session->end_reason);
}

bool sessions_handle(Request *request) {
    Sessions *sessions = request->service->sessions;
    pthread_mutex_lock(&sessions->lock);
    int index = index_of(sessions, request);
    Session *session = index >= 0 ? session_retain(sessions->all.items[index]) : NULL;
    if (session) {
        session->users++;
    }
    pthread_mutex_unlock(&sessions->lock);
    if (!session) {
        return refuse_missing(request);
    }
    pthread_mutex_lock(&session->lock);
    request->session = session;
    request->axes = session->axes;
    session_refresh(session);
    bool handled = session->end_reason ? refuse_ended(request, session) : request->route->handle(request);
    /* A running clock shows the change with its next step. */
    if (handled && strcmp(request->route->method, "GET") != 0 && !session->clock.is_running) {
        subscribers_mark_stale(&session->subscribers);
    }
    request->session = NULL;
    leave(sessions, session, false);
    return handled;
}

static bool check_room(Request *request, const Sessions *sessions) {
    int limit = request->service->settings->max_sessions;
    return sessions->all.count < limit || index_of(sessions, request) >= 0 ||
           request_refuse(request, HTTP_TOO_MANY_REQUESTS, "too_many_sessions",
                          "there are %d sessions, which is the limit (--max-sessions); delete one", limit);
}

bool sessions_check_room(Request *request) {
    Sessions *sessions = request->service->sessions;
    pthread_mutex_lock(&sessions->lock);
    bool has_room = check_room(request, sessions);
    pthread_mutex_unlock(&sessions->lock);
    return has_room;
}

static bool check_entry(Request *request, Sessions *sessions, const Session *session) {
    if (stored_world_is_deleted(session->world)) {
        return request_not_found(request, "world", session->world_name);
    }
    return check_room(request, sessions) &&
           (ARRAY_RESERVE(&sessions->all, sessions->all.count + 1) || amble_fail_no_memory(&request->error));
}

bool sessions_add(Request *request, Session *session, bool *replaced) {
    Sessions *sessions = request->service->sessions;
    session->tick = (Job){.run = run_tick, .is_exempt = true};
    job_set_lane(&session->tick, session->world_name, session->name);
    clock_follow_settings(session);
    session->summary = session_summarize(session);
    session->last_used = steady_seconds();

    pthread_mutex_lock(&sessions->lock);
    bool may_enter = check_entry(request, sessions, session);
    int index = may_enter ? index_of(sessions, request) : -1;
    Session *namesake = index >= 0 ? take_out(sessions, index) : NULL;
    if (may_enter) {
        sessions->all.items[sessions->all.count++] = session_retain(session);
        plan_wake(sessions, session, clock_next_step(&session->clock));
    }
    pthread_mutex_unlock(&sessions->lock);
    *replaced = namesake;
    end_and_release(namesake, "replaced");
    return may_enter;
}

bool sessions_remove(Request *request) {
    Sessions *sessions = request->service->sessions;
    pthread_mutex_lock(&sessions->lock);
    int index = index_of(sessions, request);
    Session *session = index >= 0 ? take_out(sessions, index) : NULL;
    pthread_mutex_unlock(&sessions->lock);
    end_and_release(session, "deleted");
    return index >= 0 || refuse_missing(request);
}

typedef bool SessionTest(const Session *session, const void *context);

/* Takes out one that passes the test, or returns NULL. */
static Session *take_out_where(Sessions *sessions, SessionTest *test, const void *context) {
    Session *found = NULL;
    pthread_mutex_lock(&sessions->lock);
    for (int i = 0; !found && i < sessions->all.count; i++) {
        found = test(sessions->all.items[i], context) ? take_out(sessions, i) : NULL;
    }
    pthread_mutex_unlock(&sessions->lock);
    return found;
}

static bool is_of_world(const Session *session, const void *world) {
    return strcmp(session->world_name, world) == 0;
}

void sessions_close_world(Sessions *sessions, const char *world) {
    for (Session *session; (session = take_out_where(sessions, is_of_world, world));) {
        end_and_release(session, "world_deleted");
    }
}

static bool is_unused_since(const Session *session, const void *time) {
    return !session->users && !session->is_watched && session->last_used < *(const double *)time;
}

void sessions_expire(Sessions *sessions) {
    double expiry = sessions->service->settings->session_expiry;
    double since = steady_seconds() - expiry;
    for (Session *session; expiry > 0 && (session = take_out_where(sessions, is_unused_since, &since));) {
        log_message(LOG_LEVEL_INFO, "session.expired", "session %s of world %s was unused for %g s",
                    session->name, session->world_name, expiry);
        sessions->service->metrics.expired_sessions++;
        end_and_release(session, "expired");
    }
}

SessionSummary *sessions_list(Request *request, const char *world, int *count) {
    Sessions *sessions = request->service->sessions;
    pthread_mutex_lock(&sessions->lock);
    SessionSummary *summaries = request_array(request, (size_t)sessions->all.count, sizeof *summaries);
    *count = 0;
    for (int i = 0; summaries && i < sessions->all.count; i++) {
        if (is_of_world(sessions->all.items[i], world)) {
            summaries[(*count)++] = sessions->all.items[i]->summary;
        }
    }
    pthread_mutex_unlock(&sessions->lock);
    return summaries;
}

SessionTotals sessions_totals(Sessions *sessions) {
    pthread_mutex_lock(&sessions->lock);
    SessionTotals totals = {.sessions = sessions->all.count};
    for (int i = 0; i < sessions->all.count; i++) {
        const SessionSummary *summary = &sessions->all.items[i]->summary;
        totals.agents += summary->agent_count;
        totals.realtime += summary->settings.clock == CLOCK_KIND_REALTIME;
        totals.behind += summary->report.behind;
    }
    pthread_mutex_unlock(&sessions->lock);
    return totals;
}
