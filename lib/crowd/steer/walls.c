/* The edges of the mesh near an agent. They are kept until it has moved too far for them to be complete. */
#include "crowd/motion/motion.h"
#include "crowd/steer/mind.h"

/* Walls matter within this many seconds' walk. */
static const float WALL_SECONDS = 0.8f;
static const float LEAST_WALL_RANGE = 0.5f;
/* How much farther it looks, so as not to look again soon: little among walls, much in the open. */
static const float SLACK_AMONG_WALLS = 0.7f;
static const float SLACK_IN_THE_OPEN = 9.0f;
static const float LEAST_SLACK = 0.15f;
static const float TOUCHING = 0.002f;
/* A wall that stands out from another by less than this is part of it. */
static const float ROUGHNESS = 0.005f;

static float distance_to_wall(AmbleVec2 point, AmbleWall wall) {
    return amble_distance2(point, amble_nearest_on_segment2(point, wall.a, wall.b));
}

void amble_refresh_walls(Mind *mind) {
    Walker *walker = mind->walker;
    AmbleVec2 here = amble_ground(walker->foot.position);
    AmbleVec2 moved = amble_sub2(here, walker->wall_center);
    if (amble_dot2(moved, moved) < amble_square(walker->wall_slack)) {
        return;
    }
    walker->wall_center = here;
    if (!walker->foot.polygon) {
        walker->wall_count = 0;
        return;
    }
    float pace = amble_max(mind->body->pace, walker->max_speed * 0.75f);
    float stopping = amble_square(pace) / (2 * CONTACT_BRAKING);
    float needed = walker->wall_gap + amble_max(amble_max(WALL_SECONDS * pace, stopping), LEAST_WALL_RANGE);
    float range = needed + (walker->wall_count > 0 ? SLACK_AMONG_WALLS : SLACK_IN_THE_OPEN);
    AmbleWall found[MAX_CACHED_WALLS];
    int count = amble_surface_walls(mind->crowd->def.world, walker->foot, range, found, MAX_CACHED_WALLS);
    walker->open_range = count > 0 ? distance_to_wall(here, found[0]) : range;
    if (walker->open_range >= needed + SLACK_AMONG_WALLS) {
        walker->wall_count = 0;
        walker->wall_slack = walker->open_range - needed;
        return;
    }
    range = needed + SLACK_AMONG_WALLS;
    if (count == MAX_CACHED_WALLS) {
        range = amble_min(range, distance_to_wall(here, found[count - 1]));
    }
    AmbleWall *kept = mind->crowd->wall_caches[mind->slot].walls;
    walker->wall_count = 0;
    for (int i = 0; i < count && distance_to_wall(here, found[i]) <= range; i++) {
        kept[walker->wall_count++] = found[i];
    }
    walker->wall_slack = amble_max(range - needed, LEAST_SLACK);
}

/* A wall as seen from the agent. */
typedef struct NearWall {
    AmbleVec2 a, b, nearest;
    float distance;
} NearWall;

static int list_walls_in_reach(const Mind *mind, NearWall *near) {
    const Walker *walker = mind->walker;
    const AmbleWall *walls = mind->crowd->wall_caches[mind->slot].walls;
    AmbleVec2 here = amble_ground(walker->foot.position);
    float fastest = amble_length2(walker->velocity) + mind->motion->max_change;
    float reach = walker->wall_gap + fastest * (fastest / (2 * CONTACT_BRAKING) + 0.1f);
    int count = 0;
    for (int i = 0; i < walker->wall_count; i++) {
        NearWall wall = {.a = amble_sub2(walls[i].a, here), .b = amble_sub2(walls[i].b, here)};
        wall.nearest = amble_nearest_on_segment2((AmbleVec2){0, 0}, wall.a, wall.b);
        wall.distance = amble_length2(wall.nearest);
        bool faces_agent = wall.distance < TOUCHING || amble_cross2(wall.a, wall.b) > 0;
        near[count] = wall;
        count += faces_agent && wall.distance < reach;
    }
    return count;
}

/* The nearest wall gives a limit, and all that lies behind that needs none. Otherwise each joint in a
 * straight wall would seem a post in the way. */
void amble_limit_by_walls(Mind *mind) {
    Motion *motion = mind->motion;
    NearWall near[MAX_CACHED_WALLS];
    int count = list_walls_in_reach(mind, near);
    while (count > 0 && motion->limit_count < MAX_WALL_LIMITS) {
        NearWall first = near[0];
        for (int i = 1; i < count; i++) {
            first = near[i].distance < first.distance ? near[i] : first;
        }
        AmbleVec2 toward = first.distance < TOUCHING ? amble_unit2(amble_right2(amble_sub2(first.a, first.b)))
                                                     : amble_scale2(first.nearest, 1 / first.distance);
        float gap = first.distance - mind->walker->wall_gap;
        motion->limits[motion->limit_count++] = (WallLimit){toward, amble_closing_limit(gap, mind->dt)};
        motion->jostled |= gap < -0.01f;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            near[kept] = near[i];
            kept += amble_min(amble_dot2(near[i].a, toward), amble_dot2(near[i].b, toward)) <
                    first.distance - ROUGHNESS;
        }
        count = kept;
    }
}

bool amble_behind_wall(const Mind *mind, AmbleVec2 point) {
    const AmbleWall *walls = mind->crowd->wall_caches[mind->slot].walls;
    AmbleVec2 here = mind->body->position;
    AmbleVec2 line = amble_sub2(point, here);
    /* The mesh stops short of a wall on both sides, so one who is less far behind is just round a corner. */
    float least_depth = 2 * mind->crowd->mesh_radius;
    for (int i = 0; i < mind->walker->wall_count; i++) {
        AmbleVec2 a = amble_sub2(walls[i].a, here);
        AmbleVec2 b = amble_sub2(walls[i].b, here);
        if (amble_cross2(line, a) > 0 || amble_cross2(line, b) < 0) {
            continue;
        }
        AmbleVec2 edge = amble_sub2(b, a);
        float length = amble_length2(edge);
        if (length > 2 * least_depth && amble_cross2(amble_sub2(line, a), edge) > least_depth * length) {
            return true;
        }
    }
    return false;
}
