/* A director that gives no orders: it watches who walks up to whom. */
#include "amble/relations.h"

#include <string.h>

#include "amble/director.h"
#include "amble/sight.h"
#include "base/array.h"
#include "base/names.h"

#define LOOK_SECONDS 0.2f   /* between two looks at the crowd */
#define HALT_SECONDS 0.4f   /* standing this long ends a walk */
#define STAY_SECONDS 3.0f   /* and this long makes a meeting */
#define SWAY 0.25f          /* metres that someone may shift and still be standing */
#define TALKING_GAP 1.0f    /* metres between the two bodies */
#define LEAST_APPROACH 0.5f /* metres nearer than where the walk began */
#define PASSING_SPEED 0.5f  /* someone faster is only passing by */
#define LEAST_TELEPORT 1.5f /* metres between two looks, with nowhere to go */
#define FACE_SHARE 0.9f     /* of the body's height */

enum {
    MOST_NEIGHBORS = 64
};

typedef struct Walk {
    uint32_t generation; /* of the agent that this is about */
    bool under_way, has_halted;
    AmbleVec3 origin, standpoint;
    float seconds_standing;
    AmbleAgentId partner;
} Walk;

typedef struct Learner {
    AmbleSocialGraph *graph;
    ARRAY_OF(Walk) walks; /* by agent index */
    ARRAY_OF(AmbleMeeting) unsaved;
    float since_look;
} Learner;

const AmbleEventType amble_event_relation_learned = {"relation.learned", "agent", "partner", NULL};

static AmbleVec3 face_of(const AmblePose *pose) {
    return amble_add3(pose->spot.position, (AmbleVec3){0, FACE_SHARE * pose->height, 0});
}

static float gap_between(const AmblePose *a, const AmblePose *b) {
    return amble_distance3(a->spot.position, b->spot.position) - a->radius - b->radius;
}

static bool was_approached(const AmbleCrowd *crowd, const Walk *walk, const AmblePose *walker,
                           const AmblePose *other) {
    AmbleVec3 there = other->spot.position;
    float approach = amble_distance3(walk->origin, there) - amble_distance3(walker->spot.position, there);
    return gap_between(walker, other) <= TALKING_GAP && approach >= LEAST_APPROACH &&
           amble_length3(other->velocity) < PASSING_SPEED &&
           amble_sight_clear(amble_crowd_def(crowd)->world, face_of(walker), face_of(other), NULL);
}

/* The one that it was sent to, or else the nearest. The zero id if there is nobody. */
static AmbleAgentId find_partner(const AmbleCrowd *crowd, AmbleAgentId agent, const Walk *walk) {
    const AmblePose *pose = amble_agent_pose(crowd, agent);
    const AmbleGoal *goal = &amble_agent_def(crowd, agent)->goal;
    AmbleAgentId near[MOST_NEIGHBORS], partner = {0, 0};
    if (goal->kind == AMBLE_GOAL_AGENT && amble_crowd_find_agent(crowd, goal->target, &partner)) {
        return partner;
    }
    float reach = 2 * pose->radius + 2 * TALKING_GAP, least_gap = INFINITY;
    int count = amble_crowd_agents_near(crowd, pose->spot.position, reach, near, MOST_NEIGHBORS);
    for (int i = 0; i < count && i < MOST_NEIGHBORS; i++) {
        const AmblePose *other = amble_agent_pose(crowd, near[i]);
        float gap = gap_between(pose, other);
        if (!amble_same_agent(near[i], agent) && gap < least_gap &&
            was_approached(crowd, walk, pose, other)) {
            least_gap = gap;
            partner = near[i];
        }
    }
    return partner;
}

static bool changes_graph(const AmbleSocialGraph *graph, const AmbleMeeting *meeting) {
    int count = 0;
    const AmbleTie *ties = amble_social_graph_ties(graph, meeting->walker, &count);
    for (int i = 0; i < count; i++) {
        if (ties[i].learned_by == ties[i].person && strcmp(ties[i].other, meeting->partner) != 0) {
            return true;
        }
    }
    return !amble_social_graph_find(graph, meeting->walker, meeting->partner);
}

/* Replaces the version that `graph` holds a reference to, unless it fails. */
static bool apply_meeting(AmbleSocialGraph **graph, const AmbleMeeting *meeting, AmbleError *error) {
    AmbleSocialGraph *next = amble_social_graph_with_partner(*graph, meeting->walker, meeting->partner,
                                                             AMBLE_LEARNED_WEIGHT, error);
    if (!next) {
        return false;
    }
    amble_social_graph_release(*graph);
    *graph = next;
    return true;
}

/* False if it is to be tried again. A graph that is full learns no more. */
static bool learn(Learner *learner, AmbleCrowd *crowd, AmbleAgentId walker, AmbleAgentId partner) {
    AmbleMeeting meeting;
    amble_copy_name(meeting.walker, amble_agent_name(crowd, walker));
    amble_copy_name(meeting.partner, amble_agent_name(crowd, partner));
    if (!changes_graph(learner->graph, &meeting)) {
        return true;
    }
    AmbleError error;
    if (!ARRAY_RESERVE(&learner->unsaved, learner->unsaved.count + 1)) {
        return false;
    }
    if (!apply_meeting(&learner->graph, &meeting, &error)) {
        return error.status != AMBLE_NO_MEMORY;
    }
    learner->unsaved.items[learner->unsaved.count++] = meeting;
    amble_crowd_emit(crowd, (AmbleEventDef){.type = &amble_event_relation_learned,
                                            .subject = meeting.walker,
                                            .object = meeting.partner});
    return true;
}

static void watch_standing(Learner *learner, AmbleCrowd *crowd, AmbleAgentId agent, Walk *walk) {
    walk->seconds_standing += learner->since_look;
    if (!walk->has_halted && walk->seconds_standing >= HALT_SECONDS) {
        walk->has_halted = true;
        walk->partner = find_partner(crowd, agent, walk);
    }
    if (walk->seconds_standing < STAY_SECONDS) {
        return;
    }
    bool together = amble_crowd_has_agent(crowd, walk->partner) &&
                    gap_between(amble_agent_pose(crowd, agent), amble_agent_pose(crowd, walk->partner)) <=
                        TALKING_GAP + SWAY;
    walk->under_way = together && !learn(learner, crowd, agent, walk->partner);
}

static void watch(Learner *learner, AmbleCrowd *crowd, AmbleAgentId agent) {
    Walk *walk = &learner->walks.items[agent.index];
    const AmblePose *pose = amble_agent_pose(crowd, agent);
    AmbleVec3 position = pose->spot.position;
    bool is_external = pose->control == AMBLE_EXTERNAL;
    if (walk->generation != agent.generation || (!is_external && amble_agent_director(crowd, agent, NULL))) {
        *walk = (Walk){.generation = agent.generation, .standpoint = position};
        return;
    }
    bool has_goal_ahead = !is_external && (pose->state == AMBLE_MOVING || pose->state == AMBLE_WAITING ||
                                           pose->state == AMBLE_BLOCKED);
    float moved = amble_distance3(position, walk->standpoint);
    if (pose->control == AMBLE_SIMULATED && !has_goal_ahead && moved > LEAST_TELEPORT) {
        *walk = (Walk){.generation = agent.generation, .standpoint = position};
    } else if (moved > SWAY) {
        /* Stepping aside for someone starts no walk. */
        if (!walk->under_way && (has_goal_ahead || pose->control != AMBLE_SIMULATED)) {
            walk->under_way = true;
            walk->origin = walk->standpoint;
        }
        walk->standpoint = position;
        walk->seconds_standing = 0;
        walk->has_halted = false;
    } else if (walk->under_way && !has_goal_ahead) {
        watch_standing(learner, crowd, agent, walk);
    }
}

static bool make_room_for(Learner *learner, AmbleAgentId agent) {
    while (learner->walks.count <= (int)agent.index) {
        if (!ARRAY_PUSH(&learner->walks, (Walk){0})) {
            return false;
        }
    }
    return true;
}

static void direct(void *self, AmbleCrowd *crowd, float dt) {
    Learner *learner = self;
    learner->since_look += dt;
    if (learner->since_look < LOOK_SECONDS) {
        return;
    }
    int count = 0;
    const AmbleAgentId *agents = amble_crowd_agents(crowd, &count);
    for (int i = 0; i < count; i++) {
        if (make_room_for(learner, agents[i])) {
            watch(learner, crowd, agents[i]);
        }
    }
    learner->since_look = 0;
}

static void destroy(void *self) {
    Learner *learner = self;
    amble_social_graph_release(learner->graph);
    ARRAY_FREE(&learner->walks);
    ARRAY_FREE(&learner->unsaved);
    free(learner);
}

static const AmbleDirectorType learner_type = {.kind = "relations", .direct = direct, .destroy = destroy};

static Learner *find_learner(const AmbleCrowd *crowd) {
    return amble_crowd_find_director(crowd, &learner_type, learner_type.kind);
}

static Learner *add_learner(AmbleCrowd *crowd, AmbleError *error) {
    Learner *learner = calloc(1, sizeof *learner);
    if (!learner) {
        amble_fail_no_memory(error);
        return NULL;
    }
    /* So that the first step already notes where everyone starts. */
    learner->since_look = LOOK_SECONDS;
    if (!amble_crowd_add_director(crowd, &learner_type, learner_type.kind, learner, error)) {
        free(learner);
        return NULL;
    }
    return learner;
}

bool amble_crowd_set_social_graph(AmbleCrowd *crowd, AmbleSocialGraph *graph, AmbleError *error) {
    Learner *learner = find_learner(crowd);
    learner = learner ? learner : add_learner(crowd, error);
    if (!learner) {
        return false;
    }
    AmbleSocialGraph *next = amble_social_graph_retain(graph);
    for (int i = 0; i < learner->unsaved.count; i++) {
        if (!apply_meeting(&next, &learner->unsaved.items[i], error)) {
            amble_social_graph_release(next);
            return false;
        }
    }
    amble_social_graph_release(learner->graph);
    learner->graph = next;
    return true;
}

void amble_crowd_drop_social_graph(AmbleCrowd *crowd) {
    amble_crowd_remove_director(crowd, &learner_type, learner_type.kind);
}

const AmbleSocialGraph *amble_crowd_social_graph(const AmbleCrowd *crowd) {
    const Learner *learner = find_learner(crowd);
    return learner ? learner->graph : NULL;
}

const AmbleMeeting *amble_crowd_unsaved_meetings(const AmbleCrowd *crowd, int *count) {
    const Learner *learner = find_learner(crowd);
    *count = learner ? learner->unsaved.count : 0;
    return learner ? learner->unsaved.items : NULL;
}

void amble_crowd_mark_meetings_saved(AmbleCrowd *crowd) {
    Learner *learner = find_learner(crowd);
    if (learner) {
        learner->unsaved.count = 0;
    }
}
