/* A crowd's social graph, and the learning of relations from how its agents move.
 *
 * An agent that walks up to another of its own accord, and stays, is linked to that most recent partner.
 * Being led somewhere by a tour, a group or a conversation teaches nothing. */
#ifndef AMBLE_RELATIONS_H
#define AMBLE_RELATIONS_H

#include "amble/events.h"
#include "amble/social_graph.h"

/* Below a relation that the host states at full weight. */
#define AMBLE_LEARNED_WEIGHT 0.75f

typedef struct AmbleMeeting {
    char walker[AMBLE_NAME_SIZE], partner[AMBLE_NAME_SIZE];
} AmbleMeeting;

/* The subject walked up to the object. */
extern const AmbleEventType amble_event_relation_learned;

/* Gives the crowd this version of its graph, of which it takes a reference, and starts learning. Meetings
 * that are not yet marked as saved are applied on top. */
bool amble_crowd_set_social_graph(AmbleCrowd *crowd, AmbleSocialGraph *graph, AmbleError *error);

/* Stops learning, and forgets the graph and what is unsaved. */
void amble_crowd_drop_social_graph(AmbleCrowd *crowd);

/* With all that was learned, or NULL. It holds until the next step or change. */
const AmbleSocialGraph *amble_crowd_social_graph(const AmbleCrowd *crowd);

/* The meetings that have changed the graph since it was last saved, oldest first. To repeat one on a stored
 * graph, use amble_social_graph_with_partner. */
const AmbleMeeting *amble_crowd_unsaved_meetings(const AmbleCrowd *crowd, int *count);

void amble_crowd_mark_meetings_saved(AmbleCrowd *crowd);

#endif
