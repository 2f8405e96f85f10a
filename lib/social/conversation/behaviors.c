/* The five behaviours' settings, and how what they ask for is combined. */
#include <limits.h>

#include "social/conversation/state.h"

/* As a share of the agent's preferred speed: people shuffle within a ring. */
#define SHUFFLE_SPEED 0.55f
/* Seconds after which a ring that finds no balance begins to give up, and how long that takes. */
#define PATIENCE 8.0f
#define RESIGNATION 4.0f
/* Seconds by which a behaviour may look early, so that rounding does not make it skip a step. */
#define EARLY 1e-4

const AmbleBehaviorType amble_behavior_personal_distance = {.name = "personal_distance"};
const AmbleBehaviorType amble_behavior_equality = {.name = "equality"};
const AmbleBehaviorType amble_behavior_cohesion = {.name = "cohesion"};
const AmbleBehaviorType amble_behavior_common_attention = {.name = "common_attention"};
const AmbleBehaviorType amble_behavior_domain_awareness = {.name = "domain_awareness"};

static const AmbleBehavior defaults[HABIT_COUNT] = {
    [PERSONAL_DISTANCE] = {.type = &amble_behavior_personal_distance,
                           .enabled = true,
                           .priority = 1,
                           .weight = 1},
    [EQUALITY] = {.type = &amble_behavior_equality, .enabled = true, .priority = 1, .weight = 1},
    [COHESION] = {.type = &amble_behavior_cohesion, .enabled = true, .priority = 2, .weight = 1},
    [COMMON_ATTENTION] = {.type = &amble_behavior_common_attention,
                          .enabled = true,
                          .priority = 1,
                          .weight = 1},
    [DOMAIN_AWARENESS] = {.type = &amble_behavior_domain_awareness,
                          .enabled = true,
                          .priority = 2,
                          .weight = 1},
};

AmbleBehavior amble_default_conversation_behavior(const AmbleBehaviorType *type) {
    const AmbleBehavior *found = amble_find_behavior(defaults, HABIT_COUNT, type);
    return found ? *found : (AmbleBehavior){.type = type};
}

const AmbleBehavior *amble_talk_habit(const AmbleCrowd *crowd, AmbleAgentId agent, Habit habit) {
    const AmbleAgentDef *def = amble_agent_def(crowd, agent);
    const AmbleBehavior *own = amble_find_behavior(def->behaviors, def->behavior_count, defaults[habit].type);
    return own ? own : &defaults[habit];
}

/* The habits so far, combined. */
typedef struct Vote {
    AmbleVec2 velocity;
    int motion_priority;
    const AmbleBehavior *turner;
    float yaw;
    bool held; /* one of them was not due, and gave its last answer */
} Vote;

static void cast(Vote *vote, const AmbleBehavior *behavior, const Urge *urge) {
    if (urge->moves && behavior->priority > vote->motion_priority) {
        vote->motion_priority = behavior->priority;
        vote->velocity = (AmbleVec2){0, 0};
    }
    if (urge->moves && behavior->priority == vote->motion_priority) {
        vote->velocity = amble_along2(vote->velocity, urge->velocity, behavior->weight);
    }
    const AmbleBehavior *rival = vote->turner;
    if (urge->turns && (!rival || behavior->priority > rival->priority ||
                        (behavior->priority == rival->priority && behavior->weight > rival->weight))) {
        vote->turner = behavior;
        vote->yaw = amble_wrap_angle(urge->yaw);
    }
}

static Vote poll_habits(const AmbleCrowd *crowd, AmbleConversation *talk, int index, Habit first,
                        Habit last) {
    Member *member = &talk->members.items[index];
    double now = amble_crowd_time(crowd);
    Vote vote = {.motion_priority = INT_MIN};
    for (Habit habit = first; habit <= last; habit++) {
        const AmbleBehavior *behavior = amble_talk_habit(crowd, member->agent, habit);
        Urge *urge = &member->urges[habit];
        if (!behavior->enabled || behavior->weight <= 0) {
            continue;
        }
        if (now + EARLY >= urge->next_look) {
            *urge = habit <= COHESION ? amble_talk_force(crowd, talk, index, habit)
                                      : amble_talk_attend(crowd, talk, index, habit);
            urge->next_look = behavior->frequency > 0 ? now + 1 / behavior->frequency : now;
        } else {
            vote.held = true;
        }
        cast(&vote, behavior, urge);
    }
    return vote;
}

AmbleIntent amble_talk_move(const AmbleCrowd *crowd, AmbleConversation *talk, int index) {
    Member *member = &talk->members.items[index];
    const AmblePose *pose = amble_agent_pose(crowd, member->agent);
    Vote vote = poll_habits(crowd, talk, index, PERSONAL_DISTANCE, COHESION);
    float resolve = amble_clamp(1 - (talk->arranging_for - PATIENCE) / RESIGNATION, 0, 1);
    AmbleVec2 velocity =
        amble_limit2(vote.velocity, SHUFFLE_SPEED * amble_agent_def(crowd, member->agent)->speed);
    velocity = amble_talk_along_walls(crowd, pose, amble_scale2(velocity, resolve));
    member->pace = amble_length2(velocity);
    member->facing = vote.turner ? vote.yaw : pose->yaw;
    return (AmbleIntent){.velocity = velocity, .has_facing = true, .facing = member->facing};
}

bool amble_talk_look(const AmbleCrowd *crowd, AmbleConversation *talk, int index, float *yaw) {
    Vote vote = poll_habits(crowd, talk, index, COMMON_ATTENTION, DOMAIN_AWARENESS);
    *yaw = vote.turner ? vote.yaw : amble_agent_pose(crowd, talk->members.items[index].agent)->yaw;
    return !vote.held;
}
