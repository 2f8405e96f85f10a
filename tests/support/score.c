#include "support/score.h"

static const float ARRIVED_WITHIN = 0.5f;
static const float JOLT = 6;
/* Jolts are judged over this time whatever the step, so that they mean the same at any dt. */
static const float JOLT_SECONDS = 0.1f;

typedef struct Disc {
    AmbleVec2 at;
    float radius;
} Disc;

typedef struct Track {
    AmbleVec2 sampled, velocity;
    bool arrived;
} Track;

static int by_x(const void *left, const void *right) {
    float a = ((const Disc *)left)->at.x;
    float b = ((const Disc *)right)->at.x;
    return (a > b) - (a < b);
}

float deepest_overlap(const AmbleVec2 *positions, const AmbleAgentDef *agents, int count) {
    Disc *discs = malloc((size_t)count * sizeof *discs);
    must_succeed(discs != NULL, NULL);
    float largest = 0;
    for (int i = 0; i < count; i++) {
        discs[i] = (Disc){positions[i], agents[i].radius};
        largest = amble_max(largest, agents[i].radius);
    }
    qsort(discs, (size_t)count, sizeof *discs, by_x);
    float deepest = 0;
    for (int i = 0; i < count; i++) {
        for (int j = i + 1; j < count && discs[j].at.x - discs[i].at.x < 2 * largest; j++) {
            deepest = amble_max(deepest, discs[i].radius + discs[j].radius -
                                             amble_distance2(discs[i].at, discs[j].at));
        }
    }
    free(discs);
    return deepest;
}

static void sample_motion(Score *score, Track *track, const AmbleAgentDef *agent, AmbleVec2 at,
                          float interval) {
    AmbleVec2 velocity = amble_scale2(amble_sub2(at, track->sampled), 1 / interval);
    float acceleration = amble_distance2(velocity, track->velocity) / interval;
    score->speed = amble_max(score->speed, amble_length2(velocity) / agent->max_speed);
    score->jolts += acceleration > JOLT ? 1.0f : 0.0f;
    score->weaving += acceleration * interval;
    track->sampled = at;
    track->velocity = velocity;
}

Score score_run(const Scene *scene, AmbleCrowd *crowd, float seconds, Watcher *watcher, void *context) {
    int count;
    const AmbleAgentId *ids = amble_crowd_agents(crowd, &count);
    const AmbleAgentDef *agents = scene->agents.items;
    Track *tracks = calloc((size_t)count, sizeof *tracks);
    AmbleVec2 *positions = calloc((size_t)count, sizeof *positions);
    must_succeed(tracks && positions, NULL);
    for (int i = 0; i < count; i++) {
        tracks[i].sampled = amble_ground(amble_agent_pose(crowd, ids[i])->spot.position);
    }
    float dt = amble_crowd_def(crowd)->dt;
    int steps_per_sample = (int)amble_max(roundf(JOLT_SECONDS / dt), 1);
    Score score = {.stragglers = count};
    for (int step = 1; score.stragglers > 0 && score.seconds < seconds; step++) {
        amble_crowd_step(crowd);
        score.seconds = (float)step * dt;
        score.stragglers = 0;
        for (int i = 0; i < count; i++) {
            AmbleVec2 at = positions[i] = amble_ground(amble_agent_pose(crowd, ids[i])->spot.position);
            tracks[i].arrived |= agents[i].goal.kind == AMBLE_GOAL_NONE ||
                                 amble_distance2(at, amble_ground(agents[i].goal.position)) <= ARRIVED_WITHIN;
            score.stragglers += !tracks[i].arrived;
            score.wall = amble_max(score.wall, agents[i].radius - level_clearance(&scene->level, at));
            if (step % steps_per_sample == 0) {
                sample_motion(&score, &tracks[i], &agents[i], at, dt * (float)steps_per_sample);
            }
        }
        score.overlap = amble_max(score.overlap, deepest_overlap(positions, agents, count));
        if (watcher) {
            watcher(context, positions, count);
        }
    }
    score.jolts /= (float)count * score.seconds / 60;
    score.weaving /= (float)count * score.seconds;
    free(tracks);
    free(positions);
    return score;
}

bool score_is_clean(Score score) {
    return score.overlap <= 0.02f && score.wall <= 0.05f && score.speed <= 1.02f && score.jolts <= 2;
}
