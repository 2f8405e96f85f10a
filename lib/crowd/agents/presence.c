/* Keeps an agent's pose, its body and its place among the awake in step with changes from outside. */
#include "crowd/agents/agents.h"
#include "crowd/route/route.h"

uint32_t amble_body_flags(const Walker *walker, const AmblePose *pose) {
    bool driven = pose->control != AMBLE_SIMULATED || walker->mode == MODE_CROSS;
    bool standing = walker->mode == MODE_STAND || walker->trip.returning;
    bool firm = driven || (standing && !walker->yields) || walker->max_speed == 0;
    return (walker->asleep ? BODY_ASLEEP : 0) | (standing ? BODY_STANDING : 0) | (firm ? BODY_FIRM : 0) |
           (driven ? BODY_DRIVEN : 0);
}

void amble_wake(AmbleCrowd *crowd, int slot) {
    Walker *walker = &crowd->walkers[slot];
    if (walker->asleep) {
        walker->asleep = false;
        walker->calm = 0;
        crowd->shown[slot].flags &= ~BODY_ASLEEP;
        crowd->awake_count++;
    }
}

void amble_show_state(AmbleCrowd *crowd, int slot, AmbleAgentState state) {
    crowd->walkers[slot].state = crowd->poses[slot].state = (uint8_t)state;
}

void amble_show_body(AmbleCrowd *crowd, int slot) {
    const Walker *walker = &crowd->walkers[slot];
    const AmblePose *pose = &crowd->poses[slot];
    Body *body = &crowd->shown[slot];
    body->position = amble_ground(pose->spot.position);
    body->y = pose->spot.position.y;
    body->velocity = walker_shown_velocity(walker);
    body->radius = pose->radius;
    body->height = pose->height;
    body->pace = amble_max(walker_pace(walker), amble_length2(walker->velocity));
    body->flags = amble_body_flags(walker, pose);
    crowd->grids_stale = true;
    amble_update_tending(crowd, slot);
}

void amble_place(AmbleCrowd *crowd, int slot, AmbleVec3 position, AmbleSpot foot) {
    Walker *walker = &crowd->walkers[slot];
    AmblePose *pose = &crowd->poses[slot];
    walker->foot = pose->spot = foot;
    walker->post.spot.polygon = 0;
    if (pose->control == AMBLE_SIMULATED) {
        amble_leave_link(crowd, slot);
    } else {
        bool beside = amble_ground_distance(position, foot.position) > 0.001f;
        pose->spot = (AmbleSpot){position, beside ? 0 : foot.polygon};
    }
    walker->wall_slack = walker->open_range = 0;
    amble_wake(crowd, slot);
    amble_show_body(crowd, slot);
}

void amble_update_tending(AmbleCrowd *crowd, int slot) {
    const Walker *walker = &crowd->walkers[slot];
    bool tended =
        walker->trip.follows || walker->mode == MODE_CROSS || crowd->poses[slot].control != AMBLE_SIMULATED;
    crowd->tended_count += tended - crowd->tended[slot];
    crowd->tended[slot] = tended;
}

void amble_tend_agents(AmbleCrowd *crowd) {
    for (int slot = 0; crowd->tended_count > 0 && slot < crowd->slot_count; slot++) {
        if (!crowd->tended[slot]) {
            continue;
        }
        if (crowd->poses[slot].control != AMBLE_SIMULATED) {
            amble_reckon_position(crowd, slot);
        }
        if (crowd->walkers[slot].mode == MODE_CROSS) {
            amble_keep_landing_free(crowd, slot);
        } else if (crowd->walkers[slot].trip.follows) {
            amble_keep_up_with_leader(crowd, slot);
        }
    }
}
