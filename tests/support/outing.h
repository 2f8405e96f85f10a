/* A crowd for the tests of groups. Every step is checked against what the crowd guarantees. */
#ifndef TESTS_SUPPORT_OUTING_H
#define TESTS_SUPPORT_OUTING_H

#include "amble/group.h"
#include "support/level.h"

#define EAST (AMBLE_PI / 2)
#define OUTING_DT 0.1f

enum {
    MOST_OUTING_AGENTS = 320
};

/* Agents are named "a0", "a1" and so on, and are known by those numbers. */
typedef struct Outing {
    Level level;
    bool is_flat; /* then walls are checked against `level` */
    AmbleCrowd *crowd;
    AmbleAgentId agents[MOST_OUTING_AGENTS];
    char names[MOST_OUTING_AGENTS][AMBLE_NAME_SIZE];
    int count;
    AmbleAgentDef body; /* of the agents that are added next */
    int jolts;
} Outing;

/* Takes the level over. */
Outing *outing_open(Level level);

/* Takes the caller's reference. `pool` may be NULL. */
Outing *outing_open_in(AmbleWorld *world, AmblePool *pool);

void outing_close(Outing *outing);

int outing_add(Outing *outing, AmbleVec3 position);

/* `columns` along x by `rows` along z, a metre apart. Returns the first. */
int outing_add_block(Outing *outing, float x, float z, int columns, int rows);

void outing_teleport(Outing *outing, int agent, AmbleVec3 position);

AmbleGoal goal_facing(float x, float z, float yaw);

/* Of `count` agents from `first` on. */
AmbleGroupDef outing_group_def(const Outing *outing, AmbleGroupKind kind, int first, int count);

AmbleGroup *outing_put(Outing *outing, const char *name, const AmbleGroupDef *def);

/* Of `count` agents from `first` on, a metre apart, named after the first. */
AmbleGroup *outing_formation(Outing *outing, AmbleFormationShape shape, int first, int count, AmbleGoal goal);

void outing_step(Outing *outing);

void outing_run(Outing *outing, float seconds);

/* Fails if it has not arrived `deadline` seconds after the outing began. Otherwise steps, unless it has. */
bool outing_walks(Outing *outing, const AmbleGroup *group, float deadline);

void outing_finish(Outing *outing, const AmbleGroup *group, float deadline);

const AmblePose *outing_pose(const Outing *outing, int agent);

AmbleVec2 outing_at(const Outing *outing, int agent);

/* The sides of the axis-aligned box round those agents' centres. */
AmbleVec2 outing_span(const Outing *outing, int first, int count);

float outing_nearest_gap(const Outing *outing, int agent);

int outing_count_events(const Outing *outing, const AmbleEventType *type);

#endif
