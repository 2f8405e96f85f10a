/* Keeps agents their radius from walls and ledges. Wherever the stands end, the faces nearby tell exactly
 * where the wall or ledge runs, and every stand within the radius of that is closed. */
#include "world/bake/stages.h"

enum {
    BUCKET_CELLS = 8,
    MAX_CLIPPED_CORNERS = 12, /* a triangle cut by the six sides of a box has nine */
    MAX_OPEN_FLOOR_FACES = 64,
};

/* Cells round a stand in which the cause of its missing neighbour lies. */
static const float WINDOW = 1.55f;
/* Cracks between floors narrower than this share of the agent's radius are not ledges. */
static const float CRACK_PER_RADIUS = 0.2f;
/* Metres by which what blocks must reach into the space that a body needs. */
static const float INTRUSION = 2e-3f;
/* Cells. */
static const float NEGLIGIBLE = 1e-2f;

/* The faces that may touch a box in the field. */
typedef struct Window {
    AmbleBounds box;
    const int *faces;
    int face_count;
} Window;

typedef struct Clipped {
    AmbleVec3 corners[MAX_CLIPPED_CORNERS];
    int count;
} Clipped;

/* A part of a segment, as shares of its length. */
typedef struct Stretch {
    float from, to;
} Stretch;

static int buckets_per_side(const Baker *baker) {
    return baker->side / BUCKET_CELLS + 1;
}

/* Counts a face in each bucket that it is near or, with `faces`, enters it there. */
static void file_face(Baker *baker, int face, int *faces) {
    AmbleBounds near = bounds_grown(baker->faces.items[face].bounds, WINDOW + 1);
    CellRange columns = cells_between(baker, near.min.x, near.max.x);
    CellRange rows = cells_between(baker, near.min.z, near.max.z);
    for (int z = rows.first / BUCKET_CELLS; z <= rows.last / BUCKET_CELLS; z++) {
        int *starts = &baker->bucket_starts.items[z * buckets_per_side(baker)];
        for (int x = columns.first / BUCKET_CELLS; x <= columns.last / BUCKET_CELLS; x++) {
            if (faces) {
                faces[--starts[x]] = face;
            } else {
                starts[x]++;
            }
        }
    }
}

static bool fill_buckets(Baker *baker) {
    int buckets = buckets_per_side(baker) * buckets_per_side(baker);
    if (!resize_ints(&baker->bucket_starts, buckets + 1, 0)) {
        return false;
    }
    for (int i = 0; i < baker->faces.count; i++) {
        file_face(baker, i, NULL);
    }
    for (int i = 0; i < buckets; i++) {
        baker->bucket_starts.items[i + 1] += baker->bucket_starts.items[i];
    }
    if (!ARRAY_RESERVE(&baker->bucket_faces, baker->bucket_starts.items[buckets] + 1)) {
        return false;
    }
    for (int i = 0; i < baker->faces.count; i++) {
        file_face(baker, i, baker->bucket_faces.items);
    }
    return true;
}

/* Keeps the part where a point's projection on `axis` is at least `least`. */
static inline void clip(const Clipped *in, AmbleVec3 axis, float least, Clipped *out) {
    out->count = 0;
    for (int i = 0, before = in->count - 1; i < in->count && out->count + 2 <= MAX_CLIPPED_CORNERS;
         before = i++) {
        float from = amble_dot3(in->corners[before], axis) - least;
        float to = amble_dot3(in->corners[i], axis) - least;
        if ((from < 0) != (to < 0)) {
            out->corners[out->count++] = amble_lerp3(in->corners[before], in->corners[i], from / (from - to));
        }
        if (to >= 0) {
            out->corners[out->count++] = in->corners[i];
        }
    }
}

static void clip_face(const Face *face, const AmbleBounds *box, Clipped *part) {
    static const AmbleVec3 axes[3] = {{1, 0, 0}, {0, 0, 1}, {0, 1, 0}};
    Clipped between;
    part->count = 3;
    for (int i = 0; i < 3; i++) {
        part->corners[i] = face->corners[i];
    }
    for (int i = 0; i < 3; i++) {
        clip(part, axes[i], amble_dot3(box->min, axes[i]), &between);
        clip(&between, amble_scale3(axes[i], -1), -amble_dot3(box->max, axes[i]), part);
    }
}

static bool lies_on(const Barrier *barrier, AmbleVec2 point) {
    AmbleVec2 nearest = amble_nearest_on_segment2(point, barrier->a, barrier->b);
    return squared_distance2(nearest, point) < NEGLIGIBLE * NEGLIGIBLE;
}

/* Adds a barrier, unless one of those from `first` on covers it. It replaces those that it covers. */
static bool add_barrier(Baker *baker, int first, Barrier barrier) {
    for (int i = baker->barriers.count - 1; i >= first; i--) {
        Barrier *other = &baker->barriers.items[i];
        if (lies_on(other, barrier.a) && lies_on(other, barrier.b)) {
            return true;
        }
        if (lies_on(&barrier, other->a) && lies_on(&barrier, other->b)) {
            *other = baker->barriers.items[--baker->barriers.count];
        }
    }
    return ARRAY_PUSH(&baker->barriers, barrier);
}

/* Adds the outline of everything in the window's box. */
static bool add_walls(Baker *baker, const Window *window, int first) {
    for (int i = 0; i < window->face_count; i++) {
        const Face *face = &baker->faces.items[window->faces[i]];
        if (!bounds_overlap(&face->bounds, &window->box)) {
            continue;
        }
        Clipped part;
        clip_face(face, &window->box, &part);
        for (int j = 0, before = part.count - 1; j < part.count; before = j++) {
            Barrier barrier = {amble_ground(part.corners[before]), amble_ground(part.corners[j])};
            if (!add_barrier(baker, first, barrier)) {
                return false;
            }
        }
    }
    return true;
}

/* Narrows a stretch to where a quantity, `start` and `end` at the segment's ends, is not negative. */
static void narrow(Stretch *stretch, float start, float end) {
    if (start < 0 && end < 0) {
        stretch->to = -1;
    } else if (start < 0) {
        stretch->from = amble_max(stretch->from, start / (start - end));
    } else if (end < 0) {
        stretch->to = amble_min(stretch->to, start / (start - end));
    }
}

/* The stretch of a segment that has a face within a step above or below it. */
static Stretch stretch_on_face(const Baker *baker, const Face *face, AmbleVec3 a, AmbleVec3 b) {
    Stretch stretch = {0, 1};
    for (int i = 0; i < 3; i++) {
        AmbleVec2 start = amble_ground(face->corners[i]);
        AmbleVec2 edge = amble_sub2(amble_ground(face->corners[(i + 1) % 3]), start);
        narrow(&stretch, amble_cross2(edge, amble_sub2(amble_ground(a), start)),
               amble_cross2(edge, amble_sub2(amble_ground(b), start)));
    }
    float climb = baker->settings.max_climb + INTRUSION + amble_length2(face->gradient);
    float step_a = face_height(face, amble_ground(a)) - a.y;
    float step_b = face_height(face, amble_ground(b)) - b.y;
    narrow(&stretch, climb - step_a, climb - step_b);
    narrow(&stretch, climb + step_a, climb + step_b);
    return stretch;
}

/* The first stretch of an edge, from the share `from` on, with no ground just beyond it. */
static Stretch next_drop(const Baker *baker, const Window *window, AmbleVec3 a, AmbleVec3 b, float from) {
    AmbleVec2 along = amble_sub2(amble_ground(b), amble_ground(a));
    float crack = amble_min(CRACK_PER_RADIUS * baker->settings.agent_radius / baker->settings.cell_size, 1);
    AmbleVec3 outward = amble_lift(amble_scale2(amble_unit2(amble_right2(along)), -1), 0);
    float slack = NEGLIGIBLE / amble_max(amble_length2(along), NEGLIGIBLE);
    Stretch drop = {from, 1};
    /* Each face is tried twice: right at the edge, and across a crack. */
    for (int i = 0; i < 2 * window->face_count && drop.from < 1 - slack; i++) {
        const Face *face = &baker->faces.items[window->faces[i / 2]];
        AmbleVec3 beyond = amble_scale3(outward, i % 2 ? crack : NEGLIGIBLE);
        if (!face->walkable) {
            continue;
        }
        Stretch ground = stretch_on_face(baker, face, amble_add3(a, beyond), amble_add3(b, beyond));
        if (ground.to <= amble_max(drop.from, ground.from)) {
            continue;
        }
        if (ground.from <= drop.from + slack) {
            drop = (Stretch){ground.to, 1};
            i = -1; /* faces already passed may carry on from here */
        } else {
            drop.to = amble_min(drop.to, ground.from);
        }
    }
    return drop.from < 1 - slack ? drop : (Stretch){1, 1};
}

/* Cuts an edge of a face down to its part in a box, and tells whether there is one. */
static bool clip_edge(const Face *face, int edge, const AmbleBounds *box, AmbleVec3 *a, AmbleVec3 *b) {
    AmbleVec3 start = face->corners[edge];
    AmbleVec3 end = face->corners[(edge + 1) % 3];
    Stretch inside = {0, 1};
    narrow(&inside, start.x - box->min.x, end.x - box->min.x);
    narrow(&inside, box->max.x - start.x, box->max.x - end.x);
    narrow(&inside, start.z - box->min.z, end.z - box->min.z);
    narrow(&inside, box->max.z - start.z, box->max.z - end.z);
    narrow(&inside, start.y - box->min.y, end.y - box->min.y);
    narrow(&inside, box->max.y - start.y, box->max.y - end.y);
    *a = amble_lerp3(start, end, inside.from);
    *b = amble_lerp3(start, end, inside.to);
    return inside.from < inside.to;
}

/* Adds the edges of ground in the window's box beyond which no ground follows. */
static bool add_ledges(Baker *baker, const Window *window, int first) {
    for (int i = 0; i < window->face_count; i++) {
        const Face *face = &baker->faces.items[window->faces[i]];
        for (int edge = 0; edge < 3 && face->walkable && bounds_overlap(&face->bounds, &window->box);
             edge++) {
            AmbleVec3 a;
            AmbleVec3 b;
            Stretch drop = {0, clip_edge(face, edge, &window->box, &a, &b) ? 0 : 1};
            while (drop.to < 1 && (drop = next_drop(baker, window, a, b, drop.to)).from < 1) {
                Barrier ledge = {amble_ground(amble_lerp3(a, b, drop.from)),
                                 amble_ground(amble_lerp3(a, b, drop.to))};
                if (!add_barrier(baker, first, ledge)) {
                    return false;
                }
            }
        }
    }
    return true;
}

bool amble_bake_is_open_floor(Baker *baker) {
    if (baker->faces.count > MAX_OPEN_FLOOR_FACES || baker->areas.count > 0) {
        return false;
    }
    int faces[MAX_OPEN_FLOOR_FACES] = {0};
    float y = baker->faces.items[0].corners[0].y;
    for (int i = 0; i < baker->faces.count; i++) {
        const Face *face = &baker->faces.items[i];
        if (!face->walkable || face->bounds.min.y != y || face->bounds.max.y != y) {
            return false;
        }
        faces[i] = i;
    }
    /* With no ledge anywhere, the floor covers the field if it covers any line of it. */
    float last = baker->side - 2;
    Window field = {{{1, y - 1, 1}, {last, y + 1, last}}, faces, baker->faces.count};
    baker->barriers.count = 0;
    return add_ledges(baker, &field, 0) && baker->barriers.count == 0 &&
           next_drop(baker, &field, (AmbleVec3){2, y, 2}, (AmbleVec3){3, y, 2}, 0).from == 1;
}

/* Where the faces show no cause, the sides of the cell itself serve. */
static bool add_cell_sides(Baker *baker, const Stand *stand) {
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        AmbleVec2 half = {STEP_X[direction] / 2.0f, STEP_Z[direction] / 2.0f};
        AmbleVec2 middle = amble_add2(stand_centre(stand), half);
        Barrier side = {amble_sub2(middle, amble_right2(half)), amble_add2(middle, amble_right2(half))};
        if (stand->next[direction] == NO_STAND && !ARRAY_PUSH(&baker->barriers, side)) {
            return false;
        }
    }
    return true;
}

static bool add_barriers_round(Baker *baker, const Stand *stand) {
    int bucket = stand->z / BUCKET_CELLS * buckets_per_side(baker) + stand->x / BUCKET_CELLS;
    const int *starts = &baker->bucket_starts.items[bucket];
    float highest = stand->y;
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        if (stand->next[direction] != NO_STAND) {
            highest = amble_max(highest, baker->stands.items[stand->next[direction]].y);
        }
    }
    float step = baker->settings.max_climb + INTRUSION + 2 * stand->rise;
    float head = stand->y + baker->settings.agent_height - 3 * baker->layer_height;
    Window body = {
        .box = {{stand->x - WINDOW, highest + step, stand->z - WINDOW},
                {stand->x + WINDOW, head, stand->z + WINDOW}},
        .faces = &baker->bucket_faces.items[starts[0]],
        .face_count = starts[1] - starts[0],
    };
    Window feet = body;
    feet.box.min.y = stand->y - step - baker->layer_height;
    feet.box.max.y = stand->y + step;
    int first = baker->barriers.count;
    return add_walls(baker, &body, first) && add_ledges(baker, &feet, first);
}

/* Tells the stands near a barrier, on the storey of `source`, how far off it is. */
static void spread_barrier(Baker *baker, int index, const Stand *source) {
    Barrier barrier = baker->barriers.items[index];
    float reach = baker->keep_off + 1;
    float storey = amble_max(storey_reach(baker), source->rise * (reach + WINDOW));
    AmbleVec2 along = amble_sub2(barrier.b, barrier.a);
    AmbleVec2 projector =
        amble_scale2(along, 1 / amble_max(amble_dot2(along, along), NEGLIGIBLE * NEGLIGIBLE));
    CellRange columns = cells_between(baker, amble_min(barrier.a.x, barrier.b.x) - reach,
                                      amble_max(barrier.a.x, barrier.b.x) + reach);
    CellRange rows = cells_between(baker, amble_min(barrier.a.z, barrier.b.z) - reach,
                                   amble_max(barrier.a.z, barrier.b.z) + reach);
    for (int z = rows.first; z <= rows.last; z++) {
        const int *first = &baker->first_stand.items[z * baker->side];
        for (int i = first[columns.first]; i < first[columns.last + 1]; i++) {
            Stand *stand = &baker->stands.items[i];
            AmbleVec2 offset = amble_sub2(stand_centre(stand), barrier.a);
            float share = amble_clamp(amble_dot2(offset, projector), 0, 1);
            float squared = squared_distance2(offset, amble_scale2(along, share));
            if (squared < stand->squared_clearance && fabsf(stand->y - source->y) <= storey) {
                stand->squared_clearance = squared;
                stand->barrier = index;
            }
        }
    }
}

static bool lacks_neighbour(const Baker *baker, const Stand *stand) {
    /* NO_STAND is the only negative number. Stands on the field's rim cannot know. */
    return (stand->next[0] | stand->next[1] | stand->next[2] | stand->next[3]) < 0 && stand->x > 0 &&
           stand->z > 0 && stand->x < baker->side - 1 && stand->z < baker->side - 1;
}

static bool is_unexplained(const Baker *baker, const Stand *stand) {
    return stand->open && stand->squared_clearance > 2 * WINDOW * WINDOW && lacks_neighbour(baker, stand);
}

static inline bool raise_barriers(Baker *baker, bool (*needs)(const Baker *, const Stand *),
                                  bool (*add)(Baker *, const Stand *)) {
    for (int i = 0; i < baker->stands.count; i++) {
        Stand *stand = &baker->stands.items[i];
        if (!needs(baker, stand)) {
            continue;
        }
        int first = baker->barriers.count;
        if (!add(baker, stand)) {
            return false;
        }
        for (int j = first; j < baker->barriers.count; j++) {
            spread_barrier(baker, j, stand);
        }
        stand->open = stand->supported;
    }
    return true;
}

bool amble_bake_erode(Baker *baker) {
    baker->barriers.count = 0;
    if (!fill_buckets(baker) || !raise_barriers(baker, lacks_neighbour, add_barriers_round) ||
        !raise_barriers(baker, is_unexplained, add_cell_sides)) {
        return false;
    }
    for (int i = 0; i < baker->stands.count; i++) {
        Stand *stand = &baker->stands.items[i];
        stand->open &= stand->squared_clearance >= amble_square(baker->keep_off);
    }
    return true;
}
