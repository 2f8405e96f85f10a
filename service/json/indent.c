#include "json/writer.h"

#include <string.h>

#define INDENT_WIDTH 2
/* A flat list or object up to this long stays on one line. */
#define SHORT_BYTES 60

/* The length of the token at `at`: a whole string, or one byte. */
static size_t token_length(const char *at) {
    size_t length = 1;
    if (*at == '"') {
        while (at[length] != '"') {
            length += at[length] == '\\' ? 2 : 1;
        }
        length++;
    }
    return length;
}

static bool is_short(const char *opening) {
    const char *at = opening + 1;
    while (!strchr("[]{}", *at)) {
        at += token_length(at);
    }
    return (*at == ']' || *at == '}') && at - opening < SHORT_BYTES;
}

static void break_line(Buffer *out, int depth) {
    buffer_printf(out, "\n%*s", depth * INDENT_WIDTH, "");
}

void json_indent(Buffer *out, const char *json, size_t size) {
    int depth = 0;
    bool in_short = false;
    for (const char *at = json; at < json + size; at += token_length(at)) {
        bool opens = *at == '[' || *at == '{';
        if (*at == ']' || *at == '}') {
            depth--;
            if (!in_short) {
                break_line(out, depth);
            }
            in_short = false;
        }
        buffer_add(out, at, token_length(at));
        if (opens) {
            depth++;
            in_short = is_short(at);
        }
        if (*at == ':' || (*at == ',' && in_short)) {
            buffer_add_text(out, " ");
        } else if ((opens || *at == ',') && !in_short) {
            break_line(out, depth);
        }
    }
    buffer_add_text(out, "\n");
}
