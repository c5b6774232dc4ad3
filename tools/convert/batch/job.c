#include "tools/convert/batch/job.h"

#include "tools/common/memory.h"
#include "tools/common/messages.h"
#include "tools/common/paths.h"
#include "tools/convert/batch/names.h"
#include "tools/convert/message_list.h"
#include "tools/convert/rendering.h"

#include <gmn/info.h>
#include <gmn/score.h>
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
} waiting_tune;

typedef struct {
    const job *work;
    const command_line *command;
    gmn_context *ctx;
    report *log;
    const batch_state *shared;
    record whole; /* for the input as a whole, or its only score */
    size_t outcomes[OUTCOME_COUNT];
    FILE *messages;
    message_list listed;
    waiting_tune waiting[MOST_WAITING];
    size_t waiting_count, waiting_bytes;
} job_state;

/* Moves the context's diagnostics into the record and the job's messages. */
static void note_outcome(job_state *run, record *result, outcome how)
{
    result->outcome = how;
    report_note_diagnostics(run->log, run->ctx, result);
    if (how != OUTCOME_CURRENT && how != OUTCOME_SKIPPED)
        message_list_add(&run->listed, run->ctx, result->to);
    gmn_diagnostics_clear(run->ctx);
}

static void finish_score(job_state *run, record *result)
{
    run->outcomes[result->outcome]++;
    report_add(run->log, result);
}

static void finish_input(job_state *run, outcome how)
{
    note_outcome(run, &run->whole, how);
    finish_score(run, &run->whole);
}

static bool is_done_already(const job_state *run, const char *output)
{
    if (!run->command->given[OPTION_UPDATE])
        return false;
    char *page = first_page_of(output, run->whole.to);
    bool is_done = is_up_to_date(page ? page : output, run->work->path);
    free(page);
    return is_done;
}

bool would_replace_input(const batch_state *shared, const char *output)
{
    return !shared->folder_was_empty && inputs_include(shared->inputs, output);
}

/* Says why, and returns true, if the output would replace an input or the report. */
static bool refuse_conflict(job_state *run, record *result)
{
    const char *what = NULL;
    if (would_replace_input(run->shared, result->output))
        what = is_same_file(result->output, result->input) ? "its own input" : "another input";
    else if (report_is_at(run->log, result->output))
        what = "the report";
    else
        return false;
    char *message = format_text("the output would replace %s, %s", what, result->output);
    print_message(run->messages, result->input, (gmn_place){ 0 }, GMN_SEVERITY_ERROR, message, 1,
                  "usage");
    report_note_error(run->log, "usage", message, result);
    free(message);
    return true;
}

static void store_waiting(job_state *run)
{
    for (waiting_tune *t = run->waiting; t < run->waiting + run->waiting_count; t++) {
        if (t->data && gmn_file_write(run->ctx, t->output, t->data, t->size) != GMN_OK)
            note_outcome(run, &t->result, OUTCOME_FAILED);
        finish_score(run, &t->result);
        gmn_free(t->data);
        free(t->output);
    }
    run->waiting_count = run->waiting_bytes = 0;
}

/* Pages cannot wait in memory, since only the library knows how many files they make. */
static gmn_status write_tune(gmn_score *score, waiting_tune *t)
{
    return gmn_format_traits(t->result.to) & GMN_FORMAT_PAGES
               ? gmn_score_write_file(score, t->result.to, t->output)
               : gmn_score_write(score, t->result.to, &t->data, &t->size);
}

/* The score is NULL if it could not be read. */
static void convert_tune(job_state *run, gmn_score *score, long number, const char *suffix)
{
    waiting_tune *t = &run->waiting[run->waiting_count++];
    *t = (waiting_tune){ run->whole, .output = concatenate(run->work->stem, ".", suffix,
                                                           run->shared->extension, NULL) };
    t->result.output = t->output;
    t->result.number = number;
    bool may_write = score && !refuse_conflict(run, &t->result);
    outcome how = may_write ? OUTCOME_CURRENT : OUTCOME_FAILED;
    if (may_write && !is_done_already(run, t->output))
        how = outcome_of(run->ctx, t->result.to, write_tune(score, t));
    note_outcome(run, &t->result, how);
    run->waiting_bytes += t->size;
    if (run->waiting_count == MOST_WAITING || run->waiting_bytes > MOST_WAITING_BYTES)
        store_waiting(run);
}

static void convert_only_score(job_state *run, gmn_score *score, long number)
{
    record *whole = &run->whole;
    whole->number = number;
    if (!score || refuse_conflict(run, whole))
        finish_input(run, OUTCOME_FAILED);
    else
        finish_input(run, outcome_of(run->ctx, whole->to,
                                     gmn_score_write_file(score, whole->to, whole->output)));
}

/* One player's part, with multi-bar rests; NULL on failure. The number counts from 1. */
static gmn_score *extract_part(const gmn_score *score, size_t number)
{
    char *list = format_text("%zu", number);
    gmn_score *alone = NULL, *part = NULL;
    if (gmn_score_edit(score, "parts", list, &alone) == GMN_OK)
        gmn_score_edit(alone, "multi-bar-rests", NULL, &part);
    gmn_score_free(alone);
    free(list);
    return part;
}

/* `tune` is the score's own suffix and a dot, or "" if it is the only one of its file. */
static void convert_each_part(job_state *run, gmn_score *score, long number, const char *tune)
{
    const gmn_info *info = NULL;
    if (!score || gmn_score_info(score, &info) != GMN_OK) {
        finish_input(run, OUTCOME_FAILED);
        return;
    }
    size_t count = 0;
    while (info->parts[count])
        count++;
    for (size_t i = 0; i < count; i++) {
        gmn_score *part = extract_part(score, i + 1);
        char *suffix = part_suffix(tune, i + 1, count, info->parts[i]->name);
        convert_tune(run, part, number, suffix);
        free(suffix);
        gmn_score_free(part);
    }
}

static void convert_numbered(job_state *run, gmn_score *score, long number, char *suffix)
{
    char *with_dot = concatenate(suffix, ".", NULL);
    if (run->command->given[OPTION_EACH_PART])
        convert_each_part(run, score, number, with_dot);
    else
        convert_tune(run, score, number, suffix);
    free(with_dot);
    free(suffix);
}

static void convert_scores(job_state *run, gmn_reader *reader)
{
    hash_set numbers = { 0 };
    make_folders_for(run->whole.output);
    for (long index = 1; gmn_reader_has_more(reader); index++) {
        gmn_score *score = NULL;
        read_next_with(&run->shared->named, run->ctx, reader, &score);
        long number = gmn_reader_score_number(reader);
        if (index > 1 || gmn_reader_has_more(reader))
            convert_numbered(run, score, number,
                             claim_number(&numbers, (size_t)(number < 0 ? index : number)));
        else if (run->command->given[OPTION_EACH_PART])
            convert_each_part(run, score, number, "");
        else
            convert_only_score(run, score, number);
        gmn_score_free(score);
    }
    store_waiting(run);
    hash_set_free(&numbers);
}

static void convert_input(job_state *run)
{
    const char *path = run->work->path;
    record *whole = &run->whole;
    gmn_reader *reader = NULL;
    gmn_status status =
        gmn_reader_new_file(run->ctx, given_input_format(run->command, run->ctx, path),
                            path_unless_dash(path), &reader);
    if (status != GMN_OK) {
        bool is_not_music = status == GMN_ERR_FORMAT && run->work->from_folder &&
                            !has_readable_extension(run->ctx, path);
        finish_input(run, is_not_music ? OUTCOME_SKIPPED : OUTCOME_FAILED);
        return;
    }
    whole->from = gmn_reader_format(reader);
    /* Refused before any score is read, so a tunebook is not split next to itself either. */
    if (!run->command->given[OPTION_EACH_PART] && is_same_file(whole->output, path) &&
        refuse_conflict(run, whole))
        finish_input(run, OUTCOME_FAILED);
    else
        convert_scores(run, reader);
    gmn_reader_free(reader);
}

void job_run(job *work, batch_state *shared, gmn_context *ctx)
{
    char *messages = NULL;
    size_t size = 0;
    report *log = &shared->log;
    job_state run = { .work = work,
                      .command = shared->command,
                      .ctx = ctx,
                      .log = log,
                      .shared = shared,
                      .messages = check_memory(open_memstream(&messages, &size)) };
    const gmn_format *to = preferred_output_format(shared->command, ctx);
    char *only_output = concatenate(work->stem, shared->extension, NULL);
    run.whole = (record){ work->path, only_output, .to = to,
                          .input_digest = report_digest(log, work->path), .number = -1 };
    if (!run.command->given[OPTION_EACH_PART] && is_done_already(&run, only_output))
        finish_input(&run, OUTCOME_CURRENT);
    else
        convert_input(&run);
    message_list_flush(&run.listed, run.command, run.messages, work->path);
    close_memory_stream(run.messages);
    progress_add(&shared->shown, work->size, run.outcomes, messages);
    free(messages);
    free(only_output);
    free(work->path);
    free(work->stem);
}
