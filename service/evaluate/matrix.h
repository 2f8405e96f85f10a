/* The costs between several paths of one trip, and whether some paths stand out from the rest. */
#ifndef EVALUATE_MATRIX_H
#define EVALUATE_MATRIX_H

#include "evaluate/statistics.h"
#include "evaluate/table.h"

#include "amble/limits.h"

typedef struct CostMatrix {
    int count;
    char (*names)[AMBLE_NAME_SIZE];
    double *costs; /* row after row */
    Anova anova;
    TukeyPair *pairs; /* in the same layout; filled above the diagonal by cost_matrix_analyse */
} CostMatrix;

/* With all costs 0. The caller frees the matrix, here and below also after a failure. */
bool cost_matrix_create(int count, CostMatrix *matrix, AmbleError *error);

/* A header of names, then a row for each name, which starts with it. */
bool cost_matrix_read(const Table *table, CostMatrix *matrix, AmbleError *error);

/* Runs the ANOVA and Tukey's test over the columns, each with the 0 of its diagonal. */
bool cost_matrix_analyse(CostMatrix *matrix, AmbleError *error);

Groups cost_matrix_columns(const CostMatrix *matrix);

void cost_matrix_free(CostMatrix *matrix);

#endif
