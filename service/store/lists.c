/* Location lists in the engine's terms. */
#include "store/collections.h"

static AmbleLocation convert(const StoredLocation *location, const Axes *axes) {
    return (AmbleLocation){
        .id = location->id,
        .position = axes_point_in(axes, location->position),
        .tag_count = location->tag_count,
        .tags = location->tags,
    };
}

static void *compile(Parts parts, const Axes *axes, AmbleError *error) {
    AmbleLocation *locations = calloc(parts.count + 1, sizeof *locations);
    if (!locations) {
        amble_fail_no_memory(error);
        return NULL;
    }
    for (int i = 0; i < parts.count; i++) {
        locations[i] = convert(part_at(&location_parts, parts, i), axes);
    }
    AmbleLocations *list = amble_locations_create(locations, parts.count, error);
    free(locations);
    if (!list && error && error->status != AMBLE_NO_MEMORY) {
        amble_fail_within(error, "/locations");
    }
    return list;
}

static void *change(const void *list, const void *part, bool remove, const Axes *axes, AmbleError *error) {
    AmbleLocation location = convert(part, axes);
    return remove ? amble_locations_without(list, location.id, error)
                  : amble_locations_with(list, &location, error);
}

static void retain(void *list) {
    amble_locations_retain(list);
}

static void release(void *list) {
    amble_locations_release(list);
}

const CollectionKind location_lists = {
    "location list", &location_list_schema,
    &location_parts, COLLECTION_STATEMENTS("location_lists"),
    compile,         change,
    retain,          release,
};

AmbleLocations *stored_world_location_list(StoredWorld *world, const char *id, AmbleError *error) {
    return collection_get(world, &location_lists, id, error);
}
