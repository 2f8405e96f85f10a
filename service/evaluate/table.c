#include "evaluate/table.h"

#include <csv.h>
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "amble/limits.h"
#include "base/unicode.h"
#include "evaluate/files.h"

enum {
    LINES_SAMPLED = 200,
    LONGEST_NUMBER = 63,
};

static const char TYPOGRAPHIC_MINUS[] = "\u2212";
static const char NO_BREAK_SPACE[] = "\u00a0";

typedef struct Reader {
    Table *table;
    TableRow row; /* its line is 0 between rows */
    bool out_of_memory;
} Reader;

/* Returns text from malloc. Bytes of an old code page pass: they can stand only in names. */
static char *decode_table_text(const char *bytes, size_t size, AmbleError *error) {
    Buffer spare = {0};
    TextSpan span = size > 0 ? text_as_utf8(bytes, size, &spare) : (TextSpan){"", 0};
    char *text = spare.failed ? NULL : strndup(span.size > 0 ? span.bytes : "", span.size);
    buffer_free(&spare);
    if (!text) {
        amble_fail_no_memory(error);
    } else if (strlen(text) < span.size) {
        amble_fail(error, AMBLE_INVALID, "", "the file is not text; save it as CSV");
        free(text);
        return NULL;
    }
    return text;
}

/* Turns every line end into a line feed, and what word processors make of spaces and signs into ASCII. */
static void normalise(char *text) {
    char *out = text;
    for (const char *in = text; *in;) {
        if (*in == '\r') {
            *out++ = '\n';
            in += in[1] == '\n' ? 2 : 1;
        } else if (strncmp(in, TYPOGRAPHIC_MINUS, strlen(TYPOGRAPHIC_MINUS)) == 0) {
            *out++ = '-';
            in += strlen(TYPOGRAPHIC_MINUS);
        } else if (strncmp(in, NO_BREAK_SPACE, strlen(NO_BREAK_SPACE)) == 0) {
            *out++ = ' ';
            in += strlen(NO_BREAK_SPACE);
        } else {
            *out++ = *in++;
        }
    }
    *out = '\0';
}

static const char *next_line(const char *line) {
    const char *end = strchrnul(line, '\n');
    return *end ? end + 1 : end;
}

/* How many of the first lines have the mark at least twice, outside quotes; 0 if that is only a few. */
static int count_parted_lines(const char *text, char mark) {
    int lines = 0;
    int parted = 0;
    for (const char *line = text; *line && lines < LINES_SAMPLED; line = next_line(line)) {
        const char *start = line + strspn(line, " \t");
        int marks = 0;
        bool quoted = false;
        for (const char *at = line; *at && *at != '\n'; at++) {
            quoted ^= *at == '"';
            marks += *at == mark && !quoted;
        }
        if (!strchr("\n#", *start)) {
            lines++;
            parted += marks >= 2;
        }
    }
    return parted * 3 > lines ? parted : 0;
}

/* The mark that parts most lines. Commas lose a tie, because they are also decimal marks. */
static char find_separator(const char *text) {
    char separator = ' ';
    int most = 0;
    for (const char *mark = ";\t,"; *mark; mark++) {
        int parted = count_parted_lines(text, *mark);
        if (parted > most) {
            most = parted;
            separator = *mark;
        }
    }
    return separator;
}

static void take_cell(void *cell, size_t size, void *context) {
    Reader *reader = context;
    Table *table = reader->table;
    const char *start = cell;
    for (; size > 0 && strchr(" \t\n", *start); size--) {
        start++;
    }
    while (size > 0 && strchr(" \t\n", start[size - 1])) {
        size--;
    }
    if (!ARRAY_RESERVE(&table->text, table->text.count + (int)size + 1) ||
        !ARRAY_PUSH(&table->cells, table->text.count)) {
        reader->out_of_memory = true;
        return;
    }
    if (size > 0) {
        memcpy(table->text.items + table->text.count, start, size);
        reader->row.count = table->cells.count - reader->row.first_cell;
    }
    table->text.count += (int)size;
    table->text.items[table->text.count++] = '\0';
}

static void end_row(__attribute__((unused)) int terminator, void *context) {
    Reader *reader = context;
    Table *table = reader->table;
    if (reader->row.count > 0 && !ARRAY_PUSH(&table->rows, reader->row)) {
        reader->out_of_memory = true;
    }
    reader->row = (TableRow){.first_cell = table->cells.count};
}

/* A comment, the fence round text that was copied from a page, or Excel's note of the separator. */
static bool is_remark(const char *line) {
    line += strspn(line, " ");
    /* A row that starts with a spreadsheet's error, such as #REF! or ####, must not be lost unseen. */
    bool comment = line[0] == '#' && line[1] != '#' && !isupper((unsigned char)line[1]);
    return comment || strncmp(line, "```", strlen("```")) == 0 || strncmp(line, "sep=", strlen("sep=")) == 0;
}

static void split_at_blanks(char *line, Reader *reader) {
    for (char *at = line + strspn(line, " \t"); !strchr("\n", *at); at += strspn(at, " \t")) {
        size_t size = strcspn(at, " \t\n");
        take_cell(at, size, reader);
        at += size;
    }
    end_row('\n', reader);
}

static int is_blank(unsigned char character) {
    return character == ' ';
}

static bool split(char *text, Reader *reader, AmbleError *error) {
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL | CSV_STRICT | CSV_STRICT_FINI);
    csv_set_delim(&parser, reader->table->separator);
    csv_set_space_func(&parser, is_blank);
    int number = 1;
    for (char *line = text; *line && !reader->out_of_memory; number++) {
        size_t size = next_line(line) - line;
        bool starts_row = reader->row.line == 0;
        reader->row.line = starts_row ? number : reader->row.line;
        if (starts_row && is_remark(line)) {
            end_row('\n', reader);
        } else if (reader->table->separator == ' ') {
            split_at_blanks(line, reader);
        } else if (csv_parse(&parser, line, size, take_cell, end_row, reader) < size) {
            reader->out_of_memory = csv_error(&parser) != CSV_EPARSE;
            break;
        }
        line += size;
    }
    bool closed = csv_error(&parser) == CSV_SUCCESS && csv_fini(&parser, take_cell, end_row, reader) == 0;
    csv_free(&parser);
    if (reader->out_of_memory) {
        return amble_fail_no_memory(error);
    }
    return closed || amble_fail(error, AMBLE_INVALID, "", "line %d: a quote is out of place or never closed",
                                reader->row.line);
}

bool table_parse(const void *bytes, size_t size, Table *table, AmbleError *error) {
    *table = (Table){0};
    if (size > AMBLE_MAX_TABLE_BYTES) {
        return amble_fail(error, AMBLE_TOO_LARGE, "", "the file is larger than %d MB",
                          AMBLE_MAX_TABLE_BYTES >> 20);
    }
    char *text = decode_table_text(bytes, size, error);
    if (!text) {
        return false;
    }
    normalise(text);
    table->separator = find_separator(text);
    Reader reader = {.table = table};
    bool parsed = split(text, &reader, error);
    free(text);
    return parsed && (table->rows.count > 0 || amble_fail(error, AMBLE_INVALID, "", "the file is empty"));
}

void table_free(Table *table) {
    ARRAY_FREE(&table->text);
    ARRAY_FREE(&table->cells);
    ARRAY_FREE(&table->rows);
}

const char *table_cell(const Table *table, int row, int column) {
    const TableRow *cells = &table->rows.items[row];
    return column < cells->count ? table->text.items + table->cells.items[cells->first_cell + column] : "";
}

bool table_is_number(const Table *table, int row, int column, double *number) {
    const char *cell = table_cell(table, row, column);
    size_t size = strlen(cell);
    if (size == 0 || size > LONGEST_NUMBER || strspn(cell, "0123456789+-.,eE") < size) {
        return false;
    }
    char digits[LONGEST_NUMBER + 1];
    memcpy(digits, cell, size + 1);
    char *comma = strchr(digits, ',');
    if (comma && table->separator != ',') {
        *comma = '.';
    }
    char *end = NULL;
    *number = strtod(digits, &end);
    return *end == '\0' && isfinite(*number);
}

bool table_number(const Table *table, int row, int column, const char *what, double *number,
                  AmbleError *error) {
    if (table_is_number(table, row, column, number)) {
        return true;
    }
    int line = table->rows.items[row].line;
    const char *cell = table_cell(table, row, column);
    if (!*cell) {
        return amble_fail(error, AMBLE_INVALID, "", "line %d: %s is missing", line, what);
    }
    return amble_fail(error, AMBLE_INVALID, "",
                      "line %d: %s is \"%.40s\"; write a plain number, such as -1234.5", line, what, cell);
}

bool table_read_file(const char *path, Table *table, AmbleError *error) {
    *table = (Table){0};
    Buffer bytes = {0};
    bool parsed = read_input_file(path, &bytes, error) && table_parse(bytes.bytes, bytes.size, table, error);
    buffer_free(&bytes);
    return parsed;
}

bool table_check_decimal_marks(const Table *table, int first_row, AmbleError *error) {
    int point_line = 0;
    int comma_line = 0;
    for (int row = first_row; row < table->rows.count && !(point_line && comma_line); row++) {
        for (int column = 0; column < table->rows.items[row].count; column++) {
            const char *mark = strpbrk(table_cell(table, row, column), ".,");
            int *line = mark && *mark == '.' ? &point_line : &comma_line;
            double number = 0;
            if (mark && !*line && table_is_number(table, row, column, &number)) {
                *line = table->rows.items[row].line;
            }
        }
    }
    return !point_line || !comma_line ||
           amble_fail(error, AMBLE_INVALID, "",
                      "line %d has a number with a point and line %d one with a comma; use one decimal mark, "
                      "and none between thousands",
                      point_line, comma_line);
}
