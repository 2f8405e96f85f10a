#include "sessions/frame.h"

#include <string.h>

#include "sessions/packed.h"
#include "sessions/state.h"

/* No two points of a world are farther apart. */
#define MAX_FILTER_RADIUS (4 * AMBLE_MAX_COORDINATE)

static bool check_filter(void *object, AmbleError *error) {
    const FrameFilter *filter = object;
    if (filter->has_near && filter->radius == 0) {
        return amble_fail(error, AMBLE_INVALID, "/radius", "is required with near");
    }
    return filter->has_near || filter->radius == 0 ||
           amble_fail(error, AMBLE_INVALID, "/near", "is required with radius");
}

static const Field filter_fields[] = {
    {"ids", FIELD_LIST, AT(FrameFilter, ids), "Only these. Ids that nobody has are passed over.",
     LIST(FrameFilter, id_count, ITEMS(FIELD_ID)), PRESENT(FrameFilter, has_ids)},
    {"near", FIELD_POINT, AT(FrameFilter, near), "Only those within `radius` of this point, in 3D.",
     PRESENT(FrameFilter, has_near)},
    {"radius", FIELD_FLOAT, AT(FrameFilter, radius), "Metres from `near`.", RANGE(0, MAX_FILTER_RADIUS),
     .flags = FIELD_ABOVE_MIN | FIELD_NULLABLE},
};

const Schema frame_filter_schema = {"FrameFilter", "Which rows a frame holds.",
                                    FIELDS(FrameFilter, filter_fields), .check = check_filter};

bool frame_filter_has_id(const FrameFilter *filter, const char *id) {
    for (int i = 0; i < filter->id_count; i++) {
        if (strcmp(filter->ids[i], id) == 0) {
            return true;
        }
    }
    return !filter->has_ids;
}

bool frame_filter_has_point(const FrameFilter *filter, AmbleVec3 point) {
    return !filter->has_near || amble_distance3(point, filter->near) <= filter->radius;
}

static bool update_roster(Roster *roster, const AmbleCrowd *crowd) {
    if (roster->is_current) {
        return true;
    }
    int count;
    const AmbleAgentId *agents = amble_crowd_agents(crowd, &count);
    buffer_free(&roster->packed_ids);
    for (int i = 0; i < count; i++) {
        if (!ARRAY_RESERVE(&roster->rank, (int)agents[i].index + 1)) {
            return false;
        }
        roster->rank.items[agents[i].index] = i;
        packed_id(&roster->packed_ids, amble_agent_name(crowd, agents[i]));
    }
    roster->is_current = !roster->packed_ids.failed;
    return roster->is_current;
}

static AmbleAgentId *find_named(const AmbleCrowd *crowd, const FrameFilter *filter, Arena *arena,
                                int *count) {
    AmbleAgentId *found = arena_array(arena, (size_t)filter->id_count, sizeof *found);
    *count = 0;
    for (int i = 0; found && i < filter->id_count; i++) {
        AmbleAgentId *next = &found[*count];
        *count += amble_crowd_find_agent(crowd, filter->ids[i], next) &&
                  frame_filter_has_point(filter, amble_agent_pose(crowd, *next)->spot.position);
    }
    return found;
}

static AmbleAgentId *find_near(AmbleCrowd *crowd, const FrameFilter *filter, Arena *arena, int *count) {
    amble_crowd_refresh_index(crowd);
    *count = amble_crowd_agents_near(crowd, filter->near, filter->radius, NULL, 0);
    AmbleAgentId *found = arena_array(arena, (size_t)*count, sizeof *found);
    if (found) {
        amble_crowd_agents_near(crowd, filter->near, filter->radius, found, *count);
    }
    return found;
}

static int compare_ranks(const void *a, const void *b, void *ranks) {
    const int *rank = ranks;
    return rank[((const AmbleAgentId *)a)->index] - rank[((const AmbleAgentId *)b)->index];
}

bool frame_select_rows(Session *session, const FrameFilter *filter, FrameRows *rows) {
    *rows = (FrameRows){.is_everyone = !filter->has_ids && !filter->has_near};
    if (!update_roster(&session->roster, session->crowd)) {
        return false;
    }
    if (rows->is_everyone) {
        rows->agents = amble_crowd_agents(session->crowd, &rows->count);
        return true;
    }
    int count;
    AmbleAgentId *found = filter->has_ids ? find_named(session->crowd, filter, &rows->arena, &count)
                                          : find_near(session->crowd, filter, &rows->arena, &count);
    if (!found) {
        return false;
    }
    qsort_r(found, (size_t)count, sizeof *found, compare_ranks, session->roster.rank.items);
    for (int i = 0; i < count; i++) {
        if (!rows->count || !amble_same_agent(found[i], found[rows->count - 1])) {
            found[rows->count++] = found[i];
        }
    }
    rows->agents = found;
    return true;
}
