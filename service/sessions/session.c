#include "sessions/state.h"

#include "base/names.h"
#include "http/resource.h"
#include "store/registry.h"

const SessionHooks *session_hooks_at(int index) {
    for (const ApiResource *const *resource = api_resources; *resource; resource++) {
        if ((*resource)->hooks && index-- == 0) {
            return (*resource)->hooks;
        }
    }
    return NULL;
}

static bool add_extensions(Session *session) {
    int count = 0;
    while (session_hooks_at(count)) {
        count++;
    }
    session->extensions = arena_array(&session->arena, (size_t)count, sizeof(Extension));
    for (int i = 0; session->extensions && i < count; i++) {
        const SessionHooks *hooks = session_hooks_at(i);
        const Schema *schema = hooks->session_fields ? hooks->session_fields->schema : NULL;
        Extension extension = {hooks, arena_array(&session->arena, 1, hooks->state_size),
                               arena_array(&session->arena, 1, schema ? schema->size : 0)};
        if (!extension.state || !extension.fields) {
            return false;
        }
        if (schema) {
            fields_set_defaults(schema, extension.fields);
        }
        session->extensions[session->extension_count++] = extension;
    }
    return session->extensions;
}

static bool enter_world(Session *session, AmbleError *error) {
    StoredWorld *world = store_find_world(session->service->store, session->world_name, error);
    if (!world || !stored_world_pin_frame(world, error)) {
        stored_world_release(world);
        return false;
    }
    session->world = world;
    session->world_changes = stored_world_changes(world);
    AmbleCrowdDef def = amble_default_crowd_def();
    def.world = stored_world_version(world, &session->axes);
    def.pool = session->service->pool;
    def.dt = session->settings.dt;
    def.seed = session->settings.seed;
    session->crowd = amble_crowd_create(&def, error);
    amble_world_release(def.world);
    return session->crowd;
}

Session *session_create(Service *service, const char *world, const SessionSettings *settings,
                        AmbleError *error) {
    Session *session = calloc(1, sizeof *session);
    if (!session) {
        amble_fail_no_memory(error);
        return NULL;
    }
    pthread_mutex_init(&session->lock, NULL);
    session->references = 1;
    session->service = service;
    session->settings = *settings;
    amble_copy_name(session->name, settings->name);
    amble_copy_name(session->world_name, world);
    if (!enter_world(session, error) || !(add_extensions(session) || amble_fail_no_memory(error))) {
        session_release(session);
        return NULL;
    }
    return session;
}

Session *session_retain(Session *session) {
    session->references++;
    return session;
}

void session_end(Session *session, const char *reason) {
    const char *none = NULL;
    if (atomic_compare_exchange_strong(&session->end_reason, &none, reason) && session->world) {
        stored_world_unpin_frame(session->world);
    }
}

void session_release(Session *session) {
    if (!session || --session->references > 0) {
        return;
    }
    session_end(session, "deleted");
    subscribers_end(&session->subscribers, session->end_reason);
    for (int i = 0; i < session->extension_count; i++) {
        if (session->extensions[i].hooks->close) {
            session->extensions[i].hooks->close(session);
        }
    }
    amble_crowd_destroy(session->crowd);
    stored_world_release(session->world);
    buffer_free(&session->roster.packed_ids);
    ARRAY_FREE(&session->roster.rank);
    arena_free(&session->arena);
    pthread_mutex_destroy(&session->lock);
    free(session);
}

static void take_up_world(Session *session) {
    uint64_t changes = stored_world_changes(session->world);
    if (changes == session->world_changes) {
        return;
    }
    session->world_changes = changes;
    AmbleWorld *version = stored_world_version(session->world, NULL);
    /* Once it has ended, the newest version may be in other axes. */
    if (version && version != amble_crowd_def(session->crowd)->world && !session->end_reason) {
        amble_crowd_set_world(session->crowd, version);
    }
    amble_world_release(version);
}

void session_refresh(Session *session) {
    take_up_world(session);
    for (int i = 0; i < session->extension_count; i++) {
        if (session->extensions[i].hooks->refresh) {
            session->extensions[i].hooks->refresh(session);
        }
    }
}

void session_step(Session *session) {
    session_refresh(session);
    double started = steady_seconds();
    amble_crowd_step(session->crowd);
    histogram_record(&session->service->metrics.steps, steady_seconds() - started);
}

void session_finish_steps(Session *session) {
    for (int i = 0; i < session->extension_count; i++) {
        if (session->extensions[i].hooks->after_steps) {
            session->extensions[i].hooks->after_steps(session);
        }
    }
}

SessionSummary session_summarize(const Session *session) {
    SessionSummary summary = {.settings = session->settings,
                              .step = amble_crowd_step_count(session->crowd),
                              .time = amble_crowd_time(session->crowd),
                              .report = session->clock.report};
    amble_crowd_agents(session->crowd, &summary.agent_count);
    return summary;
}

void session_change_roster(Session *session) {
    session->roster.version++;
    session->roster.is_current = false;
}

AmbleCrowd *session_crowd(const Session *session) {
    return session->crowd;
}

Service *session_service(const Session *session) {
    return session->service;
}

const char *session_name(const Session *session) {
    return session->name;
}

const char *session_world_name(const Session *session) {
    return session->world_name;
}

StoredWorld *session_world(const Session *session) {
    return session->world;
}

const Axes *session_axes(const Session *session) {
    return &session->axes;
}

const char *session_social_graph(const Session *session) {
    return session->settings.social_graph;
}

static const Extension *extension_of(const Session *session, const SessionHooks *hooks) {
    const Extension *extension = session->extensions;
    while (extension->hooks != hooks) {
        extension++;
    }
    return extension;
}

void *session_state(const Session *session, const SessionHooks *hooks) {
    return extension_of(session, hooks)->state;
}

const void *session_fields(const Session *session, const SessionHooks *hooks) {
    return extension_of(session, hooks)->fields;
}

bool session_find_agent(const Session *session, const char *name, const char *field, AmbleAgentId *agent,
                        AmbleError *error) {
    return amble_crowd_find_agent(session->crowd, name, agent) ||
           amble_fail(error, AMBLE_INVALID, field, "there is no agent \"%s\" in this session", name);
}

bool request_agent(Request *request, const char *parameter, AmbleAgentId *agent) {
    const char *name = request_parameter(request, parameter);
    return amble_crowd_find_agent(request->session->crowd, name, agent) ||
           request_not_found(request, "agent", name);
}
