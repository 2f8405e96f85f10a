/* Tells formats apart by content, and prepares STL. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "amble/limits.h"
#include "base/array.h"
#include "import/reader.h"

#define KNOWN_FORMATS "OBJ, glTF, GLB, FBX, COLLADA, PLY or STL"

enum {
    STL_TITLE_BYTES = 80,
    STL_HEADER_BYTES = 84,
    STL_TRIANGLE_BYTES = 50
};

static const struct {
    const char *magic, *what, *remedy;
} FOREIGN_FORMATS[] = {
    {"PK\x03\x04", "a ZIP archive", "Unpack it and send the model in it"},
    {"\x1F\x8B", "compressed with gzip", "Unpack it and send the model in it"},
    {"\x28\xB5\x2F\xFD", "compressed with Zstandard, as Blender's own files are", "Export it as GLB"},
    {"BLENDER", "a Blender project", "Export it as GLB"},
    {"PXR-USDC", "a USD scene", "Export it as GLB"},
    {"#usda", "a USD scene", "Export it as GLB"},
    {"DRACO", "a bare Draco mesh", "Export it as GLB"},
    {"version https://git-lfs", "a Git LFS pointer", "Fetch the real file with git lfs pull"},
    {"newmtl", "a material library", "Send the OBJ file that goes with it"},
    {"@", "a file's name", "With curl, use --data-binary @FILE"},
};

static bool name_format(Source *source, const char *format, const char *extension) {
    snprintf(source->facts.format, sizeof source->facts.format, "%s", format);
    source->extension = extension;
    return true;
}

static size_t binary_stl_size(const Source *source) {
    return STL_HEADER_BYTES + (size_t)source_word_at(source, STL_TITLE_BYTES) * STL_TRIANGLE_BYTES;
}

/* It has no magic number, and its title may begin as any text format does. Text that is read as its count
 * gives hundreds of millions, or in UTF-16 has a zero in every other byte. */
static bool is_binary_stl(const Source *source) {
    if (source->size < STL_HEADER_BYTES + STL_TRIANGLE_BYTES) {
        return false;
    }
    if (binary_stl_size(source) == source->size) {
        return true;
    }
    uint32_t count = source_word_at(source, STL_TITLE_BYTES);
    float normal[3];
    memcpy(normal, source->bytes + STL_HEADER_BYTES, sizeof normal);
    float length = hypotf(hypotf(normal[0], normal[1]), normal[2]);
    return count > 0 && count <= AMBLE_MAX_TRIANGLES && (length == 0 || fabsf(length - 1) < 0.01f);
}

static bool binary_stl_prepare(Source *source, AmbleError *error) {
    size_t size = binary_stl_size(source);
    if (size > source->size) {
        return REFUSE(error, "The STL file is cut off: it has %zu of %zu bytes. " CUT_OFF_REMEDY,
                      source->size, size);
    }
    source->size = size;
    memset(source->bytes, ' ', STL_TITLE_BYTES);
    return true;
}

static bool text_stl_prepare(Source *source, AmbleError *error) {
    source_unindent(source);
    for (char *letter = source->bytes; *letter; letter++) {
        *letter = (char)tolower((unsigned char)*letter);
    }
    const char *last_end = NULL;
    for (const char *end = source->bytes; (end = strstr(end + 1, "\nendsolid"));) {
        last_end = end;
    }
    if (!last_end || strstr(last_end, "\nfacet")) {
        return REFUSE(error, "The STL file is cut off: it lacks its endsolid line. " CUT_OFF_REMEDY);
    }
    return true;
}

static bool refuse_unknown(const Source *source, AmbleError *error) {
    for (int i = 0; i < COUNT_OF(FOREIGN_FORMATS); i++) {
        if (source_starts_with(source, FOREIGN_FORMATS[i].magic)) {
            return REFUSE(error, "The body is %s, not " KNOWN_FORMATS ". %s.", FOREIGN_FORMATS[i].what,
                          FOREIGN_FORMATS[i].remedy);
        }
    }
    return REFUSE(error, "The body is not " KNOWN_FORMATS
                         ", or is damaged. Export the level as one of those, and send the "
                         "file's bytes as they are (with curl, --data-binary @FILE).");
}

static bool is_form_upload(const Source *source) {
    enum {
        FIRST_HEADERS_BYTES = 256
    };
    size_t length = source->size < FIRST_HEADERS_BYTES ? source->size : FIRST_HEADERS_BYTES;
    return source_starts_with(source, "--") &&
           memmem(source->bytes, length, "form-data", strlen("form-data"));
}

static bool text_prepare(Source *source, AmbleError *error) {
    if (source_starts_with(source, "{")) {
        return name_format(source, "gltf", "gltf") && gltf_prepare(source, error);
    }
    if (source_starts_with(source, "<") && strstr(source->bytes, "<COLLADA")) {
        return name_format(source, "collada", "dae") && collada_prepare(source, error);
    }
    if (strncasecmp(source->bytes, "ply", strlen("ply")) == 0) {
        return name_format(source, "ply", "ply") && ply_prepare(source, error);
    }
    if (strncasecmp(source->bytes, "solid", strlen("solid")) == 0) {
        return name_format(source, "stl", "stl") && text_stl_prepare(source, error);
    }
    if (source_starts_with(source, "; FBX") || strstr(source->bytes, "FBXHeaderExtension:")) {
        return name_format(source, "fbx", "fbx") && text_fbx_prepare(source, error);
    }
    if (obj_recognise(source)) {
        return name_format(source, "obj", "obj") && obj_prepare(source, error);
    }
    return refuse_unknown(source, error);
}

bool source_prepare(Source *source, AmbleError *error) {
    if (source->size == 0) {
        return REFUSE(error, "The body is empty. Send the file's bytes (with curl, --data-binary @FILE).");
    }
    if (is_form_upload(source)) {
        return REFUSE(error,
                      "The body is a form. Send the file's bytes alone (with curl, --data-binary, not -F).");
    }
    if (source_starts_with(source, "glTF")) {
        return name_format(source, "glb", "glb") && glb_prepare(source, error);
    }
    if (source_starts_with(source, "Kaydara FBX Binary")) {
        binary_fbx_mend(source);
        return name_format(source, "fbx", "fbx");
    }
    if (source_starts_with(source, "ply") && strstr(source->bytes, "format binary_")) {
        return name_format(source, "ply", "ply") && ply_prepare(source, error);
    }
    if (is_binary_stl(source)) {
        return name_format(source, "stl", "stl") && binary_stl_prepare(source, error);
    }
    return source_decode_text(source) ? text_prepare(source, error) : refuse_unknown(source, error);
}
