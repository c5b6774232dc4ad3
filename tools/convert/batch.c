/* -d: the main thread finds the inputs and names their outputs; workers convert them. */
#include "tools/common/memory.h"
#include "tools/common/paths.h"
#include "tools/convert/commands.h"
#include "tools/convert/inputs.h"
#include "tools/convert/job.h"
#include "tools/convert/names.h"

#include <stdlib.h>
#include <unistd.h>

enum { QUEUE_SIZE = 256, MOST_WORKERS = 1024 };

typedef struct {
    const request *request;
    report log;
    progress shown;
    claims stems;
    gmn_context *own_context; /* where there are no workers */

    pthread_mutex_t lock;
    pthread_cond_t has_job, has_room;
    job queue[QUEUE_SIZE];
    size_t added, taken;
    bool complete;
} batch;

static bool take_job(batch *b, job *work)
{
    pthread_mutex_lock(&b->lock);
    while (b->taken == b->added && !b->complete)
        pthread_cond_wait(&b->has_job, &b->lock);
    bool got = b->taken < b->added;
    if (got)
        *work = b->queue[b->taken++ % QUEUE_SIZE];
    /* Waking the main thread for each job would cost the workers their cores. */
    if (b->added - b->taken == QUEUE_SIZE / 2)
        pthread_cond_signal(&b->has_room);
    pthread_mutex_unlock(&b->lock);
    return got;
}

static void *work_through_queue(void *argument)
{
    batch *b = argument;
    gmn_context *ctx = request_new_context(b->request);
    for (job work; take_job(b, &work);)
        job_run(&work, b->request, ctx, &b->log, &b->shown);
    gmn_context_free(ctx);
    return NULL;
}

static void add_job(void *argument, const input *file)
{
    batch *b = argument;
    const char *folder = b->request->given[OPTION_DIRECTORY];
    char *stem =
        claim_stem(&b->stems, file->relative, b->request->given[OPTION_LONG_NAMES] != NULL);
    job work = { joined(file->path, NULL),
                 new_text("%s%s%s", folder, *base_name(folder) ? "/" : "", stem), file->size,
                 file->from_folder };
    free(stem);
    if (b->own_context) {
        job_run(&work, b->request, b->own_context, &b->log, &b->shown);
        return;
    }
    pthread_mutex_lock(&b->lock);
    while (b->added - b->taken == QUEUE_SIZE)
        pthread_cond_wait(&b->has_room, &b->lock);
    b->queue[b->added++ % QUEUE_SIZE] = work;
    pthread_cond_signal(&b->has_job);
    pthread_mutex_unlock(&b->lock);
}

static void count_input(void *argument, const input *file)
{
    progress *shown = argument;
    shown->all_files++;
    shown->all_bytes += file->size;
}

static size_t start_workers(batch *b, pthread_t workers[MOST_WORKERS])
{
    const char *jobs = b->request->given[OPTION_JOBS];
    long wanted = jobs ? strtol(jobs, NULL, 10) : sysconf(_SC_NPROCESSORS_ONLN);
    size_t started = 0;
    while (wanted > 1 && (long)started < wanted && started < MOST_WORKERS &&
           pthread_create(&workers[started], NULL, work_through_queue, b) == 0)
        started++;
    return started;
}

static bool run_jobs(batch *b, const gmn_context *ctx)
{
    pthread_t workers[MOST_WORKERS];
    size_t count = start_workers(b, workers);
    b->own_context = count ? NULL : request_new_context(b->request);
    bool listed = for_each_input(b->request, ctx, add_job, b);

    pthread_mutex_lock(&b->lock);
    b->complete = true;
    pthread_cond_broadcast(&b->has_job);
    pthread_mutex_unlock(&b->lock);
    for (size_t i = 0; i < count; i++)
        pthread_join(workers[i], NULL);
    gmn_context_free(b->own_context);
    claims_free(&b->stems);
    return listed;
}

int convert_many(const request *r, const gmn_context *ctx)
{
    batch b = { r, .lock = PTHREAD_MUTEX_INITIALIZER, .has_job = PTHREAD_COND_INITIALIZER,
                .has_room = PTHREAD_COND_INITIALIZER };
    char *folder = new_text("%s/", r->given[OPTION_DIRECTORY]);
    make_folders_for(folder);
    free(folder);
    if (!report_open(&b.log, r))
        return EXIT_FAILED;
    progress_begin(&b.shown, !r->given[OPTION_QUIET]);
    if (b.shown.on_terminal && inputs_can_be_counted(r))
        for_each_input(r, ctx, count_input, &b.shown);

    bool listed = run_jobs(&b, ctx);
    progress_end(&b.shown, r->program, !r->given[OPTION_QUIET]);
    if (!report_close(&b.log) || !listed || b.shown.outcomes[OUTCOME_FAILED])
        return EXIT_FAILED;
    return b.shown.outcomes[OUTCOME_REFUSED] ? EXIT_LOSS : EXIT_DONE;
}
