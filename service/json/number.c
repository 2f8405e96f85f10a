#include "json/number.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FIXED_SCALE 10000
/* Below this a whole number is exact in a double, as is its quotient by a power of ten once rounded. */
#define EXACT_LIMIT 1e15
#define MAX_PLAIN_DECIMALS 9
#define DOUBLE_DIGITS 17

static const char digit_pairs[] = "00010203040506070809101112131415161718192021222324252627282930313233"
                                  "34353637383940414243444546474849505152535455565758596061626364656667"
                                  "6869707172737475767778798081828384858687888990919293949596979899";

static char *print_digits(char *at, uint64_t value) {
    if (value < 100) {
        /* Both bytes are copied either way, which saves a branch that cannot be predicted. */
        int skipped = value < 10;
        memcpy(at, digit_pairs + 2 * value + skipped, 2);
        return at + 2 - skipped;
    }
    at = print_digits(at, value / 100);
    memcpy(at, digit_pairs + 2 * (value % 100), 2);
    return at + 2;
}

static char *print_sign(char *at, int64_t value, uint64_t *magnitude) {
    *at = '-';
    *magnitude = value < 0 ? -(uint64_t)value : (uint64_t)value;
    return at + (value < 0);
}

char *print_int(char *at, int64_t value) {
    uint64_t magnitude;
    at = print_sign(at, value, &magnitude);
    return print_digits(at, magnitude);
}

char *print_fixed(char *at, double value) {
    double scaled = value * FIXED_SCALE;
    if (!(fabs(scaled) < EXACT_LIMIT)) {
        return print_shortest_double(at, value);
    }
    uint64_t units;
    at = print_sign(at, (int64_t)(scaled + copysign(0.5, scaled)), &units);
    at = print_digits(at, units / FIXED_SCALE);
    unsigned fraction = units % FIXED_SCALE;
    if (!fraction) {
        return at;
    }
    *at = '.';
    memcpy(at + 1, digit_pairs + 2 * (fraction / 100), 2);
    memcpy(at + 3, digit_pairs + 2 * (fraction % 100), 2);
    int trailing_zeros = (fraction % 10 == 0) + (fraction % 100 == 0) + (fraction % 1000 == 0);
    return at + 5 - trailing_zeros;
}

/* A value, and how a reader would come by it. */
typedef struct Target {
    double value, origin;
    bool is_float;
} Target;

static bool reads_back(const Target *target, double read) {
    return target->is_float ? (float)(read - target->origin) == (float)target->value : read == target->value;
}

static char *print_decimal(char *at, int64_t units, int64_t scale) {
    uint64_t magnitude;
    at = print_sign(at, units, &magnitude);
    at = print_digits(at, magnitude / scale);
    if (scale > 1) {
        /* The scale's leading 1 keeps the fraction's leading zeros, and then gives way to the point. */
        char *point = at;
        at = print_digits(at, scale + magnitude % scale);
        *point = '.';
    }
    return at;
}

static char *print_shortest(char *at, const Target *target) {
    double whole = target->value + target->origin;
    if (!isfinite(whole)) {
        return mempcpy(at, "null", strlen("null"));
    }
    int64_t scale = 1;
    for (int decimals = 0; decimals <= MAX_PLAIN_DECIMALS && fabs(whole) * scale < EXACT_LIMIT; decimals++) {
        int64_t units = llround(whole * scale);
        if (reads_back(target, (double)units / scale)) {
            return print_decimal(at, units, scale);
        }
        scale *= 10;
    }
    for (int digits = 1;; digits++) {
        int length = snprintf(at, NUMBER_BYTES, "%.*g", digits, whole);
        if (digits == DOUBLE_DIGITS || reads_back(target, strtod(at, NULL))) {
            return at + length;
        }
    }
}

char *print_shortest_double(char *at, double value) {
    return print_shortest(at, &(Target){.value = value});
}

char *print_shortest_float(char *at, float value, double origin) {
    return print_shortest(at, &(Target){value, origin, true});
}
