/* A world's frame of reference, and the conversions between it and the engine's, where y is up and
 * coordinates are floats near the origin. Yaws are the same in both. Zeroed axes convert nothing. */
#ifndef SERVICE_FIELDS_AXES_H
#define SERVICE_FIELDS_AXES_H

#include "amble/math.h"
#include "json/number.h"
#include "json/writer.h"

typedef enum UpAxis {
    UP_Y,
    UP_Z,
} UpAxis;

typedef struct Axes {
    UpAxis up;
    double origin[3]; /* the engine's origin, as the client would write that point */
} Axes;

/* By UpAxis, ending in NULL. */
extern const char *const up_axis_names[];

bool axes_equal(const Axes *a, const Axes *b);

AmbleVec3 axes_point_in(const Axes *axes, const double client[3]);

void axes_point_out(const Axes *axes, AmbleVec3 point, double client[3]);

/* Directions, velocities and sizes are not shifted. */
AmbleVec3 axes_direction_in(const Axes *axes, const double client[3]);

void axes_direction_out(const Axes *axes, AmbleVec3 direction, double client[3]);

/* The origin's height. */
double axes_origin_height(const Axes *axes);

/* These write [x, y, z] with four decimals. Fast, for frames and other long lists. */

void json_fixed_point(JsonWriter *writer, const Axes *axes, AmbleVec3 point);

void json_fixed_direction(JsonWriter *writer, const Axes *axes, AmbleVec3 direction);

/* The same in place, in at most TRIPLE_BYTES. Returns the end. */
#define TRIPLE_BYTES (3 * NUMBER_BYTES + 4)
char *print_fixed_triple(char *at, const double triple[3]);

#endif
