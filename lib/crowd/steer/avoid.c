/* Picks a velocity with hybrid reciprocal velocity obstacles (Snape, van den Berg, Guy and Manocha).
 *
 * Each neighbour and wall gives a cone of velocities that lead to contact within a horizon. The candidates
 * are the preferred velocity, its projections on the cones' edges, and the edges' crossings with each other
 * and with the speed circle. Being inside a cone is not forbidden but costs, the more the sooner the contact.
 * So where a free velocity is near it wins, and where none is the least urgent one does. */
#include "crowd/steer/kernel.h"
#include "crowd/steer/mind.h"

static const float HORIZON_SECONDS = 3.0f;
static const float COMPANION_HORIZON_SECONDS = 0.6f;
static const float WALL_HORIZON_SECONDS = 0.7f;
/* Metres of air that it would like to leave. */
static const float COMFORT_GAP = 0.07f;
static const float DRIVEN_COMFORT_GAP = 0.2f;
/* Added to each gap, so that touching is urgent but not infinitely so. */
static const float SOFT_GAP = 0.65f;
/* The sine of the widest half angle. */
static const float WIDEST_CONE = 0.97f;
static const float CONE_HARDNESS = 5.0f;
static const float WALL_HARDNESS = 30.0f;

/* What a second's urgency costs, by who is in the way. */
static const float WALKER_WEIGHT = 0.65f;
static const float LEADER_WEIGHT = 0.8f;
static const float BYSTANDER_WEIGHT = 0.6f;
static const float FIRM_WEIGHT = 2.0f;
static const float DRIVEN_WEIGHT = 4.0f;
static const float ZONE_WEIGHT = 3.0f;
static const float WALL_WEIGHT = 0.3f;
/* Each second of frustration makes it this much bolder toward those who can make room. */
static const float BOLDNESS = 2.6f;

static const float CHANGE_WEIGHT = 0.23f;
static const float KEEP_RIGHT = 0.015f;
/* It passes on the right unless it is already this far, in m/s, toward the left. */
static const float SIDE_BIAS = 0.15f;
static const float HURRY = 1.2f;
static const float SIDESTEP_SPEED = 0.5f;
static const float PRIVILEGED_SHARE = 0.15f;

enum {
    ADVISED_HEADINGS = 48,
};

static inline HalfPlane plane_through(AmbleVec2 point, AmbleVec2 normal) {
    return (HalfPlane){normal, amble_dot2(point, normal)};
}

static inline float depth_in(HalfPlane plane, AmbleVec2 velocity) {
    return amble_dot2(velocity, plane.normal) - plane.offset;
}

static inline HalfPlane urgency_plane(AmbleVec2 axis, AmbleVec2 other_velocity, float gap,
                                      float inverse_horizon, float weight) {
    HalfPlane plane =
        plane_through(other_velocity, amble_scale2(axis, weight / (amble_max(gap, 0) + SOFT_GAP)));
    plane.offset += weight * inverse_horizon;
    return plane;
}

/* How an agent treats one neighbour. */
typedef struct Regard {
    float weight;
    float share; /* of the effort of avoiding; 1 gives the plain cone */
    float comfort;
    float inverse_horizon;
} Regard;

static inline int priority_of(uint64_t rank) {
    return (int)(rank >> RANK_PRIORITY_SHIFT);
}

static inline Regard regard_for(const Mind *mind, const Neighbor *neighbor, float timidity) {
    const Body *other = neighbor->body;
    Regard regard = {WALKER_WEIGHT * timidity, 0.5f, COMFORT_GAP, 1 / HORIZON_SECONDS};
    if (other->party != 0 && other->party == mind->body->party && !(other->flags & BODY_DRIVEN)) {
        regard.inverse_horizon = 1 / COMPANION_HORIZON_SECONDS;
        regard.comfort = 0;
    }
    if (mind->advised) {
        return (Regard){DRIVEN_WEIGHT, 1, DRIVEN_COMFORT_GAP, regard.inverse_horizon};
    }
    if (other->flags & (BODY_ZONE | BODY_FIRM | BODY_STANDING)) {
        regard.share = 1;
        regard.weight = other->flags & BODY_FIRM ? FIRM_WEIGHT : BYSTANDER_WEIGHT * timidity;
        if (other->flags & BODY_ZONE) {
            regard.weight = ZONE_WEIGHT * timidity * timidity;
            regard.comfort = DRIVEN_COMFORT_GAP;
        }
        if ((other->flags & BODY_DRIVEN) && other->lane > 0) {
            float warning = body_warning_seconds(other);
            regard = (Regard){DRIVEN_WEIGHT * warning * warning, 1, DRIVEN_COMFORT_GAP,
                              1 / (HORIZON_SECONDS + warning)};
        }
    } else if (neighbor->leads) {
        regard.share = 1;
        regard.weight = LEADER_WEIGHT * timidity;
    } else if (priority_of(other->rank) != priority_of(mind->rank)) {
        bool privileged = mind->rank > other->rank;
        regard.share = privileged ? PRIVILEGED_SHARE : 1;
        regard.weight *= privileged ? 2 * PRIVILEGED_SHARE : 2;
    }
    return regard;
}

/* The hybrid cone has the reciprocal cone's edge on the side where the agent is passing, and the plain cone's
 * on the other, so that changing sides costs the whole effort. */
static inline Cone neighbor_cone(const Mind *mind, const Neighbor *neighbor, Regard regard) {
    float inverse_distance = 1 / amble_max(neighbor->distance, 1e-4f);
    AmbleVec2 axis = amble_scale2(neighbor->offset, inverse_distance);
    AmbleVec2 right = amble_right2(axis);
    float sine = amble_min((neighbor->reach + regard.comfort) * inverse_distance, WIDEST_CONE);
    float cosine = sqrtf(1 - sine * sine);

    AmbleVec2 theirs = neighbor->body->velocity;
    AmbleVec2 relative = amble_sub2(mind->body->velocity, theirs);
    AmbleVec2 shared_apex = amble_along2(theirs, relative, 1 - regard.share);
    float side = copysignf(1, amble_dot2(relative, right) + SIDE_BIAS);
    AmbleVec2 along_axis = amble_scale2(axis, sine);
    return (Cone){
        .edges = {plane_through(shared_apex, amble_along2(along_axis, right, -side * cosine)),
                  plane_through(theirs, amble_along2(along_axis, right, side * cosine))},
        .urgency = urgency_plane(axis, theirs, neighbor->distance - neighbor->reach, regard.inverse_horizon,
                                 regard.weight),
        .hardness = CONE_HARDNESS,
    };
}

static bool zone_applies(const Mind *mind, const Neighbor *zone) {
    const Walker *walker = mind->walker;
    AmbleVec2 goal = amble_ground(walker->trip.destination.position);
    bool holds_goal =
        walker->mode == MODE_TRAVEL && amble_distance2(goal, zone->body->position) < zone->reach;
    return !holds_goal && walker->mode != MODE_STAND && zone->distance > zone->body->radius;
}

static void add_neighbor_cones(const Mind *mind, float inverse_run_time, Choice *choice) {
    float timidity = 1 / (1 + BOLDNESS * mind->walker->progress.frustration);
    for (int i = 0; i < mind->neighbor_count; i++) {
        const Neighbor *neighbor = &mind->neighbors[i];
        uint32_t flags = neighbor->body->flags;
        if ((neighbor->trails && !(flags & BODY_DRIVEN)) ||
            ((flags & BODY_ZONE) && !zone_applies(mind, neighbor))) {
            continue;
        }
        Regard regard = regard_for(mind, neighbor, timidity);
        if (neighbor->body->lane == 0) {
            /* It will have stopped before it gets to someone who stands beyond its goal. */
            if (neighbor->distance - neighbor->reach > mind->free_run) {
                continue;
            }
            regard.inverse_horizon = amble_max(regard.inverse_horizon, inverse_run_time);
        }
        choice->cones[choice->cone_count++] = neighbor_cone(mind, neighbor, regard);
    }
}

static void add_wall_cones(const Mind *mind, float inverse_run_time, Choice *choice) {
    const Walker *walker = mind->walker;
    const AmbleWall *walls = mind->crowd->wall_caches[mind->slot].walls;
    AmbleVec2 here = amble_ground(walker->foot.position);
    float inverse_horizon = amble_max((mind->advised ? 0.7f : 1) / WALL_HORIZON_SECONDS, inverse_run_time);
    float weight = mind->advised ? DRIVEN_WEIGHT : WALL_WEIGHT;
    for (int i = 0; i < walker->wall_count && choice->cone_count < MAX_CONES; i++) {
        AmbleVec2 along = amble_unit2(amble_sub2(walls[i].b, walls[i].a));
        AmbleVec2 toward = amble_scale2(amble_right2(along), -1);
        float distance = amble_dot2(amble_sub2(walls[i].a, here), toward);
        if (distance < -1e-3f) {
            continue;
        }
        float gap = amble_max(distance - walker->wall_gap, 0.01f);
        float start = amble_dot2(amble_sub2(walls[i].a, here), along);
        float end = amble_dot2(amble_sub2(walls[i].b, here), along);
        AmbleVec2 first = amble_unit2(amble_along2(amble_scale2(toward, gap), along, start));
        AmbleVec2 last = amble_unit2(amble_along2(amble_scale2(toward, gap), along, end));
        choice->cones[choice->cone_count++] = (Cone){
            .edges = {{amble_right2(first), 0}, {amble_scale2(amble_right2(last), -1), 0}},
            .urgency = {amble_scale2(toward, weight / (gap + 0.15f)), weight * inverse_horizon * 0.5f},
            .hardness = WALL_HARDNESS,
        };
    }
}

static inline bool is_inside(const Cone *cone, AmbleVec2 velocity) {
    float depth = amble_min(depth_in(cone->edges[0], velocity), depth_in(cone->edges[1], velocity));
    return amble_min(depth, depth_in(cone->urgency, velocity)) > 0;
}

static bool is_free(const Choice *choice, AmbleVec2 velocity) {
    bool inside = false;
    for (int i = 0; i < choice->cone_count; i++) {
        inside |= is_inside(&choice->cones[i], velocity);
    }
    return !inside;
}

static inline void propose(Candidates *candidates, AmbleVec2 velocity) {
    candidates->x[candidates->count] = velocity.x;
    candidates->z[candidates->count++] = velocity.z;
}

static inline AmbleVec2 candidate_at(const Candidates *candidates, int index) {
    return (AmbleVec2){candidates->x[index], candidates->z[index]};
}

static inline HalfPlane edge_at(const Choice *choice, int index) {
    return choice->cones[index / 2].edges[index % 2];
}

/* The first candidates are the projections, one an edge and in the edges' order. */
static void propose_projections(const Choice *choice, Candidates *candidates) {
    for (int i = 0; i < 2 * choice->cone_count; i++) {
        HalfPlane edge = edge_at(choice, i);
        propose(candidates, amble_along2(choice->preferred, edge.normal, -depth_in(edge, choice->preferred)));
    }
    propose(candidates, choice->preferred);
    propose(candidates, choice->current);
    propose(candidates, amble_lerp2(choice->current, choice->preferred, 0.4f));
    propose(candidates, amble_scale2(choice->preferred, 0.6f));
    propose(candidates, amble_scale2(choice->preferred, 0.25f));
    propose(candidates, (AmbleVec2){0, 0});
}

/* Crossing every edge with every other would be quadratic. The best crossing nearly always lies on the edge
 * with the best projection, so only that one is crossed with the rest and with the speed circle. */
static void propose_crossings(const Choice *choice, HalfPlane edge, Candidates *candidates) {
    AmbleVec2 nearest_rest = amble_scale2(edge.normal, edge.offset);
    AmbleVec2 along = amble_right2(edge.normal);
    float half_chord = sqrtf(amble_max(amble_square(choice->top_speed) - amble_square(edge.offset), 0));
    for (int i = 0; i < 2 * choice->cone_count; i++) {
        HalfPlane other = edge_at(choice, i);
        float slope = amble_dot2(along, other.normal);
        float distance = -depth_in(other, nearest_rest) / (slope + copysignf(1e-6f, slope));
        /* Crossings beyond the speed circle come to lie on it. */
        propose(candidates,
                amble_along2(nearest_rest, along, amble_clamp(distance, -half_chord, half_chord)));
    }
}

static AmbleVec2 choose_velocity(const Kernel *kernel, const Choice *choice) {
    Candidates candidates;
    candidates.count = 0;
    propose_projections(choice, &candidates);
    Verdict first = kernel->cheapest(choice, &candidates);
    AmbleVec2 best = candidate_at(&candidates, first.index);
    if (first.index >= 2 * choice->cone_count || is_free(choice, amble_scale2(best, 0.999f))) {
        return best;
    }
    candidates.count = 0;
    propose_crossings(choice, edge_at(choice, first.index), &candidates);
    Verdict second = kernel->cheapest(choice, &candidates);
    return second.cost < first.cost ? candidate_at(&candidates, second.index) : best;
}

/* The host walks at a speed of its own, so only the heading is chosen. */
static AmbleVec2 choose_heading(const Kernel *kernel, const Choice *choice) {
    Candidates candidates;
    candidates.count = 0;
    AmbleVec2 turn = amble_heading(2 * AMBLE_PI / ADVISED_HEADINGS);
    AmbleVec2 velocity = choice->preferred;
    for (int i = 0; i < ADVISED_HEADINGS; i++) {
        propose(&candidates, velocity);
        velocity = amble_along2(amble_scale2(velocity, turn.z), amble_right2(velocity), turn.x);
    }
    return candidate_at(&candidates, kernel->cheapest(choice, &candidates).index);
}

AmbleVec2 amble_avoid(const Mind *mind) {
    const Walker *walker = mind->walker;
    Choice choice;
    choice.cone_count = 0;
    choice.preferred = mind->intent.velocity;
    float inverse_run_time = mind->pace / amble_max(mind->free_run + SOFT_GAP, 1e-3f);
    add_neighbor_cones(mind, inverse_run_time, &choice);
    /* Alone, the route and the limits at walls are enough. */
    if (!mind->advised && is_free(&choice, choice.preferred)) {
        return choice.preferred;
    }
    add_wall_cones(mind, inverse_run_time, &choice);
    float usual_speed = amble_max(walker_pace(walker), SIDESTEP_SPEED);
    choice.current = mind->body->velocity;
    choice.bias = amble_scale2(amble_right2(mind->heading), -KEEP_RIGHT);
    choice.top_speed = amble_min(amble_max(HURRY * mind->pace, usual_speed), walker->max_speed);
    choice.per_speed = 1 / usual_speed;
    choice.per_change = CHANGE_WEIGHT / usual_speed;
    if (!mind->advised) {
        return choose_velocity(mind->crowd->kernel, &choice);
    }
    choice.top_speed = mind->pace;
    return is_free(&choice, choice.preferred) ? choice.preferred
                                              : choose_heading(mind->crowd->kernel, &choice);
}
