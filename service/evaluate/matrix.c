#include "evaluate/matrix.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/names.h"

enum {
    FEWEST_PATHS = 3,
};

/* Its square is still far from overflow. */
static const double LARGEST_COST = 1e100;

bool cost_matrix_create(int count, CostMatrix *matrix, AmbleError *error) {
    *matrix = (CostMatrix){0};
    if (count < FEWEST_PATHS || count > AMBLE_MAX_COMPARED_PATHS) {
        return amble_fail(error, count < FEWEST_PATHS ? AMBLE_INVALID : AMBLE_TOO_LARGE, "",
                          "a cost matrix takes %d to %d paths, not %d", FEWEST_PATHS,
                          AMBLE_MAX_COMPARED_PATHS, count);
    }
    *matrix = (CostMatrix){.count = count,
                           .names = calloc(count, sizeof *matrix->names),
                           .costs = calloc(count * count, sizeof *matrix->costs),
                           .pairs = calloc(count * count, sizeof *matrix->pairs)};
    if (!matrix->names || !matrix->costs || !matrix->pairs) {
        cost_matrix_free(matrix);
        return amble_fail_no_memory(error);
    }
    return true;
}

static int find_name(const CostMatrix *matrix, const char *name) {
    for (int i = 0; i < matrix->count; i++) {
        if (strcasecmp(matrix->names[i], name) == 0) {
            return i;
        }
    }
    return -1;
}

/* The first row that is wide enough: titles above it are narrower. */
static int find_header(const Table *table) {
    for (int row = 0; row < table->rows.count; row++) {
        if (table->rows.items[row].count > FEWEST_PATHS) {
            return row;
        }
    }
    return 0;
}

/* Where a matrix lies in its table. */
typedef struct Layout {
    const Table *table;
    int header;
    int label_column; /* with the rows' names */
    int cost_columns[AMBLE_MAX_COMPARED_PATHS];
    int count; /* of cost columns, which may be more than were stored */
    bool has_row[AMBLE_MAX_COMPARED_PATHS];
} Layout;

static bool has_numbers(const Table *table, int first_row, int column) {
    double number = 0;
    for (int row = first_row; row < table->rows.count; row++) {
        if (table_is_number(table, row, column, &number)) {
            return true;
        }
    }
    return false;
}

/* The names stand in the first column, or in the last if that holds a path's name and the first does not.
 * Other columns without a number, such as remarks, are passed over. */
static Layout find_layout(const Table *table) {
    Layout layout = {.table = table, .header = find_header(table)};
    int width = table->rows.items[layout.header].count;
    int last_row = table->rows.count - 1;
    for (int column = 0; column < width - 1; column++) {
        if (strcasecmp(table_cell(table, layout.header, column), table_cell(table, last_row, width - 1)) ==
                0 &&
            !has_numbers(table, layout.header + 1, width - 1)) {
            layout.label_column = width - 1;
        }
    }
    for (int column = 0; column < width; column++) {
        if (column != layout.label_column && has_numbers(table, layout.header + 1, column) &&
            layout.count++ < AMBLE_MAX_COMPARED_PATHS) {
            layout.cost_columns[layout.count - 1] = column;
        }
    }
    return layout;
}

static bool read_names(const Layout *layout, CostMatrix *matrix, AmbleError *error) {
    for (int i = 0; i < matrix->count; i++) {
        const char *name = table_cell(layout->table, layout->header, layout->cost_columns[i]);
        if (!*name || strlen(name) > AMBLE_MAX_NAME || find_name(matrix, name) >= 0) {
            return amble_fail(
                error, AMBLE_INVALID, "", "line %d: column %d needs its own name, of 1 to %d bytes",
                layout->table->rows.items[layout->header].line, layout->cost_columns[i] + 1, AMBLE_MAX_NAME);
        }
        amble_copy_name(matrix->names[i], name);
    }
    return true;
}

static bool read_costs(Layout *layout, int row, CostMatrix *matrix, AmbleError *error) {
    const Table *table = layout->table;
    int line = table->rows.items[row].line;
    const char *name = table_cell(table, row, layout->label_column);
    int index = find_name(matrix, name);
    if (index < 0 || layout->has_row[index]) {
        return amble_fail(error, AMBLE_INVALID, "", "line %d is named \"%.64s\", which %s", line, name,
                          index < 0 ? "is not the name of a column of costs" : "has a row already");
    }
    if (table->rows.items[row].count > table->rows.items[layout->header].count) {
        return amble_fail(error, AMBLE_INVALID, "", "line %d has more cells than the header", line);
    }
    layout->has_row[index] = true;
    for (int i = 0; i < matrix->count; i++) {
        double *cost = &matrix->costs[index * matrix->count + i];
        if (!table_number(table, row, layout->cost_columns[i], matrix->names[i], cost, error)) {
            return false;
        }
        if (*cost < 0 || *cost > LARGEST_COST) {
            return amble_fail(error, AMBLE_INVALID, "", "line %d: %s must be a cost from 0 to %g", line,
                              matrix->names[i], LARGEST_COST);
        }
    }
    return true;
}

bool cost_matrix_read(const Table *table, CostMatrix *matrix, AmbleError *error) {
    Layout layout = find_layout(table);
    if (!cost_matrix_create(layout.count, matrix, error) || !read_names(&layout, matrix, error) ||
        !table_check_decimal_marks(table, layout.header + 1, error)) {
        return false;
    }
    for (int row = layout.header + 1; row < table->rows.count; row++) {
        if (!read_costs(&layout, row, matrix, error)) {
            return false;
        }
    }
    for (int i = 0; i < matrix->count; i++) {
        if (!layout.has_row[i]) {
            return amble_fail(error, AMBLE_INVALID, "", "the column %s has no row", matrix->names[i]);
        }
    }
    return true;
}

Groups cost_matrix_columns(const CostMatrix *matrix) {
    return (Groups){matrix->costs, matrix->count, matrix->count};
}

bool cost_matrix_analyse(CostMatrix *matrix, AmbleError *error) {
    Groups columns = cost_matrix_columns(matrix);
    matrix->anova = one_way_anova(columns);
    if (!isfinite(matrix->anova.f)) {
        return amble_fail(error, AMBLE_INVALID, "", "the costs do not vary, so there is nothing to test");
    }
    for (int first = 0; first < matrix->count; first++) {
        for (int second = first + 1; second < matrix->count; second++) {
            matrix->pairs[first * matrix->count + second] =
                tukey_pair(columns, &matrix->anova, first, second);
        }
    }
    return true;
}

void cost_matrix_free(CostMatrix *matrix) {
    free(matrix->names);
    free(matrix->costs);
    free(matrix->pairs);
    *matrix = (CostMatrix){0};
}
