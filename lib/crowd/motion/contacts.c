/* Keeps bodies apart by changing velocities before anyone moves, so that nobody is thrown or pushed off the
 * mesh. It tries three things in turn, each only if the last left a fault:
 *   1. every pair brakes smoothly, and nobody's velocity changes abruptly;
 *   2. every pair stops short of overlapping, however abruptly;
 *   3. those who would still overlap stand still, which always works. */
#include "amble/random.h"
#include "crowd/motion/motion.h"

/* Pairs aim to keep this gap, and may not end a step nearer than the second. */
static const float SKIN = 0.01f;
static const float DEEPEST_OVERLAP = 0.008f;
/* Speeds in m/s that are too small to be worth another round. */
static const float TOLERANCE = 0.01f;

enum {
    SMOOTH_ROUNDS = 24,
    ABRUPT_ROUNDS = 24,
    ISLAND_GRAIN = 64,
};

typedef struct Solve {
    const Body *bodies;
    Motion *motions;
    ContactPair *pairs, *pairs_end;
    const int *members, *members_end;
    float dt;
} Solve;

static inline AmbleVec2 velocity_of_b(const Solve *solve, const ContactPair *pair) {
    return pair->b_moves ? solve->motions[pair->b].velocity : solve->bodies[pair->b].velocity;
}

static void measure_pair(const Solve *solve, ContactPair *pair) {
    const Body *a = &solve->bodies[pair->a];
    const Body *b = &solve->bodies[pair->b];
    AmbleVec2 offset = amble_sub2(b->position, a->position);
    float distance = amble_length2(offset);
    if (distance > 1e-4f) {
        pair->normal = amble_scale2(offset, 1 / distance);
    } else {
        /* Two on one point part in a direction that follows from who they are. */
        AmbleRandom random = amble_random((uint64_t)a->slot, (uint64_t)b->slot);
        pair->normal = amble_heading(amble_random_between(&random, -AMBLE_PI, AMBLE_PI));
    }
    pair->b_moves = !(b->flags & (BODY_ASLEEP | BODY_DRIVEN));
    pair->gap = distance - a->radius - b->radius;
    /* Within the skin they need not part, or those at rest would nudge each other. */
    float gap = pair->gap > 0 ? amble_max(pair->gap - SKIN, 0) : amble_min(pair->gap + 0.002f, 0);
    pair->most = amble_closing_limit(gap, solve->dt);
}

/* Returns the largest correction. */
static float relax_pairs(const Solve *solve) {
    float largest = 0;
    for (const ContactPair *pair = solve->pairs; pair < solve->pairs_end; pair++) {
        AmbleVec2 *a = &solve->motions[pair->a].velocity;
        float excess = amble_dot2(amble_sub2(*a, velocity_of_b(solve, pair)), pair->normal) - pair->most;
        if (excess <= 0) {
            continue;
        }
        largest = amble_max(largest, excess);
        *a = amble_along2(*a, pair->normal, -excess * pair->share);
        if (pair->b_moves) {
            AmbleVec2 *b = &solve->motions[pair->b].velocity;
            *b = amble_along2(*b, pair->normal, excess * (1 - pair->share));
        }
    }
    return largest;
}

static void relax_members(const Solve *solve, bool smoothly) {
    for (const int *member = solve->members; member < solve->members_end; member++) {
        Motion *motion = &solve->motions[*member];
        if (smoothly) {
            AmbleVec2 before = solve->bodies[*member].velocity;
            motion->velocity =
                amble_add2(before, amble_limit2(amble_sub2(motion->velocity, before), motion->max_change));
        }
        amble_keep_within_limits(motion);
    }
}

/* Whether it settled. */
static bool relax(const Solve *solve, int rounds, bool smoothly) {
    for (int round = 0; round < rounds; round++) {
        float largest = relax_pairs(solve);
        if (largest > 0) {
            relax_members(solve, smoothly);
        }
        if (largest < TOLERANCE) {
            return true;
        }
    }
    return false;
}

static bool would_overlap(const Solve *solve, const ContactPair *pair) {
    const Body *a = &solve->bodies[pair->a];
    const Body *b = &solve->bodies[pair->b];
    AmbleVec2 relative = amble_sub2(velocity_of_b(solve, pair), solve->motions[pair->a].velocity);
    float distance = amble_length2(amble_along2(amble_sub2(b->position, a->position), relative, solve->dt));
    /* Those who were put inside each other must be free to work their way out. */
    return pair->gap > -2 * DEEPEST_OVERLAP &&
           distance - a->radius - b->radius < amble_min(pair->gap, -DEEPEST_OVERLAP) - 1e-5f;
}

static bool any_would_overlap(const Solve *solve) {
    for (const ContactPair *pair = solve->pairs; pair < solve->pairs_end; pair++) {
        if (would_overlap(solve, pair)) {
            return true;
        }
    }
    return false;
}

static bool stop(Motion *motion) {
    bool moved = motion->velocity.x != 0 || motion->velocity.z != 0;
    motion->velocity = (AmbleVec2){0, 0};
    return moved;
}

static void stop_those_who_would_overlap(const Solve *solve) {
    for (bool stopped = true; stopped;) {
        stopped = false;
        for (const ContactPair *pair = solve->pairs; pair < solve->pairs_end; pair++) {
            /* Standing still is no way out of the path of one who is driven. */
            if (!(solve->bodies[pair->b].flags & BODY_DRIVEN) && would_overlap(solve, pair)) {
                stopped |= stop(&solve->motions[pair->a]);
                stopped |= pair->b_moves && stop(&solve->motions[pair->b]);
            }
        }
    }
}

static void solve_island(const Solve *solve) {
    for (ContactPair *pair = solve->pairs; pair < solve->pairs_end; pair++) {
        measure_pair(solve, pair);
    }
    if (relax(solve, SMOOTH_ROUNDS, true) || !any_would_overlap(solve)) {
        return;
    }
    for (ContactPair *pair = solve->pairs; pair < solve->pairs_end; pair++) {
        pair->most = amble_max(pair->gap + DEEPEST_OVERLAP / 2, 0) / solve->dt;
        pair->share = pair->share > 0 && pair->share < 1 ? 0.5f : pair->share;
    }
    relax(solve, ABRUPT_ROUNDS, false);
    stop_those_who_would_overlap(solve);
}

static void solve_islands(void *context, int begin, int end, int worker) {
    (void)worker;
    AmbleCrowd *crowd = context;
    const ContactSolver *solver = &crowd->solver;
    for (const Island *island = solver->islands.items + begin; island < solver->islands.items + end;
         island++) {
        solve_island(&(Solve){
            .bodies = crowd->bodies,
            .motions = crowd->motions,
            .pairs = solver->pairs.items + island->pairs.begin,
            .pairs_end = solver->pairs.items + island->pairs.end,
            .members = solver->members.items + island->members.begin,
            .members_end = solver->members.items + island->members.end,
            .dt = crowd->dt,
        });
    }
}

void amble_resolve_contacts(AmbleCrowd *crowd) {
    if (amble_find_islands(crowd)) {
        amble_pool_run(crowd->def.pool, crowd->solver.islands.count, ISLAND_GRAIN, solve_islands, crowd);
        return;
    }
    /* With no memory to solve in, everyone stands for a step. */
    for (int body = 0; body < crowd->order.count; body++) {
        stop(&crowd->motions[body]);
    }
}
