/* A flock of birds or fish that leads one agent of a crowd, its user, to places worth seeing.
 *
 * A flock belongs to its crowd and moves with each step. It gives its user no orders, and ends when its user
 * is removed. Pointers that it returns hold until it is next changed or stepped. */
#ifndef AMBLE_FLOCK_H
#define AMBLE_FLOCK_H

#include "amble/director.h"
#include "amble/events.h"
#include "amble/suggestion.h"

#define AMBLE_FLOCK_MAX_FACTOR 100.0f
#define AMBLE_FLOCK_MIN_SPEED 0.05f
#define AMBLE_FLOCK_MAX_SECONDS 1e6f

typedef struct AmbleFlock AmbleFlock;

typedef enum AmbleFlockPreset {
    AMBLE_BIRDS,
    AMBLE_FISH,
} AmbleFlockPreset;

typedef struct AmbleFlockOptions {
    AmbleSuggestOptions suggest;
    float cohesion;   /* 1/s², toward the neighbours' middle */
    float alignment;  /* 1/s, toward their velocity */
    float separation; /* 1/s², away from those within `spacing` */
    float tendency;   /* 1/s², toward the target; the flock circles it at about speed / sqrt(tendency) */
    float min_tendency, max_tendency; /* what the tendency swings between in a call for attention */
    float wander;                     /* m/s² of each animal's own whim */
    float neighbor_distance;
    float spacing;
    float speed;        /* at which they cruise */
    float max_speed;    /* a lower one than `speed` caps that */
    float patience;     /* seconds without the user coming nearer, before a call for attention */
    float attract_time; /* seconds that a call lasts; 0 for no calls */
} AmbleFlockOptions;

typedef struct AmbleFlockDef {
    char name[AMBLE_NAME_SIZE];
    char user[AMBLE_NAME_SIZE];
    char location_list[AMBLE_NAME_SIZE]; /* the host's name for the list; only kept */
    AmbleFlockPreset preset;             /* only kept: amble_default_flock_def applies it */
    const char *const *tags;             /* only places with any of these; none for all */
    int tag_count;
    int size;
    AmbleFlockOptions options;
} AmbleFlockDef;

/* Ids of locations. They need not be in the list. */
typedef struct AmbleVisited {
    const char *const *ids;
    int count;
} AmbleVisited;

typedef struct AmbleFlockState {
    AmbleSuggestion suggestion;
    float tendency; /* the factor in force */
    bool attracting;
    int visited_count;
} AmbleFlockState;

typedef struct AmbleAnimal {
    AmbleVec3 position, velocity;
} AmbleAnimal;

/* A director's `self` is the AmbleFlock. */
extern const AmbleDirectorType amble_flock_type;

/* The subject is the flock and the object a location. */
extern const AmbleEventType amble_event_flock_suggested, amble_event_flock_visited,
    amble_event_flock_attracting;
/* It has nothing left to suggest. */
extern const AmbleEventType amble_event_flock_free;
/* Its user, the object, was removed. */
extern const AmbleEventType amble_event_flock_ended;

AmbleFlockDef amble_default_flock_def(AmbleFlockPreset preset);

/* Creates a flock above its user, or changes its namesake, whose animals fly on. It takes a reference to
 * `list`, which may be NULL for an empty one. With `visited` NULL, a flock that keeps its user keeps its
 * visits. Returns NULL on failure. */
AmbleFlock *amble_flock_put(AmbleCrowd *crowd, const AmbleFlockDef *def, AmbleLocations *list,
                            const AmbleVisited *visited, AmbleError *error);

/* Does nothing if there is none. */
void amble_flock_remove(AmbleCrowd *crowd, const char *name);

/* Ends the flocks whose user is gone, which the next step would do too. */
void amble_flock_end_orphans(AmbleCrowd *crowd);

/* NULL if there is none. */
AmbleFlock *amble_flock_find(const AmbleCrowd *crowd, const char *name);

/* Walks through a crowd's flocks in the order in which they were added. Start `cursor` at 0. */
AmbleFlock *amble_flock_next(const AmbleCrowd *crowd, int *cursor);

/* Takes up another version of its list, or NULL for an empty one. Visits are kept by id. */
bool amble_flock_set_locations(AmbleFlock *flock, AmbleCrowd *crowd, AmbleLocations *list, AmbleError *error);

const AmbleFlockDef *amble_flock_def(const AmbleFlock *flock);

AmbleFlockState amble_flock_state(const AmbleFlock *flock);

/* The id of a visited location, in the order of the visits. */
const char *amble_flock_visit(const AmbleFlock *flock, int index);

/* `index` is below the flock's size. */
AmbleAnimal amble_flock_animal(const AmbleFlock *flock, int index);

#endif
