/* Where a ring stands: near its members, with room for it. The forces do the rest. */
#include "social/conversation/state.h"

enum {
    DIRECTIONS = 12,
    MAX_NEIGHBORS = 256,
    MEDIAN_ROUNDS = 16
};

/* Metres that a ring likes between its members and the mesh's edge, a bystander or another ring's members. */
#define WALL_ROOM 0.1f
#define BYSTANDER_ROOM 0.8f
#define RING_ROOM 1.3f
/* What a metre too little of each costs, against a metre's shift. */
#define WALL_COST 6.0f
#define CRAMPING_COST 20.0f
#define BYSTANDER_COST 4.0f
#define RING_COST 10.0f

static const float shifts[] = {0.15f, 0.3f, 0.5f, 0.75f, 1.0f, 1.4f, 1.9f, 2.5f, 3.2f, 4.0f};

/* A disc in which the ring's centre should not lie. */
typedef struct Claim {
    AmbleVec2 center;
    float radius, cost;
    const AmbleConversation *ring;
} Claim;

typedef struct Search {
    const AmbleWorld *world;
    float radius;
    Claim claims[MAX_NEIGHBORS];
    int claim_count;
} Search;

static AmbleSpot walk_toward(const AmbleWorld *world, AmbleSpot from, AmbleVec2 target) {
    AmbleWalkEnd end;
    amble_surface_walk(world, from, target, &end);
    return end.spot;
}

/* Weiszfeld's iteration. Unlike the mean, the median stays with those who already stand together. */
static AmbleVec2 median_of_members(const AmbleCrowd *crowd, const AmbleConversation *talk) {
    const float least_distance = 1;
    AmbleVec2 median = {0, 0};
    for (int round = 0; round < MEDIAN_ROUNDS; round++) {
        AmbleVec2 shift = {0, 0};
        float total = 0;
        for (int i = 0; i < talk->members.count; i++) {
            AmbleVec2 offset = amble_sub2(ground_of(crowd, talk->members.items[i].agent), median);
            float weight = round == 0 ? 1 : 1 / amble_max(amble_length2(offset), least_distance);
            shift = amble_along2(shift, offset, weight);
            total += weight;
        }
        median = amble_along2(median, shift, 1 / total);
    }
    return median;
}

static bool has_external(const AmbleConversation *talk, bool only_present) {
    for (int i = 0; i < talk->members.count; i++) {
        const Member *member = &talk->members.items[i];
        if (member->external && (member->present || !only_present)) {
            return true;
        }
    }
    return false;
}

AmbleSpot amble_talk_meeting_point(const AmbleCrowd *crowd, const AmbleConversation *talk, AmbleSpot host) {
    AmbleVec2 here = amble_ground(host.position);
    AmbleVec2 toward = amble_sub2(median_of_members(crowd, talk), here);
    if (has_external(talk, false)) {
        toward = amble_limit2(toward, talk->ideal_radius);
    }
    return walk_toward(world_of(crowd), host, amble_add2(here, toward));
}

static bool knows_ring(const Search *search, const AmbleConversation *ring) {
    for (int i = search->claim_count - 1; i >= 0; i--) {
        if (search->claims[i].ring == ring) {
            return true;
        }
    }
    return false;
}

static void note_neighbor(Search *search, const AmbleCrowd *crowd, const AmbleConversation *talk,
                          AmbleAgentId agent) {
    const AmblePose *pose = amble_agent_pose(crowd, agent);
    const AmbleConversation *ring = amble_conversation_of(crowd, agent);
    if (ring && ring != talk && !knows_ring(search, ring)) {
        AmbleSpot middle = ring->settled ? ring->center : ring->site;
        search->claims[search->claim_count++] = (Claim){
            amble_ground(middle.position), search->radius + ring->ideal_radius + RING_ROOM, RING_COST, ring};
    } else if (!ring && !is_under_way(pose) && speed_of(pose) < STANDING_SPEED) {
        search->claims[search->claim_count++] =
            (Claim){amble_ground(pose->spot.position), search->radius + BYSTANDER_ROOM, BYSTANDER_COST, NULL};
    }
}

static void find_claims(Search *search, const AmbleCrowd *crowd, const AmbleConversation *talk, AmbleVec3 at,
                        float reach) {
    AmbleAgentId near[MAX_NEIGHBORS];
    int count = amble_crowd_agents_near(crowd, at, reach, near, MAX_NEIGHBORS);
    search->claim_count = 0;
    for (int i = 0; i < count && i < MAX_NEIGHBORS; i++) {
        if (fabsf(amble_agent_pose(crowd, near[i])->spot.position.y - at.y) < STOREY_HEIGHT) {
            note_neighbor(search, crowd, talk, near[i]);
        }
    }
}

/* The nearest wall tells of a post that rays would miss, and the rays tell a corridor from a corner. */
static float cost_of_walls(const Search *search, AmbleSpot spot) {
    AmbleVec2 center = amble_ground(spot.position);
    float wanted = search->radius + WALL_ROOM;
    AmbleWall wall;
    if (amble_surface_walls(search->world, spot, wanted, &wall, 1) == 0) {
        return 0;
    }
    float cost =
        WALL_COST * (wanted - amble_distance2(center, amble_nearest_on_segment2(center, wall.a, wall.b)));
    for (int i = 0; i < DIRECTIONS; i++) {
        AmbleVec2 target = amble_along2(center, amble_heading(2 * AMBLE_PI * i / DIRECTIONS), wanted);
        AmbleVec2 reached = amble_ground(walk_toward(search->world, spot, target).position);
        cost += CRAMPING_COST * amble_distance2(reached, target) / DIRECTIONS;
    }
    return cost;
}

static float cost_of_claims(const Search *search, AmbleSpot spot) {
    float cost = 0;
    for (int i = 0; i < search->claim_count; i++) {
        const Claim *claim = &search->claims[i];
        float overlap = claim->radius - amble_distance2(claim->center, amble_ground(spot.position));
        /* Whoever is behind a wall is not in the way. */
        if (overlap > 0 && amble_surface_walk(search->world, spot, claim->center, NULL)) {
            cost += claim->cost * overlap;
        }
    }
    return cost;
}

AmbleSpot amble_talk_find_site(const AmbleCrowd *crowd, const AmbleConversation *talk, AmbleSpot wanted) {
    if (has_external(talk, !talk->gathering)) {
        return wanted;
    }
    Search search;
    search.world = world_of(crowd);
    search.radius = talk->ideal_radius;
    find_claims(&search, crowd, talk, wanted.position,
                shifts[COUNT_OF(shifts) - 1] + search.radius + RING_ROOM);
    AmbleSpot best = wanted;
    float least = cost_of_claims(&search, wanted) + cost_of_walls(&search, wanted);
    for (int i = 0; i < COUNT_OF(shifts) && shifts[i] < least; i++) {
        for (int direction = 0; direction < DIRECTIONS; direction++) {
            AmbleVec2 heading = amble_heading(AMBLE_PI * (2 * direction + i % 2) / DIRECTIONS);
            AmbleSpot spot = walk_toward(search.world, wanted,
                                         amble_along2(amble_ground(wanted.position), heading, shifts[i]));
            float cost = shifts[i] + cost_of_claims(&search, spot);
            if (cost < least && (cost += cost_of_walls(&search, spot)) < least) {
                best = spot;
                least = cost;
            }
        }
    }
    return best;
}
