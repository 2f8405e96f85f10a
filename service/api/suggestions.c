#include "base/names.h"
#include "http/resource.h"
#include "models/flock_fields.h"
#include "store/registry.h"

typedef struct NewVisits {
    ARRAY_OF(const char *) ids;
    bool ran_out_of_memory;
} NewVisits;

static void note_visit(void *context, const AmbleLocation *location) {
    NewVisits *visits = context;
    visits->ran_out_of_memory |= !ARRAY_PUSH(&visits->ids, location->id);
}

static bool reply_suggestion(Request *request, const SuggestBody *body, AmbleSuggestion suggestion,
                             const NewVisits *visits) {
    if (visits->ran_out_of_memory) {
        return amble_fail_no_memory(&request->error);
    }
    int earlier = body->visited.count, count = earlier + visits->ids.count;
    LocationId *visited = request_array(request, count, sizeof *visited);
    if (!visited) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        amble_copy_name(visited[i], i < earlier ? body->visited.items[i] : visits->ids.items[i - earlier]);
    }
    AmbleFlockState state = {suggestion, .tendency = suggestion.location ? body->options.tendency : 0};
    return reply_object(request, &(SuggestionBody){flock_decision(&state), {visited, count}});
}

static bool suggest_in(Request *request, const AmbleWorld *world, const AmbleLocations *list) {
    SuggestBody body;
    AmbleVisited visited;
    Decoder decoder = request_decoder(request);
    if (!request_decode(request, &body) ||
        !decode_flock_options(&decoder, request->json, body.preset, NULL, &body.options) ||
        !location_ids_as_visited(&decoder, body.visited, &visited)) {
        return false;
    }
    AmblePathfinder *finder = amble_pathfinder_create();
    if (!finder) {
        return amble_fail_no_memory(&request->error);
    }
    NewVisits visits = {0};
    AmbleSuggestRequest asked = body.request;
    asked.options = body.options.suggest;
    asked.visited = visited.ids;
    asked.visited_count = visited.count;
    asked.current = body.current;
    asked.on_visit = note_visit;
    asked.context = &visits;
    AmbleSuggestion suggestion;
    bool answered = amble_suggest(world, finder, list, &asked, &suggestion, &request->error) &&
                    reply_suggestion(request, &body, suggestion, &visits);
    ARRAY_FREE(&visits.ids);
    amble_pathfinder_destroy(finder);
    return answered;
}

static bool suggest(Request *request) {
    StoredWorld *stored =
        store_find_world(request->service->store, request_parameter(request, "world"), &request->error);
    if (!stored) {
        return false;
    }
    AmbleWorld *world = stored_world_version(stored, &request->axes);
    AmbleLocations *list =
        stored_world_location_list(stored, request_parameter(request, "list"), &request->error);
    bool answered = list && suggest_in(request, world, list);
    amble_locations_release(list);
    amble_world_release(world);
    stored_world_release(stored);
    return answered;
}

static const Route routes[] = {
    {"POST", WORLD_PATH "/location-lists/{list}/suggest", "suggestLocation", suggest,
     "Suggest a place without a session", "The decision of a flock, for hosts that draw their own animals.",
     .flags = ROUTE_READS, .body = &suggest_schema, .reply = &suggestion_schema},
};

const ApiResource suggestions_resource = {"Suggestions", "The place to show a user next, with no session.",
                                          ROUTES(routes)};
