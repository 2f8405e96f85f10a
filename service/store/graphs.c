/* Social graphs in the engine's terms, and the relations that sessions learn. */
#include <string.h>

#include "store/collections.h"

static AmbleRelation convert(const StoredRelation *stored) {
    AmbleRelation relation = {.weight = (float)stored->weight};
    amble_copy_name(relation.a, stored->a);
    amble_copy_name(relation.b, stored->b);
    amble_copy_name(relation.learned_by, stored->is_learned ? stored->learned_by : NULL);
    return relation;
}

static void *compile(Parts parts, const Axes *axes, AmbleError *error) {
    (void)axes;
    AmbleRelation *relations = calloc(parts.count + 1, sizeof *relations);
    if (!relations) {
        amble_fail_no_memory(error);
        return NULL;
    }
    for (int i = 0; i < parts.count; i++) {
        relations[i] = convert(part_at(&relation_parts, parts, i));
    }
    AmbleSocialGraph *graph = amble_social_graph_create(relations, parts.count, error);
    free(relations);
    if (!graph && error && error->status != AMBLE_NO_MEMORY) {
        amble_fail_within(error, "/relations");
    }
    return graph;
}

static void *change(const void *graph, const void *part, bool remove, const Axes *axes, AmbleError *error) {
    (void)axes;
    AmbleRelation relation = convert(part);
    return remove ? amble_social_graph_without(graph, relation.a, relation.b, error)
                  : amble_social_graph_with(graph, &relation, error);
}

static void retain(void *graph) {
    amble_social_graph_retain(graph);
}

static void release(void *graph) {
    amble_social_graph_release(graph);
}

const CollectionKind social_graphs = {
    "social graph",  &social_graph_schema,
    &relation_parts, COLLECTION_STATEMENTS("social_graphs"),
    compile,         change,
    retain,          release,
};

AmbleSocialGraph *stored_world_social_graph(StoredWorld *world, const char *id, AmbleError *error) {
    return collection_get(world, &social_graphs, id, error);
}

/* Makes the rows follow whatever the engine changed among the walker's ties. */
static void write_difference(Transaction *transaction, int64_t owner, int64_t revision,
                             const LearnedRelation *learned, const AmbleSocialGraph *before,
                             const AmbleSocialGraph *after) {
    int count = 0;
    const AmbleTie *ties = amble_social_graph_ties(before, learned->a, &count);
    for (int i = 0; i < count; i++) {
        if (!amble_social_graph_find(after, learned->a, ties[i].other)) {
            char key[PART_KEY_SIZE];
            relation_key(learned->a, ties[i].other, key);
            part_remove(transaction, &relation_parts, owner, key);
        }
    }
    if (!amble_social_graph_find(before, learned->a, learned->b)) {
        StoredRelation relation = {.weight = exact_from_float((float)learned->weight), .is_learned = true};
        amble_copy_name(relation.a, learned->a);
        amble_copy_name(relation.b, learned->b);
        amble_copy_name(relation.learned_by, learned->a);
        parts_save(transaction, &relation_parts, owner, (Parts){&relation, 1}, revision);
    }
}

static bool learn(StoredWorld *world, const char *id, const LearnedRelation *relations, int count,
                  AmbleError *error) {
    AmbleError cause = {0};
    AmbleSocialGraph *graph = collection_get_locked(world, &social_graphs, id, &cause);
    if (!graph && cause.status != AMBLE_NOT_FOUND) {
        return amble_fail(error, cause.status, "", "%s", cause.message);
    }
    int64_t revision = new_revision();
    Transaction transaction = database_write(world->store->database);
    int64_t owner = collection_touch(&transaction, &social_graphs, world->key, id, revision);
    bool succeeded = true;
    for (int i = 0; succeeded && i < count; i++) {
        const LearnedRelation *learned = &relations[i];
        AmbleSocialGraph *after =
            amble_social_graph_with_partner(graph, learned->a, learned->b, (float)learned->weight, error);
        succeeded = after != NULL;
        if (succeeded) {
            write_difference(&transaction, owner, revision, learned, graph, after);
        }
        amble_social_graph_release(graph);
        graph = after;
    }
    if (!transaction_end(&transaction, succeeded, error)) {
        amble_social_graph_release(graph);
        return false;
    }
    collection_publish(world, &social_graphs, id, graph);
    return true;
}

bool stored_world_learn_relations(StoredWorld *world, const char *graph, const LearnedRelation *relations,
                                  int count, AmbleError *error) {
    pthread_mutex_lock(&world->writing);
    bool succeeded = stored_world_check_saved(world, error) && learn(world, graph, relations, count, error);
    pthread_mutex_unlock(&world->writing);
    return succeeded;
}
