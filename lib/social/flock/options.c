#include "social/flock/options.h"

#include "base/array.h"

typedef struct Range {
    const char *name;
    size_t offset;
    float low, high;
} Range;

#define SUGGEST(field) #field, offsetof(AmbleSuggestOptions, field)
#define FLOCK(field) #field, offsetof(AmbleFlockOptions, field)

static const Range SUGGEST_RANGES[] = {
    {SUGGEST(view_distance), AMBLE_FLOCK_MIN_LENGTH, AMBLE_FLOCK_MAX_LENGTH},
    {SUGGEST(view_angle), 0, AMBLE_FLOCK_MAX_VIEW_ANGLE},
    {SUGGEST(eye_height), AMBLE_FLOCK_MIN_LENGTH, AMBLE_MAX_HEIGHT},
    {SUGGEST(visit_distance), AMBLE_FLOCK_MIN_LENGTH, AMBLE_FLOCK_MAX_LENGTH},
    {SUGGEST(switch_margin), 0, AMBLE_FLOCK_MAX_SWITCH_MARGIN},
    {SUGGEST(min_height), 0, AMBLE_FLOCK_MAX_LENGTH},
    {SUGGEST(max_height), AMBLE_FLOCK_MIN_LENGTH, AMBLE_FLOCK_MAX_LENGTH},
};

static const Range FLOCK_RANGES[] = {
    {FLOCK(cohesion), 0, AMBLE_FLOCK_MAX_FACTOR},
    {FLOCK(alignment), 0, AMBLE_FLOCK_MAX_FACTOR},
    {FLOCK(separation), 0, AMBLE_FLOCK_MAX_FACTOR},
    {FLOCK(tendency), 0, AMBLE_FLOCK_MAX_FACTOR},
    {FLOCK(min_tendency), 0, AMBLE_FLOCK_MAX_FACTOR},
    {FLOCK(max_tendency), 0, AMBLE_FLOCK_MAX_FACTOR},
    {FLOCK(wander), 0, AMBLE_FLOCK_MAX_FACTOR},
    {FLOCK(neighbor_distance), AMBLE_FLOCK_MIN_LENGTH, AMBLE_FLOCK_MAX_LENGTH},
    {FLOCK(spacing), AMBLE_FLOCK_MIN_LENGTH, AMBLE_FLOCK_MAX_LENGTH},
    {FLOCK(speed), AMBLE_FLOCK_MIN_SPEED, AMBLE_MAX_SPEED},
    {FLOCK(max_speed), AMBLE_FLOCK_MIN_SPEED, AMBLE_MAX_SPEED},
    {FLOCK(patience), 0, AMBLE_FLOCK_MAX_SECONDS},
    {FLOCK(attract_time), 0, AMBLE_FLOCK_MAX_SECONDS},
};

static const AmbleFlockOptions BIRDS = {
    .suggest = {.view_distance = 60,
                .view_angle = 2,
                .eye_height = 1.6f,
                .visit_distance = 10,
                .switch_margin = 0.15f,
                .min_height = 6,
                .max_height = 14,
                .on_foot = true},
    .cohesion = 0.5f,
    .alignment = 1.2f,
    .separation = 4,
    .tendency = 0.8f,
    .min_tendency = 0.1f,
    .max_tendency = 3,
    .wander = 4,
    .neighbor_distance = 4.5f,
    .spacing = 1.8f,
    .speed = 7,
    .max_speed = 11,
    .patience = 20,
    .attract_time = 6,
};

static const AmbleFlockOptions FISH = {
    .suggest = {.view_distance = 25,
                .view_angle = 2,
                .eye_height = 1.6f,
                .visit_distance = 5,
                .switch_margin = 0.15f,
                .min_height = 1,
                .max_height = 4,
                .on_foot = true},
    .cohesion = 0.5f,
    .alignment = 1.5f,
    .separation = 4,
    .tendency = 0.6f,
    .min_tendency = 0.1f,
    .max_tendency = 2.5f,
    .wander = 1,
    .neighbor_distance = 1.5f,
    .spacing = 0.55f,
    .speed = 2.2f,
    .max_speed = 3.5f,
    .patience = 20,
    .attract_time = 6,
};

AmbleFlockDef amble_default_flock_def(AmbleFlockPreset preset) {
    return (AmbleFlockDef){.preset = preset, .size = 30, .options = preset == AMBLE_FISH ? FISH : BIRDS};
}

static bool check_ranges(const void *options, const Range *ranges, int count, AmbleError *error) {
    for (const Range *range = ranges; range < ranges + count; range++) {
        float value = *(const float *)((const char *)options + range->offset);
        if (!(value >= range->low && value <= range->high)) {
            amble_fail(error, AMBLE_INVALID, "", "%s is %g, but must be from %g to %g", range->name, value,
                       range->low, range->high);
            return amble_fail_within(error, "/options/%s", range->name);
        }
    }
    return true;
}

bool amble_check_suggest_options(const AmbleSuggestOptions *options, AmbleError *error) {
    if (!check_ranges(options, SUGGEST_RANGES, COUNT_OF(SUGGEST_RANGES), error)) {
        return false;
    }
    if (options->min_height >= options->max_height) {
        return amble_fail(error, AMBLE_INVALID, "/options/min_height",
                          "min_height is %g, but must be below max_height, which is %g", options->min_height,
                          options->max_height);
    }
    return true;
}

bool amble_check_flock_def(const AmbleFlockDef *def, AmbleError *error) {
    if (def->size < 1 || def->size > AMBLE_MAX_FLOCK_SIZE) {
        return amble_fail(error, AMBLE_INVALID, "/size", "size is %d, but must be from 1 to %d", def->size,
                          AMBLE_MAX_FLOCK_SIZE);
    }
    if (def->tag_count < 0 || def->tag_count > AMBLE_MAX_TAGS) {
        return amble_fail(error, AMBLE_TOO_LARGE, "/tags", "a flock has at most %d tags", AMBLE_MAX_TAGS);
    }
    return amble_check_suggest_options(&def->options.suggest, error) &&
           check_ranges(&def->options, FLOCK_RANGES, COUNT_OF(FLOCK_RANGES), error);
}
