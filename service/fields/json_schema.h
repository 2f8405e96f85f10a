/* JSON Schemas (draft 2020-12) from field tables. */
#ifndef SERVICE_FIELDS_JSON_SCHEMA_H
#define SERVICE_FIELDS_JSON_SCHEMA_H

#include "fields/table.h"

/* A table gives up to three schemas: Agent, AgentInput and AgentPatch. */
typedef enum SchemaUse {
    USE_REPLY,
    USE_INPUT,
    USE_PATCH,
} SchemaUse;

typedef struct Component {
    const Schema *schema;
    SchemaUse use;
    char name[AMBLE_NAME_SIZE];
} Component;

/* Writes schemas that refer to each other, and remembers which it has referred to. */
typedef struct SchemaWriter {
    JsonWriter json;
    const char *prefix; /* of references: "#/$defs/" */
    ARRAY_OF(Component) components;
    const char *clash; /* a name that two tables have */
} SchemaWriter;

Component schema_component(const Schema *schema, SchemaUse use);

/* These write members into an object that the caller has begun. */

void schema_write_reference(SchemaWriter *writer, const Schema *schema, SchemaUse use);

void schema_write_object(SchemaWriter *writer, const Schema *schema, SchemaUse use);

/* A field's type, range and default. `defaults` is its struct, holding the defaults, or NULL. */
void schema_write_field(SchemaWriter *writer, const Field *field, SchemaUse use, const void *defaults);

/* Each schema that was referred to, and all that those refer to, by name. */
void schema_write_components(SchemaWriter *writer);

/* Adds what was written to `out`, indented, and frees the writer. */
bool schema_writer_finish(SchemaWriter *writer, Buffer *out, AmbleError *error);

/* A document that stands alone. */
bool schema_document(const Schema *schema, SchemaUse use, Buffer *out, AmbleError *error);

#endif
