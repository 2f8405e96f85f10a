/* A crowd for the tests of groups. Every step is checked against what the crowd guarantees. */
#ifndef TESTS_SUPPORT_GROUP_SCENE_H
#define TESTS_SUPPORT_GROUP_SCENE_H

#include "amble/group.h"
#include "support/level.h"

#define EAST (AMBLE_PI / 2)
#define GROUP_SCENE_DT 0.1f

enum {
    MOST_SCENE_AGENTS = 320
};

/* Agents are named "a0", "a1" and so on, and are known by those numbers. */
typedef struct GroupScene {
    Level level;
    bool is_flat; /* then walls are checked against `level` */
    AmbleCrowd *crowd;
    AmbleAgentId agents[MOST_SCENE_AGENTS];
    char names[MOST_SCENE_AGENTS][AMBLE_NAME_SIZE];
    int count;
    AmbleAgentDef body; /* of the agents that are added next */
    int jolts;
} GroupScene;

/* Takes the level over. */
GroupScene *group_scene(Level level);

/* Takes the caller's reference. `pool` may be NULL. */
GroupScene *group_scene_in(AmbleWorld *world, AmblePool *pool);

void group_scene_free(GroupScene *scene);

int scene_add(GroupScene *scene, AmbleVec3 position);

/* `columns` along x by `rows` along z, a metre apart. Returns the first. */
int scene_add_block(GroupScene *scene, float x, float z, int columns, int rows);

void scene_teleport(GroupScene *scene, int agent, AmbleVec3 position);

AmbleGoal goal_facing(float x, float z, float yaw);

/* Of `count` agents from `first` on. */
AmbleGroupDef scene_group_def(const GroupScene *scene, AmbleGroupKind kind, int first, int count);

AmbleGroup *scene_put(GroupScene *scene, const char *name, const AmbleGroupDef *def);

/* Of `count` agents from `first` on, a metre apart, named after the first. */
AmbleGroup *scene_formation(GroupScene *scene, AmbleFormationShape shape, int first, int count, AmbleGoal goal);

void scene_step(GroupScene *scene);

void scene_run(GroupScene *scene, float seconds);

/* Fails if it has not arrived `deadline` seconds after the scene began. Otherwise steps, unless it has. */
bool scene_walks(GroupScene *scene, const AmbleGroup *group, float deadline);

void scene_finish(GroupScene *scene, const AmbleGroup *group, float deadline);

const AmblePose *scene_pose(const GroupScene *scene, int agent);

AmbleVec2 scene_at(const GroupScene *scene, int agent);

/* The sides of the axis-aligned box round those agents' centres. */
AmbleVec2 scene_span(const GroupScene *scene, int first, int count);

float scene_nearest_gap(const GroupScene *scene, int agent);

int scene_count_events(const GroupScene *scene, const AmbleEventType *type);

#endif
