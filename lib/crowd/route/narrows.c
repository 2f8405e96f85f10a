/* Finds the doors, single lanes and links on an agent's route, and keeps it out of them until its turn.
 *
 * A probe runs a few metres ahead of the agent and measures the width of the mesh. */
#include "crowd/route/route.h"

static const float LOOK_AHEAD_SECONDS = 2.5f;
static const float LEAST_LOOK_AHEAD = 5.0f;
static const float PROBE_STEP = 0.3f;
/* Air beside two bodies. With less than the first they cannot pass. With less than the second they can, but
 * a short such place is a door, where crowds get through sooner by turns. */
static const float PASSING_ROOM = 0.08f;
static const float DOOR_ROOM = 0.4f;
static const float LONGEST_DOOR = 2.0f;
/* A wide place shorter than this is no room to wait in. */
static const float SHORTEST_BAY = 1.2f;
static const float LONGEST_PASSAGE = 60.0f;

static const float WAITING_DISTANCE = 2.2f;
static const float EDGING_SPEED = 0.5f;
static const float MOUTH_CLEARANCE = 1.1f;
static const float OUTFLOW_LENGTH = 3.5f;
static const float OUTFLOW_ROOM = 0.3f;
static const float TURN_HOLDS_WITHIN = 1.5f;

enum {
    PROBED_WALLS = 16
};

typedef struct Probe {
    AmbleSpot spot;
    AmbleVec2 heading;
    int corner;
    float left;
} Probe;

typedef struct Section {
    float width; /* of the mesh; INFINITY if it is wide */
    Mouth mouth; /* facing along the route */
} Section;

void amble_restart_probe(AmbleCrowd *crowd, int slot) {
    Walker *walker = &crowd->walkers[slot];
    walker->probe_left = INFINITY;
    walker->has_narrows = false;
}

/* False at the end of the route, and at the start of a link. */
static bool advance(const Mind *mind, Probe *probe, float distance) {
    Route *route = &mind->walker->route;
    for (const Corner *corner = &route_corners(route)[probe->corner];; corner++, probe->corner++) {
        AmbleVec2 here = amble_ground(probe->spot.position);
        AmbleVec2 leg = amble_sub2(amble_ground(corner->spot.position), here);
        float length = amble_length2(leg);
        probe->heading = length > 1e-3f ? amble_scale2(leg, 1 / length) : probe->heading;
        AmbleWalkEnd end;
        if (length > distance && amble_surface_walk(mind->crowd->def.world, probe->spot,
                                                    amble_along2(here, probe->heading, distance), &end)) {
            probe->spot = end.spot;
            probe->left = corner->left + length - distance;
            return true;
        }
        probe->spot = corner->spot;
        probe->left = corner->left;
        distance -= length;
        if (corner->link >= 0 || probe->corner == route->count - 1) {
            return false;
        }
        if (distance <= 0) {
            probe->corner++;
            return true;
        }
    }
}

/* From the nearest wall to the nearest one that faces it. */
static Section measure(const Mind *mind, const Probe *probe, float widest) {
    AmbleWall walls[PROBED_WALLS];
    int count = amble_surface_walls(mind->crowd->def.world, probe->spot, widest, walls, PROBED_WALLS);
    Section section = {.width = INFINITY};
    if (count < 2) {
        return section;
    }
    AmbleVec2 near = amble_nearest_on_segment2(amble_ground(probe->spot.position), walls[0].a, walls[0].b);
    AmbleVec2 inward = amble_unit2(amble_right2(amble_sub2(walls[0].b, walls[0].a)));
    for (int i = 1; i < count; i++) {
        AmbleVec2 far = amble_nearest_on_segment2(near, walls[i].a, walls[i].b);
        AmbleVec2 facing = amble_unit2(amble_right2(amble_sub2(walls[i].b, walls[i].a)));
        AmbleVec2 across = amble_sub2(far, near);
        float width = amble_length2(across);
        if (amble_dot2(facing, inward) > -0.5f || amble_dot2(across, inward) < 0.7f * width ||
            width >= amble_min(section.width, widest)) {
            continue;
        }
        AmbleVec2 axis = amble_unit2(amble_right2(amble_sub2(inward, facing)));
        section.width = width;
        section.mouth.center = amble_lift(amble_lerp2(near, far, 0.5f), probe->spot.position.y);
        section.mouth.outward = amble_scale2(axis, amble_dot2(axis, probe->heading) < 0 ? -1.0f : 1.0f);
    }
    return section;
}

static float width_for_two(const Mind *mind) {
    return 2 * (mind->body->radius + mind->walker->wall_gap);
}

/* Follows a narrow place from its first section to its end. False if two can pass in it after all. */
static bool trace_narrows(const Mind *mind, Probe *probe, Section first, Narrows *narrows) {
    narrows->entry = (Mouth){first.mouth.center, amble_scale2(first.mouth.outward, -1)};
    narrows->exit = first.mouth;
    narrows->entry_left = narrows->exit_left = probe->left;
    float narrowest = first.width;
    while (narrows->exit_left - probe->left < SHORTEST_BAY &&
           narrows->entry_left - probe->left < LONGEST_PASSAGE && advance(mind, probe, PROBE_STEP)) {
        Section section = measure(mind, probe, width_for_two(mind) + DOOR_ROOM);
        if (isfinite(section.width)) {
            narrowest = amble_min(narrowest, section.width);
            narrows->exit = section.mouth;
            narrows->exit_left = probe->left;
        }
    }
    narrows->single_file = narrowest < width_for_two(mind) + PASSING_ROOM;
    return narrows->single_file || narrows->entry_left - narrows->exit_left < LONGEST_DOOR;
}

static void note_link(const Mind *mind, Probe *probe, Narrows *narrows) {
    Route *route = &mind->walker->route;
    const Corner *start = &route_corners(route)[probe->corner];
    const Corner *end = start + 1;
    /* The mouths face along the link, or for a lift in some direction that all agree on. */
    AmbleVec3 span = amble_sub3(end->spot.position, start->spot.position);
    AmbleVec2 axis = amble_unit2((AmbleVec2){span.x + 0.01f * span.y, span.z});
    narrows->entry = (Mouth){start->spot.position, amble_scale2(axis, -1)};
    narrows->exit = (Mouth){end->spot.position, axis};
    narrows->single_file = true;
    narrows->entry_left = start->left;
    narrows->exit_left = end->left;
    *probe = (Probe){.spot = end->spot, .corner = probe->corner + 1, .left = end->left};
}

static bool probe_on(const Mind *mind, Probe *probe, float until_left, Narrows *narrows) {
    Route *route = &mind->walker->route;
    while (probe->left > until_left) {
        if (!advance(mind, probe, PROBE_STEP)) {
            if (route_corners(route)[probe->corner].link < 0) {
                probe->left = -INFINITY;
                return false;
            }
            note_link(mind, probe, narrows);
            return true;
        }
        Section section = measure(mind, probe, width_for_two(mind) + DOOR_ROOM);
        if (isfinite(section.width) && trace_narrows(mind, probe, section, narrows)) {
            return true;
        }
    }
    return false;
}

static void look_ahead(Mind *mind) {
    Walker *walker = mind->walker;
    float reach = amble_min(amble_max(LEAST_LOOK_AHEAD, LOOK_AHEAD_SECONDS * mind->pace), walker->left);
    if (walker->probe_left <= walker->left - reach) {
        return;
    }
    float open = walker->open_range - amble_distance2(walker->wall_center, mind->body->position);
    bool is_last_leg = walker->route.next == walker->route.count - 1;
    if (walker->open_range > reach && is_last_leg) {
        /* With no wall that far out there is nothing to measure, and one look round is cheaper than probing.
         */
        walker->probe_left = INFINITY;
        walker->wall_slack = open > reach ? walker->wall_slack : 0;
        return;
    }
    Narrows *narrows = &mind->crowd->narrows[mind->slot];
    Probe probe = {.spot = narrows->probe, .corner = narrows->probe_corner, .left = walker->probe_left};
    if (probe.left >= walker->left || probe.corner < walker->route.next) {
        probe = (Probe){walker->foot, mind->heading, walker->route.next, walker->left};
        advance(mind, &probe, amble_clamp(open - 1, 0, reach));
    }
    walker->has_narrows = probe_on(mind, &probe, walker->left - reach, narrows);
    narrows->passage = NO_PASSAGE;
    narrows->probe = probe.spot;
    narrows->probe_corner = probe.corner;
    walker->probe_left = probe.left;
}

/* It stops short of the mouth, and beside the way of those who come out. */
static void wait_outside(Mind *mind, const Narrows *narrows, float distance) {
    const float RESPONSE = 2.5f; /* per second */
    const Walker *walker = mind->walker;
    AmbleVec2 outward = narrows->entry.outward;
    AmbleVec2 offset = amble_sub2(mind->body->position, amble_ground(narrows->entry.center));
    AmbleVec2 right = amble_scale2(amble_right2(outward), -1);
    float ahead = amble_dot2(offset, outward);
    float beside = amble_dot2(offset, right);
    /* Once it has stopped or stepped aside nearby it stays, and does not edge forward again. */
    bool stays = distance < OUTFLOW_LENGTH && amble_dot2(walker->velocity, mind->heading) < EDGING_SPEED;
    mind->free_run = stays ? 0 : amble_max(distance - WAITING_DISTANCE, 0);
    mind_slow_to(mind, mind_braking_speed(mind, mind->free_run, 0));
    if (distance < 0 || distance > OUTFLOW_LENGTH) {
        return; /* inside, it is driven back by those whose turn it is */
    }
    float lane = 2 * mind->body->radius + OUTFLOW_ROOM;
    float side = beside < -0.15f ? -1.0f : 1.0f;
    float aside = ahead > 0 ? amble_max(lane - side * beside, 0) : 0;
    float back = amble_max(MOUTH_CLEARANCE - amble_length2(offset), 0);
    if (aside > 0.03f || back > 0.03f) {
        AmbleVec2 velocity = amble_along2(mind->intent.velocity, right, side * aside * RESPONSE);
        mind_intend(mind,
                    amble_limit2(amble_along2(velocity, outward, back * RESPONSE), walker_pace(walker)));
        mind->free_run += aside + back;
    }
}

void amble_mind_narrows(Mind *mind) {
    Walker *walker = mind->walker;
    const Narrows *narrows = &mind->crowd->narrows[mind->slot];
    if (walker->has_narrows && walker->left < narrows->exit_left - 2 * mind->body->radius) {
        walker->has_narrows = false;
    }
    if (!walker->has_narrows) {
        look_ahead(mind);
    }
    if (!walker->has_narrows) {
        walker->waits_turn = walker->holds_turn = false;
        return;
    }
    mind_notice(mind, NOTICE_AT_NARROWS);
    float distance = walker->left - narrows->entry_left;
    if (narrows->passage != NO_PASSAGE) {
        const Passage *passage = &mind->crowd->passages.items[narrows->passage];
        bool contested = passage->approaches[1 - narrows->direction].near > 0;
        walker->waits_turn = !amble_may_enter(passage, narrows->direction, distance);
        walker->holds_turn = !walker->waits_turn && contested && distance < TURN_HOLDS_WITHIN;
    }
    if (walker->waits_turn) {
        wait_outside(mind, narrows, distance);
    }
}
