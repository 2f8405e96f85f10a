#include "store/database.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/log.h"
#include "store/files.h"
#include "store/migrations.h"

enum {
    IDLE_READERS = 8,
    BUSY_MILLISECONDS = 5000
};

#define WRITER_SETTINGS                                                                                      \
    "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;"                        \
    "PRAGMA temp_store = MEMORY; PRAGMA journal_size_limit = 16777216"

struct Database {
    char path[PATH_MAX];
    /* Holds the owner's lock. Closing any descriptor of a file drops SQLite's locks on it, so this goes last.
     */
    int descriptor;
    pthread_mutex_t writing;
    sqlite3 *writer;
    pthread_mutex_t readers_lock;
    sqlite3 *readers[IDLE_READERS];
    int reader_count;
};

static void connect_to(Transaction *transaction, const char *path) {
    errno = 0;
    int code =
        sqlite3_open_v2(path, &transaction->connection, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL);
    if (code != SQLITE_OK) {
        transaction_fail(transaction, code);
        sqlite3_close(transaction->connection);
        transaction->connection = NULL;
        return;
    }
    sqlite3_busy_timeout(transaction->connection, BUSY_MILLISECONDS);
    /* Only the writer folds the log into the file, so a file that is refused stays as it was. */
    bool has_log = file_size_beside(path, "-wal") > 0;
    sqlite3_db_config(transaction->connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, has_log, NULL);
}

Transaction database_read(Database *database) {
    Transaction transaction = {.database = database};
    pthread_mutex_lock(&database->readers_lock);
    if (database->reader_count > 0) {
        transaction.connection = database->readers[--database->reader_count];
    }
    pthread_mutex_unlock(&database->readers_lock);
    if (!transaction.connection) {
        connect_to(&transaction, database->path);
    }
    sql_script(&transaction, "PRAGMA temp_store = MEMORY; BEGIN");
    return transaction;
}

Transaction database_write(Database *database) {
    pthread_mutex_lock(&database->writing);
    Transaction transaction = {.database = database, .connection = database->writer};
    /* An earlier rollback may itself have failed. */
    if (!sqlite3_get_autocommit(database->writer)) {
        sql_script(&transaction, "ROLLBACK");
    }
    sql_script(&transaction, "BEGIN IMMEDIATE");
    return transaction;
}

static void give_back(Database *database, sqlite3 *connection, bool is_sound) {
    if (connection && connection == database->writer) {
        if (!is_sound) {
            /* Pages that were read while the disk was failing must not outlive the fault. */
            sqlite3_db_release_memory(connection);
        }
        pthread_mutex_unlock(&database->writing);
        return;
    }
    pthread_mutex_lock(&database->readers_lock);
    bool kept = is_sound && database->reader_count < IDLE_READERS;
    if (kept) {
        database->readers[database->reader_count++] = connection;
    }
    pthread_mutex_unlock(&database->readers_lock);
    if (!kept) {
        sqlite3_close(connection);
    }
}

bool transaction_end(Transaction *transaction, bool succeeded, AmbleError *error) {
    sql_script(transaction, succeeded ? "COMMIT" : "ROLLBACK");
    AmbleStatus fault = transaction->fault.status;
    if (transaction->connection && !sqlite3_get_autocommit(transaction->connection)) {
        sqlite3_exec(transaction->connection, "ROLLBACK", NULL, NULL, NULL);
    }
    if (fault != AMBLE_OK && fault != AMBLE_NO_MEMORY && transaction->database->writer) {
        log_message(LOG_LEVEL_ERROR, "storage.failed", "%s", transaction->fault.message);
    }
    give_back(transaction->database, transaction->connection, fault == AMBLE_OK);
    if (fault != AMBLE_OK && error) {
        *error = transaction->fault;
    }
    return succeeded && fault == AMBLE_OK;
}

static bool take_ownership(Database *database, const char *path, AmbleError *error) {
    database->descriptor = open(path, O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR | S_IRGRP);
    if (database->descriptor < 0) {
        bool read_only = errno == EACCES || errno == EROFS || errno == EPERM;
        return amble_fail(error, AMBLE_STORAGE_FAILED, "", "%s. %s", strerror(errno),
                          read_only ? "It is read-only: make the file and its folder writable."
                                    : "Give the path of a file in a folder that exists.");
    }
    if (flock(database->descriptor, LOCK_EX | LOCK_NB) != 0) {
        return amble_fail(
            error, AMBLE_CONFLICT, "", "%s",
            errno == EWOULDBLOCK
                ? "It is in use by another daemon. Stop that one, or give this one its own --db."
                : strerror(errno));
    }
    /* A limit on the size of files is then a failed write, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    return true;
}

static void check_pages(Transaction *transaction) {
    if (sql_run(transaction, "PRAGMA quick_check(1)", NULL) && strcmp(sql_text(transaction, 0), "ok") != 0) {
        transaction_fail(transaction, SQLITE_CORRUPT);
    }
}

static bool inspect(Database *database, DatabaseUse use, int *format, AmbleError *error) {
    Transaction transaction = database_read(database);
    bool known = migrations_read_format(&transaction, format, error);
    if (known && use == DATABASE_OWN) {
        check_pages(&transaction);
    }
    if (known && use == DATABASE_VISIT && *format == 0) {
        known = amble_fail(error, AMBLE_NOT_FOUND, "", "It is empty.");
    }
    return transaction_end(&transaction, known, error);
}

static bool start_writer(Database *database, int format, AmbleError *error) {
    Transaction setup = {.database = database};
    connect_to(&setup, database->path);
    if (!sql_script(&setup, WRITER_SETTINGS)) {
        return transaction_end(&setup, false, error);
    }
    database->writer = setup.connection;
    sqlite3_db_config(database->writer, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, false, NULL);
    Transaction transaction = database_write(database);
    migrations_apply(&transaction, format);
    return transaction_end(&transaction, true, error);
}

/* SQLite gives meanings of its own to some relative names, such as ":memory:". */
static bool resolve_path(Database *database, const char *path, AmbleError *error) {
    return realpath(path, database->path) || amble_fail(error, AMBLE_NOT_FOUND, "", "%s.", strerror(errno));
}

Database *database_open(const char *path, DatabaseUse use, AmbleError *error) {
    Database *database = calloc(1, sizeof *database);
    if (!database) {
        amble_fail_no_memory(error);
        return NULL;
    }
    database->descriptor = -1;
    pthread_mutex_init(&database->writing, NULL);
    pthread_mutex_init(&database->readers_lock, NULL);
    int format = 0;
    AmbleError cause = {0};
    bool owns = use == DATABASE_OWN;
    if ((!owns || take_ownership(database, path, &cause)) && resolve_path(database, path, &cause) &&
        inspect(database, use, &format, &cause) && (!owns || start_writer(database, format, &cause))) {
        return database;
    }
    amble_fail(error, cause.status, "", "Cannot open the database %s. %s", path, cause.message);
    database_close(database);
    return NULL;
}

void database_close(Database *database) {
    if (!database) {
        return;
    }
    for (int i = 0; i < database->reader_count; i++) {
        sqlite3_close(database->readers[i]);
    }
    sqlite3_close(database->writer);
    if (database->descriptor >= 0) {
        close(database->descriptor);
    }
    pthread_mutex_destroy(&database->writing);
    pthread_mutex_destroy(&database->readers_lock);
    free(database);
}

/* VACUUM INTO reads one snapshot, so writes neither wait for it nor restart it. */
static bool copy_into(Database *database, const char *path, AmbleError *error) {
    Transaction transaction = database_read(database);
    check_pages(&transaction);
    sql_script(&transaction, "COMMIT");
    SQL(&transaction, "VACUUM INTO ?", SQL_TEXT(path));
    sql_script(&transaction, "BEGIN");
    return transaction_end(&transaction, true, error);
}

bool database_copy(Database *database, const char *path, AmbleError *error) {
    if (file_size_beside(path, "-wal") > 0) {
        return amble_fail(error, AMBLE_CONFLICT, "",
                          "%s-wal belongs to an earlier database and would damage this one. "
                          "Move it away, with %s-shm.",
                          path, path);
    }
    NewFile file;
    return new_file_begin(&file, path, error) &&
           new_file_end(&file, copy_into(database, file.draft_path, error), error);
}
