/* The bodies of a conversation and of a session's party. */
#ifndef SERVICE_MODELS_CONVERSATION_FIELDS_H
#define SERVICE_MODELS_CONVERSATION_FIELDS_H

#include "amble/party.h"
#include "fields/fields.h"

typedef struct ConversationBody {
    char id[AMBLE_NAME_SIZE];
    char (*members)[AMBLE_NAME_SIZE], (*associated)[AMBLE_NAME_SIZE];
    int member_count, associated_count;
    char speaker[AMBLE_NAME_SIZE];
    bool open, turn_taking;
    AmbleConversationOptions options;
    AmbleVec3 center;
    float radius, domain_radius;
    bool stable;
} ConversationBody;

typedef struct PartyFields {
    bool has_party;
    AmblePartyDef party;
} PartyFields;

extern const Schema conversation_schema, party_fields_schema;

#endif
