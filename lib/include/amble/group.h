/* Groups: friends, formations and flocks that cross a level as one. A group holds agents and other groups,
 * and the outermost one plans a single path for all.
 *
 * The crowd owns its groups. One whose last member has left is dissolved. */
#ifndef AMBLE_GROUP_H
#define AMBLE_GROUP_H

#include "amble/director.h"
#include "amble/events.h"

typedef struct AmbleGroup AmbleGroup;

typedef enum AmbleGroupKind {
    AMBLE_GROUP_SOCIAL,    /* twos and threes: abreast, in a V or in a lane, as room allows */
    AMBLE_GROUP_FORMATION, /* a slot for each */
    AMBLE_GROUP_FLOCK,     /* no fixed arrangement, unless the shape is AMBLE_FORMATION_LATTICE */
} AmbleGroupKind;

typedef enum AmbleFormationShape {
    AMBLE_FORMATION_LINE,
    AMBLE_FORMATION_COLUMN,
    AMBLE_FORMATION_WEDGE,
    AMBLE_FORMATION_BOX,
    AMBLE_FORMATION_CIRCLE,
    AMBLE_FORMATION_LATTICE, /* grown from where the members stand, each attaching to another */
    AMBLE_FORMATION_CUSTOM,
} AmbleFormationShape;

typedef enum AmbleFollowing {
    AMBLE_FOLLOW_AUTONOMOUS, /* members ease toward their slots, and trade them when that is shorter */
    AMBLE_FOLLOW_BLIND,      /* they hold their slots stiffly and face as the slots do */
} AmbleFollowing;

/* In every offset, x is to the group's right and z is forward. */
typedef struct AmbleSlotDef {
    AmbleVec2 offset;
    float yaw;                  /* added to the group's */
    char role[AMBLE_NAME_SIZE]; /* kept for members of that role; empty for anyone */
} AmbleSlotDef;

typedef struct AmbleFormationDef {
    AmbleFormationShape shape;
    float spacing; /* between neighbours' centres, in flocks too; widened to fit their bulk */
    AmbleFollowing following;
    const AmbleSlotDef *slots; /* of a custom shape; with fewer members the first are used */
    int slot_count;
    const AmbleVec2 *sites; /* of a lattice, in spacings, each with its opposite; none gives a square one */
    int site_count;
} AmbleFormationDef;

typedef struct AmbleGroupOptions {
    float speed;          /* 0 for the slowest member's */
    float detour;         /* metres that it walks, for each agent in it, to avoid the narrowest of gaps */
    float patience;       /* seconds that it waits for a straggler who gets no nearer */
    float social_spacing; /* between a typical pair of friends */
    float cohesion, alignment, separation; /* a flock's weights */
} AmbleGroupOptions;

typedef struct AmbleGroupDef {
    AmbleGroupKind kind;
    const char (*members)[AMBLE_NAME_SIZE]; /* agents and groups */
    int member_count;
    AmbleGoal goal;             /* a group drops it on joining another, and leaves that on getting one */
    char role[AMBLE_NAME_SIZE]; /* for the slots of a group that holds it */
    AmbleFormationDef formation;
    AmbleGroupOptions options;
    const AmbleBehavior *behaviors;
    int behavior_count;
} AmbleGroupDef;

/* The box round the members' bodies, turned as the group is. */
typedef struct AmbleGroupBulk {
    AmbleVec3 center;
    float width, depth, yaw;
} AmbleGroupBulk;

typedef struct AmbleGroupStatus {
    AmbleAgentState state; /* of the outermost group */
    AmbleVec3 position;    /* the barycentre of all its agents */
    AmbleVec3 velocity;
    float yaw;
    AmbleGroupBulk bulk;
    float speed;         /* at which it walks when nothing holds it up */
    float max_turn_rate; /* radians a second that its outermost members can follow */
    int agent_count;     /* with those of the groups in it */
} AmbleGroupStatus;

/* Where a member belongs just now. */
typedef struct AmbleGroupSlot {
    AmbleVec3 position; /* on the mesh */
    float yaw;
    AmbleVec2 offset; /* in the group's shape, before any narrowing by walls */
    int index;        /* among the custom slots, or -1 */
} AmbleGroupSlot;

extern const AmbleDirectorType amble_group_type;

/* The subject of each is the group. */
extern const AmbleEventType amble_event_group_arrived, amble_event_group_blocked;
extern const AmbleEventType amble_event_group_unreachable, amble_event_group_dissolved;
/* The agent or obstacle that its goal named is gone. */
extern const AmbleEventType amble_event_group_goal_lost;
/* The object is a member that was removed, given a goal, or taken by another director. */
extern const AmbleEventType amble_event_group_left;

AmbleGroupDef amble_default_group_def(void);

/* Creates a group, or changes the one of that name in its stride. Returns NULL on failure. */
AmbleGroup *amble_group_put(AmbleCrowd *crowd, const char *name, const AmbleGroupDef *def, AmbleError *error);

/* NULL if there is none. */
AmbleGroup *amble_group_find(const AmbleCrowd *crowd, const char *name);

/* Frees its members, which stop, and destroys it. */
void amble_group_remove(AmbleCrowd *crowd, AmbleGroup *group);

/* Takes in an agent or a group. Does nothing for one that it has. */
bool amble_group_join(AmbleCrowd *crowd, AmbleGroup *group, const char *member, AmbleError *error);

/* Lets one go. If that was the last, `group` is destroyed. */
bool amble_group_leave(AmbleCrowd *crowd, AmbleGroup *group, const char *member, AmbleError *error);

const char *amble_group_name(const AmbleGroup *group);

/* A member's index in the definition, or -1. */
int amble_group_find_member(const AmbleGroup *group, const char *member);

/* The group that holds it, or NULL. */
AmbleGroup *amble_group_parent(const AmbleGroup *group);

/* With the members that it has now. It holds until the crowd is next changed or stepped. */
AmbleGroupDef amble_group_def(const AmbleGroup *group);

AmbleGroupStatus amble_group_status(const AmbleCrowd *crowd, const AmbleGroup *group);

/* By the member's index in the definition. */
AmbleGroupSlot amble_group_slot(const AmbleCrowd *crowd, const AmbleGroup *group, int member);

#endif
