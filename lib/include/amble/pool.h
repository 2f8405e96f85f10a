/* Threads that share out a loop. One pool serves any number of worlds and crowds. */
#ifndef AMBLE_POOL_H
#define AMBLE_POOL_H

typedef struct AmblePool AmblePool;

/* Handles items begin to end - 1. No two calls of one loop run at once with the same `worker`, which is
 * below amble_pool_threads(), so it can index scratch memory. */
typedef void AmbleTask(void *context, int begin, int end, int worker);

/* `threads` counts the caller, so 1 starts none. Returns NULL when memory or threads run out. */
AmblePool *amble_pool_create(int threads);

void amble_pool_destroy(AmblePool *pool);

/* Here and below, a NULL pool stands for the caller's thread alone. */
int amble_pool_threads(const AmblePool *pool);

/* Runs `task` over `count` items in chunks of `grain`, and returns when all are done. The chunks are the
 * same on any thread count. Any thread may call this: one that finds the pool busy works alone. */
void amble_pool_run(AmblePool *pool, int count, int grain, AmbleTask *task, void *context);

#endif
