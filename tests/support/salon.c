#include "support/salon.h"

#include <stdio.h>
#include <string.h>

#include "amble/relations.h"
#include "base/names.h"

AmbleCrowd *salon_open(AmbleWorld *world, uint64_t seed) {
    AmbleCrowdDef def = amble_default_crowd_def();
    def.world = world;
    def.dt = 0.1f;
    def.seed = seed;
    AmbleError error;
    AmbleCrowd *crowd = amble_crowd_create(&def, &error);
    must_succeed(crowd, &error);
    return crowd;
}

AmbleAgentDef salon_guest(const AmbleCrowd *crowd, float x, float z) {
    int count;
    amble_crowd_agents(crowd, &count);
    AmbleAgentDef def = amble_default_agent_def();
    snprintf(def.name, sizeof def.name, "a%d", count);
    def.position = (AmbleVec3){x, 0, z};
    return def;
}

AmbleAgentId salon_add(AmbleCrowd *crowd, AmbleAgentDef def) {
    AmbleAgentId agent;
    AmbleError error;
    must_succeed(amble_crowd_add_agents(crowd, &def, 1, &agent, &error), &error);
    return agent;
}

void salon_add_circle(AmbleCrowd *crowd, AmbleVec2 center, float radius, int count) {
    for (int i = 0; i < count; i++) {
        AmbleVec2 place = amble_along2(center, amble_heading(2 * AMBLE_PI * i / count), radius);
        salon_add(crowd, salon_guest(crowd, place.x, place.z));
    }
}

AmbleAgentId salon_agent(const AmbleCrowd *crowd, int number) {
    int count;
    return amble_crowd_agents(crowd, &count)[number];
}

AmbleVec2 salon_place(const AmbleCrowd *crowd, AmbleAgentId agent) {
    return amble_ground(amble_agent_pose(crowd, agent)->spot.position);
}

AmbleConversationDef salon_def(const AmbleCrowd *crowd, int first, int count) {
    int agent_count;
    AmbleConversationDef def = amble_default_conversation_def();
    def.members = amble_crowd_agents(crowd, &agent_count) + first;
    def.member_count = count;
    return def;
}

AmbleConversation *salon_put(AmbleCrowd *crowd, const char *name, AmbleConversationDef def) {
    AmbleError error;
    AmbleConversation *conversation = amble_conversation_put(crowd, name, &def, &error);
    must_succeed(conversation, &error);
    return conversation;
}

static long steps_in(const AmbleCrowd *crowd, float seconds) {
    return lroundf(seconds / amble_crowd_def(crowd)->dt);
}

void salon_run(AmbleCrowd *crowd, float seconds) {
    for (long steps = steps_in(crowd, seconds); steps > 0; steps--) {
        amble_crowd_step(crowd);
    }
}

static AmbleAgentChange no_change(const AmbleCrowd *crowd, AmbleAgentId agent) {
    return (AmbleAgentChange){.agent = agent, .def = *amble_agent_def(crowd, agent)};
}

static void apply(AmbleCrowd *crowd, const AmbleAgentChange *change) {
    AmbleError error;
    must_succeed(amble_crowd_change_agents(crowd, change, 1, &error), &error);
}

void salon_send(AmbleCrowd *crowd, AmbleAgentId agent, AmbleVec2 goal, const float *yaw) {
    AmbleAgentChange change = no_change(crowd, agent);
    change.sets_goal = true;
    change.def.goal = (AmbleGoal){
        .kind = AMBLE_GOAL_POSITION, .position = amble_lift(goal, 0), .has_yaw = yaw, .yaw = yaw ? *yaw : 0};
    apply(crowd, &change);
}

void salon_teleport(AmbleCrowd *crowd, AmbleAgentId agent, AmbleVec2 place, float yaw) {
    AmbleAgentChange change = no_change(crowd, agent);
    change.sets_position = change.sets_yaw = true;
    change.def.position = amble_lift(place, 0);
    change.def.yaw = yaw;
    apply(crowd, &change);
}

void salon_set_behavior(AmbleCrowd *crowd, AmbleAgentId agent, AmbleBehavior behavior) {
    AmbleAgentChange change = no_change(crowd, agent);
    change.def.behaviors = &behavior;
    change.def.behavior_count = 1;
    apply(crowd, &change);
}

void salon_befriend(AmbleCrowd *crowd, const char *a, const char *b, float weight) {
    AmbleRelation relation = {.weight = weight};
    amble_copy_name(relation.a, a);
    amble_copy_name(relation.b, b);
    AmbleError error;
    AmbleSocialGraph *graph = amble_social_graph_create(&relation, 1, &error);
    must_succeed(graph && amble_crowd_set_social_graph(crowd, graph, &error), &error);
    amble_social_graph_release(graph);
}

AmbleConversationStatus salon_status(const AmbleCrowd *crowd, const char *name) {
    const AmbleConversation *conversation = amble_conversation_find(crowd, name);
    must_succeed(conversation, &(AmbleError){.message = "the conversation has ended"});
    return amble_conversation_status(crowd, conversation);
}

static float nearest_member(const AmbleCrowd *crowd, const AmbleConversationStatus *status, int index) {
    float nearest = INFINITY;
    for (int i = 0; i < status->member_count; i++) {
        float distance = amble_distance2(salon_place(crowd, status->members[i]),
                                         salon_place(crowd, status->members[index]));
        nearest = i == index ? nearest : amble_min(nearest, distance);
    }
    return nearest;
}

RingFigures salon_measure(const AmbleCrowd *crowd, const char *name) {
    AmbleConversationStatus status = salon_status(crowd, name);
    RingFigures ring = {.count = status.member_count,
                        .least_radius = INFINITY,
                        .least_gap = INFINITY,
                        .stable = status.stable};
    for (int i = 0; i < ring.count; i++) {
        ring.center = amble_along2(ring.center, salon_place(crowd, status.members[i]), 1.0f / ring.count);
    }
    for (int i = 0; i < ring.count; i++) {
        AmbleVec2 inward = amble_sub2(ring.center, salon_place(crowd, status.members[i]));
        float radius = amble_length2(inward);
        float gap = nearest_member(crowd, &status, i);
        float turn =
            fabsf(amble_wrap_angle(amble_yaw_of(inward) - amble_agent_pose(crowd, status.members[i])->yaw));
        ring.mean_radius += radius / ring.count;
        ring.least_radius = amble_min(ring.least_radius, radius);
        ring.greatest_radius = amble_max(ring.greatest_radius, radius);
        ring.mean_gap += gap / ring.count;
        ring.least_gap = amble_min(ring.least_gap, gap);
        ring.greatest_gap = amble_max(ring.greatest_gap, gap);
        ring.mean_turn += turn / ring.count;
        ring.greatest_turn = amble_max(ring.greatest_turn, turn);
    }
    return ring;
}

int salon_count_events(const AmbleCrowd *crowd, const AmbleEventType *type, const char *reason) {
    int count = 0;
    for (uint64_t seq = amble_crowd_first_event(crowd); seq <= amble_crowd_last_event(crowd); seq++) {
        const AmbleEvent *event = amble_crowd_event(crowd, seq);
        count += event->type == type && (!reason || (event->reason && strcmp(event->reason, reason) == 0));
    }
    return count;
}

float salon_greatest_shift(AmbleCrowd *crowd, float seconds) {
    int count;
    amble_crowd_agents(crowd, &count);
    AmbleVec2 *starts = calloc(count, sizeof *starts);
    if (!starts) {
        abort();
    }
    for (int i = 0; i < count; i++) {
        starts[i] = salon_place(crowd, salon_agent(crowd, i));
    }
    float greatest = 0;
    for (long steps = steps_in(crowd, seconds); steps > 0; steps--) {
        amble_crowd_step(crowd);
        for (int i = 0; i < count; i++) {
            greatest =
                amble_max(greatest, amble_distance2(starts[i], salon_place(crowd, salon_agent(crowd, i))));
        }
    }
    free(starts);
    return greatest;
}
