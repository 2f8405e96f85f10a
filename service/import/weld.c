/* Formats repeat vertices in different ways. Welding gives the same mesh for all of them. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "import/reader.h"

typedef struct Welder {
    MeshFile *mesh;
    uint32_t *slots; /* a vertex's new index plus one, or 0 */
    size_t mask;
    int kept;
} Welder;

static bool same_place(const double *a, const double *b) {
    return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

static size_t hash_of(const double *point) {
    uint64_t hash = 0;
    for (int axis = 0; axis < 3; axis++) {
        double value = point[axis] + 0.0; /* -0 becomes 0 */
        uint64_t bits = 0;
        memcpy(&bits, &value, sizeof bits);
        hash = (hash ^ bits ^ bits >> 32) * 0x9E3779B97F4A7C15ULL;
        hash ^= hash >> 32;
    }
    return hash;
}

/* Vertices are kept in order of first use, so one never overwrites another that is still to be read. */
static uint32_t keep_vertex(Welder *welder, const double *point) {
    size_t slot = hash_of(point) & welder->mask;
    while (welder->slots[slot] && !same_place(welder->mesh->vertices[welder->slots[slot] - 1], point)) {
        slot = (slot + 1) & welder->mask;
    }
    if (!welder->slots[slot]) {
        memmove(welder->mesh->vertices[welder->kept], point, sizeof(double[3]));
        welder->slots[slot] = ++welder->kept;
    }
    return welder->slots[slot] - 1;
}

static bool check_finite(const MeshFile *mesh, AmbleError *error) {
    for (int i = 0; i < mesh->facts.vertex_count; i++) {
        if (!isfinite(mesh->vertices[i][0] + mesh->vertices[i][1] + mesh->vertices[i][2])) {
            return REFUSE(error,
                          "Triangle %d of the file has a corner that is not a finite number. Repair the "
                          "mesh or its transforms, and export it again.",
                          i / 3 + 1);
        }
    }
    return true;
}

bool mesh_weld(MeshFile *mesh, AmbleError *error) {
    if (!check_finite(mesh, error)) {
        return false;
    }
    size_t capacity = 1;
    while (capacity <= 2 * (size_t)mesh->facts.vertex_count) {
        capacity *= 2;
    }
    Welder welder = {.mesh = mesh, .slots = calloc(capacity, sizeof(uint32_t)), .mask = capacity - 1};
    if (!welder.slots) {
        return amble_fail_no_memory(error);
    }
    int corners = 0;
    for (int first = 0; first < mesh->facts.vertex_count; first += 3) {
        const double *a = mesh->vertices[first], *b = mesh->vertices[first + 1],
                     *c = mesh->vertices[first + 2];
        if (!same_place(a, b) && !same_place(b, c) && !same_place(c, a)) {
            for (int k = 0; k < 3; k++) {
                mesh->indices[corners++] = keep_vertex(&welder, mesh->vertices[first + k]);
            }
        }
    }
    free(welder.slots);
    mesh->facts.vertex_count = welder.kept;
    mesh->facts.triangle_count = corners / 3;
    return corners > 0 || REFUSE(error,
                                 "The %s file has no triangles: it is cut off, or holds only points, lines "
                                 "or an empty scene. Export the level's surfaces as a mesh.",
                                 mesh->facts.format);
}
