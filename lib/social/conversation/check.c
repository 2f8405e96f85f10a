/* Refuses a definition before anything is changed. */
#include "social/conversation/state.h"

bool amble_talk_check_range(float value, float low, float high, const char *field, AmbleError *error) {
    return (value >= low && value <= high) ||
           amble_fail(error, AMBLE_INVALID, field, "must be from %g to %g, not %g", low, high, value);
}

bool amble_talk_check_options(const AmbleConversationOptions *options, AmbleError *error) {
    return amble_talk_check_range(options->personal_distance, AMBLE_MIN_PERSONAL_DISTANCE,
                                  AMBLE_MAX_PERSONAL_DISTANCE, "/options/personal_distance", error) &&
           amble_talk_check_range(options->friend_closeness, 0, AMBLE_MAX_FRIEND_CLOSENESS,
                                  "/options/friend_closeness", error) &&
           amble_talk_check_range(options->domain_margin, 0, AMBLE_MAX_DOMAIN_MARGIN,
                                  "/options/domain_margin", error) &&
           amble_talk_check_range(options->turn_duration, AMBLE_MIN_TURN_DURATION, AMBLE_MAX_TURN_DURATION,
                                  "/options/turn_duration", error) &&
           amble_talk_check_range(options->body_turn, 0, 1, "/options/body_turn", error) &&
           amble_talk_check_range(options->max_members, 2, MAX_MEMBERS, "/options/max_members", error);
}

bool amble_talk_footing(const AmbleCrowd *crowd, AmbleAgentId agent, AmbleSpot *spot) {
    *spot = amble_agent_pose(crowd, agent)->spot;
    return spot->polygon || amble_surface_nearest(world_of(crowd), spot->position, AMBLE_SNAP_DISTANCE, spot);
}

static bool can_reach(const AmbleCrowd *crowd, AmbleAgentId agent, AmbleSpot ring) {
    AmbleSpot footing;
    return ring.polygon && amble_talk_footing(crowd, agent, &footing) &&
           amble_surface_connected(world_of(crowd), footing, ring);
}

bool amble_talk_check_reach(const AmbleCrowd *crowd, AmbleAgentId agent, AmbleSpot ring, AmbleError *error) {
    return can_reach(crowd, agent, ring) ||
           amble_fail(error, AMBLE_INVALID, "", "agent \"%s\" has no way to walk to the other members",
                      amble_agent_name(crowd, agent));
}

int amble_talk_listed_at(const AmbleConversationDef *def, AmbleAgentId agent) {
    for (int i = 0; i < def->member_count; i++) {
        if (amble_same_agent(def->members[i], agent)) {
            return i;
        }
    }
    return -1;
}

static bool check_members(const AmbleCrowd *crowd, const AmbleConversationDef *def, AmbleError *error) {
    if (def->member_count < 2 || def->member_count > def->options.max_members) {
        return amble_fail(error, def->member_count > MAX_MEMBERS ? AMBLE_TOO_LARGE : AMBLE_INVALID,
                          "/members", "this conversation takes from 2 to %d members, not %d",
                          def->options.max_members, def->member_count);
    }
    for (int i = 0; i < def->member_count; i++) {
        if (!amble_crowd_has_agent(crowd, def->members[i])) {
            amble_fail(error, AMBLE_INVALID, "", "there is no such agent");
            return amble_fail_within(error, "/members/%d", i);
        }
        if (amble_talk_listed_at(def, def->members[i]) < i) {
            amble_fail(error, AMBLE_INVALID, "", "agent \"%s\" is listed twice",
                       amble_agent_name(crowd, def->members[i]));
            return amble_fail_within(error, "/members/%d", i);
        }
    }
    if (def->speaker.generation && amble_talk_listed_at(def, def->speaker) < 0) {
        return amble_fail(error, AMBLE_INVALID, "/speaker", "the speaker must be one of the members");
    }
    return true;
}

/* Best is one whom most can reach, then one who cannot be asked to walk, then the most central. */
static AmbleSpot find_host(const AmbleCrowd *crowd, const AmbleConversationDef *def) {
    AmbleSpot host = {0};
    int best_rank = -1;
    float least_walking = INFINITY;
    for (int i = 0; i < def->member_count; i++) {
        AmbleSpot spot;
        if (!amble_talk_footing(crowd, def->members[i], &spot)) {
            continue;
        }
        int rank = amble_agent_pose(crowd, def->members[i])->control == AMBLE_EXTERNAL;
        float walking = 0;
        for (int j = 0; j < def->member_count; j++) {
            rank += 2 * can_reach(crowd, def->members[j], spot);
            walking +=
                amble_distance3(spot.position, amble_agent_pose(crowd, def->members[j])->spot.position);
        }
        if (rank > best_rank || (rank == best_rank && walking < least_walking)) {
            host = spot;
            best_rank = rank;
            least_walking = walking;
        }
    }
    return host;
}

bool amble_talk_check_def(const AmbleCrowd *crowd, const AmbleConversationDef *def, const AmbleSpot *ring,
                          AmbleSpot *host, AmbleError *error) {
    if (!amble_talk_check_options(&def->options, error) || !check_members(crowd, def, error)) {
        return false;
    }
    *host = ring ? *ring : find_host(crowd, def);
    for (int i = 0; i < def->member_count; i++) {
        if (!amble_talk_check_reach(crowd, def->members[i], *host, error)) {
            return amble_fail_within(error, "/members/%d", i);
        }
    }
    return true;
}
