/* Trades seats of equal worth so that fewer paths cross. Two straight paths that cross are always longer
 * than the two with their ends swapped, so it is enough to make every trade that shortens the walks. */
#include "social/tour/placement/layout.h"

#define LEAST_GAIN 0.0001f /* metres; rounding alone must not start a trade */

enum {
    LARGEST_TRADING_PARTY = 2,  /* the seats of a larger one have the shape of its own relations */
    MOST_COMPARISONS = 2000000, /* no further pass is begun after these */
    BEST_SEAT = -1,
};

typedef struct Walk {
    AmbleVec2 from, to;
    float length;
    float engagement; /* of its party */
    int person;
    int seat;
    int worth; /* the same for the seats of one row, but for the very best */
} Walk;

static float gain_of_trade(const Walk *a, const Walk *b) {
    return a->length + b->length - amble_distance2(a->from, b->to) - amble_distance2(b->from, a->to);
}

static void send_to(Walk *walk, Walk other) {
    walk->to = other.to;
    walk->seat = other.seat;
    walk->worth = other.worth;
    walk->length = amble_distance2(walk->from, walk->to);
}

static void trade(Walk *a, Walk *b) {
    Walk first = *a;
    send_to(a, *b);
    send_to(b, first);
}

/* Between two parties of that size. */
static inline bool try_trade(Walk *a, Walk *b, int size) {
    float gain = 0;
    for (int i = 0; i < size; i++) {
        if (a->engagement != b->engagement && a[i].worth != b[i].worth) {
            return false;
        }
        gain += gain_of_trade(&a[i], &b[i]);
    }
    for (int i = 0; i < size && gain > LEAST_GAIN; i++) {
        trade(&a[i], &b[i]);
    }
    return gain > LEAST_GAIN;
}

static bool run_pass(Walk *walks, int count, int size) {
    bool traded = false;
    for (int i = 0; i < count; i += size) {
        for (int j = i + size; j < count; j += size) {
            traded |= try_trade(&walks[i], &walks[j], size);
        }
        /* The two of a pair may change sides. */
        traded |= size == 2 && try_trade(&walks[i], &walks[i + 1], 1);
    }
    return traded;
}

static bool can_trade(const Layout *layout, const Party *party) {
    for (int i = 0; i < party->size; i++) {
        const Guest *guest = &layout->guests[party->members[i]];
        if (guest->seat == NO_SEAT || guest->kept ||
            !layout->request->followers[party->members[i]].has_position) {
            return false;
        }
    }
    return true;
}

static Walk walk_of(const Layout *layout, const Party *party, int person) {
    int index = layout->guests[person].seat;
    const Seat *seat = &layout->seats.items[index];
    Walk walk = {.from = amble_ground(layout->request->followers[person].position),
                 .to = amble_ground(seat->spot.position),
                 .engagement = party->engagement,
                 .person = person,
                 .seat = index,
                 .worth = index == layout->ranking[0] ? BEST_SEAT : 2 * seat->row + seat->in_front};
    walk.length = amble_distance2(walk.from, walk.to);
    return walk;
}

static void untangle_parties_of(Layout *layout, int size, Walk *walks) {
    int count = 0;
    for (int i = 0; i < layout->parties.count; i++) {
        const Party *party = &layout->parties.items[i];
        for (int rank = 0; rank < size && party->size == size && can_trade(layout, party); rank++) {
            walks[count++] = walk_of(layout, party, party->members[rank]);
        }
    }
    int comparisons = 0;
    while (comparisons < MOST_COMPARISONS && run_pass(walks, count, size)) {
        comparisons += count * count / (2 * size);
    }
    for (int i = 0; i < count; i++) {
        layout->guests[walks[i].person].seat = walks[i].seat;
        layout->seats.items[walks[i].seat].owner = walks[i].person;
    }
}

bool amble_layout_untangle(Layout *layout) {
    Walk *walks = calloc((size_t)layout->request->follower_count, sizeof *walks);
    if (!walks) {
        return false;
    }
    for (int size = 1; size <= LARGEST_TRADING_PARTY; size++) {
        untangle_parties_of(layout, size, walks);
    }
    free(walks);
    return true;
}
