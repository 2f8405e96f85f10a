/* Statements, and the wording of their faults. */
#include <errno.h>
#include <string.h>

#include "store/database.h"

static bool is_out_of_space(int code, int system_error) {
    bool is_file_fault = code == SQLITE_IOERR || code == SQLITE_CANTOPEN;
    return code == SQLITE_FULL ||
           (is_file_fault && (system_error == ENOSPC || system_error == EDQUOT || system_error == EFBIG));
}

bool transaction_fail(Transaction *transaction, int code) {
    AmbleError *fault = &transaction->fault;
    if (fault->status != AMBLE_OK) {
        return false;
    }
    /* SQLite does not keep the errno of a failed commit. */
    int system_error = errno;
    int kind = code & 0xFF;
    if (kind == SQLITE_NOMEM || code == SQLITE_IOERR_NOMEM) {
        return amble_fail_no_memory(fault);
    }
    if (is_out_of_space(kind, system_error)) {
        return amble_fail(fault, AMBLE_DISK_FULL, "",
                          "The disk is full. Nothing was changed. Free some space and try again.");
    }
    if (kind == SQLITE_CORRUPT || kind == SQLITE_NOTADB) {
        return amble_fail(fault, AMBLE_STORAGE_FAILED, "",
                          "The database is damaged (%s). Nothing was changed. Restore a backup.",
                          sqlite3_errstr(code));
    }
    if (kind == SQLITE_READONLY ||
        (kind == SQLITE_IOERR && (system_error == EROFS || system_error == EPERM))) {
        return amble_fail(
            fault, AMBLE_STORAGE_FAILED, "",
            "The database is read-only. Nothing was changed. Make the file and its folder writable.");
    }
    bool has_detail = transaction->connection && sqlite3_errcode(transaction->connection) == code;
    return amble_fail(fault, AMBLE_STORAGE_FAILED, "", "The database failed: %s. Nothing was changed.",
                      has_detail ? sqlite3_errmsg(transaction->connection) : sqlite3_errstr(code));
}

static int bind_value(sqlite3_stmt *statement, int place, const SqlValue *value) {
    switch (value->type) {
    case SQLITE_INTEGER:
        return sqlite3_bind_int64(statement, place, value->integer);
    case SQLITE_FLOAT:
        return sqlite3_bind_double(statement, place, value->real);
    case SQLITE_TEXT:
        return sqlite3_bind_text(statement, place, value->bytes, -1, SQLITE_STATIC);
    default:
        return sqlite3_bind_blob64(statement, place, value->bytes, value->size, SQLITE_STATIC);
    }
}

static void forget_statement(Transaction *transaction) {
    sqlite3_finalize(transaction->statement);
    transaction->statement = NULL;
    transaction->sql = NULL;
}

bool sql_run(Transaction *transaction, const char *sql, const SqlValue *values) {
    if (transaction->fault.status != AMBLE_OK) {
        return false;
    }
    int code = SQLITE_OK;
    if (sql == transaction->sql) {
        code = sqlite3_reset(transaction->statement);
    } else {
        forget_statement(transaction);
        code = sqlite3_prepare_v2(transaction->connection, sql, -1, &transaction->statement, NULL);
        transaction->sql = sql;
    }
    for (int i = 0; code == SQLITE_OK && values && values[i].type; i++) {
        code = bind_value(transaction->statement, i + 1, &values[i]);
    }
    return code == SQLITE_OK ? sql_next_row(transaction) : transaction_fail(transaction, code);
}

bool sql_next_row(Transaction *transaction) {
    if (transaction->fault.status != AMBLE_OK) {
        return false;
    }
    errno = 0;
    int code = sqlite3_step(transaction->statement);
    return code == SQLITE_ROW || (code != SQLITE_DONE && transaction_fail(transaction, code));
}

bool sql_script(Transaction *transaction, const char *sql) {
    forget_statement(transaction);
    if (transaction->fault.status != AMBLE_OK) {
        return false;
    }
    errno = 0;
    int code = sqlite3_exec(transaction->connection, sql, NULL, NULL, NULL);
    return code == SQLITE_OK || transaction_fail(transaction, code);
}

int64_t sql_integer(Transaction *transaction, int column) {
    return sqlite3_column_int64(transaction->statement, column);
}

double sql_real(Transaction *transaction, int column) {
    return sqlite3_column_double(transaction->statement, column);
}

static const void *unless_missing(Transaction *transaction, const void *bytes) {
    if (!bytes) {
        bool out_of_memory = sqlite3_errcode(transaction->connection) == SQLITE_NOMEM;
        transaction_fail(transaction, out_of_memory ? SQLITE_NOMEM : SQLITE_CORRUPT);
    }
    return bytes ? bytes : "";
}

const char *sql_text(Transaction *transaction, int column) {
    return unless_missing(transaction, sqlite3_column_text(transaction->statement, column));
}

const void *sql_blob(Transaction *transaction, int column, size_t *size) {
    const void *bytes = sqlite3_column_blob(transaction->statement, column);
    *size = bytes ? sqlite3_column_bytes(transaction->statement, column) : 0;
    return unless_missing(transaction, bytes);
}

int64_t new_revision(void) {
    uint64_t bits = 0;
    sqlite3_randomness(sizeof bits, &bits);
    return (int64_t)(bits >> 1 | 1);
}
