#include "amble/perception.h"
#include "support/rings.h"

typedef struct Case {
    float distance, degrees;
    AmbleProximity zone;
} Case;

static void zones_have_their_reach_and_blind_cones(UNUSED_STATE) {
    const Case cases[] = {
        {0.44f, 180, AMBLE_INTIMATE},  {0.46f, 0, AMBLE_PERSONAL},    {1.19f, 180, AMBLE_PERSONAL},
        {1.21f, 0, AMBLE_SOCIAL},      {1.21f, 180, AMBLE_UNNOTICED}, {3.59f, 134, AMBLE_SOCIAL},
        {3.59f, 136, AMBLE_UNNOTICED}, {3.61f, 104, AMBLE_PUBLIC},    {3.61f, 106, AMBLE_UNNOTICED},
        {7.59f, 0, AMBLE_PUBLIC},      {7.61f, 0, AMBLE_UNNOTICED},
    };
    AmbleCrowd *crowd = open_hall(1);
    AmbleAgentId observer = salon_add(crowd, salon_guest(crowd, 0, 0));
    AmbleAgentDef def = salon_guest(crowd, 5, 5);
    def.control = AMBLE_EXTERNAL;
    AmbleAgentId other = salon_add(crowd, def);
    for (int turn = -3; turn <= 3; turn++) {
        salon_teleport(crowd, observer, (AmbleVec2){0, 0}, turn);
        for (int i = 0; i < 2 * COUNT_OF(cases); i++) {
            const Case *c = &cases[i / 2];
            float yaw = turn + (i % 2 ? 1 : -1) * c->degrees * AMBLE_PI / 180;
            salon_teleport(crowd, other, amble_scale2(amble_heading(yaw), c->distance), 0);
            assert_int_equal(amble_proximity(crowd, observer, other), c->zone);
        }
    }
    amble_crowd_destroy(crowd);
}

static void a_wall_or_a_floor_hides_and_a_table_does_not(UNUSED_STATE) {
    Level level = level_rectangle(-8, -8, 8, 8);
    level_add_box(&level, 0.5f, 0, 0.1f, 1);
    AmbleObstacle *table = level_add_box(&level, -1, 0, 0.8f, 0.8f);
    table->size.y = 0.8f;
    table->center.y = 0.4f;
    AmbleObstacle *ceiling = level_add_box(&level, 0, 0, 12, 12);
    ceiling->size.y = 0.2f;
    ceiling->center.y = 2.9f;
    AmbleCrowd *crowd = open_level(&level, 1);
    AmbleAgentId observer = salon_add(crowd, salon_guest(crowd, 0, 0));
    salon_add(crowd, salon_guest(crowd, 1, 0));
    AmbleAgentId ahead = salon_add(crowd, salon_guest(crowd, 0, 5));
    AmbleAgentId beyond_table = salon_add(crowd, salon_guest(crowd, -2, 0));
    AmbleAgentDef upstairs = salon_guest(crowd, -1, 1);
    upstairs.position.y = 3;
    assert_near(amble_agent_pose(crowd, salon_add(crowd, upstairs))->spot.position.y, 3, 0.2);

    AmblePerception perception;
    amble_crowd_refresh_index(crowd);
    require(amble_perceive(crowd, observer, &perception, NULL));
    assert_int_equal(perception.count, 2);
    assert_true(amble_same_agent(perception.percepts[0].agent, beyond_table));
    assert_int_equal(perception.percepts[0].zone, AMBLE_SOCIAL);
    assert_true(amble_same_agent(perception.percepts[1].agent, ahead));
    assert_near(perception.percepts[1].distance, 5, 0.01);
    amble_perception_free(&perception);
    amble_crowd_destroy(crowd);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(zones_have_their_reach_and_blind_cones),
        cmocka_unit_test(a_wall_or_a_floor_hides_and_a_table_does_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
