/* What a batch shows on standard error: messages, a bar on a terminal, and a closing summary. */
#ifndef TOOLS_CONVERT_BATCH_PROGRESS_H
#define TOOLS_CONVERT_BATCH_PROGRESS_H

#include "tools/convert/report.h"

#include <pthread.h>

typedef struct {
    pthread_mutex_t lock;
    bool on_terminal, shown;
    double started, drawn;         /* in seconds */
    uint64_t all_files, all_bytes; /* 0 if not known */
    uint64_t files, bytes;
    size_t outcomes[OUTCOME_COUNT];
} progress;

void progress_begin(progress *p, bool wants_bar, uint64_t all_files, uint64_t all_bytes);

/* Counts a finished input and prints its messages; any thread may call it. */
void progress_add(progress *p, uint64_t bytes, const size_t outcomes[OUTCOME_COUNT],
                  const char *messages);

void progress_end(progress *p, const char *program, bool summarise);

#endif
