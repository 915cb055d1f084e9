/* A print spool: jobs are made of pages, and must fit into one buffer. */
#ifndef SPOOL_H
#define SPOOL_H

#include <stddef.h>
#include <stdint.h>

#define PAGES_PER_JOB 64
#define MAX_JOBS 8

enum quality { DRAFT, NORMAL, PHOTO };

struct job {
    const char *owner;
    enum quality quality;
    uint32_t *page_bytes;
};

struct spool {
    struct job *jobs[MAX_JOBS];
    int count;
};

struct job *job_new(const char *owner, enum quality quality);
void job_free(struct job *job);
uint32_t job_largest_page(const struct job *job);

int spool_add(struct spool *spool, struct job *job);
int spool_jobs_that_fit(struct job **jobs, int count, void *next, void *end);
void spool_clear(struct spool *spool);

#endif
