#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/log.h"
#include "command.h"
#include "store/archive.h"
#include "store/options.h"

static bool read_file(const char *path, Buffer *bytes, AmbleError *error) {
    FILE *file = fopen(path, "rbe");
    char block[BUFSIZ];
    for (size_t size = 0; file && (size = fread(block, 1, sizeof block, file)) > 0;) {
        buffer_add(bytes, block, size);
    }
    bool was_read = (file && !ferror(file)) ||
                    amble_fail(error, AMBLE_NOT_FOUND, "", "Cannot read %s: %s.", path, strerror(errno));
    if (file) {
        fclose(file);
    }
    return was_read && (!bytes->failed || amble_fail_no_memory(error));
}

static bool import_world(const StoreOptions *options, const char *id, const Buffer *archive,
                         AmbleError *error) {
    Store *store = store_open(options, error);
    if (!store && error->status == AMBLE_CONFLICT) {
        fprintf(stderr, "amble: A running daemon imports through PUT /v1/worlds/%s/archive.\n", id);
    }
    WorldEdit *edit = store ? edit_begin(store, id, true, error) : NULL;
    bool succeeded =
        edit && archive_read(edit, archive->bytes, archive->size, error) && edit_run(edit, error);
    edit_end(edit);
    store_close(store);
    return succeeded;
}

static int run(const void *options, char *const *operands, int operand_count) {
    (void)operand_count;
    AmbleError error = {0};
    if (!is_valid_id(operands[0])) {
        amble_fail(&error, AMBLE_INVALID, "", "A world's id is 1 to %d of A-Z a-z 0-9 _ . -", AMBLE_MAX_NAME);
        return command_fail(&error);
    }
    log_set_level(LOG_LEVEL_ERROR);
    StoreOptions store = {
        .path = ((const DatabaseOptions *)options)->db,
        .pool = amble_pool_create((int)fmin(sysconf(_SC_NPROCESSORS_ONLN), AMBLE_MAX_THREADS)),
    };
    Buffer archive = {0};
    bool succeeded =
        read_file(operands[1], &archive, &error) && import_world(&store, operands[0], &archive, &error);
    buffer_free(&archive);
    amble_pool_destroy(store.pool);
    return succeeded ? EXIT_SUCCESS : command_fail(&error);
}

const Command import_command = {
    .name = "import",
    .summary = "Put an exported world into the database of a daemon that is stopped",
    .operands = "WORLD FILE",
    .min_operands = 2,
    .max_operands = 2,
    .options = &database_options_schema,
    .reads_environment = true,
    .run = run,
};
