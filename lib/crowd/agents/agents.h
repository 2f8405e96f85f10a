/* Changes to agents between the parallel stages of a step. */
#ifndef AMBLE_CROWD_AGENTS_H
#define AMBLE_CROWD_AGENTS_H

#include "crowd/state.h"

/* How far the body of an agent that the host moves may be from its last report. */
static const float MAX_REPORT_DRIFT = 1.0f;

/* check.c: errors name a field of the definition. */
bool amble_check_agent_traits(const AmbleAgentDef *def, AmbleError *error);
bool amble_check_agent_name(const char *name, AmbleError *error);
bool amble_check_agent_yaw(float yaw, const char *field, AmbleError *error);
/* Gives the spot under the position: none if a host's agent is far from the mesh. */
bool amble_check_agent_position(const AmbleCrowd *crowd, const AmbleAgentDef *def, AmbleSpot *foot,
                                AmbleError *error);
/* `newcomers`, which may be NULL, are agents that are being added with this one. */
bool amble_check_goal(const AmbleCrowd *crowd, const AmbleGoal *goal, const char *own_name,
                      const NameIndex *newcomers, AmbleError *error);

/* presence.c */
void amble_wake(AmbleCrowd *crowd, int slot);
void amble_show_state(AmbleCrowd *crowd, int slot, AmbleAgentState state);
/* Brings what its neighbours see up to date, after a change from outside the step. */
void amble_show_body(AmbleCrowd *crowd, int slot);
/* Puts it at `position`, whose spot on the mesh is `foot`. */
void amble_place(AmbleCrowd *crowd, int slot, AmbleVec3 position, AmbleSpot foot);
void amble_update_tending(AmbleCrowd *crowd, int slot);
/* Gives those who need it their look before a step. */
void amble_tend_agents(AmbleCrowd *crowd);

/* goals.c */
void amble_pursue(AmbleCrowd *crowd, int slot, const AmbleGoal *goal, float speed, bool reported);
/* Drops its trip. It brakes, and stays where it comes to a stop. */
void amble_halt(AmbleCrowd *crowd, int slot, AmbleAgentState state);
void amble_return_to_post(AmbleCrowd *crowd, int slot);
void amble_keep_up_with_leader(AmbleCrowd *crowd, int slot);
void amble_lose_goal(AmbleCrowd *crowd, int slot);
/* Finds the destination again, after the world changed or the agent was put elsewhere. */
void amble_renew_goal(AmbleCrowd *crowd, int slot);

/* reports.c */
void amble_take_report(AmbleCrowd *crowd, int slot, const AmbleAgentChange *change, AmbleSpot foot);
/* Guesses where it is now, for its neighbours alone. */
void amble_reckon_position(AmbleCrowd *crowd, int slot);

/* The flags that follow from its mode and traits alone. */
uint32_t amble_body_flags(const Walker *walker, const AmblePose *pose);

#endif
