/* The cost of a step on the plaza, beside DetourCrowd's. The contenders take turns, round after round. */
#include <stdio.h>

#include "bench/support/detour_crowd.h"
#include "bench/support/measure.h"
#include "support/stage.h"

static const float DT = 0.1f;

enum {
    STEPS = 50,
    ROUNDS = 5,
    CROWD = 10000,
    GREAT_CROWD = 100000,
};

typedef struct Contender {
    const char *name;
    int agents, threads;
    bool is_peer, portable;
    double step_ms[ROUNDS];
    double walked, gained, overlap;
} Contender;

/* One of the two engines, running a scene. */
typedef struct Engine {
    AmbleCrowd *crowd;
    PeerCrowd *peer;
} Engine;

static Engine start(const Contender *contender, const Scene *scene, AmbleWorld *world, AmblePool *pool) {
    if (!contender->is_peer) {
        AmbleCrowdDef def = {.world = world, .pool = pool, .dt = DT, .portable_kernel = contender->portable};
        return (Engine){.crowd = scene_open_in(scene, def)};
    }
    const AmbleAgentDef *agents = scene->agents.items;
    PeerCrowd *peer = peer_crowd_create(scene->level.corners[2].x, scene->agents.count, agents[0].radius);
    for (int i = 0; i < scene->agents.count; i++) {
        peer_crowd_add(peer, &agents[i].position.x, &agents[i].goal.position.x, agents[i].speed);
    }
    return (Engine){.peer = peer};
}

static AmbleVec2 position_in(Engine engine, int index) {
    if (engine.crowd) {
        return stage_ground(engine.crowd, index);
    }
    const float *at = peer_crowd_position(engine.peer, index);
    return (AmbleVec2){at[0], at[2]};
}

static void judge_step(Contender *contender, const Scene *scene, Engine engine, AmbleVec2 *positions) {
    int count = scene->agents.count;
    for (int i = 0; i < count; i++) {
        AmbleVec2 now = position_in(engine, i);
        AmbleVec2 goal = amble_ground(scene->agents.items[i].goal.position);
        contender->walked += amble_distance2(positions[i], now) / count;
        contender->gained += (amble_distance2(positions[i], goal) - amble_distance2(now, goal)) / count;
        positions[i] = now;
    }
    contender->overlap = fmax(contender->overlap, deepest_overlap(positions, scene->agents.items, count));
}

/* Runs are repeatable, so only the round before the timed ones is judged. */
static void run_round(Contender *contender, int round) {
    Scene scene = scene_plaza(contender->agents, 1);
    AmbleWorld *world = level_bake(&scene.level);
    AmblePool *pool = amble_pool_create(contender->threads);
    Engine engine = start(contender, &scene, world, pool);
    AmbleVec2 *positions = calloc((size_t)scene.agents.count, sizeof *positions);
    must_succeed(positions != NULL, NULL);
    for (int i = 0; i < scene.agents.count; i++) {
        positions[i] = position_in(engine, i);
    }
    double began = now_ms();
    for (int step = 0; step < STEPS; step++) {
        if (engine.crowd) {
            amble_crowd_step(engine.crowd);
        } else {
            peer_crowd_step(engine.peer, DT);
        }
        if (round < 0) {
            judge_step(contender, &scene, engine, positions);
        }
    }
    if (round >= 0) {
        contender->step_ms[round] = (now_ms() - began) / STEPS;
    }
    free(positions);
    peer_crowd_destroy(engine.peer);
    stage_close(&scene, engine.crowd);
    amble_pool_destroy(pool);
    amble_world_release(world);
}

int main(void) {
    enum {
        PEER,
        ONE,
        PORTABLE,
        TWO,
        GREAT,
        CONTENDERS
    };
    Contender all[CONTENDERS] = {
        [PEER] = {.name = "DetourCrowd, 10,000, one thread", .agents = CROWD, .threads = 1, .is_peer = true},
        [ONE] = {.name = "Amble, 10,000, one thread", .agents = CROWD, .threads = 1},
        [PORTABLE] = {.name = "Amble, 10,000, one thread, portable",
                      .agents = CROWD,
                      .threads = 1,
                      .portable = true},
        [TWO] = {.name = "Amble, 10,000, two threads", .agents = CROWD, .threads = 2},
        [GREAT] = {.name = "Amble, 100,000, two threads", .agents = GREAT_CROWD, .threads = 2},
    };
    for (int round = -1; round < ROUNDS; round++) {
        for (int i = 0; i < CONTENDERS; i++) {
            run_round(&all[i], round);
        }
    }
    double ms[CONTENDERS];
    for (int i = 0; i < CONTENDERS; i++) {
        ms[i] = median(all[i].step_ms, ROUNDS);
        printf("plaza: %-36s %7.2f ms a step; walked %.2f m, %.2f m nearer the goal; overlap %4.1f cm\n",
               all[i].name, ms[i], all[i].walked, all[i].gained, 100 * all[i].overlap);
    }
    report_against("plaza: speed against DetourCrowd, one thread", ms[PEER] / ms[ONE], "times", AT_LEAST, 8);
    report_against("plaza: two threads against one", ms[ONE] / ms[TWO], "times", AT_LEAST, 1.7);
    report_against("plaza: a step of 100,000 agents, two threads", ms[GREAT], "ms", AT_MOST, 50);
    report_against("plaza: cost of an agent at 100,000 against 10,000",
                   ms[GREAT] / GREAT_CROWD / (ms[TWO] / CROWD), "times", AT_MOST, 1.5);
    return 0;
}
