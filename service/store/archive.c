#include "store/archive.h"

#include <ctype.h>
#include <string.h>

#include "base/unicode.h"
#include "json/parse.h"

enum {
    ARCHIVE_FORMAT = 1
};

#define NOT_AN_ARCHIVE                                                                                       \
    "The body is no world archive, or is cut off. Send it whole (with curl, --data-binary)."

typedef struct ArchiveHeader {
    int format, list_count, graph_count;
    bool has_mesh;
    MeshSummary mesh;
} ArchiveHeader;

static const Field header_fields[] = {
    {"amble_archive", FIELD_INT, AT(ArchiveHeader, format), "The format.", .flags = FIELD_REQUIRED},
    {"location_lists", FIELD_INT, AT(ArchiveHeader, list_count), "How many lines are lists.",
     RANGE(0, INT32_MAX)},
    {"social_graphs", FIELD_INT, AT(ArchiveHeader, graph_count), "How many are graphs.", RANGE(0, INT32_MAX)},
    {"mesh", FIELD_OBJECT, AT(ArchiveHeader, mesh), "The file at the end.", PRESENT(ArchiveHeader, has_mesh),
     .schema = &mesh_summary_schema},
};

static const Schema header_schema = {"ArchiveHeader", "An archive's first line.",
                                     FIELDS(ArchiveHeader, header_fields)};

static void write_line(Transaction *transaction, JsonWriter *out, const Schema *schema,
                       const void *document) {
    if (transaction->fault.status == AMBLE_OK) {
        fields_encode(out, NULL, schema, document);
        buffer_add_text(&out->buffer, "\n");
        out->needs_comma = false;
    }
}

static void write_collections(Transaction *transaction, JsonWriter *out, const CollectionKind *kind,
                              int64_t world, const CollectionIds *ids) {
    for (int i = 0; i < ids->count; i++) {
        Arena arena = {0};
        CollectionDocument collection;
        int64_t key = collection_find(transaction, kind, world, ids->items[i], &collection);
        collection.parts = parts_read(transaction, kind->parts, key, &arena);
        write_line(transaction, out, kind->schema, &collection);
        arena_free(&arena);
    }
}

bool archive_write(Database *database, const char *id, JsonWriter *out, AmbleError *error) {
    Arena arena = {0};
    WorldDocument world;
    Transaction transaction = database_read(database);
    int64_t key = world_read_summary(&transaction, id, &arena, &world);
    world_read_geometry(&transaction, key, &arena, &world);
    CollectionIds lists = collection_ids(&transaction, &location_lists, key, &arena);
    CollectionIds graphs = collection_ids(&transaction, &social_graphs, key, &arena);
    ArchiveHeader header = {ARCHIVE_FORMAT, lists.count, graphs.count, world.has_mesh, world.mesh};
    write_line(&transaction, out, &header_schema, &header);
    write_line(&transaction, out, &world_schema, &world);
    write_collections(&transaction, out, &location_lists, key, &lists);
    write_collections(&transaction, out, &social_graphs, key, &graphs);
    world_read_file(&transaction, key, &out->buffer);
    ARRAY_FREE(&lists);
    ARRAY_FREE(&graphs);
    arena_free(&arena);
    return transaction_end(&transaction, key || fail_no_world(id, error), error);
}

typedef struct ArchiveReader {
    WorldEdit *edit;
    const char *rest, *end;
    Decoder decoder;
} ArchiveReader;

static cJSON *parse_line(ArchiveReader *reader) {
    AmbleError *error = reader->decoder.error;
    const char *line = reader->rest;
    const char *line_end = line == reader->end ? NULL : memchr(line, '\n', reader->end - line);
    const char *end = line_end || line == reader->end ? line_end : reader->end;
    if (end && end - line > AMBLE_MAX_JSON_BYTES) {
        amble_fail(error, AMBLE_TOO_LARGE, "", "A line of the archive has over %d bytes.",
                   AMBLE_MAX_JSON_BYTES);
        return NULL;
    }
    cJSON *json = end ? json_parse(line, end - line, error) : NULL;
    if (json) {
        reader->rest = line_end ? end + 1 : end;
    } else if (!end || error->status != AMBLE_NO_MEMORY) {
        amble_fail(error, AMBLE_INVALID, "", NOT_AN_ARCHIVE);
    }
    return json;
}

static bool read_header(ArchiveReader *reader, ArchiveHeader *header) {
    AmbleError *error = reader->decoder.error;
    cJSON *json = parse_line(reader);
    if (!json) {
        return false;
    }
    double format = cJSON_GetNumberValue(cJSON_GetObjectItemCaseSensitive(json, "amble_archive"));
    bool succeeded = false;
    if (format == ARCHIVE_FORMAT) {
        succeeded = fields_decode(&reader->decoder, &header_schema, json, header);
    } else if (format > ARCHIVE_FORMAT) {
        amble_fail(error, AMBLE_INVALID, "",
                   "The archive has format %g, from a newer release than Amble " AMBLE_VERSION ".", format);
    } else {
        amble_fail(error, AMBLE_INVALID, "", NOT_AN_ARCHIVE);
    }
    cJSON_Delete(json);
    return succeeded;
}

static bool read_world(ArchiveReader *reader) {
    cJSON *json = parse_line(reader);
    bool succeeded = json && edit_decode(reader->edit, json, reader->decoder.error);
    cJSON_Delete(json);
    return succeeded;
}

static bool read_collection(ArchiveReader *reader, const CollectionKind *kind) {
    AmbleError *error = reader->decoder.error;
    ArchivedCollection collection = {.kind = kind};
    cJSON *json = parse_line(reader);
    bool succeeded = json && fields_decode(&reader->decoder, kind->schema, json, &collection.document);
    if (succeeded) {
        const char *id = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(json, "id"));
        amble_copy_name(collection.document.id, id);
        succeeded = (id && is_valid_id(id)) ||
                    amble_fail(error, AMBLE_INVALID, "", "A %s in the archive has no valid id.", kind->noun);
    }
    cJSON_Delete(json);
    return succeeded && (ARRAY_PUSH(&reader->edit->collections, collection) || amble_fail_no_memory(error));
}

static bool read_collections(ArchiveReader *reader, const CollectionKind *kind, int count) {
    for (int i = 0; i < count; i++) {
        if (!read_collection(reader, kind)) {
            return false;
        }
    }
    return true;
}

static bool read_archive(WorldEdit *edit, const char *bytes, size_t size, AmbleError *error) {
    ArchiveReader reader = {
        edit, bytes, size ? bytes + size : bytes, {.arena = &edit->arena, .error = error}};
    ArchiveHeader header = {0};
    if (!read_header(&reader, &header) || !read_world(&reader) ||
        !read_collections(&reader, &location_lists, header.list_count) ||
        !read_collections(&reader, &social_graphs, header.graph_count)) {
        return false;
    }
    while (!header.has_mesh && reader.rest < reader.end && isspace((unsigned char)*reader.rest)) {
        reader.rest++;
    }
    if (reader.end - reader.rest != header.mesh.bytes) {
        return amble_fail(error, AMBLE_INVALID, "",
                          "The archive ends in %td bytes, where its header promises %d. "
                          "It is cut off, or was saved as text.",
                          reader.end - reader.rest, header.mesh.bytes);
    }
    edit->document.has_mesh = edit->replaces_mesh = header.has_mesh;
    edit->replaces_collections = true;
    edit->upload = (MeshUpload){.scale = header.mesh.scale, .up = header.mesh.up, .has_up = true};
    buffer_add(&edit->upload.bytes, reader.rest, header.mesh.bytes);
    return !edit->upload.bytes.failed || amble_fail_no_memory(error);
}

/* An archive without a mesh is plain text, which an editor or a shell may have saved in its own way. */
bool archive_read(WorldEdit *edit, const char *bytes, size_t size, AmbleError *error) {
    Buffer converted = {0};
    TextSpan text = text_as_utf8(bytes, size, &converted);
    bool succeeded =
        converted.failed ? amble_fail_no_memory(error) : read_archive(edit, text.bytes, text.size, error);
    buffer_free(&converted);
    return succeeded;
}
