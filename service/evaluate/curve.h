/* Paths on the ground, and how alike two of them are. */
#ifndef EVALUATE_CURVE_H
#define EVALUATE_CURVE_H

#include "amble/math.h"
#include "base/array.h"

/* Every function needs at least one point in each curve that it reads. */
typedef ARRAY_OF(AmbleVec2) Curve;

float curve_length(const Curve *curve);

/* Fills `even` with `count` points, two or more, at equal distances along the curve. False without memory. */
bool curve_resample(const Curve *curve, int count, Curve *even);

/* Dynamic time warping: the least sum of distances over the ways to pair the points of both in order.
 * False without memory. */
bool curve_warping_cost(const Curve *first, const Curve *second, double *cost);

#endif
