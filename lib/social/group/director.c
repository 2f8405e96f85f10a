/* A group as the crowd sees it. */
#include "social/group/state.h"

#define NARROWEST_GUARDED_GAP 1.7f /* radii between two slots' bodies; nobody aims for less */
#define WIDEST_GUARDED_GAP 1.2f    /* metres; more is no longer inside the group */
#define CACHE_LINE 64
#define PREFETCHED_STATIONS 8
#define MOST_PREFETCHED 5 /* members */

const AmbleEventType amble_event_group_arrived = {.name = "group.arrived", .subject_key = "group"};
const AmbleEventType amble_event_group_blocked = {.name = "group.blocked", .subject_key = "group"};
const AmbleEventType amble_event_group_unreachable = {.name = "group.unreachable", .subject_key = "group"};
const AmbleEventType amble_event_group_dissolved = {.name = "group.dissolved", .subject_key = "group"};
const AmbleEventType amble_event_group_goal_lost = {.name = "group.goal_lost", .subject_key = "group"};
const AmbleEventType amble_event_group_left = {
    .name = "group.left", .subject_key = "group", .object_key = "member"};

static void review(AmbleGroup *root, const AmbleCrowd *crowd) {
    root->journey.reviews++;
    if (amble_group_goal_moved(root, crowd)) {
        amble_group_unsettle(root);
    } else if (root->journey.phase == PHASE_MARCHING) {
        amble_march_review(root, crowd);
    } else if (root->journey.phase == PHASE_GATHERING) {
        amble_gather_review(root, crowd);
    } else if (root->journey.phase == PHASE_RESTING) {
        amble_rest_review(root, crowd);
    }
}

/* Closes the gaps between neighbours, so that strangers go round. */
static void guard_gaps(Journey *journey, const AmbleCrowd *crowd) {
    for (int i = 0; i < journey->ranks.count && journey->ranks.count <= MOST_GUARDED; i++) {
        const Member *member = journey->ranks.items[i];
        if (member->slot.neighbour == NO_RANK) {
            continue;
        }
        const Member *other = journey->ranks.items[member->slot.neighbour];
        float radii = member->radius + other->radius;
        if (amble_distance3(member->slot.position, other->slot.position) - radii <
            NARROWEST_GUARDED_GAP * radii / 2) {
            continue;
        }
        const AmblePose *a = amble_agent_pose(crowd, member->agent);
        const AmblePose *b = amble_agent_pose(crowd, other->agent);
        float gap = amble_distance3(a->spot.position, b->spot.position) - radii;
        AmbleZone zone = {
            .center = amble_lerp3(a->spot.position, b->spot.position, 0.5f),
            .radius = amble_max(gap, radii) / 2,
            .velocity = amble_lerp2(amble_ground(a->velocity), amble_ground(b->velocity), 0.5f),
            .party = journey->party,
        };
        /* With no memory for it, the gap stays open for a step. */
        if (gap < WIDEST_GUARDED_GAP && !ARRAY_PUSH(&journey->zones, zone)) {
            return;
        }
    }
}

static void prefetch(const void *start, size_t size) {
    for (size_t offset = 0; offset < size; offset += CACHE_LINE) {
        __builtin_prefetch((const char *)start + offset);
    }
}

/* A small group's step is mostly waiting for memory, so it asks for all that it needs at once. */
static void prefetch_state(const AmbleGroup *root) {
    const Journey *journey = &root->journey;
    int members = root->roster.count < MOST_PREFETCHED ? root->roster.count : MOST_PREFETCHED;
    prefetch(root, offsetof(AmbleGroup, def));
    prefetch(root->roster.members, members * sizeof(Member));
    prefetch(journey->ranks.items, members * sizeof(Member *));
    prefetch(track_station(&journey->track, journey->spread.rear), PREFETCHED_STATIONS * sizeof(Station));
}

static void think(void *self, const AmbleCrowd *crowd, AmblePathfinder *finder, float dt) {
    AmbleGroup *group = self;
    Journey *journey = &group->journey;
    if (group->parent) {
        return;
    }
    if (journey->phase == PHASE_MARCHING) {
        prefetch_state(group);
    }
    journey->review_in -= dt;
    if (journey->review_in <= 0) {
        journey->review_in += REVIEW_INTERVAL;
        review(group, crowd);
    }
    if (journey->phase == PHASE_PLANNING) {
        amble_group_plan(group, crowd, finder);
    }
    if (journey->phase == PHASE_MARCHING) {
        amble_march_on(group, crowd, dt);
    }
    journey->zones.count = 0;
    /* In a throng there is no room to go round, and people cut between a party's rows. */
    bool marches_freely = journey->phase == PHASE_MARCHING && !journey->in_throng;
    if (journey->has_company && (marches_freely || journey->phase == PHASE_RESTING)) {
        guard_gaps(journey, crowd);
    }
}

static void pass_on_order(const Journey *journey, AmbleCrowd *crowd, const Member *member) {
    float yaw = amble_wrap_angle(journey->yaw + member->slot.yaw);
    bool faces = journey->phase != PHASE_MARCHING && journey->halt.has_yaw;
    amble_agent_set_party(crowd, member->agent, journey->party);
    if (member->order == ORDER_STEER) {
        amble_order_steer(crowd, member->agent,
                          journey->state == AMBLE_MOVING ? AMBLE_MOVING : AMBLE_WAITING);
    } else if (member->order == ORDER_GO) {
        AmbleGoal goal = {
            .kind = AMBLE_GOAL_POSITION, .position = member->target, .has_yaw = faces, .yaw = yaw};
        amble_order_go(crowd, member->agent, &goal, member->haste);
    } else {
        amble_order_stand(crowd, member->agent, journey->state, faces ? &yaw : NULL);
    }
}

static void show_state(AmbleGroup *root, AmbleCrowd *crowd) {
    static const AmbleEventType *const events[] = {
        [AMBLE_ARRIVED] = &amble_event_group_arrived,
        [AMBLE_BLOCKED] = &amble_event_group_blocked,
        [AMBLE_UNREACHABLE] = &amble_event_group_unreachable,
    };
    Journey *journey = &root->journey;
    journey->shown_state = journey->state;
    if (events[journey->state]) {
        amble_crowd_emit(crowd, (AmbleEventDef){.type = events[journey->state], .subject = root->name});
    }
    for (int i = 0; i < journey->ranks.count; i++) {
        if (journey->ranks.items[i]->order == ORDER_STEER) {
            give_order(journey, journey->ranks.items[i], ORDER_STEER);
        }
    }
}

static void direct(void *self, AmbleCrowd *crowd, float dt) {
    (void)dt;
    AmbleGroup *group = self;
    Journey *journey = &group->journey;
    if (group->parent || journey->phase == PHASE_PLANNING) {
        return;
    }
    if (journey->goal_lost) {
        journey->goal_lost = false;
        amble_crowd_emit(crowd,
                         (AmbleEventDef){.type = &amble_event_group_goal_lost, .subject = group->name});
    }
    if (journey->state != journey->shown_state) {
        show_state(group, crowd);
    }
    for (int i = 0; journey->orders_due && i < journey->ranks.count; i++) {
        Member *member = journey->ranks.items[i];
        if (member->order_due) {
            member->order_due = false;
            pass_on_order(journey, crowd, member);
        }
    }
    journey->orders_due = false;
    for (int i = 0; i < journey->zones.count; i++) {
        amble_crowd_post_zone(crowd, &journey->zones.items[i]);
    }
}

static void agent_left(void *self, AmbleCrowd *crowd, AmbleAgentId agent, AmbleDeparture why) {
    static const char *const reasons[] = {[AMBLE_AGENT_REMOVED] = "removed",
                                          [AMBLE_AGENT_GIVEN_GOAL] = "given_goal",
                                          [AMBLE_AGENT_CLAIMED] = "claimed"};
    AmbleGroup *group = self;
    Member *member = amble_group_member(group, agent);
    if (member) {
        amble_crowd_emit(crowd, (AmbleEventDef){.type = &amble_event_group_left,
                                                .subject = group->name,
                                                .object = amble_agent_name(crowd, agent),
                                                .reason = reasons[why]});
        amble_group_drop(crowd, group, member);
    }
}

static bool is_near_halt(const AmbleGroup *root, AmbleBounds region) {
    AmbleVec3 center = amble_lerp3(region.min, region.max, 0.5f);
    float range = amble_ground_distance(region.min, region.max) / 2 + extent_width(root->bulk) +
                  extent_depth(root->bulk);
    return amble_ground_distance(center, root->journey.halt.position) < range;
}

static void world_changed(void *self, AmbleCrowd *crowd, AmbleBounds region) {
    AmbleGroup *group = self;
    Journey *journey = &group->journey;
    if (group->parent) {
        return;
    }
    bool stale = is_near_halt(group, region) || group->def.goal.kind == AMBLE_GOAL_OBSTACLE ||
                 (group->def.goal.kind != AMBLE_GOAL_NONE && !journey->reaches_goal);
    if (journey->phase == PHASE_MARCHING) {
        stale = stale || amble_track_touches(&journey->track, region) ||
                !amble_track_rebase(&journey->track, world_of(crowd));
    }
    if (stale || journey->phase == PHASE_GATHERING) {
        amble_group_unsettle(group);
        amble_group_plan(group, crowd, amble_crowd_pathfinder(crowd));
    }
}

static void destroy(void *self) {
    amble_group_free(self);
}

const AmbleDirectorType amble_group_type = {
    .kind = "group",
    .think = think,
    .direct = direct,
    .agent_left = agent_left,
    .world_changed = world_changed,
    .destroy = destroy,
};
