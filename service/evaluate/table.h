/* Reads a table from text as spreadsheets and scripts save it: UTF-8 or UTF-16, any line ends, and cells
 * parted by commas, semicolons, tabs or runs of spaces. */
#ifndef EVALUATE_TABLE_H
#define EVALUATE_TABLE_H

#include "amble/error.h"
#include "base/array.h"

typedef struct TableRow {
    int line;       /* in the file, from 1 */
    int first_cell; /* its place in the table's `cells` */
    int count;      /* without the empty cells at its end */
} TableRow;

/* Empty rows and comments (# ...) are left out. A zeroed table is empty. */
typedef struct Table {
    ARRAY_OF(char) text;
    ARRAY_OF(int) cells; /* where each starts in `text` */
    ARRAY_OF(TableRow) rows;
    char separator;
} Table;

/* The caller frees the table, also after a failure. */
bool table_parse(const void *bytes, size_t size, Table *table, AmbleError *error);

bool table_read_file(const char *path, Table *table, AmbleError *error);

void table_free(Table *table);

/* Trimmed, and empty past the row's end. */
const char *table_cell(const Table *table, int row, int column);

/* Whether the cell is a finite number. A comma is a decimal mark, unless commas part the cells. */
bool table_is_number(const Table *table, int row, int column, double *number);

/* The same, with an error that names the line and calls the column `what`. */
bool table_number(const Table *table, int row, int column, const char *what, double *number,
                  AmbleError *error);

/* Fails if some numbers have a point and some a comma, since one of the two may then mark thousands. */
bool table_check_decimal_marks(const Table *table, int first_row, AmbleError *error);

#endif
