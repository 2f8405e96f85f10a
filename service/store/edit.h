/* Changes to a world's geometry. Each is baked, then written, then published. */
#ifndef STORE_EDIT_H
#define STORE_EDIT_H

#include "store/collections.h"

typedef struct MeshUpload {
    Buffer bytes;
    double scale; /* 0 for the unit that the file declares */
    UpAxis up;
    bool has_up; /* if not, the axis that the file declares */
} MeshUpload;

typedef struct ArchivedCollection {
    const CollectionKind *kind;
    CollectionDocument document;
} ArchivedCollection;

/* A change that bakes the whole world again. Between edit_begin and edit_run, the caller changes the members
 * from `document` down, and puts what they point to in `arena`. */
typedef struct WorldEdit {
    StoredWorld *world;
    Arena arena;
    int64_t old_revision; /* 0 for a new world */
    WorldDocument document;
    bool replaces_parts; /* whether floors, obstacles, areas or links may differ from the stored ones */
    bool replaces_mesh;  /* with `upload`; otherwise document.has_mesh says whether the stored one stays */
    MeshUpload upload;
    bool replaces_collections;
    ARRAY_OF(ArchivedCollection) collections;
} WorldEdit;

/* Claims the world and reads it, or with `create` starts a new one from the defaults. */
WorldEdit *edit_begin(Store *store, const char *id, bool create, AmbleError *error);

/* Decodes a world's JSON in place of the document, whose mesh stays. */
bool edit_decode(WorldEdit *edit, const cJSON *json, AmbleError *error);

/* Afterwards the document is as stored. */
bool edit_run(WorldEdit *edit, AmbleError *error);

/* Makes the quick checks and marks the world as baking. */
bool edit_check(WorldEdit *edit, AmbleError *error);

/* Runs the edit and ends it on a thread of its own. After a failure the caller must still end it. */
bool edit_run_in_background(WorldEdit *edit, AmbleError *error);

/* Accepts NULL. */
void edit_end(WorldEdit *edit);

/* Puts one obstacle, area or link in place, or removes it. The caller has claimed the world. */
bool world_change_part(StoredWorld *world, const PartKind *kind, void *part, bool remove, int64_t revision,
                       AmbleError *error);

/* The caller holds `writing`. */
bool world_delete(StoredWorld *world, AmbleError *error);

#endif
