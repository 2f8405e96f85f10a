/* How a conversation plugs into the crowd. */
#include "social/conversation/state.h"

/* Metres beyond the ring within which a change of the world makes a ring think again. */
#define WORLD_CHANGE_MARGIN 0.5f
/* Seconds that a member gets to return once passers-by have gone, and at most while they keep coming. */
#define RETURN_TIME 3.0
#define LONGEST_ABSENCE 10.0f

const AmbleEventType amble_event_conversation_started = {"conversation.started", "conversation", NULL, NULL};
const AmbleEventType amble_event_conversation_ended = {"conversation.ended", "conversation", NULL, NULL};
const AmbleEventType amble_event_conversation_settled = {"conversation.settled", "conversation", NULL, NULL};
const AmbleEventType amble_event_conversation_disturbed = {"conversation.disturbed", "conversation", NULL,
                                                           NULL};
const AmbleEventType amble_event_conversation_joined = {"conversation.joined", "conversation", "agent", NULL};
const AmbleEventType amble_event_conversation_left = {"conversation.left", "conversation", "agent", NULL};
const AmbleEventType amble_event_conversation_associated = {"conversation.associated", "conversation",
                                                            "agent", NULL};
const AmbleEventType amble_event_conversation_dissociated = {"conversation.dissociated", "conversation",
                                                             "agent", NULL};
const AmbleEventType amble_event_conversation_speaker_changed = {"conversation.speaker_changed",
                                                                 "conversation", "agent", NULL};

/* Members who step aside for a passer-by return by themselves, so the ring gives them time. */
static bool stays_displaced(const AmbleCrowd *crowd, AmbleConversation *talk, bool someone_passes) {
    Displacement displacement = talk->settled ? amble_talk_displacement(crowd, talk) : IN_PLACE;
    talk->gaze_stale |= displacement != IN_PLACE || talk->displaced_for > 0;
    talk->displaced_for = displacement == IN_PLACE ? 0 : talk->displaced_for + LOOK_INTERVAL;
    double now = amble_crowd_time(crowd);
    if (someone_passes) {
        talk->back_by = now + RETURN_TIME;
    }
    return displacement == EXTERNAL_MOVED ||
           (displacement == OUT_OF_PLACE && (now >= talk->back_by || talk->displaced_for > LONGEST_ABSENCE));
}

static void look_around(AmbleCrowd *crowd, AmbleConversation *talk) {
    bool someone_passes = amble_talk_watch_domain(crowd, talk);
    bool displaced = stays_displaced(crowd, talk, someone_passes);
    if (amble_talk_settings_changed(crowd, talk) || displaced) {
        amble_talk_disturb(crowd, talk);
    }
    amble_talk_take_turns(crowd, talk);
}

static void direct(void *self, AmbleCrowd *crowd, float dt) {
    AmbleConversation *talk = self;
    double now = amble_crowd_time(crowd);
    bool looks = now >= talk->next_look;
    if (looks || !talk->settled) {
        amble_talk_follow_members(crowd, talk, talk->settled ? LOOK_INTERVAL : dt);
        if (amble_talk_end_if_deserted(crowd, talk)) {
            return;
        }
    }
    if (looks) {
        talk->next_look += LOOK_INTERVAL * (floor((now - talk->next_look) / LOOK_INTERVAL) + 1);
        look_around(crowd, talk);
    }
    if (!talk->settled) {
        amble_talk_arrange(crowd, talk, dt);
    }
    if (talk->gaze_stale) {
        amble_talk_turn_heads(crowd, talk);
    }
    if (talk->has_zone) {
        amble_crowd_post_zone(
            crowd,
            &(AmbleZone){.center = talk->center.position, .radius = talk->zone_radius, .party = talk->party});
    }
}

static void steer(void *self, const AmbleCrowd *crowd, AmbleAgentId agent, AmbleIntent *intent, float dt) {
    (void)dt;
    AmbleConversation *talk = self;
    int index = amble_talk_member_index(talk, agent);
    if (index >= 0 && !talk->needs_layout) {
        *intent = amble_talk_move(crowd, talk, index);
    }
}

static void agent_left(void *self, AmbleCrowd *crowd, AmbleAgentId agent, AmbleDeparture why) {
    static const char *const reasons[] = {
        [AMBLE_AGENT_REMOVED] = "removed",
        [AMBLE_AGENT_GIVEN_GOAL] = "given_goal",
        [AMBLE_AGENT_CLAIMED] = "claimed",
    };
    AmbleConversation *talk = self;
    int index = amble_talk_member_index(talk, agent);
    amble_talk_excuse(crowd, talk, agent);
    if (index >= 0) {
        amble_talk_forget_member(crowd, talk, index, reasons[why]);
        amble_talk_end_if_deserted(crowd, talk);
    }
}

static bool touches(AmbleBounds region, AmbleVec3 point, float reach) {
    AmbleVec2 nearest = {amble_clamp(point.x, region.min.x, region.max.x),
                         amble_clamp(point.z, region.min.z, region.max.z)};
    return amble_distance2(nearest, amble_ground(point)) <= reach;
}

static void find_again(const AmbleWorld *world, AmbleSpot *spot) {
    if (!amble_surface_nearest(world, spot->position, INFINITY, spot)) {
        spot->polygon = 0;
    }
}

static void world_changed(void *self, AmbleCrowd *crowd, AmbleBounds region) {
    AmbleConversation *talk = self;
    find_again(world_of(crowd), &talk->center);
    find_again(world_of(crowd), &talk->site);
    if (!talk->center.polygon) {
        amble_talk_end(crowd, talk, "no_floor");
    } else if (touches(region, talk->center.position, talk->radius + WORLD_CHANGE_MARGIN)) {
        amble_talk_disturb(crowd, talk);
    }
}

static void destroy(void *self) {
    AmbleConversation *talk = self;
    amble_social_graph_release(talk->graph);
    ARRAY_FREE(&talk->members);
    ARRAY_FREE(&talk->visitors);
    free(talk);
}

const AmbleDirectorType amble_conversation_type = {
    .kind = "conversation",
    .direct = direct,
    .steer = steer,
    .agent_left = agent_left,
    .world_changed = world_changed,
    .destroy = destroy,
};
