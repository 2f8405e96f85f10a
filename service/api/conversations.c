/* Conversations, their members, their behaviours and a session's party. */
#include <string.h>

#include "base/names.h"
#include "http/resource.h"
#include "models/conversation_fields.h"
#include "sessions/directors.h"
#include "sessions/hooks.h"

#define MEMBER_PATH SESSION_PATH "/conversations/{conversation}/members/{agent}"

static const char *name_of(const void *self) {
    return amble_conversation_name(self);
}

static void *names_of(Request *request, const AmbleAgentId *agents, int count) {
    char(*names)[AMBLE_NAME_SIZE] = request_array(request, count + 1, AMBLE_NAME_SIZE);
    for (int i = 0; names && i < count; i++) {
        amble_copy_name(names[i], amble_agent_name(session_crowd(request->session), agents[i]));
    }
    return names;
}

static bool read_conversation(Request *request, const void *self, void *object) {
    const AmbleCrowd *crowd = session_crowd(request->session);
    AmbleConversationStatus status = amble_conversation_status(crowd, self);
    ConversationBody *body = object;
    body->members = names_of(request, status.members, status.member_count);
    body->member_count = status.member_count;
    body->associated = names_of(request, status.associated, status.associated_count);
    body->associated_count = status.associated_count;
    amble_copy_name(body->speaker,
                    status.speaker.generation ? amble_agent_name(crowd, status.speaker) : NULL);
    body->open = status.open;
    body->turn_taking = status.turn_taking;
    body->options = status.options;
    body->center = status.center;
    body->radius = status.radius;
    body->domain_radius = status.domain_radius;
    body->stable = status.stable;
    return body->members && body->associated;
}

static bool was_sent(const Request *request, const char *field) {
    return cJSON_GetObjectItemCaseSensitive(request->json, field) != NULL;
}

static bool speaker_is_member(const ConversationBody *body) {
    for (int i = 0; i < body->member_count; i++) {
        if (strcmp(body->members[i], body->speaker) == 0) {
            return true;
        }
    }
    return false;
}

/* A speaker whom turn-taking chose comes back in a body that was read and then edited. That is no wish to
 * keep the speaker, and no fault if the speaker is no longer a member. */
static bool take_speaker(Request *request, const ConversationBody *body, AmbleConversationDef *def) {
    bool implied = was_sent(request, "speaker") && !was_sent(request, "turn_taking");
    def->turn_taking = implied ? !body->speaker[0] : body->turn_taking;
    bool insisted_on = was_sent(request, "speaker") && !def->turn_taking;
    if (!body->speaker[0] || (!insisted_on && !speaker_is_member(body))) {
        return true;
    }
    return session_find_agent(request->session, body->speaker, "/speaker", &def->speaker, &request->error);
}

static bool put_conversation(Request *request, const char *name, void *self, const void *object) {
    (void)self;
    const ConversationBody *body = object;
    AmbleAgentId members[AMBLE_MAX_CONVERSATION_MEMBERS];
    for (int i = 0; i < body->member_count; i++) {
        if (!session_find_agent(request->session, body->members[i], "", &members[i], &request->error)) {
            return amble_fail_within(&request->error, "/members/%d", i);
        }
    }
    AmbleConversationDef def = {
        .members = members, .member_count = body->member_count, .open = body->open, .options = body->options};
    return take_speaker(request, body, &def) &&
           amble_conversation_put(session_crowd(request->session), name, &def, &request->error);
}

static bool end_conversation(Request *request, const char *name, void *self) {
    (void)name;
    amble_conversation_end(session_crowd(request->session), self);
    return true;
}

static const DirectorApi conversation_api = {&amble_conversation_type, name_of, read_conversation,
                                             put_conversation, .remove = end_conversation};

/* The conversation and the agent that the path names, or NULL. */
static AmbleConversation *find_both(Request *request, AmbleAgentId *agent) {
    AmbleConversation *conversation = request_director(request, &conversation_api);
    return conversation && request_agent(request, "agent", agent) ? conversation : NULL;
}

static bool put_member(Request *request) {
    AmbleAgentId agent;
    AmbleConversation *conversation = find_both(request, &agent);
    if (!conversation) {
        return false;
    }
    AmbleCrowd *crowd = session_crowd(request->session);
    bool is_new = amble_conversation_of(crowd, agent) != conversation;
    if (!amble_conversation_admit(crowd, conversation, agent, &request->error)) {
        return false;
    }
    request->reply.status = is_new ? HTTP_CREATED : HTTP_OK;
    return reply_director(request, &conversation_api, conversation);
}

static bool get_member(Request *request) {
    AmbleAgentId agent;
    AmbleConversation *conversation = find_both(request, &agent);
    if (conversation && amble_conversation_of(session_crowd(request->session), agent) != conversation) {
        return request_not_found(request, "member", request_parameter(request, "agent"));
    }
    return conversation && reply_director(request, &conversation_api, conversation);
}

static bool delete_member(Request *request) {
    AmbleAgentId agent;
    AmbleConversation *conversation = find_both(request, &agent);
    return conversation &&
           amble_conversation_dismiss(session_crowd(request->session), conversation, agent, &request->error);
}

static bool prepare_party(Session *session, const void *object, AmbleError *error) {
    const PartyFields *fields = object;
    return !fields->has_party || amble_party_prepare(session_crowd(session), &fields->party, error) ||
           amble_fail_within(error, "/party");
}

static void apply_party(Session *session, const void *object) {
    const PartyFields *fields = object;
    if (fields->has_party) {
        amble_party_start(session_crowd(session), &fields->party, NULL);
    } else {
        amble_party_stop(session_crowd(session));
    }
}

static AmbleBehavior personal_distance(void) {
    return amble_default_conversation_behavior(&amble_behavior_personal_distance);
}

static AmbleBehavior equality(void) {
    return amble_default_conversation_behavior(&amble_behavior_equality);
}

static AmbleBehavior cohesion(void) {
    return amble_default_conversation_behavior(&amble_behavior_cohesion);
}

static AmbleBehavior common_attention(void) {
    return amble_default_conversation_behavior(&amble_behavior_common_attention);
}

static AmbleBehavior domain_awareness(void) {
    return amble_default_conversation_behavior(&amble_behavior_domain_awareness);
}

static const BehaviorKind behaviors[] = {
    {personal_distance, "In a conversation, steps back from whoever stands too near."},
    {equality, "In a conversation, stands as far from the middle as the others, and faces it."},
    {cohesion, "In a conversation, comes in from outside the ring."},
    {common_attention, "In a conversation, looks at the speaker."},
    {domain_awareness, "In a conversation, glances at whoever comes near."},
};

static const SessionHooks hooks = {
    .session_fields = &(const SessionFields){&party_fields_schema, prepare_party, apply_party},
    .behaviors = behaviors,
    .behavior_count = COUNT_OF(behaviors),
};

static const Route routes[] = {
    DIRECTOR_ROUTES("conversation", "Conversation", conversation_schema, conversation_api),
    {"PUT", MEMBER_PATH, "putConversationMember", put_member, "Bring an agent into a conversation",
     "It walks to the ring, also when the conversation is closed.", .flags = ROUTE_CREATES,
     .reply = &conversation_schema},
    {"GET", MEMBER_PATH, "getConversationMember", get_member, "Read a conversation if the agent is a member",
     .reply = &conversation_schema},
    {"DELETE", MEMBER_PATH, "deleteConversationMember", delete_member, "Let a member go",
     "It steps out of the ring. With one member left, the conversation ends."},
};

const ApiResource conversations_resource = {"Conversations", "Agents who stand in a ring and talk.",
                                            ROUTES(routes), .hooks = &hooks};
