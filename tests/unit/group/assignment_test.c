#include "social/assignment.h"

#include "amble/random.h"
#include "support/check.h"

enum {
    MOST = 7,
    CASES = 400
};

/* NOLINTNEXTLINE(misc-no-recursion): it goes MOST deep */
static double brute_force(const float *costs, int rows, int columns, unsigned taken) {
    if (rows == 0) {
        return 0;
    }
    double best = INFINITY;
    for (int column = 0; column < columns; column++) {
        if (!(taken >> column & 1)) {
            double rest = brute_force(costs + columns, rows - 1, columns, taken | 1U << column);
            best = fmin(best, costs[column] + rest);
        }
    }
    return best;
}

static void check_case(uint64_t seed, bool with_ties) {
    AmbleRandom random = amble_random(seed, 0);
    int columns = 1 + (int)amble_random_below(&random, MOST);
    int rows = seed % 2 ? columns : 1 + (int)amble_random_below(&random, columns);
    float costs[MOST * MOST] = {0};
    for (int i = 0; i < rows * columns; i++) {
        costs[i] = with_ties ? amble_random_below(&random, 3) : amble_random_between(&random, -5, 20);
    }
    int column_of[MOST];
    require(amble_assign(costs, rows, columns, column_of));
    unsigned taken = 0;
    double total = 0;
    for (int row = 0; row < rows; row++) {
        require(column_of[row] >= 0 && column_of[row] < columns);
        assert_false(taken >> column_of[row] & 1);
        taken |= 1U << column_of[row];
        total += costs[row * columns + column_of[row]];
    }
    assert_near(total, brute_force(costs, rows, columns, 0), 1e-6);
}

static void matches_brute_force(UNUSED_STATE) {
    for (int seed = 0; seed < CASES; seed++) {
        check_case(seed, false);
    }
}

static void matches_brute_force_with_ties(UNUSED_STATE) {
    for (int seed = 0; seed < CASES; seed++) {
        check_case(seed, true);
    }
}

/* A spare column that costs too much to use keeps the second solution from starting with an auction. */
static void the_auction_does_not_change_the_total(UNUSED_STATE) {
    enum {
        SIZE = 70
    };
    static float square[SIZE][SIZE], padded[SIZE][SIZE + 1];
    for (int seed = 0; seed < 20; seed++) {
        AmbleRandom random = amble_random(seed, 0);
        for (int row = 0; row < SIZE; row++) {
            float at = amble_random_below(&random, 5 + seed * seed);
            for (int column = 0; column < SIZE; column++) {
                float noise = seed % 2 ? amble_random_between(&random, 0, 50) : 0;
                square[row][column] = padded[row][column] = (at - column) * (at - column) + noise;
            }
            padded[row][SIZE] = 1e9f;
        }
        int with[SIZE], without[SIZE];
        require(amble_assign(square[0], SIZE, SIZE, with) &&
                amble_assign(padded[0], SIZE, SIZE + 1, without));
        double difference = 0;
        for (int row = 0; row < SIZE; row++) {
            difference += (double)square[row][with[row]] - padded[row][without[row]];
        }
        assert_near(difference, 0, 1e-4);
    }
}

static void takes_no_rows(UNUSED_STATE) {
    assert_true(amble_assign(NULL, 0, 0, NULL));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matches_brute_force),
        cmocka_unit_test(matches_brute_force_with_ties),
        cmocka_unit_test(the_auction_does_not_change_the_total),
        cmocka_unit_test(takes_no_rows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
