/* 3D files on their way to Assimp, triangles on their way back, and tiles from the cache. */
#include "fuzz/fuzz.h"

#include "amble/random.h"
#include "import/reader.h"
#include "world/bake/tile.h"

enum {
    TILE_KEY = 7
};

static void prepare_file(const uint8_t *data, size_t size) {
    Source source = {.bytes = terminated_copy(data, size), .size = size, .facts.unit = 1};
    AmbleError error = {0};
    bool prepared = source_prepare(&source, &error);
    promise_explained(prepared, &error);
    if (prepared) {
        promise(source.extension && isfinite(source.facts.unit) && source.facts.unit > 0);
        free(terminated_copy(source.bytes, source.size));
    }
    free(source.bytes);
}

/* Each byte is a coordinate, so that corners often meet. */
static void weld_triangles(const uint8_t *data, size_t size) {
    int triangles = (int)(size / 9);
    MeshFile mesh = {.facts = {.triangle_count = triangles, .vertex_count = 3 * triangles}};
    AmbleError error = {0};
    if (triangles > 0 && mesh_file_allocate(&mesh, &error)) {
        for (int i = 0; i < 3 * mesh.facts.vertex_count; i++) {
            mesh.vertices[i / 3][i % 3] = data[i];
        }
        bool welded = mesh_weld(&mesh, &error);
        promise_explained(welded, &error);
        promise(!welded || mesh_file_is_sound(&mesh));
    }
    mesh_file_free(&mesh);
}

static void *load_bytes(void *context, uint64_t key, size_t *size) {
    (void)key;
    const Buffer *stored = context;
    *size = stored->size;
    return terminated_copy(stored->bytes, stored->size);
}

static void compare_bytes(void *context, uint64_t key, const void *bytes, size_t size) {
    const Buffer *stored = context;
    promise(key == TILE_KEY && size == stored->size && memcmp(bytes, stored->bytes, size) == 0);
}

/* The checksum is mended first, since no mutation would get past it. */
static void load_tile(const uint8_t *data, size_t size) {
    Buffer stored = {.bytes = terminated_copy(data, size), .size = size};
    uint64_t checksum;
    if (size >= sizeof checksum) {
        checksum = amble_hash_bytes(TILE_KEY, data + sizeof checksum, size - sizeof checksum);
        memcpy(stored.bytes, &checksum, sizeof checksum);
    }
    AmbleTileCache cache = {.context = &stored, .load = load_bytes, .save = compare_bytes};
    Tile *tile = amble_tile_load(&cache, TILE_KEY);
    if (tile) {
        promise(amble_tile_save(&cache, tile));
        stored.bytes[size - 1] ^= 1;
        promise(!amble_tile_load(&cache, TILE_KEY));
    }
    amble_tile_release(tile);
    buffer_free(&stored);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    prepare_file(data, size);
    weld_triangles(data, size);
    load_tile(data, size);
    return 0;
}
