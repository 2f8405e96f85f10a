/* One step, stage by stage. */
#include "crowd/agents/agents.h"
#include "crowd/motion/motion.h"
#include "crowd/route/route.h"

static void run_part(AmbleCrowd *crowd) {
    crowd->extras.count = 0;
    amble_run_directors(crowd);
    amble_tend_agents(crowd);
    if (crowd->awake_count > 0) {
        amble_plan_routes(crowd);
        amble_gather_bodies(crowd);
        amble_decide_all(crowd);
        amble_resolve_contacts(crowd);
        amble_move_all(crowd);
        amble_handle_notices(crowd);
    }
    crowd->clock += crowd->dt;
}

void amble_crowd_step(AmbleCrowd *crowd) {
    crowd->step_count++;
    amble_hold_directors(crowd);
    for (int part = 0; part < crowd->parts; part++) {
        run_part(crowd);
    }
    crowd->microseconds += (uint64_t)llround((double)crowd->def.dt * 1e6);
    amble_let_go_directors(crowd);
}
