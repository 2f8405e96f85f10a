#include "base/names.h"

#include <string.h>

#include "amble/random.h"

void amble_copy_name(char destination[AMBLE_NAME_SIZE], const char *name) {
    size_t length = name ? strnlen(name, AMBLE_MAX_NAME) : 0;
    if (length > 0) {
        memmove(destination, name, length);
    }
    destination[length] = '\0';
}

static uint32_t hash_name(const char *name) {
    return (uint32_t)amble_hash_text(name) | 0x80000000u;
}

static void place(NameIndex *index, NameSlot slot) {
    uint32_t mask = (uint32_t)index->capacity - 1;
    uint32_t at = slot.hash & mask;
    while (index->slots[at].hash) {
        at = (at + 1) & mask;
    }
    index->slots[at] = slot;
}

bool amble_names_reserve(NameIndex *index, int count) {
    if (count <= index->capacity / 2) {
        return true;
    }
    NameIndex grown = *index;
    grown.capacity = 16;
    while (grown.capacity / 2 < count) {
        grown.capacity *= 2;
    }
    grown.slots = calloc((size_t)grown.capacity, sizeof *grown.slots);
    if (!grown.slots) {
        return false;
    }
    for (int i = 0; i < index->capacity; i++) {
        if (index->slots[i].hash) {
            place(&grown, index->slots[i]);
        }
    }
    free(index->slots);
    *index = grown;
    return true;
}

void amble_names_insert(NameIndex *index, const char *name, int value) {
    place(index, (NameSlot){hash_name(name), value});
    index->count++;
}

static int slot_of(const NameIndex *index, const char *name) {
    if (index->count == 0) {
        return -1;
    }
    uint32_t hash = hash_name(name);
    uint32_t mask = (uint32_t)index->capacity - 1;
    for (uint32_t at = hash & mask; index->slots[at].hash; at = (at + 1) & mask) {
        NameSlot slot = index->slots[at];
        if (slot.hash == hash && strcmp(index->name_of(index->owner, slot.value), name) == 0) {
            return (int)at;
        }
    }
    return -1;
}

int amble_names_find(const NameIndex *index, const char *name) {
    int at = slot_of(index, name);
    return at < 0 ? -1 : index->slots[at].value;
}

void amble_names_remove(NameIndex *index, const char *name) {
    int at = slot_of(index, name);
    if (at < 0) {
        return;
    }
    index->slots[at].hash = 0;
    index->count--;
    /* The hole would hide the rest of its run from a search, so those are placed again. */
    int mask = index->capacity - 1;
    for (at = (at + 1) & mask; index->slots[at].hash; at = (at + 1) & mask) {
        NameSlot moved = index->slots[at];
        index->slots[at].hash = 0;
        place(index, moved);
    }
}

void amble_names_clear(NameIndex *index) {
    if (index->slots) {
        memset(index->slots, 0, (size_t)index->capacity * sizeof *index->slots);
    }
    index->count = 0;
}

void amble_names_free(NameIndex *index) {
    free(index->slots);
    index->slots = NULL;
    index->count = index->capacity = 0;
}
