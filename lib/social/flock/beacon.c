#include "social/flock/beacon.h"

#include "amble/sight.h"

/* Shares of the view distance. The lead leaves room for the flock's circle. */
static const float LEAD = 0.7f, LEAST_LEAD = 0.07f, REPLAN = 0.03f;

enum {
    STRAIGHT_STATIONS_TRIED = 12
};

typedef struct View {
    const Setting *setting;
    AmbleVec3 eye;
} View;

static bool can_be_seen(void *context, const Station *station) {
    const View *view = context;
    return amble_ground_distance(view->eye, station->point) <= view->setting->options->view_distance &&
           amble_sight_clear(view->setting->world, view->eye, station->point, NULL);
}

float amble_replan_distance(const AmbleSuggestOptions *options) {
    return REPLAN * options->view_distance;
}

void amble_beacon_reset(Beacon *beacon) {
    beacon->route.points.count = 0;
}

static void place_on_line(Beacon *beacon, View *view, const Visitor *visitor, AmbleVec3 place) {
    const Setting *setting = view->setting;
    AmbleVec3 onward = amble_unit3(amble_sub3(place, visitor->position));
    float lead = LEAD * setting->options->view_distance;
    for (int i = STRAIGHT_STATIONS_TRIED; i > 0; i--) {
        AmbleVec3 ground = amble_along3(visitor->position, onward, lead * i / STRAIGHT_STATIONS_TRIED);
        beacon->station = amble_station_over(setting, (AmbleSpot){ground, 0});
        if (setting->options->beacon == AMBLE_BEACON_STRAIGHT || can_be_seen(view, &beacon->station)) {
            break;
        }
    }
    beacon->distance_left = amble_distance3(visitor->position, place);
}

static bool still_serves(Beacon *beacon, View *view, const Visitor *visitor) {
    float moved = amble_distance3(beacon->planned_from, visitor->position);
    float halfway = amble_ground_distance(beacon->planned_from, beacon->station.point) / 2;
    return moved == 0 || (moved < amble_min(halfway, amble_replan_distance(view->setting->options)) &&
                          can_be_seen(view, &beacon->station));
}

/* Just before a corner, the route is in sight for only a step. The beacon then stands straight on from the
 * corner, where the user will see round it. */
static void step_past_corner(Beacon *beacon, View *view, const Visitor *visitor) {
    const Setting *setting = view->setting;
    float lead = LEAST_LEAD * setting->options->view_distance;
    if (beacon->route.points.count < 3 || beacon->route.points.items[0].link >= 0 ||
        amble_ground_distance(visitor->position, beacon->station.point) >= lead) {
        return;
    }
    AmbleSpot corner = beacon->route.points.items[1].spot;
    AmbleVec2 start = amble_ground(visitor->footing.position);
    AmbleVec2 onward = amble_unit2(amble_sub2(amble_ground(corner.position), start));
    if (amble_distance2(start, amble_ground(corner.position)) >= lead) {
        return;
    }
    AmbleWalkEnd end;
    amble_surface_walk(setting->world, corner, amble_along2(start, onward, lead), &end);
    Station station = amble_station_over(setting, end.spot);
    if (can_be_seen(view, &station)) {
        beacon->station = station;
    }
}

static bool place_on_route(Beacon *beacon, View *view, const Visitor *visitor, AmbleSpot approach) {
    const Setting *setting = view->setting;
    Lookout lookout = {can_be_seen, view, LEAD * setting->options->view_distance};
    bool has_route = beacon->route.points.count > 0;
    if (has_route && still_serves(beacon, view, visitor)) {
        return true;
    }
    /* A grid of streets has many routes of one length, and the beacon must not jump between them. */
    float slack = setting->options->switch_margin * lookout.lead;
    if (has_route ? !amble_route_replan(&beacon->route, setting, visitor->footing, lookout.lead, slack)
                  : !amble_route_plan(&beacon->route, setting, visitor->footing, approach)) {
        return false;
    }
    amble_route_look_ahead(&beacon->route, setting, &lookout, &beacon->station);
    step_past_corner(beacon, view, visitor);
    beacon->planned_from = visitor->position;
    beacon->distance_left = beacon->route.length;
    return true;
}

void amble_beacon_update(Beacon *beacon, const Setting *setting, const Visitor *visitor, AmbleVec3 place,
                         AmbleSpot approach) {
    View view = {setting, visitor->eye};
    bool follows_route = setting->options->beacon == AMBLE_BEACON_ROUTE && approach.polygon;
    if (!follows_route || !place_on_route(beacon, &view, visitor, approach)) {
        place_on_line(beacon, &view, visitor, place);
    }
}
