/* The calls by which a host starts, changes and reads conversations. */
#include "base/names.h"
#include "social/conversation/state.h"

AmbleConversationDef amble_default_conversation_def(void) {
    return (AmbleConversationDef){
        .open = true,
        .turn_taking = true,
        .options = {.personal_distance = 0.82f,
                    .friend_closeness = 0.2f,
                    .domain_margin = 1.5f,
                    .turn_duration = 5,
                    .body_turn = 1,
                    .max_members = MAX_MEMBERS},
    };
}

AmbleConversation *amble_conversation_find(const AmbleCrowd *crowd, const char *name) {
    return amble_crowd_find_director(crowd, &amble_conversation_type, name);
}

AmbleConversation *amble_conversation_next(const AmbleCrowd *crowd, int *cursor) {
    return amble_crowd_next_director(crowd, &amble_conversation_type, cursor);
}

AmbleConversation *amble_conversation_of(const AmbleCrowd *crowd, AmbleAgentId agent) {
    const AmbleDirectorType *type = NULL;
    AmbleConversation *talk = amble_agent_director(crowd, agent, &type);
    bool is_member = talk && type == &amble_conversation_type && amble_talk_member_index(talk, agent) >= 0;
    return is_member ? talk : NULL;
}

static AmbleConversation *start(AmbleCrowd *crowd, const char *name, int member_count, AmbleError *error) {
    AmbleConversation *talk = calloc(1, sizeof *talk);
    if (!talk || !ARRAY_RESERVE(&talk->members, member_count)) {
        free(talk);
        amble_fail_no_memory(error);
        return NULL;
    }
    if (!amble_crowd_add_director(crowd, &amble_conversation_type, name, talk, error)) {
        amble_conversation_type.destroy(talk);
        return NULL;
    }
    amble_copy_name(talk->name, name);
    talk->party = amble_crowd_new_party(crowd);
    talk->random = amble_random(amble_crowd_def(crowd)->seed, amble_hash_text(name));
    /* Out of phase with the others, so that no step bears them all. */
    talk->next_look = amble_crowd_time(crowd) + amble_random_between(&talk->random, 0, LOOK_INTERVAL);
    amble_talk_emit(crowd, talk, &amble_event_conversation_started, (AmbleAgentId){0}, NULL);
    return talk;
}

/* The ring stays where it is if someone who stands in it stays. */
static bool keeps_ring(const AmbleConversation *talk, const AmbleConversationDef *def) {
    for (int i = 0; i < talk->members.count && talk->center.polygon; i++) {
        if (talk->members.items[i].present && amble_talk_listed_at(def, talk->members.items[i].agent) >= 0) {
            return true;
        }
    }
    return false;
}

static void set_members(AmbleCrowd *crowd, AmbleConversation *talk, const AmbleConversationDef *def,
                        bool mingling) {
    for (int i = talk->members.count - 1; i >= 0; i--) {
        if (amble_talk_listed_at(def, talk->members.items[i].agent) < 0) {
            amble_talk_let_go(crowd, talk, i, REASON_REQUESTED);
        }
    }
    for (int i = 0; i < def->member_count; i++) {
        if (amble_talk_member_index(talk, def->members[i]) < 0) {
            amble_talk_add_member(crowd, talk, def->members[i], mingling ? REASON_MINGLING : REASON_REQUESTED)
                ->mingling = mingling;
        }
    }
}

static void gather(AmbleCrowd *crowd, AmbleConversation *talk, AmbleSpot host) {
    talk->gathering = true;
    talk->shape.count = 0;
    amble_talk_measure_spacing(crowd, talk);
    amble_crowd_refresh_index(crowd);
    talk->site = amble_talk_find_site(crowd, talk, amble_talk_meeting_point(crowd, talk, host));
    talk->center = talk->site;
    talk->radius = talk->ideal_radius;
}

AmbleConversation *amble_talk_put(AmbleCrowd *crowd, const char *name, const AmbleConversationDef *def,
                                  bool mingling, AmbleError *error) {
    AmbleConversation *talk = amble_conversation_find(crowd, name);
    bool stays = talk && keeps_ring(talk, def);
    AmbleSpot host;
    if (!amble_talk_check_def(crowd, def, stays ? &talk->center : NULL, &host, error)) {
        return NULL;
    }
    if (talk && !ARRAY_RESERVE(&talk->members, def->member_count)) {
        amble_fail_no_memory(error);
        return NULL;
    }
    if (!talk && !(talk = start(crowd, name, def->member_count, error))) {
        return NULL;
    }
    bool turns_changed = talk->options.body_turn != def->options.body_turn;
    talk->open = def->open;
    talk->turn_taking = def->turn_taking;
    talk->options = def->options;
    set_members(crowd, talk, def, mingling);
    if (!stays) {
        gather(crowd, talk, host);
    }
    if (amble_talk_measure_spacing(crowd, talk) || turns_changed) {
        amble_talk_disturb(crowd, talk);
    }
    if (def->speaker.generation) {
        amble_talk_give_floor(crowd, talk, def->speaker);
    }
    return talk;
}

AmbleConversation *amble_conversation_put(AmbleCrowd *crowd, const char *name,
                                          const AmbleConversationDef *def, AmbleError *error) {
    return amble_talk_put(crowd, name, def, false, error);
}

bool amble_conversation_admit(AmbleCrowd *crowd, AmbleConversation *conversation, AmbleAgentId agent,
                              AmbleError *error) {
    if (amble_talk_member_index(conversation, agent) >= 0) {
        return true;
    }
    if (conversation->members.count >= conversation->options.max_members) {
        return amble_fail(error, AMBLE_CONFLICT, "", "conversation \"%s\" is full, with %d members",
                          conversation->name, conversation->members.count);
    }
    if (!amble_talk_check_reach(crowd, agent, conversation->center, error)) {
        return false;
    }
    if (!ARRAY_RESERVE(&conversation->members, conversation->members.count + 1)) {
        return amble_fail_no_memory(error);
    }
    amble_talk_add_member(crowd, conversation, agent, REASON_REQUESTED);
    return true;
}

bool amble_conversation_dismiss(AmbleCrowd *crowd, AmbleConversation *conversation, AmbleAgentId agent,
                                AmbleError *error) {
    int index = amble_talk_member_index(conversation, agent);
    if (index < 0) {
        return amble_fail(error, AMBLE_NOT_FOUND, "", "agent \"%s\" is no member of conversation \"%s\"",
                          amble_agent_name(crowd, agent), conversation->name);
    }
    amble_talk_let_go(crowd, conversation, index, REASON_REQUESTED);
    amble_talk_end_if_deserted(crowd, conversation);
    return true;
}

void amble_conversation_end(AmbleCrowd *crowd, AmbleConversation *conversation) {
    amble_talk_end(crowd, conversation, REASON_REQUESTED);
}

const char *amble_conversation_name(const AmbleConversation *conversation) {
    return conversation->name;
}

AmbleConversationStatus amble_conversation_status(const AmbleCrowd *crowd,
                                                  const AmbleConversation *conversation) {
    AmbleConversationStatus status = {
        .member_count = conversation->members.count,
        .speaker = conversation->speaker,
        .center = conversation->center.position,
        .radius = conversation->radius,
        .domain_radius = domain_radius(conversation),
        .open = conversation->open,
        .turn_taking = conversation->turn_taking,
        .stable = conversation->settled && amble_talk_displacement(crowd, conversation) == IN_PLACE,
        .options = conversation->options,
    };
    for (int i = 0; i < conversation->members.count; i++) {
        status.members[i] = conversation->members.items[i].agent;
        status.stable = status.stable && conversation->members.items[i].present;
    }
    for (int i = 0; i < conversation->visitors.count && status.associated_count < MAX_MEMBERS; i++) {
        const Visitor *visitor = &conversation->visitors.items[i];
        if (visitor->state == ASSOCIATED && amble_crowd_has_agent(crowd, visitor->agent)) {
            status.associated[status.associated_count++] = visitor->agent;
        }
    }
    return status;
}
