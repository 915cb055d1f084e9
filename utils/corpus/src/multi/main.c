#include "spool.h"
#include <stdio.h>

static char buffer[1 << 16];

int main(void)
{
    struct spool spool = {0};
    spool_add(&spool, job_new("accounts", DRAFT));
    spool_add(&spool, job_new("design", PHOTO));
    spool_add(&spool, job_new("legal", NORMAL));
    int fit = spool_jobs_that_fit(spool.jobs, spool.count, buffer, buffer + sizeof buffer);
    for (int j = 0; j < fit; j++)
        printf("%s: %u\n", spool.jobs[j]->owner, job_largest_page(spool.jobs[j]));
    spool_clear(&spool);
    return 0;
}
