/* Gives each party, the most engaged first, the best seats in which it can stand together. */
#include "social/tour/placement/layout.h"

/* What a seat costs a member of a party, beside its distance from the party's middle, in rows. */
#define BEHIND_COST 0.6f    /* for not being beside the one that it joins */
#define APART_COST 2.0f     /* for joining another member than its own companion */
#define OUTSIDE_COST 1.0f   /* for lying outside the span */
#define DRAWBACK_COST 0.01f /* settles ties toward the middle */

enum {
    MOST_TRIES = 48, /* of the best free seats, as the first of a party */
};

typedef enum Closeness {
    SIDE_BY_SIDE, /* the two with the strongest tie are in one row, and all others touch the party */
    TOUCHING,
    ANYWHERE,
} Closeness;

typedef struct Choice {
    int seat;
    float cost;
} Choice;

static void take_seat(Layout *layout, int person, int seat) {
    layout->guests[person].seat = seat;
    layout->seats.items[seat].owner = person;
}

static const Seat *seat_of(const Layout *layout, int person) {
    int seat = person == NOBODY ? NO_SEAT : layout->guests[person].seat;
    return seat == NO_SEAT ? NULL : &layout->seats.items[seat];
}

static void unseat_party(Layout *layout, const Party *party) {
    for (int i = 0; i < party->size; i++) {
        Guest *guest = &layout->guests[party->members[i]];
        if (guest->seat != NO_SEAT && !guest->kept) {
            layout->seats.items[guest->seat].owner = NOBODY;
            guest->seat = NO_SEAT;
        }
    }
}

/* The mean position of those who have a seat. False if nobody has. */
static bool find_middle(const Layout *layout, const Party *party, AmbleVec2 *middle) {
    int seated = 0;
    *middle = (AmbleVec2){0, 0};
    for (int i = 0; i < party->size; i++) {
        const Seat *seat = seat_of(layout, party->members[i]);
        if (seat) {
            *middle = amble_lerp2(*middle, amble_ground(seat->spot.position), 1.0f / ++seated);
        }
    }
    return seated > 0;
}

static bool are_side_by_side(const Layout *layout, const Seat *a, const Seat *b) {
    float farthest = layout->pitch + 2 * layout->options.jitter + 0.01f;
    return a->row == b->row && amble_ground_distance(a->spot.position, b->spot.position) <= farthest;
}

/* Improves `best` with the free seats next to `beside` that nothing separates from it. */
static void look_beside(const Layout *layout, const Seat *beside, AmbleVec2 middle, float base_cost,
                        bool same_row, Choice *best) {
    int near[MOST_NEAR_SEATS];
    int count = amble_point_grid_near(&layout->grid, amble_ground(beside->spot.position),
                                      layout->neighborhood, near, MOST_NEAR_SEATS);
    for (int i = 0; i < count; i++) {
        const Seat *seat = &layout->seats.items[near[i]];
        bool is_beside = are_side_by_side(layout, seat, beside);
        if (seat->owner != NOBODY || (same_row && !is_beside)) {
            continue;
        }
        AmbleVec2 point = amble_ground(seat->spot.position);
        float cost = base_cost + amble_distance2(point, middle) / layout->pitch +
                     (is_beside ? 0 : BEHIND_COST) + (seat->in_front ? 0 : OUTSIDE_COST) +
                     DRAWBACK_COST * seat->drawback;
        if (cost < best->cost && amble_surface_walk(layout->world, beside->spot, point, NULL)) {
            *best = (Choice){near[i], cost};
        }
    }
}

static int nearest_free_seat(const Layout *layout, AmbleVec2 point) {
    Choice best = {NO_SEAT, INFINITY};
    for (int i = 0; i < layout->seats.count; i++) {
        float distance = amble_distance2(amble_ground(layout->seats.items[i].spot.position), point);
        if (layout->seats.items[i].owner == NOBODY && distance < best.cost) {
            best = (Choice){i, distance};
        }
    }
    return best.seat;
}

static int find_seat_with_party(const Layout *layout, const Party *party, int rank, Closeness closeness) {
    int companion = layout->guests[party->members[rank]].companion;
    bool same_row = closeness == SIDE_BY_SIDE && rank == 1;
    AmbleVec2 middle;
    find_middle(layout, party, &middle);
    Choice best = {NO_SEAT, INFINITY};
    for (int i = 0; i < party->size; i++) {
        const Seat *seat = seat_of(layout, party->members[i]);
        if (seat) {
            look_beside(layout, seat, middle, party->members[i] == companion ? 0 : APART_COST, same_row,
                        &best);
        }
    }
    return best.seat == NO_SEAT && closeness == ANYWHERE ? nearest_free_seat(layout, middle) : best.seat;
}

/* Seats the others round those who have a seat. */
static bool gather_party(Layout *layout, const Party *party, Closeness closeness) {
    for (int rank = 0; rank < party->size; rank++) {
        if (layout->guests[party->members[rank]].seat != NO_SEAT) {
            continue;
        }
        int seat = find_seat_with_party(layout, party, rank, closeness);
        if (seat == NO_SEAT) {
            return false;
        }
        take_seat(layout, party->members[rank], seat);
    }
    return true;
}

static bool try_best_seats(Layout *layout, const Party *party, int first_rank, Closeness closeness) {
    int tries = 0;
    for (int rank = first_rank; rank < layout->seats.count && tries < MOST_TRIES; rank++) {
        int seat = layout->ranking[rank];
        if (layout->seats.items[seat].owner != NOBODY) {
            continue;
        }
        tries++;
        take_seat(layout, party->members[0], seat);
        if (gather_party(layout, party, closeness) || closeness == ANYWHERE) {
            return true;
        }
        unseat_party(layout, party);
    }
    return false;
}

void amble_layout_seat_parties(Layout *layout) {
    int first_free = 0;
    for (int i = 0; i < layout->parties.count; i++) {
        const Party *party = &layout->parties.items[i];
        while (first_free < layout->seats.count &&
               layout->seats.items[layout->ranking[first_free]].owner != NOBODY) {
            first_free++;
        }
        AmbleVec2 middle;
        if (find_middle(layout, party, &middle)) {
            gather_party(layout, party, ANYWHERE);
        } else if (layout->guests[party->members[0]].can_come &&
                   !try_best_seats(layout, party, first_free, SIDE_BY_SIDE) &&
                   !try_best_seats(layout, party, first_free, TOUCHING)) {
            try_best_seats(layout, party, first_free, ANYWHERE);
        }
    }
}
