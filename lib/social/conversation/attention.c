/* Who speaks, and where heads turn. */
#include "amble/perception.h"
#include "social/conversation/state.h"

/* Radians from the body's yaw that neck and shoulders allow. */
#define NECK_RANGE 1.75f
#define GLANCE_SECONDS 1.5
/* Turns last from this share of their mean to as much above it. */
#define SHORTEST_TURN 0.4f
/* The chance that whoever was spoken to answers. */
#define ANSWER_CHANCE 0.5f
/* Keeps the least engaged from never speaking. */
#define LEAST_EAGERNESS 0.1f

static Urge look_at(const AmbleCrowd *crowd, AmbleAgentId agent, AmbleVec2 point) {
    const AmblePose *pose = amble_agent_pose(crowd, agent);
    float turn =
        amble_wrap_angle(amble_yaw_of(amble_sub2(point, amble_ground(pose->spot.position))) - pose->yaw);
    return (Urge){.turns = true, .yaw = pose->yaw + amble_clamp(turn, -NECK_RANGE, NECK_RANGE)};
}

static bool is_present(const AmbleConversation *talk, AmbleAgentId agent) {
    int index = amble_talk_member_index(talk, agent);
    return index >= 0 && talk->members.items[index].present;
}

Urge amble_talk_attend(const AmbleCrowd *crowd, const AmbleConversation *talk, int index, Habit habit) {
    AmbleAgentId self = talk->members.items[index].agent;
    if (!talk->members.items[index].present) {
        return (Urge){0};
    }
    if (habit == DOMAIN_AWARENESS) {
        bool notices = amble_crowd_has_agent(crowd, talk->newcomer) &&
                       amble_proximity(crowd, self, talk->newcomer) != AMBLE_UNNOTICED;
        return notices ? look_at(crowd, self, ground_of(crowd, talk->newcomer)) : (Urge){0};
    }
    AmbleAgentId focus = amble_same_agent(self, talk->speaker) ? talk->addressee : talk->speaker;
    return look_at(crowd, self,
                   is_present(talk, focus) ? ground_of(crowd, focus) : amble_ground(talk->center.position));
}

/* Draws a member who is present, the engaged more often. Gives the zero id if there is no other. */
static AmbleAgentId draw_other(const AmbleCrowd *crowd, AmbleConversation *talk, AmbleAgentId excluded) {
    AmbleAgentId drawn = {0};
    float total = 0;
    for (int i = 0; i < talk->members.count; i++) {
        const Member *member = &talk->members.items[i];
        if (!member->present || amble_same_agent(member->agent, excluded)) {
            continue;
        }
        float eagerness = LEAST_EAGERNESS + amble_agent_def(crowd, member->agent)->engagement;
        total += eagerness;
        if (amble_random_between(&talk->random, 0, total) <= eagerness) {
            drawn = member->agent;
        }
    }
    return drawn;
}

void amble_talk_give_floor(AmbleCrowd *crowd, AmbleConversation *talk, AmbleAgentId speaker) {
    if (amble_same_agent(speaker, talk->speaker)) {
        return;
    }
    float share = amble_random_between(&talk->random, SHORTEST_TURN, 2 - SHORTEST_TURN);
    talk->speaker = speaker;
    talk->addressee = draw_other(crowd, talk, speaker);
    talk->turn_ends = amble_crowd_time(crowd) + share * talk->options.turn_duration;
    talk->gaze_stale = true;
    amble_talk_emit(crowd, talk, &amble_event_conversation_speaker_changed, speaker, NULL);
}

void amble_talk_take_turns(AmbleCrowd *crowd, AmbleConversation *talk) {
    if (talk->speaker.generation && !is_present(talk, talk->addressee)) {
        talk->addressee = draw_other(crowd, talk, talk->speaker);
        talk->gaze_stale = true;
    }
    bool is_due = !talk->speaker.generation || amble_crowd_time(crowd) >= talk->turn_ends;
    if (!talk->turn_taking || !is_due || talk->shape.count < 2) {
        return;
    }
    bool answers = talk->speaker.generation && amble_random_between(&talk->random, 0, 1) < ANSWER_CHANCE;
    AmbleAgentId next = answers ? talk->addressee : draw_other(crowd, talk, talk->speaker);
    if (next.generation) {
        amble_talk_give_floor(crowd, talk, next);
    }
}

void amble_talk_draw_glances(const AmbleCrowd *crowd, AmbleConversation *talk, AmbleAgentId newcomer) {
    /* Beside a busy street, people still attend to each other at least half of the time. */
    double now = amble_crowd_time(crowd);
    if (talk->glance_ends == 0 || now > talk->glance_ends + GLANCE_SECONDS) {
        talk->newcomer = newcomer;
        talk->glance_ends = now + GLANCE_SECONDS;
        talk->gaze_stale = true;
    }
}

void amble_talk_turn_heads(AmbleCrowd *crowd, AmbleConversation *talk) {
    if (amble_crowd_time(crowd) >= talk->glance_ends) {
        talk->newcomer = (AmbleAgentId){0};
    }
    talk->gaze_stale = talk->newcomer.generation != 0;
    for (int i = 0; i < talk->members.count; i++) {
        float yaw;
        talk->gaze_stale |= !amble_talk_look(crowd, talk, i, &yaw);
        amble_order_gaze(crowd, talk->members.items[i].agent, &yaw);
    }
}
