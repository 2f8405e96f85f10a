#include "models/placement_fields.h"

#include "base/names.h"

#define OPTION(member) #member, FIELD_FLOAT, AT(AmblePlacementOptions, member)

static void options_defaults(void *options) {
    *(AmblePlacementOptions *)options = amble_default_placement_options();
}

static const Field options_fields[] = {
    {OPTION(guide_distance), "The least distance from the guide to a follower, in metres.",
     RANGE(AMBLE_MIN_AUDIENCE_GAP, AMBLE_MAX_AUDIENCE_GAP)},
    {OPTION(spacing), "The least distance between two followers, in metres.",
     RANGE(AMBLE_MIN_AUDIENCE_GAP, AMBLE_MAX_AUDIENCE_GAP)},
    {OPTION(span), "The width of the arcs before the guide, in radians.", RANGE(0, AMBLE_MAX_SPAN)},
    {OPTION(skip), "The chance that a spot of the first row stays empty. It grows by the row.", RANGE(0, 1)},
    {OPTION(jitter), "The most that a spot is shifted at random, in metres.",
     RANGE(0, AMBLE_MAX_AUDIENCE_GAP)},
    {OPTION(clearance), "The least distance from a wall or an obstacle, in metres.",
     RANGE(0, AMBLE_MAX_AUDIENCE_GAP)},
    {OPTION(eye_height), "The height of the line of sight at both ends, in metres.",
     RANGE(AMBLE_MIN_RADIUS, AMBLE_MAX_HEIGHT)},
    {OPTION(min_delay), "Seconds after the guide at which the fully engaged set off.",
     RANGE(0, AMBLE_MAX_DELAY)},
    {OPTION(max_delay), "The same for those who are not engaged at all.", RANGE(0, AMBLE_MAX_DELAY)},
    {OPTION(min_pace), "The speed of those who are not engaged at all, as a share of the guide's.",
     RANGE(AMBLE_MIN_PACE, 1)},
    {"max_party", FIELD_INT, AT(AmblePlacementOptions, max_party),
     "The most who stand together as one party. A larger web of relations is split at its weakest ties.",
     RANGE(1, AMBLE_MAX_PARTY)},
};

const Schema placement_options_schema = {
    "PlacementOptions", "How an audience stands. Distances widen for bodies above 0.25 m in radius.",
    FIELDS(AmblePlacementOptions, options_fields), .defaults = options_defaults};

static const Field placement_fields[] = {
    {"id", FIELD_ID, AT(NamedPlacement, id), "The follower."},
    {"position", FIELD_POINT, AT(NamedPlacement, placement.position), "Its spot.", .flags = FIELD_ROUNDED},
    {"yaw", FIELD_YAW, AT(NamedPlacement, placement.yaw), "The way to the guide from there.",
     .flags = FIELD_ROUNDED},
    {"row", FIELD_INT, AT(NamedPlacement, placement.row), "Its row, from 0 next to the guide."},
    {"in_front", FIELD_BOOL, AT(NamedPlacement, placement.in_front), "Whether it is within the span."},
    {"delay", FIELD_FLOAT, AT(NamedPlacement, placement.delay),
     "Seconds after the guide at which to set off.", .flags = FIELD_ROUNDED},
    {"speed", FIELD_FLOAT, AT(NamedPlacement, placement.speed), "Metres a second at which to walk.",
     .flags = FIELD_ROUNDED},
};

const Schema placement_schema = {"Placement", "Where one follower stands, and how it gets there.",
                                 FIELDS(NamedPlacement, placement_fields)};

static const Field audience_fields[] = {
    {"placements", FIELD_LIST, AT(Audience, placements),
     "Those who have a spot, in the order of the followers.", .flags = FIELD_READ_ONLY,
     LIST(Audience, placement_count, OBJECTS(placement_schema))},
    {"unplaced", FIELD_LIST, AT(Audience, unplaced),
     "Those for whom there is no room, or no way to the guide.", .flags = FIELD_READ_ONLY,
     LIST(Audience, unplaced_count, ITEMS(FIELD_ID))},
};

const Schema audience_schema = {"Audience", "Every follower, with or without a spot.",
                                FIELDS(Audience, audience_fields)};

bool audience_reserve(Request *request, Audience *audience, int follower_count) {
    *audience = (Audience){
        .placements = request_array(request, (size_t)follower_count + 1, sizeof *audience->placements),
        .unplaced = request_array(request, (size_t)follower_count + 1, sizeof *audience->unplaced),
    };
    return audience->placements && audience->unplaced;
}

void audience_add(Audience *audience, const char *id, const AmblePlacement *placement) {
    if (placement->placed) {
        NamedPlacement *named = &audience->placements[audience->placement_count++];
        amble_copy_name(named->id, id);
        named->placement = *placement;
    } else {
        amble_copy_name(audience->unplaced[audience->unplaced_count++], id);
    }
}
