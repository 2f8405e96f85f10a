/* What directors may tell their agents. */
#include "crowd/agents/agents.h"

static bool takes_orders(const AmbleCrowd *crowd, AmbleAgentId agent) {
    return crowd->poses[agent.index].control != AMBLE_EXTERNAL;
}

void amble_order_stand(AmbleCrowd *crowd, AmbleAgentId agent, AmbleAgentState state, const float *yaw) {
    if (!takes_orders(crowd, agent)) {
        return;
    }
    int slot = (int)agent.index;
    Walker *walker = &crowd->walkers[slot];
    bool stands = walker->mode == MODE_STAND || walker->trip.returning;
    if (!stands || crowd->records[slot].goal.kind != AMBLE_GOAL_NONE) {
        amble_halt(crowd, slot, state);
    }
    amble_show_state(crowd, slot, state);
    if (yaw && (!walker->post.has_yaw || walker->post.yaw != *yaw)) {
        amble_wake(crowd, slot);
        walker->post.yaw = *yaw;
    }
    walker->post.has_yaw = yaw != NULL;
}

void amble_order_go(AmbleCrowd *crowd, AmbleAgentId agent, const AmbleGoal *goal, float speed) {
    if (takes_orders(crowd, agent)) {
        amble_pursue(crowd, (int)agent.index, goal, speed, false);
    }
}

void amble_order_steer(AmbleCrowd *crowd, AmbleAgentId agent, AmbleAgentState state) {
    if (!takes_orders(crowd, agent)) {
        return;
    }
    int slot = (int)agent.index;
    Walker *walker = &crowd->walkers[slot];
    if (walker->mode != MODE_STEER) {
        amble_halt(crowd, slot, state);
        walker->post.spot.polygon = 0;
        walker->trip.steered = true;
        walker->mode = walker->mode == MODE_CROSS ? MODE_CROSS : MODE_STEER;
        crowd->shown[slot].flags = amble_body_flags(walker, &crowd->poses[slot]);
    }
    amble_show_state(crowd, slot, state);
}

void amble_hand_intent(const AmbleCrowd *crowd, AmbleAgentId agent, const AmbleIntent *intent) {
    crowd->walkers[agent.index].intent = *intent;
    crowd->walkers[agent.index].has_handed_intent = true;
}

void amble_order_gaze(AmbleCrowd *crowd, AmbleAgentId agent, const float *yaw) {
    Walker *walker = &crowd->walkers[agent.index];
    bool unchanged =
        yaw ? walker->has_ordered_gaze && walker->ordered_gaze == *yaw : !walker->has_ordered_gaze;
    if (unchanged || (yaw && !takes_orders(crowd, agent))) {
        return;
    }
    AmblePose *pose = &crowd->poses[agent.index];
    if (!pose->has_gaze) {
        pose->gaze = pose->yaw;
    }
    pose->has_gaze = walker->has_ordered_gaze = yaw != NULL;
    walker->ordered_gaze = yaw ? *yaw : 0;
    amble_wake(crowd, (int)agent.index);
}

uint32_t amble_crowd_new_party(AmbleCrowd *crowd) {
    crowd->last_party += crowd->last_party == UINT32_MAX ? 2 : 1;
    return crowd->last_party;
}

void amble_agent_set_party(AmbleCrowd *crowd, AmbleAgentId agent, uint32_t party) {
    crowd->walkers[agent.index].party = crowd->shown[agent.index].party = party;
}

void amble_crowd_post_zone(AmbleCrowd *crowd, const AmbleZone *zone) {
    static const float ZONE_HEIGHT = 1.5f;
    Body body = {
        .position = amble_ground(zone->center),
        .velocity = zone->velocity,
        .y = zone->center.y,
        .radius = zone->radius,
        .height = ZONE_HEIGHT,
        .pace = amble_length2(zone->velocity),
        .party = zone->party,
        .slot = -1,
        .flags = BODY_ZONE,
    };
    /* With no memory for it, walkers do without the zone for a step. */
    if (amble_is_finite3(zone->center) && isfinite(body.pace) && isfinite(body.radius)) {
        (void)ARRAY_PUSH(&crowd->extras, body);
    }
}
