/* Sorts the step's contacts into islands. Most are two or three bodies, which a solver settles in one round,
 * and no two share a body, so they can be solved in parallel with the same result. */
#include "crowd/motion/motion.h"

enum {
    PREFETCH_AHEAD = 32
};

/* island_of holds 0 for a body with no contact, a parent's index + 1 while sets are being joined, and at a
 * root finally the island's index, complemented. */

static inline bool can_be_moved(const AmbleCrowd *crowd, int body) {
    return !(crowd->bodies[body].flags & (BODY_ASLEEP | BODY_DRIVEN));
}

static inline int root_of(int *island_of, int body) {
    while (island_of[body] > 0 && island_of[body] != body + 1) {
        int parent = island_of[body] - 1;
        island_of[body] = island_of[parent] > 0 ? island_of[parent] : island_of[body];
        body = parent;
    }
    return body;
}

static inline int enrol(AmbleCrowd *crowd, int body) {
    if (crowd->island_of[body] == 0) {
        crowd->island_of[body] = body + 1;
        crowd->solver.touched.items[crowd->solver.touched.count++] = body;
    }
    return root_of(crowd->island_of, body);
}

static bool reserve_solver(AmbleCrowd *crowd) {
    ContactSolver *solver = &crowd->solver;
    int contacts = 0;
    for (int body = 0; body < crowd->order.count; body++) {
        contacts += crowd->contact_counts[body];
    }
    int bodies = 2 * contacts < crowd->order.count ? 2 * contacts : crowd->order.count;
    solver->found.count = solver->touched.count = solver->islands.count = 0;
    return ARRAY_RESERVE(&solver->found, contacts) && ARRAY_RESERVE(&solver->pairs, contacts) &&
           ARRAY_RESERVE(&solver->touched, bodies) && ARRAY_RESERVE(&solver->members, bodies) &&
           ARRAY_RESERVE(&solver->islands, bodies);
}

static void join_contacts(AmbleCrowd *crowd) {
    ContactSolver *solver = &crowd->solver;
    for (int body = 0; body < crowd->order.count; body++) {
        if (body + PREFETCH_AHEAD < crowd->order.count && crowd->contact_counts[body + PREFETCH_AHEAD]) {
            __builtin_prefetch(crowd->motions[body + PREFETCH_AHEAD].contacts);
        }
        for (int i = 0; i < crowd->contact_counts[body]; i++) {
            Contact contact = crowd->motions[body].contacts[i];
            int root = enrol(crowd, body);
            if (contact.share < 1 || can_be_moved(crowd, contact.other)) {
                crowd->island_of[enrol(crowd, contact.other)] = root + 1;
            }
            solver->found.items[solver->found.count++] =
                (FoundPair){.a = body, .b = contact.other, .share = contact.share};
        }
    }
}

static inline Island *island_for(AmbleCrowd *crowd, int body) {
    ContactSolver *solver = &crowd->solver;
    int *mark = &crowd->island_of[root_of(crowd->island_of, body)];
    if (*mark > 0) {
        solver->islands.items[solver->islands.count] = (Island){0};
        *mark = ~solver->islands.count++;
    }
    return &solver->islands.items[~*mark];
}

/* A counting sort: each span's end first counts its items, then serves as its cursor. */
static void sort_into_islands(AmbleCrowd *crowd) {
    ContactSolver *solver = &crowd->solver;
    for (int i = 0; i < solver->touched.count; i++) {
        int body = solver->touched.items[i];
        Island *island = island_for(crowd, body);
        island->members.end++;
        island->pairs.end += crowd->contact_counts[body];
    }
    int pairs = 0;
    int members = 0;
    for (Island *island = solver->islands.items; island < solver->islands.items + solver->islands.count;
         island++) {
        Island counted = *island;
        *island = (Island){{pairs, pairs}, {members, members}};
        pairs += counted.pairs.end;
        members += counted.members.end;
    }
    for (int i = 0; i < solver->touched.count; i++) {
        int body = solver->touched.items[i];
        solver->members.items[island_for(crowd, body)->members.end++] = body;
    }
    for (int i = 0; i < solver->found.count; i++) {
        FoundPair found = solver->found.items[i];
        ContactPair *pair = &solver->pairs.items[island_for(crowd, found.a)->pairs.end++];
        pair->a = found.a;
        pair->b = found.b;
        pair->share = found.share;
    }
}

bool amble_find_islands(AmbleCrowd *crowd) {
    if (!reserve_solver(crowd)) {
        return false;
    }
    if (crowd->solver.found.capacity == 0) {
        return true;
    }
    join_contacts(crowd);
    sort_into_islands(crowd);
    for (int i = 0; i < crowd->solver.touched.count; i++) {
        crowd->island_of[crowd->solver.touched.items[i]] = 0;
    }
    return true;
}
