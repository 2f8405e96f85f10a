/* What the files of this folder share: a conversation's state, and the jobs that each does for the others. */
#ifndef AMBLE_SOCIAL_CONVERSATION_STATE_H
#define AMBLE_SOCIAL_CONVERSATION_STATE_H

#include "amble/conversation.h"
#include "amble/random.h"
#include "amble/social_graph.h"
#include "base/array.h"

enum {
    MAX_MEMBERS = AMBLE_MAX_CONVERSATION_MEMBERS
};

/* Seconds between a conversation's looks around. A settled one does next to nothing in between. */
#define LOOK_INTERVAL 0.25f
/* Metres a second below which someone counts as standing. */
#define STANDING_SPEED 0.3f
/* Metres of height that part one storey from the next. */
#define STOREY_HEIGHT 1.5f

#define REASON_REQUESTED "requested"
#define REASON_MINGLING "mingling"

typedef enum Habit {
    PERSONAL_DISTANCE,
    EQUALITY,
    COHESION,
    COMMON_ATTENTION,
    DOMAIN_AWARENESS,
    HABIT_COUNT,
} Habit;

/* What one behaviour asks for, which holds until it looks again. */
typedef struct Urge {
    bool moves, turns;
    AmbleVec2 velocity;
    float yaw; /* of the body for the first three habits, of the head for the others */
    double next_look;
} Urge;

typedef struct Member {
    AmbleAgentId agent;
    bool present; /* at the ring, and not still on its way */
    bool external;
    bool mingling;  /* it came by itself at a party, and may leave by itself */
    AmbleVec2 rest; /* where it stood when the ring settled */
    float stance;   /* radians by which its body is turned from the middle */
    float pace;     /* the speed that its behaviours last asked for */
    float facing;   /* and the yaw */
    float blocked_for;
    double joined_at;
    uint64_t settings; /* a hash of what in its definition shapes the ring */
    Urge urges[HABIT_COUNT];
    float spacing[MAX_MEMBERS]; /* the distance that it likes from each other member */
} Member;

typedef enum VisitorState {
    ASSOCIATED,
    LEAVING, /* a former member, which the conversation walks out of the ring */
    EXCUSED, /* a former member, which is not drawn back in until it has been outside the domain */
} VisitorState;

/* Someone in the domain who is no member. */
typedef struct Visitor {
    AmbleAgentId agent;
    VisitorState state;
    double since;
    float keen_for; /* seconds for which it has stood facing the middle */
} Visitor;

typedef enum Displacement {
    IN_PLACE,
    OUT_OF_PLACE,
    EXTERNAL_MOVED,
} Displacement;

/* What the forces need to know of the members who are present. */
typedef struct Shape {
    int count;
    AmbleVec2 centroid;
    float mean_radius;
    AmbleVec2 drift; /* a velocity that all share, which takes the ring to its site or round an external */
} Shape;

struct AmbleConversation {
    double next_look;
    AmbleSpot center;
    float radius;
    float zone_radius; /* which takes in the members' backs */
    uint32_t party;
    bool settled;
    bool has_zone;
    bool gathering;    /* its first members are still walking to the site */
    bool needs_layout; /* who is present, their settings or the world have changed */
    bool gaze_stale;
    bool open, turn_taking;
    ARRAY_OF(Member) members;
    ARRAY_OF(Visitor) visitors;
    AmbleSocialGraph *graph; /* the version that the spacing was taken from */

    AmbleAgentId speaker, addressee;
    double turn_ends;
    AmbleAgentId newcomer; /* who draws glances */
    double glance_ends;

    AmbleSpot site;     /* where there is room for the ring */
    float ideal_radius; /* at which neighbours stand as far apart as they like */
    Shape shape;
    float arranging_for, calm_for, displaced_for;
    double back_by; /* when members who stepped aside should have returned */
    int moves_left; /* how often it may still look for a better site before it settles */

    AmbleConversationOptions options;
    AmbleRandom random;
    char name[AMBLE_NAME_SIZE];
};

static inline AmbleVec2 ground_of(const AmbleCrowd *crowd, AmbleAgentId agent) {
    return amble_ground(amble_agent_pose(crowd, agent)->spot.position);
}

static inline float speed_of(const AmblePose *pose) {
    return amble_length2(amble_ground(pose->velocity));
}

static inline bool is_under_way(const AmblePose *pose) {
    return pose->state == AMBLE_MOVING || pose->state == AMBLE_WAITING || pose->state == AMBLE_BLOCKED;
}

static inline const AmbleWorld *world_of(const AmbleCrowd *crowd) {
    return amble_crowd_def(crowd)->world;
}

static inline float domain_radius(const AmbleConversation *talk) {
    return amble_max(talk->radius, talk->ideal_radius) + talk->options.domain_margin;
}

/* conversation.c */

/* As amble_conversation_put. Those whom it adds as `mingling` came by themselves at a party. */
AmbleConversation *amble_talk_put(AmbleCrowd *crowd, const char *name, const AmbleConversationDef *def,
                                  bool mingling, AmbleError *error);

/* check.c */

bool amble_talk_check_range(float value, float low, float high, const char *field, AmbleError *error);

/* Where the definition first lists an agent, or -1. */
int amble_talk_listed_at(const AmbleConversationDef *def, AmbleAgentId agent);

bool amble_talk_check_options(const AmbleConversationOptions *options, AmbleError *error);

/* Also finds the member round whom the others gather. */
bool amble_talk_check_def(const AmbleCrowd *crowd, const AmbleConversationDef *def, const AmbleSpot *ring,
                          AmbleSpot *host, AmbleError *error);

bool amble_talk_check_reach(const AmbleCrowd *crowd, AmbleAgentId agent, AmbleSpot ring, AmbleError *error);

/* Its place on the mesh, or the nearest for one whom the host has put beside it. */
bool amble_talk_footing(const AmbleCrowd *crowd, AmbleAgentId agent, AmbleSpot *spot);

/* members.c */

/* `agent` may be the zero id, and `reason` NULL. */
void amble_talk_emit(AmbleCrowd *crowd, const AmbleConversation *talk, const AmbleEventType *type,
                     AmbleAgentId agent, const char *reason);

/* Returns -1 for one who is no member. */
int amble_talk_member_index(const AmbleConversation *talk, AmbleAgentId agent);

/* Needs reserved room. */
Member *amble_talk_add_member(AmbleCrowd *crowd, AmbleConversation *talk, AmbleAgentId agent,
                              const char *reason);

/* Forgets a member without giving it any order. */
void amble_talk_forget_member(AmbleCrowd *crowd, AmbleConversation *talk, int index, const char *reason);

/* Forgets a member, and frees it or walks it out of the ring. */
void amble_talk_let_go(AmbleCrowd *crowd, AmbleConversation *talk, int index, const char *reason);

void amble_talk_end(AmbleCrowd *crowd, AmbleConversation *talk, const char *reason);

/* Returns whether it has ended, and then `talk` is gone. */
bool amble_talk_end_if_deserted(AmbleCrowd *crowd, AmbleConversation *talk);

/* Whether it could walk straight to the middle. */
bool amble_talk_has_clear_way_in(const AmbleCrowd *crowd, const AmbleConversation *talk, AmbleAgentId agent);

/* Notes who has reached the ring, cannot reach it or has walked off. */
void amble_talk_follow_members(AmbleCrowd *crowd, AmbleConversation *talk, float dt);

/* ring.c */

/* Sets the ring arranging itself again. */
void amble_talk_disturb(AmbleCrowd *crowd, AmbleConversation *talk);

/* One step of a ring that is not settled. */
void amble_talk_arrange(AmbleCrowd *crowd, AmbleConversation *talk, float dt);

/* Whether a member of a settled ring stands away from its place. */
Displacement amble_talk_displacement(const AmbleCrowd *crowd, const AmbleConversation *talk);

/* spacing.c */

/* Works out the distances that members like, and the ideal radius. Returns whether a distance changed. */
bool amble_talk_measure_spacing(const AmbleCrowd *crowd, AmbleConversation *talk);

/* Whether a member's settings or relations have changed in a way that bears on the ring. */
bool amble_talk_settings_changed(const AmbleCrowd *crowd, AmbleConversation *talk);

void amble_talk_choose_stances(const AmbleCrowd *crowd, AmbleConversation *talk);

/* site.c */

/* Where the members would meet with the least walking, were there room. */
AmbleSpot amble_talk_meeting_point(const AmbleCrowd *crowd, const AmbleConversation *talk, AmbleSpot host);

/* The place near `wanted` that best keeps the ring from walls, bystanders and other rings. */
AmbleSpot amble_talk_find_site(const AmbleCrowd *crowd, const AmbleConversation *talk, AmbleSpot wanted);

/* forces.c */

/* What one of the first three habits asks of a member who is present. */
Urge amble_talk_force(const AmbleCrowd *crowd, const AmbleConversation *talk, int index, Habit habit);

/* Takes out what would press a body into a wall. */
AmbleVec2 amble_talk_along_walls(const AmbleCrowd *crowd, const AmblePose *pose, AmbleVec2 velocity);

/* behaviors.c */

/* The agent's own settings, or the defaults. */
const AmbleBehavior *amble_talk_habit(const AmbleCrowd *crowd, AmbleAgentId agent, Habit habit);

/* Runs the habits of motion and of the body that are due, and combines them. */
AmbleIntent amble_talk_move(const AmbleCrowd *crowd, AmbleConversation *talk, int index);

/* Runs the habits of the head that are due, and gives the yaw that wins. Returns false if one was not due. */
bool amble_talk_look(const AmbleCrowd *crowd, AmbleConversation *talk, int index, float *yaw);

/* attention.c */

/* What one of the last two habits asks of a member's head. */
Urge amble_talk_attend(const AmbleCrowd *crowd, const AmbleConversation *talk, int index, Habit habit);

void amble_talk_give_floor(AmbleCrowd *crowd, AmbleConversation *talk, AmbleAgentId speaker);

void amble_talk_take_turns(AmbleCrowd *crowd, AmbleConversation *talk);

void amble_talk_draw_glances(const AmbleCrowd *crowd, AmbleConversation *talk, AmbleAgentId newcomer);

void amble_talk_turn_heads(AmbleCrowd *crowd, AmbleConversation *talk);

/* visitors.c */

/* Associates, admits and forgets visitors. Returns whether a stranger is walking by. */
bool amble_talk_watch_domain(AmbleCrowd *crowd, AmbleConversation *talk);

/* Keeps a former member from being drawn back in. Returns NULL if there is no room to note it. */
Visitor *amble_talk_excuse(const AmbleCrowd *crowd, AmbleConversation *talk, AmbleAgentId agent);

void amble_talk_forget_visitor(AmbleConversation *talk, AmbleAgentId agent);

/* perception.c */

/* Whether one could see the other's head, were it turned that way. */
bool amble_in_line_of_sight(const AmbleCrowd *crowd, AmbleAgentId observer, AmbleAgentId other);

#endif
