/* The SQLite file. One connection writes and syncs each commit; readers have their own, and never wait. */
#ifndef STORE_DATABASE_H
#define STORE_DATABASE_H

#include <sqlite3.h>
#include <stddef.h>
#include <stdint.h>

#include "amble/error.h"
#include "base/array.h"

typedef struct Database Database;

typedef enum DatabaseUse {
    DATABASE_OWN,   /* creates, checks and migrates the file, and keeps other owners out */
    DATABASE_VISIT, /* only reads, beside any owner */
} DatabaseUse;

Database *database_open(const char *path, DatabaseUse use, AmbleError *error);

/* Accepts NULL. */
void database_close(Database *database);

/* Writes a checked copy as of one moment. `path` appears only when the copy is whole and on the disk. */
bool database_copy(Database *database, const char *path, AmbleError *error);

/* After a fault, every statement does nothing and finds no rows, and transaction_end reports that fault. So a
 * run of statements needs only one check. */
typedef struct Transaction {
    Database *database;
    sqlite3 *connection;
    sqlite3_stmt *statement; /* the latest */
    const char *sql;         /* its text, by which a repeat is known */
    AmbleError fault;
} Transaction;

Transaction database_read(Database *database);

/* Waits for other writers. */
Transaction database_write(Database *database);

/* Commits if `succeeded` and there was no fault, and otherwise rolls back. A fault replaces what is in
 * `error`. */
bool transaction_end(Transaction *transaction, bool succeeded, AmbleError *error);

/* Records a fault by its SQLite result code, unless there is one already. Returns false. */
bool transaction_fail(Transaction *transaction, int code);

typedef struct SqlValue {
    int type; /* SQLITE_INTEGER and so on */
    int64_t integer;
    double real;
    const void *bytes;
    size_t size;
} SqlValue;

#define SQL_INTEGER(value)                                                                                   \
    { .type = SQLITE_INTEGER, .integer = (value) }
#define SQL_REAL(value)                                                                                      \
    { .type = SQLITE_FLOAT, .real = (value) }
#define SQL_TEXT(text)                                                                                       \
    { .type = SQLITE_TEXT, .bytes = (text) }
#define SQL_BLOB(start, length)                                                                              \
    { .type = SQLITE_BLOB, .bytes = (start), .size = (length) }

/* Runs a statement, whose text must be a constant, as far as its first row. Tells whether there is one. */
#define SQL(transaction, sql, ...) sql_run(transaction, sql, (const SqlValue[]){__VA_ARGS__, {0}})

/* `values` ends with a zeroed one, or is NULL. */
bool sql_run(Transaction *transaction, const char *sql, const SqlValue *values);

bool sql_next_row(Transaction *transaction);

/* Runs any number of statements. False after a fault. */
bool sql_script(Transaction *transaction, const char *sql);

int64_t sql_integer(Transaction *transaction, int column);

double sql_real(Transaction *transaction, int column);

/* These last until the next row, and are never NULL. */

const char *sql_text(Transaction *transaction, int column);

const void *sql_blob(Transaction *transaction, int column, size_t *size);

/* A positive number that no other change has had, on this daemon or another. */
int64_t new_revision(void);

#endif
