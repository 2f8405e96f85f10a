/* Prints how the standard scenes go and how the walking compares with people's, and draws each scene. */
#include <stdio.h>

#include "amble/random.h"
#include "support/drawing.h"
#include "support/stage.h"

static const float DT = 0.1f;

enum {
    QUEUE = 100,
    /* The first and last of a queue pass with nobody ahead or behind, so they are not counted. */
    QUEUE_ENDS = 10,
    FLOW_RUNS = 3,
};

static bool report_scenes(const char *folder) {
    puts("| Scene | All arrive in | Limit | Overlap | Into a wall | Of top speed | Jolts a minute |");
    puts("|---|---|---|---|---|---|---|");
    bool drawn = true;
    for (int i = 0; drawn && i < STANDARD_SCENES; i++) {
        Scene scene = scene_standard(i);
        AmbleCrowd *crowd = scene_open(&scene, DT, NULL);
        Recording recording = {0};
        Score score = score_run(&scene, crowd, 3 * scene.seconds, record_positions, &recording);
        printf("| %s | %s%.1f s | %g s | %.1f cm | %.1f cm | %.2f | %.2f |\n", scene.name,
               score.stragglers ? "over " : "", score.seconds, scene.seconds, 100 * score.overlap,
               100 * score.wall, score.speed, score.jolts);
        char path[FILENAME_MAX];
        snprintf(path, sizeof path, "%s/%s.svg", folder, scene.name);
        drawn = draw_tracks(path, &scene, &recording);
        if (!drawn) {
            perror(path);
        }
        ARRAY_FREE(&recording);
        stage_close(&scene, crowd);
    }
    return drawn;
}

static int count_through(const AmbleCrowd *crowd) {
    int count = 0;
    for (int i = 0; i < QUEUE; i++) {
        count += stage_ground(crowd, i).x > 0;
    }
    return count;
}

/* In persons per metre and second. */
static double flow_through(float gap, float radius, int run) {
    Scene scene = {.level = level_rectangle(-12, -10, 30, 10)};
    scene.level.bake.agent_radius = radius;
    level_add_wall_with_gap(&scene.level, gap, 0.3f, 10);
    for (int i = 0; i < QUEUE; i++) {
        AmbleVec2 start = block_point((AmbleVec2){-6, 0.3f * (float)run}, 10, 10, 0.8f, i);
        AmbleAgentDef *agent =
            scene_add_walker(&scene, start, block_point((AmbleVec2){20, 0}, 10, 10, 1.4f, i));
        agent->radius = radius;
        agent->speed = amble_default_agent_def().speed;
    }
    AmbleCrowd *crowd = scene_open(&scene, DT, NULL);
    double began = 0;
    for (int through = 0; through < QUEUE - QUEUE_ENDS && amble_crowd_time(crowd) < 600;
         through = count_through(crowd)) {
        amble_crowd_step(crowd);
        began = through < QUEUE_ENDS ? amble_crowd_time(crowd) : began;
    }
    double flow = (count_through(crowd) - QUEUE_ENDS) / (amble_crowd_time(crowd) - began) / gap;
    stage_close(&scene, crowd);
    return flow;
}

static void report_flow(void) {
    const float radii[] = {0.25f, 0.2f};
    puts("\n| Persons per metre and second | 0.8 m | 0.9 m | 1.0 m | 1.1 m | 1.2 m "
         "|\n|---|---|---|---|---|---|");
    for (int i = 0; i < COUNT_OF(radii); i++) {
        printf("| Radius %.2f m |", radii[i]);
        for (int decimetres = 8; decimetres <= 12; decimetres++) {
            double sum = 0;
            for (int run = 0; run < FLOW_RUNS; run++) {
                sum += flow_through((float)decimetres / 10, radii[i], run);
            }
            printf(" %.2f |", sum / FLOW_RUNS);
        }
        puts("");
    }
}

/* A long corridor is filled evenly, and its middle is measured before the thinning at the front gets there.
 */
static void report_speed_at(float density) {
    const float length = 80;
    const float width = 4;
    Scene scene = {.level = level_rectangle(0, 0, 2 * length, width)};
    AmbleRandom random = amble_random(1, 0);
    int rows = (int)roundf(width * sqrtf(density));
    float pitch = (float)rows / (density * width);
    for (int i = 0; i < (int)(density * length * width); i++) {
        int column = i / rows;
        AmbleVec2 start = {1 + pitch * ((float)column + 0.5f * (float)(i % rows % 2)),
                           width * ((float)(i % rows) + 0.5f) / (float)rows};
        AmbleAgentDef *agent = scene_add_walker(&scene, start, (AmbleVec2){2 * length - 1, start.z});
        agent->speed = amble_default_agent_def().speed + amble_random_between(&random, -0.3f, 0.3f);
    }
    AmbleCrowd *crowd = scene_open(&scene, DT, NULL);
    stage_run(crowd, 8);
    double speeds = 0;
    int count = 0;
    for (int i = 0; i < scene.agents.count; i++) {
        if (fabsf(stage_ground(crowd, i).x - length / 2) < length / 8) {
            speeds += stage_pose(crowd, i)->velocity.x;
            count++;
        }
    }
    printf("| %.1f | %.2f |\n", count / (width * length / 4), speeds / count);
    stage_close(&scene, crowd);
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fprintf(stderr, "usage: %s FOLDER_FOR_DRAWINGS\n", argv[0]);
        return 2;
    }
    if (!report_scenes(argv[1])) {
        return 1;
    }
    report_flow();
    puts("\n| Persons per square metre | Speed, m/s |\n|---|---|");
    for (int halves = 1; halves <= 7; halves++) {
        report_speed_at((float)halves / 2);
    }
    return 0;
}
