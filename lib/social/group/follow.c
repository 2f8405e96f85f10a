/* How agents keep to their moving slots. One that has fallen behind, or has something between it and its
 * slot, finds a route of its own until it is back. */
#include "social/group/state.h"

#define LOOSE_HORIZON 0.7f /* seconds ahead at which an agent means to meet its slot */
#define STIFF_HORIZON 0.25f
#define CLOSE 0.4f    /* metres from its slot within which nothing can be in the way */
#define BACK 0.9f     /* a straggler steers again */
#define ASTRAY 1.5f   /* it takes a route */
#define TRADE_AT 0.9f /* slots may be traded */
#define DETOUR_AHEAD 2.5f
#define STANDSTILL 0.1f /* the share of its pace below which a group is waiting */
#define HEADWAY 0.3f
#define BLOCKED_AFTER 4.0f
#define AGENTS_PER_TRADE_REVIEW 16 /* larger groups trade less often */
#define MOST_REVIEWS_PER_TRADE 10

/* A slot behind the track's start stands at that start, and need not be reached yet. */
static float slack_of(const Journey *journey, const Slot *slot) {
    return amble_max(journey->track.first - slot->along, 0);
}

void amble_follow_slots(AmbleGroup *root, const AmbleCrowd *crowd, float dt) {
    Journey *journey = &root->journey;
    journey->lag = 0;
    for (int i = 0; i < journey->ranks.count; i++) {
        Member *member = journey->ranks.items[i];
        const Slot *slot = &member->slot;
        AmbleVec3 position = amble_agent_pose(crowd, member->agent)->spot.position;
        AmbleVec2 way = amble_sub2(amble_ground(slot->position), amble_ground(position));
        way = amble_along2(way, slot->velocity, -dt);
        float slack = slack_of(journey, slot);
        if (slack > 0) {
            way = amble_limit2(way, amble_max(amble_length2(way) - slack, 0));
        }
        float rise = amble_max(fabsf(slot->position.y - position.y) - ASTRAY, 0);
        member->distance = amble_length2(way) + rise;

        /* One who is ahead lets the slot come to it, rather than walk back. */
        float rate = member->stiff || root->stiff ? 1 / STIFF_HORIZON : 1 / LOOSE_HORIZON;
        AmbleVec2 wanted = amble_along2(slot->velocity, way, rate);
        wanted = amble_along2(wanted, slot->forward, -amble_min(amble_dot2(wanted, slot->forward), 0));
        member->wanted = amble_limit2(wanted, journey->top_speed + member->distance * journey->pace / 4);
        if (member->distance > journey->lag && !member->excused) {
            AmbleVec2 behind =
                amble_along2(way, slot->forward, -amble_min(amble_dot2(way, slot->forward), 0));
            float lag = member->order == ORDER_GO ? member->distance : amble_length2(behind);
            journey->lag = amble_max(journey->lag, lag);
        }
    }
}

void amble_steer_members(const AmbleGroup *group, const AmbleCrowd *crowd, const float *gaze) {
    gaze = group->has_gaze ? &group->gaze : gaze;
    for (int i = 0; i < group->roster.count; i++) {
        const Member *member = &group->roster.members[i];
        if (member->child) {
            amble_steer_members(member->child, crowd, gaze);
        } else if (member->order == ORDER_STEER) {
            AmbleIntent intent = {
                .velocity = member->wanted, .has_gaze = gaze != NULL, .gaze = gaze ? *gaze : 0};
            if (member->stiff || member->slot.yaw != 0) {
                intent.has_facing = true;
                intent.facing = amble_wrap_angle(amble_yaw_of(member->slot.forward) + member->slot.yaw);
            }
            amble_hand_intent(crowd, member->agent, &intent);
        }
    }
}

static bool is_among_obstacles(const Track *track, float along) {
    int last = (int)track_index(track, along + DETOUR_AHEAD);
    for (int i = (int)track_index(track, along - STATION_STEP); i <= last; i++) {
        if (track->stations.items[i].porous) {
            return true;
        }
    }
    return false;
}

static void send(Journey *journey, Member *member, AmbleSpot target, float haste) {
    member->target = target.position;
    member->haste = haste;
    give_order(journey, member, ORDER_GO);
}

/* Sends an agent round a small obstacle that its slot is about to pass through. */
static bool take_detour(Journey *journey, Member *member, const AmbleWorld *world, AmbleSpot here) {
    if (member->distance > ASTRAY || !is_among_obstacles(&journey->track, member->slot.along)) {
        return false;
    }
    AmbleSpot beyond = amble_slot_spot(journey, world, &member->slot, DETOUR_AHEAD);
    if (amble_in_plain_reach(world, here, beyond.position)) {
        return false;
    }
    float extra = (amble_ground_distance(here.position, beyond.position) - DETOUR_AHEAD) / LOOSE_HORIZON;
    send(journey, member, beyond, amble_max(member->slot.speed + extra, journey->pace / 2));
    return true;
}

static bool can_steer(const Member *member, const AmbleWorld *world, const AmblePose *pose) {
    const Slot *slot = &member->slot;
    if (member->distance < CLOSE) {
        return true;
    }
    AmbleVec2 way =
        offset_of(amble_sub2(amble_ground(slot->position), amble_ground(pose->spot.position)), slot->forward);
    float off = way.z < 0 ? fabsf(way.x) : member->distance;
    return off < (member->order == ORDER_GO ? BACK : ASTRAY) &&
           amble_in_plain_reach(world, pose->spot, slot->position);
}

static void review_follower(Journey *journey, Member *member, const AmbleCrowd *crowd) {
    const AmbleWorld *world = world_of(crowd);
    const AmblePose *pose = amble_agent_pose(crowd, member->agent);
    bool cut_off = member->order == ORDER_GO && !member->order_due && pose->state == AMBLE_UNREACHABLE;
    member->excused = cut_off || (member->excused && member->distance > ASTRAY);
    if (pose->control == AMBLE_EXTERNAL || take_detour(journey, member, world, pose->spot)) {
        return;
    }
    if (!can_steer(member, world, pose)) {
        float haste =
            member->distance > ASTRAY ? amble_agent_max_speed(crowd, member->agent) : journey->top_speed;
        send(journey, member,
             amble_slot_spot(journey, world, &member->slot, member->slot.speed * REVIEW_INTERVAL), haste);
    } else if (member->order != ORDER_STEER) {
        give_order(journey, member, ORDER_STEER);
    }
}

float amble_note_headway(Journey *journey, float distance) {
    /* One who is on a way round first gets farther off, and that is headway too. */
    if (fabsf(distance - journey->nearest) > HEADWAY) {
        journey->nearest = distance;
        journey->stalled = 0;
    }
    journey->stalled += REVIEW_INTERVAL;
    return journey->stalled;
}

bool amble_is_blocked(const Journey *journey, float stalled, int barred) {
    /* Members who close up behind a barrier make headway, but that does not end being blocked. */
    if (journey->state == AMBLE_BLOCKED) {
        return barred > 0 || stalled > BLOCKED_AFTER;
    }
    return barred > 0 && stalled > BLOCKED_AFTER;
}

/* While the group stands: it is blocked if most cannot get on, and otherwise waits until its patience ends.
 */
static AmbleAgentState review_standstill(AmbleGroup *root, const AmbleCrowd *crowd) {
    Journey *journey = &root->journey;
    float stalled = amble_note_headway(journey, journey->lag - journey->along);
    int stragglers = 0;
    int barred = 0;
    for (int i = 0; i < journey->ranks.count; i++) {
        const Member *member = journey->ranks.items[i];
        stragglers += member->distance > ASTRAY;
        barred += amble_agent_pose(crowd, member->agent)->state == AMBLE_BLOCKED;
    }
    if (stalled > root->def.options.patience && stragglers < journey->ranks.count) {
        for (int i = 0; i < journey->ranks.count; i++) {
            journey->ranks.items[i]->excused = journey->ranks.items[i]->distance > ASTRAY;
        }
    }
    return amble_is_blocked(journey, stalled, barred) ? AMBLE_BLOCKED : AMBLE_WAITING;
}

static bool is_time_to_trade(const AmbleGroup *root) {
    const Journey *journey = &root->journey;
    unsigned period = 2 + journey->ranks.count / AGENTS_PER_TRADE_REVIEW;
    period = period < MOST_REVIEWS_PER_TRADE ? period : MOST_REVIEWS_PER_TRADE;
    return journey->lag > TRADE_AT && (!root->stiff || journey->packed) && journey->reviews % period == 0;
}

void amble_review_followers(AmbleGroup *root, const AmbleCrowd *crowd) {
    Journey *journey = &root->journey;
    if (is_time_to_trade(root) && amble_group_trade(root, journey, crowd)) {
        amble_follow_slots(root, crowd, 0);
    }
    for (int i = 0; i < journey->ranks.count; i++) {
        review_follower(journey, journey->ranks.items[i], crowd);
    }
    if (journey->speed > STANDSTILL * journey->pace || journey->lag < ASTRAY) {
        journey->stalled = 0;
        journey->state = AMBLE_MOVING;
    } else {
        journey->state = review_standstill(root, crowd);
    }
}
