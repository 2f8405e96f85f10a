/* What agents see of each other in a step, and the grids that find them. */
#ifndef AMBLE_CROWD_BODY_H
#define AMBLE_CROWD_BODY_H

#include <stdint.h>

#include "amble/math.h"
#include "base/array.h"

enum {
    MAX_CONTACTS = 12,
    MAX_WALL_LIMITS = 4,
};

enum BodyFlags {
    BODY_ASLEEP = 1 << 0,
    BODY_STANDING = 1 << 1, /* has nowhere to go */
    BODY_FIRM = 1 << 2,     /* will neither give way nor be pushed */
    BODY_DRIVEN = 1 << 3,   /* moved by the host or along a link, whatever is in its way */
    BODY_WAITING = 1 << 4,  /* for its turn */
    BODY_PRESSING = 1 << 5, /* asks even those who walk for room, if it outranks them */
    BODY_SETTLED = 1 << 6,  /* stands where it means to stay */
    BODY_ZONE = 1 << 7,

    BODY_LANDING = 1 << 8,  /* keeps the end of a link free for the agent in `slot` */
    BODY_ENTERING = 1 << 9, /* a place that takes one at a time */
};

/* A rank is a priority, then a standing, then a number that breaks ties, then room to count down along a
 * chain of agents who each make way for the last. */
enum {
    RANK_PRIORITY_SHIFT = 40,
    RANK_STANDING_SHIFT = 36,
    RANK_TIE_SHIFT = 12,
};

/* One cache line. */
typedef struct Body {
    AmbleVec2 position, velocity;
    AmbleVec2 heading; /* where it wants to go, of unit length, or zero */
    float y, radius, height;
    float pace; /* the speed at which it wants to go there */
    float lane; /* metres ahead within which it asks for room */
    uint32_t party;
    uint64_t rank; /* the higher has the right of way */
    int slot;
    uint16_t flags;
    uint16_t veer; /* how far it bears right, from none to all */
} Body;

/* The same bodies by column, for scanning in vectors. Each is padded by one vector. */
typedef struct BodyColumns {
    float *x, *z, *velocity_x, *velocity_z, *radius;
} BodyColumns;

/* Cells wrap round in both directions, so memory follows the head count and not the extent. Bodies are
 * sorted by cell, which makes a row of cells one run in memory. */
typedef struct Grid {
    ARRAY_OF(int) starts; /* of each cell, among the bodies */
    int first, count;
    int columns, rows; /* powers of two */
    AmbleVec2 low, high;
    float cells_per_metre;
    float reach;  /* the farthest that any of its bodies matters */
    float radius; /* of its largest body */
} Grid;

/* A few large or fast bodies would make everyone look far, so they have a grid of their own. */
enum {
    GRID_ORDINARY,
    GRID_FAR_REACHING,
    GRID_EXTRAS, /* zones and landings */
    GRID_COUNT,
};

typedef struct Span {
    int begin, end;
} Span;

/* The cells round a point, still to be visited. */
typedef struct GridSweep {
    const Grid *grid;
    int column, width, row, last_row;
    bool wrapped;
} GridSweep;

/* The speed toward a wall may not pass `most`. */
typedef struct WallLimit {
    AmbleVec2 toward;
    float most;
} WallLimit;

typedef struct Contact {
    int other;
    float share; /* of any correction, that falls on the one who lists it */
} Contact;

/* A body's velocity for this step, and all that may still change it. */
typedef struct Motion {
    AmbleVec2 velocity;
    float max_speed, max_change;
    int limit_count;
    bool jostled; /* it overlaps another, or is too near a wall */
    WallLimit limits[MAX_WALL_LIMITS];
    Contact contacts[MAX_CONTACTS];
} Motion;

/* How long before a driven body gets there others must start to leave its way. A wider one takes longer. */
static inline float body_warning_seconds(const Body *body) {
    return 0.6f + 1.4f * body->radius;
}

/* How far from its centre a body matters to others. Two who walk at each other see one another 1.35 s before
 * they would meet. */
static inline float body_reach(const Body *body) {
    float seconds = body->flags & BODY_DRIVEN ? 1 + body_warning_seconds(body) : 1.35f;
    return body->radius + seconds * body->pace;
}

static inline bool bodies_share_storey(const Body *a, const Body *b) {
    return a->y < b->y + b->height && b->y < a->y + a->height;
}

static inline GridSweep grid_sweep(const Grid *grid, AmbleVec2 center, float range) {
    AmbleVec2 low = {amble_max(center.x - range, grid->low.x), amble_max(center.z - range, grid->low.z)};
    AmbleVec2 high = {amble_min(center.x + range, grid->high.x), amble_min(center.z + range, grid->high.z)};
    if (grid->count == 0 || low.x > high.x || low.z > high.z) {
        return (GridSweep){.grid = grid, .last_row = -1};
    }
    low = amble_scale2(amble_sub2(low, grid->low), grid->cells_per_metre);
    high = amble_scale2(amble_sub2(high, grid->low), grid->cells_per_metre);
    int width = (int)high.x - (int)low.x + 1;
    int height = (int)high.z - (int)low.z + 1;
    return (GridSweep){
        .grid = grid,
        .column = (int)low.x & (grid->columns - 1),
        .width = width < grid->columns ? width : grid->columns,
        .row = (int)low.z,
        .last_row = (int)low.z + (height < grid->rows ? height : grid->rows) - 1,
    };
}

/* Gives the next run of bodies, some of which may be far away. None is given twice. */
static inline bool grid_next_span(GridSweep *sweep, Span *span) {
    if (sweep->row > sweep->last_row) {
        return false;
    }
    const Grid *grid = sweep->grid;
    const int *row = grid->starts.items + (sweep->row & (grid->rows - 1)) * grid->columns;
    int end = sweep->column + sweep->width;
    if (sweep->wrapped) {
        *span = (Span){row[0], row[end - grid->columns]};
        sweep->wrapped = false;
    } else {
        sweep->wrapped = end > grid->columns;
        *span = (Span){row[sweep->column], row[sweep->wrapped ? grid->columns : end]};
    }
    sweep->row += !sweep->wrapped;
    return true;
}

#endif
