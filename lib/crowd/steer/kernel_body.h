/* The kernel's loops. The file that includes this defines LANES, LANE_NUMBERS, the types Floats and Masks,
 * KERNEL_FUNCTION, and the functions lanes_sqrt, lanes_min, lanes_max and lanes_bits. */
#include <string.h>

/* A near miss is heeded too, and more so the later it would be, as either may change course. */
static const float NEAR_MISS = 0.2f;
static const float NEAR_MISS_PER_SECOND = 0.15f;
/* Whoever is this near to where it will be in a moment is heeded, whatever their course. */
static const float PERSONAL_SPACE = 0.35f;
static const float MOMENT = 0.25f;
/* How much faster than now two bodies may close after this step's decisions. */
static const float CLOSING_MARGIN = 1.1f;

KERNEL_FUNCTION Floats load(const float *values) {
    Floats lanes;
    memcpy(&lanes, values, sizeof lanes);
    return lanes;
}

KERNEL_FUNCTION Floats all(float value) {
    return value - (Floats){0};
}

KERNEL_FUNCTION Floats squared_length(Floats x, Floats z) {
    return x * x + z * z;
}

typedef struct Nearby {
    Floats x, z, velocity_x, velocity_z, reach, squared_distance;
} Nearby;

KERNEL_FUNCTION Masks on_collision_course(const Nearby *other, const Scan *scan) {
    Floats closing_x = scan->preferred.x - other->velocity_x;
    Floats closing_z = scan->preferred.z - other->velocity_z;
    Floats approach = other->x * closing_x + other->z * closing_z;
    Floats when = approach / (squared_length(closing_x, closing_z) + 1e-6f);
    when = lanes_min(lanes_max(when, all(0)), all(scan->horizon));
    Floats miss = squared_length(other->x - closing_x * when, other->z - closing_z * when);
    Floats allowed = other->reach + NEAR_MISS + NEAR_MISS_PER_SECOND * when;
    Floats range = other->reach + scan->range;
    return (miss < allowed * allowed) & (other->squared_distance < range * range);
}

KERNEL_FUNCTION Masks in_personal_space(const Nearby *other, const Scan *scan) {
    Floats space = other->reach + PERSONAL_SPACE;
    return squared_length(other->x - scan->preferred.x * MOMENT, other->z - scan->preferred.z * MOMENT) <
           space * space;
}

KERNEL_FUNCTION Masks may_touch(const Nearby *other, const Scan *scan) {
    Floats distance = lanes_sqrt(other->squared_distance);
    Floats approach =
        other->x * (scan->velocity.x - other->velocity_x) + other->z * (scan->velocity.z - other->velocity_z);
    Floats closing = lanes_max(approach / (distance + 1e-6f) + CLOSING_MARGIN, all(0));
    Floats stopping = closing * (closing * (0.5f / CONTACT_BRAKING) + scan->dt * 0.5f);
    return distance - other->reach < stopping + 0.02f;
}

/* The scan first lists the vectors to look at, then tests them all, then reads off the hits. Three plain
 * loops mispredict far fewer branches than one nested loop. */
enum {
    BATCH_VECTORS = 64 / LANES
};

typedef struct ScanBatch {
    int firsts[BATCH_VECTORS], ends[BATCH_VECTORS];
} ScanBatch;

KERNEL_FUNCTION bool scan_batch(const BodyColumns *columns, const ScanBatch *batch, int count,
                                const Scan *scan, Sightings *sightings) {
    uint64_t heeded = 0;
    uint64_t contacts = 0;
    for (int i = 0; i < count; i++) {
        int first = batch->firsts[i];
        Nearby other = {
            .x = load(columns->x + first) - scan->position.x,
            .z = load(columns->z + first) - scan->position.z,
            .velocity_x = load(columns->velocity_x + first),
            .velocity_z = load(columns->velocity_z + first),
            .reach = load(columns->radius + first) + scan->radius,
        };
        other.squared_distance = squared_length(other.x, other.z);
        Masks indices = LANE_NUMBERS + first;
        Masks others = (indices < batch->ends[i]) & (indices != scan->own_index);
        Masks heeds = on_collision_course(&other, scan) | in_personal_space(&other, scan);
        heeded |= (uint64_t)lanes_bits(heeds & others) << (i * LANES);
        contacts |= (uint64_t)lanes_bits(may_touch(&other, scan) & others) << (i * LANES);
    }
    int found = sightings->count;
    for (uint64_t left = heeded | contacts; left && found <= MAX_SIGHTINGS; left &= left - 1) {
        int bit = __builtin_ctzll(left);
        sightings->items[found++] = (Sighting){batch->firsts[bit / LANES] + bit % LANES, contacts >> bit & 1};
    }
    sightings->count = found < MAX_SIGHTINGS ? found : MAX_SIGHTINGS;
    return found <= MAX_SIGHTINGS;
}

KERNEL_FUNCTION bool scan_cells(const BodyColumns *columns, const GridSweep *cells, const Scan *scan,
                                Sightings *sightings) {
    GridSweep sweep = *cells;
    ScanBatch batch;
    int count = 0;
    for (Span span; grid_next_span(&sweep, &span);) {
        do {
            /* Most spans fill at most two vectors. Both are written, and only those in use are counted. */
            batch.firsts[count] = span.begin;
            batch.firsts[count + 1] = span.begin + LANES;
            batch.ends[count] = batch.ends[count + 1] = span.end;
            count += (span.begin < span.end) + (span.begin + LANES < span.end);
            span.begin += 2 * LANES;
            if (count >= BATCH_VECTORS - 1) {
                if (!scan_batch(columns, &batch, count, scan, sightings)) {
                    return false;
                }
                count = 0;
            }
        } while (span.begin < span.end);
    }
    return scan_batch(columns, &batch, count, scan, sightings);
}

KERNEL_FUNCTION Floats depth_in(HalfPlane plane, Floats x, Floats z) {
    return x * plane.normal.x + z * plane.normal.z - plane.offset;
}

KERNEL_FUNCTION Floats cost_of(const Choice *choice, Floats x, Floats z) {
    Floats cost = choice->per_speed * squared_length(x - choice->preferred.x, z - choice->preferred.z) +
                  choice->per_change * squared_length(x - choice->current.x, z - choice->current.z) +
                  (x * choice->bias.x + z * choice->bias.z);
    for (int i = 0; i < choice->cone_count; i++) {
        const Cone *cone = &choice->cones[i];
        Floats depth = lanes_min(depth_in(cone->edges[0], x, z), depth_in(cone->edges[1], x, z));
        Floats inside = lanes_min(lanes_max(depth * cone->hardness, all(0)), all(1));
        cost += inside * lanes_max(depth_in(cone->urgency, x, z), all(0));
    }
    return cost;
}

KERNEL_FUNCTION Verdict cheapest_candidate(const Choice *choice, Candidates *candidates) {
    /* The spare lanes repeat the first candidate, which wins any tie with them. */
    for (int i = candidates->count; i % LANES; i++) {
        candidates->x[i] = candidates->x[0];
        candidates->z[i] = candidates->z[0];
    }
    float costs[MAX_CANDIDATES];
    Floats lowest = all(INFINITY);
    for (int first = 0; first < candidates->count; first += LANES) {
        Floats x = load(candidates->x + first);
        Floats z = load(candidates->z + first);
        Floats scale = lanes_min(choice->top_speed / lanes_sqrt(squared_length(x, z) + 1e-12f), all(1));
        x *= scale;
        z *= scale;
        Floats cost = cost_of(choice, x, z);
        lowest = lanes_min(cost, lowest);
        memcpy(candidates->x + first, &x, sizeof x);
        memcpy(candidates->z + first, &z, sizeof z);
        memcpy(costs + first, &cost, sizeof cost);
    }
    float least = lowest[0];
    for (int lane = 1; lane < LANES; lane++) {
        least = amble_min(lowest[lane], least);
    }
    uint64_t winners = 0;
    for (int first = 0; first < candidates->count; first += LANES) {
        winners |= (uint64_t)lanes_bits(load(costs + first) == least) << first;
    }
    return (Verdict){winners ? __builtin_ctzll(winners) : 0, least};
}
