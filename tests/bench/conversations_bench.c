/* 10,000 agents in 2,500 settled conversations, against 10,000 walkers on the same floor. One thread, steps
 * of 0.1 s. The two crowds are stepped in turn, so that a busy machine slows both alike. */
#include <stdio.h>

#include "amble/random.h"
#include "bench/support/measure.h"
#include "support/salon.h"

enum {
    RINGS_A_SIDE = 50,
    RING_SIZE = 4,
    AGENTS = RINGS_A_SIDE * RINGS_A_SIDE * RING_SIZE,
    TIMED_STEPS = 100
};

/* Metres between rings, which gives each agent about 2 square metres. */
#define PITCH 2.85f
#define HALF_SIDE (PITCH * RINGS_A_SIDE / 2)
#define TRIP 30.0f
#define SETTLING_SECONDS 15.0f
#define WARM_UP_SECONDS 2.0f

static void add_agents(AmbleCrowd *crowd) {
    AmbleRandom random = amble_random(1, 0);
    for (int row = 0; row < RINGS_A_SIDE; row++) {
        for (int column = 0; column < RINGS_A_SIDE; column++) {
            AmbleVec2 center = {(column + 0.5f) * PITCH - HALF_SIDE, (row + 0.5f) * PITCH - HALF_SIDE};
            salon_add_circle(crowd, center, amble_random_between(&random, 0.7f, 1.1f), RING_SIZE);
        }
    }
}

static void start_conversations(AmbleCrowd *crowd) {
    for (int first = 0; first < AGENTS; first += RING_SIZE) {
        char name[AMBLE_NAME_SIZE];
        snprintf(name, sizeof name, "c%d", first);
        salon_put(crowd, name, salon_def(crowd, first, RING_SIZE));
    }
}

static float trip_end(AmbleRandom *random, float start) {
    return amble_random_between(random, amble_max(start - TRIP, -HALF_SIDE),
                                amble_min(start + TRIP, HALF_SIDE));
}

static void send_walkers(AmbleCrowd *crowd) {
    AmbleRandom random = amble_random(2, 0);
    for (int i = 0; i < AGENTS; i++) {
        AmbleVec2 goal = salon_place(crowd, salon_agent(crowd, i));
        goal.x = trip_end(&random, goal.x);
        goal.z = trip_end(&random, goal.z);
        salon_send(crowd, salon_agent(crowd, i), goal, NULL);
    }
}

static int count_stable(const AmbleCrowd *crowd) {
    int stable = 0;
    int cursor = 0;
    for (AmbleConversation *talk; (talk = amble_conversation_next(crowd, &cursor));) {
        stable += amble_conversation_status(crowd, talk).stable;
    }
    return stable;
}

static double timed_step(AmbleCrowd *crowd) {
    double start = now_ms();
    amble_crowd_step(crowd);
    return now_ms() - start;
}

static void compare(AmbleCrowd *talkers, AmbleCrowd *walkers) {
    double talking[TIMED_STEPS];
    double walking[TIMED_STEPS];
    for (int i = 0; i < TIMED_STEPS; i++) {
        talking[i] = timed_step(talkers);
        walking[i] = timed_step(walkers);
    }
    double talk_ms = median(talking, TIMED_STEPS);
    double walk_ms = median(walking, TIMED_STEPS);
    report_figure("step of 10,000 in settled conversations", talk_ms, "ms");
    report_figure("step of 10,000 walkers", walk_ms, "ms");
    report_against("settled conversations against walkers", talk_ms / walk_ms, "x", AT_MOST, 1);
}

int main(void) {
    Level level = level_rectangle(-HALF_SIDE - 2, -HALF_SIDE - 2, HALF_SIDE + 2, HALF_SIDE + 2);
    AmbleWorld *world = level_bake(&level);
    AmbleCrowd *talkers = salon_open(world, 1);
    AmbleCrowd *walkers = salon_open(world, 1);
    add_agents(talkers);
    add_agents(walkers);

    double start = now_ms();
    start_conversations(talkers);
    report_figure("starting 2,500 conversations", now_ms() - start, "ms");
    salon_run(talkers, amble_crowd_def(talkers)->dt);
    report_figure("step while all 2,500 are forming", timed_step(talkers), "ms");
    salon_run(talkers, SETTLING_SECONDS);
    report_against("conversations settled", count_stable(talkers), "rings", AT_LEAST,
                   RINGS_A_SIDE * RINGS_A_SIDE);

    send_walkers(walkers);
    salon_run(walkers, WARM_UP_SECONDS);
    compare(talkers, walkers);

    amble_crowd_destroy(talkers);
    amble_crowd_destroy(walkers);
    amble_world_release(world);
    level_free(&level);
    return 0;
}
