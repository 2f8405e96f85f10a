/* Vectors and angles. Units are metres, seconds and radians, and y is up.
 * Coordinates are floats: keep a level within AMBLE_MAX_COORDINATE of the origin, or shift it there. */
#ifndef AMBLE_MATH_H
#define AMBLE_MATH_H

#include <math.h>
#include <stdbool.h>

#define AMBLE_PI 3.14159265358979f

/* A point or direction on the ground. */
typedef struct AmbleVec2 {
    float x, z;
} AmbleVec2;

typedef struct AmbleVec3 {
    float x, y, z;
} AmbleVec3;

/* An axis-aligned box. */
typedef struct AmbleBounds {
    AmbleVec3 min, max;
} AmbleBounds;

/* Unlike fminf and fmaxf, these compile to one instruction. */
static inline float amble_min(float a, float b) {
    return a < b ? a : b;
}

static inline float amble_max(float a, float b) {
    return a > b ? a : b;
}

static inline float amble_clamp(float value, float low, float high) {
    return amble_min(amble_max(value, low), high);
}

static inline float amble_square(float value) {
    return value * value;
}

static inline AmbleVec2 amble_add2(AmbleVec2 a, AmbleVec2 b) {
    return (AmbleVec2){a.x + b.x, a.z + b.z};
}

static inline AmbleVec2 amble_sub2(AmbleVec2 a, AmbleVec2 b) {
    return (AmbleVec2){a.x - b.x, a.z - b.z};
}

static inline AmbleVec2 amble_scale2(AmbleVec2 a, float factor) {
    return (AmbleVec2){a.x * factor, a.z * factor};
}

/* from + direction * amount */
static inline AmbleVec2 amble_along2(AmbleVec2 from, AmbleVec2 direction, float amount) {
    return (AmbleVec2){from.x + direction.x * amount, from.z + direction.z * amount};
}

static inline AmbleVec2 amble_lerp2(AmbleVec2 a, AmbleVec2 b, float share) {
    return amble_along2(a, amble_sub2(b, a), share);
}

static inline float amble_dot2(AmbleVec2 a, AmbleVec2 b) {
    return a.x * b.x + a.z * b.z;
}

/* Positive when b points to the right of a. */
static inline float amble_cross2(AmbleVec2 a, AmbleVec2 b) {
    return a.x * b.z - a.z * b.x;
}

/* The right hand of someone who faces `forward`, in a right-handed frame. */
static inline AmbleVec2 amble_right2(AmbleVec2 forward) {
    return (AmbleVec2){-forward.z, forward.x};
}

static inline float amble_length2(AmbleVec2 a) {
    return sqrtf(amble_dot2(a, a));
}

static inline float amble_distance2(AmbleVec2 a, AmbleVec2 b) {
    return amble_length2(amble_sub2(a, b));
}

/* The zero vector stays zero. */
static inline AmbleVec2 amble_unit2(AmbleVec2 a) {
    float length = amble_length2(a);
    return length > 1e-9f ? amble_scale2(a, 1 / length) : (AmbleVec2){0, 0};
}

/* Shortens a vector that is longer than `most`. */
static inline AmbleVec2 amble_limit2(AmbleVec2 a, float most) {
    float squared = amble_dot2(a, a);
    return squared > most * most ? amble_scale2(a, most / sqrtf(squared)) : a;
}

static inline AmbleVec2 amble_nearest_on_segment2(AmbleVec2 point, AmbleVec2 a, AmbleVec2 b) {
    AmbleVec2 edge = amble_sub2(b, a);
    float share = amble_dot2(amble_sub2(point, a), edge) / amble_max(amble_dot2(edge, edge), 1e-12f);
    return amble_along2(a, edge, amble_clamp(share, 0, 1));
}

static inline AmbleVec2 amble_ground(AmbleVec3 a) {
    return (AmbleVec2){a.x, a.z};
}

static inline AmbleVec3 amble_lift(AmbleVec2 a, float y) {
    return (AmbleVec3){a.x, y, a.z};
}

static inline float amble_ground_distance(AmbleVec3 a, AmbleVec3 b) {
    return amble_distance2(amble_ground(a), amble_ground(b));
}

static inline AmbleVec3 amble_add3(AmbleVec3 a, AmbleVec3 b) {
    return (AmbleVec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline AmbleVec3 amble_sub3(AmbleVec3 a, AmbleVec3 b) {
    return (AmbleVec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline AmbleVec3 amble_scale3(AmbleVec3 a, float factor) {
    return (AmbleVec3){a.x * factor, a.y * factor, a.z * factor};
}

static inline AmbleVec3 amble_along3(AmbleVec3 from, AmbleVec3 direction, float amount) {
    return amble_add3(from, amble_scale3(direction, amount));
}

static inline AmbleVec3 amble_lerp3(AmbleVec3 a, AmbleVec3 b, float share) {
    return amble_along3(a, amble_sub3(b, a), share);
}

static inline float amble_dot3(AmbleVec3 a, AmbleVec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline AmbleVec3 amble_cross3(AmbleVec3 a, AmbleVec3 b) {
    return (AmbleVec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline float amble_length3(AmbleVec3 a) {
    return sqrtf(amble_dot3(a, a));
}

static inline float amble_distance3(AmbleVec3 a, AmbleVec3 b) {
    return amble_length3(amble_sub3(a, b));
}

static inline AmbleVec3 amble_unit3(AmbleVec3 a) {
    float length = amble_length3(a);
    return length > 1e-9f ? amble_scale3(a, 1 / length) : (AmbleVec3){0, 0, 0};
}

static inline bool amble_is_finite3(AmbleVec3 a) {
    return isfinite(a.x) && isfinite(a.y) && isfinite(a.z);
}

/* Yaw 0 faces +z and a quarter turn faces +x. */
static inline float amble_yaw_of(AmbleVec2 direction) {
    return atan2f(direction.x, direction.z);
}

static inline AmbleVec2 amble_heading(float yaw) {
    return (AmbleVec2){sinf(yaw), cosf(yaw)};
}

/* The same angle, from -pi to pi. */
static inline float amble_wrap_angle(float angle) {
    return fabsf(angle) <= AMBLE_PI ? angle : remainderf(angle, 2 * AMBLE_PI);
}

#endif
