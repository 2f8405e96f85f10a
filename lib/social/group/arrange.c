/* Draws each group's shape and hands out its places. */
#include "social/group/state.h"

#define AGENT_GAP 0.08f /* the least metres between neighbouring bodies, */
#define GROUP_GAP 0.5f  /* and between neighbouring groups */
#define FLOCK_WARM_UP 12
#define TRADE_SAVING 0.6f /* square metres that a trade must save for each who moves */

/* Working memory for one group. */
typedef struct Draft {
    MatchPoint *members, *slots;
    Place *places;
    int *slot_of;
} Draft;

static bool draft_open(Draft *draft, int count) {
    *draft = (Draft){calloc(count, sizeof(MatchPoint)), calloc(count, sizeof(MatchPoint)),
                     calloc(count, sizeof(Place)), calloc(count, sizeof(int))};
    return draft->members && draft->slots && draft->places && draft->slot_of;
}

static void draft_close(Draft *draft) {
    free(draft->members);
    free(draft->slots);
    free(draft->places);
    free(draft->slot_of);
}

static Extent bulk_of(const Member *member) {
    float radius = member->radius;
    return member->child ? member->child->bulk : (Extent){-radius, radius, -radius, radius};
}

static void choose_pitch(AmbleGroup *group) {
    float spacing =
        group->def.kind == AMBLE_GROUP_SOCIAL ? amble_social_spacing(group) : group->def.formation.spacing;
    group->pitch = (AmbleVec2){spacing, spacing};
    for (int i = 0; i < group->roster.count; i++) {
        Extent bulk = bulk_of(&group->roster.members[i]);
        float gap = group->roster.members[i].child ? GROUP_GAP : AGENT_GAP;
        group->pitch.x = amble_max(group->pitch.x, 2 * amble_max(-bulk.left, bulk.right) + gap);
        group->pitch.z = amble_max(group->pitch.z, 2 * amble_max(-bulk.rear, bulk.front) + gap);
    }
    /* Otherwise sizes would multiply with each level of nesting. */
    group->pitch.x = amble_min(group->pitch.x, AMBLE_MAX_SLOT_OFFSET);
    group->pitch.z = amble_min(group->pitch.z, AMBLE_MAX_SLOT_OFFSET);
}

static void measure_bulk(AmbleGroup *group) {
    group->bulk = EMPTY_EXTENT;
    for (int i = 0; i < group->roster.count; i++) {
        const Member *member = &group->roster.members[i];
        Extent bulk = bulk_of(member);
        AmbleVec2 corners[] = {{bulk.left, bulk.rear},
                               {bulk.left, bulk.front},
                               {bulk.right, bulk.rear},
                               {bulk.right, bulk.front}};
        for (int corner = 0; corner < COUNT_OF(corners); corner++) {
            AmbleVec2 turned = turn_offset(corners[corner], member->child ? member->place.yaw : 0);
            extent_include(&group->bulk, amble_add2(member->place.offset, turned), 0);
        }
    }
}

static void locate_members(const AmbleGroup *group, const AmbleCrowd *crowd, AmbleVec2 forward,
                           MatchPoint *points) {
    AmbleVec2 center = amble_ground(amble_group_census(crowd, group).position);
    for (int i = 0; i < group->roster.count; i++) {
        const Member *member = &group->roster.members[i];
        AmbleVec3 position = member->child ? amble_group_census(crowd, member->child).position
                                           : amble_agent_pose(crowd, member->agent)->spot.position;
        uint64_t role =
            has_custom_slots(&group->def) ? amble_role_key(amble_member_role(crowd, member)) : ANY_ROLE;
        points[i] = (MatchPoint){offset_of(amble_sub2(amble_ground(position), center), forward), role, i};
    }
}

static bool draw_places(const AmbleGroup *group, Draft *draft) {
    for (int i = 0; i < group->roster.count; i++) {
        draft->places[i].custom = NOT_CUSTOM;
    }
    if (has_custom_slots(&group->def)) {
        return amble_pick_custom_places(group, draft->members, draft->places);
    }
    if (is_lattice(&group->def)) {
        amble_huddle(group, draft->members);
        return amble_grow_lattice(group, draft->members, draft->places);
    }
    if (group->def.kind == AMBLE_GROUP_SOCIAL) {
        amble_draw_social(group, draft->places);
    } else {
        amble_draw_formation(group, draft->places);
    }
    return true;
}

static bool hand_out_places(AmbleGroup *group, Draft *draft) {
    int count = group->roster.count;
    if (!draw_places(group, draft)) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        draft->slots[i] = (MatchPoint){draft->places[i].offset, draft->places[i].takes, i};
    }
    if (!amble_match_slots(draft->members, draft->slots, count, draft->slot_of)) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        group->roster.members[i].place = draft->places[draft->slot_of[i]];
    }
    return true;
}

/* A flock starts from where its members are. */
static bool start_flock(AmbleGroup *group, const AmbleCrowd *crowd, Draft *draft) {
    amble_huddle(group, draft->members);
    for (int i = 0; i < group->roster.count; i++) {
        group->roster.members[i].place = (Place){.offset = draft->members[i].position, .custom = NOT_CUSTOM};
    }
    for (int i = 0; i < FLOCK_WARM_UP; i++) {
        if (!amble_flock_on(group, amble_crowd_time(crowd), REVIEW_INTERVAL)) {
            return false;
        }
    }
    return true;
}

static bool arrange_children(AmbleGroup *group, const AmbleCrowd *crowd, AmbleVec2 forward, bool only_turned);

static bool arrange(AmbleGroup *group, const AmbleCrowd *crowd, AmbleVec2 forward) {
    if (!arrange_children(group, crowd, forward, false)) {
        return false;
    }
    group->drift = (AmbleVec2){0, 0};
    group->narrowing = SOCIAL_ABREAST;
    group->has_gaze = false;
    choose_pitch(group);
    Draft draft;
    bool arranged = draft_open(&draft, group->roster.count);
    if (arranged) {
        locate_members(group, crowd, forward, draft.members);
        arranged =
            is_free_flock(&group->def) ? start_flock(group, crowd, &draft) : hand_out_places(group, &draft);
    }
    draft_close(&draft);
    if (!arranged || !arrange_children(group, crowd, forward, true)) {
        return false;
    }
    measure_bulk(group);
    return true;
}

/* Their bulks are needed before they have places, so those whose place is turned are arranged twice. */
static bool arrange_children(AmbleGroup *group, const AmbleCrowd *crowd, AmbleVec2 forward,
                             bool only_turned) {
    for (int i = 0; group->has_children && i < group->roster.count; i++) {
        const Member *member = &group->roster.members[i];
        float yaw = only_turned ? member->place.yaw : 0;
        if (member->child && (!only_turned || yaw != 0) &&
            !arrange(member->child, crowd, reframe(turn_offset((AmbleVec2){0, 1}, yaw), forward))) {
            return false;
        }
    }
    return true;
}

bool amble_group_arrange(AmbleGroup *root, const AmbleCrowd *crowd, AmbleVec2 forward) {
    if (!amble_group_rank(root)) {
        return false;
    }
    amble_group_measure(root, crowd);
    if (!arrange(root, crowd, forward)) {
        return false;
    }
    amble_group_flatten(root);
    amble_sort_ranks(&root->journey);
    return true;
}

static float squared_way(const AmbleCrowd *crowd, const Member *member, const Member *holder) {
    AmbleVec3 position = amble_agent_pose(crowd, member->agent)->spot.position;
    return amble_square(amble_distance3(position, holder->slot.position));
}

static bool may_trade(const AmbleCrowd *crowd, const Member *member) {
    return !member->child && !member->excused &&
           amble_agent_pose(crowd, member->agent)->control != AMBLE_EXTERNAL;
}

/* Fills draft->slot_of with whose slot each member should have. Returns whether that is worth it. */
static bool find_trade(const AmbleGroup *group, const AmbleCrowd *crowd, Draft *draft) {
    const Member *members = group->roster.members;
    int traders = 0;
    for (int i = 0; i < group->roster.count; i++) {
        draft->slot_of[i] = i;
        if (may_trade(crowd, &members[i])) {
            AmbleVec3 position = amble_agent_pose(crowd, members[i].agent)->spot.position;
            uint64_t role = has_custom_slots(&group->def)
                                ? amble_role_key(amble_member_role(crowd, &members[i]))
                                : ANY_ROLE;
            draft->members[traders] = (MatchPoint){amble_ground(position), role, i};
            draft->slots[traders++] =
                (MatchPoint){amble_ground(members[i].slot.position), members[i].place.takes, i};
        }
    }
    if (!amble_match_slots(draft->members, draft->slots, traders, draft->slot_of)) {
        return false;
    }
    float saving = 0;
    for (int i = 0; i < group->roster.count; i++) {
        if (draft->slot_of[i] != i) {
            saving += squared_way(crowd, &members[i], &members[i]) -
                      squared_way(crowd, &members[i], &members[draft->slot_of[i]]) - TRADE_SAVING;
        }
    }
    return saving > 0;
}

static void swap_slots(Member *a, Member *b, Journey *journey) {
    Member was = *a;
    a->slot = b->slot;
    a->place = b->place;
    b->slot = was.slot;
    b->place = was.place;
    journey->ranks.items[a->slot.rank] = a;
    journey->ranks.items[b->slot.rank] = b;
}

/* Follows each cycle of the permutation round. */
static void make_trade(AmbleGroup *group, Journey *journey, int *slot_of) {
    for (int first = 0; first < group->roster.count; first++) {
        int taker = first;
        while (slot_of[taker] != first) {
            int giver = slot_of[taker];
            swap_slots(&group->roster.members[taker], &group->roster.members[giver], journey);
            slot_of[taker] = taker;
            taker = giver;
        }
        slot_of[taker] = taker;
    }
}

bool amble_group_trade(AmbleGroup *group, Journey *journey, const AmbleCrowd *crowd) {
    bool traded = false;
    for (int i = 0; group->has_children && i < group->roster.count; i++) {
        AmbleGroup *child = group->roster.members[i].child;
        traded |= child && amble_group_trade(child, journey, crowd);
    }
    Draft draft;
    if (draft_open(&draft, group->roster.count) && find_trade(group, crowd, &draft)) {
        make_trade(group, journey, draft.slot_of);
        traded = true;
    }
    draft_close(&draft);
    return traded;
}
