/* Short ways for tests to run a scene and look at its agents, who are known by their index in it. */
#ifndef TESTS_SUPPORT_STAGE_H
#define TESTS_SUPPORT_STAGE_H

#include "amble/events.h"
#include "support/score.h"

/* An empty square floor round the origin. */
Scene stage_square(float half);

void stage_run(AmbleCrowd *crowd, float seconds);

AmbleAgentId stage_agent(const AmbleCrowd *crowd, int index);

const AmblePose *stage_pose(const AmbleCrowd *crowd, int index);

AmbleVec2 stage_ground(const AmbleCrowd *crowd, int index);

/* A change that changes nothing yet, and the call that applies one. */
AmbleAgentChange stage_change(const AmbleCrowd *crowd, int index);
void stage_apply(AmbleCrowd *crowd, AmbleAgentChange change);

/* Teleports a simulated agent, or reports another. */
void stage_put(AmbleCrowd *crowd, int index, AmbleVec2 position);

int stage_count_events(const AmbleCrowd *crowd, const AmbleEventType *type);

float stage_overlap(const Scene *scene, const AmbleCrowd *crowd);

/* Whether nobody moves or turns at all for that long. */
bool stage_keeps_still(AmbleCrowd *crowd, float seconds);

void stage_close(Scene *scene, AmbleCrowd *crowd);

#endif
