/* Fields that agents and the models' bodies have in common. */
#ifndef SERVICE_SESSIONS_SHARED_FIELDS_H
#define SERVICE_SESSIONS_SHARED_FIELDS_H

#include "amble/crowd.h"
#include "fields/fields.h"

/* By AmbleAgentState and by AmbleControl, ending in NULL. */
extern const char *const agent_state_names[];
extern const char *const control_names[];

extern const Schema goal_schema, behavior_schema;
extern const FieldCodec goal_codec, behavior_codec;

/* An AmbleGoal, null for AMBLE_GOAL_NONE: {"goal", FIELD_CUSTOM, AT(Body, goal), "...", GOAL}. */
#define GOAL .flags = FIELD_NULLABLE, .schema = &goal_schema, .codec = &goal_codec

/* The items of a list of AmbleBehavior, of any type that a resource has registered. */
#define BEHAVIORS                                                                                            \
    ITEMS(FIELD_CUSTOM, .size = sizeof(AmbleBehavior), .schema = &behavior_schema, .codec = &behavior_codec)

#endif
