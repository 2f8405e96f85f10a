#include "command.h"
#include "store/archive.h"
#include "store/files.h"
#include "store/options.h"

static bool write_archive(const char *database_path, const char *world, JsonWriter *out, AmbleError *error) {
    Database *database = database_open(database_path, DATABASE_VISIT, error);
    bool succeeded = database && archive_write(database, world, out, error);
    database_close(database);
    return succeeded;
}

static int run(const void *options, char *const *operands, int operand_count) {
    (void)operand_count;
    AmbleError error = {0};
    JsonWriter out = {0};
    NewFile file;
    bool succeeded =
        write_archive(((const DatabaseOptions *)options)->db, operands[0], &out, &error) &&
        new_file_begin(&file, operands[1], &error) &&
        new_file_end(&file, new_file_write(&file, out.buffer.bytes, out.buffer.size, &error), &error);
    buffer_free(&out.buffer);
    return succeeded ? EXIT_SUCCESS : command_fail(&error);
}

const Command export_command = {
    .name = "export",
    .summary = "Write one world of a database or backup to a file, with its mesh, lists and graphs",
    .operands = "WORLD FILE",
    .min_operands = 2,
    .max_operands = 2,
    .options = &database_options_schema,
    .reads_environment = true,
    .run = run,
};
