/* Making a crowd, and reading it. */
#include "amble/random.h"
#include "crowd/route/route.h"
#include "crowd/steer/kernel.h"

/* Longer steps are divided: avoidance and contacts are tuned up to this. */
static const float LONGEST_PART = 0.1f;

AmbleCrowdDef amble_default_crowd_def(void) {
    return (AmbleCrowdDef){.dt = 0.05f};
}

static const char *name_in_slot(const void *owner, int slot) {
    const AmbleCrowd *crowd = owner;
    return crowd->records[slot].def.name;
}

static bool open_workspaces(AmbleCrowd *crowd) {
    int threads = amble_pool_threads(crowd->def.pool);
    crowd->workspaces = calloc((size_t)threads, sizeof *crowd->workspaces);
    bool opened = crowd->workspaces != NULL;
    for (int i = 0; opened && i < threads; i++) {
        crowd->workspaces[i].finder = amble_pathfinder_create();
        opened = crowd->workspaces[i].finder != NULL;
    }
    return opened;
}

bool amble_crowd_set_dt(AmbleCrowd *crowd, float dt, AmbleError *error) {
    if (!(dt >= AMBLE_MIN_DT && dt <= AMBLE_MAX_DT)) {
        return amble_fail(error, AMBLE_INVALID, "/dt", "dt must be from %g to %g seconds", AMBLE_MIN_DT,
                          AMBLE_MAX_DT);
    }
    crowd->def.dt = dt;
    crowd->parts = (int)ceilf(dt / LONGEST_PART - 0.001f);
    crowd->dt = dt / (float)crowd->parts;
    return true;
}

AmbleCrowd *amble_crowd_create(const AmbleCrowdDef *def, AmbleError *error) {
    if (!def->world) {
        amble_fail(error, AMBLE_INVALID, "/world", "a crowd needs a world");
        return NULL;
    }
    AmbleCrowd *crowd = calloc(1, sizeof *crowd);
    if (!crowd) {
        amble_fail_no_memory(error);
        return NULL;
    }
    crowd->def = *def;
    amble_world_retain(def->world);
    crowd->mesh_radius = amble_world_def(def->world)->bake.agent_radius;
    crowd->kernel = amble_choose_kernel(def->portable_kernel);
    crowd->by_name = (NameIndex){.name_of = name_in_slot, .owner = crowd};
    amble_open_directors(crowd);
    bool opened =
        (amble_open_events(&crowd->events) && open_workspaces(crowd)) || amble_fail_no_memory(error);
    if (!opened || !amble_crowd_set_dt(crowd, def->dt, error)) {
        amble_crowd_destroy(crowd);
        return NULL;
    }
    return crowd;
}

void amble_crowd_destroy(AmbleCrowd *crowd) {
    if (!crowd) {
        return;
    }
    amble_close_directors(crowd);
    amble_free_storage(crowd);
    for (int i = 0; crowd->workspaces && i < amble_pool_threads(crowd->def.pool); i++) {
        if (crowd->workspaces[i].finder) {
            amble_pathfinder_destroy(crowd->workspaces[i].finder);
        }
        free(crowd->workspaces[i].bypass);
    }
    free(crowd->workspaces);
    amble_world_release(crowd->def.world);
    free(crowd);
}

const AmbleCrowdDef *amble_crowd_def(const AmbleCrowd *crowd) {
    return &crowd->def;
}

uint64_t amble_crowd_step_count(const AmbleCrowd *crowd) {
    return crowd->step_count;
}

double amble_crowd_time(const AmbleCrowd *crowd) {
    return (double)crowd->microseconds / 1e6;
}

uint64_t amble_crowd_hash(const AmbleCrowd *crowd) {
    uint64_t hash = 0;
    for (int i = 0; i < crowd->order.count; i++) {
        const AmblePose *pose = &crowd->poses[crowd->order.items[i].index];
        AmbleVec3 at = pose->spot.position;
        float values[] = {at.x, at.y, at.z, pose->velocity.x, pose->velocity.z, pose->yaw, pose->state};
        hash = amble_hash_bytes(hash, values, sizeof values);
    }
    return hash;
}

bool amble_crowd_has_agent(const AmbleCrowd *crowd, AmbleAgentId agent) {
    return agent.index < (uint32_t)crowd->slot_count && agent.generation % 2 == 1 &&
           crowd->records[agent.index].generation == agent.generation;
}

bool amble_crowd_find_agent(const AmbleCrowd *crowd, const char *name, AmbleAgentId *agent) {
    int slot = amble_names_find(&crowd->by_name, name);
    if (slot >= 0 && agent) {
        *agent = agent_in_slot(crowd, slot);
    }
    return slot >= 0;
}

const AmbleAgentId *amble_crowd_agents(const AmbleCrowd *crowd, int *count) {
    *count = crowd->order.count;
    return crowd->order.items;
}

AmblePathfinder *amble_crowd_pathfinder(AmbleCrowd *crowd) {
    return crowd->workspaces[0].finder;
}

const char *amble_agent_name(const AmbleCrowd *crowd, AmbleAgentId agent) {
    return crowd->records[agent.index].def.name;
}

const AmblePose *amble_agent_pose(const AmbleCrowd *crowd, AmbleAgentId agent) {
    return &crowd->poses[agent.index];
}

const AmbleAgentDef *amble_agent_def(const AmbleCrowd *crowd, AmbleAgentId agent) {
    return &crowd->records[agent.index].def;
}

float amble_agent_max_speed(const AmbleCrowd *crowd, AmbleAgentId agent) {
    return crowd->walkers[agent.index].max_speed;
}

int amble_agent_route(const AmbleCrowd *crowd, AmbleAgentId agent, AmbleVec3 *points, int capacity) {
    Route *route = &crowd->walkers[agent.index].route;
    int count = route->count - route->next;
    for (int i = 0; i < count && i < capacity; i++) {
        points[i] = route_corners(route)[route->next + i].spot.position;
    }
    return count;
}
