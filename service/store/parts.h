/* Floors, obstacles, areas, links, locations and relations are parts: one row each, so that changing one of
 * very many is cheap. A part's owner is the key of its world, list or graph. */
#ifndef STORE_PARTS_H
#define STORE_PARTS_H

#include "store/database.h"
#include "store/documents.h"

/* A relation's key is two ids and a slash. */
#define PART_KEY_SIZE (2 * AMBLE_NAME_SIZE)

typedef struct PartStatements {
    const char *read_all, *read_page, *read_one, *count, *save, *remove_one, *remove_all;
} PartStatements;

typedef struct PartKind {
    const char *noun;
    const Schema *schema;
    PartStatements sql;
    /* `index` is its place in its list. */
    void (*write_key)(const void *part, int index, char key[PART_KEY_SIZE]);
} PartKind;

extern const PartKind floor_parts, obstacle_parts, area_parts, link_parts, location_parts, relation_parts;

void relation_key(const char *a, const char *b, char key[PART_KEY_SIZE]);

/* All of these report failure through the transaction. Lists and texts go into the arena. */

/* Decodes a column of JSON. */
void sql_document(Transaction *transaction, int column, const Schema *schema, Arena *arena, void *document);

/* JSON to bind, which lives until `writer` is used again or freed. */
const char *sql_json(Transaction *transaction, JsonWriter *writer, const Schema *schema,
                     const void *document);

int parts_count(Transaction *transaction, const PartKind *kind, int64_t owner);

/* In the order in which they were added. */
Parts parts_read(Transaction *transaction, const PartKind *kind, int64_t owner, Arena *arena);

/* Up to `limit`, in the order of their keys. */
Parts parts_read_page(Transaction *transaction, const PartKind *kind, int64_t owner, const char *after,
                      int limit, Arena *arena);

/* Returns its revision, or 0 if there is none. */
int64_t part_read(Transaction *transaction, const PartKind *kind, int64_t owner, const char *key,
                  Arena *arena, void *part);

/* A part that is replaced keeps its place. */
void parts_save(Transaction *transaction, const PartKind *kind, int64_t owner, Parts parts, int64_t revision);

void parts_replace_all(Transaction *transaction, const PartKind *kind, int64_t owner, Parts parts,
                       int64_t revision);

void part_remove(Transaction *transaction, const PartKind *kind, int64_t owner, const char *key);

void *part_at(const PartKind *kind, Parts parts, int index);

#endif
