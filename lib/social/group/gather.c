/* A group at a halt: its agents walk to slots that stand still, and then rest there. */
#include "social/group/state.h"

#define LEAST_HASTE                                                                                          \
    0.5f /* shares of the pace; those with less far to go walk slower, and all arrive together */
#define MOST_HASTE 1.25f
#define RALLIED 1.5f  /* metres from its slot at which an agent has come through */
#define ON_SLOT 0.25f /* one that has stopped farther off is sent again, */
#define MOST_RETRIES 3
#define FACING 0.1f /* radians */
#define TURNING_TIME 3.0f
#define DISPLACED 2.0f /* metres that a resting agent must be moved for the group to fetch it back */
#define COMPANY_RANGE 5.0f

enum {
    MOST_SEEN = 32
};

static float distance_to_slot(const AmbleCrowd *crowd, const Member *member) {
    return amble_distance3(amble_agent_pose(crowd, member->agent)->spot.position, member->slot.position);
}

static void send_all(Journey *journey, const AmbleCrowd *crowd) {
    float mean = 0;
    for (int i = 0; i < journey->ranks.count; i++) {
        Member *member = journey->ranks.items[i];
        member->distance = distance_to_slot(crowd, member);
        mean += member->distance / journey->ranks.count;
    }
    for (int i = 0; i < journey->ranks.count; i++) {
        Member *member = journey->ranks.items[i];
        /* One far behind must not make the rest crawl. */
        float share = member->distance / amble_clamp(mean, ON_SLOT, 2 * member->distance + ON_SLOT);
        member->haste =
            journey->pace * (journey->halt.final ? amble_clamp(share, LEAST_HASTE, MOST_HASTE) : 1);
        member->target = member->slot.position;
        give_order(journey, member, ORDER_GO);
    }
    journey->phase = PHASE_GATHERING;
    journey->state = AMBLE_MOVING;
    journey->stalled = 0;
}

void amble_gather_begin(AmbleGroup *root, const AmbleCrowd *crowd, Halt halt) {
    Journey *journey = &root->journey;
    const AmbleWorld *world = world_of(crowd);
    AmbleVec2 forward = amble_heading(halt.yaw);
    AmbleSpot center;
    if (!amble_surface_nearest(world, halt.position, INFINITY, &center) ||
        !amble_group_arrange(root, crowd, forward) || !amble_place_slots(journey, world, center, forward)) {
        amble_group_unsettle(root);
        return;
    }
    amble_group_trade(root, journey, crowd);
    journey->halt = halt;
    journey->yaw = halt.yaw;
    journey->retries = 0;
    send_all(journey, crowd);
}

static void rest(Journey *journey, const AmbleCrowd *crowd, AmbleAgentState state) {
    journey->phase = PHASE_RESTING;
    journey->state = state;
    journey->speed = 0;
    for (int i = 0; i < journey->ranks.count; i++) {
        Member *member = journey->ranks.items[i];
        member->distance = distance_to_slot(crowd, member);
        if (state != AMBLE_ARRIVED && !member->excused) {
            give_order(journey, member, ORDER_STAND);
        }
    }
}

void amble_rest_in_place(AmbleGroup *root, const AmbleCrowd *crowd) {
    Journey *journey = &root->journey;
    for (int i = 0; i < journey->ranks.count; i++) {
        Member *member = journey->ranks.items[i];
        member->slot.position = amble_agent_pose(crowd, member->agent)->spot.position;
        member->slot.forward = amble_heading(journey->yaw);
        member->excused = false;
    }
    journey->halt = (Halt){.position = amble_group_census(crowd, root).position, .final = true};
    rest(journey, crowd, AMBLE_IDLE);
}

typedef struct Tally {
    int walking, barred, off_slot, turning;
    float distance; /* the sum, of those who are walking */
} Tally;

static void count_member(const Journey *journey, const AmbleCrowd *crowd, Member *member, Tally *tally) {
    const AmblePose *pose = amble_agent_pose(crowd, member->agent);
    member->distance = distance_to_slot(crowd, member);
    member->excused = pose->state == AMBLE_UNREACHABLE || (member->excused && member->distance > RALLIED);
    if (member->excused || pose->control == AMBLE_EXTERNAL) {
        return;
    }
    bool through = !journey->halt.final && member->distance < RALLIED;
    if (pose->state != AMBLE_ARRIVED && !through) {
        tally->walking++;
        tally->barred += pose->state == AMBLE_BLOCKED;
        tally->distance += member->distance;
        return;
    }
    tally->off_slot += member->distance > ON_SLOT;
    tally->turning += fabsf(amble_wrap_angle(pose->yaw - journey->yaw - member->slot.yaw)) > FACING;
}

static void wait_for_the_rest(AmbleGroup *root, const AmbleCrowd *crowd, const Tally *tally, float stalled) {
    Journey *journey = &root->journey;
    bool blocked = amble_is_blocked(journey, stalled, tally->barred);
    journey->state =
        blocked ? AMBLE_BLOCKED : (stalled > 2 * REVIEW_INTERVAL + 1 ? AMBLE_WAITING : AMBLE_MOVING);
    if (stalled > root->def.options.patience && 2 * tally->walking <= journey->ranks.count) {
        for (int i = 0; i < journey->ranks.count; i++) {
            Member *member = journey->ranks.items[i];
            member->excused = amble_agent_pose(crowd, member->agent)->state != AMBLE_ARRIVED;
        }
    }
}

static AmbleAgentState final_state(const AmbleGroup *root) {
    if (root->def.goal.kind == AMBLE_GOAL_NONE) {
        return AMBLE_IDLE;
    }
    return root->journey.reaches_goal ? AMBLE_ARRIVED : AMBLE_UNREACHABLE;
}

void amble_gather_review(AmbleGroup *root, const AmbleCrowd *crowd) {
    Journey *journey = &root->journey;
    if (journey->orders_due) {
        return;
    }
    Tally tally = {0};
    for (int i = 0; i < journey->ranks.count; i++) {
        count_member(journey, crowd, journey->ranks.items[i], &tally);
    }
    float stalled = amble_note_headway(journey, tally.distance);
    if (tally.walking > 0) {
        wait_for_the_rest(root, crowd, &tally, stalled);
    } else if (!journey->halt.final) {
        amble_group_unsettle(root);
    } else if (tally.off_slot > 0 && journey->retries < MOST_RETRIES) {
        journey->retries++;
        amble_group_trade(root, journey, crowd);
        send_all(journey, crowd);
    } else if (tally.turning == 0 || stalled > TURNING_TIME) {
        rest(journey, crowd, final_state(root));
    }
}

static bool has_company(const Journey *journey, const AmbleCrowd *crowd) {
    AmbleAgentId seen[MOST_SEEN];
    int count = amble_crowd_agents_near(crowd, journey->halt.position, COMPANY_RANGE, seen, MOST_SEEN);
    for (int i = 0; i < count && i < MOST_SEEN; i++) {
        if (amble_agent_pose(crowd, seen[i])->state == AMBLE_MOVING &&
            amble_is_stranger(journey, crowd, seen[i])) {
            return true;
        }
    }
    return false;
}

void amble_rest_review(AmbleGroup *root, const AmbleCrowd *crowd) {
    Journey *journey = &root->journey;
    journey->has_company = has_company(journey, crowd);
    for (int i = 0; i < journey->ranks.count; i++) {
        const Member *member = journey->ranks.items[i];
        if (amble_agent_pose(crowd, member->agent)->control != AMBLE_EXTERNAL &&
            distance_to_slot(crowd, member) > member->distance + DISPLACED) {
            if (journey->state == AMBLE_IDLE && !journey->halt.has_yaw) {
                amble_rest_in_place(root, crowd);
            } else {
                amble_gather_begin(root, crowd, journey->halt);
            }
            return;
        }
    }
}
