#include "support/check.h"
#include "support/probe.h"

enum {
    MAX_CORNERS = 1024
};

/* The corners of a mesh's floor, and the length of each clear line between two. */
typedef struct Graph {
    const AmbleWorld *world;
    AmbleSpot spots[MAX_CORNERS];
    float lengths[MAX_CORNERS][MAX_CORNERS];
    int count;
} Graph;

static void add_spot(Graph *graph, AmbleSpot spot) {
    int last = graph->count++;
    require(graph->count <= MAX_CORNERS);
    graph->spots[last] = spot;
    for (int i = 0; i <= last; i++) {
        AmbleVec3 other = graph->spots[i].position;
        bool clear = amble_surface_walk(graph->world, spot, amble_ground(other), NULL);
        graph->lengths[i][last] = graph->lengths[last][i] =
            clear ? amble_distance3(spot.position, other) : INFINITY;
    }
}

static void add_corners(void *context, const AmbleVec3 *corners, int count, float cost) {
    Graph *graph = context;
    for (int i = 0; i < count && corners[i].y == 0 && cost == 1; i++) {
        bool known = false;
        for (int j = 0; j < graph->count; j++) {
            known |= amble_distance3(graph->spots[j].position, corners[i]) < 0.002f;
        }
        if (!known) {
            add_spot(graph, spot_near(graph->world, corners[i].x, 0, corners[i].z));
        }
    }
}

/* Dijkstra's distances from one corner to all. */
static void find_distances(const Graph *graph, int from, float *distances) {
    bool done[MAX_CORNERS] = {false};
    for (int i = 0; i < graph->count; i++) {
        distances[i] = graph->lengths[from][i];
    }
    for (int next = from; next >= 0;) {
        int here = next;
        done[here] = true;
        next = -1;
        for (int i = 0; i < graph->count; i++) {
            distances[i] = amble_min(distances[i], distances[here] + graph->lengths[here][i]);
            next = !done[i] && (next < 0 || distances[i] < distances[next]) ? i : next;
        }
    }
}

static void paths_are_near_the_shortest_there_is(UNUSED_STATE) {
    static Graph graph;
    static float distances[MAX_CORNERS];
    int long_ones = 0;
    int total = 0;
    for (int seed = 0; seed < 8; seed++) {
        Level level = cluttered_level(seed);
        level_move(&level, seed * 0.7f, (AmbleVec2){seed % 2 * 5000, seed % 2 * 5000});
        AmbleWorld *world = level_bake(&level);
        graph.world = world;
        graph.count = 0;
        amble_world_visit_polygons(world, add_corners, &graph);
        for (int from = 0; from < graph.count; from += 17) {
            find_distances(&graph, from, distances);
            for (int to = 0; to < graph.count; to++, total++) {
                AmblePath path =
                    checked_path(world, (AmblePathRequest){.from = graph.spots[from], .to = graph.spots[to]});
                assert_int_equal(path.complete, distances[to] < INFINITY);
                assert_at_most(path.length, distances[to] * 1.1f + 0.01f);
                long_ones += path.length > distances[to] * 1.01f + 0.01f;
            }
        }
        amble_world_release(world);
        level_free(&level);
    }
    assert_at_most((double)long_ones / total, 0.005);
}

static void a_long_zigzag_is_followed_to_its_end(UNUSED_STATE) {
    Level level = level_rectangle(0, 0, 256, 12);
    for (int i = 1; i <= 63; i++) {
        level_add_box(&level, 4 * i, i % 2 ? 5 : 7, 0.2f, 10);
    }
    AmbleWorld *world = level_bake(&level);
    AmblePath path = path_between(world, (AmbleVec3){1, 0, 1}, (AmbleVec3){255, 0, 1});
    assert_true(path.complete);
    assert_between(path.length, 63 * 9.3, 64 * 10);
    assert_at_most(path.count, 63 * 5);
    amble_world_release(world);
    level_free(&level);
}

static float cost_with_area(AmbleVec2 low, AmbleVec2 high, float cost, AmbleVec3 from, AmbleVec3 to) {
    Level level = level_rectangle(-20, -20, 20, 20);
    AmbleVec2 patch[] = {low, {high.x, low.z}, high, {low.x, high.z}};
    AmbleWorldDef def = {
        .bake = level.bake,
        .floors = &(AmbleFloor){.outline = {level.corners, 4}},
        .floor_count = 1,
        .areas = &(AmbleArea){.outline = {patch, 4}, .cost = cost},
        .area_count = 1,
    };
    AmbleWorld *world = bake_def(&def);
    AmblePath path = path_between(world, from, to);
    float total = 0;
    for (int i = 1; i < path.count; i++) {
        AmbleWalkEnd end;
        amble_surface_walk(world, path.points[i - 1].spot, amble_ground(path.points[i].spot.position), &end);
        total += end.cost;
    }
    amble_world_release(world);
    return total;
}

static void area_costs_give_the_cheapest_way(UNUSED_STATE) {
    AmbleVec3 west = {-15, 0, 1};
    AmbleVec3 east = {15, 0, 1};
    double round = 2 * hypot(12, 4) + 6;
    assert_near(cost_with_area((AmbleVec2){-3, -5}, (AmbleVec2){3, 5}, 5, west, east), round, 0.15);
    assert_near(cost_with_area((AmbleVec2){-3, -5}, (AmbleVec2){3, 5}, 1.1f, west, east), 30.6, 0.05);
    assert_near(cost_with_area((AmbleVec2){-1, -20}, (AmbleVec2){1, 20}, 9, west, east), 46, 0.2);
    /* By Snell's law, a road 4 m aside at half the cost is met at 30 degrees. */
    double by_road = 30 * 0.5 + 2 * 4 * cos(M_PI / 6);
    assert_near(cost_with_area((AmbleVec2){-20, 5}, (AmbleVec2){20, 7}, 0.5f, west, east), by_road, 0.4);
}

static void links_are_crossed_only_their_own_way(UNUSED_STATE) {
    static Model model;
    for (int i = 0; i < 3; i++) {
        model_add_ramp(&model, 100 * i, 0, 100 * i + 10, 10, 0, 0);
    }
    AmbleLink links[] = {{"jump", {9, 0, 5}, {101, 0, 5}, false}, {"ferry", {201, 0, 5}, {109, 0, 5}, true}};
    AmbleWorldDef def = model_def(&model);
    def.links = links;
    def.link_count = 2;
    AmbleWorld *world = bake_def(&def);
    AmblePath path = path_between(world, (AmbleVec3){1, 0, 5}, (AmbleVec3){205, 0, 5});
    require(path.complete && path.count == 6);
    assert_true(path.points[0].link == -1 && path.points[1].link == 0 && path.points[3].link == 1);
    assert_near(path.length, 204, 0.01);
    path = path_between(world, (AmbleVec3){205, 0, 5}, (AmbleVec3){1, 0, 5});
    assert_false(path.complete);
    assert_near(path.points[path.count - 1].spot.position.x, 100.25, 0.01);
    amble_world_release(world);
}

/* A wall with a door of 1 m straight ahead, and one of 3 m that is 7 m aside. */
static void check_doors(float yaw, AmblePathRequest request, bool takes_wide_door, bool arrives) {
    Level level = level_rectangle(-10, -6, 10, 10);
    level_add_wall_with_gap(&level, 1, 0.3f, 7);
    level_move(&level, yaw, (AmbleVec2){0, 0});
    AmbleWorld *world = level_bake(&level);
    AmbleVec2 start = level_move_point((AmbleVec2){-6, 0.1f}, yaw, (AmbleVec2){0, 0});
    request.from = spot_near(world, start.x, 0, start.z);
    request.to = spot_near(world, -start.x, 0, -start.z);
    AmblePath path = checked_path(world, request);
    assert_int_equal(path.complete, arrives);
    if (arrives) {
        assert_near(path.length, takes_wide_door ? 19 : 12, 0.4);
    } else {
        assert_at_least(amble_dot2(amble_ground(path.points[path.count - 1].spot.position), start), -1.5);
    }
    amble_world_release(world);
    level_free(&level);
}

static void wide_bodies_groups_and_jams_choose_their_door(UNUSED_STATE) {
    AmbleHindrance jam = {.radius = 1, .cost = 20};
    AmbleHindrance queue = {.radius = 1, .cost = 2};
    for (int i = 0; i < 8; i++) {
        float yaw = i * 0.45f;
        check_doors(yaw, (AmblePathRequest){.radius = 0.48f}, false, true);
        check_doors(yaw, (AmblePathRequest){.radius = 0.56f}, true, true);
        check_doors(yaw, (AmblePathRequest){.radius = 1.7f}, false, false);
        check_doors(yaw, (AmblePathRequest){.width = 2, .narrowing_cost = 10}, false, true);
        check_doors(yaw, (AmblePathRequest){.width = 2, .narrowing_cost = 20}, true, true);
        check_doors(yaw, (AmblePathRequest){.hindrances = &jam, .hindrance_count = 1}, true, true);
        check_doors(yaw, (AmblePathRequest){.hindrances = &queue, .hindrance_count = 1}, false, true);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(paths_are_near_the_shortest_there_is),
        cmocka_unit_test(a_long_zigzag_is_followed_to_its_end),
        cmocka_unit_test(area_costs_give_the_cheapest_way),
        cmocka_unit_test(links_are_crossed_only_their_own_way),
        cmocka_unit_test(wide_bodies_groups_and_jams_choose_their_door),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
