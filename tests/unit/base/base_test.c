#include "support/check.h"

#include <stdio.h>

#include "amble/error.h"
#include "amble/pool.h"
#include "amble/random.h"
#include "base/names.h"

enum {
    ITEMS = 1000
};

static void count_visits(void *context, int begin, int end, int worker) {
    int *visits = context;
    for (int i = begin; i < end; i++) {
        visits[i] += worker < 3 ? 1 : ITEMS;
    }
}

static void pool_visits_each_item_once(UNUSED_STATE) {
    AmblePool *pool = amble_pool_create(3);
    int visits[ITEMS] = {0};
    for (int grain = 1; grain <= 50; grain++) {
        amble_pool_run(pool, ITEMS, grain, count_visits, visits);
    }
    amble_pool_destroy(pool);
    for (int i = 0; i < ITEMS; i++) {
        assert_int_equal(visits[i], 50);
    }
}

static const char *name_in_table(const void *owner, int value) {
    return (const char *)owner + value * AMBLE_NAME_SIZE;
}

static void names_are_found_after_others_are_removed(UNUSED_STATE) {
    static char table[ITEMS][AMBLE_NAME_SIZE];
    NameIndex index = {.name_of = name_in_table, .owner = table};
    for (int i = 0; i < ITEMS; i++) {
        snprintf(table[i], sizeof table[i], "name%d", i);
        require(amble_names_reserve(&index, i + 1));
        amble_names_insert(&index, table[i], i);
    }
    for (int i = 0; i < ITEMS; i += 3) {
        amble_names_remove(&index, table[i]);
    }
    for (int i = 0; i < ITEMS; i++) {
        assert_int_equal(amble_names_find(&index, table[i]), i % 3 ? i : -1);
    }
    amble_names_free(&index);
}

static void random_numbers_are_even_and_differ_by_stream(UNUSED_STATE) {
    AmbleRandom first = amble_random(1, 0);
    AmbleRandom second = amble_random(1, 1);
    assert_int_not_equal(amble_random_bits(&first), amble_random_bits(&second));
    int tenths[10] = {0};
    for (int i = 0; i < 10 * ITEMS; i++) {
        tenths[(int)amble_random_between(&first, 0, 10)]++;
    }
    for (int i = 0; i < COUNT_OF(tenths); i++) {
        assert_near(tenths[i], ITEMS, 100);
    }
}

static void an_error_names_its_whole_path(UNUSED_STATE) {
    AmbleError error;
    assert_false(amble_fail(&error, AMBLE_INVALID, "/radius", "is %d", -1));
    assert_false(amble_fail_within(&error, "/agents/%d", 3));
    assert_string_equal(error.field, "/agents/3/radius");
    assert_string_equal(error.message, "is -1");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pool_visits_each_item_once),
        cmocka_unit_test(names_are_found_after_others_are_removed),
        cmocka_unit_test(random_numbers_are_even_and_differ_by_stream),
        cmocka_unit_test(an_error_names_its_whole_path),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
