/* The controller: it chooses the place to suggest to one visitor, and the target that shows it. */
#ifndef AMBLE_FLOCK_GUIDE_H
#define AMBLE_FLOCK_GUIDE_H

#include "social/flock/beacon.h"

/* The places of one list that are still to be seen. */
typedef struct Agenda {
    const AmbleLocations *list; /* NULL for an empty one */
    AmbleLocationBits *unvisited;
    AmbleLocationBits *candidates; /* the unvisited, less those found to be out of reach */
    int remaining;
} Agenda;

typedef struct Choice {
    const AmbleLocation *location; /* NULL for none */
    int index;
    AmbleSpot approach;
} Choice;

/* A zeroed guide is ready, with nothing to suggest. */
typedef struct Guide {
    Agenda agenda;
    Visitor visitor;
    Choice choice;
    bool must_check_choice;
    float unseen_time;             /* since the choice was last in view */
    const AmbleLocation *given_up; /* the choice before this one */
    const AmbleLocation *refused;  /* a rival that was the longer walk, */
    AmbleVec3 refused_at;          /* from here */
    Beacon beacon;
    AmbleSuggestionMode mode;
    Station target;
    float distance_left;
} Guide;

/* Returns false to leave the place unvisited for now. */
typedef bool VisitHandler(void *context, const AmbleLocation *location);

/* With all places that have any of the tags. The list must outlive it. */
bool amble_agenda_init(Agenda *agenda, const AmbleLocations *list, const char *const *tags, int tag_count);

/* Ignores an id that is not on it. */
void amble_agenda_tick_off(Agenda *agenda, const char *id);

/* Ticks off the places within `distance`. */
void amble_agenda_visit(Agenda *agenda, AmbleVec3 position, float distance, VisitHandler *handler,
                        void *context);

void amble_agenda_free(Agenda *agenda);

/* The guide then owns the agenda, and stays with the place `current` if that is on it. The list that it had
 * must still exist. */
void amble_guide_set_agenda(Guide *guide, Agenda agenda, const char *current);

/* Forgets what it knew of the ways, for when the world or the options have changed. */
void amble_guide_forget_ways(Guide *guide);

void amble_guide_decide(Guide *guide, const Setting *setting, AmbleVec3 position, float yaw, float dt);

AmbleSuggestion amble_guide_suggestion(const Guide *guide);

void amble_guide_free(Guide *guide);

#endif
