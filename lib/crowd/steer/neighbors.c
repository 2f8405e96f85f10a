/* Finds whom an agent must heed, and whom it might touch. */
#include "crowd/steer/kernel.h"
#include "crowd/steer/mind.h"

static const float HORIZON_SECONDS = 3.0f;
/* In a dense crowd the nearest hide the rest, so the range shrinks until about MAX_NEIGHBORS are left. */
static const float LEAST_SIGHT = 0.4f;
static const float SIGHT_CHANGE_PER_SECOND = 1.0f;
/* Headings this alike count as the same way. */
static const float SAME_WAY = 0.8f;
static const float MERGING_WAY = -0.5f;
/* Of a correction between two bodies, the share for the one who should yield. */
static const float FOLLOWER_SHARE = 0.95f;
static const float OUTRANKED_SHARE = 0.7f;
static const float OVERLAP = 0.015f;

static void scan_grids(const Mind *mind, float sight, Sightings *sightings, bool *complete) {
    const AmbleCrowd *crowd = mind->crowd;
    const Body *body = mind->body;
    Scan scan = {
        .position = body->position,
        .velocity = body->velocity,
        .preferred = mind->intent.velocity,
        .radius = body->radius,
        .horizon = HORIZON_SECONDS,
        .dt = mind->dt,
        .own_index = mind->index,
    };
    sightings->count = 0;
    *complete = true;
    for (int i = 0; *complete && i < GRID_COUNT; i++) {
        const Grid *grid = &crowd->grids[i];
        if (grid->count == 0) {
            continue;
        }
        float radii = body->radius + grid->radius;
        /* The large and the fast are seen over the heads of the rest. */
        float share = i == GRID_ORDINARY || sight < LEAST_SIGHT ? sight : 1;
        scan.range = amble_max(body_reach(body) + grid->reach - radii, 0.5f) * share;
        GridSweep sweep = grid_sweep(grid, body->position, radii + scan.range);
        *complete = crowd->kernel->scan(&crowd->columns, &sweep, &scan, sightings);
    }
}

static inline float gap_to(const Mind *mind, const Body *other) {
    return amble_distance2(other->position, mind->body->position) - other->radius;
}

/* One of each pair lists it: the smaller, as few can surround a small body. */
static inline bool lists_contact(const Mind *mind, const Body *other, int index) {
    const Body *own = mind->body;
    bool is_smaller =
        (own->radius < other->radius) | ((own->radius == other->radius) & (mind->index < index));
    bool cannot_list = other->flags & (BODY_ASLEEP | BODY_DRIVEN);
    return (is_smaller | cannot_list) & !(own->flags & BODY_DRIVEN);
}

static void add_contact(Mind *mind, int index) {
    uint8_t *count = &mind->crowd->contact_counts[mind->index];
    Contact *contacts = mind->motion->contacts;
    if (*count < MAX_CONTACTS) {
        contacts[(*count)++].other = index;
        return;
    }
    const Body *bodies = mind->crowd->bodies;
    int farthest = 0;
    for (int i = 1; i < MAX_CONTACTS; i++) {
        if (gap_to(mind, &bodies[contacts[i].other]) > gap_to(mind, &bodies[contacts[farthest].other])) {
            farthest = i;
        }
    }
    if (gap_to(mind, &bodies[index]) < gap_to(mind, &bodies[contacts[farthest].other])) {
        contacts[farthest].other = index;
    }
}

static inline void add_neighbor(Mind *mind, Neighbor neighbor) {
    mind->neighbor_flags |= neighbor.body->flags;
    if (mind->neighbor_count < MAX_NEIGHBORS) {
        mind->neighbors[mind->neighbor_count++] = neighbor;
        return;
    }
    Neighbor *farthest = &mind->neighbors[0];
    for (Neighbor *other = farthest + 1; other < mind->neighbors + MAX_NEIGHBORS; other++) {
        if (other->distance - other->reach > farthest->distance - farthest->reach) {
            farthest = other;
        }
    }
    if (neighbor.distance - neighbor.reach < farthest->distance - farthest->reach) {
        *farthest = neighbor;
    }
}

/* Of two who go the same way exactly one is ahead along their mean heading, so exactly one yields. */
static inline Neighbor relate(const Body *own, const Body *other) {
    Neighbor neighbor = {
        .body = other,
        .offset = amble_sub2(other->position, own->position),
        .reach = own->radius + other->radius,
        .alignment = amble_dot2(own->heading, other->heading),
    };
    neighbor.distance = amble_length2(neighbor.offset);
    float lead = amble_dot2(neighbor.offset, amble_add2(own->heading, other->heading));
    neighbor.merges = own->flags & other->flags & BODY_ENTERING;
    bool same_way = neighbor.alignment > (neighbor.merges ? MERGING_WAY : SAME_WAY);
    neighbor.leads = same_way & (lead > 0);
    neighbor.trails = same_way & (lead < 0);
    return neighbor;
}

static void rouse_if_needed(const Mind *mind, const Neighbor *neighbor) {
    bool overlaps = neighbor->distance < neighbor->reach - OVERLAP;
    bool could_help = !(neighbor->body->flags & BODY_FIRM) && mind->body->lane > 0;
    if (overlaps || could_help) {
        atomic_store_explicit(&mind->crowd->roused[neighbor->body->slot], 1, memory_order_relaxed);
    }
}

static inline void take_sighting(Mind *mind, Sighting sighting) {
    int index = sighting.body;
    const Body *other = &mind->crowd->bodies[index];
    if (other->slot == mind->slot || !bodies_share_storey(mind->body, other)) {
        return;
    }
    bool is_zone = other->flags & BODY_ZONE;
    if (is_zone && other->party != 0 && other->party == mind->body->party) {
        return;
    }
    Neighbor neighbor = relate(mind->body, other);
    if (other->flags & BODY_ASLEEP) {
        rouse_if_needed(mind, &neighbor);
    }
    mind->motion->jostled |= !is_zone & (neighbor.distance < neighbor.reach - OVERLAP);
    if (sighting.may_touch & !is_zone & lists_contact(mind, other, index)) {
        add_contact(mind, index);
    }
    if (mind->walker->wall_count == 0 || !amble_behind_wall(mind, other->position)) {
        add_neighbor(mind, neighbor);
    }
}

void amble_find_neighbors(Mind *mind) {
    Walker *walker = mind->walker;
    Sightings sightings;
    bool complete;
    scan_grids(mind, walker->sight, &sightings, &complete);
    /* A list that was cut short would favour one side. */
    for (int halvings = 1; !complete && halvings <= 4; halvings++) {
        scan_grids(mind, walker->sight / (float)(1 << halvings), &sightings, &complete);
    }
    for (int i = 0; i < sightings.count; i++) {
        take_sighting(mind, sightings.items[i]);
    }
    float change = SIGHT_CHANGE_PER_SECOND * mind->dt;
    walker->sight += mind->neighbor_count == MAX_NEIGHBORS ? -change : change;
    walker->sight = amble_clamp(walker->sight, LEAST_SIGHT, 1);
}

static float contact_share(const Body *own, const Body *other) {
    if (other->flags & (BODY_ASLEEP | BODY_DRIVEN)) {
        return 1;
    }
    if ((own->flags ^ other->flags) & BODY_FIRM) {
        return own->flags & BODY_FIRM ? 0 : 1;
    }
    Neighbor neighbor = relate(own, other);
    if (neighbor.leads || neighbor.trails) {
        return neighbor.leads ? FOLLOWER_SHARE : 1 - FOLLOWER_SHARE;
    }
    if (own->flags & other->flags & BODY_STANDING) {
        return 0.5f;
    }
    return own->rank < other->rank ? OUTRANKED_SHARE : 1 - OUTRANKED_SHARE;
}

void amble_share_contacts(Mind *mind) {
    for (int i = 0; i < mind->crowd->contact_counts[mind->index]; i++) {
        Contact *contact = &mind->motion->contacts[i];
        contact->share = contact_share(mind->body, &mind->crowd->bodies[contact->other]);
    }
}
