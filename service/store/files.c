#include "store/files.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool fail_to_write(const NewFile *file, AmbleError *error) {
    return amble_fail(error, AMBLE_STORAGE_FAILED, "", "Cannot write %s: %s.", file->path, strerror(errno));
}

bool new_file_begin(NewFile *file, const char *path, AmbleError *error) {
    file->path = path;
    if (file_size_beside(path, "") >= 0) {
        return amble_fail(error, AMBLE_CONFLICT, "",
                          "%s exists already. Move it away, or choose another name.", path);
    }
    signal(SIGXFSZ, SIG_IGN);
    snprintf(file->draft_path, sizeof file->draft_path, "%s%s.partial-XXXXXX", path[0] == '/' ? "" : "./",
             path);
    file->descriptor = mkostemp(file->draft_path, O_CLOEXEC);
    return file->descriptor >= 0 || fail_to_write(file, error);
}

bool new_file_write(NewFile *file, const void *bytes, size_t size, AmbleError *error) {
    for (size_t done = 0; done < size;) {
        ssize_t written = write(file->descriptor, (const char *)bytes + done, size - done);
        if (written < 0) {
            return fail_to_write(file, error);
        }
        done += written;
    }
    return true;
}

/* Spoils the path. */
static bool sync_folder_of(char *path) {
    int folder = open(dirname(path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    bool synced = folder >= 0 && fsync(folder) == 0;
    if (folder >= 0) {
        close(folder);
    }
    return synced;
}

bool new_file_end(NewFile *file, bool succeeded, AmbleError *error) {
    if (succeeded && (fsync(file->descriptor) != 0 || rename(file->draft_path, file->path) != 0)) {
        succeeded = fail_to_write(file, error);
    }
    close(file->descriptor);
    if (!succeeded) {
        unlink(file->draft_path);
        return false;
    }
    return sync_folder_of(file->draft_path) || fail_to_write(file, error);
}

off_t file_size_beside(const char *path, const char *suffix) {
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s%s", path, suffix);
    struct stat status;
    return stat(name, &status) == 0 ? status.st_size : -1;
}
