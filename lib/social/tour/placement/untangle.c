/* Trades seats of equal worth so that fewer paths cross. Two straight paths that cross are always longer
 * than the two with their ends swapped, so it is enough to make every trade that shortens the walks. */
#include "social/tour/placement/layout.h"

#define LEAST_GAIN 0.001f /* metres; rounding alone must not start a trade */

enum {
    MOST_PASSES = 12,
    MOST_COMPARISONS = 3000000, /* a pass that would go beyond these is not begun, unless it is the first */
};

static Seat *seat_of(const Layout *layout, int person) {
    return &layout->seats.items[layout->guests[person].seat];
}

/* From where `person` sets off, to the seat of `owner`. */
static float walk_length(const Layout *layout, int person, int owner) {
    return amble_ground_distance(layout->request->followers[person].position,
                                 seat_of(layout, owner)->spot.position);
}

static float gain_of_trade(const Layout *layout, int a, int b) {
    return walk_length(layout, a, a) + walk_length(layout, b, b) - walk_length(layout, a, b) -
           walk_length(layout, b, a);
}

static void trade(Layout *layout, int a, int b) {
    int seat = layout->guests[a].seat;
    layout->guests[a].seat = layout->guests[b].seat;
    layout->guests[b].seat = seat;
    seat_of(layout, a)->owner = a;
    seat_of(layout, b)->owner = b;
}

/* Larger parties stay as they are: each one's seats have the shape of its own relations. */
static bool can_trade(const Layout *layout, const Party *party) {
    for (int i = 0; i < party->size; i++) {
        const Guest *guest = &layout->guests[party->members[i]];
        if (guest->seat == NO_SEAT || guest->kept ||
            !layout->request->followers[party->members[i]].has_position) {
            return false;
        }
    }
    return party->size <= 2;
}

/* A row's seats are of equal worth, but for the very best one. */
static bool are_equal_seats(const Layout *layout, int a, int b) {
    const Seat *first = seat_of(layout, a), *second = seat_of(layout, b);
    const Seat *best = &layout->seats.items[layout->ranking[0]];
    return first->row == second->row && first->in_front == second->in_front && first != best &&
           second != best;
}

static bool try_trade(Layout *layout, const Party *a, const Party *b) {
    float gain = 0;
    for (int i = 0; i < a->size; i++) {
        if (a->engagement != b->engagement && !are_equal_seats(layout, a->members[i], b->members[i])) {
            return false;
        }
        gain += gain_of_trade(layout, a->members[i], b->members[i]);
    }
    for (int i = 0; i < a->size && gain > LEAST_GAIN; i++) {
        trade(layout, a->members[i], b->members[i]);
    }
    return gain > LEAST_GAIN;
}

static bool try_changing_sides(Layout *layout, const Party *pair) {
    bool gains = gain_of_trade(layout, pair->members[0], pair->members[1]) > LEAST_GAIN;
    if (gains) {
        trade(layout, pair->members[0], pair->members[1]);
    }
    return gains;
}

static bool run_pass(Layout *layout, const Party *parties, int count) {
    bool traded = false;
    for (int i = 0; i < count; i++) {
        for (int j = i + 1; j < count; j++) {
            traded |= parties[i].size == parties[j].size && try_trade(layout, &parties[i], &parties[j]);
        }
        traded |= parties[i].size == 2 && try_changing_sides(layout, &parties[i]);
    }
    return traded;
}

void amble_layout_untangle(Layout *layout) {
    /* The order of the parties has served its purpose, so those that can trade move to the front. */
    Party *parties = layout->parties.items;
    int count = 0;
    for (int i = 0; i < layout->parties.count; i++) {
        Party party = parties[i];
        if (can_trade(layout, &party)) {
            parties[i] = parties[count];
            parties[count++] = party;
        }
    }
    int comparisons = count * count / 2;
    for (int pass = 1; run_pass(layout, parties, count); pass++) {
        if (pass == MOST_PASSES || (pass + 1) * comparisons > MOST_COMPARISONS) {
            break;
        }
    }
}
