/* The confinement of the child that reads 3D files. The daemon starts its own program again for that, so here
 * the child is this program, which can play a parser that misbehaves. */
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "import/reader.h"
#include "support/check.h"

#define TRIANGLE "v 0 0 0\nv 0 0 1\nv 1 0 0\nf 1 2 3\n"

static const MeshBudget GENEROUS = {.seconds = 60, .megabytes = 1024};

/* The child tells which to play by the seconds in its budget. */
enum {
    HANGS = 1,
    CRASHES = 41,
    NAMES_A_MISSING_VERTEX = 42
};

#ifdef __SANITIZE_ADDRESS__
/* As the C library's does. The sanitizer would rather write a report, and hangs on that in the sandbox. */
const char *__asan_default_options(void) {
    return "allocator_may_return_null=1";
}
#endif

static int run_child(char *const *operands) {
    long role = strtol(operands[1], NULL, 10);
    if (role == HANGS) {
        pause();
    } else if (role == CRASHES) {
        _exit(EXIT_FAILURE);
    } else if (role == NAMES_A_MISSING_VERTEX) {
        static const ReaderReport report = {.facts = {.unit = 1, .vertex_count = 3, .triangle_count = 1}};
        fwrite(&report, sizeof report, 1, stdout);
        fwrite((double[9]){0}, sizeof(double), 9, stdout);
        fwrite((uint32_t[3]){0, 1, 3}, sizeof(uint32_t), 3, stdout);
        fflush(stdout);
        pause();
    }
    mesh_reader_run(operands);
}

static void assert_refused(const char *file, MeshBudget budget, const char *words) {
    MeshFile mesh;
    AmbleError error = {0};
    assert_false(mesh_file_read(file, strlen(file), budget, &mesh, &error));
    assert_non_null(strstr(error.message, words));
    assert_null(mesh.vertices);
    assert_int_equal(waitpid(-1, NULL, WNOHANG), -1);
}

static void a_sound_file_is_read(UNUSED_STATE) {
    MeshFile mesh;
    require(mesh_file_read(TRIANGLE, strlen(TRIANGLE), GENEROUS, &mesh, NULL));
    assert_int_equal(mesh.facts.triangle_count, 1);
    assert_near(mesh.vertices[mesh.indices[2]][0], 1, 0);
    mesh_file_free(&mesh);
}

static void a_parser_that_misbehaves_is_ended_and_reported(UNUSED_STATE) {
    assert_refused(TRIANGLE, (MeshBudget){HANGS, 1024}, "took over 1 s");
    assert_refused(TRIANGLE, (MeshBudget){CRASHES, 1024}, "gave up");
    assert_refused(TRIANGLE, (MeshBudget){NAMES_A_MISSING_VERTEX, 1024}, "gave up");
}

static void a_file_that_needs_too_much_memory_is_refused(UNUSED_STATE) {
    enum {
        PADDED_SIZE = 8 << 20
    };
    char *file = calloc(PADDED_SIZE + 1, 1);
    require(file);
    memset(file, ' ', PADDED_SIZE);
    memcpy(file, TRIANGLE, sizeof TRIANGLE - 1);
    assert_refused(file, (MeshBudget){60, 2}, "over 2 MB");
    free(file);
}

static void the_sandbox_shuts_out_files_and_sockets(UNUSED_STATE) {
    char path[] = "/tmp/amble-test-XXXXXX";
    close(mkstemp(path));
    int ends[2];
    require(pipe(ends) == 0);
    pid_t child = fork();
    if (child == 0) {
        char verdict[4] = "";
        verdict[0] = sandbox_enter(GENEROUS) ? '-' : 'e';
        verdict[1] = open(path, O_RDONLY) < 0 ? '-' : 'f';
        verdict[2] = socket(AF_UNIX, SOCK_STREAM, 0) < 0 ? '-' : 's';
        _exit(write(ends[1], verdict, sizeof verdict) < 0);
    }
    close(ends[1]);
    char verdict[4] = "";
    assert_int_equal(read(ends[0], verdict, sizeof verdict), sizeof verdict);
    close(ends[0]);
    waitpid(child, NULL, 0);
    unlink(path);
    assert_string_equal(verdict, "---");
}

/* The words "format binary_" keep the file from being checked as text first. */
#define TEXT_PLY(property)                                                                                   \
    "ply\ncomment format binary_\nformat ascii 1.0\nelement vertex 3\nproperty " property "\nend_header\n"

static void assert_cut_off(const char *file, size_t size) {
    Source source = {.bytes = malloc(size), .size = size - 1};
    require(source.bytes);
    memcpy(source.bytes, file, size);
    AmbleError error = {0};
    assert_false(source_prepare(&source, &error));
    assert_non_null(strstr(error.message, "cut off"));
    free(source.bytes);
}

static void a_zero_byte_is_not_counted_as_the_values_of_a_text_ply(UNUSED_STATE) {
    static const char plain[] = TEXT_PLY("float x") "1\n\0\n";
    static const char listed[] = TEXT_PLY("list int int corners") "1000 \0\n";
    assert_cut_off(plain, sizeof plain);
    assert_cut_off(listed, sizeof listed);
}

int main(int argc, char **argv) {
    if (argc == 5 && strcmp(argv[1], MESH_READER_COMMAND) == 0) {
        return run_child(argv + 2);
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sound_file_is_read),
        cmocka_unit_test(a_parser_that_misbehaves_is_ended_and_reported),
        cmocka_unit_test(a_file_that_needs_too_much_memory_is_refused),
        cmocka_unit_test(the_sandbox_shuts_out_files_and_sockets),
        cmocka_unit_test(a_zero_byte_is_not_counted_as_the_values_of_a_text_ply),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
