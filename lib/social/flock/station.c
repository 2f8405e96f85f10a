#include "social/flock/station.h"

#include "amble/sight.h"

/* Under a low roof the band spans these shares of the headroom. */
static const float ROOF_LOW = 0.5f, ROOF_HIGH = 0.9f;
/* An approach lies this far inside the visit distance, for nobody stops on the very spot. */
static const float APPROACH_SHARE = 0.95f;

enum {
    APPROACH_RINGS = 3,
    APPROACH_SPOKES = 8,
};

Station amble_station_under_roof(const Setting *setting, AmbleSpot ground, float clear_height) {
    AmbleVec3 base = ground.position;
    float low = setting->options->min_height, high = setting->options->max_height;
    AmbleVec3 from = {base.x, base.y + clear_height, base.z},
              to = {base.x, base.y + high / ROOF_HIGH, base.z};
    AmbleHit roof;
    if (from.y < to.y && !amble_sight_clear(setting->world, from, to, &roof) && roof.distance > 0) {
        float headroom = roof.position.y - base.y;
        low = amble_min(low, ROOF_LOW * headroom);
        high = ROOF_HIGH * headroom;
    }
    return (Station){.point = {base.x, base.y + (low + high) / 2, base.z},
                     .band = {base.y + low, base.y + high},
                     .is_under_roof = low < setting->options->min_height,
                     .foot = ground};
}

Station amble_station_over(const Setting *setting, AmbleSpot ground) {
    return amble_station_under_roof(setting, ground, setting->options->eye_height);
}

Station amble_station_for_place(const Setting *setting, AmbleVec3 place, AmbleSpot approach) {
    AmbleSpot ground = {place, approach.polygon};
    if (approach.polygon) {
        ground.position.y = approach.position.y;
    }
    Station station = amble_station_over(setting, ground);
    if (approach.polygon && amble_sight_inside_solid(setting->world, station.point)) {
        return amble_station_over(setting, approach);
    }
    station.foot = approach;
    return station;
}

typedef struct ApproachSearch {
    const AmbleWorld *world;
    AmbleSpot from;
    AmbleVec3 place;
    float range;
} ApproachSearch;

static bool approaches_near(const ApproachSearch *search, AmbleVec3 point, float reach, AmbleSpot *spot) {
    return amble_surface_nearest(search->world, point, reach, spot) &&
           amble_distance3(spot->position, search->place) <= search->range &&
           amble_surface_connected(search->world, search->from, *spot);
}

static bool approaches_on_rings(const ApproachSearch *search, float height, AmbleSpot *spot) {
    float rise = height - search->place.y;
    if (fabsf(rise) >= search->range) {
        return false;
    }
    float gap = APPROACH_SHARE * sqrtf(amble_square(search->range) - amble_square(rise)) / APPROACH_RINGS;
    for (int ring = 1; ring <= APPROACH_RINGS; ring++) {
        for (int spoke = 0; spoke < APPROACH_SPOKES; spoke++) {
            AmbleVec2 outward = amble_heading(2 * AMBLE_PI * spoke / APPROACH_SPOKES);
            AmbleVec2 point = amble_along2(amble_ground(search->place), outward, gap * ring);
            if (approaches_near(search, amble_lift(point, height), gap, spot)) {
                return true;
            }
        }
    }
    return false;
}

/* The mesh nearest to a place may be a roof, a plinth or a pen, with open ground beside it. A partial path
 * would find that too, but only by searching all that the visitor can reach. */
bool amble_find_approach(const Setting *setting, AmbleSpot from, AmbleVec3 place, AmbleSpot *approach) {
    ApproachSearch search = {setting->world, from, place, APPROACH_SHARE * setting->options->visit_distance};
    if (!amble_surface_nearest(search.world, place, setting->options->visit_distance, approach)) {
        return false;
    }
    if (amble_surface_connected(search.world, from, *approach)) {
        return true;
    }
    bool on_another_level = fabsf(place.y - from.position.y) > setting->options->eye_height;
    return approaches_on_rings(&search, from.position.y, approach) ||
           (on_another_level && approaches_on_rings(&search, place.y, approach));
}
