/* JSON in all its encodings, and its decoding against the schema of every route's body. */
#include "fuzz/fuzz.h"

#include "http/router.h"

static JsonWriter written(const cJSON *json) {
    JsonWriter writer = {0};
    json_tree(&writer, json);
    promise(buffer_text(&writer.buffer));
    return writer;
}

static void check_round_trip(const cJSON *json) {
    AmbleError error;
    JsonWriter first = written(json);
    Buffer indented = {0};
    json_indent(&indented, first.buffer.bytes, first.buffer.size);
    cJSON *again = json_parse(indented.bytes, indented.size, &error);
    promise(again);
    JsonWriter second = written(again);
    promise(strcmp(first.buffer.bytes, second.buffer.bytes) == 0);
    cJSON_Delete(again);
    buffer_free(&indented);
    buffer_free(&first.buffer);
    buffer_free(&second.buffer);
}

static void decode_body(const Route *route, const Axes *axes, const cJSON *json) {
    Arena arena = {0};
    AmbleError error = {0};
    Decoder decoder = {.axes = axes, .arena = &arena, .error = &error};
    void *body = malloc(route->body->size);
    promise(body);
    fields_set_defaults(route->body, body);
    bool is_patch = strcmp(route->method, "PATCH") == 0;
    bool decoded = (is_patch ? fields_patch : fields_decode)(&decoder, route->body, json, body);
    promise_explained(decoded, &error);
    if (decoded && route->reply == route->body) {
        JsonWriter reply = {0};
        fields_encode(&reply, axes, route->reply, body);
        promise_json(&reply.buffer);
        buffer_free(&reply.buffer);
    }
    free(body);
    arena_free(&arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    AmbleError error = {0};
    cJSON *json = json_parse((const char *)data, size, &error);
    promise_explained(json, &error);
    if (!json) {
        return 0;
    }
    check_round_trip(json);
    Axes axes = {.up = size % 2 ? UP_Y : UP_Z};
    for (int i = 0, count = route_count(); i < count; i++) {
        if (route_at(i)->body) {
            decode_body(route_at(i), &axes, json);
        }
    }
    cJSON_Delete(json);
    return 0;
}
