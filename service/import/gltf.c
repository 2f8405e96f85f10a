/* Finds what Assimp would refuse obscurely, or misread in silence, in glTF and GLB files. */
#include <cjson/cJSON.h>
#include <string.h>

#include "base/array.h"
#include "import/reader.h"

enum {
    GLB_VERSION_AT = 4,
    GLB_SIZE_AT = 8,
    GLB_JSON_SIZE_AT = 12,
    GLB_JSON_AT = 20
};

static const struct {
    const char *name, *list, *remedy;
} UNREADABLE_EXTENSIONS[] = {
    {"EXT_meshopt_compression", "extensionsRequired", "Export it without meshopt compression"},
    {"KHR_meshopt_compression", "extensionsRequired", "Export it without meshopt compression"},
    {"KHR_mesh_quantization", "extensionsUsed", "Export it without quantization (gltfpack -noq)"},
    {"EXT_mesh_gpu_instancing", "extensionsUsed", "Export it with instances as ordinary nodes"},
};

static const cJSON *member(const cJSON *object, const char *name) {
    return cJSON_GetObjectItemCaseSensitive(object, name);
}

static bool lists(const cJSON *document, const char *list, const char *extension) {
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, member(document, list)) {
        if (cJSON_IsString(item) && strcmp(item->valuestring, extension) == 0) {
            return true;
        }
    }
    return false;
}

static bool check_document(const cJSON *document, AmbleError *error) {
    if (!member(document, "asset")) {
        return REFUSE(error,
                      "The body is JSON, but not glTF: it has no \"asset\". Floors and obstacles go to "
                      "the world itself, not to its mesh.");
    }
    for (int i = 0; i < COUNT_OF(UNREADABLE_EXTENSIONS); i++) {
        const char *name = UNREADABLE_EXTENSIONS[i].name;
        if (lists(document, UNREADABLE_EXTENSIONS[i].list, name) ||
            lists(document, "extensionsRequired", name)) {
            return REFUSE(error, "The file uses %s, which is not supported. %s.", name,
                          UNREADABLE_EXTENSIONS[i].remedy);
        }
    }
    const cJSON *buffer = NULL;
    cJSON_ArrayForEach(buffer, member(document, "buffers")) {
        const char *uri = cJSON_GetStringValue(member(buffer, "uri"));
        if (uri && strncmp(uri, "data:", strlen("data:")) != 0) {
            return REFUSE(error,
                          "The file keeps its geometry in an external buffer, \"%.100s\", which an upload "
                          "cannot bring along. Export it as GLB, or as glTF with embedded buffers.",
                          uri);
        }
    }
    return true;
}

static bool check_json(const char *text, size_t size, AmbleError *error) {
    const char *end = text;
    cJSON *document = cJSON_ParseWithLengthOpts(text, size, &end, false);
    if (!document) {
        return REFUSE(error, "The glTF file is cut off or damaged: its JSON breaks off at byte %td. %s",
                      end - text, CUT_OFF_REMEDY);
    }
    bool readable = check_document(document, error);
    cJSON_Delete(document);
    return readable;
}

bool gltf_prepare(Source *source, AmbleError *error) {
    return check_json(source->bytes, source->size, error);
}

bool glb_prepare(Source *source, AmbleError *error) {
    if (source->size < GLB_JSON_AT) {
        return REFUSE(error, "The GLB file is cut off inside its header. " CUT_OFF_REMEDY);
    }
    uint32_t version = source_word_at(source, GLB_VERSION_AT);
    if (version != 2) {
        return REFUSE(error, "The GLB file is of version %u. Export it as glTF 2.0.", version);
    }
    size_t size = source_word_at(source, GLB_SIZE_AT), json_size = source_word_at(source, GLB_JSON_SIZE_AT);
    if (size > source->size || json_size > source->size - GLB_JSON_AT) {
        return REFUSE(error, "The GLB file is cut off: it has %zu of %zu bytes. " CUT_OFF_REMEDY,
                      source->size, size);
    }
    return check_json(source->bytes + GLB_JSON_AT, json_size, error);
}
