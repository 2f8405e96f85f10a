/* Right of way: asking for room, and making it.
 *
 * Avoidance alone cannot part two who meet where only one fits. So everyone has a rank. One who is held up
 * presses, and those it outranks step out of its lane, or back along it if there is no room beside. They act
 * with its rank as they do so, which clears a whole file. Ranks never tie, so someone always gets through. */
#include "crowd/steer/mind.h"

/* It asks for this much of the way ahead. */
static const float LANE_SECONDS = 1.0f;

static const float LEAST_LANE = 0.3f;
/* Those who merge at a door are not opposed: they sort themselves out sooner without backing off. */
static const float OPPOSED = -0.25f;
static const float PRESSING_AFTER_SECONDS = 1.4f;

/* Air that it leaves beside the other's lane. */
static const float ELBOW_ROOM = 0.08f;
static const float DRIVEN_ELBOW_ROOM = 0.25f;
/* Once aside it holds its place until it is this much clear, so that it does not dither on the line. */
static const float HOLD_ASIDE = 0.12f;
static const float STEP_ASIDE_SECONDS = 0.3f;
static const float STEP_ASIDE_SHARE = 0.6f; /* of its own speed */
/* Below about this speed, in m/s, a lane follows where the asker wants to go and not where it goes. */
static const float RESOLVE = 0.3f;

static const float GATHERING_DISTANCE = 3.0f;

typedef enum Standing {
    STANDING_BY,
    STANDING_RETURNS,
    STANDING_WAITS,
    STANDING_WALKS,
    STANDING_HAS_TURN,
} Standing;

uint64_t amble_own_rank(const Mind *mind) {
    const Walker *walker = mind->walker;
    const uint64_t chain_room = (1u << RANK_TIE_SHIFT) - 1;
    uint64_t tie = (uint64_t)(AMBLE_MAX_AGENTS - mind->slot) << RANK_TIE_SHIFT | chain_room;
    uint64_t priority = (uint64_t)((int64_t)walker->priority + AMBLE_MAX_PRIORITY + 1);
    Standing standing = walker->holds_turn ? STANDING_HAS_TURN : STANDING_WALKS;
    if (mind->body->flags & BODY_DRIVEN) {
        priority = 2 * AMBLE_MAX_PRIORITY + 2;
    } else if ((mind->body->flags & BODY_STANDING) || walker->waits_turn) {
        /* Priority decides whose turn it is, and must not then keep the other from using its own. */
        priority = 0;
        standing = walker->trip.returning ? STANDING_RETURNS : STANDING_BY;
        standing = walker->waits_turn ? STANDING_WAITS : standing;
    }
    return priority << RANK_PRIORITY_SHIFT | (uint64_t)standing << RANK_STANDING_SHIFT | tie;
}

/* Nobody knows where a player will stop. One who strolls asks for little, so that it can walk up to someone.
 */
static float driven_lane_seconds(const Body *body, float speed) {
    return amble_min(1.3f * body->radius + 0.12f * speed, body_warning_seconds(body));
}

/* Those who only make way, or go back to their place, ask once they are stuck. Were they to ask at once, each
 * would stir two more and a standing crowd would never come to rest. */
static bool may_ask(const Mind *mind) {
    const Walker *walker = mind->walker;
    if (mind->pace == 0) {
        return false;
    }
    if (mind->gives_way) {
        return mind->backs_off || walker->progress.frustration > PRESSING_AFTER_SECONDS / 2;
    }
    if (walker->trip.returning) {
        return walker->progress.frustration > PRESSING_AFTER_SECONDS;
    }
    return !walker->waits_turn;
}

void amble_ask_for_room(Mind *mind, AmbleVec2 velocity) {
    const Walker *walker = mind->walker;
    Body *shown = mind->shown;
    bool driven = mind->body->flags & BODY_DRIVEN;
    float speed = amble_length2(velocity);
    shown->rank = mind->rank;
    shown->heading = mind->heading;
    shown->flags = walker->waits_turn ? BODY_WAITING : 0;
    if (walker->has_narrows && !walker->waits_turn && !mind->gives_way &&
        mind->crowd->narrows[mind->slot].single_file) {
        shown->flags = BODY_ENTERING;
    }
    shown->lane = 0;
    if (driven ? speed == 0 : !may_ask(mind)) {
        return;
    }
    if (driven) {
        shown->heading = amble_scale2(velocity, 1 / speed);
    }
    float lane =
        amble_max(speed * (driven ? driven_lane_seconds(mind->body, speed) : LANE_SECONDS), LEAST_LANE);
    shown->lane = amble_max(amble_min(lane, mind->free_run), 1e-3f);
    if (driven || mind->gives_way || walker->holds_turn ||
        walker->progress.frustration > PRESSING_AFTER_SECONDS) {
        shown->flags |= BODY_PRESSING;
    }
}

/* Where an agent is in another's lane. */
typedef struct Request {
    const Neighbor *asker;
    AmbleVec2 way; /* the lane's direction */
    float ahead;   /* of the asker */
    float beside;  /* to the asker's right */
    float width;   /* how far beside it must be */
} Request;

static bool must_heed(const Mind *mind, const Neighbor *neighbor) {
    const Body *other = neighbor->body;
    if (other->lane == 0 || other->rank <= mind->rank) {
        return false;
    }
    if ((mind->body->flags & BODY_STANDING) || mind->walker->waits_turn) {
        return true;
    }
    if (!(other->flags & BODY_PRESSING)) {
        return false;
    }
    /* What counts is where it wants to go itself, not where it is being driven. */
    float alignment = amble_dot2(mind->heading, other->heading);
    if (other->flags & BODY_DRIVEN) {
        return alignment < 0.2f || other->pace > mind->walker->max_speed;
    }
    return alignment < OPPOSED && neighbor->distance - neighbor->reach < LEAST_LANE;
}

/* Those who share a goal gather round it, and do not drive each other from it. */
static bool shares_goal(const Mind *mind, const Body *other) {
    if (other->flags & BODY_DRIVEN) {
        return false;
    }
    bool gathers = (mind->body->flags & BODY_STANDING) ||
                   (mind->walker->left < GATHERING_DISTANCE && !mind->walker->has_narrows);
    return gathers && amble_contests_goal(mind->crowd, mind->body, other);
}

static Request strongest_request(const Mind *mind) {
    Request strongest = {0};
    float hold = mind->walker->dodge_side ? HOLD_ASIDE : 0;
    float most_urgent = -INFINITY;
    for (int i = 0; i < mind->neighbor_count; i++) {
        const Neighbor *neighbor = &mind->neighbors[i];
        const Body *other = neighbor->body;
        if (!must_heed(mind, neighbor)) {
            continue;
        }
        /* One who is getting round by itself needs only the way that it is really taking. */
        AmbleVec2 way = other->flags & BODY_PRESSING
                            ? other->heading
                            : amble_unit2(amble_along2(other->velocity, other->heading, RESOLVE));
        Request request = {
            .asker = neighbor,
            .way = way,
            .ahead = -amble_dot2(way, neighbor->offset),
            .beside = -amble_cross2(way, neighbor->offset),
            .width = neighbor->reach + (other->flags & BODY_DRIVEN ? DRIVEN_ELBOW_ROOM : ELBOW_ROOM),
        };
        float past_end = amble_max(request.ahead - other->lane, 0);
        float width = hold > 0 ? request.width + hold : neighbor->reach;
        bool in_lane = request.ahead > -hold &&
                       amble_square(past_end) + amble_square(request.beside) < amble_square(width);
        float urgency = (request.width - fabsf(request.beside)) / (1 + neighbor->distance);
        if (in_lane && urgency > most_urgent && !shares_goal(mind, other)) {
            most_urgent = urgency;
            strongest = request;
        }
    }
    return strongest;
}

/* How far short of clearing the lane it would stay on that side. */
static float shortfall_on(const Mind *mind, const Request *request, int side) {
    const Walker *walker = mind->walker;
    float needed = request->asker->reach - (float)side * request->beside;
    if (needed <= 0 || walker->wall_count == 0) {
        return 0;
    }
    AmbleVec2 here = amble_ground(walker->foot.position);
    AmbleVec2 aside = amble_scale2(amble_right2(request->way), (float)side);
    AmbleWalkEnd end;
    amble_surface_walk(mind->crowd->def.world, walker->foot,
                       amble_along2(here, aside, needed + walker->wall_gap), &end);
    return amble_max(needed + walker->wall_gap - amble_distance2(here, amble_ground(end.spot.position)), 0);
}

static AmbleVec2 step_aside(Mind *mind, const Request *request) {
    const float TOLERABLE_SHORTFALL = 0.1f;
    Walker *walker = mind->walker;
    const Body *asker = request->asker->body;
    bool undecided = walker->dodge_side == 0 || fabsf(request->beside) > request->width / 2;
    int side = undecided ? (request->beside > 0.02f ? 1 : -1) : walker->dodge_side;
    float shortfall = shortfall_on(mind, request, side);
    if (shortfall > TOLERABLE_SHORTFALL && shortfall_on(mind, request, -side) == 0) {
        side = -side;
        shortfall = 0;
    }
    walker->dodge_side = (int8_t)side;
    float needed = amble_max(request->width - (float)side * request->beside, 0);
    bool is_urgent = asker->flags & BODY_DRIVEN;
    float top = is_urgent ? walker->max_speed : amble_min(walker->speed, walker->max_speed);
    float pace = amble_min(needed / STEP_ASIDE_SECONDS, is_urgent ? top : STEP_ASIDE_SHARE * top);
    AmbleVec2 velocity = amble_scale2(amble_right2(request->way), (float)side * pace);
    mind->free_run = needed;
    bool is_stuck = walker->progress.frustration > 2 * PRESSING_AFTER_SECONDS;
    mind->backs_off = (shortfall > TOLERABLE_SHORTFALL || is_stuck) && needed > ELBOW_ROOM;
    if (mind->backs_off) {
        velocity = amble_along2(amble_scale2(velocity, 0.5f), request->way, top);
        mind->free_run = LEAST_LANE;
    }
    return amble_limit2(velocity, top);
}

void amble_give_way(Mind *mind) {
    bool is_modest = (mind->body->flags & BODY_STANDING) || mind->walker->waits_turn;
    bool may_be_asked =
        !(mind->body->flags & BODY_FIRM) && (is_modest || (mind->neighbor_flags & BODY_PRESSING));
    Request request = may_be_asked ? strongest_request(mind) : (Request){0};
    if (!request.asker) {
        mind->walker->dodge_side = 0;
        return;
    }
    mind->gives_way = true;
    if (request.asker->body->rank >> RANK_PRIORITY_SHIFT) {
        mind->walker->post.returns = 0;
    }
    mind->rank = request.asker->body->rank - 1;
    mind_intend(mind, step_aside(mind, &request));
}
