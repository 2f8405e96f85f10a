#include "models/session_graph.h"

#include <string.h>

#include "amble/relations.h"
#include "base/log.h"
#include "base/names.h"
#include "store/registry.h"

typedef struct GraphLink {
    char name[AMBLE_NAME_SIZE]; /* of the graph that the crowd has */
    AmbleSocialGraph *stored;   /* the version that the crowd's was made from */
    bool is_current;
    uint64_t changes_seen;
    bool save_has_failed;
} GraphLink;

static void close_link(Session *session) {
    GraphLink *link = session_state(session, &session_graph_hooks);
    amble_social_graph_release(link->stored);
    *link = (GraphLink){0};
}

/* A graph that is not stored yet starts empty. If it is deleted, the crowd goes on with what it has. */
static bool take_up_stored_graph(Session *session, GraphLink *link) {
    AmbleCrowd *crowd = session_crowd(session);
    AmbleError error;
    AmbleSocialGraph *graph = stored_world_social_graph(session_world(session), link->name, &error);
    if (!graph && error.status != AMBLE_NOT_FOUND) {
        return false;
    }
    bool is_missing_later = !graph && amble_crowd_social_graph(crowd);
    bool is_unchanged = graph && graph == link->stored;
    bool taken = is_missing_later || is_unchanged || amble_crowd_set_social_graph(crowd, graph, &error);
    amble_social_graph_release(taken ? link->stored : graph);
    if (taken) {
        link->stored = graph;
    }
    return taken;
}

static void refresh(Session *session) {
    GraphLink *link = session_state(session, &session_graph_hooks);
    const char *name = session_social_graph(session);
    if (strcmp(name, link->name) != 0) {
        close_link(session);
        amble_crowd_drop_social_graph(session_crowd(session));
        amble_copy_name(link->name, name);
    }
    uint64_t changes = stored_world_changes(session_world(session));
    if (name[0] && (!link->is_current || changes != link->changes_seen)) {
        link->is_current = take_up_stored_graph(session, link);
        link->changes_seen = changes;
    }
}

static bool save_meetings(Session *session, const GraphLink *link, const AmbleMeeting *meetings, int count,
                          AmbleError *error) {
    LearnedRelation *relations = calloc((size_t)count, sizeof *relations);
    if (!relations) {
        return amble_fail_no_memory(error);
    }
    for (int i = 0; i < count; i++) {
        amble_copy_name(relations[i].a, meetings[i].walker);
        amble_copy_name(relations[i].b, meetings[i].partner);
        relations[i].weight = AMBLE_LEARNED_WEIGHT;
    }
    bool saved = stored_world_learn_relations(session_world(session), link->name, relations, count, error);
    free(relations);
    return saved;
}

/* What cannot be saved stays with the crowd, and is tried again after the next steps. */
static void after_steps(Session *session) {
    AmbleCrowd *crowd = session_crowd(session);
    GraphLink *link = session_state(session, &session_graph_hooks);
    int count = 0;
    const AmbleMeeting *meetings = amble_crowd_unsaved_meetings(crowd, &count);
    if (count == 0) {
        return;
    }
    AmbleError error;
    bool saved = save_meetings(session, link, meetings, count, &error);
    if (saved) {
        amble_crowd_mark_meetings_saved(crowd);
    } else if (!link->save_has_failed) {
        log_message(LOG_LEVEL_ERROR, "relations.not_saved", "social graph %s: %s", link->name, error.message);
    }
    link->save_has_failed = !saved;
}

const SessionHooks session_graph_hooks = {
    .state_size = sizeof(GraphLink),
    .refresh = refresh,
    .after_steps = after_steps,
    .close = close_link,
};
