#include "tools/convert/compose.h"

#include "tools/common/memory.h"
#include "tools/common/paths.h"
#include "tools/convert/message_list.h"

#include <gmn/compose.h>
#include <gmn/plugin.h>
#include <stdlib.h>
#include <string.h>

typedef struct named_score {
    option_id option;
    char *hole; /* for --fill */
    gmn_score *score;
} named_score;

bool wants_composition(const command_line *command)
{
    const char *const *given = command->given;
    return given[OPTION_JOIN] || given[OPTION_STACK] || given[OPTION_RHYTHM_OF] ||
           given[OPTION_PITCHES_OF] || given[OPTION_FILL];
}

static void print_and_clear(const command_line *command, gmn_context *ctx, const gmn_format *to,
                            const char *name)
{
    message_list listed = { 0 };
    message_list_add(&listed, ctx, to);
    message_list_flush(&listed, command, stderr, name);
    gmn_diagnostics_clear(ctx);
}

static gmn_status read_named(named_scores *named, option_id option, const char *value,
                             const gmn_format *to)
{
    if (!named->ctx) {
        named->ctx = check_memory(gmn_context_new());
        named->at = check_memory(calloc(named->command->setting_count, sizeof *named->at));
        command_line_load_plugins(named->command, named->ctx);
    }
    named_score *added = &named->at[named->count++];
    added->option = option;
    const char *path = option == OPTION_FILL ? strchr(value, '=') + 1 : value;
    if (option == OPTION_FILL)
        added->hole = format_text("%.*s", (int)strcspn(value, "="), value);
    gmn_status status = gmn_score_read_file(named->ctx, NULL, path, &added->score);
    print_and_clear(named->command, named->ctx, to, path);
    return status;
}

gmn_status named_scores_read(named_scores *named, const command_line *command, const gmn_format *to)
{
    *named = (named_scores){ .command = command };
    gmn_status status = GMN_OK;
    for (size_t i = 0; status == GMN_OK && i < command->setting_count; i++)
        for (option_id id = OPTION_RHYTHM_OF; id <= OPTION_FILL; id++)
            if (command->settings[i].option == &gconvert_options[id].about)
                status = read_named(named, id, command->settings[i].value, to);
    return status;
}

void named_scores_free(named_scores *named)
{
    for (size_t i = 0; i < named->count; i++) {
        gmn_score_free(named->at[i].score);
        free(named->at[i].hole);
    }
    free(named->at);
    gmn_context_free(named->ctx);
}

/* Reads the next score without the edits, which reading would otherwise make. */
static gmn_status read_unedited(const command_line *command, gmn_context *ctx, gmn_reader *reader,
                                gmn_score **out)
{
    const option_setting *first = command->settings, *end = first + command->setting_count;
    for (const option_setting *each = first; each < end; each++)
        if (each->is_for_library && !strcmp(each->option->group, "Editing") &&
            gmn_context_set(ctx, each->option->name, NULL) != GMN_OK)
            exit_out_of_memory();
    gmn_status status = gmn_reader_next(reader, out);
    command_line_set_options(command, ctx);
    /* "per-score" also counts what the other files lost, whose warnings are not on this context. */
    const char *strict = gmn_context_get(ctx, "strict");
    if (strict && !strcmp(strict, "true") && gmn_context_set(ctx, "strict", "per-score") != GMN_OK)
        exit_out_of_memory();
    return status;
}

static gmn_status apply_one(const named_score *other, const gmn_score *score, gmn_score **out)
{
    if (other->option == OPTION_FILL)
        return gmn_score_fill(score, other->hole, other->score, out);
    return other->option == OPTION_RHYTHM_OF ? gmn_score_with_rhythm_of(score, other->score, out)
                                             : gmn_score_with_pitches_of(score, other->score, out);
}

/* Replaces *score by the result, or by NULL on failure. */
static gmn_status apply_and_edit(const named_scores *named, gmn_score **score)
{
    gmn_status status = GMN_OK;
    for (size_t i = 0; status == GMN_OK && i <= named->count; i++) {
        gmn_score *before = *score;
        status = i < named->count ? apply_one(&named->at[i], before, score)
                                  : gmn_score_edit(before, NULL, NULL, score);
        gmn_score_free(before);
    }
    return status;
}

gmn_status read_next_with(const named_scores *named, gmn_context *ctx, gmn_reader *reader,
                          gmn_score **out)
{
    if (!named->count)
        return gmn_reader_next(reader, out);
    gmn_status status = read_unedited(named->command, ctx, reader, out);
    return status == GMN_OK ? apply_and_edit(named, out) : status;
}

typedef struct {
    const command_line *command;
    gmn_context *ctx;
    const gmn_format *to;
    gmn_score **scores;
    size_t count;
    const char *failed_input;
} composer;

/* Appends every score of a file, so a tunebook gives all its tunes. */
static gmn_status read_scores(composer *c, const char *path)
{
    const char *input = path_unless_dash(path);
    gmn_reader *reader = NULL;
    gmn_status status =
        gmn_reader_new_file(c->ctx, given_input_format(c->command, c->ctx, input), input, &reader);
    while (status == GMN_OK && gmn_reader_has_more(reader)) {
        c->scores = check_memory(realloc((void *)c->scores, (c->count + 1) * sizeof(gmn_score *)));
        status = read_unedited(c->command, c->ctx, reader, &c->scores[c->count]);
        c->count += status == GMN_OK;
    }
    gmn_reader_free(reader);
    if (status != GMN_OK) {
        c->failed_input = path;
        return status;
    }
    print_and_clear(c->command, c->ctx, c->to, input ? input : "<stdin>");
    return GMN_OK;
}

static gmn_status combine(composer *c, gmn_score **out)
{
    const char *const *given = c->command->given;
    const gmn_score *const *scores = (const gmn_score *const *)c->scores;
    if (given[OPTION_STACK])
        return gmn_score_stack(scores, c->count, out);
    if (given[OPTION_JOIN])
        return gmn_score_join(scores, c->count,
                              given[OPTION_AS_MOVEMENTS] ? GMN_JOIN_AS_MOVEMENTS : 0, out);
    if (c->count != 1)
        return gmn_context_report(c->ctx, "usage", (gmn_place){ 0 },
                                  "the input holds several scores: pick one with --tune N, or "
                                  "convert them all with -d DIR");
    *out = c->scores[--c->count];
    return GMN_OK;
}

gmn_status compose_score(const command_line *command, gmn_context *ctx, const gmn_format *to,
                         gmn_score **out, const char **failed_input)
{
    composer c = { .command = command, .ctx = ctx, .to = to };
    named_scores named;
    *out = NULL;
    gmn_status status = named_scores_read(&named, command, to);
    if (status != GMN_OK)
        gmn_context_report(ctx, "io", (gmn_place){ 0 },
                           "a score that an option names could not be read");
    for (size_t i = 0; status == GMN_OK && i < command->input_count; i++)
        status = read_scores(&c, command->inputs[i]);
    if (status == GMN_OK)
        status = combine(&c, out);
    while (c.count)
        gmn_score_free(c.scores[--c.count]);
    free((void *)c.scores);
    if (status == GMN_OK)
        status = apply_and_edit(&named, out);
    named_scores_free(&named);
    *failed_input = c.failed_input;
    return status;
}
