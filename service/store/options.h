/* The flag that the commands on a database share. */
#ifndef STORE_OPTIONS_H
#define STORE_OPTIONS_H

#include "fields/fields.h"

typedef struct DatabaseOptions {
    const char *db;
} DatabaseOptions;

extern const Schema database_options_schema;

#endif
