/* A crowd in a level, for tests and benchmarks of conversations. These functions abort on failure. */
#ifndef TESTS_SUPPORT_SALON_H
#define TESTS_SUPPORT_SALON_H

#include "amble/conversation.h"
#include "support/level.h"

/* How the members of a conversation stand. */
typedef struct RingFigures {
    int count;
    AmbleVec2 center;
    float mean_radius, least_radius, greatest_radius;
    float mean_gap, least_gap, greatest_gap; /* from each to its nearest */
    float mean_turn, greatest_turn;          /* of bodies from the centre */
    bool stable;
} RingFigures;

/* Steps of 0.1 s. */
AmbleCrowd *salon_open(AmbleWorld *world, uint64_t seed);

/* The definition of the next agent, which is named "a0", "a1" and so on. */
AmbleAgentDef salon_guest(const AmbleCrowd *crowd, float x, float z);

AmbleAgentId salon_add(AmbleCrowd *crowd, AmbleAgentDef def);

/* Adds agents on a circle. */
void salon_add_circle(AmbleCrowd *crowd, AmbleVec2 center, float radius, int count);

AmbleAgentId salon_agent(const AmbleCrowd *crowd, int number);

AmbleVec2 salon_place(const AmbleCrowd *crowd, AmbleAgentId agent);

/* The default conversation of `count` agents, from the `first` on. */
AmbleConversationDef salon_def(const AmbleCrowd *crowd, int first, int count);

AmbleConversation *salon_put(AmbleCrowd *crowd, const char *name, AmbleConversationDef def);

void salon_run(AmbleCrowd *crowd, float seconds);

/* `yaw` may be NULL. */
void salon_send(AmbleCrowd *crowd, AmbleAgentId agent, AmbleVec2 goal, const float *yaw);

void salon_teleport(AmbleCrowd *crowd, AmbleAgentId agent, AmbleVec2 place, float yaw);

void salon_set_behavior(AmbleCrowd *crowd, AmbleAgentId agent, AmbleBehavior behavior);

/* Gives the crowd a graph of one relation. */
void salon_befriend(AmbleCrowd *crowd, const char *a, const char *b, float weight);

AmbleConversationStatus salon_status(const AmbleCrowd *crowd, const char *name);

RingFigures salon_measure(const AmbleCrowd *crowd, const char *name);

/* `reason` may be NULL for any. */
int salon_count_events(const AmbleCrowd *crowd, const AmbleEventType *type, const char *reason);

/* Runs, and returns the farthest that any agent was from where it stood. */
float salon_greatest_shift(AmbleCrowd *crowd, float seconds);

#endif
