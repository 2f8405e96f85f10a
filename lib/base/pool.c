#include "amble/pool.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

/* The loops of one step follow each other within microseconds, and waking a thread takes longer than that.
 * So a thread polls this many times, yielding in between, before it sleeps. */
enum {
    POLLS_BEFORE_SLEEP = 400
};

/* Each thread starts on its own share of a loop's chunks, and then helps with the others'. Loops that follow
 * each other over the same items thus find them in the same core's cache. */
typedef struct Share {
    _Alignas(64) atomic_int next;
    int end;
} Share;

enum {
    MAX_SHARES = 16
};

typedef struct Loop {
    AmbleTask *task;
    void *context;
    int count, grain, share_count;
    Share shares[MAX_SHARES];
} Loop;

typedef struct Helper {
    AmblePool *pool;
    pthread_t thread;
    int worker;
} Helper;

struct AmblePool {
    pthread_mutex_t mutex;
    pthread_cond_t posted, drained;
    atomic_flag taken;
    atomic_uint round; /* counts the loops posted */
    atomic_int inside; /* helpers at work on the loop; changes under the mutex */
    Loop *loop;        /* NULL once no helper may join */
    bool stopping;
    int helper_count;
    Helper helpers[];
};

static void divide(Loop *loop, int threads) {
    int64_t chunks = ((int64_t)loop->count + loop->grain - 1) / loop->grain;
    loop->share_count = threads < MAX_SHARES ? threads : MAX_SHARES;
    for (int i = 0; i < loop->share_count; i++) {
        atomic_init(&loop->shares[i].next, (int)(chunks * i / loop->share_count));
        loop->shares[i].end = (int)(chunks * (i + 1) / loop->share_count);
    }
}

static void work_through(Loop *loop, int worker) {
    for (int i = 0; i < loop->share_count; i++) {
        Share *share = &loop->shares[(worker + i) % loop->share_count];
        for (int chunk;
             (chunk = atomic_fetch_add_explicit(&share->next, 1, memory_order_relaxed)) < share->end;) {
            int begin = chunk * loop->grain;
            int end = loop->count - begin > loop->grain ? begin + loop->grain : loop->count;
            loop->task(loop->context, begin, end, worker);
        }
    }
}

/* Entered and left with the mutex held. */
static void join_loop(AmblePool *pool, int worker) {
    Loop *loop = pool->loop;
    pool->inside++;
    pthread_mutex_unlock(&pool->mutex);
    work_through(loop, worker);
    pthread_mutex_lock(&pool->mutex);
    if (--pool->inside == 0) {
        pthread_cond_signal(&pool->drained);
    }
}

static void *help(void *argument) {
    Helper *helper = argument;
    AmblePool *pool = helper->pool;
    unsigned seen = 0;
    for (bool stopping = false; !stopping;) {
        for (int poll = 0; poll < POLLS_BEFORE_SLEEP && pool->round == seen; poll++) {
            sched_yield();
        }
        pthread_mutex_lock(&pool->mutex);
        while (pool->round == seen) {
            pthread_cond_wait(&pool->posted, &pool->mutex);
        }
        seen = pool->round;
        if (pool->loop) {
            join_loop(pool, helper->worker);
        }
        stopping = pool->stopping;
        pthread_mutex_unlock(&pool->mutex);
    }
    return NULL;
}

AmblePool *amble_pool_create(int threads) {
    int helpers = threads > 1 ? threads - 1 : 0;
    AmblePool *pool = calloc(1, sizeof *pool + (size_t)helpers * sizeof(Helper));
    if (!pool) {
        return NULL;
    }
    pthread_mutex_init(&pool->mutex, NULL);
    pthread_cond_init(&pool->posted, NULL);
    pthread_cond_init(&pool->drained, NULL);
    for (; pool->helper_count < helpers; pool->helper_count++) {
        Helper *helper = &pool->helpers[pool->helper_count];
        *helper = (Helper){.pool = pool, .worker = pool->helper_count + 1};
        if (pthread_create(&helper->thread, NULL, help, helper) != 0) {
            amble_pool_destroy(pool);
            return NULL;
        }
    }
    return pool;
}

void amble_pool_destroy(AmblePool *pool) {
    if (!pool) {
        return;
    }
    pthread_mutex_lock(&pool->mutex);
    pool->stopping = true;
    pool->round++;
    pthread_cond_broadcast(&pool->posted);
    pthread_mutex_unlock(&pool->mutex);
    for (int i = 0; i < pool->helper_count; i++) {
        pthread_join(pool->helpers[i].thread, NULL);
    }
    pthread_cond_destroy(&pool->drained);
    pthread_cond_destroy(&pool->posted);
    pthread_mutex_destroy(&pool->mutex);
    free(pool);
}

int amble_pool_threads(const AmblePool *pool) {
    return pool ? pool->helper_count + 1 : 1;
}

static void share_out(AmblePool *pool, Loop *loop) {
    pthread_mutex_lock(&pool->mutex);
    pool->loop = loop;
    pool->round++;
    pthread_mutex_unlock(&pool->mutex);
    pthread_cond_broadcast(&pool->posted);

    work_through(loop, 0);

    for (int poll = 0; poll < POLLS_BEFORE_SLEEP && pool->inside > 0; poll++) {
        sched_yield();
    }
    pthread_mutex_lock(&pool->mutex);
    pool->loop = NULL;
    while (pool->inside > 0) {
        pthread_cond_wait(&pool->drained, &pool->mutex);
    }
    pthread_mutex_unlock(&pool->mutex);
}

void amble_pool_run(AmblePool *pool, int count, int grain, AmbleTask *task, void *context) {
    Loop loop = {.task = task, .context = context, .count = count, .grain = grain > 0 ? grain : 1};
    bool worth_sharing = pool && pool->helper_count > 0 && count > loop.grain;
    if (!worth_sharing || atomic_flag_test_and_set(&pool->taken)) {
        divide(&loop, 1);
        work_through(&loop, 0);
        return;
    }
    divide(&loop, amble_pool_threads(pool));
    share_out(pool, &loop);
    atomic_flag_clear(&pool->taken);
}
