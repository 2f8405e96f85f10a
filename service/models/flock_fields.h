/* The bodies of the routes of flocks and suggestions. */
#ifndef SERVICE_MODELS_FLOCK_FIELDS_H
#define SERVICE_MODELS_FLOCK_FIELDS_H

#include "amble/flock.h"
#include "fields/fields.h"

typedef char LocationId[AMBLE_NAME_SIZE];

typedef struct LocationIds {
    LocationId *items;
    int count;
} LocationIds;

/* What a flock and a suggestion both show. */
typedef struct FlockDecision {
    AmbleSuggestionMode mode;
    LocationId location;
    AmbleVec3 target;
    float tendency;
    bool attracting;
    int remaining;
} FlockDecision;

typedef struct FlockBody {
    AmbleFlockDef def;
    LocationIds visited;
    FlockDecision decision;
} FlockBody;

typedef struct SuggestionBody {
    FlockDecision decision;
    LocationIds visited;
} SuggestionBody;

typedef struct SuggestBody {
    AmbleSuggestRequest request;
    AmbleFlockPreset preset;
    AmbleFlockOptions options;
    LocationIds visited;
    LocationId current;
} SuggestBody;

extern const Schema flock_schema, suggestion_schema, suggest_schema, flock_row_schema;

FlockDecision flock_decision(const AmbleFlockState *state);

/* Reads the `options` of a body whose own schema has passed it, with the preset's defaults in place of the
 * schema's. They go on top of `current`, or with NULL on top of those defaults. */
bool decode_flock_options(const Decoder *decoder, const cJSON *body, AmbleFlockPreset preset,
                          const AmbleFlockOptions *current, AmbleFlockOptions *options);

/* The ids as the engine takes them, in the arena. */
bool location_ids_as_visited(const Decoder *decoder, LocationIds ids, AmbleVisited *visited);

#endif
