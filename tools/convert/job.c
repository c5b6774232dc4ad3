#include "tools/convert/job.h"

#include "tools/common/memory.h"
#include "tools/common/messages.h"
#include "tools/convert/names.h"
#include "tools/convert/paths.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_TOTALS = 32 };

/* What the output format loses is the same for each tune of a book, so it is said once. */
typedef struct {
    char *message;
    const char *code;
    gmn_place place;
    size_t count;
} total;

typedef struct {
    const job *work;
    const request *request;
    gmn_context *ctx;
    report *log;
    record result;
    size_t outcomes[OUTCOME_COUNT];
    FILE *messages;
    total totals[MOST_TOTALS];
    size_t total_count;
} runner;

static bool add_to_totals(runner *run, const gmn_diagnostic *diagnostic)
{
    const char *code = gmn_diagnostic_code(diagnostic),
               *message = gmn_diagnostic_message(diagnostic);
    if (strcmp(code, "dropped") != 0 && strcmp(code, "layout") != 0)
        return false;
    size_t i = 0;
    while (i < run->total_count && strcmp(run->totals[i].message, message) != 0)
        i++;
    if (i == MOST_TOTALS)
        return false;
    if (i == run->total_count)
        run->totals[run->total_count++] =
            (total){ new_text("%s", message), code, gmn_diagnostic_place(diagnostic), 0 };
    run->totals[i].count += gmn_diagnostic_count(diagnostic);
    return true;
}

static void print_totals(runner *run)
{
    for (total *t = run->totals; t < run->totals + run->total_count; t++) {
        print_message(run->messages, run->work->path, t->place, GMN_SEVERITY_WARNING, t->message,
                      t->count, t->code);
        free(t->message);
    }
}

static void conclude(runner *run, outcome how)
{
    run->result.outcome = how;
    run->outcomes[how]++;
    report_add(run->log, run->ctx, &run->result);
    const gmn_diagnostic *diagnostic = NULL;
    bool silent = how == OUTCOME_CURRENT || how == OUTCOME_SKIPPED;
    for (size_t i = 0; !silent && (diagnostic = gmn_diagnostic_at(run->ctx, i)) != NULL; i++)
        if (gmn_diagnostic_severity(diagnostic) >= request_least_severity(run->request) &&
            !add_to_totals(run, diagnostic))
            print_diagnostic(run->messages, run->work->path, diagnostic);
    gmn_diagnostics_clear(run->ctx);
}

static char *output_path(const runner *run, const char *number)
{
    const char *extensions = gmn_format_extensions(run->result.to);
    return new_text("%s%s%s.%.*s", run->work->stem, number ? "." : "", number ? number : "",
                    (int)strcspn(extensions, " "), extensions);
}

static bool is_done_already(const runner *run, const char *output)
{
    return run->request->given[OPTION_UPDATE] && is_current(output, run->work->path);
}

static void convert_next(runner *run, gmn_reader *reader, claims *numbers, long index)
{
    gmn_score *score = NULL;
    gmn_status status = gmn_reader_next(reader, &score);
    long number = run->result.number = gmn_reader_score_number(reader);
    bool alone = index == 1 && !gmn_reader_has_more(reader);
    char *suffix = alone ? NULL : claim_number(numbers, number < 0 ? index : number);
    char *output = output_path(run, suffix);
    run->result.output = output;
    if (status != GMN_OK)
        conclude(run, OUTCOME_FAILED);
    else if (is_done_already(run, output))
        conclude(run, OUTCOME_CURRENT);
    else
        conclude(run, outcome_of(run->ctx, gmn_score_write_file(score, run->result.to, output)));
    gmn_score_free(score);
    free(output);
    free(suffix);
}

static void convert_scores(runner *run, const char *only_output)
{
    const char *path = run->work->path;
    gmn_reader *reader = NULL;
    gmn_status status =
        gmn_reader_new_file(run->ctx, request_input_format(run->request, run->ctx, path),
                            strcmp(path, "-") != 0 ? path : NULL, &reader);
    if (status != GMN_OK) {
        bool is_other = status == GMN_ERR_FORMAT && run->work->from_folder &&
                        !gmn_format_for_path(run->ctx, path);
        conclude(run, is_other ? OUTCOME_SKIPPED : OUTCOME_FAILED);
        return;
    }
    run->result.from = gmn_reader_format(reader);
    if (is_same_file(only_output, path)) {
        /* The library refuses this, and says why. */
        conclude(run, outcome_of(run->ctx,
                                 gmn_reader_convert_file(reader, run->result.to, only_output)));
    } else {
        claims numbers = { 0 };
        make_folders_for(only_output);
        for (long index = 1; gmn_reader_has_more(reader); index++)
            convert_next(run, reader, &numbers, index);
        claims_free(&numbers);
    }
    gmn_reader_free(reader);
}

void job_run(job *work, const request *r, gmn_context *ctx, report *log, progress *shown)
{
    char *messages = NULL;
    size_t size = 0;
    runner run = { work, r, ctx, log, .messages = must_have(open_memstream(&messages, &size)) };
    run.result = (record){ work->path, .to = request_output_format(r, ctx),
                           .input_digest = report_digest(log, work->path), .number = -1 };
    char *only_output = output_path(&run, NULL);
    run.result.output = only_output;
    if (is_done_already(&run, only_output))
        conclude(&run, OUTCOME_CURRENT);
    else
        convert_scores(&run, only_output);
    print_totals(&run);
    must_have(fclose(run.messages) == 0 ? messages : NULL);
    progress_add(shown, work->size, run.outcomes, messages);
    free(messages);
    free(only_output);
    free(work->path);
    free(work->stem);
}
