/* Who belongs to a group: creating, changing and ending it. */
#include <string.h>

#include "amble/random.h"
#include "base/names.h"
#include "social/group/state.h"

AmbleGroupDef amble_default_group_def(void) {
    return (AmbleGroupDef){
        .kind = AMBLE_GROUP_SOCIAL,
        .formation = {.shape = AMBLE_FORMATION_LINE, .spacing = 1},
        .options = {.detour = 2,
                    .patience = 60,
                    .social_spacing = 0.74f,
                    .cohesion = 1,
                    .alignment = 1,
                    .separation = 1},
    };
}

static void roster_free(Roster *roster) {
    free(roster->members);
    free(roster->by_agent);
    free(roster->behaviors);
    free(roster->names);
    free(roster->slots);
    free(roster->sites);
}

void amble_group_free(AmbleGroup *group) {
    roster_free(&group->roster);
    ARRAY_FREE(&group->journey.ranks);
    ARRAY_FREE(&group->journey.zones);
    amble_track_free(&group->journey.track);
    free(group);
}

/* Clears `copied` if memory runs out. */
static void *copy_of(const void *items, int count, size_t size, bool *copied) {
    if (count == 0) {
        return NULL;
    }
    void *copy = malloc(count * size);
    *copied = *copied && copy;
    return copy ? memcpy(copy, items, count * size) : NULL;
}

static bool roster_open(Roster *roster, const AmbleGroupDef *def, AmbleError *error) {
    const AmbleFormationDef *formation = &def->formation;
    bool copied = true;
    roster->count = def->member_count;
    roster->members = calloc(roster->count, sizeof *roster->members);
    roster->by_agent = calloc(roster->count, sizeof *roster->by_agent);
    roster->behaviors = copy_of(def->behaviors, def->behavior_count, sizeof *def->behaviors, &copied);
    roster->names = copy_of(def->members, roster->count, sizeof *def->members, &copied);
    roster->slots = copy_of(formation->slots, formation->slot_count, sizeof *formation->slots, &copied);
    roster->sites = copy_of(formation->sites, formation->site_count, sizeof *formation->sites, &copied);
    if (!copied || !roster->members || !roster->by_agent) {
        amble_fail_no_memory(error);
        return false;
    }
    return true;
}

static int by_agent_index(const void *first, const void *second) {
    const AgentEntry *a = first, *b = second;
    return (a->agent_index > b->agent_index) - (a->agent_index < b->agent_index);
}

static void index_roster(Roster *roster) {
    for (int i = 0; i < roster->count; i++) {
        const Member *member = &roster->members[i];
        roster->by_agent[i] = (AgentEntry){member->child ? UINT32_MAX : member->agent.index, i};
    }
    qsort(roster->by_agent, roster->count, sizeof *roster->by_agent, by_agent_index);
}

static Member *find_agent(const Roster *roster, AmbleAgentId agent) {
    AgentEntry wanted = {.agent_index = agent.index};
    const AgentEntry *entry =
        roster->count ? bsearch(&wanted, roster->by_agent, roster->count, sizeof wanted, by_agent_index)
                      : NULL;
    return entry ? &roster->members[entry->member] : NULL;
}

Member *amble_group_member(const AmbleGroup *group, AmbleAgentId agent) {
    return find_agent(&group->roster, agent);
}

static Member *find_child(const Roster *roster, const AmbleGroup *child) {
    for (int i = 0; i < roster->count; i++) {
        if (roster->members[i].child == child) {
            return &roster->members[i];
        }
    }
    return NULL;
}

AmbleGroup *amble_group_find(const AmbleCrowd *crowd, const char *name) {
    return amble_crowd_find_director(crowd, &amble_group_type, name);
}

/* A group that is let go stops, facing as it did. */
static void let_go(AmbleCrowd *crowd, const Member *member) {
    if (!member->child) {
        amble_crowd_release(crowd, member->agent);
        return;
    }
    Journey *journey = &member->child->journey;
    journey->yaw = amble_group_status(crowd, member->child).yaw;
    journey->state = journey->shown_state = AMBLE_IDLE;
    member->child->parent = NULL;
    amble_group_unsettle(member->child);
}

static void leave_parent(AmbleCrowd *crowd, AmbleGroup *group) {
    AmbleGroup *parent = group->parent;
    if (parent) {
        Member *member = find_child(&parent->roster, group);
        group->parent = NULL;
        amble_group_drop(crowd, parent, member);
    }
}

void amble_group_remove(AmbleCrowd *crowd, AmbleGroup *group) {
    for (int i = 0; i < group->roster.count; i++) {
        let_go(crowd, &group->roster.members[i]);
    }
    leave_parent(crowd, group);
    amble_crowd_remove_director(crowd, &amble_group_type, group->name);
}

void amble_group_drop(AmbleCrowd *crowd, AmbleGroup *group, Member *member) {
    Roster *roster = &group->roster;
    int index = (int)(member - roster->members);
    int after = --roster->count - index;
    memmove(member, member + 1, after * sizeof *member);
    memmove(roster->names + index, roster->names + index + 1, after * sizeof *roster->names);
    group->def.member_count = roster->count;
    index_roster(roster);
    amble_group_unsettle(group);
    if (roster->count == 0) {
        amble_crowd_emit(crowd,
                         (AmbleEventDef){.type = &amble_event_group_dissolved, .subject = group->name});
        amble_group_remove(crowd, group);
    }
}

static AmbleGroup *create(AmbleCrowd *crowd, const char *name, AmbleError *error) {
    AmbleGroup *group = calloc(1, sizeof *group);
    if (!group) {
        amble_fail_no_memory(error);
        return NULL;
    }
    if (!amble_crowd_add_director(crowd, &amble_group_type, name, group, error)) {
        free(group);
        return NULL;
    }
    amble_copy_name(group->name, name);
    AmbleRandom random = amble_random(amble_crowd_def(crowd)->seed, amble_hash_text(name));
    group->seed = amble_random_bits(&random);
    /* Groups take their turns to review, so that every step costs about the same. */
    group->journey.review_in = amble_random_between(&random, 0, REVIEW_INTERVAL);
    group->journey.party = amble_crowd_new_party(crowd);
    return group;
}

static void take_members(AmbleCrowd *crowd, AmbleGroup *group, Roster *roster) {
    index_roster(roster);
    for (int i = 0; i < group->roster.count; i++) {
        const Member *old = &group->roster.members[i];
        Member *kept = old->child ? find_child(roster, old->child) : find_agent(roster, old->agent);
        if (kept) {
            kept->excused = old->excused;
        } else {
            let_go(crowd, old);
        }
    }
    roster_free(&group->roster);
    group->roster = *roster;
    group->has_children = false;
    for (int i = 0; i < roster->count; i++) {
        Member *member = &roster->members[i];
        /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): it takes a failed search for a null list */
        member->place.custom = NOT_CUSTOM;
        member->stiff = group->stiff;
        if (member->child) {
            group->has_children = true;
            member->child->parent = group;
            member->child->def.goal = (AmbleGoal){.kind = AMBLE_GOAL_NONE};
            member->child->journey.phase = PHASE_PLANNING;
        } else {
            amble_crowd_claim(crowd, member->agent, &amble_group_type, group->name);
        }
    }
}

static void take_def(AmbleGroup *group, const AmbleGroupDef *def, const Roster *roster) {
    group->def = *def;
    group->def.members = (const char(*)[AMBLE_NAME_SIZE])roster->names;
    group->def.behaviors = roster->behaviors;
    group->def.formation.slots = roster->slots;
    group->def.formation.sites = roster->sites;
    group->has_behaviors = def->behavior_count > 0;
    group->stiff = def->kind == AMBLE_GROUP_FORMATION && def->formation.following == AMBLE_FOLLOW_BLIND;
}

AmbleGroup *amble_group_put(AmbleCrowd *crowd, const char *name, const AmbleGroupDef *def,
                            AmbleError *error) {
    if (!amble_group_check_alone(def, error)) {
        return NULL;
    }
    AmbleGroup *group = amble_group_find(crowd, name);
    bool is_new = !group;
    Roster roster = {0};
    bool ready =
        roster_open(&roster, def, error) && amble_group_check(crowd, name, group, def, roster.members, error);
    if (ready && is_new) {
        group = create(crowd, name, error);
    }
    if (!ready || !group) {
        roster_free(&roster);
        return NULL;
    }
    amble_group_unsettle(group);
    if (def->goal.kind != AMBLE_GOAL_NONE) {
        leave_parent(crowd, group);
    }
    take_def(group, def, &roster);
    take_members(crowd, group, &roster);
    if (is_new) {
        group->journey.yaw = amble_yaw_of(amble_group_census(crowd, group).facing);
    }
    amble_group_unsettle(group);
    amble_group_plan(root_of(group), crowd, amble_crowd_pathfinder(crowd));
    return group;
}

int amble_group_find_member(const AmbleGroup *group, const char *member) {
    for (int i = 0; i < group->roster.count; i++) {
        if (strcmp(group->roster.names[i], member) == 0) {
            return i;
        }
    }
    return -1;
}

bool amble_group_join(AmbleCrowd *crowd, AmbleGroup *group, const char *member, AmbleError *error) {
    if (amble_group_find_member(group, member) >= 0) {
        return true;
    }
    AmbleGroupDef def = group->def;
    char(*names)[AMBLE_NAME_SIZE] = calloc(def.member_count + 1, sizeof *names);
    if (!names) {
        return amble_fail_no_memory(error);
    }
    memcpy(names, def.members, def.member_count * sizeof *names);
    amble_copy_name(names[def.member_count++], member);
    def.members = (const char(*)[AMBLE_NAME_SIZE])names;
    bool joined = amble_group_put(crowd, group->name, &def, error) != NULL;
    free(names);
    return joined;
}

bool amble_group_leave(AmbleCrowd *crowd, AmbleGroup *group, const char *member, AmbleError *error) {
    int index = amble_group_find_member(group, member);
    if (index < 0) {
        return amble_fail(error, AMBLE_NOT_FOUND, "", "the group \"%s\" has no member \"%s\"", group->name,
                          member);
    }
    let_go(crowd, &group->roster.members[index]);
    amble_group_drop(crowd, group, &group->roster.members[index]);
    return true;
}
