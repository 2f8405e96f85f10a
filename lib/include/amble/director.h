/* How a model plugs into a crowd. A director claims agents and gives them orders before each step's
 * pipeline. The crowd keeps them apart and on the mesh, and knows nothing of what the director is. */
#ifndef AMBLE_DIRECTOR_H
#define AMBLE_DIRECTOR_H

#include "amble/crowd.h"
#include "amble/path.h"

typedef enum AmbleDeparture {
    AMBLE_AGENT_REMOVED, /* it still exists during the call */
    AMBLE_AGENT_GIVEN_GOAL,
    AMBLE_AGENT_CLAIMED, /* by another director */
} AmbleDeparture;

/* A step longer than 0.1 s is divided, and think, direct and steer run for each part, with its `dt`.
 * Every function may be NULL. `self` is the pointer that was given to amble_crowd_add_director. */
typedef struct AmbleDirectorType {
    const char *kind; /* "tour" */
    /* First, for all directors in parallel. May read the crowd and write only to `self`. */
    void (*think)(void *self, const AmbleCrowd *crowd, AmblePathfinder *finder, float dt);
    /* Then one at a time, in the order in which they were added: orders, claims, zones and events. It may
     * add and remove directors, itself included. */
    void (*direct)(void *self, AmbleCrowd *crowd, float dt);
    /* The first stage in the pipeline of each agent under amble_order_steer, in parallel. `intent` starts as
     * zero. May read the crowd and write only what `self` keeps for that agent. */
    void (*steer)(void *self, const AmbleCrowd *crowd, AmbleAgentId agent, AmbleIntent *intent, float dt);
    /* One of its agents was taken from it. Not called for amble_crowd_release. */
    void (*agent_left)(void *self, AmbleCrowd *crowd, AmbleAgentId agent, AmbleDeparture why);
    /* All spots that it holds are stale. The geometry differs only within `region`. */
    void (*world_changed)(void *self, AmbleCrowd *crowd, AmbleBounds region);
    /* Frees `self`, and must not use the crowd. Within a step it is put off to the step's end. */
    void (*destroy)(void *self);
} AmbleDirectorType;

/* A disc that walkers go round if they can, such as the middle of a conversation. It is no body: those whose
 * goal lies in it, and those who find no other way, walk through. */
typedef struct AmbleZone {
    AmbleVec3 center;
    float radius;
    AmbleVec2 velocity;
    uint32_t party; /* whose members ignore it */
} AmbleZone;

/* The crowd then owns `self`. Fails if there is one of that type and name. */
bool amble_crowd_add_director(AmbleCrowd *crowd, const AmbleDirectorType *type, const char *name, void *self,
                              AmbleError *error);

/* Releases its agents and destroys it. Does nothing if there is none. */
void amble_crowd_remove_director(AmbleCrowd *crowd, const AmbleDirectorType *type, const char *name);

/* Returns its `self`, or NULL. */
void *amble_crowd_find_director(const AmbleCrowd *crowd, const AmbleDirectorType *type, const char *name);

/* Walks through those of a type, in the order in which they were added. Start `cursor` at 0. */
void *amble_crowd_next_director(const AmbleCrowd *crowd, const AmbleDirectorType *type, int *cursor);

/* Puts an agent under a director that has been added, and takes it from any other. It drops its own goal
 * and stands until ordered. Orders to an external agent do nothing. Cannot fail. */
void amble_crowd_claim(AmbleCrowd *crowd, AmbleAgentId agent, const AmbleDirectorType *type,
                       const char *name);

/* Frees an agent from its director. It comes to a stop and is idle. */
void amble_crowd_release(AmbleCrowd *crowd, AmbleAgentId agent);

/* The `self` of the agent's director, or NULL. `type` may be NULL. */
void *amble_agent_director(const AmbleCrowd *crowd, AmbleAgentId agent, const AmbleDirectorType **type);

/* An order holds until the next. */

/* Stand here, showing `state`. It still steps aside and returns if it yields, and at rest costs nothing.
 * `yaw` may be NULL. Giving the order again changes only state and yaw. */
void amble_order_stand(AmbleCrowd *crowd, AmbleAgentId agent, AmbleAgentState state, const float *yaw);

/* Walk there by a route, with all the rules of way; the pose's state tells how it goes. A `speed` of 0 is the
 * agent's own. It may be given every step: a goal that has moved a little keeps its route. */
void amble_order_go(AmbleCrowd *crowd, AmbleAgentId agent, const AmbleGoal *goal, float speed);

/* Take each step's intent from the director's `steer`, showing `state`. There is no route, so no waiting
 * for a turn at narrow places: use amble_order_go for those. */
void amble_order_steer(AmbleCrowd *crowd, AmbleAgentId agent, AmbleAgentState state);

/* Gives an agent under amble_order_steer its intent for this step, in place of a call of `steer`, which is
 * slower. A director may call it from `think`, for its own agents. */
void amble_hand_intent(const AmbleCrowd *crowd, AmbleAgentId agent, const AmbleIntent *intent);

/* Turn the head there, or with NULL have no gaze. Holds beside any order; an intent's gaze overrides it. */
void amble_order_gaze(AmbleCrowd *crowd, AmbleAgentId agent, const float *yaw);

/* A number for a party that no other has had. */
uint32_t amble_crowd_new_party(AmbleCrowd *crowd);

/* Members of one party heed only imminent collisions with each other. 0 is none, as after a release. */
void amble_agent_set_party(AmbleCrowd *crowd, AmbleAgentId agent, uint32_t party);

/* Posts a zone for this step alone. For use in `direct`. */
void amble_crowd_post_zone(AmbleCrowd *crowd, const AmbleZone *zone);

/* A pathfinder for use outside `think` and `steer`. */
AmblePathfinder *amble_crowd_pathfinder(AmbleCrowd *crowd);

#endif
