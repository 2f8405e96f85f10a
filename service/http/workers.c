#include "http/workers.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* One lane may have this fraction of the queue, so that a flood on one session leaves room for the rest. */
#define LANE_SHARE 4

typedef struct JobQueue {
    Job *first, *last;
    int count;
} JobQueue;

/* A lane exists while one of its jobs is ready or running. */
typedef struct Lane {
    char name[LANE_SIZE];
    JobQueue waiting;
    struct Lane *next;
} Lane;

struct Workers {
    pthread_mutex_t lock;
    pthread_cond_t has_work;
    JobQueue ready;
    Lane *lanes;
    int queued, max_queued;
    int thread_count, running;
    bool closing;
    pthread_t threads[AMBLE_MAX_WORKERS];
};

static void push(JobQueue *queue, Job *job) {
    job->next = NULL;
    *(queue->count++ ? &queue->last->next : &queue->first) = job;
    queue->last = job;
}

static Job *pop(JobQueue *queue) {
    Job *job = queue->first;
    queue->first = job->next;
    queue->count--;
    return job;
}

/* The link that points to the lane, or the null one at the end. */
static Lane **find_lane(Workers *workers, const char *name) {
    Lane **link = &workers->lanes;
    while (*link && strcmp((*link)->name, name) != 0) {
        link = &(*link)->next;
    }
    return link;
}

/* The worker that calls this is about to look for work, so none need be woken. */
static void advance_lane(Workers *workers, const char *name) {
    Lane **link = find_lane(workers, name);
    Lane *lane = *link;
    if (lane && lane->waiting.count) {
        push(&workers->ready, pop(&lane->waiting));
    } else if (lane) {
        *link = lane->next;
        free(lane);
    }
}

static void *run_worker(void *context) {
    Workers *workers = context;
    pthread_mutex_lock(&workers->lock);
    while (workers->ready.count || !workers->closing) {
        if (!workers->ready.count) {
            pthread_cond_wait(&workers->has_work, &workers->lock);
            continue;
        }
        Job *job = pop(&workers->ready);
        char lane[LANE_SIZE];
        memcpy(lane, job->lane, sizeof lane);
        workers->queued -= !job->is_exempt;
        workers->running++;
        pthread_mutex_unlock(&workers->lock);
        job->run(job);
        pthread_mutex_lock(&workers->lock);
        workers->running--;
        if (lane[0]) {
            advance_lane(workers, lane);
        }
    }
    pthread_mutex_unlock(&workers->lock);
    return NULL;
}

static bool add_thread(Workers *workers) {
    bool added = workers->thread_count < AMBLE_MAX_WORKERS &&
                 pthread_create(&workers->threads[workers->thread_count], NULL, run_worker, workers) == 0;
    workers->thread_count += added;
    return added;
}

Workers *workers_create(int max_queued) {
    Workers *workers = calloc(1, sizeof *workers);
    if (!workers) {
        return NULL;
    }
    pthread_mutex_init(&workers->lock, NULL);
    pthread_cond_init(&workers->has_work, NULL);
    workers->max_queued = max_queued;
    if (!add_thread(workers)) {
        workers_destroy(workers);
        return NULL;
    }
    return workers;
}

void workers_destroy(Workers *workers) {
    if (!workers) {
        return;
    }
    pthread_mutex_lock(&workers->lock);
    workers->closing = true;
    pthread_cond_broadcast(&workers->has_work);
    pthread_mutex_unlock(&workers->lock);
    for (int i = 0; i < workers->thread_count; i++) {
        pthread_join(workers->threads[i], NULL);
    }
    pthread_cond_destroy(&workers->has_work);
    pthread_mutex_destroy(&workers->lock);
    free(workers);
}

void job_set_lane(Job *job, const char *world, const char *session) {
    snprintf(job->lane, sizeof job->lane, "%s/%s", world, session ? session : "");
}

static Submission enqueue(Workers *workers, Job *job) {
    Lane **link = job->lane[0] ? find_lane(workers, job->lane) : NULL;
    if (link && *link) {
        if (!job->is_exempt && (*link)->waiting.count * LANE_SHARE >= workers->max_queued) {
            return JOB_LANE_FULL;
        }
        push(&(*link)->waiting, job);
        return JOB_QUEUED;
    }
    if (link) {
        *link = calloc(1, sizeof **link);
        if (!*link) {
            return JOB_QUEUE_FULL;
        }
        memcpy((*link)->name, job->lane, LANE_SIZE);
    }
    push(&workers->ready, job);
    if (workers->running + workers->ready.count > workers->thread_count) {
        add_thread(workers); /* without another, the job waits for one that there is */
    }
    return JOB_QUEUED;
}

Submission workers_submit(Workers *workers, Job *job) {
    pthread_mutex_lock(&workers->lock);
    bool has_room = job->is_exempt || workers->queued < workers->max_queued;
    Submission outcome = has_room ? enqueue(workers, job) : JOB_QUEUE_FULL;
    workers->queued += outcome == JOB_QUEUED && !job->is_exempt;
    bool has_work = workers->ready.count;
    pthread_mutex_unlock(&workers->lock);
    if (has_work) {
        pthread_cond_signal(&workers->has_work);
    }
    return outcome;
}

int workers_queued(Workers *workers) {
    pthread_mutex_lock(&workers->lock);
    int queued = workers->queued;
    pthread_mutex_unlock(&workers->lock);
    return queued;
}
