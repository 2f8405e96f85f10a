/* Whom an agent notices, by Hall's four zones. Nobody is noticed through a wall or a floor. */
#ifndef AMBLE_PERCEPTION_H
#define AMBLE_PERCEPTION_H

#include "amble/crowd.h"

/* Distances run from feet to feet. The two outer zones have a blind cone behind the body. */
typedef enum AmbleProximity {
    AMBLE_INTIMATE, /* to 0.45 m */
    AMBLE_PERSONAL, /* to 1.2 m */
    AMBLE_SOCIAL,   /* to 3.6 m, blind for 90 degrees */
    AMBLE_PUBLIC,   /* to 7.6 m, blind for 150 degrees */
    AMBLE_UNNOTICED,
} AmbleProximity;

typedef struct AmblePercept {
    AmbleAgentId agent;
    AmbleProximity zone;
    float distance;
} AmblePercept;

/* Nearest first. */
typedef struct AmblePerception {
    AmblePercept *percepts;
    int count;
} AmblePerception;

/* The zone in which `observer` notices `other`. */
AmbleProximity amble_proximity(const AmbleCrowd *crowd, AmbleAgentId observer, AmbleAgentId other);

/* Finds all whom an agent notices. Outside a step, call amble_crowd_refresh_index first. */
bool amble_perceive(const AmbleCrowd *crowd, AmbleAgentId observer, AmblePerception *perception,
                    AmbleError *error);

void amble_perception_free(AmblePerception *perception);

#endif
