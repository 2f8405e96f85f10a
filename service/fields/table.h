/* Reading the field tables themselves: for the decoder, the encoder and the schemas. */
#ifndef SERVICE_FIELDS_TABLE_H
#define SERVICE_FIELDS_TABLE_H

#include "fields/fields.h"

#define MAX_MEMBERS 96
/* The largest whole number that every JSON reader holds exactly. */
#define MAX_SAFE_INTEGER 9007199254740991.0

/* A field as it stands in a JSON object, with embedded tables opened out. */
typedef struct Member {
    const Field *field;
    size_t base;    /* the offset of the struct that the field's own offsets count from */
    unsigned flags; /* its own and those of what embeds it */
} Member;

typedef struct Members {
    Member items[MAX_MEMBERS];
    int count;
} Members;

void schema_members(const Schema *schema, Members *members);

/* Adds those of its companions too. Their offsets are in other structs. */
void schema_all_members(const Schema *schema, Members *members);

/* NULL if there is none. */
const Member *find_member(const Members *members, const char *name);

const char *nearest_member_name(const Members *members, const char *name);

/* Of names that end in NULL, the one that the fewest edits turn `name` into. NULL if there are none. */
const char *nearest_name(const char *const *names, const char *name);

/* Writes names that end in NULL as "a, b or c". */
void join_names(char *text, size_t size, const char *const *names);

/* Of one value of that kind. */
size_t field_value_size(const Field *field);

bool field_has_range(const Field *field);

/* `owner` is the struct that the field lies in. */
bool field_is_absent(const Field *field, const void *owner);

/* Writes the field's value, or null if it is absent. */
void field_encode(JsonWriter *writer, const Axes *axes, const Field *field, const void *owner);

/* Checks that a table, and all that it leads to, fits its structs. */
bool schema_verify(const Schema *schema, AmbleError *error);

#endif
