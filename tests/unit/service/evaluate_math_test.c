#include "support/check.h"

#include "amble/random.h"
#include "evaluate/curve.h"
#include "evaluate/statistics.h"

#define CURVE(points) (&(Curve){(points), COUNT_OF(points), COUNT_OF(points)})

static double warp(const Curve *first, const Curve *second) {
    double cost = NAN;
    assert_true(curve_warping_cost(first, second, &cost));
    return cost;
}

static void warping_ignores_pace_and_sums_gaps(UNUSED_STATE) {
    AmbleVec2 steady[] = {{0, 0}, {1, 0}, {2, 0}};
    AmbleVec2 halting[] = {{0, 0}, {0, 0}, {1, 0}, {1, 0}, {2, 0}};
    AmbleVec2 beside[] = {{0, 0.5f}, {1, 0.5f}, {2, 0.5f}};
    AmbleVec2 back[] = {{2, 0}, {1, 0}, {0, 0}};
    AmbleVec2 point[] = {{0, 0}};
    assert_near(warp(CURVE(steady), CURVE(halting)), 0, 0);
    assert_near(warp(CURVE(halting), CURVE(beside)), 2.5, 1e-6);
    assert_near(warp(CURVE(steady), CURVE(back)), 4, 1e-6);
    assert_near(warp(CURVE(point), CURVE(steady)), 3, 1e-6);
}

/* Tries every way to pair the points. */
static double cheapest_pairing(const AmbleVec2 *first, int i, const AmbleVec2 *second, int j) {
    if (i < 0 || j < 0) {
        return i == j ? 0 : INFINITY;
    }
    double one_on =
        fmin(cheapest_pairing(first, i - 1, second, j), cheapest_pairing(first, i, second, j - 1));
    return amble_distance2(first[i], second[j]) + fmin(one_on, cheapest_pairing(first, i - 1, second, j - 1));
}

static void warping_finds_the_cheapest_pairing(UNUSED_STATE) {
    AmbleRandom random = amble_random(1, 0);
    for (int round = 0; round < 50; round++) {
        AmbleVec2 points[11];
        for (int i = 0; i < COUNT_OF(points); i++) {
            points[i] = (AmbleVec2){amble_random_between(&random, 0, 9), amble_random_between(&random, 0, 9)};
        }
        Curve first = {points, 5, 5};
        Curve second = {points + 5, 6, 6};
        double expected = cheapest_pairing(first.items, 4, second.items, 5);
        assert_near(warp(&first, &second), expected, 1e-9);
        assert_near(warp(&second, &first), expected, 1e-9);
    }
}

static void resampling_spaces_points_evenly_past_pauses(UNUSED_STATE) {
    AmbleVec2 corner[] = {{0, 0}, {0, 0}, {3, 0}, {3, 0}, {3, 1}};
    AmbleVec2 expected[] = {{0, 0}, {1, 0}, {2, 0}, {3, 0}, {3, 1}};
    AmbleVec2 still[] = {{2, 2}};
    Curve even = {0};
    require(curve_resample(CURVE(corner), 5, &even));
    for (int i = 0; i < COUNT_OF(expected); i++) {
        assert_near(amble_distance2(even.items[i], expected[i]), 0, 1e-6);
    }
    require(curve_resample(CURVE(still), 3, &even));
    assert_int_equal(even.count, 3);
    assert_near(even.items[1].x, 2, 0);
    ARRAY_FREE(&even);
}

/* The expected values here and below are SciPy 1.10's. */
static void tails_match_known_values(UNUSED_STATE) {
    assert_near(f_tail(1, 1, 1), 0.5, 1e-12);
    assert_near(f_tail(4.103, 2, 10), 0.04999508464706, 1e-12);
    assert_near(f_tail(0.3, 7, 40), 0.94971974376736, 1e-12);
    assert_near(f_tail(1.2, 199, 39800), 0.02852093951626, 1e-9);
    assert_near(f_tail(0, 3, 9), 1, 0);
    assert_near(studentized_range_tail(1, 2, 1), 0.60817344797, 1e-6);
    assert_near(studentized_range_tail(17.97, 2, 1), 0.04999802446, 1e-6);
    assert_near(studentized_range_tail(6, 5, 2), 0.15100261935, 1e-6);
    assert_near(studentized_range_tail(9, 4, 12), 0.00018226278, 1e-6);
    assert_near(studentized_range_tail(4.65, 11, 110), 0.04992657865, 1e-6);
    assert_near(studentized_range_tail(5.5, 100, 50), 0.27993701130, 1e-6);
    assert_near(studentized_range_tail(5, 200, 39800), 0.80628331421, 1e-6);
    assert_near(studentized_range_tail(0, 20, 380), 1, 1e-6);
}

static void anova_and_tukey_match_a_known_case(UNUSED_STATE) {
    const double values[] = {6, 8, 13, 8, 12, 9, 4, 9, 11, 5, 11, 8, 3, 6, 7, 4, 8, 12};
    Groups groups = {values, 6, 3};
    Anova anova = one_way_anova(groups);
    assert_int_equal(anova.df_between, 2);
    assert_int_equal(anova.df_within, 15);
    assert_near(anova.f, 9.264705882353, 1e-9);
    assert_near(anova.p, 0.002398777329, 1e-9);
    assert_near(tukey_pair(groups, &anova, 0, 1).difference, -4, 1e-12);
    assert_near(tukey_pair(groups, &anova, 0, 1).p, 0.013913287, 1e-6);
    assert_near(tukey_pair(groups, &anova, 0, 2).p, 0.002732122, 1e-6);
    assert_near(tukey_pair(groups, &anova, 2, 1).p, 0.700659939, 1e-6);
}

static void medians_of_odd_and_even_counts(UNUSED_STATE) {
    double values[] = {9, 1, 4, 2};
    assert_near(median_of(values, 3), 4, 0);
    assert_near(median_of(values, 4), 3, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(warping_ignores_pace_and_sums_gaps),
        cmocka_unit_test(warping_finds_the_cheapest_pairing),
        cmocka_unit_test(resampling_spaces_points_evenly_past_pauses),
        cmocka_unit_test(tails_match_known_values),
        cmocka_unit_test(anova_and_tukey_match_a_known_case),
        cmocka_unit_test(medians_of_odd_and_even_counts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
