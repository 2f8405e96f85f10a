/* A tile's life, and its form in a cache: a header, then its four arrays as they lie in memory. */
#include "world/bake/tile.h"

#include <string.h>

#include "amble/random.h"

enum {
    PART_COUNT = 4
};

typedef struct PackedHeader {
    uint64_t checksum; /* of all that follows, seeded with the key */
    int counts[PART_COUNT];
} PackedHeader;

static const size_t ITEM_SIZES[PART_COUNT] = {sizeof(TilePolygon), sizeof(TileEdge), sizeof(TileRelief),
                                              sizeof(float)};

Tile *amble_tile_create(uint64_t key) {
    Tile *tile = calloc(1, sizeof *tile);
    if (tile) {
        atomic_init(&tile->references, 1);
        tile->key = key;
    }
    return tile;
}

Tile *amble_tile_retain(Tile *tile) {
    if (tile) {
        atomic_fetch_add(&tile->references, 1);
    }
    return tile;
}

void amble_tile_release(Tile *tile) {
    if (tile && atomic_fetch_sub(&tile->references, 1) == 1) {
        free(tile->polygons.items);
        free(tile->edges.items);
        free(tile->reliefs.items);
        free(tile->heights.items);
        free(tile);
    }
}

static size_t packed_size(const PackedHeader *header) {
    size_t size = sizeof *header;
    for (int i = 0; i < PART_COUNT; i++) {
        size += (unsigned)header->counts[i] * ITEM_SIZES[i];
    }
    return size;
}

static uint64_t checksum(uint64_t key, const char *bytes, size_t size) {
    return amble_hash_bytes(key, bytes + sizeof(uint64_t), size - sizeof(uint64_t));
}

bool amble_tile_save(const AmbleTileCache *cache, const Tile *tile) {
    PackedHeader header = {
        .counts = {tile->polygons.count, tile->edges.count, tile->reliefs.count, tile->heights.count},
    };
    const void *parts[PART_COUNT] = {tile->polygons.items, tile->edges.items, tile->reliefs.items,
                                     tile->heights.items};
    char *bytes = malloc(packed_size(&header));
    if (!bytes) {
        return false;
    }
    memcpy(bytes, &header, sizeof header);
    size_t size = sizeof header;
    for (int i = 0; i < PART_COUNT; i++) {
        if (header.counts[i] > 0) {
            memcpy(bytes + size, parts[i], header.counts[i] * ITEM_SIZES[i]);
            size += header.counts[i] * ITEM_SIZES[i];
        }
    }
    header.checksum = checksum(tile->key, bytes, size);
    memcpy(bytes, &header, sizeof header);
    cache->save(cache->context, tile->key, bytes, size);
    free(bytes);
    return true;
}

static bool unpack(Tile *tile, const char *bytes, size_t size) {
    PackedHeader header;
    if (size < sizeof header) {
        return false;
    }
    memcpy(&header, bytes, sizeof header);
    if (packed_size(&header) != size || header.checksum != checksum(tile->key, bytes, size) ||
        !ARRAY_RESERVE(&tile->polygons, header.counts[0]) || !ARRAY_RESERVE(&tile->edges, header.counts[1]) ||
        !ARRAY_RESERVE(&tile->reliefs, header.counts[2]) ||
        !ARRAY_RESERVE(&tile->heights, header.counts[3])) {
        return false;
    }
    void *parts[PART_COUNT] = {tile->polygons.items, tile->edges.items, tile->reliefs.items,
                               tile->heights.items};
    int *counts[PART_COUNT] = {&tile->polygons.count, &tile->edges.count, &tile->reliefs.count,
                               &tile->heights.count};
    bytes += sizeof header;
    for (int i = 0; i < PART_COUNT; i++) {
        if (parts[i]) {
            memcpy(parts[i], bytes, header.counts[i] * ITEM_SIZES[i]);
            bytes += header.counts[i] * ITEM_SIZES[i];
            *counts[i] = header.counts[i];
        }
    }
    return true;
}

Tile *amble_tile_load(const AmbleTileCache *cache, uint64_t key) {
    size_t size = 0;
    char *bytes = cache->load(cache->context, key, &size);
    Tile *tile = bytes ? amble_tile_create(key) : NULL;
    if (tile && !unpack(tile, bytes, size)) {
        amble_tile_release(tile);
        tile = NULL;
    }
    free(bytes);
    return tile;
}
