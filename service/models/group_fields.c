#include "models/group_fields.h"

#include "sessions/shared_fields.h"

#define LIVE .flags = (FIELD_READ_ONLY | FIELD_ROUNDED)
#define LONGEST_PATIENCE 1e6

static const char *const kind_names[] = {"social", "formation", "flock", NULL};
static const char *const shape_names[] = {"line",   "column",  "wedge",  "box",
                                          "circle", "lattice", "custom", NULL};
static const char *const following_names[] = {"autonomous", "blind", NULL};

static const Field custom_slot_fields[] = {
    {"offset", FIELD_PAIR, AT(AmbleSlotDef, offset), "Metres to the group's right, and forward.",
     .flags = FIELD_REQUIRED},
    {"yaw", FIELD_YAW, AT(AmbleSlotDef, yaw), "Radians, added to the group's yaw."},
    {"role", FIELD_LABEL, AT(AmbleSlotDef, role),
     "It is kept for members of this role. Without one it takes anyone.", .flags = FIELD_NULLABLE},
};
static const Schema custom_slot_schema = {"FormationSlot", "A place in a custom formation.",
                                          FIELDS(AmbleSlotDef, custom_slot_fields)};

static void formation_defaults(void *object) {
    *(AmbleFormationDef *)object = amble_default_group_def().formation;
}

static const Field formation_fields[] = {
    {"shape", FIELD_ENUM, AT(AmbleFormationDef, shape), "It is fitted to the head count.",
     .names = shape_names},
    {"spacing", FIELD_FLOAT, AT(AmbleFormationDef, spacing),
     "Metres between neighbours' centres, in a flock too. It widens to fit their bulk.",
     RANGE(AMBLE_MIN_RADIUS, AMBLE_MAX_GROUP_SPACING)},
    {"following", FIELD_ENUM, AT(AmbleFormationDef, following),
     "Autonomous members ease toward their slots and may trade them. Blind ones hold theirs stiffly.",
     .names = following_names},
    {"slots", FIELD_LIST, AT(AmbleFormationDef, slots),
     "Of a custom shape: at least one for each member. The first are used first.",
     LIST(AmbleFormationDef, slot_count, OBJECTS(custom_slot_schema)), RANGE(0, AMBLE_MAX_GROUP_MEMBERS)},
    {"sites", FIELD_LIST, AT(AmbleFormationDef, sites),
     "Of a lattice: where neighbours attach, in spacings right and forward, each with its opposite.",
     LIST(AmbleFormationDef, site_count, ITEMS(FIELD_PAIR)), RANGE(0, AMBLE_MAX_LATTICE_SITES)},
};
static const Schema formation_schema = {"Formation", "The shape that a formation holds.",
                                        FIELDS(AmbleFormationDef, formation_fields),
                                        .defaults = formation_defaults};

static void options_defaults(void *object) {
    *(AmbleGroupOptions *)object = amble_default_group_def().options;
}

static const Field option_fields[] = {
    {"speed", FIELD_FLOAT, AT(AmbleGroupOptions, speed),
     "Metres a second, if every member can. Null for the slowest member's.", .flags = FIELD_NULLABLE,
     RANGE(0, AMBLE_MAX_SPEED)},
    {"detour", FIELD_FLOAT, AT(AmbleGroupOptions, detour),
     "Metres that it walks, for each agent in it, to avoid the narrowest of gaps.",
     RANGE(0, AMBLE_MAX_SLOT_OFFSET)},
    {"patience", FIELD_FLOAT, AT(AmbleGroupOptions, patience),
     "Seconds that it waits for a straggler who gets no nearer.", RANGE(0, LONGEST_PATIENCE)},
    {"social_spacing", FIELD_FLOAT, AT(AmbleGroupOptions, social_spacing),
     "Metres between a typical pair of friends.", RANGE(AMBLE_MIN_RADIUS, AMBLE_MAX_GROUP_SPACING)},
    {"cohesion", FIELD_FLOAT, AT(AmbleGroupOptions, cohesion),
     "How strongly a flock's members are drawn to its centre.", RANGE(0, AMBLE_MAX_GROUP_WEIGHT)},
    {"alignment", FIELD_FLOAT, AT(AmbleGroupOptions, alignment), "How closely they keep to its velocity.",
     RANGE(0, AMBLE_MAX_GROUP_WEIGHT)},
    {"separation", FIELD_FLOAT, AT(AmbleGroupOptions, separation), "How strongly they keep apart.",
     RANGE(0, AMBLE_MAX_GROUP_WEIGHT)},
};
static const Schema options_schema = {"GroupOptions", "How a group walks.",
                                      FIELDS(AmbleGroupOptions, option_fields), .defaults = options_defaults};

static const Field bulk_fields[] = {
    {"center", FIELD_POINT, AT(AmbleGroupBulk, center), "The middle of the box, on the ground.", LIVE},
    {"width", FIELD_FLOAT, AT(AmbleGroupBulk, width), "Metres from left to right.", LIVE},
    {"depth", FIELD_FLOAT, AT(AmbleGroupBulk, depth), "Metres from front to back.", LIVE},
    {"yaw", FIELD_YAW, AT(AmbleGroupBulk, yaw), "Which way its front faces.", LIVE},
};
static const Schema bulk_schema = {"GroupBulk", "The box round a group's bodies.",
                                   FIELDS(AmbleGroupBulk, bulk_fields)};

static const Field slot_fields[] = {
    {"member", FIELD_ID, AT(GroupSlotBody, member), "The agent or group.", .flags = FIELD_READ_ONLY},
    {"position", FIELD_POINT, AT(GroupSlotBody, slot.position), "Where it belongs just now, on the mesh.",
     LIVE},
    {"yaw", FIELD_YAW, AT(GroupSlotBody, slot.yaw), "Which way the slot faces.", LIVE},
    {"offset", FIELD_PAIR, AT(GroupSlotBody, slot.offset),
     "Metres right and forward in the group's shape, before walls narrow that.", LIVE},
    {"index", FIELD_INT, AT(GroupSlotBody, slot.index), "Which of the custom slots it is.",
     .flags = FIELD_READ_ONLY | FIELD_NULLABLE, PRESENT(GroupSlotBody, is_custom)},
    {"role", FIELD_LABEL, AT(GroupSlotBody, role), "That custom slot's role.",
     .flags = FIELD_READ_ONLY | FIELD_NULLABLE},
};
const Schema group_slot_schema = {"GroupSlot", "Where a member belongs.", FIELDS(GroupSlotBody, slot_fields)};

static void group_defaults(void *object) {
    ((GroupBody *)object)->def = amble_default_group_def();
}

static const Field group_fields[] = {
    {"id", FIELD_ID, AT(GroupBody, id), "Its id, which no agent may have.", .flags = FIELD_READ_ONLY},
    {"kind", FIELD_ENUM, AT(GroupBody, def.kind),
     "Friends, a formation or a flock. A body that has a `formation` and no kind is a formation.",
     .names = kind_names},
    {"members", FIELD_LIST, AT(GroupBody, def.members), "Agents and groups, none of them in another group.",
     .flags = FIELD_REQUIRED, LIST(GroupBody, def.member_count, ITEMS(FIELD_ID)),
     RANGE(1, AMBLE_MAX_GROUP_MEMBERS)},
    {"goal", FIELD_CUSTOM, AT(GroupBody, def.goal),
     "Where it walks. Giving one takes it out of the group that holds it.", GOAL},
    {"role", FIELD_LABEL, AT(GroupBody, def.role), "For the custom slots of a group that holds it.",
     .flags = FIELD_NULLABLE},
    {"formation", FIELD_OBJECT, AT(GroupBody, def.formation), "Its shape.", .schema = &formation_schema},
    {"options", FIELD_OBJECT, AT(GroupBody, def.options), "How it walks.", .schema = &options_schema},
    {"behaviors", FIELD_LIST, AT(GroupBody, def.behaviors),
     "Corrections of the whole group's way, in the order in which they run.",
     LIST(GroupBody, def.behavior_count, BEHAVIORS), RANGE(0, AMBLE_MAX_BEHAVIORS)},
    {"parent", FIELD_ID, AT(GroupBody, parent), "The group that holds it.",
     .flags = FIELD_READ_ONLY | FIELD_NULLABLE},
    {"state", FIELD_ENUM, AT(GroupBody, status.state),
     "As an agent's. It is waiting while it stands for a straggler.", .flags = FIELD_READ_ONLY,
     .names = agent_state_names},
    {"position", FIELD_POINT, AT(GroupBody, status.position), "The barycentre of all its agents.", LIVE},
    {"velocity", FIELD_DIRECTION, AT(GroupBody, status.velocity), "Of that barycentre, in metres a second.",
     LIVE},
    {"yaw", FIELD_YAW, AT(GroupBody, status.yaw), "Which way it faces.", LIVE},
    {"bulk", FIELD_OBJECT, AT(GroupBody, status.bulk), "The ground that it covers.", .flags = FIELD_READ_ONLY,
     .schema = &bulk_schema},
    {"speed", FIELD_FLOAT, AT(GroupBody, status.speed),
     "Metres a second at which it walks when nothing holds it up.", LIVE},
    {"max_turn_rate", FIELD_FLOAT, AT(GroupBody, status.max_turn_rate),
     "Radians a second that its outermost members can follow.", LIVE},
    {"agent_count", FIELD_INT, AT(GroupBody, status.agent_count), "With those of the groups in it.",
     .flags = FIELD_READ_ONLY},
    {"slots", FIELD_LIST, AT(GroupBody, slots), "One for each member, in their order.",
     .flags = FIELD_READ_ONLY, LIST(GroupBody, slot_count, OBJECTS(group_slot_schema))},
};
const Schema group_schema = {"Group", "Agents and groups that walk as one.", FIELDS(GroupBody, group_fields),
                             .defaults = group_defaults};
