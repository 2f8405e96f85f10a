/* Plans routes from a queue. The work in a step is counted in polygons and not in time, so that a flood of
 * new goals is spread over steps in the same way on any machine. */
#include <string.h>

#include "crowd/agents/agents.h"
#include "crowd/route/route.h"

static const float FIXTURE_RANGE = 12.0f;
static const float STEP_BACK = 2.0f;

enum {
    /* About the cost of the rest of the step. */
    EFFORT_PER_AGENT = 5,
    LEAST_EFFORT = 12000,
    /* A straight line crosses a polygon this many times faster than a search does. */
    STRAIGHT_DISCOUNT = 4,
    BATCH = 32,
    LARGEST_BATCH = 512,
    MAX_HINDRANCES = 64,
};

typedef struct Batch {
    AmbleCrowd *crowd;
    const int *slots;
    atomic_int effort;
} Batch;

void amble_clear_route(Walker *walker) {
    walker->route.count = walker->route.next = 0;
    walker->need = NEED_NONE;
    walker->has_narrows = walker->waits_turn = walker->holds_turn = false;
}

void amble_queue_route(AmbleCrowd *crowd, int slot, RouteNeed need) {
    Walker *walker = &crowd->walkers[slot];
    walker->need = need > walker->need ? need : walker->need;
    if (!walker->queued) {
        walker->queued = true;
        crowd->route_queue.items[crowd->route_queue.count++] = slot;
    }
}

void amble_want_route(Mind *mind, RouteNeed need) {
    Walker *walker = mind->walker;
    walker->need = need > walker->need ? need : walker->need;
    mind_notice(mind, NOTICE_NEEDS_ROUTE);
}

static bool reserve_corners(Route *route, int count) {
    return count <= 1 || count <= route->capacity ||
           amble_array_grow(&route->several, &route->capacity, count, sizeof *route->several);
}

static void measure_corners(Route *route, AmbleVec3 start) {
    Corner *corners = route_corners(route);
    Corner *last = &corners[route->count - 1];
    last->left = last->bend = last->room = 0;
    for (int i = route->count - 2; i >= route->next; i--) {
        Corner *corner = &corners[i];
        AmbleVec3 before = i > route->next ? corners[i - 1].spot.position : start;
        AmbleVec3 at = corner->spot.position;
        AmbleVec3 after = corners[i + 1].spot.position;
        AmbleVec2 in = amble_unit2(amble_ground(amble_sub3(at, before)));
        AmbleVec2 out = amble_unit2(amble_ground(amble_sub3(after, at)));
        bool is_link = corner->link >= 0;
        corner->left =
            corners[i + 1].left + (is_link ? amble_distance3(at, after) : amble_ground_distance(at, after));
        float side = amble_cross2(in, out) >= 0 ? 1.0f : -1.0f;
        corner->bend = side * amble_max(1 - amble_dot2(in, out), 1e-6f);
        corner->outward =
            amble_unit2(amble_along2(amble_sub2(in, out), amble_right2(amble_add2(in, out)), -side));
        corner->room = is_link || (i > 0 && corners[i - 1].link >= 0) ? 0 : -1;
    }
}

static void start_following(AmbleCrowd *crowd, int slot) {
    Walker *walker = &crowd->walkers[slot];
    Route *route = &walker->route;
    route->next = 0;
    route->drift = 0;
    measure_corners(route, walker->foot.position);
    const Corner *first = route_corners(route);
    float left = first->left + amble_ground_distance(walker->foot.position, first->spot.position);
    /* A new plan is no progress in itself, however much shorter or longer it is. */
    walker->progress.best_left += left - walker->left;
    walker->progress.check_in = 0.3f;
    walker->left = left;
    amble_restart_probe(crowd, slot);
}

static bool adopt_path(AmbleCrowd *crowd, int slot, const AmblePath *path) {
    Route *route = &crowd->walkers[slot].route;
    AmbleVec3 here = crowd->walkers[slot].foot.position;
    int skipped = path->count > 1 && path->points[0].link < 0 &&
                  amble_ground_distance(path->points[0].spot.position, here) < 0.01f;
    if (path->count == 0 || !reserve_corners(route, path->count - skipped)) {
        return false;
    }
    route->count = path->count - skipped;
    route->complete = path->complete;
    Corner *corners = route_corners(route);
    for (int i = 0; i < route->count; i++) {
        corners[i] = (Corner){.spot = path->points[i + skipped].spot, .link = path->points[i + skipped].link};
    }
    start_following(crowd, slot);
    return true;
}

static bool adopt_bypass(AmbleCrowd *crowd, int slot, const Bypass *bypass) {
    Route *route = &crowd->walkers[slot].route;
    int kept = route->count - bypass->rejoins_before;
    if (!reserve_corners(route, bypass->count + kept)) {
        return false;
    }
    const Corner *rest = route_corners(route) + bypass->rejoins_before;
    route->count = bypass->count + kept;
    Corner *corners = route_corners(route);
    memmove(corners + bypass->count, rest, (size_t)kept * sizeof *corners);
    for (int i = 0; i < bypass->count; i++) {
        corners[i] = (Corner){.spot = bypass->points[i], .link = -1};
    }
    start_following(crowd, slot);
    return true;
}

static bool passes_through(const AmblePath *path, const AmbleHindrance *hindrances, int count) {
    for (int leg = 1; leg < path->count; leg++) {
        AmbleVec3 a = path->points[leg - 1].spot.position;
        AmbleVec3 b = path->points[leg].spot.position;
        for (int i = 0; i < count; i++) {
            AmbleVec2 at = amble_ground(hindrances[i].position);
            AmbleVec2 nearest = amble_nearest_on_segment2(at, amble_ground(a), amble_ground(b));
            if (amble_distance2(at, nearest) < 0.9f * hindrances[i].radius) {
                return true;
            }
        }
    }
    return false;
}

static AmblePathRequest request_for(const AmbleCrowd *crowd, int slot) {
    const Walker *walker = &crowd->walkers[slot];
    return (AmblePathRequest){
        .from = walker->foot, .to = walker->trip.destination, .radius = crowd->poses[slot].radius};
}

/* The search judges hindrances roughly, and from right beside one every way seems to touch it. */
static AmbleSpot step_back(const AmbleCrowd *crowd, int slot) {
    const Walker *walker = &crowd->walkers[slot];
    AmbleVec2 back =
        amble_along2(amble_ground(walker->foot.position), amble_heading(crowd->poses[slot].yaw), -STEP_BACK);
    AmbleWalkEnd end;
    amble_surface_walk(crowd->def.world, walker->foot, back, &end);
    return end.spot;
}

/* Returns the effort spent, and says whether the agent is barred. */
static int plan_another_way(AmbleCrowd *crowd, int slot, AmblePathfinder *finder) {
    Walker *walker = &crowd->walkers[slot];
    AmbleHindrance fixtures[MAX_HINDRANCES];
    AmblePathRequest request = request_for(crowd, slot);
    request.hindrances = fixtures;
    request.hindrance_count = amble_list_fixtures(crowd, slot, FIXTURE_RANGE, fixtures, MAX_HINDRANCES);
    int effort = 0;
    walker->progress.barred = true;
    for (int attempt = 0; attempt < 2 && walker->progress.barred; attempt++) {
        request.from = attempt == 0 ? walker->foot : step_back(crowd, slot);
        AmblePath path = {0};
        bool found = amble_find_path(finder, crowd->def.world, &request, &path) && path.complete &&
                     !passes_through(&path, fixtures, request.hindrance_count);
        walker->progress.barred = !(found && adopt_path(crowd, slot, &path));
        effort += path.effort;
    }
    return effort;
}

static int plan_around_fixtures(AmbleCrowd *crowd, int slot, Workspace *workspace) {
    Bypass bypass;
    if (!amble_find_bypass(crowd, slot, workspace, &bypass)) {
        return bypass.effort + plan_another_way(crowd, slot, workspace->finder);
    }
    crowd->walkers[slot].progress.barred = !adopt_bypass(crowd, slot, &bypass);
    return bypass.effort;
}

/* Returns the effort spent. Without memory the need stays, and the pipeline asks again. */
static int plan(AmbleCrowd *crowd, int slot, Workspace *workspace) {
    Walker *walker = &crowd->walkers[slot];
    walker->queued = false;
    if (walker->mode != MODE_TRAVEL || walker->need == NEED_NONE || !walker->foot.polygon ||
        !walker->trip.destination.polygon) {
        return 0;
    }
    if (walker->need == NEED_BYPASS && walker->route.count > 0) {
        walker->need = NEED_NONE;
        return plan_around_fixtures(crowd, slot, workspace);
    }
    AmblePathRequest request = request_for(crowd, slot);
    AmblePath path = {0};
    if (amble_find_path(workspace->finder, crowd->def.world, &request, &path) &&
        adopt_path(crowd, slot, &path)) {
        walker->need = NEED_NONE;
    }
    return 1 + (path.count == 2 ? path.effort / STRAIGHT_DISCOUNT : path.effort);
}

static void plan_range(void *context, int begin, int end, int worker) {
    Batch *batch = context;
    int effort = 0;
    for (int i = begin; i < end; i++) {
        effort += plan(batch->crowd, batch->slots[i], &batch->crowd->workspaces[worker]);
    }
    batch->effort += effort;
}

void amble_plan_routes(AmbleCrowd *crowd) {
    SlotList *queue = &crowd->route_queue;
    if (queue->count == 0) {
        return;
    }
    amble_crowd_refresh_index(crowd);
    int budget = LEAST_EFFORT + EFFORT_PER_AGENT * crowd->order.count;
    Batch batch = {.crowd = crowd};
    int done = 0;
    while (done < queue->count && batch.effort < budget) {
        /* Batches grow while routes prove cheap, and cannot overrun the budget by much. */
        int affordable = (int)((int64_t)done * (budget - batch.effort) / (2 * batch.effort + 1));
        int size = affordable < BATCH ? BATCH : (affordable < LARGEST_BATCH ? affordable : LARGEST_BATCH);
        size = size < queue->count - done ? size : queue->count - done;
        batch.slots = queue->items + done;
        amble_pool_run(crowd->def.pool, size, 1 + size / 16, plan_range, &batch);
        done += size;
    }
    queue->count -= done;
    memmove(queue->items, queue->items + done, (size_t)queue->count * sizeof *queue->items);
}

bool amble_move_route_end(AmbleCrowd *crowd, Walker *walker, AmbleSpot before) {
    Route *route = &walker->route;
    AmbleSpot end = walker->trip.destination;
    AmbleWalkEnd reached;
    if (route->count == 0 || !route->complete ||
        !amble_surface_walk(crowd->def.world, before, amble_ground(end.position), &reached) ||
        fabsf(reached.spot.position.y - end.position.y) > 1) {
        return false;
    }
    Corner *corners = route_corners(route);
    Corner *last = &corners[route->count - 1];
    AmbleVec3 from = route->next < route->count - 1 ? last[-1].spot.position : walker->foot.position;
    float longer =
        amble_ground_distance(from, end.position) - amble_ground_distance(from, last->spot.position);
    last->spot = end;
    for (int i = route->next; i < route->count - 1; i++) {
        corners[i].left += longer;
    }
    walker->left += longer;
    walker->probe_left += longer;
    walker->progress.best_left += longer;
    Narrows *narrows = &crowd->narrows[walker - crowd->walkers];
    narrows->entry_left += longer;
    narrows->exit_left += longer;
    /* On the last leg the check of the way ahead finds any wall. Before it, the corners grow stale. */
    route->drift += route->next < route->count - 1 ? amble_distance3(before.position, end.position) : 0;
    return route->drift < 1 + walker->left / 4;
}
