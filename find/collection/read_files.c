#include "find/collection/read_files.h"

#include "find/entry/from_score.h"
#include "find/errors.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

/* Readers recurse, and some systems give a thread little stack. */
enum { STACK_SIZE = 8 << 20 };

typedef struct {
    const listed_file *files;
    size_t file_count;
    const reading_options *options;
    entry_consumer consumer;
    atomic_size_t next_file;
    atomic_int status;    /* the first failure */
    pthread_mutex_t lock; /* for files_done, end_file() and the caller's callbacks */
    size_t files_done;
} shared_work;

typedef struct {
    shared_work *work;
    size_t index;
    pthread_t thread;
    gmn_context *ctx;
    buffer blocks[BLOCK_COUNT];
} worker;

static void note_status(shared_work *work, gmn_status status)
{
    int ok = GMN_OK;
    atomic_compare_exchange_strong(&work->status, &ok, (int)status);
}

static bool goes_on(shared_work *work)
{
    if (gmn_context_is_cancelled(work->options->caller))
        note_status(work, GMN_ERR_CANCELLED);
    return work->status == GMN_OK;
}

/* A bad input is passed over, but lack of memory ends the work. */
static void report_bad_input(worker *w, const listed_file *file, gmn_status status)
{
    const reading_options *options = w->work->options;
    const gmn_diagnostic *error = gmnf_last_error(w->ctx);
    if (status == GMN_ERR_NOMEM) {
        note_status(w->work, status);
    } else if (error && options->callbacks.bad_input) {
        pthread_mutex_lock(&w->work->lock);
        options->callbacks.bad_input(options->user, file->name, error);
        pthread_mutex_unlock(&w->work->lock);
    }
}

static void read_scores(worker *w, file_in_hand from, gmn_reader *reader)
{
    entry_consumer consumer = w->work->consumer;
    for (size_t position = 1; gmn_reader_has_more(reader) && goes_on(w->work); position++) {
        gmn_score *score = NULL;
        gmn_status status = gmn_reader_next(reader, &score);
        if (status == GMN_OK)
            status = gmnf_entry_from_score(score, w->blocks);
        gmn_score_free(score);
        if (status == GMN_OK)
            note_status(w->work, consumer.take_entry(consumer.user, from, position, w->blocks));
        else
            report_bad_input(w, from.file, status);
        gmn_diagnostics_clear(w->ctx);
    }
}

/* Returns false if the file's bytes could not be had. */
static bool read_file(worker *w, file_in_hand from)
{
    const listed_file *file = from.file;
    bool need_not_be_music = file->from_folder && !gmn_format_for_path(w->ctx, file->name);
    if (need_not_be_music && gmnf_probe_database(file->name) == GMN_OK)
        return false;
    gmn_reader *reader = NULL;
    gmn_status status = gmn_reader_new_file(w->ctx, NULL, file->name, &reader);
    if (status == GMN_OK)
        read_scores(w, from, reader);
    else if (!need_not_be_music || status == GMN_ERR_IO || status == GMN_ERR_NOMEM)
        report_bad_input(w, file, status);
    gmn_reader_free(reader);
    gmn_diagnostics_clear(w->ctx);
    return status != GMN_ERR_IO;
}

static void end_file(shared_work *work, file_in_hand from, bool was_read)
{
    const reading_options *options = work->options;
    pthread_mutex_lock(&work->lock);
    if (work->status == GMN_OK)
        note_status(work, work->consumer.end_file(work->consumer.user, from, was_read));
    if (work->status == GMN_OK && options->callbacks.progress &&
        !options->callbacks.progress(options->user, ++work->files_done, work->file_count))
        note_status(work, GMN_ERR_CANCELLED);
    pthread_mutex_unlock(&work->lock);
}

static void *run_worker(void *argument)
{
    worker *w = argument;
    shared_work *work = w->work;
    for (size_t i = 0; goes_on(work) && (i = work->next_file++) < work->file_count;) {
        file_in_hand from = { &work->files[i], i, w->index };
        end_file(work, from, read_file(w, from));
    }
    return NULL;
}

/* The calling thread is the first worker, so the work gets done even if no thread can be started.
 */
static void run_workers(worker *workers, size_t count)
{
    pthread_attr_t attributes;
    size_t started = 1;
    if (pthread_attr_init(&attributes) == 0) {
        pthread_attr_setstacksize(&attributes, STACK_SIZE);
        while (started < count && !pthread_create(&workers[started].thread, &attributes, run_worker,
                                                  &workers[started]))
            started++;
        pthread_attr_destroy(&attributes);
    }
    run_worker(&workers[0]);
    for (size_t i = 1; i < started; i++)
        pthread_join(workers[i].thread, NULL);
}

gmn_status gmnf_read_files(const buffer *files, const reading_options *options,
                           entry_consumer consumer)
{
    shared_work work = { .files = files->data,
                         .file_count = ITEM_COUNT(*files, listed_file),
                         .options = options,
                         .consumer = consumer,
                         .lock = PTHREAD_MUTEX_INITIALIZER };
    size_t count = MIN(options->jobs, work.file_count);
    if (!count)
        return GMN_OK;
    worker *workers = calloc(count, sizeof *workers);
    if (!workers)
        return GMN_ERR_NOMEM;
    for (size_t i = 0; i < count; i++) {
        workers[i] = (worker){ .work = &work, .index = i, .ctx = gmn_context_new() };
        if (!workers[i].ctx)
            note_status(&work, GMN_ERR_NOMEM);
        else if (options->callbacks.prepare)
            note_status(&work, options->callbacks.prepare(options->user, workers[i].ctx));
    }
    if (work.status == GMN_OK)
        run_workers(workers, count);
    for (size_t i = 0; i < count; i++) {
        gmn_context_free(workers[i].ctx);
        for (size_t block = 0; block < BLOCK_COUNT; block++)
            gmnf_buffer_free(&workers[i].blocks[block]);
    }
    free(workers);
    pthread_mutex_destroy(&work.lock);
    return (gmn_status)work.status;
}
