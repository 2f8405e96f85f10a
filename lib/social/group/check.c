/* Checks a group's definition against the crowd. */
#include <string.h>

#include "social/group/state.h"

#define LEAST_SLOT_GAP 0.01f

typedef struct Bounded {
    const char *field;
    float value, low, high;
} Bounded;

static bool check_numbers(const AmbleGroupDef *def, AmbleError *error) {
    const AmbleGroupOptions *options = &def->options;
    const Bounded numbers[] = {
        {"/kind", def->kind, AMBLE_GROUP_SOCIAL, AMBLE_GROUP_FLOCK},
        {"/formation/shape", def->formation.shape, AMBLE_FORMATION_LINE, AMBLE_FORMATION_CUSTOM},
        {"/formation/spacing", def->formation.spacing, AMBLE_MIN_RADIUS, AMBLE_MAX_GROUP_SPACING},
        {"/formation/slots", def->formation.slot_count, 0, AMBLE_MAX_GROUP_MEMBERS},
        {"/formation/sites", def->formation.site_count, 0, AMBLE_MAX_LATTICE_SITES},
        {"/behaviors", def->behavior_count, 0, AMBLE_MAX_BEHAVIORS},
        {"/options/speed", options->speed, 0, AMBLE_MAX_SPEED},
        {"/options/detour", options->detour, 0, AMBLE_MAX_SLOT_OFFSET},
        {"/options/patience", options->patience, 0, INFINITY},
        {"/options/social_spacing", options->social_spacing, AMBLE_MIN_RADIUS, AMBLE_MAX_GROUP_SPACING},
        {"/options/cohesion", options->cohesion, 0, AMBLE_MAX_GROUP_WEIGHT},
        {"/options/alignment", options->alignment, 0, AMBLE_MAX_GROUP_WEIGHT},
        {"/options/separation", options->separation, 0, AMBLE_MAX_GROUP_WEIGHT},
    };
    for (int i = 0; i < COUNT_OF(numbers); i++) {
        const Bounded *number = &numbers[i];
        if (!(number->value >= number->low && number->value <= number->high)) {
            return amble_fail(error, AMBLE_INVALID, number->field, "%g is not between %g and %g",
                              number->value, number->low, number->high);
        }
    }
    for (int i = 0; i < def->behavior_count; i++) {
        if (!def->behaviors[i].type || !def->behaviors[i].type->correct) {
            amble_fail(error, AMBLE_INVALID, "", "that behaviour is not one for groups");
            return amble_fail_within(error, "/behaviors/%d/type", i);
        }
    }
    return true;
}

static bool check_slot(const AmbleFormationDef *formation, int index, AmbleError *error) {
    const AmbleSlotDef *slot = &formation->slots[index];
    if (!(amble_length2(slot->offset) <= AMBLE_MAX_SLOT_OFFSET)) {
        return amble_fail(error, AMBLE_INVALID, "/offset", "a slot lies at most %g m from its group",
                          AMBLE_MAX_SLOT_OFFSET);
    }
    if (!isfinite(slot->yaw)) {
        return amble_fail(error, AMBLE_INVALID, "/yaw", "a yaw must be finite");
    }
    for (int other = 0; other < index; other++) {
        if (amble_distance2(slot->offset, formation->slots[other].offset) < LEAST_SLOT_GAP) {
            return amble_fail(error, AMBLE_INVALID, "/offset", "slot %d is in the same place", other);
        }
    }
    return true;
}

static bool check_formation(const AmbleGroupDef *def, AmbleError *error) {
    const AmbleFormationDef *formation = &def->formation;
    for (int i = 0; i < formation->slot_count; i++) {
        if (!check_slot(formation, i, error)) {
            return amble_fail_within(error, "/formation/slots/%d", i);
        }
    }
    for (int i = 0; i < formation->site_count; i++) {
        float length = amble_length2(formation->sites[i]);
        if (!(length > 1 - LEAST_SLOT_GAP && length <= AMBLE_MAX_GROUP_WEIGHT)) {
            amble_fail(error, AMBLE_INVALID, "", "a site lies from 1 to %g spacings away",
                       AMBLE_MAX_GROUP_WEIGHT);
            return amble_fail_within(error, "/formation/sites/%d", i);
        }
    }
    if (has_custom_slots(def) && formation->slot_count < def->member_count) {
        return amble_fail(error, AMBLE_INVALID, "/formation/slots", "too few slots: %d for %d members",
                          formation->slot_count, def->member_count);
    }
    return true;
}

static bool is_within(const AmbleGroup *inner, const AmbleGroup *outer) {
    while (inner && inner != outer) {
        inner = inner->parent;
    }
    return inner != NULL;
}

static bool refuse_taken(const char *member, const AmbleGroup *holder, AmbleError *error) {
    return amble_fail(error, AMBLE_CONFLICT, "", "\"%s\" is already a member of the group \"%s\"", member,
                      holder->name);
}

static bool resolve_member(const AmbleCrowd *crowd, const char *name, const AmbleGroup *group,
                           const char *wanted, Member *member, AmbleError *error) {
    if (amble_crowd_find_agent(crowd, wanted, &member->agent)) {
        const AmbleDirectorType *type;
        const AmbleGroup *holder = amble_agent_director(crowd, member->agent, &type);
        return type != &amble_group_type || holder == group || refuse_taken(wanted, holder, error);
    }
    member->child = amble_group_find(crowd, wanted);
    if (strcmp(wanted, name) == 0) {
        return amble_fail(error, AMBLE_INVALID, "", "a cycle: the group \"%s\" cannot hold itself", name);
    }
    if (!member->child) {
        return amble_fail(error, AMBLE_INVALID, "", "there is no agent or group \"%s\"", wanted);
    }
    if (is_within(group, member->child)) {
        return amble_fail(error, AMBLE_INVALID, "", "a cycle: the group \"%s\" holds \"%s\"", wanted, name);
    }
    const AmbleGroup *holder = member->child->parent;
    return !holder || holder == group || refuse_taken(wanted, holder, error);
}

static bool resolve_members(const AmbleCrowd *crowd, const char *name, const AmbleGroup *group,
                            const AmbleGroupDef *def, Member *members, AmbleError *error) {
    for (int i = 0; i < def->member_count; i++) {
        if (!resolve_member(crowd, name, group, def->members[i], &members[i], error)) {
            return amble_fail_within(error, "/members/%d", i);
        }
        for (int other = 0; other < i; other++) {
            if (members[other].child == members[i].child &&
                amble_same_agent(members[other].agent, members[i].agent)) {
                amble_fail(error, AMBLE_INVALID, "", "\"%s\" is listed twice", def->members[i]);
                return amble_fail_within(error, "/members/%d", i);
            }
        }
    }
    return true;
}

typedef struct Size {
    int depth, agents;
} Size;

static Size size_of(const Member *members, int count) {
    Size size = {.depth = 1};
    for (int i = 0; i < count; i++) {
        const AmbleGroup *child = members[i].child;
        Size inner = child ? size_of(child->roster.members, child->roster.count) : (Size){.agents = 1};
        size.depth = inner.depth + 1 > size.depth ? inner.depth + 1 : size.depth;
        size.agents += inner.agents;
    }
    return size;
}

static bool check_size(const AmbleGroup *group, const AmbleGroupDef *def, const Member *members,
                       AmbleError *error) {
    Size size = size_of(members, def->member_count);
    if (group && def->goal.kind == AMBLE_GOAL_NONE) {
        const Roster *all = &root_of(group)->roster;
        size.agents += size_of(all->members, all->count).agents -
                       size_of(group->roster.members, group->roster.count).agents;
        for (const AmbleGroup *outer = group->parent; outer; outer = outer->parent) {
            size.depth++;
        }
    }
    if (size.depth > AMBLE_MAX_GROUP_DEPTH) {
        return amble_fail(error, AMBLE_INVALID, "/members", "groups nest to a depth of at most %d",
                          AMBLE_MAX_GROUP_DEPTH);
    }
    if (size.agents > AMBLE_MAX_GROUP_AGENTS) {
        return amble_fail(error, AMBLE_TOO_LARGE, "/members",
                          "a group and those in it hold at most %d agents", AMBLE_MAX_GROUP_AGENTS);
    }
    return true;
}

static bool holds_agent(const AmbleCrowd *crowd, const AmbleGroupDef *def, const Member *members,
                        AmbleAgentId agent) {
    const AmbleDirectorType *type;
    const AmbleGroup *holder = amble_agent_director(crowd, agent, &type);
    for (int i = 0; i < def->member_count; i++) {
        if (members[i].child ? type == &amble_group_type && is_within(holder, members[i].child)
                             : amble_same_agent(members[i].agent, agent)) {
            return true;
        }
    }
    return false;
}

static bool check_goal(const AmbleCrowd *crowd, const AmbleGroupDef *def, const Member *members,
                       AmbleError *error) {
    const AmbleGoal *goal = &def->goal;
    AmbleAgentId agent;
    if (goal->kind == AMBLE_GOAL_POSITION && !(amble_length3(goal->position) <= 2 * AMBLE_MAX_COORDINATE)) {
        return amble_fail(error, AMBLE_INVALID, "/goal/position", "it is too far from the world");
    }
    if (goal->has_yaw && !isfinite(goal->yaw)) {
        return amble_fail(error, AMBLE_INVALID, "/goal/yaw", "a yaw must be finite");
    }
    if (goal->kind == AMBLE_GOAL_OBSTACLE && !amble_world_find_obstacle(world_of(crowd), goal->target)) {
        return amble_fail(error, AMBLE_INVALID, "/goal/obstacle", "there is no obstacle \"%s\"",
                          goal->target);
    }
    if (goal->kind != AMBLE_GOAL_AGENT) {
        return true;
    }
    if (!amble_crowd_find_agent(crowd, goal->target, &agent)) {
        return amble_fail(error, AMBLE_INVALID, "/goal/agent", "there is no agent \"%s\"", goal->target);
    }
    return !holds_agent(crowd, def, members, agent) ||
           amble_fail(error, AMBLE_INVALID, "/goal/agent", "a group cannot follow its own member \"%s\"",
                      goal->target);
}

bool amble_group_check_alone(const AmbleGroupDef *def, AmbleError *error) {
    if (def->member_count < 1) {
        return amble_fail(error, AMBLE_INVALID, "/members", "a group needs at least one member");
    }
    if (def->member_count > AMBLE_MAX_GROUP_MEMBERS) {
        return amble_fail(error, AMBLE_TOO_LARGE, "/members", "a group has at most %d members",
                          AMBLE_MAX_GROUP_MEMBERS);
    }
    return check_numbers(def, error) && check_formation(def, error);
}

bool amble_group_check(const AmbleCrowd *crowd, const char *name, const AmbleGroup *group,
                       const AmbleGroupDef *def, Member *members, AmbleError *error) {
    AmbleAgentId agent;
    if (amble_crowd_find_agent(crowd, name, &agent)) {
        return amble_fail(error, AMBLE_CONFLICT, "", "an agent already has the id \"%s\"", name);
    }
    return resolve_members(crowd, name, group, def, members, error) &&
           check_size(group, def, members, error) && check_goal(crowd, def, members, error) &&
           (!has_custom_slots(def) || amble_check_roles(crowd, def, members, error));
}
