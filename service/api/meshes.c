#include <string.h>

#include "http/resource.h"
#include "store/handlers.h"
#include "store/level.h"

#define BYTES_MEDIA "application/octet-stream"

typedef struct MeshQuery {
    MeshUpload upload;
    UpAxis world_up;
    bool has_world_up;
    StoredBake bake;
} MeshQuery;

static const Field query_fields[] = {
    {"scale", FIELD_DOUBLE, AT(MeshQuery, upload.scale),
     "Metres for each of the file's units. Without it, the unit that an FBX or COLLADA file declares, or "
     "else 1.",
     .flags = FIELD_NULLABLE, MESH_SCALE_RANGE},
    {"up", FIELD_ENUM, AT(MeshQuery, upload.up),
     "The file's up axis. Without it, the one that an FBX or COLLADA file declares, or else y.",
     PRESENT(MeshQuery, upload.has_up), .names = up_axis_names},
    {"world_up", FIELD_ENUM, AT(MeshQuery, world_up),
     "The world's up axis. Without it a world keeps its own, and a new one takes `up`, or else y.",
     PRESENT(MeshQuery, has_world_up), .names = up_axis_names},
    {NULL, FIELD_EMBEDDED, AT(MeshQuery, bake), .schema = &bake_schema},
};

static const Schema query_schema = {"MeshOptions",
                                    "How to read a file. Bake settings that are left out stay as they are.",
                                    FIELDS(MeshQuery, query_fields)};

static bool was_given(const Request *request, const char *name) {
    for (int i = 0; i < request->arguments.count; i++) {
        if (strcmp(request->arguments.items[i].name, name) == 0) {
            return true;
        }
    }
    return false;
}

static bool prepare_upload(Request *request, WorldEdit *edit) {
    MeshQuery query;
    if (!request_query(request, &query)) {
        return false;
    }
    for (int i = 0; i < bake_schema.field_count; i++) {
        const Field *setting = &bake_schema.fields[i];
        if (was_given(request, setting->name)) {
            memcpy((char *)&edit->document.bake + setting->offset, (char *)&query.bake + setting->offset,
                   setting->size);
        }
    }
    if (query.has_world_up || edit->old_revision == 0) {
        edit->document.axes.up = query.has_world_up ? query.world_up : query.upload.up;
    }
    edit->replaces_mesh = true;
    edit->upload = query.upload;
    buffer_add(&edit->upload.bytes, request->body.bytes, request->body.size);
    return !edit->upload.bytes.failed || amble_fail_no_memory(&request->error);
}

static bool put_mesh(Request *request) {
    return request_edit_world(request, true, prepare_upload);
}

static bool fail_no_mesh(Request *request, const WorldDocument *world) {
    return world->revision
               ? amble_fail(&request->error, AMBLE_NOT_FOUND, "", "The world \"%s\" has no mesh.", world->id)
               : fail_no_world(world->id, &request->error);
}

static bool prepare_removal(Request *request, WorldEdit *edit) {
    WorldDocument *world = &edit->document;
    if (!world->has_mesh) {
        return fail_no_mesh(request, world);
    }
    world->has_mesh = false;
    return world->floors.count + world->obstacles.count > 0 ||
           amble_fail(
               &request->error, AMBLE_CONFLICT, "",
               "The mesh is all the ground that this world has. Give the world a floor first, or delete it.");
}

static bool delete_mesh(Request *request) {
    return request_edit_world(request, false, prepare_removal);
}

static bool get_mesh(Request *request) {
    WorldDocument world;
    Transaction transaction = database_read(request->service->store->database);
    int64_t key =
        world_read_summary(&transaction, request_parameter(request, "world"), &request->arena, &world);
    if (world.has_mesh && reply_revision(request, world.revision)) {
        request->reply.media = BYTES_MEDIA;
        world_read_file(&transaction, key, &request->reply.json.buffer);
    }
    return transaction_end(&transaction, world.has_mesh || fail_no_mesh(request, &world), &request->error);
}

/* Only for the schema: the lists are long, so they are written directly. */
typedef struct Triangles {
    Parts vertices, triangles;
} Triangles;

static const Field corner_index = {.kind = FIELD_INT, RANGE(0, INT32_MAX)};
static const FieldCodec corners_codec = {0};

static const Field triangles_fields[] = {
    {"vertices", FIELD_LIST, AT(Triangles, vertices.items), "In metres and in the world's own axes.",
     LIST(Triangles, vertices.count, ITEMS(FIELD_POINT))},
    {"triangles", FIELD_LIST, AT(Triangles, triangles.items),
     "Three indices of vertices each, wound as in the file.",
     LIST(Triangles, triangles.count,
          ITEMS(FIELD_CUSTOM, .size = sizeof(uint32_t[3]), .codec = &corners_codec, .item = &corner_index,
                RANGE(3, 3)))},
};

static const Schema triangles_schema = {"MeshTriangles", "What was read from a world's 3D file.",
                                        FIELDS(Triangles, triangles_fields)};

static void write_triangles(JsonWriter *writer, const WorldDocument *world, const MeshFile *mesh) {
    json_begin_object(writer);
    json_begin_array(json_key(writer, "vertices"));
    for (int i = 0; i < mesh->facts.vertex_count; i++) {
        double placed[3];
        level_place_vertex(world, mesh->vertices[i], placed);
        json_fixed_point(writer, &world->axes, axes_point_in(&world->axes, placed));
    }
    json_end_array(writer);
    json_begin_array(json_key(writer, "triangles"));
    for (int i = 0; i < mesh->facts.triangle_count; i++) {
        json_begin_array(writer);
        for (int corner = 0; corner < 3; corner++) {
            json_int(writer, mesh->indices[3 * i + corner]);
        }
        json_end_array(writer);
    }
    json_end_array(writer);
    json_end_object(writer);
}

static bool get_triangles(Request *request) {
    WorldDocument world;
    MeshFile mesh = {0};
    Transaction transaction = database_read(request->service->store->database);
    int64_t key =
        world_read_summary(&transaction, request_parameter(request, "world"), &request->arena, &world);
    bool wants_body = world.has_mesh && reply_revision(request, world.revision);
    if (wants_body) {
        world_read_triangles(&transaction, key, &mesh);
    }
    bool found =
        transaction_end(&transaction, world.has_mesh || fail_no_mesh(request, &world), &request->error);
    if (found && wants_body) {
        write_triangles(&request->reply.json, &world, &mesh);
    }
    mesh_file_free(&mesh);
    return found;
}

static const Route routes[] = {
    {"PUT", WORLD_PATH "/mesh", "putMesh", put_mesh, "Upload a 3D file",
     "OBJ, glTF, GLB, FBX, COLLADA, PLY or STL, told apart by content. Creates the world if need be.",
     .flags = WORLD_BAKE | ROUTE_CREATES, .query = &query_schema, .body_media = BYTES_MEDIA,
     .reply = &world_schema},
    {"GET", WORLD_PATH "/mesh", "getMesh", get_mesh, "Download the 3D file", "The bytes that were uploaded.",
     .flags = STORED_READ, .reply_media = BYTES_MEDIA},
    {"DELETE", WORLD_PATH "/mesh", "deleteMesh", delete_mesh, "Remove the 3D file", .flags = WORLD_CHANGE},
    {"GET", WORLD_PATH "/mesh/triangles", "getMeshTriangles", get_triangles, "Read the 3D file's triangles",
     .flags = STORED_READ, .reply = &triangles_schema},
};

const ApiResource meshes_resource = {"Meshes", "A world's 3D file. It shares the world's ETag.",
                                     ROUTES(routes)};
