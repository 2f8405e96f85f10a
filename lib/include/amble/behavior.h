/* The behaviour pipeline. Each step an entity (an agent, or a group) starts from an intent: to follow its
 * route, or what its director asks. Its behaviours then correct that intent in turn, and avoidance has the
 * last word. Pipelines run in parallel and read only the last step's state. */
#ifndef AMBLE_BEHAVIOR_H
#define AMBLE_BEHAVIOR_H

#include "amble/world.h"

typedef struct AmbleIntent {
    AmbleVec2 velocity;
    bool has_facing; /* without it the body faces the way it walks */
    bool has_gaze;
    float facing, gaze; /* yaws of body and head; both turn there smoothly */
} AmbleIntent;

/* What a behaviour knows of the one it steers. */
typedef struct AmbleEntity {
    const AmbleWorld *world;
    AmbleVec3 position;
    AmbleVec2 velocity;
    float yaw;
    float speed;         /* what it prefers */
    float distance_left; /* to its goal, or INFINITY if it has no end in view */
    uint64_t seed;       /* its own, and constant */
    double time;
    float dt;
} AmbleEntity;

typedef struct AmbleBehavior AmbleBehavior;

typedef struct AmbleBehaviorType {
    const char *name;
    /* May write only `intent` and behavior->memory. NULL for a behaviour that a director runs itself, whose
     * entry only carries the agent's settings for it. */
    void (*correct)(AmbleBehavior *behavior, const AmbleEntity *entity, AmbleIntent *intent);
} AmbleBehaviorType;

struct AmbleBehavior {
    const AmbleBehaviorType *type;
    bool enabled;
    int priority;
    float weight;
    float frequency; /* per second; each type says of what */
    AmbleVec3 point; /* for types that act round a place, */
    float radius;    /* and how far from it */
    float memory[4]; /* the type's own, from step to step; starts as zeros */
};

/* Lets each enabled behaviour correct the intent, in order. */
void amble_run_behaviors(AmbleBehavior *behaviors, int count, const AmbleEntity *entity, AmbleIntent *intent);

/* The first of that type, or NULL. */
const AmbleBehavior *amble_find_behavior(const AmbleBehavior *behaviors, int count,
                                         const AmbleBehaviorType *type);

#endif
