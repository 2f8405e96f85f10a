/* One agent's autopilot. */
#ifndef AMBLE_ATTENTION_PILOT_H
#define AMBLE_ATTENTION_PILOT_H

#include "amble/autopilot.h"
#include "amble/random.h"
#include "social/attention/attractions.h"

enum {
    VISITS_REMEMBERED = 32,
};

typedef struct Visit {
    uint64_t key;
    double time;
    bool reached;
} Visit;

/* Whether a walk is getting anywhere. */
typedef struct Progress {
    double made_at;
    float least, last; /* metres of route that were left */
    int detours_left;  /* how often the route may still grow and be measured afresh */
} Progress;

typedef struct Pilot {
    AmbleAgentId agent;
    char name[AMBLE_NAME_SIZE];
    AmbleAutopilotDef def;
    AmbleRandom random;
    AmbleAutopilotState state;
    double state_since;
    int target;       /* among the attractions; -1 while looking */
    double aimed_at;  /* when it last took note of where the target is */
    double looked_at; /* when it last weighed the attractions */
    double next_look, next_check, next_search;
    Progress progress;
    Visit visits[VISITS_REMEMBERED]; /* the newest first, each object once */
    int visit_count;
} Pilot;

/* What all the pilots of a crowd share. */
typedef struct Surroundings {
    AmbleCrowd *crowd;
    Attractions attractions;
    ARRAY_OF(AmbleVec3) route; /* scratch */
    double now;
    double changed_at; /* of the world */
    int budget;        /* attractions that may still be weighed in this step */
} Surroundings;

/* Runs one step of the cycle: look, walk, turn, dwell. */
void amble_pilot_advance(Pilot *pilot, Surroundings *surroundings);

/* Finds its target again in the list of a new version of the world, before that takes the old one's place. */
void amble_pilot_change_world(Pilot *pilot, Surroundings *surroundings, const Attractions *next);

/* The attraction that draws it most, or -1. */
int amble_pilot_choose(Pilot *pilot, const Surroundings *surroundings);

/* One that has appeared or changed since it last looked and draws it far more than its target, or -1. */
int amble_pilot_find_distraction(const Pilot *pilot, const Surroundings *surroundings);

void amble_pilot_remember(Pilot *pilot, Visit visit);

#endif
