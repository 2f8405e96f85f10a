/* The one director that runs all the autopilots of a crowd, so that they know what the others are bound for.
 */
#include "amble/director.h"
#include "social/attention/pilot.h"

const AmbleEventType amble_event_autopilot_stopped = {"autopilot.stopped", "agent", NULL, NULL};

enum {
    /* Bounds the time that choosing adds to one step, at a millisecond or two. */
    WEIGHINGS_PER_STEP = 200000,
};

static const char DIRECTOR_NAME[] = "autopilots";

typedef struct Autopilots {
    ARRAY_OF(Pilot) pilots;
    NameIndex names;
    Surroundings surroundings;
} Autopilots;

static const char *name_of_pilot(const void *owner, int index) {
    return ((const Autopilots *)owner)->pilots.items[index].name;
}

static Pilot *find_pilot(const Autopilots *all, const AmbleCrowd *crowd, AmbleAgentId agent) {
    if (!all || all->pilots.count == 0) {
        return NULL;
    }
    int index = amble_names_find(&all->names, amble_agent_name(crowd, agent));
    return index >= 0 ? &all->pilots.items[index] : NULL;
}

/* The last pilot takes its place. A `reason` is announced. */
static void remove_pilot(Autopilots *all, Pilot *pilot, const char *reason) {
    if (reason) {
        AmbleEventDef event = {
            .type = &amble_event_autopilot_stopped, .subject = pilot->name, .reason = reason};
        amble_crowd_emit(all->surroundings.crowd, event);
    }
    if (pilot->target >= 0) {
        all->surroundings.attractions.items[pilot->target].visitors--;
    }
    amble_names_remove(&all->names, pilot->name);
    const Pilot *last = &all->pilots.items[all->pilots.count - 1];
    if (pilot != last) {
        amble_names_remove(&all->names, last->name);
        *pilot = *last;
        amble_names_insert(&all->names, pilot->name, (int)(pilot - all->pilots.items));
    }
    if (--all->pilots.count == 0) {
        /* Or it would keep an old version of the world alive. */
        amble_attractions_free(&all->surroundings.attractions);
    }
}

static bool keep_up_with_world(Autopilots *all) {
    Surroundings *surroundings = &all->surroundings;
    AmbleWorld *world = amble_crowd_def(surroundings->crowd)->world;
    if (world == surroundings->attractions.world) {
        return true;
    }
    Attractions next;
    if (!amble_attractions_list(world, &surroundings->attractions, surroundings->now, &next)) {
        return false;
    }
    for (int i = 0; i < all->pilots.count; i++) {
        amble_pilot_change_world(&all->pilots.items[i], surroundings, &next);
    }
    amble_attractions_free(&surroundings->attractions);
    surroundings->attractions = next;
    surroundings->changed_at = surroundings->now;
    return true;
}

static void direct(void *self, AmbleCrowd *crowd, float dt) {
    Autopilots *all = self;
    all->surroundings.now += dt;
    all->surroundings.budget = WEIGHINGS_PER_STEP;
    if (all->pilots.count == 0 || !keep_up_with_world(all)) {
        return;
    }
    for (int i = 0; i < all->pilots.count;) {
        Pilot *pilot = &all->pilots.items[i];
        if (amble_agent_pose(crowd, pilot->agent)->control == AMBLE_EXTERNAL) {
            amble_crowd_release(crowd, pilot->agent);
            remove_pilot(all, pilot, "external");
        } else {
            amble_pilot_advance(pilot, &all->surroundings);
            i++;
        }
    }
}

static void agent_left(void *self, AmbleCrowd *crowd, AmbleAgentId agent, AmbleDeparture why) {
    static const char *const reasons[] = {
        [AMBLE_AGENT_REMOVED] = NULL, [AMBLE_AGENT_GIVEN_GOAL] = "goal", [AMBLE_AGENT_CLAIMED] = "claimed"};
    Pilot *pilot = find_pilot(self, crowd, agent);
    if (pilot) {
        remove_pilot(self, pilot, reasons[why]);
    }
}

static void destroy(void *self) {
    Autopilots *all = self;
    amble_attractions_free(&all->surroundings.attractions);
    ARRAY_FREE(&all->surroundings.route);
    ARRAY_FREE(&all->pilots);
    amble_names_free(&all->names);
    free(all);
}

static const AmbleDirectorType DIRECTOR = {
    .kind = "autopilot", .direct = direct, .agent_left = agent_left, .destroy = destroy};

static Autopilots *autopilots_of(const AmbleCrowd *crowd) {
    return amble_crowd_find_director(crowd, &DIRECTOR, DIRECTOR_NAME);
}

static Autopilots *add_director(AmbleCrowd *crowd, AmbleError *error) {
    Autopilots *all = calloc(1, sizeof *all);
    if (!all) {
        amble_fail_no_memory(error);
        return NULL;
    }
    all->names = (NameIndex){.name_of = name_of_pilot, .owner = all};
    all->surroundings.crowd = crowd;
    if (!amble_crowd_add_director(crowd, &DIRECTOR, DIRECTOR_NAME, all, error)) {
        free(all);
        return NULL;
    }
    return all;
}

AmbleAutopilotDef amble_default_autopilot_def(void) {
    return (AmbleAutopilotDef){
        .dwell = 3, .timeout = 15, .memory = 60, .reach = 0.75f, .view_distance = 30, .view_angle = 3.14f};
}

bool amble_autopilot_check(const AmbleAutopilotDef *def, AmbleError *error) {
    const struct {
        const char *field;
        float value, low, high;
    } ranges[] = {
        {"/dwell", def->dwell, 0, AMBLE_AUTOPILOT_MAX_SECONDS},
        {"/timeout", def->timeout, AMBLE_AUTOPILOT_MIN_SECONDS, AMBLE_AUTOPILOT_MAX_SECONDS},
        {"/memory", def->memory, AMBLE_AUTOPILOT_MIN_SECONDS, AMBLE_AUTOPILOT_MAX_SECONDS},
        {"/reach", def->reach, AMBLE_AUTOPILOT_MIN_REACH, AMBLE_AUTOPILOT_MAX_REACH},
        {"/view_distance", def->view_distance, 0, AMBLE_MAX_COORDINATE},
        {"/view_angle", def->view_angle, 0, AMBLE_AUTOPILOT_MAX_VIEW_ANGLE},
    };
    for (int i = 0; i < COUNT_OF(ranges); i++) {
        if (!(ranges[i].value >= ranges[i].low && ranges[i].value <= ranges[i].high)) {
            return amble_fail(error, AMBLE_INVALID, ranges[i].field, "must be from %g to %g", ranges[i].low,
                              ranges[i].high);
        }
    }
    return true;
}

bool amble_autopilot_reserve(AmbleCrowd *crowd, int count, AmbleError *error) {
    Autopilots *all = autopilots_of(crowd);
    all = all ? all : add_director(crowd, error);
    if (!all) {
        return false;
    }
    int wanted = all->pilots.count + count;
    return (ARRAY_RESERVE(&all->pilots, wanted) && amble_names_reserve(&all->names, wanted)) ||
           amble_fail_no_memory(error);
}

bool amble_autopilot_start(AmbleCrowd *crowd, AmbleAgentId agent, const AmbleAutopilotDef *def,
                           AmbleError *error) {
    if (!amble_autopilot_check(def, error)) {
        return false;
    }
    if (amble_agent_pose(crowd, agent)->control == AMBLE_EXTERNAL) {
        return amble_fail(error, AMBLE_INVALID, "", "an external agent is not steered; make it advised");
    }
    Pilot *pilot = find_pilot(autopilots_of(crowd), crowd, agent);
    if (pilot) {
        pilot->def = *def;
        return true;
    }
    if (!amble_autopilot_reserve(crowd, 1, error)) {
        return false;
    }
    amble_crowd_claim(crowd, agent, &DIRECTOR, DIRECTOR_NAME);
    amble_order_stand(crowd, agent, AMBLE_IDLE, NULL);
    Autopilots *all = autopilots_of(crowd);
    pilot = &all->pilots.items[all->pilots.count];
    *pilot = (Pilot){.agent = agent, .def = *def, .target = -1};
    amble_copy_name(pilot->name, amble_agent_name(crowd, agent));
    uint64_t stream = amble_hash_text(pilot->name) ^ amble_hash_text(DIRECTOR_NAME);
    pilot->random = amble_random(amble_crowd_def(crowd)->seed, stream);
    amble_names_insert(&all->names, pilot->name, all->pilots.count++);
    return true;
}

void amble_autopilot_stop(AmbleCrowd *crowd, AmbleAgentId agent) {
    Autopilots *all = autopilots_of(crowd);
    Pilot *pilot = find_pilot(all, crowd, agent);
    if (pilot) {
        amble_crowd_release(crowd, agent);
        remove_pilot(all, pilot, NULL);
    }
}

bool amble_autopilot_view(const AmbleCrowd *crowd, AmbleAgentId agent, AmbleAutopilotView *view) {
    const Autopilots *all = autopilots_of(crowd);
    const Pilot *pilot = find_pilot(all, crowd, agent);
    if (!pilot) {
        return false;
    }
    *view = (AmbleAutopilotView){.def = pilot->def, .state = pilot->state};
    if (pilot->target >= 0) {
        amble_copy_name(view->target, all->surroundings.attractions.items[pilot->target].obstacle->name);
    }
    return true;
}
