#include "amble/locations.h"

#include <stdatomic.h>
#include <string.h>

#include "base/names.h"
#include "social/flock/location_tree.h"

/* A tag's uses form a chain through `uses`. */
typedef struct Tag {
    const char *text;
    int last_use;
} Tag;

typedef struct TagUse {
    int location;
    int previous; /* or -1 */
} TagUse;

struct AmbleLocations {
    atomic_int references;
    int count;
    AmbleLocation *locations; /* in the tree's order */
    AmbleBounds *boxes;
    NameIndex by_id;
    ARRAY_OF(Tag) tags;
    NameIndex by_tag;
    TagUse *uses;
    const char **use_texts; /* what the locations' `tags` point into */
    int use_count;
    char *text; /* every id, and each tag once */
    size_t text_used;
};

static const char *id_of(const void *owner, int index) {
    return ((const AmbleLocations *)owner)->locations[index].id;
}

static const char *tag_of(const void *owner, int index) {
    return ((const AmbleLocations *)owner)->tags.items[index].text;
}

static bool check_location(const AmbleLocation *location, AmbleError *error) {
    if (!location->id || !location->id[0] || strnlen(location->id, AMBLE_NAME_SIZE) > AMBLE_MAX_NAME) {
        return amble_fail(error, AMBLE_INVALID, "/id", "an id has 1 to %d characters", AMBLE_MAX_NAME);
    }
    AmbleVec3 at = location->position;
    if (!amble_is_finite3(at)) {
        return amble_fail(error, AMBLE_INVALID, "/position", "the position of '%s' is not finite",
                          location->id);
    }
    if (location->tag_count < 0 || location->tag_count > AMBLE_MAX_TAGS) {
        return amble_fail(error, AMBLE_TOO_LARGE, "/tags", "a location has at most %d tags", AMBLE_MAX_TAGS);
    }
    return true;
}

static bool check_locations(const AmbleLocation *locations, int count, AmbleError *error) {
    if (count < 0 || count > AMBLE_MAX_LOCATIONS) {
        return amble_fail(error, AMBLE_TOO_LARGE, "", "a list has at most %d locations", AMBLE_MAX_LOCATIONS);
    }
    for (int i = 0; i < count; i++) {
        if (!check_location(&locations[i], error)) {
            return amble_fail_within(error, "/%d", i);
        }
    }
    return true;
}

static bool allocate(AmbleLocations *list, const AmbleLocation *given) {
    size_t text_size = 1, uses = 1;
    for (int i = 0; i < list->count; i++) {
        text_size += strlen(given[i].id) + 1;
        uses += given[i].tag_count;
        for (int k = 0; k < given[i].tag_count; k++) {
            text_size += strlen(given[i].tags[k]) + 1;
        }
    }
    list->locations = malloc((list->count + 1) * sizeof *list->locations);
    list->boxes = malloc(amble_location_tree_size(list->count) * sizeof *list->boxes);
    list->uses = malloc(uses * sizeof *list->uses);
    list->use_texts = malloc(uses * sizeof *list->use_texts);
    list->text = malloc(text_size);
    return list->locations && list->boxes && list->uses && list->use_texts && list->text &&
           amble_names_reserve(&list->by_id, list->count);
}

static const char *keep_text(AmbleLocations *list, const char *text) {
    size_t size = strlen(text) + 1;
    const char *kept = memcpy(list->text + list->text_used, text, size);
    list->text_used += size;
    return kept;
}

static bool add_tag_use(AmbleLocations *list, int location, const char *text) {
    int index = amble_names_find(&list->by_tag, text);
    if (index < 0) {
        index = list->tags.count;
        if (!amble_names_reserve(&list->by_tag, index + 1) ||
            !ARRAY_PUSH(&list->tags, (Tag){keep_text(list, text), -1})) {
            return false;
        }
        amble_names_insert(&list->by_tag, text, index);
    }
    Tag *tag = &list->tags.items[index];
    list->uses[list->use_count] = (TagUse){location, tag->last_use};
    list->use_texts[list->use_count] = tag->text;
    tag->last_use = list->use_count++;
    return true;
}

static bool copy_in_order(AmbleLocations *list, const AmbleLocation *given, const TreePoint *order,
                          AmbleError *error) {
    for (int i = 0; i < list->count; i++) {
        const AmbleLocation *source = &given[order[i].source];
        int twin = amble_names_find(&list->by_id, source->id);
        if (twin >= 0) {
            int later = order[twin].source > order[i].source ? order[twin].source : order[i].source;
            amble_fail(error, AMBLE_INVALID, "/id", "two locations have the id '%s'", source->id);
            return amble_fail_within(error, "/%d", later);
        }
        list->locations[i] = (AmbleLocation){keep_text(list, source->id), source->position, source->tag_count,
                                             list->use_texts + list->use_count};
        amble_names_insert(&list->by_id, source->id, i);
        for (int k = 0; k < source->tag_count; k++) {
            if (!add_tag_use(list, i, source->tags[k])) {
                return amble_fail_no_memory(error);
            }
        }
    }
    return true;
}

static bool fill(AmbleLocations *list, const AmbleLocation *given, AmbleError *error) {
    TreePoint *order = allocate(list, given) ? malloc((list->count + 1) * sizeof *order) : NULL;
    if (!order) {
        return amble_fail_no_memory(error);
    }
    for (int i = 0; i < list->count; i++) {
        AmbleVec3 at = given[i].position;
        order[i] = (TreePoint){{at.x, at.y, at.z}, i};
    }
    amble_location_tree_build(order, list->count, list->boxes);
    bool copied = copy_in_order(list, given, order, error);
    free(order);
    return copied;
}

AmbleLocations *amble_locations_create(const AmbleLocation *locations, int count, AmbleError *error) {
    if (!check_locations(locations, count, error)) {
        return NULL;
    }
    AmbleLocations *list = calloc(1, sizeof *list);
    if (!list) {
        amble_fail_no_memory(error);
        return NULL;
    }
    atomic_init(&list->references, 1);
    list->count = count;
    list->by_id = (NameIndex){.name_of = id_of, .owner = list};
    list->by_tag = (NameIndex){.name_of = tag_of, .owner = list};
    if (!fill(list, locations, error)) {
        amble_locations_release(list);
        return NULL;
    }
    return list;
}

/* `dropped` may be -1 and `added` NULL. */
static AmbleLocations *edited(const AmbleLocations *list, int dropped, const AmbleLocation *added,
                              AmbleError *error) {
    int count = list->count;
    AmbleLocation *locations = malloc((count + 1) * sizeof *locations);
    if (!locations) {
        amble_fail_no_memory(error);
        return NULL;
    }
    memcpy(locations, list->locations, count * sizeof *locations);
    if (dropped >= 0) {
        locations[dropped] = locations[--count];
    }
    if (added) {
        locations[count++] = *added;
    }
    AmbleLocations *result = amble_locations_create(locations, count, error);
    free(locations);
    return result;
}

AmbleLocations *amble_locations_with(const AmbleLocations *list, const AmbleLocation *location,
                                     AmbleError *error) {
    if (!check_location(location, error)) {
        return NULL;
    }
    return edited(list, amble_locations_find(list, location->id), location, error);
}

AmbleLocations *amble_locations_without(const AmbleLocations *list, const char *id, AmbleError *error) {
    int index = amble_locations_find(list, id);
    if (index < 0) {
        amble_fail(error, AMBLE_NOT_FOUND, "", "there is no location '%s'", id);
        return NULL;
    }
    return edited(list, index, NULL, error);
}

AmbleLocations *amble_locations_retain(AmbleLocations *list) {
    atomic_fetch_add(&list->references, 1);
    return list;
}

void amble_locations_release(AmbleLocations *list) {
    if (!list || atomic_fetch_sub(&list->references, 1) > 1) {
        return;
    }
    amble_names_free(&list->by_id);
    amble_names_free(&list->by_tag);
    ARRAY_FREE(&list->tags);
    free(list->locations);
    free(list->boxes);
    free(list->uses);
    free(list->use_texts);
    free(list->text);
    free(list);
}

int amble_locations_count(const AmbleLocations *list) {
    return list->count;
}

const AmbleLocation *amble_locations_at(const AmbleLocations *list, int index) {
    return &list->locations[index];
}

int amble_locations_find(const AmbleLocations *list, const char *id) {
    return amble_names_find(&list->by_id, id);
}

int amble_locations_nearest(const AmbleLocations *list, const AmbleLocationQuery *query) {
    return amble_location_tree_nearest(list->boxes, list->locations, list->count, query);
}

int amble_locations_set_words(const AmbleLocations *list) {
    return list->count / 64 + 1;
}

int amble_locations_select(const AmbleLocations *list, const char *const *tags, int tag_count,
                           AmbleLocationBits *set) {
    int words = amble_locations_set_words(list);
    memset(set, tag_count > 0 ? 0 : 0xff, words * sizeof *set);
    if (tag_count <= 0) {
        set[words - 1] = ((AmbleLocationBits)1 << list->count % 64) - 1;
        return list->count;
    }
    int count = 0;
    for (int i = 0; i < tag_count; i++) {
        int tag = amble_names_find(&list->by_tag, tags[i]);
        int use = tag < 0 ? -1 : list->tags.items[tag].last_use;
        for (; use >= 0; use = list->uses[use].previous) {
            count += !amble_location_set_has(set, list->uses[use].location);
            amble_location_set_add(set, list->uses[use].location);
        }
    }
    return count;
}
