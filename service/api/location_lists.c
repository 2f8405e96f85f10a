#include "http/resource.h"
#include "store/handlers.h"

#define LISTS_PATH WORLD_PATH "/location-lists"

static const PartRoutes lists = {&location_parts, &location_lists, "list"};

static const Route routes[] = {
    COLLECTION_ROUTES(LISTS_PATH, "/{list}", "LocationList", "location list", lists, location_list_schema,
                      location_list_summary_schema),
    PART_ROUTES(LISTS_PATH "/{list}/locations", "/{location}", "Location", "location", lists, location_schema,
                location_schema, ROUTE_VERSIONED),
};

const ApiResource location_lists_resource = {"Location lists", "Places worth seeing. They are stored.",
                                             ROUTES(routes)};
