/* What draws a pilot's attention. */
#include <string.h>

#include "social/attention/pilot.h"

/* Metres at which an object draws half as much as one at hand. */
static const float HALVING_DISTANCE = 5;
/* Metres of walk that a metre up or down counts as, since another storey is reached by a detour. */
static const float CLIMB_WEIGHT = 4;
static const float OUT_OF_VIEW_SHARE = 0.25f;
/* This many visitors halve an object's draw. */
static const float HALVING_VISITORS = 2;
/* Each choice is swayed by up to this share, so that agents who stand together part ways. */
static const float WHIM = 0.1f;
/* How many times more than its target a new object must draw a walker to turn it aside. */
static const float DISTRACTION_RATIO = 2;

static AmbleVec3 offset_to(const Attraction *attraction, const AmblePose *pose) {
    const AmbleBounds *bounds = &attraction->bounds;
    AmbleVec3 feet = pose->spot.position;
    AmbleVec3 nearest = {amble_clamp(feet.x, bounds->min.x, bounds->max.x),
                         amble_clamp(feet.y, bounds->min.y - pose->height, bounds->max.y),
                         amble_clamp(feet.z, bounds->min.z, bounds->max.z)};
    return amble_sub3(nearest, feet);
}

/* The most that it can draw: the factors that cost more to find only lower this. */
static float plain_draw(const Attraction *attraction, const AmblePose *pose, int other_visitors) {
    AmbleVec3 offset = offset_to(attraction, pose);
    float distance = amble_length2(amble_ground(offset)) + CLIMB_WEIGHT * fabsf(offset.y);
    return attraction->obstacle->salience /
           ((1 + distance / HALVING_DISTANCE) * (1 + other_visitors / HALVING_VISITORS));
}

static bool is_in_view(const Pilot *pilot, const AmbleWorld *world, const Attraction *attraction,
                       const AmblePose *pose) {
    AmbleVec3 offset = offset_to(attraction, pose);
    float turn = amble_wrap_angle(amble_attraction_yaw(attraction, pose->spot.position) - pose->yaw);
    return amble_length3(offset) <= pilot->def.view_distance && fabsf(turn) <= pilot->def.view_angle / 2 &&
           amble_attraction_visible(world, attraction, pose);
}

static int find_visit(const Pilot *pilot, uint64_t key) {
    for (int i = 0; i < pilot->visit_count; i++) {
        if (pilot->visits[i].key == key) {
            return i;
        }
    }
    return -1;
}

/* 0 for an object visited lately, and from then on rising toward the 1 of an object never visited. */
static float freshness(const Pilot *pilot, const Attraction *attraction, double now) {
    int visit = find_visit(pilot, attraction->key);
    if (visit < 0) {
        return 1;
    }
    float age = (float)(now - pilot->visits[visit].time);
    return age > pilot->def.memory ? 1 - pilot->def.memory / age : 0;
}

/* With nothing fresh, it goes back to what it saw longest ago, but never to what it stands at or gave up. */
static int least_recent(const Pilot *pilot, const Attractions *attractions) {
    int newest = 0;
    while (newest < pilot->visit_count && !pilot->visits[newest].reached) {
        newest++;
    }
    int choice = -1;
    int oldest = newest;
    for (int i = 0; i < attractions->count; i++) {
        int visit = find_visit(pilot, attractions->items[i].key);
        if (visit > oldest && pilot->visits[visit].reached) {
            oldest = visit;
            choice = i;
        }
    }
    return choice;
}

int amble_pilot_choose(Pilot *pilot, const Surroundings *surroundings) {
    const Attractions *attractions = &surroundings->attractions;
    const AmblePose *pose = amble_agent_pose(surroundings->crowd, pilot->agent);
    int choice = -1;
    float most = 0;
    for (int i = 0; i < attractions->count; i++) {
        const Attraction *attraction = &attractions->items[i];
        float draw = plain_draw(attraction, pose, attraction->visitors);
        if (draw <= most) {
            continue;
        }
        draw *= amble_random_between(&pilot->random, 1 - WHIM, 1);
        draw *= freshness(pilot, attraction, surroundings->now);
        if (draw > most && !is_in_view(pilot, attractions->world, attraction, pose)) {
            draw *= OUT_OF_VIEW_SHARE;
        }
        if (draw > most) {
            most = draw;
            choice = i;
        }
    }
    return choice >= 0 ? choice : least_recent(pilot, attractions);
}

int amble_pilot_find_distraction(const Pilot *pilot, const Surroundings *surroundings) {
    const Attractions *attractions = &surroundings->attractions;
    const AmblePose *pose = amble_agent_pose(surroundings->crowd, pilot->agent);
    const Attraction *target = &attractions->items[pilot->target];
    int choice = -1;
    float most = DISTRACTION_RATIO * plain_draw(target, pose, target->visitors - 1);
    for (int i = 0; i < attractions->count; i++) {
        const Attraction *attraction = &attractions->items[i];
        if (attraction->changed_at <= pilot->looked_at || attraction == target) {
            continue;
        }
        float draw = plain_draw(attraction, pose, attraction->visitors);
        draw *= freshness(pilot, attraction, surroundings->now);
        if (draw > most && is_in_view(pilot, attractions->world, attraction, pose)) {
            most = draw;
            choice = i;
        }
    }
    return choice;
}

void amble_pilot_remember(Pilot *pilot, Visit visit) {
    int replaced = find_visit(pilot, visit.key);
    if (replaced < 0) {
        pilot->visit_count += pilot->visit_count < VISITS_REMEMBERED;
        replaced = pilot->visit_count - 1;
    }
    memmove(pilot->visits + 1, pilot->visits, replaced * sizeof visit);
    pilot->visits[0] = visit;
}
