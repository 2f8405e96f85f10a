/* Finds doors and lanes ahead that others want too. Slots know nothing of taking turns. */
#include "social/group/state.h"

#define APPROACH 3.5f /* metres before and beyond a narrow place that belong to it */
#define LONGEST 40.0f /* of the stretch that is looked at */
#define PASSING_ROOM 0.35f
#define WIDEST 3.0f /* in more room than this, sidesteps are enough */
#define LOOK_RANGE 2.0f
#define ONCOMING 0.2f /* metres a second */

enum {
    MOST_SEEN = 64,
    FEW = 12, /* agents, among whom it is quicker to search than to ask the crowd */
};

bool amble_is_stranger(const Journey *journey, const AmbleCrowd *crowd, AmbleAgentId agent) {
    if (journey->ranks.count <= FEW) {
        int rank = 0;
        while (rank < journey->ranks.count && journey->ranks.items[rank]->agent.index != agent.index) {
            rank++;
        }
        return rank == journey->ranks.count;
    }
    const AmbleDirectorType *type;
    const AmbleGroup *group = amble_agent_director(crowd, agent, &type);
    return type != &amble_group_type || &root_of(group)->journey != journey;
}

static float room_at(const Station *station) {
    return station->high - station->low;
}

static float single_lane(const Journey *journey) {
    return 2 * journey->radius + PASSING_ROOM;
}

/* In a single lane anyone counts who is not going the group's way. Elsewhere it takes two who come at it. */
static bool is_contested_at(const Journey *journey, const AmbleCrowd *crowd, const Station *station,
                            bool single) {
    AmbleAgentId seen[MOST_SEEN];
    int count = amble_crowd_agents_near(crowd, station->spot.position, LOOK_RANGE, seen, MOST_SEEN);
    int rivals = 0;
    for (int i = 0; i < count && i < MOST_SEEN; i++) {
        const AmblePose *pose = amble_agent_pose(crowd, seen[i]);
        float speed = amble_dot2(amble_ground(pose->velocity), station->forward);
        rivals += speed < (single ? ONCOMING : -ONCOMING) && amble_is_stranger(journey, crowd, seen[i]) &&
                  amble_in_plain_reach(world_of(crowd), station->spot, pose->spot.position);
    }
    return rivals >= (single ? 1 : 2);
}

bool amble_find_contested_narrows(Journey *journey, const AmbleCrowd *crowd, float *exit) {
    Track *track = &journey->track;
    float narrow = amble_min(extent_width(journey->spread) + single_lane(journey), WIDEST);
    narrow = amble_max(narrow, single_lane(journey));
    int entry = (int)track_index(track, journey->spread.rear);
    int last = (int)track_index(track, journey->spread.front + APPROACH);
    while (entry <= last && room_at(&track->stations.items[entry]) >= narrow) {
        entry++;
    }
    if (entry > last) {
        return false;
    }
    float start = track->first + (float)entry * STATION_STEP;
    float least = INFINITY;
    *exit = start;
    while (*exit < start + LONGEST && amble_track_extend(track, world_of(crowd), *exit + 2 * APPROACH) &&
           *exit < track_last(track) && room_at(track_station(track, *exit)) < narrow) {
        least = amble_min(least, room_at(track_station(track, *exit)));
        *exit += STATION_STEP;
    }
    bool single = least < single_lane(journey);
    float from = amble_max(start, journey->spread.front);
    /* Where two can pass, only those who are near matter. */
    float to = (single ? *exit : amble_min(*exit, from + APPROACH)) + APPROACH;
    for (int i = 0; from + (float)i * LOOK_RANGE <= to; i++) {
        if (is_contested_at(journey, crowd, track_station(track, from + (float)i * LOOK_RANGE), single)) {
            return true;
        }
    }
    return false;
}
