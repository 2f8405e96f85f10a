/* What a tour keeps. Requests change only this; agents get their orders from it in the next step. */
#ifndef AMBLE_TOUR_STATE_H
#define AMBLE_TOUR_STATE_H

#include "amble/tour.h"
#include "base/array.h"

/* A guide that is this far from where the audience gathered has left. */
#define LEAVING_DISTANCE 0.75f

typedef enum Order {
    NO_ORDER, /* or one that is out of date */
    ORDER_STAND,
    ORDER_TRAIL,
    ORDER_SPOT,
} Order;

/* Of one who has settled beside its spot because somebody stood there. */
typedef struct Retry {
    float seconds; /* at rest since the last try */
    int count;
} Retry;

typedef struct Member {
    AmbleAgentId agent;
    AmblePlacement placement;
    float keep_away; /* how near it comes to the guide while it has no spot to go to */
    Order order;
    Retry retry;
    bool has_set_off;
    bool knows_way;
    float way; /* metres from where it waits to the stop */
} Member;

/* Where and how the guide stands while presenting. */
typedef struct Station {
    AmbleVec3 position;
    float yaw;
    float way;     /* metres that the guide still has to walk */
    bool is_short; /* of a stop that cannot be reached */
} Station;

/* What was last seen of a guide that the host moves. */
typedef struct GuideWatch {
    AmbleVec3 position;
    float yaw;
    float seconds_standing, seconds_facing;
    AmbleVec3 faced; /* the point that the audience was last told to face */
} GuideWatch;

typedef struct Progress {
    AmbleTourState state;
    int stop;
    Station station;
    uint64_t seed;     /* of this gathering */
    bool is_live;      /* the host moves the guide */
    bool is_trailing;  /* behind such a guide, with nowhere to gather */
    bool is_at_stop;   /* the station is the stop, and not just somewhere that such a guide halted */
    bool needs_review; /* of the spots, as the world or the audience has changed */
    bool guide_has_order, departure_is_told;
    double seconds;       /* in this state */
    float guide_held_up;  /* seconds without headway, */
    float audience_stuck; /* and the same for those who are not in place */
    Retry guide_retry;
    GuideWatch watch;
} Progress;

struct AmbleTour {
    char name[AMBLE_NAME_SIZE];
    char guide_name[AMBLE_NAME_SIZE];
    AmbleAgentId guide;
    char (*follower_names)[AMBLE_NAME_SIZE];
    Member *members;
    int member_count;
    AmbleTourStop *stops;
    int stop_count;
    bool loop;
    AmblePlacementOptions options;
    Progress now;
};

/* gathering.c. Those that can fail change nothing then. */

/* Where the agent is on the mesh, or nearest to it within `reach`. */
bool amble_tour_find_spot(const AmbleCrowd *crowd, AmbleAgentId agent, float reach, AmbleSpot *spot);

/* Places the audience at a stop and starts the walk there. */
bool amble_tour_set_off(AmbleTour *tour, AmbleCrowd *crowd, int stop, AmbleError *error);

/* Places the audience before a live guide, where it stands now. */
bool amble_tour_gather_here(AmbleTour *tour, AmbleCrowd *crowd, AmbleError *error);

/* Finds spots for those who have none or have lost theirs, and leaves the others be. */
bool amble_tour_review(AmbleTour *tour, AmbleCrowd *crowd, AmbleError *error);

/* Starts a new walk, for which everyone waits its turn. */
void amble_tour_begin_walk(AmbleTour *tour, const AmbleCrowd *crowd);

/* tour.c */

/* Frees all its agents but `gone`, which it has lost already. */
void amble_tour_finish(AmbleTour *tour, AmbleCrowd *crowd, AmbleAgentId gone, const char *reason);

void amble_tour_drop_member(AmbleTour *tour, AmbleCrowd *crowd, int member, const char *reason);

void amble_tour_emit(const AmbleTour *tour, AmbleCrowd *crowd, const AmbleEventType *type);

void amble_tour_destroy(void *tour);

/* live_guide.c */
void amble_tour_watch_guide(AmbleTour *tour, AmbleCrowd *crowd, float dt);

/* audience.c */

bool amble_tour_is_on_spot(const AmblePose *pose, AmbleVec3 spot);

/* Whether it is time to send the agent to its spot again. If so, its last order has been withdrawn. */
bool amble_tour_try_again(AmbleCrowd *crowd, AmbleAgentId agent, AmbleVec3 spot, Retry *retry, float dt);

void amble_tour_order_audience(AmbleTour *tour, AmbleCrowd *crowd, float dt);

/* Whether all who can be are in place. Call it once a step, before the orders. */
bool amble_tour_audience_is_ready(AmbleTour *tour, const AmbleCrowd *crowd, float dt);

#endif
