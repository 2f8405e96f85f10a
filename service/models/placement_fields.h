/* What the bodies of placements and of tours have in common. */
#ifndef SERVICE_MODELS_PLACEMENT_FIELDS_H
#define SERVICE_MODELS_PLACEMENT_FIELDS_H

#include "amble/placement.h"
#include "http/request.h"

typedef struct NamedPlacement {
    char id[AMBLE_NAME_SIZE];
    AmblePlacement placement;
} NamedPlacement;

typedef struct Audience {
    NamedPlacement *placements;
    int placement_count;
    char (*unplaced)[AMBLE_NAME_SIZE];
    int unplaced_count;
} Audience;

extern const Schema placement_options_schema, placement_schema, audience_schema;

/* Starts an empty audience with room for that many, in the request's memory. */
bool audience_reserve(Request *request, Audience *audience, int follower_count);

void audience_add(Audience *audience, const char *id, const AmblePlacement *placement);

#endif
