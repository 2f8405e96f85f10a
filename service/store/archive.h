/* A world with its mesh, lists and graphs as one file, to move it between daemons. Each line is JSON: a
 * header, the world, each list and each graph, as GET gives them. The bytes of the mesh's file follow. */
#ifndef STORE_ARCHIVE_H
#define STORE_ARCHIVE_H

#include "store/edit.h"

#define ARCHIVE_MEDIA "application/vnd.amble.world"

/* Writes the world as it is at one moment. */
bool archive_write(Database *database, const char *id, JsonWriter *out, AmbleError *error);

/* Makes the edit replace all that the world has. */
bool archive_read(WorldEdit *edit, const char *bytes, size_t size, AmbleError *error);

#endif
