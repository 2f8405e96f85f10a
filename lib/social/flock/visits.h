/* The ids of the places that a flock's user has been to, in order and each once. */
#ifndef AMBLE_FLOCK_VISITS_H
#define AMBLE_FLOCK_VISITS_H

#include "amble/flock.h"
#include "base/names.h"

typedef struct VisitedId {
    char text[AMBLE_NAME_SIZE];
} VisitedId;

/* A zeroed record is empty. */
typedef struct Visits {
    ARRAY_OF(VisitedId) ids;
    int announced; /* those before this have had their event, or need none */
} Visits;

/* Leaves `visits` empty on failure. */
bool amble_visits_init(Visits *visits, const AmbleVisited *given, AmbleError *error);

/* A full record first forgets the places that `list` no longer has. False when memory runs out. */
bool amble_visits_add(Visits *visits, const char *id, const AmbleLocations *list);

#endif
