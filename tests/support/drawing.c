#include "support/drawing.h"

#include <stdio.h>

static const float WIDTH_PIXELS = 900;
/* A point is drawn only when it is this far from the last, to keep the file small. */
static const float LEAST_STROKE = 0.2f;

void record_positions(void *recording, const AmbleVec2 *positions, int count) {
    Recording *kept = recording;
    for (int i = 0; i < count; i++) {
        must_succeed(ARRAY_PUSH(kept, positions[i]), NULL);
    }
}

static void draw_level(FILE *file, const Level *level) {
    AmbleVec2 low = level->corners[0];
    AmbleVec2 high = low;
    for (int i = 1; i < COUNT_OF(level->corners); i++) {
        low = (AmbleVec2){amble_min(low.x, level->corners[i].x), amble_min(low.z, level->corners[i].z)};
        high = (AmbleVec2){amble_max(high.x, level->corners[i].x), amble_max(high.z, level->corners[i].z)};
    }
    AmbleVec2 size = amble_sub2(high, low);
    fprintf(file,
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='%g %g %g %g' width='%.0f' height='%.0f'>\n",
            low.x, low.z, size.x, size.z, WIDTH_PIXELS, WIDTH_PIXELS * size.z / size.x);
    fputs("<polygon fill='#f4f1ea' points='", file);
    for (int i = 0; i < COUNT_OF(level->corners); i++) {
        fprintf(file, "%g,%g ", level->corners[i].x, level->corners[i].z);
    }
    fputs("'/>\n", file);
    for (const AmbleObstacle *box = level->boxes.items; box < level->boxes.items + level->boxes.count;
         box++) {
        fprintf(file,
                "<rect fill='#555' x='%g' y='%g' width='%g' height='%g' transform='translate(%g %g) "
                "rotate(%g)'/>\n",
                -box->size.x / 2, -box->size.z / 2, box->size.x, box->size.z, box->center.x, box->center.z,
                -box->yaw * 180 / AMBLE_PI);
    }
}

static void draw_track(FILE *file, const Scene *scene, const Recording *recording, int index) {
    const AmbleAgentDef *agent = &scene->agents.items[index];
    float direction = amble_yaw_of(amble_ground(amble_sub3(agent->goal.position, agent->position)));
    char colour[32];
    snprintf(colour, sizeof colour, "hsl(%.0f,%d%%,42%%)", fmodf(480 + direction * 180 / AMBLE_PI, 360),
             agent->goal.kind == AMBLE_GOAL_NONE ? 0 : 70);
    AmbleVec2 last = amble_ground(agent->position);
    fprintf(file,
            "<polyline fill='none' stroke='%s' stroke-width='0.05' stroke-opacity='0.7' points='%.2f,%.2f",
            colour, last.x, last.z);
    for (int i = index; i < recording->count; i += scene->agents.count) {
        bool is_last = i + scene->agents.count >= recording->count;
        if (is_last || amble_distance2(recording->items[i], last) > LEAST_STROKE) {
            last = recording->items[i];
            fprintf(file, " %.2f,%.2f", last.x, last.z);
        }
    }
    fprintf(file, "'/>\n<circle fill='%s' cx='%.2f' cy='%.2f' r='%g'/>\n", colour, last.x, last.z,
            agent->radius);
}

bool draw_tracks(const char *path, const Scene *scene, const Recording *recording) {
    FILE *file = fopen(path, "w");
    if (!file) {
        return false;
    }
    draw_level(file, &scene->level);
    for (int i = 0; i < scene->agents.count; i++) {
        draw_track(file, scene, recording, i);
    }
    fputs("</svg>\n", file);
    return fclose(file) == 0;
}
