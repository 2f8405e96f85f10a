/* The domain round a ring: who has come near, who wants to join and who is on the way out. */
#include <string.h>

#include "social/conversation/state.h"

/* Those who are noticed at one look, and those who are kept in mind. */
enum {
    MAX_NEAR = 192,
    MAX_ASSOCIATED = MAX_MEMBERS
};

/* Metres beyond the domain at which a visitor has left it, so that one on its edge does not flicker. */
#define EXIT_MARGIN 0.3f
/* A visitor joins after standing for this many seconds with its body within this angle of the middle. */
#define JOINING_TIME 0.5f
#define JOINING_ANGLE 0.7f
/* Seconds that a leaver gets to step out. */
#define PARTING_TIME 5.0

static Visitor *find_visitor(const AmbleConversation *talk, AmbleAgentId agent) {
    for (int i = 0; i < talk->visitors.count; i++) {
        if (amble_same_agent(talk->visitors.items[i].agent, agent)) {
            return &talk->visitors.items[i];
        }
    }
    return NULL;
}

void amble_talk_forget_visitor(AmbleConversation *talk, AmbleAgentId agent) {
    Visitor *visitor = find_visitor(talk, agent);
    if (visitor) {
        talk->visitors.count--;
        memmove(visitor, visitor + 1,
                (talk->visitors.items + talk->visitors.count - visitor) * sizeof *visitor);
    }
}

Visitor *amble_talk_excuse(const AmbleCrowd *crowd, AmbleConversation *talk, AmbleAgentId agent) {
    amble_talk_forget_visitor(talk, agent);
    Visitor visitor = {.agent = agent, .state = EXCUSED, .since = amble_crowd_time(crowd)};
    return ARRAY_PUSH(&talk->visitors, visitor) ? &talk->visitors.items[talk->visitors.count - 1] : NULL;
}

/* Near, on this storey, and in sight of a member. */
static bool is_in_domain(const AmbleCrowd *crowd, const AmbleConversation *talk, AmbleAgentId agent,
                         float margin) {
    AmbleVec3 position = amble_agent_pose(crowd, agent)->spot.position;
    if (amble_distance3(position, talk->center.position) > domain_radius(talk) + margin) {
        return false;
    }
    for (int i = 0; i < talk->members.count; i++) {
        const Member *member = &talk->members.items[i];
        if (member->present && amble_in_line_of_sight(crowd, member->agent, agent)) {
            return true;
        }
    }
    return false;
}

static bool wants_to_join(const AmbleCrowd *crowd, const AmbleConversation *talk, AmbleAgentId agent) {
    const AmblePose *pose = amble_agent_pose(crowd, agent);
    bool is_busy = amble_agent_director(crowd, agent, NULL) ||
                   amble_agent_def(crowd, agent)->goal.kind == AMBLE_GOAL_OBSTACLE ||
                   (pose->control != AMBLE_EXTERNAL && is_under_way(pose));
    if (is_busy || speed_of(pose) > STANDING_SPEED) {
        return false;
    }
    AmbleVec2 inward = amble_ground(amble_sub3(talk->center.position, pose->spot.position));
    return amble_length2(inward) < talk->radius / 2 ||
           fabsf(amble_wrap_angle(amble_yaw_of(inward) - pose->yaw)) < JOINING_ANGLE;
}

/* Someone who looks on from behind a counter or a railing does not join. */
static bool has_room_for(const AmbleCrowd *crowd, AmbleConversation *talk, AmbleAgentId agent) {
    return talk->open && talk->members.count < talk->options.max_members &&
           amble_talk_has_clear_way_in(crowd, talk, agent) &&
           ARRAY_RESERVE(&talk->members, talk->members.count + 1);
}

static void follow_associate(AmbleCrowd *crowd, AmbleConversation *talk, Visitor *visitor) {
    AmbleAgentId agent = visitor->agent;
    if (amble_conversation_of(crowd, agent) || !is_in_domain(crowd, talk, agent, EXIT_MARGIN)) {
        amble_talk_forget_visitor(talk, agent);
        amble_talk_emit(crowd, talk, &amble_event_conversation_dissociated, agent, NULL);
        return;
    }
    visitor->keen_for = wants_to_join(crowd, talk, agent) ? visitor->keen_for + LOOK_INTERVAL : 0;
    if (visitor->keen_for > JOINING_TIME && has_room_for(crowd, talk, agent)) {
        amble_talk_add_member(crowd, talk, agent, "approached");
    }
}

static void follow_visitor(AmbleCrowd *crowd, AmbleConversation *talk, Visitor *visitor) {
    if (!amble_crowd_has_agent(crowd, visitor->agent)) {
        amble_talk_forget_visitor(talk, visitor->agent);
        return;
    }
    const AmblePose *pose = amble_agent_pose(crowd, visitor->agent);
    if (visitor->state == ASSOCIATED) {
        follow_associate(crowd, talk, visitor);
    } else if (visitor->state == LEAVING) {
        double walking_for = amble_crowd_time(crowd) - visitor->since;
        if (walking_for > PARTING_TIME || (walking_for > LOOK_INTERVAL && !is_under_way(pose))) {
            visitor->state = EXCUSED;
            amble_crowd_release(crowd, visitor->agent);
        }
    } else if (amble_distance3(pose->spot.position, talk->center.position) >
               domain_radius(talk) + EXIT_MARGIN) {
        amble_talk_forget_visitor(talk, visitor->agent);
    }
}

static void meet(AmbleCrowd *crowd, AmbleConversation *talk, AmbleAgentId agent) {
    if (talk->visitors.count >= MAX_ASSOCIATED || find_visitor(talk, agent) ||
        !is_in_domain(crowd, talk, agent, 0)) {
        return;
    }
    if (ARRAY_PUSH(&talk->visitors, (Visitor){.agent = agent, .state = ASSOCIATED})) {
        amble_talk_emit(crowd, talk, &amble_event_conversation_associated, agent, NULL);
        amble_talk_draw_glances(crowd, talk, agent);
    }
}

bool amble_talk_watch_domain(AmbleCrowd *crowd, AmbleConversation *talk) {
    for (int i = talk->visitors.count - 1; i >= 0; i--) {
        follow_visitor(crowd, talk, &talk->visitors.items[i]);
    }
    if (!talk->has_zone) {
        return false;
    }
    AmbleAgentId near[MAX_NEAR];
    int count = amble_crowd_agents_near(crowd, talk->center.position, domain_radius(talk), near, MAX_NEAR);
    bool someone_passes = false;
    for (int i = 0; i < count && i < MAX_NEAR; i++) {
        if (amble_talk_member_index(talk, near[i]) >= 0) {
            continue;
        }
        const AmblePose *pose = amble_agent_pose(crowd, near[i]);
        someone_passes |= is_under_way(pose) || speed_of(pose) > STANDING_SPEED;
        if (!amble_conversation_of(crowd, near[i])) {
            meet(crowd, talk, near[i]);
        }
    }
    return someone_passes;
}
