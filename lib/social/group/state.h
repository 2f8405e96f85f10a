/* What a group keeps, and what its files ask of each other.
 *
 * Every group arranges its own members in its own frame. The outermost one, the root, adds those offsets up
 * for each agent beneath it and does all the walking: its `think` writes to the groups in it, and theirs do
 * nothing. While it marches, the slots run along a track and the agents steer after them. To end a walk, or
 * to get through a link or a contested door, it gathers: the slots stand still, and each agent walks to its
 * own by the crowd's routes and rules of way. */
#ifndef AMBLE_GROUP_STATE_H
#define AMBLE_GROUP_STATE_H

#include "amble/group.h"
#include "social/group/matching.h"
#include "social/group/track.h"

/* Seconds between a group's costly decisions. */
#define REVIEW_INTERVAL 0.4f
/* Metres between bodies that follow each other or share a gap. */
#define ELBOW_ROOM 0.2f

enum {
    SOCIAL_ABREAST,
    SOCIAL_V,
    SOCIAL_LANE,
    SOCIAL_SHAPE_COUNT,
    MOST_GUARDED = 12, /* strangers may walk through a larger group */
    NO_RANK = -1,
    NOT_CUSTOM = -1,
};

typedef enum Phase {
    PHASE_PLANNING, /* the ranks are not valid */
    PHASE_MARCHING,
    PHASE_GATHERING,
    PHASE_RESTING,
} Phase;

typedef enum Order {
    ORDER_NONE,
    ORDER_STEER,
    ORDER_GO,
    ORDER_STAND,
} Order;

/* A place in its group's shape. */
typedef struct Place {
    AmbleVec2 offset;
    float yaw;
    int custom; /* its index among the custom slots */
    uint64_t takes;
    union {
        AmbleVec2 shapes[SOCIAL_SHAPE_COUNT]; /* in a social group: its offset in each */
        AmbleVec2 velocity;                   /* in a flock: against the group's */
    };
} Place;

/* Where an agent belongs, in the root's terms. */
typedef struct Slot {
    AmbleVec2 offset; /* where it would be with all the room in the world */
    float yaw;
    float along, right; /* on the track, before the walls squeeze it */
    float speed;        /* along the track */
    float squeeze;      /* the share of the group's width that there is room for here */
    AmbleVec3 position;
    AmbleVec2 velocity, forward;
    int rank;
    int neighbour; /* the rank of the nearest slot to its left, in a small group */
} Slot;

typedef struct Member {
    AmbleAgentId agent;
    AmbleGroup *child; /* NULL for an agent; the rest but `place` is for agents */
    Slot slot;
    float radius;
    AmbleVec2 wanted; /* its velocity under ORDER_STEER */
    AmbleVec3 target; /* and its goal under ORDER_GO, */
    float haste;      /* with the speed */
    float distance;   /* from its slot, when that was last measured */
    uint8_t order;
    bool order_due;
    bool stiff;   /* its own group is followed blindly */
    bool excused; /* nobody waits for it until it is back */
    Place place;
} Member;

/* A box round offsets. */
typedef struct Extent {
    float left, right, rear, front;
} Extent;

/* Where a walk, or a stage of it, ends. */
typedef struct Halt {
    AmbleVec3 position;
    float yaw;
    bool has_yaw;
    bool final;
} Halt;

/* A root's walk. */
typedef struct Journey {
    Phase phase;
    AmbleAgentState state, shown_state;
    bool orders_due, has_company, in_throng, goal_lost;
    ARRAY_OF(AmbleZone) zones; /* for this step */
    ARRAY_OF(Member *) ranks;  /* all its agents, in the order in which they enter a narrow place */
    int longest_row;
    Extent extent; /* of the slots' offsets */
    Extent spread; /* of the slots themselves, on the track */
    float along, speed;
    float pace, top_speed, bend_speed, acceleration;
    float radius;   /* of its largest agent */
    float slot_lag; /* of the slot that is farthest behind its place with nothing in its way */
    bool packed;    /* some slot is squeezed or out of its place */
    float lag;      /* of the agent that is farthest behind its slot */
    float dodge;    /* metres to the right, to pass others */
    float review_in;
    unsigned reviews;
    float stalled, nearest; /* seconds without headway, and the distance that headway must beat */
    int retries;
    uint32_t party;
    Track track;
    float yaw;
    Halt halt;
    AmbleVec3 destination; /* where the goal was when the path was planned */
    bool reaches_goal;
} Journey;

typedef struct AgentEntry {
    uint32_t agent_index;
    int member;
} AgentEntry;

/* All that a definition needs allocated. */
typedef struct Roster {
    int count;
    Member *members;
    AgentEntry *by_agent; /* sorted, with child groups last */
    AmbleBehavior *behaviors;
    char (*names)[AMBLE_NAME_SIZE];
    AmbleSlotDef *slots;
    AmbleVec2 *sites;
} Roster;

struct AmbleGroup {
    AmbleGroup *parent;
    Journey journey;
    Roster roster;
    bool has_behaviors, has_children, has_gaze, stiff;
    float gaze;
    AmbleVec2 drift;  /* how far its behaviours have drawn it from its place */
    float narrowing;  /* of a social group: from SOCIAL_ABREAST to SOCIAL_LANE */
    float shape_held; /* seconds since it last wanted to be that narrow */
    Extent bulk;      /* of its open shape, bodies included */
    AmbleVec2 pitch;  /* between neighbours, sideways and forward */
    uint64_t seed;
    AmbleGroupDef def; /* its lists are the roster's */
    char name[AMBLE_NAME_SIZE];
};

static inline const AmbleWorld *world_of(const AmbleCrowd *crowd) {
    return amble_crowd_def(crowd)->world;
}

static inline AmbleGroup *root_of(const AmbleGroup *group) {
    while (group->parent) {
        group = group->parent;
    }
    return (AmbleGroup *)group;
}

static inline bool is_lattice(const AmbleGroupDef *def) {
    return def->kind != AMBLE_GROUP_SOCIAL && def->formation.shape == AMBLE_FORMATION_LATTICE;
}

static inline bool is_free_flock(const AmbleGroupDef *def) {
    return def->kind == AMBLE_GROUP_FLOCK && !is_lattice(def);
}

static inline bool has_custom_slots(const AmbleGroupDef *def) {
    return def->kind == AMBLE_GROUP_FORMATION && def->formation.shape == AMBLE_FORMATION_CUSTOM;
}

/* From an offset to a vector of the world, for a group that faces `forward`. */
static inline AmbleVec2 reframe(AmbleVec2 vector, AmbleVec2 forward) {
    return amble_along2(amble_scale2(amble_right2(forward), vector.x), forward, vector.z);
}

static inline AmbleVec2 offset_of(AmbleVec2 vector, AmbleVec2 forward) {
    return (AmbleVec2){amble_dot2(vector, amble_right2(forward)), amble_dot2(vector, forward)};
}

/* An offset in the frame of a place with that yaw, as an offset in the place's group. */
static inline AmbleVec2 turn_offset(AmbleVec2 offset, float yaw) {
    if (yaw == 0) {
        return offset;
    }
    AmbleVec2 turn = amble_heading(yaw);
    return (AmbleVec2){offset.x * turn.z - offset.z * turn.x, offset.x * turn.x + offset.z * turn.z};
}

#define EMPTY_EXTENT ((Extent){INFINITY, -INFINITY, INFINITY, -INFINITY})

static inline void extent_include(Extent *extent, AmbleVec2 offset, float radius) {
    extent->left = amble_min(extent->left, offset.x - radius);
    extent->right = amble_max(extent->right, offset.x + radius);
    extent->rear = amble_min(extent->rear, offset.z - radius);
    extent->front = amble_max(extent->front, offset.z + radius);
}

static inline float extent_width(Extent extent) {
    return extent.right - extent.left;
}

static inline float extent_depth(Extent extent) {
    return extent.front - extent.rear;
}

static inline void give_order(Journey *journey, Member *member, Order order) {
    member->order = order;
    member->order_due = journey->orders_due = true;
}

/* check.c */

/* The checks that need no crowd. */
bool amble_group_check_alone(const AmbleGroupDef *def, AmbleError *error);

/* `group` is NULL for a new one. Fills `members` with who the names are. */
bool amble_group_check(const AmbleCrowd *crowd, const char *name, const AmbleGroup *group,
                       const AmbleGroupDef *def, Member *members, AmbleError *error);

/* roster.c */

/* NULL if the agent is not one of its own members. */
Member *amble_group_member(const AmbleGroup *group, AmbleAgentId agent);

/* Forgets a member that is already free. A group that this empties is dissolved. */
void amble_group_drop(AmbleCrowd *crowd, AmbleGroup *group, Member *member);

void amble_group_free(AmbleGroup *group);

/* status.c */

typedef struct Census {
    AmbleVec3 position, velocity; /* means */
    AmbleVec2 facing;             /* a sum */
    int count;
} Census;

Census amble_group_census(const AmbleCrowd *crowd, const AmbleGroup *group);

/* roles.c */

const char *amble_member_role(const AmbleCrowd *crowd, const Member *member);

uint64_t amble_role_key(const char *role);

bool amble_check_roles(const AmbleCrowd *crowd, const AmbleGroupDef *def, const Member *members,
                       AmbleError *error);

/* Chooses one of the custom slots for each member. False when memory runs out. */
bool amble_pick_custom_places(const AmbleGroup *group, const MatchPoint *members, Place *places);

/* shapes.c, lattice.c and social.c: each fills one place for each member, in no order. */

void amble_draw_formation(const AmbleGroup *group, Place *places);

bool amble_grow_lattice(const AmbleGroup *group, const MatchPoint *members, Place *places);

void amble_draw_social(const AmbleGroup *group, Place *places);

void amble_center_places(Place *places, int count);

/* Between the centres of two friends abreast, for this group. */
float amble_social_spacing(const AmbleGroup *group);

/* Between its outermost centres, at some narrowing. */
float amble_social_width(const AmbleGroup *group, float narrowing);

/* Sets the offsets for its present narrowing. */
void amble_pose_social(AmbleGroup *group, double time);

/* flocking.c */

/* Draws scattered points together, to about the room that the group needs. */
void amble_huddle(const AmbleGroup *group, MatchPoint *members);

/* Moves the offsets by the three rules. False when memory runs out. */
bool amble_flock_on(AmbleGroup *group, double time, float dt);

/* arrange.c */

/* Gives every member beneath a root a place, for a group that faces `forward`, and ranks the agents. */
bool amble_group_arrange(AmbleGroup *root, const AmbleCrowd *crowd, AmbleVec2 forward);

/* Lets agents of the same group swap slots, if that saves enough walking. Returns whether any did. */
bool amble_group_trade(AmbleGroup *group, Journey *journey, const AmbleCrowd *crowd);

/* ranks.c */

/* Works out each slot's offset from the places above it. */
void amble_group_flatten(AmbleGroup *root);

bool amble_group_rank(AmbleGroup *root);

/* Puts valid ranks in order again, after the offsets have moved. */
void amble_sort_ranks(Journey *journey);

/* Reads the agents' speeds and sizes. Returns whether a size has changed. */
bool amble_group_measure(AmbleGroup *root, const AmbleCrowd *crowd);

/* journey.c */

/* Has it plan again before its next step. */
void amble_group_unsettle(AmbleGroup *group);

/* If memory runs out it stays in PHASE_PLANNING. */
void amble_group_plan(AmbleGroup *root, const AmbleCrowd *crowd, AmblePathfinder *finder);

/* Whether the agent that it follows has moved on or gone. */
bool amble_group_goal_moved(const AmbleGroup *root, const AmbleCrowd *crowd);

/* march.c */

bool amble_march_begin(AmbleGroup *root, const AmbleCrowd *crowd);

void amble_march_on(AmbleGroup *root, const AmbleCrowd *crowd, float dt);

void amble_march_review(AmbleGroup *root, const AmbleCrowd *crowd);

/* slots.c */

/* Puts the slots where they belong at once. */
void amble_slots_reset(Journey *journey);

void amble_slots_advance(Journey *journey, float dt);

/* Where a slot would be that much farther along. */
AmbleSpot amble_slot_spot(const Journey *journey, const AmbleWorld *world, const Slot *slot, float ahead);

/* follow.c */

/* Works out the agents' velocities, and how far they lag. */
void amble_follow_slots(AmbleGroup *root, const AmbleCrowd *crowd, float dt);

/* Hands the crowd the intent of each agent who steers. */
void amble_steer_members(const AmbleGroup *group, const AmbleCrowd *crowd, const float *gaze);

/* Chooses between steering and a route of its own for each agent. */
void amble_review_followers(AmbleGroup *root, const AmbleCrowd *crowd);

/* Counts the time without headway, and returns it. `distance` falls while there is any. */
float amble_note_headway(Journey *journey, float distance);
/* `barred` counts the members who are blocked. */
bool amble_is_blocked(const Journey *journey, float stalled, int barred);

/* traffic.c */

/* Chooses how far to step aside and how narrow to be. False if people who will not move bar the way, up to
 * `exit` along the track. */
bool amble_review_traffic(AmbleGroup *root, const AmbleCrowd *crowd, float *exit);

/* narrows.c */

/* Whether others want a narrow place just ahead, and if so how far along that ends. */
bool amble_find_contested_narrows(Journey *journey, const AmbleCrowd *crowd, float *exit);

/* Whether an agent is in no group, or in another root's. */
bool amble_is_stranger(const Journey *journey, const AmbleCrowd *crowd, AmbleAgentId agent);

/* spots.c */

/* Gives each slot a position of its own on the mesh, in the group's shape as far as that fits. */
bool amble_place_slots(Journey *journey, const AmbleWorld *world, AmbleSpot center, AmbleVec2 forward);

/* gather.c */

/* If memory runs out, it is left to plan again. */
void amble_gather_begin(AmbleGroup *root, const AmbleCrowd *crowd, Halt halt);

/* Has everyone stop where they are. */
void amble_rest_in_place(AmbleGroup *root, const AmbleCrowd *crowd);

void amble_gather_review(AmbleGroup *root, const AmbleCrowd *crowd);

void amble_rest_review(AmbleGroup *root, const AmbleCrowd *crowd);

#endif
