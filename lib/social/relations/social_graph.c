/* Each relation is kept twice, as a tie from either end. Ties are spread over shards by their person, and a
 * shard is one sorted, immutable block, so a change copies two shards and shares the others. */
#include "amble/social_graph.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "amble/random.h"
#include "base/names.h"

enum {
    SHARD_COUNT = 256
};

/* The ties' text follows them in the same block. */
typedef struct Shard {
    atomic_int references;
    int count;
    AmbleTie ties[];
} Shard;

struct AmbleSocialGraph {
    atomic_int references;
    int count;
    Shard *shards[SHARD_COUNT];
};

static int shard_index(const char *person) {
    return (int)(amble_hash_text(person) % SHARD_COUNT);
}

static int compare_ties(const void *left, const void *right) {
    const AmbleTie *a = left, *b = right;
    int order = strcmp(a->person, b->person);
    return order != 0 ? order : strcmp(a->other, b->other);
}

/* The place of the first tie that is not before `key`. */
static int lower_bound(const Shard *shard, const AmbleTie *key) {
    int low = 0, high = shard ? shard->count : 0;
    while (low < high) {
        int middle = (low + high) / 2;
        if (compare_ties(&shard->ties[middle], key) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static const char *append_text(char **end, const char *text) {
    char *start = *end;
    *end = stpcpy(start, text) + 1;
    return start;
}

/* Copies sorted ties, with their text. */
static Shard *create_shard(const AmbleTie *ties, int count) {
    size_t size = sizeof(Shard) + (size_t)count * sizeof *ties;
    for (int i = 0; i < count; i++) {
        size += strlen(ties[i].person) + strlen(ties[i].other) + 2;
    }
    Shard *shard = malloc(size);
    if (!shard) {
        return NULL;
    }
    atomic_init(&shard->references, 1);
    shard->count = count;
    char *text = (char *)&shard->ties[count];
    for (int i = 0; i < count; i++) {
        AmbleTie *tie = &shard->ties[i];
        *tie = (AmbleTie){.weight = ties[i].weight};
        tie->person = append_text(&text, ties[i].person);
        tie->other = append_text(&text, ties[i].other);
        if (ties[i].learned_by) {
            tie->learned_by = strcmp(ties[i].learned_by, tie->person) == 0 ? tie->person : tie->other;
        }
    }
    return shard;
}

static void release_shard(Shard *shard) {
    if (shard && atomic_fetch_sub(&shard->references, 1) == 1) {
        free(shard);
    }
}

static AmbleSocialGraph *share_graph(const AmbleSocialGraph *original) {
    AmbleSocialGraph *graph = calloc(1, sizeof *graph);
    if (!graph) {
        return NULL;
    }
    atomic_init(&graph->references, 1);
    graph->count = amble_social_graph_count(original);
    for (int i = 0; original && i < SHARD_COUNT; i++) {
        graph->shards[i] = original->shards[i];
        if (graph->shards[i]) {
            atomic_fetch_add(&graph->shards[i]->references, 1);
        }
    }
    return graph;
}

static AmbleSocialGraph *abandon(AmbleSocialGraph *graph, AmbleError *error) {
    amble_social_graph_release(graph);
    amble_fail_no_memory(error);
    return NULL;
}

bool amble_check_relation(const AmbleRelation *relation, AmbleError *error) {
    if (!relation->a[0] || !relation->b[0]) {
        return amble_fail(error, AMBLE_INVALID, relation->a[0] ? "/b" : "/a", "a relation needs two ids");
    }
    if (strcmp(relation->a, relation->b) == 0) {
        return amble_fail(error, AMBLE_INVALID, "/b", "'%s' cannot have a relation with itself", relation->a);
    }
    if (!(relation->weight >= 0 && relation->weight <= 1)) {
        return amble_fail(error, AMBLE_INVALID, "/weight", "weight must be from 0 to 1");
    }
    const char *learner = relation->learned_by;
    if (learner[0] && strcmp(learner, relation->a) != 0 && strcmp(learner, relation->b) != 0) {
        return amble_fail(error, AMBLE_INVALID, "/learned_by", "learned_by must be '%s' or '%s'", relation->a,
                          relation->b);
    }
    return true;
}

static bool check_count(int count, AmbleError *error) {
    return (count >= 0 && count <= AMBLE_MAX_RELATIONS) ||
           amble_fail(error, AMBLE_TOO_LARGE, "", "a graph holds at most %d relations", AMBLE_MAX_RELATIONS);
}

static AmbleTie tie_of(const AmbleRelation *relation, bool from_b) {
    return (AmbleTie){.person = from_b ? relation->b : relation->a,
                      .other = from_b ? relation->a : relation->b,
                      .weight = relation->weight,
                      .learned_by = relation->learned_by[0] ? relation->learned_by : NULL};
}

/* Both ties still point into `relations`, which tells where they came from. */
static bool fail_repeated(const AmbleRelation *relations, const AmbleTie *tie, const AmbleTie *twin,
                          AmbleError *error) {
    const char *later = tie->person > twin->person ? tie->person : twin->person;
    int index = (int)((size_t)(later - (const char *)relations) / sizeof *relations);
    amble_fail(error, AMBLE_INVALID, "", "the relation of '%s' and '%s' is given twice", relations[index].a,
               relations[index].b);
    return amble_fail_within(error, "/%d", index);
}

/* Sorts the ties by shard. Shard i then ends at ends[i]. */
static void spread_ties(const AmbleRelation *relations, int count, AmbleTie *ties, int ends[SHARD_COUNT]) {
    int sizes[SHARD_COUNT] = {0};
    for (int i = 0; i < count; i++) {
        sizes[shard_index(relations[i].a)]++;
        sizes[shard_index(relations[i].b)]++;
    }
    for (int i = 0, start = 0; i < SHARD_COUNT; start += sizes[i++]) {
        ends[i] = start;
    }
    for (int i = 0; i < count; i++) {
        ties[ends[shard_index(relations[i].a)]++] = tie_of(&relations[i], false);
        ties[ends[shard_index(relations[i].b)]++] = tie_of(&relations[i], true);
    }
}

static bool fill_shards(AmbleSocialGraph *graph, const AmbleRelation *relations, AmbleTie *ties,
                        AmbleError *error) {
    int ends[SHARD_COUNT];
    spread_ties(relations, graph->count, ties, ends);
    for (int shard = 0, start = 0; shard < SHARD_COUNT; start = ends[shard++]) {
        int count = ends[shard] - start;
        if (count == 0) {
            continue;
        }
        qsort(ties + start, (size_t)count, sizeof *ties, compare_ties);
        for (int i = start + 1; i < ends[shard]; i++) {
            if (compare_ties(&ties[i - 1], &ties[i]) == 0) {
                return fail_repeated(relations, &ties[i - 1], &ties[i], error);
            }
        }
        graph->shards[shard] = create_shard(ties + start, count);
        if (!graph->shards[shard]) {
            return amble_fail_no_memory(error);
        }
    }
    return true;
}

AmbleSocialGraph *amble_social_graph_create(const AmbleRelation *relations, int count, AmbleError *error) {
    if (!check_count(count, error)) {
        return NULL;
    }
    for (int i = 0; i < count; i++) {
        if (!amble_check_relation(&relations[i], error)) {
            amble_fail_within(error, "/%d", i);
            return NULL;
        }
    }
    AmbleSocialGraph *graph = share_graph(NULL);
    AmbleTie *ties = calloc(2 * (size_t)count + 1, sizeof *ties);
    if (!graph || !ties) {
        free(ties);
        return abandon(graph, error);
    }
    graph->count = count;
    bool filled = fill_shards(graph, relations, ties, error);
    free(ties);
    if (!filled) {
        amble_social_graph_release(graph);
        return NULL;
    }
    return graph;
}

/* In a version that nobody else has seen yet, drops that pair's tie and, if `keep`, puts this one there. */
static bool replace_tie(AmbleSocialGraph *graph, AmbleTie tie, bool keep) {
    Shard **slot = &graph->shards[shard_index(tie.person)];
    const Shard *old = *slot;
    int old_count = old ? old->count : 0, place = lower_bound(old, &tie), count = 0;
    AmbleTie *ties = malloc(((size_t)old_count + 1) * sizeof *ties);
    if (!ties) {
        return false;
    }
    for (int i = 0; i <= old_count; i++) {
        if (i == place && keep) {
            ties[count++] = tie;
        }
        if (i < old_count && (i != place || compare_ties(&old->ties[i], &tie) != 0)) {
            ties[count++] = old->ties[i];
        }
    }
    Shard *shard = create_shard(ties, count);
    free(ties);
    if (!shard) {
        return false;
    }
    release_shard(*slot);
    *slot = shard;
    return true;
}

AmbleSocialGraph *amble_social_graph_with(const AmbleSocialGraph *graph, const AmbleRelation *relation,
                                          AmbleError *error) {
    int count = amble_social_graph_count(graph) + !amble_social_graph_find(graph, relation->a, relation->b);
    if (!amble_check_relation(relation, error) || !check_count(count, error)) {
        return NULL;
    }
    AmbleSocialGraph *next = share_graph(graph);
    if (!next || !replace_tie(next, tie_of(relation, false), true) ||
        !replace_tie(next, tie_of(relation, true), true)) {
        return abandon(next, error);
    }
    next->count = count;
    return next;
}

AmbleSocialGraph *amble_social_graph_without(const AmbleSocialGraph *graph, const char *a, const char *b,
                                             AmbleError *error) {
    AmbleSocialGraph *next = share_graph(graph);
    if (!next || !replace_tie(next, (AmbleTie){.person = a, .other = b}, false) ||
        !replace_tie(next, (AmbleTie){.person = b, .other = a}, false)) {
        return abandon(next, error);
    }
    next->count -= amble_social_graph_find(graph, a, b) != NULL;
    return next;
}

AmbleSocialGraph *amble_social_graph_with_partner(const AmbleSocialGraph *graph, const char *walker,
                                                  const char *partner, float weight, AmbleError *error) {
    AmbleSocialGraph *next = share_graph(graph);
    if (!next) {
        return abandon(next, error);
    }
    int count = 0;
    const AmbleTie *ties = amble_social_graph_ties(graph, walker, &count);
    for (int i = 0; next && i < count; i++) {
        if (ties[i].learned_by == ties[i].person && strcmp(ties[i].other, partner) != 0) {
            AmbleSocialGraph *before = next;
            next = amble_social_graph_without(before, walker, ties[i].other, error);
            amble_social_graph_release(before);
        }
    }
    if (!next || amble_social_graph_find(next, walker, partner)) {
        return next;
    }
    AmbleRelation relation = {.weight = weight};
    amble_copy_name(relation.a, walker);
    amble_copy_name(relation.b, partner);
    amble_copy_name(relation.learned_by, walker);
    AmbleSocialGraph *linked = amble_social_graph_with(next, &relation, error);
    amble_social_graph_release(next);
    return linked;
}

AmbleSocialGraph *amble_social_graph_retain(AmbleSocialGraph *graph) {
    if (graph) {
        atomic_fetch_add(&graph->references, 1);
    }
    return graph;
}

void amble_social_graph_release(AmbleSocialGraph *graph) {
    if (!graph || atomic_fetch_sub(&graph->references, 1) != 1) {
        return;
    }
    for (int i = 0; i < SHARD_COUNT; i++) {
        release_shard(graph->shards[i]);
    }
    free(graph);
}

int amble_social_graph_count(const AmbleSocialGraph *graph) {
    return graph ? graph->count : 0;
}

const AmbleTie *amble_social_graph_find(const AmbleSocialGraph *graph, const char *person,
                                        const char *other) {
    const Shard *shard = graph ? graph->shards[shard_index(person)] : NULL;
    AmbleTie key = {.person = person, .other = other};
    return shard ? bsearch(&key, shard->ties, (size_t)shard->count, sizeof key, compare_ties) : NULL;
}

float amble_social_graph_weight(const AmbleSocialGraph *graph, const char *a, const char *b) {
    const AmbleTie *tie = amble_social_graph_find(graph, a, b);
    return tie ? tie->weight : 0;
}

const AmbleTie *amble_social_graph_ties(const AmbleSocialGraph *graph, const char *person, int *count) {
    const Shard *shard = graph ? graph->shards[shard_index(person)] : NULL;
    *count = 0;
    if (!shard) {
        return NULL;
    }
    int first = lower_bound(shard, &(AmbleTie){.person = person, .other = ""});
    while (first + *count < shard->count && strcmp(shard->ties[first + *count].person, person) == 0) {
        ++*count;
    }
    return &shard->ties[first];
}
