/* The shapes in which friends walk. The proportions of the open ones are those of measured people. */
#include "social/group/noise.h"
#include "social/group/state.h"

#define SPACING_VARIETY 0.08f /* the share by which one party's spacing may differ from the typical */
#define LONGEST_ROW 3
#define WANDER 0.25f       /* pitches that each drifts ahead or behind */
#define WANDER_PERIOD 4.0f /* seconds */

/* Offsets in pitches, by the size of the row, the shape and the place from the left. */
static const AmbleVec2 row_shapes[LONGEST_ROW][SOCIAL_SHAPE_COUNT][LONGEST_ROW] = {
    {{{0, 0}}, {{0, 0}}, {{0, 0}}},
    {
        {{-0.5f, 0}, {0.5f, 0}},
        {{-0.33f, 0.33f}, {0.33f, -0.33f}},
        {{0, 0.58f}, {0, -0.58f}},
    },
    {
        {{-1.12f, 0.063f}, {0, -0.126f}, {1.12f, 0.063f}},
        {{-0.58f, 0.3f}, {0, -0.6f}, {0.58f, 0.3f}},
        {{0, 1.16f}, {0, -1.16f}, {0, 0}},
    },
};

/* The pitches that a row takes up, front to back. */
static const float row_depths[LONGEST_ROW][SOCIAL_SHAPE_COUNT] = {
    {1.7f, 1.7f, 1.7f}, {1.7f, 1.9f, 2.32f}, {1.7f, 2.1f, 3.48f}};

float amble_social_spacing(const AmbleGroup *group) {
    AmbleRandom random = amble_random(group->seed, 0);
    return group->def.options.social_spacing * (1 + amble_random_between(&random, -1, 1) * SPACING_VARIETY);
}

static int next_row_size(int left) {
    return left == LONGEST_ROW + 1 ? 2 : (left < LONGEST_ROW ? left : LONGEST_ROW);
}

static void draw_shape(const AmbleGroup *group, int shape, Place *places) {
    int count = group->roster.count;
    float front = 0;
    for (int first = 0; first < count;) {
        int size = next_row_size(count - first);
        float depth = row_depths[size - 1][shape];
        for (int i = 0; i < size; i++) {
            AmbleVec2 unit = row_shapes[size - 1][shape][i];
            places[first + i].offset =
                (AmbleVec2){unit.x * group->pitch.x, (front - depth / 2 + unit.z) * group->pitch.z};
        }
        front -= depth;
        first += size;
    }
    amble_center_places(places, count);
    for (int i = 0; i < count; i++) {
        places[i].shapes[shape] = places[i].offset;
    }
}

void amble_draw_social(const AmbleGroup *group, Place *places) {
    for (int shape = SOCIAL_LANE; shape >= SOCIAL_ABREAST; shape--) {
        draw_shape(group, shape, places);
    }
}

static int shape_before(float narrowing) {
    return narrowing < SOCIAL_V ? SOCIAL_ABREAST : SOCIAL_V;
}

float amble_social_width(const AmbleGroup *group, float narrowing) {
    int shape = shape_before(narrowing);
    int row = next_row_size(group->roster.count) - 1;
    AmbleVec2 leftmost =
        amble_lerp2(row_shapes[row][shape][0], row_shapes[row][shape + 1][0], narrowing - (float)shape);
    return -2 * leftmost.x * group->pitch.x;
}

void amble_pose_social(AmbleGroup *group, double time) {
    int shape = shape_before(group->narrowing);
    float wander = WANDER * group->pitch.z * amble_max(1 - group->narrowing, 0);
    for (int i = 0; i < group->roster.count; i++) {
        Place *place = &group->roster.members[i].place;
        place->offset =
            amble_lerp2(place->shapes[shape], place->shapes[shape + 1], group->narrowing - (float)shape);
        /* The middle of a three keeps its place behind the other two. */
        if (wander > 0 && next_row_size(group->roster.count) == 2) {
            place->offset.z += wander * smooth_noise(group->seed + i, time / WANDER_PERIOD);
        }
    }
}
