#include "social/flock/neighbors.h"

#include <stdlib.h>
#include <string.h>

enum {
    LANES = 4,
    COORDINATES = 6,
    LEAST_ROW_LENGTH = 8,
    /* The range shrinks while an animal tests more others than this, on average. */
    USUAL_PAIRS = 160,
    /* Of one run of columns. This bounds the ticks before the range has shrunk. */
    MOST_PAIRS = 512,
};

static const float SHRINK_RATE = 0.9f, GROWTH_RATE = 1.01f, LEAST_SHRINK = 1e-4f;
/* Nearer than this share of the spacing, the push grows no further. */
static const float CORE = 0.1f;

typedef float Floats __attribute__((vector_size(LANES * sizeof(float))));
typedef int Mask __attribute__((vector_size(LANES * sizeof(int))));

typedef struct Vectors {
    Floats x, y, z;
} Vectors;

typedef struct Sums {
    Vectors offset, velocity, away;
    Mask negative_count;
} Sums;

bool amble_grid_init(NeighborGrid *grid, int count) {
    int row_length = LEAST_ROW_LENGTH;
    while (row_length * row_length < count) {
        row_length *= 2;
    }
    int stride = count + LANES;
    *grid = (NeighborGrid){
        .count = count, .bucket_count = row_length * row_length, .row_length = row_length, .shrink = 1};
    grid->starts = calloc(grid->bucket_count + 1 + count, sizeof *grid->starts);
    grid->x = calloc(stride, COORDINATES * sizeof *grid->x);
    if (!grid->starts || !grid->x) {
        amble_grid_free(grid);
        return false;
    }
    grid->order = grid->starts + grid->bucket_count + 1;
    grid->y = grid->x + stride;
    grid->z = grid->y + stride;
    grid->vx = grid->z + stride;
    grid->vy = grid->vx + stride;
    grid->vz = grid->vy + stride;
    return true;
}

void amble_grid_free(NeighborGrid *grid) {
    free(grid->starts);
    free(grid->x);
    *grid = (NeighborGrid){0};
}

static int bucket_of(const NeighborGrid *grid, float x, float z) {
    int64_t column = (int64_t)floorf(x / grid->range), row = (int64_t)floorf(z / grid->range);
    return (int)((row * grid->row_length + column) & (grid->bucket_count - 1));
}

void amble_grid_fill(NeighborGrid *grid, const AmbleAnimal *animals, float range) {
    bool is_throng = grid->pairs_tested > (long)USUAL_PAIRS * grid->count;
    grid->shrink = amble_clamp(grid->shrink * (is_throng ? SHRINK_RATE : GROWTH_RATE), LEAST_SHRINK, 1);
    grid->range = range * grid->shrink;
    grid->pairs_tested = 0;
    memset(grid->starts, 0, (grid->bucket_count + 1) * sizeof *grid->starts);
    for (int i = 0; i < grid->count; i++) {
        grid->starts[bucket_of(grid, animals[i].position.x, animals[i].position.z)]++;
    }
    for (int bucket = 0; bucket < grid->bucket_count; bucket++) {
        grid->starts[bucket + 1] += grid->starts[bucket];
    }
    for (int i = grid->count - 1; i >= 0; i--) {
        AmbleAnimal animal = animals[i];
        int place = --grid->starts[bucket_of(grid, animal.position.x, animal.position.z)];
        grid->order[place] = i;
        grid->x[place] = animal.position.x;
        grid->y[place] = animal.position.y;
        grid->z[place] = animal.position.z;
        grid->vx[place] = animal.velocity.x;
        grid->vy[place] = animal.velocity.y;
        grid->vz[place] = animal.velocity.z;
    }
}

static inline Floats load(const float *values) {
    Floats loaded;
    memcpy(&loaded, values, sizeof loaded);
    return loaded;
}

static inline Floats where(Mask mask, Floats values) {
    return (Floats)(mask & (Mask)values);
}

static inline void add_where(Vectors *sum, Mask mask, Vectors values) {
    sum->x += where(mask, values.x);
    sum->y += where(mask, values.y);
    sum->z += where(mask, values.z);
}

/* The animal itself is among those summed, at no offset. */
static void sum_run(NeighborGrid *grid, int place, int begin, int end, float spacing, Sums *total) {
    end = end - begin > MOST_PAIRS ? begin + MOST_PAIRS : end;
    grid->pairs_tested += end - begin;
    float x = grid->x[place], y = grid->y[place], z = grid->z[place];
    float range_squared = amble_square(grid->range), core_squared = amble_square(CORE * spacing);
    float spacing_squared = amble_square(spacing) + core_squared;
    Sums sums = *total;
    for (int i = begin; i < end; i += LANES) {
        Vectors offset = {load(grid->x + i) - x, load(grid->y + i) - y, load(grid->z + i) - z};
        Floats squared = offset.x * offset.x + offset.y * offset.y + offset.z * offset.z;
        Mask near = (squared < range_squared) & ((Mask){0, 1, 2, 3} < end - i);
        sums.negative_count += near;
        add_where(&sums.offset, near, offset);
        add_where(&sums.velocity, near,
                  (Vectors){load(grid->vx + i), load(grid->vy + i), load(grid->vz + i)});
        Floats push = 1 - spacing_squared / (squared + core_squared);
        push = where(near & (push < 0), push);
        sums.away.x += offset.x * push;
        sums.away.y += offset.y * push;
        sums.away.z += offset.z * push;
    }
    *total = sums;
}

static float sum_lanes(Floats values) {
    return values[0] + values[1] + values[2] + values[3];
}

static AmbleVec3 sum_vectors(Vectors vectors) {
    return (AmbleVec3){sum_lanes(vectors.x), sum_lanes(vectors.y), sum_lanes(vectors.z)};
}

Neighborhood amble_grid_sense(NeighborGrid *grid, int place, float spacing) {
    Sums sums = {0};
    int own = bucket_of(grid, grid->x[place], grid->z[place]);
    for (int row = -1; row <= 1; row++) {
        int first = (own + row * grid->row_length - 1) & (grid->bucket_count - 1);
        int end = first + 3;
        if (end > grid->bucket_count) {
            sum_run(grid, place, 0, grid->starts[end - grid->bucket_count], spacing, &sums);
            end = grid->bucket_count;
        }
        sum_run(grid, place, grid->starts[first], grid->starts[end], spacing, &sums);
    }
    Mask counts = -sums.negative_count;
    int others = counts[0] + counts[1] + counts[2] + counts[3] - 1;
    if (others <= 0) {
        return (Neighborhood){0};
    }
    AmbleVec3 own_velocity = {grid->vx[place], grid->vy[place], grid->vz[place]};
    return (Neighborhood){
        .count = others,
        .to_middle = amble_scale3(sum_vectors(sums.offset), 1.0f / others),
        .velocity = amble_scale3(amble_sub3(sum_vectors(sums.velocity), own_velocity), 1.0f / others),
        .away = sum_vectors(sums.away)};
}
