/* Routes: planning them, following them, and the narrow places and links along them. */
#ifndef AMBLE_CROWD_ROUTE_H
#define AMBLE_CROWD_ROUTE_H

#include "crowd/steer/mind.h"

/* Metres of height within which two spots on the mesh count as one place. */
static const float SAME_STOREY = 1.0f;

/* planner.c */
void amble_clear_route(Walker *walker);
void amble_queue_route(AmbleCrowd *crowd, int slot, RouteNeed need);
/* The same from within the pipeline. */
void amble_want_route(Mind *mind, RouteNeed need);
/* Plans for the front of the queue, up to a budget of work. */
void amble_plan_routes(AmbleCrowd *crowd);
/* Stretches the route to a destination that has moved from `before`. False if it needs a new plan. */
bool amble_move_route_end(AmbleCrowd *crowd, Walker *walker, AmbleSpot before);

/* bypass.c */
enum {
    MAX_BYPASS_POINTS = 32
};

typedef struct Bypass {
    AmbleSpot points[MAX_BYPASS_POINTS];
    int count;
    int rejoins_before; /* the corner of the old route that comes next */
    int effort;
} Bypass;

/* Looks for a short way round those who stand fast on the route just ahead. */
bool amble_find_bypass(AmbleCrowd *crowd, int slot, Workspace *workspace, Bypass *bypass);
/* Those who stand fast near the agent, as places for a path to keep away from. */
int amble_list_fixtures(const AmbleCrowd *crowd, int slot, float range, AmbleHindrance *found, int capacity);

/* follow.c */
void amble_follow_route(Mind *mind);

/* narrows.c */
void amble_restart_probe(AmbleCrowd *crowd, int slot);
/* Looks ahead for a narrow place, and waits outside it if it is not the agent's turn. */
void amble_mind_narrows(Mind *mind);

/* passages.c */
void amble_clear_approaches(AmbleCrowd *crowd);
void amble_count_approach(AmbleCrowd *crowd, int slot);
void amble_decide_turns(AmbleCrowd *crowd);
bool amble_may_enter(const Passage *passage, int direction, float distance);

/* links.c */
void amble_enter_link(AmbleCrowd *crowd, int slot);
void amble_keep_landing_free(AmbleCrowd *crowd, int slot);
void amble_pace_crossing(Mind *mind);
void amble_move_along_link(AmbleCrowd *crowd, int slot);
void amble_land(AmbleCrowd *crowd, int slot);
/* Ends a crossing, if it is on one, wherever it is. */
void amble_leave_link(AmbleCrowd *crowd, int slot);

#endif
