/* Reads the triangles of a 3D file. Parsers of these formats crash, hang and open whatever their input names,
 * so the reading is done by a child process that has the bytes, a budget and nothing else. */
#ifndef IMPORT_MESH_FILE_H
#define IMPORT_MESH_FILE_H

#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

#include "amble/error.h"

/* The child is this program again, with this first argument. */
#define MESH_READER_COMMAND "read-mesh"

enum {
    MESH_FORMAT_SIZE = 16
};

typedef struct MeshFacts {
    char format[MESH_FORMAT_SIZE]; /* obj, gltf, glb, fbx, collada, ply or stl */
    double unit;                   /* metres, as the file declares it, or else 1 */
    bool z_up;                     /* as the file declares it, or else false */
    int vertex_count, triangle_count;
} MeshFacts;

/* In the file's own units and axes, with its node transforms and instances applied. */
typedef struct MeshFile {
    MeshFacts facts;
    double (*vertices)[3];
    uint32_t *indices; /* three a triangle */
} MeshFile;

typedef struct MeshBudget {
    int seconds, megabytes;
    const atomic_bool *stopping; /* ends the time at once; may be NULL */
} MeshBudget;

/* On failure the message names the cause and the remedy. */
bool mesh_file_read(const void *bytes, size_t size, MeshBudget budget, MeshFile *mesh, AmbleError *error);

/* Makes room for as many vertices and triangles as the facts say. */
bool mesh_file_allocate(MeshFile *mesh, AmbleError *error);

/* Whether each index names a vertex. */
bool mesh_file_is_sound(const MeshFile *mesh);

void mesh_file_free(MeshFile *mesh);

/* The child's whole life. It takes the arguments after MESH_READER_COMMAND. */
_Noreturn void mesh_reader_run(char *const operands[3]);

#endif
