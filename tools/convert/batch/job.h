/* One input of a batch: each of its scores to a file. */
#ifndef TOOLS_CONVERT_BATCH_JOB_H
#define TOOLS_CONVERT_BATCH_JOB_H

#include "tools/convert/batch/progress.h"
#include "tools/convert/compose.h"
#include "tools/convert/inputs.h"

/* What all the jobs of a batch share. */
typedef struct {
    const command_line *command;
    input_set *inputs;
    named_scores named;
    char *extension;       /* of the outputs, with its dot */
    bool folder_was_empty; /* the output folder, so that no output can be an input */
    report log;
    progress shown;
} batch_state;

typedef struct {
    char *path;
    char *stem; /* of its outputs, with the output folder */
    uint64_t size;
    bool from_folder;
} job;

bool would_replace_input(const batch_state *shared, const char *output);

/* Converts with that thread's context, and frees the job's strings. */
void job_run(job *work, batch_state *shared, gmn_context *ctx);

#endif
