/* A way round agents who stand fast. The mesh knows nothing of them, so this is an A* search on a small grid
 * round the walker, whose moves are checked against the mesh. */
#include <string.h>

#include "crowd/route/route.h"

static const float PASSING_GAP = 0.04f;
/* Metres ahead at which it means to be back on its route. */
static const float REJOIN_DISTANCE = 7.0f;
/* A slightly greedy search visits far fewer cells. */
static const float GREED = 1.2f;

enum {
    SIDE = 160,
    CELLS = SIDE * SIDE,
    MAX_FIXTURES = 512,
    MAX_OPEN = CELLS / 2,
};

typedef enum CellState {
    CELL_UNSEEN,
    CELL_TAKEN,
    CELL_OPEN,
    CELL_DONE,
} CellState;

typedef struct Cell {
    float y, cost;
    uint32_t polygon;
    int parent;
} Cell;

typedef struct Opening {
    float estimate;
    int cell;
} Opening;

struct BypassScratch {
    const AmbleWorld *world;
    AmbleVec2 origin;
    float cell_size;
    int fixture_count, open_count, effort;
    AmbleHindrance fixtures[MAX_FIXTURES];
    uint8_t states[CELLS];
    Cell cells[CELLS];
    Opening open[MAX_OPEN];
    int trail[CELLS];
};

int amble_list_fixtures(const AmbleCrowd *crowd, int slot, float range, AmbleHindrance *found, int capacity) {
    const float DETOUR_WORTH_TAKING = 500;
    const AmblePose *own = &crowd->poses[slot];
    const Trip *trip = &crowd->walkers[slot].trip;
    AmbleAgentId near[4 * MAX_FIXTURES];
    int count = amble_crowd_agents_near(crowd, own->spot.position, range, near, COUNT_OF(near));
    int listed = 0;
    for (int i = 0; i < count && i < COUNT_OF(near) && listed < capacity; i++) {
        const AmblePose *other = &crowd->poses[near[i].index];
        AmbleVec3 at = other->spot.position;
        float reach = other->radius + own->radius;
        bool holds_goal = amble_distance3(at, trip->destination.position) < reach + PASSING_GAP;
        if (other->stands_fast && other != own && !holds_goal &&
            fabsf(at.y - own->spot.position.y) < own->height) {
            found[listed++] = (AmbleHindrance){at, reach, DETOUR_WORTH_TAKING};
        }
    }
    return listed;
}

static AmbleVec2 center_of(const BypassScratch *search, int cell) {
    int row = cell / SIDE;
    return amble_along2(search->origin, (AmbleVec2){(float)(cell % SIDE), (float)row}, search->cell_size);
}

static AmbleSpot spot_of(const BypassScratch *search, int cell) {
    return (AmbleSpot){amble_lift(center_of(search, cell), search->cells[cell].y),
                       search->cells[cell].polygon};
}

static void mark_fixture(BypassScratch *search, const AmbleHindrance *fixture) {
    float radius = fixture->radius + PASSING_GAP;
    AmbleVec2 at =
        amble_scale2(amble_sub2(amble_ground(fixture->position), search->origin), 1 / search->cell_size);
    float span = radius / search->cell_size;
    for (int row = (int)amble_max(at.z - span, 0); row < SIDE && (float)row <= at.z + span; row++) {
        for (int column = (int)amble_max(at.x - span, 0); column < SIDE && (float)column <= at.x + span;
             column++) {
            if (amble_distance2((AmbleVec2){(float)column, (float)row}, at) < span) {
                search->states[row * SIDE + column] = CELL_TAKEN;
            }
        }
    }
}

static bool clears_fixtures(const BypassScratch *search, AmbleVec2 a, AmbleVec2 b) {
    for (int i = 0; i < search->fixture_count; i++) {
        AmbleVec2 at = amble_ground(search->fixtures[i].position);
        /* One who already brushes a fixture may still walk away from it. */
        float least = amble_min(search->fixtures[i].radius, amble_distance2(at, a) - 1e-3f);
        if (amble_distance2(at, amble_nearest_on_segment2(at, a, b)) < least) {
            return false;
        }
    }
    return true;
}

static bool is_clear(BypassScratch *search, AmbleSpot from, AmbleSpot to) {
    AmbleWalkEnd end;
    search->effort += 4;
    return clears_fixtures(search, amble_ground(from.position), amble_ground(to.position)) &&
           amble_surface_walk(search->world, from, amble_ground(to.position), &end) &&
           fabsf(end.spot.position.y - to.position.y) < 1;
}

static void push_open(BypassScratch *search, Opening opening) {
    int at = search->open_count++;
    for (; at > 0 && opening.estimate < search->open[(at - 1) / 2].estimate; at = (at - 1) / 2) {
        search->open[at] = search->open[(at - 1) / 2];
    }
    search->open[at] = opening;
}

static int pop_open(BypassScratch *search) {
    int first = search->open[0].cell;
    Opening last = search->open[--search->open_count];
    int at = 0;
    for (int child = 1; child < search->open_count; at = child, child = 2 * at + 1) {
        child +=
            child + 1 < search->open_count && search->open[child + 1].estimate < search->open[child].estimate;
        if (last.estimate <= search->open[child].estimate) {
            break;
        }
        search->open[at] = search->open[child];
    }
    search->open[at] = last;
    return first;
}

static void expand(BypassScratch *search, int cell, AmbleVec2 target) {
    static const int STEPS[][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}};
    for (int i = 0; i < COUNT_OF(STEPS) && search->open_count < MAX_OPEN; i++) {
        int column = cell % SIDE + STEPS[i][0];
        int row = cell / SIDE + STEPS[i][1];
        if (column < 0 || column >= SIDE || row < 0 || row >= SIDE) {
            continue;
        }
        int next = row * SIDE + column;
        float cost = search->cells[cell].cost + search->cell_size * (i < 4 ? 1 : sqrtf(2));
        bool improves = search->states[next] == CELL_OPEN && cost < search->cells[next].cost;
        AmbleWalkEnd end;
        if ((search->states[next] == CELL_UNSEEN || improves) &&
            amble_surface_walk(search->world, spot_of(search, cell), center_of(search, next), &end)) {
            search->states[next] = CELL_OPEN;
            search->cells[next] = (Cell){end.spot.position.y, cost, end.spot.polygon, cell};
            push_open(search,
                      (Opening){cost + GREED * amble_distance2(center_of(search, next), target), next});
        }
    }
}

/* Returns the cell from which the target is a step away, or -1. */
static int search_grid(BypassScratch *search, AmbleSpot from, AmbleSpot to) {
    int start = SIDE / 2 * SIDE + SIDE / 2;
    search->cells[start] = (Cell){from.position.y, 0, from.polygon, -1};
    search->states[start] = CELL_OPEN;
    search->open_count = 0;
    push_open(search, (Opening){0, start});
    while (search->open_count > 0) {
        int cell = pop_open(search);
        if (search->states[cell] == CELL_DONE) {
            continue;
        }
        search->states[cell] = CELL_DONE;
        search->effort += 4;
        bool is_near =
            amble_distance2(center_of(search, cell), amble_ground(to.position)) < 3 * search->cell_size;
        if (is_near && is_clear(search, spot_of(search, cell), to)) {
            return cell;
        }
        expand(search, cell, amble_ground(to.position));
    }
    return -1;
}

/* Keeps only the cells at which the straight line must bend. */
static bool pull_taut(BypassScratch *search, AmbleSpot from, int last_cell, AmbleSpot to, Bypass *bypass) {
    int count = 0;
    for (int cell = last_cell; search->cells[cell].parent >= 0; cell = search->cells[cell].parent) {
        search->trail[count++] = cell;
    }
    for (int i = count - 1; i >= 0; i--) {
        AmbleSpot after = i > 0 ? spot_of(search, search->trail[i - 1]) : to;
        if (is_clear(search, from, after)) {
            continue;
        }
        if (bypass->count == MAX_BYPASS_POINTS - 1) {
            return false;
        }
        from = bypass->points[bypass->count++] = spot_of(search, search->trail[i]);
    }
    return true;
}

static bool is_near_fixture(const BypassScratch *search, AmbleVec2 point) {
    for (int i = 0; i < search->fixture_count; i++) {
        if (amble_distance2(point, amble_ground(search->fixtures[i].position)) <
            2 * search->fixtures[i].radius) {
            return true;
        }
    }
    return false;
}

/* The first free point of the route that is well past the walker, or else its end or next link. */
static AmbleSpot find_rejoin(const BypassScratch *search, Walker *walker, int *corner_after) {
    const Corner *corners = route_corners(&walker->route);
    float farthest = search->cell_size * SIDE * 0.4f;
    float wanted = amble_min(REJOIN_DISTANCE, farthest);
    float walked = 0;
    AmbleSpot from = walker->foot;
    for (int i = walker->route.next;; i++) {
        AmbleVec2 start = amble_ground(from.position);
        AmbleVec2 leg = amble_sub2(amble_ground(corners[i].spot.position), start);
        float length = amble_length2(leg);
        *corner_after = i;
        while (wanted < walked + length) {
            AmbleVec2 point = amble_along2(start, leg, amble_max(wanted - walked, 0) / length);
            AmbleWalkEnd end;
            if ((wanted > farthest || !is_near_fixture(search, point)) &&
                amble_surface_walk(search->world, from, point, &end)) {
                return end.spot;
            }
            wanted += 0.5f;
        }
        if (i == walker->route.count - 1 || corners[i].link >= 0) {
            return corners[i].spot;
        }
        walked += length;
        from = corners[i].spot;
    }
}

bool amble_find_bypass(AmbleCrowd *crowd, int slot, Workspace *workspace, Bypass *bypass) {
    bypass->count = bypass->effort = 0;
    if (!workspace->bypass && !(workspace->bypass = malloc(sizeof *workspace->bypass))) {
        return false;
    }
    Walker *walker = &crowd->walkers[slot];
    BypassScratch *search = workspace->bypass;
    search->world = crowd->def.world;
    search->cell_size = amble_max(0.8f * crowd->poses[slot].radius, 0.1f);
    float half = search->cell_size * SIDE / 2;
    search->origin = amble_sub2(amble_ground(walker->foot.position), (AmbleVec2){half, half});
    search->fixture_count = amble_list_fixtures(crowd, slot, 1.5f * half, search->fixtures, MAX_FIXTURES);
    search->effort = CELLS / 100;
    memset(search->states, CELL_UNSEEN, sizeof search->states);
    for (int i = 0; i < search->fixture_count; i++) {
        mark_fixture(search, &search->fixtures[i]);
    }
    AmbleSpot rejoin = find_rejoin(search, walker, &bypass->rejoins_before);
    int last_cell = search_grid(search, walker->foot, rejoin);
    bool found = last_cell >= 0 && pull_taut(search, walker->foot, last_cell, rejoin, bypass);
    AmbleSpot after = route_corners(&walker->route)[bypass->rejoins_before].spot;
    AmbleSpot before = bypass->count > 0 ? bypass->points[bypass->count - 1] : walker->foot;
    if (found && amble_distance3(rejoin.position, after.position) > 0 && !is_clear(search, before, after)) {
        bypass->points[bypass->count++] = rejoin;
    }
    bypass->effort = search->effort;
    return found;
}
