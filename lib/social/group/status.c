/* What a group tells of itself. */
#include "social/group/state.h"

#define MOST_TURN_RATE (2 * AMBLE_PI)

typedef void Visit(void *context, const Member *member, const AmblePose *pose);

static void visit_agents(const AmbleCrowd *crowd, const AmbleGroup *group, Visit *visit, void *context) {
    for (int i = 0; i < group->roster.count; i++) {
        const Member *member = &group->roster.members[i];
        if (member->child) {
            visit_agents(crowd, member->child, visit, context);
        } else {
            visit(context, member, amble_agent_pose(crowd, member->agent));
        }
    }
}

/* Running means keep their precision far from the origin. */
static void count_agent(void *context, const Member *member, const AmblePose *pose) {
    (void)member;
    Census *census = context;
    float share = 1.0f / ++census->count;
    census->position = amble_lerp3(census->position, pose->spot.position, share);
    census->velocity = amble_lerp3(census->velocity, pose->velocity, share);
    census->facing = amble_add2(census->facing, amble_heading(pose->yaw));
}

Census amble_group_census(const AmbleCrowd *crowd, const AmbleGroup *group) {
    Census census = {0};
    visit_agents(crowd, group, count_agent, &census);
    return census;
}

typedef struct Outline {
    AmbleVec2 origin, forward;
    Extent extent;
} Outline;

static void outline_agent(void *context, const Member *member, const AmblePose *pose) {
    (void)member;
    Outline *outline = context;
    AmbleVec2 way = amble_sub2(amble_ground(pose->spot.position), outline->origin);
    extent_include(&outline->extent, offset_of(way, outline->forward), pose->radius);
}

static float yaw_of_group(const AmbleGroup *group) {
    const Journey *journey = &root_of(group)->journey;
    AmbleVec2 offset = {0, 0};
    float turn = 0;
    for (int i = 0; group->parent && i < group->parent->roster.count; i++) {
        const Member *member = &group->parent->roster.members[i];
        if (member->child == group) {
            offset = member->slot.offset;
            turn = member->slot.yaw;
        }
    }
    float yaw = journey->yaw;
    if (journey->phase == PHASE_MARCHING) {
        yaw = amble_yaw_of(track_section(&journey->track, journey->along + offset.z).forward);
    }
    return amble_wrap_angle(yaw + turn);
}

AmbleGroupStatus amble_group_status(const AmbleCrowd *crowd, const AmbleGroup *group) {
    const Journey *journey = &root_of(group)->journey;
    Census census = amble_group_census(crowd, group);
    float yaw = yaw_of_group(group);
    Outline outline = {amble_ground(census.position), amble_heading(yaw), EMPTY_EXTENT};
    visit_agents(crowd, group, outline_agent, &outline);
    Extent extent = outline.extent;
    AmbleVec2 middle = {(extent.left + extent.right) / 2, (extent.rear + extent.front) / 2};
    AmbleVec2 center = amble_add2(outline.origin, reframe(middle, outline.forward));
    return (AmbleGroupStatus){
        .state = journey->state,
        .position = census.position,
        .velocity = census.velocity,
        .yaw = yaw,
        .bulk = {amble_lift(center, census.position.y), extent_width(extent), extent_depth(extent), yaw},
        .speed = journey->pace,
        .max_turn_rate = amble_min(2 * journey->top_speed / extent_width(extent), MOST_TURN_RATE),
        .agent_count = census.count,
    };
}

static AmbleVec3 slot_position(const AmbleCrowd *crowd, const Journey *journey, const Member *member) {
    const AmbleWorld *world = world_of(crowd);
    AmbleSpot spot = {.position = member->slot.position};
    if (member->child) {
        /* The mean of its own slots may lie in a wall, so that is walked to from one of them. */
        const Roster *roster = &member->child->roster;
        AmbleVec3 mean = {0, 0, 0};
        for (int i = 0; i < roster->count; i++) {
            spot.position = slot_position(crowd, journey, &roster->members[i]);
            mean = amble_lerp3(mean, spot.position, 1.0f / (i + 1));
        }
        AmbleWalkEnd end = {.spot = spot};
        if (amble_surface_nearest(world, spot.position, INFINITY, &spot)) {
            amble_surface_walk(world, spot, amble_ground(mean), &end);
        }
        return end.spot.position;
    }
    if (journey->phase == PHASE_MARCHING) {
        return amble_slot_spot(journey, world, &member->slot, 0).position;
    }
    return journey->phase == PHASE_PLANNING ? amble_agent_pose(crowd, member->agent)->spot.position
                                            : spot.position;
}

AmbleGroupSlot amble_group_slot(const AmbleCrowd *crowd, const AmbleGroup *group, int member) {
    const Journey *journey = &root_of(group)->journey;
    const Member *holder = &group->roster.members[member];
    return (AmbleGroupSlot){
        .position = slot_position(crowd, journey, holder),
        .yaw = holder->child ? yaw_of_group(holder->child)
                             : amble_wrap_angle(amble_yaw_of(holder->slot.forward) + holder->slot.yaw),
        .offset = holder->place.offset,
        .index = holder->place.custom,
    };
}

const char *amble_group_name(const AmbleGroup *group) {
    return group->name;
}

AmbleGroup *amble_group_parent(const AmbleGroup *group) {
    return group->parent;
}

AmbleGroupDef amble_group_def(const AmbleGroup *group) {
    return group->def;
}
