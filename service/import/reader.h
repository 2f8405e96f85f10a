/* The stages of reading a 3D file, all of which run in the child process. */
#ifndef IMPORT_READER_H
#define IMPORT_READER_H

#include "import/mesh_file.h"

#define REFUSE(error, ...) amble_fail(error, AMBLE_INVALID, "", __VA_ARGS__)
#define ASSIMP_CREATOR "Open Asset Import Library"
#define CUT_OFF_REMEDY "Export or copy it again, and send it whole (with curl, use --data-binary, not -d)."

/* What the child writes first. If it tells of no error, the vertices and the indices follow. */
typedef struct ReaderReport {
    AmbleError error;
    MeshFacts facts;
} ReaderReport;

/* A file on its way to Assimp. */
typedef struct Source {
    char *bytes; /* from malloc, with a terminator after `size` */
    size_t size;
    const char *extension; /* picks Assimp's parser */
    MeshFacts facts;
    double offset[3]; /* taken off each vertex beforehand, since Assimp holds only floats */
} Source;

/* Takes away the right to do anything but compute, and to read and write what is already open. */
bool sandbox_enter(MeshBudget budget);

/* Tells the format by content, checks that the file is whole, and rewrites what Assimp would misread. */
bool source_prepare(Source *source, AmbleError *error);

bool source_starts_with(const Source *source, const char *prefix);

/* Takes ownership of `bytes`. */
void source_replace(Source *source, char *bytes, size_t size);

/* Turns text into UTF-8 with no byte-order mark, no leading space and LF line ends. False if not text. */
bool source_decode_text(Source *source);

/* Takes out indents and empty lines. */
void source_unindent(Source *source);

uint32_t source_word_at(const Source *source, size_t offset);

bool obj_recognise(const Source *source);
bool obj_prepare(Source *source, AmbleError *error);
bool gltf_prepare(Source *source, AmbleError *error);
bool glb_prepare(Source *source, AmbleError *error);
bool collada_prepare(Source *source, AmbleError *error);
bool text_fbx_prepare(const Source *source, AmbleError *error);
void binary_fbx_mend(Source *source);
bool ply_prepare(Source *source, AmbleError *error);

/* Parses the source and flattens its scene. */
bool scene_read(Source *source, MeshFile *mesh, AmbleError *error);

/* Takes a mesh with three vertices of its own for each triangle. Merges vertices at the same place, and drops
 * triangles with a repeated corner. */
bool mesh_weld(MeshFile *mesh, AmbleError *error);

#endif
