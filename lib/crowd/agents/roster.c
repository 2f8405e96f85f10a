/* Adding, changing and removing agents. A batch is checked and given its memory before any of it applies. */
#include <string.h>

#include "amble/random.h"
#include "crowd/agents/agents.h"

static const float TOP_SPEED_OVER_PREFERRED = 4.0f / 3;

/* What checking one item of a batch has found and allocated. */
typedef struct Prepared {
    AmbleSpot foot;
    AmbleBehavior *behaviors;
} Prepared;

AmbleAgentDef amble_default_agent_def(void) {
    return (AmbleAgentDef){
        .radius = 0.25f,
        .height = 1.8f,
        .speed = 1.35f,
        .max_acceleration = 3.5f,
        .yields = true,
        .engagement = 0.5f,
    };
}

static bool copy_behaviors(const AmbleAgentDef *def, Prepared *prepared, AmbleError *error) {
    if (def->behavior_count == 0) {
        return true;
    }
    size_t size = (size_t)def->behavior_count * sizeof *def->behaviors;
    prepared->behaviors = malloc(size);
    if (!prepared->behaviors) {
        return amble_fail_no_memory(error);
    }
    memcpy(prepared->behaviors, def->behaviors, size);
    return true;
}

static void discard(Prepared *prepared, int count) {
    for (int i = 0; i < count; i++) {
        free(prepared[i].behaviors);
    }
    free(prepared);
}

/* Takes all of a definition but its name, position, yaw and goal. */
static void set_traits(AmbleCrowd *crowd, int slot, const AmbleAgentDef *def, Prepared *prepared) {
    AgentRecord *record = &crowd->records[slot];
    AmbleAgentDef kept = record->def;
    record->def = *def;
    amble_copy_name(record->def.name, kept.name);
    amble_copy_name(record->def.role, def->role);
    record->def.position = kept.position;
    record->def.yaw = kept.yaw;
    record->def.goal = kept.goal;
    free(record->behaviors);
    record->def.behaviors = record->behaviors = prepared->behaviors;
    prepared->behaviors = NULL;

    Walker *walker = &crowd->walkers[slot];
    walker->speed = def->speed;
    walker->max_speed = def->max_speed > 0 ? def->max_speed : def->speed * TOP_SPEED_OVER_PREFERRED;
    walker->max_acceleration = def->max_acceleration;
    walker->wall_gap = amble_max(def->radius - crowd->mesh_radius, 0);
    walker->priority = def->priority;
    walker->yields = def->yields;
    walker->has_behaviors = def->behavior_count > 0;

    AmblePose *pose = &crowd->poses[slot];
    pose->radius = def->radius;
    pose->height = def->height;
    pose->control = (uint8_t)def->control;
}

static void set_own_goal(AmbleCrowd *crowd, int slot, const AmbleGoal *goal) {
    amble_take_from_director(crowd, slot, AMBLE_AGENT_GIVEN_GOAL);
    crowd->records[slot].def.goal = *goal;
    amble_pursue(crowd, slot, goal, 0, true);
}

static const char *name_in_batch(const void *owner, int index) {
    const AmbleAgentDef *defs = owner;
    return defs[index].name;
}

static bool check_new_names(const AmbleCrowd *crowd, const AmbleAgentDef *defs, int count, NameIndex *batch,
                            AmbleError *error) {
    for (int i = 0; i < count; i++) {
        const char *name = defs[i].name;
        if (!amble_check_agent_name(name, error)) {
            return amble_fail_within(error, "/%d", i);
        }
        if (amble_crowd_find_agent(crowd, name, NULL)) {
            amble_fail(error, AMBLE_CONFLICT, "/id", "there is already an agent \"%s\"", name);
            return amble_fail_within(error, "/%d", i);
        }
        if (amble_names_find(batch, name) >= 0) {
            amble_fail(error, AMBLE_INVALID, "/id", "the id \"%s\" is given twice", name);
            return amble_fail_within(error, "/%d", i);
        }
        amble_names_insert(batch, name, i);
    }
    return true;
}

static bool prepare_newcomers(const AmbleCrowd *crowd, const AmbleAgentDef *defs, int count,
                              Prepared *prepared, AmbleError *error) {
    NameIndex batch = {.name_of = name_in_batch, .owner = defs};
    bool valid = (amble_names_reserve(&batch, count) || amble_fail_no_memory(error)) &&
                 check_new_names(crowd, defs, count, &batch, error);
    for (int i = 0; valid && i < count; i++) {
        const AmbleAgentDef *def = &defs[i];
        valid = (amble_check_agent_traits(def, error) && amble_check_agent_yaw(def->yaw, "/yaw", error) &&
                 amble_check_agent_position(crowd, def, &prepared[i].foot, error) &&
                 amble_check_goal(crowd, &def->goal, def->name, &batch, error) &&
                 copy_behaviors(def, &prepared[i], error)) ||
                amble_fail_within(error, "/%d", i);
    }
    amble_names_free(&batch);
    return valid;
}

static AmbleAgentId admit(AmbleCrowd *crowd, const AmbleAgentDef *def, Prepared *prepared) {
    SlotList *free_slots = &crowd->free_slots;
    int slot = free_slots->count > 0 ? free_slots->items[--free_slots->count] : crowd->slot_count++;
    AgentRecord *record = &crowd->records[slot];
    AmbleRandom random = amble_random(crowd->def.seed, crowd->agents_ever++);
    *record =
        (AgentRecord){.def = *def, .generation = record->generation + 1, .seed = amble_random_bits(&random)};
    /* The slot's last owner may still be in the queue for routes. */
    crowd->walkers[slot] = (Walker){.asleep = true, .sight = 1, .queued = crowd->walkers[slot].queued};
    crowd->poses[slot] = (AmblePose){.yaw = amble_wrap_angle(def->yaw)};
    crowd->poses[slot].advice.yaw = crowd->poses[slot].yaw;
    crowd->shown[slot] = (Body){.slot = slot};
    set_traits(crowd, slot, def, prepared);
    amble_place(crowd, slot, def->position, prepared->foot);
    record->report = (Report){.position = def->position, .crowd_time = crowd->clock};

    AmbleAgentId agent = agent_in_slot(crowd, slot);
    crowd->order.items[crowd->order.count++] = agent;
    amble_names_insert(&crowd->by_name, record->def.name, slot);
    return agent;
}

bool amble_crowd_add_agents(AmbleCrowd *crowd, const AmbleAgentDef *defs, int count, AmbleAgentId *ids,
                            AmbleError *error) {
    if (count < 0 || count > AMBLE_MAX_AGENTS - crowd->order.count) {
        return amble_fail(error, AMBLE_TOO_LARGE, "", "a crowd holds at most %d agents", AMBLE_MAX_AGENTS);
    }
    Prepared *prepared = calloc((size_t)count + 1, sizeof *prepared);
    if (!prepared) {
        return amble_fail_no_memory(error);
    }
    int first = crowd->order.count;
    bool ready = prepare_newcomers(crowd, defs, count, prepared, error) &&
                 (amble_reserve_slots(crowd, first + count) || amble_fail_no_memory(error));
    for (int i = 0; ready && i < count; i++) {
        admit(crowd, &defs[i], &prepared[i]);
    }
    /* Goals come last, as one may name an agent later in the batch. */
    for (int i = 0; ready && i < count; i++) {
        AmbleAgentId agent = crowd->order.items[first + i];
        set_own_goal(crowd, (int)agent.index, &defs[i].goal);
        if (ids) {
            ids[i] = agent;
        }
    }
    discard(prepared, count);
    return ready;
}

static bool takes_over(const AmbleCrowd *crowd, const AmbleAgentChange *change) {
    return change->def.control == AMBLE_SIMULATED &&
           crowd->poses[change->agent.index].control != AMBLE_SIMULATED;
}

static bool prepare_change(const AmbleCrowd *crowd, const AmbleAgentChange *change, Prepared *prepared,
                           AmbleError *error) {
    if (!amble_crowd_has_agent(crowd, change->agent)) {
        return amble_fail(error, AMBLE_NOT_FOUND, "/id", "there is no such agent");
    }
    if ((change->has_time && !isfinite(change->time)) ||
        (change->has_velocity && !(amble_length2(change->velocity) <= AMBLE_MAX_SPEED))) {
        return amble_fail(error, AMBLE_INVALID, change->has_velocity ? "/velocity" : "/time",
                          "a report needs a finite time and a speed of at most %g m/s", AMBLE_MAX_SPEED);
    }
    AmbleAgentDef def = change->def;
    if (!change->sets_position) {
        def.position = amble_agent_pose(crowd, change->agent)->spot.position;
    }
    const char *name = amble_agent_name(crowd, change->agent);
    bool is_placed = change->sets_position || takes_over(crowd, change);
    return amble_check_agent_traits(&def, error) &&
           (!change->sets_yaw || amble_check_agent_yaw(def.yaw, "/yaw", error)) &&
           (!is_placed || amble_check_agent_position(crowd, &def, &prepared->foot, error)) &&
           (!change->sets_goal || amble_check_goal(crowd, &def.goal, name, NULL, error)) &&
           copy_behaviors(&def, prepared, error);
}

static void teleport(AmbleCrowd *crowd, int slot, AmbleSpot foot) {
    Walker *walker = &crowd->walkers[slot];
    walker->velocity = (AmbleVec2){0, 0};
    crowd->poses[slot].velocity = (AmbleVec3){0, 0, 0};
    amble_place(crowd, slot, foot.position, foot);
}

static void apply_change(AmbleCrowd *crowd, const AmbleAgentChange *change, Prepared *prepared) {
    int slot = (int)change->agent.index;
    AgentRecord *record = &crowd->records[slot];
    AmblePose *pose = &crowd->poses[slot];
    bool simulated = change->def.control == AMBLE_SIMULATED;
    bool changes_hands = change->def.control != pose->control;
    /* A later change in the batch can take over what an earlier one gave away, with no spot prepared. */
    AmbleSpot foot = prepared->foot.polygon ? prepared->foot : crowd->walkers[slot].foot;
    if (simulated && !foot.polygon) {
        amble_surface_nearest(crowd->def.world, foot.position, INFINITY, &foot);
    }
    set_traits(crowd, slot, &change->def, prepared);
    if (changes_hands) {
        record->report = (Report){.position = pose->spot.position, .crowd_time = crowd->clock};
    }
    if (change->sets_yaw) {
        record->def.yaw = change->def.yaw;
        pose->yaw = amble_wrap_angle(change->def.yaw);
        crowd->walkers[slot].post.has_yaw &= !simulated || crowd->walkers[slot].mode != MODE_STAND;
    }
    if (change->sets_position) {
        record->def.position = change->def.position;
    }
    bool teleports = simulated && (change->sets_position || changes_hands);
    if (teleports) {
        teleport(crowd, slot, foot);
    } else if (!simulated) {
        amble_take_report(crowd, slot, change, prepared->foot);
    }
    if (simulated && change->has_velocity) {
        Walker *walker = &crowd->walkers[slot];
        walker->velocity = amble_limit2(change->velocity, walker->max_speed);
        pose->velocity = amble_lift(walker->velocity, 0);
    }
    if (teleports || changes_hands) {
        amble_renew_goal(crowd, slot);
    }
    if (change->sets_goal) {
        set_own_goal(crowd, slot, &change->def.goal);
    }
    amble_wake(crowd, slot);
    amble_show_body(crowd, slot);
}

bool amble_crowd_change_agents(AmbleCrowd *crowd, const AmbleAgentChange *changes, int count,
                               AmbleError *error) {
    Prepared *prepared = calloc((size_t)count + 1, sizeof *prepared);
    if (!prepared) {
        return amble_fail_no_memory(error);
    }
    bool ready = true;
    for (int i = 0; ready && i < count; i++) {
        ready = prepare_change(crowd, &changes[i], &prepared[i], error) || amble_fail_within(error, "/%d", i);
    }
    for (int i = 0; ready && i < count; i++) {
        apply_change(crowd, &changes[i], &prepared[i]);
    }
    discard(prepared, count);
    return ready;
}

static void leave_order(AmbleCrowd *crowd, AmbleAgentId agent) {
    AmbleAgentId *order = crowd->order.items;
    int place = 0;
    while (order[place].index != agent.index) {
        place++;
    }
    memmove(order + place, order + place + 1, (size_t)(--crowd->order.count - place) * sizeof *order);
}

void amble_crowd_remove_agent(AmbleCrowd *crowd, AmbleAgentId agent) {
    int slot = (int)agent.index;
    amble_take_from_director(crowd, slot, AMBLE_AGENT_REMOVED);
    amble_crowd_release(crowd, agent);
    for (int other = 0; crowd->tended_count > 0 && other < crowd->slot_count; other++) {
        if (crowd->tended[other] && amble_same_agent(crowd->records[other].leader, agent)) {
            amble_lose_goal(crowd, other);
        }
    }
    AgentRecord *record = &crowd->records[slot];
    Walker *walker = &crowd->walkers[slot];
    amble_names_remove(&crowd->by_name, record->def.name);
    leave_order(crowd, agent);
    crowd->awake_count -= !walker->asleep;
    crowd->tended_count -= crowd->tended[slot];
    crowd->tended[slot] = 0;
    free(walker->route.several);
    free(record->behaviors);
    *walker = (Walker){.asleep = true, .queued = walker->queued};
    *record = (AgentRecord){.generation = record->generation + 1};
    crowd->shown[slot].flags = BODY_ASLEEP;
    crowd->free_slots.items[crowd->free_slots.count++] = slot;
    crowd->grids_stale = true;
}
