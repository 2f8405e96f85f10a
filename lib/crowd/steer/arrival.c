/* Endings: arriving, settling beside a goal that is taken, and coming to rest. */
#include "crowd/route/route.h"

static const float ON_THE_SPOT = 0.02f;
/* A host that can only turn and walk cannot hit a point. */
static const float ADVISED_ON_THE_SPOT = 0.35f;
static const float LINK_REACH = 0.2f;
/* One who makes no more progress this near to its goal is there. */
static const float NEAR_ENOUGH = 0.25f;
static const float NEAR_ENOUGH_AFTER_SECONDS = 1.5f;
static const float BESIDE = 0.15f;
/* For each metre from the goal, so that a gathering grows round and not into a tail. */
static const float SETTLE_AFTER_SECONDS = 0.7f;
static const float AWAY_FROM_POST = 0.06f;
static const float RETURN_AFTER_SECONDS = 0.6f;

enum {
    MOST_RETURNS = 3
};

bool amble_contests_goal(const AmbleCrowd *crowd, const Body *holder, const Body *comer) {
    AmbleSpot wanted = crowd->walkers[comer->slot].trip.destination;
    AmbleSpot held = crowd->walkers[holder->slot].trip.destination;
    float reach = holder->radius + comer->radius - ON_THE_SPOT;
    if (!wanted.polygon) {
        return false;
    }
    if ((holder->flags & BODY_SETTLED) &&
        amble_distance3(amble_lift(holder->position, holder->y), wanted.position) < reach) {
        return true;
    }
    return held.polygon && amble_distance3(held.position, wanted.position) < reach;
}

static bool goal_is_taken(const Mind *mind) {
    const Walker *walker = mind->walker;
    AmbleVec2 goal = amble_ground(walker->trip.destination.position);
    float own_distance = amble_distance2(mind->body->position, goal);
    if (walker->left > 1.5f * own_distance + NEAR_ENOUGH) {
        return false; /* a wall is between */
    }
    float beside = mind->advised ? 2 * ADVISED_ON_THE_SPOT : BESIDE;
    for (int i = 0; i < mind->neighbor_count; i++) {
        const Neighbor *neighbor = &mind->neighbors[i];
        const Body *other = neighbor->body;
        if (!(other->flags & BODY_STANDING) || neighbor->distance > neighbor->reach + beside) {
            continue;
        }
        float their_distance = amble_distance2(other->position, goal);
        bool as_near_as_can_be = own_distance < neighbor->reach - their_distance + beside;
        bool has_tried = walker->progress.stalled > SETTLE_AFTER_SECONDS * amble_max(own_distance, 1);
        if (their_distance < own_distance && (as_near_as_can_be || has_tried) &&
            amble_contests_goal(mind->crowd, other, mind->body)) {
            return true;
        }
    }
    return false;
}

static bool is_there(const Mind *mind) {
    Walker *walker = mind->walker;
    Route *route = &walker->route;
    float height = route_corners(route)[route->count - 1].spot.position.y - walker->foot.position.y;
    float left = walker->left - walker->trip.stop_distance;
    if (left > NEAR_ENOUGH + ADVISED_ON_THE_SPOT + walker->wall_gap || fabsf(height) > SAME_STOREY ||
        walker->trip.lead_speed > 0.2f) {
        return false;
    }
    if (mind->advised) {
        return left < ADVISED_ON_THE_SPOT;
    }
    bool can_stop = amble_length2(walker->velocity) <= walker->max_acceleration * 0.1f;
    bool stalled = walker->progress.stalled > NEAR_ENOUGH_AFTER_SECONDS && walker->dodge_side == 0;
    return (left < ON_THE_SPOT && can_stop) || (stalled && left < NEAR_ENOUGH + 1.5f * walker->wall_gap);
}

void amble_consider_arrival(Mind *mind) {
    Walker *walker = mind->walker;
    Route *route = &walker->route;
    if (route->count == 0) {
        return;
    }
    const Corner *next = &route_corners(route)[route->next];
    if (next->link >= 0) {
        float reach = (mind->advised ? ADVISED_ON_THE_SPOT : LINK_REACH) + walker->wall_gap;
        if (!walker->waits_turn && amble_distance3(next->spot.position, walker->foot.position) < reach) {
            mind_notice(mind, NOTICE_AT_LINK);
        }
    } else if (is_there(mind)) {
        mind_notice(mind, NOTICE_ENDED);
    } else if ((mind->neighbor_flags & BODY_STANDING) && walker->trip.lead_speed <= 0.2f &&
               goal_is_taken(mind)) {
        mind_notice(mind, NOTICE_CROWDED_OUT);
        mind_intend(mind, (AmbleVec2){0, 0});
    }
}

void amble_consider_rest(Mind *mind) {
    Walker *walker = mind->walker;
    Post *post = &walker->post;
    if (mind->motion->jostled && !mind->gives_way && walker->calm > 0) {
        post->spot.polygon = 0; /* it was put where it does not fit */
    }
    if (mind->gives_way) {
        walker->calm = 0;
        post->spot = post->spot.polygon || post->is_loose ? post->spot : walker->foot;
        return;
    }
    walker->calm = mind->motion->jostled ? amble_min(walker->calm + mind->dt, RETURN_AFTER_SECONDS)
                                         : walker->calm + mind->dt;
    bool is_still = walker->velocity.x == 0 && walker->velocity.z == 0;
    if (!post->spot.polygon && is_still && !mind->motion->jostled && !mind->advised && !post->is_loose) {
        post->spot = walker->foot;
    }
    if (amble_wants_post(walker) && walker->calm > RETURN_AFTER_SECONDS) {
        mind_notice(mind, NOTICE_WANTS_POST);
    }
}

bool amble_is_away_from_post(const Walker *walker) {
    const Post *post = &walker->post;
    return post->spot.polygon &&
           amble_ground_distance(post->spot.position, walker->foot.position) > AWAY_FROM_POST;
}

bool amble_wants_post(const Walker *walker) {
    return walker->post.returns < MOST_RETURNS && amble_is_away_from_post(walker);
}
