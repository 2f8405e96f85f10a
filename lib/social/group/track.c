/* The path's corners are first moved clear of what they bend round. A scout then chases a point that runs
 * ahead along them, which rounds them off, and leaves a station every half metre. */
#include "social/group/track.h"

#include <string.h>

#define LEAST_LEAD 1.2f   /* metres from the scout to its aim */
#define CORNER_CUT 0.2f   /* the share of the lead by which the scout cuts a corner */
#define SHIFT_TRIES 3     /* each half as far as the last */
#define SAME_PLACE 0.01f  /* metres */
#define SAME_STOREY 1.0f  /* metres of height */
#define HOP 1.8f          /* metres across the largest obstacle that a group splits round, on the mesh */
#define SPLIT_WIDTH 2.5f  /* a narrower group never splits, */
#define SPLIT_SHARE 0.65f /* nor does one that has this share of its width */

bool amble_in_plain_reach(const AmbleWorld *world, AmbleSpot from, AmbleVec3 to) {
    AmbleWalkEnd end;
    return from.polygon && amble_surface_walk(world, from, amble_ground(to), &end) &&
           fabsf(end.spot.position.y - to.y) < SAME_STOREY;
}

static AmbleSpot walk(const AmbleWorld *world, AmbleSpot from, AmbleVec2 direction, float distance) {
    AmbleWalkEnd end;
    amble_surface_walk(world, from, amble_along2(amble_ground(from.position), direction, distance), &end);
    return end.spot;
}

static AmbleVec2 direction_to(AmbleVec3 from, AmbleVec3 to) {
    return amble_unit2(amble_sub2(amble_ground(to), amble_ground(from)));
}

static float lead_of(const Track *track) {
    return LEAST_LEAD + track->gauge.width * 0.75f;
}

static AmbleSpot widen_corner(const AmbleWorld *world, AmbleSpot before, const AmbleWaypoint *corner,
                              float wanted) {
    AmbleSpot spot = corner->spot;
    AmbleVec3 after = corner[1].spot.position;
    AmbleVec2 outward = amble_unit2(amble_sub2(direction_to(corner[-1].spot.position, spot.position),
                                               direction_to(spot.position, after)));
    float shift = amble_ground_distance(spot.position, walk(world, spot, outward, 2 * wanted).position) / 2;
    for (int attempt = 0; attempt < SHIFT_TRIES; attempt++) {
        AmbleSpot moved = walk(world, spot, outward, shift);
        if (amble_in_plain_reach(world, before, moved.position) &&
            amble_in_plain_reach(world, moved, after)) {
            return moved;
        }
        shift /= 2;
    }
    return spot;
}

static void widen_corners(Track *track, const AmbleWorld *world, const AmbleWaypoint *points, int count) {
    float clearance = track->gauge.width / 2 + track->gauge.margin + CORNER_CUT * lead_of(track);
    AmbleSpot before = points[0].spot;
    track->corners.items[0] = before.position;
    track->corners.count = count;
    track->length = 0;
    for (int i = 1; i < count; i++) {
        AmbleSpot spot = points[i].spot;
        if (i < count - 1) {
            float to_ends = amble_min(amble_distance3(spot.position, points[0].spot.position),
                                      amble_distance3(spot.position, points[count - 1].spot.position));
            spot = widen_corner(world, before, &points[i], amble_min(clearance, to_ends / 2 + STATION_STEP));
        }
        track->corners.items[i] = spot.position;
        track->length += amble_ground_distance(before.position, spot.position);
        before = spot;
    }
}

/* Moves the aim on until it is far enough ahead, or would go out of the scout's sight. */
static void advance_aim(Track *track, const AmbleWorld *world, AmbleSpot scout) {
    while (track->next_corner < track->corners.count) {
        float lead = amble_ground_distance(scout.position, track->aim);
        if (lead >= lead_of(track)) {
            return;
        }
        AmbleVec3 corner = track->corners.items[track->next_corner];
        float left = amble_ground_distance(track->aim, corner);
        AmbleVec3 next = left > STATION_STEP ? amble_lerp3(track->aim, corner, STATION_STEP / left) : corner;
        AmbleVec2 leg = direction_to(track->aim, corner);
        bool straight_on = amble_distance2(leg, direction_to(scout.position, track->aim)) * lead < SAME_PLACE;
        if (!straight_on && !amble_surface_walk(world, scout, amble_ground(next), NULL)) {
            return;
        }
        track->aim = next;
        track->next_corner += left <= STATION_STEP;
    }
}

/* Whether what stopped a sideways probe at `from` can be walked round both ahead and behind. */
static bool hop_obstacle(const AmbleWorld *world, AmbleSpot *from, AmbleVec2 side) {
    AmbleSpot near = walk(world, *from, side, -STATION_STEP / 2);
    AmbleVec2 beyond = amble_along2(amble_ground(from->position), side, HOP);
    AmbleWalkEnd end;
    for (int sign = -1; sign <= 1; sign += 2) {
        AmbleVec2 past = amble_scale2(amble_right2(side), (float)sign * HOP);
        AmbleSpot back = walk(world, near, side, -STATION_STEP);
        if (!amble_surface_walk(world, back, amble_add2(amble_ground(back.position), past), &end) ||
            !amble_surface_walk(world, end.spot, amble_add2(beyond, past), &end) ||
            !amble_surface_walk(world, end.spot, beyond, &end)) {
            return false;
        }
    }
    *from = end.spot;
    return true;
}

static float probe_past_obstacles(const AmbleWorld *world, Station *station, AmbleVec2 side, float reach) {
    AmbleSpot spot = station->spot;
    float room = 0;
    for (;;) {
        spot = walk(world, spot, side, amble_max(reach - room, 0));
        room = amble_ground_distance(station->spot.position, spot.position);
        if (room > reach - SAME_PLACE || !hop_obstacle(world, &spot, side)) {
            return room;
        }
        station->porous = true;
        room += HOP;
    }
}

static Station survey(const Track *track, const AmbleWorld *world, AmbleSpot spot, AmbleVec2 forward) {
    const TrackGauge *gauge = &track->gauge;
    AmbleVec2 right = amble_right2(forward);
    Station station = {.spot = spot, .forward = forward};
    station.high = amble_ground_distance(spot.position, walk(world, spot, right, gauge->reach).position);
    station.low = -amble_ground_distance(spot.position, walk(world, spot, right, -gauge->reach).position);
    if (gauge->width > SPLIT_WIDTH && station.high - station.low < SPLIT_SHARE * gauge->width) {
        station.high = probe_past_obstacles(world, &station, right, gauge->reach);
        station.low = -probe_past_obstacles(world, &station, amble_scale2(right, -1), gauge->reach);
    }
    return station;
}

/* Returns whether it changed anything. */
static bool funnel(Station *station, const Station *neighbour) {
    float low = amble_max(station->low, neighbour->low - FUNNEL_SLOPE * STATION_STEP);
    float high = amble_min(station->high, neighbour->high + FUNNEL_SLOPE * STATION_STEP);
    bool changed = low != station->low || high != station->high;
    station->low = low;
    station->high = high;
    return changed;
}

/* Needs reserved room. */
static void add_station(Track *track, Station station) {
    Station *stations = track->stations.items;
    int index = track->stations.count++;
    stations[index] = station;
    if (index > 0) {
        funnel(&stations[index], &stations[index - 1]);
    }
    while (index > 0 && funnel(&stations[index - 1], &stations[index])) {
        index--;
    }
}

bool amble_track_lay(Track *track, const AmbleWorld *world, const AmbleWaypoint *points, int count,
                     TrackGauge gauge) {
    int most_behind = (int)ceilf(gauge.behind / STATION_STEP);
    if (!ARRAY_RESERVE(&track->corners, count) || !ARRAY_RESERVE(&track->stations, most_behind + 2)) {
        return false;
    }
    AmbleSpot start = points[0].spot;
    track->gauge = gauge;
    track->finished = false;
    track->aim = start.position;
    track->next_corner = 1;
    widen_corners(track, world, points, count);
    advance_aim(track, world, start);

    AmbleVec2 forward = direction_to(start.position, track->aim);
    AmbleSpot rear = walk(world, start, forward, -(float)most_behind * STATION_STEP - SAME_PLACE);
    int behind =
        (int)amble_min(amble_ground_distance(start.position, rear.position) / STATION_STEP, most_behind);
    track->first = -(float)behind * STATION_STEP;
    track->stations.count = 0;
    for (int i = behind; i >= 0; i--) {
        add_station(track,
                    survey(track, world, walk(world, start, forward, -(float)i * STATION_STEP), forward));
    }
    return true;
}

static void scout_on(Track *track, const AmbleWorld *world) {
    const Station *last = &track->stations.items[track->stations.count - 1];
    advance_aim(track, world, last->spot);
    float lead = amble_ground_distance(last->spot.position, track->aim);
    float stride = amble_min(lead, STATION_STEP);
    AmbleVec2 direction = direction_to(last->spot.position, track->aim);
    AmbleVec2 target = amble_along2(amble_ground(last->spot.position), direction, stride);
    AmbleWalkEnd end;
    if (!amble_surface_walk(world, last->spot, target, &end)) {
        /* It grazed a wall, by rounding. The aim lies on the path, so the scout can always go on from there.
         */
        end.spot = amble_surface_slide(world, last->spot, target);
        if (amble_ground_distance(end.spot.position, track->aim) > lead - stride / 2) {
            amble_surface_nearest(world, track->aim, INFINITY, &end.spot);
            track->aim = end.spot.position;
            lead = 0;
        }
    }
    track->finished = track->next_corner == track->corners.count && lead <= STATION_STEP;
    AmbleVec2 forward = amble_unit2(amble_along2(last->forward, direction, 2));
    add_station(track, survey(track, world, end.spot, forward));
}

bool amble_track_extend(Track *track, const AmbleWorld *world, float along) {
    while (!track->finished && track_last(track) < along) {
        if (!ARRAY_RESERVE(&track->stations, track->stations.count + 1)) {
            return false;
        }
        scout_on(track, world);
    }
    return true;
}

void amble_track_forget_before(Track *track, float along) {
    int spent = (int)track_index(track, along);
    if (spent > track->stations.count / 4) {
        track->stations.count -= spent;
        track->first += (float)spent * STATION_STEP;
        memmove(track->stations.items, track->stations.items + spent,
                track->stations.count * sizeof(Station));
    }
}

bool amble_track_touches(const Track *track, AmbleBounds region) {
    AmbleVec2 center = amble_lerp2(amble_ground(region.min), amble_ground(region.max), 0.5f);
    float range = amble_ground_distance(region.min, region.max) / 2 + track->gauge.reach + lead_of(track);
    for (int i = 1; i < track->corners.count; i++) {
        AmbleVec2 nearest = amble_nearest_on_segment2(center, amble_ground(track->corners.items[i - 1]),
                                                      amble_ground(track->corners.items[i]));
        if (amble_distance2(center, nearest) < range) {
            return true;
        }
    }
    return false;
}

bool amble_track_rebase(Track *track, const AmbleWorld *world) {
    for (int i = 0; i < track->stations.count; i++) {
        AmbleSpot *spot = &track->stations.items[i].spot;
        if (!amble_surface_nearest(world, spot->position, STATION_STEP, spot)) {
            return false;
        }
    }
    return true;
}

AmbleSpot amble_track_spot(const Track *track, const AmbleWorld *world, float along, AmbleVec2 position) {
    const Station *station = track_station(track, along);
    AmbleWalkEnd end;
    if (!amble_surface_walk(world, station->spot, position, &end) && station->porous) {
        amble_surface_nearest(world, amble_lift(position, station->spot.position.y), HOP, &end.spot);
    }
    return end.spot;
}

void amble_track_free(Track *track) {
    ARRAY_FREE(&track->stations);
    ARRAY_FREE(&track->corners);
}
