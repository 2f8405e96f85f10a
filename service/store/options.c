#include "store/options.h"

#include <limits.h>

static void set_defaults(void *options) {
    ((DatabaseOptions *)options)->db = "amble.db";
}

static const Field fields[] = {
    {"db", FIELD_TEXT, AT(DatabaseOptions, db), "The daemon's SQLite file.", .max = PATH_MAX},
};

const Schema database_options_schema = {"DatabaseOptions", "Which database.", FIELDS(DatabaseOptions, fields),
                                        .defaults = set_defaults};
