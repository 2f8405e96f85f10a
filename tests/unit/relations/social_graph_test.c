#include "support/check.h"

#include <stdio.h>
#include <string.h>

#include "amble/random.h"
#include "amble/social_graph.h"

enum {
    PEOPLE = 40
};

static AmbleRelation relation_of(int a, int b, float weight) {
    AmbleRelation relation = {.weight = weight};
    snprintf(relation.a, sizeof relation.a, "p%d", a);
    snprintf(relation.b, sizeof relation.b, "p%d", b);
    return relation;
}

static void assert_matches(const AmbleSocialGraph *graph, float weights[PEOPLE][PEOPLE]) {
    int all_ties = 0;
    for (int a = 0; a < PEOPLE; a++) {
        int expected = 0, count = 0;
        for (int b = 0; b < PEOPLE; b++) {
            AmbleRelation pair = relation_of(a, b, 0);
            assert_near(amble_social_graph_weight(graph, pair.a, pair.b), weights[a][b], 0);
            expected += weights[a][b] > 0;
        }
        const AmbleTie *ties = amble_social_graph_ties(graph, relation_of(a, a, 0).a, &count);
        assert_int_equal(count, expected);
        for (int i = 1; i < count; i++) {
            assert_true(strcmp(ties[i - 1].other, ties[i].other) < 0);
        }
        all_ties += count;
    }
    assert_int_equal(amble_social_graph_count(graph), all_ties / 2);
}

static void random_changes_match_a_table_and_leave_old_versions_alone(UNUSED_STATE) {
    float weights[PEOPLE][PEOPLE] = {{0}}, old_weights[PEOPLE][PEOPLE];
    AmbleSocialGraph *graph = NULL, *old = NULL;
    AmbleRandom random = amble_random(1, 0);
    for (int change = 0; change < 2000; change++) {
        int a = (int)amble_random_below(&random, PEOPLE);
        int b = (a + 1 + (int)amble_random_below(&random, PEOPLE - 1)) % PEOPLE;
        AmbleRelation relation = relation_of(a, b, amble_random_below(&random, 3) / 2.0f);
        AmbleSocialGraph *next = relation.weight > 0
                                     ? amble_social_graph_with(graph, &relation, NULL)
                                     : amble_social_graph_without(graph, relation.a, relation.b, NULL);
        weights[a][b] = weights[b][a] = relation.weight;
        amble_social_graph_release(graph);
        graph = next;
        if (change == 1000) {
            old = amble_social_graph_retain(graph);
            memcpy(old_weights, weights, sizeof weights);
        }
    }
    assert_matches(graph, weights);
    assert_matches(old, old_weights);
    amble_social_graph_release(graph);
    amble_social_graph_release(old);
}

static void a_list_compiles_to_the_same_relations(UNUSED_STATE) {
    float weights[PEOPLE][PEOPLE] = {{0}};
    AmbleRelation relations[PEOPLE];
    for (int a = 0; a < PEOPLE; a++) {
        int b = (a + 7) % PEOPLE;
        weights[a][b] = weights[b][a] = (a + 1.0f) / PEOPLE;
        relations[a] = relation_of(a, b, weights[a][b]);
    }
    AmbleSocialGraph *graph = amble_social_graph_create(relations, PEOPLE, NULL);
    assert_matches(graph, weights);
    amble_social_graph_release(graph);
}

static void a_bad_relation_is_named(UNUSED_STATE) {
    static const struct {
        AmbleRelation relation;
        const char *field;
    } cases[] = {
        {{"b", "a", 1, ""}, "/1"},           {{"c", "c", 1, ""}, "/1/b"},
        {{"", "c", 1, ""}, "/1/a"},          {{"a", "c", NAN, ""}, "/1/weight"},
        {{"a", "c", 1.5f, ""}, "/1/weight"}, {{"a", "c", 1, "d"}, "/1/learned_by"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        AmbleRelation relations[] = {{"a", "b", 1, ""}, cases[i].relation};
        AmbleError error;
        assert_null(amble_social_graph_create(relations, 2, &error));
        assert_string_equal(error.field, cases[i].field);
    }
}

static void a_new_partner_replaces_only_what_the_walker_had_learned(UNUSED_STATE) {
    AmbleRelation relations[] = {
        {"ann", "old", 0.75f, "ann"}, {"ann", "fan", 0.75f, "fan"}, {"ann", "kin", 0.2f, ""}};
    AmbleSocialGraph *before = amble_social_graph_create(relations, 3, NULL);
    AmbleSocialGraph *after = amble_social_graph_with_partner(before, "ann", "new", 0.75f, NULL);
    assert_null(amble_social_graph_find(after, "old", "ann"));
    assert_string_equal(amble_social_graph_find(after, "new", "ann")->learned_by, "ann");
    assert_int_equal(amble_social_graph_count(after), 3);

    AmbleSocialGraph *with_kin = amble_social_graph_with_partner(after, "ann", "kin", 0.75f, NULL);
    assert_near(amble_social_graph_weight(with_kin, "ann", "kin"), 0.2f, 0);
    assert_int_equal(amble_social_graph_count(with_kin), 2);
    amble_social_graph_release(before);
    amble_social_graph_release(after);
    amble_social_graph_release(with_kin);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_changes_match_a_table_and_leave_old_versions_alone),
        cmocka_unit_test(a_list_compiles_to_the_same_relations),
        cmocka_unit_test(a_bad_relation_is_named),
        cmocka_unit_test(a_new_partner_replaces_only_what_the_walker_had_learned),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
