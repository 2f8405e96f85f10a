#include "amble/sight.h"

#include "world/level/outline.h"
#include "world/version.h"

/* Metres. What only touches an end of a line does not block it, so one can see a point on a floor or wall. */
static const float TOUCH = 1e-3f;
/* Triangles are widened by this share, so that no ray slips between two. */
static const float SEAM = 1e-5f;

enum {
    MAX_NESTED_SHELLS = 64
};

typedef struct Query {
    const AmbleWorld *world;
    AmbleVec3 from, direction;
    AmbleHit hit; /* its distance is the reach until something is found */
    bool found, any_will_do;
} Query;

static bool solid_holds(const Solid *solid, AmbleVec3 point) {
    return point.y >= solid->bounds.min.y && point.y < solid->bounds.max.y &&
           amble_solid_covers(solid, amble_ground(point));
}

static void record_crossing(Query *ray, float distance, AmbleVec3 normal, int obstacle) {
    if (distance > TOUCH && distance < ray->hit.distance) {
        ray->hit = (AmbleHit){.normal = normal, .distance = distance, .obstacle = obstacle};
        ray->found = true;
    }
}

static bool cross_triangle(void *context, int triangle) {
    Query *ray = context;
    AmbleVec3 corners[3];
    mesh_triangle(&ray->world->scenery->triangles, triangle, corners);
    AmbleVec3 normal = triangle_normal(corners);
    float approach = amble_dot3(normal, ray->direction);
    AmbleVec3 offset = amble_sub3(corners[0], ray->from);
    if (approach == 0) {
        return true;
    }
    AmbleVec3 sweep = amble_cross3(offset, ray->direction);
    float u = amble_dot3(sweep, amble_sub3(corners[2], corners[0])) / approach;
    float v = -amble_dot3(sweep, amble_sub3(corners[1], corners[0])) / approach;
    if (u >= -SEAM && v >= -SEAM && u + v <= 1 + SEAM) {
        record_crossing(ray, amble_dot3(normal, offset) / approach, normal, -1);
    }
    return !(ray->found && ray->any_will_do);
}

static void cross_side(Query *ray, const Solid *solid, float distance, AmbleVec2 normal, int obstacle) {
    float y = ray->from.y + ray->direction.y * distance;
    if (y >= solid->bounds.min.y && y < solid->bounds.max.y) {
        record_crossing(ray, distance, amble_lift(normal, 0), obstacle);
    }
}

static void cross_round_side(Query *ray, const Solid *solid, int obstacle) {
    AmbleVec2 heading = amble_ground(ray->direction);
    AmbleVec2 offset = amble_sub2(amble_ground(ray->from), solid->center);
    float pace = amble_dot2(heading, heading);
    float chord = pace * amble_square(solid->radius) - amble_square(amble_cross2(offset, heading));
    if (chord > 0) {
        float distance = (-amble_dot2(offset, heading) - sqrtf(chord)) / pace;
        cross_side(ray, solid, distance, amble_along2(offset, heading, distance), obstacle);
    }
}

static void cross_flat_sides(Query *ray, const Solid *solid, int obstacle) {
    AmbleVec2 heading = amble_ground(ray->direction);
    AmbleVec2 a = amble_sub2(solid->points[solid->outline.count - 1], amble_ground(ray->from));
    for (int i = 0; i < solid->outline.count; i++) {
        AmbleVec2 b = amble_sub2(solid->points[i], amble_ground(ray->from));
        float side_a = amble_cross2(heading, a);
        float side_b = amble_cross2(heading, b);
        if ((side_a > 0) != (side_b > 0)) {
            AmbleVec2 crossing = amble_lerp2(a, b, side_a / (side_a - side_b));
            float distance = amble_dot2(crossing, heading) / amble_dot2(heading, heading);
            cross_side(ray, solid, distance, amble_right2(amble_sub2(b, a)), obstacle);
        }
        a = b;
    }
}

static bool cross_solid(void *context, int obstacle) {
    Query *ray = context;
    const Solid *solid = ray->world->solids[obstacle];
    if (solid_holds(solid, amble_along3(ray->from, ray->direction, TOUCH))) {
        ray->hit = (AmbleHit){.normal = ray->direction, .obstacle = obstacle};
        ray->found = true;
        return false;
    }
    if (solid->radius > 0) {
        cross_round_side(ray, solid, obstacle);
    } else {
        cross_flat_sides(ray, solid, obstacle);
    }
    if (ray->direction.y != 0) {
        float cap = ray->direction.y > 0 ? solid->bounds.min.y : solid->bounds.max.y;
        float distance = (cap - ray->from.y) / ray->direction.y;
        if (distance > 0 && distance < ray->hit.distance &&
            amble_solid_covers(solid, amble_ground(amble_along3(ray->from, ray->direction, distance)))) {
            record_crossing(ray, distance, (AmbleVec3){0, 1, 0}, obstacle);
        }
    }
    return !(ray->found && ray->any_will_do);
}

bool amble_sight_clear(const AmbleWorld *world, AmbleVec3 from, AmbleVec3 to, AmbleHit *hit) {
    Query ray = {
        .world = world,
        .from = from,
        .direction = amble_unit3(amble_sub3(to, from)),
        .hit.distance = amble_max(amble_distance3(from, to) - TOUCH, 0),
        .any_will_do = hit == NULL,
    };
    if (amble_tree_on_ray(&world->solid_tree, from, ray.direction, &ray.hit.distance, cross_solid, &ray)) {
        amble_tree_on_ray(&world->scenery->triangle_tree, from, ray.direction, &ray.hit.distance,
                          cross_triangle, &ray);
    }
    if (ray.found && hit) {
        *hit = ray.hit;
        hit->position = amble_along3(from, ray.direction, hit->distance);
        float facing = amble_dot3(hit->normal, ray.direction) > 0 ? -1 : 1;
        hit->normal = amble_unit3(amble_scale3(hit->normal, facing));
    }
    return !ray.found;
}

/* `normal` serves when the asker is on the surface itself. */
static void record_nearest(Query *query, AmbleVec3 position, AmbleVec3 normal, int obstacle) {
    AmbleVec3 toward = amble_sub3(query->from, position);
    float distance = amble_length3(toward);
    if (distance < query->hit.distance || (distance == query->hit.distance && !query->found)) {
        query->hit = (AmbleHit){position, distance > TOUCH ? toward : normal, distance, obstacle};
        query->found = true;
    }
}

static bool approach_triangle(void *context, int triangle) {
    Query *query = context;
    AmbleVec3 corners[3];
    mesh_triangle(&query->world->scenery->triangles, triangle, corners);
    AmbleVec3 normal = amble_unit3(triangle_normal(corners));
    float above = amble_dot3(normal, amble_sub3(query->from, corners[0]));
    if (fabsf(above) > query->hit.distance || amble_dot3(normal, normal) == 0) {
        return true;
    }
    AmbleVec3 upward = amble_scale3(normal, normal.y < 0 ? -1 : 1);
    bool over_face = true;
    for (int i = 0; i < 3; i++) {
        AmbleVec3 edge = amble_sub3(corners[(i + 1) % 3], corners[i]);
        AmbleVec3 offset = amble_sub3(query->from, corners[i]);
        if (amble_dot3(amble_cross3(edge, offset), normal) < 0) {
            float share = amble_clamp(amble_dot3(offset, edge) / amble_dot3(edge, edge), 0, 1);
            record_nearest(query, amble_along3(corners[i], edge, share), upward, -1);
            over_face = false;
        }
    }
    if (over_face) {
        record_nearest(query, amble_along3(query->from, normal, -above), upward, -1);
    }
    return true;
}

static bool approach_solid(void *context, int obstacle) {
    Query *query = context;
    const Solid *solid = query->world->solids[obstacle];
    AmbleVec2 ground = amble_ground(query->from);
    AmbleVec2 side = amble_solid_nearest_side(solid, ground);
    float y = amble_clamp(query->from.y, solid->bounds.min.y, solid->bounds.max.y);
    AmbleVec3 middle = amble_lerp3(solid->bounds.min, solid->bounds.max, 0.5f);
    AmbleVec3 outward = amble_lift(amble_sub2(side, amble_ground(middle)), 0);
    record_nearest(query, amble_lift(side, y), outward, obstacle);
    if (amble_solid_covers(solid, ground)) {
        record_nearest(query, amble_lift(ground, solid->bounds.max.y), (AmbleVec3){0, 1, 0}, obstacle);
        record_nearest(query, amble_lift(ground, solid->bounds.min.y), (AmbleVec3){0, -1, 0}, obstacle);
    }
    return true;
}

bool amble_sight_nearest_solid(const AmbleWorld *world, AmbleVec3 point, float reach, AmbleHit *hit) {
    Query query = {.world = world, .from = point, .hit.distance = reach};
    amble_tree_near(&world->solid_tree, point, &query.hit.distance, approach_solid, &query);
    amble_tree_near(&world->scenery->triangle_tree, point, &query.hit.distance, approach_triangle, &query);
    if (query.found && hit) {
        *hit = query.hit;
        hit->normal = amble_unit3(hit->normal);
    }
    return query.found;
}

/* The shells that a ray straight up has crossed an odd number of times. */
typedef struct Ascent {
    const AmbleWorld *world;
    AmbleVec3 from;
    int shells[MAX_NESTED_SHELLS];
    int count;
} Ascent;

static bool ascend_through(void *context, int triangle) {
    Ascent *ascent = context;
    const Scenery *scenery = ascent->world->scenery;
    int shell = scenery_shell(scenery, triangle);
    if (shell < 0 || scenery->shell_bottom[shell] > ascent->from.y) {
        return true;
    }
    AmbleVec3 corners[3];
    mesh_triangle(&scenery->triangles, triangle, corners);
    if (!amble_triangle_is_above(corners, ascent->from)) {
        return true;
    }
    for (int i = 0; i < ascent->count; i++) {
        if (ascent->shells[i] == shell) {
            ascent->shells[i] = ascent->shells[--ascent->count];
            return true;
        }
    }
    ascent->shells[ascent->count++] = shell;
    return ascent->count < MAX_NESTED_SHELLS;
}

static bool is_outside_solid(void *context, int obstacle) {
    const Ascent *ascent = context;
    return !solid_holds(ascent->world->solids[obstacle], ascent->from);
}

bool amble_sight_inside_solid(const AmbleWorld *world, AmbleVec3 point) {
    Ascent ascent;
    ascent.world = world;
    ascent.from = point;
    ascent.count = 0;
    if (!amble_tree_in_box(&world->solid_tree, &(AmbleBounds){point, point}, is_outside_solid, &ascent)) {
        return true;
    }
    if (world->scenery->shell_bottom) {
        AmbleBounds column = {point, {point.x, INFINITY, point.z}};
        amble_tree_in_box(&world->scenery->triangle_tree, &column, ascend_through, &ascent);
    }
    return ascent.count > 0;
}
