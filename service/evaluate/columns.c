#include "evaluate/columns.h"

#include <ctype.h>
#include <string.h>

typedef enum Role {
    ROLE_ID,
    ROLE_TIME,
    ROLE_FRAME,
    ROLE_X,
    ROLE_Y,
    ROLE_Z,
    ROLE_COUNT,
} Role;

enum {
    HEADER_ROWS_SEARCHED = 50,
    WORD_SIZE = 32,
    SHORT_FORM_COLUMNS = 4,
    OBSMAT_COLUMNS = 8,
    OBSMAT_Y_COLUMN = 4,
};

/* Compared in lower case, without anything but letters and digits. The first is the name in messages. */
static const char *const *const ROLE_NAMES[ROLE_COUNT] = {
    [ROLE_ID] = (const char *const[]){"id", "person", "personid", "pedestrian", "pedestrianid", "ped",
                                      "pedid", "agent", "agentid", "track", "trackid", NULL},
    [ROLE_TIME] = (const char *const[]){"time", "t", "timestamp", "seconds", NULL},
    [ROLE_FRAME] = (const char *const[]){"frame", "frameid", "framenumber", "frameno", NULL},
    [ROLE_X] = (const char *const[]){"x", "posx", "xpos", "positionx", "xposition", NULL},
    [ROLE_Y] = (const char *const[]){"y", "posy", "ypos", "positiony", "yposition", NULL},
    [ROLE_Z] = (const char *const[]){"z", "posz", "zpos", "positionz", "zposition", NULL},
};

static const struct {
    const char *name;
    bool of_time;
    double size;
} UNITS[] = {
    {"s", true, 1},       {"sec", true, 1},      {"seconds", true, 1}, {"ms", true, 0.001},
    {"m", false, 1},      {"metres", false, 1},  {"meters", false, 1}, {"cm", false, 0.01},
    {"mm", false, 0.001}, {"ft", false, 0.3048},
};

typedef struct Header {
    Column columns[ROLE_COUNT]; /* without a name if it is not there; with unit 0 if none is named */
    int found;
    Role repeated; /* ROLE_COUNT if none is */
} Header;

static void squeeze(const char *text, char word[WORD_SIZE]) {
    int length = 0;
    for (; *text && length < WORD_SIZE - 1; text++) {
        if (isalnum((unsigned char)*text) || (unsigned char)*text > '~') {
            word[length++] = (char)tolower((unsigned char)*text);
        }
    }
    word[length] = '\0';
}

/* 0 if the word is no unit for that column. */
static double unit_named(const char *word, Role role) {
    for (int i = 0; i < COUNT_OF(UNITS); i++) {
        bool fits = UNITS[i].of_time ? role == ROLE_TIME : role >= ROLE_X;
        if (fits && strcmp(word, UNITS[i].name) == 0) {
            return UNITS[i].size;
        }
    }
    return 0;
}

/* A title may end in its unit: "x (cm)", "time_ms". */
static bool has_role(const char *word, Role role, double *unit) {
    for (const char *const *name = ROLE_NAMES[role]; *name; name++) {
        if (strncmp(word, *name, strlen(*name)) == 0) {
            const char *rest = word + strlen(*name);
            *unit = unit_named(rest, role);
            if (!*rest || *unit > 0) {
                return true;
            }
        }
    }
    return false;
}

static Header read_header(const Table *table, int row) {
    Header header = {.repeated = ROLE_COUNT};
    for (int index = 0; index < table->rows.items[row].count; index++) {
        char word[WORD_SIZE];
        squeeze(table_cell(table, row, index), word);
        for (Role role = 0; role < ROLE_COUNT; role++) {
            double unit = 0;
            if (has_role(word, role, &unit)) {
                header.repeated = header.columns[role].name ? role : header.repeated;
                header.columns[role] = (Column){ROLE_NAMES[role][0], index, unit};
                header.found++;
            }
        }
    }
    return header;
}

/* Whether the row gives the units of the header above it. */
static bool take_units(const Table *table, int row, Header *header) {
    Header with_units = *header;
    for (Role role = 0; role < ROLE_COUNT; role++) {
        Column *column = &with_units.columns[role];
        if (column->name && role != ROLE_ID && role != ROLE_FRAME) {
            char word[WORD_SIZE];
            squeeze(table_cell(table, row, column->index), word);
            if (strcmp(table_cell(table, row, column->index), "-") == 0) {
                continue;
            }
            column->unit = unit_named(word, role);
            if (column->unit == 0) {
                return false;
            }
        }
    }
    *header = with_units;
    return true;
}

static double spread_of(const Table *table, int first_row, Column column) {
    double low = INFINITY;
    double high = -INFINITY;
    for (int row = first_row; row < table->rows.count; row++) {
        double value = 0;
        if (table_is_number(table, row, column.index, &value)) {
            low = fmin(low, value);
            high = fmax(high, value);
        }
    }
    return (high - low) * column.unit;
}

static bool check_header(const Header *header, int line, AmbleError *error) {
    const Column *named = header->columns;
    const char *missing = !named[ROLE_ID].name                                ? "id"
                          : !named[ROLE_TIME].name && !named[ROLE_FRAME].name ? "time or frame"
                          : !named[ROLE_X].name                               ? "x"
                          : !named[ROLE_Y].name && !named[ROLE_Z].name        ? "y or z"
                                                                              : NULL;
    if (missing) {
        return amble_fail(error, AMBLE_INVALID, "", "line %d: the header has no column %s", line, missing);
    }
    return header->repeated == ROLE_COUNT ||
           amble_fail(error, AMBLE_INVALID, "", "line %d: two columns could be %s; rename one", line,
                      ROLE_NAMES[header->repeated][0]);
}

static void use_header(const Table *table, int row, Header header, TrackUnits units, Columns *columns) {
    bool has_units = row + 1 < table->rows.count && take_units(table, row + 1, &header);
    Column *named = header.columns;
    for (Role role = ROLE_TIME; role < ROLE_COUNT; role++) {
        double usual = role == ROLE_TIME ? 1 : role == ROLE_FRAME ? 1 / units.frame_rate : units.scale;
        named[role].unit = named[role].unit > 0 ? named[role].unit : usual;
    }
    int first_row = row + 1 + has_units;
    /* Given both, the height is the one that varies less. */
    bool z_is_ground = !named[ROLE_Y].name ||
                       (named[ROLE_Z].name && spread_of(table, first_row, named[ROLE_Z]) >
                                                  fmax(spread_of(table, first_row, named[ROLE_Y]), 0));
    *columns = (Columns){.id = named[ROLE_ID],
                         .time = named[named[ROLE_TIME].name ? ROLE_TIME : ROLE_FRAME],
                         .ground = {named[ROLE_X], named[z_is_ground ? ROLE_Z : ROLE_Y]},
                         .up = z_is_ground ? UP_Y : UP_Z,
                         .first_row = first_row,
                         .width = table->rows.items[row].count,
                         .has_header = true};
}

static bool use_bare_form(const Table *table, TrackUnits units, Columns *columns, AmbleError *error) {
    const TableRow *first = &table->rows.items[0];
    double frame = 0;
    if ((first->count != SHORT_FORM_COLUMNS && first->count != OBSMAT_COLUMNS) ||
        !table_is_number(table, 0, 0, &frame)) {
        return amble_fail(error, AMBLE_INVALID, "",
                          "line %d: expected a header that names id, time (or frame), x and y; or rows of "
                          "`frame id x y`; or the eight columns of obsmat.txt",
                          first->line);
    }
    int y_column = first->count == OBSMAT_COLUMNS ? OBSMAT_Y_COLUMN : SHORT_FORM_COLUMNS - 1;
    *columns = (Columns){.id = {"id", 1, 1},
                         .time = {"frame", 0, 1 / units.frame_rate},
                         .ground = {{"x", 2, units.scale}, {"y", y_column, units.scale}},
                         .up = UP_Z,
                         .width = first->count};
    return true;
}

bool find_columns(const Table *table, TrackUnits units, Columns *columns, AmbleError *error) {
    Header best = {0};
    int best_row = 0;
    for (int row = 0; row < table->rows.count && row < HEADER_ROWS_SEARCHED; row++) {
        Header header = read_header(table, row);
        if (header.found > best.found) {
            best = header;
            best_row = row;
        }
    }
    if (best.found < 2) {
        return use_bare_form(table, units, columns, error);
    }
    if (!check_header(&best, table->rows.items[best_row].line, error)) {
        return false;
    }
    use_header(table, best_row, best, units, columns);
    return true;
}
