#include "social/flock/visits.h"

#include <string.h>

static const char *id_of(const void *owner, int index) {
    return ((const Visits *)owner)->ids.items[index].text;
}

static bool check_given(const AmbleVisited *given, AmbleError *error) {
    if (given->count > AMBLE_MAX_LOCATIONS) {
        return amble_fail(error, AMBLE_TOO_LARGE, "/visited", "a flock keeps at most %d visits",
                          AMBLE_MAX_LOCATIONS);
    }
    for (int i = 0; i < given->count; i++) {
        if (!given->ids[i][0] || strnlen(given->ids[i], AMBLE_NAME_SIZE) > AMBLE_MAX_NAME) {
            amble_fail(error, AMBLE_INVALID, "", "an id has 1 to %d characters", AMBLE_MAX_NAME);
            return amble_fail_within(error, "/visited/%d", i);
        }
    }
    return true;
}

bool amble_visits_init(Visits *visits, const AmbleVisited *given, AmbleError *error) {
    *visits = (Visits){0};
    if (!check_given(given, error)) {
        return false;
    }
    NameIndex seen = {.name_of = id_of, .owner = visits};
    if (!ARRAY_RESERVE(&visits->ids, given->count) || !amble_names_reserve(&seen, given->count)) {
        ARRAY_FREE(&visits->ids);
        return amble_fail_no_memory(error);
    }
    for (int i = 0; i < given->count; i++) {
        if (amble_names_find(&seen, given->ids[i]) < 0) {
            amble_copy_name(visits->ids.items[visits->ids.count].text, given->ids[i]);
            amble_names_insert(&seen, given->ids[i], visits->ids.count++);
        }
    }
    amble_names_free(&seen);
    visits->announced = visits->ids.count;
    return true;
}

static void forget_unlisted(Visits *visits, const AmbleLocations *list) {
    int kept = 0, announced = 0;
    for (int i = 0; i < visits->ids.count; i++) {
        if (amble_locations_find(list, visits->ids.items[i].text) >= 0) {
            announced += i < visits->announced;
            visits->ids.items[kept++] = visits->ids.items[i];
        }
    }
    visits->ids.count = kept;
    visits->announced = announced;
}

bool amble_visits_add(Visits *visits, const char *id, const AmbleLocations *list) {
    if (visits->ids.count == AMBLE_MAX_LOCATIONS) {
        forget_unlisted(visits, list);
    }
    VisitedId visited = {0};
    amble_copy_name(visited.text, id);
    return ARRAY_PUSH(&visits->ids, visited);
}
