/* Finds seats in the order in which an audience uses up its room: arcs before the guide, the spots that
 * those skipped, rings behind the guide, and at last any floor that is left. */
#include "social/tour/placement/layout.h"

#include "amble/random.h"

#define BARREN_DEPTH 6.0f    /* metres of rows without a seat, after which the room has ended */
#define SKIP_GROWTH 0.5f     /* of the first row's chance, with each row */
#define MOST_SKIPPED 0.35f   /* where the chance stops growing, so that a large audience stays one crowd */
#define HEAD_RADIUS 0.14f    /* what one follower hides from those behind */
#define HIDDEN_DRAWBACK 1.5f /* a hidden view is as bad as this many seats toward the side */

enum {
    MOST_ROWS = 256,
    JITTER_TRIES = 4,
    BEARINGS = 2048,
    STREAMS_PER_ROW = 1 << 16,
};

typedef struct Rows {
    Layout *layout;
    int found; /* seats that are neither skipped nor somebody's already */
    int skipped;
    float skip_chance;
    bool was_rejected;              /* in this row */
    unsigned short heads[BEARINGS]; /* how many stand in each direction from the guide */
} Rows;

/* One place on an arc. */
typedef struct Slot {
    int row, index;
    float radius;
    float steps; /* from the middle of the arc, to either side */
    float angle;
    bool in_front;
} Slot;

static int bearing_of(float angle) {
    return (int)floorf(angle * BEARINGS / (2 * AMBLE_PI));
}

static float angle_to(const Layout *layout, AmbleVec2 point) {
    return amble_yaw_of(amble_sub2(point, amble_ground(layout->guide.position))) - layout->request->guide.yaw;
}

static int heads_before(const Rows *rows, AmbleVec2 point) {
    return rows->heads[bearing_of(angle_to(rows->layout, point)) & (BEARINGS - 1)];
}

static void cast_shadow(Rows *rows, const Seat *seat) {
    float angle = angle_to(rows->layout, amble_ground(seat->spot.position));
    float half_width = HEAD_RADIUS / seat->distance;
    for (int i = bearing_of(angle - half_width); i <= bearing_of(angle + half_width); i++) {
        rows->heads[i & (BEARINGS - 1)]++;
    }
}

/* Of a few random shifts, the one that looks past the most heads. */
static AmbleVec2 jitter_point(const Rows *rows, const Slot *slot, AmbleRandom *random) {
    const Layout *layout = rows->layout;
    AmbleVec2 forward = amble_heading(layout->request->guide.yaw + slot->angle);
    AmbleVec2 center = amble_along2(amble_ground(layout->guide.position), forward, slot->radius);
    AmbleVec2 best = center;
    int fewest = -1;
    for (int i = 0; i < JITTER_TRIES && fewest != 0; i++) {
        float shift = layout->options.jitter * sqrtf(amble_random_between(random, 0, 1));
        float direction = slot->angle + amble_random_between(random, -AMBLE_PI, AMBLE_PI);
        AmbleVec2 point = amble_along2(center, amble_heading(layout->request->guide.yaw + direction), shift);
        int heads = heads_before(rows, point);
        if (fewest < 0 || heads < fewest) {
            fewest = heads;
            best = point;
        }
    }
    return best;
}

/* Returns whether the level has room there, be it taken or not. */
static bool try_slot(Rows *rows, const Slot *slot) {
    Layout *layout = rows->layout;
    /* A stream for each slot, so that what happens at one does not shift the others. */
    AmbleRandom random =
        amble_random(layout->request->seed, (uint64_t)slot->row * STREAMS_PER_ROW + slot->index);
    bool skipped = amble_random_between(&random, 0, 1) < rows->skip_chance && slot->in_front;
    AmbleVec2 point = jitter_point(rows, slot, &random);
    Seat seat;
    if (!amble_layout_find_footing(layout, point, &seat)) {
        rows->skip_chance = 0;
        rows->was_rejected = true;
        return false;
    }
    seat.row = slot->row;
    seat.in_front = slot->in_front;
    seat.skipped = skipped;
    seat.drawback = slot->steps + (heads_before(rows, point) > 0 ? HIDDEN_DRAWBACK : 0);
    if (!skipped) {
        cast_shadow(rows, &seat);
    }
    if (amble_layout_is_vacant(layout, seat.spot.position) && amble_layout_add_seat(layout, seat)) {
        rows->skipped += skipped;
        rows->found += !skipped;
    }
    return true;
}

/* Lays the part of a ring that is within the span, or the rest of it. Returns whether it met any room. */
static bool lay_row(Rows *rows, int row, bool in_front) {
    const Layout *layout = rows->layout;
    Slot slot = {.row = row, .radius = layout->first_radius + row * layout->pitch};
    float step = 2 * asinf(amble_min(1, layout->pitch / (2 * slot.radius)));
    bool is_staggered = row % 2 == 1, has_room = false;
    for (; !layout->out_of_memory; slot.index++) {
        int pair = is_staggered ? slot.index / 2 : (slot.index + 1) / 2;
        slot.steps = pair + (is_staggered ? 0.5f : 0);
        slot.angle = slot.steps * step * (slot.index % 2 == 0 ? 1 : -1);
        slot.in_front = fabsf(slot.angle) <= layout->options.span / 2;
        if (fabsf(slot.angle) > AMBLE_PI || (in_front && !slot.in_front)) {
            break;
        }
        if (slot.in_front == in_front) {
            has_room |= try_slot(rows, &slot);
        }
    }
    return has_room;
}

/* Lays whole rows until there are enough seats and row `last_row` is done, or the room ends. */
static void lay_rows(Rows *rows, bool in_front, int wanted, int last_row) {
    const Layout *layout = rows->layout;
    float skip = layout->options.skip, barren = 0;
    rows->skip_chance = skip;
    for (int row = 0; row < MOST_ROWS && barren < BARREN_DEPTH + layout->pitch; row++) {
        if (rows->found >= wanted && row > last_row) {
            return;
        }
        rows->was_rejected = false;
        barren = lay_row(rows, row, in_front) ? 0 : barren + layout->pitch;
        if (!rows->was_rejected) {
            rows->skip_chance =
                amble_min(rows->skip_chance + skip * SKIP_GROWTH, amble_max(skip, MOST_SKIPPED));
        }
    }
}

/* Returns the last row in which a spot was kept, or -1. */
static int keep_spots(Layout *layout) {
    int last_row = -1;
    for (int i = 0; i < layout->request->follower_count; i++) {
        const AmbleFollower *follower = &layout->request->followers[i];
        AmbleSpot spot;
        if (!follower->has_spot || !layout->guests[i].can_come ||
            !amble_layout_spot_holds(layout, follower, &spot)) {
            continue;
        }
        Seat seat =
            amble_layout_seat_at(layout, spot, amble_ground_distance(spot.position, layout->guide.position));
        seat.owner = i;
        layout->guests[i].kept = true;
        layout->guests[i].seat = layout->seats.count;
        last_row = seat.row > last_row ? seat.row : last_row;
        if (!amble_layout_add_seat(layout, seat)) {
            break;
        }
    }
    return last_row;
}

static int compare_quality(const void *left, const void *right, void *context) {
    int first = *(const int *)left, second = *(const int *)right;
    const Seat *a = (const Seat *)context + first, *b = (const Seat *)context + second;
    if (a->spare != b->spare) {
        return a->spare - b->spare;
    }
    if (a->in_front != b->in_front) {
        return b->in_front - a->in_front;
    }
    if (a->row != b->row) {
        return a->row - b->row;
    }
    return a->drawback != b->drawback ? (a->drawback > b->drawback) - (a->drawback < b->drawback)
                                      : first - second;
}

static void sort_seats(Layout *layout) {
    qsort_r(layout->ranking, (size_t)layout->seats.count, sizeof *layout->ranking, compare_quality,
            layout->seats.items);
}

/* Where each stage of the search ended, in the list of seats. */
typedef struct Stages {
    int arcs_end, rings_end;
} Stages;

enum {
    STAGE_COUNT = 4
};

static int stage_of(const Layout *layout, Stages stages, int seat) {
    if (seat < stages.arcs_end) {
        return layout->seats.items[seat].skipped ? 1 : 0;
    }
    return seat < stages.rings_end ? 2 : 3;
}

/* Chooses `needed` seats, a stage at a time, and ranks them before the spare ones. */
static bool rank_seats(Layout *layout, Stages stages, int needed) {
    layout->ranking = calloc((size_t)layout->seats.count + 1, sizeof *layout->ranking);
    if (!layout->ranking) {
        return false;
    }
    for (int i = 0; i < layout->seats.count; i++) {
        layout->ranking[i] = i;
        layout->seats.items[i].spare = true;
    }
    sort_seats(layout);
    for (int stage = 0; stage < STAGE_COUNT; stage++) {
        for (int i = 0; i < layout->seats.count && needed > 0; i++) {
            Seat *seat = &layout->seats.items[layout->ranking[i]];
            if (seat->owner == NOBODY && stage_of(layout, stages, layout->ranking[i]) == stage) {
                seat->spare = false;
                needed--;
            }
        }
    }
    sort_seats(layout);
    return true;
}

bool amble_layout_find_seats(Layout *layout) {
    int last_kept_row = keep_spots(layout), needed = 0;
    for (int i = 0; i < layout->request->follower_count; i++) {
        needed += layout->guests[i].can_come && !layout->guests[i].kept;
    }
    /* Parties leave odd seats between them, and a latecomer needs one beside its partner. */
    bool needs_slack = layout->has_company && needed > 0;
    int wanted = needs_slack ? needed + needed / 8 + 4 : needed;
    Rows rows = {.layout = layout};
    Stages stages;
    lay_rows(&rows, true, wanted, needs_slack ? last_kept_row + 1 : -1);
    stages.arcs_end = layout->seats.count;
    rows.found += rows.skipped;
    lay_rows(&rows, false, wanted, -1);
    stages.rings_end = layout->seats.count;
    if (layout->out_of_memory ||
        (rows.found < needed && !amble_layout_fill_floor(layout, needed - rows.found))) {
        return false;
    }
    return rank_seats(layout, stages, needed);
}
