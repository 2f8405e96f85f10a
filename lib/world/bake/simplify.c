/* Reduces traced contours to few points. Straight walls keep their exact line, and the corners between them
 * are rebuilt from those lines. The rest is thinned as by Douglas and Peucker, but never toward a wall. */
#include "world/bake/stages.h"

typedef struct Detail {
    float portal_error; /* cells by which the line between two regions may stray */
    float loss;         /* ground that may be given up along a wall, as a share of the agent's radius */
    float intrusion;    /* how much nearer than that radius a wall may come, as a share of it */
    bool rebuilds_corners;
} Detail;

static const Detail DETAILS[DETAIL_LEVELS] = {
    {0.75f, 0.16f, 0.07f, true}, {0.3f, 0.16f, 0.07f, true}, {0.3f, 0.1f, 0.07f, false},
    {0.1f, 0.02f, 0.02f, false}, {0, 0, 0, false},
};

/* Units by which the points of a straight wall may stray, from rounding. */
static const float STRAIGHT = 2.5f;
/* The most that a rebuilt corner turns at one point, in radians. It then stands out by a ninth of the radius.
 */
static const float MAX_BEND = 0.9f;

enum {
    MIN_STRAIGHT_POINTS = 3,
    MAX_CORNER_POINTS = 4
};

/* One contour. Positions may run past its end, and wrap. */
typedef struct Loop {
    Baker *baker;
    ContourPoint *points;
    int count;
    Detail detail;
    float radius, keep_off; /* in units */
} Loop;

static ContourPoint *point_at(const Loop *loop, int position) {
    return &loop->points[position % loop->count];
}

static AmbleVec2 vector_at(const Loop *loop, int position) {
    return tile_vector(point_at(loop, position)->at);
}

static float distance_to_segment(AmbleVec2 point, AmbleVec2 a, AmbleVec2 b) {
    return amble_distance2(point, amble_nearest_on_segment2(point, a, b));
}

/* The point between two that lies furthest from their chord, and how far. It is the same whichever way the
 * points run, since two regions must simplify their common border alike. */
static int furthest_point(const Loop *loop, int from, int to, float *distance) {
    bool forward = tile_point_precedes(point_at(loop, from)->at, point_at(loop, to)->at);
    AmbleVec2 a = vector_at(loop, forward ? from : to);
    AmbleVec2 b = vector_at(loop, forward ? to : from);
    int furthest = from + 1;
    *distance = -1;
    for (int i = from + 1; i < to; i++) {
        float off = distance_to_segment(vector_at(loop, i), a, b);
        if (off > *distance ||
            (off == *distance && tile_point_precedes(point_at(loop, i)->at, point_at(loop, furthest)->at))) {
            *distance = off;
            furthest = i;
        }
    }
    return furthest;
}

/* Whether the segment from a to b keeps its distance from what holds the points `from` to `to` in place. */
static bool clears_anchors(const Loop *loop, int from, int to, AmbleVec2 a, AmbleVec2 b) {
    /* Coarse cells may miss the very tip of a corner, so they keep some of their extra distance. */
    float least = loop->radius * (1 - loop->detail.intrusion) + (loop->keep_off - loop->radius) / 2;
    for (int i = from; i <= to; i++) {
        const ContourPoint *point = point_at(loop, i);
        if (point->has_anchor && distance_to_segment(point->anchor, a, b) < least) {
            return false;
        }
    }
    return true;
}

static bool chord_will_do(const Loop *loop, int from, int to, float distance) {
    int beyond = point_at(loop, from)->beyond;
    AmbleVec2 a = vector_at(loop, from);
    AmbleVec2 b = vector_at(loop, to);
    if (beyond == BEYOND_TILE) {
        return distance < 1;
    }
    if (beyond != BEYOND_WALL) {
        return distance < loop->detail.portal_error * CELL_UNITS;
    }
    float length = amble_distance2(a, b);
    for (int i = from + 1; i < to; i++) {
        float inward = amble_cross2(amble_sub2(b, a), amble_sub2(vector_at(loop, i), a));
        if (inward > (loop->radius * loop->detail.intrusion + STRAIGHT) * length) {
            return false;
        }
    }
    return distance < loop->radius * loop->detail.loss && clears_anchors(loop, from, to, a, b);
}

static void thin(const Loop *loop, int from, int to) {
    while (to - from > 1) {
        float distance = 0;
        int furthest = furthest_point(loop, from, to, &distance);
        if (chord_will_do(loop, from, to, distance)) {
            return;
        }
        point_at(loop, furthest)->kept = true;
        /* Recursing into the shorter part bounds the depth. */
        if (furthest - from < to - furthest) {
            thin(loop, from, furthest);
            from = furthest;
        } else {
            thin(loop, furthest, to);
            to = furthest;
        }
    }
}

static bool emit(const Loop *loop, ContourPoint point) {
    return ARRAY_PUSH(&loop->baker->simplified, point);
}

/* Emits what is needed of the points from `from` up to, but without, `to`. */
static bool emit_thinned(const Loop *loop, int from, int to) {
    thin(loop, from, to);
    for (int i = from; i < to; i++) {
        if ((i == from || point_at(loop, i)->kept) && !emit(loop, *point_at(loop, i))) {
            return false;
        }
    }
    return true;
}

/* Points that lie along one straight wall. */
typedef struct Run {
    int from, to;
} Run;

/* From the wall to a point, or zero if that is not known. */
static AmbleVec2 wall_normal(const Loop *loop, int position) {
    const ContourPoint *point = point_at(loop, position);
    return point->has_anchor ? amble_unit2(amble_sub2(tile_vector(point->at), point->anchor))
                             : (AmbleVec2){0, 0};
}

static bool share_wall(const Loop *loop, int first, int other) {
    const float parallel = 0.9998f; /* the cosine of a degree */
    AmbleVec2 normal = wall_normal(loop, first);
    return amble_dot2(normal, wall_normal(loop, other)) > parallel;
}

/* The first run that starts at `from` or later. With none, it is empty and at `end`. */
static Run next_run(const Loop *loop, int from, int end) {
    for (; from < end; from++) {
        int to = from;
        while (to < end && share_wall(loop, from, to + 1)) {
            to++;
        }
        float distance = 0;
        while (to - from + 1 >= MIN_STRAIGHT_POINTS) {
            int furthest = furthest_point(loop, from, to, &distance);
            if (distance <= 2 * STRAIGHT) {
                return (Run){from, to};
            }
            to = furthest;
        }
    }
    return (Run){end, end};
}

/* A line that the mesh's edge follows, with the walkable side on its right. */
typedef struct Line {
    AmbleVec2 point, heading;
} Line;

static AmbleVec2 meet(Line a, Line b) {
    float ahead = amble_cross2(amble_sub2(b.point, a.point), b.heading) / amble_cross2(a.heading, b.heading);
    return amble_along2(a.point, a.heading, ahead);
}

static Line line_of(const Loop *loop, Run run) {
    AmbleVec2 start = vector_at(loop, run.from);
    return (Line){start, amble_unit2(amble_sub2(vector_at(loop, run.to), start))};
}

/* The line of a heading that just clears what holds the points `from` to `to` in place. */
static Line tangent(const Loop *loop, int from, int to, AmbleVec2 heading) {
    AmbleVec2 outermost = point_at(loop, from)->anchor;
    for (int i = from; i <= to; i++) {
        const ContourPoint *point = point_at(loop, i);
        if (point->has_anchor && amble_cross2(heading, amble_sub2(point->anchor, outermost)) > 0) {
            outermost = point->anchor;
        }
    }
    return (Line){amble_along2(outermost, amble_right2(heading), (loop->radius + loop->keep_off) / 2),
                  heading};
}

/* The points that join two runs: where their lines meet, or round an outer corner a few tangents of its arc.
 */
static int plan_corner(const Loop *loop, Run before, Run after, AmbleVec2 *corners) {
    const float least_sine = 0.05f;
    Line last = line_of(loop, before);
    Line out = line_of(loop, after);
    AmbleVec2 ahead = last.heading;
    float sine = amble_cross2(ahead, out.heading);
    float cosine = amble_dot2(ahead, out.heading);
    if (fabsf(sine) < least_sine && cosine > 0) {
        return 0;
    }
    float bend = fabsf(sine) < least_sine ? AMBLE_PI : atan2f(-sine, cosine);
    int count = bend > 0 ? (int)ceilf(bend / MAX_BEND) : 1;
    for (int i = 1; i < count; i++) {
        float angle = bend * i / count;
        AmbleVec2 heading = amble_along2(amble_scale2(ahead, cosf(angle)), amble_right2(ahead), -sinf(angle));
        Line next = tangent(loop, before.to, after.from, heading);
        corners[i - 1] = meet(last, next);
        last = next;
    }
    corners[count - 1] = meet(last, out);
    return count;
}

/* Whether a new corner is so near the traced line that it cannot reach into another part of the mesh. */
static bool stays_near(const Loop *loop, int from, int to, AmbleVec2 corner) {
    float reach = amble_max(0.75f * CELL_UNITS, loop->radius * loop->detail.loss);
    for (int i = from; i < to; i++) {
        if (distance_to_segment(corner, vector_at(loop, i), vector_at(loop, i + 1)) < reach) {
            return true;
        }
    }
    return false;
}

/* Whether a line through `way` is safe, and near to the points `from` to `to` that it would replace. */
static bool corner_will_do(const Loop *loop, int from, int to, const AmbleVec2 *way, int count) {
    for (int i = 1; i < count; i++) {
        bool in_tile = way[i].x >= 1 && way[i].z >= 1 && way[i].x < TILE_UNITS && way[i].z < TILE_UNITS;
        if ((i < count - 1 && !(in_tile && stays_near(loop, from, to, way[i]))) ||
            !clears_anchors(loop, from, to, way[i - 1], way[i])) {
            return false;
        }
    }
    for (int i = from; i <= to; i++) {
        float nearest = INFINITY;
        for (int j = 1; j < count; j++) {
            nearest = amble_min(nearest, distance_to_segment(vector_at(loop, i), way[j - 1], way[j]));
        }
        if (nearest > loop->radius * loop->detail.loss + loop->keep_off - loop->radius) {
            return false;
        }
    }
    return true;
}

/* Emits the way from the end of one run to the start of the next, both included or replaced. */
static bool emit_corner(const Loop *loop, Run in, Run out) {
    AmbleVec2 way[MAX_CORNER_POINTS + 2] = {vector_at(loop, in.from)};
    int count = plan_corner(loop, in, out, way + 1);
    way[count + 1] = vector_at(loop, out.to);
    if (count == 0 || !corner_will_do(loop, in.to, out.from, way, count + 2)) {
        return emit_thinned(loop, in.to, out.from) && emit(loop, *point_at(loop, out.from));
    }
    for (int i = 1; i <= count; i++) {
        if (!emit(loop, (ContourPoint){.at = {lrintf(way[i].x), lrintf(way[i].z)}, .beyond = BEYOND_WALL})) {
            return false;
        }
    }
    return true;
}

/* Emits a wall from `from` up to, but without, `to`. Both of those stay where they are. */
static bool emit_wall(const Loop *loop, int from, int to) {
    Run run = loop->detail.rebuilds_corners ? next_run(loop, from, to) : (Run){to, to};
    bool emitted = emit_thinned(loop, from, run.from);
    if (run.from == to) {
        return emitted;
    }
    emitted = emitted && emit(loop, *point_at(loop, run.from));
    for (Run next = next_run(loop, run.to + 1, to); emitted && next.from < to;
         next = next_run(loop, run.to + 1, to)) {
        emitted = emit_corner(loop, run, next);
        run = next;
    }
    return emitted && emit_thinned(loop, run.to, to);
}

/* Marks the points that must stay, and returns the position of one. */
static int pin_points(const Loop *loop) {
    int pinned = -1;
    int lowest = 0;
    for (int i = 0; i < loop->count; i++) {
        ContourPoint *point = &loop->points[i];
        point->kept = point->is_junction || point->beyond != point_at(loop, i + loop->count - 1)->beyond;
        pinned = point->kept ? i : pinned;
        lowest = tile_point_precedes(point->at, loop->points[lowest].at) ? i : lowest;
    }
    if (pinned >= 0) {
        return pinned;
    }
    if (loop->points[0].beyond == BEYOND_WALL) {
        Run run = next_run(loop, lowest, lowest + loop->count);
        lowest = (run.from + run.to) / 2 % loop->count; /* a point that drop_straight_points removes again */
    }
    loop->points[lowest].kept = true;
    return lowest;
}

/* Removes the points of a new loop that lie in line on a wall. */
static void drop_straight_points(ContourPoints *all, Contour *contour) {
    ContourPoint *points = &all->items[contour->first];
    int kept = 0;
    for (int i = 0; i < contour->count; i++) {
        const ContourPoint *before = &points[kept > 0 ? kept - 1 : contour->count - 1];
        const ContourPoint *after = &points[(i + 1) % contour->count];
        float off =
            distance_to_segment(tile_vector(points[i].at), tile_vector(before->at), tile_vector(after->at));
        if (before->beyond != BEYOND_WALL || points[i].beyond != BEYOND_WALL || off > STRAIGHT) {
            points[kept++] = points[i];
        }
    }
    contour->count = kept;
    all->count = contour->first + kept;
}

static bool simplify_loop(const Loop *loop) {
    Baker *baker = loop->baker;
    Contour simple = {.first = baker->simplified.count};
    int start = pin_points(loop);
    for (int from = start, to = start + 1; from < start + loop->count; from = to++) {
        while (!point_at(loop, to)->kept) {
            to++;
        }
        bool is_wall = point_at(loop, from)->beyond == BEYOND_WALL;
        if (!(is_wall ? emit_wall(loop, from, to) : emit_thinned(loop, from, to))) {
            return false;
        }
    }
    simple.count = baker->simplified.count - simple.first;
    if (loop->detail.rebuilds_corners) {
        drop_straight_points(&baker->simplified, &simple);
    }
    return ARRAY_PUSH(&baker->loops, simple);
}

bool amble_bake_simplify(Baker *baker, const Region *region, int detail) {
    baker->loops.count = baker->simplified.count = 0;
    for (int i = 0; i < region->contour_count; i++) {
        Contour contour = baker->contours.items[region->first_contour + i];
        Loop loop = {
            .baker = baker,
            .points = &baker->traced.items[contour.first],
            .count = contour.count,
            .detail = DETAILS[detail],
            .radius = baker->settings.agent_radius / baker->settings.cell_size * CELL_UNITS,
            .keep_off = baker->keep_off * CELL_UNITS,
        };
        if (loop.count > 0 && !simplify_loop(&loop)) {
            return false;
        }
    }
    return true;
}
