/* A crowd: agents that walk in one world, a step at a time.
 *
 * One thread at a time may use a crowd. The same calls with the same seed give the same bits on any number
 * of threads. Definitions are copied. Pointers that a crowd returns hold until it is next changed or
 * stepped. Functions that take an agent's id need one that exists, unless they say otherwise. */
#ifndef AMBLE_CROWD_H
#define AMBLE_CROWD_H

#include "amble/behavior.h"
#include "amble/surface.h"

typedef struct AmbleCrowd AmbleCrowd;

/* An index is used again after its agent has gone, with a new generation. The zero id is nobody's. */
typedef struct AmbleAgentId {
    uint32_t index, generation;
} AmbleAgentId;

typedef enum AmbleControl {
    AMBLE_SIMULATED, /* the crowd moves it */
    AMBLE_EXTERNAL,  /* the host moves it and reports where; all others give way */
    AMBLE_ADVISED,   /* the host moves it, by the crowd's advice */
} AmbleControl;

typedef enum AmbleAgentState {
    AMBLE_IDLE,        /* it has nowhere to go */
    AMBLE_WAITING,     /* for its route, its turn at a narrow place or its director's word */
    AMBLE_MOVING,      /* on its way */
    AMBLE_ARRIVED,     /* at its goal, or beside whoever has taken that */
    AMBLE_BLOCKED,     /* there is a way, but others bar it; it keeps trying */
    AMBLE_UNREACHABLE, /* there is no way, and it stands as near as it could get */
} AmbleAgentState;

typedef enum AmbleGoalKind {
    AMBLE_GOAL_NONE,
    AMBLE_GOAL_POSITION,
    AMBLE_GOAL_AGENT,    /* walk up to it, face it and follow when it moves on */
    AMBLE_GOAL_OBSTACLE, /* walk up to its edge and face it */
} AmbleGoalKind;

typedef struct AmbleGoal {
    AmbleGoalKind kind;
    AmbleVec3 position;
    bool has_yaw; /* which way to face at the end */
    float yaw;
    char target[AMBLE_NAME_SIZE]; /* the agent or obstacle */
} AmbleGoal;

typedef struct AmbleAgentDef {
    char name[AMBLE_NAME_SIZE];
    AmbleVec3 position; /* of its feet */
    float yaw;
    float radius, height;
    float speed;     /* what it prefers */
    float max_speed; /* 0 for a third above `speed`; a lower one than `speed` caps that */
    float max_acceleration;
    int priority;     /* the higher has the right of way */
    bool yields;      /* when standing, it steps aside for others and then returns */
    float engagement; /* 0 to 1, for the social models */
    char role[AMBLE_NAME_SIZE];
    AmbleControl control;
    AmbleGoal goal;
    const AmbleBehavior *behaviors; /* in the order in which they run */
    int behavior_count;
} AmbleAgentDef;

/* A new definition for an agent. Its name is ignored, as are its position, yaw and goal unless flagged. */
typedef struct AmbleAgentChange {
    AmbleAgentId agent;
    AmbleAgentDef def;
    bool sets_position; /* teleports a simulated agent; for the others it is a report */
    bool sets_yaw;
    bool sets_goal;    /* also takes it from its director */
    bool has_time;     /* when the reported position held, on any steady clock of the host's; */
    double time;       /* without it, reports are timed by the crowd's clock */
    bool has_velocity; /* replaces the estimate from reports, or a simulated agent's own velocity */
    AmbleVec2 velocity;
} AmbleAgentChange;

typedef struct AmbleAdvice {
    AmbleVec2 velocity;
    float yaw;
    float turn; /* from the agent's yaw to the advised one, -pi to pi */
} AmbleAdvice;

/* An agent as of the last step or change. */
typedef struct AmblePose {
    AmbleSpot spot; /* polygon 0 when an agent that the host moves, or one on a link, is off the mesh */
    AmbleVec3 velocity;
    float yaw;
    float gaze; /* the yaw of the head, if has_gaze */
    float radius, height;
    AmbleAdvice advice; /* for advised agents */
    uint8_t state;      /* an AmbleAgentState */
    uint8_t control;    /* an AmbleControl */
    bool has_gaze;
    bool stands_fast; /* it is still, and will not step aside */
} AmblePose;

typedef struct AmbleCrowdDef {
    AmbleWorld *world; /* the crowd takes a reference of its own */
    AmblePool *pool;   /* may be NULL; must outlive the crowd */
    float dt;          /* seconds a step */
    uint64_t seed;
    bool portable_kernel; /* do without AVX2; the results are the same */
} AmbleCrowdDef;

static inline bool amble_same_agent(AmbleAgentId a, AmbleAgentId b) {
    return a.index == b.index && a.generation == b.generation;
}

AmbleCrowdDef amble_default_crowd_def(void);

AmbleAgentDef amble_default_agent_def(void);

AmbleCrowd *amble_crowd_create(const AmbleCrowdDef *def, AmbleError *error);

/* Destroys its directors too. Accepts NULL. */
void amble_crowd_destroy(AmbleCrowd *crowd);

/* Advances by dt. Work that finds no memory, such as a route, is put off to a later step. */
void amble_crowd_step(AmbleCrowd *crowd);

/* Takes up another version of the world. Agents caught inside something are moved out, and routes that the
 * change touches are planned again. */
void amble_crowd_set_world(AmbleCrowd *crowd, AmbleWorld *world);

/* Time goes on from where it is. */
bool amble_crowd_set_dt(AmbleCrowd *crowd, float dt, AmbleError *error);

/* With the world and dt as they are now. */
const AmbleCrowdDef *amble_crowd_def(const AmbleCrowd *crowd);

uint64_t amble_crowd_step_count(const AmbleCrowd *crowd);

double amble_crowd_time(const AmbleCrowd *crowd);

/* A hash of every agent's pose, for comparing runs. */
uint64_t amble_crowd_hash(const AmbleCrowd *crowd);

/* Adds all or none. `ids` may be NULL. An error's field starts with the index: "/3/radius". */
bool amble_crowd_add_agents(AmbleCrowd *crowd, const AmbleAgentDef *defs, int count, AmbleAgentId *ids,
                            AmbleError *error);

/* Applies all, in order, or none. Errors are as above. */
bool amble_crowd_change_agents(AmbleCrowd *crowd, const AmbleAgentChange *changes, int count,
                               AmbleError *error);

/* Those who followed it become idle. */
void amble_crowd_remove_agent(AmbleCrowd *crowd, AmbleAgentId agent);

/* Accepts any id. */
bool amble_crowd_has_agent(const AmbleCrowd *crowd, AmbleAgentId agent);

bool amble_crowd_find_agent(const AmbleCrowd *crowd, const char *name, AmbleAgentId *agent);

/* All agents, in the order in which they were added. */
const AmbleAgentId *amble_crowd_agents(const AmbleCrowd *crowd, int *count);

/* Finds the agents whose feet are within `radius` of a point, in 3D, in a repeatable order. Returns how many
 * there are, which may be more than were stored. Outside a step, call amble_crowd_refresh_index first. */
int amble_crowd_agents_near(const AmbleCrowd *crowd, AmbleVec3 point, float radius, AmbleAgentId *found,
                            int capacity);

/* Brings the spatial index up to date. Free when nobody has moved. */
void amble_crowd_refresh_index(AmbleCrowd *crowd);

const char *amble_agent_name(const AmbleCrowd *crowd, AmbleAgentId agent);

const AmblePose *amble_agent_pose(const AmbleCrowd *crowd, AmbleAgentId agent);

/* Its definition as last set: see the pose for where it is now. The goal is its own, not a director's. */
const AmbleAgentDef *amble_agent_def(const AmbleCrowd *crowd, AmbleAgentId agent);

/* Its own top speed, or the one derived from its preferred speed. */
float amble_agent_max_speed(const AmbleCrowd *crowd, AmbleAgentId agent);

/* The corners still ahead of it. Returns how many there are, which may be more than were stored. */
int amble_agent_route(const AmbleCrowd *crowd, AmbleAgentId agent, AmbleVec3 *points, int capacity);

#endif
