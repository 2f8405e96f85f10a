/* Has Assimp parse a file, and flattens the scene into one list of triangles. */
#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <math.h>
#include <string.h>

#include "amble/limits.h"
#include "base/array.h"
#include "import/reader.h"

/* In doubles, so that a node far from the origin keeps its detail. */
typedef struct Transform {
    double rows[3][4];
} Transform;

typedef struct Instance {
    const struct aiNode *node;
    Transform transform;
} Instance;

typedef ARRAY_OF(Instance) Instances;

static Transform then_apply(const Transform *outer, const struct aiMatrix4x4 *m) {
    const double inner[4][4] = {{m->a1, m->a2, m->a3, m->a4},
                                {m->b1, m->b2, m->b3, m->b4},
                                {m->c1, m->c2, m->c3, m->c4},
                                {0, 0, 0, 1}};
    Transform product = {0};
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 4; column++) {
            for (int k = 0; k < 4; k++) {
                product.rows[row][column] += outer->rows[row][k] * inner[k][column];
            }
        }
    }
    return product;
}

static bool is_mirror(const Transform *transform) {
    const double *a = transform->rows[0], *b = transform->rows[1], *c = transform->rows[2];
    double determinant = a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) +
                         a[2] * (b[0] * c[1] - b[1] * c[0]);
    return determinant < 0;
}

static bool list_instances(const Source *source, const struct aiScene *scene, Instances *instances) {
    Transform base = {0};
    for (int axis = 0; axis < 3; axis++) {
        base.rows[axis][axis] = 1;
        base.rows[axis][3] = source->offset[axis];
    }
    Instance root = {scene->mRootNode, then_apply(&base, &scene->mRootNode->mTransformation)};
    bool has_memory = ARRAY_PUSH(instances, root);
    for (int i = 0; has_memory && i < instances->count; i++) {
        Instance parent = instances->items[i];
        for (unsigned k = 0; has_memory && k < parent.node->mNumChildren; k++) {
            const struct aiNode *node = parent.node->mChildren[k];
            has_memory = ARRAY_PUSH(instances,
                                    (Instance){node, then_apply(&parent.transform, &node->mTransformation)});
        }
    }
    return has_memory;
}

static void append_part(MeshFile *mesh, const struct aiMesh *part, const Transform *transform) {
    bool mirrored = is_mirror(transform);
    for (unsigned f = 0; f < part->mNumFaces; f++) {
        if (part->mFaces[f].mNumIndices != 3) {
            continue;
        }
        for (int corner = 0; corner < 3; corner++) {
            struct aiVector3D point =
                part->mVertices[part->mFaces[f].mIndices[mirrored ? 2 - corner : corner]];
            int index = mesh->facts.vertex_count++;
            for (int axis = 0; axis < 3; axis++) {
                const double *row = transform->rows[axis];
                mesh->vertices[index][axis] = row[0] * point.x + row[1] * point.y + row[2] * point.z + row[3];
            }
            mesh->indices[index] = index;
        }
        mesh->facts.triangle_count++;
    }
}

static bool flatten(const struct aiScene *scene, const Instances *instances, MeshFile *mesh,
                    AmbleError *error) {
    size_t faces = 0;
    for (int i = 0; i < instances->count; i++) {
        const struct aiNode *node = instances->items[i].node;
        for (unsigned k = 0; k < node->mNumMeshes; k++) {
            faces += scene->mMeshes[node->mMeshes[k]]->mNumFaces;
        }
    }
    if (faces > AMBLE_MAX_TRIANGLES) {
        return amble_fail(
            error, AMBLE_TOO_LARGE, "",
            "The file has %zu triangles with its instances, and the limit is %d. Export only the "
            "collision geometry.",
            faces, AMBLE_MAX_TRIANGLES);
    }
    mesh->facts.triangle_count = (int)faces + 1;
    mesh->facts.vertex_count = 3 * mesh->facts.triangle_count;
    if (!mesh_file_allocate(mesh, error)) {
        return false;
    }
    mesh->facts.vertex_count = mesh->facts.triangle_count = 0;
    for (int i = 0; i < instances->count; i++) {
        const Instance *instance = &instances->items[i];
        for (unsigned k = 0; k < instance->node->mNumMeshes; k++) {
            append_part(mesh, scene->mMeshes[instance->node->mMeshes[k]], &instance->transform);
        }
    }
    return true;
}

static double metadata_number(const struct aiMetadata *metadata, const char *key, double otherwise) {
    for (unsigned i = 0; metadata && i < metadata->mNumProperties; i++) {
        const struct aiMetadataEntry *entry = &metadata->mValues[i];
        if (strcmp(metadata->mKeys[i].data, key) == 0 && entry->mType == AI_INT32) {
            return *(const int32_t *)entry->mData;
        }
        if (strcmp(metadata->mKeys[i].data, key) == 0 && entry->mType == AI_FLOAT) {
            return *(const float *)entry->mData;
        }
    }
    return otherwise;
}

static bool mentions(const Source *source, const char *text) {
    return memmem(source->bytes, source->size, text, strlen(text)) != NULL;
}

/* FBX counts its unit in centimetres. Assimp's own exporter writes 1 there whatever the unit was. */
static void read_fbx_settings(const Source *source, const struct aiScene *scene, MeshFacts *facts) {
    enum {
        AXIS_Z = 2,
        CENTIMETRES_IN_A_METRE = 100
    };
    facts->z_up = metadata_number(scene->mMetaData, "UpAxis", 1) == AXIS_Z;
    double centimetres = metadata_number(scene->mMetaData, "UnitScaleFactor", 0);
    bool is_placeholder = centimetres == 1 && mentions(source, ASSIMP_CREATOR);
    if (mentions(source, "UnitScaleFactor") && !is_placeholder && isfinite(centimetres) && centimetres > 0) {
        facts->unit = centimetres / CENTIMETRES_IN_A_METRE;
    }
}

static const struct aiScene *parse(const Source *source) {
    struct aiPropertyStore *options = aiCreatePropertyStore();
    aiSetImportPropertyInteger(options, AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, 1);
    aiSetImportPropertyInteger(options, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    aiSetImportPropertyInteger(options, AI_CONFIG_IMPORT_FBX_READ_MATERIALS, 0);
    aiSetImportPropertyInteger(options, AI_CONFIG_IMPORT_FBX_READ_ANIMATIONS, 0);
    const struct aiScene *scene =
        aiImportFileFromMemoryWithProperties(source->bytes, source->size, 0, source->extension, options);
    aiReleasePropertyStore(options);
    return scene;
}

/* Assimp's own validation also refuses sound geometry for faults of its materials and lights. */
static bool corners_exist(const struct aiScene *scene) {
    for (unsigned m = 0; m < scene->mNumMeshes; m++) {
        const struct aiMesh *part = scene->mMeshes[m];
        for (unsigned f = 0; f < part->mNumFaces; f++) {
            for (unsigned k = 0; k < part->mFaces[f].mNumIndices; k++) {
                if (part->mFaces[f].mIndices[k] >= part->mNumVertices) {
                    return false;
                }
            }
        }
    }
    return true;
}

static bool refuse_unparsed(const Source *source, AmbleError *error) {
    const char *reason = aiGetErrorString();
    if (strstr(reason, "bad_alloc")) {
        return amble_fail_no_memory(error);
    }
    if (mentions(source, "KHR_draco_mesh_compression")) {
        return REFUSE(error,
                      "The file's Draco compression cannot be read (%.160s). Export it without compression.",
                      reason);
    }
    return REFUSE(error,
                  "The %s file is cut off, damaged or of an unsupported version (%.160s). Export it again, "
                  "or as GLB.",
                  source->facts.format, reason);
}

bool scene_read(Source *source, MeshFile *mesh, AmbleError *error) {
    const struct aiScene *scene = parse(source);
    if (scene && !corners_exist(scene)) {
        aiReleaseImport(scene);
        return REFUSE(error, "A face of the %s file names a vertex that is not there. Export it again.",
                      source->facts.format);
    }
    scene = scene ? aiApplyPostProcessing(scene, aiProcess_Triangulate) : NULL;
    if (!scene) {
        return refuse_unparsed(source, error);
    }
    mesh->facts = source->facts;
    if (strcmp(source->extension, "fbx") == 0) {
        read_fbx_settings(source, scene, &mesh->facts);
    }
    Instances instances = {0};
    bool listed =
        !scene->mRootNode || list_instances(source, scene, &instances) || amble_fail_no_memory(error);
    bool succeeded = listed && flatten(scene, &instances, mesh, error);
    ARRAY_FREE(&instances);
    aiReleaseImport(scene);
    return succeeded;
}
