#include "http/openapi.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "http/problem.h"
#include "http/resource.h"
#include "http/router.h"

#define JSON_MEDIA "application/json"

static void begin_member(JsonWriter *json, const char *key) {
    json_begin_object(json_key(json, key));
}

SchemaUse route_body_use(const Route *route) {
    return strcmp(route->method, "PATCH") == 0 ? USE_PATCH : USE_INPUT;
}

static void begin_parameter(JsonWriter *json, const char *name, const char *place, const char *description,
                            bool required) {
    json_begin_object(json);
    json_string(json_key(json, "name"), name);
    json_string(json_key(json, "in"), place);
    json_string(json_key(json, "description"), description);
    json_bool(json_key(json, "required"), required);
}

static void write_path_parameters(SchemaWriter *writer, const Route *route) {
    for (const char *at = strchr(route->path, '{'); at; at = strchr(at + 1, '{')) {
        char name[AMBLE_NAME_SIZE];
        snprintf(name, sizeof name, "%.*s", (int)strcspn(at + 1, "}"), at + 1);
        begin_parameter(&writer->json, name, "path", "An id, which the client chooses.", true);
        begin_member(&writer->json, "schema");
        schema_write_field(writer, &(Field){.kind = FIELD_ID}, USE_INPUT, NULL);
        json_end_object(&writer->json);
        json_end_object(&writer->json);
    }
}

static void write_query_parameters(SchemaWriter *writer, const Schema *query) {
    JsonWriter *json = &writer->json;
    char *defaults = malloc(query->size + 1);
    if (!defaults) {
        json->buffer.failed = true;
        return;
    }
    fields_set_defaults(query, defaults);
    Members members;
    schema_members(query, &members);
    for (int i = 0; i < members.count; i++) {
        const Field *field = members.items[i].field;
        begin_parameter(json, field->name, "query", field->description, field->flags & FIELD_REQUIRED);
        json_bool(json_key(json, "explode"), false);
        begin_member(json, "schema");
        schema_write_field(writer, field, USE_INPUT, defaults + members.items[i].base);
        json_end_object(json);
        json_end_object(json);
    }
    free(defaults);
}

static void write_header_parameter(JsonWriter *json, const char *name, const char *description) {
    begin_parameter(json, name, "header", description, false);
    json_raw(json_key(json, "schema"), "{\"type\":\"string\"}");
    json_end_object(json);
}

static void write_parameters(SchemaWriter *writer, const Route *route) {
    JsonWriter *json = &writer->json;
    json_begin_array(json_key(json, "parameters"));
    write_path_parameters(writer, route);
    write_query_parameters(writer, route_query(route));
    if ((route->flags & ROUTE_VERSIONED) && strcmp(route->method, "GET") != 0) {
        write_header_parameter(json, "If-Match", "Go ahead only if the ETag is still this; otherwise 412.");
    }
    if (route->flags & ROUTE_ACCEPTS) {
        write_header_parameter(json, "Prefer", "With `respond-async` the answer is 202, at once.");
    }
    json_end_array(json);
}

static void write_page(SchemaWriter *writer, const Schema *item) {
    const Field fields[] = {
        {"items", FIELD_LIST, .description = "In the order of their ids.", .item = OBJECTS(*item)},
        {"next", FIELD_TEXT, .description = "The `cursor` of the next page, or null after the last.",
         .flags = FIELD_NULLABLE},
    };
    Schema page = {"Page", "One page of a list.", .fields = fields, .field_count = COUNT_OF(fields)};
    schema_write_object(writer, &page, USE_REPLY);
}

static void write_media(SchemaWriter *writer, const char *media, const Schema *schema, SchemaUse use,
                        bool paged) {
    begin_member(&writer->json, media);
    begin_member(&writer->json, "schema");
    if (paged) {
        write_page(writer, schema);
    } else if (schema) {
        schema_write_reference(writer, schema, use);
    } else {
        json_string(json_key(&writer->json, "type"), strstr(media, "json") ? "object" : "string");
    }
    json_end_object(&writer->json);
    json_end_object(&writer->json);
}

static bool has_required_field(const Schema *schema) {
    Members members;
    schema_members(schema, &members);
    unsigned flags = 0;
    for (int i = 0; i < members.count; i++) {
        flags |= members.items[i].flags;
    }
    return flags & FIELD_REQUIRED;
}

static void write_body(SchemaWriter *writer, const Route *route) {
    JsonWriter *json = &writer->json;
    SchemaUse use = route_body_use(route);
    begin_member(json, "requestBody");
    json_bool(json_key(json, "required"),
              !route->body || use == USE_PATCH || has_required_field(route->body));
    begin_member(json, "content");
    if (route->body) {
        write_media(writer, JSON_MEDIA, route->body, use, false);
    }
    if (use == USE_PATCH) {
        write_media(writer, "application/merge-patch+json", route->body, use, false);
    }
    if (route->body_media) {
        write_media(writer, route->body_media, NULL, use, false);
    }
    json_end_object(json);
    json_end_object(json);
}

static void write_success(SchemaWriter *writer, const Route *route, const char *status, const char *meaning) {
    JsonWriter *json = &writer->json;
    begin_member(json, status);
    json_string(json_key(json, "description"), meaning);
    if (route->reply || route->reply_media) {
        if (route->flags & ROUTE_VERSIONED) {
            json_raw(json_key(json, "headers"), "{\"ETag\":{\"$ref\":\"#/components/headers/ETag\"}}");
        }
        begin_member(json, "content");
        if (route->reply) {
            write_media(writer, JSON_MEDIA, route->reply, USE_REPLY, route->flags & ROUTE_PAGED);
        }
        if (route->reply_media) {
            write_media(writer, route->reply_media, NULL, USE_REPLY, false);
        }
        json_end_object(json);
    }
    json_end_object(json);
}

static void write_responses(SchemaWriter *writer, const Route *route) {
    begin_member(&writer->json, "responses");
    write_success(writer, route, route->reply || route->reply_media ? "200" : "204", "Done.");
    if (route->flags & ROUTE_CREATES) {
        write_success(writer, route, "201", "Created.");
    }
    if (route->flags & ROUTE_ACCEPTS) {
        write_success(writer, route, "202", "Accepted: the work goes on.");
    }
    json_raw(json_key(&writer->json, "default"), "{\"$ref\":\"#/components/responses/Problem\"}");
    json_end_object(&writer->json);
}

static void write_operation(SchemaWriter *writer, const ApiResource *resource, const Route *route) {
    JsonWriter *json = &writer->json;
    char method[AMBLE_NAME_SIZE] = "";
    for (size_t i = 0; route->method[i]; i++) {
        method[i] = (char)tolower((unsigned char)route->method[i]);
    }
    begin_member(json, method);
    json_string(json_key(json, "operationId"), route->operation);
    json_begin_array(json_key(json, "tags"));
    json_string(json, resource->title);
    json_end_array(json);
    json_string(json_key(json, "summary"), route->summary);
    if (route->description) {
        json_string(json_key(json, "description"), route->description);
    }
    if (route->flags & ROUTE_PUBLIC) {
        json_raw(json_key(json, "security"), "[]");
    }
    write_parameters(writer, route);
    if (route->body || route->body_media) {
        write_body(writer, route);
    }
    write_responses(writer, route);
    json_end_object(json);
}

static void write_path(SchemaWriter *writer, const char *path) {
    begin_member(&writer->json, path);
    for (const ApiResource *const *resource = api_resources; *resource; resource++) {
        for (int i = 0; i < (*resource)->route_count; i++) {
            const Route *route = &(*resource)->routes[i];
            if (!(route->flags & ROUTE_UNDOCUMENTED) && strcmp(route->path, path) == 0) {
                write_operation(writer, *resource, route);
            }
        }
    }
    json_end_object(&writer->json);
}

/* The documented path that comes next in byte order, or NULL. */
static const char *path_after(const char *last) {
    const char *next = NULL;
    for (int i = 0, count = route_count(); i < count; i++) {
        const Route *route = route_at(i);
        bool is_later = !(route->flags & ROUTE_UNDOCUMENTED) && strcmp(route->path, last) > 0;
        next = is_later && (!next || strcmp(route->path, next) < 0) ? route->path : next;
    }
    return next;
}

static void write_preface(JsonWriter *json) {
    json_string(json_key(json, "openapi"), "3.1.0");
    begin_member(json, "info");
    json_string(json_key(json, "title"), "Amble");
    json_string(json_key(json, "version"), AMBLE_VERSION);
    json_string(json_key(json, "description"),
                "Characters who move like people, for any virtual world. Units are metres, seconds and "
                "radians, and every point is in its world's own axes.");
    json_end_object(json);
    json_raw(json_key(json, "servers"), "[{\"url\":\"/\"}]");
    json_raw(json_key(json, "security"), "[{},{\"token\":[]}]");
    json_begin_array(json_key(json, "tags"));
    for (const ApiResource *const *resource = api_resources; *resource; resource++) {
        if (!(*resource)->route_count) {
            continue;
        }
        json_begin_object(json);
        json_string(json_key(json, "name"), (*resource)->title);
        json_string(json_key(json, "description"), (*resource)->description);
        json_end_object(json);
    }
    json_end_array(json);
}

static void write_components(SchemaWriter *writer) {
    JsonWriter *json = &writer->json;
    begin_member(json, "components");
    json_raw(json_key(json, "securitySchemes"), "{\"token\":{\"type\":\"http\",\"scheme\":\"bearer\"}}");
    json_raw(json_key(json, "headers"),
             "{\"ETag\":{\"description\":\"This version, for If-Match.\",\"schema\":{\"type\":\"string\"}}}");
    begin_member(json, "responses");
    begin_member(json, "Problem");
    json_string(json_key(json, "description"), "The request failed.");
    begin_member(json, "content");
    write_media(writer, PROBLEM_MEDIA, &problem_schema, USE_REPLY, false);
    json_end_object(json);
    json_end_object(json);
    json_end_object(json);
    begin_member(json, "schemas");
    schema_write_components(writer);
    json_end_object(json);
    json_end_object(json);
}

bool openapi_document(Buffer *out, AmbleError *error) {
    SchemaWriter writer = {.prefix = "#/components/schemas/"};
    json_begin_object(&writer.json);
    write_preface(&writer.json);
    begin_member(&writer.json, "paths");
    for (const char *path = path_after(""); path; path = path_after(path)) {
        write_path(&writer, path);
    }
    json_end_object(&writer.json);
    write_components(&writer);
    json_end_object(&writer.json);
    return schema_writer_finish(&writer, out, error);
}
