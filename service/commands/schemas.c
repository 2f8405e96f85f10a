/* amble schemas: writes the files of schemas/. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "command.h"
#include "http/openapi.h"
#include "http/router.h"

static bool save(const char *folder, const char *name, const Buffer *contents, AmbleError *error) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s.json", folder, name);
    FILE *file = fopen(path, "wbe");
    bool written = file && fwrite(contents->bytes, 1, contents->size, file) == contents->size;
    bool closed = file && fclose(file) == 0;
    return (written && closed) ||
           amble_fail(error, AMBLE_INVALID, "", "cannot write %s: %s", path, strerror(errno));
}

static bool save_body_schema(const char *folder, const Route *route, AmbleError *error) {
    Component component = schema_component(route->body, route_body_use(route));
    Buffer text = {0};
    bool saved = schema_document(component.schema, component.use, &text, error) &&
                 save(folder, component.name, &text, error);
    buffer_free(&text);
    return saved;
}

static int write_schemas(const void *options, char *const *operands, int operand_count) {
    (void)options;
    (void)operand_count;
    const char *folder = operands[0];
    mkdir(folder, ACCESSPERMS); /* if this matters, the first write says why */
    AmbleError error;
    Buffer text = {0};
    bool saved =
        routes_verify(&error) && openapi_document(&text, &error) && save(folder, "openapi", &text, &error);
    buffer_free(&text);
    for (int i = 0; saved && i < route_count(); i++) {
        saved = !route_at(i)->body || save_body_schema(folder, route_at(i), &error);
    }
    return saved ? EXIT_SUCCESS : command_fail(&error);
}

const Command schemas_command = {
    .name = "schemas",
    .summary = "Write openapi.json and the JSON Schema of each request body into a folder",
    .operands = "FOLDER",
    .min_operands = 1,
    .max_operands = 1,
    .run = write_schemas,
};
