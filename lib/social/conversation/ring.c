/* A ring's life between being disturbed and settling again. */
#include <string.h>

#include "social/conversation/state.h"

/* A ring settles once nobody has asked for this many metres a second, for this many seconds. */
#define CALM_SPEED 0.04f
#define CALM_TIME 0.3f
/* Metres from its place at which a member is displaced. A player's avatar sways, and gets more. */
#define DISPLACEMENT 0.1f
#define EXTERNAL_DISPLACEMENT 0.2f
/* The whole ring drifts to within this many metres of its site, at this rate per second and top speed. */
#define SITE_TOLERANCE 0.08f
#define DRIFT_GAIN 2.0f
#define DRIFT_SPEED 0.5f
/* Metres that a better site must lie away to be worth moving to, and how often that is asked. */
#define WORTHWHILE_MOVE 0.25f
#define MOVES 2
/* Metres that passers-by leave behind the members' backs. */
#define BACK_ROOM 0.15f
/* Metres from the site within which the first members are waited for. */
#define GATHERING_REACH 5.0f

void amble_talk_disturb(AmbleCrowd *crowd, AmbleConversation *talk) {
    if (talk->settled) {
        amble_talk_emit(crowd, talk, &amble_event_conversation_disturbed, (AmbleAgentId){0}, NULL);
    }
    talk->settled = false;
    talk->needs_layout = true;
    talk->arranging_for = talk->calm_for = 0;
    talk->moves_left = MOVES;
}

Displacement amble_talk_displacement(const AmbleCrowd *crowd, const AmbleConversation *talk) {
    Displacement displacement = IN_PLACE;
    for (int i = 0; i < talk->members.count; i++) {
        const Member *member = &talk->members.items[i];
        float tolerance = member->external ? EXTERNAL_DISPLACEMENT : DISPLACEMENT;
        if (member->present && amble_distance2(ground_of(crowd, member->agent), member->rest) > tolerance) {
            if (member->external) {
                return EXTERNAL_MOVED;
            }
            displacement = OUT_OF_PLACE;
        }
    }
    return displacement;
}

/* Who is where, as far as it decides what the ring does next. */
typedef struct Roll {
    int present, externals; /* the second are among the first */
    float mean_body;
    bool external_walks;
    bool awaited; /* someone is on the way and nearly there */
} Roll;

static Roll call_roll(const AmbleCrowd *crowd, const AmbleConversation *talk) {
    Roll roll = {0};
    for (int i = 0; i < talk->members.count; i++) {
        const Member *member = &talk->members.items[i];
        const AmblePose *pose = amble_agent_pose(crowd, member->agent);
        roll.mean_body += pose->radius / talk->members.count;
        if (member->present) {
            roll.present++;
            roll.externals += member->external;
            roll.external_walks |= member->external && speed_of(pose) > STANDING_SPEED;
        } else if (!member->external && pose->state == AMBLE_MOVING) {
            roll.awaited |= amble_distance3(pose->spot.position, talk->site.position) < GATHERING_REACH;
        }
    }
    return roll;
}

static Shape measure_shape(const AmbleCrowd *crowd, const AmbleConversation *talk, bool about_center) {
    Shape shape = {.centroid = amble_ground(talk->center.position)};
    AmbleVec2 offsets = {0, 0};
    for (int i = 0; i < talk->members.count; i++) {
        if (talk->members.items[i].present) {
            offsets = amble_add2(offsets,
                                 amble_sub2(ground_of(crowd, talk->members.items[i].agent), shape.centroid));
            shape.count++;
        }
    }
    if (shape.count < 2 || about_center) {
        shape.mean_radius = talk->ideal_radius;
        return shape;
    }
    shape.centroid = amble_along2(shape.centroid, offsets, 1.0f / shape.count);
    for (int i = 0; i < talk->members.count; i++) {
        if (talk->members.items[i].present) {
            shape.mean_radius +=
                amble_distance2(ground_of(crowd, talk->members.items[i].agent), shape.centroid) / shape.count;
        }
    }
    return shape;
}

static AmbleVec2 drift_to_site(const AmbleConversation *talk) {
    AmbleVec2 offset = amble_sub2(amble_ground(talk->site.position), talk->shape.centroid);
    float speed = amble_clamp(DRIFT_GAIN * (amble_length2(offset) - SITE_TOLERANCE), 0, DRIFT_SPEED);
    return amble_scale2(amble_unit2(offset), speed);
}

/* An external member cannot take the step that equality asks of it, so the others take the opposite one. */
static AmbleVec2 drift_round_externals(const AmbleCrowd *crowd, const AmbleConversation *talk,
                                       int externals) {
    AmbleVec2 drift = {0, 0};
    for (int i = 0; i < talk->members.count; i++) {
        if (talk->members.items[i].present && talk->members.items[i].external) {
            drift =
                amble_along2(drift, amble_talk_force(crowd, talk, i, EQUALITY).velocity, -1.0f / externals);
        }
    }
    return amble_limit2(drift, DRIFT_SPEED);
}

static void lay_out(AmbleCrowd *crowd, AmbleConversation *talk) {
    talk->needs_layout = false;
    amble_talk_measure_spacing(crowd, talk);
    amble_talk_choose_stances(crowd, talk);
    if (!talk->gathering) {
        talk->site = amble_talk_find_site(crowd, talk, talk->center);
    }
    for (int i = 0; i < talk->members.count; i++) {
        Member *member = &talk->members.items[i];
        if (member->present) {
            memset(member->urges, 0, sizeof member->urges);
            member->pace = INFINITY;
            amble_order_steer(crowd, member->agent, AMBLE_MOVING);
        }
    }
}

static bool is_calm(const AmbleCrowd *crowd, const AmbleConversation *talk) {
    for (int i = 0; i < talk->members.count; i++) {
        const Member *member = &talk->members.items[i];
        const AmblePose *pose = amble_agent_pose(crowd, member->agent);
        bool shuffles = member->pace > CALM_SPEED || (pose->control == AMBLE_SIMULATED &&
                                                      speed_of(pose) > 2 * CALM_SPEED && member->pace > 0);
        if (member->present && !member->external && shuffles) {
            return false;
        }
    }
    return true;
}

/* Others may have taken up the room since the site was chosen. */
static bool moves_on(const AmbleCrowd *crowd, AmbleConversation *talk) {
    if (talk->moves_left == 0) {
        return false;
    }
    talk->moves_left--;
    talk->site = amble_talk_find_site(crowd, talk, talk->center);
    if (amble_ground_distance(talk->site.position, talk->center.position) < WORTHWHILE_MOVE) {
        return false;
    }
    talk->arranging_for = talk->calm_for = 0;
    return true;
}

static void settle(AmbleCrowd *crowd, AmbleConversation *talk) {
    for (int i = 0; i < talk->members.count; i++) {
        Member *member = &talk->members.items[i];
        if (member->present) {
            member->rest = ground_of(crowd, member->agent);
            amble_order_stand(crowd, member->agent, AMBLE_ARRIVED, &member->facing);
        }
    }
    talk->settled = true;
    amble_talk_emit(crowd, talk, &amble_event_conversation_settled, (AmbleAgentId){0}, NULL);
}

/* The first to come stand round the site until those close behind are there too. */
static void end_gathering_if_due(AmbleConversation *talk, Roll roll) {
    if (talk->gathering && roll.present >= 2 && !roll.awaited) {
        talk->gathering = false;
        talk->needs_layout = true;
    }
}

void amble_talk_arrange(AmbleCrowd *crowd, AmbleConversation *talk, float dt) {
    Roll roll = call_roll(crowd, talk);
    end_gathering_if_due(talk, roll);
    /* Nobody chases a player, who may be leaving. */
    bool anchored = talk->gathering || roll.external_walks;
    talk->shape = measure_shape(crowd, talk, anchored);
    talk->center = amble_surface_slide(world_of(crowd), talk->center, talk->shape.centroid);
    talk->radius = talk->shape.mean_radius;
    talk->has_zone = talk->shape.count >= 2;
    talk->zone_radius = talk->radius + roll.mean_body + BACK_ROOM;
    talk->gaze_stale = true;
    if (talk->needs_layout) {
        lay_out(crowd, talk);
    }
    if (anchored || talk->shape.count < 2) {
        talk->arranging_for = talk->calm_for = 0;
        return;
    }
    talk->shape.drift =
        roll.externals ? drift_round_externals(crowd, talk, roll.externals) : drift_to_site(talk);
    talk->arranging_for += dt;
    talk->calm_for = is_calm(crowd, talk) ? talk->calm_for + dt : 0;
    if (talk->calm_for >= CALM_TIME && !moves_on(crowd, talk)) {
        settle(crowd, talk);
    }
}
