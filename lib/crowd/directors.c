/* The directors of a crowd, and whose they hold. */
#include <stdio.h>

#include "crowd/agents/agents.h"

enum {
    THINK_GRAIN = 32,
    PREFETCH_AHEAD = 4,
};

static const char *key_of(const void *owner, int index) {
    const Directors *directors = owner;
    return directors->all.items[index]->key;
}

static void write_key(Director *director, const AmbleDirectorType *type, const char *name) {
    snprintf(director->key, sizeof director->key, "%s/%s", type->kind, name);
}

static Director *find(const AmbleCrowd *crowd, const AmbleDirectorType *type, const char *name) {
    Director wanted;
    write_key(&wanted, type, name);
    int index = amble_names_find(&crowd->directors.by_key, wanted.key);
    return index < 0 ? NULL : crowd->directors.all.items[index];
}

void amble_open_directors(AmbleCrowd *crowd) {
    crowd->directors.by_key = (NameIndex){.name_of = key_of, .owner = &crowd->directors};
}

static void destroy(Director *director) {
    if (director->type && director->type->destroy) {
        director->type->destroy(director->self);
    }
    director->type = NULL;
}

void amble_close_directors(AmbleCrowd *crowd) {
    Directors *directors = &crowd->directors;
    for (int i = 0; i < directors->all.count; i++) {
        destroy(directors->all.items[i]);
        free(directors->all.items[i]);
    }
    ARRAY_FREE(&directors->all);
    amble_names_free(&directors->by_key);
}

static void close_gaps(Directors *directors) {
    amble_names_clear(&directors->by_key);
    int kept = 0;
    for (int i = 0; i < directors->all.count; i++) {
        Director *director = directors->all.items[i];
        if (director->removed) {
            free(director);
            continue;
        }
        directors->all.items[kept] = director;
        amble_names_insert(&directors->by_key, director->key, kept++);
    }
    directors->all.count = kept;
    directors->removed_count = 0;
}

void amble_hold_directors(AmbleCrowd *crowd) {
    crowd->directors.callbacks_running++;
}

void amble_let_go_directors(AmbleCrowd *crowd) {
    Directors *directors = &crowd->directors;
    if (--directors->callbacks_running > 0 || !directors->destruction_due) {
        return;
    }
    directors->destruction_due = false;
    for (int i = 0; i < directors->all.count; i++) {
        if (directors->all.items[i]->removed) {
            destroy(directors->all.items[i]);
        }
    }
    if (directors->removed_count > directors->all.count / 2) {
        close_gaps(directors);
    }
}

bool amble_crowd_add_director(AmbleCrowd *crowd, const AmbleDirectorType *type, const char *name, void *self,
                              AmbleError *error) {
    Directors *directors = &crowd->directors;
    if (find(crowd, type, name)) {
        return amble_fail(error, AMBLE_CONFLICT, "", "there is already a %s \"%s\"", type->kind, name);
    }
    if (directors->by_key.count >= AMBLE_MAX_DIRECTORS) {
        return amble_fail(error, AMBLE_TOO_LARGE, "", "a crowd holds at most %d tours, groups and the like",
                          AMBLE_MAX_DIRECTORS);
    }
    Director *director = calloc(1, sizeof *director);
    if (!director || !amble_names_reserve(&directors->by_key, directors->by_key.count + 1) ||
        !ARRAY_PUSH(&directors->all, director)) {
        free(director);
        return amble_fail_no_memory(error);
    }
    director->type = type;
    director->self = self;
    write_key(director, type, name);
    amble_names_insert(&directors->by_key, director->key, directors->all.count - 1);
    return true;
}

void amble_crowd_remove_director(AmbleCrowd *crowd, const AmbleDirectorType *type, const char *name) {
    Director *director = find(crowd, type, name);
    if (!director) {
        return;
    }
    amble_hold_directors(crowd);
    for (int slot = 0; director->agent_count > 0 && slot < crowd->slot_count; slot++) {
        if (crowd->records[slot].director == director) {
            amble_crowd_release(crowd, agent_in_slot(crowd, slot));
        }
    }
    amble_names_remove(&crowd->directors.by_key, director->key);
    director->removed = true;
    crowd->directors.removed_count++;
    crowd->directors.destruction_due = true;
    amble_let_go_directors(crowd);
}

void *amble_crowd_find_director(const AmbleCrowd *crowd, const AmbleDirectorType *type, const char *name) {
    const Director *director = find(crowd, type, name);
    return director ? director->self : NULL;
}

void *amble_crowd_next_director(const AmbleCrowd *crowd, const AmbleDirectorType *type, int *cursor) {
    while (*cursor < crowd->directors.all.count) {
        const Director *director = crowd->directors.all.items[(*cursor)++];
        if (!director->removed && director->type == type) {
            return director->self;
        }
    }
    return NULL;
}

void amble_crowd_release(AmbleCrowd *crowd, AmbleAgentId agent) {
    AgentRecord *record = &crowd->records[agent.index];
    if (!record->director) {
        return;
    }
    record->director->agent_count--;
    record->director = NULL;
    amble_agent_set_party(crowd, agent, 0);
    amble_order_gaze(crowd, agent, NULL);
    amble_halt(crowd, (int)agent.index, AMBLE_IDLE);
}

void amble_take_from_director(AmbleCrowd *crowd, int slot, AmbleDeparture why) {
    Director *director = crowd->records[slot].director;
    if (!director) {
        return;
    }
    AmbleAgentId agent = agent_in_slot(crowd, slot);
    amble_crowd_release(crowd, agent);
    if (director->type->agent_left) {
        amble_hold_directors(crowd);
        director->type->agent_left(director->self, crowd, agent, why);
        amble_let_go_directors(crowd);
    }
}

void amble_crowd_claim(AmbleCrowd *crowd, AmbleAgentId agent, const AmbleDirectorType *type,
                       const char *name) {
    Director *director = find(crowd, type, name);
    AgentRecord *record = &crowd->records[agent.index];
    if (!director || record->director == director) {
        return;
    }
    amble_hold_directors(crowd);
    amble_take_from_director(crowd, (int)agent.index, AMBLE_AGENT_CLAIMED);
    /* The one it left may have taken it back, or removed the one that claims it. */
    amble_crowd_release(crowd, agent);
    if (!director->removed) {
        record->director = director;
        director->agent_count++;
        record->def.goal = (AmbleGoal){.kind = AMBLE_GOAL_NONE};
        amble_halt(crowd, (int)agent.index, AMBLE_IDLE);
    }
    amble_let_go_directors(crowd);
}

void *amble_agent_director(const AmbleCrowd *crowd, AmbleAgentId agent, const AmbleDirectorType **type) {
    const Director *director = crowd->records[agent.index].director;
    if (type) {
        *type = director ? director->type : NULL;
    }
    return director ? director->self : NULL;
}

/* Directors and their state are scattered over the heap, two pointers deep. */
__attribute__((always_inline)) static inline void prefetch_directors(const Directors *directors, int index) {
    if (index + 2 * PREFETCH_AHEAD < directors->all.count) {
        __builtin_prefetch(directors->all.items[index + 2 * PREFETCH_AHEAD]);
        __builtin_prefetch(directors->all.items[index + PREFETCH_AHEAD]->self);
    }
}

static void let_think(void *context, int begin, int end, int worker) {
    const AmbleCrowd *crowd = context;
    for (int i = begin; i < end; i++) {
        const Director *director = crowd->directors.all.items[i];
        prefetch_directors(&crowd->directors, i);
        if (!director->removed && director->type->think) {
            director->type->think(director->self, crowd, crowd->workspaces[worker].finder, crowd->dt);
        }
    }
}

void amble_run_directors(AmbleCrowd *crowd) {
    int count = crowd->directors.all.count;
    if (count == 0) {
        return;
    }
    amble_crowd_refresh_index(crowd);
    amble_pool_run(crowd->def.pool, count, count > 4 * THINK_GRAIN ? THINK_GRAIN : 1, let_think, crowd);
    for (int i = 0; i < count; i++) {
        const Director *director = crowd->directors.all.items[i];
        prefetch_directors(&crowd->directors, i);
        if (!director->removed && director->type->direct) {
            director->type->direct(director->self, crowd, crowd->dt);
        }
    }
}

void amble_tell_directors_of_world(AmbleCrowd *crowd, AmbleBounds region) {
    amble_hold_directors(crowd);
    for (int i = 0; i < crowd->directors.all.count; i++) {
        const Director *director = crowd->directors.all.items[i];
        if (!director->removed && director->type->world_changed) {
            amble_crowd_refresh_index(crowd);
            director->type->world_changed(director->self, crowd, region);
        }
    }
    amble_let_go_directors(crowd);
}
