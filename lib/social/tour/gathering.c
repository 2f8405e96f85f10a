/* Works out where a tour's guide will stand, and places the audience there. */
#include "social/tour/tour_state.h"

#include "amble/random.h"
#include "amble/relations.h"
#include "base/names.h"

#define STANDING_SPEED 0.3f
#define SAME_YAW 0.02f
#define SHORTEST_LEG 0.1f /* metres; a shorter one has no direction worth facing */

enum {
    MOST_NEAR_AGENTS = 1024
};

bool amble_tour_find_spot(const AmbleCrowd *crowd, AmbleAgentId agent, float reach, AmbleSpot *spot) {
    return amble_surface_nearest(amble_crowd_def(crowd)->world, amble_agent_pose(crowd, agent)->spot.position,
                                 reach, spot);
}

static bool is_standing(const AmbleCrowd *crowd, AmbleAgentId agent) {
    return amble_length3(amble_agent_pose(crowd, agent)->velocity) < STANDING_SPEED;
}

/* A tour that is being put has not claimed its agents yet, so the crowd cannot tell. */
static bool takes_part(const AmbleTour *tour, AmbleAgentId agent) {
    for (int i = 0; i < tour->member_count; i++) {
        if (amble_same_agent(tour->members[i].agent, agent)) {
            return true;
        }
    }
    return amble_same_agent(tour->guide, agent);
}

/* The others who stand where the audience is likely to spread. */
static int find_bystanders(const AmbleTour *tour, AmbleCrowd *crowd, AmbleVec3 center,
                           AmbleBystander bystanders[MOST_NEAR_AGENTS]) {
    const AmblePlacementOptions *options = &tour->options;
    float pitch = options->spacing + 2 * options->jitter;
    float reach = options->guide_distance + 2 * pitch * (1 + sqrtf((float)tour->member_count));
    AmbleAgentId near[MOST_NEAR_AGENTS];
    amble_crowd_refresh_index(crowd);
    int near_count = amble_crowd_agents_near(crowd, center, reach, near, MOST_NEAR_AGENTS), count = 0;
    for (int i = 0; i < near_count && i < MOST_NEAR_AGENTS; i++) {
        const AmblePose *pose = amble_agent_pose(crowd, near[i]);
        if (is_standing(crowd, near[i]) && !takes_part(tour, near[i])) {
            bystanders[count++] = (AmbleBystander){pose->spot.position, pose->radius};
        }
    }
    return count;
}

static AmbleFollower describe_member(const AmbleCrowd *crowd, const Member *member, bool keeps_spot) {
    const AmbleAgentDef *def = amble_agent_def(crowd, member->agent);
    AmbleSpot spot = {0};
    AmbleFollower follower = {.engagement = def->engagement,
                              .radius = def->radius,
                              .has_position =
                                  amble_tour_find_spot(crowd, member->agent, AMBLE_SNAP_DISTANCE, &spot),
                              .has_spot = keeps_spot && member->placement.placed,
                              .spot = member->placement.position};
    follower.position = spot.position;
    amble_copy_name(follower.name, amble_agent_name(crowd, member->agent));
    return follower;
}

static void take_placement(Member *member, AmblePlacement placement) {
    AmblePlacement *held = &member->placement;
    if (!placement.kept) {
        *held = placement;
        member->retry = (Retry){0};
        member->order = NO_ORDER;
    } else if (fabsf(amble_wrap_angle(placement.yaw - held->yaw)) > SAME_YAW) {
        held->yaw = placement.yaw;
        member->order = NO_ORDER;
    }
}

/* Those with a spot trail at its distance, and the others at the rim of the audience. */
static void set_distances(AmbleTour *tour) {
    float rim = tour->options.guide_distance;
    for (int i = 0; i < tour->member_count; i++) {
        Member *member = &tour->members[i];
        if (member->placement.placed) {
            member->keep_away = amble_ground_distance(member->placement.position, tour->now.station.position);
            rim = amble_max(rim, member->keep_away);
        }
    }
    for (int i = 0, unplaced = 0; i < tour->member_count; i++) {
        if (!tour->members[i].placement.placed) {
            tour->members[i].keep_away = rim + tour->options.spacing * (1 + sqrtf((float)unplaced++));
        }
    }
}

static bool place(AmbleTour *tour, AmbleCrowd *crowd, Station station, uint64_t seed, bool keeps_spots,
                  AmbleError *error) {
    const AmbleAgentDef *guide = amble_agent_def(crowd, tour->guide);
    AmbleFollower *followers = calloc((size_t)tour->member_count + 1, sizeof *followers);
    AmblePlacement *placements = calloc((size_t)tour->member_count + 1, sizeof *placements);
    AmbleBystander bystanders[MOST_NEAR_AGENTS];
    AmblePlacementRequest request = {
        .guide = {.position = station.position,
                  .yaw = station.yaw,
                  .speed = amble_min(guide->speed, amble_agent_max_speed(crowd, tour->guide)),
                  .radius = guide->radius},
        .followers = followers,
        .follower_count = tour->member_count,
        .graph = amble_crowd_social_graph(crowd),
        .bystanders = bystanders,
        .bystander_count = find_bystanders(tour, crowd, station.position, bystanders),
        .seed = seed,
        .options = tour->options,
    };
    for (int i = 0; followers && i < tour->member_count; i++) {
        followers[i] = describe_member(crowd, &tour->members[i], keeps_spots);
    }
    bool placed = followers && placements &&
                  amble_place_audience(amble_crowd_pathfinder(crowd), amble_crowd_def(crowd)->world, &request,
                                       placements, error);
    if (placed) {
        for (int i = 0; i < tour->member_count; i++) {
            take_placement(&tour->members[i], placements[i]);
        }
        tour->now.station = station;
        tour->now.seed = seed;
        tour->now.needs_review = false;
        set_distances(tour);
    } else if (!followers || !placements) {
        amble_fail_no_memory(error);
    }
    free(followers);
    free(placements);
    return placed;
}

static uint64_t next_seed(const AmbleTour *tour) {
    AmbleRandom random = amble_random(tour->now.seed, 0);
    return amble_random_bits(&random);
}

/* Back along the last leg, toward those who come behind. */
static float yaw_facing_back(const AmblePath *path, float otherwise) {
    AmbleVec2 end = amble_ground(path->points[path->count - 1].spot.position);
    for (int i = path->count - 2; i >= 0; i--) {
        AmbleVec2 back = amble_sub2(amble_ground(path->points[i].spot.position), end);
        if (amble_length2(back) > SHORTEST_LEG) {
            return amble_yaw_of(back);
        }
    }
    return otherwise;
}

/* As near to the stop as the guide can get in the world as it is now. */
static bool find_station(const AmbleTour *tour, AmbleCrowd *crowd, const AmbleTourStop *stop,
                         Station *station, AmbleError *error) {
    const AmbleWorld *world = amble_crowd_def(crowd)->world;
    const AmblePose *guide = amble_agent_pose(crowd, tour->guide);
    AmblePathRequest request = {.radius = guide->radius};
    AmblePath path;
    if (!amble_tour_find_spot(crowd, tour->guide, INFINITY, &request.from) ||
        !amble_surface_nearest(world, stop->position, INFINITY, &request.to)) {
        return amble_fail(error, AMBLE_CONFLICT, "", "the world has no floor left");
    }
    if (!amble_find_path(amble_crowd_pathfinder(crowd), world, &request, &path)) {
        return amble_fail_no_memory(error);
    }
    *station = (Station){.position = path.points[path.count - 1].spot.position,
                         .yaw = stop->has_yaw ? stop->yaw : yaw_facing_back(&path, guide->yaw),
                         .way = path.length,
                         .is_short = !path.complete};
    return true;
}

static void reset_progress(AmbleTour *tour) {
    tour->now.state = AMBLE_TOUR_WALKING;
    tour->now.seconds = 0;
    tour->now.guide_held_up = tour->now.audience_stuck = 0;
    tour->now.guide_has_order = false;
    tour->now.guide_retry = (Retry){0};
}

void amble_tour_begin_walk(AmbleTour *tour, const AmbleCrowd *crowd) {
    reset_progress(tour);
    tour->now.departure_is_told = false;
    for (int i = 0; i < tour->member_count; i++) {
        Member *member = &tour->members[i];
        /* Whoever is still on the way does not halt just to wait its turn. */
        member->has_set_off = member->has_set_off && !is_standing(crowd, member->agent);
        member->knows_way = false;
        member->order = NO_ORDER;
    }
}

bool amble_tour_set_off(AmbleTour *tour, AmbleCrowd *crowd, int stop, AmbleError *error) {
    Station station = {0};
    if (!find_station(tour, crowd, &tour->stops[stop], &station, error) ||
        !place(tour, crowd, station, next_seed(tour), false, error)) {
        return false;
    }
    tour->now.stop = stop;
    tour->now.is_at_stop = true;
    tour->now.is_live = tour->now.is_trailing = false;
    amble_tour_begin_walk(tour, crowd);
    return true;
}

bool amble_tour_gather_here(AmbleTour *tour, AmbleCrowd *crowd, AmbleError *error) {
    const AmblePose *guide = amble_agent_pose(crowd, tour->guide);
    AmbleSpot spot;
    if (!amble_tour_find_spot(crowd, tour->guide, AMBLE_SNAP_DISTANCE, &spot)) {
        return amble_fail(error, AMBLE_INVALID, "/guide", "the guide '%s' is off the mesh", tour->guide_name);
    }
    if (!place(tour, crowd, (Station){.position = spot.position, .yaw = guide->yaw}, next_seed(tour), false,
               error)) {
        return false;
    }
    reset_progress(tour);
    tour->now.is_live = tour->now.departure_is_told = true;
    tour->now.is_trailing = false;
    tour->now.watch =
        (GuideWatch){.position = guide->spot.position, .yaw = guide->yaw, .faced = guide->spot.position};
    for (int i = 0; i < tour->member_count; i++) {
        tour->members[i].has_set_off = true;
    }
    return true;
}

bool amble_tour_review(AmbleTour *tour, AmbleCrowd *crowd, AmbleError *error) {
    Station before = tour->now.station, station = before;
    AmbleSpot spot;
    if (!tour->now.is_live) {
        if (!find_station(tour, crowd, &tour->stops[tour->now.stop], &station, error)) {
            return false;
        }
        station.yaw = before.yaw;
    } else if (amble_surface_nearest(amble_crowd_def(crowd)->world, before.position, INFINITY, &spot)) {
        station.position = spot.position;
    }
    float shift = amble_distance3(station.position, before.position);
    if (!place(tour, crowd, station, tour->now.seed, shift < LEAVING_DISTANCE, error)) {
        return false;
    }
    if (shift >= LEAVING_DISTANCE) {
        reset_progress(tour);
    }
    tour->now.guide_has_order = tour->now.guide_has_order && shift < SHORTEST_LEG;
    return true;
}
