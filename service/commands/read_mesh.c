#include "command.h"
#include "import/mesh_file.h"

static int run(const void *options, char *const *operands, int operand_count) {
    (void)options;
    (void)operand_count;
    mesh_reader_run(operands);
}

/* The daemon runs this itself, so it has no summary. */
const Command read_mesh_command = {
    .name = MESH_READER_COMMAND,
    .operands = "BYTES SECONDS MEGABYTES",
    .min_operands = 3,
    .max_operands = 3,
    .run = run,
};
