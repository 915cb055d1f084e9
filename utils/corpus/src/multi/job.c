#include "spool.h"
#include <stdlib.h>

static const uint32_t bytes_at[] = {[DRAFT] = 40, [NORMAL] = 160, [PHOTO] = 900};

struct job *job_new(const char *owner, enum quality quality)
{
    struct job *job = malloc(sizeof *job);
    if (!job)
        return NULL;
    job->owner = owner;
    job->quality = quality;
    job->page_bytes = calloc(PAGES_PER_JOB, sizeof *job->page_bytes);
    for (int page = 0; job->page_bytes && page < PAGES_PER_JOB; page++)
        job->page_bytes[page] = bytes_at[quality] + page % 7;
    return job;
}

void job_free(struct job *job)
{
    free(job->page_bytes);
    free(job);
}

uint32_t job_largest_page(const struct job *job)
{
    uint32_t largest = 0;
    for (int page = 0; page < PAGES_PER_JOB; page++)
        largest = job->page_bytes[page] > largest ? job->page_bytes[page] : largest;
    return largest;
}
