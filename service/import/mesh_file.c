/* The daemon's side: starts the child, and believes nothing that it has not checked. */
#include "import/mesh_file.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "amble/limits.h"
#include "base/metrics.h"
#include "import/reader.h"

enum {
    POLL_MILLISECONDS = 100
};

typedef struct Child {
    pid_t process;
    int socket; /* its standard input and output */
    double deadline;
    const atomic_bool *stopping;
    bool timed_out;
} Child;

/* Returns an errno value. The environment may hold tokens, so the child gets only what it needs to start. */
static int spawn_on_socket(int socket, char *const arguments[], pid_t *process) {
    char library_path[4096] = "";
    const char *inherited = getenv("LD_LIBRARY_PATH");
    snprintf(library_path, sizeof library_path, "LD_LIBRARY_PATH=%s", inherited ? inherited : "");
    char *const environment[] = {inherited ? library_path : NULL, NULL};

    posix_spawn_file_actions_t actions;
    int failure = posix_spawn_file_actions_init(&actions);
    if (failure) {
        return failure;
    }
    if (posix_spawn_file_actions_adddup2(&actions, socket, STDIN_FILENO) ||
        posix_spawn_file_actions_adddup2(&actions, socket, STDOUT_FILENO) ||
        posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0) ||
        posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1)) {
        failure = ENOMEM;
    } else {
        failure = posix_spawn(process, "/proc/self/exe", &actions, NULL, arguments, environment);
    }
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

static bool start_child(Child *child, size_t size, MeshBudget budget, AmbleError *error) {
    char size_text[24], seconds[16], megabytes[16];
    snprintf(size_text, sizeof size_text, "%zu", size);
    snprintf(seconds, sizeof seconds, "%d", budget.seconds);
    snprintf(megabytes, sizeof megabytes, "%d", budget.megabytes);
    char *const arguments[] = {"amble", MESH_READER_COMMAND, size_text, seconds, megabytes, NULL};

    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
        return amble_fail(error, AMBLE_NO_MEMORY, "", "The mesh reader cannot start: %s.", strerror(errno));
    }
    *child = (Child){
        .socket = ends[0], .deadline = steady_seconds() + budget.seconds, .stopping = budget.stopping};
    int failure = spawn_on_socket(ends[1], arguments, &child->process);
    close(ends[1]);
    if (failure) {
        close(ends[0]);
        return amble_fail(error, AMBLE_NO_MEMORY, "", "The mesh reader cannot start: %s.", strerror(failure));
    }
    return true;
}

/* Sends for POLLOUT and receives for POLLIN. */
static bool transfer(Child *child, short direction, void *buffer, size_t size) {
    for (size_t done = 0; done < size;) {
        if (steady_seconds() > child->deadline || (child->stopping && *child->stopping)) {
            child->timed_out = true;
            return false;
        }
        poll(&(struct pollfd){.fd = child->socket, .events = direction}, 1, POLL_MILLISECONDS);
        char *rest = (char *)buffer + done;
        ssize_t moved = direction == POLLIN
                            ? recv(child->socket, rest, size - done, MSG_DONTWAIT)
                            : send(child->socket, rest, size - done, MSG_DONTWAIT | MSG_NOSIGNAL);
        if (moved > 0) {
            done += moved;
        } else if (moved == 0 || (errno != EAGAIN && errno != EINTR)) {
            return false;
        }
    }
    return true;
}

static bool fail_unanswered(const Child *child, MeshBudget budget, AmbleError *error) {
    if (budget.stopping && *budget.stopping) {
        return amble_fail(error, AMBLE_STORAGE_FAILED, "", "The daemon is stopping. Nothing was changed.");
    }
    if (child->timed_out) {
        return amble_fail(error, AMBLE_TOO_LARGE, "",
                          "Reading the file took over %d s. Export only the collision geometry, as GLB.",
                          budget.seconds);
    }
    return REFUSE(error,
                  "The file is damaged, or needs over %d MB to read: its parser gave up. "
                  "Export it again, as GLB or OBJ, with only the collision geometry.",
                  budget.megabytes);
}

static bool facts_are_sound(const MeshFacts *facts) {
    return facts->triangle_count > 0 && facts->triangle_count <= AMBLE_MAX_TRIANGLES &&
           facts->vertex_count > 0 && facts->vertex_count <= 3 * facts->triangle_count &&
           isfinite(facts->unit) && facts->unit > 0 && facts->format[MESH_FORMAT_SIZE - 1] == '\0';
}

/* The message may quote the file, which can hold any bytes. */
static bool pass_on_failure(AmbleError *reported, AmbleError *error) {
    reported->message[sizeof reported->message - 1] = '\0';
    for (char *letter = reported->message; *letter; letter++) {
        if (*letter < ' ' || *letter > '~') {
            *letter = '?';
        }
    }
    AmbleStatus status = reported->status == AMBLE_TOO_LARGE ? AMBLE_TOO_LARGE : AMBLE_INVALID;
    return amble_fail(error, status, "", "%s", reported->message);
}

static bool converse(Child *child, const void *bytes, size_t size, MeshBudget budget, MeshFile *mesh,
                     AmbleError *error) {
    ReaderReport report;
    /* A child that stops reading early has its reason waiting in the report. */
    transfer(child, POLLOUT, (void *)bytes, size);
    if (!transfer(child, POLLIN, &report, sizeof report)) {
        return fail_unanswered(child, budget, error);
    }
    if (report.error.status != AMBLE_OK) {
        return pass_on_failure(&report.error, error);
    }
    if (!facts_are_sound(&report.facts)) {
        return fail_unanswered(child, budget, error);
    }
    mesh->facts = report.facts;
    if (!mesh_file_allocate(mesh, error)) {
        return false;
    }
    bool whole = transfer(child, POLLIN, mesh->vertices, mesh->facts.vertex_count * sizeof *mesh->vertices) &&
                 transfer(child, POLLIN, mesh->indices, mesh->facts.triangle_count * sizeof(uint32_t[3]));
    return (whole && mesh_file_is_sound(mesh)) || fail_unanswered(child, budget, error);
}

bool mesh_file_read(const void *bytes, size_t size, MeshBudget budget, MeshFile *mesh, AmbleError *error) {
    *mesh = (MeshFile){0};
    Child child = {0};
    if (!start_child(&child, size, budget, error)) {
        return false;
    }
    bool succeeded = converse(&child, bytes, size, budget, mesh, error);
    close(child.socket);
    kill(child.process, SIGKILL);
    while (waitpid(child.process, NULL, 0) < 0 && errno == EINTR) {
    }
    if (!succeeded) {
        mesh_file_free(mesh);
    }
    return succeeded;
}

bool mesh_file_allocate(MeshFile *mesh, AmbleError *error) {
    mesh->vertices = calloc(mesh->facts.vertex_count, sizeof *mesh->vertices);
    mesh->indices = calloc(3 * (size_t)mesh->facts.triangle_count, sizeof *mesh->indices);
    return (mesh->vertices && mesh->indices) || amble_fail_no_memory(error);
}

bool mesh_file_is_sound(const MeshFile *mesh) {
    for (int i = 0; i < 3 * mesh->facts.triangle_count; i++) {
        if (mesh->indices[i] >= (uint32_t)mesh->facts.vertex_count) {
            return false;
        }
    }
    return true;
}

void mesh_file_free(MeshFile *mesh) {
    free(mesh->vertices);
    free(mesh->indices);
    *mesh = (MeshFile){0};
}
