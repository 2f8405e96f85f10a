#include <string.h>

#include "social/flock/guide.h"

typedef struct Visit {
    Agenda *agenda;
    VisitHandler *handler;
    void *context;
} Visit;

bool amble_agenda_init(Agenda *agenda, const AmbleLocations *list, const char *const *tags, int tag_count) {
    *agenda = (Agenda){0};
    if (!list) {
        return true;
    }
    int words = amble_locations_set_words(list);
    AmbleLocationBits *sets = malloc(2 * sizeof *sets * words);
    if (!sets) {
        return false;
    }
    *agenda = (Agenda){list, sets, sets + words, amble_locations_select(list, tags, tag_count, sets)};
    memcpy(agenda->candidates, agenda->unvisited, words * sizeof *sets);
    return true;
}

static void tick_off(Agenda *agenda, int index) {
    amble_location_set_remove(agenda->unvisited, index);
    amble_location_set_remove(agenda->candidates, index);
    agenda->remaining--;
}

void amble_agenda_tick_off(Agenda *agenda, const char *id) {
    int index = agenda->list ? amble_locations_find(agenda->list, id) : -1;
    if (index >= 0 && amble_location_set_has(agenda->unvisited, index)) {
        tick_off(agenda, index);
    }
}

/* Accepts none, so that the search goes on to all within reach. */
static bool visit_place(void *context, int index) {
    const Visit *visit = context;
    if (visit->handler(visit->context, amble_locations_at(visit->agenda->list, index))) {
        tick_off(visit->agenda, index);
    }
    return false;
}

void amble_agenda_visit(Agenda *agenda, AmbleVec3 position, float distance, VisitHandler *handler,
                        void *context) {
    if (agenda->remaining > 0) {
        Visit visit = {agenda, handler, context};
        AmbleLocationQuery query = {position, distance, agenda->unvisited, visit_place, &visit};
        amble_locations_nearest(agenda->list, &query);
    }
}

void amble_agenda_free(Agenda *agenda) {
    free(agenda->unvisited);
    *agenda = (Agenda){0};
}
