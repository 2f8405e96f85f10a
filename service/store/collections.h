/* Location lists and social graphs, which are stored and kept alike. */
#ifndef STORE_COLLECTIONS_H
#define STORE_COLLECTIONS_H

#include "store/state.h"

typedef struct CollectionStatements {
    const char *find, *list, *save, *remove, *remove_all;
} CollectionStatements;

#define COLLECTION_STATEMENTS(table)                                                                         \
    {                                                                                                        \
        .find = "SELECT key, revision FROM " table " WHERE world = ? AND id = ?",                            \
        .list = "SELECT id FROM " table " WHERE world = ? ORDER BY id",                                      \
        .save = "INSERT INTO " table " (world, id, revision) VALUES (?, ?, ?) "                              \
                "ON CONFLICT DO UPDATE SET revision = excluded.revision",                                    \
        .remove = "DELETE FROM " table " WHERE world = ? AND id = ?",                                        \
        .remove_all = "DELETE FROM " table " WHERE world = ?",                                               \
    }

typedef struct CollectionKind {
    const char *noun;
    const Schema *schema;
    const PartKind *parts;
    CollectionStatements sql;
    /* The engine's form of it. These two give a new reference, or NULL. */
    void *(*compile)(Parts parts, const Axes *axes, AmbleError *error);
    void *(*change)(const void *compiled, const void *part, bool remove, const Axes *axes, AmbleError *error);
    void (*retain)(void *compiled);
    void (*release)(void *compiled); /* accepts NULL */
} CollectionKind;

extern const CollectionKind location_lists, social_graphs;

typedef ARRAY_OF(const char *) CollectionIds;

/* These four report faults through the transaction. `world` is its key. */

/* Fills in the id and revision. Returns the collection's key, or 0 if there is none. */
int64_t collection_find(Transaction *transaction, const CollectionKind *kind, int64_t world, const char *id,
                        CollectionDocument *collection);

/* The caller frees the array; the ids are in the arena. */
CollectionIds collection_ids(Transaction *transaction, const CollectionKind *kind, int64_t world,
                             Arena *arena);

/* Adds its row or renews its revision, and returns its key. */
int64_t collection_touch(Transaction *transaction, const CollectionKind *kind, int64_t world, const char *id,
                         int64_t revision);

void collection_write(Transaction *transaction, const CollectionKind *kind, int64_t world,
                      const CollectionDocument *collection);

bool fail_no_collection(const CollectionKind *kind, const char *id, AmbleError *error);

/* The engine's form, for the caller to release. */
void *collection_get(StoredWorld *world, const CollectionKind *kind, const char *id, AmbleError *error);

/* The callers of all below hold the world's `writing` lock. */

void *collection_get_locked(StoredWorld *world, const CollectionKind *kind, const char *id,
                            AmbleError *error);

/* Takes over the reference to `compiled`. NULL forgets the collection. */
void collection_publish(StoredWorld *world, const CollectionKind *kind, const char *id, void *compiled);

/* Gives it a new revision. */
bool collection_save(StoredWorld *world, const CollectionKind *kind, CollectionDocument *collection,
                     AmbleError *error);

bool collection_delete(StoredWorld *world, const CollectionKind *kind, const char *id, AmbleError *error);

bool collection_change_part(StoredWorld *world, const CollectionKind *kind, const char *id, void *part,
                            bool remove, int64_t revision, AmbleError *error);

#endif
