/* What the crowd keeps for each agent. The arrays of these are indexed by the agent's slot. */
#ifndef AMBLE_CROWD_WALKER_H
#define AMBLE_CROWD_WALKER_H

#include "amble/director.h"

enum {
    CACHE_LINE = 64,
    MAX_CACHED_WALLS = 12,
    NO_PASSAGE = -1,
};

typedef struct Corner {
    AmbleSpot spot;
    AmbleVec2 outward; /* away from what the route bends round */
    float left;        /* metres from here to the route's end */
    float bend;        /* 0 for straight on, 2 for an about-turn; positive to the right */
    float room;        /* of the mesh, outward; negative until measured, and 0 for a point that must be hit */
    int link;          /* the link that starts here, or -1 */
} Corner;

/* Most routes are one straight leg, which needs no allocation. */
typedef struct Route {
    int count, next, capacity;
    bool complete;
    float drift; /* how far its end has moved since it was planned */
    Corner only;
    Corner *several;
} Route;

/* Where an agent is bound. Written only between the parallel stages, so neighbours may read it. */
typedef struct Trip {
    AmbleSpot destination;
    float speed;         /* 0 for the agent's own */
    float stop_distance; /* from the destination, when that is another agent */
    float lead_speed;    /* of that agent */
    bool near_enough;    /* the destination is on the goal, not merely the nearest mesh to it */
    bool reported;       /* it is the agent's own, and gives events */
    bool returning;      /* to its post after stepping aside; its state does not show this */
    bool follows;        /* another agent */
    bool steered;        /* by its director, with no destination */
} Trip;

/* Where a standing agent belongs, and how it faces there. */
typedef struct Post {
    AmbleSpot spot; /* polygon 0 until it has come to a stop */
    AmbleVec2 focus;
    float yaw;
    bool has_yaw, has_focus;
    bool is_loose; /* it stays wherever it is moved to */
    uint8_t
        returns; /* tries to get back since a walker last moved it; limited, so that standers come to rest */
} Post;

typedef struct Progress {
    float best_left;   /* the least distance that it has had left */
    float stalled;     /* seconds since that last fell */
    float frustration; /* seconds of walking much slower than it wants, fading once it does not */
    float check_in;    /* seconds until it checks that the next corner is in reach */
    float remedy_in;   /* seconds until it may look for another way */
    bool barred;       /* by those who will not move, with no way round */
} Progress;

/* One end of a narrow place. */
typedef struct Mouth {
    AmbleVec3 center;
    AmbleVec2 outward;
} Mouth;

/* The next narrow place on an agent's route, and the probe that runs ahead to find it. */
typedef struct Narrows {
    Mouth entry, exit;
    float entry_left, exit_left;
    AmbleSpot probe;
    int probe_corner;
    bool single_file;
    int passage;   /* in the crowd's table, or NO_PASSAGE */
    int direction; /* which of the passage's mouths it enters by */
} Narrows;

typedef struct WallCache {
    AmbleWall walls[MAX_CACHED_WALLS];
} WallCache;

typedef enum Mode {
    MODE_STAND,
    MODE_TRAVEL,
    MODE_STEER,
    MODE_CROSS, /* on a link */
} Mode;

/* Why a route is wanted, from the plainest remedy to the last. */
typedef enum RouteNeed {
    NEED_NONE,
    NEED_ROUTE,
    NEED_BYPASS, /* round those who stand in the way, or failing that by another way altogether */
} RouteNeed;

/* The state that a step works on. During the pipeline only the agent's own task touches it. */
typedef struct Walker {
    _Alignas(CACHE_LINE) AmbleSpot foot; /* on the mesh, even when the host has put the agent beside it */
    AmbleVec2 velocity;
    float speed, max_speed, max_acceleration;
    float wall_gap; /* how much wider it is than the mesh allows for */
    int priority;
    uint32_t party;
    int body; /* its index among this step's bodies */

    uint8_t mode, state, need;
    bool yields, asleep, queued, has_behaviors, has_ordered_gaze;
    bool has_handed_intent; /* `intent` is its director's, for the coming step */
    bool has_narrows, waits_turn, holds_turn;
    int8_t dodge_side; /* while it gives way */
    uint8_t wall_count;

    AmbleVec2 wall_center; /* the cached walls hold within wall_slack of here */
    float wall_slack;
    float open_range; /* no wall was this near to wall_center */
    float sight;      /* the share of its full range that it heeds; less in a dense crowd */
    float berth;      /* how much wider than usual it takes corners, for those who walk on its inside */
    float left;       /* metres to its destination */
    float probe_left; /* metres from the probe to the destination */
    float calm;       /* seconds since it last had to move or give way */
    float ordered_gaze;
    AmbleIntent intent; /* of this step, for turning body and head */

    Progress progress;
    Trip trip;
    Route route;
    Post post;
} Walker;

/* The last report of an agent that the host moves. */
typedef struct Report {
    AmbleVec3 position;
    double host_time, crowd_time;
    float interval; /* the usual time between reports */
    int count;
    bool host_timed;
} Report;

typedef struct Director Director;

/* What a step rarely needs. */
typedef struct AgentRecord {
    AmbleAgentDef def;
    AmbleBehavior *behaviors;   /* def.behaviors, writable */
    AmbleGoal goal;             /* the one pursued: its own or its director's */
    AmbleAgentId leader;        /* the agent that this goal names */
    char link[AMBLE_NAME_SIZE]; /* the one that it is crossing, or empty */
    Director *director;
    Report report;
    uint64_t seed;
    uint32_t generation; /* odd while the slot is in use */
} AgentRecord;

static inline Corner *route_corners(Route *route) {
    return route->count > 1 ? route->several : &route->only;
}

/* One on a link may stop dead at any step, so others count on nothing. */
static inline AmbleVec2 walker_shown_velocity(const Walker *walker) {
    return walker->mode == MODE_CROSS ? (AmbleVec2){0, 0} : walker->velocity;
}

static inline float walker_pace(const Walker *walker) {
    bool ordered = walker->mode != MODE_STAND && walker->trip.speed > 0;
    return amble_min(ordered ? walker->trip.speed : walker->speed, walker->max_speed);
}

#endif
