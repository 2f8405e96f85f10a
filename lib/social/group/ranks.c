/* The root's view of all the agents beneath it. */
#include "social/group/state.h"

#define ROW_DEPTH 0.3f      /* metres within which slots count as one row */
#define CHATTING_PACE 0.87f /* friends walk slower than each would alone */
#define SPEED_RESERVE 0.9f  /* of the lowest top speed, so that anyone can catch up */
#define CATCH_UP_PACE 1.3f
#define ACCELERATION_SHARE 0.4f

static bool enlist(Journey *journey, const AmbleGroup *group) {
    for (int i = 0; i < group->roster.count; i++) {
        Member *member = &group->roster.members[i];
        /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
        if (!(member->child ? enlist(journey, member->child) : ARRAY_PUSH(&journey->ranks, member))) {
            return false;
        }
    }
    return true;
}

bool amble_group_rank(AmbleGroup *root) {
    root->journey.ranks.count = 0;
    return enlist(&root->journey, root);
}

bool amble_group_measure(AmbleGroup *root, const AmbleCrowd *crowd) {
    Journey *journey = &root->journey;
    float slowest = AMBLE_MAX_SPEED;
    float top_speed = AMBLE_MAX_SPEED;
    float acceleration = AMBLE_MAX_ACCELERATION;
    bool resized = false;
    journey->radius = 0;
    for (int i = 0; i < journey->ranks.count; i++) {
        Member *member = journey->ranks.items[i];
        const AmbleAgentDef *def = amble_agent_def(crowd, member->agent);
        resized |= member->radius != def->radius;
        member->radius = def->radius;
        journey->radius = amble_max(journey->radius, def->radius);
        slowest = amble_min(slowest, def->speed);
        top_speed = amble_min(top_speed, amble_agent_max_speed(crowd, member->agent));
        acceleration = amble_min(acceleration, def->max_acceleration);
    }
    bool chats = root->def.kind == AMBLE_GROUP_SOCIAL && journey->ranks.count > 1;
    float wanted =
        root->def.options.speed > 0 ? root->def.options.speed : slowest * (chats ? CHATTING_PACE : 1);
    journey->pace = amble_min(wanted, SPEED_RESERVE * top_speed);
    journey->top_speed = amble_min(top_speed, CATCH_UP_PACE * journey->pace);
    journey->acceleration = ACCELERATION_SHARE * acceleration;
    return resized;
}

static void flatten(AmbleGroup *group, AmbleVec2 origin, float yaw, Extent *extent) {
    origin = amble_add2(origin, group->drift);
    for (int i = 0; i < group->roster.count; i++) {
        Member *member = &group->roster.members[i];
        member->slot.offset = amble_add2(origin, turn_offset(member->place.offset, yaw));
        member->slot.yaw = yaw + member->place.yaw;
        if (member->child) {
            flatten(member->child, member->slot.offset, member->slot.yaw, extent);
        } else {
            extent_include(extent, member->slot.offset, 0);
        }
    }
}

void amble_group_flatten(AmbleGroup *root) {
    root->journey.extent = EMPTY_EXTENT;
    flatten(root, (AmbleVec2){0, 0}, 0, &root->journey.extent);
}

static const Slot *slot_at(const void *rank) {
    return &(*(Member *const *)rank)->slot;
}

static int in_order(float a, float b, const void *first, const void *second) {
    return a != b ? (a > b) - (a < b) : slot_at(first)->rank - slot_at(second)->rank;
}

static int front_first(const void *first, const void *second) {
    return in_order(slot_at(second)->offset.z, slot_at(first)->offset.z, first, second);
}

static int left_first(const void *first, const void *second) {
    return in_order(slot_at(first)->offset.x, slot_at(second)->offset.x, first, second);
}

static int by_rank(const void *first, const void *second) {
    return slot_at(first)->rank - slot_at(second)->rank;
}

/* Every other one goes first, from the middle outward, so a squeezed row folds into a zigzag. */
static void sort_row(Member **row, int count) {
    qsort(row, count, sizeof(Member *), left_first);
    for (int i = 0; i < count; i++) {
        int from_middle = abs(2 * i - (count - 1));
        row[i]->slot.rank = ((i % 2) * count + from_middle) * count + i;
    }
    qsort(row, count, sizeof(Member *), by_rank);
}

/* Joins the slots up by the shortest links, from left to right, so that each gap has one. */
static void link_neighbours(Journey *journey) {
    Member **ranks = journey->ranks.items;
    for (int i = 0; i < journey->ranks.count; i++) {
        ranks[i]->slot.rank = i;
        ranks[i]->slot.neighbour = NO_RANK;
    }
    for (int i = 0; journey->ranks.count <= MOST_GUARDED && i < journey->ranks.count; i++) {
        float least = INFINITY;
        for (int other = 0; other < journey->ranks.count; other++) {
            float distance = amble_distance2(ranks[i]->slot.offset, ranks[other]->slot.offset);
            if (left_first(&ranks[other], &ranks[i]) < 0 && distance < least) {
                least = distance;
                ranks[i]->slot.neighbour = other;
            }
        }
    }
}

void amble_sort_ranks(Journey *journey) {
    Member **ranks = journey->ranks.items;
    int count = journey->ranks.count;
    for (int i = 0; i < count; i++) {
        ranks[i]->slot.rank = i;
    }
    qsort(ranks, count, sizeof(Member *), front_first);
    journey->longest_row = 1;
    for (int first = 0; first < count;) {
        int size = 1;
        while (first + size < count &&
               ranks[first]->slot.offset.z - ranks[first + size]->slot.offset.z < ROW_DEPTH) {
            size++;
        }
        sort_row(ranks + first, size);
        journey->longest_row = size > journey->longest_row ? size : journey->longest_row;
        first += size;
    }
    link_neighbours(journey);
}
