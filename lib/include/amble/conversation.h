/* Conversations: agents who stand in a ring, make room for a newcomer, close up again and keep still.
 *
 * A conversation belongs to its crowd, and ends by itself when one member is left. A pointer to one holds
 * until the crowd is next changed or stepped: find it again by name. Friends in the crowd's social graph
 * stand closer. */
#ifndef AMBLE_CONVERSATION_H
#define AMBLE_CONVERSATION_H

#include "amble/director.h"
#include "amble/events.h"

#define AMBLE_MIN_PERSONAL_DISTANCE 0.1f
#define AMBLE_MAX_PERSONAL_DISTANCE 3.6f
#define AMBLE_MAX_FRIEND_CLOSENESS 0.5f
#define AMBLE_MAX_DOMAIN_MARGIN 7.6f
#define AMBLE_MIN_TURN_DURATION 0.5f
#define AMBLE_MAX_TURN_DURATION 3600.0f

typedef struct AmbleConversation AmbleConversation;

typedef struct AmbleConversationOptions {
    /* Metres between two strangers of radius 0.25, centre to centre. Larger rings stand up to 15% closer. */
    float personal_distance;
    float friend_closeness; /* the share of that distance which a relation of weight 1 takes off */
    float domain_margin;    /* metres that the domain reaches beyond the ring */
    float turn_duration;    /* mean seconds for which one member speaks */
    float body_turn;        /* 0 for all to face the middle squarely, 1 to stand askew as people do */
    int max_members;
} AmbleConversationOptions;

typedef struct AmbleConversationDef {
    const AmbleAgentId *members;
    int member_count;
    bool open;            /* a closed one admits only by request */
    AmbleAgentId speaker; /* a member to give the floor to, or the zero id */
    bool turn_taking;     /* without it the speaker keeps the floor for as long as it is a member */
    AmbleConversationOptions options;
} AmbleConversationDef;

typedef struct AmbleConversationStatus {
    AmbleAgentId members[AMBLE_MAX_CONVERSATION_MEMBERS]; /* in the order in which they joined */
    int member_count;
    AmbleAgentId associated[AMBLE_MAX_CONVERSATION_MEMBERS];
    int associated_count;
    AmbleAgentId speaker; /* the zero id while nobody speaks */
    AmbleVec3 center;
    float radius; /* of the o-space: the members' mean distance from the centre */
    float domain_radius;
    bool open, turn_taking;
    bool stable; /* all have come, and stand still */
    AmbleConversationOptions options;
} AmbleConversationStatus;

/* A director of this type has an AmbleConversation as its `self`. */
extern const AmbleDirectorType amble_conversation_type;

/* What members do. An entry in an agent's behaviours replaces the default settings for that agent. Its
 * frequency is how often a second the behaviour looks again, or 0 for as often as it can.
 *
 * Motion, body and head are settled apart. Velocities of the highest priority that asks for one are summed by
 * weight, and the highest priority alone turns the body or the head. */
extern const AmbleBehaviorType amble_behavior_personal_distance; /* steps back from whoever is too near */
extern const AmbleBehaviorType amble_behavior_equality;          /* stands as far out as the others */
extern const AmbleBehaviorType amble_behavior_cohesion;          /* comes in from outside the ring */
extern const AmbleBehaviorType amble_behavior_common_attention;  /* looks at the speaker */
extern const AmbleBehaviorType amble_behavior_domain_awareness;  /* glances at whoever comes near */

/* The subject of each is the conversation. */
extern const AmbleEventType amble_event_conversation_started, amble_event_conversation_ended;
extern const AmbleEventType amble_event_conversation_settled, amble_event_conversation_disturbed;
/* The object of these is an agent. */
extern const AmbleEventType amble_event_conversation_joined, amble_event_conversation_left;
extern const AmbleEventType amble_event_conversation_associated, amble_event_conversation_dissociated;
extern const AmbleEventType amble_event_conversation_speaker_changed;

/* The default settings of one of the five behaviours above. */
AmbleBehavior amble_default_conversation_behavior(const AmbleBehaviorType *type);

AmbleConversationDef amble_default_conversation_def(void);

/* Starts a conversation, or changes the one of that name, whose remaining members keep their places. Members
 * are taken from any other director. Refuses members that are unknown, repeated or cut off from the rest. */
AmbleConversation *amble_conversation_put(AmbleCrowd *crowd, const char *name,
                                          const AmbleConversationDef *def, AmbleError *error);

/* NULL if there is none. */
AmbleConversation *amble_conversation_find(const AmbleCrowd *crowd, const char *name);

/* Walks through them in the order in which they started. Start `cursor` at 0. */
AmbleConversation *amble_conversation_next(const AmbleCrowd *crowd, int *cursor);

/* The one of which the agent is a member, or NULL. */
AmbleConversation *amble_conversation_of(const AmbleCrowd *crowd, AmbleAgentId agent);

/* Brings an agent in, also when the conversation is closed. Does nothing for a member. */
bool amble_conversation_admit(AmbleCrowd *crowd, AmbleConversation *conversation, AmbleAgentId agent,
                              AmbleError *error);

/* Lets a member go, which steps out of the ring. This may end the conversation. */
bool amble_conversation_dismiss(AmbleCrowd *crowd, AmbleConversation *conversation, AmbleAgentId agent,
                                AmbleError *error);

/* Its members stay where they are, idle. */
void amble_conversation_end(AmbleCrowd *crowd, AmbleConversation *conversation);

const char *amble_conversation_name(const AmbleConversation *conversation);

AmbleConversationStatus amble_conversation_status(const AmbleCrowd *crowd,
                                                  const AmbleConversation *conversation);

#endif
