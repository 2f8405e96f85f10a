/* Crossing a link: a straight line off the mesh, at the agent's own pace. */
#include "crowd/agents/agents.h"
#include "crowd/route/route.h"

/* From this near, its landing place is kept free. */
static const float LANDING_NOTICE = 1.5f;
static const float CROSSING_GAP = 0.05f;

void amble_enter_link(AmbleCrowd *crowd, int slot) {
    Walker *walker = &crowd->walkers[slot];
    AgentRecord *record = &crowd->records[slot];
    const Corner *start = &route_corners(&walker->route)[walker->route.next];
    bool advised = crowd->poses[slot].control == AMBLE_ADVISED;
    if (advised && record->link[0]) {
        return;
    }
    amble_copy_name(record->link, amble_world_def(crowd->def.world)->links[start->link].name);
    amble_emit_about(crowd, &amble_event_link_entered, slot, record->link);
    if (advised) {
        return;
    }
    /* Its foot goes ahead, so that whatever is planned meanwhile starts from the far end. */
    walker->foot = start[1].spot;
    walker->mode = MODE_CROSS;
    walker->route.next++;
    crowd->poses[slot].spot.polygon = 0;
    amble_show_body(crowd, slot);
}

void amble_keep_landing_free(AmbleCrowd *crowd, int slot) {
    const Walker *walker = &crowd->walkers[slot];
    const AmblePose *pose = &crowd->poses[slot];
    AmbleVec3 end = walker->foot.position;
    if (amble_distance3(pose->spot.position, end) > LANDING_NOTICE + pose->height) {
        return;
    }
    Body landing = {
        .position = amble_ground(end),
        .y = end.y,
        .radius = pose->radius + CROSSING_GAP,
        .height = pose->height,
        .slot = slot,
        .flags = BODY_LANDING | BODY_DRIVEN | BODY_FIRM,
    };
    (void)ARRAY_PUSH(&crowd->extras, landing);
    /* Sleepers are roused by bodies that come near, and one on a lift comes from nowhere. */
    AmbleAgentId near[MAX_CONTACTS];
    amble_crowd_refresh_index(crowd);
    int count = amble_crowd_agents_near(crowd, end, landing.radius + crowd->grids[GRID_ORDINARY].radius, near,
                                        MAX_CONTACTS);
    for (int i = 0; i < count && i < MAX_CONTACTS; i++) {
        amble_wake(crowd, (int)near[i].index);
    }
}

static bool would_touch(const Mind *mind, AmbleVec3 next) {
    Body moved = *mind->body;
    moved.y = next.y;
    for (int grid = GRID_ORDINARY; grid <= GRID_FAR_REACHING; grid++) {
        const Grid *cells = &mind->crowd->grids[grid];
        GridSweep sweep = grid_sweep(cells, amble_ground(next), moved.radius + cells->radius + CROSSING_GAP);
        for (Span span; grid_next_span(&sweep, &span);) {
            for (const Body *other = mind->crowd->bodies + span.begin; other < mind->crowd->bodies + span.end;
                 other++) {
                AmbleVec3 at = amble_lift(other->position, other->y);
                bool nears = amble_distance3(at, next) <
                             amble_distance3(at, amble_lift(moved.position, mind->body->y));
                if (other->slot != mind->slot && nears && bodies_share_storey(&moved, other) &&
                    amble_ground_distance(at, next) < moved.radius + other->radius) {
                    return true;
                }
            }
        }
    }
    return false;
}

void amble_pace_crossing(Mind *mind) {
    /* If its way stays barred for this long it goes on regardless, as it cannot go back. */
    const float PATIENCE_SECONDS = 10;
    Walker *walker = mind->walker;
    AmbleVec3 here = mind->crowd->poses[mind->slot].spot.position;
    AmbleVec3 way = amble_sub3(walker->foot.position, here);
    float pace = amble_max(walker_pace(walker), 0.1f);
    AmbleVec3 ahead = amble_along3(here, amble_unit3(way), amble_min(pace * 0.15f, amble_length3(way)));
    bool barred = would_touch(mind, ahead);
    walker->progress.stalled = barred ? walker->progress.stalled + mind->dt : 0;
    mind->motion->max_speed = barred && walker->progress.stalled < PATIENCE_SECONDS ? 0 : pace;
    if (walker->has_narrows) {
        walker->left = mind->crowd->narrows[mind->slot].exit_left + amble_length3(way);
        mind_notice(mind, NOTICE_AT_NARROWS);
    }
}

void amble_move_along_link(AmbleCrowd *crowd, int slot) {
    Walker *walker = &crowd->walkers[slot];
    AmblePose *pose = &crowd->poses[slot];
    AmbleVec3 way = amble_sub3(walker->foot.position, pose->spot.position);
    float pace = crowd->motions[walker->body].max_speed;
    pose->velocity = amble_scale3(amble_unit3(way), pace);
    walker->velocity = amble_ground(pose->velocity);
    if (amble_length3(way) > pace * crowd->dt) {
        pose->spot.position = amble_along3(pose->spot.position, pose->velocity, crowd->dt);
        return;
    }
    pose->spot = walker->foot;
    crowd->notices[slot] |= NOTICE_LANDED;
}

void amble_leave_link(AmbleCrowd *crowd, int slot) {
    Walker *walker = &crowd->walkers[slot];
    AgentRecord *record = &crowd->records[slot];
    if (record->link[0]) {
        amble_emit_about(crowd, &amble_event_link_left, slot, record->link);
        record->link[0] = '\0';
    }
    if (walker->mode == MODE_CROSS) {
        walker->mode =
            record->goal.kind != AMBLE_GOAL_NONE || walker->trip.returning ? MODE_TRAVEL : MODE_STAND;
        walker->mode = walker->trip.steered ? MODE_STEER : walker->mode;
    }
}

void amble_land(AmbleCrowd *crowd, int slot) {
    Walker *walker = &crowd->walkers[slot];
    if (walker->mode != MODE_CROSS) {
        walker->route.next++; /* its host has taken it across */
    }
    /* The landing is no corner to be rounded. */
    Route *route = &walker->route;
    route->next += route->next < route->count - 1 && route_corners(route)[route->next].link < 0;
    amble_leave_link(crowd, slot);
    walker->wall_slack = walker->open_range = 0;
    walker->progress = (Progress){.best_left = INFINITY};
    amble_show_body(crowd, slot);
}
