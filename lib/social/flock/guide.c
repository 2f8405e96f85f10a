#include "social/flock/guide.h"

#include <string.h>

#include "amble/sight.h"

/* The chosen place stays in view, and stays near, a little past where another would come to be. */
static const float HELD_DISTANCE = 1.05f, HELD_ANGLE = 0.1f;
/* Seconds out of view before the choice yields to a place in view: a farther one, or one about as far. */
static const float GRACE = 0.75f, GRACE_FOR_EQUALS = 2.5f;
/* A walk this many times the straight line is a detour. */
static const float DETOUR = 1.5f;
/* Sight aims this far above a place, which often lies in the floor, and stops short of what it hangs on. */
static const float PLACE_LIFT = 0.3f, PLACE_SKIN = 0.05f;
/* Metres by which a visitor may be beside the ground that they were on, and still count as on it. */
static const float FOOTING_SLACK = 0.75f;

enum {
    /* Bounds one decision. A flock remembers these, and goes on with the rest in its next step. */
    MOST_FOUND_UNREACHABLE = 1024
};

typedef struct Search {
    Guide *guide;
    const Setting *setting;
    bool only_in_view;
    int found_unreachable;
    Choice best;
} Search;

static float distance_to(const Guide *guide, const AmbleLocation *location) {
    return amble_distance3(guide->visitor.position, location->position);
}

static bool is_unhidden(const AmbleWorld *world, AmbleVec3 eye, AmbleVec3 place) {
    AmbleVec3 aim = {place.x, place.y + PLACE_LIFT, place.z};
    AmbleHit front, back;
    if (amble_sight_clear(world, eye, aim, &front) || amble_distance3(front.position, aim) < PLACE_SKIN) {
        return true;
    }
    /* A place inside an obstacle, such as a statue, is seen when that is. */
    return front.obstacle >= 0 && !amble_sight_clear(world, aim, eye, &back) && back.distance == 0 &&
           back.obstacle == front.obstacle;
}

static bool is_in_view(const Guide *guide, const Setting *setting, const AmbleLocation *location, bool held) {
    const Visitor *visitor = &guide->visitor;
    float range = setting->options->view_distance * (held ? HELD_DISTANCE : 1);
    float half_angle = setting->options->view_angle / 2 + (held ? HELD_ANGLE : 0);
    float bearing = amble_yaw_of(amble_ground(amble_sub3(location->position, visitor->position)));
    return distance_to(guide, location) <= range &&
           fabsf(amble_wrap_angle(bearing - visitor->yaw)) <= half_angle &&
           is_unhidden(setting->world, visitor->eye, location->position);
}

static bool can_reach(const Guide *guide, const Setting *setting, Choice *choice) {
    choice->approach = (AmbleSpot){0};
    return !guide->visitor.footing.polygon ||
           amble_find_approach(setting, guide->visitor.footing, choice->location->position,
                               &choice->approach);
}

static bool consider(void *context, int index) {
    Search *search = context;
    Guide *guide = search->guide;
    Choice choice = {.location = amble_locations_at(guide->agenda.list, index), .index = index};
    if (search->only_in_view && !is_in_view(guide, search->setting, choice.location, false)) {
        return false;
    }
    if (choice.location == guide->choice.location) {
        search->best = guide->choice;
        return true;
    }
    if (search->found_unreachable == MOST_FOUND_UNREACHABLE) {
        return false;
    }
    if (!can_reach(guide, search->setting, &choice)) {
        amble_location_set_remove(guide->agenda.candidates, index);
        search->found_unreachable++;
        return false;
    }
    search->best = choice;
    return true;
}

static Choice nearest_place(Guide *guide, const Setting *setting, bool only_in_view) {
    Search search = {.guide = guide, .setting = setting, .only_in_view = only_in_view};
    if (guide->agenda.remaining > 0) {
        float reach = only_in_view ? setting->options->view_distance : INFINITY;
        AmbleLocationQuery query = {guide->visitor.position, reach, guide->agenda.candidates, consider,
                                    &search};
        amble_locations_nearest(guide->agenda.list, &query);
    }
    return search.best;
}

void amble_guide_forget_ways(Guide *guide) {
    Agenda *agenda = &guide->agenda;
    if (agenda->list) {
        memcpy(agenda->candidates, agenda->unvisited,
               amble_locations_set_words(agenda->list) * sizeof *agenda->unvisited);
    }
    guide->visitor.footing = (AmbleSpot){0};
    guide->must_check_choice = true;
    guide->refused = NULL;
    amble_beacon_reset(&guide->beacon);
}

/* Who jumps beside a table is nearest to its top, but has not left the floor. */
static bool stays_on_same_ground(const AmbleWorld *world, AmbleSpot last, AmbleVec3 position,
                                 AmbleSpot *spot) {
    if (amble_distance3(last.position, position) > AMBLE_SNAP_DISTANCE + FOOTING_SLACK) {
        return false;
    }
    AmbleSpot slid = amble_surface_slide(world, last, amble_ground(position));
    if (amble_ground_distance(slid.position, position) > FOOTING_SLACK) {
        return false;
    }
    *spot = slid;
    return true;
}

static void locate_visitor(Guide *guide, const Setting *setting, AmbleVec3 position, float yaw) {
    const AmbleWorld *world = setting->world;
    AmbleSpot last = guide->visitor.footing, footing;
    if (!setting->options->on_foot ||
        !amble_surface_nearest(world, position, AMBLE_SNAP_DISTANCE, &footing)) {
        footing = (AmbleSpot){0};
    }
    bool same_ways = !last.polygon && !footing.polygon;
    if (last.polygon) {
        same_ways = (footing.polygon && amble_surface_connected(world, last, footing) &&
                     amble_surface_connected(world, footing, last)) ||
                    stays_on_same_ground(world, last, position, &footing);
    }
    if (!same_ways) {
        amble_guide_forget_ways(guide);
    }
    AmbleVec3 eye = {position.x, position.y + setting->options->eye_height, position.z};
    guide->visitor = (Visitor){position, eye, yaw, footing};
}

static void check_choice(Guide *guide, const Setting *setting) {
    Choice *choice = &guide->choice;
    if (choice->location && (!amble_location_set_has(guide->agenda.unvisited, choice->index) ||
                             (guide->must_check_choice && !can_reach(guide, setting, choice)))) {
        *choice = (Choice){0};
    }
    guide->must_check_choice = false;
}

static bool looks_better(const Guide *guide, const Setting *setting, const Choice *rival, bool in_view) {
    float share = 1 - setting->options->switch_margin;
    float to_rival = distance_to(guide, rival->location),
          to_choice = distance_to(guide, guide->choice.location);
    bool clearly_nearer = to_rival < share * to_choice, clearly_farther = to_choice < share * to_rival;
    if (!in_view) {
        return clearly_nearer && guide->unseen_time > GRACE;
    }
    return clearly_nearer || guide->unseen_time > (clearly_farther ? GRACE : GRACE_FOR_EQUALS);
}

/* The way to one place can lead past another, whose own way leads back. Asking for a shorter walk breaks
 * that loop. A place in view is only asked when it was given up before and lies round a detour. */
static bool is_worth_the_walk(Guide *guide, const Setting *setting, const Choice *rival, bool in_view) {
    const Visitor *visitor = &guide->visitor;
    if (!visitor->footing.polygon || (in_view && rival->location != guide->given_up)) {
        return true;
    }
    if (rival->location == guide->refused &&
        amble_distance3(guide->refused_at, visitor->position) < amble_replan_distance(setting->options)) {
        return false;
    }
    float walk = amble_walking_distance(setting, visitor->footing, rival->approach);
    if ((in_view && walk < DETOUR * distance_to(guide, rival->location)) ||
        walk < amble_walking_distance(setting, visitor->footing, guide->choice.approach)) {
        return true;
    }
    guide->refused = rival->location;
    guide->refused_at = visitor->position;
    return false;
}

/* Returns whether the place that it ends with is in view. */
static bool choose(Guide *guide, const Setting *setting, float dt) {
    const AmbleLocation *current = guide->choice.location;
    bool current_in_view = current && is_in_view(guide, setting, current, true);
    guide->unseen_time = current_in_view ? 0 : guide->unseen_time + dt;
    Choice rival = nearest_place(guide, setting, true);
    bool in_view = rival.location;
    if (!in_view) {
        rival = nearest_place(guide, setting, false);
    }
    if (!rival.location || rival.location == current ||
        (current && !(looks_better(guide, setting, &rival, in_view) &&
                      is_worth_the_walk(guide, setting, &rival, in_view)))) {
        return current_in_view;
    }
    guide->given_up = current;
    guide->refused = NULL;
    guide->choice = rival;
    guide->unseen_time = in_view ? 0 : INFINITY;
    guide->mode = AMBLE_SUGGEST_BEACON;
    amble_beacon_reset(&guide->beacon);
    return in_view;
}

void amble_guide_decide(Guide *guide, const Setting *setting, AmbleVec3 position, float yaw, float dt) {
    locate_visitor(guide, setting, position, yaw);
    check_choice(guide, setting);
    bool in_view = choose(guide, setting, dt);
    const Choice *choice = &guide->choice;
    if (!choice->location) {
        guide->mode = AMBLE_SUGGEST_FREE;
        guide->target = amble_station_over(setting, (AmbleSpot){position, 0});
        guide->target.foot = guide->visitor.footing;
        return;
    }
    AmbleVec3 place = choice->location->position;
    float near = setting->options->view_distance * (guide->mode == AMBLE_SUGGEST_BEACON ? 1 : HELD_DISTANCE);
    guide->distance_left = amble_distance3(position, place);
    if (in_view || guide->distance_left <= near) {
        guide->mode = in_view ? AMBLE_SUGGEST_VISIBLE : AMBLE_SUGGEST_NEARBY;
        guide->target = amble_station_for_place(setting, place, choice->approach);
        return;
    }
    amble_beacon_update(&guide->beacon, setting, &guide->visitor, place, choice->approach);
    guide->mode = AMBLE_SUGGEST_BEACON;
    guide->target = guide->beacon.station;
    guide->distance_left = guide->beacon.distance_left;
}

static Choice find_choice(const AmbleLocations *list, const char *id) {
    int index = list && id ? amble_locations_find(list, id) : -1;
    return index < 0 ? (Choice){0} : (Choice){.location = amble_locations_at(list, index), .index = index};
}

void amble_guide_set_agenda(Guide *guide, Agenda agenda, const char *current) {
    const AmbleLocation *before = guide->choice.location;
    Choice choice = find_choice(agenda.list, current);
    if (!before || !choice.location || amble_distance3(before->position, choice.location->position) > 0) {
        guide->unseen_time = INFINITY;
        guide->mode = AMBLE_SUGGEST_BEACON;
        amble_beacon_reset(&guide->beacon);
    }
    guide->given_up = guide->given_up ? find_choice(agenda.list, guide->given_up->id).location : NULL;
    guide->refused = NULL;
    guide->choice = choice;
    guide->must_check_choice = true;
    amble_agenda_free(&guide->agenda);
    guide->agenda = agenda;
}

AmbleSuggestion amble_guide_suggestion(const Guide *guide) {
    return (AmbleSuggestion){guide->mode, guide->choice.location, guide->target.point,
                             guide->agenda.remaining};
}

void amble_guide_free(Guide *guide) {
    amble_agenda_free(&guide->agenda);
    ARRAY_FREE(&guide->beacon.route.points);
}
