/* Makes a tour from its definition. All that can fail is done on a draft, which then takes the tour's place.
 */
#include "social/tour/tour_state.h"

#include <string.h>

#include "amble/random.h"
#include "base/names.h"

/* A stop that was written out and read back may differ by rounding. */
#define SAME_PLACE 0.001f

typedef struct Draft {
    AmbleCrowd *crowd;
    const AmbleTourDef *def;
    AmbleTour *old; /* of that name, or NULL */
    AmbleTour tour;
    NameIndex followers;
    bool carries_on;
} Draft;

AmbleTourDef amble_default_tour_def(void) {
    return (AmbleTourDef){.options = amble_default_placement_options()};
}

static void free_lists(AmbleTour *tour) {
    free(tour->follower_names);
    free(tour->members);
    free(tour->stops);
}

void amble_tour_destroy(void *tour) {
    free_lists(tour);
    free(tour);
}

static bool find_agent(const AmbleCrowd *crowd, const char *name, AmbleAgentId *agent, AmbleError *error) {
    return amble_crowd_find_agent(crowd, name, agent) ||
           amble_fail(error, AMBLE_INVALID, "", "there is no agent '%s'", name);
}

static bool check_sizes(const AmbleTourDef *def, AmbleError *error) {
    if (def->follower_count < 0 || def->follower_count > AMBLE_MAX_FOLLOWERS) {
        return amble_fail(error, AMBLE_TOO_LARGE, "/followers", "a tour has at most %d followers",
                          AMBLE_MAX_FOLLOWERS);
    }
    if (def->stop_count < 0 || def->stop_count > AMBLE_MAX_TOUR_STOPS) {
        return amble_fail(error, AMBLE_TOO_LARGE, "/stops", "a tour has at most %d stops",
                          AMBLE_MAX_TOUR_STOPS);
    }
    return true;
}

static const char *follower_name(const void *tour, int index) {
    return ((const AmbleTour *)tour)->follower_names[index];
}

static bool copy_definition(Draft *draft, AmbleError *error) {
    const AmbleTourDef *def = draft->def;
    AmbleTour *tour = &draft->tour;
    tour->follower_names = calloc((size_t)def->follower_count + 1, sizeof *tour->follower_names);
    tour->members = calloc((size_t)def->follower_count + 1, sizeof *tour->members);
    tour->stops = calloc((size_t)def->stop_count + 1, sizeof *tour->stops);
    if (!tour->follower_names || !tour->members || !tour->stops ||
        !amble_names_reserve(&draft->followers, def->follower_count)) {
        return amble_fail_no_memory(error);
    }
    amble_copy_name(tour->guide_name, def->guide);
    tour->member_count = def->follower_count;
    for (int i = 0; i < def->follower_count; i++) {
        amble_copy_name(tour->follower_names[i], def->followers[i]);
    }
    tour->stop_count = def->stop_count;
    for (int i = 0; i < def->stop_count; i++) {
        tour->stops[i] = def->stops[i];
    }
    tour->loop = def->loop;
    tour->options = def->options;
    return true;
}

static bool enrol(Draft *draft, int index, AmbleError *error) {
    const char *name = draft->def->followers[index];
    if (strcmp(name, draft->def->guide) == 0) {
        return amble_fail(error, AMBLE_INVALID, "", "'%s' is the guide, so it cannot follow", name);
    }
    if (amble_names_find(&draft->followers, name) >= 0) {
        return amble_fail(error, AMBLE_INVALID, "", "the follower '%s' is listed twice", name);
    }
    amble_names_insert(&draft->followers, name, index);
    return find_agent(draft->crowd, name, &draft->tour.members[index].agent, error);
}

static bool find_agents(Draft *draft, AmbleError *error) {
    if (!find_agent(draft->crowd, draft->def->guide, &draft->tour.guide, error)) {
        return amble_fail_within(error, "/guide");
    }
    for (int i = 0; i < draft->def->follower_count; i++) {
        if (!enrol(draft, i, error)) {
            return amble_fail_within(error, "/followers/%d", i);
        }
    }
    return true;
}

static bool is_same_stop(const AmbleTourStop *a, const AmbleTourStop *b) {
    return amble_distance3(a->position, b->position) < SAME_PLACE && a->has_yaw == b->has_yaw &&
           (!a->has_yaw || fabsf(amble_wrap_angle(a->yaw - b->yaw)) < SAME_PLACE);
}

static bool has_stop(const AmbleTour *tour, int index, const AmbleTourStop *stop) {
    return index < tour->stop_count && is_same_stop(&tour->stops[index], stop);
}

static bool has_external_guide(const Draft *draft) {
    return amble_agent_pose(draft->crowd, draft->tour.guide)->control == AMBLE_EXTERNAL;
}

static bool can_carry_on(const Draft *draft) {
    const AmbleTour *old = draft->old;
    if (!old || old->now.state == AMBLE_TOUR_FINISHED || !amble_same_agent(old->guide, draft->tour.guide)) {
        return false;
    }
    for (int i = 0; i <= old->now.stop && i < old->stop_count; i++) {
        if (!has_stop(&draft->tour, i, &old->stops[i])) {
            return false;
        }
    }
    return true;
}

static bool can_walk(const Draft *draft, AmbleSpot from, AmbleSpot to) {
    const AmbleWorld *world = amble_crowd_def(draft->crowd)->world;
    float radius = amble_agent_pose(draft->crowd, draft->tour.guide)->radius;
    if (!amble_surface_connected(world, from, to)) {
        return false;
    }
    /* Only a search tells whether a body that is wider than the mesh's fits through. */
    AmblePath path;
    return radius <= amble_world_def(world)->bake.agent_radius ||
           !amble_find_path(amble_crowd_pathfinder(draft->crowd), world,
                            &(AmblePathRequest){.from = from, .to = to, .radius = radius}, &path) ||
           path.complete;
}

/* Moves `at` on to the stop. */
static bool check_stop(const Draft *draft, int index, AmbleSpot *at, AmbleError *error) {
    const AmbleTourStop *stop = &draft->tour.stops[index];
    if (stop->has_yaw && !isfinite(stop->yaw)) {
        return amble_fail(error, AMBLE_INVALID, "/yaw", "yaw must be a finite number");
    }
    if (stop->has_dwell && !(stop->dwell >= 0 && stop->dwell <= AMBLE_MAX_DWELL)) {
        return amble_fail(error, AMBLE_INVALID, "/dwell", "dwell must be from 0 to %g", AMBLE_MAX_DWELL);
    }
    /* A stop that the world has since cut off must not keep the tour from taking in a follower. */
    if (draft->carries_on && has_stop(draft->old, index, stop)) {
        return true;
    }
    AmbleSpot spot;
    if (!amble_is_finite3(stop->position) ||
        !amble_surface_nearest(amble_crowd_def(draft->crowd)->world, stop->position, AMBLE_SNAP_DISTANCE,
                               &spot)) {
        return amble_fail(error, AMBLE_INVALID, "/position",
                          "stop %d is off the mesh: no floor lies within %g m", index, AMBLE_SNAP_DISTANCE);
    }
    if (!can_walk(draft, *at, spot)) {
        return amble_fail(error, AMBLE_INVALID, "/position", "stop %d cannot be reached by the guide '%s'",
                          index, draft->tour.guide_name);
    }
    *at = spot;
    return true;
}

static bool check_stops(const Draft *draft, AmbleError *error) {
    const AmbleTour *tour = &draft->tour;
    AmbleSpot at;
    if (!amble_tour_find_spot(draft->crowd, tour->guide, draft->carries_on ? INFINITY : AMBLE_SNAP_DISTANCE,
                              &at)) {
        return amble_fail(error, AMBLE_INVALID, "/guide", "the guide '%s' is off the mesh", tour->guide_name);
    }
    if (tour->stop_count == 0 && !draft->carries_on && !has_external_guide(draft)) {
        return amble_fail(error, AMBLE_INVALID, "/stops",
                          "a tour needs a stop, unless its guide is external");
    }
    for (int i = 0; i < tour->stop_count; i++) {
        if (!check_stop(draft, i, &at, error)) {
            return amble_fail_within(error, "/stops/%d", i);
        }
    }
    return true;
}

static bool have_same_spots(const AmblePlacementOptions *a, const AmblePlacementOptions *b) {
    return a->guide_distance == b->guide_distance && a->spacing == b->spacing && a->span == b->span &&
           a->skip == b->skip && a->jitter == b->jitter && a->clearance == b->clearance &&
           a->eye_height == b->eye_height && a->max_party == b->max_party;
}

static bool carry_on(Draft *draft, AmbleError *error) {
    AmbleTour *tour = &draft->tour;
    const AmbleTour *old = draft->old;
    bool keeps_spots = have_same_spots(&old->options, &tour->options);
    tour->now = old->now;
    for (int i = 0; i < old->member_count; i++) {
        int index = amble_names_find(&draft->followers, old->follower_names[i]);
        if (index >= 0) {
            tour->members[index] = old->members[i];
            tour->members[index].placement.placed &= keeps_spots;
        }
    }
    if (!keeps_spots && tour->now.state == AMBLE_TOUR_PRESENTING) {
        tour->now.state = AMBLE_TOUR_WALKING;
    }
    return amble_tour_review(tour, draft->crowd, error);
}

static bool start(Draft *draft, AmbleError *error) {
    AmbleTour *tour = &draft->tour;
    tour->now.seed = amble_crowd_def(draft->crowd)->seed ^ amble_hash_text(tour->name);
    return has_external_guide(draft) ? amble_tour_gather_here(tour, draft->crowd, error)
                                     : amble_tour_set_off(tour, draft->crowd, 0, error);
}

static bool write_draft(Draft *draft, AmbleError *error) {
    if (!amble_check_placement_options(&draft->def->options, error)) {
        return amble_fail_within(error, "/options");
    }
    if (!check_sizes(draft->def, error) || !copy_definition(draft, error) || !find_agents(draft, error)) {
        return false;
    }
    draft->carries_on = can_carry_on(draft);
    return check_stops(draft, error) && (draft->carries_on ? carry_on(draft, error) : start(draft, error));
}

static AmbleTour *add_empty_tour(AmbleCrowd *crowd, const char *name, AmbleError *error) {
    AmbleTour *tour = calloc(1, sizeof *tour);
    if (!tour) {
        amble_fail_no_memory(error);
        return NULL;
    }
    tour->now.state = AMBLE_TOUR_FINISHED;
    if (!amble_crowd_add_director(crowd, &amble_tour_type, name, tour, error)) {
        free(tour);
        return NULL;
    }
    return tour;
}

static void release_leavers(const Draft *draft, AmbleTour *tour) {
    if (!amble_same_agent(tour->guide, draft->tour.guide)) {
        amble_crowd_release(draft->crowd, tour->guide);
    }
    for (int i = tour->member_count - 1; i >= 0; i--) {
        if (amble_names_find(&draft->followers, tour->follower_names[i]) < 0) {
            amble_crowd_release(draft->crowd, tour->members[i].agent);
            amble_tour_drop_member(tour, draft->crowd, i, "released");
        }
    }
}

static bool claim(AmbleCrowd *crowd, const AmbleTour *tour, AmbleAgentId agent) {
    bool is_new = amble_agent_director(crowd, agent, NULL) != tour;
    if (is_new) {
        amble_crowd_claim(crowd, agent, &amble_tour_type, tour->name);
    }
    return is_new;
}

static void adopt(const Draft *draft, AmbleTour *tour) {
    if (tour->now.state != AMBLE_TOUR_FINISHED) {
        release_leavers(draft, tour);
    }
    AmbleTour replaced = *tour;
    *tour = draft->tour;
    free_lists(&replaced);
    claim(draft->crowd, tour, tour->guide);
    for (int i = 0; i < tour->member_count; i++) {
        if (claim(draft->crowd, tour, tour->members[i].agent) && draft->carries_on) {
            amble_crowd_emit(draft->crowd, (AmbleEventDef){.type = &amble_event_tour_joined,
                                                           .subject = tour->name,
                                                           .object = tour->follower_names[i]});
        }
    }
}

AmbleTour *amble_tour_put(AmbleCrowd *crowd, const char *name, const AmbleTourDef *def, AmbleError *error) {
    Draft draft = {
        .crowd = crowd, .def = def, .old = amble_crowd_find_director(crowd, &amble_tour_type, name)};
    draft.followers = (NameIndex){.name_of = follower_name, .owner = &draft.tour};
    amble_copy_name(draft.tour.name, name);
    AmbleTour *tour = NULL;
    if (write_draft(&draft, error)) {
        tour = draft.old ? draft.old : add_empty_tour(crowd, name, error);
    }
    if (tour) {
        adopt(&draft, tour);
    } else {
        free_lists(&draft.tour);
    }
    amble_names_free(&draft.followers);
    return tour;
}
