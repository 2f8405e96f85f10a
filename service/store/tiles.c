#include "store/tiles.h"

#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/log.h"
#include "store/database.h"

#define TILES_SETUP                                                                                          \
    "PRAGMA locking_mode = EXCLUSIVE; PRAGMA synchronous = OFF; PRAGMA journal_mode = WAL;"                  \
    "PRAGMA journal_size_limit = 4194304;"                                                                   \
    "CREATE TABLE IF NOT EXISTS tiles (world TEXT, key INTEGER, bytes BLOB, PRIMARY KEY (world, key))"

struct Tiles {
    char *path, *log_path;
    pthread_mutex_t lock;
    sqlite3 *connection; /* opened on first use, and again after a fault */
};

typedef struct Keys {
    ARRAY_OF(int64_t) list;
    bool failed;
} Keys;

Tiles *tiles_open(const char *database_path) {
    Tiles *tiles = calloc(1, sizeof *tiles);
    if (!tiles) {
        return NULL;
    }
    pthread_mutex_init(&tiles->lock, NULL);
    const char *prefix = database_path[0] == '/' ? "" : "./";
    tiles->path = sqlite3_mprintf("%s%s-tiles", prefix, database_path);
    tiles->log_path = sqlite3_mprintf("%s%s-tiles-wal", prefix, database_path);
    if (!tiles->path || !tiles->log_path) {
        tiles_close(tiles);
        return NULL;
    }
    return tiles;
}

void tiles_close(Tiles *tiles) {
    if (tiles) {
        sqlite3_close(tiles->connection);
        sqlite3_free(tiles->path);
        sqlite3_free(tiles->log_path);
        pthread_mutex_destroy(&tiles->lock);
        free(tiles);
    }
}

static Transaction begin_use(Tiles *tiles) {
    pthread_mutex_lock(&tiles->lock);
    Transaction use = {.connection = tiles->connection};
    if (!tiles->connection) {
        int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX;
        int code = sqlite3_open_v2(tiles->path, &tiles->connection, flags, NULL);
        use.connection = tiles->connection;
        if (code != SQLITE_OK) {
            transaction_fail(&use, code);
        }
        sql_script(&use, TILES_SETUP);
    }
    return use;
}

static void end_use(Tiles *tiles, Transaction *use) {
    int code = sqlite3_errcode(tiles->connection);
    sqlite3_finalize(use->statement);
    if (use->fault.status != AMBLE_OK) {
        sqlite3_close(tiles->connection);
        tiles->connection = NULL;
        if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB || code == SQLITE_ERROR) {
            log_message(LOG_LEVEL_WARNING, "tiles.discarded", "%s is damaged. Its tiles will be baked again.",
                        tiles->path);
            unlink(tiles->path);
            unlink(tiles->log_path);
        }
    }
    pthread_mutex_unlock(&tiles->lock);
}

static void *load_tile(void *context, uint64_t key, size_t *size) {
    const WorldTiles *owner = context;
    Transaction use = begin_use(owner->tiles);
    void *copy = NULL;
    if (SQL(&use, "SELECT bytes FROM tiles WHERE world = ? AND key = ?", SQL_TEXT(owner->world),
            SQL_INTEGER((int64_t)key))) {
        const void *bytes = sql_blob(&use, 0, size);
        copy = *size > 0 ? malloc(*size) : NULL;
        if (copy) {
            memcpy(copy, bytes, *size);
        }
    }
    end_use(owner->tiles, &use);
    return copy;
}

static void save_tile(void *context, uint64_t key, const void *bytes, size_t size) {
    const WorldTiles *owner = context;
    Transaction use = begin_use(owner->tiles);
    SQL(&use, "REPLACE INTO tiles VALUES (?, ?, ?)", SQL_TEXT(owner->world), SQL_INTEGER((int64_t)key),
        SQL_BLOB(bytes, size));
    end_use(owner->tiles, &use);
}

AmbleTileCache tiles_cache(WorldTiles *context) {
    return (AmbleTileCache){.context = context, .load = load_tile, .save = save_tile};
}

static void add_key(void *context, uint64_t key) {
    Keys *keys = context;
    keys->failed |= !ARRAY_PUSH(&keys->list, (int64_t)key);
}

static int compare_keys(const void *a, const void *b) {
    int64_t first = *(const int64_t *)a, second = *(const int64_t *)b;
    return (first > second) - (first < second);
}

static void list_stale_keys(Transaction *use, const char *world, Keys *wanted, Keys *stale) {
    int count = wanted->list.count;
    if (count > 0) {
        qsort(wanted->list.items, count, sizeof(int64_t), compare_keys);
    }
    for (bool row = SQL(use, "SELECT key FROM tiles WHERE world = ?", SQL_TEXT(world)); row;
         row = sql_next_row(use)) {
        int64_t key = sql_integer(use, 0);
        if (count == 0 || !bsearch(&key, wanted->list.items, count, sizeof key, compare_keys)) {
            add_key(stale, key);
        }
    }
}

void tiles_keep_only(Tiles *tiles, const char *world, const AmbleWorld *version) {
    Keys wanted = {0}, stale = {0};
    if (version) {
        amble_world_visit_tile_keys(version, add_key, &wanted);
    }
    if (!wanted.failed) {
        Transaction use = begin_use(tiles);
        sql_script(&use, "BEGIN");
        list_stale_keys(&use, world, &wanted, &stale);
        for (int i = 0; i < stale.list.count; i++) {
            SQL(&use, "DELETE FROM tiles WHERE world = ? AND key = ?", SQL_TEXT(world),
                SQL_INTEGER(stale.list.items[i]));
        }
        sql_script(&use, "COMMIT");
        end_use(tiles, &use);
    }
    ARRAY_FREE(&wanted.list);
    ARRAY_FREE(&stale.list);
}
