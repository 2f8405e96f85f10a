/* One agent's pipeline: from what it wants to the velocity that it will try. */
#include "crowd/motion/motion.h"
#include "crowd/route/route.h"

/* Avoidance may change its mind from step to step. The body follows over this time, which hides that. */
static const float REACTION_SECONDS = 0.15f;
/* Contacts may change a velocity at this rate, in m/s^2, even for an agent that would not by itself. */
static const float SHOVE = 5.3f;
static const float SHUFFLE_DISTANCE = 0.6f;
static const float HOST_WALKS_ABOVE = 0.3f;

enum {
    DECIDE_GRAIN = 128,
    PREFETCH_AHEAD = 4,
};

static void ask_director(Mind *mind) {
    if (mind->walker->has_handed_intent) {
        mind->intent = mind->walker->intent;
        return;
    }
    const Director *director = mind->crowd->records[mind->slot].director;
    if (director && director->type->steer) {
        AmbleAgentId agent = agent_in_slot(mind->crowd, mind->slot);
        director->type->steer(director->self, mind->crowd, agent, &mind->intent, mind->dt);
    }
}

static void run_behaviors(Mind *mind) {
    const AmbleCrowd *crowd = mind->crowd;
    const Walker *walker = mind->walker;
    const AgentRecord *record = &crowd->records[mind->slot];
    AmbleEntity entity = {
        .world = crowd->def.world,
        .position = walker->foot.position,
        .velocity = walker->velocity,
        .yaw = crowd->poses[mind->slot].yaw,
        .speed = walker_pace(walker),
        .distance_left = walker->mode == MODE_TRAVEL ? walker->left : INFINITY,
        .seed = record->seed,
        .time = crowd->clock,
        .dt = mind->dt,
    };
    amble_run_behaviors(record->behaviors, record->def.behavior_count, &entity, &mind->intent);
}

static void form_intent(Mind *mind) {
    Walker *walker = mind->walker;
    if (walker->mode == MODE_TRAVEL) {
        amble_follow_route(mind);
    } else if (walker->mode == MODE_STEER) {
        ask_director(mind);
        mind->free_run = INFINITY;
    }
    bool has_own_way = walker->mode != MODE_STAND && !walker->trip.returning && !walker->waits_turn;
    bool corrected = walker->has_behaviors && has_own_way;
    if (corrected) {
        run_behaviors(mind);
    }
    if (corrected || walker->mode == MODE_STEER) {
        AmbleVec2 velocity = mind->intent.velocity;
        bool finite = isfinite(velocity.x) && isfinite(velocity.z);
        mind_intend(mind, finite ? amble_limit2(velocity, walker->max_speed) : (AmbleVec2){0, 0});
    }
    if (walker->mode == MODE_STEER) {
        /* A slow adjustment is a short one, and should not clear a lane. */
        mind->free_run = mind->pace < 0.5f ? mind->pace : INFINITY;
    }
    if (mind->advised && mind->pace > 0) {
        float host_speed = amble_length2(walker->velocity);
        mind_intend(mind, amble_scale2(mind->heading,
                                       host_speed > HOST_WALKS_ABOVE ? host_speed : walker_pace(walker)));
    }
}

static void accelerate(Mind *mind, AmbleVec2 chosen) {
    const Walker *walker = mind->walker;
    Motion *motion = mind->motion;
    AmbleVec2 change = amble_sub2(chosen, walker->velocity);
    /* Braking for the goal is planned, and a lag would overshoot. */
    bool avoids = chosen.x != mind->intent.velocity.x || chosen.z != mind->intent.velocity.z;
    if (avoids || mind->free_run > mind->pace) {
        change = amble_scale2(change, amble_min(mind->dt / REACTION_SECONDS, 1));
    }
    motion->velocity =
        amble_add2(walker->velocity, amble_limit2(change, walker->max_acceleration * mind->dt));
    motion->max_speed = walker->max_speed;
    motion->max_change = amble_max(walker->max_acceleration, SHOVE) * mind->dt;
    if (walker->wall_count > 0) {
        amble_limit_by_walls(mind);
    }
    amble_keep_within_limits(motion);
}

/* A step aside or back into place is too short to plan round others: contacts see to those. Nor does one who
 * waits its turn look for a way round the rest of the queue. */
static bool looks_ahead(const Mind *mind) {
    if (mind->body->flags & BODY_STANDING) {
        return mind->pace > 0 && mind->free_run > SHUFFLE_DISTANCE;
    }
    if (mind->walker->waits_turn) {
        return !(mind->neighbor_flags & BODY_WAITING) && mind->free_run > SHUFFLE_DISTANCE;
    }
    return mind->pace > 0 || mind->walker->mode == MODE_TRAVEL;
}

static void decide_for_walker(Mind *mind) {
    Walker *walker = mind->walker;
    amble_refresh_walls(mind);
    form_intent(mind);
    mind->rank = amble_own_rank(mind);
    amble_find_neighbors(mind);
    amble_share_contacts(mind);
    if (walker->mode == MODE_TRAVEL) {
        amble_keep_lane(mind);
        amble_watch_progress(mind);
        amble_consider_arrival(mind);
    }
    amble_give_way(mind);
    if (!mind->advised) {
        amble_keep_right(mind);
        amble_keep_headway(mind);
    }
    amble_track_frustration(mind);
    AmbleVec2 chosen = looks_ahead(mind) ? amble_avoid(mind) : mind->intent.velocity;
    if (mind->advised) {
        mind->motion->velocity = mind->pace > 0 ? chosen : (AmbleVec2){0, 0};
        amble_ask_for_room(mind, walker->velocity);
    } else {
        accelerate(mind, chosen);
        amble_ask_for_room(mind, chosen);
    }
    if (walker->mode == MODE_STAND) {
        amble_consider_rest(mind);
    }
}

/* Nothing steers it, but it still tells others what room it needs. */
static void decide_for_driven(Mind *mind) {
    Walker *walker = mind->walker;
    mind_intend(mind, walker->velocity);
    mind->free_run = INFINITY;
    mind->rank = amble_own_rank(mind);
    walker->wall_count = 0;
    walker->wall_slack = 0;
    walker->calm += mind->dt;
    amble_find_neighbors(mind);
    if (walker->mode == MODE_CROSS) {
        amble_pace_crossing(mind);
    }
    amble_ask_for_room(mind, walker->velocity);
}

static void decide(AmbleCrowd *crowd, int index) {
    int slot = crowd->bodies[index].slot;
    /* Filled field by field, to spare zeroing the neighbours. */
    Mind mind;
    mind.crowd = crowd;
    mind.walker = &crowd->walkers[slot];
    mind.body = &crowd->bodies[index];
    mind.shown = &crowd->shown[slot];
    mind.motion = &crowd->motions[index];
    mind.slot = slot;
    mind.index = index;
    mind.dt = crowd->dt;
    mind.intent = (AmbleIntent){0};
    mind.heading = (AmbleVec2){0, 0};
    mind.pace = mind.free_run = 0;
    mind.gives_way = mind.backs_off = false;
    mind.neighbor_count = 0;
    mind.neighbor_flags = 0;
    mind.motion->limit_count = 0;
    mind.motion->jostled = false;
    mind.walker->body = index;

    bool driven = mind.body->flags & BODY_DRIVEN;
    mind.advised = driven && crowd->poses[slot].control == AMBLE_ADVISED;
    if (driven && !mind.advised) {
        decide_for_driven(&mind);
    } else {
        decide_for_walker(&mind);
    }
    mind.walker->intent = mind.intent;
    mind.walker->has_handed_intent = false;
}

static void decide_range(void *context, int begin, int end, int worker) {
    (void)worker;
    AmbleCrowd *crowd = context;
    for (int index = begin; index < end; index++) {
        crowd->contact_counts[index] = 0;
        if (crowd->bodies[index].flags & BODY_ASLEEP) {
            continue;
        }
        /* Bodies are in the grid's order, so the agents' own state is scattered. */
        if (index + PREFETCH_AHEAD < end) {
            prefetch_agent(crowd, crowd->sources[index + PREFETCH_AHEAD]);
        }
        decide(crowd, index);
    }
}

void amble_decide_all(AmbleCrowd *crowd) {
    amble_pool_run(crowd->def.pool, crowd->order.count, DECIDE_GRAIN, decide_range, crowd);
}
