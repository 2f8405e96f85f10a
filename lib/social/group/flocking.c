/* Reynolds's three rules, worked in the group's own frame: cohesion draws each toward its centre, alignment
 * damps any velocity other than its own, and separation keeps neighbours a pitch apart. */
#include "social/group/noise.h"
#include "social/group/state.h"

#define RADIUS_PER_ROOT 0.55f /* pitches of radius for the square root of the head count */
#define COHESION 0.12f        /* metres a second squared, at the rim */
#define SEPARATION 1.6f       /* likewise, for two on one point */
#define SEPARATION_RANGE 1.15f
#define ALIGNMENT 1.5f /* a second */
#define WHIM 0.15f
#define WHIM_PERIOD 3.0f
#define MOST_SPEED 0.4f
#define GOLDEN_ANGLE 2.3999632f

typedef struct Boid {
    AmbleVec2 offset, push;
    int member;
} Boid;

static float radius_of(const AmbleGroup *group) {
    return RADIUS_PER_ROOT * amble_max(group->pitch.x, group->pitch.z) * sqrtf((float)group->roster.count);
}

void amble_huddle(const AmbleGroup *group, MatchPoint *members) {
    int count = group->roster.count;
    float radius = radius_of(group);
    float spread = 0;
    for (int i = 0; i < count; i++) {
        spread += amble_dot2(members[i].position, members[i].position) / count;
    }
    /* A full disc's mean squared radius is half its rim's. */
    float scale = amble_min(radius / sqrtf(2 * spread + 1e-6f), 1);
    for (int i = 0; i < count; i++) {
        members[i].position = amble_limit2(amble_scale2(members[i].position, scale), radius);
    }
}

static int by_forward(const void *first, const void *second) {
    const Boid *a = first, *b = second;
    return a->offset.z != b->offset.z ? (a->offset.z > b->offset.z ? 1 : -1) : a->member - b->member;
}

static void separate(Boid *boids, int count, float range) {
    qsort(boids, count, sizeof *boids, by_forward);
    for (int i = 0; i < count; i++) {
        for (int j = i + 1; j < count && boids[j].offset.z - boids[i].offset.z < range; j++) {
            AmbleVec2 gap = amble_sub2(boids[i].offset, boids[j].offset);
            if (fabsf(gap.x) >= range) {
                continue;
            }
            float distance = amble_length2(gap);
            AmbleVec2 away = distance > 0 ? amble_scale2(gap, 1 / distance) : amble_heading(GOLDEN_ANGLE * j);
            float strength = amble_max(1 - distance / range, 0);
            boids[i].push = amble_along2(boids[i].push, away, strength);
            boids[j].push = amble_along2(boids[j].push, away, -strength);
        }
    }
}

bool amble_flock_on(AmbleGroup *group, double time, float dt) {
    int count = group->roster.count;
    Boid *boids = calloc(count, sizeof *boids);
    if (!boids) {
        return false;
    }
    AmbleVec2 center = {0, 0};
    for (int i = 0; i < count; i++) {
        boids[i] = (Boid){.offset = group->roster.members[i].place.offset, .member = i};
        center = amble_along2(center, boids[i].offset, 1.0f / count);
    }
    separate(boids, count, SEPARATION_RANGE * amble_max(group->pitch.x, group->pitch.z));
    const AmbleGroupOptions *options = &group->def.options;
    /* The pressure in the middle grows with the flock, so a large one pulls less. */
    float cohesion = options->cohesion * COHESION / radius_of(group) / amble_max(sqrtf(count) / 4, 1);
    for (int i = 0; i < count; i++) {
        Place *place = &group->roster.members[boids[i].member].place;
        uint64_t seed = group->seed + boids[i].member;
        AmbleVec2 whim = {smooth_noise(seed, time / WHIM_PERIOD), smooth_noise(~seed, time / WHIM_PERIOD)};
        AmbleVec2 force = amble_along2(amble_scale2(whim, WHIM), place->offset, -cohesion);
        force = amble_along2(force, boids[i].push, options->separation * SEPARATION);
        AmbleVec2 velocity = amble_along2(place->velocity, force, dt);
        place->velocity =
            amble_limit2(amble_scale2(velocity, 1 / (1 + options->alignment * ALIGNMENT * dt)), MOST_SPEED);
        place->offset = amble_along2(amble_sub2(place->offset, center), place->velocity, dt);
    }
    free(boids);
    return true;
}
