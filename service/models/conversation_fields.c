#include "models/conversation_fields.h"

static const Field option_fields[] = {
    {"personal_distance", FIELD_FLOAT, AT(AmbleConversationOptions, personal_distance),
     "Metres between two strangers, centre to centre. Larger rings stand up to 15% closer.",
     RANGE(AMBLE_MIN_PERSONAL_DISTANCE, AMBLE_MAX_PERSONAL_DISTANCE)},
    {"friend_closeness", FIELD_FLOAT, AT(AmbleConversationOptions, friend_closeness),
     "The share of that distance which a relation of weight 1 takes off.",
     RANGE(0, AMBLE_MAX_FRIEND_CLOSENESS)},
    {"domain_margin", FIELD_FLOAT, AT(AmbleConversationOptions, domain_margin),
     "Metres beyond the ring within which others are noticed and may join.",
     RANGE(0, AMBLE_MAX_DOMAIN_MARGIN)},
    {"turn_duration", FIELD_FLOAT, AT(AmbleConversationOptions, turn_duration),
     "Mean seconds for which one member speaks.", RANGE(AMBLE_MIN_TURN_DURATION, AMBLE_MAX_TURN_DURATION)},
    {"body_turn", FIELD_FLOAT, AT(AmbleConversationOptions, body_turn),
     "0 for all to face the middle squarely, 1 to stand askew as people do.", RANGE(0, 1)},
    {"max_members", FIELD_INT, AT(AmbleConversationOptions, max_members), "With this many it admits no more.",
     RANGE(2, AMBLE_MAX_CONVERSATION_MEMBERS)},
};

static void default_options(void *options) {
    *(AmbleConversationOptions *)options = amble_default_conversation_def().options;
}

static const Schema options_schema = {"ConversationOptions", "How a conversation's members stand and talk.",
                                      FIELDS(AmbleConversationOptions, option_fields),
                                      .defaults = default_options};

static const Field conversation_fields[] = {
    {"id", FIELD_ID, AT(ConversationBody, id), "Its id.", .flags = FIELD_READ_ONLY},
    {"members", FIELD_LIST, AT(ConversationBody, members),
     "The agents who take part, those still on their way included.",
     LIST(ConversationBody, member_count, ITEMS(FIELD_ID)), RANGE(2, AMBLE_MAX_CONVERSATION_MEMBERS),
     .flags = FIELD_REQUIRED},
    {"open", FIELD_BOOL, AT(ConversationBody, open),
     "Whether others may join by walking up. A closed one admits only by request."},
    {"speaker", FIELD_ID, AT(ConversationBody, speaker),
     "The member who has the floor, and whom the rest look at.", .flags = FIELD_NULLABLE},
    {"turn_taking", FIELD_BOOL, AT(ConversationBody, turn_taking),
     "Whether the floor passes on by itself. Unless the same body sets this, naming a speaker turns it off "
     "and a "
     "null speaker turns it on."},
    {"options", FIELD_OBJECT, AT(ConversationBody, options), "How its members stand and talk.",
     .schema = &options_schema},
    {"associated", FIELD_LIST, AT(ConversationBody, associated),
     "The agents in its domain who have not joined.",
     LIST(ConversationBody, associated_count, ITEMS(FIELD_ID)), .flags = FIELD_READ_ONLY},
    {"center", FIELD_POINT, AT(ConversationBody, center), "The middle of the ring.",
     .flags = FIELD_READ_ONLY | FIELD_ROUNDED},
    {"radius", FIELD_FLOAT, AT(ConversationBody, radius), "Mean metres from the middle to the members.",
     .flags = FIELD_READ_ONLY | FIELD_ROUNDED},
    {"domain_radius", FIELD_FLOAT, AT(ConversationBody, domain_radius),
     "Metres from the middle to the edge of its domain.", .flags = FIELD_READ_ONLY | FIELD_ROUNDED},
    {"stable", FIELD_BOOL, AT(ConversationBody, stable), "Whether all members have come, and stand still.",
     .flags = FIELD_READ_ONLY},
};

static void default_conversation(void *object) {
    ConversationBody *body = object;
    AmbleConversationDef def = amble_default_conversation_def();
    body->open = def.open;
    body->turn_taking = def.turn_taking;
}

const Schema conversation_schema = {"Conversation", "Agents who stand in a ring and talk.",
                                    FIELDS(ConversationBody, conversation_fields),
                                    .defaults = default_conversation};

static void default_party_options(void *options) {
    *(AmbleConversationOptions *)options = amble_default_party_def().options;
}

static const Schema party_options_schema = {
    "PartyOptions", "The options of the conversations that a party's guests start.",
    FIELDS(AmbleConversationOptions, option_fields), .defaults = default_party_options};

static const Field party_fields[] = {
    {"reach", FIELD_FLOAT, AT(AmblePartyDef, reach), "Metres within which a guest looks for company.",
     RANGE(1, AMBLE_MAX_PARTY_REACH)},
    {"stay", FIELD_FLOAT, AT(AmblePartyDef, stay),
     "Mean seconds that a guest stays with strangers. With friends it is up to four times that.",
     RANGE(AMBLE_MIN_PARTY_STAY, AMBLE_MAX_PARTY_STAY)},
    {"options", FIELD_OBJECT, AT(AmblePartyDef, options), "Of the conversations that guests start.",
     .schema = &party_options_schema},
};

static void default_party(void *def) {
    *(AmblePartyDef *)def = amble_default_party_def();
}

static const Schema party_schema = {"Party", "How a session's idle agents mingle.",
                                    FIELDS(AmblePartyDef, party_fields), .defaults = default_party};

static const Field session_party_fields[] = {
    {"party", FIELD_OBJECT, AT(PartyFields, party),
     "With this, even as {}, idle agents start, join and leave conversations by their relations.",
     .flags = FIELD_NULLABLE, PRESENT(PartyFields, has_party), .schema = &party_schema},
};

const Schema party_fields_schema = {"SessionParty", "A session's party.",
                                    FIELDS(PartyFields, session_party_fields)};
