/* What one agent knows while it runs its pipeline. */
#ifndef AMBLE_CROWD_MIND_H
#define AMBLE_CROWD_MIND_H

#include "crowd/state.h"

enum {
    MAX_NEIGHBORS = 12
};

typedef struct Neighbor {
    const Body *body;
    AmbleVec2 offset; /* from the agent to it */
    float distance;
    float reach;     /* the two radii */
    float alignment; /* of the two headings: 1 for the same way, -1 for opposite ways */
    bool merges;     /* both are about to go in single file */
    bool leads;      /* it goes the agent's way, ahead of it */
    bool trails;     /* it goes the agent's way, behind it */
} Neighbor;

typedef struct Mind {
    AmbleCrowd *crowd; /* to be written only at the agent's own slot and body */
    Walker *walker;
    const Body *body;
    Body *shown;
    Motion *motion;
    int slot, index;
    float dt;

    AmbleIntent intent;
    AmbleVec2 heading; /* the intent's direction */
    float pace;        /* and its speed */
    float free_run;    /* metres that it means to go before it stops */
    uint64_t rank;
    bool gives_way;
    bool backs_off; /* it gives way along the other's lane, for want of room beside it */
    bool advised;

    int neighbor_count;
    unsigned neighbor_flags; /* of all of them together, which lets most searches among them be skipped */
    Neighbor neighbors[MAX_NEIGHBORS];
} Mind;

static inline void mind_intend(Mind *mind, AmbleVec2 velocity) {
    mind->intent.velocity = velocity;
    mind->pace = amble_length2(velocity);
    mind->heading = mind->pace > 1e-4f ? amble_scale2(velocity, 1 / mind->pace) : (AmbleVec2){0, 0};
}

static inline void mind_slow_to(Mind *mind, float pace) {
    mind->pace = amble_min(mind->pace, pace);
    mind->intent.velocity = amble_scale2(mind->heading, mind->pace);
}

static inline void mind_notice(Mind *mind, enum Notices notice) {
    mind->crowd->notices[mind->slot] |= notice;
}

/* The speed from which it can still come down to `final` within `distance`, in comfort. The lag makes the
 * last centimetres an even approach and not a lurch. */
static inline float mind_braking_speed(const Mind *mind, float distance, float final) {
    const float comfort = 0.55f;
    const float lag = 0.1f;
    float braking = comfort * mind->walker->max_acceleration;
    float ease = braking * lag;
    return sqrtf(ease * ease + final * final + 2 * braking * amble_max(distance, 0)) - ease;
}

/* decide.c: runs the pipeline of every agent that is awake. */
void amble_decide_all(AmbleCrowd *crowd);

/* walls.c */
void amble_refresh_walls(Mind *mind);
void amble_limit_by_walls(Mind *mind);
bool amble_behind_wall(const Mind *mind, AmbleVec2 point);

/* neighbors.c: also lists its contacts and rouses sleepers in its way. */
void amble_find_neighbors(Mind *mind);
/* Says how each of its contacts is to share a correction. */
void amble_share_contacts(Mind *mind);

/* courtesy.c */
uint64_t amble_own_rank(const Mind *mind);
void amble_give_way(Mind *mind);

/* Tells its neighbours how much room it asks for, on its way along `velocity`. */
void amble_ask_for_room(Mind *mind, AmbleVec2 velocity);

/* traffic.c */
void amble_keep_lane(Mind *mind);
void amble_keep_right(Mind *mind);
void amble_keep_headway(Mind *mind);

/* arrival.c */
/* Whether the holder has settled on the comer's goal, or has the same one. */
bool amble_contests_goal(const AmbleCrowd *crowd, const Body *holder, const Body *comer);
/* Ends the trip if it is there, or as near as those already there allow. */
void amble_consider_arrival(Mind *mind);
/* Rests, or asks to go back to its post. */
void amble_consider_rest(Mind *mind);
bool amble_is_away_from_post(const Walker *walker);
bool amble_wants_post(const Walker *walker);

/* progress.c */
void amble_track_frustration(Mind *mind);
void amble_watch_progress(Mind *mind);

/* avoid.c */
AmbleVec2 amble_avoid(const Mind *mind);

#endif
