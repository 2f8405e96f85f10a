#include "json/parse.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "amble/limits.h"
#include "base/unicode.h"

/* A node of the tree with its key, and its share of the decoded struct. */
#define BYTES_PER_VALUE 192
/* A double holds any whole number of fewer digits exactly. */
#define LONG_INTEGER_DIGITS 16

/* One pass over the text, for what cJSON would let through or recurse on. */
typedef struct Scan {
    const char *start, *at, *end;
    bool has_long_integers;
    AmbleError *error;
} Scan;

static bool fail_at(const Scan *scan, const char *place, AmbleStatus status, const char *cause) {
    long line = 1;
    long column = 1;
    for (const char *at = scan->start; at < place; at++) {
        bool starts_character = (*at & 0xC0) != 0x80;
        line += *at == '\n';
        column = *at == '\n' ? 1 : column + starts_character;
    }
    return amble_fail(scan->error, status, "", "the JSON cannot be read at line %ld, column %ld: %s", line,
                      column, cause);
}

static bool is_space(char byte) {
    return byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t';
}

static const char *skip_space(const char *at, const char *end) {
    while (at < end && is_space(*at)) {
        at++;
    }
    return at;
}

static bool scan_escape(Scan *scan) {
    size_t length = strlen("\\u0000");
    if (scan->end - scan->at < 2 || scan->at[1] != 'u') {
        scan->at += scan->end - scan->at < 2 ? 1 : 2;
        return true;
    }
    for (size_t i = 2; i < length; i++) {
        if (scan->at + i >= scan->end || !isxdigit((unsigned char)scan->at[i])) {
            return fail_at(scan, scan->at, AMBLE_INVALID, "\\u needs four hexadecimal digits");
        }
    }
    if (memcmp(scan->at, "\\u0000", length) == 0) {
        return fail_at(scan, scan->at, AMBLE_INVALID, "a text may not hold \\u0000");
    }
    scan->at += length;
    return true;
}

static bool scan_string(Scan *scan) {
    const char *opening = scan->at++;
    while (scan->at < scan->end && *scan->at != '"') {
        size_t length = utf8_length(scan->at, (size_t)(scan->end - scan->at));
        if (!length) {
            return fail_at(scan, scan->at, AMBLE_INVALID, "the text is neither UTF-8 nor UTF-16");
        }
        if ((unsigned char)*scan->at < ' ') {
            return fail_at(scan, scan->at, AMBLE_INVALID,
                           "a line break or control character needs an escape");
        }
        if (*scan->at != '\\') {
            scan->at += length;
        } else if (!scan_escape(scan)) {
            return false;
        }
    }
    if (scan->at == scan->end) {
        return fail_at(scan, opening, AMBLE_INVALID, "this text has no closing quote");
    }
    scan->at++;
    return true;
}

static bool take(Scan *scan, const char *any_of) {
    bool found = scan->at < scan->end && *scan->at && strchr(any_of, *scan->at);
    scan->at += found;
    return found;
}

static size_t take_digits(Scan *scan) {
    const char *first = scan->at;
    while (scan->at < scan->end && isdigit((unsigned char)*scan->at)) {
        scan->at++;
    }
    return (size_t)(scan->at - first);
}

static bool starts_number(char byte) {
    return byte == '-' || isdigit((unsigned char)byte);
}

static bool scan_number(Scan *scan, bool *is_long_integer) {
    const char *first = scan->at;
    take(scan, "-");
    const char *whole = scan->at;
    size_t digits = take_digits(scan);
    bool well_formed = digits == 1 || (digits > 1 && *whole != '0');
    if (take(scan, ".")) {
        well_formed &= take_digits(scan) > 0;
    }
    if (take(scan, "eE")) {
        take(scan, "+-");
        well_formed &= take_digits(scan) > 0;
    }
    *is_long_integer = digits >= LONG_INTEGER_DIGITS && scan->at == whole + digits;
    return well_formed || fail_at(scan, first, AMBLE_INVALID, "this is no JSON number");
}

/* Why a byte cannot stand outside a text, or NULL. */
static const char *fault_of_stray(char byte) {
    if (byte == '\'') {
        return "texts and names need double quotes";
    }
    if (byte == '/') {
        return "JSON has no comments";
    }
    return is_space(byte) || isprint((unsigned char)byte) ? NULL
                                                          : "this character cannot stand outside a text";
}

static bool scan_text(Scan *scan) {
    int depth = 0;
    bool passed = true;
    while (passed && scan->at < scan->end) {
        char byte = *scan->at;
        bool is_long_integer = false;
        depth += (byte == '[' || byte == '{') - (byte == ']' || byte == '}');
        if (byte == '"') {
            passed = scan_string(scan);
        } else if (starts_number(byte)) {
            passed = scan_number(scan, &is_long_integer);
        } else if (depth > AMBLE_MAX_JSON_DEPTH) {
            return amble_fail(scan->error, AMBLE_TOO_LARGE, "", "the JSON is nested more than %d deep",
                              AMBLE_MAX_JSON_DEPTH);
        } else if (fault_of_stray(byte)) {
            return fail_at(scan, scan->at, AMBLE_INVALID, fault_of_stray(byte));
        } else if (depth < 0) {
            return true; /* cJSON stops here at the latest, and says why */
        } else {
            scan->at++;
        }
        scan->has_long_integers |= is_long_integer;
    }
    return passed;
}

/* Gives each long whole number its digits as text. The tree's numbers come in the order of the text's. */
static bool keep_long_integers(Scan *scan, cJSON *value) {
    for (cJSON *child = value->child; child; child = child->next) {
        if (!keep_long_integers(scan, child)) {
            return false;
        }
    }
    if (!cJSON_IsNumber(value)) {
        return true;
    }
    while (!starts_number(*scan->at)) {
        if (*scan->at == '"') {
            scan_string(scan);
        } else {
            scan->at++;
        }
    }
    const char *first = scan->at;
    bool is_long_integer;
    scan_number(scan, &is_long_integer);
    value->valuestring = is_long_integer ? strndup(first, (size_t)(scan->at - first)) : NULL;
    return !is_long_integer || value->valuestring;
}

/* cJSON stops at a fault, or one byte past it. */
static bool explain_syntax(const Scan *scan, const char *stop) {
    const char *place = stop > scan->start && strchr("]}", stop[-1]) ? stop - 1 : stop;
    const char *before = place;
    while (before > scan->start && is_space(before[-1])) {
        before--;
    }
    bool closes = *place == ']' || *place == '}';
    if (closes && before > scan->start && before[-1] == ',') {
        return fail_at(scan, before - 1, AMBLE_INVALID, "no comma may follow the last item");
    }
    bool is_last = skip_space(stop + 1, scan->end) >= scan->end;
    return fail_at(scan, stop, AMBLE_INVALID,
                   is_last ? "it ends too early, or with the wrong bracket"
                           : "a value, a quoted name, a colon or a comma is missing or wrong");
}

static cJSON *parse_utf8(TextSpan text, AmbleError *error) {
    Scan scan = {text.bytes, text.bytes, text.bytes + text.size, .error = error};
    if (!scan_text(&scan)) {
        return NULL;
    }
    const char *stop = text.bytes;
    errno = 0;
    cJSON *tree = cJSON_ParseWithLengthOpts(text.bytes, text.size, &stop, false);
    bool parsed = tree;
    scan.at = scan.start;
    if (!tree) {
        parsed = errno == ENOMEM ? amble_fail_no_memory(error) : explain_syntax(&scan, stop);
    } else if (skip_space(stop, scan.end) < scan.end) {
        parsed = fail_at(&scan, skip_space(stop, scan.end), AMBLE_INVALID, "something follows the value");
    } else if (scan.has_long_integers && !keep_long_integers(&scan, tree)) {
        parsed = amble_fail_no_memory(error);
    }
    if (!parsed) {
        cJSON_Delete(tree);
        return NULL;
    }
    return tree;
}

cJSON *json_parse(const char *bytes, size_t size, AmbleError *error) {
    Buffer converted = {0};
    TextSpan text = text_as_utf8(bytes, size, &converted);
    cJSON *tree = NULL;
    if (converted.failed) {
        amble_fail_no_memory(error);
    } else if (!text.size || skip_space(text.bytes, text.bytes + text.size) == text.bytes + text.size) {
        tree = parse_utf8((TextSpan){"{}", 2}, error);
    } else {
        tree = parse_utf8(text, error);
    }
    buffer_free(&converted);
    return tree;
}

size_t json_memory_needed(const char *bytes, size_t size) {
    size_t values = 1;
    for (size_t i = 0; i < size; i++) {
        values += bytes[i] == ',' || bytes[i] == '[' || bytes[i] == '{';
    }
    return values * BYTES_PER_VALUE + 2 * size;
}

void json_tree(JsonWriter *writer, const cJSON *value) {
    if (cJSON_IsObject(value)) {
        json_begin_object(writer);
        for (const cJSON *member = value->child; member; member = member->next) {
            json_tree(json_key(writer, member->string), member);
        }
        json_end_object(writer);
    } else if (cJSON_IsArray(value)) {
        json_begin_array(writer);
        for (const cJSON *item = value->child; item; item = item->next) {
            json_tree(writer, item);
        }
        json_end_array(writer);
    } else if (cJSON_IsNumber(value) && value->valuestring) {
        json_raw(writer, value->valuestring);
    } else if (cJSON_IsNumber(value)) {
        json_double(writer, value->valuedouble);
    } else if (cJSON_IsBool(value)) {
        json_bool(writer, cJSON_IsTrue(value));
    } else {
        json_string(writer, cJSON_GetStringValue(value));
    }
}
