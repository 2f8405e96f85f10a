/* Field tables. A body is described once, as a Schema over a C struct; decoding, merge patch, encoding and
 * the JSON Schemas all come from that.
 *
 *     static const Field stop_fields[] = {
 *         {"position", FIELD_POINT, AT(Stop, position), "Where the guide stands.", .flags = FIELD_REQUIRED},
 *         {"yaw", FIELD_YAW, AT(Stop, yaw), "Which way it faces.", PRESENT(Stop, has_yaw)},
 *         {"dwell", FIELD_FLOAT, AT(Stop, dwell), "Seconds to stay.", RANGE(0, 3600)},
 *     };
 *     const Schema stop_schema = {"TourStop", "A place on a tour.", FIELDS(Stop, stop_fields)};
 */
#ifndef SERVICE_FIELDS_FIELDS_H
#define SERVICE_FIELDS_FIELDS_H

#include <cjson/cJSON.h>
#include <stddef.h>

#include "amble/error.h"
#include "amble/limits.h"
#include "base/arena.h"
#include "base/array.h"
#include "fields/axes.h"

/* Each with the C type that holds it. */
typedef enum FieldKind {
    FIELD_BOOL,             /* bool */
    FIELD_INT,              /* int */
    FIELD_UINT64,           /* uint64_t, up to 2^53 - 1: a seed or a sequence number */
    FIELD_FLOAT,            /* float */
    FIELD_DOUBLE,           /* double */
    FIELD_ENUM,             /* an enum or int, which indexes `names` */
    FIELD_ID,               /* char[AMBLE_NAME_SIZE], under the rules for ids */
    FIELD_LABEL,            /* char[AMBLE_NAME_SIZE], any text that fits */
    FIELD_TEXT,             /* const char *, up to `max` bytes or else AMBLE_MAX_TEXT_BYTES; NULL is "" */
    FIELD_JSON,             /* const char *: any JSON value, as compact text; NULL is null */
    FIELD_POINT,            /* AmbleVec3 */
    FIELD_DIRECTION,        /* AmbleVec3, not shifted: a velocity. A range holds for each part. */
    FIELD_SIZE,             /* AmbleVec3, likewise */
    FIELD_GROUND_POINT,     /* AmbleVec2, as a ground pair */
    FIELD_GROUND_DIRECTION, /* AmbleVec2, as [x, y, z] whose upward part is 0 or ignored */
    FIELD_PAIR,             /* two floats that are not converted: [right, forward] */
    FIELD_ELEVATION,        /* float: a coordinate along the up axis */
    FIELD_YAW,              /* float; any angle is taken, and wrapped */
    FIELD_OBJECT,           /* the struct of `schema` */
    FIELD_EMBEDDED,         /* likewise, but its fields stand in this object; the name is NULL */
    FIELD_LIST,             /* a pointer to items as `item` describes them, and an int count; see LIST */
    FIELD_CUSTOM,           /* whatever `codec` reads and writes */
} FieldKind;

typedef enum FieldFlag {
    FIELD_REQUIRED = 1 << 0,
    FIELD_READ_ONLY = 1 << 1,  /* written, and ignored when sent */
    FIELD_WRITE_ONLY = 1 << 2, /* read, and never written */
    /* Written as null when absent: when its PRESENT flag is false or, without one, its bytes are all 0. */
    FIELD_NULLABLE = 1 << 3,
    FIELD_ABOVE_MIN = 1 << 4, /* the range leaves out `min` itself */
    FIELD_ROUNDED = 1 << 5,   /* written with four decimals, as in frames: for live state */
    FIELD_PATCHES = 1 << 6,   /* the schemas show its objects as merge patches */
    FIELD_OR_BOOL = 1 << 7,   /* the schemas show that its codec takes true and false too */
} FieldFlag;

typedef struct Field Field;
typedef struct Schema Schema;

typedef struct Decoder {
    const Axes *axes; /* NULL converts nothing */
    Arena *arena;     /* holds the lists and texts */
    AmbleError *error;
    bool unbounded; /* take points beyond AMBLE_MAX_COORDINATE, to find out where a level lies */
} Decoder;

/* For a field whose JSON has a shape of its own. The field's `schema` (an object) or `item` (a list) gives
 * that shape for the schemas. */
typedef struct FieldCodec {
    /* `value` holds the default, or in a patch the current value. `json` is never null. */
    bool (*decode)(const Decoder *decoder, const cJSON *json, bool patching, void *value);
    void (*encode)(JsonWriter *writer, const Axes *axes, const void *value);
} FieldCodec;

struct Field {
    const char *name;
    FieldKind kind;
    size_t offset, size;
    const char *description; /* with the unit */
    unsigned flags;
    double min, max; /* of a number, or of a list's length; both 0 for none */
    size_t present;  /* see PRESENT */
    /* For a field of one variant only, such as a cylinder's radius. Where it does not apply, it is refused,
     * not required and not written. `object` is the whole struct. */
    bool (*applies)(const void *object);
    const char *const *names; /* of an enum, ending in NULL */
    const Schema *schema;
    const Field *item;
    size_t count_offset;
    const FieldCodec *codec;
};

struct Schema {
    const char *name; /* as a type's: "TourStop" */
    const char *description;
    size_t size;
    const Field *fields;
    int field_count;
    /* Fills in the defaults. The struct is zeroed first, and nested objects have had their own. */
    void (*defaults)(void *object);
    /* Runs after decoding, for rules across fields. It may complete the struct. */
    bool (*check)(void *object, AmbleError *error);
    /* Other tables whose fields may stand in the same JSON object, by index until NULL. They show in the
     * schemas and pass as known names; fields_patch_companion decodes them. */
    const Schema *(*companion)(int index);
    bool open; /* a reply may have fields that the table does not list */
};

#define AT(Type, member) offsetof(Type, member), sizeof(__typeof__(((Type *)0)->member))
#define RANGE(low, high) .min = (low), .max = (high)
/* A bool that says whether the field has a value. Without one it is left out, or null if FIELD_NULLABLE. */
#define PRESENT(Type, member) .present = (offsetof(Type, member) + 1)
/* The rest of a FIELD_LIST, whose AT is the pointer: LIST(Tour, stop_count, OBJECTS(stop_schema)). */
#define LIST(Type, count, items) .count_offset = offsetof(Type, count), .item = (items)
#define ITEMS(...) (&(const Field){.kind = __VA_ARGS__})
#define OBJECTS(item_schema) ITEMS(FIELD_OBJECT, .schema = &(item_schema))
#define FIELDS(Type, table) .size = sizeof(Type), .fields = (table), .field_count = COUNT_OF(table)
/* For the table of a reply that is written directly, and so has no struct: it serves the schemas alone. */
#define DESCRIBES(table) .fields = (table), .field_count = COUNT_OF(table)
#define MAY_BE_ABSENT .present = 1

/* Whether a text is 1 to 64 of A-Z a-z 0-9 _ . - and is neither "." nor "..". */
bool is_valid_id(const char *text);

void fields_set_defaults(const Schema *schema, void *object);

/* Sets the defaults, then reads `json`. A null is the same as a field left out. An error's field is a JSON
 * pointer. After a failure `object` holds nothing of use. */
bool fields_decode(const Decoder *decoder, const Schema *schema, const cJSON *json, void *object);

/* JSON Merge Patch onto a copy of the current value: objects merge, lists are replaced, and null restores
 * the default. It never writes through the pointers that `object` held. */
bool fields_patch(const Decoder *decoder, const Schema *schema, const cJSON *json, void *object);

/* As fields_patch, but passes over names that `schema` lacks. */
bool fields_patch_companion(const Decoder *decoder, const Schema *schema, const cJSON *json, void *object);

/* Whether `json` has any of the schema's fields. */
bool fields_any_given(const Schema *schema, const cJSON *json);

/* Reads one value of the field's kind into `value`, for codecs. Not for lists. */
bool fields_decode_value(const Decoder *decoder, const Field *field, const cJSON *json, void *value);

/* `axes` may be NULL. */
void fields_encode(JsonWriter *writer, const Axes *axes, const Schema *schema, const void *object);

/* The same without the braces. */
void fields_encode_members(JsonWriter *writer, const Axes *axes, const Schema *schema, const void *object);

/* Writes one value of the field's kind. Not for lists. */
void fields_encode_value(JsonWriter *writer, const Axes *axes, const Field *field, const void *value);

#endif
