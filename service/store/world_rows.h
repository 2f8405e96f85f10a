/* A world's rows. All of these report faults through the transaction. */
#ifndef STORE_WORLD_ROWS_H
#define STORE_WORLD_ROWS_H

#include "store/parts.h"

/* Reads all but the geometry. Returns the world's key, or 0 and the defaults if it is not stored. */
int64_t world_read_summary(Transaction *transaction, const char *id, Arena *arena, WorldDocument *world);

void world_read_geometry(Transaction *transaction, int64_t key, Arena *arena, WorldDocument *world);

/* The caller frees `mesh`, even after a fault. It stays empty if the world has none. */
void world_read_triangles(Transaction *transaction, int64_t key, MeshFile *mesh);

/* Appends the mesh's original bytes. */
void world_read_file(Transaction *transaction, int64_t key, Buffer *bytes);

/* Adds or updates the row of the world itself, and returns its key. */
int64_t world_write_summary(Transaction *transaction, const WorldDocument *world);

void world_write_geometry(Transaction *transaction, int64_t key, const WorldDocument *world);

/* For a change of one part. */
void world_write_revision(Transaction *transaction, int64_t key, int64_t revision,
                          const NavmeshSummary *navmesh);

void world_write_mesh(Transaction *transaction, int64_t key, const MeshSummary *summary, const MeshFile *mesh,
                      const Buffer *bytes);

void world_remove_mesh(Transaction *transaction, int64_t key);

#endif
