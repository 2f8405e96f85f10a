/* Checks text FBX for being whole, and mends the binary FBX that Assimp 5.2 itself writes. */
#include <string.h>

#include "base/buffer.h"
#include "import/reader.h"

/* From version 7500 a node starts with three 64-bit numbers and the length of its name. */
enum {
    VERSION_AT = 23,
    FIRST_NODE_AT = 27,
    WIDE_VERSION = 7500,
    NODE_HEADER_BYTES = 25,
    MAX_DEPTH = 16
};

bool text_fbx_prepare(const Source *source, AmbleError *error) {
    int depth = 0;
    for (const char *at = source->bytes; at && *at; at = at ? at + 1 : NULL) {
        if (*at == '"' || *at == ';') {
            at = strchr(at + 1, *at == '"' ? '"' : '\n');
        } else {
            depth += (*at == '{') - (*at == '}');
        }
    }
    return depth <= 0 || REFUSE(error, "The FBX file is cut off inside a block. " CUT_OFF_REMEDY);
}

typedef struct OpenNode {
    size_t end, copy_at;
} OpenNode;

/* A node of all zeros ends each list of children. */
static void close_list(Buffer *out) {
    buffer_add(out, (char[NODE_HEADER_BYTES]){0}, NODE_HEADER_BYTES);
}

static void record_end(Buffer *out, size_t copy_at) {
    if (!out->failed) {
        memcpy(out->bytes + copy_at, &(uint64_t){out->size}, sizeof(uint64_t));
    }
}

/* Returns where the nodes end, or 0 if they are not as that writer leaves them. */
static size_t copy_with_list_ends(const Source *source, Buffer *out) {
    OpenNode open[MAX_DEPTH];
    int depth = 0;
    size_t at = FIRST_NODE_AT;
    while (at + NODE_HEADER_BYTES <= source->size) {
        uint64_t header[3];
        memcpy(header, source->bytes + at, sizeof header);
        size_t end = header[0], name_size = (unsigned char)source->bytes[at + sizeof header];
        size_t children = at + NODE_HEADER_BYTES + name_size + header[2];
        if (end > source->size || header[2] > source->size || children > end || depth == MAX_DEPTH) {
            break;
        }
        OpenNode node = {end, out->size};
        buffer_add(out, source->bytes + at, children - at);
        record_end(out, node.copy_at);
        if (children < end) {
            open[depth++] = node;
        }
        for (at = children; depth > 0 && open[depth - 1].end == at; depth--) {
            close_list(out);
            record_end(out, open[depth - 1].copy_at);
        }
    }
    return depth == 0 ? at : 0;
}

void binary_fbx_mend(Source *source) {
    enum {
        HEADER_BLOCK_BYTES = 1024
    };
    if (source->size < HEADER_BLOCK_BYTES || source_word_at(source, VERSION_AT) != WIDE_VERSION ||
        !memmem(source->bytes, HEADER_BLOCK_BYTES, ASSIMP_CREATOR, strlen(ASSIMP_CREATOR))) {
        return;
    }
    Buffer out = {0};
    buffer_add(&out, source->bytes, FIRST_NODE_AT);
    size_t end = copy_with_list_ends(source, &out);
    close_list(&out);
    bool is_whole = end && memmem(source->bytes, end, "Connections", strlen("Connections"));
    if (is_whole && buffer_text(&out)) {
        source_replace(source, out.bytes, out.size);
    } else {
        buffer_free(&out);
    }
}
