/* The crowd's own state, shared by the files of this folder. */
#ifndef AMBLE_CROWD_STATE_H
#define AMBLE_CROWD_STATE_H

#include <stdatomic.h>

#include "amble/events.h"
#include "base/names.h"
#include "crowd/body.h"
#include "crowd/walker.h"

typedef struct Kernel Kernel;
typedef struct BypassScratch BypassScratch;

/* What a parallel stage leaves for the serial one after it, which keeps the order repeatable. */
enum Notices {
    NOTICE_ENDED = 1 << 0,
    NOTICE_BLOCKED = 1 << 1,
    NOTICE_NEEDS_ROUTE = 1 << 2,
    NOTICE_WANTS_POST = 1 << 3,
    NOTICE_AT_LINK = 1 << 4,
    NOTICE_LANDED = 1 << 5,
    NOTICE_FELL_ASLEEP = 1 << 6,
    NOTICE_AT_NARROWS = 1 << 7,
    NOTICE_CROWDED_OUT = 1 << 8, /* its trip ends beside a goal that is taken */
};

struct Director {
    const AmbleDirectorType *type; /* NULL once it has been destroyed */
    void *self;
    int agent_count;
    bool removed;
    char key[2 * AMBLE_NAME_SIZE]; /* its kind and name */
};

typedef struct Directors {
    ARRAY_OF(Director *) all;
    NameIndex by_key;
    int removed_count;
    int callbacks_running; /* while there are any, none is destroyed */
    bool destruction_due;
} Directors;

typedef struct EventLog {
    AmbleEvent *ring;
    int capacity;
    uint64_t first, last;
} EventLog;

/* Those who want to go through a passage from one side. */
typedef struct Approach {
    int users;     /* however far away */
    int near;      /* near enough to want their turn now */
    int committed; /* inside, or too near to stop */
    int priority;  /* the highest of those near */
    float nearest; /* metres before the mouth; negative inside */
} Approach;

/* A narrow place that is used in one direction at a time. It exists while someone is bound for it. */
typedef struct Passage {
    Mouth mouths[2];
    Approach approaches[2];
    float length;
    float contested; /* seconds for which the other side has waited */
    float closing;   /* seconds for which no more have been let in */
    int direction;   /* the mouth that may be entered, or -1 */
    bool in_use;
} Passage;

typedef struct FoundPair {
    int a, b;
    float share;
} FoundPair;

typedef struct ContactPair {
    int a, b;
    AmbleVec2 normal; /* from a to b */
    float gap;
    float most;  /* the speed at which they may close */
    float share; /* of a correction, that falls on a */
    bool b_moves;
} ContactPair;

/* Bodies that may touch, directly or through others. Each island is solved on its own. */
typedef struct Island {
    Span pairs, members;
} Island;

typedef struct ContactSolver {
    ARRAY_OF(FoundPair) found;
    ARRAY_OF(ContactPair) pairs;
    ARRAY_OF(Island) islands;
    ARRAY_OF(int) touched, members;
} ContactSolver;

/* Scratch memory of one thread. */
typedef struct Workspace {
    AmblePathfinder *finder;
    BypassScratch *bypass;
} Workspace;

typedef ARRAY_OF(int) SlotList;

struct AmbleCrowd {
    AmbleCrowdDef def;
    const Kernel *kernel;
    float mesh_radius; /* the bake's agent_radius */
    int parts;         /* into which a step is divided */
    float dt;          /* of one part */
    uint64_t step_count;
    uint64_t microseconds; /* whole, so that ten steps of 0.1f make exactly one second */
    double clock;          /* the time, also between the parts of a step */
    uint64_t agents_ever;
    uint32_t last_party;

    /* By slot. */
    int slot_count, slot_capacity;
    Walker *walkers;
    AmblePose *poses;
    Body *shown; /* what each will show its neighbours in the next step */
    AgentRecord *records;
    WallCache *wall_caches;
    Narrows *narrows;
    uint16_t *notices;
    atomic_uchar *roused; /* set by any neighbour that needs it awake */
    uint8_t *tended;      /* needs a look before each step: it follows another, or is driven */

    ARRAY_OF(AmbleAgentId) order;
    SlotList free_slots;
    SlotList route_queue;
    NameIndex by_name;
    int awake_count, tended_count;

    /* By body, in the order of the grids. */
    int body_count, body_capacity;
    int *sources; /* the slot, or for an extra its index */
    int *cells;
    Body *bodies;
    BodyColumns columns;
    Motion *motions;
    uint8_t *contact_counts;
    int *island_of;

    Grid grids[GRID_COUNT];
    bool grids_stale;
    ARRAY_OF(Body) extras;
    ARRAY_OF(Passage) passages;
    ContactSolver solver;
    Directors directors;
    EventLog events;
    Workspace *workspaces;
};

static inline AmbleAgentId agent_in_slot(const AmbleCrowd *crowd, int slot) {
    return (AmbleAgentId){(uint32_t)slot, crowd->records[slot].generation};
}

/* GCC takes a function that only prefetches to have no effect, and drops the call unless it is inlined first.
 */
__attribute__((always_inline)) static inline void prefetch_agent(const AmbleCrowd *crowd, int slot) {
    const char *walker = (const char *)&crowd->walkers[slot];
    for (size_t offset = 0; offset < sizeof(Walker); offset += CACHE_LINE) {
        __builtin_prefetch(walker + offset, 1);
    }
    __builtin_prefetch(&crowd->shown[slot], 1);
}

/* storage.c */
bool amble_reserve_slots(AmbleCrowd *crowd, int count);
bool amble_reserve_bodies(AmbleCrowd *crowd, int count);
void amble_free_storage(AmbleCrowd *crowd);

/* grid.c */
bool amble_reserve_grid(Grid *grid, int count);
/* Sorts this step's extras, and copies all bodies into the order of the grids. */
void amble_gather_bodies(AmbleCrowd *crowd);

/* events.c */
bool amble_open_events(EventLog *log);
void amble_emit_about(AmbleCrowd *crowd, const AmbleEventType *type, int slot, const char *object);

/* directors.c */
void amble_open_directors(AmbleCrowd *crowd);
void amble_close_directors(AmbleCrowd *crowd);
void amble_run_directors(AmbleCrowd *crowd);
void amble_tell_directors_of_world(AmbleCrowd *crowd, AmbleBounds region);
void amble_take_from_director(AmbleCrowd *crowd, int slot, AmbleDeparture why);
/* Between these two, directors that are removed stay in memory. */
void amble_hold_directors(AmbleCrowd *crowd);
void amble_let_go_directors(AmbleCrowd *crowd);

/* notices.c */
void amble_handle_notices(AmbleCrowd *crowd);

#endif
