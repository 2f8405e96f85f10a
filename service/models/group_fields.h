/* The body of a group. */
#ifndef SERVICE_MODELS_GROUP_FIELDS_H
#define SERVICE_MODELS_GROUP_FIELDS_H

#include "amble/group.h"
#include "fields/fields.h"

typedef struct GroupSlotBody {
    char member[AMBLE_NAME_SIZE];
    AmbleGroupSlot slot;
    bool is_custom;
    char role[AMBLE_NAME_SIZE];
} GroupSlotBody;

typedef struct GroupBody {
    char id[AMBLE_NAME_SIZE];
    AmbleGroupDef def;
    char parent[AMBLE_NAME_SIZE];
    AmbleGroupStatus status;
    const GroupSlotBody *slots;
    int slot_count;
} GroupBody;

extern const Schema group_schema, group_slot_schema;

#endif
