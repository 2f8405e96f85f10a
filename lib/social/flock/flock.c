#include "amble/flock.h"

#include <string.h>

#include "social/flock/flight.h"
#include "social/flock/guide.h"
#include "social/flock/options.h"
#include "social/flock/patience.h"
#include "social/flock/visits.h"

const AmbleEventType amble_event_flock_suggested = {"flock.suggested", "flock", "location", NULL};
const AmbleEventType amble_event_flock_visited = {"flock.visited", "flock", "location", NULL};
const AmbleEventType amble_event_flock_attracting = {"flock.attracting", "flock", "location", NULL};
const AmbleEventType amble_event_flock_free = {"flock.free", "flock", NULL, NULL};
const AmbleEventType amble_event_flock_ended = {"flock.ended", "flock", "user", NULL};

struct AmbleFlock {
    AmbleFlockDef def;
    AmbleAgentId user;
    AmbleLocations *list;
    Visits visits;
    Guide guide;
    Patience patience;
    Flight flight;
    /* What the events have told so far. */
    char announced_place[AMBLE_NAME_SIZE];
    bool announced_call;
};

/* All that a change needs memory for, made ready before anything is changed. */
typedef struct Parts {
    const char **tags;
    bool has_visits;
    Visits visits;
    Agenda agenda;
    Flight flight; /* empty if the animals stay as they are */
} Parts;

static const char *chosen_id(const AmbleFlock *flock) {
    return flock->guide.choice.location ? flock->guide.choice.location->id : "";
}

static Course course_of(const AmbleFlock *flock, const AmbleCrowd *crowd, AmblePathfinder *finder) {
    return (Course){.setting = {amble_crowd_def(crowd)->world, finder, &flock->def.options.suggest},
                    .options = &flock->def.options,
                    .target = flock->guide.target,
                    .tendency = amble_flock_state(flock).tendency,
                    .eye = flock->guide.visitor.eye};
}

static void decide(AmbleFlock *flock, const AmbleCrowd *crowd, AmblePathfinder *finder, float dt) {
    Guide *guide = &flock->guide;
    const AmblePose *pose = amble_agent_pose(crowd, flock->user);
    Setting setting = {amble_crowd_def(crowd)->world, finder, &flock->def.options.suggest};
    const AmbleLocation *before = guide->choice.location;
    amble_guide_decide(guide, &setting, pose->spot.position, pose->has_gaze ? pose->gaze : pose->yaw, dt);
    if (guide->choice.location != before || !before) {
        flock->patience = (Patience){0};
    }
    if (guide->choice.location) {
        amble_patience_update(&flock->patience, &flock->def.options, guide->distance_left, dt);
    }
}

static bool record_visit(void *context, const AmbleLocation *location) {
    AmbleFlock *flock = context;
    return amble_visits_add(&flock->visits, location->id, flock->list);
}

static void think(void *self, const AmbleCrowd *crowd, AmblePathfinder *finder, float dt) {
    AmbleFlock *flock = self;
    if (!amble_crowd_has_agent(crowd, flock->user)) {
        return;
    }
    amble_agenda_visit(&flock->guide.agenda, amble_agent_pose(crowd, flock->user)->spot.position,
                       flock->def.options.suggest.visit_distance, record_visit, flock);
    decide(flock, crowd, finder, dt);
    Course course = course_of(flock, crowd, finder);
    amble_flight_advance(&flock->flight, &course, dt);
}

static void announce(const AmbleFlock *flock, AmbleCrowd *crowd, const AmbleEventType *type,
                     const char *object) {
    amble_crowd_emit(crowd, (AmbleEventDef){.type = type, .subject = flock->def.name, .object = object});
}

static void end(AmbleFlock *flock, AmbleCrowd *crowd) {
    char name[AMBLE_NAME_SIZE];
    amble_copy_name(name, flock->def.name);
    announce(flock, crowd, &amble_event_flock_ended, flock->def.user);
    amble_flock_remove(crowd, name);
}

static void direct(void *self, AmbleCrowd *crowd, float dt) {
    (void)dt;
    AmbleFlock *flock = self;
    if (!amble_crowd_has_agent(crowd, flock->user)) {
        end(flock, crowd);
        return;
    }
    for (Visits *visits = &flock->visits; visits->announced < visits->ids.count; visits->announced++) {
        announce(flock, crowd, &amble_event_flock_visited, visits->ids.items[visits->announced].text);
    }
    const char *place = chosen_id(flock);
    if (strcmp(place, flock->announced_place) != 0) {
        announce(flock, crowd, place[0] ? &amble_event_flock_suggested : &amble_event_flock_free, place);
        amble_copy_name(flock->announced_place, place);
    }
    bool attracting = amble_flock_state(flock).attracting;
    if (attracting && !flock->announced_call) {
        announce(flock, crowd, &amble_event_flock_attracting, place);
    }
    flock->announced_call = attracting;
}

static void world_changed(void *self, AmbleCrowd *crowd, AmbleBounds region) {
    (void)region;
    AmbleFlock *flock = self;
    amble_guide_forget_ways(&flock->guide);
    amble_flight_set_world(&flock->flight, amble_crowd_def(crowd)->world);
}

static void destroy(void *self) {
    AmbleFlock *flock = self;
    amble_flight_free(&flock->flight);
    amble_guide_free(&flock->guide);
    ARRAY_FREE(&flock->visits.ids);
    amble_locations_release(flock->list);
    free((void *)flock->def.tags);
    free(flock);
}

const AmbleDirectorType amble_flock_type = {
    .kind = "flock", .think = think, .direct = direct, .world_changed = world_changed, .destroy = destroy};

static bool make_agenda(Agenda *agenda, const AmbleFlockDef *def, const AmbleLocations *list,
                        const Visits *visits) {
    if (!amble_agenda_init(agenda, list, def->tags, def->tag_count)) {
        return false;
    }
    for (int i = 0; i < visits->ids.count; i++) {
        amble_agenda_tick_off(agenda, visits->ids.items[i].text);
    }
    return true;
}

static void take_agenda(AmbleFlock *flock, AmbleLocations *list, Agenda agenda) {
    AmbleLocations *earlier = flock->list;
    flock->list = list ? amble_locations_retain(list) : NULL;
    amble_guide_set_agenda(&flock->guide, agenda, chosen_id(flock));
    amble_locations_release(earlier);
}

bool amble_flock_set_locations(AmbleFlock *flock, AmbleCrowd *crowd, AmbleLocations *list,
                               AmbleError *error) {
    if (list == flock->list) {
        return true;
    }
    Agenda agenda;
    if (!make_agenda(&agenda, &flock->def, list, &flock->visits)) {
        return amble_fail_no_memory(error);
    }
    take_agenda(flock, list, agenda);
    if (amble_crowd_has_agent(crowd, flock->user)) {
        decide(flock, crowd, amble_crowd_pathfinder(crowd), 0);
    }
    return true;
}

static bool check_room(const AmbleCrowd *crowd, const AmbleFlockDef *def, const AmbleFlock *replaced,
                       AmbleError *error) {
    int total = def->size, cursor = 0;
    for (const AmbleFlock *other; (other = amble_flock_next(crowd, &cursor));) {
        total += other == replaced ? 0 : other->def.size;
    }
    if (total > AMBLE_MAX_SESSION_ANIMALS) {
        return amble_fail(error, AMBLE_TOO_LARGE, "/size",
                          "this size makes %d animals in all flocks, but the most is %d", total,
                          AMBLE_MAX_SESSION_ANIMALS);
    }
    return true;
}

static void free_parts(Parts *parts) {
    free(parts->tags);
    ARRAY_FREE(&parts->visits.ids);
    amble_agenda_free(&parts->agenda);
    amble_flight_free(&parts->flight);
}

/* The pointers and their texts share one block. */
static const char **copy_tags(const AmbleFlockDef *def) {
    size_t size = (def->tag_count + 1) * sizeof *def->tags;
    for (int i = 0; i < def->tag_count; i++) {
        size += strlen(def->tags[i]) + 1;
    }
    const char **tags = malloc(size);
    if (!tags) {
        return NULL;
    }
    char *text = (char *)(tags + def->tag_count);
    for (int i = 0; i < def->tag_count; i++) {
        tags[i] = text;
        text = stpcpy(text, def->tags[i]) + 1;
    }
    return tags;
}

/* `kept` is the flock that goes on, or NULL when all starts afresh. */
static bool make_parts(Parts *parts, const AmbleCrowd *crowd, const AmbleFlock *kept,
                       const AmbleFlockDef *def, const AmbleLocations *list, const AmbleVisited *visited,
                       AmbleError *error) {
    *parts = (Parts){.has_visits = visited || !kept};
    if (visited && !amble_visits_init(&parts->visits, visited, error)) {
        return false;
    }
    const AmbleCrowdDef *crowd_def = amble_crowd_def(crowd);
    uint64_t stream = amble_hash_text(def->name) + amble_crowd_step_count(crowd);
    bool keeps_animals = kept && kept->def.size == def->size;
    parts->tags = copy_tags(def);
    if (!parts->tags ||
        !make_agenda(&parts->agenda, def, list, kept && !visited ? &kept->visits : &parts->visits) ||
        !(keeps_animals || amble_flight_init(&parts->flight, def->size, crowd_def->world,
                                             amble_random(crowd_def->seed, stream)))) {
        free_parts(parts);
        return amble_fail_no_memory(error);
    }
    return true;
}

static AmbleFlock *add_empty_flock(AmbleCrowd *crowd, const char *name, AmbleError *error) {
    AmbleFlock *flock = calloc(1, sizeof *flock);
    if (!flock) {
        amble_fail_no_memory(error);
    } else if (!amble_crowd_add_director(crowd, &amble_flock_type, name, flock, error)) {
        free(flock);
        return NULL;
    }
    return flock;
}

static void take_parts(AmbleFlock *flock, AmbleCrowd *crowd, AmbleLocations *list, Parts *parts) {
    if (parts->has_visits) {
        ARRAY_FREE(&flock->visits.ids);
        flock->visits = parts->visits;
    }
    take_agenda(flock, list, parts->agenda);
    amble_guide_forget_ways(&flock->guide);
    AmblePathfinder *finder = amble_crowd_pathfinder(crowd);
    decide(flock, crowd, finder, 0);
    if (parts->flight.count > 0) {
        Course course = course_of(flock, crowd, finder);
        Station home = amble_station_over(&course.setting, (AmbleSpot){flock->guide.visitor.position, 0});
        amble_flight_populate(&parts->flight, &flock->flight, &course, &home);
        amble_flight_free(&flock->flight);
        flock->flight = parts->flight;
    }
}

AmbleFlock *amble_flock_put(AmbleCrowd *crowd, const AmbleFlockDef *def, AmbleLocations *list,
                            const AmbleVisited *visited, AmbleError *error) {
    AmbleAgentId user;
    if (!amble_crowd_find_agent(crowd, def->user, &user)) {
        amble_fail(error, AMBLE_INVALID, "/user", "there is no agent '%s' to be the user", def->user);
        return NULL;
    }
    AmbleFlock *flock = amble_crowd_find_director(crowd, &amble_flock_type, def->name);
    bool goes_on = flock && amble_same_agent(flock->user, user);
    Parts parts;
    if (!amble_check_flock_def(def, error) || !check_room(crowd, def, flock, error) ||
        !make_parts(&parts, crowd, goes_on ? flock : NULL, def, list, visited, error)) {
        return NULL;
    }
    flock = flock ? flock : add_empty_flock(crowd, def->name, error);
    if (!flock) {
        free_parts(&parts);
        return NULL;
    }
    if (!goes_on) {
        amble_flight_free(&flock->flight);
        flock->guide.choice = (Choice){0};
        flock->announced_place[0] = '\0';
    }
    free((void *)flock->def.tags);
    flock->def = *def;
    flock->def.tags = parts.tags;
    flock->user = user;
    take_parts(flock, crowd, list, &parts);
    return flock;
}

void amble_flock_remove(AmbleCrowd *crowd, const char *name) {
    amble_crowd_remove_director(crowd, &amble_flock_type, name);
}

void amble_flock_end_orphans(AmbleCrowd *crowd) {
    int cursor = 0;
    for (AmbleFlock *flock; (flock = amble_crowd_next_director(crowd, &amble_flock_type, &cursor));) {
        if (!amble_crowd_has_agent(crowd, flock->user)) {
            end(flock, crowd);
            cursor = 0;
        }
    }
}

AmbleFlock *amble_flock_find(const AmbleCrowd *crowd, const char *name) {
    AmbleFlock *flock = amble_crowd_find_director(crowd, &amble_flock_type, name);
    return flock && amble_crowd_has_agent(crowd, flock->user) ? flock : NULL;
}

AmbleFlock *amble_flock_next(const AmbleCrowd *crowd, int *cursor) {
    AmbleFlock *flock;
    do {
        flock = amble_crowd_next_director(crowd, &amble_flock_type, cursor);
    } while (flock && !amble_crowd_has_agent(crowd, flock->user));
    return flock;
}

const AmbleFlockDef *amble_flock_def(const AmbleFlock *flock) {
    return &flock->def;
}

AmbleFlockState amble_flock_state(const AmbleFlock *flock) {
    AmbleFlockState state = {amble_guide_suggestion(&flock->guide), .visited_count = flock->visits.ids.count};
    if (state.suggestion.location) {
        state.tendency = amble_patience_tendency(&flock->patience, &flock->def.options);
        state.attracting = amble_patience_is_calling(&flock->patience, &flock->def.options);
    }
    return state;
}

const char *amble_flock_visit(const AmbleFlock *flock, int index) {
    return flock->visits.ids.items[index].text;
}

AmbleAnimal amble_flock_animal(const AmbleFlock *flock, int index) {
    AmbleAnimal animal = flock->flight.animals[index];
    animal.position = amble_along3(animal.position, animal.velocity, (float)-flock->flight.ahead);
    return animal;
}
