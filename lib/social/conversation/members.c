/* Who belongs to a conversation, and their walks to the ring and out of it. */
#include <string.h>

#include "social/conversation/state.h"

/* Metres beyond the ring at which a member leaves its route and the forces take over. */
#define ARRIVAL_MARGIN 1.0f
/* The same for one who is not brought in by the conversation. */
#define LISTENING_MARGIN 1.5f
/* Metres beyond the ring past which a member is no longer at it. */
#define STRAY_MARGIN 1.8f
/* Metres beyond the ring at which a player who waits alone has moved on. */
#define STROLL 0.5f
/* Metres beyond the ring to which a leaver walks. */
#define PARTING_DISTANCE 1.2f
#define PARTING_SPEED_SHARE 0.7f
/* Seconds for which a member tries a way that others bar. */
#define BLOCKED_PATIENCE 30.0f
/* Seconds that a member spends with something between it and the middle before it walks round that. */
#define CUT_OFF_PATIENCE 1.0f

void amble_talk_emit(AmbleCrowd *crowd, const AmbleConversation *talk, const AmbleEventType *type,
                     AmbleAgentId agent, const char *reason) {
    const char *object = amble_crowd_has_agent(crowd, agent) ? amble_agent_name(crowd, agent) : NULL;
    amble_crowd_emit(
        crowd, (AmbleEventDef){.type = type, .subject = talk->name, .object = object, .reason = reason});
}

int amble_talk_member_index(const AmbleConversation *talk, AmbleAgentId agent) {
    for (int i = 0; i < talk->members.count; i++) {
        if (amble_same_agent(talk->members.items[i].agent, agent)) {
            return i;
        }
    }
    return -1;
}

Member *amble_talk_add_member(AmbleCrowd *crowd, AmbleConversation *talk, AmbleAgentId agent,
                              const char *reason) {
    amble_crowd_claim(crowd, agent, &amble_conversation_type, talk->name);
    amble_talk_forget_visitor(talk, agent);
    const AmblePose *pose = amble_agent_pose(crowd, agent);
    Member *member = &talk->members.items[talk->members.count++];
    *member = (Member){
        .agent = agent,
        .external = pose->control == AMBLE_EXTERNAL,
        .joined_at = amble_crowd_time(crowd),
    };
    amble_order_stand(crowd, agent, AMBLE_WAITING, NULL);
    amble_order_gaze(crowd, agent, &pose->yaw);
    amble_talk_emit(crowd, talk, &amble_event_conversation_joined, agent, reason);
    return member;
}

void amble_talk_forget_member(AmbleCrowd *crowd, AmbleConversation *talk, int index, const char *reason) {
    Member *member = &talk->members.items[index];
    AmbleAgentId agent = member->agent;
    bool was_present = member->present;
    talk->members.count--;
    memmove(member, member + 1, (talk->members.count - index) * sizeof *member);
    amble_talk_emit(crowd, talk, &amble_event_conversation_left, agent, reason);
    if (amble_same_agent(talk->speaker, agent)) {
        talk->speaker = (AmbleAgentId){0};
        talk->turn_taking = true;
    }
    talk->gaze_stale = true;
    amble_talk_measure_spacing(crowd, talk);
    if (was_present) {
        amble_talk_disturb(crowd, talk);
    }
}

/* Straight out if there is room, and otherwise the way that leads farthest from the ring. */
static AmbleVec3 way_out(const AmbleCrowd *crowd, const AmbleConversation *talk, AmbleSpot from) {
    static const float turns[] = {0, 0.6f, -0.6f, 1.2f, -1.2f, 1.8f, -1.8f};
    float outward = amble_yaw_of(amble_ground(amble_sub3(from.position, talk->center.position)));
    AmbleVec3 best = from.position;
    for (int i = 0; i < COUNT_OF(turns); i++) {
        AmbleVec2 target =
            amble_along2(amble_ground(from.position), amble_heading(outward + turns[i]), PARTING_DISTANCE);
        AmbleWalkEnd end;
        amble_surface_walk(world_of(crowd), from, target, &end);
        if (amble_ground_distance(end.spot.position, talk->center.position) >
            amble_ground_distance(best, talk->center.position)) {
            best = end.spot.position;
        }
    }
    return best;
}

void amble_talk_let_go(AmbleCrowd *crowd, AmbleConversation *talk, int index, const char *reason) {
    AmbleAgentId agent = talk->members.items[index].agent;
    AmbleSpot spot = amble_agent_pose(crowd, agent)->spot;
    bool steps_out =
        talk->members.items[index].present && !talk->members.items[index].external && spot.polygon;
    amble_talk_forget_member(crowd, talk, index, reason);
    Visitor *visitor = amble_talk_excuse(crowd, talk, agent);
    if (!steps_out || !visitor) {
        amble_crowd_release(crowd, agent);
        return;
    }
    visitor->state = LEAVING;
    AmbleGoal goal = {.kind = AMBLE_GOAL_POSITION, .position = way_out(crowd, talk, spot)};
    amble_order_gaze(crowd, agent, NULL);
    amble_order_go(crowd, agent, &goal, PARTING_SPEED_SHARE * amble_agent_def(crowd, agent)->speed);
}

void amble_talk_end(AmbleCrowd *crowd, AmbleConversation *talk, const char *reason) {
    for (int i = 0; i < talk->members.count; i++) {
        amble_talk_emit(crowd, talk, &amble_event_conversation_left, talk->members.items[i].agent, "ended");
    }
    amble_talk_emit(crowd, talk, &amble_event_conversation_ended, (AmbleAgentId){0}, reason);
    amble_crowd_remove_director(crowd, &amble_conversation_type, talk->name);
}

bool amble_talk_end_if_deserted(AmbleCrowd *crowd, AmbleConversation *talk) {
    if (talk->members.count >= 2) {
        return false;
    }
    amble_talk_end(crowd, talk, "deserted");
    return true;
}

static float beyond_ring(const AmbleCrowd *crowd, const AmbleConversation *talk, const Member *member) {
    AmbleVec3 position = amble_agent_pose(crowd, member->agent)->spot.position;
    if (fabsf(position.y - talk->center.position.y) > STOREY_HEIGHT + talk->radius) {
        return INFINITY;
    }
    return amble_ground_distance(position, talk->center.position) -
           amble_max(talk->radius, talk->ideal_radius);
}

bool amble_talk_has_clear_way_in(const AmbleCrowd *crowd, const AmbleConversation *talk, AmbleAgentId agent) {
    AmbleSpot footing;
    AmbleWalkEnd end;
    return amble_talk_footing(crowd, agent, &footing) &&
           amble_surface_walk(world_of(crowd), footing, amble_ground(talk->center.position), &end) &&
           fabsf(end.spot.position.y - talk->center.position.y) < STOREY_HEIGHT;
}

static void set_present(AmbleCrowd *crowd, AmbleConversation *talk, Member *member, bool present) {
    member->present = present;
    member->blocked_for = 0;
    amble_agent_set_party(crowd, member->agent, present ? talk->party : 0);
    amble_talk_disturb(crowd, talk);
}

static bool comes_by_itself(const AmbleCrowd *crowd, const Member *member) {
    return !member->external && amble_talk_habit(crowd, member->agent, COHESION)->enabled;
}

static void walk_in(AmbleCrowd *crowd, const AmbleConversation *talk, const Member *member) {
    if (comes_by_itself(crowd, member)) {
        AmbleGoal goal = {.kind = AMBLE_GOAL_POSITION, .position = talk->center.position};
        amble_order_go(crowd, member->agent, &goal, 0);
    } else {
        amble_order_stand(crowd, member->agent, AMBLE_WAITING, NULL);
    }
}

/* Returns why it must give up, or NULL. */
static const char *follow_absentee(AmbleCrowd *crowd, AmbleConversation *talk, Member *member, float dt) {
    uint8_t state = amble_agent_pose(crowd, member->agent)->state;
    float margin = comes_by_itself(crowd, member) ? ARRIVAL_MARGIN : LISTENING_MARGIN;
    if (beyond_ring(crowd, talk, member) < margin &&
        amble_talk_has_clear_way_in(crowd, talk, member->agent)) {
        set_present(crowd, talk, member, true);
        return NULL;
    }
    walk_in(crowd, talk, member);
    talk->gaze_stale = true;
    member->blocked_for = state == AMBLE_BLOCKED ? member->blocked_for + dt : 0;
    if (member->external) {
        return NULL;
    }
    if (state == AMBLE_UNREACHABLE) {
        return "unreachable";
    }
    return member->blocked_for > BLOCKED_PATIENCE ? "blocked" : NULL;
}

/* Returns why it has left, or NULL. */
static const char *follow_attendee(AmbleCrowd *crowd, AmbleConversation *talk, Member *member, float dt) {
    float beyond = beyond_ring(crowd, talk, member);
    AmbleSpot footing;
    /* Until someone has come, a player who strolls on takes the meeting place along. */
    if (member->external && talk->shape.count < 2 && beyond > STROLL &&
        amble_talk_footing(crowd, member->agent, &footing)) {
        talk->center = talk->site = amble_talk_meeting_point(crowd, talk, footing);
        return NULL;
    }
    if (member->external) {
        return beyond > amble_max(talk->options.domain_margin, STRAY_MARGIN) ? "walked_away" : NULL;
    }
    bool cut_off = !talk->settled && !amble_talk_has_clear_way_in(crowd, talk, member->agent);
    member->blocked_for = cut_off ? member->blocked_for + dt : 0;
    if (beyond > STRAY_MARGIN || member->blocked_for > CUT_OFF_PATIENCE) {
        set_present(crowd, talk, member, false);
        walk_in(crowd, talk, member);
    }
    return NULL;
}

void amble_talk_follow_members(AmbleCrowd *crowd, AmbleConversation *talk, float dt) {
    for (int i = talk->members.count - 1; i >= 0; i--) {
        Member *member = &talk->members.items[i];
        const char *reason = member->present ? follow_attendee(crowd, talk, member, dt)
                                             : follow_absentee(crowd, talk, member, dt);
        if (reason) {
            amble_talk_let_go(crowd, talk, i, reason);
        }
    }
}
