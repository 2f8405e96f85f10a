#include "store/parts.h"

#include <stdio.h>
#include <string.h>

#include "base/names.h"
#include "json/parse.h"

#define PART_STATEMENTS(table)                                                                               \
    {                                                                                                        \
        .read_all = "SELECT body FROM " table " WHERE owner = ? ORDER BY seq",                               \
        .read_page = "SELECT body FROM " table " WHERE owner = ? AND id > ? ORDER BY id",                    \
        .read_one = "SELECT body, revision FROM " table " WHERE owner = ? AND id = ?",                       \
        .count = "SELECT count(*) FROM " table " WHERE owner = ?",                                           \
        .save = "INSERT INTO " table " (owner, id, revision, body) VALUES (?, ?, ?, ?) "                     \
                "ON CONFLICT DO UPDATE SET revision = excluded.revision, body = excluded.body",              \
        .remove_one = "DELETE FROM " table " WHERE owner = ? AND id = ?",                                    \
        .remove_all = "DELETE FROM " table " WHERE owner = ?",                                               \
    }

static void write_index_key(const void *part, int index, char key[PART_KEY_SIZE]) {
    (void)part;
    snprintf(key, (size_t)PART_KEY_SIZE, "%d", index);
}

/* The struct of each part that has an id starts with it. */
static void write_id_key(const void *part, int index, char key[PART_KEY_SIZE]) {
    (void)index;
    amble_copy_name(key, part);
}

void relation_key(const char *a, const char *b, char key[PART_KEY_SIZE]) {
    bool in_order = strcmp(a, b) <= 0;
    snprintf(key, (size_t)PART_KEY_SIZE, "%.*s/%.*s", AMBLE_MAX_NAME, in_order ? a : b, AMBLE_MAX_NAME,
             in_order ? b : a);
}

static void write_relation_key(const void *part, int index, char key[PART_KEY_SIZE]) {
    (void)index;
    const StoredRelation *relation = part;
    relation_key(relation->a, relation->b, key);
}

const PartKind floor_parts = {"floor", &floor_schema, PART_STATEMENTS("floors"), write_index_key};
const PartKind obstacle_parts = {"obstacle", &obstacle_schema, PART_STATEMENTS("obstacles"), write_id_key};
const PartKind area_parts = {"area", &area_schema, PART_STATEMENTS("areas"), write_id_key};
const PartKind link_parts = {"link", &link_schema, PART_STATEMENTS("links"), write_id_key};
const PartKind location_parts = {"location", &location_schema, PART_STATEMENTS("locations"), write_id_key};
const PartKind relation_parts = {"relation", &stored_relation_schema, PART_STATEMENTS("relations"),
                                 write_relation_key};

void *part_at(const PartKind *kind, Parts parts, int index) {
    return (char *)parts.items + index * kind->schema->size;
}

void sql_document(Transaction *transaction, int column, const Schema *schema, Arena *arena, void *document) {
    AmbleError error = {0};
    const char *text = sql_text(transaction, column);
    cJSON *json = json_parse(text, strlen(text), &error);
    if (!json || !fields_decode(&(Decoder){.arena = arena, .error = &error}, schema, json, document)) {
        transaction_fail(transaction, error.status == AMBLE_NO_MEMORY ? SQLITE_NOMEM : SQLITE_CORRUPT);
    }
    cJSON_Delete(json);
}

const char *sql_json(Transaction *transaction, JsonWriter *writer, const Schema *schema,
                     const void *document) {
    writer->buffer.size = 0;
    writer->needs_comma = false;
    fields_encode(writer, NULL, schema, document);
    const char *text = buffer_text(&writer->buffer);
    if (!text) {
        transaction_fail(transaction, SQLITE_NOMEM);
    }
    return text;
}

int parts_count(Transaction *transaction, const PartKind *kind, int64_t owner) {
    return SQL(transaction, kind->sql.count, SQL_INTEGER(owner)) ? (int)sql_integer(transaction, 0) : 0;
}

static Parts decode_rows(Transaction *transaction, const PartKind *kind, bool has_row, int most,
                         Arena *arena) {
    Parts parts = {arena_array(arena, most, kind->schema->size), 0};
    if (!parts.items) {
        transaction_fail(transaction, SQLITE_NOMEM);
        return parts;
    }
    for (; has_row && parts.count < most; has_row = sql_next_row(transaction)) {
        sql_document(transaction, 0, kind->schema, arena, part_at(kind, parts, parts.count++));
    }
    return parts;
}

Parts parts_read(Transaction *transaction, const PartKind *kind, int64_t owner, Arena *arena) {
    int count = parts_count(transaction, kind, owner);
    return decode_rows(transaction, kind, SQL(transaction, kind->sql.read_all, SQL_INTEGER(owner)), count,
                       arena);
}

Parts parts_read_page(Transaction *transaction, const PartKind *kind, int64_t owner, const char *after,
                      int limit, Arena *arena) {
    bool has_row = SQL(transaction, kind->sql.read_page, SQL_INTEGER(owner), SQL_TEXT(after));
    return decode_rows(transaction, kind, has_row, limit, arena);
}

int64_t part_read(Transaction *transaction, const PartKind *kind, int64_t owner, const char *key,
                  Arena *arena, void *part) {
    if (!SQL(transaction, kind->sql.read_one, SQL_INTEGER(owner), SQL_TEXT(key))) {
        return 0;
    }
    sql_document(transaction, 0, kind->schema, arena, part);
    return sql_integer(transaction, 1);
}

void parts_save(Transaction *transaction, const PartKind *kind, int64_t owner, Parts parts,
                int64_t revision) {
    JsonWriter writer = {0};
    for (int i = 0; i < parts.count && transaction->fault.status == AMBLE_OK; i++) {
        char key[PART_KEY_SIZE];
        const void *part = part_at(kind, parts, i);
        kind->write_key(part, i, key);
        const char *body = sql_json(transaction, &writer, kind->schema, part);
        SQL(transaction, kind->sql.save, SQL_INTEGER(owner), SQL_TEXT(key), SQL_INTEGER(revision),
            SQL_TEXT(body));
    }
    buffer_free(&writer.buffer);
}

void parts_replace_all(Transaction *transaction, const PartKind *kind, int64_t owner, Parts parts,
                       int64_t revision) {
    SQL(transaction, kind->sql.remove_all, SQL_INTEGER(owner));
    parts_save(transaction, kind, owner, parts, revision);
}

void part_remove(Transaction *transaction, const PartKind *kind, int64_t owner, const char *key) {
    SQL(transaction, kind->sql.remove_one, SQL_INTEGER(owner), SQL_TEXT(key));
}
