#include "amble/suggestion.h"

#include "social/flock/guide.h"
#include "social/flock/options.h"

static bool report_visit(void *context, const AmbleLocation *location) {
    const AmbleSuggestRequest *request = context;
    if (request->on_visit) {
        request->on_visit(request->context, location);
    }
    return true;
}

static bool check_request(const AmbleSuggestRequest *request, AmbleError *error) {
    if (!amble_is_finite3(request->position)) {
        return amble_fail(error, AMBLE_INVALID, "/position", "the position is not finite");
    }
    if (!isfinite(request->yaw)) {
        return amble_fail(error, AMBLE_INVALID, "/yaw", "the yaw is not finite");
    }
    return amble_check_suggest_options(&request->options, error);
}

bool amble_suggest(const AmbleWorld *world, AmblePathfinder *finder, const AmbleLocations *list,
                   const AmbleSuggestRequest *request, AmbleSuggestion *suggestion, AmbleError *error) {
    if (!check_request(request, error)) {
        return false;
    }
    Agenda agenda;
    if (!amble_agenda_init(&agenda, list, request->tags, request->tag_count)) {
        return amble_fail_no_memory(error);
    }
    for (int i = 0; i < request->visited_count; i++) {
        amble_agenda_tick_off(&agenda, request->visited[i]);
    }
    amble_agenda_visit(&agenda, request->position, request->options.visit_distance, report_visit,
                       (void *)request);
    Guide guide = {0};
    amble_guide_set_agenda(&guide, agenda, request->current);
    amble_guide_decide(&guide, &(Setting){world, finder, &request->options}, request->position, request->yaw,
                       0);
    *suggestion = amble_guide_suggestion(&guide);
    amble_guide_free(&guide);
    return true;
}
