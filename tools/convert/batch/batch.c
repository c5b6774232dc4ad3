/* -d: the main thread finds the inputs and names their outputs; workers convert them. */
#define _DARWIN_C_SOURCE /* NOLINT(bugprone-reserved-identifier): for _SC_NPROCESSORS_ONLN */
#include "tools/common/memory.h"
#include "tools/common/paths.h"
#include "tools/convert/batch/job.h"
#include "tools/convert/batch/names.h"
#include "tools/convert/commands.h"
#include "tools/convert/inputs.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { QUEUE_SIZE = 256, MOST_WORKERS = 1024 };

/* The usual size for a main thread. musl and macOS give other threads far less. */
enum { WORKER_STACK_SIZE = 8 << 20 };

typedef struct {
    batch_state shared;
    hash_set stems;           /* of the outputs named so far */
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
    gmn_context *ctx = new_worker_context(b->shared.command);
    for (job work; take_job(b, &work);)
        job_run(&work, &b->shared, ctx);
    gmn_context_free(ctx);
    return NULL;
}

typedef struct {
    const batch_state *shared;
    const char *input;
} naming;

/* An output that would replace its own input keeps its name, so that the job refuses it. */
static bool would_replace_another_input(void *user, const char *stem)
{
    const naming *name = user;
    char *file = concatenate(stem, name->shared->extension, NULL);
    char *output = path_in(name->shared->command->given[OPTION_DIRECTORY], file);
    bool replaces = would_replace_input(name->shared, output) && !is_same_file(output, name->input);
    free(output);
    free(file);
    return replaces;
}

static void add_job(void *argument, const input *file)
{
    batch *b = argument;
    const char *const *given = b->shared.command->given;
    char *stem = claim_stem(&b->stems, file->relative, given[OPTION_LONG_NAMES] != NULL,
                            would_replace_another_input, &(naming){ &b->shared, file->path });
    job work = { concatenate(file->path, NULL), path_in(given[OPTION_DIRECTORY], stem),
                 (uint64_t)file->about.st_size, file->from_folder };
    free(stem);
    if (b->own_context) {
        job_run(&work, &b->shared, b->own_context);
        return;
    }
    pthread_mutex_lock(&b->lock);
    while (b->added - b->taken == QUEUE_SIZE)
        pthread_cond_wait(&b->has_room, &b->lock);
    b->queue[b->added++ % QUEUE_SIZE] = work;
    pthread_cond_signal(&b->has_job);
    pthread_mutex_unlock(&b->lock);
}

static size_t start_workers(batch *b, pthread_t workers[MOST_WORKERS])
{
    const char *jobs = b->shared.command->given[OPTION_JOBS];
    long wanted = jobs ? strtol(jobs, NULL, 10) : sysconf(_SC_NPROCESSORS_ONLN);
    pthread_attr_t attributes;
    if (wanted <= 1 || pthread_attr_init(&attributes) != 0)
        return 0;
    pthread_attr_setstacksize(&attributes, WORKER_STACK_SIZE);
    size_t started = 0;
    while ((long)started < wanted && started < MOST_WORKERS &&
           pthread_create(&workers[started], &attributes, work_through_queue, b) == 0)
        started++;
    pthread_attr_destroy(&attributes);
    return started;
}

static void run_jobs(batch *b)
{
    pthread_t workers[MOST_WORKERS];
    size_t count = start_workers(b, workers);
    b->own_context = count ? NULL : new_worker_context(b->shared.command);
    inputs_visit(b->shared.inputs, add_job, b);

    pthread_mutex_lock(&b->lock);
    b->complete = true;
    pthread_cond_broadcast(&b->has_job);
    pthread_mutex_unlock(&b->lock);
    for (size_t i = 0; i < count; i++)
        pthread_join(workers[i], NULL);
    gmn_context_free(b->own_context);
    hash_set_free(&b->stems);
}

static int run_batch(batch *b)
{
    batch_state *shared = &b->shared;
    const char *const *given = shared->command->given;
    char *folder = concatenate(given[OPTION_DIRECTORY], "/", NULL);
    make_folders_for(folder);
    shared->folder_was_empty = is_empty_folder(folder);
    free(folder);
    uint64_t file_count = 0, byte_count = 0;
    inputs_survey(shared->inputs, &file_count, &byte_count);
    const char *report_path = path_unless_dash(given[OPTION_REPORT]);
    if (!report_open(&shared->log, shared->command,
                     report_path && inputs_include(shared->inputs, report_path)))
        return EXIT_FAILED;

    progress_begin(&shared->shown, !given[OPTION_QUIET], file_count, byte_count);
    run_jobs(b);
    progress_end(&shared->shown, shared->command->program, !given[OPTION_QUIET]);
    if (!report_close(&shared->log) || shared->shown.outcomes[OUTCOME_FAILED])
        return EXIT_FAILED;
    return shared->shown.outcomes[OUTCOME_REFUSED] ? EXIT_LOSS : EXIT_DONE;
}

int convert_many(const command_line *command, const gmn_context *ctx)
{
    batch b = { .shared = { .command = command, .inputs = inputs_open(command, ctx) },
                .lock = PTHREAD_MUTEX_INITIALIZER,
                .has_job = PTHREAD_COND_INITIALIZER,
                .has_room = PTHREAD_COND_INITIALIZER };
    const gmn_format *to = preferred_output_format(command, ctx);
    const char *extensions = gmn_format_extensions(to);
    b.shared.extension = format_text(".%.*s", (int)strcspn(extensions, " "), extensions);
    bool has_named = named_scores_read(&b.shared.named, command, to) == GMN_OK;
    int status = has_named ? run_batch(&b) : EXIT_FAILED;
    named_scores_free(&b.shared.named);
    free(b.shared.extension);
    return inputs_close(b.shared.inputs) ? status : EXIT_FAILED;
}
