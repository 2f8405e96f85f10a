/* How far apart members like to stand, and how they hold their bodies. */
#include "amble/relations.h"
#include "social/conversation/state.h"

/* The radius of the bodies that personal_distance is stated for. */
#define USUAL_RADIUS 0.25f
/* Metres that always stay between two bodies. */
#define LEAST_AIR 0.1f
/* People close up as their ring grows: by this share in a very large one, and not at all in a pair. */
#define CLOSING_UP 0.15f

static float liked_distance(const AmbleCrowd *crowd, const AmbleConversation *talk, AmbleAgentId a,
                            AmbleAgentId b, int size) {
    float friendship = talk->graph ? amble_social_graph_weight(talk->graph, amble_agent_name(crowd, a),
                                                               amble_agent_name(crowd, b))
                                   : 0;
    float distance = talk->options.personal_distance * (1 - CLOSING_UP * (size - 2) / size) *
                     (1 - talk->options.friend_closeness * friendship);
    float bodies = amble_agent_pose(crowd, a)->radius + amble_agent_pose(crowd, b)->radius;
    return amble_max(distance + amble_max(bodies - 2 * USUAL_RADIUS, 0), bodies + LEAST_AIR);
}

/* Lists the members who count toward the ring's size, as they stand round it. */
static int order_round_ring(const AmbleCrowd *crowd, const AmbleConversation *talk, int *order) {
    float bearings[MAX_MEMBERS];
    int count = 0;
    for (int i = 0; i < talk->members.count; i++) {
        const Member *member = &talk->members.items[i];
        if (!member->present && !talk->gathering) {
            continue;
        }
        float bearing =
            amble_yaw_of(amble_sub2(ground_of(crowd, member->agent), amble_ground(talk->center.position)));
        int at = count++;
        for (; at > 0 && bearings[at - 1] > bearing; at--) {
            bearings[at] = bearings[at - 1];
            order[at] = order[at - 1];
        }
        bearings[at] = bearing;
        order[at] = i;
    }
    return count;
}

bool amble_talk_measure_spacing(const AmbleCrowd *crowd, AmbleConversation *talk) {
    /* The reference keeps a later version from taking the same address. */
    AmbleSocialGraph *graph = amble_social_graph_retain((AmbleSocialGraph *)amble_crowd_social_graph(crowd));
    amble_social_graph_release(talk->graph);
    talk->graph = graph;

    int order[MAX_MEMBERS];
    int count = order_round_ring(crowd, talk, order);
    Member *members = talk->members.items;
    bool changed = false;
    for (int i = 0; i < talk->members.count; i++) {
        for (int j = 0; j < i; j++) {
            float distance =
                liked_distance(crowd, talk, members[i].agent, members[j].agent, count < 2 ? 2 : count);
            changed |= members[i].present && members[j].present && members[i].spacing[j] != distance;
            members[i].spacing[j] = members[j].spacing[i] = distance;
        }
    }
    if (count < 2) {
        talk->ideal_radius = talk->options.personal_distance / 2;
        return changed;
    }
    float perimeter = 0;
    for (int i = 0; i < count; i++) {
        perimeter += members[order[i]].spacing[order[(i + 1) % count]];
    }
    talk->ideal_radius = perimeter / count / (2 * sinf(AMBLE_PI / count));
    return changed;
}

/* Hashing is dear beside the rest of a look, and most agents have no behaviours of their own. */
static uint64_t hash_settings(const AmbleCrowd *crowd, AmbleAgentId agent) {
    const AmbleAgentDef *def = amble_agent_def(crowd, agent);
    uint64_t hash = (uint64_t)(def->radius * 1e6f) << 2 | def->control;
    for (int habit = 0; habit < HABIT_COUNT && def->behavior_count > 0; habit++) {
        const AmbleBehavior *behavior = amble_talk_habit(crowd, agent, habit);
        float settings[] = {behavior->enabled, behavior->priority, behavior->weight, behavior->frequency};
        hash = amble_hash_bytes(hash, settings, sizeof settings);
    }
    return hash;
}

bool amble_talk_settings_changed(const AmbleCrowd *crowd, AmbleConversation *talk) {
    bool changed = amble_crowd_social_graph(crowd) != talk->graph && amble_talk_measure_spacing(crowd, talk);
    for (int i = 0; i < talk->members.count; i++) {
        Member *member = &talk->members.items[i];
        uint64_t settings = hash_settings(crowd, member->agent);
        if (settings != member->settings) {
            changed |= member->settings != 0;
            member->settings = settings;
            member->external = amble_agent_pose(crowd, member->agent)->control == AMBLE_EXTERNAL;
        }
    }
    return changed;
}

/* People seldom face the middle squarely, and least of all in a pair, which opens to one side like a V. */
void amble_talk_choose_stances(const AmbleCrowd *crowd, AmbleConversation *talk) {
    static const float mean_turn[] = {0, 0, 0.42f, 0.3f, 0.24f};
    const float spread = 0.25f;
    int size = talk->shape.count;
    float turn =
        talk->options.body_turn * mean_turn[size < COUNT_OF(mean_turn) ? size : COUNT_OF(mean_turn) - 1];
    float last_side = 0;
    for (int i = 0; i < talk->members.count; i++) {
        Member *member = &talk->members.items[i];
        if (!member->present) {
            continue;
        }
        AmbleRandom habit = amble_random(amble_crowd_def(crowd)->seed,
                                         amble_hash_text(amble_agent_name(crowd, member->agent)));
        float side = amble_random_below(&habit, 2) ? 1 : -1;
        last_side = size == 2 && last_side != 0 ? -last_side : side;
        member->stance = last_side * turn * amble_random_between(&habit, 1 - spread, 1 + spread);
    }
}
