#include "support/level.h"

#include <stdio.h>

_Noreturn void abort_with(const AmbleError *error) {
    fprintf(stderr, "%s: %s\n", error ? error->field : "", error ? error->message : "out of memory");
    abort();
}

Level level_rectangle(float x0, float z0, float x1, float z1) {
    return (Level){
        .corners = {{x0, z0}, {x1, z0}, {x1, z1}, {x0, z1}},
        .bake = amble_default_world_def().bake,
    };
}

AmbleObstacle *level_add_box(Level *level, float x, float z, float width, float depth) {
    AmbleObstacle box = {.shape = AMBLE_BOX, .center = {x, 1.5f, z}, .size = {width, 3, depth}};
    snprintf(box.name, sizeof box.name, "box%d", level->boxes.count);
    must_succeed(ARRAY_PUSH(&level->boxes, box), NULL);
    return &level->boxes.items[level->boxes.count - 1];
}

void level_add_wall_with_gap(Level *level, float gap, float thickness, float half_length) {
    float middle = (half_length + gap / 2) / 2;
    level_add_box(level, 0, middle, thickness, half_length - gap / 2);
    level_add_box(level, 0, -middle, thickness, half_length - gap / 2);
}

AmbleVec2 level_move_point(AmbleVec2 point, float yaw, AmbleVec2 shift) {
    AmbleVec2 turn = amble_heading(yaw);
    AmbleVec2 turned = {point.x * turn.z + point.z * turn.x, point.z * turn.z - point.x * turn.x};
    return amble_add2(turned, shift);
}

void level_move(Level *level, float yaw, AmbleVec2 shift) {
    for (int i = 0; i < COUNT_OF(level->corners); i++) {
        level->corners[i] = level_move_point(level->corners[i], yaw, shift);
    }
    for (int i = 0; i < level->boxes.count; i++) {
        AmbleObstacle *box = &level->boxes.items[i];
        box->center = amble_lift(level_move_point(amble_ground(box->center), yaw, shift), box->center.y);
        box->yaw += yaw;
    }
}

static float box_distance(const AmbleObstacle *box, AmbleVec2 point) {
    AmbleVec2 offset = amble_sub2(point, amble_ground(box->center));
    AmbleVec2 local = level_move_point(offset, -box->yaw, (AmbleVec2){0, 0});
    float across = fabsf(local.x) - box->size.x / 2;
    float along = fabsf(local.z) - box->size.z / 2;
    float outside = amble_length2((AmbleVec2){amble_max(across, 0), amble_max(along, 0)});
    return outside + amble_min(amble_max(across, along), 0);
}

float level_clearance(const Level *level, AmbleVec2 point) {
    float clearance = INFINITY;
    for (int i = 0; i < COUNT_OF(level->corners); i++) {
        AmbleVec2 edge = amble_unit2(amble_sub2(level->corners[(i + 1) % 4], level->corners[i]));
        clearance = amble_min(clearance, amble_cross2(edge, amble_sub2(point, level->corners[i])));
    }
    for (int i = 0; i < level->boxes.count; i++) {
        const AmbleObstacle *box = &level->boxes.items[i];
        float least = amble_distance2(point, amble_ground(box->center)) - (box->size.x + box->size.z) / 2;
        if (least < clearance) {
            clearance = amble_min(clearance, box_distance(box, point));
        }
    }
    return clearance;
}

AmbleWorld *level_bake(const Level *level) {
    AmbleFloor ground = {.outline = {level->corners, COUNT_OF(level->corners)}};
    AmbleWorldDef def = {
        .bake = level->bake,
        .floors = &ground,
        .floor_count = 1,
        .obstacles = level->boxes.items,
        .obstacle_count = level->boxes.count,
    };
    AmbleError error;
    AmbleWorld *world = amble_world_create(&def, NULL, &error);
    must_succeed(world != NULL, &error);
    return world;
}

void level_free(Level *level) {
    ARRAY_FREE(&level->boxes);
}
