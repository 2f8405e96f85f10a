#include "store/migrations.h"

#include <stdio.h>

/* "Ambl" */
#define APPLICATION_ID 0x416D626C

static int read_number(Transaction *transaction, const char *sql) {
    return sql_run(transaction, sql, NULL) ? (int)sql_integer(transaction, 0) : 0;
}

int migrations_latest_format(void) {
    int count = 0;
    while (migration_scripts[count]) {
        count++;
    }
    return count;
}

static bool refuse_newer(Transaction *transaction, int format, AmbleError *error) {
    bool is_named = SQL(transaction, "SELECT release FROM migrations WHERE format = ?", SQL_INTEGER(format));
    amble_fail(
        error, AMBLE_CONFLICT, "",
        "It has format %d, from a newer release%s%.32s. This is Amble " AMBLE_VERSION
        ", which knows formats up to %d. Run the newer release, or restore a backup. Nothing was changed.",
        format, is_named ? ", Amble " : "", is_named ? sql_text(transaction, 0) : "",
        migrations_latest_format());
    /* A newer format need not have that table. */
    transaction->fault = (AmbleError){0};
    return false;
}

bool migrations_read_format(Transaction *transaction, int *format, AmbleError *error) {
    int application = read_number(transaction, "PRAGMA application_id");
    *format = read_number(transaction, "PRAGMA user_version");
    if (application == APPLICATION_ID && *format > migrations_latest_format()) {
        return refuse_newer(transaction, *format, error);
    }
    bool is_empty =
        !application && !*format && !read_number(transaction, "SELECT count(*) FROM sqlite_schema");
    if (!is_empty && (application != APPLICATION_ID || *format < 1)) {
        return amble_fail(error, AMBLE_CONFLICT, "",
                          "It is another program's database. Nothing was changed.");
    }
    return true;
}

void migrations_apply(Transaction *transaction, int from_format) {
    int latest = migrations_latest_format();
    for (int format = from_format + 1; format <= latest; format++) {
        sql_script(transaction, migration_scripts[format - 1]);
        SQL(transaction, "INSERT INTO migrations VALUES (?, ?)", SQL_INTEGER(format),
            SQL_TEXT(AMBLE_VERSION));
    }
    if (from_format < latest) {
        char pragmas[96];
        snprintf(pragmas, sizeof pragmas, "PRAGMA application_id = %d; PRAGMA user_version = %d",
                 APPLICATION_ID, latest);
        sql_script(transaction, pragmas);
    }
}
