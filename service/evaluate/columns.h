/* Finds which columns of a table hold a track's values, and in what units. */
#ifndef EVALUATE_COLUMNS_H
#define EVALUATE_COLUMNS_H

#include "evaluate/table.h"
#include "fields/axes.h"

typedef struct TrackUnits {
    double frame_rate; /* frame numbers a second */
    double scale;      /* metres in one unit of a coordinate whose unit the file does not name */
} TrackUnits;

typedef struct Column {
    const char *name; /* for messages */
    int index;
    double unit; /* in seconds or metres */
} Column;

typedef struct Columns {
    Column id, time, ground[2];
    UpAxis up;     /* y if the ground's second column is named z */
    int first_row; /* of data */
    int width;     /* cells that a row may have */
    bool has_header;
} Columns;

bool find_columns(const Table *table, TrackUnits units, Columns *columns, AmbleError *error);

#endif
