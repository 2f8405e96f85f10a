#include "evaluate/curve.h"

float curve_length(const Curve *curve) {
    double length = 0;
    for (int i = 1; i < curve->count; i++) {
        length += amble_distance2(curve->items[i - 1], curve->items[i]);
    }
    return (float)length;
}

bool curve_resample(const Curve *curve, int count, Curve *even) {
    if (!ARRAY_RESERVE(even, count)) {
        return false;
    }
    double spacing = (double)curve_length(curve) / (count - 1);
    double passed = 0;
    int filled = 0;
    for (int i = 1; i < curve->count; i++) {
        AmbleVec2 from = curve->items[i - 1];
        double leg = amble_distance2(from, curve->items[i]);
        for (; filled < count - 1 && filled * spacing < passed + leg; filled++) {
            even->items[filled] = amble_lerp2(from, curve->items[i], (filled * spacing - passed) / leg);
        }
        passed += leg;
    }
    for (; filled < count; filled++) {
        even->items[filled] = curve->items[curve->count - 1];
    }
    even->count = count;
    return true;
}

bool curve_warping_cost(const Curve *first, const Curve *second, double *cost) {
    /* One row of the table, overwritten from left to right. */
    double *row = malloc(second->count * sizeof *row);
    if (!row) {
        return false;
    }
    double left = INFINITY;
    for (int i = 0; i < first->count; i++) {
        double diagonal = i == 0 ? 0 : INFINITY;
        left = INFINITY;
        for (int j = 0; j < second->count; j++) {
            double above = i == 0 ? INFINITY : row[j];
            left = amble_distance2(first->items[i], second->items[j]) + fmin(diagonal, fmin(above, left));
            row[j] = left;
            diagonal = above;
        }
    }
    *cost = left;
    free(row);
    return true;
}
