/* The last resort for seats. Probes spread over the floor from the guide in small steps, into the corners
 * and gaps that the rings missed. */
#include "social/tour/placement/layout.h"

#define STEPS_PER_SPACING 3.0f
#define LEAST_STEP 0.2f
#define PROBE_GAP 0.7f   /* of a step: a probe nearer than this to another is dropped */
#define HIDDEN_WALK 8.0f /* metres that a probe goes on out of the guide's sight */

enum {
    DIRECTIONS = 6,
    MOST_PROBES = 200000, /* bounds the time where much floor is in sight and none has room */
    EXPECTED_PROBES = 16384,
};

typedef struct Probe {
    AmbleSpot spot;
    float walk;
    float hidden_walk; /* since the guide was last in sight */
} Probe;

typedef struct Flood {
    Layout *layout;
    float step;
    AmbleVec2 directions[DIRECTIONS];
    ARRAY_OF(Probe) probes;
    PointGrid grid;
} Flood;

static bool add_probe(Flood *flood, Probe probe) {
    return ARRAY_PUSH(&flood->probes, probe) &&
           amble_point_grid_add(&flood->grid, amble_ground(probe.spot.position));
}

static bool spread_from(Flood *flood, Probe from) {
    float gap = PROBE_GAP * flood->step;
    for (int i = 0; i < DIRECTIONS; i++) {
        AmbleVec2 target = amble_along2(amble_ground(from.spot.position), flood->directions[i], flood->step);
        if (amble_point_grid_has_near(&flood->grid, target, gap)) {
            continue;
        }
        Probe next = {amble_surface_slide(flood->layout->world, from.spot, target), from.walk + flood->step,
                      from.hidden_walk + flood->step};
        if (!amble_point_grid_has_near(&flood->grid, amble_ground(next.spot.position), gap) &&
            !add_probe(flood, next)) {
            return false;
        }
    }
    return true;
}

static bool run_flood(Flood *flood, int wanted) {
    Layout *layout = flood->layout;
    for (int i = 0; i < flood->probes.count && i < MOST_PROBES && wanted > 0; i++) {
        Probe probe = flood->probes.items[i];
        Seat seat = amble_layout_seat_at(layout, probe.spot, probe.walk);
        if (amble_layout_is_on_guides_floor(layout, &seat) &&
            amble_layout_sees_guide(layout, probe.spot.position)) {
            probe.hidden_walk = 0;
            if (amble_layout_is_vacant(layout, probe.spot.position) &&
                amble_layout_is_clear(layout, probe.spot)) {
                wanted -= amble_layout_add_seat(layout, seat);
            }
        }
        if (layout->out_of_memory || (probe.hidden_walk < HIDDEN_WALK && !spread_from(flood, probe))) {
            return false;
        }
    }
    return true;
}

bool amble_layout_fill_floor(Layout *layout, int wanted) {
    Flood flood = {.layout = layout,
                   .step = amble_max(layout->options.spacing / STEPS_PER_SPACING, LEAST_STEP)};
    for (int i = 0; i < DIRECTIONS; i++) {
        flood.directions[i] = amble_heading(layout->request->guide.yaw + 2 * AMBLE_PI * i / DIRECTIONS);
    }
    bool succeeded = amble_point_grid_init(&flood.grid, 2 * flood.step, EXPECTED_PROBES) &&
                     add_probe(&flood, (Probe){.spot = layout->guide}) && run_flood(&flood, wanted);
    ARRAY_FREE(&flood.probes);
    amble_point_grid_free(&flood.grid);
    return succeeded;
}
