/* A walkable route, and the stations along it. */
#ifndef AMBLE_FLOCK_ROUTE_H
#define AMBLE_FLOCK_ROUTE_H

#include "base/array.h"
#include "social/flock/station.h"

/* With no points, there is none. */
typedef struct Route {
    ARRAY_OF(AmbleWaypoint) points;
    float length;
    bool has_link;
} Route;

typedef struct Lookout {
    /* Whether a station will do. */
    bool (*accepts)(void *context, const Station *station);
    void *context;
    float lead; /* how far along the route to look */
} Lookout;

/* INFINITY if there is no way. */
float amble_walking_distance(const Setting *setting, AmbleSpot from, AmbleSpot to);

/* False, with the route empty, if there is no way or no memory. */
bool amble_route_plan(Route *route, const Setting *setting, AmbleSpot from, AmbleSpot to);

/* Plans again from a new start, but joins the route `ahead` metres along it unless that is over `slack`
 * metres longer than the best. */
bool amble_route_replan(Route *route, const Setting *setting, AmbleSpot from, float ahead, float slack);

/* Finds the farthest station that will do. If none does, gives the nearest and returns false. */
bool amble_route_look_ahead(const Route *route, const Setting *setting, const Lookout *lookout,
                            Station *station);

#endif
