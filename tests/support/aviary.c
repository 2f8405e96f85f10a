#include "support/aviary.h"

#include "base/names.h"

Aviary aviary_open(AmbleWorld *world, AmbleVec3 user, float dt) {
    AmbleError error;
    AmbleCrowdDef crowd = amble_default_crowd_def();
    crowd.world = world;
    crowd.dt = dt;
    Aviary aviary = {.crowd = amble_crowd_create(&crowd, &error),
                     .def = amble_default_flock_def(AMBLE_BIRDS)};
    must_succeed(aviary.crowd, &error);
    AmbleAgentDef agent = amble_default_agent_def();
    amble_copy_name(agent.name, "user");
    agent.position = user;
    agent.control = AMBLE_EXTERNAL;
    must_succeed(amble_crowd_add_agents(aviary.crowd, &agent, 1, &aviary.user, &error), &error);
    amble_copy_name(aviary.def.name, "flock");
    amble_copy_name(aviary.def.user, "user");
    aviary.list = amble_locations_create(NULL, 0, &error);
    must_succeed(aviary.list, &error);
    return aviary;
}

void aviary_put(Aviary *aviary) {
    AmbleError error;
    aviary->flock = amble_flock_put(aviary->crowd, &aviary->def, aviary->list, NULL, &error);
    must_succeed(aviary->flock, &error);
}

static void take_list(Aviary *aviary, AmbleLocations *list, AmbleError *error) {
    must_succeed(list, error);
    amble_locations_release(aviary->list);
    aviary->list = list;
    if (aviary->flock) {
        must_succeed(amble_flock_set_locations(aviary->flock, aviary->crowd, list, error), error);
    }
}

void aviary_set_place(Aviary *aviary, const char *id, AmbleVec3 position) {
    AmbleError error;
    take_list(aviary, amble_locations_with(aviary->list, &(AmbleLocation){id, position, 0, NULL}, &error),
              &error);
}

void aviary_remove_place(Aviary *aviary, const char *id) {
    AmbleError error;
    take_list(aviary, amble_locations_without(aviary->list, id, &error), &error);
}

void aviary_move_user(Aviary *aviary, AmbleVec3 position, float yaw) {
    AmbleError error;
    AmbleAgentChange change = {aviary->user, *amble_agent_def(aviary->crowd, aviary->user),
                               .sets_position = true, .sets_yaw = true, .has_velocity = true};
    change.def.position = position;
    change.def.yaw = yaw;
    must_succeed(amble_crowd_change_agents(aviary->crowd, &change, 1, &error), &error);
}

void aviary_run(Aviary *aviary, float seconds) {
    for (long steps = lroundf(seconds / amble_crowd_def(aviary->crowd)->dt); steps > 0; steps--) {
        amble_crowd_step(aviary->crowd);
    }
}

const char *aviary_suggested(const Aviary *aviary) {
    const AmbleLocation *location = amble_flock_state(aviary->flock).suggestion.location;
    return location ? location->id : "";
}

AmbleVec3 aviary_middle(const Aviary *aviary) {
    AmbleVec3 middle = {0, 0, 0};
    for (int i = 0; i < aviary->def.size; i++) {
        middle = amble_along3(middle, amble_flock_animal(aviary->flock, i).position, 1.0f / aviary->def.size);
    }
    return middle;
}

int aviary_count_events(const Aviary *aviary, const AmbleEventType *type) {
    int count = 0;
    for (uint64_t seq = amble_crowd_first_event(aviary->crowd); seq <= amble_crowd_last_event(aviary->crowd);
         seq++) {
        count += amble_crowd_event(aviary->crowd, seq)->type == type;
    }
    return count;
}

void aviary_close(Aviary *aviary) {
    amble_crowd_destroy(aviary->crowd);
    amble_locations_release(aviary->list);
}

void level_add_building(Level *level, float x, float z, float width, float depth, float height) {
    AmbleObstacle *box = level_add_box(level, x, z, width, depth);
    box->size.y = height;
    box->center.y = height / 2;
}

AmbleWorld *level_bake_coarsely(Level *level) {
    level->bake.cell_size = 0.5f;
    AmbleWorld *world = level_bake(level);
    level_free(level);
    return world;
}
