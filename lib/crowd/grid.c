/* Sorts bodies into the grids, and answers who is near a point. */
#include <string.h>

#include "crowd/agents/agents.h"

static const float ORDINARY_REACH = 3.2f;
static const float SMALLEST_CELL = 0.25f;

enum {
    CELLS_PER_BODY = 2,
    FEWEST_CELLS = 16,
    GATHER_GRAIN = 1024,
    PREFETCH_AHEAD = 8,
};

bool amble_reserve_grid(Grid *grid, int count) {
    return ARRAY_RESERVE(&grid->starts, CELLS_PER_BODY * count + FEWEST_CELLS + 2);
}

static void clear_grid(Grid *grid) {
    grid->count = 0;
    grid->reach = grid->radius = 0;
    grid->low = (AmbleVec2){INFINITY, INFINITY};
    grid->high = (AmbleVec2){-INFINITY, -INFINITY};
}

static inline void take_in(Grid *grid, const Body *body) {
    grid->count++;
    grid->reach = amble_max(grid->reach, body_reach(body));
    grid->radius = amble_max(grid->radius, body->radius);
    grid->low.x = amble_min(grid->low.x, body->position.x);
    grid->low.z = amble_min(grid->low.z, body->position.z);
    grid->high.x = amble_max(grid->high.x, body->position.x);
    grid->high.z = amble_max(grid->high.z, body->position.z);
}

static int power_of_two_above(float value) {
    int power = 1;
    while ((float)power <= value) {
        power *= 2;
    }
    return power;
}

static void lay_out_cells(Grid *grid, int first, float cell_size) {
    grid->first = first;
    if (grid->count == 0) {
        return;
    }
    grid->cells_per_metre = 1 / amble_max(cell_size, SMALLEST_CELL);
    grid->columns = power_of_two_above((grid->high.x - grid->low.x) * grid->cells_per_metre);
    grid->rows = power_of_two_above((grid->high.z - grid->low.z) * grid->cells_per_metre);
    while ((int64_t)grid->columns * grid->rows > CELLS_PER_BODY * grid->count + FEWEST_CELLS) {
        *(grid->columns > grid->rows ? &grid->columns : &grid->rows) /= 2;
    }
    grid->starts.count = grid->columns * grid->rows + 2;
    memset(grid->starts.items, 0, (size_t)grid->starts.count * sizeof *grid->starts.items);
}

/* A counting sort in three calls. Counts are kept two places up and cursors one, so that when all are placed
 * the array holds each cell's start. */
static inline int count_in_cell(Grid *grid, const Body *body) {
    AmbleVec2 at = amble_scale2(amble_sub2(body->position, grid->low), grid->cells_per_metre);
    int cell = ((int)at.z & (grid->rows - 1)) * grid->columns + ((int)at.x & (grid->columns - 1));
    grid->starts.items[cell + 2]++;
    return cell;
}

static void sum_counts(Grid *grid) {
    int sum = grid->first;
    for (int i = 0; grid->count > 0 && i < grid->starts.count; i++) {
        sum += grid->starts.items[i];
        grid->starts.items[i] = sum;
    }
}

static inline int place_in_cell(Grid *grid, int cell) {
    return grid->starts.items[cell + 1]++;
}

static inline bool is_ordinary(const Body *body) {
    return body_reach(body) <= ORDINARY_REACH;
}

static void measure_agents(AmbleCrowd *crowd) {
    /* Local copies stay in registers. */
    Grid ordinary = crowd->grids[GRID_ORDINARY];
    Grid far_reaching = crowd->grids[GRID_FAR_REACHING];
    clear_grid(&ordinary);
    clear_grid(&far_reaching);
    for (int i = 0; i < crowd->order.count; i++) {
        const Body *body = &crowd->shown[crowd->order.items[i].index];
        if (is_ordinary(body)) {
            take_in(&ordinary, body);
        } else {
            take_in(&far_reaching, body);
        }
    }
    crowd->grids[GRID_ORDINARY] = ordinary;
    crowd->grids[GRID_FAR_REACHING] = far_reaching;
}

void amble_crowd_refresh_index(AmbleCrowd *crowd) {
    if (!crowd->grids_stale) {
        return;
    }
    crowd->grids_stale = false;
    measure_agents(crowd);
    Grid *ordinary = &crowd->grids[GRID_ORDINARY];
    Grid *far_reaching = &crowd->grids[GRID_FAR_REACHING];
    lay_out_cells(ordinary, 0, ordinary->reach);
    lay_out_cells(far_reaching, ordinary->count, far_reaching->reach);
    for (int i = 0; i < crowd->order.count; i++) {
        const Body *body = &crowd->shown[crowd->order.items[i].index];
        crowd->cells[i] =
            is_ordinary(body) ? count_in_cell(ordinary, body) : ~count_in_cell(far_reaching, body);
    }
    sum_counts(ordinary);
    sum_counts(far_reaching);
    for (int i = 0; i < crowd->order.count; i++) {
        int cell = crowd->cells[i];
        int place = cell >= 0 ? place_in_cell(ordinary, cell) : place_in_cell(far_reaching, ~cell);
        crowd->sources[place] = (int)crowd->order.items[i].index;
    }
}

static void sort_extras(AmbleCrowd *crowd) {
    Grid *grid = &crowd->grids[GRID_EXTRAS];
    int count = crowd->extras.count;
    clear_grid(grid);
    if (count == 0 || !amble_reserve_grid(grid, count) ||
        !amble_reserve_bodies(crowd, crowd->order.count + count)) {
        return;
    }
    for (int i = 0; i < count; i++) {
        take_in(grid, &crowd->extras.items[i]);
    }
    lay_out_cells(grid, crowd->order.count, amble_max(grid->reach, ORDINARY_REACH));
    for (int i = 0; i < count; i++) {
        crowd->cells[i] = count_in_cell(grid, &crowd->extras.items[i]);
    }
    sum_counts(grid);
    for (int i = 0; i < count; i++) {
        crowd->sources[place_in_cell(grid, crowd->cells[i])] = i;
    }
}

static void copy_bodies(void *context, int begin, int end, int worker) {
    (void)worker;
    AmbleCrowd *crowd = context;
    int agents = crowd->order.count;
    for (int i = begin; i < end; i++) {
        if (i + PREFETCH_AHEAD < agents) {
            __builtin_prefetch(&crowd->shown[crowd->sources[i + PREFETCH_AHEAD]]);
        }
        const Body *body = (i < agents ? crowd->shown : crowd->extras.items) + crowd->sources[i];
        crowd->bodies[i] = *body;
        crowd->columns.x[i] = body->position.x;
        crowd->columns.z[i] = body->position.z;
        crowd->columns.velocity_x[i] = body->velocity.x;
        crowd->columns.velocity_z[i] = body->velocity.z;
        crowd->columns.radius[i] = body->radius;
    }
}

void amble_gather_bodies(AmbleCrowd *crowd) {
    amble_crowd_refresh_index(crowd);
    sort_extras(crowd);
    crowd->body_count = crowd->order.count + crowd->grids[GRID_EXTRAS].count;
    amble_pool_run(crowd->def.pool, crowd->body_count, GATHER_GRAIN, copy_bodies, crowd);
}

int amble_crowd_agents_near(const AmbleCrowd *crowd, AmbleVec3 point, float radius, AmbleAgentId *found,
                            int capacity) {
    int count = 0;
    for (int grid = GRID_ORDINARY; grid <= GRID_FAR_REACHING; grid++) {
        GridSweep sweep = grid_sweep(&crowd->grids[grid], amble_ground(point), radius + MAX_REPORT_DRIFT);
        for (Span span; grid_next_span(&sweep, &span);) {
            for (int i = span.begin; i < span.end; i++) {
                int slot = crowd->sources[i];
                AmbleVec3 offset = amble_sub3(crowd->poses[slot].spot.position, point);
                if (amble_dot3(offset, offset) > radius * radius) {
                    continue;
                }
                if (count < capacity) {
                    found[count] = agent_in_slot(crowd, slot);
                }
                count++;
            }
        }
    }
    return count;
}
