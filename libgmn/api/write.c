/* Writing scores, and reporting what the format did not take. */
#include "api/write.h"

#include "api/custom.h"
#include "compare/verify.h"
#include "core/file.h"
#include "performance/exact.h"
#include "transcribe/transcribe.h"

#include <stdlib.h>

/* Exact ticks make no readable notation, so they are transcribed as their source would be. */
static gmn_score *transcribed(gmn_score *exact, const gmn_format *format)
{
    gmn_score *score = gmn_score_create_in(exact->ctx->scratch);
    gmn_score_forget_use(exact);
    gmn_transcribe(gmn_performance_from_score(exact), score);
    gmn_score_report_unused(exact, format->name);
    return score;
}

static void write_and_report(gmn_score *score, const gmn_format *format, gmn_buf *out)
{
    gmn_score_forget_use(score);
    gmn_format_write(format, score, out);
    gmn_score_report_unused(score, format->name);
}

gmn_buf gmn_render(gmn_score *score, const gmn_format *format)
{
    gmn_context *ctx = score->ctx;
    format = format ? format : gmn_builtin_formats[0];
    if (!(gmn_format_traits(format) & GMN_FORMAT_WRITES))
        gmn_fail(ctx, GMN_ERR_USAGE, GMN_NOWHERE, "%s can only be read", format->name);
    if (!format->keeps_tags && !(format->traits & GMN_FORMAT_TIMED) && gmn_score_is_exact(score))
        score = transcribed(score, format);
    gmn_buf out = { .arena = ctx->scratch };
    bool verifies = gmn_option_flag(ctx, "verify");
    ctx->losses = (gmn_losses){ .arena = verifies ? ctx->scratch : NULL };
    if (format->keeps_tags)
        gmn_format_write(format, score, &out);
    else
        write_and_report(score, format, &out);
    gmn_check_limit(ctx, GMN_LIMIT_OUTPUT, out.size, GMN_NOWHERE);
    if (gmn_option_flag(ctx, "strict") && gmn_has_loss(ctx))
        gmn_fail(ctx, GMN_ERR_LOSS, GMN_NOWHERE, "nothing was written, as --strict allows no loss");
    if (verifies)
        gmn_verify(score, format, &out, gmn_format_read);
    return out;
}

void gmn_hand_over(gmn_buf *bytes, char **data, size_t *size)
{
    const char *text = gmn_buf_string(bytes);
    *data = malloc(bytes->size + 1);
    if (!*data)
        gmn_fail_no_memory(bytes->arena->ctx);
    memcpy(*data, text, bytes->size + 1);
    *size = bytes->size;
}

typedef struct {
    gmn_score *score;
    const gmn_format *format;
    const char *path; /* NULL for memory */
    char *data;
    size_t size;
} writing;

static void write_score(gmn_context *ctx, void *argument)
{
    writing *job = argument;
    gmn_buf out = gmn_render(job->score, job->format);
    if (job->path)
        gmn_file_store(ctx, job->path, out.data, out.size);
    else
        gmn_hand_over(&out, &job->data, &job->size);
}

gmn_status gmn_score_write(gmn_score *score, const gmn_format *format, char **data, size_t *size)
{
    writing job = { .score = score, .format = format };
    gmn_status status = gmn_run(score->ctx, write_score, &job);
    *data = job.data;
    *size = job.size;
    return status;
}

gmn_status gmn_score_write_file(gmn_score *score, const gmn_format *format, const char *path)
{
    writing job = { .score = score, .path = path };
    job.format = format ? format : gmn_format_for_path(score->ctx, path);
    return gmn_run(score->ctx, write_score, &job);
}
