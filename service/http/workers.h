/* The threads that run requests and the clock's ticks. There are as many as the work needs, so a slow job
 * delays no other. Jobs of one lane run one at a time, in order, and hold no thread while they wait. */
#ifndef SERVICE_HTTP_WORKERS_H
#define SERVICE_HTTP_WORKERS_H

#include "amble/limits.h"

#include <stdbool.h>

#define LANE_SIZE (2 * AMBLE_NAME_SIZE)

typedef struct Workers Workers;
typedef struct Job Job;

struct Job {
    void (*run)(Job *job); /* may free the job */
    char lane[LANE_SIZE];  /* empty for none */
    bool is_exempt;        /* from the limits of the queue */
    Job *next;
};

typedef enum Submission {
    JOB_QUEUED,
    JOB_LANE_FULL,
    JOB_QUEUE_FULL, /* also when memory runs out */
} Submission;

/* NULL when memory or threads run out. */
Workers *workers_create(int max_queued);

/* Runs the jobs that are left. Accepts NULL. */
void workers_destroy(Workers *workers);

/* The lane of a session, or with NULL that of its world. */
void job_set_lane(Job *job, const char *world, const char *session);

Submission workers_submit(Workers *workers, Job *job);

/* Jobs that wait, but for the exempt. */
int workers_queued(Workers *workers);

#endif
