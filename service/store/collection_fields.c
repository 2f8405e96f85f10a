/* The field tables of location lists and social graphs. */
#include "store/documents.h"

static const Field location_fields[] = {
    {"id", FIELD_ID, AT(StoredLocation, id), "Its id.", .flags = FIELD_REQUIRED},
    {"position", FIELD_CUSTOM, AT(StoredLocation, position), "Where it is. It need not be on the ground.",
     .flags = FIELD_REQUIRED, EXACT_POINT},
    {"name", FIELD_TEXT, AT(StoredLocation, name), "For people to read."},
    {"tags", FIELD_LIST, AT(StoredLocation, tags), "Any texts, by which flocks can choose.",
     LIST(StoredLocation, tag_count, ITEMS(FIELD_TEXT)), RANGE(0, AMBLE_MAX_TAGS)},
    {"data", FIELD_JSON, AT(StoredLocation, data), "Any JSON value, kept for the client."},
};

const Schema location_schema = {"Location", "A place worth seeing.", FIELDS(StoredLocation, location_fields)};

#define COLLECTION_ID "id", FIELD_ID, AT(CollectionDocument, id), "Its id.", .flags = FIELD_READ_ONLY

static const Field location_list_fields[] = {
    {COLLECTION_ID},
    {"locations", FIELD_LIST, AT(CollectionDocument, parts.items), "In the order in which they were added.",
     LIST(CollectionDocument, parts.count, OBJECTS(location_schema)), RANGE(0, AMBLE_MAX_LOCATIONS)},
};

const Schema location_list_schema = {"LocationList", "Places that flocks can suggest.",
                                     FIELDS(CollectionDocument, location_list_fields)};

static const Field location_list_summary_fields[] = {
    {COLLECTION_ID},
    {"location_count", FIELD_INT, AT(CollectionDocument, parts.count), "How many locations it has."},
};

const Schema location_list_summary_schema = {"LocationListSummary", "A list without its locations.",
                                             FIELDS(CollectionDocument, location_list_summary_fields)};

static void relation_defaults(void *relation) {
    ((StoredRelation *)relation)->weight = 1;
}

#define RELATION_FIELDS(pair_flags)                                                                          \
    {"a", FIELD_ID, AT(StoredRelation, a), "One of the two.", .flags = (pair_flags)},                        \
        {"b", FIELD_ID, AT(StoredRelation, b), "The other.", .flags = (pair_flags)},                         \
        {"weight", FIELD_DOUBLE, AT(StoredRelation, weight), "How close they are.", RANGE(0, 1)}, {          \
        "learned_by", FIELD_ID, AT(StoredRelation, learned_by),                                              \
            "Only on a relation that a session learned: whichever of the two walked up to the other. It "    \
            "lasts until that "                                                                              \
            "one finds a new partner.",                                                                      \
            PRESENT(StoredRelation, is_learned)                                                              \
    }

static const Field relation_fields[] = {RELATION_FIELDS(FIELD_REQUIRED)};

const Schema stored_relation_schema = {"SocialRelation", "Two who know each other. It has no direction.",
                                       FIELDS(StoredRelation, relation_fields),
                                       .defaults = relation_defaults};

static const Field relation_strength_fields[] = {RELATION_FIELDS(FIELD_READ_ONLY)};

const Schema relation_strength_schema = {"RelationStrength", "A relation whose two ids stand in the path.",
                                         FIELDS(StoredRelation, relation_strength_fields),
                                         .defaults = relation_defaults};

static const Field social_graph_fields[] = {
    {COLLECTION_ID},
    {"relations", FIELD_LIST, AT(CollectionDocument, parts.items),
     "One for each pair, in the order in which they were added.",
     LIST(CollectionDocument, parts.count, OBJECTS(stored_relation_schema)), RANGE(0, AMBLE_MAX_RELATIONS)},
};

const Schema social_graph_schema = {"SocialGraph", "Who knows whom.",
                                    FIELDS(CollectionDocument, social_graph_fields)};

static const Field social_graph_summary_fields[] = {
    {COLLECTION_ID},
    {"relation_count", FIELD_INT, AT(CollectionDocument, parts.count), "How many relations it has."},
};

const Schema social_graph_summary_schema = {"SocialGraphSummary", "A graph without its relations.",
                                            FIELDS(CollectionDocument, social_graph_summary_fields)};
