/* Walking in traffic: keeping a distance behind those ahead, and keeping right where streams meet.
 *
 * Avoidance sees a few neighbours and so cannot prevent a jam of hundreds. Bearing right does: it sorts a
 * corridor into lanes and turns a crossing into a roundabout. Those behind copy it from those ahead, so it
 * reaches the back of a stream. A queue that meets no other stream never starts it. */
#include "crowd/steer/mind.h"

static const float HEADWAY_SECONDS = 0.27f;
/* Of the leader's speed, that it may walk at with no gap. */
static const float MATCHED_SHARE = 0.5f;
/* It always tries for this speed, or a ring of followers would wait for each other for ever. */
static const float SHUFFLE = 0.25f;
/* Of two radii: one who is farther to the side is not ahead in the queue. */
static const float QUEUE_WIDTH = 0.55f;

/* The same where two files merge: the gap at rest, the headway and the least speed. */
static const float MERGING_GAP = 0.02f;
static const float MERGING_SECONDS = 0.4f;
static const float MERGING_SHUFFLE = 0.05f;

/* The tangent of the widest angle by which it bears right. */
static const float WIDEST_VEER = 3.0f;
/* And the most for each metre of room on its right, so that a stream is not pressed into single file. */
static const float VEER_PER_METRE = 0.55f;
static const float VEER_WALL_GAP = 0.3f;
static const float VEER_RISES_SECONDS = 0.7f;
static const float VEER_FADES_SECONDS = 1.5f;
/* Opposition is the number of those ahead who come the other way. It bears right by this much for each beyond
 * the first few, and by more the slower it is going. */

static const float EASY_OPPOSITION = 1.4f;
static const float VEER_PER_OPPONENT = 0.17f;
static const float VEER_WHEN_SLOWED = 0.65f;
/* The share of a leader's veer that it copies when going freely, and when at a standstill. */
static const float COPIED_WHEN_FREE = 0.6f;
static const float COPIED_WHEN_SLOWED = 0.98f;
/* Within this many metres of its goal it heads straight there. */
static const float VEER_ENDS_WITHIN = 3.0f;

/* Were all to aim just past a corner, a stream would round it in single file. So one who has another within
 * this gap on its inside takes the corner wider, at these rates in m/s. */
static const float ABREAST_GAP = 0.55f;
static const float ABREAST_SHARE = 0.3f;
static const float BERTH_WIDENS = 0.8f;
static const float BERTH_NARROWS = 0.13f;
static const float WIDEST_BERTH = 1.6f;

/* At a door two files become one. Whoever is behind hangs back before the two can wedge each other. */
static float merging_pace(const Mind *mind, const Neighbor *leader) {
    AmbleVec2 toward = amble_scale2(leader->offset, 1 / amble_max(leader->distance, 1e-3f));
    float closing = amble_max(amble_dot2(mind->heading, toward), 1e-3f);
    float receding = amble_dot2(leader->body->velocity, toward);
    float gap = leader->distance - leader->reach - MERGING_GAP;
    return amble_max((gap / MERGING_SECONDS + receding) / closing, MERGING_SHUFFLE);
}

void amble_keep_headway(Mind *mind) {
    float pace = mind->pace;
    for (int i = 0; i < mind->neighbor_count; i++) {
        const Neighbor *neighbor = &mind->neighbors[i];
        if (!neighbor->leads) {
            continue;
        }
        float beside = amble_cross2(mind->heading, neighbor->offset);
        float ahead = amble_dot2(mind->heading, neighbor->offset);
        bool is_companion = neighbor->body->party != 0 && neighbor->body->party == mind->body->party;
        if (neighbor->merges) {
            pace = amble_min(pace, merging_pace(mind, neighbor));
            continue;
        }
        if (ahead < 0 || fabsf(beside) > QUEUE_WIDTH * neighbor->reach || is_companion) {
            continue;
        }
        float gap = ahead - sqrtf(amble_square(neighbor->reach) - amble_square(beside));
        float matched = MATCHED_SHARE * amble_max(amble_dot2(neighbor->body->velocity, mind->heading), 0);
        float least = neighbor->body->flags & BODY_WAITING && mind->walker->waits_turn ? 0 : SHUFFLE;
        pace = amble_min(pace, amble_max(gap / HEADWAY_SECONDS + matched, least));
    }
    mind_slow_to(mind, pace);
}

static float wanted_veer(const Mind *mind) {
    float opposition = 0;
    int most_veer = 0;
    for (int i = 0; i < mind->neighbor_count; i++) {
        const Neighbor *neighbor = &mind->neighbors[i];
        const Body *other = neighbor->body;
        /* Products in place of branches, which would be mispredicted half the time. */
        int counts = (amble_dot2(mind->heading, neighbor->offset) > 0) & (neighbor->alignment < 0) &
                     !(other->flags & (BODY_STANDING | BODY_WAITING));
        opposition -= (float)counts * neighbor->alignment;
        int veer = neighbor->leads * other->veer;
        most_veer = veer > most_veer ? veer : most_veer;
    }
    float copied = (float)most_veer / UINT16_MAX;
    float slowed = amble_clamp(1 - amble_length2(mind->body->velocity) / mind->pace, 0, 1);
    float own = VEER_PER_OPPONENT * amble_max(opposition - EASY_OPPOSITION, 0) +
                VEER_WHEN_SLOWED * slowed * amble_min(opposition, 1);
    copied *= COPIED_WHEN_FREE + slowed * (COPIED_WHEN_SLOWED - COPIED_WHEN_FREE);
    return amble_min(amble_max(own, copied), 1);
}

/* Measured no farther than it matters for that tangent. */
static float room_on_right(const Mind *mind, float tangent) {
    const Walker *walker = mind->walker;
    float needed = VEER_WALL_GAP + tangent / VEER_PER_METRE + walker->wall_gap;
    AmbleVec2 here = mind->body->position;
    if (walker->open_range - amble_distance2(walker->wall_center, here) > needed) {
        return needed;
    }
    AmbleWalkEnd end;
    amble_surface_walk(mind->crowd->def.world, walker->foot,
                       amble_along2(here, amble_right2(mind->heading), needed), &end);
    return amble_distance2(here, amble_ground(end.spot.position)) - walker->wall_gap;
}

void amble_keep_right(Mind *mind) {
    const Walker *walker = mind->walker;
    bool is_free_to = mind->pace > 0 && !mind->gives_way && !walker->has_narrows && !walker->trip.returning;
    float veer = (float)mind->body->veer / UINT16_MAX;
    float wanted = is_free_to ? wanted_veer(mind) : 0;
    veer +=
        (wanted - veer) * amble_min(mind->dt / (wanted > veer ? VEER_RISES_SECONDS : VEER_FADES_SECONDS), 1);
    mind->shown->veer = (uint16_t)(veer * UINT16_MAX);
    if (is_free_to && veer > 0.01f) {
        float tangent = WIDEST_VEER * veer * amble_min(mind->free_run / VEER_ENDS_WITHIN, 1);
        tangent =
            amble_min(tangent, VEER_PER_METRE * amble_max(room_on_right(mind, tangent) - VEER_WALL_GAP, 0));
        mind->heading = amble_unit2(amble_along2(mind->heading, amble_right2(mind->heading), tangent));
        mind->intent.velocity = amble_scale2(mind->heading, mind->pace);
    }
}

void amble_keep_lane(Mind *mind) {
    Walker *walker = mind->walker;
    Route *route = &walker->route;
    if (route->next >= route->count - 1) {
        walker->berth = 0;
        return;
    }
    const Corner *corner = &route_corners(route)[route->next];
    AmbleVec2 inward = amble_scale2(amble_right2(mind->heading), corner->bend > 0 ? 1.0f : -1.0f);
    bool is_outside = false;
    for (int i = 0; i < mind->neighbor_count; i++) {
        const Neighbor *neighbor = &mind->neighbors[i];
        is_outside |= (neighbor->leads || neighbor->trails) &&
                      neighbor->distance < neighbor->reach + ABREAST_GAP &&
                      amble_dot2(neighbor->offset, inward) > ABREAST_SHARE * neighbor->distance;
    }
    /* It may hold the line that it is on, but not swing out from it. */
    AmbleVec2 to_corner = amble_sub2(amble_ground(corner->spot.position), mind->body->position);
    AmbleVec2 course = amble_unit2(amble_along2(mind->body->velocity, mind->heading, SHUFFLE));
    float present = fabsf(amble_cross2(course, to_corner));
    float berth = walker->berth + (is_outside ? BERTH_WIDENS : -BERTH_NARROWS) * mind->dt;
    walker->berth = amble_max(amble_min(berth, amble_min(present, WIDEST_BERTH)), 0);
}
