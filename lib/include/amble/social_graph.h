/* Who knows whom: weighted, undirected relations between ids.
 *
 * An AmbleSocialGraph is one immutable version, counted by reference, and any number of threads may read it.
 * A change gives a new version that shares nearly all of the old. Wherever a graph is only read, NULL stands
 * for the empty one. */
#ifndef AMBLE_SOCIAL_GRAPH_H
#define AMBLE_SOCIAL_GRAPH_H

#include "amble/error.h"
#include "amble/limits.h"

typedef struct AmbleSocialGraph AmbleSocialGraph;

typedef struct AmbleRelation {
    char a[AMBLE_NAME_SIZE], b[AMBLE_NAME_SIZE];
    float weight; /* 0 to 1 */
    /* Empty for a relation that the host stated. For a learned one, whichever of the two walked up to the
     * other: it lasts until that one finds a new partner. */
    char learned_by[AMBLE_NAME_SIZE];
} AmbleRelation;

/* A relation as one of its two sees it. The text lives as long as the version. */
typedef struct AmbleTie {
    const char *person, *other;
    float weight;
    const char *learned_by; /* `person`, `other` or NULL */
} AmbleTie;

/* Refuses a missing id, a weight out of range and a relation of someone with themselves. */
bool amble_check_relation(const AmbleRelation *relation, AmbleError *error);

/* Checks each relation, and refuses a pair that is given twice in either order. An error's field
 * starts with the index: "/3/weight". The caller holds the one reference. Returns NULL on failure. */
AmbleSocialGraph *amble_social_graph_create(const AmbleRelation *relations, int count, AmbleError *error);

/* A new version, with the relation added or put in place of that pair's. */
AmbleSocialGraph *amble_social_graph_with(const AmbleSocialGraph *graph, const AmbleRelation *relation,
                                          AmbleError *error);

/* A new version in which the pair has no relation, whether or not it had one. */
AmbleSocialGraph *amble_social_graph_without(const AmbleSocialGraph *graph, const char *a, const char *b,
                                             AmbleError *error);

/* A new version in which `walker` has walked up to `partner`. What it had learned before is forgotten, and
 * the two get a learned relation of that weight unless they have one already. */
AmbleSocialGraph *amble_social_graph_with_partner(const AmbleSocialGraph *graph, const char *walker,
                                                  const char *partner, float weight, AmbleError *error);

/* Returns its argument, which may be NULL. */
AmbleSocialGraph *amble_social_graph_retain(AmbleSocialGraph *graph);

/* Accepts NULL. */
void amble_social_graph_release(AmbleSocialGraph *graph);

/* How many relations it has. */
int amble_social_graph_count(const AmbleSocialGraph *graph);

/* NULL if the two have no relation. */
const AmbleTie *amble_social_graph_find(const AmbleSocialGraph *graph, const char *person, const char *other);

/* 0 if the two have no relation. */
float amble_social_graph_weight(const AmbleSocialGraph *graph, const char *a, const char *b);

/* All of one person's relations, in the order of the others' ids. */
const AmbleTie *amble_social_graph_ties(const AmbleSocialGraph *graph, const char *person, int *count);

#endif
