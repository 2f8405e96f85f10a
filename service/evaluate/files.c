#include "evaluate/files.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "amble/limits.h"

bool read_input_file(const char *path, Buffer *bytes, AmbleError *error) {
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!file) {
        return amble_fail(error, AMBLE_NOT_FOUND, "", "%s", strerror(errno));
    }
    char chunk[BUFSIZ];
    while (!feof(file) && !ferror(file) && !bytes->failed && bytes->size <= AMBLE_MAX_TABLE_BYTES) {
        buffer_add(bytes, chunk, fread(chunk, 1, sizeof chunk, file));
    }
    int cause = ferror(file) ? errno : 0;
    if (file != stdin) {
        fclose(file);
    }
    if (cause) {
        return amble_fail(error, AMBLE_INVALID, "", "%s", strerror(cause));
    }
    if (bytes->size > AMBLE_MAX_TABLE_BYTES) {
        return amble_fail(error, AMBLE_TOO_LARGE, "", "the file is larger than %d MB",
                          AMBLE_MAX_TABLE_BYTES >> 20);
    }
    return !bytes->failed || amble_fail_no_memory(error);
}

bool write_output_file(const char *path, const Buffer *bytes, AmbleError *error) {
    if (bytes->failed) {
        return amble_fail_no_memory(error);
    }
    FILE *file = strcmp(path, "-") == 0 ? stdout : fopen(path, "wb");
    if (!file) {
        return amble_fail(error, AMBLE_INVALID, "", "%s", strerror(errno));
    }
    bool written = fwrite(bytes->bytes, 1, bytes->size, file) == bytes->size;
    bool closed = (file == stdout ? fflush(file) : fclose(file)) == 0;
    return (written && closed) || amble_fail(error, AMBLE_INVALID, "", "%s", strerror(errno));
}
