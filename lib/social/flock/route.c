#include "social/flock/route.h"

#include <string.h>

enum {
    STATIONS_TRIED = 24
};

/* A point of a route. */
typedef struct RouteMark {
    AmbleSpot spot;
    int leg; /* it lies between this point and the next */
} RouteMark;

static bool find_path(const Setting *setting, AmbleSpot from, AmbleSpot to, AmblePath *path) {
    AmblePathRequest request = {.from = from, .to = to};
    return amble_surface_connected(setting->world, from, to) &&
           amble_find_path(setting->finder, setting->world, &request, path) && path->complete;
}

float amble_walking_distance(const Setting *setting, AmbleSpot from, AmbleSpot to) {
    AmblePath path;
    return find_path(setting, from, to, &path) ? path.length : INFINITY;
}

static float leg_length(const Route *route, int leg) {
    const AmbleWaypoint *points = route->points.items;
    return amble_distance3(points[leg].spot.position, points[leg + 1].spot.position);
}

/* Puts a path in place of all points before `kept_from`. */
static bool splice(Route *route, const AmblePath *path, int kept_from) {
    int kept = route->points.count - kept_from;
    if (!ARRAY_RESERVE(&route->points, path->count + kept)) {
        route->points.count = 0;
        return false;
    }
    AmbleWaypoint *points = route->points.items;
    memmove(points + path->count, points + kept_from, kept * sizeof *points);
    memcpy(points, path->points, path->count * sizeof *points);
    route->points.count = path->count + kept;
    route->length = 0;
    route->has_link = false;
    for (int leg = 0; leg + 1 < route->points.count; leg++) {
        route->length += leg_length(route, leg);
        route->has_link |= points[leg].link >= 0;
    }
    return true;
}

bool amble_route_plan(Route *route, const Setting *setting, AmbleSpot from, AmbleSpot to) {
    AmblePath path;
    route->points.count = 0;
    return find_path(setting, from, to, &path) && splice(route, &path, 0);
}

/* On a link, the mark is at the link's start. */
static RouteMark mark_at(const Route *route, const AmbleWorld *world, float distance) {
    const AmbleWaypoint *points = route->points.items;
    int leg = 0;
    while (leg + 1 < route->points.count && distance >= leg_length(route, leg)) {
        distance -= leg_length(route, leg++);
    }
    if (leg + 1 == route->points.count || points[leg].link >= 0) {
        return (RouteMark){points[leg].spot, leg};
    }
    AmbleVec3 point = amble_lerp3(points[leg].spot.position, points[leg + 1].spot.position,
                                  distance / leg_length(route, leg));
    AmbleWalkEnd end;
    amble_surface_walk(world, points[leg].spot, amble_ground(point), &end);
    return (RouteMark){end.spot, leg};
}

bool amble_route_replan(Route *route, const Setting *setting, AmbleSpot from, float ahead, float slack) {
    AmbleWaypoint end = route->points.items[route->points.count - 1];
    RouteMark mark = mark_at(route, setting->world, ahead);
    int link = route->points.items[mark.leg].link;
    AmblePath path;
    if (link >= 0 || !find_path(setting, from, mark.spot, &path) || !splice(route, &path, mark.leg + 1)) {
        return amble_route_plan(route, setting, from, end.spot);
    }
    if (find_path(setting, from, end.spot, &path) && path.length + slack < route->length) {
        return splice(route, &path, route->points.count);
    }
    return true;
}

bool amble_route_look_ahead(const Route *route, const Setting *setting, const Lookout *lookout,
                            Station *station) {
    float lead = amble_min(lookout->lead, route->length);
    for (int i = STATIONS_TRIED; i > 0; i--) {
        RouteMark mark = mark_at(route, setting->world, lead * i / STATIONS_TRIED);
        *station = amble_station_over(setting, mark.spot);
        if (lookout->accepts(lookout->context, station)) {
            return true;
        }
    }
    return false;
}
