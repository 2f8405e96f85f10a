/* The obstacles of one version of a world that draw attention, and where one stands to look at them. */
#ifndef AMBLE_ATTENTION_ATTRACTIONS_H
#define AMBLE_ATTENTION_ATTRACTIONS_H

#include "amble/crowd.h"
#include "base/names.h"

typedef struct Attraction {
    const AmbleObstacle *obstacle;
    AmbleBounds bounds;
    uint64_t key;      /* of its name, which outlasts the version */
    double changed_at; /* when it appeared, moved or changed its salience */
    int visitors;      /* how many are bound for it or stand before it */
} Attraction;

typedef struct Attractions {
    AmbleWorld *world; /* a reference of its own */
    Attraction *items;
    int count;
    NameIndex names;
} Attractions;

/* Lists what `world` has, and carries over what `earlier` knew of each. False without memory. */
bool amble_attractions_list(AmbleWorld *world, const Attractions *earlier, double now, Attractions *list);

void amble_attractions_free(Attractions *list);

/* Its index, or -1. */
int amble_attractions_find(const Attractions *list, const char *name);

/* Whether nothing hides the nearest part of it from a body that stands as in `pose`. */
bool amble_attraction_visible(const AmbleWorld *world, const Attraction *attraction, const AmblePose *pose);

/* Metres on the ground between the body and its edge. */
float amble_attraction_gap(const Attraction *attraction, const AmblePose *pose);

/* Within `reach` of it, on its storey and with no wall between. */
bool amble_attraction_beside(const AmbleWorld *world, const Attraction *attraction, const AmblePose *pose,
                             float reach);

/* The yaw that faces it from `position`. */
float amble_attraction_yaw(const Attraction *attraction, AmbleVec3 position);

typedef enum PlaceSearch {
    PLACE_FOUND,
    PLACES_ALL_TAKEN,
    PLACES_UNREACHABLE,
} PlaceSearch;

/* Looks round its edge for the nearest place beside it that the agent can walk to and nobody stands on. */
PlaceSearch amble_attraction_free_place(const AmbleCrowd *crowd, const Attraction *attraction,
                                        AmbleAgentId agent, float reach, AmbleVec3 *place);

#endif
