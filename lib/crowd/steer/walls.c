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
/* Limits whose directions are this alike are one limit. */
static const float SAME_DIRECTION = 0.98f;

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

static void add_limit(Motion *motion, WallLimit limit) {
    WallLimit *loosest = NULL;
    for (WallLimit *other = motion->limits; other < motion->limits + motion->limit_count; other++) {
        if (amble_dot2(other->toward, limit.toward) > SAME_DIRECTION) {
            *other = limit.most < other->most ? limit : *other;
            return;
        }
        loosest = !loosest || other->most > loosest->most ? other : loosest;
    }
    if (motion->limit_count < MAX_WALL_LIMITS) {
        motion->limits[motion->limit_count++] = limit;
    } else if (loosest && limit.most < loosest->most) {
        *loosest = limit;
    }
}

void amble_limit_by_walls(Mind *mind) {
    const Walker *walker = mind->walker;
    const AmbleWall *walls = mind->crowd->wall_caches[mind->slot].walls;
    AmbleVec2 here = amble_ground(walker->foot.position);
    for (int i = 0; i < walker->wall_count; i++) {
        AmbleVec2 inward = amble_right2(amble_sub2(walls[i].b, walls[i].a));
        AmbleVec2 offset = amble_sub2(amble_nearest_on_segment2(here, walls[i].a, walls[i].b), here);
        float distance = amble_length2(offset);
        bool touches = distance < 2e-3f;
        if (!touches && amble_dot2(offset, inward) > 0) {
            continue; /* it faces away */
        }
        float gap = distance - walker->wall_gap;
        float most = amble_closing_limit(gap, mind->dt);
        if (most < walker->max_speed) {
            AmbleVec2 toward =
                touches ? amble_scale2(amble_unit2(inward), -1) : amble_scale2(offset, 1 / distance);
            add_limit(mind->motion, (WallLimit){toward, most});
            mind->motion->jostled |= gap < -0.01f;
        }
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
