/* The two hot loops, each built twice from kernel_body.h: for AVX2, and for any processor. Lanes never mix
 * and multiplies are never fused, so both give the same bits. */
#ifndef AMBLE_CROWD_KERNEL_H
#define AMBLE_CROWD_KERNEL_H

#include "crowd/body.h"

enum {
    WIDEST_VECTOR = 8,
    MAX_CONES = 16,
    MAX_CANDIDATES = 64,
    MAX_SIGHTINGS = 96,
};

/* Bodies that are about to touch slow down at this rate, in m/s^2, which the eye takes as smooth. */
static const float CONTACT_BRAKING = 4.5f;

typedef struct Scan {
    AmbleVec2 position, velocity;
    AmbleVec2 preferred;
    float radius;
    float range;   /* within which it heeds those on a collision course */
    float horizon; /* seconds */
    float dt;
    int own_index;
} Scan;

typedef struct Sighting {
    int body;
    bool may_touch; /* the two could get too near to stop in this step */
} Sighting;

typedef struct Sightings {
    int count;
    Sighting items[MAX_SIGHTINGS + 1];
} Sightings;

/* The velocities v with v . normal > offset. */
typedef struct HalfPlane {
    AmbleVec2 normal;
    float offset;
} HalfPlane;

/* A velocity obstacle: all that is inside both edges. */
typedef struct Cone {
    HalfPlane edges[2];
    /* By how much a velocity is inside this is how much sooner than the horizon it leads to contact, as a
     * rate, already weighted. So it cuts off the cone's tip. */
    HalfPlane urgency;
    float hardness; /* the inverse of how deep inside the edges the full cost is reached */
} Cone;

typedef struct Choice {
    AmbleVec2 preferred, current;
    AmbleVec2 bias;   /* a slight cost on one side, which breaks ties between mirror images */
    float top_speed;  /* candidates are scaled down to this */
    float per_speed;  /* the weight of the squared distance from the preferred velocity */
    float per_change; /* and from the current one */
    int cone_count;
    Cone cones[MAX_CONES];
} Choice;

typedef struct Candidates {
    int count;
    float x[MAX_CANDIDATES], z[MAX_CANDIDATES];
} Candidates;

typedef struct Verdict {
    int index;
    float cost;
} Verdict;

typedef struct Kernel {
    /* Adds the bodies round the agent that matter. Returns false if there were too many to list. */
    bool (*scan)(const BodyColumns *columns, const GridSweep *cells, const Scan *scan, Sightings *sightings);
    /* Scales the candidates to the top speed, and gives the first of the cheapest. */
    Verdict (*cheapest)(const Choice *choice, Candidates *candidates);
} Kernel;

extern const Kernel amble_portable_kernel;
#if defined(__x86_64__)
extern const Kernel amble_avx2_kernel;
#endif

const Kernel *amble_choose_kernel(bool portable);

#endif
