/* Does, one agent at a time and in a fixed order, what the parallel stages could only ask for. */
#include "crowd/agents/agents.h"
#include "crowd/route/route.h"

static void end_trip(AmbleCrowd *crowd, int slot, bool is_crowded_out) {
    Walker *walker = &crowd->walkers[slot];
    Trip *trip = &walker->trip;
    bool reached = walker->route.complete && trip->near_enough;
    AmbleSpot end = route_corners(&walker->route)[walker->route.count - 1].spot;

    walker->mode = MODE_STAND;
    walker->calm = 0;
    amble_clear_route(walker);
    if (trip->returning) {
        trip->returning = false;
        if (is_crowded_out) {
            walker->post.is_loose = true;
            walker->post.spot.polygon = 0;
        }

    } else {
        /* One of a gathering has no place of its own to go back to. */
        walker->post.is_loose = is_crowded_out;
        bool owns_end = !is_crowded_out && !trip->follows && crowd->poses[slot].control == AMBLE_SIMULATED;
        walker->post.spot = owns_end ? end : (AmbleSpot){.polygon = 0};
        walker->post.returns = 0;
        amble_show_state(crowd, slot, reached ? AMBLE_ARRIVED : AMBLE_UNREACHABLE);
        if (trip->reported) {
            amble_emit_about(crowd, reached ? &amble_event_arrived : &amble_event_unreachable, slot, NULL);
        }
    }
    crowd->shown[slot].flags = amble_body_flags(walker, &crowd->poses[slot]);
}

static void handle(AmbleCrowd *crowd, int slot, unsigned notices) {
    Walker *walker = &crowd->walkers[slot];
    if (notices & NOTICE_AT_NARROWS) {
        amble_count_approach(crowd, slot);
    }
    if (notices & NOTICE_FELL_ASLEEP) {
        crowd->awake_count--;
    } else if (notices & (NOTICE_ENDED | NOTICE_CROWDED_OUT)) {
        end_trip(crowd, slot, notices & NOTICE_CROWDED_OUT);
    } else if (notices & NOTICE_LANDED) {
        amble_land(crowd, slot);
    } else if (notices & NOTICE_AT_LINK) {
        amble_enter_link(crowd, slot);
    } else if (notices & NOTICE_WANTS_POST) {
        amble_return_to_post(crowd, slot);
    } else if (notices & NOTICE_NEEDS_ROUTE) {
        amble_queue_route(crowd, slot, NEED_ROUTE);
    }
    if ((notices & NOTICE_BLOCKED) && walker->state == AMBLE_BLOCKED && walker->trip.reported) {
        amble_emit_about(crowd, &amble_event_blocked, slot, NULL);
    }
}

void amble_handle_notices(AmbleCrowd *crowd) {
    amble_clear_approaches(crowd);
    for (int slot = 0; slot < crowd->slot_count; slot++) {
        if (crowd->notices[slot]) {
            handle(crowd, slot, crowd->notices[slot]);
            crowd->notices[slot] = 0;
        }
        if (atomic_load_explicit(&crowd->roused[slot], memory_order_relaxed)) {
            atomic_store_explicit(&crowd->roused[slot], 0, memory_order_relaxed);
            amble_wake(crowd, slot);
        }
    }
    amble_decide_turns(crowd);
}
