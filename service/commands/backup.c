#include "command.h"
#include "store/database.h"
#include "store/options.h"

static int run(const void *options, char *const *operands, int operand_count) {
    (void)operand_count;
    AmbleError error = {0};
    Database *database = database_open(((const DatabaseOptions *)options)->db, DATABASE_VISIT, &error);
    bool succeeded = database && database_copy(database, operands[0], &error);
    database_close(database);
    return succeeded ? EXIT_SUCCESS : command_fail(&error);
}

const Command backup_command = {
    .name = "backup",
    .summary = "Copy a database, also while its daemon runs",
    .operands = "FILE",
    .min_operands = 1,
    .max_operands = 1,
    .options = &database_options_schema,
    .reads_environment = true,
    .run = run,
};
