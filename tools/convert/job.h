/* One input of a batch: each of its scores to a file. */
#ifndef GCONVERT_JOB_H
#define GCONVERT_JOB_H

#include "tools/convert/progress.h"

typedef struct {
    char *path;
    char *stem; /* of its outputs, with the output folder */
    uint64_t size;
    bool from_folder;
} job;

/* Converts with that thread's context, and frees the job's strings. */
void job_run(job *work, const request *r, gmn_context *ctx, report *log, progress *shown);

#endif
