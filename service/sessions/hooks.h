/* What a resource may add to sessions. Every part is optional. All hooks run with the session locked, though
 * not always within a request. */
#ifndef SERVICE_SESSIONS_HOOKS_H
#define SERVICE_SESSIONS_HOOKS_H

#include "sessions/session.h"

/* More fields on the body of a session. The session keeps their struct, which must hold no pointers. A
 * request applies all or nothing: first every `prepare`, then every `apply`. Both run when the session is
 * made (once its agents are in) and at each PATCH. */
typedef struct SessionFields {
    const Schema *schema;
    /* Checks, and gets whatever `apply` needs, in a way that does not show if `apply` never comes. */
    bool (*prepare)(Session *session, const void *fields, AmbleError *error);
    void (*apply)(Session *session, const void *fields);
} SessionFields;

/* More fields on the body of an agent, which the resource keeps. `prepare` and `apply` run when a body has
 * one of them, and when a PUT replaces an agent. */
typedef struct AgentFields {
    const Schema *schema;
    /* `fields` holds the defaults. It may be given pointers to what the resource keeps. */
    void (*read)(Session *session, AmbleAgentId agent, void *fields);
    /* As for a session. The agent may not exist yet. */
    bool (*prepare)(Session *session, const AmbleAgentDef *def, const void *fields, AmbleError *error);
    void (*apply)(Session *session, AmbleAgentId agent, const void *fields);
} AgentFields;

/* A type for the `behaviors` of an agent or a group. */
typedef struct BehaviorKind {
    AmbleBehavior (*defaults)(void); /* with its `type` set */
    const char *description;
} BehaviorKind;

/* Which rows a frame holds. */
typedef struct FrameFilter {
    const char (*ids)[AMBLE_NAME_SIZE];
    int id_count;
    bool has_ids, has_near;
    AmbleVec3 near;
    float radius;
} FrameFilter;

/* A list that every frame has beside its `agents`. */
typedef struct FrameSection {
    const char *name;
    const char *description;
    const Schema *item; /* for the schemas only */
    /* Writes the items, without the brackets. Use json_fixed_point and its like. */
    void (*write_json)(Session *session, const FrameFilter *filter, JsonWriter *writer);
    char tag[5]; /* the four letters that mark it in a packed frame */
    /* Writes what follows the tag and the length, with the functions of sessions/packed.h. */
    void (*write_packed)(Session *session, const FrameFilter *filter, Buffer *out);
} FrameSection;

typedef struct SessionHooks {
    const SessionFields *session_fields;
    const AgentFields *agent_fields;
    const BehaviorKind *behaviors;
    int behavior_count;
    const FrameSection *frame_section;
    size_t state_size; /* of what session_state gives */
    /* Before each step, and before each request's handler: take up what has changed in the store. It must be
     * cheap when nothing has. */
    void (*refresh)(Session *session);
    /* After the steps of one call, or of one tick of the clock. */
    void (*after_steps)(Session *session);
    /* Before the crowd is destroyed: free what the state holds. */
    void (*close)(Session *session);
    /* What has that id, which an agent then cannot take: "group". NULL if it is free. */
    const char *(*id_holder)(Session *session, const char *id);
} SessionHooks;

/* The resource's own memory in this session, zeroed at first. */
void *session_state(const Session *session, const SessionHooks *hooks);

/* The struct of its session_fields, as last applied. */
const void *session_fields(const Session *session, const SessionHooks *hooks);

/* Whether a filter's `ids` let that one through, and whether its `near` lets that point through. */

bool frame_filter_has_id(const FrameFilter *filter, const char *id);

bool frame_filter_has_point(const FrameFilter *filter, AmbleVec3 point);

#endif
