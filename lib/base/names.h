/* Names, and a hash index from a name to a number. */
#ifndef AMBLE_BASE_NAMES_H
#define AMBLE_BASE_NAMES_H

#include <stdint.h>

#include "amble/limits.h"
#include "base/array.h"

typedef struct NameSlot {
    uint32_t hash; /* 0 marks a free slot */
    int value;
} NameSlot;

/* The index keeps no text: `name_of` reads it from wherever the owner has it. Set that and `owner`, and
 * leave the rest zero. */
typedef struct NameIndex {
    const char *(*name_of)(const void *owner, int value);
    const void *owner;
    NameSlot *slots;
    int count, capacity;
} NameIndex;

/* Cuts a longer text short. NULL is copied as the empty name. */
void amble_copy_name(char destination[AMBLE_NAME_SIZE], const char *name);

/* Makes room for `count` names in all. */
bool amble_names_reserve(NameIndex *index, int count);

/* Needs reserved room, and a name that is not there yet. */
void amble_names_insert(NameIndex *index, const char *name, int value);

/* Returns -1 if the name is not there. */
int amble_names_find(const NameIndex *index, const char *name);

void amble_names_remove(NameIndex *index, const char *name);

/* Forgets the names and keeps the room. */
void amble_names_clear(NameIndex *index);

void amble_names_free(NameIndex *index);

#endif
