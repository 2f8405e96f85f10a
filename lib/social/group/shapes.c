/* The regular formations, fitted to the head count. */
#include "social/group/state.h"

/* A wedge's arms run back at 45 degrees. */
#define WEDGE_STEP 0.70710678f

void amble_center_places(Place *places, int count) {
    AmbleVec2 mean = {0, 0};
    for (int i = 0; i < count; i++) {
        mean = amble_along2(mean, places[i].offset, 1.0f / count);
    }
    for (int i = 0; i < count; i++) {
        places[i].offset = amble_sub2(places[i].offset, mean);
    }
}

/* A short last row stands in the middle. */
static AmbleVec2 in_rows(int index, int count, int columns) {
    int row = index / columns;
    int in_row = count - row * columns < columns ? count - row * columns : columns;
    return (AmbleVec2){(float)(index % columns) - (float)(in_row - 1) / 2, -(float)row};
}

/* Groups are boxes, which would overlap on a diagonal of one pitch. */
static AmbleVec2 in_wedge(int index, bool of_groups) {
    int row = (index + 1) / 2;
    float back = (float)row * (of_groups ? 1 : WEDGE_STEP);
    return (AmbleVec2){index % 2 ? -back : back, -back};
}

static AmbleVec2 in_circle(int index, int count, bool of_groups) {
    if (count == 1) {
        return (AmbleVec2){0, 0};
    }
    float radius = (of_groups ? 1 / WEDGE_STEP : 1) / (2 * sinf(AMBLE_PI / count));
    return amble_scale2(amble_heading(2 * AMBLE_PI * index / count), radius);
}

/* In pitches. */
static AmbleVec2 in_shape(const AmbleGroup *group, int index) {
    int count = group->roster.count;
    switch (group->def.formation.shape) {
    case AMBLE_FORMATION_COLUMN:
        return in_rows(index, count, 1);
    case AMBLE_FORMATION_BOX:
        return in_rows(index, count, (int)ceilf(sqrtf((float)count)));
    case AMBLE_FORMATION_WEDGE:
        return in_wedge(index, group->has_children);
    case AMBLE_FORMATION_CIRCLE:
        return in_circle(index, count, group->has_children);
    default:
        return in_rows(index, count, count);
    }
}

void amble_draw_formation(const AmbleGroup *group, Place *places) {
    for (int i = 0; i < group->roster.count; i++) {
        AmbleVec2 unit = in_shape(group, i);
        places[i].offset = (AmbleVec2){unit.x * group->pitch.x, unit.z * group->pitch.z};
    }
    amble_center_places(places, group->roster.count);
}
