/* Checks a request for a placement and takes it through the stages of layout.h. */
#include "amble/placement.h"

#include <string.h>

#include "social/tour/placement/layout.h"

#define LEAST_BODY_GAP 0.05f
/* From a seat to the nearest ones of the next row, in pitches: one back and half a one aside. */
#define DIAGONAL 1.12f

AmblePlacementOptions amble_default_placement_options(void) {
    return (AmblePlacementOptions){.guide_distance = 1.5f,
                                   .spacing = 0.8f,
                                   .span = 2.1f,
                                   .skip = 0.1f,
                                   .jitter = 0.1f,
                                   .clearance = 0.3f,
                                   .eye_height = 1.6f,
                                   .min_delay = 0.5f,
                                   .max_delay = 3.5f,
                                   .min_pace = 0.7f,
                                   .max_party = 12};
}

AmblePlacementRequest amble_default_placement_request(void) {
    return (AmblePlacementRequest){.guide = {.speed = 1.35f, .radius = USUAL_RADIUS},
                                   .options = amble_default_placement_options()};
}

AmbleFollower amble_default_follower(void) {
    return (AmbleFollower){.engagement = 0.5f, .radius = USUAL_RADIUS};
}

typedef struct Range {
    const char *field;
    float value, low, high;
} Range;

static bool check_ranges(const Range *ranges, int count, AmbleError *error) {
    for (const Range *range = ranges; range < ranges + count; range++) {
        if (!(range->value >= range->low && range->value <= range->high)) {
            return amble_fail(error, AMBLE_INVALID, range->field, "%s must be from %g to %g, not %g",
                              range->field + 1, range->low, range->high, range->value);
        }
    }
    return true;
}

bool amble_check_placement_options(const AmblePlacementOptions *options, AmbleError *error) {
    const Range ranges[] = {
        {"/guide_distance", options->guide_distance, AMBLE_MIN_AUDIENCE_GAP, AMBLE_MAX_AUDIENCE_GAP},
        {"/spacing", options->spacing, AMBLE_MIN_AUDIENCE_GAP, AMBLE_MAX_AUDIENCE_GAP},
        {"/span", options->span, 0, AMBLE_MAX_SPAN},
        {"/skip", options->skip, 0, 1},
        {"/jitter", options->jitter, 0, AMBLE_MAX_AUDIENCE_GAP},
        {"/clearance", options->clearance, 0, AMBLE_MAX_AUDIENCE_GAP},
        {"/eye_height", options->eye_height, AMBLE_MIN_RADIUS, AMBLE_MAX_HEIGHT},
        {"/min_delay", options->min_delay, 0, AMBLE_MAX_DELAY},
        {"/max_delay", options->max_delay, options->min_delay, AMBLE_MAX_DELAY},
        {"/min_pace", options->min_pace, AMBLE_MIN_PACE, 1},
        {"/max_party", options->max_party, 1, AMBLE_MAX_PARTY},
    };
    return check_ranges(ranges, COUNT_OF(ranges), error);
}

static bool find_on_mesh(const Layout *layout, const char *who, AmbleVec3 position, AmbleSpot *spot,
                         AmbleError *error) {
    return (amble_is_finite3(position) &&
            amble_surface_nearest(layout->world, position, AMBLE_SNAP_DISTANCE, spot)) ||
           amble_fail(error, AMBLE_INVALID, "/position", "the %s is off the mesh: no floor lies within %g m",
                      who, AMBLE_SNAP_DISTANCE);
}

static bool admit_guide(Layout *layout, AmbleError *error) {
    const AmbleGuide *guide = &layout->request->guide;
    const Range ranges[] = {
        {"/speed", guide->speed, 0, AMBLE_MAX_SPEED},
        {"/radius", guide->radius, AMBLE_MIN_RADIUS, AMBLE_MAX_RADIUS},
    };
    if (!isfinite(guide->yaw)) {
        return amble_fail(error, AMBLE_INVALID, "/yaw", "yaw must be a finite number");
    }
    return check_ranges(ranges, COUNT_OF(ranges), error) &&
           find_on_mesh(layout, "guide", guide->position, &layout->guide, error);
}

static bool admit_follower(Layout *layout, int index, AmbleError *error) {
    const AmbleFollower *follower = &layout->request->followers[index];
    const Range ranges[] = {
        {"/engagement", follower->engagement, 0, 1},
        {"/radius", follower->radius, AMBLE_MIN_RADIUS, AMBLE_MAX_RADIUS},
    };
    if (!follower->name[0]) {
        return amble_fail(error, AMBLE_INVALID, "/id", "a follower needs an id");
    }
    if (strcmp(follower->name, layout->request->guide.name) == 0) {
        return amble_fail(error, AMBLE_INVALID, "/id", "'%s' is the guide, so it cannot follow",
                          follower->name);
    }
    if (amble_names_find(&layout->names, follower->name) >= 0) {
        return amble_fail(error, AMBLE_INVALID, "/id", "the follower '%s' is listed twice", follower->name);
    }
    if (follower->has_spot && !amble_is_finite3(follower->spot)) {
        return amble_fail(error, AMBLE_INVALID, "/spot", "spot must be a finite point");
    }
    AmbleSpot start = layout->guide;
    if (!check_ranges(ranges, COUNT_OF(ranges), error) ||
        (follower->has_position && !find_on_mesh(layout, "follower", follower->position, &start, error))) {
        return false;
    }
    amble_names_insert(&layout->names, follower->name, index);
    layout->guests[index] =
        (Guest){.can_come = amble_surface_connected(layout->world, start, layout->guide), .seat = NO_SEAT};
    return true;
}

static bool check_relation(const Layout *layout, const AmbleRelation *relation, AmbleError *error) {
    bool knows_a = amble_names_find(&layout->names, relation->a) >= 0;
    if (!knows_a || amble_names_find(&layout->names, relation->b) < 0) {
        return amble_fail(error, AMBLE_INVALID, knows_a ? "/b" : "/a", "'%s' is not among the followers",
                          knows_a ? relation->b : relation->a);
    }
    return amble_check_relation(relation, error);
}

static const char *follower_name(const void *followers, int index) {
    return ((const AmbleFollower *)followers)[index].name;
}

static bool admit_audience(Layout *layout, AmbleError *error) {
    const AmblePlacementRequest *request = layout->request;
    if (request->follower_count < 0 || request->follower_count > AMBLE_MAX_FOLLOWERS) {
        return amble_fail(error, AMBLE_TOO_LARGE, "/followers", "a guide has at most %d followers",
                          AMBLE_MAX_FOLLOWERS);
    }
    if (request->relation_count > AMBLE_MAX_RELATIONS) {
        return amble_fail(error, AMBLE_TOO_LARGE, "/relations", "a placement takes at most %d relations",
                          AMBLE_MAX_RELATIONS);
    }
    layout->names = (NameIndex){.name_of = follower_name, .owner = request->followers};
    layout->guests = calloc((size_t)request->follower_count + 1, sizeof *layout->guests);
    if (!layout->guests || !amble_names_reserve(&layout->names, request->follower_count)) {
        return amble_fail_no_memory(error);
    }
    for (int i = 0; i < request->follower_count; i++) {
        if (!admit_follower(layout, i, error)) {
            return amble_fail_within(error, "/followers/%d", i);
        }
    }
    for (int i = 0; i < request->relation_count; i++) {
        if (!check_relation(layout, &request->relations[i], error)) {
            return amble_fail_within(error, "/relations/%d", i);
        }
    }
    return true;
}

/* Any follower may get any seat, so all seats are made for the largest. */
static void set_measures(Layout *layout) {
    const AmblePlacementRequest *request = layout->request;
    float radius = 0;
    for (int i = 0; i < request->follower_count; i++) {
        radius = amble_max(radius, request->followers[i].radius);
    }
    float excess = amble_max(radius - USUAL_RADIUS, 0);
    float guide_excess = amble_max(request->guide.radius - USUAL_RADIUS, 0);
    AmblePlacementOptions *options = &layout->options;
    *options = request->options;
    options->spacing = amble_max(options->spacing + 2 * excess, 2 * radius + LEAST_BODY_GAP);
    options->guide_distance = amble_max(options->guide_distance + excess + guide_excess,
                                        radius + request->guide.radius + LEAST_BODY_GAP);
    options->clearance = amble_max(options->clearance + excess, radius);
    layout->first_radius = options->guide_distance + options->jitter;
    layout->pitch = options->spacing + 2 * options->jitter;
    layout->neighborhood = DIAGONAL * layout->pitch + 2 * options->jitter;
}

static AmblePlacement placement_of(const Layout *layout, const Guest *guest, float engagement) {
    const AmblePlacementOptions *options = &layout->options;
    AmblePlacement placement = {
        .delay = options->max_delay - engagement * (options->max_delay - options->min_delay),
        .speed = layout->request->guide.speed * (1 - (1 - engagement) * (1 - options->min_pace)),
    };
    if (guest->seat != NO_SEAT) {
        const Seat *seat = &layout->seats.items[guest->seat];
        placement.placed = true;
        placement.kept = guest->kept;
        placement.position = seat->spot.position;
        placement.yaw = amble_yaw_of(amble_ground(amble_sub3(layout->guide.position, seat->spot.position)));
        placement.row = seat->row;
        placement.in_front = seat->in_front;
    }
    return placement;
}

static bool run_stages(Layout *layout, AmblePlacement *placements) {
    set_measures(layout);
    if (!amble_point_grid_init(&layout->grid, layout->neighborhood, 2 * layout->request->follower_count) ||
        !amble_layout_form_parties(layout) || !amble_layout_find_seats(layout)) {
        return false;
    }
    amble_layout_seat_parties(layout);
    if (!amble_layout_untangle(layout)) {
        return false;
    }
    for (int i = 0; i < layout->parties.count; i++) {
        const Party *party = &layout->parties.items[i];
        for (int rank = 0; rank < party->size; rank++) {
            int person = party->members[rank];
            placements[person] = placement_of(layout, &layout->guests[person], party->engagement);
        }
    }
    return true;
}

static void free_layout(Layout *layout) {
    amble_names_free(&layout->names);
    free(layout->guests);
    free(layout->members);
    ARRAY_FREE(&layout->parties);
    ARRAY_FREE(&layout->seats);
    amble_point_grid_free(&layout->grid);
    free(layout->ranking);
}

bool amble_place_audience(AmblePathfinder *finder, const AmbleWorld *world,
                          const AmblePlacementRequest *request, AmblePlacement *placements,
                          AmbleError *error) {
    Layout layout = {.world = world, .finder = finder, .request = request};
    if (!amble_check_placement_options(&request->options, error)) {
        return amble_fail_within(error, "/options");
    }
    if (!admit_guide(&layout, error)) {
        return amble_fail_within(error, "/guide");
    }
    bool succeeded = admit_audience(&layout, error);
    if (succeeded && request->follower_count > 0 && !run_stages(&layout, placements)) {
        succeeded = amble_fail_no_memory(error);
    }
    free_layout(&layout);
    return succeeded;
}
