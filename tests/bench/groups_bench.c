/* The cost of a step of people in small groups beside that of as many alone, and of assigning slots. */
#include <stdio.h>
#include <time.h>

#include "amble/group.h"
#include "amble/random.h"
#include "base/names.h"
#include "bench/support/measure.h"
#include "social/group/matching.h"
#include "support/stage.h"

static const float DT = 0.1f;

enum {
    CROWD = 10000,
    SMALLEST = 2,
    LARGEST = 5,
    STEPS = 100,
    ROUNDS = 5,
    SLOTS = 200,
    SLOT_COLUMNS = 15,
};

/* All runs are on one thread, so its own time is their cost whatever else the machine does. */
static double cpu_ms(void) {
    return 1000.0 * (double)clock() / CLOCKS_PER_SEC;
}

static int size_of_group(int group, int first) {
    int size = SMALLEST + group % (LARGEST - SMALLEST + 1);
    return size < CROWD - first ? size : CROWD - first;
}

/* The plaza, as dense and with the same goals, but each group starts in a ring of its own. */
static Scene plaza_in_groups(void) {
    const float mean_size = (SMALLEST + LARGEST) / 2.0f;
    const float ring = 0.55f;
    Scene scene = scene_plaza(CROWD, 1);
    Scene sites = scene_plaza((int)(CROWD / mean_size) + 1, 1);
    for (int group = 0, first = 0; first < CROWD; group++) {
        int size = size_of_group(group, first);
        AmbleVec3 site = sites.agents.items[group].position;
        AmbleVec3 center = amble_scale3(site, scene.level.corners[2].x / (sites.level.corners[2].x + 0.5f));
        /* It takes the trip of the plaza's walker who starts nearest. */
        int nearest = 0;
        for (int i = 0; i < CROWD; i++) {
            const AmbleAgentDef *agents = scene.agents.items;
            nearest = amble_distance3(agents[i].position, center) <
                              amble_distance3(agents[nearest].position, center)
                          ? i
                          : nearest;
        }
        sites.agents.items[group].position = center;
        sites.agents.items[group].goal = scene.agents.items[nearest].goal;
        first += size;
    }
    for (int group = 0, first = 0; first < CROWD; first += size_of_group(group, first), group++) {
        int size = size_of_group(group, first);
        for (int i = 0; i < size; i++) {
            AmbleAgentDef *agent = &scene.agents.items[first + i];
            AmbleVec3 outward = amble_lift(amble_heading(2 * AMBLE_PI * i / size), 0);
            agent->position = amble_along3(sites.agents.items[group].position, outward, ring);
            agent->goal = sites.agents.items[group].goal;
        }
    }
    scene_free(&sites);
    return scene;
}

static void form_groups(const Scene *scene, AmbleCrowd *crowd) {
    for (int group = 0, first = 0; first < CROWD; group++) {
        char members[LARGEST][AMBLE_NAME_SIZE];
        AmbleGroupDef def = amble_default_group_def();
        def.members = (const char(*)[AMBLE_NAME_SIZE])members;
        def.member_count = size_of_group(group, first);
        def.goal = scene->agents.items[first].goal;
        for (int i = 0; i < def.member_count; i++) {
            amble_copy_name(members[i], amble_agent_name(crowd, stage_agent(crowd, first++)));
        }
        char name[AMBLE_NAME_SIZE];
        snprintf(name, sizeof name, "group%d", group);
        AmbleError error;
        must_succeed(amble_group_put(crowd, name, &def, &error), &error);
    }
}

typedef struct Run {
    double step_ms[ROUNDS];
    double gained; /* metres nearer the goal, on average */
} Run;

/* Forming the groups plans their paths, so it is timed with the steps, as planning is for those alone. */
static void run_round(const Scene *scene, bool in_groups, Run *run, int round) {
    AmbleCrowd *crowd = scene_open(scene, DT, NULL);
    double began = cpu_ms();
    if (in_groups) {
        form_groups(scene, crowd);
    }
    for (int step = 0; step < STEPS; step++) {
        amble_crowd_step(crowd);
    }
    run->step_ms[round] = (cpu_ms() - began) / STEPS;
    run->gained = 0;
    for (int i = 0; i < CROWD; i++) {
        const AmbleAgentDef *agent = &scene->agents.items[i];
        AmbleVec2 goal = amble_ground(agent->goal.position);
        run->gained += (amble_distance2(amble_ground(agent->position), goal) -
                        amble_distance2(stage_ground(crowd, i), goal)) /
                       CROWD;
    }
    amble_crowd_destroy(crowd);
}

typedef enum Start {
    SCATTERED,
    TURNED_BOX,
    LINE,
    ONE_POINT,
    START_COUNT
} Start;

static AmbleVec2 start_of(Start start, int index, AmbleRandom *random) {
    AmbleVec2 in_box = block_point((AmbleVec2){0, 0}, SLOT_COLUMNS, SLOT_COLUMNS, 1, index);
    switch (start) {
    case SCATTERED:
        return (AmbleVec2){amble_random_between(random, -30, 30), amble_random_between(random, -30, 30)};
    case TURNED_BOX:
        return level_move_point(in_box, AMBLE_PI / 4, (AmbleVec2){20, 0});
    case LINE:
        return (AmbleVec2){(float)index, amble_random_between(random, -0.1f, 0.1f)};
    default:
        return (AmbleVec2){0, 0};
    }
}

static double assignment_ms(Start start) {
    double samples[3 * ROUNDS];
    for (int round = 0; round < COUNT_OF(samples); round++) {
        AmbleRandom random = amble_random(round, 0);
        MatchPoint members[SLOTS], slots[SLOTS];
        int slot_of[SLOTS];
        for (int i = 0; i < SLOTS; i++) {
            members[i] = (MatchPoint){start_of(start, i, &random), ANY_ROLE, i};
            slots[i] =
                (MatchPoint){block_point((AmbleVec2){0, 0}, SLOT_COLUMNS, SLOT_COLUMNS, 1, i), ANY_ROLE, i};
        }
        double began = cpu_ms();
        must_succeed(amble_match_slots(members, slots, SLOTS, slot_of), NULL);
        samples[round] = cpu_ms() - began;
    }
    return median(samples, COUNT_OF(samples));
}

static void compare_steps(void) {
    enum {
        PLAZA,
        SAME_TRIPS,
        IN_GROUPS,
        RUN_COUNT
    };
    static const char *const names[] = {"alone on the plaza", "alone, on the groups' trips",
                                        "in groups of 2 to 5"};
    Scene plaza = scene_plaza(CROWD, 1);
    Scene grouped = plaza_in_groups();
    Run runs[RUN_COUNT];
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < RUN_COUNT; i++) {
            run_round(i == PLAZA ? &plaza : &grouped, i == IN_GROUPS, &runs[i], round);
        }
    }
    double ms[RUN_COUNT];
    for (int i = 0; i < RUN_COUNT; i++) {
        ms[i] = median(runs[i].step_ms, ROUNDS);
        printf("groups: 10,000 %-28s %5.2f ms a step; %.2f m nearer the goal\n", names[i], ms[i],
               runs[i].gained);
    }
    report_against("groups: a step against the plaza's, one thread", ms[IN_GROUPS] / ms[PLAZA], "times",
                   AT_MOST, 1.5);
    report_against("groups: a step against the same trips alone, one thread", ms[IN_GROUPS] / ms[SAME_TRIPS],
                   "times", AT_MOST, 1.5);
    scene_free(&plaza);
    scene_free(&grouped);
}

int main(void) {
    static const char *const starts[] = {"scattered", "a turned box", "a line", "one point"};
    double slowest = 0;
    for (int start = 0; start < START_COUNT; start++) {
        double ms = assignment_ms(start);
        printf("groups: 200 into a box from %-14s %5.2f ms\n", starts[start], ms);
        slowest = fmax(slowest, ms);
    }
    report_against("groups: assigning 200 slots, from the slowest start", slowest, "ms", AT_MOST, 5);

    compare_steps();
    return 0;
}
