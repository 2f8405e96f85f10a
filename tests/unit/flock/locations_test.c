#include "support/check.h"

#include <stdio.h>

#include "amble/locations.h"
#include "amble/random.h"

enum {
    MOST = 3000
};

static const char *const TAGS[] = {"art", "food", "view"};

/* Whole metres give many ties. Location i has the tags from i % 4 on, so every fourth has none. */
static AmbleLocations *scattered(int count, AmbleRandom *random) {
    static char ids[MOST][12];
    static AmbleLocation given[MOST];
    for (int i = 0; i < count; i++) {
        snprintf(ids[i], sizeof ids[i], "%04d", i);
        AmbleVec3 at = {amble_random_below(random, 40), amble_random_below(random, 2),
                        amble_random_below(random, 40)};
        given[i] = (AmbleLocation){ids[i], at, 3 - i % 4, TAGS + i % 4};
    }
    AmbleLocations *list = amble_locations_create(given, count, NULL);
    require(list);
    return list;
}

static int nearest_by_scanning(const AmbleLocations *list, AmbleVec3 point, float reach, int every) {
    int best = -1;
    float least = reach * reach;
    for (int i = 0; i < amble_locations_count(list); i += every) {
        char id[12];
        snprintf(id, sizeof id, "%04d", i);
        int index = amble_locations_find(list, id);
        AmbleVec3 apart = amble_sub3(amble_locations_at(list, index)->position, point);
        if (amble_dot3(apart, apart) < least) {
            least = amble_dot3(apart, apart);
            best = index;
        }
    }
    return best;
}

static void the_index_agrees_with_a_scan(UNUSED_STATE) {
    AmbleRandom random = amble_random(1, 0);
    const int counts[] = {0, 1, 32, 33, 64, 65, 129, MOST};
    for (int c = 0; c < 8; c++) {
        AmbleLocations *list = scattered(counts[c], &random);
        AmbleLocationBits set[MOST / 64 + 1];
        for (int trial = 0; trial < 100; trial++) {
            int every = trial % 2 ? 4 : 1;
            assert_int_equal(amble_locations_select(list, TAGS, trial % 2, set),
                             (counts[c] + every - 1) / every);
            AmbleVec3 point = {amble_random_below(&random, 60), 0, amble_random_below(&random, 60)};
            AmbleLocationQuery query = {.point = point, .reach = trial % 3 ? INFINITY : 5.5f, .among = set};
            assert_int_equal(amble_locations_nearest(list, &query),
                             nearest_by_scanning(list, point, query.reach, every));
        }
        amble_locations_release(list);
    }
}

static void a_location_with_two_of_the_tags_counts_once(UNUSED_STATE) {
    AmbleRandom random = amble_random(2, 0);
    AmbleLocations *list = scattered(40, &random);
    AmbleLocationBits set[1];
    assert_int_equal(amble_locations_select(list, TAGS, 3, set), 30);
    assert_int_equal(amble_locations_select(list, (const char *[]){"none"}, 1, set), 0);
    amble_locations_release(list);
}

static void an_edit_leaves_the_old_list_as_it_was(UNUSED_STATE) {
    AmbleRandom random = amble_random(3, 0);
    AmbleLocations *first = scattered(10, &random);
    AmbleLocations *moved = amble_locations_with(first, &(AmbleLocation){"0003", {99, 0, 0}, 1, TAGS}, NULL);
    AmbleLocations *fewer = amble_locations_without(moved, "0000", NULL);
    amble_locations_release(moved);
    assert_int_equal(amble_locations_count(fewer), 9);
    assert_int_equal(amble_locations_find(fewer, "0000"), -1);
    const AmbleLocation *location = amble_locations_at(fewer, amble_locations_find(fewer, "0003"));
    assert_near(location->position.x, 99, 0);
    assert_string_equal(location->tags[0], "art");
    assert_at_most(amble_locations_at(first, amble_locations_find(first, "0003"))->position.x, 40);
    AmbleError error;
    assert_null(amble_locations_without(fewer, "0000", &error));
    assert_int_equal(error.status, AMBLE_NOT_FOUND);
    amble_locations_release(first);
    amble_locations_release(fewer);
}

static void bad_locations_are_named(UNUSED_STATE) {
    AmbleError error;
    AmbleLocation given[] = {{.id = "a"}, {.id = "b"}, {.id = "a"}};
    assert_null(amble_locations_create(given, 3, &error));
    assert_string_equal(error.field, "/2/id");
    given[1].position.y = NAN;
    assert_null(amble_locations_create(given, 2, &error));
    assert_string_equal(error.field, "/1/position");
    assert_null(amble_locations_create(given, AMBLE_MAX_LOCATIONS + 1, &error));
    assert_int_equal(error.status, AMBLE_TOO_LARGE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_index_agrees_with_a_scan),
        cmocka_unit_test(a_location_with_two_of_the_tags_counts_once),
        cmocka_unit_test(an_edit_leaves_the_old_list_as_it_was),
        cmocka_unit_test(bad_locations_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
