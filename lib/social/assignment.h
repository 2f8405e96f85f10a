/* The cheapest way to give each row a column of its own, by the Hungarian method. It takes time in
 * proportion to rows * rows * columns at worst. */
#ifndef AMBLE_SOCIAL_ASSIGNMENT_H
#define AMBLE_SOCIAL_ASSIGNMENT_H

#include <stdbool.h>

/* `costs` holds finite numbers, row after row, and there are at least as many columns as rows. Fills
 * `column_of` for each row. Fails only when memory runs out, and then leaves it as it was. */
bool amble_assign(const float *costs, int rows, int columns, int *column_of);

#endif
