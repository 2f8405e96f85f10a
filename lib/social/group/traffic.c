/* A group avoids others as a box. It foresees where across its way each will pass, and chooses the sidestep
 * and, among friends, the shape that cost least. */
#include "social/group/state.h"

#define HORIZON 4.0f     /* seconds */
#define LEAST_RANGE 3.5f /* metres round the point, as far ahead, where it looks for others */
#define MOST_RANGE 12.0f
#define LEAST_CLOSING 0.2f /* metres a second */
#define PASSING_ROOM 0.15f
#define SAME_STOREY 1.5f
#define COLLISION_COST 6.0f /* for each metre of overlap with one who is about to pass */
#define WALL_COST 30.0f     /* for each metre that does not fit */
#define SIDESTEP_COST 0.7f  /* for each metre from the track, in a group a metre wide, */
#define CHANGE_COST 0.5f    /* and from the last choice */
#define LEFT_COST 0.25f     /* more on the left, so that two who meet squarely both go right */
#define NARROWING_COST 0.6f /* for each of the two steps from abreast to a lane */
#define RESHAPING_COST 0.15f
#define THRONG 0.3f     /* people for each square metre */
#define HOLD_TIME 1.2f  /* seconds for which it must have room before it widens */
#define ROOM_AHEAD 2.0f /* seconds */

enum {
    MOST_SEEN = 96,
    MOST_PASSERS = 24,
    SIDESTEPS_EACH_WAY = 4,
    SHAPE_CANDIDATES = 15,
    REVIEWS_PER_LOOK_IN_THRONG = 3,
    LEAST_BARRIER = 3, /* people who will not move */
};

/* Someone who will come level with the group. */
typedef struct Passer {
    float right, radius, urgency;
    float ahead; /* of the group's middle */
    bool stands_fast;
} Passer;

typedef struct Outlook {
    Passer passers[MOST_PASSERS];
    int count;
    float low, high; /* the least room between the walls */
} Outlook;

static void measure_room(const Journey *journey, Outlook *outlook) {
    const Track *track = &journey->track;
    int last = (int)track_index(track, journey->spread.front + ROOM_AHEAD * journey->pace);
    float least = INFINITY;
    for (int i = (int)track_index(track, journey->spread.rear); i <= last; i++) {
        const Station *station = &track->stations.items[i];
        if (station->high - station->low < least) {
            least = station->high - station->low;
            float margin = amble_min(track->gauge.margin, least / 2);
            outlook->low = station->low + margin;
            outlook->high = station->high - margin;
        }
    }
}

static bool foresee(const Journey *journey, Section here, const AmblePose *pose, Passer *passer) {
    AmbleVec2 offset =
        offset_of(amble_sub2(amble_ground(pose->spot.position), amble_ground(here.center)), here.forward);
    AmbleVec2 velocity = offset_of(amble_ground(pose->velocity), here.forward);
    float closing = journey->pace - velocity.z;
    float rear = journey->spread.rear - journey->along - pose->radius;
    if (closing < LEAST_CLOSING || offset.z < rear ||
        fabsf(pose->spot.position.y - here.center.y) > SAME_STOREY) {
        return false;
    }
    float time = amble_max(offset.z - (journey->spread.front - journey->along), 0) / closing;
    *passer = (Passer){offset.x + velocity.x * time, pose->radius + journey->radius + PASSING_ROOM,
                       1 - time / HORIZON, offset.z, pose->stands_fast};
    /* One who crosses its way will be gone before a sidestep could help. */
    passer->urgency *= amble_max(1 - fabsf(velocity.x) / closing, 0);
    return passer->urgency > 0 && fabsf(passer->right) < journey->track.gauge.reach + passer->radius;
}

static void look_out(Journey *journey, const AmbleCrowd *crowd, Outlook *outlook) {
    Section here = track_section(&journey->track, journey->along);
    float range = amble_min(LEAST_RANGE + journey->track.gauge.width / 2, MOST_RANGE);
    float ahead = journey->spread.front - journey->along + range - 1;
    AmbleVec3 center = amble_along3(here.center, amble_lift(here.forward, 0), ahead);
    AmbleAgentId seen[MOST_SEEN];
    int count = amble_crowd_agents_near(crowd, center, range, seen, MOST_SEEN);
    journey->in_throng = (float)count > THRONG * AMBLE_PI * range * range;
    journey->has_company = false;
    for (int i = 0; i < count && i < MOST_SEEN && outlook->count < MOST_PASSERS; i++) {
        bool passes =
            foresee(journey, here, amble_agent_pose(crowd, seen[i]), &outlook->passers[outlook->count]);
        if ((passes || !journey->has_company) && amble_is_stranger(journey, crowd, seen[i])) {
            journey->has_company = true;
            outlook->count += passes;
        }
    }
}

/* For a box whose outermost centres lie `half_width` from `middle`. */
static float cost_of_passing(const Outlook *outlook, float middle, float half_width) {
    half_width = amble_min(half_width, (outlook->high - outlook->low) / 2);
    middle = amble_clamp(middle, outlook->low + half_width, outlook->high - half_width);
    float cost = 0;
    for (int i = 0; i < outlook->count; i++) {
        const Passer *passer = &outlook->passers[i];
        cost += passer->urgency * amble_max(half_width + passer->radius - fabsf(passer->right - middle), 0);
    }
    return COLLISION_COST * cost;
}

static float choose_sidestep(const Journey *journey, const Outlook *outlook) {
    float middle = (journey->extent.left + journey->extent.right) / 2;
    float half_width = extent_width(journey->extent) / 2;
    float stride = (half_width + journey->radius + STATION_STEP) / SIDESTEPS_EACH_WAY;
    /* A large group does not move over for one passer-by. */
    float inertia = amble_max(sqrtf((float)journey->ranks.count) - 1, 1);
    float best = 0;
    float least = INFINITY;
    for (int i = -SIDESTEPS_EACH_WAY; i <= SIDESTEPS_EACH_WAY; i++) {
        float dodge = stride * (float)i;
        float effort = SIDESTEP_COST * fabsf(dodge) + CHANGE_COST * fabsf(dodge - journey->dodge) +
                       LEFT_COST * amble_max(-dodge, 0);
        float cost = inertia * effort;
        cost += cost < least ? cost_of_passing(outlook, middle + dodge, half_width) : 0;
        if (cost < least) {
            least = cost;
            best = dodge;
        }
    }
    return best;
}

static float cheapest_shape(const AmbleGroup *group, const Outlook *outlook, float middle) {
    float best = SOCIAL_ABREAST;
    float least = INFINITY;
    for (int i = 0; i < SHAPE_CANDIDATES; i++) {
        float narrowing = (float)(SOCIAL_LANE * i) / (SHAPE_CANDIDATES - 1);
        float cost = NARROWING_COST * narrowing + RESHAPING_COST * fabsf(narrowing - group->narrowing);
        if (cost >= least) {
            break;
        }
        float width = amble_social_width(group, narrowing);
        cost += WALL_COST * amble_max(width - (outlook->high - outlook->low), 0);
        cost += cost_of_passing(outlook, middle, width / 2);
        if (cost < least) {
            least = cost;
            best = narrowing;
        }
    }
    return best;
}

/* Narrows at once and widens late, which is what keeps a shape from flickering. */
static void choose_shapes(AmbleGroup *group, const Outlook *outlook, float middle) {
    if (group->def.kind == AMBLE_GROUP_SOCIAL) {
        float cheapest = cheapest_shape(group, outlook, middle);
        group->shape_held = cheapest >= group->narrowing ? 0 : group->shape_held + REVIEW_INTERVAL;
        if (cheapest > group->narrowing || group->shape_held > HOLD_TIME) {
            group->narrowing = cheapest;
        }
    }
    for (int i = 0; group->has_children && i < group->roster.count; i++) {
        Member *member = &group->roster.members[i];
        if (member->child) {
            choose_shapes(member->child, outlook, middle + member->place.offset.x);
        }
    }
}

/* Looks for a row of people who stand fast across the whole of the group's way. */
static bool find_barrier(const Journey *journey, const Outlook *outlook, float *exit) {
    Extent row = EMPTY_EXTENT;
    int count = 0;
    for (int i = 0; i < outlook->count; i++) {
        const Passer *passer = &outlook->passers[i];
        if (passer->stands_fast && passer->ahead > journey->spread.front - journey->along) {
            extent_include(&row, (AmbleVec2){passer->right, passer->ahead}, passer->radius);
            count++;
        }
    }
    *exit = journey->along + row.front;
    return count >= LEAST_BARRIER && count * 2 * (2 * journey->radius + PASSING_ROOM) > extent_width(row) &&
           row.left < journey->extent.left + journey->dodge &&
           row.right > journey->extent.right + journey->dodge;
}

bool amble_review_traffic(AmbleGroup *root, const AmbleCrowd *crowd, float *exit) {
    Journey *journey = &root->journey;
    /* Among many, a new look would only find others to choose between. */
    if (journey->in_throng && journey->reviews % REVIEWS_PER_LOOK_IN_THRONG) {
        return true;
    }
    Outlook outlook;
    outlook.count = 0;
    outlook.low = outlook.high = 0;
    measure_room(journey, &outlook);
    look_out(journey, crowd, &outlook);
    journey->dodge = outlook.count > 0 ? choose_sidestep(journey, &outlook) : journey->dodge / 2;
    choose_shapes(root, &outlook, journey->dodge + root->drift.x);
    return !find_barrier(journey, &outlook, exit);
}
