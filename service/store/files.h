/* Files that appear whole or not at all. */
#ifndef STORE_FILES_H
#define STORE_FILES_H

#include <limits.h>
#include <sys/types.h>

#include "amble/error.h"

typedef struct NewFile {
    const char *path;
    char draft_path[PATH_MAX]; /* an empty file beside it, to be filled */
    int descriptor;
} NewFile;

/* Refuses a path that exists. */
bool new_file_begin(NewFile *file, const char *path, AmbleError *error);

bool new_file_write(NewFile *file, const void *bytes, size_t size, AmbleError *error);

/* If `succeeded`, syncs the draft and gives it its name. Otherwise removes it. */
bool new_file_end(NewFile *file, bool succeeded, AmbleError *error);

/* The size of the file whose name is `path` and `suffix`, or -1. */
off_t file_size_beside(const char *path, const char *suffix);

#endif
