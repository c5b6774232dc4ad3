#include "tests/fuzz/exercise.h"

#include "core/text.h"

#include <stdio.h>

enum { MOST_SCORES = 3, MOST_OPTIONS = 3 };

typedef struct {
    const char *name, *value;
} option;

/* Low enough that an input which is slow all the same has found a cost that no limit bounds. */
static const option limits[] = {
    { "max-unzipped", "200000" }, { "max-output", "200000" }, { "max-nesting", "32" },
    { "max-expansion", "20000" }, { "max-events", "2000" },   { "max-length", "200" },
    { "max-staves", "40" },
};

typedef struct {
    const char *read_back;
    option options[MOST_OPTIONS];
} variant;

static const variant variants[EXERCISE_VARIANTS] = {
    { "gmn", { { NULL, NULL } } },
    { "midi", { { "exact", "true" } } },
    { "musicxml", { { "play-chords", "true" }, { "timing", "free" } } },
    { "csound", { { "literal", "true" }, { "timing", "grid" }, { "csound-pitch", "cps" } } },
    { "abc", { { "gmn-dialect", "1997" }, { "quantize", "1/8" }, { "max-voices", "1" } } },
    { "gmn", { { "exact", "true" }, { "csound-fields", "pitch,db,-" } } },
    { "capella", { { "meter", "7/8" }, { "no-tuplets", "true" }, { "key", "Ebm" } } },
    { "csd", { { "timing", "free" }, { "tempo", "60" }, { "pickup", "1/8" } } },
};

static const variant *variant_of(const exercise *job)
{
    return &variants[job->variant];
}

static void blame(exercise *job, const char *format, const char *fault, const char *detail)
{
    if (!job->fault[0])
        (void)snprintf(job->fault, sizeof job->fault, "%s %s: %s", format, fault, detail);
}

static void set_options(exercise *job, gmn_context *ctx, const option *options, size_t count)
{
    for (size_t i = 0; i < count && options[i].name; i++)
        if (gmn_context_set(ctx, options[i].name, options[i].value) != GMN_OK)
            blame(job, "the context", "refuses an option", options[i].name);
}

static bool is_one_line(const char *text)
{
    for (const char *at = text; *at; at++)
        if ((unsigned char)*at < ' ')
            return false;
    return *text && gmn_utf8_is_valid(text, strlen(text));
}

/* Checks and clears the diagnostics of a call. */
static void check_call(exercise *job, gmn_context *ctx, const char *format, gmn_status status,
                       bool may_fail)
{
    const char *reason = NULL;
    const gmn_diagnostic *said = NULL;
    for (size_t i = 0; (said = gmn_diagnostic_at(ctx, i)) != NULL; i++) {
        const char *message = gmn_diagnostic_message(said);
        if (!is_one_line(message))
            blame(job, format, "gives a message that is not one line of UTF-8", message);
        if (gmn_diagnostic_severity(said) == GMN_SEVERITY_ERROR)
            reason = message;
    }
    if (status != GMN_OK && !reason)
        blame(job, format, "fails", "no reason is given");
    else if (status == GMN_OK && reason)
        blame(job, format, "succeeds after an error", reason);
    else if (status == GMN_ERR_NOMEM)
        blame(job, format, "asks for too much memory", reason);
    else if (status != GMN_OK && status != GMN_ERR_LIMIT && !may_fail)
        blame(job, format, "output cannot be read back", reason);
    gmn_diagnostics_clear(ctx);
}

static void read_back(exercise *job, const gmn_format *format, const char *data, size_t size)
{
    const char *name = gmn_format_name(format);
    if (!(gmn_format_traits(format) & GMN_FORMAT_BINARY) && !gmn_utf8_is_valid(data, size))
        blame(job, name, "output", "it is not UTF-8");
    gmn_context *ctx = gmn_context_new();
    set_options(job, ctx, limits, GMN_COUNTOF(limits));
    /* Transcribing is slow, and refuses nothing. */
    set_options(job, ctx, &(option){ "exact", "true" }, 1);
    gmn_score *score = NULL;
    check_call(job, ctx, name, gmn_score_read(ctx, format, data, size, &score), false);
    gmn_score_free(score);
    gmn_context_free(ctx);
}

static void write_every_format(exercise *job, gmn_context *ctx, gmn_score *score)
{
    const gmn_format *format = NULL;
    for (size_t i = 0; (format = gmn_format_at(ctx, i)) != NULL; i++) {
        char *data = NULL;
        size_t size = 0;
        gmn_status status = gmn_score_write(score, format, &data, &size);
        check_call(job, ctx, gmn_format_name(format), status, true);
        if (status == GMN_OK && gmn_text_equal(gmn_format_name(format), variant_of(job)->read_back))
            read_back(job, format, data, size);
        gmn_free(data);
    }
}

void exercise_run(exercise *job)
{
    gmn_context *ctx = gmn_context_new();
    set_options(job, ctx, limits, GMN_COUNTOF(limits));
    set_options(job, ctx, variant_of(job)->options, MOST_OPTIONS);
    const gmn_format *format = job->format ? gmn_format_find(ctx, job->format) : NULL;
    gmn_reader *reader = NULL;
    gmn_status status = gmn_reader_new(ctx, format, job->data, job->size, NULL, &reader);
    check_call(job, ctx, "the input", status, true);
    for (int i = 0; reader && i < MOST_SCORES && gmn_reader_has_more(reader); i++) {
        gmn_score *score = NULL;
        check_call(job, ctx, "the input", gmn_reader_next(reader, &score), true);
        if (score)
            write_every_format(job, ctx, score);
        gmn_score_free(score);
    }
    gmn_reader_free(reader);
    gmn_context_free(ctx);
}
