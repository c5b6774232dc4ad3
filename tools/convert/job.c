#include "tools/convert/job.h"

#include "tools/common/memory.h"
#include "tools/common/messages.h"
#include "tools/common/paths.h"
#include "tools/convert/losses.h"
#include "tools/convert/names.h"

#include <stdlib.h>
#include <string.h>

/*
 * The tunes of a book are converted a few dozen at a time, and then stored. Going back and forth
 * for each would drive the converter and the kernel out of the processor's caches in turn.
 */
enum { MOST_WAITING = 64, MOST_WAITING_BYTES = 1 << 20 };

typedef struct {
    record result;
    char *output;
    char *data; /* NULL if there is nothing to store */
    size_t size;
} tune;

typedef struct {
    const job *work;
    const request *request;
    gmn_context *ctx;
    report *log;
    char *extension; /* with its dot */
    record whole;    /* of the input */
    size_t outcomes[OUTCOME_COUNT];
    FILE *messages;
    losses tally;
    tune waiting[MOST_WAITING];
    size_t waiting_count, waiting_bytes;
} runner;

/* Takes over the context's diagnostics. */
static void note_outcome(runner *run, record *result, outcome how)
{
    result->outcome = how;
    report_note_diagnostics(run->log, run->ctx, result);
    const gmn_diagnostic *diagnostic = NULL;
    bool silent = how == OUTCOME_CURRENT || how == OUTCOME_SKIPPED;
    for (size_t i = 0; !silent && (diagnostic = gmn_diagnostic_at(run->ctx, i)) != NULL; i++)
        if (gmn_diagnostic_severity(diagnostic) >= request_least_severity(run->request) &&
            !losses_add(&run->tally, diagnostic))
            print_diagnostic(run->messages, run->work->path, diagnostic);
    gmn_diagnostics_clear(run->ctx);
}

static void conclude(runner *run, record *result)
{
    run->outcomes[result->outcome]++;
    report_add(run->log, result);
}

static void conclude_whole(runner *run, outcome how)
{
    note_outcome(run, &run->whole, how);
    conclude(run, &run->whole);
}

static bool is_done_already(const runner *run, const char *output)
{
    return run->request->given[OPTION_UPDATE] && is_current(output, run->work->path);
}

static void store_waiting(runner *run)
{
    for (tune *t = run->waiting; t < run->waiting + run->waiting_count; t++) {
        if (t->data && gmn_file_write(run->ctx, t->output, t->data, t->size) != GMN_OK)
            note_outcome(run, &t->result, OUTCOME_FAILED);
        conclude(run, &t->result);
        gmn_free(t->data);
        free(t->output);
    }
    run->waiting_count = run->waiting_bytes = 0;
}

/* The score is NULL if it could not be read. */
static void convert_tune(runner *run, gmn_score *score, long number, const char *suffix)
{
    tune *t = &run->waiting[run->waiting_count++];
    *t = (tune){ run->whole, .output = joined(run->work->stem, ".", suffix, run->extension, NULL) };
    t->result.output = t->output;
    t->result.number = number;
    outcome how = score ? OUTCOME_CURRENT : OUTCOME_FAILED;
    if (score && !is_done_already(run, t->output))
        how = outcome_of(run->ctx, gmn_score_write(score, t->result.to, &t->data, &t->size));
    note_outcome(run, &t->result, how);
    run->waiting_bytes += t->size;
    if (run->waiting_count == MOST_WAITING || run->waiting_bytes > MOST_WAITING_BYTES)
        store_waiting(run);
}

static void convert_only_score(runner *run, gmn_score *score, long number)
{
    record *whole = &run->whole;
    whole->number = number;
    conclude_whole(
        run, score ? outcome_of(run->ctx, gmn_score_write_file(score, whole->to, whole->output))
                   : OUTCOME_FAILED);
}

static void convert_scores(runner *run, gmn_reader *reader)
{
    claims numbers = { 0 };
    make_folders_for(run->whole.output);
    for (long index = 1; gmn_reader_has_more(reader); index++) {
        gmn_score *score = NULL;
        gmn_reader_next(reader, &score);
        long number = gmn_reader_score_number(reader);
        if (index == 1 && !gmn_reader_has_more(reader)) {
            convert_only_score(run, score, number);
        } else {
            char *suffix = claim_number(&numbers, (size_t)(number < 0 ? index : number));
            convert_tune(run, score, number, suffix);
            free(suffix);
        }
        gmn_score_free(score);
    }
    store_waiting(run);
    claims_free(&numbers);
}

static void convert_input(runner *run)
{
    const char *path = run->work->path;
    record *whole = &run->whole;
    gmn_reader *reader = NULL;
    gmn_status status = gmn_reader_new_file(
        run->ctx, request_input_format(run->request, run->ctx, path), unless_dash(path), &reader);
    if (status != GMN_OK) {
        bool is_other = status == GMN_ERR_FORMAT && run->work->from_folder &&
                        !gmn_format_for_path(run->ctx, path);
        conclude_whole(run, is_other ? OUTCOME_SKIPPED : OUTCOME_FAILED);
        return;
    }
    whole->from = gmn_reader_format(reader);
    /* The library refuses to replace an input, and says why. */
    if (is_same_file(whole->output, path))
        conclude_whole(
            run, outcome_of(run->ctx, gmn_reader_convert_file(reader, whole->to, whole->output)));
    else
        convert_scores(run, reader);
    gmn_reader_free(reader);
}

void job_run(job *work, const request *r, gmn_context *ctx, report *log, progress *shown)
{
    char *messages = NULL;
    size_t size = 0;
    runner run = { work, r, ctx, log, .messages = must_have(open_memstream(&messages, &size)) };
    const gmn_format *to = request_output_format(r, ctx);
    const char *extensions = gmn_format_extensions(to);
    run.extension = new_text(".%.*s", (int)strcspn(extensions, " "), extensions);
    char *only_output = joined(work->stem, run.extension, NULL);
    run.whole = (record){ work->path, only_output, .to = to,
                          .input_digest = report_digest(log, work->path), .number = -1 };
    if (is_done_already(&run, only_output))
        conclude_whole(&run, OUTCOME_CURRENT);
    else
        convert_input(&run);
    losses_flush(&run.tally, run.messages, work->path);
    must_have(fclose(run.messages) == 0 ? messages : NULL);
    progress_add(shown, work->size, run.outcomes, messages);
    free(messages);
    free(only_output);
    free(run.extension);
    free(work->path);
    free(work->stem);
}
