/* Stands a group's shape on the mesh. A shape that a wall cuts is moved off it if it then fits whole.
 * Otherwise the slots that do not fit take the nearest free ground beside the others. */
#include "social/group/state.h"

#define SHIFT_TRIES 3
#define WALL_ROOM 0.05f
#define OUT_OF_SIGHT_COST 16.0f /* square metres, for ground that is round a corner from the centre */
#define CENTER_PULL 0.5f

enum {
    DIRECTIONS = 8
};

typedef struct Opening {
    AmbleSpot spot;
    float cost;
} Opening;

typedef struct Ground {
    const AmbleWorld *world;
    AmbleSpot center;
    AmbleVec2 forward;
    float pitch;    /* between those who do not get their own place */
    float wall_gap; /* how much wider the largest body is than the mesh allows for */
    ARRAY_OF(AmbleSpot) taken;
    ARRAY_OF(Opening) openings;
} Ground;

static AmbleVec2 ideal_position(const Ground *ground, const Slot *slot) {
    return amble_add2(amble_ground(ground->center.position), reframe(slot->offset, ground->forward));
}

/* How far a body there would have to move to be clear of the nearest wall. */
static AmbleVec2 wall_push(const Ground *ground, AmbleSpot spot) {
    AmbleWall wall;
    if (ground->wall_gap <= 0 || !amble_surface_walls(ground->world, spot, ground->wall_gap, &wall, 1)) {
        return (AmbleVec2){0, 0};
    }
    AmbleVec2 here = amble_ground(spot.position);
    float depth = ground->wall_gap - amble_distance2(here, amble_nearest_on_segment2(here, wall.a, wall.b));
    return amble_scale2(amble_right2(amble_unit2(amble_sub2(wall.b, wall.a))), amble_max(depth, 0));
}

/* Returns whether a body can walk straight there and stand. If not, `push` would bring the place back. */
static bool try_ground(const Ground *ground, AmbleSpot from, AmbleVec2 target, AmbleSpot *spot,
                       AmbleVec2 *push) {
    AmbleWalkEnd end;
    bool reached = amble_surface_walk(ground->world, from, target, &end);
    *spot = end.spot;
    *push = wall_push(ground, end.spot);
    if (!reached) {
        float depth = amble_dot2(amble_sub2(amble_ground(end.spot.position), target), end.normal);
        *push = amble_along2(*push, end.normal, depth + WALL_ROOM);
    }
    return reached && amble_length2(*push) < WALL_ROOM;
}

/* Returns whether the whole shape fits, and otherwise the largest push that a slot needs. */
static bool fits(const Ground *ground, const Journey *journey, AmbleVec2 *largest) {
    bool all = true;
    *largest = (AmbleVec2){0, 0};
    for (int i = 0; i < journey->ranks.count; i++) {
        AmbleSpot spot;
        AmbleVec2 push;
        all &= try_ground(ground, ground->center, ideal_position(ground, &journey->ranks.items[i]->slot),
                          &spot, &push);
        if (amble_length2(push) > amble_length2(*largest)) {
            *largest = push;
        }
    }
    return all;
}

static void shift_to_fit(Ground *ground, const Journey *journey) {
    Ground trial = *ground;
    float most =
        amble_max(extent_width(journey->extent), extent_depth(journey->extent)) / 2 + journey->radius;
    for (int attempt = 0; attempt < SHIFT_TRIES; attempt++) {
        AmbleVec2 push;
        if (fits(&trial, journey, &push)) {
            ground->center = trial.center;
            return;
        }
        AmbleWalkEnd end;
        amble_surface_walk(ground->world, trial.center, amble_add2(amble_ground(trial.center.position), push),
                           &end);
        trial.center = end.spot;
        if (amble_ground_distance(trial.center.position, ground->center.position) > most) {
            return;
        }
    }
}

static bool crowds(const Ground *ground, AmbleSpot a, AmbleSpot b) {
    AmbleVec3 gap = amble_sub3(a.position, b.position);
    return amble_dot3(gap, gap) < amble_square(ground->pitch - WALL_ROOM);
}

static bool is_free(const Ground *ground, AmbleSpot spot) {
    for (int i = ground->taken.count - 1; i >= 0; i--) {
        if (crowds(ground, spot, ground->taken.items[i])) {
            return false;
        }
    }
    return true;
}

/* Notes the free ground round a spot. */
static bool open_round(Ground *ground, AmbleSpot from) {
    for (int i = 0; i < DIRECTIONS; i++) {
        AmbleVec2 way = reframe(amble_heading(2 * AMBLE_PI * i / DIRECTIONS), ground->forward);
        AmbleSpot spot;
        AmbleVec2 push;
        if (!try_ground(ground, from, amble_along2(amble_ground(from.position), way, ground->pitch), &spot,
                        &push) ||
            !is_free(ground, spot)) {
            continue;
        }
        float cost = CENTER_PULL * amble_square(amble_distance3(spot.position, ground->center.position));
        cost += amble_in_plain_reach(ground->world, ground->center, spot.position) ? 0 : OUT_OF_SIGHT_COST;
        if (!ARRAY_PUSH(&ground->openings, (Opening){spot, cost})) {
            return false;
        }
    }
    return true;
}

/* With no room left at all, it is the centre, and the crowd stands them as near as it can. */
static AmbleSpot take_opening(Ground *ground, AmbleVec2 ideal) {
    AmbleSpot best = ground->center;
    float least = INFINITY;
    for (int i = 0; i < ground->openings.count && ground->taken.count > 0; i++) {
        const Opening *opening = &ground->openings.items[i];
        float cost =
            opening->cost + amble_square(amble_distance2(amble_ground(opening->spot.position), ideal));
        if (cost < least) {
            least = cost;
            best = opening->spot;
        }
    }
    for (int i = ground->openings.count - 1; i >= 0; i--) {
        if (crowds(ground, best, ground->openings.items[i].spot)) {
            ground->openings.items[i] = ground->openings.items[--ground->openings.count];
        }
    }
    ground->taken.items[ground->taken.count++] = best;
    return best;
}

static bool place_the_rest(Ground *ground, Journey *journey) {
    for (int i = 0; i < ground->taken.count; i++) {
        if (!open_round(ground, ground->taken.items[i])) {
            return false;
        }
    }
    for (int i = 0; i < journey->ranks.count; i++) {
        Slot *slot = &journey->ranks.items[i]->slot;
        if (slot->squeeze < 1) {
            AmbleSpot spot = take_opening(ground, ideal_position(ground, slot));
            slot->position = spot.position;
            if (!open_round(ground, spot)) {
                return false;
            }
        }
    }
    return true;
}

bool amble_place_slots(Journey *journey, const AmbleWorld *world, AmbleSpot center, AmbleVec2 forward) {
    Ground ground = {
        .world = world,
        .center = center,
        .forward = forward,
        .pitch = 2 * journey->radius + ELBOW_ROOM,
        .wall_gap = journey->radius - amble_world_def(world)->bake.agent_radius,
    };
    if (!ARRAY_RESERVE(&ground.taken, journey->ranks.count)) {
        return false;
    }
    shift_to_fit(&ground, journey);
    for (int i = 0; i < journey->ranks.count; i++) {
        Slot *slot = &journey->ranks.items[i]->slot;
        AmbleSpot spot;
        AmbleVec2 push;
        bool in_place = try_ground(&ground, ground.center, ideal_position(&ground, slot), &spot, &push);
        slot->position = spot.position;
        slot->forward = forward;
        slot->squeeze = in_place ? 1 : 0;
        if (in_place) {
            ground.taken.items[ground.taken.count++] = spot;
        }
    }
    bool placed = ground.taken.count == journey->ranks.count || place_the_rest(&ground, journey);
    ARRAY_FREE(&ground.taken);
    ARRAY_FREE(&ground.openings);
    return placed;
}
