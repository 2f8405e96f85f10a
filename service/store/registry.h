/* The daemon's worlds, with their location lists and social graphs, as sessions see them.
 * Any thread may call any function but store_open and store_close, and only the last waits for a write. */
#ifndef STORE_REGISTRY_H
#define STORE_REGISTRY_H

#include <stdatomic.h>
#include <stdint.h>

#include "amble/locations.h"
#include "amble/social_graph.h"
#include "amble/world.h"
#include "base/metrics.h"
#include "fields/axes.h"

typedef struct Store Store;
typedef struct StoredWorld StoredWorld;

typedef struct StoreOptions {
    const char *path;
    AmblePool *pool;             /* shares out bakes; may be NULL */
    const atomic_bool *stopping; /* cancels bakes; may be NULL */
    Metrics *metrics;            /* may be NULL */
} StoreOptions;

/* Locks, creates or migrates the database. On failure the message is for the operator. */
Store *store_open(const StoreOptions *options, AmbleError *error);

/* Cancels background bakes. No request or session may be left. */
void store_close(Store *store);

/* Adds the world `demo` unless there is one. */
bool store_add_demo_world(Store *store, AmbleError *error);

int store_world_count(Store *store);

/* The caller gets a reference, which stays safe to use after the world is deleted. The first use after a
 * start loads the world. Fails with AMBLE_NOT_FOUND, or with AMBLE_CONFLICT until its first bake ends. */
StoredWorld *store_find_world(Store *store, const char *id, AmbleError *error);

/* Returns its argument. */
StoredWorld *stored_world_retain(StoredWorld *world);

/* Accepts NULL. */
void stored_world_release(StoredWorld *world);

const char *stored_world_id(const StoredWorld *world);

bool stored_world_is_deleted(const StoredWorld *world);

/* Grows whenever the world, a list or a graph of it changes. It costs one atomic load: read it before each
 * step, and fetch again what you hold only when it differs. */
uint64_t stored_world_changes(const StoredWorld *world);

/* The current version, for the caller to release, and the axes that go with it. `axes` may be NULL. */
AmbleWorld *stored_world_version(StoredWorld *world, Axes *axes);

/* Keeps the world's frame as it is until unpinned: each session holds one pin. Fails with AMBLE_NOT_FOUND
 * if the world was deleted, or with AMBLE_CONFLICT while a change of its frame is being saved. */
bool stored_world_pin_frame(StoredWorld *world, AmbleError *error);

void stored_world_unpin_frame(StoredWorld *world);

/* The current list or graph, for the caller to release. The pointer differs only after a change. Both fail
 * with AMBLE_NOT_FOUND once it has been deleted. */
AmbleLocations *stored_world_location_list(StoredWorld *world, const char *id, AmbleError *error);

AmbleSocialGraph *stored_world_social_graph(StoredWorld *world, const char *id, AmbleError *error);

typedef struct LearnedRelation {
    char a[AMBLE_NAME_SIZE], b[AMBLE_NAME_SIZE]; /* `a` walked up to `b` */
    double weight;
} LearnedRelation;

/* Saves each as amble_social_graph_with_partner does, in order and in one write, and so waits for the disk.
 * Creates the graph if it is missing. */
bool stored_world_learn_relations(StoredWorld *world, const char *graph, const LearnedRelation *relations,
                                  int count, AmbleError *error);

#endif
