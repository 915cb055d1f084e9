#include "spool.h"

int spool_add(struct spool *spool, struct job *job)
{
    if (!job || spool->count == MAX_JOBS)
        return 0;
    spool->jobs[spool->count++] = job;
    return 1;
}

int spool_jobs_that_fit(struct job **jobs, int count, void *next, void *end)
{
    for (int j = 0; j < count; j++) {
        for (int page = 0; page < PAGES_PER_JOB; page++)
            next = (void *)((uintptr_t)next + jobs[j]->page_bytes[page]);
        if (next > end)
            return j;
    }
    return count;
}

void spool_clear(struct spool *spool)
{
    while (spool->count)
        job_free(spool->jobs[--spool->count]);
}
