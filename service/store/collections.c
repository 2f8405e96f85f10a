#include "store/collections.h"

#include <string.h>

int64_t collection_find(Transaction *transaction, const CollectionKind *kind, int64_t world, const char *id,
                        CollectionDocument *collection) {
    *collection = (CollectionDocument){0};
    amble_copy_name(collection->id, id);
    if (!SQL(transaction, kind->sql.find, SQL_INTEGER(world), SQL_TEXT(id))) {
        return 0;
    }
    collection->revision = sql_integer(transaction, 1);
    return sql_integer(transaction, 0);
}

CollectionIds collection_ids(Transaction *transaction, const CollectionKind *kind, int64_t world,
                             Arena *arena) {
    CollectionIds ids = {0};
    for (bool row = SQL(transaction, kind->sql.list, SQL_INTEGER(world)); row;
         row = sql_next_row(transaction)) {
        const char *id = arena_text(arena, sql_text(transaction, 0));
        if (!id || !ARRAY_PUSH(&ids, id)) {
            transaction_fail(transaction, SQLITE_NOMEM);
        }
    }
    return ids;
}

int64_t collection_touch(Transaction *transaction, const CollectionKind *kind, int64_t world, const char *id,
                         int64_t revision) {
    CollectionDocument found;
    SQL(transaction, kind->sql.save, SQL_INTEGER(world), SQL_TEXT(id), SQL_INTEGER(revision));
    return collection_find(transaction, kind, world, id, &found);
}

void collection_write(Transaction *transaction, const CollectionKind *kind, int64_t world,
                      const CollectionDocument *collection) {
    int64_t key = collection_touch(transaction, kind, world, collection->id, collection->revision);
    parts_replace_all(transaction, kind->parts, key, collection->parts, collection->revision);
}

bool fail_no_collection(const CollectionKind *kind, const char *id, AmbleError *error) {
    return amble_fail(error, AMBLE_NOT_FOUND, "", "There is no %s \"%s\".", kind->noun, id);
}

/* The caller holds the world's own lock. */
static Compiled *find_compiled(StoredWorld *world, const CollectionKind *kind, const char *id) {
    for (int i = 0; i < world->compiled.count; i++) {
        Compiled *compiled = &world->compiled.items[i];
        if (compiled->kind == kind && strcmp(compiled->id, id) == 0) {
            return compiled;
        }
    }
    return NULL;
}

static void *retain_compiled(StoredWorld *world, const CollectionKind *kind, const char *id) {
    pthread_mutex_lock(&world->lock);
    const Compiled *compiled = find_compiled(world, kind, id);
    void *value = compiled ? compiled->value : NULL;
    if (value) {
        kind->retain(value);
    }
    pthread_mutex_unlock(&world->lock);
    return value;
}

/* Without the memory to keep it, it is compiled again when next wanted. */
static void keep_compiled(StoredWorld *world, const CollectionKind *kind, const char *id, void *value) {
    Compiled fresh = {.kind = kind, .value = value};
    amble_copy_name(fresh.id, id);
    pthread_mutex_lock(&world->lock);
    Compiled *old = find_compiled(world, kind, id);
    void *previous = old ? old->value : NULL;
    if (old) {
        *old = world->compiled.items[--world->compiled.count];
    }
    bool kept = value && ARRAY_PUSH(&world->compiled, fresh);
    pthread_mutex_unlock(&world->lock);
    kind->release(previous);
    kind->release(kept ? NULL : value);
}

void collection_publish(StoredWorld *world, const CollectionKind *kind, const char *id, void *compiled) {
    keep_compiled(world, kind, id, compiled);
    world->changes++;
}

void stored_world_drop_compiled(StoredWorld *world) {
    pthread_mutex_lock(&world->lock);
    Compiled *dropped = world->compiled.items;
    int count = world->compiled.count;
    memset(&world->compiled, 0, sizeof world->compiled);
    pthread_mutex_unlock(&world->lock);
    for (int i = 0; i < count; i++) {
        dropped[i].kind->release(dropped[i].value);
    }
    free(dropped);
}

/* With a NULL arena it only finds out whether there is one. */
static bool read_collection(StoredWorld *world, const CollectionKind *kind, const char *id, Arena *arena,
                            CollectionDocument *collection, AmbleError *error) {
    Transaction transaction = database_read(world->store->database);
    int64_t key = collection_find(&transaction, kind, world->key, id, collection);
    if (arena) {
        collection->parts = parts_read(&transaction, kind->parts, key, arena);
    }
    return transaction_end(&transaction, key || fail_no_collection(kind, id, error), error);
}

void *collection_get_locked(StoredWorld *world, const CollectionKind *kind, const char *id,
                            AmbleError *error) {
    void *compiled = retain_compiled(world, kind, id);
    Arena arena = {0};
    CollectionDocument collection;
    if (!compiled && read_collection(world, kind, id, &arena, &collection, error) &&
        (compiled = kind->compile(collection.parts, &world->axes, error))) {
        kind->retain(compiled);
        keep_compiled(world, kind, id, compiled);
    }
    arena_free(&arena);
    return compiled;
}

void *collection_get(StoredWorld *world, const CollectionKind *kind, const char *id, AmbleError *error) {
    void *compiled = retain_compiled(world, kind, id);
    CollectionDocument collection;
    /* Sessions ask again and again for one that is missing, and must not wait behind a write for that. */
    if (!compiled && read_collection(world, kind, id, NULL, &collection, error)) {
        pthread_mutex_lock(&world->writing);
        compiled = collection_get_locked(world, kind, id, error);
        pthread_mutex_unlock(&world->writing);
    }
    return compiled;
}

static bool commit(StoredWorld *world, Transaction *transaction, const CollectionKind *kind, const char *id,
                   void *compiled, AmbleError *error) {
    if (!transaction_end(transaction, true, error)) {
        kind->release(compiled);
        return false;
    }
    collection_publish(world, kind, id, compiled);
    return true;
}

bool collection_save(StoredWorld *world, const CollectionKind *kind, CollectionDocument *collection,
                     AmbleError *error) {
    void *compiled = kind->compile(collection->parts, &world->axes, error);
    if (!compiled) {
        return false;
    }
    collection->revision = new_revision();
    Transaction transaction = database_write(world->store->database);
    collection_write(&transaction, kind, world->key, collection);
    return commit(world, &transaction, kind, collection->id, compiled, error);
}

bool collection_delete(StoredWorld *world, const CollectionKind *kind, const char *id, AmbleError *error) {
    Transaction transaction = database_write(world->store->database);
    SQL(&transaction, kind->sql.remove, SQL_INTEGER(world->key), SQL_TEXT(id));
    return commit(world, &transaction, kind, id, NULL, error);
}

bool collection_change_part(StoredWorld *world, const CollectionKind *kind, const char *id, void *part,
                            bool remove, int64_t revision, AmbleError *error) {
    void *before = collection_get_locked(world, kind, id, error);
    void *after = before ? kind->change(before, part, remove, &world->axes, error) : NULL;
    kind->release(before);
    if (!after) {
        return false;
    }
    Transaction transaction = database_write(world->store->database);
    int64_t owner = collection_touch(&transaction, kind, world->key, id, revision);
    if (remove) {
        char key[PART_KEY_SIZE];
        kind->parts->write_key(part, 0, key);
        part_remove(&transaction, kind->parts, owner, key);
    } else {
        parts_save(&transaction, kind->parts, owner, (Parts){part, 1}, revision);
    }
    return commit(world, &transaction, kind, id, after, error);
}
