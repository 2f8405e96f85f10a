/* What can be reached from where: the mesh's islands, and the links between them. */
#include "world/level/sets.h"
#include "world/version.h"

enum {
    WORD_BITS = 64
};

static float polygon_area(const NavMesh *mesh, const Polygon *polygon) {
    const Edge *edges = polygon_edges(mesh, polygon);
    float doubled = 0;
    for (int i = 1; i < polygon->edge_count; i++) {
        doubled += amble_cross2(amble_sub2(edges[i].a, edges[0].a), amble_sub2(edges[i].b, edges[0].a));
    }
    return doubled / 2;
}

static bool find_islands(AmbleWorld *world, int *parents) {
    NavMesh *mesh = &world->mesh;
    Polygon *polygons = mesh->polygons.items;
    for (int i = 1; i < mesh->polygons.count; i++) {
        const Edge *edges = polygon_edges(mesh, &polygons[i]);
        parents[i] = i;
        for (int j = 0; j < polygons[i].edge_count; j++) {
            if (edges[j].beyond && edges[j].beyond < i) {
                sets_join(parents, i, edges[j].beyond);
            }
        }
    }
    double total = 0;
    for (int i = 1; i < mesh->polygons.count; i++) {
        polygons[i].island = parents[i] == i ? mesh->islands.count : polygons[parents[i]].island;
        if (parents[i] == i && !ARRAY_PUSH(&mesh->islands, (Island){.row = -1})) {
            return false;
        }
        float area = polygon_area(mesh, &polygons[i]);
        mesh->islands.items[polygons[i].island].area += area;
        total += area;
    }
    world->summary.walkable_area = total;
    return true;
}

static Island *island_at(const NavMesh *mesh, AmbleSpot spot) {
    return &mesh->islands.items[mesh->polygons.items[spot.polygon].island];
}

static bool is_open(const LinkEnds *ends) {
    return ends->spots[0].polygon && ends->spots[1].polygon;
}

static void attach_links(AmbleWorld *world) {
    NavMesh *mesh = &world->mesh;
    for (int i = 0; i < world->def.link_count; i++) {
        const AmbleLink *link = &world->def.links[i];
        LinkEnds *ends = &mesh->link_ends[i];
        amble_surface_nearest(world, link->from, AMBLE_SNAP_DISTANCE, &ends->spots[0]);
        amble_surface_nearest(world, link->to, AMBLE_SNAP_DISTANCE, &ends->spots[1]);
        for (int end = 0; is_open(ends) && end < (link->two_way ? 2 : 1); end++) {
            Polygon *polygon = &mesh->polygons.items[ends->spots[end].polygon];
            ends->next_exit[end] = polygon->first_exit;
            polygon->first_exit = 2 * i + end;
        }
    }
}

/* Joins islands by two-way links, and gives a row to each group that a one-way link touches. */
static int group_islands(AmbleWorld *world, int *parents) {
    NavMesh *mesh = &world->mesh;
    Island *islands = mesh->islands.items;
    for (int i = 0; i < mesh->islands.count; i++) {
        parents[i] = i;
    }
    for (int i = 0; i < world->def.link_count; i++) {
        const AmbleSpot *spots = mesh->link_ends[i].spots;
        if (is_open(&mesh->link_ends[i]) && world->def.links[i].two_way) {
            sets_join(parents, island_at(mesh, spots[0]) - islands, island_at(mesh, spots[1]) - islands);
        }
    }
    int rows = 0;
    for (int i = 0; i < world->def.link_count; i++) {
        for (int end = 0; end < 2 && is_open(&mesh->link_ends[i]) && !world->def.links[i].two_way; end++) {
            Island *root =
                &islands[sets_root(parents, island_at(mesh, mesh->link_ends[i].spots[end]) - islands)];
            root->row = root->row < 0 ? rows++ : root->row;
        }
    }
    for (int i = 0; i < mesh->islands.count; i++) {
        islands[i].group = sets_root(parents, i);
        islands[i].row = islands[islands[i].group].row;
    }
    return rows;
}

static uint64_t *row_bits(const NavMesh *mesh, int row) {
    return &mesh->reachable[(size_t)row * mesh->words_per_row];
}

static bool row_reaches(const NavMesh *mesh, int from, int to) {
    return from == to || row_bits(mesh, from)[to / WORD_BITS] >> to % WORD_BITS & 1;
}

/* Warshall's closure over the one-way links. */
static bool close_over_links(AmbleWorld *world, int rows) {
    NavMesh *mesh = &world->mesh;
    mesh->words_per_row = rows / WORD_BITS + 1;
    mesh->reachable = calloc((size_t)rows * mesh->words_per_row + 1, sizeof(uint64_t));
    if (!mesh->reachable) {
        return false;
    }
    for (int i = 0; i < world->def.link_count; i++) {
        if (is_open(&mesh->link_ends[i]) && !world->def.links[i].two_way) {
            int to = island_at(mesh, mesh->link_ends[i].spots[1])->row;
            row_bits(mesh, island_at(mesh, mesh->link_ends[i].spots[0])->row)[to / WORD_BITS] |=
                1ULL << to % WORD_BITS;
        }
    }
    for (int via = 0; via < rows; via++) {
        for (int from = 0; from < rows; from++) {
            int words = row_reaches(mesh, from, via) ? mesh->words_per_row : 0;
            for (int word = 0; word < words; word++) {
                row_bits(mesh, from)[word] |= row_bits(mesh, via)[word];
            }
        }
    }
    return true;
}

bool amble_navmesh_connect(AmbleWorld *world) {
    NavMesh *mesh = &world->mesh;
    int *parents = calloc(mesh->polygons.count, sizeof *parents);
    mesh->link_ends = calloc((size_t)world->def.link_count + 1, sizeof *mesh->link_ends);
    bool connected = parents && mesh->link_ends && find_islands(world, parents);
    if (connected) {
        attach_links(world);
        connected = close_over_links(world, group_islands(world, parents));
    }
    free(parents);
    return connected;
}

bool amble_navmesh_reaches(const NavMesh *mesh, int from_island, int to_island) {
    const Island *from = &mesh->islands.items[from_island];
    const Island *to = &mesh->islands.items[to_island];
    return from->group == to->group ||
           (from->row >= 0 && to->row >= 0 && row_reaches(mesh, from->row, to->row));
}

bool amble_surface_connected(const AmbleWorld *world, AmbleSpot from, AmbleSpot to) {
    const Polygon *polygons = world->mesh.polygons.items;
    return from.polygon && to.polygon &&
           amble_navmesh_reaches(&world->mesh, polygons[from.polygon].island, polygons[to.polygon].island);
}
