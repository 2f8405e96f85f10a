/* What a session holds. Private to sessions/ and to the routes of sessions, agents and frames. */
#ifndef SERVICE_SESSIONS_STATE_H
#define SERVICE_SESSIONS_STATE_H

#include <pthread.h>

#include "http/workers.h"
#include "sessions/clock.h"
#include "sessions/hooks.h"
#include "sessions/subscribers.h"

typedef enum ClockKind {
    CLOCK_KIND_MANUAL,
    CLOCK_KIND_REALTIME,
} ClockKind;

/* What the client sets. */
typedef struct SessionSettings {
    char name[AMBLE_NAME_SIZE];
    float dt;
    uint64_t seed;
    ClockKind clock;
    bool paused;
    float time_scale;
    char social_graph[AMBLE_NAME_SIZE];
} SessionSettings;

typedef struct SessionSummary {
    SessionSettings settings;
    uint64_t step;
    double time;
    int agent_count;
    ClockReport report;
} SessionSummary;

/* One resource's part of a session. */
typedef struct Extension {
    const SessionHooks *hooks;
    void *state, *fields;
} Extension;

/* What follows from who is in the crowd, kept until that changes. */
typedef struct Roster {
    uint32_t version;
    bool is_current;
    Buffer packed_ids;
    ARRAY_OF(int) rank; /* by an agent's index: its place in the order of adding */
} Roster;

struct Session {
    Job tick; /* first, so that a job is its session */

    /* These never change. */
    Service *service;
    char name[AMBLE_NAME_SIZE], world_name[AMBLE_NAME_SIZE];
    struct StoredWorld *world;
    Axes axes;
    Arena arena;
    Extension *extensions;
    int extension_count;

    atomic_int references;
    _Atomic(const char *) end_reason; /* NULL while it lives */

    /* Guarded by `lock`, which is taken before the registry's. */
    pthread_mutex_t lock;
    AmbleCrowd *crowd;
    SessionSettings settings;
    uint64_t world_changes;
    uint64_t events_reported; /* the last that a step call gave */
    Clock clock;
    Roster roster;
    Subscribers subscribers;

    /* Guarded by the registry's lock, so that a busy session can be listed and scheduled. */
    SessionSummary summary;
    double wake_at, last_used;
    int users;
    bool is_watched, tick_is_queued;
};

/* A session without agents, which no registry holds yet. NULL on failure. */
Session *session_create(Service *service, const char *world, const SessionSettings *settings,
                        AmbleError *error);

Session *session_retain(Session *session);

/* Accepts NULL. */
void session_release(Session *session);

/* Makes a long step stop, and frees the world's axes. The reason must be a constant; the first holds. */
void session_end(Session *session, const char *reason);

/* The rest need the session locked. */

/* Takes up what has changed in the store. */
void session_refresh(Session *session);

void session_step(Session *session);

/* Call after the steps of one request or tick. */
void session_finish_steps(Session *session);

SessionSummary session_summarize(const Session *session);

/* Call when agents have come or gone. */
void session_change_roster(Session *session);

/* The hooks of the resources that have some, by index until NULL. */
const SessionHooks *session_hooks_at(int index);

#endif
