/* A guided tour in a crowd: a guide walks from stop to stop, and the audience follows and takes its places.
 * A guide under external control goes where it likes, and the audience gathers wherever it stands still.
 *
 * The crowd owns its tours. Relations come from the crowd's social graph (relations.h). A follower under
 * external control stays in the tour and keeps its spot, but nobody waits for it. */
#ifndef AMBLE_TOUR_H
#define AMBLE_TOUR_H

#include "amble/director.h"
#include "amble/events.h"
#include "amble/placement.h"

#define AMBLE_MAX_DWELL 86400.0f

typedef struct AmbleTour AmbleTour;

typedef struct AmbleTourStop {
    AmbleVec3 position;
    bool has_yaw; /* without it the guide turns to face the way that it came */
    float yaw;
    bool has_dwell; /* without it the tour stays until it is advanced */
    float dwell;    /* seconds, from when all are in place */
} AmbleTourStop;

typedef struct AmbleTourDef {
    char guide[AMBLE_NAME_SIZE];
    const char (*followers)[AMBLE_NAME_SIZE];
    int follower_count;
    const AmbleTourStop *stops; /* an external guide needs none */
    int stop_count;
    bool loop; /* after the last stop comes the first */
    AmblePlacementOptions options;
} AmbleTourDef;

typedef enum AmbleTourState {
    AMBLE_TOUR_WALKING,
    AMBLE_TOUR_PRESENTING,
    AMBLE_TOUR_FINISHED, /* its agents are free again */
} AmbleTourState;

/* For finding, listing and removing tours through director.h. Its `self` is the AmbleTour. */
extern const AmbleDirectorType amble_tour_type;

/* The subject of each is the tour. The number is the stop, and the object the follower. */
extern const AmbleEventType amble_event_tour_departed, amble_event_tour_presenting, amble_event_tour_finished;
/* A change of the world has cut the stop off, and the tour gathers as near to it as it can. */
extern const AmbleEventType amble_event_tour_stop_unreachable;
extern const AmbleEventType amble_event_tour_joined, amble_event_tour_left;

AmbleTourDef amble_default_tour_def(void);

/* Starts a tour, or changes the one of that name. A tour under way carries on if its guide and its stops so
 * far are the same, and then those who stay keep their spots unless the options differ. Any other starts
 * again from its first stop. Returns NULL on failure. */
AmbleTour *amble_tour_put(AmbleCrowd *crowd, const char *name, const AmbleTourDef *def, AmbleError *error);

/* Sets off for the next stop, or finishes after the last. */
bool amble_tour_advance(AmbleCrowd *crowd, AmbleTour *tour, AmbleError *error);

/* Sets off for any of its stops. */
bool amble_tour_go_to(AmbleCrowd *crowd, AmbleTour *tour, int stop, AmbleError *error);

/* Takes in one more follower. Does nothing for one that it has. */
bool amble_tour_join(AmbleCrowd *crowd, AmbleTour *tour, const char *follower, AmbleError *error);

bool amble_tour_leave(AmbleCrowd *crowd, AmbleTour *tour, const char *follower, AmbleError *error);

const char *amble_tour_name(const AmbleTour *tour);

/* With the followers that it has now. It holds until the crowd is next changed or stepped. */
AmbleTourDef amble_tour_def(const AmbleTour *tour);

AmbleTourState amble_tour_state(const AmbleTour *tour);

/* The stop that it is at or bound for. */
int amble_tour_stop(const AmbleTour *tour);

/* A follower's index in the definition, or -1. */
int amble_tour_find_follower(const AmbleTour *tour, const char *follower);

/* By the follower's index. NULL while the audience has nowhere to gather: behind an external guide who is
 * on the move, and once the tour has finished. */
const AmblePlacement *amble_tour_placement(const AmbleTour *tour, int follower);

#endif
