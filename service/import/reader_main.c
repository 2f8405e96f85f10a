/* The child process: takes a file on standard input, and writes a report and triangles to standard output. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "import/reader.h"

static bool read_mesh(size_t size, MeshBudget budget, MeshFile *mesh, AmbleError *error) {
    if (!sandbox_enter(budget)) {
        return REFUSE(error, "The mesh reader cannot limit itself on this system, so it reads no files.");
    }
    Source source = {.bytes = calloc(size + 1, 1), .size = size, .facts.unit = 1};
    if (!source.bytes) {
        return amble_fail_no_memory(error);
    }
    bool succeeded =
        (fread(source.bytes, 1, size, stdin) == size || REFUSE(error, "The file did not arrive.")) &&
        source_prepare(&source, error) && scene_read(&source, mesh, error) && mesh_weld(mesh, error);
    free(source.bytes);
    return succeeded;
}

_Noreturn void mesh_reader_run(char *const operands[3]) {
    MeshBudget budget = {(int)strtol(operands[1], NULL, 10), (int)strtol(operands[2], NULL, 10)};
    MeshFile mesh = {0};
    static ReaderReport report; /* static, so that its padding is zero */
    bool succeeded = read_mesh(strtoull(operands[0], NULL, 10), budget, &mesh, &report.error);
    if (report.error.status == AMBLE_NO_MEMORY) {
        amble_fail(&report.error, AMBLE_TOO_LARGE, "",
                   "Reading the file needs over %d MB. Export only the collision geometry.",
                   budget.megabytes);
    }
    report.facts = mesh.facts;
    fwrite(&report, sizeof report, 1, stdout);
    if (succeeded) {
        fwrite(mesh.vertices, sizeof *mesh.vertices, mesh.facts.vertex_count, stdout);
        fwrite(mesh.indices, sizeof(uint32_t[3]), mesh.facts.triangle_count, stdout);
    }
    /* Exit handlers would want what the sandbox has taken away. */
    _exit(fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE);
}
