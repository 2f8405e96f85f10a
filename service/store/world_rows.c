#include "store/world_rows.h"

#include <string.h>

#include "base/names.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "triangles are stored as they lie in memory");

static UpAxis sql_up_axis(Transaction *transaction, int column) {
    return strcmp(sql_text(transaction, column), up_axis_names[UP_Z]) == 0 ? UP_Z : UP_Y;
}

static void read_mesh_summary(Transaction *transaction, int64_t key, WorldDocument *world) {
    world->has_mesh = SQL(transaction,
                          "SELECT format, scale, up, triangle_count, length(bytes) "
                          "FROM meshes JOIN mesh_files USING (owner) WHERE owner = ?",
                          SQL_INTEGER(key));
    if (world->has_mesh) {
        amble_copy_name(world->mesh.format, sql_text(transaction, 0));
        world->mesh.scale = sql_real(transaction, 1);
        world->mesh.up = sql_up_axis(transaction, 2);
        world->mesh.triangle_count = (int)sql_integer(transaction, 3);
        world->mesh.bytes = (int)sql_integer(transaction, 4);
    }
}

int64_t world_read_summary(Transaction *transaction, const char *id, Arena *arena, WorldDocument *world) {
    fields_set_defaults(&world_schema, world);
    amble_copy_name(world->id, id);
    if (!SQL(transaction,
             "SELECT origin_x, origin_y, origin_z, up, bake, navmesh, revision, key FROM worlds WHERE id = ?",
             SQL_TEXT(id))) {
        return 0;
    }
    for (int axis = 0; axis < 3; axis++) {
        world->axes.origin[axis] = sql_real(transaction, axis);
    }
    world->axes.up = sql_up_axis(transaction, 3);
    sql_document(transaction, 4, &bake_schema, arena, &world->bake);
    sql_document(transaction, 5, &navmesh_summary_schema, arena, &world->navmesh);
    world->revision = sql_integer(transaction, 6);
    world->has_navmesh = true;
    world->progress = 1;
    int64_t key = sql_integer(transaction, 7);
    read_mesh_summary(transaction, key, world);
    return key;
}

void world_read_geometry(Transaction *transaction, int64_t key, Arena *arena, WorldDocument *world) {
    world->floors = parts_read(transaction, &floor_parts, key, arena);
    world->obstacles = parts_read(transaction, &obstacle_parts, key, arena);
    world->areas = parts_read(transaction, &area_parts, key, arena);
    world->links = parts_read(transaction, &link_parts, key, arena);
}

void world_read_triangles(Transaction *transaction, int64_t key, MeshFile *mesh) {
    if (!SQL(transaction, "SELECT vertices, indices FROM meshes WHERE owner = ?", SQL_INTEGER(key))) {
        return;
    }
    size_t vertices_size = 0, indices_size = 0;
    const void *vertices = sql_blob(transaction, 0, &vertices_size);
    const void *indices = sql_blob(transaction, 1, &indices_size);
    mesh->facts.vertex_count = (int)(vertices_size / sizeof(double[3]));
    mesh->facts.triangle_count = (int)(indices_size / sizeof(uint32_t[3]));
    if (!mesh_file_allocate(mesh, NULL)) {
        transaction_fail(transaction, SQLITE_NOMEM);
        return;
    }
    memcpy(mesh->vertices, vertices, mesh->facts.vertex_count * sizeof(double[3]));
    memcpy(mesh->indices, indices, mesh->facts.triangle_count * sizeof(uint32_t[3]));
    if (!mesh_file_is_sound(mesh)) {
        transaction_fail(transaction, SQLITE_CORRUPT);
    }
}

void world_read_file(Transaction *transaction, int64_t key, Buffer *bytes) {
    if (SQL(transaction, "SELECT bytes FROM mesh_files WHERE owner = ?", SQL_INTEGER(key))) {
        size_t size = 0;
        const void *stored = sql_blob(transaction, 0, &size);
        buffer_add(bytes, stored, size);
    }
    if (bytes->failed) {
        transaction_fail(transaction, SQLITE_NOMEM);
    }
}

int64_t world_write_summary(Transaction *transaction, const WorldDocument *world) {
    JsonWriter bake_writer = {0}, navmesh_writer = {0};
    const char *bake = sql_json(transaction, &bake_writer, &bake_schema, &world->bake);
    const char *navmesh = sql_json(transaction, &navmesh_writer, &navmesh_summary_schema, &world->navmesh);
    const double *origin = world->axes.origin;
    SQL(transaction,
        "INSERT INTO worlds (id, revision, up, origin_x, origin_y, origin_z, bake, navmesh) "
        "VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8) ON CONFLICT (id) DO UPDATE SET "
        "revision = ?2, up = ?3, origin_x = ?4, origin_y = ?5, origin_z = ?6, bake = ?7, navmesh = ?8",
        SQL_TEXT(world->id), SQL_INTEGER(world->revision), SQL_TEXT(up_axis_names[world->axes.up]),
        SQL_REAL(origin[0]), SQL_REAL(origin[1]), SQL_REAL(origin[2]), SQL_TEXT(bake), SQL_TEXT(navmesh));
    buffer_free(&bake_writer.buffer);
    buffer_free(&navmesh_writer.buffer);
    return SQL(transaction, "SELECT key FROM worlds WHERE id = ?", SQL_TEXT(world->id))
               ? sql_integer(transaction, 0)
               : 0;
}

void world_write_geometry(Transaction *transaction, int64_t key, const WorldDocument *world) {
    parts_replace_all(transaction, &floor_parts, key, world->floors, world->revision);
    parts_replace_all(transaction, &obstacle_parts, key, world->obstacles, world->revision);
    parts_replace_all(transaction, &area_parts, key, world->areas, world->revision);
    parts_replace_all(transaction, &link_parts, key, world->links, world->revision);
}

void world_write_revision(Transaction *transaction, int64_t key, int64_t revision,
                          const NavmeshSummary *navmesh) {
    JsonWriter writer = {0};
    const char *summary = sql_json(transaction, &writer, &navmesh_summary_schema, navmesh);
    SQL(transaction, "UPDATE worlds SET revision = ?, navmesh = ? WHERE key = ?", SQL_INTEGER(revision),
        SQL_TEXT(summary), SQL_INTEGER(key));
    buffer_free(&writer.buffer);
}

void world_write_mesh(Transaction *transaction, int64_t key, const MeshSummary *summary, const MeshFile *mesh,
                      const Buffer *bytes) {
    world_remove_mesh(transaction, key);
    SQL(transaction,
        "INSERT INTO meshes (owner, format, scale, up, triangle_count, vertices, indices) VALUES (?, ?, ?, "
        "?, ?, ?, ?)",
        SQL_INTEGER(key), SQL_TEXT(summary->format), SQL_REAL(summary->scale),
        SQL_TEXT(up_axis_names[summary->up]), SQL_INTEGER(mesh->facts.triangle_count),
        SQL_BLOB(mesh->vertices, mesh->facts.vertex_count * sizeof(double[3])),
        SQL_BLOB(mesh->indices, mesh->facts.triangle_count * sizeof(uint32_t[3])));
    SQL(transaction, "INSERT INTO mesh_files (owner, bytes) VALUES (?, ?)", SQL_INTEGER(key),
        SQL_BLOB(bytes->bytes, bytes->size));
}

void world_remove_mesh(Transaction *transaction, int64_t key) {
    SQL(transaction, "DELETE FROM meshes WHERE owner = ?", SQL_INTEGER(key));
}
