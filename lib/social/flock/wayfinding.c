/* The slow senses of the animals: the ground below, and the way round what hides the target. */
#include "social/flock/flight.h"

enum {
    /* All in ticks. */
    SURVEY_PERIOD = 10,
    /* A circling animal often loses sight of the target for a moment. */
    BLOCKED_BEFORE_DETOUR = 2 * SURVEY_PERIOD,
    VIA_LIFE = 8,
    LOST_BEFORE_RETURN = 300,
    MOST_COMPANIONS = 64,
};

/* Metres of rise or fall that are not worth a closer look. */
static const float SAME_GROUND = 0.05f;
/* Seconds of flight: how far ahead a way round is looked for, and how near those are who share one. */
static const float DETOUR_LEAD = 5, COMPANION_RANGE = 1;
/* The share of an animal's whim that each survey renews, and how much of it is up or down. */
static const float WHIM_CHANGE = 0.6f, WHIM_VERTICAL = 0.6f;

typedef struct Flier {
    Airspace *air;
    AmbleVec3 position;
} Flier;

/* A roof that the user cannot walk to is something to fly over, and does not lift the band. */
static bool is_ground(const Course *course, const AmbleHit *hit) {
    const AmbleWorld *world = course->setting.world;
    if (!course->target.foot.polygon) {
        return hit->obstacle < 0;
    }
    AmbleSpot spot;
    return amble_surface_nearest(world, hit->position, amble_world_def(world)->bake.max_climb, &spot) &&
           amble_surface_connected(world, spot, course->target.foot);
}

static float ground_below(const Airspace *air, AmbleVec3 position, float known, const Course *course) {
    if (!course->setting.options->on_foot) {
        return course->target.band.low - course->setting.options->min_height;
    }
    AmbleVec3 bottom = {position.x, air->bounds.min.y - 1, position.z};
    AmbleHit hit;
    if (amble_sight_clear(air->world, position, bottom, &hit) ||
        fabsf(hit.position.y - known) < SAME_GROUND) {
        return known;
    }
    return hit.position.y < known || is_ground(course, &hit) ? hit.position.y : known;
}

static void survey_band(Flight *flight, Senses *senses, AmbleVec3 position, const Course *course) {
    senses->ground = ground_below(&flight->air, position, senses->ground, course);
    AmbleSpot ground = {{position.x, senses->ground, position.z}, 0};
    senses->band = amble_station_under_roof(&course->setting, ground, position.y - senses->ground).band;
}

static bool has_straight_way(void *context, const Station *station) {
    const Flier *flier = context;
    return amble_sight_clear(flier->air->world, flier->position, station->point, NULL) &&
           amble_airspace_line_over_level(flier->air, flier->position, station->point);
}

static void survey(Flight *flight, int index, const Course *course) {
    Senses *senses = &flight->senses[index];
    Flier flier = {&flight->air, flight->animals[index].position};
    AmbleVec3 whim = amble_random_in_cube(&flight->random);
    whim.y *= WHIM_VERTICAL;
    senses->whim = amble_lerp3(senses->whim, whim, WHIM_CHANGE);
    survey_band(flight, senses, flier.position, course);
    if (course->tendency > 0 && !has_straight_way(&flier, &course->target)) {
        senses->blocked_ticks += SURVEY_PERIOD;
        return;
    }
    senses->blocked_ticks = senses->lost_ticks = 0;
    senses->has_via = false;
    senses->may_leave_level = !amble_airspace_over_level(&flight->air, flier.position);
}

static bool plan_from_below(Flight *flight, int index, const Course *course) {
    AmbleVec3 below = flight->animals[index].position;
    below.y = flight->senses[index].ground;
    AmbleSpot start;
    return course->target.foot.polygon &&
           amble_surface_nearest(flight->air.world, below, amble_cruising_speed(course->options), &start) &&
           amble_route_plan(&flight->route, &course->setting, start, course->target.foot);
}

/* One search serves all near it that can fly straight to its result. */
static void share_via(Flight *flight, int finder, const Course *course) {
    const Station *via = &flight->senses[finder].via;
    float range = COMPANION_RANGE * amble_cruising_speed(course->options);
    int asked = 0;
    for (int n = 1; n < flight->count && asked < MOST_COMPANIONS; n++) {
        int index = (finder + n) % flight->count;
        Senses *senses = &flight->senses[index];
        Flier flier = {&flight->air, flight->animals[index].position};
        if (senses->blocked_ticks == 0 || senses->via_age < VIA_LIFE / 2 ||
            amble_distance3(flier.position, flight->animals[finder].position) > range) {
            continue;
        }
        asked++;
        if (has_straight_way(&flier, via)) {
            senses->via = *via;
            senses->has_via = true;
            senses->via_age = 0;
        }
    }
}

/* An animal that is shut in, or whose user has taken a lift, rejoins the others while nobody is looking. */
static void return_if_lost(Flight *flight, int index, const Course *course) {
    const AmbleWorld *world = flight->air.world;
    if (flight->senses[index].lost_ticks > LOST_BEFORE_RETURN && course->target.foot.polygon &&
        !amble_sight_clear(world, course->eye, flight->animals[index].position, NULL)) {
        Station home = amble_station_over(&course->setting, course->target.foot);
        amble_flight_release_animal(flight, index, course, &home);
    }
}

static void find_way_round(Flight *flight, int index, const Course *course) {
    Senses *senses = &flight->senses[index];
    Flier flier = {&flight->air, flight->animals[index].position};
    bool has_route = plan_from_below(flight, index, course);
    bool can_fly_route = has_route && !flight->route.has_link;
    senses->lost_ticks = can_fly_route ? 0 : senses->lost_ticks + senses->via_age;
    senses->via_age = 0;
    senses->may_leave_level =
        !can_fly_route && amble_sight_clear(flight->air.world, flier.position, course->target.point, NULL);
    senses->has_via = has_route && !senses->may_leave_level;
    if (senses->has_via) {
        Lookout lookout = {has_straight_way, &flier, DETOUR_LEAD * amble_cruising_speed(course->options)};
        amble_route_look_ahead(&flight->route, &course->setting, &lookout, &senses->via);
    }
    if (senses->has_via && can_fly_route) {
        share_via(flight, index, course);
    } else if (!senses->may_leave_level) {
        return_if_lost(flight, index, course);
    }
}

/* One search a tick, for the animal that has waited longest, bounds the cost of a flock of any size. */
void amble_flight_find_ways(Flight *flight, const Course *course) {
    for (int i = (int)(flight->ticks % SURVEY_PERIOD); i < flight->count; i += SURVEY_PERIOD) {
        survey(flight, i, course);
    }
    int neediest = -1, longest_wait = VIA_LIFE - 1;
    for (int i = 0; i < flight->count; i++) {
        Senses *senses = &flight->senses[i];
        senses->via_age = senses->blocked_ticks > 0 ? senses->via_age + 1 : VIA_LIFE;
        if (senses->blocked_ticks >= BLOCKED_BEFORE_DETOUR && senses->via_age > longest_wait) {
            neediest = i;
            longest_wait = senses->via_age;
        }
    }
    if (neediest >= 0) {
        find_way_round(flight, neediest, course);
    }
}
