/* Rows are added one at a time, each by the shortest augmenting path. Prices on the columns keep every
 * reduced cost from being negative, so that path is found as by Dijkstra. With as many rows as columns any
 * prices will do to start with, and the rough ones of a short auction make the paths much shorter. */
#include "social/assignment.h"

#include <math.h>
#include <stdlib.h>

#define NOBODY (-1)
#define LEAST_FOR_AUCTION 48
#define AUCTION_ROUNDS 5
#define FIRST_BID_SHARE 0.1 /* of the mean cost: the least raise in the first round */
#define BID_SHRINK 5
#define BIDS_PER_ROW 12 /* in a round, at most */

typedef struct Column {
    double price;
    double distance; /* from the row being added */
    int reached_from;
    int row;
} Column;

typedef struct Solver {
    const float *costs;
    int column_count;
    Column *columns;
    int *order; /* the columns: first those whose distance is final */
    int *column_of;
} Solver;

static const float *costs_of(const Solver *solver, int row) {
    return solver->costs + (size_t)row * solver->column_count;
}

/* Shortens the ways that lead through `row`, and returns the place in `order` of the nearest open column. */
static int relax(Solver *solver, int row, double row_distance, int settled) {
    const float *costs = costs_of(solver, row);
    double least = INFINITY;
    int nearest = settled;
    for (int place = settled; place < solver->column_count; place++) {
        int index = solver->order[place];
        Column *column = &solver->columns[index];
        double distance = row_distance + costs[index] - column->price;
        if (distance < column->distance) {
            column->distance = distance;
            column->reached_from = row;
        }
        /* Among equals a free column ends the search at once. */
        if (column->distance <= least && (column->distance < least || column->row == NOBODY)) {
            least = column->distance;
            nearest = place;
        }
    }
    return nearest;
}

/* Returns how many columns were settled. The last of them is free. */
static int search(Solver *solver, int row) {
    for (int index = 0; index < solver->column_count; index++) {
        solver->columns[index].distance = INFINITY;
        solver->order[index] = index;
    }
    double row_distance = 0;
    int settled = 0;
    while (row != NOBODY) {
        int place = relax(solver, row, row_distance, settled);
        int index = solver->order[place];
        solver->order[place] = solver->order[settled];
        solver->order[settled++] = index;
        const Column *column = &solver->columns[index];
        row = column->row;
        if (row != NOBODY) {
            row_distance = column->distance - (costs_of(solver, row)[index] - column->price);
        }
    }
    return settled;
}

static void add_row(Solver *solver, int row) {
    int settled = search(solver, row);
    int index = solver->order[settled - 1];
    double length = solver->columns[index].distance;
    for (int place = 0; place < settled; place++) {
        Column *column = &solver->columns[solver->order[place]];
        column->price += column->distance - length;
    }
    solver->column_of[row] = NOBODY;
    while (index != NOBODY) {
        Column *column = &solver->columns[index];
        column->row = column->reached_from;
        int vacated = solver->column_of[column->row];
        solver->column_of[column->row] = index;
        index = vacated;
    }
}

/* Takes the row's best column, at a price that leaves it `raise` worse than its next best. Returns the row
 * that had it. */
static int bid(Solver *solver, int row, double raise) {
    const float *costs = costs_of(solver, row);
    double least = INFINITY;
    double next = INFINITY;
    int best = 0;
    for (int index = 0; index < solver->column_count; index++) {
        double cost = costs[index] - solver->columns[index].price;
        if (cost < next) {
            next = cost < least ? least : cost;
            best = cost < least ? index : best;
            least = cost < least ? cost : least;
        }
    }
    Column *column = &solver->columns[best];
    int outbid = column->row;
    column->price -= next - least + raise;
    column->row = row;
    return outbid;
}

static void vacate(Solver *solver) {
    for (int index = 0; index < solver->column_count; index++) {
        solver->columns[index].row = NOBODY;
    }
}

/* Prices each column at its least cost, and returns the mean cost above that. */
static double price_columns(Solver *solver) {
    int count = solver->column_count;
    double mean = 0;
    for (int row = 0; row < count; row++) {
        const float *costs = costs_of(solver, row);
        for (int index = 0; index < count; index++) {
            Column *column = &solver->columns[index];
            column->price = row == 0 || costs[index] < column->price ? costs[index] : column->price;
            mean += costs[index];
        }
    }
    for (int index = 0; index < count; index++) {
        mean -= solver->columns[index].price * count;
    }
    return mean / count / count;
}

static void hold_auction(Solver *solver) {
    double raise = FIRST_BID_SHARE * price_columns(solver);
    for (int round = 0; round < AUCTION_ROUNDS && raise > 0; round++) {
        int bids_left = BIDS_PER_ROW * solver->column_count;
        for (int row = 0; row < solver->column_count; row++) {
            for (int bidder = row; bidder != NOBODY && bids_left > 0; bids_left--) {
                bidder = bid(solver, bidder, raise);
            }
        }
        vacate(solver);
        raise /= BID_SHRINK;
    }
}

bool amble_assign(const float *costs, int rows, int columns, int *column_of) {
    if (rows == 0) {
        return true;
    }
    Solver solver = {.costs = costs, .column_count = columns, .column_of = column_of};
    solver.columns = calloc(columns, sizeof *solver.columns);
    solver.order = calloc(columns, sizeof *solver.order);
    bool has_memory = solver.columns && solver.order;
    if (has_memory) {
        vacate(&solver);
        if (rows == columns && rows >= LEAST_FOR_AUCTION) {
            hold_auction(&solver);
        }
        for (int row = 0; row < rows; row++) {
            add_row(&solver, row);
        }
    }
    free(solver.columns);
    free(solver.order);
    return has_memory;
}
