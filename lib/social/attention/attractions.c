#include "social/attention/attractions.h"

#include "amble/random.h"
#include "amble/sight.h"

enum {
    PLACES_TRIED = 32,
    NEIGHBOURS_CHECKED = 16,
};

static const float EYE_SHARE_OF_HEIGHT = 0.9f;
/* Metres by which a line of sight stays off an object's top and underside, or may end short of it. */
static const float SIGHT_MARGIN = 0.05f;
/* Metres left between a body and the object, or the next body. */
static const float STANDING_ROOM = 0.1f;
/* How far a look is drawn from the nearest edge toward the middle, in metres. */
static const float LOOK_INWARD = 0.3f;

static const char *name_of_attraction(const void *items, int index) {
    return ((const Attraction *)items)[index].obstacle->name;
}

static bool is_unchanged(const Attraction *before, const Attraction *after) {
    return amble_distance3(before->bounds.min, after->bounds.min) == 0 &&
           amble_distance3(before->bounds.max, after->bounds.max) == 0 &&
           before->obstacle->salience == after->obstacle->salience;
}

static Attraction describe(const AmbleObstacle *obstacle, const Attractions *earlier, double now) {
    Attraction attraction = {.obstacle = obstacle,
                             .bounds = amble_obstacle_bounds(obstacle),
                             .key = amble_hash_text(obstacle->name),
                             .changed_at = now};
    int known = amble_attractions_find(earlier, obstacle->name);
    if (known >= 0) {
        const Attraction *before = &earlier->items[known];
        attraction.visitors = before->visitors;
        attraction.changed_at = is_unchanged(before, &attraction) ? before->changed_at : now;
    }
    return attraction;
}

bool amble_attractions_list(AmbleWorld *world, const Attractions *earlier, double now, Attractions *list) {
    const AmbleWorldDef *def = amble_world_def(world);
    int count = 0;
    for (int i = 0; i < def->obstacle_count; i++) {
        count += def->obstacles[i].salience > 0;
    }
    Attraction *items = calloc(count + 1, sizeof *items);
    *list = (Attractions){.items = items, .names = {.name_of = name_of_attraction, .owner = items}};
    if (!items || !amble_names_reserve(&list->names, count)) {
        amble_attractions_free(list);
        return false;
    }
    for (int i = 0; i < def->obstacle_count; i++) {
        if (def->obstacles[i].salience > 0) {
            items[list->count] = describe(&def->obstacles[i], earlier, now);
            amble_names_insert(&list->names, def->obstacles[i].name, list->count++);
        }
    }
    list->world = amble_world_retain(world);
    return true;
}

void amble_attractions_free(Attractions *list) {
    amble_world_release(list->world);
    amble_names_free(&list->names);
    free(list->items);
    *list = (Attractions){0};
}

int amble_attractions_find(const Attractions *list, const char *name) {
    return list->count > 0 ? amble_names_find(&list->names, name) : -1;
}

static AmbleVec2 nearest_edge(const Attraction *attraction, AmbleVec3 position) {
    return amble_obstacle_nearest_edge(attraction->obstacle, amble_ground(position));
}

static AmbleVec2 middle_of(const Attraction *attraction) {
    return amble_ground(amble_lerp3(attraction->bounds.min, attraction->bounds.max, 0.5f));
}

bool amble_attraction_visible(const AmbleWorld *world, const Attraction *attraction, const AmblePose *pose) {
    AmbleVec3 eye = pose->spot.position;
    eye.y += EYE_SHARE_OF_HEIGHT * pose->height;
    const AmbleBounds *bounds = &attraction->bounds;
    float margin = amble_min(SIGHT_MARGIN, (bounds->max.y - bounds->min.y) / 2);
    float height = amble_clamp(eye.y, bounds->min.y + margin, bounds->max.y - margin);
    AmbleVec3 point = amble_lift(nearest_edge(attraction, eye), height);
    AmbleHit hit;
    if (amble_sight_clear(world, eye, point, &hit)) {
        return true;
    }
    bool hit_it =
        hit.obstacle >= 0 && &amble_world_def(world)->obstacles[hit.obstacle] == attraction->obstacle;
    return hit_it || amble_distance3(hit.position, point) < SIGHT_MARGIN / 2;
}

float amble_attraction_gap(const Attraction *attraction, const AmblePose *pose) {
    AmbleVec3 feet = pose->spot.position;
    return amble_distance2(amble_ground(feet), nearest_edge(attraction, feet)) - pose->radius;
}

bool amble_attraction_beside(const AmbleWorld *world, const Attraction *attraction, const AmblePose *pose,
                             float reach) {
    float feet = pose->spot.position.y;
    /* The mesh keeps a small body as far from the object as the one that it was baked for. */
    float kept_off = amble_max(amble_world_def(world)->bake.agent_radius - pose->radius, 0);
    return attraction->bounds.min.y <= feet + pose->height + reach &&
           attraction->bounds.max.y >= feet - reach &&
           amble_attraction_gap(attraction, pose) <= reach + kept_off &&
           amble_attraction_visible(world, attraction, pose);
}

float amble_attraction_yaw(const Attraction *attraction, AmbleVec3 position) {
    AmbleVec2 edge = nearest_edge(attraction, position);
    AmbleVec2 inward = amble_limit2(amble_sub2(middle_of(attraction), edge), LOOK_INWARD);
    return amble_yaw_of(amble_sub2(amble_add2(edge, inward), amble_ground(position)));
}

/* Where a body would stand at the edge, coming from the direction `yaw`. */
static bool place_from(const AmbleWorld *world, const Attraction *attraction, float yaw, float reach,
                       AmblePose *pose) {
    const AmbleBounds *bounds = &attraction->bounds;
    float around = amble_ground_distance(bounds->min, bounds->max) / 2 + pose->radius;
    AmbleVec2 outside = amble_along2(middle_of(attraction), amble_heading(yaw), around);
    AmbleVec2 edge = amble_obstacle_nearest_edge(attraction->obstacle, outside);
    AmbleVec2 place =
        amble_along2(edge, amble_unit2(amble_sub2(outside, edge)), pose->radius + STANDING_ROOM);
    /* Of the heights from which it can be touched, take the one nearest the body's own. */
    float height = amble_clamp(pose->spot.position.y, bounds->min.y - pose->height / 2, bounds->min.y);
    return amble_surface_nearest(world, amble_lift(place, height), pose->height + reach, &pose->spot) &&
           amble_attraction_beside(world, attraction, pose, reach);
}

static bool is_taken(const AmbleCrowd *crowd, AmbleAgentId agent, const AmblePose *place) {
    AmbleAgentId near[NEIGHBOURS_CHECKED];
    AmbleVec3 feet = place->spot.position;
    int count = amble_crowd_agents_near(crowd, feet, 3 * place->radius + STANDING_ROOM, near, COUNT_OF(near));
    for (int i = 0; i < count && i < COUNT_OF(near); i++) {
        const AmblePose *other = amble_agent_pose(crowd, near[i]);
        if (!amble_same_agent(near[i], agent) &&
            amble_ground_distance(other->spot.position, feet) < other->radius + place->radius) {
            return true;
        }
    }
    return false;
}

PlaceSearch amble_attraction_free_place(const AmbleCrowd *crowd, const Attraction *attraction,
                                        AmbleAgentId agent, float reach, AmbleVec3 *place) {
    const AmbleWorld *world = amble_crowd_def(crowd)->world;
    const AmblePose *pose = amble_agent_pose(crowd, agent);
    AmbleSpot from = pose->spot;
    if (!from.polygon && !amble_surface_nearest(world, from.position, AMBLE_SNAP_DISTANCE, &from)) {
        return PLACES_UNREACHABLE;
    }
    PlaceSearch result = PLACES_UNREACHABLE;
    float nearest = INFINITY;
    for (int i = 0; i < PLACES_TRIED; i++) {
        AmblePose there = *pose;
        if (!place_from(world, attraction, 2 * AMBLE_PI * i / PLACES_TRIED, reach, &there)) {
            continue;
        }
        float distance = amble_distance3(from.position, there.spot.position);
        if (distance >= nearest || !amble_surface_connected(world, from, there.spot)) {
            continue;
        }
        if (!is_taken(crowd, agent, &there)) {
            nearest = distance;
            *place = there.spot.position;
            result = PLACE_FOUND;
        } else if (result != PLACE_FOUND) {
            result = PLACES_ALL_TAKEN;
        }
    }
    return result;
}
