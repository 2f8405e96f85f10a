/* Finds the solids of a mesh without trusting its winding. A shell is a set of triangles joined by edges. It
 * is a solid if it is closed, or open only at its base as props often are, unless it is the room or the sky
 * round the level. */
#include <stdlib.h>

#include "amble/random.h"
#include "world/level/scenery.h"
#include "world/level/sets.h"

enum {
    ENCLOSURE_SAMPLES = 32
};

/* Metres within which two heights or bounds count as the same. */
static const float FLUSH = 0.01f;

typedef struct Shell {
    AmbleBounds bounds;
    float highest_rim; /* of the edges that only one triangle has */
    double volume;     /* negative if it is wound inward */
    int triangle_count;
} Shell;

typedef struct EdgeSlot {
    uint32_t low, high; /* welded vertices; the slot is free while they are equal */
    int triangle;
    bool unpaired;
} EdgeSlot;

typedef struct ShellFinder {
    const AmbleMesh *mesh;
    int *shell_of;
    uint32_t *welded;
    EdgeSlot *edges;
    size_t edge_slots;
    Shell *shells;
    int shell_count;
} ShellFinder;

/* Maps each vertex to the first at its position, since many formats repeat vertices for each face. */
static bool weld(ShellFinder *finder) {
    const AmbleMesh *mesh = finder->mesh;
    size_t size = 2 * (size_t)mesh->vertex_count + 1;
    uint32_t *slots = calloc(size, sizeof *slots);
    if (!slots) {
        return false;
    }
    for (int i = 0; i < mesh->vertex_count; i++) {
        AmbleVec3 point = amble_add3(mesh->vertices[i], (AmbleVec3){0, 0, 0}); /* turns -0 into 0 */
        size_t slot = amble_hash_bytes(0, &point, sizeof point) % size;
        while (slots[slot] && amble_distance3(mesh->vertices[slots[slot] - 1], point) > 0) {
            slot = (slot + 1) % size;
        }
        if (!slots[slot]) {
            slots[slot] = i + 1;
        }
        finder->welded[i] = slots[slot] - 1;
    }
    free(slots);
    return true;
}

static void add_edge(ShellFinder *finder, uint32_t a, uint32_t b, int triangle) {
    uint32_t ends[2] = {a < b ? a : b, a < b ? b : a};
    size_t slot = amble_hash_bytes(0, ends, sizeof ends) % finder->edge_slots;
    for (;; slot = (slot + 1) % finder->edge_slots) {
        EdgeSlot *edge = &finder->edges[slot];
        if (edge->low == edge->high) {
            *edge = (EdgeSlot){ends[0], ends[1], triangle, true};
            return;
        }
        if (edge->low == ends[0] && edge->high == ends[1]) {
            edge->unpaired = !edge->unpaired;
            sets_join(finder->shell_of, edge->triangle, triangle);
            return;
        }
    }
}

static void number_shells(ShellFinder *finder) {
    const AmbleMesh *mesh = finder->mesh;
    int *shell_of = finder->shell_of;
    for (int i = 0; i < mesh->triangle_count; i++) {
        shell_of[i] = i;
        for (int side = 0; side < 3; side++) {
            uint32_t a = finder->welded[mesh->indices[3 * i + side]];
            uint32_t b = finder->welded[mesh->indices[3 * i + (side + 1) % 3]];
            if (a != b) {
                add_edge(finder, a, b, i);
            }
        }
    }
    /* A parent comes before its children, so it has its number by then. */
    for (int i = 0; i < mesh->triangle_count; i++) {
        shell_of[i] = shell_of[i] == i ? finder->shell_count++ : shell_of[shell_of[i]];
    }
}

static void measure_shells(ShellFinder *finder) {
    const AmbleMesh *mesh = finder->mesh;
    for (int i = 0; i < finder->shell_count; i++) {
        finder->shells[i] = (Shell){.bounds = bounds_empty(), .highest_rim = -INFINITY};
    }
    for (int i = 0; i < mesh->triangle_count; i++) {
        Shell *shell = &finder->shells[finder->shell_of[i]];
        AmbleVec3 corners[3];
        mesh_triangle(mesh, i, corners);
        shell->bounds = bounds_union(shell->bounds, bounds_of_triangle(corners));
        shell->volume += amble_dot3(amble_sub3(corners[0], mesh->vertices[0]), triangle_normal(corners)) / 6;
        shell->triangle_count++;
    }
    for (size_t i = 0; i < finder->edge_slots; i++) {
        const EdgeSlot *edge = &finder->edges[i];
        if (edge->unpaired) {
            Shell *shell = &finder->shells[finder->shell_of[edge->triangle]];
            float rim = amble_max(mesh->vertices[edge->low].y, mesh->vertices[edge->high].y);
            shell->highest_rim = amble_max(shell->highest_rim, rim);
        }
    }
}

static bool shell_holds(const ShellFinder *finder, int shell, AmbleVec3 point) {
    bool inside = false;
    for (int i = 0; i < finder->mesh->triangle_count; i++) {
        if (finder->shell_of[i] == shell) {
            AmbleVec3 corners[3];
            mesh_triangle(finder->mesh, i, corners);
            inside ^= amble_triangle_is_above(corners, point);
        }
    }
    return inside && point.y >= finder->shells[shell].bounds.min.y;
}

/* Whether most of the rest of the level is inside a shell. Only a shell that is alone is judged by its
 * winding, since nothing else tells an empty room from a block. */
static bool is_enclosure(const ShellFinder *finder, const Scenery *scenery, int shell) {
    int others = scenery->triangles.triangle_count - finder->shells[shell].triangle_count;
    if (others == 0) {
        return finder->shells[shell].volume < 0;
    }
    int stride = others / ENCLOSURE_SAMPLES + 1;
    int balance = 0;
    for (int i = 0, seen = 0; i < scenery->triangles.triangle_count; i++) {
        if (scenery_shell(scenery, i) != shell && seen++ % stride == 0) {
            AmbleVec3 corners[3];
            mesh_triangle(&scenery->triangles, i, corners);
            AmbleVec3 middle = amble_lerp3(amble_lerp3(corners[0], corners[1], 0.5f), corners[2], 1.0f / 3);
            middle.y += FLUSH;
            balance += shell_holds(finder, shell, middle) ? 1 : -1;
        }
    }
    return balance > 0;
}

static int largest_shell(const ShellFinder *finder) {
    int largest = 0;
    float most = 0;
    for (int i = 0; i < finder->shell_count; i++) {
        AmbleVec3 size = amble_sub3(finder->shells[i].bounds.max, finder->shells[i].bounds.min);
        if (size.x * size.y * size.z > most) {
            most = size.x * size.y * size.z;
            largest = i;
        }
    }
    return largest;
}

static bool is_sealed(const Shell *shell) {
    float base = shell->bounds.min.y + FLUSH;
    return shell->highest_rim <= base && shell->bounds.max.y > base;
}

static bool keep_solids(const ShellFinder *finder, Scenery *scenery) {
    int largest = largest_shell(finder);
    bool has_room = is_sealed(&finder->shells[largest]) && is_enclosure(finder, scenery, largest);
    bool has_solid = false;
    for (int i = 0; i < finder->mesh->triangle_count; i++) {
        int shell = finder->shell_of[i];
        bool solid = is_sealed(&finder->shells[shell]) && !(has_room && shell == largest);
        finder->shell_of[i] = solid ? shell : NO_SHELL;
        has_solid |= solid;
    }
    if (!has_solid) {
        return true;
    }
    scenery->shell_bottom = malloc(finder->shell_count * sizeof(float));
    for (int i = 0; scenery->shell_bottom && i < finder->shell_count; i++) {
        scenery->shell_bottom[i] = finder->shells[i].bounds.min.y;
    }
    return scenery->shell_bottom != NULL;
}

bool amble_scenery_find_shells(Scenery *scenery) {
    const AmbleMesh *mesh = &scenery->mesh;
    if (mesh->triangle_count <= 0) {
        return true;
    }
    ShellFinder finder = {.mesh = mesh, .edge_slots = 4 * (size_t)mesh->triangle_count + 1};
    finder.shell_of = scenery->shell_of = malloc(mesh->triangle_count * sizeof(int));
    finder.welded = malloc(mesh->vertex_count * sizeof *finder.welded);
    finder.edges = calloc(finder.edge_slots, sizeof *finder.edges);
    bool found = finder.shell_of && finder.welded && finder.edges && weld(&finder);
    if (found) {
        number_shells(&finder);
        finder.shells = calloc((size_t)finder.shell_count + 1, sizeof *finder.shells);
        found = finder.shells != NULL;
    }
    if (found) {
        measure_shells(&finder);
        found = keep_solids(&finder, scenery);
    }
    free(finder.welded);
    free(finder.edges);
    free(finder.shells);
    return found;
}
